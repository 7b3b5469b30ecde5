--- How likely a generator is to make the documents of a corpus.
local acceptance_of = require "xylem.score.acceptance"
local corpus = require "xylem.corpus"
local leaves = require "xylem.score.leaves"
local options = require "xylem.options"
local policy = require "xylem.generate.policy"
local reading = require "xylem.reading"
local shape = require "xylem.generate.shape"
local strategies = require "xylem.generate.strategy"

---@class xylem.DocumentScore
---@field path string
---@field elements integer
---@field log2_likelihood number -math.huge when the model never does what the document does
---@field log2_annotations? number of its old and new marks; under a policy, also of which values return
---@field log2_marks? number under a policy, of the marks alone
---@field impossible_line? integer where it first does so
---@field bits_per_element number
---@field log2_values? number of its values; this and the next four need a model with relations
---@field values? integer
---@field bits_per_value? number
---@field breaches? integer values that break a relation which the corpus all but always keeps
---@field broken? {id: string, words: string, line: integer} the surest such relation
---@field rarest? {kind: string, name: string?, parent: string?, line: integer, probability: number} choice

---@class xylem.Score
---@field log2_likelihood number
---@field log2_annotations? number
---@field log2_marks? number
---@field log2_upper_bound number that of the generator that only repeats these documents
---@field skipped {path: string, message: string}[] under `skip_invalid`
---@field strategy string the generator that it is under
---@field bits_per_element number
---@field elements integer
---@field log2_values? number
---@field values? integer
---@field bits_per_value? number
---@field breaches? integer
---@field documents xylem.DocumentScore[]
---@field acceptance? xylem.Estimate under "restart" and "hybrid": the chance that a skeleton is valid
---@field log2_interval? number[] what that estimate's interval allows

local STRATEGIES = { plain = true, continuation = true, restart = true, hybrid = true }
local SUMMED =
  { "log2_likelihood", "log2_annotations", "log2_marks", "elements", "log2_values", "values", "breaches" }
local OPTIONAL =
  "log2_annotations log2_marks log2_interval acceptance log2_values values bits_per_value breaches"

local function strategy_of(given, is_online)
  local name = strategies.name_of(given.strategy or is_online and "continuation" or "plain")
  if not STRATEGIES[name] then
    local asked = name and ("'%s'"):format(name) or "a script's own; state its odds in a veto"
    options.refuse("scoring takes the strategy plain, continuation, restart or hybrid, not %s", asked)
  elseif is_online and name ~= "continuation" then
    options.refuse("a model that annotates online is scored under continuation, not %s", name)
  elseif shape.steering_key(given) then
    options.refuse("a generator with '%s' cannot be scored; leave that option out", shape.steering_key(given))
  elseif given.size or given.scale then
    options.refuse("a generator that aims at a size or a scale cannot be scored; leave that option out")
  end
  return name
end

--- A mode alone is scored by the core, on its marks.
local function assumptions_of(model, given)
  local chosen = policy.of(given, model:facts().annotations)
  local assumed = { annotating = policy.mode(chosen) }
  if type(given.annotate) == "table" or type(given.annotate) == "function" then
    assumed.on_leaves, assumed.leaf_reader = leaves.scorer(model, chosen), chosen.weigh or chosen.decide
  end
  return assumed
end

