local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

local OTHER = xsd.file('<element name="n" type="xs:int"/>', 'targetNamespace="urn:o"')
local REMOTE = '<import namespace="urn:o" schemaLocation="http://example.org/o.xsd"/>'
local USES_OTHER = xsd.root '<element xmlns:o="urn:o" ref="o:n"/>'
local CATALOG = [[<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <uri name="http://example.org/o.xsd" uri="copy/o.xsd"/></catalog>]]

describe("the files of an XSD", function()
  it("are found beside the file that names them", function()
    local s = xsd.load('<include schemaLocation="a/a.xsd"/>' .. xsd.root '<element ref="n"/>', nil, {
      ["a/a.xsd"] = xsd.file '<include schemaLocation="b.xsd"/>',
      ["a/b.xsd"] = xsd.file '<element name="n" type="xs:int"/>',
    })
    assert.matches("<r><n>%-?%d+</n></r>", s:generate())
  end)

  it("take the namespace of the one that includes them, if they have none", function()
    local part = '<element name="n" type="N"/><simpleType name="N"><list itemType="xs:int"/></simpleType>'
    local body = '<include schemaLocation="p.xsd"/>' .. xsd.root '<element ref="t:n"/>'
    xsd.load(body, xsd.TARGET, { ["p.xsd"] = xsd.file(part) }):judges {
      ["<t:r><t:n>1 2</t:n></t:r>"] = true,
      ["<t:r><n>1</n></t:r>"] = "found <n> in no namespace; expected it in the namespace urn:t",
    }
  end)

  it("may import each other", function()
    local back = [[<import namespace="urn:t" schemaLocation="s.xsd"/><element name="n"><complexType>
      <sequence><element ref="t:r" minOccurs="0"/></sequence></complexType></element>]]
    local s = xsd.load('<import namespace="urn:o" schemaLocation="o.xsd"/>' .. USES_OTHER, xsd.TARGET, {
      ["o.xsd"] = xsd.file(back, 'targetNamespace="urn:o" xmlns:t="urn:t"'),
    })
    assert.matches(":n><r[ >]", s:generate())
  end)

  it("may redefine types, groups and attribute groups, in a chain", function()
    local function layer(file, n)
      return ([[<redefine schemaLocation="%s">
        <simpleType name="N"><restriction base="N"><maxInclusive value="@"/></restriction></simpleType>
        <group name="G"><sequence><group ref="G"/><element name="g@"/></sequence></group>
        <attributeGroup name="A"><attributeGroup ref="A"/><attribute name="a@"/></attributeGroup>
        <complexType name="T"><complexContent><extension base="T">
          <sequence><element name="e@"/></sequence></extension></complexContent></complexType>
      </redefine>]]):format(file):gsub("@", n)
    end
    local s = xsd.load(layer("b.xsd", "3"), nil, {
      ["b.xsd"] = xsd.file((layer("c.xsd", "5"))),
      ["c.xsd"] = xsd.file [[<element name="r" type="T"/>
        <simpleType name="N"><restriction base="xs:int"/></simpleType>
        <group name="G"><sequence><element name="n" type="N"/></sequence></group>
        <attributeGroup name="A"><attribute name="a"/></attributeGroup>
        <complexType name="T"><group ref="G"/><attributeGroup ref="A"/></complexType>]],
    })
    s:judges {
      ['<r a="" a3="" a5=""><n>3</n><g5/><g3/><e5/><e3/></r>'] = true,
      ["<r><n>4</n><g5/><g3/><e5/><e3/></r>"] = 'the text "4" of <n>',
      ["<r><n>3</n><g5/><e5/><e3/></r>"] = "expected <g3>",
    }
  end)

  it("may be at a URL that a catalog lists", function()
    local folder = files.folder { ["s.xsd"] = xsd.file(REMOTE .. USES_OTHER), ["copy/o.xsd"] = OTHER }
    folder:write("catalog.xml", CATALOG)
    local stdout, stderr = cli.succeeds(folder, "generate s.xsd --catalog catalog.xml")
    assert.matches("<ns1:n>", stdout)
    assert.equal("", stderr)
  end)

  it("are not fetched from a URL", function()
    assert.equal(
      "s.xsd:2: the element 'o:n' is in a schema that cannot be read: \"http://example.org/o.xsd\" is not a "
        .. "local file, and xylem fetches nothing; save a copy and name it in a --catalog",
      xsd.problem(REMOTE .. USES_OTHER)
    )
  end)

  it("may lack an import that nothing refers to, which is said", function()
    local folder = files.folder { ["s.xsd"] = xsd.file(REMOTE .. xsd.root "") }
    assert.matches(
      "^s.xsd: leaving out an import.*%-%-catalog",
      select(2, cli.succeeds(folder, "generate s.xsd"))
    )
    assert.equal("", select(2, cli.succeeds(folder, "generate s.xsd --quiet")))
  end)

  it("need not include the xml: namespace", function()
    local import = [[<import namespace="http://www.w3.org/XML/1998/namespace"
      schemaLocation="http://www.w3.org/2001/xml.xsd"/>]]
    local s = xsd.load(
      import .. xsd.root("", '<attribute ref="xml:lang" use="required"/><attribute ref="xml:space"/>')
    )
    assert.same({}, s.schema.warnings)
    assert.matches('<r xml:lang="en"', s.schema:generator():document(1))
    assert.matches('xml:space="wide"', api.fault(s.schema, '<r xml:lang="" xml:space="wide"/>'))
  end)

  it("may mark parts as being for XSD 1.1 alone", function()
    local newer = '<assert test="false()" vc:minVersion="1.1"/>'
    local s = xsd.load(xsd.root("", newer), 'xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning"')
    assert.is_nil(api.fault(s.schema, "<r/>"))
  end)
end)

