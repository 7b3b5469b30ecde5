--- The options that keep values out of a model, and what it holds all the same. See docs/privacy.md.
local core = require "xylem.core"
local list = require "xylem.list"
local native = require "xylem.dist.native"
local options = require "xylem.options"
local script = require "xylem.script"

--- Paths of leaves, as a list or as keys. A key's value is the distribution to stand in for that leaf.
---@alias xylem.Redact string|table<integer|string, string|xylem.Dist>

--- A value is rare if it has fewer subjects than this or, where those are not known, occurrences.
local privacy = { RARE = 5 }

-- As XY_MAX_SUBJECTS in src/base/limits.h.
local MOST_SUBJECTS = 1000
local STAND_IN_WEIGHT = 1 << 20

local function redacted_paths(given)
  local is_named = {}
  for key, value in pairs(type(given.redact) == "string" and { given.redact } or given.redact or {}) do
    local path = math.type(key) and value or key
    if type(path) ~= "string" then
      options.refuse [[the option 'redact' is a table such as { "ssn", ["patient/name"] = dist.full_name() }]]
    end
    is_named[path] = true
  end
  return next(is_named) and options.sorted_keys(is_named)
end

--- The local name of the elements that are subjects, if documents are not.
---@param given xylem.Options
---@return string?
function privacy.subject(given)
  if given.subject and not given.subject:find "^[^/@%s|]+$" then
    options.refuse("a subject is the name of an element, such as patient, and '%s' is not one", given.subject)
  end
  return given.subject
end

--- What core.model takes of the options. Raises if they are unsound.
---@param given xylem.Options
---@param has_namespaces boolean
---@return {subjects: integer?, subject: string?, redacted: string[]?}
function privacy.settings(given, has_namespaces)
  options.at_least("min_subjects", given.min_subjects, 1)
  local subject = privacy.subject(given)
  if (given.min_subjects or 1) > MOST_SUBJECTS then
    options.refuse("'min_subjects' can be %d at most (limit subjects)", MOST_SUBJECTS)
  elseif subject and not given.min_subjects then
    options.refuse "'subject' says what 'min_subjects' counts, so give that too"
  end
  return {
    subjects = given.min_subjects,
    subject = (given.min_subjects or 1) > 1
        and subject
        and (has_namespaces and subject:match "[^:}]*$" or subject)
      or nil,
    redacted = redacted_paths(given),
  }
end

--- For each path that has a stand-in, its values with their counts. A model holds no code, so those of a
--- function or a pattern are a sample.
---@param given xylem.Options
---@return table<string, table<string, integer>>?
function privacy.stand_ins(given)
  local dists, all = {}, {}
  for key, dist in pairs(type(given.redact) == "table" and given.redact or {}) do
    dists[key] = type(key) == "string" and dist or nil
  end
  script.map_paths({ redact = dists, origin = given.redact }, "redact", function(dist, path)
    local counts, total = {}, 0
    local values, weights = native.tabulate(native.coerce("uniform", dist), core.rng(0), true)
    for _, weight in ipairs(weights) do
      total = total + weight
    end
    for index, value in ipairs(values) do
      counts[tostring(value)] = math.ceil(weights[index] / total * STAND_IN_WEIGHT)
    end
    all[path] = counts
  end)
  return next(all) and all
end

--- A warning if a model has had too few subjects to keep any value; or else nil. Raises if it has had none.
---@param learned xylem.Model
---@param given xylem.Options
---@return string?
function privacy.check_subjects(learned, given)
  local facts, count = learned:facts(), learned.core:subjects()
  if facts.min_subjects == 1 or count >= facts.min_subjects or facts.documents == 0 then
    return nil
  elseif count == 0 and not given.shard then
    options.refuse("no document has the element <%s>, which is to be the subject", given.subject)
  end
  return ("%s has %d subject%s, fewer than %d, so the model keeps none of its values%s"):format(
    given.shard and "this shard" or "the corpus",
    count,
    count == 1 and "" or "s",
    facts.min_subjects,
    given.subject and "" or "; if a document is about many, name their element with --subject"
  )
end

--- The values that a model holds word for word though it saw them rarely, by leaf.
---@param model xylem.Model
---@return {leaf: string, values: {value: string, count: integer}[]}[]
function privacy.rare_values(model)
  local by_leaf = {}
  model.core:rare_values(privacy.RARE, function(parent, leaf, value, count)
    leaf = parent and parent .. "/" .. leaf or leaf
    by_leaf[leaf] = by_leaf[leaf] or {}
    by_leaf[leaf][value] = (by_leaf[leaf][value] or 0) + count
  end)
  return list.map(options.sorted_keys(by_leaf), function(leaf)
    local values = list.map(options.sorted_keys(by_leaf[leaf]), function(value)
      return { value = value, count = by_leaf[leaf][value] }
    end)
    return { leaf = leaf, values = values }
  end)
end

return privacy
