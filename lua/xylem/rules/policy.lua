--- The default choice among mends. For one breach after another it tries the cheapest first, and keeps one
--- that helps and does no other harm. Failing that it keeps the least harmful, since a mend often breaks the
--- next rule along, as a new subtotal does the total.
local list = require "xylem.list"

local MOST_TRIED, MOST_STALLS = 16, 12
-- In breaches: for each element lost, and for changing again what was mended before.
local LOSS, RELAPSE = 0.15, 1.2

local function badness(draft)
  local total = 0
  for _, breach in ipairs(draft.breaches) do
    total = total + 1 + 0.25 * math.log(breach.distance)
  end
  return total
end

--- Leaves the best mend applied, and returns it.
local function mend_one(draft, breach, rng, changes)
  local before, elements = badness(draft), draft.elements
  local mends = list.sorted(draft:mends(breach), function(mend)
    return mend.cost + 2 * (changes[mend.node] or 0) + rng:float() / 2
  end)
  local best, least = nil, math.huge
  for _, mend in ipairs(list.slice(mends, 1, MOST_TRIED)) do
    if draft:apply(mend) then
      local left = list.find_by(draft.breaches, "key", breach.key)
      local harm = badness(draft) - before + LOSS * math.max(elements - draft.elements, 0)
      harm = harm + RELAPSE * (changes[mend.node] or 0)
      local helps = not left or left.distance < breach.distance
      if helps and harm <= 0.01 then
        return mend
      elseif helps and harm < least then
        best, least = mend, harm
      end
      draft:undo()
    end
  end
  return best and draft:apply(best) and best
end

---@param draft xylem.Draft
---@param rng xylem.Rng
return function(draft, rng)
  local changes, least, stalls = {}, badness(draft), 0
  while draft.breaches[1] and draft.tries > 0 and stalls < MOST_STALLS do
    local mend = mend_one(draft, rng:pick(draft.breaches), rng, changes)
    if mend and mend.action ~= "add" then
      changes[mend.node] = (changes[mend.node] or 0) + 1
    end
    local now = badness(draft)
    least, stalls = math.min(least, now), now < least - 1e-9 and 0 or stalls + 1
  end
end
