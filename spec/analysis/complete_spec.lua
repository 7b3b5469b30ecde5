local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local library = require "spec.support.cases.library"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

local BOOK = '<book id="%s" genre="poetry"><title>T</title><author>A</author></book>'
local SHELF = "<library><name>N</name>" .. BOOK:format "b1" .. BOOK:format "x9"

--- One field of each completion at the "|" of a draft, or at its end.
local function complete(model, draft, field, options)
  local before, after = draft:match "^([^|]*)|?(.*)"
  options = options or {}
  options.at, options.k = "1:" .. utf8.len(before) + 1, options.k or 10
  local fields = {}
  for rank, completion in ipairs(model:complete(before .. after, options)) do
    fields[rank] = completion[field or "xml"]
  end
  return fields
end

local function sorted(list)
  table.sort(list)
  return list
end

local function flat(content)
  return xylem.model.of(api.flat_schema(content))
end

local function from_xsd(body, attributes)
  return xylem.model.of(xsd.load(body, attributes).schema)
end

describe("model:complete, beyond single values,", function()
  local function listed(...)
    local values = ('<enumeration value="%s"/>'):rep(select("#", ...)):format(...)
    return ('<simpleType><restriction base="xs:token">%s</restriction></simpleType>'):format(values)
  end

  local function with_attribute(datatype)
    return from_xsd(
      xsd.root("", ('<attribute name="a"><simpleType>%s</simpleType></attribute>'):format(datatype))
    )
  end

  it("offers what the members of a union list", function()
    local model =
      with_attribute('<union memberTypes="xs:integer xs:boolean">' .. listed("none", "tall") .. "</union>")
    assert.same({ "tall", "true" }, sorted(complete(model, '<r a="t')))
  end)

  it("offers one item of a list, and none that it has", function()
    local model = with_attribute("<list>" .. listed("red", "rose", "blue") .. "</list>")
    assert.same({ "rose" }, complete(model, '<r a="red r'))
    assert.same({ "r" }, complete(model, '<r a="red r|x blue"/>', "replaces"))
    assert.same({ "x" }, complete(model, '<r a="red r|x blue"/>', "replaces_after"))
  end)

  it("offers each ID to an IDREFS", function()
    local model = xylem.model.of((api.dtd "<!ELEMENT r (r*)> <!ATTLIST r id ID #IMPLIED to IDREFS #IMPLIED>"))
    assert.same({ "b", "c" }, sorted(complete(model, '<r id="a"><r id="b"/><r to="a |"/><r id="c"/></r>')))
  end)

  it("offers the global attributes that a wildcard lets in, and their values", function()
    local model = from_xsd(
      xsd.root("", "<anyAttribute/>") .. '<attribute name="g">' .. listed("up", "down") .. "</attribute>"
    )
    assert.same({ 'g="up"' }, complete(model, "<r "))
    assert.same({ "down" }, complete(model, '<r g="d'))
    assert.same({}, complete(model, '<r g="up" '))
  end)

  it("offers the entities of the draft, the schema and XML", function()
    local model = xylem.model.of((api.dtd '<!ELEMENT r (#PCDATA)> <!ENTITY acme "A"> <!ENTITY other "O">'))
    assert.same(
      { "&all;", "&acme;", "&amp;", "&apos;" },
      complete(model, '<!DOCTYPE r [<!ENTITY all "x">]><r>by &a')
    )
    assert.same({ "&o" }, complete(model, "<r>by &o|</r>", "replaces"))
  end)
end)

