local api = require "spec.support.api"
local automata = require "spec.support.cases.automata"
local content = require "spec.support.naive.content"
local edits = require "spec.support.naive.edits"
local files = require "spec.support.files"
local random = require "spec.support.random"
local random_xsd = require "spec.support.cases.random_xsd"
local stack_game = require "spec.support.naive.stack_game"
local tree = require "spec.support.tree"
local xerces = require "spec.support.xerces"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local HEIGHT = 7

--- Calls `test` on random pairs, and returns how often each answer came.
local function for_pairs(count, test)
  local answers = { yes = 0, no = 0 }
  for seed, rng in random.cases(count) do
    local types = automata.random(rng)
    local source, old = automata.compile(types)
    local others = seed % 3 > 0 and automata.random(rng) or automata.mutated(rng, types)
    local target, new = automata.compile(others)
    local verdict = source and target and assert(xylem.repairable(old, new))
    if verdict then
      local shown = ("seed %d\n%s\ninto\n%s\n"):format(seed, automata.format(source), automata.format(target))
      assert(answers[verdict.answer], shown .. tostring(verdict.reason))
      answers[verdict.answer] = answers[verdict.answer] + 1
      test { rng = rng, source = source, target = target, verdict = verdict, shown = shown }
    end
  end
  return answers
end

describe("on random pairs of schemas", function()
  it("the verdict is that of the whole game", function()
    local answers = for_pairs(600, function(case)
      local is_won = stack_game.is_won(case.source, case.target, HEIGHT)
      assert.equal(is_won and "yes" or "no", case.verdict.answer, case.shown)
    end)
    assert.is_true(answers.yes > 100 and answers.no > 100)
  end)

  it("a yes repairs documents of growing size within its bound", function()
    local edited = 0
    for_pairs(400, function(case)
      for _, laps in ipairs(case.verdict.bound and { 1, 2, 6, 30 } or {}) do
        local before = automata.sample(case.rng, case.source, laps)
        local document = edits.numbered(before)
        local result, problem = edits.try(case.verdict, document)
        local shown = ("%s%s\n%s"):format(case.shown, document, result and result.xml or problem)
        local after = tree.parse(assert(result, shown).xml)
        assert(automata.accepts(case.target, { after }), shown)
        assert.equal(edits.between(before, after), result.edits, shown)
        assert(result.edits <= case.verdict.bound, shown)
        edited = edited + math.min(result.edits, 1)
      end
    end)
    assert.is_true(edited > 100)
  end)
end)

