local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local leaves = require "spec.support.cases.leaves"
local lists = require "spec.support.lists"
local statistics = require "spec.support.statistics"
local xylem = require "xylem"

local INCLUDED = { unique = { "b" }, subset = { { "b", "a" } } }

local function learn(content, texts, given)
  local corpus = lists.of(#texts, function(index)
    return leaves.document(texts[index])
  end)
  return assert(xylem.learn(leaves.schema(content), corpus, given))
end

local function shun_third_a(choice)
  choice.state.as = choice.name == "a" and (choice.state.as or 0) + 1 or choice.state.as
  return choice.name == "b" and 3 or not (choice.name == "a" and choice.state.as > 2)
end

describe("score", function()
  local model = learn("a*, b*", { "a1 a2 b1 b2", "a1 b1", "a1 a2 a3 b1", "" }, { constraints = INCLUDED })

  for name, given in pairs {
    ["a limit on nodes"] = { strategy = "continuation", limits = { nodes = 4 } },
    ["a veto with weights and a state"] = { strategy = "continuation", limits = shun_third_a },
    ["a strategy's function"] = { strategy = xylem.strategy.restart { tries = 500 } },
    ["restarts under a limit"] = { strategy = "restart", limits = { nodes = 5 } },
    ["a hybrid"] = { strategy = xylem.strategy.hybrid { restarts = 0 } },
  } do
    it("gives how often a document is generated under " .. name, function()
      local documents, chances = api.generate(model, 3000, given), {}
      local corpus, words = {}, {}
      for _, document in ipairs(documents) do
        local word = leaves.word(document)
        if not chances[word] then
          corpus[#corpus + 1], words[#words + 1], chances[word] = document, word, 0
        end
      end
      for index, scored in ipairs(assert(model:score(corpus, given)).documents) do
        chances[words[index]] = 2 ^ scored.log2_likelihood
      end
      statistics.assert_fits(statistics.tally(documents, leaves.word), chances)
    end)
  end

  it("is -inf for a document that a limit or a veto forbids, or that a veto cannot make possible", function()
    local function keep_all() end
    for limits, text in pairs {
      [{ nodes = 3 }] = "a1 a2 a3",
      [{ depth = 1 }] = "a1",
      [shun_third_a] = "a1 a2 a3",
    } do
      assert.equal(0, api.probability(model, leaves.document(text), { limits = limits }))
    end
    assert.equal(0, api.probability(learn("a | b", { "a1" }), leaves.document "b1", { limits = keep_all }))
  end)

  it("has the exact acceptance of an r-generator", function()
    local even = xylem.model.of(leaves.schema "a*, b*", { constraints = INCLUDED })
    even = even:with_probabilities {
      r = {
        { from = 0, on = "a", p = 0.5 },
        { from = 0, on = "b", p = 0.25 },
        { from = 1, on = "b", p = 0.5 },
      },
    }
    local acceptance = even:score(leaves.document "a1 b1", { strategy = "restart" }).acceptance
    -- Two independent geometric counts, of which the second must not be the larger.
    assert.near(2 / 3, acceptance.share, 1e-8)
    assert.same({ acceptance.share, 0 }, { acceptance.low, acceptance.trials })
  end)

  it("takes a bare schema's even odds for the acceptance too", function()
    local bare = xylem.model.of(leaves.schema "a?, b?", { constraints = INCLUDED })
    local total = 0
    for _, text in ipairs { "", "a1", "a1 b1" } do
      total = total + api.probability(bare, leaves.document(text), { strategy = "restart" })
    end
    assert.near(1, total, 1e-9)
  end)

  it("refuses what it cannot heed", function()
    local function said(given)
      return api.raised(model.score, model, "<r/>", given)
    end
    assert.contains("a script's own", said { strategy = print })
    assert.contains("not 'auto'", said { strategy = xylem.strategy.auto() })
    assert.contains("a size or a scale", said { size = "1kB" })
  end)
end)

describe("learn", function()
  it("leaves out the choices that a limit forced", function()
    local given = { model = "schema", strategy = "continuation", limits = { nodes = 3 } }
    local model = learn("a*", { "a1 a2", "a1 a2", "a1" }, given)
    assert.near((5 / 6) ^ 2, api.probability(model, leaves.document "a1 a2", given), 1e-9)
    assert.same({}, model.warnings)
  end)

  it("leaves out those that a veto forced", function()
    local given = { model = "schema", strategy = "continuation", limits = shun_third_a }
    local model = learn("a*", { "a1 a2", "a1 a2", "a1" }, given)
    assert.near((5 / 6) ^ 2, api.probability(model, leaves.document "a1 a2", given), 1e-9)
  end)

  it("warns of a document beyond the limits", function()
    local model = learn("a*", { "a1", "a1 a2 a3" }, { limits = { nodes = 3 } })
    assert.contains("(document 2):4: no document within the limits", model.warnings[1])
  end)
end)

describe("explain", function()
  it("estimates the chance that a ct-generator ends, with an interval", function()
    local model = learn("a*, d, (c, (a | b))*", { "a1 d c b1" }, { model = "schema", constraints = INCLUDED })
    local explanation = model:explain { strategy = "continuation", samples = 600 }
    local ended = explanation.sampled.termination
    assert.is_true(ended.low < 2 / 3 and 2 / 3 < ended.high and ended.high - ended.low < 0.08)
    assert.same({ ended.share }, { explanation.termination_probability, explanation.expected_elements })
  end)

  it("gives the figures of a generator under limits", function()
    local model = learn("a*", { "a1 a2 a3 a4" }, { model = "schema" })
    local explanation = model:explain { limits = { nodes = 3 } }
    assert.equal(1, explanation.termination_probability)
    assert.near(2.44, explanation.expected_elements, 0.02)
    assert.near(1.44, explanation.elements[1].children[1].expected, 0.02)
    assert.near(1.44, explanation.elements[2].expected, 0.02)
  end)

  it("says where its figures come from, and refuses a size", function()
    local folder = files.folder { ["r.dtd"] = leaves.dtd "a*", ["s.lua"] = "return { scale = 2 }" }
    local printed = cli.succeeds(folder, "explain r.dtd --root r --strategy continuation --samples 50")
    assert.contains("from 50 skeletons under the strategy continuation. Of those, 50 ended", printed)
    assert.contains("a size or a scale", cli.refuses(folder, "explain r.dtd --script s.lua"))
  end)
end)
