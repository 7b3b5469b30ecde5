--- The option `occurs`, as the rules that the core takes.
local core = require "xylem.core"
local list = require "xylem.list"
local native = require "xylem.dist.native"
local options = require "xylem.options"
local script = require "xylem.script"

--- A count, a range such as { 1, 20 } or { 1, math.huge }, or a distribution of counts.
---@alias xylem.Occurs integer|number[]|xylem.Native|fun(rng: xylem.Rng): integer

---@class xylem.OccursRule
---@field path string
---@field least integer
---@field most number
---@field choices? {count: integer, weight: number}[] without them, the counts are even

local occurs = {}

local MOST_COUNT = 1e15

local function whole(value)
  local count = math.tointeger(tonumber(value))
  if not count or count < 0 or count > MOST_COUNT then
    options.refuse("a count is a whole number from 0 up, not %s", tostring(value))
  end
  return count
end

local function of_range(low, high)
  local rule = { least = whole(low), most = high == math.huge and high or whole(high) }
  return rule.least <= rule.most and rule or options.refuse("the range from %d to %d is empty", low, high)
end

local function of_dist(dist)
  if type(dist) == "table" and dist.kind == "range" and dist.decimals == 0 and dist.exponent == 0 then
    return of_range(dist.low, dist.low + dist.size - 1)
  end
  local rule = { least = math.huge, most = 0, choices = {} }
  local values, weights = native.tabulate(dist, core.rng(0))
  for index, value in ipairs(values) do
    local count = whole(value)
    rule.choices[index] = { count = count, weight = weights[index] }
    rule.least, rule.most = math.min(rule.least, count), math.max(rule.most, count)
  end
  return rule
end

local function rules_of(wish, paths)
  local is_range = type(wish) == "table" and #wish == 2
  local rule = is_range and of_range(wish[1], wish[2]) or of_dist(native.coerce("uniform", wish))
  return list.map(script.alternatives(paths), function(path)
    return { path = path, least = rule.least, most = rule.most, choices = rule.choices }
  end)
end

---@param given xylem.Options
---@return xylem.OccursRule[]
function occurs.rules(given)
  return list.concat(script.map_paths(given, "occurs", rules_of))
end

--- A rough count of the elements that the rules ask for, which the default limit must leave room for.
---@param rules xylem.OccursRule[]
---@return integer
function occurs.elements(rules)
  local largest, second = 1, 1
  for _, rule in ipairs(rules) do
    local count = rule.most < math.huge and rule.most or rule.least
    largest, second = math.max(largest, count), math.max(second, math.min(largest, count))
  end
  return math.floor(math.min(1.0 * largest * second, MOST_COUNT))
end

return occurs
