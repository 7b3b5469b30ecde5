local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local leaves = require "spec.support.cases.leaves"
local statistics = require "spec.support.statistics"
local xylem = require "xylem"

local NO_LIMITS = { nodes = false, depth = false }
local TESTED = { strategy = "continuation" }

describe("a*, b, c* with a key c within a, learned from 'a b c',", function()
  local CONSTRAINTS = { unique = { "c" }, subset = { { "c", "a" } } }
  local DOCUMENT = leaves.document "a1 b1 c1"
  local model

  setup(function()
    model = api.learn(leaves.schema "a*, b, c*", { DOCUMENT }, { constraints = CONSTRAINTS })
  end)

  it("gives it 1/16 when the constraints are ignored", function()
    assert.near(1 / 16, api.probability(model, DOCUMENT), 1e-12)
  end)

  it("gives it 1/4 under continuation", function()
    assert.near(1 / 4, api.probability(model, DOCUMENT, TESTED), 1e-12)
  end)

  it("always writes as many c as a under continuation", function()
    local words = statistics.tally(api.generate(model, 500, TESTED), leaves.word)
    local probabilities = {}
    for count = 0, 30 do
      probabilities[("a"):rep(count) .. "b" .. ("c"):rep(count)] = 0.5 ^ (count + 1)
    end
    for word in pairs(words) do
      assert.is_number(probabilities[word], word)
    end
    statistics.assert_fits(words, probabilities)
  end)

  it("does not count the end that was forced", function()
    for _, transition in ipairs(model:transitions("r", TESTED)) do
      assert.near(({ a = 0.5, b = 0.5, c = 1, ["$"] = 0 })[transition.on], transition.p, 1e-12)
    end
  end)

  it("has the same likelihood after saving and loading", function()
    assert.near(1 / 4, api.probability(api.reloaded(model), DOCUMENT, TESTED), 1e-12)
  end)

  describe("and scored on the command line,", function()
    local folder

    setup(function()
      folder = files.folder { ["doc.xml"] = DOCUMENT }
      assert(model:save(folder:path "model.json"))
    end)

    it("takes 2 bits under continuation", function()
      local score = cli.json(folder, "score model.json doc.xml --strategy continuation --json")
      assert.near(-2, score.log2_likelihood, 1e-9)
    end)

    it("has an interval under restart that holds 1/16 over the acceptance of 2/3", function()
      local score = cli.json(folder, "score model.json doc.xml --strategy restart --samples 20000 --json")
      local low, high = table.unpack(score.log2_interval)
      assert.is_true(low < score.log2_likelihood and score.log2_likelihood < high)
      assert.near(math.log(3 / 32, 2), score.log2_likelihood, high - low)
      assert.near(2 / 3, score.acceptance.share, 0.015)
    end)
  end)
end)

describe("Example 5.7, where a repeats with probability 0.9 but has one value,", function()
  local ALPHA, DOCUMENTS = 0.9, 4000
  local CONSTRAINTS = { unique = { "a" }, domain = { a = { values = { "0" } } } }
  local model, generator, words

  setup(function()
    local automaton = { { from = "q", on = "a", to = "q", p = ALPHA }, { from = "q", on = "$", p = 0.1 } }
    model = xylem.model.of(leaves.schema(automaton), { constraints = CONSTRAINTS })
    generator, words = model:generator { strategy = "restart", limits = NO_LIMITS }, {}
    for index = 1, DOCUMENTS do
      words[index] = leaves.word(generator:document(index))
    end
  end)

  it("restarts into the document with one a with probability α/(1+α)", function()
    statistics.assert_fits(statistics.tally(words), { a = ALPHA / (1 + ALPHA), [""] = 1 / (1 + ALPHA) })
  end)

  it("restarts α²/(1−α²) times on average", function()
    assert.near(4.263, generator:stats().restarts / DOCUMENTS, 0.3)
  end)

  it("scores that document at α/(1+α)", function()
    local given = { strategy = "restart", samples = 40000 }
    assert.near(ALPHA / (1 + ALPHA), api.probability(model, leaves.document "a0", given), 0.02)
  end)
end)

