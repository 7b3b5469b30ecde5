local api = require "spec.support.api"
local content = require "spec.support.naive.content"
local dept = require "spec.support.cases.dept"
local files = require "spec.support.files"
local leaves = require "spec.support.cases.leaves"
local random = require "spec.support.random"
local statistics = require "spec.support.statistics"
local tree = require "spec.support.tree"
local xylem = require "xylem"

local PAPER = { model = "schema" }

local function example_3_5()
  return assert(xylem.schema.load(files.folder():write("dept.lua", dept.notation)))
end

--- One field of a type's transitions, by what they read, from the state that can read `on`.
local function choice(model, type_name, on, field)
  local states, wanted = {}, nil
  for _, transition in ipairs(model:transitions(type_name)) do
    states[transition.from] = states[transition.from] or {}
    states[transition.from][transition.on] = transition[field]
    wanted = transition.on == on and transition.from or wanted
  end
  return states[wanted]
end

describe("the reference values", function()
  it("give d0 the probability 0.021168 under Example 3.5", function()
    assert.near(0.021168, api.probability(xylem.model.of(example_3_5()), dept.d0), 1e-12)
  end)

  it("give d0 the probability 1/27 when it is the whole corpus", function()
    local model = api.learn(api.dtd(dept.dtd), { dept.d0 }, PAPER)
    assert.near(1 / 27, api.probability(model, dept.d0), 1e-12)
  end)

  describe("for a*, b, c* learned from a b c", function()
    local document = content.document "abc"

    it("make every choice 1/2", function()
      local model = api.learn(api.flat_schema "a*, b, c*", { document }, PAPER)
      assert.equal(4, #model:transitions "r")
      assert.same({ a = 0.5, b = 0.5 }, choice(model, "r", "a", "p"))
      assert.same({ c = 0.5, ["$"] = 0.5 }, choice(model, "r", "c", "p"))
    end)

    it("give the document the probability 1/16", function()
      local model = api.learn(api.flat_schema "a*, b, c*", { document }, PAPER)
      assert.near(1 / 16, api.probability(model, document), 1e-12)
    end)
  end)
end)

describe("the estimator", function()
  it("counts on the minimal automaton, however the content model is written", function()
    local model = api.learn(api.flat_schema "(a, a*)?", { content.document "aaa" }, PAPER)
    assert.same({ a = 3, ["$"] = 1 }, choice(model, "r", "a", "count"))
  end)

  it("counts an optional attribute as a choice", function()
    local schema = api.dtd "<!ELEMENT r EMPTY><!ATTLIST r k CDATA 'v'>"
    local model = api.learn(schema, { "<r/>", "<r/>", "<r/>", "<r k='w'/>" }, PAPER)
    assert.same({ ["@k"] = 0.25, ["-"] = 0.75 }, choice(model, "r", "@k", "p"))
  end)

  it("counts the text of mixed content as a choice", function()
    local schema = api.dtd "<!ELEMENT r (#PCDATA | a)*><!ELEMENT a EMPTY>"
    local model = api.learn(schema, { "<r>x<a/><a/>y<!-- -->z</r>" }, PAPER)
    assert.same({ ["#text"] = 2, ["-"] = 1 }, choice(model, "r", "#text", "count"))
  end)

  it("gives probability 0 to what the corpus never does", function()
    local model = api.learn(api.flat_schema "a | b", { content.document "a" }, PAPER)
    assert.equal(0, api.probability(model, content.document "b"))
  end)

  it("spreads a probability of 1 over a finite language with counters", function()
    local corpus = content.documents { "ab", "aaabb", "aa" }
    local model = api.learn(api.flat_schema "a{1,3}, b{0,2}", corpus, PAPER)
    local total = 0
    for a = 1, 3 do
      for b = 0, 2 do
        total = total + api.probability(model, content.document(("a"):rep(a) .. ("b"):rep(b)))
      end
    end
    assert.near(1, total, 1e-9)
  end)
end)

describe("generated documents", function()
  it("give back their generator's probabilities when learned from", function()
    local documents = api.generate(example_3_5(), random.effort(3000), { seed = 11 })
    local model = api.learn(api.dtd(dept.dtd), documents, PAPER)
    statistics.assert_fits(choice(model, "Seniors", "Emp", "count"), { Emp = 0.3, ["$"] = 0.7 })
    statistics.assert_fits(choice(model, "Juniors", "Emp", "count"), { Emp = 0.3, ["$"] = 0.7 })
    statistics.assert_fits(choice(model, "Emp", "Tel", "count"), { Tel = 0.6, ["$"] = 0.4 })
    assert.near(0.6, choice(model, "Emp", "Tel", "p").Tel, 0.04)
  end)

  it("give back their generator's probabilities where a counter forces some steps", function()
    local schema = api.flat_schema "a{0,2}"
    local corpus = content.documents { "", "a", "aa" }
    local original = api.learn(schema, corpus, PAPER)
    local again = api.learn(schema, api.generate(original, random.effort(3000)), PAPER)
    local document = content.document "aa"
    assert.near(api.probability(original, document), api.probability(again, document), 0.035)
  end)

  it("have an attribute as often as the schema states", function()
    local schema = xylem.schema.new { types = { r = { attributes = { k = { p = 0.2 } } } } }
    local counts = statistics.tally(api.generate(schema, random.effort(2000)), function(document)
      return tree.parse(document).attributes.k ~= nil
    end)
    statistics.assert_fits(counts, { [true] = 0.2, [false] = 0.8 })
  end)

  it("have the corpus's values as often as it has them", function()
    local corpus = { "<r>x</r>", "<r>x</r>", "<r>x</r>", "<r>y</r>", "<r>y</r>", "<r>z</r>" }
    local model = api.learn(api.dtd "<!ELEMENT r (#PCDATA)>", corpus, PAPER)
    local counts = statistics.tally(api.generate(model, random.effort(2000)), function(document)
      return tree.parse(document)[1]
    end)
    statistics.assert_fits(counts, { x = 3 / 6, y = 2 / 6, z = 1 / 6 })
  end)

  for _, case in ipairs {
    { "(a | b | c)*, d?", "aab", "cd", "", "abad", "a" },
    { "a{1,3}, (b | c){0,2}", "ab", "aaacb", "aa", "acc" },
    { "a & b? & c{0,2}", "a", "cab", "bcca", "ac" },
    { "(a{1,2}, b?){2}", "aa", "abaab", "aaa", "aaba" },
  } do
    it("occur as often as `score` says, for " .. case[1], function()
      local corpus = content.documents { table.unpack(case, 2) }
      local model = api.learn(api.flat_schema(case[1]), corpus, PAPER)
      local counts = statistics.tally(api.generate(model, random.effort(3000), { seed = 5 }), leaves.word)
      local probabilities = {}
      for word in pairs(counts) do
        probabilities[word] = #word <= 4 and api.probability(model, content.document(word)) or nil
      end
      statistics.assert_fits(counts, probabilities)
    end)
  end
end)
