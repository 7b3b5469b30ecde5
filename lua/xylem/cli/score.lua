local corpus = require "xylem.corpus"
local flags = require "xylem.cli.flags"
local options = require "xylem.options"
local progress = require "xylem.cli.progress"
local shared = require "xylem.cli.shared"
local text = require "xylem.explain.text"
local xylem = require "xylem"

local insist = options.insist

local score = {}

local LEAST_LIKELY = 5

function score.define(command)
  command
    :summary("Tell how likely documents are under a model.")
    :description(
      "Prints the likelihood of the documents' structure and values, and the relations they break."
    )
    :epilog("Example:\n  xylem score library.json corpus/\n  xylem score --fit old.dtd new.dtd corpus/")
  command:argument("model", "A model or a schema. More may follow, to be ranked: schemas, or *.json.")
  command:argument("corpus", "Files (.gz too), folders, or - for standard input."):args("+")
  command
    :option("--strategy", "Under which generator. (default: plain, which ignores constraints)")
    :choices { "plain", "continuation", "restart", "hybrid" }
  flags.add(command, "samples")
  command:flag("--fit", "First give each schema the probabilities that suit the corpus best.")
  command:flag("--each", "List every document, not only the least likely.")
  flags.add(command, "independent", "smoothing", "treatment", "order", "limits", "jobs")
  flags.add(command, "include", "root", "script", "catalog", "json", "quiet")
end

local function describe(choice)
  local within = choice.parent and ("<%s>"):format(choice.parent) or "the document"
  local forms = {
    element = "%s has <%s>",
    attribute = "%s has @%s",
    text = "%s has text",
    skip = choice.name and "%s lacks @%s" or "%s has no text",
    ["end"] = "%s ends",
  }
  return (forms[choice.kind] .. " here, with probability "):format(within, choice.name)
    .. ("%.2g"):format(choice.probability)
end

local function print_documents(documents, heading)
  print(("\n%s\n%12s %9s %8s"):format(heading, "log2", "elements", "bits"))
  for _, document in ipairs(documents) do
    local rarest = document.rarest
    local place = document.path .. (rarest and (":%d: %s"):format(rarest.line, describe(rarest)) or "")
    local form = "%12.4f %9d %8.4f  %s"
    print(form:format(document.log2_likelihood, document.elements, document.bits_per_element, place))
  end
end

local function print_values(documents, heading)
  print(("\n%s\n%12s %9s %8s %9s"):format(heading, "log2", "values", "bits", "breaches"))
  for _, document in ipairs(documents) do
    local broken, form = document.broken, "%12.4f %9d %8.4f %9d  %s%s"
    local place = broken and (":%d: breaks: %s"):format(broken.line, text.harmless(broken.words)) or ""
    print(
      form:format(
        document.log2_values,
        document.values,
        document.bits_per_value,
        document.breaches,
        document.path,
        place
      )
    )
  end
end

