-- Valid shapes that Java's Xerces refuses. Specs need no Java, so each case says how to know its shape.
local api = require "spec.support.api"
local xsd = require "spec.support.xsd"

local ANY = '<any namespace="urn:o" processContents="skip" %s/>'
local PAIRS = '<sequence maxOccurs="2"><element name="a" type="xs:int"/>%s</sequence>'

local function count(document, pattern)
  return select(2, document:gsub(pattern, ""))
end

local CASES = {
  ["a wildcard that passes its bound over several rounds of a group"] = {
    body = xsd.root(PAIRS:format(ANY:format 'minOccurs="0" maxOccurs="2"')),
    is_refused = function(document)
      return count(document, "</%w+:extra>") + count(document, "</extra>") > 2
    end,
  },
  ["a branch beside a wildcard with a least count"] = {
    body = xsd.root(
      ("<choice>%s%s</choice>"):format(
        PAIRS:format '<element name="b" type="xs:int"/>',
        ANY:format 'minOccurs="2" maxOccurs="3"'
      )
    ),
    is_refused = function(document)
      return not document:find "extra"
    end,
  },
  ["counts that add up between the levels of one type"] = {
    body = ([[<element name="r" type="T"/><complexType name="T"><sequence>
      <element name="t" type="T" minOccurs="0"/><element name="e" type="xs:int" maxOccurs="2"/>%s
      </sequence></complexType>]]):format(PAIRS:format '<element name="b" type="xs:int"/>'),
    is_refused = function(document)
      return count(document, "<e>") > 2
    end,
  },
  ["a keyref's scope with no scope of its key"] = {
    body = [[<element name="r"><complexType><sequence><element name="s" minOccurs="0"><complexType>
      <attribute name="n" type="xs:int" use="required"/></complexType>
      <key name="k"><selector xpath="."/><field xpath="@n"/></key></element></sequence>
      <attribute name="to" type="xs:int"/></complexType>
      <keyref name="f" refer="k"><selector xpath="."/><field xpath="@to"/></keyref></element>]],
    is_refused = function(document)
      return not document:find "<s "
    end,
  },
}

local function count_refused(case, source, strategy)
  local refused = 0
  for _, document in ipairs(api.generate(source, 60, { strategy = strategy, compact = true })) do
    refused = refused + (case.is_refused(document) and 1 or 0)
  end
  return refused
end

describe("from a bare XSD, the default strategy", function()
  for name, case in pairs(CASES) do
    it("avoids " .. name, function()
      local schema = xsd.load(case.body)
      assert.is_true(count_refused(case, schema.schema, "restart") > 0)
      assert.equal(0, count_refused(case, schema.schema))
      schema:generate()
    end)
  end

  it("writes such a shape if the schema has no other", function()
    local twice = PAIRS:gsub("maxOccurs", 'minOccurs="2" %0'):format(ANY:format 'minOccurs="2" maxOccurs="2"')
    local schema = xsd.load(xsd.root(twice))
    assert.is_true(schema.schema:generator():skeleton(1):meets_quirk())
    schema:generate()
  end)
end)

describe("a learned model", function()
  it("keeps the shapes of its corpus", function()
    local case = CASES["a branch beside a wildcard with a least count"]
    assert.equal(60, count_refused(case, xsd.load(case.body):learn { "<r><a>1</a><b>2</b></r>" }))
  end)
end)
