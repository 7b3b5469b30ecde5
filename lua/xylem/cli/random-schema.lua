local flags = require "xylem.cli.flags"
local shared = require "xylem.cli.shared"
local textfile = require "xylem.textfile"
local xylem = require "xylem"

local random_schema = {}

function random_schema.define(command)
  command
    :summary("Write a random schema.")
    :description("Writes a random single-type schema, whose content models are k-occurrence automata.")
    :epilog("Example:\n  xylem random-schema --types 5 --labels 3 --occurrences 2 -o random.lua")
  local positive = flags.integer_from(1)
  command:option("--types", "How many content models."):argname("M"):convert(positive):count(1)
  command:option("--labels", "How many element names."):argname("L"):convert(positive):count(1)
  command
    :option("--occurrences", "The most states that one name has in a content model.")
    :argname("K")
    :convert(positive)
    :count(1)
  command
    :option("-o --output", "A .lua or an .xsd file. (default: the Lua notation, to standard output)")
    :argname("FILE")
  flags.add(command, "seed", "json", "quiet")
end

local function format_of(path)
  local ending = path == "-" and "lua" or path:lower():match "%.(%w+)$"
  if ending ~= "lua" and ending ~= "xsd" then
    shared.misuse("-o %s must end in .lua or .xsd", path)
  end
  return ending
end

local function report_redraws(arguments, drawn)
  local dropped = shared.counted(drawn.unwritable, "content model")
  shared.say(arguments, "drew again for %s that an XSD cannot state", dropped)
  if drawn.reduced > 0 then
    local reduced = shared.counted(drawn.reduced, "content model")
    shared.say(arguments, "gave %s fewer states, since larger ones that it can state are too rare", reduced)
  end
end

function random_schema.run(arguments)
  local path = arguments.output or "-"
  local drawn = xylem.random_schema {
    types = arguments.types,
    labels = arguments.labels,
    occurrences = arguments.occurrences,
    seed = arguments.seed,
    format = format_of(path),
  }
  if path ~= "-" or not arguments.json then
    textfile.write(path, drawn.text)
  end
  if arguments.json then
    drawn.schema, drawn.text = drawn.schema:notation(), nil
    shared.print_json(drawn)
  elseif format_of(path) == "xsd" then
    report_redraws(arguments, drawn)
  end
end

return random_schema
