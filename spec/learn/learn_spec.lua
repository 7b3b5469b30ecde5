local api = require "spec.support.api"
local cli = require "spec.support.cli"
local dept = require "spec.support.cases.dept"
local files = require "spec.support.files"
local shell = require "spec.support.shell"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local LEARN = "learn --schema dept.dtd -o m.json "

-- Its fault comes late, after values and counts that must not reach the model.
local INVALID = dept.d0:gsub("Ines", "Intruder"):gsub("<Juniors/>", "<Tel>1</Tel>")

describe("xylem learn", function()
  local folder

  before_each(function()
    folder = files.folder { ["dept.dtd"] = dept.dtd, ["d0.xml"] = dept.d0, ["bad.xml"] = INVALID }
  end)

  local function model_of(corpus, options)
    cli.succeeds(folder, LEARN .. corpus, options)
    return folder:read "m.json"
  end

  it("says what it read on standard error alone", function()
    local stdout, stderr = cli.succeeds(folder, LEARN .. "d0.xml d0.xml")
    assert.equal("", stdout)
    assert.contains("2 documents (16 elements)", stderr)
  end)

  it("says nothing under --quiet", function()
    assert.same({ "", "" }, { cli.succeeds(folder, LEARN .. "--quiet d0.xml") })
  end)

  it("stops at an invalid document with its file, line, what it found and what it expected", function()
    local stderr = cli.refuses(folder, LEARN .. "d0.xml bad.xml")
    assert.contains("bad.xml:10: found <Tel> in <Dept>; expected <Juniors>", stderr)
  end)

  it("leaves an older model alone when it fails", function()
    folder:write("m.json", "older")
    cli.refuses(folder, LEARN .. "d0.xml bad.xml")
    assert.equal("older", folder:read "m.json")
    assert.same({ "bad.xml", "d0.xml", "dept.dtd", "m.json" }, folder:list())
  end)

  for _, input in ipairs { "d0.xml", "dept.dtd" } do
    it("does not write the model over " .. input, function()
      local before = folder:read(input)
      assert.contains("overwrite", cli.rejects_usage(folder, "learn --schema dept.dtd d0.xml -o ./" .. input))
      assert.equal(before, folder:read(input))
    end)
  end

  describe("--skip-invalid", function()
    it("leaves an invalid document out whole", function()
      assert.equal(model_of "d0.xml", model_of "--skip-invalid bad.xml d0.xml bad.xml")
    end)

    it("leaves out a document that is cut short", function()
      folder:write("cut.xml", INVALID:sub(1, 100))
      assert.equal(model_of "d0.xml", model_of "--skip-invalid cut.xml d0.xml")
    end)

    it("says which it left out, and how many", function()
      local _, stderr = cli.succeeds(folder, LEARN .. "--skip-invalid bad.xml d0.xml bad.xml")
      assert.contains("bad.xml:10:", stderr)
      assert.contains("left out 2 invalid documents", stderr)
    end)

    it("lists them under --json", function()
      local report = cli.json(folder, LEARN .. "--skip-invalid --json bad.xml d0.xml")
      assert.same({ 1, 1, "bad.xml" }, { report.documents, #report.skipped, report.skipped[1].path })
    end)

    it("fails when nothing is left", function()
      assert.contains("every document is invalid", cli.refuses(folder, LEARN .. "--skip-invalid bad.xml"))
    end)

    it("does not pass over a file that is missing", function()
      assert.contains("gone.xml", cli.refuses(folder, LEARN .. "--skip-invalid d0.xml gone.xml"))
    end)
  end)

  describe("reads", function()
    it("a gzip file", function()
      folder:write("d0.xml.gz", shell.gzip(dept.d0))
      assert.equal(model_of "d0.xml", model_of "d0.xml.gz")
    end)

    it("no gzip file that is cut short", function()
      folder:write("d0.xml.gz", shell.gzip(dept.d0):sub(1, -5))
      assert.matches("d0%.xml%.gz: .*cut short", cli.refuses(folder, LEARN .. "d0.xml.gz"))
    end)

    it("standard input", function()
      assert.equal(model_of "d0.xml", model_of("-", { stdin = dept.d0 }))
    end)

    it("standard input under that name", function()
      assert.contains("(standard input):10:", cli.refuses(folder, LEARN .. "-", { stdin = INVALID }))
    end)

    it("a folder", function()
      folder:write("corpus/a.xml", dept.d0)
      folder:write("corpus/more/b.xml.gz", shell.gzip(dept.d0))
      assert.equal(model_of "d0.xml d0.xml", model_of "corpus")
    end)
  end)

  describe("without --schema", function()
    local function with_doctype(system_id)
      return ('<!DOCTYPE Dept SYSTEM "%s">\n%s'):format(system_id, dept.d0)
    end

    it("follows the DOCTYPE to a DTD below the document's folder, and says which", function()
      folder:write("corpus/dtd/staff.dtd", dept.dtd)
      folder:write("corpus/a.xml", with_doctype "dtd/staff.dtd")
      assert.contains("dtd/staff.dtd", (select(2, cli.succeeds(folder, "learn -o m.json corpus"))))
    end)

    it("does not write the model over that DTD", function()
      folder:write("a.xml", with_doctype "dept.dtd")
      assert.contains("overwrite", cli.rejects_usage(folder, "learn -o dept.dtd a.xml"))
      assert.equal(dept.dtd, folder:read "dept.dtd")
    end)

    it("infers one when the DOCTYPE leads nowhere, and says why", function()
      folder:write("a.xml", with_doctype "gone.dtd")
      local _, stderr = cli.succeeds(folder, "learn -o m.json a.xml")
      assert.matches("a%.xml:1: .*gone%.dtd.*%-%-schema.*\ninferred a schema", stderr)
    end)

    it("infers none when the DOCTYPE leads to a broken one", function()
      folder:write("a.xml", with_doctype "broken.dtd")
      folder:write("broken.dtd", "<!ELEMENT")
      assert.contains("broken.dtd:1: ", cli.refuses(folder, "learn -o m.json a.xml"))
    end)
  end)

  it("lets --schema override the DOCTYPE", function()
    folder:write("other.dtd", "<!ELEMENT Dept EMPTY>")
    folder:write("a.xml", '<!DOCTYPE Dept SYSTEM "other.dtd">' .. dept.d0)
    assert.equal(1, cli.json(folder, LEARN .. "--json a.xml").documents)
  end)
end)

describe("a corpus folder", function()
  it("is its *.xml and *.xml.gz at any depth, in sorted order", function()
    local folder = files.folder { ["c.xml"] = "", ["b/z.xml.gz"] = "", ["a.xml"] = "", ["notes.txt"] = "" }
    local expected = { folder:path "a.xml", folder:path "b/z.xml.gz", folder:path "c.xml" }
    assert.same(expected, xylem.corpus(folder.root))
  end)

  it("is read once when a link leads back into it", function()
    local folder = files.folder { ["inner/a.xml"] = "" }
    folder:link("inner/loop", "..")
    assert.same({ folder:path "inner/a.xml" }, xylem.corpus(folder.root))
  end)

  it("is refused when it has no documents", function()
    assert.contains("no *.xml", api.problem(xylem.corpus(files.folder({ ["notes.txt"] = "" }).root)))
  end)
end)

describe("a learned value", function()
  local TEXT = "<!ELEMENT r (#PCDATA)>"

  local function declared(encoding, body)
    return ('<?xml version="1.0" encoding="%s"?><r>%s</r>'):format(encoding, body)
  end

  for name, document in pairs {
    ["UTF-8 with a byte-order mark"] = "\u{FEFF}<r>café</r>",
    ["ISO-8859-1"] = declared("ISO-8859-1", "caf\xE9"),
    ["UTF-16"] = "\xFF\xFE" .. declared("UTF-16", "caf\xE9"):gsub(".", "%0\0"),
    ["references and CDATA"] = "<r>c<![CDATA[af]]><!-- -->&#xE9;</r>",
  } do
    it("is decoded from " .. name, function()
      local model = api.learn(api.dtd(TEXT), { document })
      assert.equal("café", xmllint.xpath(model:generator():document(1), "/r"))
    end)
  end

  it("belongs to its parent, where one element has several", function()
    local schema = api.dtd "<!ELEMENT r (x, y)><!ELEMENT x (v)><!ELEMENT y (v)><!ELEMENT v (#PCDATA)>"
    local document = "<r><x><v>left</v></x><y><v>right</v></y></r>"
    for _, generated in ipairs(api.generate(api.learn(schema, { document }), 10, { compact = true })) do
      assert.contains(document, generated)
    end
  end)

  it("is one of a bounded sample", function()
    local schema = api.dtd "<!ELEMENT r (v*)><!ELEMENT v (#PCDATA)>"
    local values = {}
    for index = 1, 100000 do
      values[index] = ("<v>value number %d</v>"):format(index)
    end
    local document = "<r>" .. table.concat(values) .. "</r>"
    assert.is_true(#api.saved(api.learn(schema, { document })) < #document / 10)
  end)
end)
