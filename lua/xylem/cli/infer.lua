local flags = require "xylem.cli.flags"
local insist = require("xylem.options").insist
local progress = require "xylem.cli.progress"
local shared = require "xylem.cli.shared"
local xylem = require "xylem"

local infer = {}

local OTHER_LANGUAGES = { lua = true, rng = true, rnc = true, json = true }

function infer.define(command)
  command
    :summary("Infer a DTD or an XSD from a corpus.")
    :description("Writes a schema that accepts the documents of a corpus, or brings an old one up to date.")
    :epilog(
      "Example:\n  xylem infer --keys -o library.xsd corpus/\n  xylem infer --from old.dtd -o new.dtd corpus/"
    )
  command:argument("corpus", "Files (.gz too), folders, or - for standard input."):args("+")
  command
    :option(
      "-o --output",
      "The file to write; further namespaces get files beside it. (default: standard output)"
    )
    :argname("FILE")
  command:option("--format", "By default that of -o or --from, or else dtd."):choices { "dtd", "xsd" }
  command:option("--from", "Change this schema only as far as the documents require."):argname("SCHEMA")
  command:flag("--outliers", "Leave out elements with eccentric children, and list them.")
  command:flag("--keys", "Find keys and references, and write them as IDs or as xs:key and xs:keyref.")
  command:flag("--skip-invalid", "Leave out documents that are not well formed.")
  flags.add(command, "include", "root", "script", "catalog", "jobs", "json", "quiet")
end

local function choose_format(arguments, given)
  local ending = arguments.output and arguments.output:lower():gsub("%.gz$", ""):match "%.(%a+)$"
  local named = (ending == "dtd" or ending == "xsd") and ending or nil
  if OTHER_LANGUAGES[ending] then
    shared.misuse("infer writes a DTD or an XSD; end the name after -o in .dtd or .xsd")
  elseif named and arguments.format and named ~= arguments.format then
    shared.misuse("--format %s does not fit -o %s; drop one of them", arguments.format, arguments.output)
  end
  return named or given.format
end

local function report(arguments, inferred)
  for _, entries in ipairs { inferred.outliers, inferred.changes } do
    for _, entry in ipairs(entries) do
      shared.say(arguments, "%s", entry.message)
    end
  end
  for _, found in ipairs(inferred.keys) do
    local references = #found.references > 0 and ", named by " .. table.concat(found.references, ", ") or ""
    shared.say(arguments, "key %s%s", found.key, references)
  end
end

local function summary(arguments, inferred, paths)
  local documents = shared.counted(inferred.documents, "document")
  local work = arguments.from
      and ("made %s for %s"):format(shared.counted(#inferred.changes, "change"), documents)
    or ("inferred %s from %s"):format(shared.counted(inferred.elements, "element"), documents)
  return work .. (#paths > 1 and "; wrote " .. table.concat(paths, ", ") or "")
end

function infer.run(arguments)
  local given = shared.options(arguments, "format", "from", "outliers", "keys", "skip_invalid")
  local files = shared.corpus(arguments, arguments.corpus, given)
  local output = arguments.output ~= "-" and arguments.output or nil
  given.format = choose_format(arguments, given)
  shared.protect_inputs(output, "schema", files, { arguments.script })
  shared.say_skipped(arguments, given)
  given.progress = given.progress or progress.line(arguments, "reading")
  local inferred = shared.warned(arguments, insist(xylem.infer(files, given)))
  progress.erase()
  local paths = output and insist(inferred:save(output)) or {}
  local text = not output and insist(inferred:text()) or nil
  local loss = inferred:loss(output)
  if arguments.json then
    local facts = { schema = text, files = paths, loss = loss }
    for _, key in ipairs { "format", "documents", "elements", "changes", "outliers", "keys", "skipped" } do
      facts[key] = inferred[key]
    end
    return shared.print_json(facts)
  end
  io.write(text or "")
  io.stdout:flush()
  report(arguments, inferred)
  if loss then
    shared.say(arguments, "%s", loss)
  end
  if output or given.from then
    shared.say(arguments, "%s", summary(arguments, inferred, paths))
  end
end

return infer
