--- The chance that a skeleton drawn with no continuation test is valid.
local core = require "xylem.core"
local estimate = require "xylem.estimate"
local limits = require "xylem.limits"

local SAMPLES = 10000

--- A bare schema's generator has odds of its own, which keep documents small. A score has even ones.
local function as_scored(model)
  if model:facts().documents > 0 then
    return model
  end
  local every_type = {}
  for _, each in ipairs(model.core:types()) do
    every_type[each.name] = not each.is_template and each.name ~= "#document" and {} or nil
  end
  return model:with_probabilities(every_type)
end

--- It is exact, with no trials, unless there are limits or `samples`, or it passes the limit acceptance-size.
---@param model xylem.Model
---@param given xylem.Options
---@return xylem.Estimate
return function(model, given)
  local generator = as_scored(model):generator(given)
  if not given.samples and not next(limits.stated(given.limits)) then
    local problem <close> = core.acceptance(generator.core)
    local chance = (problem:solve() or {}).chance
    if chance then
      return { share = chance, low = chance, high = chance, hits = 0, trials = 0 }
    end
  end
  return estimate.share(given.samples or SAMPLES, function(index)
    local skeleton <close> = generator:job(index):draw()
    return skeleton:is_valid()
  end)
end
