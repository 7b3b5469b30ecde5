local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local leaves = require "spec.support.cases.leaves"
local lists = require "spec.support.lists"
local statistics = require "spec.support.statistics"
local xylem = require "xylem"

local INCLUDED = { unique = { "b" }, subset = { { "b", "a" } } }

describe("probabilities set by hand", function()
  local learned = api.learn(leaves.schema "a | b | c", { "<r><a/></r>", "<r><b/></r>", "<r><b/></r>" })

  it(
    "are what a copy of the model generates and scores with, the others keeping their proportions",
    function()
      local model, wanted = learned:with_probabilities { r = { c = 0.4 } }, { a = 0.2, b = 0.4, c = 0.4 }
      for _, each in ipairs { model, api.reloaded(model) } do
        statistics.assert_fits(statistics.tally(api.generate(each, 2000), leaves.word), wanted)
        assert.near(0.2, api.probability(each, "<r><a/></r>"), 1e-12)
        assert.near(0.4, each:query("/r/c").probability, 1e-9)
      end
      assert.equal(0, api.probability(learned, "<r><c/></r>"))
    end
  )

  it("may be the model's own transitions, changed", function()
    local bare = xylem.model.of(leaves.schema "a*")
    local transitions = bare:transitions "r"
    for _, transition in ipairs(transitions) do
      transition.p = transition.on == "a" and 0.9 or 0.1
    end
    assert.near(0.081, api.probability(bare:with_probabilities { r = transitions }, "<r><a/><a/></r>"), 1e-12)
  end)

  it("are refused when they name nothing or do not add up", function()
    for wishes, wanted in pairs {
      [{ r = { d = 1 } }] = "r: unknown transition 'd'",
      [{ rr = { a = 1 } }] = "did you mean 'r'?",
      [{ r = { a = 0.7, b = 0.7 } }] = "r, state 0: the probabilities add up to 1.4",
      [{ r = { a = 2 } }] = "from 0 to 1",
      [{ r = { { from = 9, on = "a", p = 1 } } }] = "r, state 9: there is no such state",
      [{ r = { { form = 0, on = "a", p = 1 } } }] = "did you mean 'from'?",
      [{ r = { 0.5 } }] = "give each probability as",
    } do
      assert.contains(wanted, api.raised(learned.with_probabilities, learned, wishes))
    end
  end)

  it("do not add up with another model's counts", function()
    assert.contains(
      "set or fitted",
      api.problem(xylem.merge { learned, learned:with_probabilities { r = { a = 1 } } })
    )
  end)
end)

describe("a fitted r-generator", function()
  local schema = leaves.schema "a*, b*"
  local source = xylem.model.of(schema, { constraints = INCLUDED }):with_probabilities {
    r = { a = 0.6, { from = 0, on = "b", p = 0.35 }, { from = 1, on = "b", p = 0.8 } },
  }
  local corpus = api.generate(source, 2000, { strategy = "restart" })

  local function fit(given)
    given.constraints, given.model = INCLUDED, "schema"
    local model = assert(xylem.learn(schema, corpus, given))
    return model, model:score(corpus, { strategy = "restart" })
  end

  it("is at least as likely as the one that made the corpus, and near it", function()
    local model, score = fit { restarts = 100 }
    local lead = score.log2_likelihood - source:score(corpus, { strategy = "restart" }).log2_likelihood
    assert.is_true(lead > 0 and lead < 12)
    assert.is_true(model.fit.is_exact)
    assert.near(score.acceptance.share, model.fit.acceptance, 1e-6)
    assert.near(0.8, model:transitions("r")[4].p, 0.06)
    assert.is_true(score.log2_likelihood > select(2, fit {}).log2_likelihood + 50)
  end)

  it("keeps its bound, at which no nearby probabilities do better", function()
    local model, score = fit { restarts = 0.2 }
    assert.near(1 / 1.2, score.acceptance.share, 1e-5)
    local rng, tried = xylem.rng(1), 0
    for _ = 1, 30 do
      local changes = lists.of(2, function(state)
        local own = model:transitions("r")[state == 1 and 1 or 4]
        return { from = own.from, on = own.on, p = own.p + rng:normal(0, 0.01) }
      end)
      local other = model:with_probabilities({ r = changes }):score(corpus, { strategy = "restart" })
      if other.acceptance.share >= 1 / 1.2 then
        tried = tried + 1
        assert.is_true(other.log2_likelihood < score.log2_likelihood + 0.01)
      end
    end
    assert.is_true(tried > 5)
  end)

  it("nears the limit of Example 5.7 as more restarts are allowed", function()
    local only = { unique = { "a" }, domain = { a = { values = { "x" } } } }
    local loop = leaves.schema { { from = "q", on = "a", to = "q" }, { from = "q", on = "$" } }
    for _, restarts in ipairs { 1, 10 } do
      local model = assert(xylem.learn(loop, "<r><a>x</a></r>", { constraints = only, restarts = restarts }))
      assert.near(math.sqrt(restarts / (1 + restarts)), model:transitions("r")[1].p, 1e-4)
    end
  end)

  it("comes near the exact fit from samples alone, and never passes it", function()
    local _, exact = fit { restarts = 100 }
    local model, sampled = fit { restarts = 100, samples = 20000 }
    assert.is_false(model.fit.is_exact)
    assert.near(sampled.acceptance.share, model.fit.acceptance, 0.02)
    assert.is_true(sampled.log2_likelihood <= exact.log2_likelihood + 1e-3)
    assert.is_true(sampled.log2_likelihood > exact.log2_likelihood - 5)
  end)

  it("is saved by learn --restarts", function()
    local folder = files.folder {
      ["r.dtd"] = leaves.dtd "a*, b*",
      ["s.lua"] = 'return { constraints = { unique = { "b" }, subset = { { "b", "a" } } } }',
      ["d.xml"] = leaves.document "a1 a2 b1 b2",
    }
    local _, said = cli.succeeds(folder, "learn --schema r.dtd --script s.lua --restarts 1 -o m.json d.xml")
    assert.contains("which expects 1 restarts", said)
    assert.contains("acceptance        0.5000", cli.succeeds(folder, "score m.json d.xml --strategy restart"))
  end)

  it("refuses options that it cannot heed", function()
    assert.contains("above 0", api.raised(fit, { restarts = 0 }))
    assert.contains("no limits", api.raised(fit, { restarts = 1, limits = { nodes = 9 } }))
    assert.contains("whole corpus", api.raised(fit, { restarts = 1, shard = "1/2" }))
    assert.contains(
      "model 'schema'",
      api.raised(xylem.learn, schema, corpus, { restarts = 1, model = "refined" })
    )
  end)
end)
