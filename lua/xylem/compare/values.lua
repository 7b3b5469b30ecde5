--- The distances of each leaf, and of each pair of leaves that stand near each other, in the samples.
local classes_for = require "xylem.compare.classes"
local distance = require "xylem.compare.distance"
local list = require "xylem.list"
local options = require "xylem.options"

local MOST_VALUES, NEARBY, FEWEST_PAIRS = 300000, 6, 10
local EQUAL, RISING, FALLING = 64, 128, 192

local function survey_real(comparison)
  local leaves = {}
  comparison:each_value(1, MOST_VALUES, function(leaf, value, _, size, layout)
    local own = leaves[leaf] or { counts = {}, sizes = {}, total = 0 }
    leaves[leaf], own.counts[value], own.total = own, (own.counts[value] or 0) + 1, own.total + 1
    own.sizes[#own.sizes + 1], own.layout = size, own.layout or layout
  end)
  return leaves
end

local function histograms_in(work, all, key)
  if not all[key] then
    all[key] = { { total = 0 }, { total = 0 }, work.corpora > 2 and { total = 0 } or nil }
  end
  return all[key]
end

--- Their coarse classes, and whether they are equal or in which order.
local function class_of_pair(a, b)
  local order = a.size and b.size and a.layout == b.layout and (a.size < b.size and RISING or FALLING)
  return a.coarse * 8 + b.coarse + (a.value == b.value and EQUAL or order or 0)
end

--- Each value is paired with the nearest of each leaf among the few before it.
local function count_corpus(work, number)
  local recent, count = {}, 0
  work.comparison:each_value(number, MOST_VALUES, function(leaf, value, is_after_gap, size, layout)
    work.classes[leaf] = work.classes[leaf]
      or classes_for(work.real[leaf] or { counts = {}, sizes = {}, total = 0 }, work.may_show)
    local classes = work.classes[leaf]
    local class = classes.of(value, size)
    distance.count(histograms_in(work, work.leaves, leaf)[number], class)
    local own = { leaf = leaf, value = value, size = size, layout = layout, coarse = classes.coarse(class) }
    local earlier, is_paired = work.pairs[leaf] or {}, {}
    work.pairs[leaf], count = earlier, is_after_gap and 0 or count
    for back = 1, math.min(count, NEARBY) do
      local other = recent[(count - back) % NEARBY]
      if not is_paired[other.leaf] and (number == 1 or earlier[other.leaf]) then
        is_paired[other.leaf] = true
        distance.count(histograms_in(work, earlier, other.leaf)[number], class_of_pair(other, own))
      end
    end
    recent[count % NEARBY], count = own, count + 1
  end)
end

local function pair_rows(work)
  return list.concat(list.map(options.sorted_keys(work.pairs), function(second)
    return list.map(options.sorted_keys(work.pairs[second]), function(first)
      local histograms = work.pairs[second][first]
      local row = histograms[1].total >= FEWEST_PAIRS and distance.of(histograms)
      if row then
        row.first, row.second = first, second
      end
      return row
    end)
  end))
end

---@param comparison userdata the core's, finished
---@param corpora integer 3 with a holdout, and else 2
---@param may_show fun(value: string): boolean
---@return {leaf: string}[] leaves each also a xylem.Distance
---@return {first: string, second: string}[] pairs likewise
return function(comparison, corpora, may_show)
  local work =
    { comparison = comparison, corpora = corpora, may_show = may_show, real = survey_real(comparison) }
  work.classes, work.leaves, work.pairs = {}, {}, {}
  for number = 1, corpora do
    count_corpus(work, number)
  end
  local leaves = list.map(options.sorted_keys(work.leaves), function(leaf)
    local row = distance.of(work.leaves[leaf], work.classes[leaf].label)
    row.leaf = leaf
    return row.real + row.generated > 0 and row
  end)
  return distance.worst_first(leaves), distance.worst_first(pair_rows(work))
end
