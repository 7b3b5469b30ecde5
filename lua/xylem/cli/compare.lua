local flags = require "xylem.cli.flags"
local insist = require("xylem.options").insist
local progress = require "xylem.cli.progress"
local shared = require "xylem.cli.shared"
local textfile = require "xylem.textfile"
local xylem = require "xylem"

local compare = {}

function compare.define(command)
  command
    :summary("Tell how like the real documents others are, and what they leak.")
    :description(
      "Compares the shapes, values and relations of generated documents with those of real ones, and finds "
        .. "the rare real values and records that came out. Any generator's output will do."
    )
    :epilog("Example:\n  xylem compare corpus/ out/ --max-leaks 0 --html report.html")
  command:argument("real", "A file (.gz too), a folder, or - for standard input.")
  command:argument("generated", "Likewise.")
  command:option("--holdout", "Real documents that were not learned from, as a yardstick."):argname("CORPUS")
  command:option("--subject", "Count these elements as the subjects, and not documents."):argname("ELEMENT")
  command
    :option("--max-leaks", "Exit with status 1 if more rare values came out than this, beyond chance.")
    :convert(flags.integer_from(0))
    :argname("N")
  command:flag("--show-values", "Print the values that leaked.")
  command:option("--html", "Write one page, with histograms, that needs no other file."):argname("FILE")
  command
    :option("--schema", "A DTD that declares the entities, if the documents do not name it.")
    :argname("SCHEMA")
  flags.add(command, "include", "script", "catalog", "json", "quiet")
end

function compare.run(arguments)
  local given = shared.options(arguments, "holdout", "subject", "max_leaks", "show_values")
  local real, generated =
    shared.corpus(arguments, { arguments.real }, given),
    shared.corpus(arguments, { arguments.generated }, given)
  given.holdout = given.holdout and shared.corpus(arguments, given.holdout, given)
  if
    (real[1] == "-" and 1 or 0) + (generated[1] == "-" and 1 or 0) + (arguments.holdout == "-" and 1 or 0) > 1
  then
    shared.misuse "standard input can be only one of the corpora"
  end
  shared.protect_inputs(
    arguments.html,
    "page",
    real,
    generated,
    given.holdout or {},
    { arguments.script },
    { arguments.schema }
  )
  given.schema = arguments.schema and shared.schema(arguments, arguments.schema, given) or given.schema
  given.progress = given.progress or progress.line(arguments, "comparing")
  local report = shared.warned(arguments, insist(xylem.compare(real, generated, given)))
  progress.erase()
  if arguments.html then
    local title = ("%s against %s"):format(arguments.generated, arguments.real)
    textfile.write(arguments.html, require "xylem.compare.html"(report, title))
  end
  if arguments.json then
    shared.print_json(report)
  elseif not arguments.html then
    io.write(require "xylem.compare.text"(report))
  end
  if report.leaks > (given.max_leaks or math.huge) then
    insist(
      nil,
      ("%s, and --max-leaks allows %d%s"):format(
        shared.counted(report.leaks, "leak"),
        given.max_leaks,
        given.show_values and "" or "; --show-values lists them"
      )
    )
  end
end

return compare
