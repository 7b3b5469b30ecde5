-- Comparing schemas, and classifying one, which compares it with itself.
local api = require "spec.support.api"
local forest = require "spec.support.naive.forest"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

local function smallest(trees)
  local least
  for _, tree in pairs(trees) do
    least = math.min(least or math.maxinteger, tree.nodes)
  end
  return least
end

--- Asserts that the witness is one of the smallest trees, or if there are none that it is larger.
local function assert_smallest(witness, trees, text)
  if next(trees) then
    assert.equal(smallest(trees), witness.nodes, text)
    assert.is_table(trees[witness.outline], text)
    assert.equal(witness.outline, forest.outline(witness.document), text)
  else
    assert.is_true(not witness or witness.nodes > forest.LARGEST, text)
  end
end

local cases
setup(function()
  cases = forest.cases(60)
end)

--- Calls `action` with each random schema, the next, and the texts of both.
local function each_pair(action)
  for index = 2, #cases do
    action(cases[index - 1], cases[index], cases[index - 1].text .. "\n\n" .. cases[index].text)
  end
end

describe("the similarity", function()
  it("of D1 and D2 up to 100 is the paper's", function()
    local d1, d2 = xylem.schema.load "schemas/parity/d1.lua", xylem.schema.load "schemas/parity/d2.lua"
    assert.equal(2.405906249383564e-07, xylem.similarity(d1, d2, { up_to = 100 }).similarity:tofloat())
  end)

  it("agrees with enumeration", function()
    local partial = 0
    each_pair(function(one, other, text)
      local _, both = forest.trees(one, function(tree)
        return other.typings[tree.outline]
      end)
      local _, first = forest.trees(one, next)
      local _, second = forest.trees(other, next)
      local either = first + second - both
      local result = xylem.similarity(one.schema, other.schema, { up_to = forest.LARGEST })
      assert.equal(either > 0 and xylem.number(both) / either or xylem.number(1), result.similarity, text)
      partial = partial + (both > 0 and both < either and 1 or 0)
    end)
    assert.is_true(partial >= 10)
  end)

  it("weighs the sizes that either schema has", function()
    local one, other = api.flat_schema "((a | b), (a | b))*", api.flat_schema "(a, a)*"
    local function weights(nodes)
      return nodes
    end
    local result = xylem.similarity(one, other, { up_to = 6, weights = weights })
    assert.near((1 + 3 / 4 + 5 / 16) / 9, result.similarity:tofloat(), 1e-15)
  end)

  it("keeps to bounds on the shape", function()
    local one, other = api.flat_schema "a*", api.flat_schema "a?"
    assert.equal("1/2", tostring(xylem.similarity(one, other, { up_to = 50, max_width = 3 }).similarity))
  end)

  it("compares an all-group with another, and with a sequence", function()
    local all = api.flat_schema "c & a & b?"
    assert.equal("1/4", tostring(xylem.similarity(all, api.flat_schema "a & c", { up_to = 9 }).similarity))
    assert.equal("1/8", tostring(xylem.similarity(all, api.flat_schema "c, b, a", { up_to = 9 }).similarity))
  end)

  it("is 1 for one language in a DTD and an XSD, unless the namespaces differ", function()
    local from_dtd = api.dtd "<!ELEMENT r (a+)> <!ELEMENT a (#PCDATA)> <!ATTLIST a n CDATA #REQUIRED>"
    local body = xsd.root '<element name="a" type="xs:int" maxOccurs="unbounded"/>'
    for attributes, expected in pairs { [""] = "1", [xsd.TARGET] = "0" } do
      local result = xylem.similarity(from_dtd, xsd.load(body, attributes).schema, { up_to = 9 })
      assert.equal(expected, tostring(result.similarity))
    end
  end)

  it("gives a DTD's names the namespaces that it fixes", function()
    local body = xsd.root '<element name="a" type="xs:int" maxOccurs="unbounded"/>'
    local from_xsd = xsd.load(body, xsd.TARGET).schema
    for text, expected in pairs {
      ['<!ELEMENT r (a+)> <!ELEMENT a EMPTY> <!ATTLIST r xmlns CDATA #FIXED "urn:t">'] = "1",
      ['<!ELEMENT p:r (p:a+)> <!ELEMENT p:a EMPTY> <!ATTLIST p:r xmlns:p CDATA "urn:t">'] = "1",
      ['<!ELEMENT p:r (a+)> <!ELEMENT a EMPTY> <!ATTLIST p:r xmlns:p CDATA "urn:t">'] = "0",
      ['<!ELEMENT r (a+)> <!ELEMENT a EMPTY> <!ATTLIST r xmlns CDATA #FIXED "urn:o">'] = "0",
    } do
      local from_dtd = api.dtd(text)
      assert.equal(expected, tostring(xylem.similarity(from_dtd, from_xsd, { up_to = 9 }).similarity), text)
      assert.equal(expected == "1", xylem.difference(from_dtd, from_xsd) == nil, text)
    end
  end)

  it("is refused past the budget", function()
    local twins = forest.schema { r = "(a | a1)*", a = "", a1 = "" }
    local problem = api.raised(xylem.similarity, twins, twins, { up_to = 5, budget = 1 })
    assert.contains("limit state-budget", problem)
  end)
end)

