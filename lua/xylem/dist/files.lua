--- Distributions over the values in a file.
local core = require "xylem.core"
local csv = require "xylem.csv"
local list = require "xylem.list"
local native = require "xylem.dist.native"
local options = require "xylem.options"
local script = require "xylem.script"
local textfile = require "xylem.textfile"

local files = {}

local MOST_TITLE_ROWS = 10
local TOTALS = { total = true, totals = true, sum = true, ["grand total"] = true }

--- A relative path is looked for beside the script that names it, and then in the working folder.
local function read(name, path)
  if type(path) ~= "string" then
    native.refuse(name, "expected the path of a file, got %s", type(path))
  end
  local folder = not path:find "^/" and (script.caller() or ""):match ".*/"
  if folder and (core.file_kind(folder .. path) or not core.file_kind(path)) then
    path = folder .. path
  end
  local text, problem = textfile.read(path)
  return text or native.refuse(name, "%s", problem), path
end

local function trimmed(text)
  return text:match "^%s*(.*%S)" or ""
end

--- The lines that are not blank, trimmed, evenly and in their order.
---@param path string
---@return xylem.Native
function files.lines(path)
  local text, found = read("lines", path)
  local values = {}
  for line in text:gmatch "%S[^\n]*" do
    values[#values + 1] = trimmed(line)
  end
  return #values > 0 and native.table("lines", values) or native.refuse("lines", "%s is blank", found)
end

--- The first cell that is this name, in its own case or else in any.
local function find_name(row, name)
  local loose
  for number, cell in ipairs(row) do
    if trimmed(cell) == name then
      return number
    end
    loose = loose or trimmed(cell):lower() == name:lower() and number
  end
  return loose
end

--- Takes off the header, and any title above it: the rows before the first with the column's name.
local function take_header(rows, column)
  local place = 1
  for index = type(column) == "string" and math.min(#rows, MOST_TITLE_ROWS + 1) or 0, 1, -1 do
    place = find_name(rows[index], column) and index or place
  end
  local header = rows[place] or {}
  table.move(rows, place + 1, #rows + place, 1)
  return header
end

local function column_number(name, path, header, column)
  if math.type(column) == "integer" and column > 0 then
    return column
  elseif type(column) ~= "string" or not header then
    native.refuse(name, "give a column by its number, or by its name in the header")
  elseif #header == 0 then
    native.refuse(name, "%s is blank", path)
  end
  local names = {}
  for _, cell in ipairs(header) do
    names[trimmed(cell)] = cell:find "%S"
  end
  return find_name(header, column)
    or native.refuse(name, "%s: %s", path, select(2, pcall(options.choose, "column", column, names)))
end

--- Does the last row sum up the others? Its name and its weight must both say so.
local function ends_in_total(rows, weights)
  local name, sum = table.concat(rows[#rows]):lower(), 0
  for index = 1, #weights - 1 do
    sum = sum + weights[index]
  end
  return sum > 0 and math.abs(weights[#weights] - sum) < 1e-6 * sum and TOTALS[name:match "^(.-):?$"]
end

---@class xylem.CsvOptions
---@field weight? string|integer the column that holds each row's weight
---@field separator? string by default whichever of , ; tab and | the first row has most of
---@field header? boolean is the first row one of names? True by default

--- Where a distribution's values come from, for messages.
---@class xylem.Cells
---@field file string
---@field column string
---@field lines? integer[] of a table's values

--- The trimmed cells of some columns, from each row in which they are not all blank.
---@package
---@param name string of the distribution, for messages
---@param path string
---@param columns (string|integer)[]
---@param given? xylem.CsvOptions
---@return {[integer]: string, line: integer}[] rows
---@return number[]? weights
---@return string file
function files.columns(name, path, columns, given)
  given = native.check_options(
    name,
    given,
    { weight = "string or integer", separator = "string", header = "boolean" }
  )
  local text, found = read(name, path)
  local rows, problem = csv.parse(text, given.separator)
  if not rows then
    native.refuse(name, "%s:%s", found, problem)
  end
  local header = given.header ~= false and take_header(rows, columns[1])
  local wanted = list.map(columns, function(column)
    return column_number(name, found, header, column)
  end)
  local weighing = given.weight and column_number(name, found, header, given.weight)
  local kept, weights = {}, {}
  for _, row in ipairs(rows) do
    local cells = list.map(wanted, function(number)
      return trimmed(row[number] or "")
    end)
    local cell, is_blank = not weighing and "1" or row[weighing] or "", table.concat(cells) == ""
    local weight, flaw = csv.number(cell, rows.separator)
    if header and table.concat(row, "", #header + 1):find "%S" then
      local message = "%s:%d: the row has more cells than the header; quote any that holds a '%s'"
      native.refuse(name, message, found, row.line, rows.separator)
    elseif not is_blank and not weight then
      native.refuse(name, "%s:%d: the weight '%s' %s", found, row.line, cell, flaw)
    elseif not is_blank then
      cells.line = row.line
      kept[#kept + 1], weights[#kept + 1] = cells, weight
    end
  end
  if #kept == 0 then
    native.refuse(name, "%s has no values in column %s", found, table.concat(columns, " or "))
  elseif weighing and ends_in_total(kept, weights) then
    kept[#kept] = nil
  end
  return kept, weighing and weights, found
end

--- The cells of one column that are not blank, trimmed, in their order.
---@param path string
---@param column string|integer a name in the header, or a number
---@param given? xylem.CsvOptions
---@return xylem.Native
function files.csv(path, column, given)
  local rows, weights, file = files.columns("csv", path, { column or false }, given)
  local values = list.map(rows, function(row)
    return row[1]
  end)
  local dist = native.table("csv", values, weights and function(index)
    return weights[index]
  end)
  local lines = {}
  for index, row in ipairs(rows) do
    lines[#lines + 1] = (not weights or weights[index] > 0) and row.line or nil
  end
  dist.cells = { file = file, column = tostring(column), lines = lines }
  return dist
end

return files
