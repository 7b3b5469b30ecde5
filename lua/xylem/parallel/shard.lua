--- Shards: the K-th of N consecutive parts of some work, so that machines need not talk.
local options = require "xylem.options"

local shard = {}

-- The product of two such numbers must be an integer.
local MOST = 1 << 31

---@param word string "K/N"
---@return {number: integer, count: integer}?
---@return string? problem
function shard.parse(word)
  local number, count = word:match "^(%d+)/(%d+)$"
  number, count = tonumber(number or ""), tonumber(count or "")
  if number and number >= 1 and number <= count and count <= MOST then
    return { number = number, count = count }
  end
  return nil, ("'%s' is not a shard such as 2/8; they count from 1/N to N/N"):format(word)
end

--- A shard's part of the numbers from `first` to `last`. It may be empty.
---@param word? string "K/N"; by default all
---@param first integer
---@param last integer
---@return integer first
---@return integer last
function shard.range(word, first, last)
  local own = options.insist(shard.parse(word or "1/1"))
  local length = math.max(last - first + 1, 0)
  local function before(number)
    return length // own.count * number + length % own.count * number // own.count
  end
  return first + before(own.number - 1), first + before(own.number) - 1
end

return shard
