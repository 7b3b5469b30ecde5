local cli = require "spec.support.cli"
local files = require "spec.support.files"
local shell = require "spec.support.shell"

local function dtd(content, attributes)
  local format = "<!ELEMENT r (%s)> <!ELEMENT %s (#PCDATA)> <!ELEMENT b EMPTY> <!ATTLIST b %s>"
  return format:format(content, content:match "%a+", attributes or "to IDREF #IMPLIED id ID #IMPLIED")
end

local DOCUMENT, REPAIRED = "<r>\n<old>text</old>\n<b/>\n</r>\n", "<r>\n<new>text</new>\n<b/>\n</r>\n"

local folder

local function make_folder()
  folder = files.folder {
    ["old.dtd"] = dtd "old, b*",
    ["new.dtd"] = dtd "new, b*",
    ["few.dtd"] = dtd "old, b?",
    ["other.dtd"] = dtd("old, b*"):gsub("ELEMENT r", "ELEMENT top"),
    ["doc.xml"] = DOCUMENT,
    ["dangling.xml"] = "<r><old/>\n<b to='i'/></r>",
    ["cut.xml"] = "<r><old/>\n<b>",
  }
end

describe("xylem repairable", function()
  before_each(make_folder)

  for _, case in ipairs {
    { "old.dtd old.dtd", 0, "^yes, with 0 edits\n$" },
    { "old.dtd new.dtd", 0, "^yes, with at most 1 edit\n$" },
    { "old.dtd other.dtd", 0, "^yes, with at most 1 edit\n$" },
    { "old.dtd few.dtd", 1, "^no: the run of <b> in <r> " },
    { "old.dtd few.dtd --root b", 0, "^yes, with 0 edits\n$" },
    { "old.dtd new.dtd --root old --new-root new", 0, "^yes, with at most 1 edit\n$" },
    { "old.dtd new.dtd --budget 10", 3, "^undecided: .*raise %-%-budget\n$" },
  } do
    it(("exits %d for %s"):format(case[2], case[1]), function()
      local result = cli.run(folder, "repairable " .. case[1])
      assert.equal(case[2], result.status, result.transcript)
      assert.matches(case[3], result.stdout)
    end)
  end

  it("prints JSON", function()
    local yes = cli.json(folder, "repairable --json old.dtd new.dtd")
    assert.same({ answer = "yes", repairable = true, bound = 1 }, yes)
    local no, status = cli.json(folder, "repairable --json old.dtd few.dtd")
    assert.same({ "no", false, 1 }, { no.answer, no.repairable, status })
    assert.is_nil(cli.json(folder, "repairable --json --budget 1 old.dtd new.dtd").repairable)
  end)

  it("names a schema that it cannot read", function()
    assert.contains("gone.dtd", cli.refuses(folder, "repairable old.dtd gone.dtd"))
  end)
end)

for _, command in ipairs { "repair --to new.dtd", "repair --from old.dtd --to new.dtd" } do
  describe("xylem " .. command, function()
    before_each(make_folder)

    it("prints the result, reports each change, and leaves the input alone", function()
      local stdout, stderr = cli.succeeds(folder, command .. " doc.xml")
      assert.equal(REPAIRED, stdout)
      assert.equal("doc.xml:2: renamed <old> to <new>\nmade 1 edit, and changed 0 values\n", stderr)
      assert.equal(DOCUMENT, folder:read "doc.xml")
    end)

    it("reads standard input, and can be quiet", function()
      assert.same({ REPAIRED, "" }, { cli.succeeds(folder, command .. " --quiet -", { stdin = DOCUMENT }) })
    end)

    it("replaces the input when -o names it", function()
      local before = folder:list()
      cli.succeeds(folder, command .. " -o doc.xml doc.xml")
      assert.equal(REPAIRED, folder:read "doc.xml")
      assert.same(before, folder:list())
    end)

    it("reads and writes gzip", function()
      local path = folder:write("doc.xml.gz", shell.gzip(DOCUMENT))
      cli.succeeds(folder, command .. " -o doc.xml.gz doc.xml.gz")
      assert.equal(REPAIRED, shell.output { "gzip", "-dc", path })
    end)

    for name, expected in pairs { ["dangling.xml"] = '"i" matches no ID', ["cut.xml"] = "ends before" } do
      it("fails on " .. name .. ", and leaves it as it was", function()
        local text, names = folder:read(name), folder:list()
        local stderr = cli.refuses(folder, ("%s -q -o %s %s"):format(command, name, name))
        assert.matches("^" .. name .. ":2: .*" .. expected, stderr)
        assert.same({ text, names }, { folder:read(name), folder:list() })
      end)
    end

    it("lists every ID and reference that fails, by line", function()
      local lines = { "<r><old/>", "<b to='p'/>", "<b id='i'/>", "<b id='i'/>", "<b to='q'/>", "<b id='i'/>" }
      folder:write("many.xml", table.concat(lines, "\n") .. "</r>")
      local found = {}
      for line, value in cli.refuses(folder, command .. " -q many.xml"):gmatch 'many.xml:(%d): .-"(%a)"' do
        found[#found + 1] = line .. value
      end
      assert.same({ "2p", "4i", "5q", "6i" }, found)
    end)

    it("prints JSON, with the document unless -o takes it", function()
      local result = cli.json(folder, command .. " --json doc.xml")
      assert.same({ 1, REPAIRED, "rename" }, { result.edits, result.xml, result.changes[1].kind })
      assert.is_nil(cli.json(folder, command .. " --json -o out.xml doc.xml").xml)
      assert.equal(REPAIRED, folder:read "out.xml")
    end)
  end)
end

describe("xylem repair", function()
  before_each(make_folder)

  it("streams nothing unless the verdict is yes", function()
    for arguments, status in pairs { ["--to few.dtd"] = 1, ["--to new.dtd --budget 1"] = 3 } do
      local result = cli.run(folder, "repair --from old.dtd doc.xml " .. arguments)
      assert.same({ status, "" }, { result.status, result.stdout })
      assert.contains("Without --from", result.stderr)
    end
  end)

  for arguments, expected in pairs {
    ["doc.xml"] = "--to",
    ["--to new.dtd --budget 5 doc.xml"] = "go with --from",
    ["--to new.dtd --json -o - doc.xml"] = "standard output",
    ["--to new.dtd -o new.dtd doc.xml"] = "overwrite a schema",
    ["--to new.dtd ."] = "is a folder",
  } do
    it("exits 2 for " .. arguments, function()
      assert.contains(expected, cli.rejects_usage(folder, "repair " .. arguments):match "xylem: .*")
    end)
  end
end)
