local api = require "spec.support.api"
local cli = require "spec.support.cli"
local content = require "spec.support.naive.content"
local files = require "spec.support.files"
local inference = require "spec.support.inference"
local xsd = require "spec.support.xsd"

local function messages(inferred)
  local found = {}
  for index, change in ipairs(inferred.changes) do
    found[index] = change.message
  end
  return found
end

local function revised(name, text, documents, options)
  options = options or {}
  options.from = files.folder():write(name, text)
  local inferred = inference.of(documents, options)
  inference.assert_accepts(inferred, documents)
  return inferred
end

describe("an older content model", function()
  local OTHERS = "<!ELEMENT a EMPTY><!ELEMENT b EMPTY><!ELEMENT c EMPTY>"

  for _, case in ipairs {
    { "(a, b?, c*)", { "a", "acc" }, "(a, b?, c*)" },
    { "(a, b, c)", { "ac" }, "(a, b?, c)" },
    { "(a, b, c)", { "abbc" }, "(a, b+, c)" },
    { "(a, b, c)", { "axxbc" }, "(a, x*, b, c)" },
    { "(a, b, c)", { "axc" }, "(a, (b | x), c)" },
    { "(a, (b | c)*)", { "abxc" }, "(a, (b | c | x)*)" },
    { "(a?, b?, c?)", { "x", "bx", "xc" }, "(a?, b?, x?, c?)" },
    { "(a, b)", { "abab" }, "(a, b)+" },
    { "(a, b?, c?)", { "acb" }, "(a, (c | b)*)" },
    { "EMPTY", { "ab" }, "(a, b)?" },
    { "(#PCDATA)", { "a" }, "(#PCDATA | a)*" },
    { "ANY", { "x" }, "ANY" },
  } do
    local old, sample, new = table.unpack(case)
    it(("%s becomes %s for %s"):format(old, new, table.concat(sample, " ")), function()
      local from = files.folder():write("old.dtd", ("<!ELEMENT r %s>%s"):format(old, OTHERS))
      assert.equal(new, inference.model(inference.text(content.documents(sample), { from = from }), "r"))
    end)
  end
end)

