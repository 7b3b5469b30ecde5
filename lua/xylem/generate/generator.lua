--- Generators. Document i depends on the seed and i alone.
local core = require "xylem.core"
local guess = require "xylem.guess"
local history = require "xylem.generate.history"
local job = require "xylem.generate.job"
local limits = require "xylem.limits"
local occurs = require "xylem.generate.occurs"
local options = require "xylem.options"
local policy = require "xylem.generate.policy"
local publish = require "xylem.generate.publish"
local script = require "xylem.script"
local shape = require "xylem.generate.shape"
local size = require "xylem.generate.size"
local skeleton_methods = require "xylem.inspect.skeleton"
local spelling = require "xylem.generate.spelling"
local strategies = require "xylem.generate.strategy"
local values = require "xylem.generate.values"
local workers = require "xylem.parallel.workers"

local insist = options.insist

---@class xylem.Generator
---@field seed integer
---@field limits xylem.Limits those in force
---@field warnings string[] about the script, and the root
---@field package default_nodes integer|false the limit on elements, if the user set none
---@field package respell {strategy: function?, veto: function?} see spelling.lua
---@field package totals table<string, integer>
---@field package strategy xylem.Strategy
---@field package policy xylem.Policy|false
---@field package families? table<integer, integer> see history.lua
---@field package mender? xylem.Mender
---@field package goal xylem.Goal|false
---@field package may_hold? true counting has failed to refute the identity constraints
---@field package model xylem.Model
---@field package given xylem.Options
---@field package typical number about how many elements a document has
---@field package delivery xylem.Options those that `write` heeds
---@field package core userdata
local Generator = { __name = "xylem.Generator" }
Generator.__index = Generator

local generator = {}

-- Where sets overlap or their domains differ, a valid skeleton can still get no values.
local MOST_VALUE_TRIES = 200
-- How many documents in a row, and elements in all, `accept` may refuse.
local MOST_REFUSED, MOST_REFUSED_ELEMENTS = 10000, 2e7
-- Mending skeletons in vain may cost, in all, this many times its limit for one.
local MOST_WASTE = 2
-- How many skeletons, and elements in all, may be dropped for want of the usual kind of key.
local MOST_KIND_TRIES, MOST_KIND_ELEMENTS = 100, 1e6
-- In a document from a bare schema.
local GUESSED_ELEMENTS = 50
-- A skeleton this large shows how much of the limit keyed-size an element takes.
local FORESEEN_ELEMENTS = 1e5
-- The fewest elements for which XSD keys are numbered, by the option `number_keys`. Rules and `accept`
-- may want other values, and hold the whole document anyway.
local NUMBERED_FROM = { [true] = 0, [false] = math.huge, default = 250000 }

--- `core_settings` are those that `given` does not tell.
local function build(model, given, core_settings)
  skeleton_methods.install()
  local strategy = strategies.of(given.strategy or "auto")
  local facts, settings = model:facts(), model:settings(given)
  model:add_relations(settings, given)
  model = shape.add_settings(settings, model, given)
  local annotator = policy.of(given, facts.annotations)
  local warnings = { not core_settings.any_root and model:add_roots(settings) or nil }
  settings.guesser = guess.guesser(model, given)
  settings.annotating = policy.mode(annotator)
  settings.rules = values.rules(model, given, warnings)
  if annotator then
    annotator.respell = spelling.of(model, annotator.weigh or annotator.decide, warnings)
  end
  local goal = size.goal(given, facts)
  settings.elements = goal and goal.elements
  settings.numbered_from = NUMBERED_FROM[given.number_keys]
    or (given.rules or given.accept) and NUMBERED_FROM[false]
    or NUMBERED_FROM.default
  for key, value in pairs(core_settings) do
    settings[key] = value
  end
  local made = insist(core.generator(model.core, settings))
  local smallest, shallowest = made:smallest()
  local least = math.max(smallest, math.ceil(settings.elements or 0), occurs.elements(settings.occurs))
  local in_force, is_default = limits.resolve(given.limits, facts, least, shallowest)
  insist(made:limit(in_force))
  return setmetatable({
    core = made,
    model = model,
    given = given,
    seed = math.tointeger(given.seed or 1),
    limits = in_force,
    default_nodes = is_default and in_force.nodes,
    respell = {
      strategy = spelling.of(model, strategy, warnings),
      veto = spelling.of(model, in_force.veto, warnings),
    },
    warnings = warnings,
    strategy = strategy,
    policy = annotator or false,
    families = annotator and history.families(model),
    goal = goal or false,
    typical = math.max(least, facts.documents > 0 and facts.elements / facts.documents or GUESSED_ELEMENTS),
    delivery = {
      jobs = workers.count(given),
      shard = given.shard,
      gzip = given.gzip,
      progress = given.progress,
    },
    totals = { documents = 0, elements = 0, restarts = 0, overruled = 0, overrides = 0, at_limit = 0 },
  }, Generator)
