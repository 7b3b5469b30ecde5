--- The chance that a policy's `decide` wishes for a new value. It states none, but only draws. So it is
--- run again and again on chosen "random" numbers, and bisection finds those at which its answer changes.
local options = require "xylem.options"
local policy = require "xylem.generate.policy"
local script = require "xylem.script"

local decision = {}

-- An answer that holds only within a stretch narrower than COARSEST, and at neither end, can be missed.
local COARSEST, FINEST, LARGEST = 1 / 16, 2 ^ -36, 1 - 2 ^ -53
local MOST_RUNS = 100000

--- Stands in for a random stream. Past the end of `points` it gives 0.5, and notes that.
local Replay = {}
Replay.__index = Replay

function Replay:float()
  self.used = self.used + 1
  return self.points[self.used] or 0.5
end

function Replay:int(low, high)
  return low + math.floor(self:float() * (high - low + 1))
end

function Replay:pick(items)
  return items[self:int(1, #items)]
end

function Replay.normal()
  error("a policy that draws with rng:normal cannot be scored; give it as 'weigh'", 2)
end

local function run(decide, leaf, points, state)
  local rng = setmetatable({ points = points, used = 0 }, Replay)
  leaf.rng, leaf.state = rng, state
  return policy.wish(decide, leaf, rng), rng.used > #points
end

local ABSENT = {}

--- Reads as the table does, at any depth, but keeps what is written to itself. A copy would cost as much as
--- the state is large.
local function overlay(original, made)
  if type(original) ~= "table" or getmetatable(original) then
    return original
  end
  local changes, class = {}, {}
  function class.__index(_, key)
    if changes[key] == nil then
      return overlay(original[key], made)
    elseif changes[key] ~= ABSENT then
      return changes[key]
    end
  end
  function class.__newindex(_, key, value)
    changes[key] = value == nil and ABSENT or value
  end
  function class.__len(self)
    local length = #original
    while self[length + 1] ~= nil or length > 0 and self[length] == nil do
      length = length + (self[length + 1] ~= nil and 1 or -1)
    end
    return length
  end
  function class.__pairs(self)
    local merged = {}
    for _, part in ipairs { original, changes } do
      for key in pairs(part) do
        merged[key] = self[key]
      end
    end
    return next, merged
  end
  made[original] = made[original] or setmetatable({}, class)
  return made[original]
end

--- The area under a step function.
local function integrate(height, low, high, at_low, at_high)
  if high - low <= FINEST or at_low == at_high and high - low <= COARSEST then
    return (high - low) * at_high
  end
  local middle = (low + high) / 2
  local at_middle = height(middle)
  return integrate(height, low, middle, at_low, at_middle)
    + integrate(height, middle, high, at_middle, at_high)
end

--- Trial runs cannot change `leaf.state`. The last gets the table itself, and numbers that lead to `mark`.
---@param decide xylem.Decide
---@param leaf xylem.PendingLeaf
---@param mark "old"|"new" that the document has
---@return number
function decision.chance_of_new(decide, leaf, mark)
  local state, points, runs, leading_to_mark = leaf.state, {}, 0, nil
  local function chance_after(count)
    runs = runs + 1
    if runs > MOST_RUNS then
      local message = "%sthis policy draws too much to be scored (limit policy-runs); give it as 'weigh'"
      options.refuse(message, script.place_of(decide))
    end
    local own = table.move(points, 1, count, 1, {})
    local wish, wants_more = run(decide, leaf, own, overlay(state, {}))
    if not wants_more then
      leading_to_mark = leading_to_mark or wish == mark and own
      return wish == "new" and 1 or 0
    end
    local function height(point)
      points[count + 1] = point
      return chance_after(count + 1)
    end
    return integrate(height, 0, 1, height(0), height(LARGEST))
  end
  local chance = not leaf.can_be_old and 1 or not leaf.can_be_new and 0 or chance_after(0)
  run(decide, leaf, leading_to_mark or {}, state)
  return chance
end

return decision
