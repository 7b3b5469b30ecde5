--- Dates and times as seconds since 1970, in no time zone.
local calendar = { DAY = 86400, DATE = "%Y-%m-%d", MOMENT = "%Y-%m-%dT%H:%M:%S" }

--- Years start in March here, which puts the leap day last.
---@param moment string such as 2024-02-29T18:30:00
---@return integer? seconds nil if there is no such moment
function calendar.seconds(moment)
  local year, month, day, hour, minute, second =
    moment:match "^([1-9]%d%d%d)%-(%d%d)%-(%d%d)T(%d%d):(%d%d):(%d%d)$"
  if not year then
    return nil
  end
  year, month = year + (month - 3) // 12, (month - 3) % 12
  local days = 365 * year + year // 4 - year // 100 + year // 400 + (153 * month + 2) // 5 + day - 719469
  local seconds = days * calendar.DAY + hour * 3600 + minute * 60 + second
  return os.date("!" .. calendar.MOMENT, seconds) == moment and seconds or nil
end

return calendar
