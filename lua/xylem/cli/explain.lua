local core = require "xylem.core"
local flags = require "xylem.cli.flags"
local insist = require("xylem.options").insist
local shared = require "xylem.cli.shared"

local explain = {}

function explain.define(command)
  command
    :summary("Describe a corpus from its model.")
    :description("Prints how often each element occurs, what it holds, and what the corpus never uses.")
    :epilog("Example:\n  xylem explain library.json --html library.html")
  command:argument("model", "A model, or a schema.")
  command:option("--html", "Write one page that needs no other file."):argname("FILE")
  command:option("--dot", "Print an element's automaton, for Graphviz."):argname("ELEMENT")
  command
    :option("--strategy", "Estimate the figures from this generator's skeletons, which keep the constraints.")
    :choices { "auto", "restart", "continuation", "hybrid" }
  flags.add(command, "samples", "limits", "treatment")
  flags.add(command, "smoothing", "root", "script", "catalog", "json", "quiet")
end

local function write_page(arguments, explanation)
  shared.protect_inputs(arguments.html, "page", { arguments.model }, { arguments.script })
  local output <close> = insist(core.output(arguments.html))
  insist(output:write(require "xylem.explain.html"(explanation, arguments.model:match "[^/]*$")))
  insist(output:commit())
end

function explain.run(arguments)
  if arguments.dot and arguments.json then
    shared.misuse("--dot and --json both go to standard output; give one")
  end
  local given = shared.options(arguments, "strategy", "samples")
  local explanation = shared.model(arguments, arguments.model, given):explain(given)
  if not explanation.sampled then
    shared.say_unused(arguments, "continuation", "samples", "treatment")
  end
  if arguments.html then
    write_page(arguments, explanation)
  end
  if arguments.dot then
    io.write(require "xylem.explain.dot"(explanation, arguments.dot))
  elseif arguments.json then
    shared.print_json(explanation)
  elseif not arguments.html then
    io.write(require("xylem.explain.text").render(explanation))
  end
end

return explain
