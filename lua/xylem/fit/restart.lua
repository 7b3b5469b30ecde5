--- Fits the r-generator. It gives a valid document its plain probability over the acceptance A, the chance
--- that a skeleton is valid, and it expects 1/A - 1 restarts. This finds the probabilities that make the
--- corpus likeliest, among those whose A is high enough.
---
--- The bound is kept by an augmented Lagrangian. A is exact where the core can solve for it. Elsewhere it
--- is estimated from one sample, and a step counts only if a second sample confirms that it is better.
local core = require "xylem.core"
local limits = require "xylem.limits"
local minimize = require "xylem.fit.minimize"
local options = require "xylem.options"
local parameters = require "xylem.fit.parameters"

local restart = {}

---@class xylem.Fit
---@field acceptance number
---@field restarts number expected for one document
---@field is_exact boolean false if those are estimates

local MOST_PENALTIES, TOLERANCE = 12, 1e-7
local SAMPLES, MOST_SAMPLE_ROUNDS = 20000, 20
-- A sample stands for other probabilities while it keeps this share of its effective size.
local LEAST_KEPT = 0.4

--- The options for the learning that comes before a fit.
---@param given xylem.Options
---@return xylem.Options
function restart.options(given)
  if given.restarts ~= given.restarts or given.restarts <= 0 then
    options.refuse("the option 'restarts' must be a number above 0")
  elseif given.model == "refined" then
    options.refuse("'restarts' fits one probability for each transition, so it needs the model 'schema'")
  elseif given.shard then
    options.refuse("'restarts' needs the whole corpus, since fitted models cannot be merged")
  elseif next(limits.stated(given.limits)) then
    options.refuse("'restarts' fits a generator that has no limits or veto; leave those out")
  end
  options.at_least("samples", given.samples, 1)
  return options.with(given, { model = "schema" })
end

---@class fit.Search
---@field parameters xylem.Parameters
---@field acceptance userdata the core's
---@field documents integer
---@field least number the log of the lowest acceptance that is allowed

--- The log of the acceptance at a point, and its gradient. `solve` gives the core's answer, or nothing.
local function log_acceptance(search, solve, point)
  search.acceptance:weigh(search.parameters:probabilities(point))
  local found = solve()
  if found and found.chance > 0 then
    return math.log(found.chance), search.parameters:gather(found.slopes), found
  end
end

--- The best point near `point` that keeps the bound, or else one that comes nearer to keeping it. Also
--- gives the log of its acceptance, if that can be had.
local function improve(search, solve, point)
  local multiplier, penalty, accepted = 0, 10, nil
  local function cost(at)
    local value, slopes = log_acceptance(search, solve, at)
    if not value then
      return nil
    end
    local likelihood, gradient = search.parameters:log_likelihood(at)
    local push = math.max(multiplier + penalty * (search.least - value), 0)
    for index, slope in ipairs(slopes) do
      gradient[index] = (1 - push) * slope - gradient[index] / search.documents
    end
    return value - likelihood / search.documents + push ^ 2 / (2 * penalty), gradient
  end
  for _ = 1, MOST_PENALTIES do
    point = minimize(cost, point)
    accepted = log_acceptance(search, solve, point)
    local change = accepted and math.max(penalty * (search.least - accepted), -multiplier) or 0
    if math.abs(change) <= penalty * TOLERANCE then
      break
    end
    multiplier, penalty = multiplier + change, penalty * 3
  end
  return point, accepted
end

--- It stops at the first point whose acceptance is past the core's limit, and then gives none.
local function fit_exactly(search)
  local found = true
  return improve(search, function()
    found = found and search.acceptance:solve()
    return found
  end, search.parameters.start)
end

--- Draws skeletons at a point. The function that it gives estimates from them, at the present point.
local function sample_at(search, point, seed, count, least_kept)
  search.acceptance:weigh(search.parameters:probabilities(point))
  local sample = search.acceptance:sample(seed, count)
  local effective = sample:estimate().effective
  return sample, function()
    local found = sample:estimate()
    return found.effective >= least_kept * effective and found
  end
end

--- Is `better` so, by a sample that has had no part in finding it? Where `point` breaks the bound, it
--- need only come nearer to that.
local function is_confirmed(search, estimate, point, better)
  local before, after = log_acceptance(search, estimate, point), log_acceptance(search, estimate, better)
  if not (before and after) or before < search.least and after > before then
    return before and after
  end
  local gain = search.parameters:log_likelihood(better) - search.parameters:log_likelihood(point)
  return gain / search.documents > after - before
end

local function fit_to_samples(search, point, given)
  local seed, count = given.seed or 1, given.samples or SAMPLES
  for round = 1, MOST_SAMPLE_ROUNDS do
    local _ <close>, estimate = sample_at(search, point, core.mix(seed, round, 1), count, LEAST_KEPT)
    local better = improve(search, estimate, point)
    local _ <close>, check = sample_at(search, point, core.mix(seed, round, 2), count, 0)
    if not is_confirmed(search, check, point, better) then
      break
    end
    point = better
  end
  local _ <close>, estimate = sample_at(search, point, core.mix(seed, 0), count, 0)
  local accepted, _, found = log_acceptance(search, estimate, point)
  return point, accepted, found and 3 / math.sqrt(found.effective)
end

--- Sets the probabilities of a model that was learned with no continuation test.
---@param model xylem.Model
---@param given xylem.Options
---@return xylem.Fit?
---@return string? problem
function restart.fit(model, given)
  local generator = model:generator { root = given.root, annotate = false }
  local acceptance <close> = core.acceptance(generator.core)
  local search = { parameters = parameters.of(model), acceptance = acceptance }
  search.documents, search.least = model:facts().documents, -math.log(1 + given.restarts)
  local point, accepted, doubt = search.parameters.start, nil, nil
  if not given.samples then
    point, accepted = fit_exactly(search)
  end
  if not accepted then
    point, accepted, doubt = fit_to_samples(search, point, given)
  end
  if not accepted then
    return nil, "none of the skeletons that were drawn is valid, so there is nothing to fit; raise --samples"
  elseif accepted < search.least - (doubt or 1e3 * TOLERANCE) then
    local message = "no probabilities were found that expect at most %g restarts; the fewest was %.3g"
    return nil, message:format(given.restarts, math.exp(-accepted) - 1)
  end
  for number, probabilities in pairs(search.parameters:probabilities(point)) do
    model.core:set_probabilities(number, probabilities)
  end
  return { acceptance = math.exp(accepted), restarts = math.exp(-accepted) - 1, is_exact = not doubt }
end

return restart
