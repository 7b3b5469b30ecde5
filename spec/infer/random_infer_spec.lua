local api = require "spec.support.api"
local content = require "spec.support.naive.content"
local dtd = require "spec.support.cases.dtd"
local files = require "spec.support.files"
local inference = require "spec.support.inference"
local random = require "spec.support.random"
local random_corpus = require "spec.support.cases.random_corpus"
local random_xsd = require "spec.support.cases.random_xsd"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local generalize = xylem.generalize

local function with_seed(seed, action, ...)
  local ok, problem = pcall(action, ...)
  assert(ok, ("seed %d: %s"):format(seed, type(problem) == "table" and problem.message or problem))
end

local function joined(a, b)
  return table.move(b, 1, #b, #a + 1, { table.unpack(a) })
end

describe("a schema inferred from random documents", function()
  for _, format in ipairs { "dtd", "xsd" } do
    it("accepts them, as " .. format, function()
      local strategies =
        { false, false, generalize.greedy(), generalize.greedy_mdl(), generalize.heuristic_mdl() }
      for seed, rng in random.cases(20) do
        local documents = random_corpus.documents(rng)
        local options = { format = format, keys = true, generalize = rng:pick(strategies) or nil }
        with_seed(seed, function()
          inference.assert_accepts(inference.of(documents, options), documents)
        end)
      end
    end)
  end

  it("accepts what `learn` makes of them", function()
    for seed, rng in random.cases(8) do
      with_seed(seed, function()
        local model = api.learn(nil, random_corpus.documents(rng))
        local path = assert(model.inferred:save(files.folder():path "s.xsd"))[1]
        xmllint.assert_valid(api.generate(model, 5, { limits = { nodes = 300 } }), { xsd = path })
      end)
    end
  end)

  it("refuses just the documents with outliers", function()
    local found = 0
    for seed, rng in random.cases(12) do
      local term, words = content.random(rng, { names = { "a", "b", "c" }, depth = 2, once = true }), {}
      for index = 1, 100 do
        words[index] = content.random_word(rng, term)
        if index % 40 == 0 then
          table.insert(words[index], rng:int(1, #words[index] + 1), rng:pick { "a", "b", "x" })
        end
      end
      local paths = files.folder():write_all(content.documents(words))
      local inferred = assert(xylem.infer(paths, { outliers = true }))
      local faults = xmllint.faults(paths, { dtd = inferred:save(files.folder():path "s.dtd")[1] })
      for _, outlier in ipairs(inferred.outliers) do
        assert(faults[outlier.path], seed)
        faults[outlier.path], found = nil, found + 1
      end
      assert.same({}, faults, seed)
    end
    assert.is_true(found > 0)
  end)
end)

describe("a random content model", function()
  local NAMES = { "a", "b", "c", "d" }
  local WORDS = content.words(NAMES, 4)

  local function accepted(schema, paths)
    local faults, verdicts = api.faults(schema, paths), {}
    for index, path in ipairs(paths) do
      verdicts[index] = not faults[path]
    end
    return verdicts
  end

  it("is recovered from enough words, if it names no child twice", function()
    local paths = files.folder():write_all(content.documents(WORDS))
    local by_last_name = generalize.greedy { testers = { generalize.context(1, 1) } }
    for seed, rng in random.cases(15) do
      local term, sample = content.random(rng, { names = NAMES, depth = 2, once = true }), {}
      for index = 1, 400 do
        sample[index] = content.document(content.random_word(rng, term))
      end
      local text = inference.text(
        { "<all>" .. table.concat(sample) .. "</all>" },
        { generalize = by_last_name }
      )
      for index, is_accepted in ipairs(accepted(api.dtd(text), paths)) do
        local case = ("seed %d: %s on %s"):format(seed, content.format(term), table.concat(WORDS[index]))
        assert.equal(content.matches(term, WORDS[index]), is_accepted, case)
      end
    end
  end)

  it("is widened to take new words, keeps its own, and stays deterministic", function()
    local others = "<!ELEMENT a EMPTY><!ELEMENT b EMPTY><!ELEMENT c EMPTY><!ELEMENT d EMPTY>"
    for seed, rng in random.cases(25) do
      local term = content.random(rng, { names = NAMES, once = true })
      local _, from = api.dtd(("<!ELEMENT r (%s)>%s"):format(content.format(term), others))
      local new, own = {}, {}
      for index = 1, rng:int(1, 4) do
        new[index] = content.random_word(rng, term)
        table.insert(new[index], rng:int(1, #new[index] + 1), rng:pick { "a", "b", "x", "y" })
        table.remove(new[index], rng:float() < 0.3 and rng:int(1, #new[index]) or #new[index] + 1)
      end
      for index = 1, 10 do
        own[index] = content.random_word(rng, term)
      end
      with_seed(seed, function()
        local path = inference.of(content.documents(new), { from = from }):save(from)[1]
        xmllint.assert_valid(content.documents(joined(new, own)), { dtd = path })
      end)
    end
  end)
end)

describe("a random older schema", function()
  local function mutated(rng, documents)
    local changed = {}
    for index, document in ipairs(documents) do
      changed[index] = random_corpus.mutated(rng, document)
    end
    return changed
  end

  it("that is a DTD changes only for documents that it refuses, and then accepts them", function()
    for seed, rng in random.cases(12) do
      with_seed(seed, function()
        local schema, from, text = dtd.schema(rng)
        local documents = api.generate(schema, 6, { compact = true })
        local same = inference.of(documents, { from = from })
        assert.same({ {}, text:match "(.-)%s*$" }, { same.changes, same:text():match "(.-)%s*$" })
        local changed = mutated(rng, documents)
        local revised, has_lost_ids = inference.of(changed, { from = from }), false
        for _, change in ipairs(revised.changes) do
          has_lost_ids = has_lost_ids or change.message:find "@id is now"
        end
        -- The older documents may refer to what is no longer an ID.
        inference.assert_accepts(revised, has_lost_ids and changed or joined(changed, documents))
      end)
    end
  end)

  it("that is an XSD accepts its own documents still, and others too", function()
    local cases = 0
    for seed, rng in random.cases(10) do
      local case = random_xsd.case(rng)
      if case and pcall(api.generate, case.schema, 1) then
        with_seed(seed, function()
          local documents, from = api.generate(case.schema, 5, { compact = true }), case.path
          assert.same({}, inference.of(documents, { from = from }).changes)
          local all = joined(documents, mutated(rng, documents))
          inference.assert_accepts(inference.of(all, { from = from }), all)
        end)
        cases = cases + 1
      end
    end
    assert.is_true(cases > 0)
  end)
end)
