local api = require "spec.support.api"
local cli = require "spec.support.cli"
local dept = require "spec.support.cases.dept"
local files = require "spec.support.files"

describe("a document's fault", function()
  local DTD = [[
    <!ELEMENT r (a, (b | c)*)>
    <!ELEMENT a (#PCDATA)> <!ELEMENT b EMPTY> <!ELEMENT c EMPTY>
    <!ATTLIST b id ID #IMPLIED to IDREF #IMPLIED> <!ATTLIST c k (x | y) #REQUIRED>]]

  for _, case in ipairs {
    { "a misplaced element", "<r><a/>\n<a/></r>", 2, "found <a> in <r>; expected <b>, <c> or </r>" },
    { "an undeclared element", "<r>\n\n<z/></r>", 3, "found <z>, which the schema does not declare" },
    { "an early end", "<r>\n</r>", 2, "found the end of <r>; expected <a>" },
    { "stray text", "<r>\n<a/>oops</r>", 2, 'found the text "oops" in <r>' },
    { "a missing attribute", "<r><a/>\n<c/></r>", 2, "<c> lacks the required attribute 'k'" },
    { "a wrong value", "<r><a/>\n<c k='z'/></r>", 2, 'k="z" on <c> is not allowed; expected "x" or "y"' },
    { "a repeated ID", "<r><a/>\n<b id='i'/>\n<b id='i'/></r>", 3, '"i" is also on line 2' },
    { "a dangling reference", "<r><a/>\n<b to='i'/>\n\n</r>", 2, '"i" matches no' },
    { "a tag that does not match", "<r>\n<a></b></r>", 2, "mismatch" },
    { "a file that is cut short", "<r>\n<a/>", 2, "ends before its elements are closed" },
    { "a second root", "<r><a/></r>\n<r/>", 2, "Extra content" },
    { "bytes that are not UTF-8", "<r>\n<a>caf\xE9 au lait</a></r>", 2, "not UTF-8" },
    { "a late declaration", "\n<?xml version='1.0'?><r/>", 2, "must be the first thing" },
    { "a file that is not XML", '{ "r": [] }', 1, "not XML" },
    { "a DOCTYPE for another root", "<!DOCTYPE a>\n<z/>", 2, "<z>" },
    { "a fault far down", "<r><a/>" .. ("\n"):rep(70000) .. "<a/></r>", 70001, "found <a>" },
  } do
    it("has its line and cause for " .. case[1], function()
      local fault = api.fault(api.dtd(DTD), case[2])
      assert.contains(case[4], fault)
      assert.equal(case[3], tonumber(fault:match("^doc%.xml:(%d+): ")), fault)
    end)
  end

  it("is that the file is empty, when it is", function()
    assert.equal("doc.xml: the file is empty", api.fault(api.dtd(DTD), ""))
  end)

  it("is cut at a character's end when it quotes a long text", function()
    for padding = 0, 2 do
      local fault = api.fault(api.dtd(DTD), "<r>" .. ("x"):rep(padding) .. ("€"):rep(500) .. "</r>")
      assert.is_true(#fault < 500 and utf8.len(fault) ~= nil, fault)
    end
  end)

  it("does not depend on the IDs of other documents", function()
    local defining, referring = "<r><a/><b id='i'/></r>", "<r><a/><b to='i'/></r>"
    local paths = files.folder():write_all { defining, defining, referring }
    local faults = api.faults(api.dtd(DTD), paths)
    assert.same({ [paths[3]] = assert(faults[paths[3]]) }, faults)
  end)
end)

describe("xylem check", function()
  local folder

  before_each(function()
    folder = files.folder {
      ["dept.dtd"] = dept.dtd,
      ["d0.xml"] = dept.d0,
      ["short.xml"] = "<Dept/>",
      ["broken.xml"] = "<Dept><Head>",
    }
  end)

  it("exits 0 when every document is valid", function()
    assert.contains("1 of 1 document valid", (cli.succeeds(folder, "check --schema dept.dtd d0.xml")))
  end)

  it("exits 1 with the first fault of each invalid document", function()
    local stderr = cli.refuses(folder, "check --schema dept.dtd short.xml d0.xml broken.xml")
    assert.matches("^short%.xml:1: [^\n]+\nbroken%.xml:1: [^\n]+\n$", stderr)
  end)

  it("reports in JSON", function()
    local report, status = cli.json(folder, "check --json --schema dept.dtd short.xml d0.xml")
    assert.same({ 1, false, 2 }, { status, report.valid, report.documents })
    assert.equal("short.xml", report.invalid[1].path)
  end)

  it("reports in JSON on a file whose name is not UTF-8", function()
    folder:write("caf\xE9.xml", "<Dept/>")
    assert.is_false(cli.json(folder, "check --json --schema dept.dtd caf\xE9.xml").valid)
  end)

  it("holds documents to --root", function()
    assert.contains("expected <Emp>", cli.refuses(folder, "check --schema dept.dtd --root Emp d0.xml"))
  end)

  it("prints only its own message for bytes that do not fit the encoding", function()
    folder:write("bytes.xml", '<?xml version="1.0" encoding="Shift_JIS"?><Dept>\x81\x01\xff</Dept>')
    local stderr = cli.run(folder, "check --schema dept.dtd bytes.xml").stderr
    assert.matches("^bytes.xml:1: the bytes do not fit the encoding[^\n]*\n$", stderr)
  end)

  describe("with no documents", function()
    it("says yes to a schema that a document can satisfy", function()
      assert.contains("satisfiable", (cli.succeeds(folder, "check --schema dept.dtd")))
    end)

    it("says no to one whose root never ends", function()
      folder:write("loop.dtd", "<!ELEMENT r (r)>")
      assert.contains("must contain itself", cli.refuses(folder, "check --schema loop.dtd"))
    end)

    it("says no to one that requires a reference and allows no ID", function()
      folder:write("ref.dtd", "<!ELEMENT r EMPTY><!ATTLIST r to IDREF #REQUIRED>")
      assert.contains("ID", cli.refuses(folder, "check --schema ref.dtd"))
    end)

    it("does not call a schema unsatisfiable for having several roots", function()
      folder:write("two.dtd", "<!ELEMENT x EMPTY><!ELEMENT y EMPTY>")
      assert.is_true(cli.json(folder, "check --json --schema two.dtd").satisfiable)
    end)
  end)
end)

describe("a schema that allows no document", function()
  for _, command in ipairs {
    "check --schema none.dtd doc.xml",
    "learn --schema none.dtd -o model.json doc.xml",
    "repair --to none.dtd doc.xml",
  } do
    it("is named as the cause by " .. command, function()
      local folder = files.folder { ["none.dtd"] = "<!ELEMENT r (r)>", ["doc.xml"] = "<r/>" }
      local result = cli.run(folder, command)
      assert.equal(1, result.status, result.transcript)
      assert.contains("the schema allows no document", result.transcript)
    end)
  end
end)
