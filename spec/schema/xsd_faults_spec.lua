-- Schemas that are refused, for a fault or at a limit.
local api = require "spec.support.api"
local files = require "spec.support.files"
local xmllint = require "spec.support.xmllint"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

describe("a faulty XSD is refused with its line:", function()
  local function restriction(facets)
    return ('<simpleType name="S">\n<restriction base="xs:int">%s</restriction></simpleType>'):format(facets)
  end
  local NEWER = "XSD 1.1, and xylem reads XSD 1.0"
  for _, case in ipairs {
    { xsd.root("", '<assert test="1"/>'), "2: 'assert' belongs to " .. NEWER },
    { xsd.root '<any notNamespace="urn:o"/>', "2: 'notNamespace' belongs to " .. NEWER },
    { '<complexType name="T"><all><any/></all></complexType>', "2: 'any' belongs to " .. NEWER },
    { '<element name="r" substitutionGroup="a b"/>', "2: several substitution groups belong to " .. NEWER },
    { '<element name="r" type="xs:dateTimeStamp"/>', "2: there is no type 'dateTimeStamp' in the namespace" },
    {
      '<element name="r" type="T"/>',
      "2: there is no type 'T' in no namespace; declare, include or import it",
    },
    { '<element name="r" type="p:T"/>', "2: the prefix 'p' is not declared" },
    { '<element name="r" nullable="true"/>', "2: <element> has no attribute 'nullable'" },
    {
      xsd.root("", '<attribute name="a" type="xs:ID"/><attribute name="b" type="xs:ID"/>'),
      "2: 'a' and 'b' are both ID attributes",
    },
    {
      restriction '<enumeration value="1"/>' .. '<attribute name="a" type="S" fixed="2"/>',
      '3: the fixed value "2" is not a value of its type',
    },
    { "<sequence/>", "2: <sequence> has no place in <schema>" },
    { "<element/>", "2: <element> needs a name here" },
    { xsd.root "<element/>", "2: <element> needs a 'ref', or a 'name' with no prefix" },
    { '<element name="r"/>\n<element name="r"/>', "3: 'r' is also declared on line 2" },
    { xsd.root '<any minOccurs="2"/>', "2: minOccurs is greater than maxOccurs" },
    { xsd.root '<any maxOccurs="many"/>', '2: maxOccurs must be a whole number or "unbounded"' },
    { '<group name="G"/>', "2: <group> needs a sequence, a choice or an all" },
    { '<group name="G"><choice><group ref="G"/></choice></group>', "2: 'G' is defined in terms of itself" },
    { '<simpleType name="S"/>', "2: <simpleType> needs a restriction, a list or a union" },
    { '<simpleType name="S"><list/></simpleType>', "2: <list> needs a simple type" },
    { '<complexType name="T"><simpleContent/></complexType>', "2: <simpleContent> needs an extension or a" },
    {
      '<attribute name="a" type="xs:anyType"/>',
      "2: 'anyType' is a complex type, and this needs a simple one",
    },
    { restriction '<pattern value="(a"/>', '3: the pattern "(a"' },
    { restriction '<maxInclusive value="x"/>', "3: 'maxInclusive' cannot be read" },
    { restriction "<pattern/>", "3: <pattern> is not a facet with a value" },
    { '<element name="r" type="xs:int" fixed="x"/>', '2: the value "x" is not an integer' },
    { '<redefine schemaLocation="none.xsd"/>', '2: there is no file "none.xsd"' },
    { '<redefine schemaLocation="p.xsd"><group name="G"/></redefine>', "2: there is no 'G' to redefine" },
    {
      '<element name="h" final="#all"/>\n<element name="m" type="xs:int" substitutionGroup="h"/>',
      "3: 'h' is final, so this may not stand in for it",
    },
    {
      [[<complexType name="B" final="extension"/>
        <complexType name="T"><complexContent><extension base="B"/></complexContent></complexType>]],
      "3: 'B' is final for extension",
    },
  } do
    it(case[2], function()
      assert.contains("s.xsd:" .. case[2], xsd.problem(case[1], { ["p.xsd"] = xsd.file "" }))
    end)
  end

  it("a file for another namespace", function()
    local other = xsd.file('<element name="n" type="xs:int"/>', 'targetNamespace="urn:o"')
    local problem = xsd.problem('<include schemaLocation="o.xsd"/>', { ["o.xsd"] = other })
    assert.contains('o.xsd:1: it is for the namespace "urn:o"', problem)
  end)

  it("a file that is no schema", function()
    local path = files.folder():write("s.xsd", "<html/>")
    assert.contains("s.xsd:1: this is not an XML Schema", api.problem(xylem.schema.load(path)))
  end)
end)

describe("the limit include-depth", function()
  it("ends a very long chain of files", function()
    local chain = {}
    for index = 1, 1001 do
      chain[index .. ".xsd"] = xsd.file(('<include schemaLocation="%d.xsd"/>'):format(index + 1))
    end
    assert.contains("limit include-depth", xsd.problem('<include schemaLocation="1.xsd"/>', chain))
  end)
end)

