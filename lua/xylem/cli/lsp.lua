local flags = require "xylem.cli.flags"
local shared = require "xylem.cli.shared"
local xylem = require "xylem"

local lsp = {}

function lsp.define(command)
  command
    :summary("Complete, check and repair documents inside an editor.")
    :description(
      "A language server, which an editor starts and talks to on standard input and output. A document gets "
        .. "the model that has its root, or else the schema that it names."
    )
    :epilog("Example, as an editor's command:\n  xylem lsp --model invoices.json --rules invoices.sch")
  command:option("--model", "A model, or a schema."):argname("MODEL"):count("*")
  command:flag("--stdio", "No effect; some editors add it."):hidden(true)
  flags.add(command, "rules", "independent", "smoothing", "script", "catalog")
end

function lsp.run(arguments)
  local given = shared.options(arguments)
  given.models = arguments.model[1] and arguments.model or given.models
  return xylem.lsp(given) and 0 or shared.NO
end

return lsp
