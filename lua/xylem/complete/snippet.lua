--- A suggestion is put together with marks in it, which XML cannot have. They tell an editor where the
--- values and the line ends are.
local snippet = {}

local OPEN, CLOSE, LINE, INDENT = "\1", "\2", "\3", "\4"

---@param xml string escaped
---@return string
function snippet.value(xml)
  return OPEN .. xml .. CLOSE
end

---@param level integer of indentation
---@return string
function snippet.line(level)
  return LINE .. INDENT:rep(level)
end

--- Gives a completion its `xml` and its `snippet`, which has a tab stop for each value.
---@param completion table
---@param marked string
---@return xylem.Completion
function snippet.fill(completion, marked)
  local stops = 0
  completion.xml = marked:gsub("[\1-\4]", "")
  completion.snippet = marked:gsub("[$}\\]", "\\%0"):gsub("[\1-\4]", function(mark)
    stops = stops + (mark == OPEN and 1 or 0)
    return mark == OPEN and ("${%d:"):format(stops) or mark == CLOSE and "}" or mark == LINE and "\n" or "\t"
  end)
  return completion
end

return snippet
