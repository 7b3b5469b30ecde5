local script = require "xylem.script"

local run = {}

function run.define(command)
  command
    :summary("Run a Lua script that uses the module.")
    :description("Runs Lua 5.4 with the xylem module, and the script's folder, on its path.")
    :epilog("Example:\n  xylem run experiment.lua corpus/")
  command:argument("script", "A Lua file.")
  command:argument("arguments", "The script's own."):args("*")
end

function run.run(arguments)
  local chunk = script.compile(arguments.script)
  package.path = ("%s;%s/?.lua"):format(package.path, arguments.script:match("(.*)/") or ".")
  _G.arg = table.move(arguments.arguments, 1, #arguments.arguments, 1, { [0] = arguments.script })
  warn "@on"
  chunk(table.unpack(arguments.arguments))
end

return run
