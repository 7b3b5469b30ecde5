--- An element's shape is how many it has of each child, attribute and text. Its distance is that of the part
--- that differs most.
local distance = require "xylem.compare.distance"
local list = require "xylem.list"
local options = require "xylem.options"

--- See xy_counted_part in src/compare/corpus.h.
local function band_label(band)
  return band <= 2 and tostring(band) or ("%d to %d"):format((1 << (band - 2)) + 1, 1 << (band - 1))
end

--- For each element and each of its parts, a histogram for each corpus.
local function histograms_of(counts)
  local all = {}
  for number, own in ipairs(counts) do
    for element in pairs(own.elements) do
      all[element] = all[element] or {}
    end
    for _, counted in ipairs(own) do
      local parts = all[counted.element]
      parts[counted.part] = parts[counted.part]
        or list.map(counts, function(each)
          local total = each.elements[counted.element] or 0
          return { [0] = total, total = total }
        end)
      local histogram = parts[counted.part][number]
      histogram[counted.band], histogram[0] = counted.count, histogram[0] - counted.count
    end
  end
  return all
end

local function row_of(element, parts, counts)
  local rows = list.map(options.sorted_keys(parts), function(part)
    local row = distance.of(parts[part], band_label)
    row.part = part == "" and "text()" or part
    return row
  end)
  local row = distance.worst_first(rows)[1]
    or distance.of(list.map(counts, function(each)
      return { [0] = each.elements[element], total = each.elements[element] or 0 }
    end))
  for _, other in ipairs(row.holdout and rows or {}) do
    row.holdout = math.max(row.holdout, other.holdout)
  end
  row.element = element
  row.bins = row.bins and list.filter(row.bins, function(bin)
    return bin.real + bin.generated > 0
  end)
  return row
end

--- `counts` has the core's for each corpus.
---@param counts table[]
---@return {element: string, part: string?}[] each also a xylem.Distance
return function(counts)
  local all = histograms_of(counts)
  return distance.worst_first(list.map(options.sorted_keys(all), function(element)
    return (counts[1].elements[element] or counts[2].elements[element])
      and row_of(element, all[element], counts)
  end))
end
