local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local leaves = require "spec.support.cases.leaves"
local lists = require "spec.support.lists"
local tree = require "spec.support.tree"
local valuation = require "spec.support.naive.valuation"
local xylem = require "xylem"

local C_WITHIN_A = { unique = { "c" }, subset = { { "c", "a" } } }
local SCRIPT = [[return { constraints = { unique = { "c" }, subset = { { "c", "a" } } } }]]

-- Drawn without regard to the constraints, it almost never has enough a.
local TIGHT = "a*, b, c{60}"

--- Generates under C_WITHIN_A, and asserts that the documents keep to it.
local function generate(source, count, given)
  given.constraints, given.compact = given.constraints or C_WITHIN_A, true
  local generator = (type(source) == "string" and leaves.schema(source) or source):generator(given)
  local documents = {}
  for index = 1, count do
    documents[index] = generator:document(index)
    assert.is_nil(valuation.breach(documents[index], given.constraints))
  end
  return documents, generator:stats()
end

local function folder_for(model)
  return files.folder { ["s.dtd"] = leaves.dtd(model), ["c.lua"] = SCRIPT }
end

describe("restart", function()
  it("draws again until a skeleton is valid, and never tests a continuation", function()
    local _, stats = generate("a*, b, c*", 100, { strategy = "restart" })
    assert.is_true(stats.restarts > 0)
    assert.equal(0, stats.tests)
  end)

  it("gives up after its tries, with the last reason", function()
    local problem = api.raised(generate, TIGHT, 1, { strategy = xylem.strategy.restart { tries = 7 } })
    assert.contains("no valid document in 7 tries", problem)
    assert.contains("60 c leaves must differ", problem)
  end)

  it("names the limit when no number of tries would do", function()
    local problem = api.raised(generate, TIGHT, 1, { strategy = "restart", limits = { nodes = 100 } })
    assert.contains("no document within the limits", problem)
  end)

  it("needs at least one try", function()
    assert.contains("'tries' must be 1 or more", api.raised(xylem.strategy.restart, { tries = 0 }))
  end)

  it("reports its restarts on the command line", function()
    local _, stats = generate("a*, b, c*", 50, { strategy = "restart" })
    local command = "generate s.dtd --script c.lua --strategy restart -n 50 --compact"
    local _, report = cli.succeeds(folder_for "a*, b, c*", command)
    assert.contains(("50 documents took %d restarts"):format(stats.restarts), report)
  end)
end)

describe("continuation", function()
  it("never restarts", function()
    local _, stats = generate(TIGHT, 20, { strategy = "continuation" })
    assert.equal(0, stats.restarts)
    assert.is_true(stats.refusals > 0)
  end)

  it("counts as overruled what the test refuses, and not what a counted repeat does", function()
    assert.equal(0, select(2, generate("a{3}, b{2,4}", 50, { strategy = "continuation" })).overruled)
    local _, stats = generate("a{3}, c*", 200, { strategy = "continuation" })
    assert.is_true(stats.refusals > 0)
    assert.equal(stats.refusals, stats.overruled)
  end)

  for _, order in ipairs { "document", "breadth-first" } do
    it("makes a document depend on its number alone, in " .. order .. " order", function()
      local given = { strategy = "continuation", order = order, limits = { nodes = 30 } }
      local documents = generate("(a | (b, c, c))*", 40, given)
      assert.equal(documents[40], leaves.schema("(a | (b, c, c))*"):generator(given):document(40))
    end)
  end
end)

