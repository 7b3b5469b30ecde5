local api = require "spec.support.api"
local cli = require "spec.support.cli"
local xerces = require "spec.support.xerces"
local xsd = require "spec.support.xsd"

local function derived(name, method, base, body, attributes)
  local format =
    '<complexType name="%s" %s><complexContent><%s base="%s">%s</%s></complexContent></complexType>'
  return format:format(name, attributes or "", method, base, body, method)
end

local function simple(name, base, facets)
  return ('<simpleType name="%s"><restriction base="%s">%s</restriction></simpleType>'):format(
    name,
    base,
    facets
  )
end

--- B is extended by More and restricted by Less.
local function family(attributes)
  return ('<complexType name="B" %s><attribute name="b"/></complexType>'):format(attributes or "")
    .. derived("More", "extension", "B", '<sequence><element name="m" type="xs:int"/></sequence>')
    .. derived("Less", "restriction", "B", '<attribute name="b" use="prohibited"/>')
end

describe("an XSD's content", function()
  it("has an extension's particles and attributes after its base's", function()
    local more = '<sequence><element name="z"/></sequence><attribute name="c" use="required"/>'
    xsd
      .load(family() .. derived("Most", "extension", "More", more) .. '<element name="r" type="Most"/>')
      :judges {
        ['<r b="" c=""><m>1</m><z/></r>'] = true,
        ['<r c=""><z/><m>1</m></r>'] = "found <z> in <r>; expected <m>",
        ["<r><m>1</m><z/></r>"] = "<r> lacks the required attribute 'c'",
      }
  end)

  it("lacks the attributes that a restriction prohibits", function()
    xsd.load(family() .. '<element name="r" type="Less"/>'):judges {
      ["<r/>"] = true,
      ['<r b=""/>'] = "found the attribute 'b', which the schema does not allow on <r>",
      ["<r> </r>"] = "found text in <r>, which must be empty",
    }
  end)

  it("may be a simple type that a complex one restricts", function()
    local s = xsd.load [[<complexType name="Price"><simpleContent><extension base="xs:int">
        <attribute name="unit" use="required" fixed="p"/></extension></simpleContent></complexType>
      <element name="r"><complexType><simpleContent><restriction base="Price">
        <minInclusive value="7"/><maxInclusive value="7"/>
      </restriction></simpleContent></complexType></element>]]
    assert.matches('<r unit="p">7</r>', s:generate())
  end)

  it("may be mixed, and keeps the order of its children", function()
    local s =
      xsd.load((xsd.root('<element name="a"/><element name="b"/>'):gsub("<complexType", '%0 mixed="true"')))
    s:judges { ["<r>x<a/>y<b/>z</r>"] = true, ["<r>x<b/><a/></r>"] = "expected <a>" }
    assert.matches("<r>%a", s:generate())
  end)

  it("may come in any order, or not at all", function()
    local s = xsd.load [[<element name="r"><complexType><all minOccurs="0">
      <element name="a" type="xs:int"/><element name="b" type="xs:int" minOccurs="0"/>
      </all></complexType></element>]]
    s:judges {
      ["<r/>"] = true,
      ["<r><b>1</b></r>"] = "expected <a>",
      ["<r><a>1</a><a>1</a></r>"] = "found <a>",
    }
    assert.matches("</b><a>", s:generate())
  end)

  it("keeps large bounds", function()
    local s = xsd.load(xsd.root '<element name="a" type="xs:int" minOccurs="300" maxOccurs="99999999999"/>')
    assert.is_true(select(2, s.schema:generator():document(1):gsub("<a>", "")) >= 300)
    assert.matches("expected <a>", api.fault(s.schema, "<r>" .. ("<a>1</a>"):rep(299) .. "</r>"))
  end)

  it("stays small where a bound forces repeats that could recur", function()
    local repeats = '<sequence><element name="a" type="B" minOccurs="4" maxOccurs="9"/></sequence>'
    local s = xsd.load(
      '<complexType name="B"/><element name="r" type="T"/>' .. derived("T", "extension", "B", repeats)
    )
    for _, document in ipairs(api.generate(s.schema, 20)) do
      assert.is_true(select(2, document:gsub("<a", "")) < 5000)
    end
  end)

  it("leaves out what cannot occur", function()
    local s = xsd.load(
      xsd.root [[<sequence/><choice minOccurs="0"/>
      <choice><element name="a" minOccurs="0" maxOccurs="0"/><element name="b" type="never"/></choice>]]
        .. '<complexType name="never"/>'
    )
    assert.equal("", (s:generate():gsub("<%?.-%?><r><b/></r>\n", "")))
  end)

  it("qualifies local names by their form", function()
    local attributes =
      '<attribute name="p" use="required"/><attribute name="q" form="qualified" use="required"/>'
    local s =
      xsd.load(xsd.root('<element name="a"/><element name="b" form="unqualified"/>', attributes), xsd.TARGET)
    s:judges {
      ['<t:r p="" t:q=""><t:a/><b/></t:r>'] = true,
      ['<t:r p="" q=""><t:a/><b/></t:r>'] = "attribute 'q'",
    }
    assert.matches('<t:r xmlns:t="urn:t" p="[^"]*" t:q=', s:generate())
  end)

  it("needs prefixes to be declared", function()
    local s = xsd.load '<element name="r"/>'
    assert.matches("doc.xml:1: Namespace prefix p on a is not defined", api.fault(s.schema, "<r><p:a/></r>"))
    assert.matches("Empty XML namespace is not allowed", api.fault(s.schema, '<r xmlns:p=""/>'))
  end)
end)

