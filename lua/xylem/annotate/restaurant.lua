local options = require "xylem.options"

--- The Pitman-Yor process, or with no discount the Chinese restaurant process. A value weighs its count
--- less the discount. Among n leaves there are about n^discount values, or concentration * log(n).
---@param given? {concentration: number?, discount: number?, mode: "offline"|"online"?} 1, 0, offline
---@return xylem.Policy
return function(given)
  given = options.check(given, { concentration = "number", discount = "number", mode = "string" })
  local concentration, discount = given.concentration or 1, given.discount or 0
  if not (concentration > 0 and discount >= 0 and discount < 1) then
    options.refuse("a restaurant needs a concentration above 0, and a discount from 0 to below 1")
  end
  return {
    mode = given.mode or "offline",
    weigh = function(leaf)
      return { new = concentration + discount * leaf.seen, each = 1 - discount, each_repeat = 1 }
    end,
    -- The marks alone, for a script's own `decide` to call.
    decide = function(leaf, rng)
      local chance_of_new = (concentration + discount * leaf.seen) / (concentration + leaf.count)
      return rng:float() < chance_of_new and "new" or "old"
    end,
  }
end
