--- Runs in which several jobs surely take part, and shell scripts that interfere with them.
local assert = require "luassert"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local library = require "spec.support.cases.library"
local lists = require "spec.support.lists"
local shell = require "spec.support.shell"

local jobs = {}

-- A dear first document makes the rest look worth sharing out. Each process that draws a document
-- leaves its id in the file "pids".
local SCRIPT = [[
local xylem = require "xylem"
local auto, noted = xylem.strategy.auto(), nil
local function spin(seconds)
  local stop = os.clock() + seconds
  repeat until os.clock() > stop
end
local function note()
  local status <close> = io.open "/proc/self/stat"
  local pid = status:read "n"
  if pid ~= noted then
    local list <close> = io.open("pids", "a")
    list:write(pid, "\n")
    noted = pid
  end
end
return {
  values = { title = function(rng) return "Opus " .. rng:int(1, 1e6) end },
  strategy = function(job)
    note()
    spin(job.index == 1 and 0.03 or 0)
    %s
    return auto(job)
  end,
}
]]

--- A folder with the library's schema, its model as m.json, and the script above as s.lua.
---@param statement? string run before each document, where `job` and `spin` are in scope
---@return spec.Folder
function jobs.folder(statement)
  local folder = files.folder { ["s.lua"] = SCRIPT:format(statement or "") }
  folder:link("library.dtd", library.DTD)
  assert(library.model():save(folder:path "m.json"))
  return folder
end

--- The processes that have drawn documents since the last call.
---@param folder spec.Folder
---@return string[]
function jobs.pids(folder)
  local pids = lists.matches(folder:read "pids", "%d+")
  os.remove(folder:path "pids")
  return pids
end

--- Asserts that a folder from `jobs.folder` has gained no file but "pids".
---@param folder spec.Folder
function jobs.assert_nothing_new(folder)
  os.remove(folder:path "pids")
  assert.same({ "library.dtd", "m.json", "s.lua" }, folder:list())
end

local PRELUDE = [[
xylem() { LD_PRELOAD="$PRELOAD" exec "$XYLEM" "$@"; }
await() { until eval "$1" >/dev/null 2>&1; do sleep 0.01; done; }
]]

--- Runs a shell script. `xylem` replaces the shell that calls it, and `await` waits for a condition.
---@param folder spec.Folder
---@param script string
---@param is_on_terminal? boolean all that it prints is then in `stdout`
---@return spec.Result
function jobs.shell(folder, script, is_on_terminal)
  local env = { XYLEM = cli.program, TERM = "xterm", SHELL = "/bin/sh" }
  env.PRELOAD = os.getenv "LD_PRELOAD" or ""
  local path = files.folder():write("script.sh", PRELUDE .. script)
  local words = is_on_terminal and { "script", "-qec", "sh " .. path, "/dev/null" } or { "sh", path }
  local result = shell.run(words, { folder = folder, env = env })
  assert.not_contains("Sanitizer", result.stdout .. result.stderr)
  return result
end

return jobs
