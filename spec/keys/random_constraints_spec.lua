local api = require "spec.support.api"
local examination = require "spec.support.naive.examination"
local files = require "spec.support.files"
local random = require "spec.support.random"
local statistics = require "spec.support.statistics"
local xylem = require "xylem"

describe("on random small schemas with constraints,", function()
  local counts, examinations = {}, {}

  local function assert_both_answers(question)
    assert.is_true(counts[question .. " yes"] > 0 and counts[question .. " no"] > 0)
  end

  -- Every later question is measured against the verdicts on validity.
  local function each(action)
    for seed, rng in random.cases(400) do
      if not examinations[seed] then
        local made = examination.new(seed, rng, counts)
        made:validity()
        examinations[seed] = made
      end
      action(examinations[seed])
    end
  end

  it("a skeleton has its shape's trace, and it and its graph are valid when a search finds values", function()
    each(function() end)
    assert_both_answers("validity")
  end)

  it("the feasible choices are those that have a valid completion", function()
    each(function(case)
      case:continuation()
    end)
    assert_both_answers("continuation")
    assert_both_answers("CONT")
    assert.is_true(counts["solver calls"] > 0 and counts["unbounded walks"] > 0)
  end)

  it("the constraints are satisfiable when some skeleton is valid", function()
    each(function(case)
      case:satisfiability()
    end)
    assert_both_answers("satisfiability")
  end)

  it("documents pass both check and a naive checker", function()
    local folder = files.folder()
    each(function(case)
      case:documents(folder)
    end)
    assert.is_true(counts.documents > 0)
  end)
end)

describe("on random learned models,", function()
  local LIMITS = { nodes = 12, depth = false }

  local function shape_of(document)
    return (document:gsub('="[^"]*"', ""):gsub(">[^<]+<", "><"))
  end

  local function with_tight_constraints(usual, action)
    for seed, rng in random.cases(usual) do
      local case, is_tight
      repeat
        case = examination.new(seed, rng, {})
        case:validity()
        is_tight = case.case.is_exact and #case.valid > 3 and #case.valid < #case.skeletons
      until is_tight
      action(case, rng)
    end
  end

  local function learn(case, order)
    local limits = { nodes = case.skeletons[#case.skeletons].size }
    local corpus = api.generate(case.schema, 40, case:options { limits = limits, compact = true })
    return api.learn(case.schema, corpus, { constraints = case.case.constraints, order = order })
  end

  --- Returns whether enough shapes were common to test.
  local function assert_frequencies(model, given)
    local documents = api.generate(model, 600, given)
    local counts, probabilities = statistics.tally(documents, shape_of), {}
    for _, document in ipairs(documents) do
      local shape = shape_of(document)
      if not probabilities[shape] and counts[shape] >= 4 then
        probabilities[shape] = api.probability(model, document, given)
      end
    end
    local is_testable = next(probabilities, (next(probabilities))) ~= nil
    if is_testable then
      statistics.assert_fits(counts, probabilities)
    end
    return is_testable
  end

  for _, treatment in ipairs { "weights", "binary", "binary-end-first", "sets" } do
    it("continuation with " .. treatment .. " generates as often as score says", function()
      local tested = 0
      with_tight_constraints(8, function(case, rng)
        local model = learn(case, rng:pick { "document", "breadth-first" })
        local given = { strategy = "continuation", treatment = treatment, limits = LIMITS, compact = true }
        tested = tested + (assert_frequencies(model, given) and 1 or 0)
      end)
      assert.is_true(tested > 0)
    end)
  end

  it("restart generates as often as score says", function()
    with_tight_constraints(4, function(case)
      local model = learn(case, "document")
      local given = { strategy = "restart", limits = LIMITS, compact = true }
      local documents = api.generate(model, 600, given)
      local chance = model:score(documents[1], given).acceptance.share
      local probabilities = {}
      for _, document in ipairs(documents) do
        local shape = shape_of(document)
        probabilities[shape] = probabilities[shape]
          or api.probability(model, document, { limits = LIMITS }) / chance
      end
      statistics.assert_fits(statistics.tally(documents, shape_of), probabilities)
    end)
  end)
end)

describe("a counted repeat in a recursive schema", function()
  it("is not stretched by the laps of the descendant that it would open", function()
    local schema = assert(xylem.schema.new {
      root = "r",
      types = {
        r = { content = "(r & p)?" },
        p = { content = "a | b" },
        a = { content = "#PCDATA" },
        b = { content = "#PCDATA" },
      },
    })
    local given = {
      constraints = { unique = { "a" }, subset = { { "a", "b" } } },
      strategy = "continuation",
      limits = { nodes = 40, depth = false },
    }
    assert.same({}, api.faults(schema, files.folder():write_all(api.generate(schema, 200, given)), given))
  end)
end)
