local core = require "xylem.core"
local flags = require "xylem.cli.flags"
local limits = require "xylem.limits"
local shared = require "xylem.cli.shared"
local size = require "xylem.generate.size"

local generate = {}

function generate.define(command)
  command
    :summary("Write documents from a model or a schema.")
    :description("Writes valid documents: like the corpus from a model, small and varied from a schema.")
    :epilog("Example:\n  xylem generate library.json -n 100 --seed 7 -o out/")
  command:argument("source", "A model, or a schema.")
  flags.add(command, "documents")
  command:mutex(
    command
      :option("--size", "Stretch each document to about this size, as in 2GB.")
      :argname("SIZE")
      :convert(size.parse),
    command
      :option("--scale", "Stretch each document to F times the corpus's average one.")
      :argname("F")
      :convert(flags.number_from(0)),
    command:flag("--full", "Give each document every optional part once."),
    command:flag("--minimal", "Give each document only what it must have.")
  )
  command
    :option("--strategy", "How to meet the constraints. (default: auto)")
    :choices { "auto", "restart", "continuation", "hybrid" }
  command:option("--encoding", "Of the documents. (default: UTF-8)"):argname("NAME")
  command:option("--schema-location", "Have each document name its schema by this URI."):argname("URI")
  command:flag("--stats", "Report the work done, as JSON on standard error.")
  flags.add(command, "rules", "independent", "limits", "smoothing", "annotate", "treatment", "order")
  flags.add(command, "jobs", "shard", "root", "script", "catalog", "quiet")
end

function generate.run(arguments)
  local given = shared.options(
    arguments,
    "seed",
    "compact",
    "strategy",
    "shard",
    "gzip",
    "encoding",
    "schema_location",
    "full",
    "minimal"
  )
  if arguments.size or arguments.scale then
    given.size, given.scale = arguments.size, arguments.scale
  end
  local output = shared.documents_output(arguments, arguments.source, given, "generating")
  local model = shared.model(arguments, arguments.source, given)
  if arguments.annotate and arguments.annotate ~= "none" and model:facts().annotations == "none" then
    shared.say(arguments, "%s was not learned with --annotate, so old and new are even", arguments.source)
  end
  local generator = shared.warned(arguments, model:generator(given))
  generator:write(output, 1, arguments.count)
  local stats = generator:stats()
  if stats.tests == 0 and given.strategy ~= "continuation" and not arguments.stats then
    shared.say_unused(arguments, "continuation", "treatment", "order")
  end
  if arguments.stats then
    io.stderr:write(core.to_json(stats), "\n")
  elseif arguments.strategy == "restart" or arguments.strategy == "hybrid" then
    local documents = shared.counted(stats.documents, "document")
    shared.say(arguments, "%s took %s", documents, shared.counted(stats.restarts, "restart"))
  end
  if stats.too_large then
    local message =
      "%s too large to hold, so totals over all of one were drawn, not computed (limit related-size)"
    shared.say(
      arguments,
      message,
      stats.too_large == 1 and "an element was" or stats.too_large .. " elements were"
    )
  end
  if stats.at_limit > 0 and not arguments.stats then
    local documents = shared.counted(stats.at_limit, "document")
    shared.say(arguments, "%s ran into %s", documents, limits.describe_default(generator.limits.nodes))
  end
  if stats.overrides > 0 and not arguments.stats then
    shared.say(arguments, "%s could not be granted", shared.counted(stats.overrides, "old or new mark"))
  end
end

return generate