local function read_all(model, words, given, assumed)
  local documents = {}
  local skipped, problem = reading.each(model, "score", words, given, function(path, read)
    read.path, documents[#documents + 1] = path, read
  end, assumed)
  return skipped and documents, skipped or problem
end

local function log2_sum(a, b)
  local larger = math.max(a, b)
  return larger == -math.huge and larger or larger + math.log(2 ^ (a - larger) + 2 ^ (b - larger), 2)
end

--- The r-generator gives a document its plain probability over the chance of acceptance. A hybrid is that,
--- unless all its tries fail, when it is the ct-generator. `tested` has the documents as scored by that.
local function condition_on_validity(total, acceptance, tries, tested)
  local function under(chance, index)
    local failure = (1 - chance) ^ tries
    local mean_tries = chance > 0 and (1 - failure) / chance or tries
    local free = total.documents[index].log2_likelihood + math.log(mean_tries, 2)
    return tested and log2_sum(free, tested[index].log2_likelihood + math.log(failure, 2)) or free
  end
  local at_low, at_high = 0.0, 0.0
  for index, document in ipairs(total.documents) do
    at_low, at_high = at_low + under(acceptance.low, index), at_high + under(acceptance.high, index)
    document.log2_likelihood = under(acceptance.share, index)
  end
  total.acceptance, total.log2_interval = acceptance, { math.min(at_low, at_high), math.max(at_low, at_high) }
end

local function allow_for_restarts(total, model, words, given)
  local acceptance = acceptance_of(model, given)
  if total.strategy == "hybrid" then
    local quiet = options.with(given, { skip_invalid = given.skip_invalid and true })
    local tested, problem = read_all(model, words, quiet, { is_tested = true })
    if not tested then
      return nil, problem
    end
    condition_on_validity(total, acceptance, strategies.free_tries(given.strategy), tested)
  elseif acceptance.share > 0 then
    condition_on_validity(total, acceptance, math.huge)
  elseif acceptance.trials > 0 then
    return nil, ("none of %d skeletons was valid; raise --samples"):format(acceptance.trials)
  else
    return nil, "the model draws no valid skeleton without the continuation test"
  end
  return true
end

--- No generator does better than one that gives each skeleton its share of the corpus.
local function upper_bound(documents)
  local counts, bound = {}, 0.0
  for _, document in ipairs(documents) do
    counts[document.skeleton] = (counts[document.skeleton] or 0) + 1
  end
  for _, document in ipairs(documents) do
    bound = bound + math.log(counts[document.skeleton] / #documents, 2)
    document.skeleton = nil
  end
  return bound
end

local function set_bits(scored)
  scored.bits_per_element = math.abs(scored.log2_likelihood) / math.max(scored.elements, 1)
  scored.bits_per_value = scored.values and math.abs(scored.log2_values) / math.max(scored.values, 1)
end

local function name_broken(model, documents)
  local words
  for _, document in ipairs(documents) do
    if document.broken and not words then
      words = {}
      for _, relation in ipairs(model:relations()) do
        words[relation.id] = ("%s %s"):format(relation.leaf, relation.words)
      end
    end
    if document.broken then
      document.broken.words = words[document.broken.id]
    end
  end
end

local function add_up(total)
  total.log2_likelihood, total.elements = 0.0, 0
  for _, document in ipairs(total.documents) do
    for _, key in ipairs(SUMMED) do
      total[key] = document[key] and (total[key] or 0) + document[key]
    end
    set_bits(document)
  end
  set_bits(total)
  total.log2_upper_bound = upper_bound(total.documents)
  return options.with_suggestions("a score", total, OPTIONAL)
end

--- The likelihood is that of drawing the skeleton, and leaves out mending for identity constraints.
---@param model xylem.Model
---@param words xylem.Corpus
---@param given? xylem.Options `strategy` is "plain" by default
---@return xylem.Score?
---@return string? problem
local function score(model, words, given)
  given = options.check(given)
  local assumed = assumptions_of(model, given)
  local total = { strategy = strategy_of(given, assumed.annotating == "online") }
  assumed.is_tested = total.strategy == "continuation"
  for _, path in ipairs(total.strategy == "hybrid" and corpus.files(words, given) or {}) do
    if corpus.is_stream(path) then
      return nil, ("'%s' can be read only once, and a hybrid takes two; save it to a file first"):format(path)
    end
  end
  total.documents, total.skipped = read_all(model, words, given, assumed)
  if not total.documents then
    return nil, total.skipped
  elseif total.strategy == "restart" or total.strategy == "hybrid" then
    local ok, problem = allow_for_restarts(total, model, words, given)
    if not ok then
      return nil, problem
    end
  end
  name_broken(model, total.documents)
  return add_up(total)
end

return score
