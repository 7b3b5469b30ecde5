local api = require "spec.support.api"
local cli = require "spec.support.cli"
local content = require "spec.support.naive.content"
local files = require "spec.support.files"
local inference = require "spec.support.inference"
local shell = require "spec.support.shell"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local XSD = { format = "xsd" }
local XSI = ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'

local function words(text)
  local found = {}
  for word in text:gmatch "%S+" do
    found[#found + 1] = word:gsub("-", "")
  end
  return found
end

--- A root with an element for each value.
local function rows(format, values)
  local body = {}
  for index, value in ipairs(values) do
    body[index] = format:gsub("@", value)
  end
  return table.concat(body)
end

describe("an inferred content model", function()
  for sample, model in pairs {
    ["icf iscf ibcpf isbbbcpf"] = "(i, s?, b*, c, p?, f)",
    ["xay xby"] = "(x, (a | b), y)",
    ["tab tba tbbab taa"] = "(t, (a | b)+)",
    ["- kv kvkv kvkvkv"] = "(k, v)*",
    ["xy xaby"] = "(x, (a, b)?, y)",
    ["ab cd"] = "((a, b) | (c, d))",
    ["aba"] = "(a, b, a)",
    ["aab"] = "(a, a, b)",
    ["a aa"] = "(a+)",
    ["a aba ababa abababa"] = "(a, (b, a)*)",
  } do
    it(("is %s for %s"):format(model, sample), function()
      assert.equal(model, inference.model(inference.text(content.documents(words(sample), 20)), "r"))
    end)
  end

  it("stays a plain chain while the evidence is thin", function()
    assert.equal("(x, a?, b?, y)", inference.model(inference.text(content.documents { "xy", "xaby" }), "r"))
  end)

  it("tells empty, blank, text and mixed content apart", function()
    local text =
      inference.text { "<r><e/><b> </b><c><!-- --></c><t>x</t><m>x<e/></m><d><![CDATA[ ]]><e/></d></r>" }
    local mixed = "(#PCDATA | e)*"
    for name, model in pairs {
      e = "EMPTY",
      b = "(#PCDATA)",
      c = "(#PCDATA)",
      t = "(#PCDATA)",
      m = mixed,
      d = mixed,
    } do
      assert.equal(model, inference.model(text, name))
    end
  end)

  it("holds beyond the limits of the prefix tree", function()
    local rng, long = xylem.rng(1), { "t" }
    for index = 2, 300 do
      long[index] = rng:pick { "a", "b", "c" }
    end
    local documents = content.documents { table.concat(long) .. "z", "t" .. ("a"):rep(99) .. "z" }
    assert.matches("^%(t, %(. | . | .%)%+, z%)$", inference.model(inference.text(documents), "r"))
  end)

  it("is a free choice among very many names", function()
    local names = {}
    for index = 1, 600 do
      names[index] = "n" .. index
    end
    assert.matches(
      "^%(n1 | n2 | .* | n600%)%*$",
      inference.model(inference.text(content.documents { names }), "r")
    )
  end)
end)

describe("an inferred DTD", function()
  it("does not break a long line within a value", function()
    local space = "tag:registry.example.com,2005:schemas/feeds/version-2"
    local documents = { ('<syndication-feed xmlns:extension="%s"><a/></syndication-feed>'):format(space) }
    assert.contains(space, inference.text(documents))
    inference.assert_accepts(inference.of(documents), documents)
  end)

  it("has required, optional, listed and fixed attributes", function()
    local body = rows('<a n="@" k="@"/>', words(("on off "):rep(8))) .. '<a n="x y" b="true"/>'
    assert.equal(
      [[
<!ELEMENT r (a+)>
<!ATTLIST r xmlns CDATA #FIXED "urn:x">

<!ELEMENT a EMPTY>
<!ATTLIST a
  n CDATA          #REQUIRED
  k (off | on)     #IMPLIED
  b (true | false) #IMPLIED>
]],
      inference.text { '<r xmlns="urn:x">' .. body .. "</r>" }
    )
  end)

  it("declares the entities that the documents took from their own", function()
    local folder = files.folder {
      ["own.dtd"] = '<!ENTITY e "caf&#233; &#38;amp; 5&#37;"><!ENTITY unused "x">',
      ["d.xml"] = '<!DOCTYPE r SYSTEM "own.dtd"><r>&e;</r>',
    }
    local inferred = assert(xylem.infer(folder.root))
    assert.not_contains("unused", inferred:text())
    inferred:save(folder:path "own.dtd")
    assert.same({}, xmllint.faults({ folder:path "d.xml" }, { doctype = true }))
    assert.contains("café &amp; 5%", api.learn(inferred:schema(), { "<r>&e;</r>" }):generator():document(1))
  end)
end)

describe("an inferred XSD", function()
  for values, type in pairs {
    ["1 -20 300"] = "xs:integer",
    ["1 2 00742"] = "xs:string",
    ["1 2"] = "xs:string",
    ["1 2.50 -0.1"] = "xs:decimal",
    ["1 2.5 1.0e9"] = "xs:double",
    ["1 2 123456789012345678901234567"] = "xs:string",
    ["true false"] = "xs:boolean",
    ["2031-02-28"] = "xs:date",
    ["2031-02-28 2031-02-30"] = "xs:string",
    ["2031-02-28T10:00:00Z"] = "xs:dateTime",
    ["10:00:00"] = "xs:time",
    ["P1D PT2H P3Y"] = "xs:duration",
    ["red green red green"] = "xs:string",
    [("red green "):rep(8)] = "V",
    [("red green "):rep(20) .. "blue"] = "xs:string",
  } do
    it(("gives %s to %.40s"):format(type, values), function()
      local document = "<r>" .. values:gsub("(%S+) ?", "<v>%1</v>") .. "</r>"
      assert.contains(('name="v" type="%s"'):format(type), inference.text({ document }, XSD))
    end)
  end

  it("has xs:all where the order is free and nothing repeats", function()
    local text = inference.text(content.documents { "abc", "ca" }, XSD)
    assert.matches('<xs:all>%s*<xs:element name="a">.-name="b" minOccurs="0".-</xs:all>', text)
    assert.not_contains("xs:all", inference.text(content.documents { "abc", "caa" }, XSD))
    assert.not_contains("xs:all", inference.text({ "<r><r><a/><r/></r><a/><r/></r>" }, XSD))
  end)

  it("gives one name two types where its contexts differ, and only there", function()
    local person, firm = "<name><given>A</given></name><tel>1</tel>", "<name>B</name><tel>2</tel>"
    local inferred = inference.of({ ("<r><person>%s</person><firm>%s</firm></r>"):format(person, firm) }, XSD)
    assert.equal(7, inferred.elements)
    local swapped = ("<r><person>%s</person><firm>%s</firm></r>"):format(firm, person)
    assert.contains("<name>", api.fault(inferred:schema(), swapped))
  end)

  it("has a file for each namespace", function()
    local documents =
      { '<r xmlns="urn:x:main" xmlns:p="urn:p" p:k="1"><p:a xml:lang="en"><b xmlns=""/></p:a></r>' }
    local inferred, folder = inference.of(documents, XSD), files.folder()
    assert.contains("needs 3 files", api.problem(inferred:text()))
    assert(inferred:save(folder:path "my s.xsd"))
    assert.same({ "my s-p.xsd", "my s-xml.xsd", "my s.xsd" }, folder:list())
    xmllint.assert_valid(documents, { xsd = folder:path "my s.xsd" })
    inference.assert_accepts(inferred, documents)
  end)

  it("derives the types that xsi:type names, and allows xsi:nil", function()
    local body = '<s xsi:type="Dot"/><s xsi:type="Box"><w>1</w></s><n xsi:nil="true"/><n>x</n>'
    local documents = { ("<r%s>%s</r>"):format(XSI, body) }
    local inferred = inference.of(documents, XSD)
    inference.assert_accepts(inferred, documents)
    assert.contains('<xs:complexType name="S" abstract="true"/>', inferred:text())
    assert.contains('<xs:extension base="S">', inferred:text())
  end)
end)

describe("keys", function()
  local function keys_of(body, format)
    local documents = { "<r>" .. body .. "</r>" }
    local inferred = inference.of(documents, { keys = true, format = format })
    inference.assert_accepts(inferred, documents)
    return inferred.keys, inferred:text()
  end

  it("are IDs and references where the values are names", function()
    local body = rows('<p id="@"/>', words "p1 p2 p3") .. rows('<q to="@" all="@ p3"/>', words "p1 p2 p3 p1")
    local keys, text = keys_of(body)
    assert.equal("p/@id", keys[1].key)
    assert.matches("id ID #REQUIRED.*to +IDREF +#REQUIRED.*all +IDREFS", text)
  end)

  it("are xs:key and xs:keyref where they are numbers or texts", function()
    local body = rows("<part><id>@</id></part>", words "1 2 3")
      .. rows('<line part="@" qty="@"/>', words "1 2 3 1")
    local keys, text = keys_of(body, "xsd")
    assert.same({ { key = "id", references = { "line/@part" } } }, keys)
    assert.matches('<xs:keyref name="line%-part%-ref" refer="id%-key">', text)
    assert.same({}, (keys_of(body, "dtd")))
  end)

  it("may be the union of several elements'", function()
    local keys = keys_of('<a id="x"/><a id="y"/><b id="z"/><see ref="x"/><see ref="z"/>')
    assert.same(
      { { key = "a/@id", references = { "see/@ref" } }, { key = "b/@id", references = { "see/@ref" } } },
      keys
    )
  end)

  it("are not found where a value repeats or a reference dangles", function()
    assert.same({}, (keys_of(rows('<p id="@"/>', words "p1 p2 p1"))))
    assert.same({}, keys_of(rows('<p id="@"/>', words "p1 p2") .. '<q ref="p1"/><q ref="p9"/>')[1].references)
  end)

  it("hold within each document, not across them", function()
    local documents =
      { '<r><p id="a"/><p id="b"/><q ref="c"/></r>', '<r><p id="a"/><p id="c"/><q ref="a"/></r>' }
    assert.same({ { key = "p/@id", references = {} } }, inference.of(documents, { keys = true }).keys)
  end)

  it("are not all IDs when two share values", function()
    local _, text = keys_of(rows('<a id="@"/>', words "x y") .. rows('<b id="@"/>', words "x y"), "xsd")
    assert.matches('xs:ID".*<xs:key name="b%-id%-key">', text)
  end)
end)

describe("xylem infer", function()
  local folder
  before_each(function()
    folder = files.folder { ["docs/a.xml"] = "<r><a/></r>", ["docs/b.xml.gz"] = shell.gzip "<r><a/><b/></r>" }
  end)

  it("prints a DTD, or writes the format that -o names", function()
    assert.same(
      { "<!ELEMENT r (a, b?)>\n<!ELEMENT a EMPTY>\n<!ELEMENT b EMPTY>\n", "" },
      { cli.succeeds(folder, "infer docs") }
    )
    assert.same(
      { "", "inferred 3 elements from 2 documents\n" },
      { cli.succeeds(folder, "infer -o s.xsd docs") }
    )
    cli.succeeds(folder, "check --schema s.xsd docs")
    assert.contains("<xs:schema", cli.succeeds(folder, "infer --format xsd -", { stdin = "<r/>" }))
  end)

  it("lists outliers with their files and lines", function()
    local book = "<book><title/><year/></book>\n"
    folder:write("d.xml", "<r>\n" .. book:rep(40) .. "<book><titel/><year/></book>\n" .. book .. "</r>")
    local text, stderr = cli.succeeds(folder, "infer --outliers d.xml")
    assert.equal("d.xml:42: left out an outlier: <book> with the children (titel, year)\n", stderr)
    assert.not_contains("titel", text)
    local report = cli.json(folder, "infer --outliers --json d.xml")
    assert.same({ text, "d.xml", 42 }, { report.schema, report.outliers[1].path, report.outliers[1].line })
  end)

  it("takes a strategy from a script", function()
    folder:write("s.lua", "return { generalize = function(tree) return tree end }")
    local text = cli.succeeds(folder, "infer --script s.lua -", { stdin = "<r><a/><b/><a/><b/></r>" })
    assert.equal("(a, b, a, b)", inference.model(text, "r"))
  end)

  it("can leave out a broken document, all of it", function()
    folder:write("docs/c.xml", "<r><c/>")
    assert.matches("^docs/c.xml:1: ", cli.refuses(folder, "infer docs"))
    assert.not_contains("ELEMENT c", cli.succeeds(folder, "infer --skip-invalid docs"))
  end)

  local laughs = '<!DOCTYPE r [<!ENTITY e "' .. ("x"):rep(50000) .. '">]><r>' .. ("&e;"):rep(500) .. "</r>"
  for part, document in pairs {
    ["&e; is not defined"] = '<!DOCTYPE r SYSTEM "../gone.dtd"><r>&e;</r>',
    ["may not make xylem read files"] = '<!DOCTYPE r [<!ENTITY e SYSTEM "docs/a.xml">]><r>&e;</r>',
    ["limit entity-expansion"] = laughs,
    ["limit document-depth"] = ("<r>"):rep(10001),
    ["prefix p"] = "<p:r/>",
    ["xsi:nil has content"] = ('<r%s xsi:nil="true">x</r>'):format(XSI),
    ["its prefix declared"] = ('<r%s xsi:type="p:T"/>'):format(XSI),
  } do
    it("refuses a document with: " .. part, function()
      folder:write("d.xml", document)
      local stderr = cli.refuses(folder, "infer -o s.xsd d.xml")
      assert.matches("^d.xml:1: ", stderr)
      assert.contains(part, stderr)
    end)
  end

  it("takes the format from a name that ends in .gz", function()
    assert.equal("xsd", cli.json(folder, "infer --json -o s.xsd.gz docs").format)
  end)

  it("refuses wrong usage", function()
    assert.contains("a DTD or an XSD", cli.rejects_usage(folder, "infer -o s.rng docs"))
    assert.contains("does not fit", cli.rejects_usage(folder, "infer --format dtd -o s.xsd docs"))
    assert.contains("overwrite", cli.rejects_usage(folder, "infer -o docs/a.xml docs"))
    assert.contains("the root is <r>, not <x>", cli.refuses(folder, "infer --root x docs"))
  end)
end)

describe("learn with no schema", function()
  local PEOPLE = rows('<person id="@"><name>N@</name></person>', words "11 12 13 14")
  local DOCUMENT = "<r>" .. PEOPLE .. rows('<loan person="@"/>', words "11 12 12 14 11") .. "</r>"

  it("infers one, from standard input too, and keeps references intact", function()
    local folder = files.folder()
    local _, stderr = cli.succeeds(folder, "learn -o m.json -", { stdin = DOCUMENT })
    assert.contains("inferred a schema with 4 elements and 1 key\n", stderr)
    local loans = 0
    for document in cli.succeeds(folder, "generate m.json -n 30 --compact"):gmatch "[^\n]+" do
      for person in document:gmatch 'loan person="(.-)"' do
        loans = loans + 1
        assert.equal(1, select(2, document:gsub(('id="%s"'):format(person), "")), document)
      end
    end
    assert.is_true(loans > 30)
  end)

  it("infers one if the DOCTYPE declares no element", function()
    local folder = files.folder { ["d.xml"] = '<!DOCTYPE r [<!ATTLIST a id ID #IMPLIED>]><r><a id="x"/></r>' }
    assert.contains("inferred a schema", select(2, cli.succeeds(folder, "learn -o m.json d.xml")))
  end)

  it("says what is really wrong with a document that it leaves out", function()
    local folder = files.folder { ["1.xml"] = "<r><a/></r>", ["2.xml"] = "<r><b></r>" }
    assert.contains("tag mismatch", select(2, cli.succeeds(folder, "learn --skip-invalid -o m.json .")))
  end)

  it("looks past a first file that is not XML, but not past a broken DTD", function()
    local folder = files.folder { ["1.xml"] = "junk", ["2.xml"] = "", ["s.dtd"] = "<!ELEMENT r EMPTY>" }
    folder:write("3.xml", '<!DOCTYPE r SYSTEM "s.dtd"><r/>')
    local command = "learn --skip-invalid -o m.json ."
    assert.contains("3.xml: using its schema", select(2, cli.succeeds(folder, command)))
    assert.contains("1.xml:1: this is not XML", cli.refuses(folder, "learn -o m.json ."))
    folder:write("s.dtd", "<!ELEMENT r")
    assert.contains("s.dtd:1: ", cli.refuses(folder, command))
  end)

  it("names the schema, not a temporary file, when it is beyond a limit", function()
    local document = ""
    for depth = 1, 510 do
      document = ("<e%d>%s</e%d>"):format(depth, document, depth)
    end
    local stderr = cli.refuses(files.folder(), "learn -o m.json -", { stdin = document })
    assert.matches("the inferred schema: .*limit required%-depth", stderr)
  end)

  it("gives shards one schema, so that they merge", function()
    local paths = files.folder():write_all { "<r><a/></r>", "<r><b/></r>" }
    local first, second =
      xylem.learn(nil, paths, { shard = "1/2" }), xylem.learn(nil, paths, { shard = "2/2" })
    assert.equal(2, assert(xylem.merge { first, second }):facts().documents)
  end)

  it("keeps rare values out of the schema too", function()
    local document = "<r>" .. rows("<v>@</v>", words(("usual "):rep(30) .. "secret secret")) .. "</r>"
    assert.not_contains("secret", (api.saved(api.learn(nil, { document }, { min_support = 3 }))))
  end)
end)
