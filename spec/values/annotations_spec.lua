local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local leaves = require "spec.support.cases.leaves"
local lists = require "spec.support.lists"
local statistics = require "spec.support.statistics"
local xylem = require "xylem"

local outline = leaves.outline

local INCLUDED = { unique = { "b" }, subset = { { "b", "a" } } }

local function learn(content, texts, options)
  local documents = lists.of(#texts, function(index)
    return leaves.document(texts[index])
  end)
  return api.learn(leaves.schema(content), documents, options)
end

local function score(model, text, policy)
  return assert(model:score(leaves.document(text), { strategy = "continuation", annotate = policy }))
end

local function always(mark)
  return function()
    return mark
  end
end

describe("the likelihood of annotations", function()
  local function assert_likelihoods(model, text, structure, marks)
    local result = score(model, text)
    assert.near(structure, 2 ^ result.log2_likelihood, 1e-6)
    assert.near(marks, 2 ^ result.log2_annotations, 1e-6)
  end

  it("has a chance for each transition", function()
    local model = learn(
      "a, a, a",
      { "a1 a1 a2", "a1 a1 a1", "a1 a1 a2", "a1 a2 a3" },
      { annotate = "offline" }
    )
    assert_likelihoods(model, "a1 a1 a2", 1, 3 / 4 * 3 / 4)
    assert_likelihoods(model, "a1 a2 a1", 1, 1 / 4 * 1 / 4)
  end)

  it("counts only where both marks were possible", function()
    local corpus = { "a1 a2 a3 b1 b2 b3", "a1 a1 a1" }
    local offline = learn("a, a, a, (b, b, b)?", corpus, { annotate = "offline", constraints = INCLUDED })
    local online = learn("a, a, a, (b, b, b)?", corpus, { annotate = "online", constraints = INCLUDED })
    for _, text in ipairs(corpus) do
      assert_likelihoods(offline, text, 1 / 2, 1)
      assert_likelihoods(online, text, 1, 1 / 4)
    end
  end)

  it("is 0 for a mark that the corpus never made, and names the line", function()
    local result = score(learn("a, a", { "a1 a2" }, { annotate = "offline" }), "a1 a1")
    assert.same({ -math.huge, 3 }, { result.log2_annotations, result.documents[1].impossible_line })
  end)

  it("is smoothed as the structure is", function()
    local model = learn("a, a", { "a1 a2" }, { annotate = "offline" })
    for _, policy in ipairs { "offline", xylem.annotate.offline() } do
      local result = model:score(leaves.document "a1 a1", { smoothing = 1, annotate = policy })
      assert.near(-2, result.log2_annotations, 1e-6)
    end
  end)

  for _, mode in ipairs { "offline", "online" } do
    it(("is how often the %s generator writes a document"):format(mode), function()
      local corpus = { "a1 a1 b1", "a1 a2 a1 b1 b2", "a1 a2 b1", "a1", "a1 a2 a3 b1 b2" }
      local model = learn("a*, b*", corpus, { annotate = mode, constraints = INCLUDED })
      local counts, chances =
        statistics.tally(api.generate(model, 3000, { strategy = "continuation" }), outline), {}
      for text, count in pairs(counts) do
        local result = count >= 15 and score(model, text, xylem.annotate[mode]())
        chances[text] = result and 2 ^ (result.log2_likelihood + result.log2_annotations) or nil
      end
      statistics.assert_fits(counts, chances)
    end)
  end

  it("is printed by score", function()
    local folder = files.folder { ["r.dtd"] = leaves.dtd "a+", ["r.xml"] = leaves.document "a1 a1 a2" }
    cli.succeeds(folder, "learn --schema r.dtd --annotate offline -o m.json r.xml")
    assert.contains("log2 annotations  -2.0000", cli.succeeds(folder, "score m.json r.xml"))
  end)
end)

describe("a policy", function()
  local function outcome(content, options)
    local generator = leaves.schema(content):generator(options)
    return { outline(generator:document(1)), generator:stats().overrides }
  end

  it("sees the counts of its leaf's group", function()
    local seen = {}
    local function two_values(leaf)
      seen[#seen + 1] = ("%s %d %d %s"):format(leaf.name, leaf.count, leaf.seen, leaf.can_be_old)
      return leaf.seen >= 2 and "old" or "new"
    end
    assert.matches("^a1 b1 a2 a[12] a[12]$", outcome("a, b, a{3}", { annotate = two_values })[1])
    assert.same({ "a 0 0 false", "b 0 0 false", "a 1 1 true", "a 2 2 true", "a 3 2 true" }, seen)
  end)

  it("is overridden, and counted, where nothing is old yet or a key forbids it", function()
    local options = { annotate = always "old", constraints = { unique = { "b" } } }
    assert.same({ "a1 a1 b1 b2", 3 }, outcome("a, a, b, b", options))
  end)

  it("is overridden where a domain or a distribution has no new value left", function()
    local options = { annotate = always "new", constraints = { domain = { a = { values = { "x" } } } } }
    options.values = { b = "y" }
    assert.same({ "a1 a1 a1 b1 b1", 3 }, outcome("a{3}, b{2}", options))
  end)

  it("is overridden where the corpus's categories have run out", function()
    local generator = learn("a{4}", { "ayes ano ayes ano" }):generator { annotate = always "new" }
    local values = leaves.values(generator:document(1), "a")
    assert.same({ 2, 2 }, { lists.distinct(values), generator:stats().overrides })
    assert.equal(1, lists.share(values, "^%l+$"))
  end)

  it("is overridden offline where later leaves need a new value", function()
    assert.same(
      { "a1 a1 a2 b1 b2", 4 },
      outcome("a{3}, b{2}", { annotate = always "old", constraints = INCLUDED })
    )
  end)

  it("is obeyed online, and the rest of the skeleton makes room", function()
    local options = { annotate = xylem.annotate.online(always "old"), constraints = INCLUDED }
    local outlines = statistics.tally(api.generate(leaves.schema "a{3}, b+", 50, options), outline)
    assert.same({ ["a1 a1 a1 b1"] = 50 }, outlines)
  end)

  it("has its overrides reported by generate", function()
    local script = 'return { annotate = function() return "old" end }'
    local folder = files.folder { ["r.dtd"] = leaves.dtd "a, a", ["s.lua"] = script }
    local _, messages = cli.succeeds(folder, "generate r.dtd --root r --script s.lua -n 3")
    assert.contains("3 old or new marks could not be granted", messages)
  end)

  it("of a Chinese restaurant seats three guests by Pitman and Yor's formula", function()
    local policy = xylem.annotate.restaurant { concentration = 2, discount = 0.5 }
    statistics.assert_fits(
      statistics.tally(api.generate(leaves.schema "a{3}", 3000, { annotate = policy }), outline),
      {
        ["a1 a1 a1"] = 0.5 / 3 * 1.5 / 4,
        ["a1 a1 a2"] = 0.5 / 3 * 2.5 / 4,
        ["a1 a2 a1"] = 2.5 / 3 * 0.5 / 4,
        ["a1 a2 a2"] = 2.5 / 3 * 0.5 / 4,
        ["a1 a2 a3"] = 2.5 / 3 * 3 / 4,
      }
    )
  end)
end)