describe("a flag that another strategy needs", function()
  local function report(command)
    local folder = folder_for "a*, b, c*"
    folder:write("doc.xml", leaves.document "a1 b1 c1")
    cli.succeeds(folder, "learn --schema s.dtd --script c.lua -o m.json doc.xml")
    return select(2, cli.succeeds(folder, command))
  end

  for _, case in ipairs {
    { "generate m.json --strategy restart", "--treatment sets", "continuation" },
    { "score m.json doc.xml", "--treatment sets", "continuation" },
    { "score m.json doc.xml", "--samples 10", "restart" },
  } do
    it(("is reported in '%s %s'"):format(case[1], case[2]), function()
      local expected = ("%s had no effect; it goes with --strategy %s"):format(case[2]:match("%S+"), case[3])
      assert.contains(expected, report(case[1] .. " " .. case[2]))
    end)
  end

  it("is not reported with that strategy", function()
    assert.equal("", report "generate m.json --strategy continuation --treatment sets")
  end)
end)

describe("hybrid", function()
  it("falls back on continuation after its restarts", function()
    local _, stats = generate(TIGHT, 5, { strategy = xylem.strategy.hybrid { restarts = 3 } })
    assert.equal(5 * 4, stats.restarts)
  end)

  it("takes no negative number of restarts", function()
    assert.contains("'restarts' must be 0 or more", api.raised(xylem.strategy.hybrid, { restarts = -1 }))
  end)

  it("writes what restart writes while its restarts suffice", function()
    local hybrid = generate("a*, b, c*", 50, { strategy = xylem.strategy.hybrid { restarts = 100 } })
    assert.same((generate("a*, b, c*", 50, { strategy = "restart" })), hybrid)
  end)
end)

