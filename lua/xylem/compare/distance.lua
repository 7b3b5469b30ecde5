--- The total variation distance between two histograms, and how much of it sampling alone would give.
local list = require "xylem.list"

--- Counts by class, with their `total`.
---@alias xylem.Histogram table<any, integer>

--- What a report has for a shape, a leaf or a pair.
---@class xylem.Distance
---@field distance number from 0, for the same distribution, to 1
---@field noise number about the distance of two samples of these sizes from one distribution
---@field holdout? number the distance of the held-out documents
---@field real integer how many the real documents had, in the sample
---@field generated integer
---@field bins? {label: string, real: number, generated: number, holdout: number?}[] shares

local distance = {}

local function classes_of(a, b)
  local classes = {}
  for class in pairs(a) do
    classes[#classes + 1] = class ~= "total" and class or nil
  end
  for class in pairs(b) do
    classes[#classes + 1] = class ~= "total" and not a[class] and class or nil
  end
  table.sort(classes)
  return classes
end

local function between(a, b)
  if a.total == 0 or b.total == 0 then
    return a.total == b.total and 0 or 1, a.total + b.total < 5 and 1 or 0
  end
  local sum, noise = 0, 0
  for _, class in ipairs(classes_of(a, b)) do
    local x, y = a[class] or 0, b[class] or 0
    local both = (x + y) / (a.total + b.total)
    sum = sum + math.abs(x / a.total - y / b.total) / 2
    noise = noise + math.sqrt(both * (1 - both) * (1 / a.total + 1 / b.total) / (2 * math.pi))
  end
  return sum, math.min(noise, 1)
end

--- To four decimals, which is more than any sample can tell.
---@param number number
---@return number
function distance.rounded(number)
  return math.floor(number * 1e4 + 0.5) / 1e4
end

---@param histogram xylem.Histogram
---@param class integer
---@param count? integer
function distance.count(histogram, class, count)
  histogram[class], histogram.total = (histogram[class] or 0) + (count or 1), histogram.total + (count or 1)
end

--- `histograms` has the real one, the generated one and perhaps the held-out one. Their classes are integers.
---@param histograms xylem.Histogram[]
---@param label? fun(class: integer): string
---@return xylem.Distance
function distance.of(histograms, label)
  local real, generated, holdout = table.unpack(histograms)
  local own, noise = between(real, generated)
  local function share(histogram, class)
    return histogram and distance.rounded((histogram[class] or 0) / math.max(histogram.total, 1))
  end
  return {
    distance = distance.rounded(own),
    noise = distance.rounded(noise),
    holdout = holdout and distance.rounded((between(real, holdout))),
    real = real.total,
    generated = generated.total,
    bins = label
      and list.map(classes_of(real, generated), function(class)
        local bin = { label = label(class), real = share(real, class), generated = share(generated, class) }
        bin.holdout = share(holdout, class)
        return bin
      end),
  }
end

--- Is it more than sampling would explain?
---@param row xylem.Distance
---@return boolean
function distance.stands_out(row)
  return row.distance > 0.01 and row.distance > 2 * row.noise
end

--- Of equal ones, that of more real values comes first.
---@generic T: xylem.Distance
---@param rows T[]
---@return T[]
function distance.worst_first(rows)
  return list.sorted(rows, function(row)
    return -row.distance - 1e-5 * row.real / (row.real + 100)
  end)
end

--- The means of the distances, each weighted by how many real ones it is of.
---@param rows xylem.Distance[]
---@return {distance: number, noise: number, holdout: number?}
function distance.mean(rows)
  local sums, weight = { distance = 0, noise = 0, holdout = rows[1] and rows[1].holdout and 0 }, 0
  for _, row in ipairs(rows) do
    weight = weight + row.real
    for key, sum in pairs(sums) do
      sums[key] = sum + row.real * row[key]
    end
  end
  for key, sum in pairs(sums) do
    sums[key] = distance.rounded(sum / math.max(weight, 1))
  end
  return sums
end

return distance