describe("model:complete", function()
  local shelves

  setup(function()
    shelves = library.model()
  end)

  it("ranks the next elements and the end by the corpus", function()
    local corpus = { "<r><b/></r>", "<r><b/></r>", "<r><b/></r>", "<r><a/></r>", "<r><a/></r>", "<r/>" }
    local model = api.learn(api.flat_schema "(a | b | c)?", corpus, { model = "schema" })
    assert.same({ "<b/>", "<a/>", "</r>", "<c/>" }, complete(model, "<r>"))
    for rank, probability in ipairs(complete(model, "<r>", "probability")) do
      assert.near((4 - rank) / 6, probability, 1e-9)
    end
  end)

  it("tells the schema's order", function()
    local orders = complete(flat "d | b | c", "<r>", "order")
    assert.same({ "d", "b", "c" }, complete(flat "d | b | c", "<r>", "name"))
    assert.is_true(orders[1] < orders[2] and orders[2] < orders[3])
  end)

  it("starts an empty draft with the corpus's root", function()
    assert.same({ "library" }, complete(shelves, "", "name"))
  end)

  it("fits the siblings that follow", function()
    assert.same({ "<b/>" }, complete(flat "(a, c) | (b, d)", "<r>|<d/></r>"))
  end)

  it("respects the bounds of a repeat, on both sides", function()
    assert.same({ "<a/>" }, complete(flat "a{1,3}", "<r><a/>|<a/></r>"))
    assert.same({}, complete(flat "a{1,3}", "<r><a/>|<a/><a/></r>"))
  end)

  it("offers no member of an all group twice", function()
    assert.same({ "<b/>" }, complete(flat "a? & b? & c?", "<r><c/>|<a/></r>"))
  end)

  it("brings along what an element requires after it", function()
    assert.same({ "<a/><b/>" }, complete(flat "(a, b)?, c", "<r>|<c/></r>"))
  end)

  it("goes on past what is missing or does not belong", function()
    assert.same({ "<c/>" }, complete(flat "a, b, c", "<r><b/><zebra/>"))
  end)

  it("finishes a tag that is half typed", function()
    assert.same({ "member" }, complete(shelves, SHELF .. "<me", "name"))
    assert.same({ "<me" }, complete(shelves, SHELF .. "<me", "replaces"))
  end)

  it("offers the attributes that a tag lacks", function()
    assert.same({ "id", "format" }, complete(shelves, SHELF .. '<book genre="poetry" ', "name"))
  end)

  it("offers an attribute's values, the commonest first", function()
    local genres = complete(shelves, SHELF .. '<book genre="')
    assert.equal("fiction", genres[1])
    assert.same({ "fiction", "history", "poetry", "science" }, sorted(genres))
    assert.same({ "history" }, complete(shelves, SHELF .. '<book genre="h|" id="b3">'))
  end)

  it("offers the draft's own keys for a reference, later ones too", function()
    assert.same({ "b1", "x9" }, sorted(complete(shelves, SHELF .. '<member><name>M</name><loan book="')))
    local schema = api.dtd "<!ELEMENT r (k*)><!ELEMENT k EMPTY><!ATTLIST k id ID #IMPLIED to IDREF #IMPLIED>"
    assert.same({ "z" }, complete(xylem.model.of(schema), '<r><k to="|"/><k id="z"/></r>'))
  end)

  it("gives a new element a key that is not taken", function()
    assert.matches('^<book id="b2"', complete(shelves, SHELF .. "<b")[1])
  end)

  it("offers no element whose key has run out", function()
    local model = xylem.model.of((api.dtd "<!ELEMENT r (a*)><!ELEMENT a (#PCDATA)>"))
    local constraints = { unique = { "a" }, domain = { a = { values = { "x", "y" } } } }
    assert.same({ "<a>y</a>" }, complete(model, "<r><a>x</a>|</r>", "xml", { constraints = constraints }))
    assert.same({}, complete(model, "<r><a>x</a>|<a>y</a></r>", "xml", { constraints = constraints }))
  end)

  it("offers the keys of an xs:keyref's own scope", function()
    local model = from_xsd(xsd.root [[
      <element name="g" maxOccurs="9">
        <complexType><choice maxOccurs="9">
          <element name="key" type="xs:int"/><element name="ref" type="xs:int"/>
        </choice></complexType>
        <key name="k"><selector xpath="key"/><field xpath="."/></key>
        <keyref name="f" refer="k"><selector xpath="ref"/><field xpath="."/></keyref>
      </element>]])
    assert.same({ "22" }, complete(model, "<r><g><key>11</key></g><g><key>22</key><ref>"))
  end)

  it("gives a row the optional attribute that its key needs", function()
    local model = from_xsd [[
      <element name="r">
        <complexType><sequence><element name="a" maxOccurs="9"><complexType>
          <attribute name="w"/><attribute name="x"/><attribute name="y"/><attribute name="id" type="xs:int"/>
        </complexType></element></sequence></complexType>
        <key name="k"><selector xpath="a"/><field xpath="@id"/></key>
      </element>]]
    assert.matches('^<a id="%-?%d+"/>$', complete(model, '<r><a id="1"/>|</r>')[1])
  end)

  it("offers no second leaf for a field", function()
    local model = from_xsd [[
      <element name="r">
        <complexType><sequence><element name="a" type="xs:int" maxOccurs="9"/></sequence></complexType>
        <unique name="u"><selector xpath="."/><field xpath="a"/></unique>
      </element>]]
    assert.same({}, complete(model, "<r><a>1</a>|</r>"))
  end)

  it("lets a wildcard take only the siblings of its namespaces", function()
    local model = from_xsd(xsd.root [[<element name="a" type="xs:int" minOccurs="0"/>
      <any namespace="urn:o" processContents="skip" minOccurs="0" maxOccurs="9"/>]])
    assert.same({}, complete(model, "<r>|<a>1</a></r>"))
    assert.equal("a", complete(model, '<r>|<a xmlns="urn:o"/></r>', "name")[1])
  end)

  it("offers xsi:type and xsi:nil in a new start tag", function()
    local root_type = xsd.root '<element name="a" type="Shape"/><element name="b" nillable="true"/>'
    local model = from_xsd(root_type .. [[
      <complexType name="Shape" abstract="true"/>
      <complexType name="Dot"><complexContent><extension base="Shape"/></complexContent></complexType>]])
    local root = '<r xmlns:i="http://www.w3.org/2001/XMLSchema-instance">'
    assert.same({ 'i:type="Dot"' }, complete(model, root .. "<a "))
    assert.same({ 'i:nil="true"' }, complete(model, root .. '<a i:type="Dot"/><b '))
    assert.same({ "Dot" }, complete(model, root .. '<a i:type="'))
    assert.same({}, complete(model, root .. '<a i:type="Dot" |/></r>'))
  end)

  it("names the namespace that an element lacks", function()
    local model = from_xsd('<element name="r"/>', 'targetNamespace="urn:t"')
    assert.contains('only in the namespace "urn:t"', api.raised(complete, model, "<r>"))
  end)

  it("declares a namespace with the corpus's prefix", function()
    local bakery = assert(xylem.schema.load "schemas/bakery/bakery.xsd")
    local draft = '<day xmlns="urn:example:bakery"><order><customer/><ro'
    local model = assert(xylem.learn(bakery, "schemas/bakery/corpus"))
    assert.same({ "van:round" }, complete(model, draft, "name"))
  end)

  it("writes names with the draft's prefixes", function()
    local types = { r = { label = "n:r", content = "a" }, a = { label = "n:a" } }
    local schema = assert(xylem.schema.new { namespaces = { n = "urn:n" }, root = "r", types = types })
    local model = xylem.model.of(schema)
    assert.same({ "<my:a/>" }, complete(model, '<my:r xmlns:my="urn:n">'))
    assert.same({ "<a/>" }, complete(model, '<r xmlns="urn:n">'))
  end)

  it("escapes a value", function()
    local model = api.learn(api.dtd "<!ELEMENT r (#PCDATA)>", { "<r>a &amp; &lt;b</r>" })
    assert.equal("a &amp; &lt;b", complete(model, "<r>|</r>")[1])
  end)

  it("has nothing to offer within a comment", function()
    assert.same({}, complete(shelves, "<library><!-- <na|me> -->"))
  end)

  it("has nothing to offer within other markup", function()
    for _, draft in ipairs {
      "<library><|!-- c -->",
      "<library><name>N</name |>",
      "<!DOCTYPE library [ |]>",
      "<!ELEMENT library (|",
      SHELF .. "<book /|>",
      SHELF .. "<book><title/><author/><note>a &am|p; b</note>",
      '<library xmlns:o="ur|n:o">',
    } do
      assert.same({}, complete(shelves, draft), draft)
    end
  end)

  it("reads past a byte-order mark and a DOCTYPE", function()
    local prolog = [=[<!DOCTYPE library SYSTEM "a>b" [<!-- it's ] --><!ENTITY e "]><book>">]>]=]
    assert.same({ "name" }, complete(shelves, prolog .. "<library>", "name"))
    assert.equal("name", shelves:complete("\u{FEFF}<library></library>", { at = "1:10" })[1].name)
  end)

  it("is not misled by a tag or a quote that an editor has half closed", function()
    assert.same({ "book" }, complete(shelves, SHELF .. "<bo|><member/></library>", "name"))
    assert.same({ "" }, complete(shelves, SHELF .. '<book genre="h| id="b3">', "replaces_after"))
  end)

  it("keeps a valid document valid, at every place in it", function()
    local schema = api.dtd [[
      <!ELEMENT r (a+, b?)> <!ELEMENT a (#PCDATA)> <!ELEMENT b (#PCDATA | a)*>
      <!ATTLIST a kind (big | bigger) #REQUIRED note CDATA #IMPLIED>]]
    local text = [[<r><a kind = 'big'>1 &#62; 0</a><a note=">" kind="bigger"/><b>x &amp; <!--y--></b ></r>]]
    local model, documents = api.learn(schema, { text }), {}
    for at = 0, #text do
      for _, found in ipairs(model:complete(text, { at = "1:" .. at + 1 })) do
        local before, after = text:sub(1, at - #found.replaces), text:sub(at + 1 + #found.replaces_after)
        assert.equal(text, before .. found.replaces .. found.replaces_after .. after)
        table.insert(documents, before .. found.xml .. after)
      end
    end
    assert.is_true(#documents > #text / 2)
    assert.same({}, api.faults(schema, files.folder():write_all(documents)))
  end)

  it("answers at every place of a document", function()
    local text, answered = files.read "schemas/library/corpus/station.xml", 0
    for length = 0, #text do
      answered = answered + math.min(#shelves:complete(text:sub(1, length), { k = 1 }), 1)
    end
    assert.is_true(answered > #text / 2)
  end)
end)

describe("xylem complete", function()
  local folder

  setup(function()
    folder = files.folder {
      ["s.dtd"] = "<!ELEMENT r (é?, b)><!ELEMENT é EMPTY><!ELEMENT b EMPTY>",
      ["draft.xml"] = "<r>\r\n  <b/>\r\n</r>",
      ["latin.xml"] = '<?xml version="1.0" encoding="ISO-8859-1"?><r><\xE9/>',
      ["bare.xml"] = "<r>\n<\xE9/>",
    }
  end)

  it("prints a list in JSON", function()
    local found = cli.json(folder, "complete --json s.dtd draft.xml --at 2:3")
    assert.same({ 1, "<é/>", 1 }, { #found, found[1].xml, found[1].probability })
  end)

  it("reads standard input", function()
    assert.equal("1.0000  <b/>\n", (cli.succeeds(folder, "complete s.dtd -", { stdin = "<r><é/>" })))
  end)

  it("reads a declared encoding, and refuses one that is not", function()
    assert.equal("1.0000  <b/>\n", (cli.succeeds(folder, "complete s.dtd latin.xml")))
    assert.contains("bare.xml:2: this is not UTF-8", cli.refuses(folder, "complete s.dtd bare.xml"))
  end)

  it("refuses a draft that nests too deeply", function()
    folder:write("deep.xml", ("<a>"):rep(1000000))
    assert.contains("(limit document-depth)", cli.refuses(folder, "complete s.dtd deep.xml"))
  end)

  it("refuses a place that is not one", function()
    assert.contains("there is no line 9", cli.refuses(folder, "complete s.dtd draft.xml --at 9:1"))
    assert.contains("12:5", cli.rejects_usage(folder, "complete s.dtd draft.xml --at 7"))
  end)
end)
