--- Models: a schema, its constraints, and what a corpus has shown of them.
local constraints = require "xylem.constraints"
local core = require "xylem.core"
local identify = require "xylem.identify"
local options = require "xylem.options"
local policy = require "xylem.generate.policy"
local schema = require "xylem.schema"

---@class xylem.Model
---@field root? string
---@field catalogs? string[]
---@field skipped? {path: string, message: string}[] what `learn` left out
---@field warnings? string[] what else it passed over
---@field fit? xylem.Fit what `learn` found under the option `restarts`
---@field package source? xylem.Schema that it was made from
---@field package core userdata
local Model = { __name = "xylem.Model" }
Model.__index = Model

local model = {}

local IS_REFINED = { refined = true, schema = false }
local ORDERS = { document = true, ["breadth-first"] = true }
local TREATMENTS = { weights = true, binary = true, ["binary-end-first"] = true, sets = true }

--- Does the option `model` ask for the refined estimator? Raises if it names none.
---@param given xylem.Options
---@return boolean
function model.is_refined(given)
  return options.choose("model", given.model or "refined", IS_REFINED)
end

--- A model of no documents, whose probabilities are those that the schema states.
---@param source xylem.Schema
---@param given? xylem.Options `model`, `constraints`, `order` and `annotate`
---@param learning? table for a model that is to learn: `related` if it takes a sample, and see privacy.lua
---@return xylem.Model
function model.of(source, given, learning)
  given, learning = options.check(given), learning or {}
  options.choose("order", given.order or "document", ORDERS)
  local made = core.model(schema.expect(source).core, {
    constraints = constraints.check(given.constraints),
    refined = model.is_refined(given),
    related = learning.related,
    subjects = learning.subjects,
    subject = learning.subject,
    redacted = learning.redacted,
    order = given.order,
    annotations = policy.mode(policy.of(given)),
  })
  return setmetatable({ core = made, root = source.root, catalogs = source.catalogs, source = source }, Model)
end

--- Reads a model file. It runs no code and needs no other file.
---@param path string
---@return xylem.Model?
---@return string? problem
function model.load(path)
  local loaded, problem = core.load_model(path)
  if not loaded then
    return nil, identify(tostring(path)) or problem
  end
  return setmetatable({ core = loaded }, Model)
end

--- A model file, or a schema as a model of no documents. Raises if it cannot be loaded.
---@package
---@param path string
---@param given xylem.Options
---@return xylem.Model
function model.open(path, given)
  if schema.is_path(path) then
    return model.of((options.insist(schema.load(path, given))))
  end
  return (options.insist(model.load(path)))
end

--- The model of all their corpora together. They must have one schema, and have been learned alike.
---@param models xylem.Model[]
---@param is_partial? boolean more are to be added, so the samples of shards are not yet mined
---@return xylem.Model?
---@return string? problem
function model.merge(models, is_partial)
  local cores = {}
  for index, each in ipairs(type(models) == "table" and models or {}) do
    cores[index] = getmetatable(each) == Model and each.core or error("xylem.merge takes only models", 2)
  end
  if #cores == 0 then
    error("xylem.merge takes a list of one or more models", 2)
  end
  local merged, problem = core.merge_models(cores)
  if not merged then
    return nil, problem
  elseif not is_partial then
    merged:mine()
  end
  return setmetatable({ core = merged, root = models[1].root, catalogs = models[1].catalogs }, Model)
end

--- Writes the model file, whole or not at all.
---@param path string
---@return true?
---@return string? problem
function Model:save(path)
  local ok, problem = self.core:save(path)
  return ok, problem
end

---@class xylem.Facts
---@field documents integer in the corpus
---@field elements integer in the corpus
---@field largest integer the most elements in one document
---@field deepest integer the most levels in one document
---@field constraints? xylem.Constraints
---@field model "refined"|"schema" its estimator
---@field order string in which it was learned
---@field annotations "none"|"offline"|"online" how old and new values were counted
---@field min_support integer
---@field min_subjects integer
---@field redacted? string[] the paths that were
---@field has_relations boolean it was learned with them
---@field has_set_probabilities boolean some were set by hand, or fitted under `restarts`

---@return xylem.Facts
function Model:facts()
  return self.core:facts()
end

--- A type's automaton, by its name or its elements'.
---@param type_name string
---@param given? xylem.Options with `strategy = "continuation"`, counts and probabilities are Algorithm 2's
---@return xylem.Automaton
function Model:automaton(type_name, given)
  return require("xylem.inspect.automaton").of(self, type_name, given)
end

--- The transitions of that automaton.
---@param type_name string
---@param given? xylem.Options
---@return xylem.Transition[]
function Model:transitions(type_name, given)
  return self:automaton(type_name, given).transitions
end

--- A copy in which some transitions have the given probabilities, in every context.
---@param by_type table<string, xylem.Probabilities>
---@return xylem.Model
function Model:with_probabilities(by_type)
  local copy = options.insist(model.merge { self })
  require "xylem.fit.by_hand"(copy, by_type)
  return copy
