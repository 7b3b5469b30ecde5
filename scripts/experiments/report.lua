--- What the experiments share: their flags, and their results as a table, CSV and SVG.
local argparse = require "argparse"
local plot = require "plot"

---@alias report.Row table<string, string|number>
---@alias report.Column {[1]: string, [2]: string} a key of the rows, which is its heading, and a format

local report = {}

--- A parser with the flags that every experiment has.
---@param description string
function report.parser(description)
  local parser = argparse(arg[0], description)
  parser:option("-o --output", "The folder for the results.", "results"):argname("DIR")
  parser:flag("--quick", "Take few samples.")
  return parser
end

--- Writes a file, and its folder if need be.
---@return string path
function report.write(folder, name, text)
  if not os.execute(("mkdir -p -- '%s'"):format((folder:gsub("'", [['\'']])))) then
    error("cannot make the folder " .. folder, 0)
  end
  local path = folder .. "/" .. name
  local file <close> = assert(io.open(path, "w"))
  assert(file:write(text))
  return path
end

--- The processor time that `work(1)` to `work(count)` take, in microseconds.
---@return number
function report.time(count, work)
  collectgarbage()
  local start = os.clock()
  for index = 1, count do
    work(index)
  end
  return (os.clock() - start) * 1e6
end

local function map(list, change)
  local changed = {}
  for i, item in ipairs(list) do
    changed[i] = change(item, i)
  end
  return changed
end

local function grid(columns, rows)
  local lines = map(rows, function(row)
    return map(columns, function(column)
      return column[2]:format(row[column[1]])
    end)
  end)
  local headings = map(columns, function(column)
    return column[1]
  end)
  return { headings, table.unpack(lines) }
end

local function as_text(lines)
  local widths = {}
  for _, line in ipairs(lines) do
    for i, cell in ipairs(line) do
      widths[i] = math.max(widths[i] or 0, #cell)
    end
  end
  local function pad(cell, i)
    return (" "):rep(widths[i] - #cell) .. cell
  end
  return table.concat(map(lines, function(line)
    return table.concat(map(line, pad), "  ") .. "\n"
  end))
end

local function csv_field(cell)
  -- A spreadsheet would run such a text as a formula.
  if cell:find("^[=+@\t\r-]") and not tonumber(cell) and cell ~= "-inf" then
    cell = "'" .. cell
  end
  return cell:find('[",\r\n]') and '"' .. cell:gsub('"', '""') .. '"' or cell
end

local function as_csv(lines)
  return table.concat(map(lines, function(line)
    return table.concat(map(line, csv_field), ",") .. "\n"
  end))
end

--- Prints the table, and writes NAME.csv and NAME.svg.
---@param folder string
---@param name string
---@param result {title: string, columns: report.Column[], rows: report.Row[], panels: plot.Panel[]}
function report.publish(folder, name, result)
  local lines = grid(result.columns, result.rows)
  io.write(result.title, "\n\n", as_text(lines))
  report.write(folder, name .. ".csv", as_csv(lines))
  report.write(folder, name .. ".svg", plot(result))
end

return report
