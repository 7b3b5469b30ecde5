--- A comparison for a terminal: the first few rows of each section that are worth a look.
local harmless = require("xylem.explain.text").harmless
local list = require "xylem.list"
local sections_of = require "xylem.compare.sections"

local MOST_ROWS = 8

local function add_table(lines, section)
  local notable = list.filter(section.rows, function(row)
    return row.is_notable
  end)
  local has_values = notable[1] and notable[1].values
  local shown = list.concat {
    { { cells = section.columns } },
    list.slice(notable, 1, not has_values and MOST_ROWS or nil),
  }
  local widths = {}
  for _, row in ipairs(shown) do
    for column, cell in ipairs(row.cells) do
      widths[column] = math.max(widths[column] or 0, #cell)
    end
  end
  for _, row in ipairs(notable[1] and shown or {}) do
    local line = ""
    for column, cell in ipairs(row.cells) do
      line = line .. (" "):rep(2 + (column < #row.cells and widths[column] - #cell or 0)) .. harmless(cell)
    end
    lines[#lines + 1] = line:gsub("%s+$", "")
    for _, value in ipairs(row.values or {}) do
      lines[#lines + 1] = "      " .. harmless(value)
    end
  end
  lines[#lines + 1] = #notable >= #shown and ("  and %d more"):format(#notable - #shown + 1) or nil
end

---@param report xylem.Comparison
---@return string
return function(report)
  local sections, corpora = sections_of(report)
  local lines = { corpora }
  for _, section in ipairs(sections) do
    lines[#lines + 1] = ("\n%s: %s"):format(section.title, harmless(section.summary))
    add_table(lines, section)
  end
  return table.concat(lines, "\n") .. "\n"
end