describe("(a | b)* with one value for the key b, learned from 'a b',", function()
  local CONSTRAINTS = { unique = { "b" }, domain = { b = { values = { "1" } } } }
  local DOCUMENT = leaves.document "a1 b1"

  for treatment, quality in pairs {
    binary = 4 / 27,
    ["binary-end-first"] = 1 / 27,
    sets = 1 / 4,
    weights = 1 / 16,
  } do
    local given = { strategy = "continuation", treatment = treatment }
    local function learn()
      return api.learn(leaves.schema "(a | b)*", { DOCUMENT }, { constraints = CONSTRAINTS })
    end

    it(("has quality %.4f with the treatment %s"):format(quality, treatment), function()
      assert.near(quality, api.probability(learn(), DOCUMENT, given), 1e-6)
    end)

    it("generates its corpus that often with the treatment " .. treatment, function()
      local words = statistics.tally(api.generate(learn(), 2000, given), leaves.word)
      statistics.assert_fits(words, { ab = quality })
    end)
  end
end)

describe("a*, d, (c, (a | b))* with a key b within a, learned from 'a d c b',", function()
  local model

  setup(function()
    local given = { constraints = { unique = { "b" }, subset = { { "b", "a" } } } }
    model = api.learn(leaves.schema "a*, d, (c, (a | b))*", { leaves.document "a1 d1 c1 b1" }, given)
  end)

  it("terminates with probability 2/3 under continuation with no limits", function()
    local generator, endings = model:generator { limits = NO_LIMITS }, {}
    for index = 1, 1500 do
      local skeleton <close> = generator:job(index):start { continuation = true }
      endings[index] = skeleton:grow(600) and "ends" or "runs on"
    end
    statistics.assert_fits(statistics.tally(endings), { ends = 2 / 3, ["runs on"] = 1 / 3 })
  end)

  it("always ends, validly, under a limit", function()
    local documents = api.generate(model, 40, { strategy = "continuation", limits = { nodes = 60 } })
    local given = { constraints = model:facts().constraints }
    local paths = files.folder():write_all(documents)
    assert.same({}, api.faults(leaves.schema "a*, d, (c, (a | b))*", paths, given))
  end)
end)

describe("(a, a)*, b, (b, b)* with two keys that include each other", function()
  local GIVEN = { constraints = { unique = { "a", "b" }, subset = { { "a", "b" }, { "b", "a" } } } }

  it("is unsatisfiable", function()
    assert.is_false((xylem.check(leaves.schema "(a, a)*, b, (b, b)*", nil, GIVEN)))
  end)

  it("becomes satisfiable with one more b", function()
    assert.is_true((xylem.check(leaves.schema "(a, a)*, b, b, (b, b)*", nil, GIVEN)))
  end)
end)

describe("the order of generation", function()
  -- In document order the b decides before the a and forces it. Breadth first, the a comes first,
  -- and its absence would forbid the b.
  local DTD = "<!ELEMENT r (p, a?)> <!ELEMENT p (b?)> <!ELEMENT a (#PCDATA)> <!ELEMENT b (#PCDATA)>"
  local CORPUS = { "<r><p><b>1</b></p><a>1</a></r>", "<r><p/><a>1</a></r>", "<r><p/></r>" }
  local CONSTRAINTS = { subset = { { "b", "a" } } }

  local function learn(order)
    return api.learn(api.dtd(DTD), CORPUS, { constraints = CONSTRAINTS, order = order })
  end

  local function shares(model, type_name)
    local by_label = {}
    for _, transition in ipairs(model:transitions(type_name, TESTED)) do
      by_label[transition.on] = by_label[transition.on] or transition.p
    end
    return by_label
  end

  it("decides which choices count in document order", function()
    local model = learn "document"
    assert.near(1 / 3, shares(model, "p").b, 1e-12)
    assert.near(1 / 2, shares(model, "r").a, 1e-12)
  end)

  it("decides which choices count breadth first", function()
    local model = learn "breadth-first"
    assert.near(1 / 2, shares(model, "p").b, 1e-12)
    assert.near(2 / 3, shares(model, "r").a, 1e-12)
  end)

  it("is followed in scoring", function()
    local model = learn "breadth-first"
    for _, document in ipairs(CORPUS) do
      assert.near(1 / 3, api.probability(model, document, TESTED), 1e-12)
    end
  end)

  it("is kept in the model file", function()
    assert.equal("breadth-first", api.reloaded(learn "breadth-first"):facts().order)
  end)

  it("cannot be changed after learning", function()
    local problem = api.raised(api.generate, learn "document", 1, { order = "breadth-first" })
    assert.contains("learn it again with --order breadth-first", problem)
  end)
end)
