-- How a DTD is put together: entities, conditional sections, subsets and catalogs.
local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local function load_main(contents)
  return xylem.schema.load(files.folder(contents):path "main.dtd")
end

local function learned_text(schema, document)
  return xmllint.xpath(api.learn(schema, { document }):generator():document(1), "/r")
end

describe("a parameter entity", function()
  it("can stand for names, content and attributes", function()
    local schema = api.dtd [[
      <!ENTITY % name "r"> <!ENTITY % first "a"> <!ENTITY % inline "%first; | b">
      <!ENTITY % common "k (x | y) #REQUIRED">
      <!ELEMENT %name; (%inline;)+> <!ATTLIST %name; %common;>
      <!ELEMENT a EMPTY> <!ELEMENT b EMPTY>]]
    assert.is_nil(api.fault(schema, "<r k='x'><b/><a/></r>"))
    assert.contains("'k'", api.fault(schema, "<r><a/></r>"))
  end)

  it("names a file relative to the one that declares it", function()
    local schema = assert(load_main {
      ["main.dtd"] = '<!ENTITY % m SYSTEM "parts/m.mod"> %m; <!ELEMENT r (a)>',
      ["parts/m.mod"] = '<?xml version="1.0" encoding="UTF-8"?><!ENTITY % n SYSTEM "n.mod"> %n;',
      ["parts/n.mod"] = "<!ELEMENT a EMPTY>",
    })
    assert.is_nil(api.fault(schema, "<r><a/></r>"))
  end)

  it("works in a folder whose name has a space, a percent sign and an accent", function()
    local folder = files.folder {
      ["é 100%/my main.dtd"] = '<!ENTITY % m SYSTEM "m.mod"> %m;',
      ["é 100%/m.mod"] = "<!ELEMENT r EMPTY>",
    }
    assert.equal("r", assert(xylem.schema.load(folder:path "é 100%/my main.dtd")):find_root())
  end)

  it("may name a file in UTF-16", function()
    local schema = assert(load_main {
      ["main.dtd"] = '<!ENTITY % m SYSTEM "m.mod"> %m;',
      ["m.mod"] = "\xFF\xFE" .. ("<!ELEMENT caf\xE9 EMPTY>"):gsub(".", "%0\0"),
    })
    assert.equal("café", schema:find_root())
  end)

  it("whose file is missing is reported with its line", function()
    local problem = api.problem(load_main { ["main.dtd"] = '<!ENTITY % m SYSTEM "gone.mod">\n%m;' })
    assert.matches("main%.dtd:2: .*gone%.mod", problem)
  end)

  it("that is not declared is reported with its line", function()
    local problem = api.problem(load_main { ["main.dtd"] = "<!ELEMENT r ANY>\n%nope;" })
    assert.matches("main%.dtd:2: .*nope", problem)
  end)

  it("that includes itself is refused", function()
    local problem = api.problem(load_main { ["main.dtd"] = '<!ENTITY % m SYSTEM "main.dtd"> %m;' })
    assert.contains("main.dtd:1:", problem)
  end)
end)

describe("a conditional section", function()
  local DTD = [=[
    <!ENTITY % draft "IGNORE">
    <![%draft;[ <!ENTITY % body "a, note"> <![INCLUDE[ <!ELEMENT note EMPTY> ]]> ]]>
    <!ENTITY % body "a">
    <![INCLUDE[ <!ELEMENT r (%body;)> <![IGNORE[ not even markup ]]> ]]>
    <!ELEMENT a EMPTY>]=]

  it("is left out under IGNORE", function()
    assert.is_nil(api.fault(api.dtd(DTD), "<r><a/></r>"))
    assert.contains("<note>", api.fault(api.dtd(DTD), "<r><a/><note/></r>"))
  end)

  it("is switched on from a document's internal subset", function()
    local document = '<!DOCTYPE r SYSTEM "r.dtd" [<!ENTITY % draft "INCLUDE">]><r><a/><note/></r>'
    local folder = files.folder { ["r.dtd"] = DTD, ["doc.xml"] = document }
    local schema = assert(xylem.schema.of_document(folder:path "doc.xml"))
    xmllint.assert_valid(api.generate(api.learn(schema, { document }), 3), { doctype = true }, folder)
  end)
end)

describe("a general entity", function()
  it("comes from the schema, even for a document with no DOCTYPE", function()
    local schema = api.dtd '<!ELEMENT r (#PCDATA)><!ENTITY co "Acme &amp; &who;"><!ENTITY who "Sons">'
    assert.equal("Acme & Sons", learned_text(schema, "<r>&co;</r>"))
  end)

  it("may hold elements, which count each time it is used", function()
    local schema = api.dtd '<!ELEMENT r (a, a, a, a)><!ELEMENT a EMPTY><!ENTITY two "<a/><a/>">'
    assert.is_nil(api.fault(schema, "<r>&two;&two;</r>"))
    assert.is_string(api.fault(schema, "<r>&two;</r>"))
  end)

  it("still works after a document that misused it", function()
    local schema = api.dtd '<!ELEMENT r (a)><!ELEMENT a EMPTY><!ENTITY one "<a/>">'
    local paths = files.folder():write_all { "<r><a/>&one;</r>", "<r>&one;</r>", "<r>&one;</r>" }
    local faults = api.faults(schema, paths)
    assert.same({ [paths[1]] = assert(faults[paths[1]]) }, faults)
  end)

  it("may be a file of the schema's", function()
    local schema = assert(load_main {
      ["main.dtd"] = '<!ELEMENT r (#PCDATA)><!ENTITY legal SYSTEM "legal.ent">',
      ["legal.ent"] = '<?xml version="1.0" encoding="UTF-8"?>No warranty',
    })
    assert.equal("No warranty", learned_text(schema, "<r>&legal;</r>"))
  end)

  it("in the document overrides the schema's", function()
    local schema = api.dtd '<!ELEMENT r (#PCDATA)><!ENTITY who "schema">'
    assert.equal("document", learned_text(schema, '<!DOCTYPE r [<!ENTITY who "document">]><r>&who;</r>'))
  end)

  it("that nothing declares is refused by name", function()
    local schema = api.dtd "<!ELEMENT r (#PCDATA)>"
    assert.matches("^doc%.xml:2: .*nbsp", api.fault(schema, '<!DOCTYPE r SYSTEM "r.dtd">\n<r>&nbsp;</r>'))
  end)
end)