describe("on random content models", function()
  local NAMES = { "r", "a", "b", "c" }

  --- Nothing if no document is valid.
  local function random_grammar(rng)
    local terms, types = {}, {}
    for index, name in ipairs(NAMES) do
      local options = { names = { "a", "b", "c" }, depth = index == 1 and 2 or 1, counted = true, all = true }
      terms[name] = (index == 1 or rng:float() < 0.35) and content.random(rng, options) or nil
      local model = terms[name] and content.format(terms[name])
      types[name] = { content = model, attributes = { n = { optional = true } } }
    end
    local verdicts = {}
    local function is_valid(text)
      if verdicts[text] == nil then
        local word, term, are_valid = {}, terms[text:sub(1, 1)], true
        for child in text:sub(3, -2):gmatch "%a%b()" do
          word[#word + 1], are_valid = child:sub(1, 1), are_valid and is_valid(child)
        end
        verdicts[text] = are_valid and (term and content.matches(term, word) or not term and #word == 0)
      end
      return verdicts[text]
    end
    return xylem.schema.new({ root = "r", types = types }, { root = "r" }), function(text)
      return text:find "^r" and is_valid(text)
    end
  end

  --- A few nested counts are beyond the reader, which then says so.
  local function unless_ambiguous(result, problem)
    assert(result or problem:find "limit automaton%-size", problem)
    return result
  end

  local function random_tree(rng)
    local nodes = { { name = rng:float() < 0.9 and "r" or "a", attributes = {} } }
    for index = 2, rng:int(1, 6) do
      nodes[index] = { name = rng:pick { "a", "b", "c", "a", "b", "c", "z" }, attributes = {} }
      table.insert(nodes[rng:float() < 0.6 and 1 or rng:int(1, index - 1)], nodes[index])
    end
    return nodes[1]
  end

  it("offline repair makes as few edits as an exhaustive search", function()
    local deepest, proved = random.effort(1) > 1 and 3 or 2, 0
    for seed, rng in random.cases(200) do
      local schema, is_valid = random_grammar(rng)
      local before = random_tree(rng)
      local result = schema and unless_ambiguous(edits.try(schema, edits.numbered(before)))
      if result then
        local after = tree.parse(result.xml)
        local shown = ("seed %d: %s to %s"):format(seed, edits.brief(before), edits.brief(after))
        assert(is_valid(edits.brief(after)), shown)
        assert.equal(edits.between(before, after), result.edits, shown)
        local fewer = math.min(result.edits - 1, deepest)
        assert.is_nil(edits.fewest(edits.brief(before), NAMES, is_valid, fewer), shown)
        proved = proved + (result.edits > 0 and result.edits - 1 <= deepest and 1 or 0)
      end
    end
    assert.is_true(proved > 50)
  end)

  it("a yes holds with counters and all-groups", function()
    local repaired = 0
    for seed, rng in random.cases(150) do
      local old, new, is_valid = random_grammar(rng), random_grammar(rng)
      local verdict = old and new and assert(xylem.repairable(old, new))
      local options = { compact = true, limits = { nodes = 200 } }
      for _, document in ipairs(verdict and verdict.bound and api.generate(old, 3, options) or {}) do
        local result = unless_ambiguous(edits.try(verdict, document))
        if result then
          local after = tree.parse((result.xml:gsub("%s+$", "")))
          assert(result.edits <= verdict.bound and is_valid(edits.brief(after)), "seed " .. seed)
          repaired = repaired + 1
        end
      end
    end
    assert.is_true(repaired > 30)
  end)
end)

describe("on random all-groups", function()
  --- Members that are empty, and in the root alone, cannot change whether there is a bound.
  local function padded(models, padding)
    local types, members = {}, { models.r }
    for name, model in pairs(models) do
      types[name] = { content = model or nil }
    end
    for index = 1, padding do
      types["m" .. index], members[index + 1] = {}, ("m%d?"):format(index)
    end
    types.r = { content = table.concat(members, " & ") }
    return xylem.schema.new({ root = "r", types = types }, { root = "r" })
  end

  local function random_models(rng, base)
    local models = { r = rng:pick { "a & b", "a? & b", "a? & b? & c?" }, d = false, e = false }
    for _, name in ipairs { "a", "b", "c" } do
      models[name] = content.format(content.random(rng, { names = { "c", "d", "e" }, depth = 1 }))
    end
    for name, model in pairs(base or {}) do
      models[name] = model
    end
    if base then
      local name = rng:pick { "a", "b", "c", "r" }
      models[name] = random_models(rng)[name]
    end
    return models
  end

  it("a verdict on a wide one is that on its unfolded twin", function()
    local answers = { yes = 0, no = 0, undecided = 0 }
    for seed, rng in random.cases(100) do
      local before = random_models(rng)
      local after = random_models(rng, before)
      local old, new = padded(before, 14), padded(after, 14)
      local verdict = old and new and xylem.repairable(old, new)
      if verdict and verdict.bound ~= 0 then
        answers[verdict.answer] = answers[verdict.answer] + 1
        local twin = xylem.repairable(padded(before, 0), padded(after, 0))
        assert(verdict.answer == "undecided" or verdict.answer == twin.answer, "seed " .. seed)
        local options = { compact = true, limits = { nodes = 100 } }
        for _, document in ipairs(verdict.bound and api.generate(old, 4, options) or {}) do
          local result = assert(edits.try(verdict, document))
          assert(result.edits <= verdict.bound, "seed " .. seed)
          assert.same({}, api.faults(new, files.folder():write_all { result.xml }))
        end
      end
    end
    assert.is_true(answers.yes > 10 and answers.no > 10)
  end)
end)

describe("on random XSDs", function()
  local function is_malformed(document)
    return next(xmllint.faults { files.folder():write("doc.xml", document) })
  end

  --- Each validator has faults of its own, so it is enough that one accepts. Only keys may fail a repair,
  --- or a mutation that is not well formed.
  local function judge(seed, case, into, documents)
    local results = {}
    for _, document in ipairs(documents) do
      local result, problem = edits.try(into, document)
      local is_excused = result or problem:find "keys and references" or is_malformed(document)
      assert(is_excused, ("seed %d: %s\n%s"):format(seed, problem, document))
      assert(not result or result.edits <= (into.bound or math.huge), "seed " .. seed)
      results[#results + 1] = result and result.edits + result.values > 0 and result.xml or nil
    end
    local paths = files.folder():write_all(results)
    local first = xmllint.faults(paths, { xsd = case.path })
    local second = next(first) and xerces.judge(case.path, case.target, results) or {}
    assert.same({}, #paths > 0 and api.faults(case.schema, paths) or {})
    for index, path in ipairs(paths) do
      local shown = ("seed %d: %s\n%s"):format(seed, first[path], results[index])
      assert(not (first[path] and second[index]), shown)
    end
    return #results
  end

  it("validators accept the repairs of mutants, and of another schema's documents", function()
    local repaired, options = 0, { compact = true, limits = { nodes = 100 } }
    for seed, rng in random.cases(15) do
      local case, other = random_xsd.case(rng), random_xsd.case(rng)
      if case and other then
        local strangers = api.generate(other.schema, 4, options)
        local documents = api.generate(case.schema, 8, options)
        for index, document in ipairs(documents) do
          documents[index] = random_xsd.mutate(rng, document, case.target)
        end
        repaired = repaired + judge(seed, case, case.schema, table.move(strangers, 1, 4, 9, documents))
        local verdict = assert(xylem.repairable(other.schema, case.schema))
        repaired = repaired + (verdict.bound and judge(seed, case, verdict, strangers) or 0)
        assert.equal(0, xylem.repairable(case.schema, case.schema).bound)
      end
    end
    assert.is_true(repaired > 20)
  end)
end)
