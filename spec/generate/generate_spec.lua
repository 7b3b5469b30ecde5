local api = require "spec.support.api"
local dept = require "spec.support.cases.dept"
local files = require "spec.support.files"
local lists = require "spec.support.lists"
local tree = require "spec.support.tree"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local GRAPH = [[
<!ELEMENT graph (edge | node | group)*>
<!ELEMENT group (node+, group?)> <!ATTLIST group id ID #IMPLIED members IDREFS #IMPLIED>
<!ELEMENT node (#PCDATA)> <!ATTLIST node id ID #REQUIRED>
<!ELEMENT edge EMPTY> <!ATTLIST edge from IDREF #REQUIRED to IDREF #REQUIRED>
]]

local GRAPH_DOCUMENT = [[
<graph>
  <edge from="n1" to="n2"/><edge from="n2" to="n"/>
  <node id="n1">one</node>
  <group id="n" members="n1 n2"><node id="n2">two</node><group id="n3"><node id="x"/></group></group>
</graph>]]

local function graph_schema()
  return api.dtd(GRAPH)
end

local function graph_model()
  local schema, path = graph_schema()
  return api.learn(schema, { GRAPH_DOCUMENT }), path
end

describe("a generator", function()
  for name, make in pairs { model = graph_model, schema = graph_schema } do
    describe("from a " .. name, function()
      it("gives the same documents for the same seed", function()
        assert.same(api.generate(make(), 20, { seed = 7 }), api.generate(make(), 20, { seed = 7 }))
      end)

      it("gives other documents for another seed", function()
        assert.not_same(api.generate(make(), 20, { seed = 7 }), api.generate(make(), 20, { seed = 8 }))
      end)

      it("gives document i whatever it generated before", function()
        local source = make()
        local in_order, backwards = api.generate(source, 40), source:generator()
        for index = 40, 1, -1 do
          assert.equal(in_order[index], backwards:document(index))
          assert.equal(in_order[index], make():generator():document(index))
        end
      end)

      it("gives unique IDs, and references that resolve", function()
        local source, path = make()
        local documents = api.generate(source, 200)
        xmllint.assert_valid(documents, { dtd = path })
        assert.contains("<edge ", table.concat(documents))
      end)

      it("gives the same elements and values when compact", function()
        local indented, compact = api.generate(make(), 10), api.generate(make(), 10, { compact = true })
        for index = 1, 10 do
          assert.equal(compact[index]:gsub(">%s+", ">"), (indented[index]:gsub(">%s+", ">")))
        end
      end)
    end)
  end

  it("writes to a file what it returns as text", function()
    local generator, folder = graph_model():generator(), files.folder()
    generator:write(folder:path "out.xml", 3)
    assert.equal(generator:document(3), folder:read "out.xml")
  end)

  for _, dtd in ipairs {
    "<!ELEMENT e ((e, e, e) | (e, e) | v)><!ELEMENT v EMPTY>",
    "<!ELEMENT e (o, o)*><!ELEMENT o (e, (e, e)*)>",
  } do
    it("gives small, varied documents from " .. dtd, function()
      local documents = api.generate(api.dtd(dtd, { root = "e" }), 40, { compact = true })
      assert.is_true(lists.distinct(documents) > 10)
      local mean = tree.size(table.concat(documents)) / #documents
      assert.is_true(mean < 1000, ("%g elements on average"):format(mean))
    end)
  end

  it("refuses when references can have no ID to point to", function()
    local schema = api.dtd "<!ELEMENT r EMPTY><!ATTLIST r to IDREF #REQUIRED>"
    assert.contains("ID", api.raised(api.generate, schema, 1))
  end)

  it("gives a fixed reference the ID that it names", function()
    local schema, path = api.dtd '<!ELEMENT r EMPTY><!ATTLIST r id ID #REQUIRED to IDREF #FIXED "top">'
    xmllint.assert_valid(api.generate(schema, 20), { dtd = path })
  end)

  it("gives a reference's default the ID that it names, when it leaves the reference out", function()
    local schema = api.dtd '<!ELEMENT r EMPTY><!ATTLIST r id ID #REQUIRED to IDREF "top">'
    for _, document in ipairs(api.generate(schema, 20)) do
      assert.is_truthy(document:find ' to="' or document:find ' id="top"', document)
    end
  end)

  it("suggests the option that was meant", function()
    assert.contains("did you mean 'seed'?", api.raised(api.generate, api.dtd(dept.dtd), 1, { sead = 1 }))
  end)
end)

describe("a generated document", function()
  local function regenerated(dtd, document, options)
    return api.learn(api.dtd(dtd), { document }):generator(options):document(1)
  end

  it("is indented where white space is not content", function()
    local dtd = "<!ELEMENT r (a)><!ELEMENT a (v, e)><!ELEMENT v (#PCDATA)><!ELEMENT e EMPTY>"
    local declaration = '<?xml version="1.0" encoding="UTF-8"?>\n'
    local body = "<r>\n  <a>\n    <v>x</v>\n    <e/>\n  </a>\n</r>\n"
    assert.equal(declaration .. body, regenerated(dtd, "<r><a><v>x</v><e/></a></r>"))
  end)

  it("gains no white space in mixed content", function()
    local model = api.learn(api.dtd "<!ELEMENT r (#PCDATA | r)*>", { "<r>x<r><r/>y</r><r/></r>" })
    for _, document in ipairs(api.generate(model, 20)) do
      assert.not_matches("%s", document:match("<r.*>"))
    end
  end)

  for _, doctype in ipairs {
    '<!DOCTYPE r SYSTEM "r.dtd">',
    '<!DOCTYPE r PUBLIC "-//Example//DTD R//EN" "r.dtd">',
    [[<!DOCTYPE r SYSTEM 'a"b.dtd'>]],
  } do
    it("carries the corpus's " .. doctype, function()
      assert.contains(doctype, regenerated("<!ELEMENT r EMPTY>", doctype .. "<r/>"))
    end)
  end

  it("has no DOCTYPE where the corpus had none", function()
    assert.not_contains("DOCTYPE", regenerated("<!ELEMENT r EMPTY>", "<r/>"))
  end)

  it("has the DOCTYPE of its own root, where the corpus has several roots", function()
    local folder = files.folder { ["r.dtd"] = "<!ELEMENT a EMPTY><!ELEMENT ab EMPTY>" }
    local corpus = { '<!DOCTYPE a SYSTEM "r.dtd"><a/>', '<!DOCTYPE ab SYSTEM "r.dtd"><ab/>' }
    local model = api.learn(assert(xylem.schema.load(folder:path "r.dtd")), corpus)
    xmllint.assert_valid(api.generate(model, 20), { doctype = true }, folder)
  end)

  it("writes an element whose text turns out empty as one tag", function()
    local schema = api.dtd "<!ELEMENT r (a, a, b, b)><!ELEMENT a (#PCDATA)><!ELEMENT b (#PCDATA | a)*>"
    local function nothing()
      return ""
    end
    local options = { values = { a = nothing, b = nothing } }
    local documents = table.concat(api.generate(schema, 20, options))
    assert.contains("<r>\n  <a/>\n  <a/>\n  <b", documents)
    assert.not_matches("<(%a)></%1>", documents)

    local types = { r = { content = "a{9000}" }, a = { text = { length = 0 } } }
    local long = assert(xylem.schema.new { root = "r", types = types })
    assert.contains("<r>" .. ("<a/>"):rep(9000) .. "</r>", api.generate(long, 1, { compact = true })[1])
  end)

  describe("with awkward values", function()
    local DTD = "<!ELEMENT r (#PCDATA)><!ATTLIST r k CDATA #REQUIRED>"
    local VALUE = " <a> & \"b\" 'c' ]]> &amp; \t\n\r é 𝄞 %s "
    local ESCAPED = VALUE:gsub("[<>&\"\t\n\r]", function(character)
      return ("&#%d;"):format(character:byte())
    end)
    local DOCUMENT = ('<!DOCTYPE r [\n<!ELEMENT r ANY>\n]><r k="%s">%s</r>'):format(ESCAPED, ESCAPED)

    for _, compact in ipairs { false, true } do
      it("gives them back to a parser unchanged, when " .. (compact and "compact" or "indented"), function()
        local document = regenerated(DTD, DOCUMENT, { compact = compact })
        assert.equal(VALUE, xmllint.xpath(document, "/r"))
        assert.equal(VALUE, xmllint.xpath(document, "/r/@k"))
      end)
    end

    it("is one line when compact", function()
      assert.matches("^[^\r\n]+\n$", regenerated(DTD, DOCUMENT, { compact = true }))
    end)
  end)
end)