describe("an older DTD", function()
  local OLD = [[
<!-- <!ELEMENT r ANY> was too loose. -->
<!ENTITY % kinds "new | used">
<!ELEMENT r   (a*, unused?)>
<!ELEMENT a   EMPTY>
<!ATTLIST a   n NMTOKEN #REQUIRED  kind (%kinds;) "new"  v CDATA #FIXED "1 > 0">
<!ELEMENT unused (#PCDATA)>
]]

  it("keeps a NOTATION attribute, unless that gains a value", function()
    local old = '<!NOTATION gif SYSTEM "gif"><!NOTATION png SYSTEM "png"><!ELEMENT r ANY>'
      .. "<!ATTLIST r as NOTATION (gif|png) #REQUIRED>"
    local function attributes(document)
      local from = files.folder():write("old.dtd", old)
      return inference.text({ document }, { from = from }):match "<!ATTLIST.*"
    end
    assert.contains("as NOTATION (gif|png) #REQUIRED", attributes '<r as="gif" x="1"/>')
    assert.contains("as (gif | png | svg) #REQUIRED", attributes '<r as="svg"/>')
  end)

  it("keeps a NOTATION attribute that is fixed", function()
    local old = '<!NOTATION gif SYSTEM "gif"><!ELEMENT r ANY><!ATTLIST r as NOTATION (gif) #FIXED "gif">'
    local from = files.folder():write("old.dtd", old)
    assert.contains('NOTATION (gif) #FIXED "gif"', inference.text({ '<r x="1"/>' }, { from = from }))
  end)

  it("keeps its text wherever nothing changes, and lists what does", function()
    local folder = files.folder { ["old.dtd"] = OLD }
    local stdin = '<r><a kind="lent" v="2" x="1"/><a n="a b"/><b/></r>'
    local text, stderr = cli.succeeds(folder, "infer --from old.dtd -", { stdin = stdin })
    assert.equal(
      [[
<!-- <!ELEMENT r ANY> was too loose. -->
<!ENTITY % kinds "new | used">
<!ELEMENT r (a*, b?, unused?)>
<!ELEMENT a   EMPTY>
<!ATTLIST a
  n    CDATA               #IMPLIED
  kind (new | used | lent) "new"
  v    CDATA               "1 > 0"
  x    CDATA               #IMPLIED>
<!ELEMENT unused (#PCDATA)>

<!ELEMENT b EMPTY>
]],
      text
    )
    assert.equal(
      [[
a: @kind now also allows "lent"
a: @v is no longer fixed
a: @n is now CDATA, not NMTOKEN
r: the content was (a*, unused?) and is now (a*, b?, unused?)
a: @n is now optional
a: added the attribute @x
b: added this element
made 7 changes for 1 document
]],
      stderr
    )
  end)

  it("is written anew when it has modules", function()
    local folder = files.folder { ["old.dtd"] = '<!ENTITY % m SYSTEM "m.dtd"> %m;', ["m.dtd"] = OLD }
    local documents = { "<r><b/></r>", '<r><a n="1"/><unused/></r>' }
    inference.assert_accepts(inference.of({ documents[1] }, { from = folder:path "old.dtd" }), documents)
  end)

  local KEYED = "<!ELEMENT r (a*)><!ELEMENT a EMPTY><!ATTLIST a id %s #REQUIRED ref %s #IMPLIED>"

  it("loses the IDs and references that the documents break", function()
    local old = KEYED:format("ID", "IDREF")
    assert.same(
      { "a: @ref is now NMTOKEN, since some name no ID" },
      messages(revised("old.dtd", old, { '<r><a id="x" ref="y"/></r>' }))
    )
    assert.equal(2, #revised("old.dtd", old, { '<r><a id="x" ref="x"/><a id="x"/></r>' }).changes)
  end)

  it("gains those that they bear out, under --keys", function()
    local documents = { '<r><a id="x"/><a id="y" ref="x"/></r>' }
    local inferred = revised("old.dtd", KEYED:format("CDATA", "CDATA"), documents, { keys = true })
    assert.same({ "a: @id is now ID", "a: @ref is now IDREF" }, messages(inferred))
  end)

  it("does not change for an outlier", function()
    local documents = content.documents({ "a" }, 50)
    documents[51] = "<r><a/><x/></r>"
    local from = files.folder():write("old.dtd", "<!ELEMENT r (a)><!ELEMENT a EMPTY>")
    local inferred = inference.of(documents, { from = from, outliers = true })
    assert.same({ 0, 1 }, { #inferred.changes, #inferred.outliers })
  end)

  it("stays a DTD", function()
    local folder = files.folder { ["old.dtd"] = OLD, ["d.xml"] = "<r/>" }
    assert.contains("only be revised as a DTD", cli.refuses(folder, "infer --from old.dtd -o new.xsd d.xml"))
  end)
end)

describe("an older XSD", function()
  it("loses only the facets and bounds that the documents break", function()
    local old = xsd.file(
      xsd.root '<element name="n" type="Small" maxOccurs="20"/><element name="i" type="xs:int"/>'
        .. [[
<simpleType name="Small"><restriction base="xs:int"><minInclusive value="1"/><maxInclusive value="9"/>
</restriction></simpleType>]]
    )
    assert.same({}, revised("old.xsd", old, { "<r>" .. ("<n>9</n>"):rep(20) .. "<i>1</i></r>" }).changes)
    local inferred = revised("old.xsd", old, { "<r>" .. ("<n>10</n>"):rep(21) .. "<i>1.5</i></r>" })
    assert.same({
      "n: the text has lost its maxInclusive 9",
      "i: the text is now xs:decimal, not xs:int",
      "r: the content was (n{1,20}, i) and is now (n{1,21}, i)",
    }, messages(inferred))
    assert.contains('<xs:simpleType name="Small">', inferred:text())
    assert.contains("minInclusive is 1", api.fault(inferred:schema(), "<r><n>0</n><i>1</i></r>"))
  end)

  it("keeps a restriction for xsi:type, until it is widened", function()
    local old = xsd.file [[
<element name="r" type="Wide"/>
<complexType name="Wide"><sequence><element name="a" type="xs:string" minOccurs="0" maxOccurs="3"/></sequence>
<attribute name="k"/></complexType>
<complexType name="Narrow"><complexContent><restriction base="Wide">
<sequence><element name="a" type="xs:string"/></sequence><attribute name="k" use="prohibited"/>
</restriction></complexContent></complexType>]]
    local narrow = '<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="Narrow"%s><a/></r>'
    local same = revised("old.xsd", old, { narrow:format "" })
    assert.same({}, same.changes)
    assert.contains("k", api.fault(same:schema(), narrow:format ' k="1"'))
    assert.same({
      "Narrow: added the attribute @x",
      "r: has no type now, since an xsi:type no longer derives from the one it had",
    }, messages(revised("old.xsd", old, { narrow:format ' x="1"' })))
  end)

  it("frees a fixed text that gains children", function()
    local old = xsd.file '<element name="r" type="xs:int" fixed="7"/>'
    assert.equal("r: the text is no longer fixed", messages(revised("old.xsd", old, { "<r>7<a/></r>" }))[1])
  end)

  it("keeps the notations that its datatypes name", function()
    local old = xsd.file [[<notation name="png" public="image/png"/>
<element name="r"><complexType><attribute name="f"><simpleType>
<restriction base="xs:NOTATION"><enumeration value="png"/></restriction>
</simpleType></attribute></complexType></element>]]
    local text = revised("old.xsd", old, { '<r f="png" x="1"/>' }):text()
    assert.contains('<xs:notation name="png" public="image/png"/>', text)
  end)

  it("keeps the prefixes of its QNames, and gives up a list that lacks one", function()
    local old = xsd.file(
      [[<element name="r"><complexType><attribute name="d" type="xs:QName" default="e:z"/>
<attribute name="c"><simpleType><restriction base="xs:QName"><enumeration value="e:a"/></restriction>
</simpleType></attribute></complexType></element>]],
      'xmlns:e="urn:e"'
    )
    local function changes(attributes)
      local document = ('<r xmlns:e="urn:e" xmlns:k="urn:e" %s/>'):format(attributes)
      return messages(revised("old.xsd", old, { document }))
    end
    assert.same({ "r: added the attribute @x" }, changes 'c="e:a" x="1"')
    assert.same({}, changes 'c="k:a"')
    assert.same({ "r: @c has lost its list of QNames" }, changes 'c="k:b"')
  end)

  it("widens an xs:all", function()
    local all = '<all><element name="a"/><element name="b"/></all>'
    local old = xsd.file('<element name="r"><complexType>' .. all .. "</complexType></element>")
    local inferred = revised("old.xsd", old, content.documents { "xa" })
    assert.equal("r: the content was (a & b) and is now (a & b? & x?)", messages(inferred)[1])
  end)

  it("keeps its namespaces, wildcards and keys, until a key is broken", function()
    local old, friday = files.read "schemas/bakery/bakery.xsd", files.read "schemas/bakery/corpus/friday.xml"
    friday = friday:gsub(" *<order[^>]*>%s*<customer xsi:nil.-</order>", "")
    local same = revised("old.xsd", old, { (friday:gsub("<day ", '%0shift="early" ')) })
    assert.same({ "day: added the attribute @shift" }, messages(same))
    assert.contains(
      "as ordered requires",
      api.fault(same:schema(), (friday:gsub('product="B21"', 'product="B99"')))
    )
    local broken = revised("old.xsd", old, { (friday:gsub('product="B21"', 'product="B99"')) })
    assert.same({ "day: dropped the keyref ordered" }, messages(broken))
  end)
end)

describe("an older schema's own text", function()
  local ROOT = [[<element name="r" final="#all" block="extension" type="T">
<annotation><documentation>The root.</documentation></annotation></element>]]
  local TYPES = [[<complexType name="T"/>
<complexType name="U"><complexContent><extension base="T"/></complexContent></complexType>]]
  local LOSS = "old.xsd: the schema is written anew, without its annotations, 'block' and 'final';"
  local folder

  before_each(function()
    folder = files.folder { ["old.xsd"] = xsd.file(ROOT .. TYPES), ["d.xml"] = "<r/>", ["out/keep"] = "" }
  end)

  it("stays, byte for byte, if nothing need change", function()
    local text, stderr = cli.succeeds(folder, "infer --from old.xsd d.xml")
    assert.same({ folder:read "old.xsd", "made 0 changes for 1 document\n" }, { text, stderr })
    local dtd = '<?xml version="1.0" encoding="ISO-8859-1"?>\r\n<!-- caf\xE9 --><!ELEMENT r EMPTY>'
    folder:write("old.dtd", dtd)
    for _, name in ipairs { "old.dtd", "out/new.dtd" } do
      cli.succeeds(folder, "infer --from old.dtd d.xml -o " .. name)
      assert.equal(dtd, folder:read(name))
    end
    assert.contains("café", cli.json(folder, "infer --json --from old.dtd d.xml").schema)
  end)

  it("is reported as lost if something must", function()
    assert.contains(LOSS, select(2, cli.succeeds(folder, "infer --from old.xsd -", { stdin = "<r>x</r>" })))
    assert.contains(LOSS, cli.json(folder, "infer --json --from old.xsd -", { stdin = "<r>x</r>" }).loss)
  end)

  it("does not stay if it blocks a document", function()
    local documents = { xsd.document '<r xsi:type="U"/>' }
    assert.contains(LOSS, revised("old.xsd", folder:read "old.xsd", documents):loss())
  end)

  it("stays only where it finds its other files", function()
    folder:write("old.xsd", xsd.file '<include schemaLocation="part.xsd"/>')
    folder:write("part.xsd", xsd.file(ROOT .. TYPES))
    assert.not_contains("anew", select(2, cli.succeeds(folder, "infer --from old.xsd -o new.xsd d.xml")))
    assert.equal(folder:read "old.xsd", folder:read "new.xsd")
    for _, name in ipairs { "out/new.xsd", "part.xsd" } do
      assert.contains(LOSS, select(2, cli.succeeds(folder, "infer --from old.xsd d.xml -o " .. name)))
      cli.succeeds(folder, "check d.xml --schema " .. name)
    end
  end)
end)

describe("an older notation", function()
  it("is revised as an XSD", function()
    local documents =
      { "<Dept><Head>A</Head><Seniors><Emp><Name>A</Name><Fax>1</Fax></Emp></Seniors><Juniors/></Dept>" }
    local inferred = revised("old.lua", files.read "schemas/dept/dept.lua", documents)
    assert.equal("Emp: the content was (Name, Tel*) and is now (Name, Fax?, Tel*)", messages(inferred)[1])
  end)
end)
