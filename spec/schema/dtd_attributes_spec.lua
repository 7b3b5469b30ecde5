local api = require "spec.support.api"
local files = require "spec.support.files"
local tree = require "spec.support.tree"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local DOCTYPE = '<!DOCTYPE r SYSTEM "r.dtd">'

-- The attribute under test is r/@k. The children give references something to point to.
local FRAME = [[
<!ELEMENT r (t, t)>
<!ATTLIST r k %s>
<!ELEMENT t EMPTY>
<!ATTLIST t id ID #REQUIRED>
<!NOTATION png SYSTEM "png">
<!NOTATION svg SYSTEM "svg">
<!ENTITY logo SYSTEM "logo.png" NDATA png>
<!ENTITY icon SYSTEM "icon.svg" NDATA svg>
<!ENTITY word "parsed">
]]

local ABSENT = {}

local function document_with(value)
  local attribute = value == ABSENT and "" or (' k="%s"'):format(value)
  return ('%s<r%s><t id="t1"/><t id="t2"/></r>'):format(DOCTYPE, attribute)
end

local function documents_with(...)
  local documents = {}
  for _, values in ipairs { ... } do
    for _, value in ipairs(values) do
      documents[#documents + 1] = document_with(value)
    end
  end
  return documents
end

describe("an attribute", function()
  for _, case in ipairs {
    { "CDATA #REQUIRED", yes = { "", " a  b ", "&lt;&amp;&#10;", "&word;" }, no = { ABSENT } },
    { "CDATA #IMPLIED", yes = { "x", ABSENT }, no = {} },
    { 'CDATA "usual"', yes = { "other", ABSENT }, no = {} },
    { 'CDATA #FIXED "a b"', yes = { "a b", "a\nb", ABSENT }, no = { "a", " a b", "" } },
    { "NMTOKEN #REQUIRED", yes = { "1.5-x:y", " padded ", "é" }, no = { "", "a b", "a+b" } },
    { 'NMTOKEN #FIXED "v"', yes = { "v", " v ", ABSENT }, no = { "w" } },
    { "NMTOKENS #REQUIRED", yes = { "1", " a  b " }, no = { "", "a, b" } },
    { "(on | off | 3) #REQUIRED", yes = { "off", "3", " on " }, no = { "On", "on off", ABSENT } },
    { '(on | off) "off"', yes = { "on", ABSENT }, no = { "" } },
    { '(on | off) #FIXED "on"', yes = { "on", ABSENT }, no = { "off" } },
    { "NOTATION (png | svg) #REQUIRED", yes = { "png", "svg" }, no = { "gif" } },
    { "ID #REQUIRED", yes = { "x", "_1", " x " }, no = { "1x", "a b", "t1", " t2", ABSENT } },
    { "ID #IMPLIED", yes = { "x", ABSENT }, no = { "" } },
    { "IDREF #REQUIRED", yes = { "t2", " t1 " }, no = { "t3", "t1 t2", "" } },
    { "IDREFS #REQUIRED", yes = { "t1", "t2  t1 t2" }, no = { "t1 t3", "" } },
    { "ENTITY #REQUIRED", yes = { "logo", "icon" }, no = { "photo", "word", "logo icon" } },
    { "ENTITIES #REQUIRED", yes = { "logo", "icon logo" }, no = { "logo photo", "" } },
  } do
    describe("declared " .. case[1], function()
      local folder, schema

      before_each(function()
        folder = files.folder { ["r.dtd"] = FRAME:format(case[1]) }
        schema = assert(xylem.schema.load(folder:path "r.dtd"))
      end)

      it("takes the values that xmllint lets it take", function()
        local documents = documents_with(case.yes, case.no)
        local paths = folder:write_all(documents)
        local ours, theirs = api.faults(schema, paths), xmllint.faults(paths, { doctype = true })
        for index, path in ipairs(paths) do
          local is_valid = index <= #case.yes
          assert.same({ is_valid, is_valid }, { not ours[path], not theirs[path] }, documents[index])
        end
      end)

      it("is generated valid from the schema", function()
        xmllint.assert_valid(api.generate(schema, 20), { dtd = folder:path "r.dtd" })
      end)

      it("is generated valid from a model", function()
        local model = api.learn(schema, documents_with(case.yes))
        xmllint.assert_valid(api.generate(model, 20), { doctype = true }, folder)
      end)
    end)
  end

  it("that is not declared is refused by name", function()
    assert.contains("'colour'", api.fault(api.dtd "<!ELEMENT r EMPTY>", "<r colour='red'/>"))
  end)

  it("that is declared twice keeps its first declaration", function()
    local schema = api.dtd "<!ATTLIST r k (x) #IMPLIED><!ELEMENT r EMPTY><!ATTLIST r k CDATA #REQUIRED>"
    assert.is_nil(api.fault(schema, "<r/>"))
    assert.is_string(api.fault(schema, "<r k='y'/>"))
  end)

  it("with markup in its fixed value is read and written escaped", function()
    local schema = api.dtd [[<!ELEMENT r EMPTY><!ATTLIST r k CDATA #FIXED "&lt;a &amp; &#34;b&#34;>">]]
    local model = api.learn(schema, { [[<r k='&lt;a &amp; "b">'/>]] })
    assert.equal('<a & "b">', xmllint.xpath(model:generator():document(1), "/r/@k"))
  end)

  it("whose default is a reference needs that ID when it is left out", function()
    local schema = api.dtd(FRAME:format 'IDREF "t3"')
    assert.is_nil(api.fault(schema, document_with "t1"))
    assert.contains('"t3"', api.fault(schema, document_with(ABSENT)))
  end)

  it("of type ENTITY gets an entity when the DTD declares none", function()
    local schema, path = api.dtd "<!ELEMENT r EMPTY><!ATTLIST r k ENTITY #REQUIRED>"
    local document = schema:generator():document(1):gsub("<!DOCTYPE r", ('%%0 SYSTEM "%s"'):format(path))
    xmllint.assert_valid({ document }, { doctype = true })
  end)
end)

describe("a fixed namespace declaration", function()
  local DTD = [[
    <!ELEMENT r (p:a*)>
    <!ATTLIST r xmlns CDATA #FIXED "urn:example:r" xmlns:p CDATA #FIXED "urn:example:p">
    <!ELEMENT p:a EMPTY>
    <!ATTLIST p:a p:k CDATA #IMPLIED xml:lang NMTOKEN #IMPLIED>]]

  it("may be written or left out", function()
    assert.is_nil(api.fault(api.dtd(DTD), '<r xmlns="urn:example:r"/>'))
    assert.is_nil(api.fault(api.dtd(DTD), "<r/>"))
  end)

  it("may not have another value", function()
    assert.contains('expected "urn:example:r"', api.fault(api.dtd(DTD), '<r xmlns="urn:example:s"/>'))
  end)

  it("is always generated from a schema, so that the document stands without its DTD", function()
    local schema, path = api.dtd(DTD)
    local documents = api.generate(schema, 20)
    xmllint.assert_valid(documents, { dtd = path })
    for _, document in ipairs(documents) do
      assert.equal("urn:example:r", tree.parse(document).attributes.xmlns)
    end
  end)

  it("stays in scope for every prefix that a model writes", function()
    local schema, path = api.dtd(DTD)
    local model = api.learn(schema, { '<r xmlns:p="urn:example:p"><p:a p:k="v"/></r>', "<r/>" })
    xmllint.assert_valid(api.generate(model, 40), { dtd = path })
  end)
end)