end

--- A copy whose schema lists more of the types that it allows.
---@package
---@param types table<string, table> in the notation
---@return xylem.Model
function Model:widened(types)
  local wider = options.insist(self.core:widen(types))
  return setmetatable(
    { core = wider, root = self.root, catalogs = self.catalogs, source = self.source },
    Model
  )
end

--- How its corpus's values depend on each other.
---@return xylem.Relation[]
function Model:relations()
  return require("xylem.explain.relations").list(self)
end

--- The values that it holds word for word though it saw them fewer than five times, by leaf.
---@return {leaf: string, values: {value: string, count: integer}[]}[]
function Model:rare_values()
  return require("xylem.privacy").rare_values(self)
end

--- The steps that derive a document.
---@param document string|xylem.Skeleton a path or an XML string
---@param given? xylem.Options
---@return xylem.Step[]?
---@return string? problem
function Model:trace(document, given)
  return require "xylem.inspect.trace"(self, document, given)
end

--- The transitions at the first choice after some steps, and whether each passes the continuation test.
---@param prefix string|(string|xylem.Step)[] it may leave out steps that have no alternative
---@param given? xylem.Options
---@return xylem.Continuation[]
function Model:continuations(prefix, given)
  return require "xylem.inspect.continuations"(self, prefix, given)
end

--- The validity graph for some counts of leaves.
---@param counts table<string, integer>|xylem.Skeleton
---@param given? xylem.Options `constraints`
---@return xylem.ValidityGraph
function Model:validity(counts, given)
  return require "xylem.inspect.validity"(self, counts, given)
end

--- Calls a function with each leaf of a corpus, as a policy would see it, and with the value that it has.
---@param words xylem.Corpus
---@param action fun(leaf: xylem.ReadLeaf)
---@param given? xylem.Options
---@return true?
---@return string? problem
function Model:each_leaf(words, action, given)
  return require("xylem.score.leaves").each(self, words, action, given)
end

--- What the core takes of some options, with the model's own root, catalogs and constraints.
---@package
---@param given xylem.Options
---@return table
function Model:settings(given)
  local facts = self:facts()
  options.choose("treatment", given.treatment or "weights", TREATMENTS)
  options.choose("order", given.order or facts.order, ORDERS)
  if given.smoothing and not (given.smoothing >= 0 and given.smoothing < math.huge) then
    options.refuse("the option 'smoothing' must be a number from 0 up")
  elseif given.order and given.order ~= facts.order and facts.documents > 0 then
    local message = "the model was learned in %s order; learn it again with --order %s"
    options.refuse(message, facts.order, given.order)
  end
  local root = given.root or self.root
  return {
    order = given.order or facts.order,
    treatment = given.treatment,
    smoothing = given.smoothing,
    tested = given.strategy == "continuation",
    root = root,
    roots = root and { root },
    catalogs = not given.catalogs and self.catalogs or options.catalogs(given),
    constraints = constraints.union(facts.constraints, given.constraints),
    compact = given.compact,
    plain_paths = given.fast_paths == false,
  }
end

--- Adds to some settings the roots that a bare schema's file suggests, if they have none.
---@package
---@param settings table
---@return string? note
function Model:add_roots(settings)
  local note
  if self.source and not settings.roots and self:facts().documents == 0 then
    settings.roots, note = self.source:guess_roots()
  end
  return note
end

--- Adds to some settings which relations to heed.
---@package
---@param settings table
---@param given xylem.Options
function Model:add_relations(settings, given)
  settings.independent = given.independent
  if not given.independent then
    self.core:mine() -- a shard's model is mined when it is first used
    settings.dropped = given.drop and require("xylem.explain.relations").dropped(self, given)
  end
end

---@param given? xylem.Options
---@return xylem.Generator
function Model:generator(given)
  return require("xylem.generate.generator").new(self, given)
end

--- How likely the structure and the values of each document are.
---@param words xylem.Corpus
---@param given? xylem.Options
---@return xylem.Score?
---@return string? problem
function Model:score(words, given)
  return require("xylem.score")(self, words, given)
end

--- The expected matches of an XPath in a document, and the probability of any.
---@param path string
---@param given? xylem.Options with `where`, the probability that a match satisfies that predicate
---@return xylem.Answer
function Model:query(path, given)
  return require("xylem.query")(self, path, given)
end

--- The likeliest ways to go on at a place in an unfinished document.
---@param text string
---@param given? xylem.Options `at`, `k` and `subtrees`
---@return xylem.Completion[]
function Model:complete(text, given)
  return require "xylem.complete"(self, text, given)
end

--- What the model expects of each element, and what its corpus never used.
---@param given? xylem.Options under a strategy or limits, the figures come from a sample
---@return xylem.Explanation
function Model:explain(given)
  return require("xylem.explain")(self, given)
end

options.with_suggestions("a model", Model, "root catalogs skipped warnings inferred fit")

return model
