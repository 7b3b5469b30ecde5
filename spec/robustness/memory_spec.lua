-- Whichever allocation fails, a command gives its usual result or an error, and damages no file.
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local lfs = require "lfs"
local random = require "spec.support.random"
local shell = require "spec.support.shell"

local OLDER = "an older file"
-- The C library makes the last few as the process ends, and aborts if they fail.
local AT_EXIT = 5
local MOST_TRIES = 20

-- The sanitizers have an allocator of their own.
local describe_unsanitized = os.getenv "LD_PRELOAD" and function() end or describe

describe_unsanitized("a failed allocation", function()
  local folder, preload

  setup(function()
    folder = files.folder()
    folder:link("schemas", lfs.currentdir() .. "/schemas")
    folder:write("model.json", files.read "spec/fixtures/model-1.json")
    folder:write("copy.json", folder:read "model.json")
    preload = folder:path "failing.so"
    shell.output { "cc", "-shared", "-fPIC", "-o", preload, "spec/support/failing_malloc.c" }
  end)

  local function run(command, failing)
    folder:write("out", OLDER)
    return cli.run(folder, command, { env = { LD_PRELOAD = preload, FAILING_ALLOCATION = failing } })
  end

  local function allocations(result)
    return tonumber(result.stderr:match "(%d+) allocations\n$")
  end

  it("in libxml2's decompressor is not taken for an empty DTD", function()
    local command = "check --schema schemas/library/library.dtd schemas/library/corpus/station.xml"
    local result = cli.run(folder, command, { env = { LD_PRELOAD = preload, FAILING_LIBRARY = "liblzma" } })
    -- libxml2 may be built without it, and then nothing fails.
    local has_failed = not allocations(result)
    assert.contains(has_failed and "not enough memory" or "1 of 1 document valid", result.transcript)
  end)

  for _, command in ipairs {
    "learn --jobs 1 -o out --schema schemas/library/library.dtd schemas/library/corpus",
    "learn --jobs 1 -o out --schema schemas/bakery/bakery.xsd schemas/bakery/corpus",
    "generate --jobs 1 -o out model.json",
    "merge -o out model.json copy.json",
    "explain --html out model.json",
    "infer --keys --format xsd -o out schemas/library/corpus",
    "sample --jobs 1 --nodes 301 -o out schemas/parity/d1.lua",
    "repair -o out --to schemas/library/library-2.dtd schemas/library/corpus/station.xml",
    "repair -o out --from schemas/library/library.dtd --to schemas/library/library-2.dtd "
      .. "schemas/library/corpus/station.xml",
  } do
    it("in " .. command, function()
      local first = allocations(run(command:match "%S+"))
      local last, usual = allocations(run(command)), folder:read "out"
      -- Lua collects garbage and tries again, so many failures go unnoticed.
      local refusals = 0
      for _, rng in random.cases(10) do
        for _ = 1, MOST_TRIES do
          local failing = rng:int(first, last - AT_EXIT)
          local result = run(command, failing)
          local context = ("allocation %d\n%s"):format(failing, result.transcript)
          assert.equal(result.status == 0 and usual or OLDER, folder:read "out", context)
          if result.status ~= 0 then
            assert.equal(1, result.status, context)
            -- A few name another cause: Lua then finds no module.
            refusals = refusals + (result.stderr:find "memory" and 1 or 0)
            break
          end
        end
      end
      assert.is_true(refusals > 3)
      assert.same({ "copy.json", "failing.so", "model.json", "out", "schemas" }, folder:list())
    end)
  end
end)

describe_unsanitized("an element with thousands of different children", function()
  it("is learned in memory that does not grow with their square", function()
    local children = {}
    for index = 1, 6000 do
      children[index] = ("<e%d>v</e%d>"):format(index, index)
    end
    local folder = files.folder { ["d.xml"] = "<r>" .. table.concat(children) .. "</r>" }
    local command = ("ulimit -v 600000; exec '%s' learn -j 1 -o m.json d.xml"):format(cli.program)
    assert.equal(0, shell.run({ "sh", "-c", command }, { folder = folder }).status)
  end)
end)