--- A long document is unlikely for its length alone, so they go by their bits for each element or value.
local function least_likely(documents, key)
  local sorted = table.move(documents, 1, #documents, 1, {})
  table.sort(sorted, function(a, b)
    return a[key] > b[key] or a[key] == b[key] and a.path < b.path
  end)
  return table.move(sorted, 1, LEAST_LIKELY, 1, {})
end

local function print_one(arguments, result)
  print(("strategy          %s"):format(result.strategy))
  print(("documents         %d"):format(#result.documents))
  print(("elements          %d"):format(result.elements))
  print(("log2 likelihood   %.4f"):format(result.log2_likelihood))
  print(("log2 upper bound  %.4f"):format(result.log2_upper_bound))
  print(("bits per element  %.4f"):format(result.bits_per_element))
  if result.values then
    print(("log2 values       %.4f"):format(result.log2_values))
    print(("bits per value    %.4f"):format(result.bits_per_value))
  end
  if result.log2_annotations then
    print(("log2 annotations  %.4f"):format(result.log2_annotations))
  end
  local chance = result.acceptance
  if chance and chance.trials == 0 then
    print(("acceptance        %.4f"):format(chance.share))
  elseif chance then
    print(("acceptance        %.4f, from %.4f to %.4f at 95%%"):format(chance.share, chance.low, chance.high))
    print(("log2 interval     %.4f to %.4f"):format(table.unpack(result.log2_interval)))
  end
  if arguments.each then
    print_documents(result.documents, "each document, and its least likely choice")
  else
    print_documents(
      least_likely(result.documents, "bits_per_element"),
      "the least likely documents, and what makes them so"
    )
  end
  if result.values and arguments.each then
    print_values(result.documents, "each document's values, and the surest relation that they break")
  elseif result.values then
    local oddest = least_likely(result.documents, "bits_per_value")
    print_values(
      oddest,
      "the documents with the least likely values, and the surest relation that they break"
    )
  end
end

local function score_one(arguments, path, files, given)
  local model = shared.model(arguments, path, given)
  if arguments.fit then
    if not xylem.schema.is_path(path) then
      shared.misuse("--fit takes schemas, and %s is a model", path)
    end
    local paper = options.with(given, { model = "schema" })
    model = xylem.learn(insist(xylem.schema.load(path, given)), files, paper) or model
  end
  local result = insist(model:score(files, given))
  result.model = path
  return result
end

--- A model that refuses fewer documents comes first, since the others' totals leave some out.
local function rank(arguments, paths, files, given)
  local results = {}
  given.skip_invalid = true
  for index, path in ipairs(paths) do
    results[index] = score_one(arguments, path, files, given)
  end
  table.sort(results, function(a, b)
    if #a.skipped ~= #b.skipped then
      return #a.skipped < #b.skipped
    end
    return a.log2_likelihood > b.log2_likelihood
      or a.log2_likelihood == b.log2_likelihood and a.model < b.model
  end)
  if arguments.json then
    return shared.print_json { models = results }
  end
  print(" log2 likelihood  log2 upper bound  bits per element  invalid  model")
  for _, result in ipairs(results) do
    local form = #result.documents > 0 and "%16.4f %17.4f %17.4f" or (" "):rep(52)
    local figures = form:format(result.log2_likelihood, result.log2_upper_bound, result.bits_per_element)
    print(("%s %8d  %s"):format(figures, #result.skipped, result.model))
  end
end

local function is_model(word)
  return xylem.schema.is_path(word) or word:lower():find "%.json$" or word:lower():find "%.json%.gz$"
end

function score.run(arguments)
  local given = shared.options(arguments, "strategy", "samples")
  given.progress = given.progress or progress.line(arguments, "scoring")
  local paths, words = { arguments.model }, arguments.corpus
  while #words > 1 and is_model(words[1]) do
    paths[#paths + 1] = table.remove(words, 1)
  end
  local files = shared.corpus(arguments, words, given)
  for _, path in ipairs((#paths > 1 or arguments.fit) and files or {}) do
    if corpus.is_stream(path) then
      shared.misuse("'%s' can be read only once; save it to a file first", path)
    end
  end
  if #paths > 1 then
    return rank(arguments, paths, files, given)
  end
  shared.say_skipped(arguments, given)
  local result = score_one(arguments, paths[1], files, given)
  for _, document in ipairs(result.documents) do
    if document.impossible_line then
      local message = "%s:%d: the model never does this, so the document's likelihood is 0%s"
      local hint = given.smoothing and "" or "; --smoothing 1 gives unseen structure a chance"
      shared.say(arguments, message, document.path, document.impossible_line, hint)
    end
  end
  if result.strategy ~= "continuation" and result.strategy ~= "hybrid" then
    shared.say_unused(arguments, "continuation", "treatment", "order")
  end
  if not result.acceptance then
    shared.say_unused(arguments, "restart", "samples")
  end
  if arguments.json then
    return shared.print_json(result)
  end
  print_one(arguments, result)
end

return score
