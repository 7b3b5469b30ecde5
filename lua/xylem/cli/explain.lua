local flags = require "xylem.cli.flags"
local shared = require "xylem.cli.shared"
local textfile = require "xylem.textfile"

local explain = {}

function explain.define(command)
  command
    :summary("Describe a corpus from its model.")
    :description("Prints how often each element occurs, what it holds, and what the corpus never uses.")
    :epilog("Example:\n  xylem explain library.json --html library.html")
  command:argument("model", "A model, or a schema.")
  command:option("--html", "Write one page that needs no other file."):argname("FILE")
  command:option("--dot", "Print an element's automaton, for Graphviz."):argname("ELEMENT")
  command:flag("--rare", "List the values that it holds word for word, and saw fewer than five times.")
  command
    :option("--strategy", "Estimate the figures from this generator's skeletons, which keep the constraints.")
    :choices { "auto", "restart", "continuation", "hybrid" }
  flags.add(command, "samples", "limits", "treatment")
  flags.add(command, "smoothing", "root", "script", "catalog", "json", "quiet")
end

local function write_page(arguments, explanation)
  shared.protect_inputs(arguments.html, "page", { arguments.model }, { arguments.script })
  textfile.write(arguments.html, require "xylem.explain.html"(explanation, arguments.model:match "[^/]*$"))
end

local function print_rare(arguments)
  if arguments.html or arguments.dot then
    shared.misuse "--rare does not go with --html or --dot"
  end
  local leaves = shared.model(arguments, arguments.model, shared.options(arguments)):rare_values()
  if arguments.json then
    return shared.print_json(leaves)
  end
  local harmless = require("xylem.explain.text").harmless
  for _, own in ipairs(leaves) do
    for _, each in ipairs(own.values) do
      io.write(("%s\t%d\t%s\n"):format(harmless(own.leaf), each.count, harmless(each.value)))
    end
  end
end

function explain.run(arguments)
  if arguments.rare then
    return print_rare(arguments)
  end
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
