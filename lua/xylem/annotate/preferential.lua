local options = require "xylem.options"

--- Preferential attachment: a leaf is new with a fixed chance, and else takes a value in proportion to its
--- count, or to a power of that. Any power but 1 reads the whole history for each leaf.
---@param given? {new: number?, power: number?, mode: "offline"|"online"?} as learned, 1, offline
---@return xylem.Policy
return function(given)
  given = options.check(given, { new = "number", power = "number", mode = "string" })
  options.share("new", given.new)
  local power = given.power or 1
  options.insist(math.abs(power) <= 10, "the option 'power' must be from -10 to 10")
  local function weigh(leaf)
    local new = given.new or leaf.chance_of_new
    if power == 1 then
      local each = (1 - new) / math.max(leaf.count, 1)
      return { new = new, each = each, each_repeat = each }
    end
    local weights, total = {}, 0
    for rank = 1, leaf.seen do
      local weight = leaf.history[rank].count ^ power
      weights[rank], total = (1 - new) * weight, total + weight
    end
    weights.new = total > 0 and new * total or 1
    return weights
  end
  return { mode = given.mode or "offline", weigh = weigh }
end
