local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local ORDER, TEXT = "schemas/order/order.xsd", "<!ELEMENT r (#PCDATA)><!ATTLIST r k CDATA #REQUIRED>"

describe("the spelling of a document", function()
  local order, text = assert(xylem.schema.load(ORDER)), api.dtd(TEXT)

  for _, encoding in ipairs { "ISO-8859-1", "US-ASCII", "UTF-16", "Shift_JIS", "windows-1252" } do
    it("keeps every character in " .. encoding, function()
      local value = "é € 日本 <]]> 😀"
      local given = { encoding = encoding, values = { ["r | @k"] = value } }
      for _, cdata in ipairs { {}, { "r" } } do
        given.cdata = cdata
        local document = api.generate(text, 2, given)[2]
        assert.equal(value .. value, xmllint.xpath(document, "concat(/r, /r/@k)"))
      end
    end)
  end

  it("refuses an unknown encoding, and a name that the encoding lacks", function()
    assert.contains("Klingon", api.raised(api.generate, text, 1, { encoding = "Klingon" }))
    assert.contains(
      "é",
      api.raised(api.generate, api.dtd "<!ELEMENT é EMPTY>", 1, { encoding = "US-ASCII" })
    )
  end)

  it("is in no encoding that cannot be read back", function()
    for _, encoding in ipairs { "UTF-32", "UTF-32LE", "UTF-32BE", "UCS-4", "IBM037", "IBM1026" } do
      local folder = files.folder { ["s.dtd"] = TEXT }
      local is_written, result = pcall(api.generate, text, 1, { encoding = encoding })
      if is_written then
        folder:write("d.xml", result[1])
        cli.succeeds(folder, "check --schema s.dtd d.xml")
      else
        assert.contains(encoding, result)
      end
    end
  end)

  it("has CDATA sections where they are asked for", function()
    local given = { cdata = "note", occurs = { note = 1 }, values = { ["note | town"] = "a < b" } }
    assert.matches("<town>a &lt; b<.*<note><!%[CDATA%[a < b%]%]></note>", api.generate(order, 1, given)[1])
  end)

  it("has the prefixes that are asked for", function()
    local given = { prefixes = { po = "urn:example:order", i = "http://www.w3.org/2001/XMLSchema-instance" } }
    local documents = api.generate(order, 5, given)
    xmllint.assert_valid(documents, { xsd = ORDER })
    assert.matches('<po:pay i:type="po:%a+"', documents[1])
    assert.contains("urn:other", api.raised(api.generate, order, 1, { prefixes = { o = "urn:other" } }))
  end)

  it("says why cdata or prefixes are refused", function()
    local function said(given)
      return api.raised(api.generate, order, 1, given)
    end
    assert.contains("an attribute cannot", said { cdata = { "note | @number" } })
    assert.contains('as in { "note" }', said { cdata = { note = true } })
    assert.contains("one prefix", said { prefixes = { a = "urn:example:order", b = "urn:example:order" } })
    assert.contains("not a name", said { prefixes = { ["a:b"] = "urn:example:order" } })
  end)

  it("tells a location with a space from a list of locations", function()
    local function written(location)
      return api.generate(order, 1, { schema_location = location })[1]:match 'schemaLocation="(.-)"'
    end
    assert.equal("urn:example:order my%20dir/o.xsd", written "my dir/o.xsd")
    assert.equal("urn:example:order o.xsd urn:b b.xsd", written "urn:example:order o.xsd\n urn:b b.xsd")
    assert.contains("pair each namespace", api.raised(written, "urn:example:order my dir/o.xsd"))
    assert.contains("must be a URI", api.raised(written, ""))
  end)

  it("names its schema", function()
    local given = { schema_location = "a&b.xsd" }
    assert.contains('xsi:schemaLocation="urn:example:order a&amp;b.xsd"', api.generate(order, 1, given)[1])
    assert.contains('<!DOCTYPE r SYSTEM "s.dtd">', api.generate(text, 1, { schema_location = "s.dtd" })[1])
  end)
end)

describe("an output with {n}", function()
  it("refuses another way to write the digits", function()
    assert.contains("{n:3}", api.raised(require("xylem.generate.naming").of, "i-{n:03d}.xml"))
  end)

  it("gives each document a file, in folders that it makes", function()
    local folder = files.folder { ["s.dtd"] = TEXT }
    cli.succeeds(folder, "generate s.dtd -n 2 -o out/inv-{n}.xml")
    cli.succeeds(folder, "generate s.dtd -n 4 --shard 2/2 --gzip -o out/{n:3}/100%-{n}.xml")
    assert.same({ "003", "004", "inv-1.xml", "inv-2.xml" }, folder:list "out")
    assert.same({ "100%-4.xml.gz" }, folder:list "out/004")
    assert.equal(cli.succeeds(folder, "generate s.dtd"), folder:read "out/inv-1.xml")
  end)
end)