describe("the difference", function()
  it("is a smallest tree that only the first schema has", function()
    each_pair(function(one, other, text)
      local only = forest.trees(one, function(tree)
        return not other.typings[tree.outline]
      end)
      assert_smallest(xylem.difference(one.schema, other.schema), only, text)
    end)
  end)

  it("is nothing between a schema and itself", function()
    for _, case in ipairs(cases) do
      assert.is_nil(xylem.difference(case.schema, case.schema), case.text)
    end
  end)

  it("is found however large", function()
    assert.equal(502, xylem.difference(api.flat_schema "a*", api.flat_schema "a{0,500}").nodes)
  end)

  it("knows all that a wildcard accepts", function()
    local named = xsd.load(xsd.root [[
      <element name="g"><complexType>
        <sequence><element name="x" type="xs:int"/></sequence>
      </complexType></element>]])
    local function open(mode, globals)
      return xsd.load(xsd.root(('<any processContents="%s"/>'):format(mode)) .. globals).schema
    end
    local declared = '<element name="g" type="xs:int"/>'
    assert.is_nil(xylem.difference(named.schema, open("lax", "")))
    assert.is_nil(xylem.difference(named.schema, open("skip", declared)))
    local witness = xylem.difference(named.schema, open("lax", declared))
    assert.equal("r(g(x))", witness.outline)
    assert.is_nil(api.fault(named.schema, witness.document))
    assert.is_string(api.fault(open("lax", declared), witness.document))
  end)

  it("has no document when no values fit its tree", function()
    local dangling = api.dtd "<!ELEMENT r EMPTY> <!ATTLIST r to IDREF #REQUIRED>"
    assert.same({ nodes = 1, outline = "r" }, xylem.difference(dangling, api.flat_schema "a"))
  end)
end)

describe("the class", function()
  for _, case in ipairs {
    { "local", { r = "a, b", a = "b*", b = "" } },
    { "local", { r = "a | (a1, b)", a = "", a1 = "", b = "b" } },
    { "single-type", { r = "a, b", a = "b1", b = "", b1 = "" } },
    { "restrained-competition", { r = "a, a1*", a = "", a1 = "" } },
    { "restrained-competition", { r = "a{3}, a1", a = "", a1 = "" } },
    { "unambiguous", { r = "a*, a1", a = "", a1 = "" } },
    { "unambiguous", { r = "(a | a1)*", a = "b", a1 = "", b = "" } },
    { "ambiguous", { r = "(a | a1)*", a = "b, b*", a1 = "(b, b, b)*", b = "" }, "r(a(b, b, b))" },
  } do
    it(("is %s for %s"):format(case[1], case[2].r), function()
      local class, witness = xylem.classify(forest.schema(case[2]))
      assert.same({ case[1], case[3] }, { class, witness and witness.outline })
    end)
  end

  it("is ambiguous just when some tree has two typings, and the witness is a smallest", function()
    for _, case in ipairs(cases) do
      local class, witness = xylem.classify(case.schema)
      local twice = forest.trees(case, function(tree)
        return case.typings[tree.outline] > 1
      end)
      assert.equal(class == "ambiguous", witness ~= nil)
      assert_smallest(witness, twice, case.text)
    end
  end)

  it("is not widened by xsi:nil, or by two declarations of one type", function()
    local twice = ('<element name="a" type="xs:int" nillable="true"/>'):rep(2)
    assert.equal("local", (xylem.classify(xsd.load(xsd.root(twice)).schema)))
  end)
end)