describe("auto", function()
  it("ends with a document where restarting would not", function()
    assert.equal(60, #leaves.values(generate(TIGHT, 1, {})[1], "c"))
  end)

  it("ends with the conflict where there is no document", function()
    local message = cli.refuses(folder_for "a?, c, c", "generate s.dtd --script c.lua")
    assert.contains("no document can satisfy the constraints: every c must differ and be some a", message)
  end)

  it("ends with a document where the model itself would never stop", function()
    local endless = { { from = "q", on = "c", to = "q", p = 1 }, { from = "q", on = "$", p = 0 } }
    local given = { constraints = { unique = { "c" }, domain = { c = { values = { "1", "2" } } } } }
    assert.equal("cc", leaves.word(generate(leaves.schema(endless), 1, given)[1]))
  end)
end)

describe("a user's strategy", function()
  it("can choose among whole skeletons", function()
    local function with_three_c(job)
      while true do
        local skeleton = job:draw { continuation = true }
        if skeleton:counts().c == 3 then
          return skeleton
        end
      end
    end
    for _, document in ipairs((generate("a*, b, c*", 10, { strategy = with_three_c }))) do
      assert.equal(3, #leaves.values(document, "c"))
    end
  end)

  it("can steer step by step, and is offered only what can be finished", function()
    local function greedy(job)
      local skeleton = job:start { continuation = true }
      for choices in skeleton.choices, skeleton do
        local wanted = skeleton:counts().a < 4 and "a" or "b"
        skeleton:take(lists.named(choices, wanted) or lists.named(choices, "c"))
      end
      return skeleton
    end
    assert.equal("aaaabcccc", leaves.word(generate("a*, b, c*", 1, { strategy = greedy })[1]))
  end)

  it("can steer the start and leave the rest to chance", function()
    local function opening(job)
      local skeleton = job:start { continuation = true }
      skeleton:take(lists.named(skeleton:choices(), "c"))
      skeleton:grow()
      return skeleton
    end
    for _, document in ipairs((generate("(a | c)*", 20, { strategy = opening }))) do
      assert.matches("^c", leaves.word(document))
    end
  end)

  it("is offered probabilities that add up to 1 among the feasible choices", function()
    local job = leaves.schema("(b | c | d)*"):generator({ constraints = C_WITHIN_A }):job(1)
    local choices, total = job:start({ continuation = true }):choices(), 0
    for _, choice in ipairs(choices) do
      total = total + choice.probability
    end
    assert.is_nil(lists.named(choices, "c"))
    assert.near(1, total, 1e-12)
  end)

  it("cannot take a choice that is no longer feasible", function()
    local job = leaves.schema("a, c*, b*"):generator({ constraints = C_WITHIN_A }):job(1)
    local skeleton = job:start { continuation = true }
    local choice = lists.named(skeleton:choices(), "c")
    skeleton:take(choice)
    skeleton:choices()
    assert.contains("not one of the skeleton's present choices", api.raised(skeleton.take, skeleton, choice))
  end)

  it("cannot have an invalid skeleton written", function()
    local function careless(job)
      return job:draw()
    end
    assert.contains("60 c leaves must differ", api.raised(generate, TIGHT, 1, { strategy = careless }))
  end)

  it("cannot have an unfinished skeleton written", function()
    local function lazy(job)
      return job:start()
    end
    assert.matches("finished", api.raised(generate, "a*", 1, { strategy = lazy }))
  end)

  it("is told of a misspelt way to draw", function()
    local function misspelt(job)
      return job:draw { continuaton = true }
    end
    assert.contains("did you mean 'continuation'?", api.raised(generate, "a*", 1, { strategy = misspelt }))
  end)

  it("must return a skeleton", function()
    assert.contains("must return a skeleton", api.raised(generate, "a*", 1, { strategy = function() end }))
  end)

  it("can come from a script", function()
    local folder = folder_for "a*, b"
    folder:write(
      "own.lua",
      [[return { strategy = function(job)
        local skeleton
        repeat skeleton = job:draw() until skeleton:elements() == 4
        return skeleton
      end }]]
    )
    assert.equal("aab", leaves.word(cli.succeeds(folder, "generate s.dtd --script own.lua")))
  end)
end)

describe("limits under constraints", function()
  -- A c needs an a, and only a nested r has one.
  local NESTED = [[
    <!ELEMENT top (c, c, c+, r*)> <!ELEMENT r (a?, r?)>
    <!ELEMENT a (#PCDATA)> <!ELEMENT c (#PCDATA)>]]

  local function run(flags)
    local folder = files.folder { ["s.dtd"] = NESTED, ["c.lua"] = SCRIPT }
    return cli.run(folder, "generate s.dtd --script c.lua -n 60 --compact " .. flags)
  end

  local function largest(output, measure)
    return lists.largest(lists.matches(output, "[^\n]+"), function(document)
      assert.is_nil(valuation.breach(document, C_WITHIN_A))
      return measure(tree.parse(document))
    end)
  end

  for _, strategy in ipairs { "auto", "continuation", "hybrid" } do
    it("--max-nodes steers " .. strategy .. " to a valid end with no room to spare", function()
      local function size(root)
        return #tree.elements(root)
      end
      assert.equal(10, largest(run("--max-nodes 10 --strategy " .. strategy).stdout, size))
    end)

    it("--max-depth steers " .. strategy .. " to a valid end with no room to spare", function()
      assert.equal(3, largest(run("--max-depth 3 --strategy " .. strategy).stdout, tree.depth))
    end)
  end

  for _, flag in ipairs { "--max-nodes 9", "--max-depth 2" } do
    it(flag .. " is refused, since it fits the schema but not the constraints", function()
      local result = run(flag)
      assert.same({ 1, "" }, { result.status, result.stdout })
      assert.contains("no document within the limits", result.stderr)
    end)
  end

  it("a veto keeps out what it refuses", function()
    local function no_b(choice)
      return choice.name ~= "b"
    end
    for _, document in ipairs((generate("(a | b | c)*", 50, { limits = no_b, strategy = "continuation" }))) do
      assert.same({}, leaves.values(document, "b"))
    end
  end)

  it("a veto yields where the constraints leave no other way", function()
    local function no_a(choice)
      return choice.name ~= "a"
    end
    assert.equal("aabcc", leaves.word(generate("a*, b, c, c", 1, { limits = no_a })[1]))
  end)

  it("a veto that refuses everything gets the smallest valid document", function()
    local function nothing()
      return false
    end
    local document = generate(api.dtd(NESTED), 1, { limits = nothing, strategy = "continuation" })[1]
    assert.equal(10, #tree.elements(tree.parse(document)))
  end)
end)
