local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local xylem = require "xylem"

local function problem(text)
  return api.problem(xylem.schema.load(files.folder():write("s.dtd", text)))
end

describe("a DTD is refused, with the line,", function()
  for fault, case in pairs {
    ["an element that is declared twice"] = { "<!ELEMENT r ANY>", "the element <r> is declared twice" },
    ["two ID attributes on one element"] = {
      "<!ATTLIST r a ID #IMPLIED> <!ATTLIST r b ID #IMPLIED>",
      "'b' is a second ID attribute of <r>",
    },
    ["a fixed value outside its list"] = { '<!ATTLIST r a (x | y) #FIXED "z">', 'the value "z" of r/@a' },
    ["a default outside its list"] = { '<!ATTLIST r a (x | y) "z">', 'the value "z" of r/@a' },
  } do
    it("for " .. fault, function()
      assert.contains("s.dtd:2: " .. case[2], problem("<!ELEMENT r EMPTY>\n" .. case[1]))
    end)
  end
end)

describe("an entity", function()
  for _, text in ipairs { "<!-- &e; -->", "<![CDATA[&e;]]>", "<?p &e;?>" } do
    it("may have its own name in " .. text, function()
      local document = ('<!DOCTYPE r [<!ENTITY e "x%s">]><r>&e;</r>'):format(text)
      assert.is_nil(api.fault(api.dtd "<!ELEMENT r (#PCDATA)>", document))
    end)
  end

  it("may not multiply an XSD, however long its name", function()
    local name = ("e"):rep(300)
    local entities = { ("<!ENTITY %s0 '<element name=\"a\"/>'>"):format(name) }
    for level = 1, 9 do
      local inner = ("&%s%d;"):format(name, level - 1)
      entities[level + 1] = ("<!ENTITY %s%d '%s'>"):format(name, level, inner:rep(10))
    end
    local text = '<!DOCTYPE schema [%s]><schema xmlns="http://www.w3.org/2001/XMLSchema">&%s9;</schema>'
    local path = files.folder():write("s.xsd", text:format(table.concat(entities), name))
    assert.contains("limit entity-expansion", api.problem(xylem.schema.load(path)))
  end)
end)

describe("a DTD", function()
  it("may declare its one ID attribute twice", function()
    local schema = api.dtd "<!ELEMENT r EMPTY> <!ATTLIST r a ID #IMPLIED> <!ATTLIST r a ID #REQUIRED>"
    assert.is_nil(api.fault(schema, "<r/>"))
  end)

  it("may lie in a folder whose name has a space and a percent sign", function()
    local folder = files.folder {
      ["my 100% dtds/main one.dtd"] = '<!ENTITY % part SYSTEM "part.mod"> %part;',
      ["my 100% dtds/part.mod"] = "<!ELEMENT r EMPTY>",
    }
    assert.contains("<r/>", (cli.succeeds(folder, { "generate", "my 100% dtds/main one.dtd" })))
  end)

  it("may use long parameter entities thousands of times, in many small files", function()
    local attributes, modules, main = {}, {}, { '<!ENTITY % common SYSTEM "common.ent"> %common;' }
    for index = 1, 40 do
      attributes[index] = ("attribute%d CDATA #IMPLIED"):format(index)
    end
    modules["common.ent"] = ('<!ENTITY %% all "%s">'):format(table.concat(attributes, "\n"))
    for module = 1, 20 do
      local lines = {}
      for index = 1, 50 do
        local declarations = '<!ENTITY % N.own "%all;"> <!ELEMENT N EMPTY> <!ATTLIST N %N.own;>'
        lines[index] = declarations:gsub("%f[%w]N%f[%W]", ("e%d-%d"):format(module, index))
      end
      modules[module .. ".mod"] = table.concat(lines, "\n")
      main[#main + 1] = ('<!ENTITY %% m%d SYSTEM "%d.mod"> %%m%d;'):format(module, module, module)
    end
    local path = files.folder(modules):write("main.dtd", table.concat(main, "\n"))
    assert.is_nil(api.fault(assert(xylem.schema.load(path)), '<e20-50 attribute40="x"/>'))
  end)

  it("may not multiply a file, or a parameter entity that expands only when it is used", function()
    local delayed = { '<!ENTITY % e0 "<!-- -->">' }
    for level = 1, 9 do
      delayed[level + 1] = ('<!ENTITY %% e%d "%s">'):format(level, ("&#37;e" .. level - 1 .. ";"):rep(10))
    end
    assert.contains("s.dtd:1: ", problem(table.concat(delayed) .. "%e9;"))
    local folder = files.folder { ["big.mod"] = ("<!--" .. ("x"):rep(100) .. "-->\n"):rep(1000) }
    local path = folder:write("s.dtd", '<!ENTITY % big SYSTEM "big.mod">' .. ("%big;"):rep(5000))
    assert.contains("limit entity-expansion", api.problem(xylem.schema.load(path)))
  end)

  for encoding, bytes in pairs {
    ["ISO-8859-1"] = '<?xml version="1.0" encoding="ISO-8859-1"?>caf\xE9',
    ["windows-1252"] = "<?xml\nencoding='windows-1252'?>caf\xE9",
    ["UTF-16"] = "\xFF\xFEc\0a\0f\0\xE9\0",
  } do
    it("may have an external entity in " .. encoding, function()
      local folder = files.folder { ["word.ent"] = bytes }
      local path = folder:write("s.dtd", '<!ELEMENT r (#PCDATA)> <!ENTITY e SYSTEM "word.ent">')
      assert.equal("café", assert(xylem.schema.load(path)):notation().entities.e)
    end)
  end
end)
