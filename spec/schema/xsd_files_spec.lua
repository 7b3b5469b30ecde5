local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local xsd = require "spec.support.xsd"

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
    assert.contains('refers to: "../o.xsd" is neither', cli.refuses(folder, "learn -o m.json docs"))
  end)
end)
