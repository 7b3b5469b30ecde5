local api = require "spec.support.api"
local content = require "spec.support.naive.content"
local random = require "spec.support.random"
local xylem = require "xylem"

local function assert_ends_near_corpus(model, options, note)
  local facts, report = model:facts(), model:explain(options)
  assert.equal(1, report.termination_probability, note)
  local ratio = report.expected_elements / (facts.elements / facts.documents)
  assert.is_true(ratio > 0.75 and ratio < 1.25, ("%s times the corpus's size\n%s"):format(ratio, note))
end

--- A tree in which an element's children depend on its depth, which no context tells.
local function layered_document(rng, terms, levels)
  local words = {}
  local function element(name, depth)
    local key = name .. depth
    if not words[key] or rng:float() < 0.2 then
      words[key] = depth < levels and content.random_word(rng, terms[name]) or {}
    end
    local children = {}
    for index, child in ipairs(words[key]) do
      children[index] = element(child, depth + 1)
    end
    return ("<%s>%s</%s>"):format(name, table.concat(children), name)
  end
  return element("a", 1)
end

describe("a recursive model", function()
  it("ends, at about the corpus's size, on random corpora", function()
    local names = { "a", "b", "c" }
    for _, rng in random.cases(60) do
      local terms, types = {}, {}
      for _, name in ipairs(names) do
        terms[name] = content.random(rng, { names = names, once = true, counted = true, all = true })
        types[name] = { content = ("(%s)?"):format(content.format(terms[name])) }
      end
      local schema, corpus = assert(xylem.schema.new { root = "a", types = types }), {}
      for index = 1, rng:int(1, 12) do
        corpus[index] = layered_document(rng, terms, 4)
      end
      local note = ("a: %s\nb: %s\nc: %s"):format(types.a.content, types.b.content, types.c.content)
      for _, estimator in ipairs { "refined", "schema" } do
        local model = api.reloaded(api.learn(schema, corpus, { model = estimator }))
        assert_ends_near_corpus(model, nil, note)
        assert.equal(1, model:explain({ smoothing = 1 }).termination_probability, note)
      end
    end
  end)

  it("ends when the children come in any order", function()
    local both = { content = "l? & r?" }
    local schema = assert(xylem.schema.new { root = "l", types = { l = both, r = both } })
    local function tree(name, levels)
      local children = levels > 1 and tree("l", levels - 1) .. tree("r", levels - 1) or ""
      return ("<%s>%s</%s>"):format(name, children, name)
    end
    assert_ends_near_corpus(api.learn(schema, { tree("l", 6) }, { model = "schema" }))
  end)

  it("scores a document as often as it generates it", function()
    local both = { content = "l? & r?" }
    local schema = assert(xylem.schema.new { root = "l", types = { l = both, r = both } })
    local model = api.learn(schema, { "<l><l><l/><r/></l><r><l/><r/></r></l>" }, { model = "schema" })
    local generator = model:generator()
    local lone = xylem.estimate.share(4000, function(index)
      return generator:skeleton(index):elements() == 1
    end)
    assert.near(lone.share, api.probability(model, "<l/>"), 0.03)
  end)

  it("keeps the paper's probabilities where those already end", function()
    local schema = api.dtd "<!ELEMENT a (a*)>"
    local model = api.learn(schema, { "<a><a/><a><a/></a></a>" }, { model = "schema" })
    assert.near(4 / 7, api.probability(model, "<a/>"), 1e-12)
  end)
end)
