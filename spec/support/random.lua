--- Seeded random tests, and the one multiplier that scales them all.
local xylem = require "xylem"

local random = {}

local EFFORT = tonumber(os.getenv("XYLEM_EFFORT") or "1")
assert(EFFORT and EFFORT > 0, "XYLEM_EFFORT must be a number above 0")

--- How many cases to try, where `usual` suits an ordinary run.
---@param usual integer
---@return integer
function random.effort(usual)
  return math.ceil(usual * EFFORT)
end

--- for seed, rng in random.cases(50) do ... end. More effort adds cases and keeps the earlier ones.
---@param usual integer
---@return fun(): integer?, xylem.Rng?
function random.cases(usual)
  local seed = 0
  return function()
    seed = seed + 1
    if seed <= random.effort(usual) then
      return seed, xylem.rng(seed)
    end
  end
end

--- A shuffled copy.
---@param rng xylem.Rng
---@param list any[]
---@return any[]
function random.shuffled(rng, list)
  local copy = {}
  for index, item in ipairs(list) do
    local place = rng:int(1, index)
    copy[index] = copy[place]
    copy[place] = item
  end
  return copy
end

--- Some of the items, in any order.
---@param rng xylem.Rng
---@param list any[]
---@param fewest? integer 1 by default
---@param most? integer all by default
---@return any[]
function random.some(rng, list, fewest, most)
  return { table.unpack(random.shuffled(rng, list), 1, rng:int(fewest or 1, math.min(most or #list, #list))) }
end

return random
