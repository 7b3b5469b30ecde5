local flags = require "xylem.cli.flags"
local insist = require("xylem.options").insist
local progress = require "xylem.cli.progress"
local shared = require "xylem.cli.shared"
local xylem = require "xylem"

local check = {}

function check.define(command)
  command
    :summary("Test documents against a schema, its constraints, and Schematron rules.")
    :description(
      "Tests documents against a schema and its constraints, and gives the first fault of each; "
        .. "and against Schematron rules, and gives every one that is broken. "
        .. "With no documents, tells whether any document can satisfy them, and the schema's class."
    )
    :epilog("Example:\n  xylem check --schema library.dtd corpus/\n  xylem check --rules order.sch po.xml")
  command:argument("documents", "Files (.gz too), folders, or - for standard input."):args("*")
  command:option("--schema", "The schema."):argname("SCHEMA")
  command
    :option("--svrl", "Write the rules' reports in SVRL: to a file, to -, or to a folder.")
    :argname("PATH")
  flags.add(command, "rules")
  flags.add(command, "limits", "budget", "jobs", "include", "root", "script", "catalog", "json", "quiet")
end

--- A schema that is too large to classify is sound all the same.
local function classify(arguments, schema, given)
  local is_known, class, witness = pcall(xylem.classify, schema, given)
  if not is_known then
    return shared.say(arguments, "%s: its class is unknown: %s", arguments.schema, class)
  end
  return class, witness
end

local function print_class(path, class, witness)
  if witness then
    print(path .. ": ambiguous; this has more than one typing:")
    shared.print_witness(witness)
  elseif class then
    print(("%s: %s"):format(path, class))
  end
end

local function check_schema(arguments, schema, given)
  local is_satisfiable, reason = xylem.check(schema, nil, given)
  insist(is_satisfiable ~= nil, reason)
  if arguments.json then
    local answer = { satisfiable = is_satisfiable, reason = reason }
    if is_satisfiable then
      answer.class, answer.witness = classify(arguments, schema, given)
      local is_known, is_so = pcall(xylem.is_bottom_up_deterministic, schema, given)
      if is_known then
        answer.bottom_up_deterministic = is_so
      end
    end
    shared.print_json(answer)
  elseif not is_satisfiable then
    io.stderr:write(arguments.schema, ": ", reason, "\n")
  elseif not arguments.quiet then
    print(arguments.schema .. ": satisfiable")
    print_class(arguments.schema, classify(arguments, schema, given))
  end
  return is_satisfiable
end

local function say_finding(arguments)
  return function(finding)
    if finding.is_fatal or not arguments.quiet then
      progress.erase()
      io.stderr:write(require("xylem.rules").describe(finding), "\n")
    end
  end
end

local function check_documents(arguments, schema, given)
  local files = shared.corpus(arguments, arguments.documents, given)
  if arguments.max_nodes or arguments.max_depth then
    shared.say(arguments, "--max-nodes and --max-depth had no effect; they go with a schema alone")
  end
  given.skip_invalid = arguments.json
    or function(message)
      progress.erase()
      io.stderr:write(message, "\n")
    end
  given.on_finding = not arguments.json and say_finding(arguments) or nil
  given.progress = given.progress or progress.line(arguments, "checking")
  if given.svrl then
    shared.protect_inputs(given.svrl, "report", files, arguments.rules, { arguments.schema })
  end
  local is_valid, problem, invalid, findings = xylem.check(schema, files, given)
  insist(is_valid ~= nil, problem)
  if arguments.json then
    shared.print_json { valid = is_valid, documents = #files, invalid = invalid, findings = findings }
  elseif not arguments.quiet and given.svrl ~= "-" then
    print(("%d of %s valid"):format(#files - #invalid, shared.counted(#files, "document")))
  end
  return is_valid
end

function check.run(arguments)
  local given = shared.options(arguments, "budget", "svrl")
  if not (arguments.schema or given.rules) then
    shared.misuse("give a --schema, or --rules, or both")
  elseif given.svrl and not given.rules then
    shared.misuse("--svrl goes with --rules")
  elseif given.svrl == "-" and arguments.json then
    shared.misuse("--json and --svrl - cannot share standard output")
  elseif #arguments.documents == 0 and (#arguments.rules > 0 or not arguments.schema) then
    shared.misuse("--rules needs documents to check")
  end
  local schema = arguments.schema and shared.schema(arguments, arguments.schema, given)
  local test = #arguments.documents > 0 and check_documents or check_schema
  return test(arguments, schema, given) and 0 or shared.NO
end

return check
