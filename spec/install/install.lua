-- Installing from the tarball and by LuaRocks: `make test-install`. Each source tree is removed before
-- what it installed is run.
local files = require "spec.support.files"
local lfs = require "lfs"
local shell = require "spec.support.shell"

local VERSION = files.read("lua/xylem/init.lua"):match 'version = "(.-)"'
local TREE, ROCKSPEC = "xylem-" .. VERSION, ("xylem-%s-1.rockspec"):format(VERSION)

local MAIN_JOB = [[
local xylem = require "xylem"
local model = assert(xylem.learn(assert(xylem.schema.load "library/library.dtd"), "library/corpus"))
io.write(model:generator():document(1))
]]

describe("an installation", function()
  local folder

  --- Runs a line of shell in the folder, with nothing of this process's environment.
  local function run(line, ...)
    local script = ("set -e; export MAKEFLAGS=-j$(nproc); %s"):format(line:format(...))
    local words = { "env", "-i", "PATH=" .. os.getenv "PATH", "HOME=" .. folder.root, "bash", "-c", script }
    return shell.output(words, { folder = folder })
  end

  --- `setting` is shell that puts the module on Lua's paths.
  local function assert_does_main_job(command, setting)
    assert.equal(("xylem %s\n"):format(VERSION), run("%s --version", command))
    run("%s learn --schema library/library.dtd -o m.json library/corpus", command)
    local document = run("%s generate m.json", command)
    run("xmllint --noout --dtdvalid library/library.dtd %s", folder:write("out.xml", document))
    assert.equal(document, run("%s; lua5.4 job.lua", setting))
    assert.equal("1\n", run("%s count library/library.dtd --nodes 5", command))
  end

  setup(function()
    folder = files.folder { ["job.lua"] = MAIN_JOB }
    shell.output { "make", "dist", "BUILD=" .. folder.root }
    run("cp -R '%s/schemas/library' .", lfs.currentdir())
  end)

  describe("from the tarball", function()
    setup(function()
      local make = "make -s -C " .. TREE .. " CFLAGS=-O0"
      run("tar -xf %s.tar.gz", TREE)
      run('%s install PREFIX="$PWD/my prefix"', make)
      run('%s install PREFIX=/opt/xylem DESTDIR="$PWD/staged"', make)
      run('cp -R staged emptied; %s uninstall PREFIX=/opt/xylem DESTDIR="$PWD/emptied"', make)
      run("rm -r %s", TREE)
    end)

    it("does the main job, as a command and as a module", function()
      local paths = "p='my prefix'; export LUA_CPATH=$p/lib/lua/5.4/?.so"
        .. ' LUA_PATH="$p/share/lua/5.4/?.lua;$p/share/lua/5.4/?/init.lua"'
      assert_does_main_job("'my prefix/bin/xylem'", paths)
    end)

    it("has cluster scripts that can be run", function()
      run "test -x 'my prefix/share/doc/xylem/scripts/cluster/parallel.sh'"
      run "test -x 'my prefix/share/doc/xylem/scripts/cluster/slurm.sh'"
    end)

    it("runs through a link", function()
      assert.contains(VERSION, run "ln -s 'my prefix/bin/xylem' link; ./link --version")
    end)

    it("runs where it is staged, but does not name that place", function()
      assert.contains(VERSION, run "staged/opt/xylem/bin/xylem --version")
      assert.is_not.contains(folder.root, folder:read "staged/opt/xylem/bin/xylem")
    end)

    it("has a man page with every command and its options", function()
      local page = run "groff -ww -man -Tascii -P-cbou 'my prefix/share/man/man1/xylem.1' 2>&1"
      assert.is_not.contains("warning", page)
      for command in run("'my prefix/bin/xylem' --help"):match("Commands:(.-)\n\n"):gmatch "\n   (%S+)" do
        assert.contains("xylem " .. command, page)
      end
      assert.contains("--min-support", page)
    end)

    it("completes commands, options and their choices in bash", function()
      local script = ". 'my prefix/share/bash-completion/completions/xylem'; COMP_WORDS=(xylem %s);"
        .. " COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _xylem; echo ${COMPREPLY[@]}"
      assert.equal("generate\n", run(script, "gen"))
      assert.equal("--min-support --min-subjects\n", run(script, "learn --mi"))
      assert.equal("refined\n", run(script, "learn --model r"))
    end)

    it("leaves no file when it is uninstalled", function()
      assert.equal("", run "find emptied ! -type d")
    end)
  end)

  it("by LuaRocks from a git URL does the main job, as a command and as a module", function()
    run("tar -xf %s.tar.gz; mv %s clone; cd clone; git init -q; git add .", TREE, TREE)
    run "git -C clone -c user.name=xylem -c user.email=xylem@localhost commit -qm Release"
    local url = "git+file://" .. folder:path "clone"
    folder:write(ROCKSPEC, (files.read(ROCKSPEC):gsub('git%+file://[^"]*', url)))
    local luarocks = "luarocks --lua-version=5.4 --tree=$PWD/rocks"
    run("%s install --deps-mode=none %s CFLAGS=-O0; rm -rf clone", luarocks, ROCKSPEC)
    assert_does_main_job("rocks/bin/xylem", ('eval "$(%s path)"'):format(luarocks))
  end)
end)
