--- How like the real documents some generated ones are, and what they give away. See docs/compare.md.
local core = require "xylem.core"
local corpus = require "xylem.corpus"
local distance = require "xylem.compare.distance"
local list = require "xylem.list"
local meter = require "xylem.parallel.meter"
local options = require "xylem.options"
local parts = require "xylem.parallel.parts"
local privacy = require "xylem.privacy"
local reading = require "xylem.reading"

---@class xylem.Comparison
---@field corpora table<string, {documents: integer, subjects: integer, values: integer}> by their roles
---@field shapes {element: string, part: string?}[] these three are xylem.Distances too, the worst first
---@field leaves {leaf: string}[]
---@field pairs {first: string, second: string}[]
---@field means table<"shapes"|"leaves"|"pairs", {distance: number, noise: number, holdout: number?}>
---@field relations table[] see relations.lua
---@field leaks integer in all
---@field rare_values {leaf: string, rare: integer, found: integer, fragments: integer, leaks: integer,
--- holdout: integer?, values: string[]?}[]
---@field copies {share: number, holdout: number?, records: {element: string, count: integer}[]}
---@field nearest? {element: string, share: number, generated: integer, real: integer}
---@field warnings string[]

local NAMES = { "real", "generated", "holdout" }
local FEWEST_RECORDS, FEWEST_PARTS = 20, 3

local function add_words(words, from)
  for _, item in pairs(from) do
    if type(item) == "table" then
      add_words(words, item)
    else
      for word in tostring(item):gmatch "%a+" do
        words[#words + 1] = word
      end
    end
  end
  return words
end

local function open(given)
  local subject = privacy.subject(given)
  return core.comparison {
    catalogs = options.catalogs(given),
    entities = given.schema and require("xylem.schema").expect(given.schema):notation().entities,
    subject = subject and subject:match "[^:}]*$",
    everyday = add_words({}, require "xylem.guess.words"),
    keeps_texts = given.show_values,
  }
end

local function read_all(comparison, wholes, given)
  local weight, has_stream = 0, false
  for _, whole in ipairs(wholes) do
    weight, has_stream = weight + whole.weight, has_stream or whole.has_stream
  end
  local gauge <close> = meter.new(given.progress, not has_stream and weight or nil)
  for number, whole in ipairs(wholes) do
    local reader = {}
    function reader.read(_, path, text)
      return comparison:read(number, path, text, text ~= nil or corpus.is_stream(path))
    end
    local _, problem = reading.part(reader, whole, nil, { meter = gauge })
    if problem then
      return nil, problem
    end
  end
  gauge:complete()
  return true
end

--- What other real documents share with these is no leak either. They count for no more than their number.
local function rare_values_of(comparison, counts)
  local own, others = comparison:leaks(2), counts[3] and comparison:leaks(3)
  local scale = others and math.min(counts[2].values / math.max(counts[3].values, 1), 1)
  local rows = list.map(options.sorted_keys(own), function(leaf)
    local found, other = own[leaf], others and others[leaf]
    local row = { leaf = leaf, rare = found.rare, found = found.values, fragments = found.fragments }
    row.leaks = math.max(found.leaks - (other and math.floor(other.leaks * scale) or 0), 0)
    row.holdout, row.values =
      other and other.values, row.leaks > 0 and found[1] and list.slice(found, 1) or nil
    return row.found + row.fragments + row.leaks > 0 and row
  end)
  return list.sorted(rows, function(row)
    return -row.leaks - row.found / (row.rare + 1)
  end)
end

local function copies_of(counts)
  local function share(own)
    return own and distance.rounded(own.copied_values / math.max(own.values, 1))
  end
  local records = list.map(options.sorted_keys(counts[2].copies), function(element)
    return { element = element, count = counts[2].copies[element] }
  end)
  records = list.sorted(records, function(record)
    return -record.count
  end)
  return { share = share(counts[2]), holdout = share(counts[3]), records = records }
end

--- The subject. Failing that, of the elements that have several parts and come often enough, the rarest.
local function record_element(real, given)
  local kinds = {}
  for _, counted in ipairs(real) do
    kinds[counted.element] = (kinds[counted.element] or 0) + counted.count / real.elements[counted.element]
  end
  local candidates = list.filter(options.sorted_keys(kinds), function(element)
    return kinds[element] >= FEWEST_PARTS
      and real.elements[element] >= math.min(FEWEST_RECORDS, real.documents + 1)
  end)
  return given.subject and given.subject:match "[^:}]*$"
    or list.sorted(candidates, function(element)
      return real.elements[element] - 1 / (1 + 1 / kinds[element])
    end)[1]
end

local function nearest_of(comparison, real, given)
  local element = record_element(real, given)
  local nearest = element and comparison:nearness(element)
  if nearest and nearest.generated > 0 then
    nearest.element, nearest.share = element, distance.rounded(nearest.share)
    return nearest
  end
end

local function report_on(comparison, counts, given)
  local set, report = comparison:finish(), { corpora = {}, means = {}, leaks = 0 }
  for number, own in ipairs(counts) do
    report.corpora[NAMES[number]] =
      { documents = own.documents, subjects = own.subjects, values = own.values }
  end
  report.shapes = require "xylem.compare.shapes"(counts)
  report.leaves, report.pairs = require "xylem.compare.values"(comparison, #counts, function(value)
    return given.show_values or comparison:is_common(value)
  end)
  for _, key in ipairs { "shapes", "leaves", "pairs" } do
    report.means[key] = distance.mean(report[key])
  end
  local upheld = { comparison:upholding(1), comparison:upholding(2), counts[3] and comparison:upholding(3) }
  report.relations = require "xylem.compare.relations"(set, upheld)
  report.rare_values, report.copies = rare_values_of(comparison, counts), copies_of(counts)
  for _, row in ipairs(report.rare_values) do
    report.leaks = report.leaks + row.leaks
  end
  report.nearest = counts[3] and nearest_of(comparison, counts[1], given)
  return report
end

local FEW_SUBJECTS = "the real documents have fewer than %d subjects, so all their values count as rare%s"

---@param real xylem.Corpus
---@param generated xylem.Corpus
---@param given? xylem.Options `holdout`, `subject`, `show_values`, `schema`, `include` and `catalogs`
---@return xylem.Comparison?
---@return string? problem
return function(real, generated, given)
  given = options.check(given)
  local wholes, warnings, counts = {}, {}, {}
  for number = 1, given.holdout and 3 or 2 do
    local files, problem, warning = corpus.files(({ real, generated, given.holdout })[number], given)
    if not files then
      return nil, problem
    end
    wholes[number], warnings[#warnings + 1] = parts.own(files), warning
  end
  local comparison <close> = options.insist(open(given))
  local is_read, problem = read_all(comparison, wholes, given)
  if not is_read then
    return nil, problem
  end
  for number = 1, #wholes do
    counts[number] = comparison:counts(number)
  end
  if counts[1].subjects == 0 then
    return nil, ("no real document has the element <%s>, which is to be the subject"):format(given.subject)
  elseif counts[1].subjects < privacy.RARE then
    local advice = given.subject and "" or "; if a document is about many, name their element with --subject"
    warnings[#warnings + 1] = FEW_SUBJECTS:format(privacy.RARE, advice)
  end
  local report = report_on(comparison, counts, given)
  report.warnings = warnings
  return report
end
