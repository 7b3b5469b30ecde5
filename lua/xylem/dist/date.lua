local calendar = require "xylem.dist.calendar"
local combinators = require "xylem.dist.combinators"
local native = require "xylem.dist.native"
local numbers = require "xylem.dist.numbers"

local DAY, DATE, MOMENT = calendar.DAY, calendar.DATE, calendar.MOMENT

local function seconds_of(text, time_of_day)
  return type(text) == "string" and calendar.seconds(#text == 10 and text .. time_of_day or text)
    or native.refuse("date", "'%s' is not a date such as 2024-02-29 or 2024-02-29T18:30:00", tostring(text))
end

--- The days from `first` to `last`, evenly; or the seconds, when a bound or the layout has a time.
---@param first string
---@param last string
---@param layout? string as os.date takes it; by default that of the bounds
---@return xylem.Native|xylem.Draw
return function(first, last, layout)
  local low, high = seconds_of(first, "T00:00:00"), seconds_of(last, "T23:59:59")
  if layout ~= nil and (type(layout) ~= "string" or not pcall(os.date, "!" .. layout, 0)) then
    native.refuse("date", "'%s' is not a layout such as %%d/%%m/%%Y", tostring(layout))
  elseif low > high then
    native.refuse("date", "%s comes after %s", first, last)
  end
  local has_time = #first > 10 or #last > 10 or (layout or ""):find "%%[HIMSTRXcrp]"
  local unit, utc = has_time and 1 or DAY, "!" .. (layout or has_time and MOMENT or DATE)
  return combinators.map(numbers.integer(low // unit, high // unit), function(count)
    return os.date(utc, count * unit)
  end)
end
