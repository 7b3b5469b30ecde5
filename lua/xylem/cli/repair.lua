local core = require "xylem.core"
local corpus = require "xylem.corpus"
local flags = require "xylem.cli.flags"
local insist = require("xylem.options").insist
local progress = require "xylem.cli.progress"
local repairable = require "xylem.cli.repairable"
local shared = require "xylem.cli.shared"
local xylem = require "xylem"

local repair = {}

function repair.define(command)
  command
    :summary("Make a document valid.")
    :description(
      "Makes a document valid with the fewest edits, and reports each change with its line. With --from, "
        .. "it streams a document of that schema in one pass, as 'xylem repairable' says it can."
    )
    :epilog(
      "Examples:\n  xylem repair --to library.dtd -o mended.xml broken.xml\n"
        .. "  xylem repair --from feed-v1.dtd --to feed-v2.dtd feed.xml.gz > feed.xml"
    )
  command:argument("document", "A file (.gz too), or - for standard input.")
  command:option("--to", "The schema to make it valid for."):argname("NEW"):count(1)
  command:option("--from", "The schema that it is valid for now."):argname("OLD")
  command
    :option("-o --output", "The file to write; it may be the input. (default: standard output)")
    :argname("FILE")
  repairable.add_flags(command)
  flags.add(command, "root", "script", "catalog", "json", "quiet")
end

local function check_usage(arguments)
  shared.protect_schemas(arguments.output, "document", ".xml")
  if not arguments.from and (arguments.new_root or arguments.budget or arguments.plain_wildcards) then
    shared.misuse("--new-root, --plain-wildcards and --budget go with --from")
  elseif arguments.json and arguments.output == "-" then
    shared.misuse("--json and -o - cannot both have standard output")
  elseif core.file_kind(arguments.document) == "folder" then
    shared.misuse("%s is a folder; repair takes one document", arguments.document)
  end
end

local function stream(arguments, given)
  local verdict = repairable.decide(arguments, arguments.from, arguments.to, given)
  given.progress = given.progress or progress.line(arguments, "repairing")
  local result, problem = verdict:repair(arguments.document, given)
  if verdict.answer ~= "yes" then
    local advice = ". Without --from, repair makes as many edits as it takes"
    error { status = repairable.STATUS[verdict.answer], message = problem .. advice }
  end
  return insist(result, problem)
end

local function repair_offline(arguments, given)
  local schema = shared.schema(arguments, arguments.to, given)
  return insist(xylem.repair(schema, arguments.document, given))
end

function repair.run(arguments)
  check_usage(arguments)
  local given = shared.options(arguments, "budget", "plain_wildcards")
  local name = corpus.shown(arguments.document)
  given.output = arguments.output or not arguments.json and "-" or nil
  given.on_change = not arguments.json
      and function(change)
        shared.say(arguments, "%s:%d: %s", name, change.line, change.message)
      end
    or nil
  local result = (arguments.from and stream or repair_offline)(arguments, given)
  if arguments.json then
    shared.print_json(result)
  else
    local edits, values = shared.counted(result.edits, "edit"), shared.counted(result.values, "value")
    shared.say(arguments, "made %s, and changed %s", edits, values)
  end
end

return repair
