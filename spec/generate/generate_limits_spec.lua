local api = require "spec.support.api"
local dept = require "spec.support.cases.dept"
local files = require "spec.support.files"
local lists = require "spec.support.lists"
local tree = require "spec.support.tree"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

--- <r> holds <r>s: one more with probability `p`, again and again if `is_wide`.
local function recursive(p, is_wide)
  local automaton = {
    { from = "s", on = "r", to = is_wide and "s" or "t", p = p },
    { from = "s", on = "$", p = 1 - p },
    not is_wide and { from = "t", on = "$", p = 1 } or nil,
  }
  return assert(xylem.schema.new { types = { r = { automaton = automaton } } })
end

local function depth_of(document)
  return tree.depth(tree.parse(document))
end

describe("a limit", function()
  it("on nodes is reached and never passed", function()
    local documents = api.generate(recursive(0.8, true), 50, { limits = { nodes = 25 } })
    assert.equal(25, lists.largest(documents, tree.size))
  end)

  it("on depth is reached and never passed", function()
    local documents = api.generate(recursive(0.6, true), 50, { limits = { depth = 4 } })
    assert.equal(4, lists.largest(documents, depth_of))
  end)

  it("leaves room for what the schema still requires", function()
    local schema, path = api.dtd(dept.dtd)
    for nodes = 4, 9 do
      local documents = api.generate(api.learn(schema, { dept.d0 }), 20, { limits = { nodes = nodes } })
      assert.is_true(lists.largest(documents, tree.size) <= nodes)
      xmllint.assert_valid(documents, { dtd = path })
    end
  end)

  it("leaves room for the repeats that a counter still owes", function()
    local schema = api.flat_schema "a*, (b, c?){5,9}, (c & d{2})"
    local documents = api.generate(schema, 50, { limits = { nodes = 10 } })
    assert.is_true(lists.largest(documents, tree.size) <= 10)
    assert.same({}, api.faults(schema, files.folder():write_all(documents)))
  end)

  it("below the smallest document is refused with that size", function()
    assert.contains("at least 4", api.raised(api.generate, api.dtd(dept.dtd), 1, { limits = { nodes = 3 } }))
  end)

  it("below the shallowest document is refused with that depth", function()
    assert.contains("at least 2", api.raised(api.generate, api.dtd(dept.dtd), 1, { limits = { depth = 1 } }))
  end)

  for _, value in ipairs { 0, -1, 2.5, "many" } do
    it("cannot be " .. value, function()
      assert.contains("nodes", api.raised(api.generate, api.dtd(dept.dtd), 1, { limits = { nodes = value } }))
    end)
  end

  it("ends by default a generator that would never end", function()
    xmllint.assert_valid(api.generate(recursive(1, true), 1, { compact = true }))
  end)
end)

describe("a large document", function()
  it("can be 200,000 levels deep", function()
    local limits = { depth = 200000, nodes = false }
    local document = recursive(1):generator({ limits = limits, compact = true }):document(1)
    local opening, closing = ("<r>"):rep(199999), ("</r>"):rep(199999)
    assert.is_true(document:gsub("<r></r>", "<r/>"):match("<r>.*>") == opening .. "<r/>" .. closing)
  end)

  it("stays linear in size when it is deep and indented", function()
    local document = recursive(1):generator({ limits = { depth = 20000, nodes = false } }):document(1)
    assert.equal(20000, tree.size(document))
    assert.is_true(#document < 20000 * 300)
  end)

  it("can take over a million steps, with its IDs and references intact", function()
    local folder = files.folder()
    local schema = assert(xylem.schema.new {
      types = {
        r = { content = "(a, b{20}){30000}" },
        a = { attributes = { id = "ID", to = "IDREF" } },
        b = {},
      },
    })
    schema:generator({ compact = true }):write(folder:path "big.xml", 1)
    assert.equal(1 + 21 * 30000, tree.size(folder:read "big.xml"))
    assert.same({}, api.faults(schema, { folder:path "big.xml" }))
    assert.same({}, xmllint.faults { folder:path "big.xml" })
  end)
end)
