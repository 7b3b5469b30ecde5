--- What any script that runs shards must do.
local assert = require "luassert"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local json = require "dkjson"
local lfs = require "lfs"
local library = require "spec.support.cases.library"
local shell = require "spec.support.shell"

local cluster = {}

local SCRIPTS = lfs.currentdir() .. "/scripts/cluster/"

--- A model file's counts of structure.
---@param folder spec.Folder
---@param name string
---@return table
function cluster.structure(folder, name)
  local model = json.decode(folder:read(name))
  assert.is_table(model.counts)
  model.leaves = nil
  return model
end

---@param it function busted's
---@param script string in scripts/cluster/
---@param env table<string, string>
function cluster.specify(it, script, env)
  local folder
  local function run(...)
    local preload = os.getenv "LD_PRELOAD" or ""
    local launcher = ("#!/bin/sh\nLD_PRELOAD='%s' exec '%s' \"$@\"\n"):format(preload, cli.program)
    env.XYLEM = folder:write("xylem", launcher)
    env.HOME = folder.root
    shell.output { "chmod", "+x", env.XYLEM }
    return shell.run({ SCRIPTS .. script, ... }, { folder = folder, env = env })
  end
  local function succeeds(...)
    local result = run(...)
    assert(result.status == 0, result.stderr)
  end
  local schema, corpus = library.DTD, library.CORPUS

  it("learns in shards what one pass learns", function()
    folder = files.folder()
    succeeds(3, "learn", "my model.json", "--schema", schema, corpus)
    cli.succeeds(folder, { "learn", "-o", "whole.json", "--schema", schema, corpus })
    assert.same(cluster.structure(folder, "whole.json"), cluster.structure(folder, "my model.json"))
    assert.is_nil(lfs.attributes(folder:path "my model.json.shards"))
  end)

  it("generates in shards the files of one run", function()
    folder = files.folder()
    succeeds(3, "generate", "shards/", schema, "-n", 20)
    cli.succeeds(folder, { "generate", schema, "-n", 20, "-o", "whole/" })
    assert.equal(20, #folder:list "shards")
    assert.equal("", shell.output({ "diff", "-r", "whole", "shards" }, { folder = folder }))
  end)

  it("joins the shards of one compressed file", function()
    folder = files.folder()
    succeeds(3, "generate", "all.xml.gz", schema, "-n", 20, "--compact")
    local whole = cli.succeeds(folder, { "generate", schema, "-n", 20, "--compact" })
    assert.equal(whole, shell.output { "gzip", "-dc", folder:path "all.xml.gz" })
  end)

  it("fails, and writes no model, when a shard fails", function()
    folder = files.folder { ["bad.xml"] = "<library/>" }
    assert.not_equal(0, run(2, "learn", "model.json", "--schema", schema, corpus, "bad.xml").status)
    assert.is_nil(lfs.attributes(folder:path "model.json"))
  end)
end

return cluster
