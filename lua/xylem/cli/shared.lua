--- What several commands do with their arguments, and their messages.
local core = require "xylem.core"
local model = require "xylem.model"
local naming = require "xylem.generate.naming"
local options = require "xylem.options"
local progress = require "xylem.cli.progress"
local textfile = require "xylem.textfile"
local xylem = require "xylem"

local shared = { NO = 1, WRONG_USAGE = 2, UNDECIDED = 3 }

--- Ends the command with the status for wrong usage.
---@param format string
---@param ... any
function shared.misuse(format, ...)
  error { status = shared.WRONG_USAGE, message = format:format(...) }
end

--- The script's options, overridden by the flags of the given names.
---@param arguments table
---@param ... string
---@return xylem.Options
function shared.options(arguments, ...)
  local given = arguments.script and xylem.script(arguments.script) or {}
  local names = { "root", "order", "treatment", "annotate", "smoothing", "independent", "phase", ... }
  for _, name in ipairs(names) do
    if arguments[name] ~= nil then
      given[name] = arguments[name]
    end
  end
  given.jobs = arguments.jobs or given.jobs or core.cores()
  if arguments.max_nodes or arguments.max_depth then
    local limits = type(given.limits) == "function" and { veto = given.limits } or given.limits or {}
    limits.nodes = arguments.max_nodes or limits.nodes
    limits.depth = arguments.max_depth or limits.depth
    given.limits = limits
  end
  if arguments.include and #arguments.include > 0 then
    given.include = arguments.include
  end
  if arguments.rules and #arguments.rules > 0 then
    given.rules = arguments.rules
  elseif arguments.phase and not given.rules then
    shared.misuse("--phase goes with --rules")
  end
  if arguments.catalog and #arguments.catalog > 0 then
    local own = given.catalogs or {}
    given.catalogs = table.move(own, 1, #own, #arguments.catalog + 1, arguments.catalog)
  end
  -- A model needs no catalog, so nothing else might notice.
  for _, path in ipairs(given.catalogs or {}) do
    if type(path) == "string" and not path:find("^file:") and not core.file_kind(path) then
      options.refuse("%s: cannot read this catalog", path)
    end
  end
  return given
end

--- The same, with the flags of "shape", "memory" and "budget".
---@param arguments table
---@param ... string
---@return xylem.Options
function shared.counting_options(arguments, ...)
  local given = shared.options(arguments, "max_depth", "max_width", "memory", "budget", ...)
  local limits = type(given.limits) == "function" and { veto = true } or given.limits
  if limits and (limits.veto or limits.nodes or limits.depth and limits.depth ~= given.max_depth) then
    shared.say(arguments, "%s: 'limits' has no effect here; set max_depth or max_width", arguments.script)
  end
  return given
end

local function check_output_file(arguments, input, given)
  shared.protect_inputs(arguments.output, "documents", { input }, { arguments.script })
  shared.protect_schemas(arguments.output, "document", ".xml")
  if core.file_kind(arguments.output) ~= "stream" and arguments.count > 1 and not given.compact then
    shared.misuse(
      "one XML file holds one document; use -o DIR/ or -o 'NAME-{n}.xml', or --compact for one a line"
    )
  end
end

--- Where the flags of "documents" send them. It gives the options a line of progress.
---@param arguments table
---@param input string the file that they are made from
---@param given xylem.Options
---@param activity string
---@return string
function shared.documents_output(arguments, input, given, activity)
  local output = arguments.output or "-"
  local name = naming.of(output, given.gzip)
  if name then
    shared.protect_schemas(name(1), "document", ".xml")
  elseif output ~= "-" then
    check_output_file(arguments, input, given)
  elseif output == "-" and given.gzip and core.is_terminal(io.stdout) then
    shared.misuse("--gzip would write compressed bytes to the terminal; give -o, or a pipe")
  end
  -- Documents on the terminal are progress enough.
  if output ~= "-" or not core.is_terminal(io.stdout) then
    given.progress = given.progress or progress.line(arguments, activity)
  end
  return output
end

--- Refuses an output that is one of the inputs.
---@param output? string
---@param what string that it holds
---@param ... string[] lists of paths
function shared.protect_inputs(output, what, ...)
  local kind, identity = core.file_kind(output or "")
  for _, paths in ipairs(kind and { ... } or {}) do
    for _, path in ipairs(paths) do
      if select(2, core.file_kind(path)) == identity then
        shared.misuse("the output would overwrite the input %s; name a new file for the %s", path, what)
      end
    end
  end
end

--- Refuses an output that is named like a schema or a script. It may be one that an input names.
---@param output? string
---@param what string that it holds
---@param ending string that would suit it
function shared.protect_schemas(output, what, ending)
  if output and xylem.schema.is_path(output) then
    shared.misuse("-o %s could overwrite a schema; end the %s's name in %s", output, what, ending)
  end
end

--- Has --skip-invalid say why it leaves each document out.
---@param arguments table
---@param given xylem.Options
function shared.say_skipped(arguments, given)
  if given.skip_invalid == true then
    given.skip_invalid = function(message)
      shared.say(arguments, "%s", message)
    end
  end
end

--- Says the warnings of a schema or a model, and returns it.
---@generic T
---@param arguments table
---@param source T
---@return T
function shared.warned(arguments, source)
  for _, warning in ipairs(source.warnings) do
    shared.say(arguments, "%s", warning)
  end
  return source
end

---@param arguments table
---@param path string
---@param given xylem.Options
---@return xylem.Schema
function shared.schema(arguments, path, given)
  return shared.warned(arguments, options.insist(xylem.schema.load(path, given)))
end

--- The files of a corpus. Says what its folders had besides.
---@param arguments table
---@param words string[]
---@param given xylem.Options
---@return string[]
function shared.corpus(arguments, words, given)
  local files, _, warning = options.insist(xylem.corpus(words, given))
  if warning then
    shared.say(arguments, "%s", warning)
  end
  return files
end

--- A model file, or a schema as a model of no documents.
---@param arguments table
---@param path string
---@param given xylem.Options
---@return xylem.Model
function shared.model(arguments, path, given)
  local opened = model.open(path, given)
  if xylem.schema.is_path(path) then
    shared.warned(arguments, opened.source)
  end
  return opened
end

--- A message, unless the user asked for none.
---@param arguments table
---@param format string
---@param ... any
function shared.say(arguments, format, ...)
  if not arguments.quiet then
    progress.erase()
    io.stderr:write(format:format(...), "\n")
  end
end

--- Says which of some flags were given in vain, since they need another strategy.
---@param arguments table
---@param strategy string
---@param ... string
function shared.say_unused(arguments, strategy, ...)
  for _, name in ipairs { ... } do
    if arguments[name] then
      shared.say(arguments, "--%s had no effect; it goes with --strategy %s", name, strategy)
    end
  end
end

---@param data any
function shared.print_json(data)
  print(textfile.json(data))
end

---@param witness xylem.Witness
function shared.print_witness(witness)
  io.write(witness.document or witness.outline .. " (no values were found that meet the constraints)\n")
end

shared.counted = require("xylem.explain.text").counted

return shared