end

---@param model xylem.Model
---@param given? xylem.Options
---@param has_any_root? boolean every global element may be the root
---@return xylem.Generator
function generator.new(model, given, has_any_root)
  given = options.check(given)
  local is_planned = given.full or given.minimal
  if is_planned then
    given = options.with(given, { strategy = require("xylem.plan.extremes").strategy(given) })
  end
  local keeps_shape = given.limits or given.occurs or given.types or type(given.strategy) == "function"
  local function build_with(steered, mend)
    return build(model, steered, { any_root = has_any_root, keeps_shape = keeps_shape, mender = mend })
  end
  if not given.rules then
    return build_with(given)
  end
  local rules = require("xylem.rules").of(given)
  local mender = require("xylem.rules.mender").new(rules, given.mend)
  local steered = is_planned and given
    or require("xylem.rules.ahead").options(rules, given, model:facts().documents > 0, build_with)
  local self = build_with(steered, mender.mend)
  self.mender = mender
  return self
end

--- A generator for a caller that makes the skeletons itself, and has the core write them.
---@package
---@param model xylem.Model
---@param given xylem.Options
---@param finish fun(root: xylem.Element, rng: xylem.Rng, state: table): boolean may change each document
---@return xylem.Generator
function generator.for_plans(model, given, finish)
  return build(model, given, { keeps_shape = true, mender = finish })
end

--- What a strategy would be given for document `index`.
---@param index integer
---@return xylem.Job
function Generator:job(index)
  return job.new(self, math.tointeger(index) or options.refuse("a document's number is an integer"))
end

--- The default limit is a hundred times any usual size, so a skeleton that comes near it ran into it.
local function is_at_limit(self, skeleton)
  return self.default_nodes and skeleton:elements() >= 0.9 * self.default_nodes
end

--- A strategy that misses a choice fails in some way of its own, which would not name the cause.
local function run_strategy(self, work)
  local ok, result = pcall(self.strategy, work)
  if ok then
    return result
  end
  local is_open, has_met_limit = pcall(is_at_limit, self, work.latest)
  if is_open and has_met_limit and type(result) == "string" then
    result = ("%s; the skeleton had run into %s"):format(result, limits.describe_default(self.default_nodes))
  end
  error(result, 0)
end

local function draw_finished(self, work)
  local skeleton = run_strategy(self, work)
  if not options.is_skeleton(skeleton) then
    options.refuse("a strategy must return a skeleton, and this one returned %s", type(skeleton))
  elseif not skeleton:grow(0) then
    options.refuse("a strategy must return a finished skeleton; skeleton:grow() finishes one")
  end
  return skeleton
end

--- If the limits or a veto leave no other skeleton, a reference does name another kind of key.
local function draw_with_usual_keys(self, work)
  local dropped = 0
  for tries = 1, MOST_KIND_TRIES do
    local attempts, skeleton = work.attempts, draw_finished(self, work)
    local is_last = tries == MOST_KIND_TRIES or dropped > MOST_KIND_ELEMENTS or work.attempts == attempts
    if is_last or not (self.core:lacks_kind_of_key(skeleton) and skeleton:is_valid()) then
      return skeleton
    end
    dropped = dropped + skeleton:elements()
    skeleton:close()
  end