describe("xsi:type", function()
  it("selects a derived type, on the root too", function()
    xsd.load(family() .. '<element name="r" type="B"/>'):judges {
      ['<r xsi:type="More"><m>1</m></r>'] = true,
      ['<r xsi:type="More"/>'] = "expected <m>",
      ['<r xsi:type="xs:int"/>'] = 'xsi:type="xs:int" on <r> does not derive from the declared type',
      ['<r xsi:type="Most"/>'] = "names no type of the schema",
      ['<r xsi:type="p:B"/>'] = "has a prefix that is not declared",
    }
  end)

  it("is needed, and generated, for an abstract type", function()
    local s = xsd.load(family 'abstract="true"' .. xsd.root '<element name="a" type="B"/>')
    s:judges { ["<r><a/></r>"] = "<a> has an abstract type, so it needs an xsi:type" }
    s:judges { ['<r><a xsi:type="B"/></r>'] = "is abstract" }
    local documents = s:generate()
    assert.matches('xsi:type="More"', documents)
    assert.matches('xsi:type="Less"', documents)
  end)

  for place, schema in pairs {
    type = { family 'block="extension"' .. '<element name="r" type="B"/>' },
    element = { family() .. '<element name="r" type="B" block="extension"/>' },
    file = { family() .. '<element name="r" type="B"/>', 'blockDefault="extension"' },
  } do
    it("may be blocked by the " .. place, function()
      local s = xsd.load(table.unpack(schema))
      s:judges { ['<r xsi:type="Less"/>'] = true, ['<r xsi:type="More"><m>1</m></r>'] = "blocked" }
      assert.not_matches("More", s:generate())
    end)
  end

  it("is learned, though the bare schema would not generate it", function()
    local s = xsd.load(xsd.root '<element name="a" type="xs:decimal"/>')
    assert.matches('<a xsi:type="xs:byte">', s:generate(s:learn { '<r><a xsi:type="xs:byte">5</a></r>' }))
  end)
end)