describe("learn without --schema", function()
  local function corpus(location)
    local document = ('<o:n xsi:schemaLocation="urn:x x.xsd urn:o %s">1</o:n>'):format(location)
    return files.folder {
      ["o.xsd"] = OTHER,
      ["docs/xsd/o.xsd"] = OTHER,
      ["docs/d.xml"] = xsd.document(document),
    }
  end

  it("follows xsi:schemaLocation for the root's namespace", function()
    local _, stderr = cli.succeeds(corpus "xsd/o.xsd", "learn -o m.json docs")
    assert.contains("docs/d.xml: using its schema, xsd/o.xsd", stderr)
  end)

  it("follows xsi:noNamespaceSchemaLocation", function()
    local document = xsd.document '<r xsi:noNamespaceSchemaLocation="s.xsd"/>'
    local folder = files.folder { ["s.xsd"] = xsd.file(xsd.root ""), ["d.xml"] = document }
    cli.succeeds(folder, "learn -o m.json d.xml")
    assert.contains('xsi:noNamespaceSchemaLocation="s.xsd"', cli.succeeds(folder, "generate m.json"))
  end)

  it("opens no schema outside the document's folder", function()
    local _, stderr = cli.succeeds(corpus "../o.xsd", "learn -o m.json docs")
    assert.matches("neither in the catalog nor in or below.*\ninferred a schema", stderr)
  end)

  it("lets that schema include none from outside either", function()
    local folder = corpus "in.xsd"
    folder:write("docs/in.xsd", xsd.file('<include schemaLocation="../o.xsd"/>', 'targetNamespace="urn:o"'))
    assert.contains('in.xsd:2: "../o.xsd" is neither', cli.refuses(folder, "learn -o m.json docs"))
  end)
end)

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
    { restriction '<maxInclusive value="x"/>', "3: " },
    { restriction "<pattern/>", "3: <pattern> is not a facet with a value" },
    { '<element name="r" type="xs:int" fixed="x"/>', '2: the value "x" is not an integer' },
    { '<include schemaLocation="none.xsd"/>', '2: there is no file "none.xsd"' },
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
    local problem = xsd.problem('<include schemaLocation="o.xsd"/>', { ["o.xsd"] = OTHER })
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
