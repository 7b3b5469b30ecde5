local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"

local LIST = "<!ELEMENT r (a+)> <!ELEMENT a (#PCDATA)>"

local function exiting_at(ordinal, status)
  local draw = "function(_, leaf) if leaf.ordinal == %d then os.exit(%s) end return 'x' end"
  return ("{ values = { a = %s }, size = '400kB' }"):format(draw:format(ordinal, status))
end

describe("a script that calls os.exit", function()
  for _, status in ipairs { "", "0", "true, true", "256", "'0'" } do
    it(("fails, and leaves no file, after os.exit(%s)"):format(status), function()
      local folder = files.folder { ["r.dtd"] = LIST, ["s.lua"] = "return " .. exiting_at(9000, status) }
      assert.contains("s.lua:1: os.exit was called", cli.refuses(folder, "generate r.dtd --script s.lua"))
      cli.refuses(folder, "generate r.dtd --script s.lua -o out.xml")
      assert.same({ "r.dtd", "s.lua" }, folder:list())
    end)
  end

  it("keeps a status that reports failure, and leaves no file", function()
    local folder = files.folder { ["r.dtd"] = LIST, ["s.lua"] = "return " .. exiting_at(9000, "7") }
    local env = { ASAN_OPTIONS = "detect_leaks=0" }
    assert.equal(7, cli.run(folder, "generate r.dtd --script s.lua -o out.xml", { env = env }).status)
    assert.same({ "r.dtd", "s.lua" }, folder:list())
  end)

  it("fails when it does so as it loads", function()
    local folder = files.folder { ["r.dtd"] = LIST, ["s.lua"] = "os.exit()" }
    assert.contains("os.exit was called", cli.refuses(folder, "generate r.dtd --script s.lua"))
  end)

  it("may end its own program, but not in the middle of a document", function()
    local write = "require('xylem').schema.load('r.dtd'):generator(%s):write('out.xml', 1) os.exit(0, true)"
    local folder = files.folder {
      ["r.dtd"] = LIST,
      ["half.lua"] = write:format(exiting_at(9000, "0")),
      ["whole.lua"] = write:format(exiting_at(-1, "0")),
    }
    assert.contains("os.exit was called", cli.refuses(folder, "run half.lua"))
    assert.same({ "half.lua", "r.dtd", "whole.lua" }, folder:list())
    cli.succeeds(folder, "run whole.lua")
    assert.contains("</r>", folder:read "out.xml")
  end)
end)

describe("a strategy that runs into the default node limit", function()
  local GREEDY = [[function(job)
    local skeleton = job:start()
    for _ = 1, 150000 do
      local choices = skeleton:choices()
      if choices or %s then skeleton:take(choices[1]) end
    end
    skeleton:grow()
    return skeleton
  end]]

  local function folder_with(is_careless)
    local script = ("return { strategy = %s }"):format(GREEDY:format(is_careless))
    return files.folder { ["r.dtd"] = "<!ELEMENT r (a*)> <!ELEMENT a EMPTY>", ["s.lua"] = script }
  end

  it("is told so", function()
    local _, said = cli.succeeds(folder_with(false), "generate r.dtd --script s.lua -o out.xml")
    assert.equal("1 document ran into the default limit of 100000 elements; raise --max-nodes\n", said)
  end)

  it("is told so when it fails for want of a choice", function()
    local said = cli.refuses(folder_with(true), "generate r.dtd --script s.lua -o out.xml")
    assert.contains("had run into the default limit of 100000 elements", said)
  end)

  it("is told so under `run`", function()
    local folder = folder_with(false)
    folder:write("p.lua", "require('xylem').schema.load('r.dtd'):generator(dofile 's.lua'):document(1)")
    assert.contains("document 1 ran into the default limit", select(2, cli.succeeds(folder, "run p.lua")))
  end)

  it("is not told about a limit that the user set", function()
    local command = "generate r.dtd --script s.lua -o out.xml --max-nodes 50"
    assert.equal("", select(2, cli.succeeds(folder_with(false), command)))
  end)
end)

describe("the default depth limit", function()
  it("is no more than xylem reads", function()
    local schema = api.dtd "<!ELEMENT a (a?)>"
    local model = api.learn(schema, { ("<a>"):rep(9999) .. ("</a>"):rep(9999) })
    local paths = files.folder():write_all(api.generate(model, 12, { compact = true }))
    assert.equal(10000, model:generator().limits.depth)
    assert.same({}, api.faults(schema, paths))
  end)

  it("allows what the schema requires", function()
    local lines = { "<!ELEMENT e300 EMPTY>" }
    for level = 1, 299 do
      lines[#lines + 1] = ("<!ELEMENT e%d (e%d)>"):format(level, level + 1)
    end
    assert.contains("<e300/>", api.generate(api.dtd(table.concat(lines)), 1)[1])
  end)
end)

describe("the advice in a refusal", function()
  local folder = files.folder {
    ["r.dtd"] = "<!ELEMENT r (a, a)> <!ELEMENT a EMPTY>",
    ["s.lua"] = "return { limits = { nodes = 2 } }",
  }

  it("names a flag that the command has", function()
    assert.contains("; raise --max-nodes\n", cli.refuses(folder, "generate r.dtd --script s.lua"))
  end)

  it("names the script's key where the command lacks the flag", function()
    folder:write("k.dtd", "<!ELEMENT r (a*, b)> <!ELEMENT a (#PCDATA)> <!ELEMENT b (#PCDATA)>")
    local strategy = 'strategy = require("xylem").strategy.restart { tries = 1 }'
    folder:write("k.lua", 'return { constraints = { subset = { { "b", "a" } } }, ' .. strategy .. " }")
    local said = cli.refuses(folder, "query k.dtd //a --script k.lua --samples 200")
    assert.contains("; strategy continuation avoids dead ends (in a --script)\n", said)
  end)
end)