describe("a substitution group", function()
  local function group(attributes)
    return xsd.load(family() .. xsd.root '<element ref="h"/>' .. ([[<element name="h" type="B" %s/>
      <element name="same" substitutionGroup="h"/>
      <element name="more" type="More" substitutionGroup="same"/>]]):format(attributes))
  end

  it("stands in for an abstract head, at any remove", function()
    local s = group 'abstract="true"'
    s:judges { ["<r><h/></r>"] = "found <h>, which is abstract, in <r>; expected <same> or <more>" }
    assert.matches("<more[ >]", s:generate())
  end)

  it("loses the members whose derivation the head blocks", function()
    group('block="extension"'):judges {
      ["<r><same/></r>"] = true,
      ["<r><more><m>1</m></more></r>"] = "found <more>",
    }
  end)

  it("loses all when the head blocks substitution", function()
    group('block="substitution"'):judges { ["<r><h/></r>"] = true, ["<r><same/></r>"] = "expected <h>" }
  end)

  it("leaves no document when it is empty and its head is abstract", function()
    local s = xsd.load '<element name="r"/>'
    s.folder:write("s.xsd", xsd.file(xsd.root '<element ref="h"/>' .. '<element name="h" abstract="true"/>'))
    assert.matches(
      "no document has the root <r>: it is abstract, or requires",
      cli.refuses(s.folder, "generate s.xsd")
    )
  end)
end)

describe("xsi:nil", function()
  local function nillable(attributes)
    return xsd.load(xsd.root(('<element name="a" type="xs:int" %s/>'):format(attributes)))
  end

  it("empties a nillable element", function()
    local s = nillable 'nillable="true"'
    s:judges { ['<r><a xsi:nil="true"/></r>'] = true }
    s:judges { ['<r><a xsi:nil="1">1</a></r>'] = "<a> has xsi:nil, so it must be empty" }
    s:judges { ['<r><a xsi:nil="no">1</a></r>'] = "must be true or false" }
    assert.matches('<a xsi:nil="true"/>', s:generate())
  end)

  it("is learned together with an xsi:type too rare to keep", function()
    local list = '<sequence minOccurs="0"><element name="m"/><element name="n" minOccurs="0"/></sequence>'
    local s = xsd.load(
      family()
        .. derived("List", "extension", "B", list)
        .. xsd.root '<element name="a" type="B" nillable="true"/>'
    )
    assert.matches(
      "<r",
      s:generate(s:learn({ '<r><a xsi:type="List" xsi:nil="true"/></r>' }, { min_support = 2 }))
    )
  end)

  it("is refused on any other, and on one with a fixed value", function()
    nillable(""):judges { ['<r><a xsi:nil="false">1</a></r>'] = "is not nillable" }
    nillable('nillable="true" fixed="1"'):judges { ['<r><a xsi:nil="true"/></r>'] = "its value is fixed" }
  end)
end)

describe("a value", function()
  it("is the default when an element is empty", function()
    xsd
      .load('<element name="r" type="xs:int" default="3"/>')
      :judges { ["<r/>"] = true, ["<r>x</r>"] = "integer" }
  end)

  it("is compared by value with a fixed one", function()
    xsd
      .load('<element name="r" type="xs:decimal" fixed="1.50"/>')
      :judges { ["<r>01.5</r>"] = true, ["<r>2</r>"] = '"2"' }
  end)

  it("is generated so that xmllint too finds it equal to a fixed one", function()
    local s = xsd.load(xsd.root [[<element name="a" type="xs:decimal" fixed="1.50"/>
      <element name="b" type="xs:token" fixed=" x  y"/><element name="c" fixed="mixed"/>]])
    assert.matches("<a>1.50</a><b/><c>mixed</c>", s:generate())
  end)

  it("is not generated where it is optional and its facets allow none", function()
    local s = xsd.load(
      simple("None", "xs:int", '<pattern value="x"/>')
        .. xsd.root('<element name="a" type="None" minOccurs="0"/>', '<attribute name="b" type="None"/>')
    )
    assert.equal("", (s:generate():gsub("<%?.-%?><r/>\n", "")))
  end)

  it("may be an element's ID, or a list of references to such", function()
    local s = xsd.load(
      xsd.root '<element name="to" type="xs:IDREFS"/><element name="id" type="xs:ID" maxOccurs="9"/>'
    )
    s:judges {
      ["<r><to>a b</to><id>b</id><id>a</id></r>"] = true,
      ["<r><to>a b</to><id>a</id></r>"] = '"b" matches no ID',
    }
    assert.matches("</id><id>", s:generate())
  end)

  it("names an entity that the document declares", function()
    local s = xsd.load(
      simple("Two", "xs:ENTITIES", '<length value="2"/>')
        .. xsd.root('<element name="a" type="xs:ENTITY"/>', '<attribute name="b" type="Two" use="required"/>')
    )
    local document = s.schema:generator():document(1)
    assert.matches("<!ENTITY attachment .*<a>attachment</a>", document)
    assert.is_nil(api.fault(s.schema, document))
    assert.matches(
      "not declared as an unparsed entity",
      api.fault(s.schema, (document:gsub("<!DOCTYPE.-]>", "")))
    )
  end)
end)

