--- The command line. Each command is a file that gives `define(command)` and `run(arguments)`.
local argparse = require "argparse"
local core = require "xylem.core"
local progress = require "xylem.cli.progress"
local script = require "xylem.script"
local shared = require "xylem.cli.shared"

local cli = {}

local COMMANDS = {
  "learn",
  "generate",
  "suite",
  "merge",
  "check",
  "compare",
  "score",
  "explain",
  "query",
  "complete",
  "lsp",
  "count",
  "sample",
  "similarity",
  "random-schema",
  "infer",
  "repairable",
  "repair",
  "run",
}

--- Loading every command would add to the start-up of each.
local function commands_for(word)
  for _, name in ipairs(COMMANDS) do
    if name == word then
      return { name }
    end
  end
  return COMMANDS
end

---@param first_word? string if it is a command, the parser knows no other
---@return table parser
function cli.parser(first_word)
  local parser = argparse("xylem")
    :description("Learns what a collection of XML documents looks like, and writes more of them.")
    :epilog(
      "Example:\n  xylem learn --schema library.dtd -o library.json corpus/\n"
        .. "  xylem generate library.json -n 100 -o out/\n\n"
        .. "'xylem COMMAND --help' tells more."
    )
    :command_target("command")
    :help_max_width(100)
    :usage_max_width(100)
  parser:flag("--version", "Print the version."):action(function()
    print("xylem " .. require("xylem").version)
    os.exit(0, true)
  end)
  for _, name in ipairs(commands_for(first_word)) do
    require("xylem.cli." .. name).define(parser:command(name))
  end
  function parser.error(command, message)
    io.stderr:write(("%s\n\nxylem: %s\n"):format(command:get_usage(), message))
    os.exit(shared.WRONG_USAGE, true)
  end
  return parser
end

-- The key in a script for each flag that the module's messages advise.
local SCRIPT_KEYS = {
  ["--max-nodes"] = "limits.nodes",
  ["--max-depth"] = "limits.depth",
  ["--budget"] = "budget",
  ["--memory"] = "memory",
  ["--samples"] = "samples",
  ["--strategy"] = "strategy",
}

--- A message gives its advice last, after "; ". Where that names a flag that this command lacks, the
--- user is pointed to the script's key instead.
local function fit_advice(message, name)
  local command = argparse("xylem"):command(name)
  require("xylem.cli." .. name).define(command)
  local usage = command:get_usage()
  local fault, advice = message:match "^(.*; )(.*)$"
  local has_changed = false
  advice = advice
    and advice:gsub("%-%-[%l-]+", function(flag)
      local key = not usage:find(flag .. " ", 1, true) and SCRIPT_KEYS[flag]
      has_changed = has_changed or key
      return key
    end)
  return has_changed and ("%s%s (in a --script)"):format(fault, advice) or message
end

local function report(problem, name)
  if type(problem) == "table" and problem.status then
    io.stderr:write("xylem: ", problem.message, "\n")
    return problem.status
  end
  local message = name == "run" and tostring(problem) or fit_advice(tostring(problem), name)
  local has_place = message:find("^[^\n]-:%d+: ") or message:find("^%S+%.%w+: ")
  io.stderr:write(has_place and "" or "xylem: ", message, "\n")
  return shared.NO
end

--- Under `run` the script is the program, and ends it as it likes.
local function perform(arguments)
  local _ <close> = arguments.command ~= "run" and script.forbid_exit()
  return require("xylem.cli." .. arguments.command).run(arguments)
end

---@param words string[]
---@return integer status
function cli.main(words)
  core.trap_signals()
  -- What follows a script's name is the script's, options and all.
  if words[1] == "run" and words[2] and not words[2]:find("^%-") then
    words = { "run", "--", table.unpack(words, 2) }
  end
  local arguments = cli.parser(words[1]):parse(words)
  local ok, result = pcall(perform, arguments)
  progress.erase()
  if ok and not core.flush() then
    ok, result = false, "cannot write to standard output"
  end
  return ok and (result or 0) or report(result, arguments.command)
end

return cli
