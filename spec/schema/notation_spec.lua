local api = require "spec.support.api"
local content = require "spec.support.naive.content"
local dept = require "spec.support.cases.dept"
local files = require "spec.support.files"
local tree = require "spec.support.tree"
local xylem = require "xylem"

local function load_notation(source)
  return xylem.schema.load(files.folder():write("schema.lua", source))
end

local function with_root(root_type)
  return xylem.schema.new { root = "r", types = { r = root_type, a = {}, b = {} } }
end

describe("the notation", function()
  describe("with several types for one label", function()
    local parity = {
      root = "even",
      types = {
        even = { label = "a", content = "(odd, odd)*" },
        odd = { label = "a", content = "even, (even, even)*" },
      },
    }

    local function has_parity(node, parity_wanted)
      for _, child in ipairs(node) do
        if not has_parity(child, 1 - parity_wanted) then
          return false
        end
      end
      return #node % 2 == parity_wanted
    end

    it("types an element by where it stands", function()
      local schema = assert(xylem.schema.new(parity))
      assert.is_nil(api.fault(schema, "<a><a><a/></a><a><a/></a></a>"))
      assert.contains("found the end of <a>", api.fault(schema, "<a><a/><a/></a>"))
    end)

    it("generates each type by its own rule", function()
      local options = { compact = true, limits = { nodes = 100 } }
      for _, document in ipairs(api.generate(assert(xylem.schema.new(parity)), 50, options)) do
        assert.is_true(has_parity(tree.parse(document), 0), document)
      end
    end)

    it("learns each type's values apart", function()
      local text = { label = "v", content = "#PCDATA" }
      local schema = xylem.schema.new { types = { r = { content = "x, y" }, x = text, y = text } }
      local model = api.learn(schema, { "<r><v>first</v><v>second</v></r>" })
      for _, document in ipairs(api.generate(model, 10, { compact = true })) do
        assert.contains("<r><v>first</v><v>second</v></r>", document)
      end
    end)

    it("says so when it cannot tell which type opens", function()
      local types = { r = { content = "x | y" }, x = { label = "v" }, y = { label = "v", content = "x" } }
      local schema = assert(xylem.schema.new { root = "r", types = types })
      local path = files.folder():write("doc.xml", "<r><v/></r>")
      assert.contains("'x' or 'y'", api.problem(xylem.check(schema, path)))
    end)
  end)

  it("states attributes, their use and their values", function()
    local attributes = { k = { values = { "x", "y" } }, n = { type = "NMTOKEN", optional = true } }
    local schema = assert(with_root { attributes = attributes })
    assert.is_nil(api.fault(schema, "<r k='y'/>"))
    assert.contains("required attribute 'k'", api.fault(schema, "<r n='1'/>"))
    assert.contains('"x" or "y"', api.fault(schema, "<r k='z'/>"))
    assert.contains("name token", api.fault(schema, "<r k='x' n='1 2'/>"))
  end)

  it("states the values of a text", function()
    local schema = assert(with_root { text = { values = { "on", "off" } } })
    assert.is_nil(api.fault(schema, "<r>on</r>"))
    assert.contains('"on" or "off"', api.fault(schema, "<r/>"))
  end)

  it("determinises an explicit automaton", function()
    local schema = assert(with_root {
      automaton = {
        { from = "s", on = "a", to = "s" },
        { from = "s", on = "a", to = "t" },
        { from = "t", on = "b", to = "u" },
        { from = "u", on = "$" },
      },
    })
    assert.is_nil(api.fault(schema, content.document "aaab"))
    assert.is_string(api.fault(schema, content.document "b"))
  end)

  it("restates a DTD", function()
    local original = api.dtd(dept.dtd)
    local copy = assert(xylem.schema.new(original:notation()))
    assert.same(api.generate(original, 5), api.generate(copy, 5))
  end)

  for _, case in ipairs {
    { "an unknown type", { content = "a, z" }, "no type 'z'" },
    { "an unknown key", { contents = "a" }, "contents" },
    { "an open parenthesis", { content = "(a, b" }, "expected ')'" },
    { "mixed joints", { content = "a, b | a" }, "need parentheses" },
    { "bounds the wrong way round", { content = "a{3,2}" }, "wrong way round" },
    { "a bound that is too large", { content = "a{99999999999999999999}" }, "a bound must be below" },
    { "groups that nest too deep", { content = ("("):rep(5000) .. "a" }, "limit content-nesting" },
    { "a label that is no XML name", { label = "a b" }, "not an XML name" },
    { "an unknown datatype", { attributes = { k = "colour" } }, "unknown datatype 'colour'" },
    { "both forms of content", { content = "a", automaton = { { from = "s", on = "$" } } }, "not both" },
    { "a transition with no target", { automaton = { { from = "s", on = "a" } } }, "transition 1" },
    { "a probability above 1", { automaton = { { from = "s", on = "$", p = 2 } } }, "from 0 to 1" },
    { "probabilities short of 1", { automaton = { { from = "s", on = "$", p = 0.9 } } }, "add up to 0.9" },
  } do
    it("refuses " .. case[1] .. ", naming the type", function()
      local problem = api.problem(with_root(case[2]))
      assert.contains(case[3], problem)
      assert.contains("type 'r'", problem)
    end)
  end
end)

describe("a notation file", function()
  it("can compute its table", function()
    local schema = assert(load_notation [[
      local types = { e4 = {} }
      for i = 1, 3 do types["e" .. i] = { content = "e" .. (i + 1) } end
      return { types = types }
    ]])
    assert.is_nil(api.fault(schema, "<e1><e2><e3><e4/></e3></e2></e1>"))
  end)

  it("may start with a byte-order mark", function()
    assert.equal("r", assert(load_notation "\u{FEFF}return { types = { r = {} } }"):find_root())
  end)

  it("sees no globals", function()
    local source = "local x = io or os or require or load or _G or debug or string or print\n"
      .. "return { types = { [x and 'open' or 'closed'] = {} } }"
    assert.equal("closed", assert(load_notation(source)):find_root())
  end)

  it("cannot write a file", function()
    local folder = files.folder()
    local problem = api.problem(load_notation(("io.open(%q, 'w')"):format(folder:path "made")))
    assert.contains("no libraries", problem)
    assert.same({}, folder:list())
  end)

  for _, case in ipairs {
    { "has a syntax error", "return {\n types = = }", "schema.lua:2:" },
    { "returns nothing", "local x = 1", "must return a table" },
    { "calls a string's methods", "return ('x'):rep(10)", "schema.lua:1:" },
    { "is compiled", string.dump(load "return {}"), "not UTF-8 text" },
    { "never ends", "while true do end", "limit notation-steps" },
    { "fills the memory", "local s = 'x' while true do s = s .. s end", "limit notation-size" },
    { "recurses for ever", "local function f() return 1 + f() end f()", "schema.lua" },
    { "contains itself", "local t = {} t.types = t return t", "limit notation-size" },
    { "holds a function", "return { types = { r = { content = function() end } } }", "found a function" },
  } do
    it("is refused when it " .. case[1], function()
      assert.contains(case[3], api.problem(load_notation(case[2])))
    end)
  end
end)
