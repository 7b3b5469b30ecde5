-- Completion against exhaustive enumeration, and against validators.
local api = require "spec.support.api"
local dtd = require "spec.support.cases.dtd"
local random = require "spec.support.random"
local tree = require "spec.support.tree"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local NAMES = { "a", "b", "c" }

--- Two states, each of which can end. Any type can hold any.
local function random_automaton(rng)
  local transitions = {}
  for _, from in ipairs { "p", "q" } do
    local own, total = { { from = from, on = "$", p = 0.5 + rng:float() } }, 0
    for index, name in ipairs(NAMES) do
      local to = from == "p" and index == 1 and "q" or rng:pick { "p", "q" }
      local is_there = index == 1 or rng:float() < 0.6
      own[#own + 1] = is_there and { from = from, on = name, to = to, p = rng:float() } or nil
    end
    for _, transition in ipairs(own) do
      total = total + transition.p
    end
    for _, transition in ipairs(own) do
      transition.p, transitions[#transitions + 1] = transition.p / total, transition
    end
  end
  return transitions
end

--- Calls `found` with each way to finish an element whose probability stays above `least`.
local function enumerate(types, name, state, xml, p, least, found)
  for _, step in ipairs(p >= least and types[name].automaton or {}) do
    if step.from == state and step.on == "$" then
      found(("%s</%s>"):format(xml, name), p * step.p)
    elseif step.from == state then
      enumerate(types, step.on, "p", ("%s<%s>"):format(xml, step.on), p * step.p, least, function(longer, q)
        enumerate(types, name, step.to, longer, q, least, found)
      end)
    end
  end
end

local function all_completions(types, least)
  local ranked, by_xml = {}, {}
  local function found(xml, p)
    ranked[#ranked + 1], by_xml[xml:gsub("<(%a)></%1>", "<%1/>")] = p, p
  end
  for _, step in ipairs(types.r.automaton) do
    if step.from == "p" and step.on == "$" then
      found("</r>", step.p)
    elseif step.from == "p" then
      enumerate(types, step.on, "p", ("<%s>"):format(step.on), step.p, least, found)
    end
  end
  table.sort(ranked, function(a, b)
    return a > b
  end)
  return ranked, by_xml
end

--- The text before and after a random element but the root, and that element.
local function cut(rng, document)
  local root, places = tree.parse(document), {}
  for _, parent in ipairs(tree.elements(root)) do
    for index, child in ipairs(parent) do
      places[#places + 1] = child.name and { parent, index } or nil
    end
  end
  if #places == 0 then
    return nil
  end
  local parent, index = table.unpack(rng:pick(places))
  local child = parent[index]
  parent[index] = "\0"
  local before, after = tree.format(root):match "(.*)\0(.*)"
  return before, after, child
end

describe("model:complete", function()
  it("finds the subtrees that enumeration ranks highest", function()
    for seed, rng in random.cases(60) do
      local types = { r = { automaton = random_automaton(rng) } }
      for _, name in ipairs(NAMES) do
        types[name] = { automaton = random_automaton(rng) }
      end
      local model, k = xylem.model.of(assert(xylem.schema.new { root = "r", types = types })), rng:int(1, 15)
      local found = model:complete("<r>", { k = k, subtrees = true })
      assert.equal(k, #found, "seed " .. seed)
      local ranked, by_xml = all_completions(types, found[k].probability * 0.999)
      for rank, completion in ipairs(found) do
        local context = ("seed %d, %s"):format(seed, completion.xml)
        assert.near(ranked[rank], completion.probability, 1e-9, context)
        assert.near(by_xml[completion.xml], completion.probability, 1e-9, context)
        by_xml[completion.xml] = nil
      end
    end
  end)

  it("offers a removed element back, and keeps a valid document valid", function()
    local tried = 0
    for seed, rng in random.cases(30) do
      local schema, path, text = dtd.unlinked_schema(rng)
      local corpus, filled = api.generate(schema, 8, { compact = true }), {}
      local model = api.learn(schema, corpus)
      for _, document in ipairs(corpus) do
        local before, after, child = cut(rng, document)
        local is_offered = not before
        local is_valid = before and not api.fault(schema, before .. after)
        local at = before and "1:" .. utf8.len(before) + 1
        for _, completion in ipairs(before and model:complete(before .. after, { at = at, k = 20 }) or {}) do
          filled[#filled + 1] = is_valid and before .. completion.xml .. after or nil
          is_offered = is_offered or completion.name == child.name
        end
        assert(is_offered, ("seed %d\n%s%s|%s"):format(seed, text, before, after))
      end
      tried = tried + #filled
      if #filled > 0 then
        xmllint.assert_valid(filled, { dtd = path })
      end
    end
    assert.is_true(tried > 200)
  end)
end)