describe("an internal subset", function()
  it("can be the whole schema", function()
    local document = "<!DOCTYPE r [<!ELEMENT r (a+)><!ELEMENT a (#PCDATA)>]><r><a>x</a><a>y</a></r>"
    local schema = assert(xylem.schema.of_document(files.folder():write("doc.xml", document)))
    xmllint.assert_valid(api.generate(api.learn(schema, { document }), 10), { doctype = true })
  end)

  it("adds to the external one", function()
    local document = '<!DOCTYPE r SYSTEM "r.dtd" [<!ATTLIST r k CDATA "&lt;&amp;">]><r k="v"/>'
    local folder = files.folder { ["r.dtd"] = "<!ELEMENT r EMPTY>", ["doc.xml"] = document }
    local schema = assert(xylem.schema.of_document(folder:path "doc.xml"))
    xmllint.assert_valid(api.generate(api.learn(schema, { document }), 3), { doctype = true }, folder)
  end)

  it("does not change a schema that was given", function()
    local document = "<!DOCTYPE r [<!ELEMENT r ANY>]><r>x</r>"
    assert.contains("must be empty", api.fault(api.dtd "<!ELEMENT r EMPTY>", document))
  end)
end)

describe("a catalog", function()
  local folder

  before_each(function()
    folder = files.folder {
      ["lib/catalog.xml"] = [[
        <catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
          <public publicId="-//Example//DTD R//EN" uri="r.dtd"/>
          <nextCatalog catalog="more.xml"/>
        </catalog>]],
      ["lib/more.xml"] = [[
        <catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
          <system systemId="urn:example:r.dtd" uri="r.dtd"/>
        </catalog>]],
      ["lib/r.dtd"] = '<!ENTITY % m SYSTEM "r.mod"> %m;',
      ["lib/r.mod"] = "<!ELEMENT r EMPTY>",
      ["docs/public.xml"] = '<!DOCTYPE r PUBLIC "-//Example//DTD R//EN" "elsewhere.dtd"><r/>',
      ["docs/system.xml"] = '<!DOCTYPE r SYSTEM "urn:example:r.dtd"><r/>',
      ["own/layer.dtd"] = '<!ENTITY % base SYSTEM "urn:example:r.dtd"> %base;',
    }
  end)

  it("resolves a DOCTYPE's public identifier", function()
    local _, said = cli.succeeds(folder, "learn --catalog lib/catalog.xml -o m.json docs/public.xml")
    assert.contains("learned from 1 document", said)
  end)

  it("is found through XML_CATALOG_FILES, and may name another", function()
    local env = { XML_CATALOG_FILES = "missing.xml lib/catalog.xml" }
    local _, said = cli.succeeds(folder, "learn -o m.json docs/system.xml", { env = env })
    assert.contains("learned from 1 document", said)
  end)

  it("resolves a schema's own modules", function()
    assert.contains("<r/>", (cli.succeeds(folder, "generate own/layer.dtd --catalog lib/catalog.xml")))
  end)

  it("is suggested for a module that is not a local file", function()
    assert.contains("--catalog", cli.refuses(folder, "generate own/layer.dtd"))
  end)

  it("that cannot be read is reported", function()
    assert.contains("gone.xml", cli.refuses(folder, "generate lib/r.dtd --catalog gone.xml"))
  end)
end)

describe("a faulty DTD", function()
  for _, case in ipairs {
    { "a syntax error", "<!ELEMENT r (a)>\n<!ELEMENT a (b,, c)>", "main.dtd:2:" },
    { "an element declared twice", "<!ELEMENT r EMPTY>\n\n<!ELEMENT r ANY>", "main.dtd:3:" },
    { "an error in a module", '<!ENTITY % m SYSTEM "m.mod"> %m;', "m.mod:2:" },
    { "a NUL that would hide the rest", "<!ELEMENT r ANY>\n\0<!ELEMENT a EMPTY>", "NUL byte on line 2" },
    { "no elements", "<!-- nothing -->", "declares no elements" },
    { "no bytes", "", "main.dtd" },
  } do
    it("is refused for " .. case[1], function()
      assert.contains(case[3], api.problem(load_main { ["main.dtd"] = case[2], ["m.mod"] = "\n<!ELEMENT>" }))
    end)
  end
end)
