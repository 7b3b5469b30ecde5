--- The default choice among mends. For one breach after another it tries the cheapest first, and keeps one
--- that helps and does little harm. Failing that it keeps the least harmful, since a mend often breaks the
--- next rule along, as a new subtotal does the total. A breach weighs more each time that it is taken up,
--- so that two mends do not undo each other for ever.
local list = require "xylem.list"

local MOST_TRIED, MOST_TURNS, MANY = 16, 8, 6
local COSTLY = require("xylem.core").mending.redrawing_cost
-- In breaches: the harm of each element lost, and of changing again what was mended; and what is little.
local LOSS, RELAPSE, LITTLE = 0.25, 0.6, 0.4

local function badness(draft, turns)
  local total = 0
  for _, breach in ipairs(draft.breaches) do
    total = total + (1 + (turns[breach.key] or 0)) * (1 + 0.25 * math.log(breach.distance))
  end
  return total
end

--- Leaves the best mend applied, and returns it.
local function mend_one(draft, breach, rng, turns, changes)
  local before, elements = badness(draft, turns), draft.elements
  local mends = list.sorted(draft:mends(breach), function(mend)
    return mend.cost + 2 * (changes[mend.node] or 0) + rng:float() / 2
  end)
  local best, least = nil, math.huge
  for _, mend in ipairs(list.slice(mends, 1, MOST_TRIED)) do
    if draft:apply(mend) then
      local left = list.find_by(draft.breaches, "key", breach.key)
      local harm = badness(draft, turns) - before + LOSS * math.max(elements - draft.elements, 0)
      harm = harm + RELAPSE * (changes[mend.node] or 0)
      local helps = not left or left.distance < breach.distance
      if helps and harm <= LITTLE then
        return mend
      elseif helps and harm < least then
        best, least = mend, harm
      end
      draft:undo()
    end
  end
  return best and draft:apply(best) and best
end

--- Each try checks the whole document. So what has worked at one node is done at once wherever the same
--- assertion fails.
local function repeat_everywhere(draft, breach, example, turns)
  local others = list.filter(draft.breaches, function(own)
    return own.assertion == breach.assertion and own.key ~= breach.key
  end)
  local mends = list.map(#others >= MANY and others or {}, function(own)
    return list.find(draft:mends(own), function(mend)
      return mend.action == example.action
        and mend.name == example.name
        and math.abs(mend.cost - example.cost) < 1
    end)
  end)
  local before = badness(draft, turns)
  if mends[1] and draft:apply(mends) and badness(draft, turns) > before + LITTLE * #mends then
    draft:undo()
  end
end

---@param draft xylem.Draft
---@param rng xylem.Rng
return function(draft, rng)
  local turns, changes = {}, {}
  while draft.breaches[1] and draft.tries > 0 do
    local breach = list.sorted(draft.breaches, function(own)
      return (turns[own.key] or 0) + rng:float()
    end)[1]
    if (turns[breach.key] or 0) >= MOST_TURNS then
      return
    end
    local mend = mend_one(draft, breach, rng, turns, changes)
    local left = list.find_by(draft.breaches, "key", breach.key)
    turns[breach.key] = (turns[breach.key] or 0) + (mend and left and 0.1 or 1)
    if mend and mend.cost < COSTLY then
      repeat_everywhere(draft, breach, mend, turns)
    end
    if mend and mend.action ~= "add" then
      changes[mend.node] = (changes[mend.node] or 0) + 1
    end
  end
end
