local cli = require "spec.support.cli"
local core = require "xylem.core"
local files = require "spec.support.files"
local xmllint = require "spec.support.xmllint"

local DTD = "<!ELEMENT r (é?, b+)><!ELEMENT é (#PCDATA)><!ELEMENT b EMPTY><!ATTLIST b k (x|y) #REQUIRED>"

describe("xylem suite", function()
  it("writes the files that its manifest lists, with the labels that xmllint gives", function()
    local folder = files.folder { ["s.dtd"] = DTD }
    local result = cli.run(folder, "suite s.dtd -o out")
    local manifest = core.from_json(folder:read "out/manifest.json")
    assert.contains(("wrote %d valid documents"):format(#manifest.valid), result.stderr)
    for _, kind in ipairs { "valid", "invalid" } do
      assert.equal(#manifest[kind], #folder:list("out/" .. kind))
      for _, document in ipairs(manifest[kind]) do
        local path = folder:path("out/" .. document.file)
        assert.matches("^%l+/[%w-]+%.xml$", document.file)
        assert.equal(kind == "valid", xmllint.faults({ path }, { dtd = folder:path "s.dtd" })[path] == nil)
      end
    end
  end)

  it("replaces an earlier suite, and leaves none of that", function()
    local folder = files.folder { ["s.dtd"] = DTD, ["t.dtd"] = "<!ELEMENT r EMPTY>" }
    cli.succeeds(folder, "suite s.dtd -o out/")
    cli.succeeds(folder, "suite t.dtd -o out/")
    assert.same({ "001.xml" }, folder:list "out/valid")
    assert.equal(3, #folder:list "out/invalid")
  end)

  it("touches no file that is not a suite's", function()
    local folder = files.folder { ["s.dtd"] = DTD, ["a/valid/001.xml"] = "mine", ["b/manifest.json"] = "[]" }
    assert.contains(
      "a/valid/001.xml is not part of an earlier suite",
      cli.refuses(folder, "suite s.dtd -o a")
    )
    assert.contains("b/manifest.json is not a suite's", cli.refuses(folder, "suite s.dtd -o b"))
    assert.contains("s.dtd is not a folder", cli.refuses(folder, "suite s.dtd -o s.dtd"))
    assert.equal("mine", folder:read "a/valid/001.xml")
  end)

  it("needs a folder, and a schema that has a document", function()
    local folder =
      files.folder { ["s.dtd"] = DTD, ["none.dtd"] = "<!ELEMENT r EMPTY><!ATTLIST r to IDREF #REQUIRED>" }
    cli.rejects_usage(folder, "suite s.dtd")
    cli.rejects_usage(folder, "suite s.dtd -o -")
    assert.contains("no valid document could be made", cli.refuses(folder, "suite none.dtd -o out/"))
  end)
end)
