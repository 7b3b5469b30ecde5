--- The odds of each value that a leaf could take, from the weights that a policy gives.
local options = require "xylem.options"
local script = require "xylem.script"

--- An earlier value's weight is its own, plus `each`, plus `each_repeat` for each time that it has been
--- repeated. Those two weigh a history of any length without reading it. What is left out is 0.
---@class xylem.Weights
---@field new? number
---@field [integer] number for that entry of `leaf.history`
---@field each? number
---@field each_repeat? number

---@class xylem.Odds: xylem.Weights with no weight on what the constraints rule out
---@field is_overridden? true the policy had none on anything else
---@field package history xylem.History
---@field package entries xylem.Earlier[] those with a weight of their own,
---@field package weights number[] and that weight
---@field package total number
local Odds = {}
Odds.__index = Odds

local odds = {}

local NAMED = { new = true, each = true, each_repeat = true }

local function refuse(weigh, leaf, format, ...)
  options.refuse("%sweighing %s: %s", script.place_of(weigh), leaf.name, format:format(...))
end

--- The indices that have a weight, in order.
local function check(weights, weigh, leaf)
  if type(weights) ~= "table" then
    refuse(weigh, leaf, "a policy must return weights, as in { new = 1, [1] = 2 }, not %s", tostring(weights))
  end
  local ranks, is_sorted = {}, true
  for key, weight in pairs(weights) do
    if math.type(key) == "integer" and key >= 1 then
      is_sorted = is_sorted and key > (ranks[#ranks] or 0)
      ranks[#ranks + 1] = weight ~= 0 and key or nil
    elseif not NAMED[key] then
      refuse(weigh, leaf, "%s", select(2, pcall(options.choose, "weight", key, NAMED)))
    end
    if not (type(weight) == "number" and weight >= 0 and weight < math.huge) then
      refuse(
        weigh,
        leaf,
        "the weight of %s must be a number from 0 up, not %s",
        key,
        math.type(weight) and weight or "a " .. type(weight)
      )
    end
  end
  if not is_sorted then
    table.sort(ranks)
  end
  return ranks
end

local function from_weights(weights, ranks, leaf, earlier)
  local can_be_new, can_be_old = leaf.can_be_new, leaf.can_be_old
  local self = { history = earlier, entries = {}, weights = {} }
  self.new = can_be_new and weights.new or 0
  self.each, self.each_repeat = can_be_old and weights.each or 0, can_be_old and weights.each_repeat or 0
  self.total = 0.0 + self.new + self.each * #earlier.used + self.each_repeat * #earlier.repeats
  for _, rank in ipairs(ranks) do
    local entry = earlier[rank]
    if entry and (entry.count == 0 and can_be_new or entry.count > 0 and can_be_old) then
      self.entries[#self.entries + 1], self.weights[#self.weights + 1] = entry, weights[rank]
      self.total = self.total + weights[rank]
    end
  end
  return setmetatable(self, Odds)
end

--- Those of a leaf that is new with some chance, and else copies an earlier leaf at random.
---@param chance number
---@param earlier xylem.History
---@return xylem.Odds
function odds.of_chance(chance, earlier)
  local each = #earlier.uses > 0 and (1 - chance) / #earlier.uses or 0
  local weights = { new = each > 0 and chance or 1, each = each, each_repeat = each }
  return from_weights(weights, {}, { can_be_new = true, can_be_old = true }, earlier)
end

--- Asks a policy about a leaf.
---@param weigh xylem.Weigh
---@param leaf xylem.PendingLeaf
---@param earlier xylem.History
---@return xylem.Odds
function odds.of_policy(weigh, leaf, earlier)
  local weights = weigh(leaf, leaf.rng)
  local self = from_weights(weights, check(weights, weigh, leaf), leaf, earlier)
  if self.total == math.huge then
    refuse(weigh, leaf, "the weights are too large to add up")
  elseif self.total == 0 then
    self = odds.of_chance(leaf.can_be_new and 1 or 0, earlier)
    self.is_overridden = true
  end
  return self
end

---@param rng xylem.Rng
---@return xylem.Earlier? nil for a new value
function Odds:draw(rng)
  local point, earlier = rng:float() * self.total, self.history
  for index, weight in ipairs(self.weights) do
    point = point - weight
    if point < 0 then
      return self.entries[index]
    end
  end
  local of_used, of_repeats = self.each * #earlier.used, self.each_repeat * #earlier.repeats
  if point < of_used then
    return rng:pick(earlier.used)
  elseif point < of_used + of_repeats then
    return rng:pick(earlier.repeats)
  end
end

--- The chance of a value, and that of its mark. A key's first use has all of the weight `new`: which value
--- a new leaf gets is not the policy's choice.
---@param entry? xylem.Earlier nil for a value that the history lacks
---@return number
---@return number
function Odds:chances(entry)
  local is_new, earlier = not entry or entry.count == 0, self.history
  local own = is_new and self.new or self.each + self.each_repeat * (entry.count - 1)
  local of_mark = is_new and self.new or self.each * #earlier.used + self.each_repeat * #earlier.repeats
  for index, other in ipairs(self.entries) do
    own = own + (other == entry and self.weights[index] or 0)
    of_mark = of_mark + ((other.count == 0) == is_new and self.weights[index] or 0)
  end
  return own / self.total, of_mark / self.total
end

return odds
