--- Infers a schema from documents. See docs/inference.md.
local Inference = require "xylem.infer.result"
local build = require "xylem.infer.build"
local corpus = require "xylem.corpus"
local derive = require "xylem.infer.derive"
local dtd = require "xylem.infer.write.dtd"
local facets = require "xylem.infer.revise.facets"
local grammar = require "xylem.infer.grammar"
local keys = require "xylem.infer.keys"
local list = require "xylem.list"
local matcher = require "xylem.infer.matcher"
local names = require "xylem.infer.names"
local old = require "xylem.infer.revise.old"
local options = require "xylem.options"
local original_of = require "xylem.infer.revise.original"
local patch = require "xylem.infer.write.patch"
local revise = require "xylem.infer.revise"
local schema = require "xylem.schema"
local survey_of = require "xylem.infer.survey"
local term = require "xylem.infer.term"
local verify = require "xylem.infer.revise.verify"
local xsd = require "xylem.infer.write.xsd"

local infer = {}

local FORMATS = { dtd = "a DTD", xsd = "an XSD" }
local SHOWN_CHILDREN = 12

local TOO_MANY_VALUES = "a document has too many different values to compare them all (limit key-search); "
  .. "some keys may be missed"

local function show_children(word)
  local shown = list.map(list.slice(word, 1, SHOWN_CHILDREN), names.local_part)
  shown[#shown + 1] = #word > #shown and "..." or nil
  return #word == 0 and "no children" or ("the children (%s)"):format(table.concat(shown, ", "))
end

--- A word that was left out but fits all the same is not worth a mention.
local function list_outliers(whole, survey)
  local outliers, seen = {}, {}
  for _, owner in ipairs(list.extend(grammar.walk(whole), whole.types)) do
    local type, element = owner.casts and owner.type or owner, names.local_part(owner.name)
    for _, word in ipairs(type.evidence and not seen[type] and type.evidence.outliers or {}) do
      local children = list.map(word, function(symbol)
        return survey.names[symbol]
      end)
      local is_refused = not matcher.accepts(type.content or term.EMPTY, children)
      for _, sighting in ipairs(is_refused and word.sightings or {}) do
        local path = survey.files[sighting.document]
        local place = ("%s:%d"):format(path == "-" and "<stdin>" or path, sighting.line)
        local message = ("%s: left out an outlier: <%s> with %s"):format(
          place,
          element,
          show_children(children)
        )
        local outlier = { path = path, line = sighting.line, element = element, message = message }
        outliers[#outliers + 1], seen[outlier] = outlier, sighting.document * 2 ^ 31 + sighting.line
      end
    end
    seen[type] = true
  end
  return list.sorted(outliers, function(outlier)
    return seen[outlier]
  end)
end

local function dtd_parts(whole, older)
  local before = older and older.original.text
  local text = before and patch.apply(before, old(older.notation, "dtd"), whole) or dtd.text(whole)
  return { {
    text = function()
      return text
    end,
  } }
end

local function result_of(whole, survey, older, given)
  local self = { format = whole.format, documents = #survey.files, given = given, entities = whole.entities }
  self.parts = whole.format == "xsd" and xsd.files(whole) or dtd_parts(whole, older)
  self.elements, self.outliers = #grammar.walk(whole), list_outliers(whole, survey)
  self.changes, self.keys, self.skipped = whole.changes, whole.keys or {}, survey.skipped
  self.original = older and older.original
  self.warnings = list.slice(older and older.warnings or {}, 1)
  self.warnings[#self.warnings + 1] = survey.overlaps.has_overflowed and TOO_MANY_VALUES or nil
  return setmetatable(self, Inference)
end

--- The grammar lacks `block` and `final`, so even without changes it may allow more than the older schema.
local function is_unchanged(inferred, older, files, copies)
  local may_stay = list.all(inferred.changes, function(change)
    return #inferred.outliers == 0 and change.message:find(facets.LOST_QNAMES, 1, true)
  end)
  if not may_stay or not older.original then
    return false
  end
  inferred.unchanged = older.notation
  local faults = verify.faults(inferred, files, copies)
  inferred.unchanged = faults and #faults == 0 and older.notation or nil
  inferred.changes = inferred.unchanged and {} or inferred.changes
  return inferred.unchanged ~= nil
end

local function verified(whole, survey, older, given, copies)
  repeat
    local inferred = result_of(whole, survey, older, given)
    if is_unchanged(inferred, older, survey.files, copies) then
      return inferred
    end
    local faults, problem = verify.faults(inferred, survey.files, copies)
    if not faults then
      return nil, ("%s: xylem cannot restate this schema: %s"):format(given.from, problem)
    elseif #faults == 0 then
      return inferred
    elseif not verify.drop_identities(whole, faults) then
      return nil,
        ("%s; xylem cannot widen %s for this, so change one of them by hand"):format(
          faults[1].message,
          given.from
        )
    end
  until false
end

local function load_older(given)
  local loaded, problem = schema.load(given.from, { catalogs = given.catalogs })
  if not loaded then
    return nil, problem
  end
  local format = given.from:lower():find "%.dtd$" and "dtd" or "xsd"
  if (given.format or format) ~= format then
    return nil,
      ("%s: this can only be revised as %s; infer %s afresh, without --from"):format(
        given.from,
        FORMATS[format],
        FORMATS[given.format]
      )
  end
  local older = { format = format, notation = loaded:notation(), warnings = loaded.warnings }
  if not given.from:lower():find "%.lua$" then
    older.original, problem = original_of(given.from, format, given)
  end
  return not problem and older or nil, problem
end

local function method_of(survey, format, given)
  return {
    spell = survey.names,
    generalize = given.generalize,
    rivals = given.rivals or given.rivals == nil and not given.generalize,
    outliers = given.outliers,
    allows_all = format == "xsd",
  }
end

--- As `xylem.infer`, for files that are listed, and copied if they cannot be read twice.
---@param files string[]
---@param given xylem.Options
---@param copies table<string, string>
---@return xylem.Inference?
---@return string? problem
function infer.files(files, given, copies)
  local older, problem
  if given.from then
    older, problem = load_older(given)
    if not older then
      return nil, problem
    end
  end
  local format = older and older.format or given.format or "dtd"
  local survey, plan = survey_of(files, function()
    local new = older and revise(old(older.notation, format)) or build.plan(format)
    new.wants_overlaps = given.keys or older
    return new
  end, given, copies)
  if not survey then
    return nil, plan
  end
  local whole = plan.grammar(survey, method_of(survey, format, given), given.min_support or 1)
  if older then
    whole.notations = older.original and older.original.notations
    keys.demote(whole, survey)
  end
  whole.keys = given.keys and keys.discover(whole, survey)
  for _, element in ipairs(derive.settle(whole)) do
    if older then
      grammar.note(
        whole,
        element.name,
        "has no type now, since an xsi:type no longer derives from the one it had"
      )
    end
  end
  if older then
    return verified(whole, survey, older, given, copies)
  end
  return result_of(whole, survey, nil, given)
end

--- Infers a schema that accepts the documents of a corpus.
---@param words xylem.Corpus
---@param given? xylem.Options
---@return xylem.Inference?
---@return string? problem
function infer.corpus(words, given)
  given = options.check(given)
  options.choose("format", given.format or "dtd", FORMATS)
  local files, problem, warning = corpus.files(words, given)
  if not files then
    return nil, problem
  end
  local copies <close>, refusal = corpus.spool((given.from or given.skip_invalid) and files or {})
  if not copies then
    return nil, refusal
  end
  local inferred, failure = infer.files(files, given, copies)
  if not inferred then
    return nil, failure
  end
  inferred.warnings[#inferred.warnings + 1] = warning
  return inferred
end

return infer
