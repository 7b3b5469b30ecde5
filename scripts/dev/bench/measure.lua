--- What the topics share: a scratch folder, timed commands, and tables of results.
local core = require "xylem.core"

---@alias bench.Command (string|integer|string[])[] words; a list among them is spliced in
---@alias bench.Result {seconds: number, peak_mb: number, total_seconds: number?}

---@class bench.Bench
---@field xylem string the program
---@field schemas string the folder of example schemas
---@field package corpora? string
---@field package scratch string
local Bench = {}
Bench.__index = Bench

local measure = {}

local ROUNDS, FEWEST_FILES = 5, 8

local function quoted(command)
  local words = {}
  for i, word in ipairs(command) do
    words[i] = type(word) == "table" and quoted(word) or "'" .. tostring(word):gsub("'", [['\'']]) .. "'"
  end
  return table.concat(words, " ")
end

local function execute(line)
  if not os.execute(line) then
    error(("this command failed: %.300s"):format(line), 0)
  end
end

--- Closing the bench removes its scratch folder.
---@param given {build: string, schemas: string, corpora: string?}
---@return bench.Bench
function measure.new(given)
  local scratch = given.build .. "/bench-scratch"
  execute(quoted { "rm", "-rf", scratch })
  assert(core.make_folder(scratch))
  return setmetatable({
    xylem = given.build .. "/xylem",
    schemas = given.schemas,
    corpora = given.corpora,
    scratch = scratch,
  }, Bench)
end

function Bench:__close()
  execute(quoted { "rm", "-rf", self.scratch })
end

--- A path in the scratch folder.
---@param name string
---@return string
function Bench:path(name)
  return self.scratch .. "/" .. name
end

--- The folder that holds a corpus's schema/ and docs/, or nil when no corpora were given.
---@param name string
---@return string?
function Bench:corpus(name)
  local folder = self.corpora and self.corpora .. "/" .. name
  if folder and core.file_kind(folder) ~= "folder" then
    error(("there is no folder %s; CORPORA needs %s/schema/ and %s/docs/"):format(folder, name, name), 0)
  end
  return folder
end

--- The corpora of index.tsv, whose rows after the first begin with a name, a kind and a schema's path.
---@return {name: string, kind: string, folder: string, schema: string, catalogs: string[]}[]
function Bench:listed_corpora()
  local index <close> = self.corpora and io.open(self.corpora .. "/index.tsv") or nil
  local corpora = {}
  for name, kind, schema in (index and index:read "a" or ""):gmatch "\n([^\t]+)\t([^\t]+)\t([^\t\n]+)" do
    local folder = self:corpus(name)
    local catalog = folder .. "/schema/catalog.xml"
    corpora[#corpora + 1] = {
      name = name,
      kind = kind,
      folder = folder,
      schema = self.corpora .. "/" .. schema,
      catalogs = { core.file_kind(catalog) and catalog or nil },
    }
  end
  return corpora
end

--- Runs a command once, with standard output to /dev/null. Raises if it fails.
---@param command bench.Command
---@param pipes? {from: bench.Command?, into: bench.Command?} neighbours, whose memory is not counted
---@return bench.Result
function Bench:run(command, pipes)
  local report = self:path("time.txt")
  local line = quoted { "/usr/bin/time", "-f", "%M", "-o", report, command }
  if pipes then
    line = (pipes.from and quoted(pipes.from) .. " | " or "") .. line
    line = line .. (pipes.into and " | " .. quoted(pipes.into) or "")
    line = quoted { "bash", "-o", "pipefail", "-c", line }
  end
  line = line .. " >/dev/null"
  local start = core.now()
  execute(line)
  local seconds = core.now() - start
  local file <close> = assert(io.open(report))
  return { seconds = seconds, peak_mb = file:read("n") * 1024 / 1e6 }
end

--- Runs a command that may fail, and shows none of its output.
---@param command bench.Command
---@return boolean
function Bench:succeeds(command)
  return os.execute(("%s >%s 2>&1"):format(quoted(command), quoted { self:path("output.txt") })) == true
end

--- Each command's least time, total time and greatest memory. The commands take turns, so that a busy
--- spell of the machine falls on them all. A command's field `fresh` names a folder to remove before
--- each run.
---@param commands bench.Command[]
---@param rounds? integer
---@return bench.Result[]
function Bench:race(commands, rounds)
  local best = {}
  for _ = 1, rounds or ROUNDS do
    for i, command in ipairs(commands) do
      if command.fresh then
        execute(quoted { "rm", "-rf", command.fresh })
      end
      local result = self:run(command)
      best[i] = best[i] or result
      best[i].total_seconds = (best[i].total_seconds or 0) + result.seconds
      best[i].seconds = math.min(best[i].seconds, result.seconds)
      best[i].peak_mb = math.max(best[i].peak_mb, result.peak_mb)
    end
  end
  return best
end

--- The command against which speeds are stated.
---@param folder string it may hold more files than one command line can
---@return bench.Command
function measure.yardstick(folder)
  return { "find", folder, "-name", "*.xml", "-exec", "xmllint", "--stream", "--noout", "{}", "+" }
end

--- Every other file of a corpus, and the rest. Nothing if it has too few.
---@param corpus {folder: string}
---@return string[]? seen
---@return string[]? unseen
function measure.halves(corpus)
  local paths, parts = measure.documents(corpus), { {}, {} }
  for index, path in ipairs(paths) do
    table.insert(parts[2 - index % 2], path)
  end
  return table.unpack(#paths >= FEWEST_FILES and parts or {})
end

--- All the files of a corpus in order, whatever their names end in.
---@param corpus {folder: string}
---@return string[]
function measure.documents(corpus)
  local paths = assert(core.list_folder(corpus.folder .. "/docs"))
  table.sort(paths)
  for index, name in ipairs(paths) do
    paths[index] = corpus.folder .. "/docs/" .. name
  end
  return paths
end

--- The size of some files, in millions of bytes.
---@param files string[]
---@return number
function measure.megabytes(files)
  local bytes = 0
  for _, path in ipairs(files) do
    local file <close> = assert(io.open(path, "rb"))
    bytes = bytes + file:seek("end")
  end
  return bytes / 1e6
end

--- Prints Markdown, to be pasted into docs/performance.md. Columns after the first align right.
---@param rows string[][] the first is the heading
function measure.print_table(rows)
  local widths, rule = {}, {}
  for column in ipairs(rows[1]) do
    widths[column] = 3
    for _, row in ipairs(rows) do
      widths[column] = math.max(widths[column], #row[column])
    end
    rule[column] = ("-"):rep(widths[column] - 1) .. (column == 1 and "-" or ":")
  end
  for _, row in ipairs { rows[1], rule, table.unpack(rows, 2) } do
    local cells = {}
    for column, cell in ipairs(row) do
      local padding = (" "):rep(widths[column] - #cell)
      cells[column] = column == 1 and cell .. padding or padding .. cell
    end
    print("| " .. table.concat(cells, " | ") .. " |")
  end
end

--- Times each task alone, and prints a table of them.
---@param tasks {[1]: string, [2]: bench.Command}[] names and commands
---@param rounds integer
---@param decimals integer of the seconds
function Bench:print_times(tasks, rounds, decimals)
  local rows = { { "task", "seconds", "peak memory, MB" } }
  for _, task in ipairs(tasks) do
    local result = self:race({ task[2] }, rounds)[1]
    local seconds = ("%." .. decimals .. "f"):format(result.seconds)
    rows[#rows + 1] = { task[1], seconds, ("%.0f"):format(result.peak_mb) }
  end
  measure.print_table(rows)
end

return measure
