-- A corpus document cannot make xylem read other files, nor take unbounded time or memory.
local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local xylem = require "xylem"

local DTD = "<!ELEMENT r (#PCDATA | r)*><!ATTLIST r k CDATA #IMPLIED>"
local PRIVATE = "private-words"

describe("a document", function()
  local folder

  before_each(function()
    folder = files.folder {
      ["r.dtd"] = DTD,
      ["private.txt"] = PRIVATE,
      ["private.dtd"] = ('%s<!ENTITY e "%s">'):format(DTD, PRIVATE),
      ["corpus-private/private.dtd"] = ('%s<!ENTITY e "%s">'):format(DTD, PRIVATE),
      ["corpus/near.txt"] = PRIVATE,
      ["corpus/reaching.dtd"] = DTD .. '<!ENTITY e SYSTEM "../private.txt">',
      ["corpus/including.dtd"] = '<!ENTITY % p SYSTEM "../private.dtd"> %p;',
    }
    folder:link("corpus/linked.dtd", "../private.dtd")
  end)

  local function declaring(declarations, body)
    return ("<!DOCTYPE r [%s%s]>%s"):format(DTD, declarations, body or "<r>&e;</r>")
  end

  local function following(system_id)
    return ('<!DOCTYPE r SYSTEM "%s"><r>&e;</r>'):format(system_id)
  end

  -- ROOT stands for the absolute path of the folder.
  for _, case in ipairs {
    { "an entity beside it", declaring '<!ENTITY e SYSTEM "near.txt">' },
    { "an entity's absolute path", declaring '<!ENTITY e SYSTEM "ROOT/private.txt">' },
    { "an entity's file URI", declaring '<!ENTITY e SYSTEM "file://ROOT/private.txt">' },
    { "an entity within an entity", declaring '<!ENTITY f SYSTEM "../private.txt"><!ENTITY e "x&f;">' },
    { "an entity in an attribute", declaring('<!ENTITY e SYSTEM "../private.txt">', '<r k="&e;"/>') },
    { "a parameter entity", '<!DOCTYPE r [<!ENTITY % p SYSTEM "../private.dtd"> %p;]><r>&e;</r>' },
    { "a DOCTYPE above its folder", following "../private.dtd" },
    { "a DOCTYPE's absolute path", following "ROOT/private.dtd" },
    { "a DOCTYPE with escaped dots", following "%2E%2E/private.dtd" },
    { "a DOCTYPE in a folder whose name starts like its own", following "../corpus-private/private.dtd" },
    { "a DOCTYPE that is a link", following "linked.dtd" },
    { "an entity of its own DTD", following "reaching.dtd" },
    { "a module of its own DTD", following "including.dtd" },
  } do
    for _, flags in ipairs { "--schema r.dtd", "" } do
      it(("cannot read a file through %s, under 'learn %s'"):format(case[1], flags), function()
        folder:write("corpus/doc.xml", (case[2]:gsub("ROOT", folder.root)))
        local stderr = cli.refuses(folder, "learn -o m.json corpus/doc.xml " .. flags)
        assert.matches("corpus/[%w.]+:1: ", stderr)
        assert.not_contains(PRIVATE, stderr)
      end)
    end
  end

  it("may declare an external entity that it does not use", function()
    assert.is_nil(api.fault(api.dtd(DTD), declaring('<!ENTITY e SYSTEM "gone.txt">', "<r/>")))
  end)
end)

describe("entity expansion", function()
  --- Declares e0 to e9, each ten of the one before.
  local function tower(seed, mark)
    local sign = mark == "%" and "% " or ""
    local declarations = { ('<!ENTITY %se0 "%s">'):format(sign, seed) }
    for level = 1, 9 do
      local value = ("%se%d;"):format(mark, level - 1):rep(10)
      declarations[level + 1] = ('<!ENTITY %se%d "%s">'):format(sign, level, value)
    end
    return table.concat(declarations)
  end

  local LONG = ('<!ENTITY e "%s">'):format(("x"):rep(100000))

  for _, case in ipairs {
    { "nested in text", tower("ha", "&"), "<r>&e9;</r>" },
    { "nested in an attribute", tower("ha", "&"), '<r k="&e9;"/>' },
    { "nested around elements", tower("<r/>", "&"), "<r>&e9;</r>" },
    { "nested around nothing", tower("", "&"), "<r>&e9;</r>" },
    { "nested around comments", tower("<!-- -->", "&"), "<r>&e9;</r>" },
    { "repeated in text", LONG, "<r>" .. ("&e;"):rep(20000) .. "</r>" },
    { "repeated in attributes", LONG, "<r>" .. ('<r k="&e;"/>'):rep(20000) .. "</r>" },
    { "repeated around a comment", LONG:gsub("x+", "<!--%0-->"), "<r>" .. ("&e;"):rep(20000) .. "</r>" },
    { "circular", '<!ENTITY e "&f;"><!ENTITY f "&e;">', "<r>&e;</r>" },
  } do
    for _, place in ipairs { "document", "schema" } do
      it(("is bounded when %s, and declared by the %s"):format(case[1], place), function()
        local folder = files.folder {
          ["r.dtd"] = DTD .. (place == "schema" and case[2] or ""),
          ["doc.xml"] = (place == "document" and "<!DOCTYPE r [" .. case[2] .. "]>" or "") .. case[3],
        }
        assert.contains("limit entity-expansion", cli.refuses(folder, "check --schema r.dtd doc.xml"))
      end)
    end
  end

  it("is bounded in a DTD's parameter entities", function()
    local folder = files.folder { ["r.dtd"] = tower("ha", "%") .. DTD }
    assert.contains("limit entity-expansion", cli.refuses(folder, "check --schema r.dtd"))
  end)

  it("leaves room for a document that uses short entities all the time", function()
    local schema = api.dtd(DTD .. '<!ENTITY n "a noun, common or proper">')
    assert.is_nil(api.fault(schema, "<r>" .. ('<r k="&n;">&n;</r>'):rep(20000) .. "</r>"))
  end)
end)

describe("nesting", function()
  local function nested(depth)
    return ("<r>"):rep(depth) .. ("</r>"):rep(depth)
  end

  it("is read far beyond libxml2's usual limit", function()
    assert.equal(5000, api.learn(api.dtd(DTD), { nested(5000) }):facts().deepest)
  end)

  it("is refused by the limit's name when it is absurd", function()
    assert.contains("limit document-depth", api.fault(api.dtd(DTD), nested(1000000)))
  end)

  it("is refused in a content model when it is absurd", function()
    local path = files.folder():write("r.dtd", "<!ELEMENT r " .. ("("):rep(100000))
    assert.contains("limit content-nesting", api.problem(xylem.schema.load(path)))
  end)
end)

describe("markup over libxml2's own bound", function()
  it("is refused by the name of a limit", function()
    local schema = api.dtd "<!ELEMENT r EMPTY> <!ATTLIST r a CDATA #IMPLIED>"
    assert.contains("limit markup-size", api.fault(schema, '<r a="' .. ("x"):rep(11000000) .. '"/>'))
  end)
end)
