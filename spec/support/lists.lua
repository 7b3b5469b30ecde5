--- Making, searching and measuring lists.
local xylem = require "xylem"

local lists = {}

--- A list of what `make` gives for 1 to `count`.
---@param count integer
---@param make fun(index: integer, rng: xylem.Rng): any
---@return any[]
function lists.of(count, make)
  local rng, list = xylem.rng(count), {}
  for index = 1, count do
    list[index] = make(index, rng)
  end
  return list
end

--- How many different items there are.
---@param list any[]
---@return integer
function lists.distinct(list)
  local is_seen, count = {}, 0
  for _, item in ipairs(list) do
    count = count + (is_seen[item] and 0 or 1)
    is_seen[item] = true
  end
  return count
end

--- The share of the items that match a pattern or pass a test.
---@param list any[]
---@param test string|fun(item: any): any
---@return number
function lists.share(list, test)
  local hits = 0
  for _, item in ipairs(list) do
    local is_hit = type(test) == "string" and item:find(test) or type(test) == "function" and test(item)
    hits = hits + (is_hit and 1 or 0)
  end
  return hits / #list
end

--- Each match of a pattern in a text or some texts, or the first capture of each.
---@param text string|string[]
---@param pattern string
---@return string[]
function lists.matches(text, pattern)
  local found = {}
  for match in (type(text) == "table" and table.concat(text, "\n") or text):gmatch(pattern) do
    found[#found + 1] = match
  end
  return found
end

--- The first item that has this `name`.
---@param list table[]
---@param name string
---@return table?
function lists.named(list, name)
  for _, item in ipairs(list) do
    if item.name == name then
      return item
    end
  end
end

--- The largest measure of an item, or 0 for no items.
---@param list any[]
---@param measure fun(item: any): number
---@return number
function lists.largest(list, measure)
  local most = 0
  for _, item in ipairs(list) do
    most = math.max(most, measure(item))
  end
  return most
end

return lists