end

local function draw(self, work)
  local skeleton = draw_with_usual_keys(self, work)
  if self.policy and skeleton:is_valid() then
    policy.apply(self.policy, skeleton, work:rng())
  end
  return skeleton
end

local function account(self, work, skeleton)
  local totals = self.totals
  totals.documents = totals.documents + 1
  if self.mender then
    self.mender:keep()
  end
  totals.elements = totals.elements + skeleton:elements()
  totals.overruled = totals.overruled + skeleton:overruled()
  totals.overrides = totals.overrides + skeleton:overrides()
  if work.is_numbered then
    totals.numbered = (totals.numbered or 0) + 1
  end
  if work.released > 0 then
    totals.too_large = (totals.too_large or 0) + work.released
  end
  totals.restarts = totals.restarts + work.attempts - 1
  if is_at_limit(self, skeleton) then
    totals.at_limit = totals.at_limit + 1
    if totals.at_limit == 1 then
      warn(("document %d ran into %s"):format(work.index, limits.describe_default(self.default_nodes)))
    end
  end
end

--- `elements`, if given, is how many the skeleton must have.
local function draw_sized(self, work, elements)
  if not elements then
    return draw(self, work)
  end
  return size.skeleton(work, elements, function()
    return draw(self, work)
  end)
end

--- `failures` counts the skeletons that could not be given values, and `waste` what they cost.
local function note_failure(self, tally, problem)
  tally.failures, tally.waste = tally.failures + 1, tally.waste + self.core:waste()
  if tally.failures >= MOST_VALUE_TRIES * (1 + tally.refused) or tally.waste > MOST_WASTE then
    local message = "none of %d skeletons could be given values; in the last, %s"
    options.refuse("%s", tally.failures == 1 and problem or message:format(tally.failures, problem))
  end
end

local function note_refusal(self, tally, elements)
  tally.refused, tally.elements = tally.refused + 1, tally.elements + elements
  if tally.refused == MOST_REFUSED or tally.elements > MOST_REFUSED_ELEMENTS then
    local message = "%saccept refused %d documents in a row (limit accept-tries); "
      .. "bring about what it wants with occurs, values or edit"
    options.refuse(message, script.place_of(self.given.accept), tally.refused)
  end
end

--- Under rules, nothing reaches the output until its very bytes have passed.
local function write(self, skeleton, seed, output)
  if not self.mender then
    return self.core:write(skeleton, seed, output)
  end
  local xml, problem, may_retry = self.core:write(skeleton, seed)
  if not xml or not self.mender:passes(xml) then
    return nil, problem, may_retry or xml ~= nil
  end
  return not output and xml or insist(output:write(xml))
end

--- Returns the document, or with an output true, and its skeleton.
local function fill(self, work, elements, output)
  self.may_hold = self.may_hold or insist(self.core:check_identities())
  local tally
  while true do
    local skeleton = draw_sized(self, work, elements)
    work.drawn = skeleton:elements()
    local rejected = self.given.accept and self.core:effort().rejected
    local result, problem, may_retry = write(self, skeleton, work:value_seed(), output)
    if result then
      work.is_numbered, work.released = self.core:last_document()
      return result, skeleton
    end
    local _ <close> = skeleton
    tally = tally or { failures = 0, waste = 0, refused = 0, elements = 0 }
    if not may_retry then
      error(problem, 0)
    elseif self.mender and self.mender.left then
      self.mender:give_up(tally)
    elseif rejected and self.core:effort().rejected > rejected then
      note_refusal(self, tally, skeleton:elements())
    else
      note_failure(self, tally, problem)
    end
  end
end

--- Refuses at once a size of about so many elements that would be refused after long work.
local function foresee(self, index, elements)
  size.check_limit(0.8 * elements, self.limits.nodes)
  if elements > FORESEEN_ELEMENTS and self.core:has_identities() then
    local sample <close> = self:job(index):retake(0, FORESEEN_ELEMENTS):start()
    sample:grow()
    size.check_keyed(elements, self.core:keyed_size(sample) / sample:elements())
  end
