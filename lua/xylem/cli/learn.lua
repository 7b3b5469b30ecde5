local core = require "xylem.core"
local flags = require "xylem.cli.flags"
local insist = require("xylem.options").insist
local list = require "xylem.list"
local progress = require "xylem.cli.progress"
local shared = require "xylem.cli.shared"
local size = require "xylem.generate.size"
local xylem = require "xylem"

local learn = {}

local RARE = require("xylem.privacy").RARE

function learn.define(command)
  command
    :summary("Learn a model from a corpus.")
    :description("Checks each document of a corpus against its schema, and writes a model of them.")
    :epilog("Example:\n  xylem learn --schema library.dtd -o library.json corpus/")
  command:argument("corpus", "Files (.gz too), folders, or - for standard input."):args("+")
  command:option("-o --output", "The model file to write."):argname("MODEL"):count(1)
  command
    :option("--schema", "By default the one that the first document names, or else an inferred one.")
    :argname("SCHEMA")
  command
    :option("--model", "The estimator: refined heeds context, schema does not. (default: refined)")
    :choices { "refined", "schema" }
  command:flag("--skip-invalid", "Leave invalid documents out, and say how many.")
  command
    :option("--min-support", "Keep no value or word that was seen fewer than K times.")
    :convert(flags.integer_from(1))
    :argname("K")
  command
    :option("--min-subjects", "Keep no value, word or combination that fewer than K documents have.")
    :convert(flags.integer_from(1))
    :argname("K")
  command
    :option("--subject", "Have --min-subjects count these elements, and not documents.")
    :argname("ELEMENT")
  command
    :option("--redact", "Keep nothing of a leaf's values but their form and relations.")
    :argname("LEAF")
    :count("*")
  command
    :option("--chunk", "The least of the corpus that a job learns at a time. (default: 32MB)")
    :convert(size.parse)
    :argname("SIZE")
  command
    :option("--restarts", "Fit the probabilities for --strategy restart, expecting at most R restarts.")
    :convert(flags.number_from(0))
    :argname("R")
  flags.add(command, "rules", "independent", "samples", "limits", "jobs", "shard")
  flags.add(command, "annotate", "order", "include", "root", "script", "catalog", "json", "quiet")
end

--- Nil when one must be inferred.
local function find_schema(arguments, files, given)
  if arguments.schema then
    return shared.schema(arguments, arguments.schema, given)
  end
  for _, path in ipairs(files) do
    local schema, problem, is_unfound, is_malformed = xylem.schema.of_document(path, given)
    if is_unfound then
      shared.say(arguments, "%s", problem)
      return nil
    elseif not (is_malformed and given.skip_invalid) then
      shared.say(arguments, "%s: using its schema, %s", path, insist(schema, problem).origin)
      return shared.warned(arguments, schema)
    end
  end
end

local function say_inferred(arguments, inferred)
  local elements, keys = shared.counted(inferred.elements, "element"), shared.counted(#inferred.keys, "key")
  shared.say(arguments, "inferred a schema with %s and %s", elements, keys)
  shared.warned(arguments, inferred)
end

local function options_of(arguments)
  local given = shared.options(
    arguments,
    "model",
    "skip_invalid",
    "min_support",
    "min_subjects",
    "subject",
    "shard",
    "chunk",
    "restarts",
    "samples"
  )
  if given.subject and not given.min_subjects then
    shared.misuse "--subject goes with --min-subjects"
  elseif arguments.redact[1] then
    given.redact =
      list.extend(type(given.redact) == "table" and given.redact or { given.redact }, arguments.redact)
  end
  return given
end

--- A value that enough subjects have is not rare, though a sample may have seen it less often.
local function say_rare(arguments, model)
  local count = model:facts().min_subjects < RARE and model.core:rare_values(RARE) or 0
  if count > 0 then
    shared.say(
      arguments,
      "the model holds %s word for word: xylem explain --rare %s lists them, "
        .. "and --min-subjects %d keeps them out",
      shared.counted(count, "rare value"),
      arguments.output,
      RARE
    )
  end
end

function learn.run(arguments)
  local given = options_of(arguments)
  local files = shared.corpus(arguments, arguments.corpus, given)
  shared.protect_inputs(
    arguments.output,
    "model",
    files,
    { arguments.schema },
    { arguments.script },
    arguments.rules
  )
  shared.protect_schemas(arguments.output, "model", ".json")
  shared.say_skipped(arguments, given)
  local schema = find_schema(arguments, files, given)
  given.progress = given.progress or progress.line(arguments, "learning")
  core.keep_freed_memory() -- each chunk takes what the last has freed
  local model = shared.warned(arguments, insist(xylem.learn(schema, files, given)))
  progress.erase()
  if model.inferred then
    say_inferred(arguments, model.inferred)
  end
  insist(model:save(arguments.output))
  if model.fit then
    local message = "fitted for --strategy restart, which expects %s%.3g restarts for a document"
    shared.say(arguments, message, model.fit.is_exact and "" or "about ", model.fit.restarts)
  elseif arguments.samples then
    shared.say(arguments, "--samples had no effect; it goes with --restarts")
  end

  local facts, skipped = model:facts(), #model.skipped
  if arguments.json then
    shared.print_json { documents = facts.documents, elements = facts.elements, skipped = model.skipped }
  end
  shared.say(
    arguments,
    "learned from %s (%s)%s",
    shared.counted(facts.documents, "document"),
    shared.counted(facts.elements, "element"),
    skipped > 0 and "; left out " .. shared.counted(skipped, "invalid document") or ""
  )
  say_rare(arguments, model)
end

return learn
