local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local forest = require "spec.support.naive.forest"
local xylem = require "xylem"

local function count(schema)
  return schema and xylem.count(schema, { up_to = forest.LARGEST }).count:tointeger() or 0
end

describe("the product and the union of two schemas", function()
  it("have the trees that enumeration finds in both, and in either", function()
    local cases, partial, classified = forest.cases(40), 0, 0
    for index = 2, #cases do
      local one, other = cases[index - 1], cases[index]
      local text = one.text .. "\n\n" .. other.text
      local _, both = forest.trees(one, function(tree)
        return other.typings[tree.outline]
      end)
      local either = select(2, forest.trees(one, next)) + select(2, forest.trees(other, next)) - both
      local product, union =
        xylem.schema.product(one.schema, other.schema), xylem.schema.union(one.schema, other.schema)
      assert.same({ both, either }, { count(product), count(union) }, text)
      for _, source in ipairs(product and { one.schema, other.schema } or {}) do
        assert.is_nil(xylem.difference(product, source), text)
        assert.is_nil(xylem.difference(source, union), text)
      end
      local is_known, class = pcall(xylem.classify, union)
      assert.not_equal("ambiguous", class, text)
      classified = classified + (is_known and 1 or 0)
      partial = partial + (both > 0 and both < either and 1 or 0)
    end
    assert.is_true(partial >= 5 and classified >= 20)
  end)

  it("keep every order of an & group", function()
    local product = xylem.schema.product(api.flat_schema "a & b & c", api.flat_schema "c & b & a")
    assert.equal(6, count(product))
  end)

  for path, corpus in pairs {
    ["schemas/library/library.dtd"] = "schemas/library/corpus",
    ["schemas/bakery/bakery.xsd"] = "schemas/bakery/corpus",
  } do
    it("keep the attributes, texts and namespaces of " .. path, function()
      local schema = assert(xylem.schema.load(path))
      for _, combine in ipairs { xylem.schema.product, xylem.schema.union } do
        local combined = assert(combine(schema, schema))
        for _, fault in ipairs(select(3, xylem.check(combined, corpus))) do
          local filler = table.concat(combined.warnings):match "(<[^>]*>) is the one name that stands for a"
          assert.contains("expected " .. filler, fault.message)
        end
        local _, _, invalid = xylem.check(schema, api.generate(combined, 20))
        for _, fault in ipairs(invalid) do
          assert.is_string(fault.identity, fault.message)
        end
      end
    end)
  end

  it("allow any value where the types of a name differ, and say so", function()
    local function with(attribute)
      return assert(xylem.schema.new { root = "r", types = { r = { attributes = { k = attribute } } } })
    end
    local union = xylem.schema.union(with "int", with "date")
    assert.same({ "<r> has types that differ in @k, so it takes any value" }, union.warnings)
    assert.is_true((xylem.check(union, { '<r k="1"/>', '<r k="2024-01-01"/>' })))
  end)

  it("are refused when there is no tree, or past the budget", function()
    assert.contains(
      "no documents",
      api.problem(xylem.schema.product(api.flat_schema "a", api.flat_schema "b"))
    )
    local schema = api.flat_schema "a, b, c"
    assert.contains("state-budget", api.raised(xylem.schema.union, schema, schema, { budget = 1 }))
  end)
end)

describe("a schema is bottom-up deterministic", function()
  for _, case in ipairs {
    { true, { r = "a*, b", a = "b?", b = "EMPTY" } },
    { true, { r = "a1 | a2", a1 = "b", a2 = "c", b = "EMPTY", c = "EMPTY" } },
    { false, { r = "b, c", b = "a1", c = "a2", a1 = "EMPTY", a2 = "EMPTY" } },
    { false, { r = "a1, a2", a1 = "b, b+", a2 = "(b, b, b) | c", b = "EMPTY", c = "EMPTY" } },
  } do
    it(("%s for %s"):format(case[1] and "as it is" or "or not, as", case[2].r), function()
      assert.equal(case[1], xylem.is_bottom_up_deterministic(forest.schema(case[2])))
    end)
  end

  it("only if it is unambiguous", function()
    local deterministic = 0
    for _, case in ipairs(forest.cases(60)) do
      if xylem.is_bottom_up_deterministic(case.schema) then
        deterministic = deterministic + 1
        assert.not_equal("ambiguous", xylem.classify(case.schema), case.text)
      end
    end
    assert.is_true(deterministic > 5 and deterministic < 55)
  end)

  it("in the JSON of check", function()
    local folder = files.folder { ["r.dtd"] = "<!ELEMENT r EMPTY>" }
    assert.is_true(cli.json(folder, "check --schema r.dtd --json").bottom_up_deterministic)
  end)
end)
