--- A comparison as headed tables of text, which the terminal and the page both show.
local distance = require "xylem.compare.distance"
local list = require "xylem.list"
local text = require "xylem.explain.text"

--- Its columns are figures, and then one of words. A row may have `bins` and `values` as its report's has.
---@class xylem.Section
---@field title string
---@field summary string
---@field columns string[]
---@field rows {cells: string[], is_notable: boolean, bins: table[]?, values: string[]?}[]

local counted, percent = text.counted, text.percent

local function figure(number)
  return number and ("%.2f"):format(number) or "-"
end

--- Leaves out the holdout's column, which is given as false, where there is none.
local function present(items)
  return list.filter(items, function(item)
    return item
  end)
end

local function distances(report, key, title, name_of)
  local mean, has_holdout = report.means[key], report.corpora.holdout ~= nil
  local yardstick = mean.holdout and (", and the holdout has %.3f"):format(mean.holdout) or ""
  return {
    title = title,
    summary = ("mean distance %.3f; sampling alone would give %.3f%s"):format(
      mean.distance,
      mean.noise,
      yardstick
    ),
    columns = present { "distance", "noise", has_holdout and "holdout", "" },
    rows = list.map(report[key], function(row)
      local absence = row.generated == 0 and ": never generated" or row.real == 0 and ": in no real document"
      local name = name_of(row, absence) .. (absence or "")
      local cells =
        present { figure(row.distance), figure(row.noise), has_holdout and figure(row.holdout), name }
      return { cells = cells, bins = row.bins, is_notable = distance.stands_out(row) }
    end),
  }
end

local function relations(report)
  local has_holdout, broken = report.corpora.holdout ~= nil, 0
  local rows = list.map(report.relations, function(row)
    broken = broken + (row.is_broken and 1 or 0)
    local cells = present {
      percent(row.real),
      row.generated and percent(row.generated) or "-",
      has_holdout and (row.holdout and percent(row.holdout) or "-"),
      ("%s %s"):format(row.leaf, row.words),
    }
    return { cells = cells, is_notable = row.is_broken }
  end)
  return {
    title = "Relations",
    summary = ("the real documents keep %d, and the generated ones break %d of those"):format(#rows, broken),
    columns = present { "real", "generated", has_holdout and "holdout", "" },
    rows = rows,
  }
end

local function leaks(report)
  local has_holdout, found = report.corpora.holdout ~= nil, 0
  local rows = list.map(report.rare_values, function(row)
    found = found + row.found + row.fragments
    local cells = present {
      tostring(row.leaks),
      ("%d of %d"):format(row.found, row.rare),
      tostring(row.fragments),
      has_holdout and tostring(row.holdout or 0),
      row.leaf,
    }
    return { cells = cells, values = row.values, is_notable = row.leaks > 0 }
  end)
  return {
    title = "Leaks",
    summary = report.leaks == 0 and ("none; %s came out by chance"):format(counted(found, "rare value"))
      or ("%s came out word for word, and %d more by chance"):format(
        counted(report.leaks, "rare value"),
        found - report.leaks
      ),
    columns = present { "leaks", "whole values", "parts", has_holdout and "holdout", "" },
    rows = rows,
  }
end

local function copies(report)
  local own = report.copies
  local yardstick = own.holdout and (", and %s of the holdout's"):format(percent(own.holdout)) or ""
  return {
    title = "Copied records",
    summary = ("they hold %s of the generated values%s"):format(percent(own.share), yardstick),
    columns = { "copies", "" },
    rows = list.map(own.records, function(record)
      return { cells = { tostring(record.count), record.element }, is_notable = true }
    end),
  }
end

local function nearest(own)
  local summary = "%s of %d generated <%s> are nearer to a real one than to one of the holdout; 50%% is even"
  return {
    title = "Nearest records",
    summary = summary:format(percent(own.share), own.generated, own.element),
    columns = {},
    rows = {},
  }
end

local function corpora(report)
  local lines = list.map({ "real", "generated", "holdout" }, function(name)
    local own = report.corpora[name]
    return own
      and ("%s: %s, %s"):format(name, counted(own.documents, "document"), counted(own.values, "value"))
  end)
  return table.concat(lines, "; ")
end

---@param report xylem.Comparison
---@return xylem.Section[]
---@return string corpora a line on their sizes
return function(report)
  return {
    distances(report, "shapes", "Shapes", function(row, absence)
      return row.part and not absence and ("%s, in how many %s it has"):format(row.element, row.part)
        or row.element
    end),
    distances(report, "leaves", "Leaves", function(row)
      return row.leaf
    end),
    distances(report, "pairs", "Pairs", function(row)
      return ("%s with %s"):format(row.first, row.first == row.second and "the next" or row.second)
    end),
    relations(report),
    leaks(report),
    copies(report),
    report.nearest and nearest(report.nearest),
  },
    corpora(report)
end
