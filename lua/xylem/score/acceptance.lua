--- The chance that a skeleton drawn with no continuation test is valid.
local core = require "xylem.core"
local estimate = require "xylem.estimate"
local limits = require "xylem.limits"

local SAMPLES = 10000

--- It is exact, with no trials, unless there are limits or `samples`, or it passes the limit acceptance-size.
---@param model xylem.Model
---@param given xylem.Options
---@return xylem.Estimate
return function(model, given)
  local generator = model:generator(given)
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