describe("the limit automaton-size", function()
  it("gives the line of a type that is too large to compile", function()
    local either = '<choice %s><element name="a"/><element name="b"/></choice>'
    local any_number = either:format 'maxOccurs="unbounded"'
    local particles = any_number .. '<element name="a"/>' .. either:format(""):rep(20)
    local s = xsd.load("\n" .. xsd.root(particles))
    local _, problem = xylem.check(s.schema, s.folder:write("d.xml", "<r/>"))
    assert.matches("s.xsd:3: type 'r': .*limit automaton%-size", problem)
  end)

  it("gives the line of a type whose groups multiply", function()
    local groups = { '<group name="g0"><sequence><element name="a"/></sequence></group>' }
    for level = 1, 24 do
      local twice = ('<group ref="g%d"/>'):format(level - 1):rep(2)
      groups[level + 1] = ('<group name="g%d"><sequence>%s</sequence></group>'):format(level, twice)
    end
    local problem = xsd.problem(table.concat(groups) .. "\n" .. xsd.root '<group ref="g24"/>')
    assert.matches("^s.xsd:3: type 'r': .*limit automaton%-size", problem)
  end)
end)

describe("an attribute group", function()
  it("may not contain itself, used or not", function()
    local groups = [[<attributeGroup name="g"><attributeGroup ref="h"/></attributeGroup>
      <attributeGroup name="h"><attributeGroup ref="g"/></attributeGroup>]]
    assert.contains("'g' is defined in terms of itself", xsd.problem(groups .. xsd.root ""))
  end)

  it("prohibits nothing", function()
    local schema = xsd.load [[<complexType name="b"><attribute name="a"/><attribute name="c"/></complexType>
      <attributeGroup name="g"><attribute name="a" use="prohibited"/></attributeGroup>
      <element name="r"><complexType><complexContent><restriction base="b"><attributeGroup ref="g"/>
        <attribute name="c" use="prohibited"/></restriction></complexContent></complexType></element>]]
    assert.is_nil(api.fault(schema.schema, '<r a="1"/>'))
    assert.contains("'c'", api.fault(schema.schema, '<r c="1"/>'))
  end)
end)

describe("a pattern with a stray bracket or brace", function()
  local TYPE = '<element name="r"><simpleType><restriction base="xs:string"><pattern value="%s"/>'
    .. "</restriction></simpleType></element>"

  for _, pattern in ipairs { "a]", "{5", "a}", "[]a]", "[a[b]" } do
    it("is refused in an XSD: " .. pattern, function()
      assert.matches("^s%.xsd:2: the pattern .* must be written", xsd.problem(TYPE:format(pattern)))
    end)
  end

  it("is sound once that is escaped, or within a class", function()
    xsd.load(TYPE:format [=[\{[{}\]]a{2}]=]):judges { ["<r>{]aa</r>"] = true }
  end)
end)

describe("an include that cannot be read", function()
  local INCLUDE = '<include schemaLocation="gone.xsd"/>'

  it("is a warning if nothing needs it", function()
    local warnings = xsd.load(INCLUDE .. xsd.root "").schema.warnings
    assert.contains("leaving out an include that nothing refers to", warnings[1])
  end)

  it("is named in the error if something does", function()
    local problem = xsd.problem(INCLUDE .. '<element name="r" type="lost"/>')
    assert.matches("the type 'lost' is in a schema that cannot be read: .*gone%.xsd", problem)
  end)
end)

describe("a key whose path leads through an undeclared element of a lax wildcard", function()
  local function keyed(selector)
    return xsd.load(([[<element name="r"><complexType><sequence>
      <any processContents="lax" maxOccurs="unbounded"/></sequence></complexType>
      <key name="k"><selector xpath="%s"/><field xpath="@id"/></key></element>
      <element name="b"><complexType><attribute name="id" type="xs:int"/></complexType></element>
    ]]):format(selector))
  end

  it("sees the rows below that element, and below no other", function()
    local schema = keyed "wrap/b"
    local paths = files.folder():write_all {
      '<r><wrap><b id="1"/><b id="1"/></wrap></r>',
      '<r><wrap><b id="1"/></wrap><other><b id="1"/></other></r>',
    }
    local faults = api.faults(schema.schema, paths)
    assert.contains("must be unique", faults[paths[1]])
    xmllint.assert_agrees(faults, paths, { xsd = schema.path })
  end)
end)

describe("an XSD with entities that multiply", function()
  it("is refused by the limit's name", function()
    local entities = { [[<!ENTITY e0 "<xs:element name='a'/>">]] }
    for level = 1, 9 do
      entities[level + 1] = ('<!ENTITY e%d "%s">'):format(level, ("&e" .. level - 1 .. ";"):rep(10))
    end
    local text = ("<!DOCTYPE xs:schema [%s]>%s"):format(table.concat(entities), xsd.file(xsd.root "&e9;"))
    local path = files.folder():write("s.xsd", text)
    assert.contains("limit entity-expansion", api.problem(xylem.schema.load(path)))
  end)
end)
