local options = require "xylem.options"

local KINDS = { new = "number", decay = "number", window = "integer", spread = "number", mode = "string" }

--- A leaf is new with a fixed chance, and else takes a recent value: each of the latest `window` is `decay`
--- times as likely as the one after it. A share `spread` of old leaves take any value, evenly.
---@param given? {new: number?, decay: number?, window: integer?, spread: number?, mode: string?}
--- as learned, 0.7, 20, 0.05, offline
---@return xylem.Policy
return function(given)
  given = options.check(given, KINDS)
  local decay, window, spread = given.decay or 0.7, given.window or 20, given.spread or 0.05
  options.share("new", given.new)
  options.share("decay", decay)
  options.share("spread", spread)
  options.at_least("window", window, 1)
  local function weigh(leaf)
    local new = given.new or leaf.chance_of_new
    local weights, total = { new = new, each = (1 - new) * spread / math.max(leaf.seen, 1) }, 0
    for rank = 1, math.min(window, leaf.seen) do
      total = total + decay ^ (rank - 1)
    end
    for rank = 1, math.min(window, leaf.seen) do
      weights[rank] = (1 - new) * (1 - spread) * decay ^ (rank - 1) / total
    end
    return weights
  end
  return { mode = given.mode or "offline", weigh = weigh }
end
