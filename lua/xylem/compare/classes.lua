--- Sorts the values of a leaf into a few classes, by what the real ones are like: numbers and dates by their
--- tenths, and other values by themselves if they are frequent, or else by their length.
local list = require "xylem.list"
local options = require "xylem.options"

---@class xylem.Classes
---@field of fun(value: string, size: number?): integer from 1
---@field label fun(class: integer): string it has no rare value in it, unless those are to be shown
---@field coarse fun(class: integer): integer from 1 to 7

local MOST_NAMED, FEWEST_NAMED, MOST_BINS, FEWEST_IN_BIN, COARSE = 16, 5, 10, 5, 4
local DAY, DAYS_BEFORE_1970 = 86400, 719528

--- A number with as few digits as can be, that is above one and at most another.
local function roundest_between(low, high, unit)
  local step = 10 ^ math.ceil(math.log((high - low) / unit, 10)) * unit
  while math.floor(high / step) * step <= low do
    step = step / 10
  end
  return math.floor(high / step) * step
end

--- Each is round at the scale of its bins, so as to be nobody's value.
local function edges_of(sizes, unit)
  local bins, edges = math.min(MOST_BINS, #sizes // FEWEST_IN_BIN), {}
  table.sort(sizes)
  for bin = 1, bins - 1 do
    local low, high =
      sizes[#sizes * (4 * bin - 1) // (4 * bins)], sizes[#sizes * (4 * bin + 1) // (4 * bins) + 1]
    local edge = low < high and roundest_between(low, high, unit)
    edges[#edges + 1] = edge and edge > (edges[#edges] or -math.huge) and edge or nil
  end
  return edges
end

local function spelling_for(layout)
  return function(size)
    if not layout then
      return ("%.10g"):format(size)
    end
    local format = not layout:find "Y" and "!%H:%M:%S" or size % DAY == 0 and "!%Y-%m-%d" or "!%Y-%m-%d %H:%M"
    return os.date(format, math.floor(size) - (layout:find "Y" and DAYS_BEFORE_1970 * DAY or 0))
  end
end

local function of_quantities(sizes, layout)
  local edges, spell = edges_of(sizes, layout and layout:find "Y" and DAY or 1), spelling_for(layout)
  local other = #edges + 2
  local classes = {}
  function classes.of(_, size)
    local class = 1
    while size and edges[class] and size >= edges[class] do
      class = class + 1
    end
    return size and class or other
  end
  function classes.label(class)
    local low, high = edges[class - 1], edges[class]
    return class == other and "something else"
      or low and high and ("%s to under %s"):format(spell(low), spell(high))
      or low and spell(low) .. " and up"
      or high and "under " .. spell(high)
      or layout and "any date or time"
      or "any number"
  end
  function classes.coarse(class)
    return class == other and COARSE + 1 or (class - 1) * COARSE // (#edges + 1) + 1
  end
  return classes
end

local function frequent_of(counts)
  local frequent = {}
  for value, count in pairs(counts) do
    frequent[value] = count >= FEWEST_NAMED or nil
  end
  return list.sorted(options.sorted_keys(frequent), function(value)
    return -counts[value]
  end)
end

local function of_texts(named, may_show)
  local classes, number_of = {}, {}
  for number, value in ipairs(named) do
    number_of[value] = number
  end
  function classes.of(value)
    return number_of[value] or #named + 1 + math.floor(math.log((utf8.len(value) or #value) + 1, 2))
  end
  function classes.label(class)
    local band = class - #named - 1
    if band < 0 then
      return may_show(named[class]) and ('"%s"'):format(named[class]) or "a value of few subjects"
    end
    local lengths = band == 0 and "0" or ("%d to %d"):format((1 << band) - 1, (2 << band) - 2)
    return ("%s%s characters"):format(named[1] and "others of " or "", lengths)
  end
  function classes.coarse(class)
    return class <= #named and math.min(class, 6) or 7
  end
  return classes
end

--- `real` has the `counts` of a leaf's real values, their `total`, and the `sizes` and any date's `layout`.
---@param real table
---@param may_show fun(value: string): boolean
---@return xylem.Classes
return function(real, may_show)
  local frequent, covered = list.slice(frequent_of(real.counts), 1, MOST_NAMED), 0
  for _, value in ipairs(frequent) do
    covered = covered + real.counts[value]
  end
  if #real.sizes > 0 and #real.sizes >= 0.8 * real.total and covered < 0.9 * real.total then
    return of_quantities(real.sizes, real.layout)
  end
  return of_texts(frequent, may_show)
end
