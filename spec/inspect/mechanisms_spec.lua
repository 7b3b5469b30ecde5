local api = require "spec.support.api"
local files = require "spec.support.files"
local leaves = require "spec.support.cases.leaves"
local list = require "xylem.list"
local shell = require "spec.support.shell"
local xylem = require "xylem"

local INCLUDED = { unique = { "b" }, subset = { { "b", "a" } } }

describe("a type's automaton", function()
  it("has its children's types, and its counters", function()
    local types = { r = { content = "short{2,500}" }, short = { label = "a" } }
    local automaton = assert(xylem.schema.new { root = "r", types = types }):automaton "r"
    assert.same({ { min = 2, max = 500 } }, automaton.counters)
    local steps = list.map(automaton.transitions, function(t)
      return ("%d %s %s %s"):format(t.from, t.on, t.type, t.actions[1].verb)
    end)
    assert.same({ "0 a short enter", "1 a short repeat", "1 $ nil leave" }, steps)
  end)

  it("counts as the strategy does", function()
    local model =
      assert(xylem.learn(leaves.schema "a*, b*", leaves.document "a1 b1", { constraints = INCLUDED }))
    local function last_end(strategy)
      local transition = table.remove(model:transitions("r", { strategy = strategy }))
      return { transition.on, transition.taken, transition.count }
    end
    assert.same({ "$", 1, 1 }, last_end "restart")
    assert.same({ "$", 1, 0 }, last_end "continuation")
    assert.same({ "$", 1, 0 }, last_end(xylem.strategy.continuation()))
  end)

  it("is found by its elements' name, or else a name is suggested", function()
    local types = { r = { content = "one, two, only" }, only = { label = "book" } }
    types.one, types.two = { label = "a" }, { label = "a", content = "#PCDATA" }
    local schema = assert(xylem.schema.new { root = "r", types = types })
    assert.equal("only", schema:automaton("book").type)
    assert.contains("did you mean 'book'?", api.raised(schema.automaton, schema, "boko"))
    assert.contains("<a> has 2 types", api.raised(schema.automaton, schema, "a"))
  end)
end)

describe("the continuations of a prefix", function()
  local model = xylem.model.of(leaves.schema "a*, b*", { constraints = INCLUDED })

  local function refusals(prefix, given)
    local found = {}
    for _, answer in ipairs(model:continuations(prefix, given)) do
      found[answer.on] = answer.is_feasible or answer.refusal
    end
    return found
  end

  it("tell which transitions are feasible, and why the others are not", function()
    assert.same({ a = true, b = "constraints", ["$"] = true }, refusals "")
    assert.same({ b = true, ["$"] = true }, refusals "a a b")
    assert.same({ b = "constraints", ["$"] = true }, refusals { "a", "b" })
    assert.same({ a = "nodes", b = "nodes", ["$"] = true }, refusals("a", { limits = { nodes = 2 } }))
    assert.contains("every b must differ and be some a", model:continuations("a b")[1].reason)
  end)

  it("are none after a dead end", function()
    assert.same({ b = "constraints", ["$"] = "constraints" }, refusals "b")
  end)

  it("take the steps of a trace", function()
    local steps = model:trace(leaves.document "a1 b1")
    assert.same(refusals "a b", refusals(list.slice(steps, 1, #steps - 2)))
    assert.same({}, refusals(steps))
  end)

  it("say where a prefix leaves the schema", function()
    assert.contains("step 3 of the prefix is 'a', where the choices are b, $", api.raised(refusals, "a b a"))
  end)
end)

describe("the validity graph", function()
  local constraints = { unique = { "c" }, subset = { { "c", "b" }, { "b", "a" } } }
  constraints.domain = { a = { values = { 1, 2, 3, 4 } } }
  local model = xylem.model.of(leaves.schema "a*, b*, c*", { constraints = constraints })

  it("bounds the distinct values of each name", function()
    local graph = model:validity { a = 9, b = 3, c = 2 }
    assert.is_true(graph.is_valid)
    assert.same(
      { a = { low = 2, high = 4 }, b = { low = 2, high = 3 }, c = { low = 2, high = 2 } },
      graph.bounds
    )
  end)

  it("has a path from a number to a smaller one, which its DOT form shows", function()
    local graph = model:validity { a = 2, b = 5, c = 3 }
    assert.same({ false, { 3, "c", "b", "a", 2 } }, { graph.is_valid, graph.path })
    assert.contains('"b" -> "a" [label="inclusion", color=red];', graph.dot)
    assert.equal(4, select(2, graph.dot:gsub("color=red", "")))
    assert.contains("<svg", shell.output { "dot", "-Tsvg", files.folder():write("graph.dot", graph.dot) })
  end)

  it("refuses a wrong name or count", function()
    assert.contains("unknown constrained name 'd'", api.raised(model.validity, model, { d = 1 }))
    assert.contains("whole number", api.raised(model.validity, model, { a = -1 }))
  end)
end)
