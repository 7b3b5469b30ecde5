-- The prefixes and the root that documents of an XSD get.
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local xsd = require "spec.support.xsd"

describe("prefixes", function()
  local function pair()
    local unused = '<element name="unused" type="xs:QName"/>'
    return xsd.load(xsd.root '<element name="a" type="xs:int"/>' .. unused, xsd.TARGET)
  end

  it("are the corpus's commonest", function()
    local s, own = pair(), '<my:r xmlns:my="urn:t"><my:a>1</my:a></my:r>'
    assert.matches(
      '<my:r xmlns:my="urn:t"><my:a>',
      s:generate(s:learn { own, own, "<t:r><t:a>1</t:a></t:r>" })
    )
  end)

  it("are not declared when the corpus needs none", function()
    local s = pair()
    assert.matches('<r xmlns="urn:t"><a>', s:generate(s:learn { '<r xmlns="urn:t"><a>1</a></r>' }))
  end)

  it("are declared on an element that the corpus never had, for its value", function()
    local s = pair()
    local model = s:learn { '<r xmlns="urn:t"><a>1</a></r>' }
    local options =
      { root = "unused", values = {
        unused = function()
          return "t:x"
        end,
      } }
    assert.matches(' xmlns:t="urn:t"', model:generator(options):document(1))
  end)
end)

describe("the root of an XSD", function()
  local function generate(body, flags)
    return cli.run(
      files.folder { ["s.xsd"] = xsd.file(body, xsd.TARGET) },
      "generate s.xsd " .. (flags or "")
    )
  end
  local TWO = xsd.root '<element name="a"/>' .. xsd.root('<element name="a"/>'):gsub('"r"', '"s"')

  it("is the global element that no other holds", function()
    local globals = '<element name="n" type="xs:int"/><attribute name="a" type="xs:int"/>'
    assert.matches("\n<r ", generate(globals .. xsd.root '<element ref="t:n"/>').stdout)
  end)

  it("must be chosen when there are several", function()
    local folder = files.folder { ["two.xsd"] = xsd.file(TWO) }
    assert.contains("choose with --root among r, s", cli.refuses(folder, "generate two.xsd"))
  end)

  it("is else the one that the file is named after, with a note", function()
    local folder = files.folder { ["S.xsd"] = xsd.file(TWO), ["acme-r-1.2.xsd"] = xsd.file(TWO) }
    local result = cli.run(folder, "generate S.xsd")
    assert.matches("\n<s[ />]", result.stdout)
    assert.contains("taking <s> for the root, after the file's name", result.stderr)
    assert.matches("\n<r[ />]", (cli.succeeds(folder, "generate acme-r-1.2.xsd")))
    assert.equal("", select(2, cli.succeeds(folder, "generate S.xsd --root r")))
  end)

  it("may be named with or without its namespace", function()
    assert.matches("\n<s ", generate(TWO, "--root s").stdout)
    assert.matches("\n<s ", generate(TWO, "--root {urn:t}s").stdout)
  end)
end)
