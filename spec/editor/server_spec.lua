local api = require "spec.support.api"
local files = require "spec.support.files"
local lfs = require "lfs"
local library = require "spec.support.cases.library"
local list = require "xylem.list"
local lsp = require "spec.support.lsp"
local random = require "spec.support.random"
local xsd = require "spec.support.xsd"

local ORDER = lfs.currentdir() .. "/schemas/order/order"
local BOOK = '<book id="%s" genre="poetry"><title>T</title><author>A</author></book>'
local SHELF = "<library><name>𝒩 é</name>" .. BOOK:format "b1" .. "\n" .. BOOK:format "x9"

local function field_of(items, key)
  return list.map(items, function(item)
    return item[key]
  end)
end

describe("xylem lsp", function()
  local folder, model

  --- The result of one request about the "|" of a draft, the diagnostics, and the draft without that mark.
  local function ask(method, draft, ...)
    local session = lsp.session()
    session:open(folder:path "draft.xml", draft)
    local id = session:at(method)
    local replies, result = session:run(...)
    assert.equal(0, result.status, result.transcript)
    assert.is_nil(replies[id].error)
    local published = replies["textDocument/publishDiagnostics"]
    return replies[id].result, published and published.diagnostics, (draft:gsub("|", "", 1))
  end

  --- Each as the text that it is on, and its message.
  local function faults(draft, ...)
    return list.map(select(2, ask("codeAction", draft, ...)), function(each)
      return ("%s => %s"):format(lsp.covered(draft, each.range), each.message)
    end)
  end

  setup(function()
    folder = files.folder()
    model = "--model=" .. folder:path "library.json"
    assert(library.model():save(folder:path "library.json"))
  end)

  describe("completes", function()
    it("elements by their probability, as snippets", function()
      local found, _, draft = ask("completion", SHELF .. "<|</library>", model)
      assert.same({ "<member>", "<book>" }, field_of(found.items, "label"))
      assert.same({ "001", "002" }, field_of(found.items, "sortText"))
      assert.matches('^<book id="${1:b%d}" genre="${2:%a+}">\n\t<title>${3:', found.items[2].textEdit.newText)
      assert.equal("<", lsp.covered(draft, found.items[1].textEdit.range))
    end)

    it("without snippets for an editor that has none", function()
      local session = lsp.session {}
      session:open(folder:path "draft.xml", SHELF .. "<b|</library>")
      local id = session:at "completion"
      local edit = session:run(model)[id].result.items[1].textEdit
      assert.is_nil(api.fault(select(2, library.model()), lsp.apply(SHELF .. "<b</library>", edit)))
    end)

    it("a value whose text would be snippet syntax", function()
      local loaded = xsd.load(xsd.root [[<element name="a" type="xs:string" fixed="${1:x}\"/>]])
      local edit = ask("completion", "<r><|</r>", "--model", loaded.path).items[1].textEdit
      assert.equal([[<a>${1:\${1:x\}\\}</a>]], edit.newText)
    end)

    it("after characters of two units, and with any line ends", function()
      for _, ending in ipairs { "\n", "\r\n", "\r" } do
        local draft = SHELF:gsub("\n", ending) .. '<member><name>𝒜𝒜</name><loan book="x|"/>'
        local item = ask("completion", draft, model).items[1]
        assert.equal("x9", item.label)
        assert.equal(item.textEdit.range.start.character + 1, item.textEdit.range["end"].character)
      end
    end)

    it("the root of an empty document", function()
      assert.equal("<library>", ask("completion", "<|", model).items[1].label)
    end)

    it("only the name of an element or an attribute that is there", function()
      local found, _, draft = ask("completion", SHELF .. "<m|ebr>\n<name/></mebr></library>", model)
      local item = found.items[1]
      local renamed = lsp.apply(lsp.apply(draft, item.additionalTextEdits[1]), item.textEdit)
      assert.equal(SHELF .. "<member>\n<name/></member></library>", renamed)
      found, _, draft = ask("completion", SHELF .. '<book g|re="history"/>', model)
      assert.equal(SHELF .. '<book genre="history"/>', lsp.apply(draft, found.items[1].textEdit))
    end)

    it("by an edit within one line, where the text that it replaces has several", function()
      local found, _, draft = ask("completion", "<library><name>\n|\n</name>", model)
      assert.equal("", lsp.covered(draft, found.items[1].textEdit.range))
      assert.equal(2, #found.items[1].additionalTextEdits)
    end)
  end)

  describe("finds the schema", function()
    local function first_label(draft, ...)
      local found = ask("completion", draft, ...)
      return found and found.items[1].label
    end

    it("in a DOCTYPE, an internal subset or a schema location", function()
      folder:write("r.dtd", "<!ELEMENT r (a)> <!ELEMENT a EMPTY>")
      folder:write("r.xsd", xsd.file(xsd.root '<element name="c"/>'))
      assert.equal(
        "<a>",
        first_label '<?xml version="1.0" encoding="UTF-16"?><!DOCTYPE r SYSTEM "r.dtd"><r><|'
      )
      assert.equal("<b>", first_label "<!DOCTYPE r [<!ELEMENT r (b)> <!ELEMENT b EMPTY>]><r><|")
      assert.equal("<c>", first_label(xsd.document '<r xsi:noNamespaceSchemaLocation="r.xsd"><|'))
      assert.is_nil(first_label "<r><|")
    end)

    it("among several models, by the root", function()
      assert.equal(
        "<placed>",
        first_label('<order xmlns="urn:example:order"><|', model, "--model", ORDER .. ".xsd")
      )
    end)

    it("in the initialisation options, from the workspace's root", function()
      local options = { models = { "missing.json", "library.json" } }
      local session = lsp.session { rootUri = "file://" .. folder.root, initializationOptions = options }
      session:open(folder:path "draft.xml", "<library><|")
      local id = session:at "completion"
      local replies = session:run()
      assert.equal("<name>", replies[id].result.items[1].label)
      assert.contains("missing.json", replies["window/showMessage"].message)
    end)

    it("or says why not", function()
      assert.matches("gone%.dtd", faults('<!DOCTYPE r SYSTEM "gone.dtd"><r/>')[1])
      assert.matches("^<!ELEMENT", faults("\n<!DOCTYPE r [\n<!ELEMENT r (a b)>]><r/>")[1])
      assert.same(
        { "<libary => no model of xylem's has the root <libary> in no namespace" },
        faults("<libary></libary>", model)
      )
    end)

    it("not in a comment", function()
      local dtd = "<!DOCTYPE r [<!ELEMENT r (b)> <!ELEMENT b EMPTY>]>"
      assert.equal("<b>", first_label('<!-- <!DOCTYPE q SYSTEM "gone.dtd"> -->' .. dtd .. "<r><|"))
      assert.same({ "<r>" }, field_of(ask("completion", dtd .. "<|").items, "label"))
    end)
  end)

  describe("reports", function()
    local BROKEN = SHELF:gsub('"poetry"', '"prose"', 1):gsub("<author>A</author>", "<autor>A</autor>", 1)
      .. '<member size="3"><odd><b x="1"/>t</odd><name/>\n<loan book="b7"/>stray<loan/>'
      .. "</member><member/></library>"

    it("every fault against the schema and its keys, each on its own text", function()
      assert.same({
        'genre="prose" => book/@genre: "prose" is not allowed; '
          .. 'expected "fiction", "poetry", "history" or "science"',
        "<autor => <autor> is not allowed here; <author> is",
        'size="3" => the attribute size is not allowed in <member>',
        "<odd => <odd> is not allowed here",
        "stray => the text is not allowed in <member>",
        "<loan => <loan> lacks the attribute book",
        "<member => <name> is missing here",
        'b7 => loan/@book "b7" matches no ID up to the document\'s end on line 3',
      }, faults(BROKEN, model))
    end)

    it("more broken references than repair lists", function()
      local loans = {}
      for index = 1, 50 do
        loans[index] = ('\n<loan book="n%d"/>'):format(index)
      end
      assert.equal(
        50,
        #faults(SHELF .. "<member><name/>" .. table.concat(loans) .. "</member></library>", model)
      )
    end)

    it("nothing of a valid document, whatever encoding it names", function()
      assert.same({}, faults('<?xml version="1.0" encoding="UTF-16"?>\n' .. SHELF .. "</library>", model))
    end)

    it("a draft that is unclosed, and the faults that it has so far", function()
      local found = faults(SHELF:gsub("poetry", "prose", 1) .. "<member>", model)
      assert.equal(2, #found)
      assert.matches('^genre="prose"', found[2])
    end)

    it("an error of syntax, even with no schema", function()
      assert.matches("must be written &amp;", faults("<r>AT&T</r>")[1])
    end)

    it("faults after an entity that holds markup, and rules over the schema's entities", function()
      local dtd = folder:write("e.dtd", '<!ELEMENT r (b*)> <!ELEMENT b EMPTY> <!ENTITY two "<b/><b/>">')
      local rules = folder:write(
        "e.sch",
        [[<schema xmlns="http://purl.oclc.org/dsdl/schematron"><pattern>
        <rule context="r"><report test="count(b) = 3">Three.</report></rule></pattern></schema>]]
      )
      assert.same(
        { 'x="1" => the attribute x is not allowed in <b>', "<r => Three." },
        faults('<!DOCTYPE r SYSTEM "e.dtd"><r>&two;\n<b x="1"/></r>', "--model", dtd, "--rules", rules)
      )
    end)

    it("each rule that is broken", function()
      local order = '<order xmlns="urn:example:order" number="7"><placed>2031-01-01</placed>\n'
        .. '<buyer country="GB"><name/><town/></buyer><total>1</total></order>'
      local _, found = ask("codeAction", order, "--rules", ORDER .. ".sch")
      assert.same({ "total", "number", "undated" }, field_of(found, "code"))
      assert.same({ 1, 1, 2 }, field_of(found, "severity"))
    end)

    it("and repairs them in one edit", function()
      local draft = '<?xml version="1.0" encoding="ISO-8859-1"?>' .. BROKEN:gsub("b7", "b1")
      local actions = ask("codeAction", draft, model)
      local mended = lsp.apply(draft, select(2, next(actions[1].edit.changes))[1])
      assert.contains(
        'encoding="ISO-8859-1"?><library><name>𝒩 é</name><book id="b1" genre="fiction">',
        mended
      )
      assert.same({}, faults(mended, model))
    end)
  end)

  describe("on hover", function()
    local loaded, learned

    local function noted(text)
      return ("<annotation><documentation>%s</documentation></annotation>"):format(text)
    end

    setup(function()
      local element = '<element name="a" type="xs:int" minOccurs="0">'
        .. noted "How *many*\n   there are."
        .. "</element>"
      loaded = xsd.load(xsd.root(element, '<attribute name="u">' .. noted "A unit." .. "</attribute>"))
      learned = folder:path "noted.json"
      assert(
        api
          .learn(loaded.schema, { '<r u="kg"><a>1</a></r>', "<r><a>1</a></r>", "<r><a>2</a></r>", "<r/>" })
          :save(learned)
      )
    end)

    it("gives a model's documentation and its corpus's figures as plain text", function()
      local found, _, draft = ask("hover", "<r><|a>7</a></r>", "--model", learned)
      assert.same({
        kind = "plaintext",
        value = "<a>\n\nHow *many*\nthere are.\n\nIn the corpus: 3 elements in 4 documents. "
          .. 'It comes at this place 75% of the time.\n\nValues: "1" 66.7%, "2" 33.3%',
      }, found.contents)
      assert.equal("a", lsp.covered(draft, found.range))
    end)

    it("does so for an attribute, and for a bare schema", function()
      assert.matches(
        "^r/@u\n\nA unit%.\n\nIn the corpus, 25%% ",
        ask("hover", '<r |u="g"/>', "--model", learned).contents.value
      )
      assert.equal("r/@u\n\nA unit.", ask("hover", '<r u="|g"/>', "--model", loaded.path).contents.value)
    end)

    it("takes the comment before a DTD's declaration, which no model keeps", function()
      local dtd = "<!DOCTYPE r [<!-- The root. --><!ELEMENT r EMPTY>]>"
      assert.equal("<r>\n\nThe root.", ask("hover", dtd .. "<|r/>").contents.value)
      assert.not_matches("A small lending library", ask("hover", "<lib|rary/>", model).contents.value)
    end)

    it("has nothing between elements", function()
      assert.is_nil((ask("hover", "<r>| <a>7</a></r>", "--model", learned)))
    end)
  end)

  describe("goes to the key", function()
    local function target(draft, ...)
      local found, _, plain = ask("definition", draft, ...)
      return found and lsp.covered(plain, found.range), found and found.range.start.line
    end

    it("of an IDREF, or of one item of IDREFS", function()
      assert.same({ "x9", 1 }, { target(SHELF .. '\n<member><name/><loan book="x|9"/>', model) })
      local dtd = "<!DOCTYPE r [<!ELEMENT r (r*)> <!ATTLIST r id ID #IMPLIED to IDREFS #IMPLIED>]>"
      assert.same({ "b", 2 }, { target(dtd .. '<r to="a |b">\n<r id="a"/>\n<r id="b"/></r>') })
      assert.is_nil((target(SHELF .. '<member><name/><loan book="n|o"/>', model)))
    end)

    it("of a keyref, within its scope", function()
      local schema = folder:write(
        "keyed.lua",
        [[return { root = "r",
        types = { r = { content = "s*" }, s = { content = "k*, to" },
          k = { text = "string" }, to = { text = "string" } },
        identities = { { name = "k", scope = "s", selector = "k", fields = { "." } },
          { name = "to", refer = "k", scope = "s", selector = "to", fields = { "." } } } }]]
      )
      local draft = "<r><s><k>a</k><to>a</to></s>\n<s><k>b</k><k>a</k>\n<to>|a</to></s></r>"
      assert.same({ "a", 1 }, { target(draft, "--model", schema) })
    end)
  end)

  it("follows changes, in the encoding that the editor prefers", function()
    local session = lsp.session { capabilities = { general = { positionEncodings = { "utf-8", "utf-16" } } } }
    session:open(folder:path "draft.xml", "<library><name>é</name>XX")
    local range = { start = { line = 0, character = 24 }, ["end"] = { line = 0, character = 26 } }
    local changes = { { range = range, text = '\n<book genre="h' } }
    session:tell("textDocument/didChange", { textDocument = session.document, contentChanges = changes })
    session.position = { line = 1, character = 99 }
    local id = session:at "completion"
    local replies = session:run(model)
    assert.equal("utf-8", replies[1].result.capabilities.positionEncoding)
    assert.equal("history", replies[id].result.items[1].label)
  end)

  it("outlives broken messages", function()
    local session = lsp.session()
    for _, body in ipairs {
      "{",
      "[]",
      "null",
      '{"id":70}',
      '{"id":71,"method":"textDocument/hover"}',
      '{"id":72,"method":"x"}',
    } do
      session:send(lsp.frame(body))
    end
    session:send "no header\r\n\r\nContent-Length: 99999999999999999999\r\n\r\n"
    session:tell("textDocument/didChange", { textDocument = { uri = "file:///none" } })
    session:send(lsp.frame [[{"method":"textDocument/didOpen","params":{"textDocument":
      {"uri":"file:///a","text":"<library><name>\ud800\u0000\ud83d\ude00\\u0000</name><"}}}]])
    session.document, session.position = { uri = "file:///a" }, { line = 0, character = 33 }
    local id = session:at "completion"
    local replies, result = session:run(model)
    assert.equal(0, result.status)
    assert.same(
      { -32600, -32602, -32601 },
      { replies[70].error.code, replies[71].error.code, replies[72].error.code }
    )
    assert.equal(-32700, replies.unnumbered[1].error.code)
    assert.equal(32, replies[id].result.items[1].textEdit.range.start.character)
  end)

  it("answers every request about any broken draft", function()
    local whole, session, ids =
      SHELF .. '<member><name>&amp;</name><loan book="b1"/></member></library>', lsp.session(), {}
    for _, rng in random.cases(150) do
      local codes = { utf8.codepoint(whole, 1, -1) }
      for _ = 1, rng:int(1, 4) do
        table.remove(codes, rng:int(1, #codes))
        table.insert(
          codes,
          rng:int(1, #codes),
          rng:pick({ "<", ">", '"', "/", "&", "\n", "\r", " ", "!" }):byte()
        )
      end
      table.insert(codes, rng:int(1, #codes), ("|"):byte())
      session:open(folder:path "draft.xml", utf8.char(table.unpack(codes, 1, rng:int(#codes // 2, #codes))))
      for _, method in ipairs { "completion", "hover", "definition", "codeAction" } do
        table.insert(ids, session:at(method))
      end
    end
    local replies, result = session:run(model)
    for _, id in ipairs(ids) do
      assert.is_nil(replies[id].error)
    end
    assert.is_nil(result.stdout:find "%.lua:%d")
  end)
end)