end

--- The job for a document, and how many elements its skeleton must have, if that is still to be seen to.
local function plan(self, index)
  local goal = self.goal
  if not goal then
    return self:job(index)
  elseif not goal.bytes then
    foresee(self, index, goal.elements)
    return self:job(index), goal.elements
  end
  local function rehearse(take, aim, share)
    local output <close> = insist(core.output("/dev/null"))
    local work = self:job(index):retake(take, aim, share)
    local _, _ <close> = fill(self, work, nil, output)
    return output:bytes(), work.drawn, work.released > 0
  end
  local take, elements, is_exact = size.measure(goal.bytes, rehearse, function(estimate)
    foresee(self, index, estimate)
  end)
  return self:job(index):retake(take, elements), not is_exact and elements or nil
end

--- Writes document `index` to an output.
---@package
---@param index integer
---@param output userdata
---@param meter xylem.Meter
function Generator:put(index, output, meter)
  local work, elements = plan(self, index)
  local before = output:bytes()
  meter:start(1)
  local _, skeleton <close> = fill(self, work, elements, output)
  meter:finish()
  size.check_result(self.goal, index, output:bytes() - before)
  account(self, work, skeleton)
end

--- Adds the work that another process did.
---@package
---@param stats xylem.Stats
function Generator:add_stats(stats)
  for name, count in pairs(stats) do
    self.totals[name] = (self.totals[name] or 0) + count
  end
end

--- The structure of document `index`, without values, and before identity constraints mend it.
---@param index integer
---@return xylem.Skeleton
function Generator:skeleton(index)
  local work, elements = plan(self, index)
  local skeleton = draw_sized(self, work, elements)
  account(self, work, skeleton)
  return skeleton
end

---@param index integer
---@return string xml
function Generator:document(index)
  local work, elements = plan(self, index)
  local xml, skeleton <close> = fill(self, work, elements)
  size.check_result(self.goal, index, #xml)
  account(self, work, skeleton)
  return xml
end

--- Streams documents `first` to `last` into one file, or each into its own. A file
--- appears whole or not at all. It heeds the options `jobs`, `shard`, `gzip` and `progress`.
---@param path string "-" for standard output; a folder's ends in "/"; {n} stands for a document's number
---@param first integer
---@param last? integer `first` by default
function Generator:write(path, first, last)
  options.expect(path, "string", "generator:write takes a path")
  first, last = math.tointeger(first), math.tointeger(last or first)
  insist(first and last, "a document's number is an integer")
  publish(self, path, first, last)
end

--- Can any document satisfy the constraints within the limits?
---@return boolean? nil when it could not tell
---@return string? reason the constraints that conflict
function Generator:is_satisfiable()
  return require("xylem.generate.satisfy")(self.model, self.given)
end

---@class xylem.Stats
---@field documents integer
---@field elements integer
---@field restarts integer skeletons drawn and dropped
---@field overruled integer choices at which a test or a limit refused a draw
---@field mends integer rows of identity constraints that took a change to the skeleton
---@field overrides integer wishes for an old or a new value that could not be granted
---@field at_limit integer documents that the default limit on elements brought to an end
---@field numbered? integer documents whose XSD keys were numbered
---@field too_large? integer elements that were too large to hold for the sake of relations
---@field mended? integer documents that passed the rules only once they were mended
---@field given_up? integer documents that could not be
---@field rejected? integer documents that `accept` refused
---@field kept? number the share that it did not refuse
---@field tests integer continuation tests, of which some were
---@field refusals integer
---@field solver_calls integer

--- The work done so far.
---@return xylem.Stats
function Generator:stats()
  local stats = self.core:effort()
  for _, totals in ipairs { self.totals, self.mender and self.mender.totals } do
    for name, total in pairs(totals) do
      stats[name] = (stats[name] or 0) + total
    end
  end
  stats.kept = stats.rejected and stats.documents > 0 and stats.documents / (stats.documents + stats.rejected)
    or nil
  return stats
end

options.with_suggestions("a generator", Generator, "seed limits warnings")

return generator