describe("a qualified name", function()
  local function names()
    return xsd.load(xsd.root '<element name="q" type="xs:QName" maxOccurs="unbounded"/>', xsd.TARGET)
  end

  it("is compared by its namespace with those that are listed", function()
    local s = xsd.load(
      simple("Code", "xs:QName", '<enumeration value="z:a" xmlns:z="urn:o"/>')
        .. '<element name="r" type="Code"/>'
    )
    s:judges { ["<r>o:a</r>"] = true, ["<r>t:a</r>"] = "t:a", ["<r>p:a</r>"] = "prefix that is not declared" }
    assert.matches(">ns1:a<", s:generate())
  end)

  it("has a declared prefix where its pattern demands one", function()
    local written = { [".+:.+"] = ">t:", ["geo:[a-z]+"] = ">geo:%l", ["xml:lang"] = ">xml:lang<" }
    for pattern, value in pairs(written) do
      local name = simple("Name", "xs:QName", ('<pattern value="%s"/>'):format(pattern))
      local s = xsd.load(name .. '<element name="r" type="t:Name"/>', xsd.TARGET)
      local documents = s:generate()
      assert.matches(value, documents)
      assert.matches(value, s:generate(s:learn { documents:match "^.-</r>" }))
    end
  end)

  it("may be a NOTATION", function()
    local s = xsd.load(
      '<notation name="png" public="image/png"/>'
        .. simple("Kind", "xs:NOTATION", '<enumeration value="png"/>')
        .. xsd.root("", '<attribute name="k" type="Kind" use="required"/>')
    )
    local document = s.schema:generator():document(1)
    assert.matches('k="png"', document)
    assert.same({}, xerces.judge(s.path, nil, { document }))
  end)

  it("is plain text where a union takes it for that first", function()
    local s = xsd.load [[<element name="r">
      <simpleType><union memberTypes="xs:anyURI xs:QName"/></simpleType></element>]]
    assert.matches(">mailto:ada<", s:generate(s:learn { "<r>mailto:ada</r>" }))
  end)

  it("is never imitated from a corpus", function()
    local s, corpus = names(), {}
    for index = 1, 30 do
      corpus[index] = ("<t:r><t:q>%s:n%d</t:q></t:r>"):format(index % 2 == 0 and "t" or "xs", index * 7)
    end
    assert.matches(">xs:n%d+<", s:generate(s:learn(corpus)))
  end)

  it("may come from a script, with the schema's prefixes", function()
    local s = names()
    assert.matches(
      ">t:a<",
      s:generate(nil, { values = {
        q = function()
          return "t:a"
        end,
      } })
    )
  end)

  it("may not come from a script with another prefix", function()
    for _, options in ipairs {
      { values = {
        q = function()
          return "p:a"
        end,
      } },
      { constraints = { domain = { q = { values = { "p:a" } } } } },
    } do
      assert.matches(
        "the prefix 'p', which the schema does not declare",
        api.raised(api.generate, names().schema, 1, options)
      )
    end
  end)
end)
