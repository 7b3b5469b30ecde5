local calendar = require "xylem.dist.calendar"
local native = require "xylem.dist.native"
local options = require "xylem.options"
local script = require "xylem.script"

local KINDS = { within = "string", min = "number or string", max = "number or string" }

-- What makes a whole moment of each kind of time, and the seconds in one of its steps.
local TIMES = {
  { pattern = "^(%d+%-%d+%-%d+T[%d:]+)(.*)", whole = "%s", layout = calendar.MOMENT, unit = 1 },
  {
    pattern = "^(%d+%-%d+%-%d+)([^T]*)$",
    whole = "%sT00:00:00",
    layout = calendar.DATE,
    unit = calendar.DAY,
  },
  { pattern = "^(%d+:%d+:%d+)(.*)", whole = "1970-01-01T%s", layout = "%H:%M:%S", unit = 1 },
}

local function decimals_of(number)
  local text = math.type(number) == "float" and ("%.12f"):format(number):gsub("0+$", "") or tostring(number)
  return #(text:match "%.(%d*)" or "")
end

--- A value as a position `at`, with the `layout`, `unit` and `zone` of a time or the `decimals` of a number.
local function read(value)
  if tonumber(value) then
    return { at = tonumber(value), decimals = decimals_of(value) }
  end
  for _, kind in ipairs(TIMES) do
    local time, zone = tostring(value):match(kind.pattern)
    local seconds = time and calendar.seconds(kind.whole:format(time))
    if seconds then
      return { at = seconds // kind.unit, layout = "!" .. kind.layout, unit = kind.unit, zone = zone }
    end
  end
  return nil, ("'%s' is not a number, a date or a time"):format(tostring(value))
end

local function spell(position)
  if position.layout then
    return os.date(position.layout, math.floor(position.at + 0.5) * position.unit) .. position.zone
  elseif math.type(position.at) == "integer" and position.decimals == 0 then
    return position.at
  end
  return (("%%.%df"):format(position.decimals):format(position.at):gsub("^%-([0.]*)$", "%1"))
end

local function reflect(at, least, most)
  at = at < least and 2 * least - at or at > most and 2 * most - at or at
  return math.min(math.max(at, least), most)
end

--- The number of the nearest element around a leaf that has the name.
local function enclosing(leaf, wanted)
  local depth, found = 0, nil
  for name in leaf.path:gmatch "[^/]+" do
    depth = depth + 1
    found = (name == wanted or name:match ":(.*)" == wanted) and depth or found
  end
  return leaf.elements[found]
end

local function bound(given)
  if not given then
    return nil
  end
  local position, problem = read(given)
  return position or native.refuse("walk", "%s", problem)
end

--- Each value is the last one plus a step. It starts again in each document.
---@param start xylem.Dist of numbers, dates, or times such as 2024-02-29T18:30:00Z
---@param step xylem.Dist of numbers: days for a date, and seconds for a time
---@param given? {within: string?, min: number|string?, max: number|string?} it starts again in each
--- element named `within`, and turns back at the bounds
---@return xylem.Draw
return function(start, step, given)
  start, step = native.coerce("walk", start), native.coerce("walk", step)
  given = native.check_options("walk", given, KINDS)
  local low, high = bound(given.min), bound(given.max)
  local least, most, either = low and low.at or -math.huge, high and high.at or math.huge, low or high
  if low and high and low.layout ~= high.layout then
    native.refuse("walk", "min and max are of different kinds")
  elseif least > most then
    native.refuse("walk", "min is above max")
  elseif given.within and given.within:find "[/|@]" then
    native.refuse("walk", "within takes the name of one element, not a path such as '%s'", given.within)
  end
  local _, place = script.caller()
  local function insist(result, problem)
    return result or options.refuse("%sxylem.dist.walk: %s", place, problem)
  end
  local function walk(rng, leaf)
    native.forbid_annotations("walk", place, leaf.state)
    local scope = given.within and enclosing(leaf, given.within)
    local position = leaf.state[walk]
    if given.within and not scope then
      insist(nil, ("%s is not within any <%s>"):format(leaf.path, given.within))
    elseif position and position.scope == scope then
      local length = step(rng, leaf)
      position.at = position.at + insist(tonumber(length), "a step must be a number")
      position.decimals = position.decimals and math.max(position.decimals, decimals_of(length))
    else
      position = insist(read(start(rng, leaf)))
      if either and either.layout ~= position.layout then
        insist(nil, ("min and max must be of the same kind as the start, %s"):format(spell(position)))
      end
      position.scope, leaf.state[walk] = scope, position
    end
    position.at = reflect(position.at, least, most)
    return spell(position)
  end
  return walk
end
