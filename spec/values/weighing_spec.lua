local api = require "spec.support.api"
local leaves = require "spec.support.cases.leaves"
local lists = require "spec.support.lists"
local statistics = require "spec.support.statistics"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

local annotate = xylem.annotate

local INCLUDED = { unique = { "b" }, subset = { { "b", "a" } } }
local REFERS = { unique = { "a" }, subset = { { "b", "a" } } }
local NUMBERS = xylem.dist.integer(1, 1000000000)

local function weighing(weights, mode)
  return {
    mode = mode,
    weigh = function()
      return weights
    end,
  }
end

local function score(source, text, given)
  local model = source.score and source or xylem.model.of(source)
  return assert(model:score(leaves.document(text), given))
end

local function describe_history(leaf)
  local parts = {}
  for rank, earlier in ipairs(leaf.history) do
    parts[rank] = ("%s:%d:%s"):format(earlier.value, earlier.count, earlier.gap)
  end
  assert.equal(#parts, #leaf.history)
  return table.concat(parts, " ")
end

describe("a leaf's history", function()
  it("has the distinct values, latest first, with their counts and gaps", function()
    local seen = {}
    assert(leaves.schema "a*":each_leaf(leaves.document "ax ay ax az ay", function(leaf)
      seen[#seen + 1] = describe_history(leaf)
    end))
    assert.same({ "", "x:1:1", "y:1:1 x:1:2", "x:2:1 y:1:2", "z:1:1 x:2:2 y:1:3" }, seen)
  end)

  for _, mode in ipairs { "offline", "online" } do
    for _, order in ipairs { "document", "breadth-first" } do
      it(("is the same when generating as when scoring, %s in %s order"):format(mode, order), function()
        local types = { r = { content = "a+, (r | b)*" }, a = { text = "string" }, b = { text = "string" } }
        local model =
          xylem.model.of(assert(xylem.schema.new { root = "r", types = types }), { order = order })
        local seen
        local function weigh(leaf)
          seen[#seen + 1] = ("%s %d %s"):format(leaf.path, leaf.position, describe_history(leaf))
          return { new = 1, each = 0.5, 1 }
        end
        local given = { annotate = { mode = mode, weigh = weigh }, values = { a = NUMBERS } }
        given.constraints, given.strategy = mode == "offline" and REFERS or nil, "continuation"
        given.values.b = mode == "online" and NUMBERS or nil
        local generator = model:generator(given)
        for index = 1, 40 do
          seen = {}
          local document, generated = generator:document(index), seen
          seen = {}
          assert(model:score(document, given))
          assert.same(generated, seen)
        end
        assert.equal(0, generator:stats().overrides)
      end)
    end
  end

  it("offers a reference the keys that exist, after those that it has named", function()
    local seen = {}
    assert(leaves.schema "a, a, b*, a":each_leaf(leaves.document "ax ay by bz az", function(leaf)
      seen[#seen + 1] = leaf.name == "b" and describe_history(leaf) or nil
    end, { constraints = REFERS }))
    assert.same({ "x:0:inf y:0:inf z:0:inf", "y:1:1 x:0:inf z:0:inf" }, seen)
  end)

  local KEYED = {
    subset = { leaves.schema "a{4}, b{3}", REFERS },
    IDREF = {
      assert(xylem.schema.new {
        root = "r",
        types = { r = { content = "a{4}, b{3}" }, a = { text = "ID" }, b = { text = "IDREF" } },
      }),
    },
    keyref = {
      xsd.load([[<element name="r"><complexType><sequence>
        <element name="a" type="xs:string" minOccurs="4" maxOccurs="4"/>
        <element name="b" type="xs:string" minOccurs="3" maxOccurs="3"/></sequence></complexType>
        <key name="k"><selector xpath="a"/><field xpath="."/></key>
        <keyref name="f" refer="k"><selector xpath="b"/><field xpath="."/></keyref></element>]]).schema,
    },
  }
  for kind, case in pairs(KEYED) do
    it("lets a policy choose the key of a " .. kind, function()
      local function last_key(leaf)
        return leaf.name == "b" and { [#leaf.history] = 1 } or { new = 1 }
      end
      local given = { constraints = case[2], annotate = { weigh = last_key } }
      for _, document in ipairs(api.generate(case[1], 20, given)) do
        local a = leaves.values(document, "a")
        assert.same({ a[4], a[3], a[2] }, leaves.values(document, "b"))
      end
    end)
  end

  it("keeps apart references that name different kinds of key", function()
    local id, idref = { text = "ID" }, { text = "IDREF" }
    local types = { r = { content = "a+, b+, (c, d)+" }, a = id, b = id, c = idref, d = idref }
    local schema = assert(xylem.schema.new { root = "r", types = types })
    local model = assert(xylem.learn(schema, leaves.document "ap1 ap2 bq1 bq2 cp1 dq1 cp2 dq1 cp1 dq2"))
    local generator = model:generator { annotate = annotate.recency { new = 0.3 } }
    for index = 1, 50 do
      local document = generator:document(index)
      assert.equal(1, lists.share(leaves.values(document, "c"), "^p"))
      assert.equal(1, lists.share(leaves.values(document, "d"), "^q"))
    end
    assert.equal(0, generator:stats().overrides)
  end)

  it("hides a value that depends on leaves to come, so that reading it changes nothing", function()
    local shown
    local function weigh(leaf)
      for _, earlier in ipairs(leaf.history) do
        shown[#shown + 1] = earlier.value
      end
      return { new = 1, 1 }
    end
    local cases = { ["b{3}, a{3}"] = { a = { 1, 2, 3 } }, ["a{3}, b{3}"] = { b = { 1, 2 } } }
    for content, values in pairs(cases) do
      local given = { annotate = { mode = "online", weigh = weigh }, constraints = REFERS, values = values }
      for index = 1, 10 do
        shown = {}
        local document = leaves.schema(content):generator(given):document(index)
        assert.equal(1, lists.share(leaves.values(document, "b"), "^%d$"))
        assert.equal(1, lists.share({ 1, table.unpack(shown) }, tonumber))
      end
    end
  end)

  it("gives a skeleton's document the values that were read", function()
    local function weigh(leaf)
      return { new = 1, leaf.history[1] and leaf.history[1].value and 1 }
    end
    local generator = leaves.schema "a{3}":generator { annotate = { weigh = weigh } }
    for index = 1, 20 do
      assert.equal(generator:document(index), generator:skeleton(index):document())
    end
  end)

  it("cannot be changed", function()
    local function weigh(leaf)
      leaf.history[1] = 2
    end
    assert.contains(
      "leaf.state",
      api.raised(api.generate, leaves.schema "a", 1, { annotate = { weigh = weigh } })
    )
  end)

  it("costs a policy that reads a bounded part of it the same work for each leaf", function()
    local function instructions(count)
      local given = { annotate = annotate.recency { new = 0.5, window = 4 }, values = { a = NUMBERS } }
      local generator, thousands = leaves.schema(("a{%d}"):format(count)):generator(given), 0
      debug.sethook(function()
        thousands = thousands + 1
      end, "", 1000)
      local document = generator:document(1)
      assert(generator.model:score(document, given))
      debug.sethook()
      return thousands
    end
    assert.near(10, instructions(10000) / instructions(1000), 1)
  end)
end)

describe("a policy's weights", function()
  it("choose which value returns", function()
    local function alternate(leaf)
      return leaf.seen < 2 and { new = 1 } or { [2] = 1 }
    end
    local document = leaves.schema "a{5}":generator({ annotate = { weigh = alternate } }):document(1)
    assert.equal("a1 a2 a1 a2 a1", leaves.outline(document))
  end)

  it("can depend on the values, which are then those written", function()
    local function repeat_even(leaf)
      local latest = leaf.history[1]
      return latest and tonumber(latest.value) % 2 == 0 and latest.count == 1 and { 1 } or { new = 1 }
    end
    local given = { annotate = { weigh = repeat_even }, values = { a = xylem.dist.sequence() } }
    local document = leaves.schema "a{6}":generator(given):document(1)
    assert.same({ "1", "2", "2", "3", "4", "4" }, leaves.values(document, "a"))
  end)

  it("yield to the constraints, and are counted when nothing is left of them", function()
    local generator =
      leaves.schema "a{3}, b{2}":generator { annotate = weighing { each = 1 }, constraints = INCLUDED }
    assert.equal("a1 a1 a2 b1 b2", leaves.outline(generator:document(1)))
    assert.equal(4, generator:stats().overrides)
  end)

  for weights, wanted in pairs {
    [{ nwe = 1 }] = "unknown weight 'nwe'; did you mean 'new'?",
    [{ new = -1 }] = "the weight of new must be a number from 0 up, not -1",
    [{ 0 / 0 }] = "the weight of 1 must be a number",
    [{ [0] = 1 }] = "unknown weight '0'",
    old = "a policy must return weights",
  } do
    it("are refused with the policy's line: " .. wanted, function()
      local said = api.raised(api.generate, leaves.schema "a", 1, { annotate = weighing(weights) })
      assert.contains(wanted, said)
      assert.matches("weighing_spec.lua:%d+: weighing a: ", said)
    end)
  end

  it("are pointed to 'weigh' when a plain function returns them", function()
    local given = { annotate = weighing({ new = 1 }).weigh }
    assert.contains("{ weigh = function }", api.raised(api.generate, leaves.schema "a", 1, given))
  end)

  it("give way to a 'decide' that a script puts into a built-in policy", function()
    local policy = annotate.restaurant { concentration = 1000 }
    policy.decide = function()
      return "old"
    end
    assert.equal("a1 a1 a1", leaves.outline(api.generate(leaves.schema "a{3}", 1, { annotate = policy })[1]))
  end)
end)

describe("the score of a policy", function()
  it("is the chance of each mark and of each value that returns", function()
    local function weigh(leaf)
      local weights = { new = 1 }
      for rank, earlier in ipairs(leaf.history) do
        weights[rank] = earlier.count / rank
      end
      return weights
    end
    local result = score(leaves.schema "a*", "ax ay ax ax", { annotate = { weigh = weigh } })
    assert.near(1 / 2 * (0.5 / 2.5) * (2 / 3.5), 2 ^ result.log2_annotations, 1e-12)
    assert.near(1 / 2 * (1.5 / 2.5) * (2.5 / 3.5), 2 ^ result.log2_marks, 1e-12)
  end)

  it("is -inf, with the line, when it forbids what a document does", function()
    local function always_new()
      return "new"
    end
    for _, policy in ipairs { weighing { new = 1, 1 }, always_new } do
      local result = score(leaves.schema "a*", "ax ay ax", { annotate = policy })
      assert.same({ -math.huge, 4 }, { result.log2_annotations, result.documents[1].impossible_line })
    end
  end)

  it("finds the odds of a function that only draws, and lets it keep its state", function()
    local function decide(leaf, rng)
      leaf.state.calls = leaf.state.calls or {}
      table.insert(leaf.state.calls, true)
      return rng:int(1, #leaf.state.calls) == 1 and rng:float() < 0.3 and "old" or "new"
    end
    local result = score(leaves.schema "a*", "ax ay ax", { annotate = decide })
    assert.near((1 - 0.3 / 2) * 0.3 / 3 / 2, 2 ^ result.log2_annotations, 1e-9)
  end)

  it("is refused for a function whose draws are too tangled", function()
    local function decide(_, rng)
      return rng:float() < rng:float() and "old" or "new"
    end
    assert.contains(
      "limit policy-runs",
      api.raised(score, leaves.schema "a*", "ax ay", { annotate = decide })
    )
  end)

  it("is the same for any number of jobs", function()
    local corpus = lists.of(8, function(index)
      return leaves.document(("ax ay "):rep(index))
    end)
    local function weigh(leaf)
      return { new = leaf.document, each = 1 }
    end
    local function of(jobs)
      local given = { annotate = { weigh = weigh }, jobs = jobs, chunk = 5000 }
      return assert(xylem.model.of(leaves.schema "a*"):score(corpus, given))
    end
    assert.same(of(1), of(3))
  end)

  local corpus = { "a1 a2 a1 a2 b1", "a1 a2 a3 a1 b1 b2", "a1 a1 a2 a3 b1 b2", "a1 a2 a1 a3" }
  for index, text in ipairs(corpus) do
    corpus[index] = leaves.document(text)
  end
  local BUILT_IN = {
    learned = function(mode)
      return annotate[mode]()
    end,
    preferential = function(mode)
      return annotate.preferential { mode = mode }
    end,
    ["preferential, squared"] = function(mode)
      return annotate.preferential { new = 0.4, power = 2, mode = mode }
    end,
    recency = function(mode)
      return annotate.recency { decay = 0.3, window = 2, spread = 0.2, mode = mode }
    end,
    restaurant = function(mode)
      return annotate.restaurant { concentration = 0.7, discount = 0.4, mode = mode }
    end,
    reuse = function(mode, model)
      return annotate.reuse(model, corpus, { window = 2, mode = mode })
    end,
  }
  for name, make in pairs(BUILT_IN) do
    for _, mode in ipairs { "offline", "online" } do
      it(("is how often '%s' writes a document, %s"):format(name, mode), function()
        local model = assert(
          xylem.learn(leaves.schema "a{4}, b{0,2}", corpus, { annotate = mode, constraints = INCLUDED })
        )
        local given = { annotate = make(mode, model), strategy = "continuation", values = { a = NUMBERS } }
        local counts, chances, total =
          statistics.tally(api.generate(model, 2000, given), leaves.outline), {}, 0
        for text in pairs(counts) do
          local result = score(model, text, given)
          chances[text] = 2 ^ (result.log2_likelihood + result.log2_annotations)
          total = total + chances[text]
        end
        assert.near(1, total, 0.02)
        statistics.assert_fits(counts, chances)
      end)
    end
  end
end)

describe("the built-in policy", function()
  it("of Pitman and Yor discounts a value when it picks one", function()
    local policy = annotate.restaurant { concentration = 1, discount = 0.5 }
    local result = score(leaves.schema "a*", "ax ax ay ay", { annotate = policy })
    assert.near(0.5 / 2 * 1.5 / 3 * 0.5 / 4, 2 ^ result.log2_annotations, 1e-12)
  end)

  it("of reuse learns that a speaker returns after one other", function()
    local model = xylem.model.of(leaves.schema "a{200}")
    local corpus = lists.of(30, function()
      return leaves.document(("ax ay "):rep(50) .. ("az ay "):rep(50))
    end)
    local given = { annotate = annotate.reuse(model, corpus), values = { a = NUMBERS } }
    local values, answers = leaves.values(model:generator(given):document(1), "a"), 0
    for index = 3, #values do
      answers = answers
        + (values[index] == values[index - 2] and values[index] ~= values[index - 1] and 1 or 0)
    end
    assert.is_true(answers > 180)
  end)

  it("refuses settings that are out of range", function()
    assert.contains("from 0 to 1", api.raised(annotate.recency, { decay = 2 }))
    assert.contains("did you mean 'power'?", api.raised(annotate.preferential, { powr = 2 }))
    assert.contains("a model and a corpus", api.raised(annotate.reuse))
  end)
end)
