local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local shell = require "spec.support.shell"
local xylem = require "xylem"

describe("a folder with files that are not *.xml", function()
  local folder = files.folder {
    ["r.dtd"] = "<!ELEMENT r EMPTY>",
    ["d/a.xml"] = "<r/>",
    ["d/b.gpx"] = "<r",
    ["d/deep/c.GPX"] = "<r/>",
    ["d/deep/e.gpx.gz"] = shell.gzip "<r/>",
    ["d/README"] = "words",
    ["d/.hidden/f.txt"] = "",
  }
  local SAID = "left out of the folders: 3 *.gpx, 1 with no ending; --include '*.gpx' would read those\n"
  local COMMANDS = { "check --schema r.dtd", "learn --schema r.dtd -o m.json", "score r.dtd", "infer" }

  for _, command in ipairs(COMMANDS) do
    it("is said to have them by " .. command, function()
      assert.contains(SAID, select(2, cli.succeeds(folder, command .. " d")))
    end)
  end

  it("has them read with --include", function()
    local result = cli.run(folder, "check --schema r.dtd --include *.gpx d")
    assert.equal("3 of 4 documents valid\n", result.stdout)
    assert.contains("d/b.gpx:1: ", result.stderr)
  end)

  for glob, count in pairs { ["deep/*"] = 3, ["./deep/*"] = 3, ["**/*.gpx"] = 4, ["*.gz"] = 2 } do
    it(("has %d documents with the glob %s"):format(count, glob), function()
      local said = cli.run(folder, { "check", "--schema", "r.dtd", "--include", glob, "d" }).stdout
      assert.contains((" of %d documents valid"):format(count), said)
    end)
  end

  it("is no corpus if it has nothing else, and says what it has", function()
    local said = cli.refuses(folder, "check --schema r.dtd d/deep")
    assert.contains("has no *.xml, but 2 *.gpx; --include", said)
  end)

  it("has the option `include`, and the warning, in Lua", function()
    local schema = assert(xylem.schema.load(folder:path "r.dtd"))
    local model = assert(xylem.learn(schema, folder:path "d", { include = "c.*" }))
    assert.equal(2, model:facts().documents)
    assert.contains("2 *.gpx", model.warnings[1])
  end)
end)

describe("a file that is neither a model nor a schema that xylem reads", function()
  for name, case in pairs {
    ["a.rng"] = { '<?xml version="1.0"?><!-- x -->\n<grammar xmlns="http://relaxng.org/ns/structure/1.0"/>' },
    ["a.rnc"] = { "element a { text }" },
  } do
    it("is called RELAX NG, with the way to convert it: " .. name, function()
      local folder = files.folder { [name] = case[1] }
      for _, command in ipairs { "generate " .. name, "check --schema " .. name } do
        local said = cli.refuses(folder, command)
        assert.contains("this is a RELAX NG schema", said)
        assert.contains(("Trang converts it, as in: trang %s a.xsd"):format(name), said)
      end
    end)
  end

  for kind, text in pairs {
    ["an XML Schema; end its name in .xsd"] = '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"/>',
    ["a DTD; end its name in .dtd"] = "<!ELEMENT r EMPTY>",
    ["a Schematron"] = '<schema xmlns="http://purl.oclc.org/dsdl/schematron"/>',
    ["a JSON Schema"] = '{ "$schema": "x" }',
    ["an XML document"] = "<r/>",
    ["not a model, nor named like a schema"] = "words",
  } do
    it("is called " .. kind, function()
      assert.contains("this is " .. kind, cli.refuses(files.folder { ["a.txt"] = text }, "generate a.txt"))
    end)
  end
end)

describe("a gzip file", function()
  it("is refused wherever it is cut, the trailer included", function()
    local schema, whole = api.dtd "<!ELEMENT r EMPTY>", shell.gzip "<r/>"
    for length = #whole - 9, #whole - 1 do
      assert.contains("cut short", api.fault(schema, whole:sub(1, length)))
    end
  end)
end)

describe("an element with thousands of different children", function()
  local function document(names, last)
    local children = {}
    for index = 1, names do
      children[index] = ("<e%d/>"):format(index)
    end
    return ("<r>%s%s</r>"):format(table.concat(children), last or "")
  end

  it("has each counted, also after an invalid document", function()
    local schema = assert(assert(xylem.infer(files.folder():write("d.xml", document(600)))):schema())
    local corpus = { document(400, "<stranger/>"), document(600), document(200) }
    for _, transition in ipairs(api.learn(schema, corpus, { skip_invalid = true }):transitions "r") do
      local number = tonumber(transition.on:match "%d+") or 0
      assert.equal(number <= 200 and 2 or 1, transition.count, transition.on)
    end
  end)
end)
