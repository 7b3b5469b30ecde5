local api = require "spec.support.api"
local cli = require "spec.support.cli"
local dept = require "spec.support.cases.dept"
local files = require "spec.support.files"

describe("xylem generate", function()
  local folder

  before_each(function()
    folder = files.folder { ["dept.dtd"] = dept.dtd }
  end)

  local function output(flags)
    return (cli.succeeds(folder, "generate dept.dtd " .. flags))
  end

  local function expected(count, options)
    return api.generate(api.dtd(dept.dtd), count, options)
  end

  it("prints the documents that the module gives", function()
    assert.equal(table.concat(expected(3, { seed = 9 })), output "-n 3 --seed 9")
  end)

  it("prints one document by default, and the same each time", function()
    assert.equal(expected(1)[1], output "")
  end)

  it("prints nothing for -n 0", function()
    assert.equal("", output "-n 0")
  end)

  it("prints one document a line under --compact", function()
    assert.matches("^" .. ("<%?xml[^\n]*</Dept>\n"):rep(5) .. "$", output "-n 5 --compact")
  end)

  it("refuses a catalog that is missing, even for a model", function()
    assert(api.learn(api.dtd(dept.dtd), { dept.d0 }):save(folder:path "m.json"))
    local stderr = cli.refuses(folder, "generate m.json --catalog gone.xml")
    assert.contains("gone.xml: cannot read this catalog", stderr)
  end)

  it("reads a script in UTF-16", function()
    folder:write("s.lua", "\255\254" .. ("return { seed = 9 }"):gsub(".", "%0\0"))
    assert.equal(expected(1, { seed = 9 })[1], output "--script s.lua")
  end)

  it("starts at --root", function()
    assert.matches("^<%?xml[^>]*>%s*<Emp>", output "--root Emp")
  end)

  it("takes options from --script, and lets flags override them", function()
    folder:write("s.lua", "return { seed = 4, compact = true, limits = { nodes = 7 } }")
    local documents = expected(5, { seed = 6, compact = true, limits = { nodes = 7 } })
    assert.equal(table.concat(documents), output "--script s.lua --seed 6 -n 5")
  end)

  it("names the script that has an unknown option", function()
    folder:write("s.lua", "return { limit = {} }")
    assert.matches("^s%.lua: .*'limits'", cli.refuses(folder, "generate dept.dtd --script s.lua"))
  end)

  it("reports an output that is full", function()
    assert.contains("cannot write", cli.refuses(folder, "generate dept.dtd", { stdout = "/dev/full" }))
  end)

  describe("-o", function()
    it("FILE writes there and prints nothing", function()
      assert.equal("", output "-o one.xml")
      assert.equal(expected(1)[1], folder:read "one.xml")
    end)

    it("DIR/ makes the folder and numbers the documents", function()
      output "-n 3 -o out/new/"
      assert.same({ "000001.xml", "000002.xml", "000003.xml" }, folder:list "out/new")
      assert.equal(expected(3)[3], folder:read "out/new/000003.xml")
    end)

    it("FILE takes several documents only when they are compact", function()
      assert.contains("--compact", cli.rejects_usage(folder, "generate dept.dtd -n 2 -o all.xml"))
      output "-n 2 -o all.xml --compact"
      assert.equal(table.concat(expected(2, { compact = true })), folder:read "all.xml")
    end)

    it("FILE is left as it was when a later document fails", function()
      folder:write("all.xml", "older")
      folder:write(
        "s.lua",
        [[return { strategy = function(job) assert(job.index < 3, "no third") return job:draw() end }]]
      )
      local stderr = cli.refuses(folder, "generate dept.dtd -n 3 --compact --script s.lua -o all.xml")
      assert.contains("no third", stderr)
      assert.equal("older", folder:read "all.xml")
      assert.same({ "all.xml", "dept.dtd", "s.lua" }, folder:list())
    end)

    it("does not write over a script or another schema", function()
      folder:write("s.lua", "return {}")
      assert.contains("overwrite", cli.rejects_usage(folder, "generate dept.dtd --script s.lua -o s.lua"))
      assert.contains("overwrite", cli.rejects_usage(folder, "generate dept.dtd -o other.xsd"))
      assert.equal("return {}", folder:read "s.lua")
    end)

    it("does not write over the source", function()
      assert.contains("overwrite", cli.rejects_usage(folder, "generate dept.dtd -o dept.dtd"))
      assert.equal(dept.dtd, folder:read "dept.dtd")
    end)

    it("reports a folder that is missing", function()
      assert.contains("gone/one.xml: cannot write", cli.refuses(folder, "generate dept.dtd -o gone/one.xml"))
    end)
  end)
end)
