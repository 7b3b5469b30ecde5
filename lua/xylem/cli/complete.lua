local flags = require "xylem.cli.flags"
local insist = require("xylem.options").insist
local shared = require "xylem.cli.shared"
local textfile = require "xylem.textfile"

local complete = {}

local function place(word)
  if word:find "^0*[1-9]%d*:0*[1-9]%d*$" then
    return word
  end
  return nil, ("'%s' is not a place such as 12:5, a line and a column from 1"):format(word)
end

function complete.define(command)
  command
    :summary("Suggest how to go on in an unfinished document.")
    :description("Prints the likeliest elements, attributes or values at a place, with their probabilities.")
    :epilog("Example:\n  xylem complete library.json draft.xml --at 4:5 -k 3")
  command:argument("model", "A model, or a schema.")
  command:argument("file", "The document, or - for standard input. It may be unclosed.")
  command:option("--at", "The place, from 1:1. (default: the end)"):argname("LINE:COLUMN"):convert(place)
  command:option("-k", "How many suggestions. (default: 5)"):argname("K"):convert(flags.integer_from(1))
  command:flag("--subtrees", "Rank whole subtrees, and not only which element comes next.")
  flags.add(command, "independent", "smoothing", "root", "script", "catalog", "json", "quiet")
end

function complete.run(arguments)
  local given = shared.options(arguments, "at", "k", "subtrees")
  local model = shared.model(arguments, arguments.model, given)
  local text = insist(textfile.read(arguments.file == "-" and "/dev/stdin" or arguments.file))
  local ok, found = pcall(model.complete, model, text, given)
  if not ok then
    error(("%s: %s"):format(arguments.file, found), 0)
  elseif arguments.json then
    return shared.print_json(found)
  end
  for _, completion in ipairs(found) do
    print(("%.4f  %s"):format(completion.probability, completion.xml))
  end
  if #found == 0 then
    shared.say(arguments, "%s: nothing can be added there", arguments.file)
  end
end

return complete
