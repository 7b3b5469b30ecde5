-- What all commands share, and `run`. spec.support.cli also fails any run that shows a traceback.
local cli = require "spec.support.cli"
local dept = require "spec.support.cases.dept"
local files = require "spec.support.files"
local xylem = require "xylem"

describe("the command line", function()
  local folder

  before_each(function()
    folder = files.folder {
      ["dept.dtd"] = dept.dtd,
      ["d0.xml"] = dept.d0,
      ["syntax.lua"] = "\nreturn {",
      ["raises.lua"] = "\nerror 'on purpose'",
      ["empty.lua"] = "",
    }
  end)

  it("prints its version", function()
    assert.equal("xylem " .. xylem.version .. "\n", (cli.succeeds(folder, "--version")))
  end)

  it("runs through a link in another folder", function()
    folder:link("linked", cli.program)
    assert.contains("<Dept>", (cli.succeeds(folder, "generate dept.dtd", { program = "./linked" })))
  end)

  for _, command in ipairs { "learn", "generate", "check", "score", "infer", "run" } do
    it("gives an example under " .. command .. " --help", function()
      assert.matches("Example:%s+xylem " .. command, (cli.succeeds(folder, command .. " --help")))
    end)
  end

  for _, case in ipairs {
    { "", "command" },
    { "lern", "learn" },
    { "learn d0.xml", "-o" },
    { "learn -o m.json", "corpus" },
    { "learn --model best -o m.json d0.xml", "--model" },
    { "generate", "source" },
    { "generate dept.dtd --sead 1", "--seed" },
    { "generate dept.dtd -n many", "'many'" },
    { "generate dept.dtd --seed 1.5", "'1.5'" },
    { "check d0.xml", "--schema" },
  } do
    it(("exits 2 for 'xylem %s'"):format(case[1]), function()
      assert.contains(case[2], cli.rejects_usage(folder, case[1]):match("xylem: .*"))
    end)
  end

  for _, case in ipairs {
    { "generate gone.json", "gone.json" },
    { "generate gone.dtd", "gone.dtd" },
    { "generate d0.xml", "not a model" },
    { "generate .", "cannot read" },
    { "generate dept.dtd --root Dpet", "<Dept>" },
    { "generate dept.dtd --script gone.lua", "gone.lua" },
    { "generate dept.dtd --script syntax.lua", "syntax.lua:2:" },
    { "generate dept.dtd --script raises.lua", "raises.lua:2: on purpose" },
    { "generate dept.dtd --script empty.lua", "must return a table" },
    { "check --schema d0.xml d0.xml", "must end in" },
    { "check --schema dept.dtd gone.xml", "gone.xml" },
    { "learn --schema dept.dtd -o gone/m.json d0.xml", "gone/m.json" },
    { "learn -q -o m.json -", "is empty" },
    { "run gone.lua", "gone.lua" },
    { "run syntax.lua", "syntax.lua:2:" },
    { "run raises.lua", "raises.lua:2: on purpose" },
  } do
    it(("exits 1 with one line for 'xylem %s'"):format(case[1]), function()
      local stderr = cli.refuses(folder, case[1])
      assert.contains(case[2], stderr)
      assert.matches("^[^\n]+\n$", stderr)
      assert.not_contains("lua/xylem/", stderr)
    end)
  end
end)

describe("xylem run", function()
  local function output(script, arguments)
    local folder = files.folder {
      ["dept.dtd"] = dept.dtd,
      ["corpus/d0.xml"] = dept.d0,
      ["tools/s.lua"] = script,
      ["tools/sibling.lua"] = "return 'beside'",
    }
    return cli.run(folder, { "run", "tools/s.lua", table.unpack(arguments or {}) })
  end

  it("gives a script the module", function()
    local result = output [[
      local xylem = require "xylem"
      local schema = xylem.schema.load("dept.dtd", { root = "Dept" })
      local model = xylem.learn(schema, { "corpus/" })
      local generator = model:generator { seed = 1, strategy = xylem.strategy.restart { tries = 100 } }
      print(generator:document(1))]]
    assert.contains("<Head>Ines</Head>", result.stdout)
  end)

  it("passes on arguments, even those that look like its own", function()
    local result = output("print(arg[0], #arg, ...)", { "a b", "--help", "--", "-n" })
    assert.equal("tools/s.lua\t4\ta b\t--help\t--\t-n\n", result.stdout)
  end)

  it("finds modules beside the script", function()
    assert.equal("beside", output("io.write((require 'sibling'))").stdout)
  end)

  it("exits as the script does", function()
    assert.equal(3, output("os.exit(3, true)").status)
  end)
end)
