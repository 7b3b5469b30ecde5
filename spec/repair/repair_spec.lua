-- Offline repair from Lua. spec/repair/random_repair_spec.lua tests that its edits are the fewest.
local api = require "spec.support.api"
local edits = require "spec.support.naive.edits"
local files = require "spec.support.files"
local xmllint = require "spec.support.xmllint"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

local DTD = [[
  <!ELEMENT r (name, b*)> <!ELEMENT name (#PCDATA)> <!ELEMENT b EMPTY>
  <!ATTLIST b k (x | y) #REQUIRED o (p | q) #IMPLIED f CDATA #FIXED "1" id ID #IMPLIED to IDREF #IMPLIED>]]

describe("offline repair under a DTD", function()
  local schema, path

  setup(function()
    schema, path = api.dtd(DTD)
  end)

  local function repair(document)
    local xml, changes = edits.repair(schema, document)
    xmllint.assert_valid({ xml }, { dtd = path })
    assert.same({ xml, {} }, { edits.repair(schema, xml) })
    return xml, changes
  end

  it("leaves a valid document as it is, byte for byte", function()
    local document = "\239\187\191<?pi?>\r\n<r ><name>&#65;<![CDATA[<]]></name>\t<b  k = 'x'></b></r><!---->"
    assert.same({ document, {} }, { repair(document) })
  end)

  for behaviour, case in pairs {
    ["inserts what is missing"] = { "<r/>", "<r><name/></r>", "1: inserted <name>" },
    ["renames, and keeps the text as written"] = {
      "<r>\n<nmae>&#65;<![CDATA[<]]></nmae></r>",
      "<r>\n<name>&#65;<![CDATA[<]]></name></r>",
      "2: renamed <nmae> to <name>",
    },
    ["deletes a subtree, and reports all that was in it"] = {
      "<r>\n  <name/>\n  <z n='1'>\n    <y>text</y>\n  </z>\n</r>",
      "<r>\n  <name/>\n</r>",
      "3: deleted <z>",
      '3: dropped n="1" from <z>',
      "4: deleted <y>",
      '4: dropped the text "text" from <y>',
    },
    ["gives a stray text to the element that it inserts"] = {
      "<r>Ada</r>",
      "<r><name>Ada</name></r>",
      "1: inserted <name>",
    },
    ["mends attributes"] = {
      "<r><name/><b k='Y' o='z' f='2' z='1'/><b/></r>",
      '<r><name/><b k="y" f="1"/><b k="x"/></r>',
      '1: replaced k="Y" with "y" on <b>',
      '1: dropped o="z" from <b>',
      '1: replaced f="2" with "1" on <b>',
      '1: dropped z="1" from <b>',
      '1: filled in k="x" on <b>',
    },
    ["follows the indentation and the line ends"] = {
      "<r>\r\n\t<b k='x'/>\r\n</r>\r\n",
      "<r>\r\n\t<name/>\r\n\t<b k='x'/>\r\n</r>\r\n",
      "2: inserted <name>",
    },
    ["renames the DOCTYPE with the root, and mends what an entity holds"] = {
      "<!DOCTYPE q [<!ENTITY m '<b/>'>]><q><name/>&m;</q>",
      "<!DOCTYPE r [<!ENTITY m '<b/>'>]><r><name/><b k=\"x\"/></r>",
      "1: renamed <q> to <r>",
      '1: filled in k="x" on <b>',
    },
    ["keeps Latin-1"] = {
      "<?xml version='1.0' encoding='ISO-8859-1'?><r><n\228me>caf\233</n\228me></r>",
      "<?xml version='1.0' encoding='ISO-8859-1'?><r><name>caf\233</name></r>",
      "1: renamed <näme> to <name>",
    },
    ["keeps UTF-16"] = {
      "\255\254" .. ("<r></r>"):gsub(".", "%0\0"),
      "\255\254" .. ("<r><name/></r>"):gsub(".", "%0\0"),
      "1: inserted <name>",
    },
  } do
    it(behaviour, function()
      assert.same({ case[2], { table.unpack(case, 3) } }, { repair(case[1]) })
    end)
  end

  it("refuses an encoding in which the result could not be read", function()
    local _, problem = edits.try(schema, "<?xml version='1.0' encoding='UTF-7'?><r/>")
    assert.contains("cannot write the encoding UTF-7", problem)
  end)

  it("gives each change as data, with a value in full", function()
    local long = ("long "):rep(40)
    local result = assert(edits.try(schema, ("<r>\n<b k='%s'/></r>"):format(long)))
    local change = result.changes[2]
    assert.same({ 1, 1 }, { result.edits, result.values })
    assert.same(
      { "replace", 2, "b", "k", long, "x" },
      { change.kind, change.line, change.element, change.leaf, change.old, change.new }
    )
  end)

  for document, expected in pairs {
    ["<r>\n<b id='i'/>\n<b id='i'/></r>"] = '^doc.xml:3: after the repair, b/@id "i" is also on line 2',
    ["<r>\n<b to='i'/></r>"] = '^doc.xml:2: after the repair, b/@to "i" matches no ID',
    ["<!DOCTYPE r [<!ATTLIST name xmlns CDATA 'urn:u'>]><r/>"] = "gives <name> a default for xmlns",
    ["<!DOCTYPE r [<!ATTLIST r xmlns:p CDATA 'urn:u'>]><r><name/></r>"] = "gives <r> a default for xmlns:p",
    ["<r>\n<b></r>"] = "^doc.xml:2: ",
    ["<!DOCTYPE r [<!ENTITY e SYSTEM 'doc.xml'>]><r><z/>&e;</r>"] = "may not make xylem read files",
  } do
    it("refuses " .. document:gsub("\n", ""), function()
      assert.matches(expected, api.problem(edits.try(schema, document)))
    end)
  end

  it("holds the result to a script's constraints", function()
    local options = { constraints = { unique = { "b/@k" } } }
    local problem = api.problem(edits.try(schema, "<r><b k='y'/><b k='y'/></r>", options))
    assert.contains("every b/@k must differ", problem)
  end)

  it("makes IDs that the document lacks, and references that hold", function()
    local own, own_path = api.dtd [[
      <!ELEMENT r (use, def+)> <!ELEMENT use EMPTY> <!ELEMENT def EMPTY>
      <!ATTLIST use to IDREF #REQUIRED> <!ATTLIST def id ID #REQUIRED>]]
    local results = {}
    for index, children in ipairs { "", "<def id='i'/>", "<def/><def id='filled-1'/><def/>" } do
      results[index] = edits.repair(own, "<r>" .. children .. "</r>")
    end
    xmllint.assert_valid(results, { dtd = own_path })
  end)

  it("passes on what a listener raises, and writes nothing", function()
    local folder = files.folder()
    local options = { output = folder:path "out.xml", on_change = function() error "on purpose" end }
    assert.contains("on purpose", api.raised(edits.try, schema, "<r/>", options))
    assert.same({}, folder:list())
  end)
end)

describe("offline repair under an XSD", function()
  local function repair(case, document)
    local xml, changes = edits.repair(case.schema, xsd.document(document))
    xmllint.assert_valid({ xml }, { xsd = case.path })
    return xml, changes
  end

  it("moves elements into the schema's namespace with one declaration", function()
    local case = xsd.load(xsd.root '<element name="n" type="xs:int"/>', xsd.TARGET)
    assert.equal('<r xmlns="urn:t"><n>7</n></r>', (repair(case, "<r><n>7</n></r>")))
  end)

  it("refuses to insert an element that the DOCTYPE would put in another namespace", function()
    local case = xsd.load(xsd.root '<element name="n" type="xs:int"/>')
    local problem = api.problem(edits.try(case.schema, "<!DOCTYPE r [<!ATTLIST n xmlns CDATA 'urn:u'>]><r/>"))
    assert.contains("take it out of the DOCTYPE", problem)
  end)

  it("fills in values of the datatypes", function()
    local case = xsd.load(xsd.root [[
      <element name="count" type="xs:positiveInteger"/> <element name="day" type="xs:date"/>
      <element name="code"><simpleType>
        <restriction base="xs:string"><pattern value="[A-Z]{3}\d"/></restriction>
      </simpleType></element>]])
    local _, changes = repair(case, "<r><count>-1</count></r>")
    assert.equal('1: replaced the text "-1" with "1" in <count>', changes[1])
    assert.equal(5, #changes)
  end)

  it("takes xsi:nil from an element that may not have it", function()
    local case = xsd.load(xsd.root '<element name="n" type="xs:int"/>')
    assert.contains("dropped xsi:nil", select(2, repair(case, '<r><n xsi:nil="true"/></r>'))[1])
  end)

  it("counts an ID that a wildcard lets in once", function()
    local root = xsd.root('<element name="n" type="xs:int"/>', "<anyAttribute/>")
    local case = xsd.load('<attribute name="id" type="xs:ID"/>' .. root)
    assert.equal('<r id="i"><n>0</n></r>', (repair(case, '<r id="i"/>')))
  end)

  describe("with a key", function()
    local case

    setup(function()
      case = xsd.load [[
        <element name="r">
          <complexType><sequence><element name="i" minOccurs="2" maxOccurs="unbounded">
            <complexType><attribute name="k" type="xs:int" use="required"/></complexType>
          </element></sequence></complexType>
          <key name="K"><selector xpath="i"/><field xpath="@k"/></key>
        </element>]]
    end)

    it("fills in values that differ from each other and from the document's", function()
      assert.equal(2, #select(2, repair(case, '<r><i/><i k="0"/><i k="1"/><i/><i k="3"/></r>')))
    end)

    it("names the key that fails", function()
      local problem = api.problem(edits.try(case.schema, '<r><i k="1"/><i k="01"/></r>'))
      assert.contains("must be unique under K", problem)
    end)

    it("lists the earliest that fail, and counts the rest", function()
      local problem = api.problem(edits.try(case.schema, "<r>" .. ('<i k="1"/>\n'):rep(26) .. "</r>"))
      assert.equal(20, select(2, problem:gsub("is also on line 1, but must be unique under K", "")))
      assert.matches("^doc.xml:2: .*doc.xml:21: [^\n]*\n[^\n]*doc.xml: and 5 more", problem)
    end)
  end)
end)

describe("offline repair of a repeated element that the schema lacks", function()
  local DECLARATIONS = "<!ELEMENT r (p*)> <!ELEMENT p (#PCDATA)>"

  it("gives it the name that the document lacks, and so keeps its text", function()
    local xml = edits.repair(api.dtd(DECLARATIONS), "<r><para>one</para><para>two</para><hr/></r>")
    assert.equal("<r><p>one</p><p>two</p></r>", xml)
  end)

  it("does not pass it off as an element that the document has too", function()
    local xml = edits.repair(api.dtd(DECLARATIONS), "<r><p>one</p><remark>two</remark></r>")
    assert.equal("<r><p>one</p></r>", xml)
  end)
end)

describe("offline repair into a new namespace", function()
  it("moves an xsi:type along, and keeps what that adds", function()
    local case = xsd.load([[
      <element name="r" type="t:A"/> <complexType name="A"/>
      <complexType name="B"><complexContent><extension base="t:A">
        <sequence><element name="more" type="xs:string"/></sequence>
      </extension></complexContent></complexType>]], xsd.TARGET)
    local document = xsd.document '<r xmlns="urn:old" xsi:type="B"><more>kept</more></r>'
    local xml = edits.repair(case.schema, document)
    assert.contains('xsi:type="B"><more>kept</more>', xml)
    xmllint.assert_valid({ xml }, { xsd = case.path })
  end)
end)

describe("offline repair at its limits", function()
  it("finds one fault at the bottom of a deep document", function()
    local schema = api.dtd "<!ELEMENT r (x)> <!ELEMENT x (x | a)> <!ELEMENT a EMPTY>"
    local document = "<r>" .. ("<x>"):rep(9990) .. "<b/>" .. ("</x>"):rep(9990) .. "</r>"
    assert.same({ "1: renamed <b> to <a>" }, select(2, edits.repair(schema, document)))
  end)

  it("refuses to insert without end", function()
    assert.contains("limit repair-size", api.problem(edits.try(api.flat_schema "a{20000000}", "<r/>")))
  end)

  it("raises for what is not a schema or a path", function()
    assert.contains("schema", api.raised(xylem.repair, "library.dtd", "doc.xml"))
    assert.contains("path", api.raised(xylem.repair, api.flat_schema "a", {}))
  end)
end)
