local flags = require "xylem.cli.flags"
local folder = require "xylem.suite.folder"
local harmless = require("xylem.explain.text").harmless
local progress = require "xylem.cli.progress"
local shared = require "xylem.cli.shared"
local xylem = require "xylem"

local suite = {}

local MOST_LISTED = 10

function suite.define(command)
  command
    :summary("Write valid documents that cover a schema, and invalid ones.")
    :description(
      "Writes DIR/valid/, a few documents that between them have every part of the schema and every "
        .. "boundary value; DIR/invalid/, small documents that each break one rule; and DIR/manifest.json, "
        .. "which says what each covers or breaks."
    )
    :epilog("Example:\n  xylem suite order.xsd -o tests/")
  command:argument("source", "A schema, or a model for its learned values.")
  command:option("-o --output", "The folder. An earlier suite in it is replaced."):argname("DIR/"):count(1)
  command
    :option("--depth", "Cover each type under each chain of K ancestors. (default: 0)")
    :argname("K")
    :convert(flags.integer_from(0))
  command:option("--schema-location", "Have each document name its schema by this URI."):argname("URI")
  flags.add(command, "rules", "seed", "root", "script", "catalog", "quiet")
end

local function say_unreached(arguments, unreached)
  shared.say(arguments, "%s could not be reached:", shared.counted(#unreached, "case"))
  for index = 1, math.min(#unreached, MOST_LISTED) do
    local case = unreached[index]
    shared.say(arguments, "  %s", harmless(("%s: %s: %s"):format(case.path, case.what, case.why)))
  end
  if #unreached > MOST_LISTED then
    shared.say(arguments, "  and %d more, which manifest.json lists", #unreached - MOST_LISTED)
  end
end

function suite.run(arguments)
  local given = shared.options(arguments, "seed", "depth", "schema_location")
  if arguments.output == "-" then
    shared.misuse("a suite is many files; give -o a folder")
  end
  folder.earlier_files(arguments.output)
  given.progress = given.progress or progress.line(arguments, "writing the suite")
  local made = shared.warned(arguments, xylem.suite(shared.model(arguments, arguments.source, given), given))
  made:write(arguments.output)
  local covered = 0
  for _, document in ipairs(made.valid) do
    covered = covered + #document.covers
  end
  local valid, invalid =
    shared.counted(#made.valid, "valid document"), shared.counted(#made.invalid, "invalid one")
  shared.say(arguments, "wrote %s, covering %s, and %s", valid, shared.counted(covered, "case"), invalid)
  if made.unreached[1] then
    say_unreached(arguments, made.unreached)
  end
end

return suite
