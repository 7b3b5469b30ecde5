--- A model's learned relations as a list, and the option `drop`, which names some of them.
local core = require "xylem.core"
local list = require "xylem.list"
local options = require "xylem.options"
local phrases = require "xylem.explain.phrases"
local script = require "xylem.script"

---@class xylem.Relation
---@field id string its leaf and its kind, as in "order/total:formula"
---@field leaf string "parent/element" or "parent/element/@attribute"; with a "?", whether that is there
---@field kind string
---@field words string what it says of the leaf
---@field xpath? string the same as a test, from the leaf's own node
---@field held? integer how many of the sample's values it held of; a tree with no plain case has none
---@field of integer and how many it spoke of

local relations = {}

local MOST_NAMED, MOST_TESTS = 4, 3

local function of_formula(formula)
  local when = formula.when and formula.xpath:find "^sum%(" and formula.when
  return {
    id = formula.id,
    leaf = formula.column,
    kind = "formula",
    words = "is " .. formula.xpath:gsub("%.%./", ""):gsub("current%(%)/", "its own "),
    xpath = (when and ("not(%s) or "):format(when) or "") .. ". = " .. formula.xpath,
    held = formula.held,
    of = formula.of,
  }
end

--- The commonest fresh value at a tip, how often it is that, and how many values the tip has.
local function usual_at(tip)
  local usual, held, of = nil, 0, 0
  for _, way in ipairs(tip.ways) do
    local values, total = not way.uses and way.values or {}, (way.imitated or 0) + (way.elsewhere or 0)
    for _, count in pairs(values) do
      total = total + count
    end
    for _, value in ipairs(options.sorted_keys(values)) do
      local count = math.floor(values[value] / total * way.count)
      if count > held then
        usual, held = value, count
      end
    end
    of = of + way.count
  end
  return usual, held, of
end

--- Of the tips that few questions lead to, the one that is surest of most values.
local function plainest_case(rule, tests_of)
  local best, pending = nil, { { at = 1, tests = {} } }
  while #pending > 0 do
    local own = table.remove(pending)
    local node = rule.tree[own.at]
    local test = node.no and tests_of[node.feature + 1](node)
    if test and #own.tests < MOST_TESTS then
      local is_implied = node.is
        and rule.tree[node.no + 1].feature == node.feature
        and rule.tree[node.no + 1].is
      local otherwise =
        list.extend(list.extend({}, own.tests), { not is_implied and ("not(%s)"):format(test) or nil })
      table.insert(pending, { at = node.no + 1, tests = otherwise })
      table.insert(pending, { at = own.at + 1, tests = list.extend(list.extend({}, own.tests), { test }) })
    elseif node.ways then
      own.value, own.held, own.of = usual_at(node)
      own.worth = own.held ^ 3 / own.of ^ 2 / (#own.tests) ^ 2
      best = 2 * own.held >= own.of and own.value and (not best or own.worth > best.worth) and own or best
    end
  end
  return best
end

local function name_some(names)
  local shown = list.slice(names, 1, MOST_NAMED)
  local last = #names > MOST_NAMED and ("%d more"):format(#names - MOST_NAMED) or table.remove(shown)
  return #shown > 0 and ("%s and %s"):format(table.concat(shown, ", "), last) or last
end

--- A tree is one relation. Its XPath and its counts are those of its plainest case, if it has one.
local function of_tree(rule)
  local part = rule.column:match "([^/]*)%?$"
  local names, tests_of, is_named = {}, {}, {}
  for index, feature in ipairs(rule.features) do
    local name
    name, tests_of[index] = phrases.feature(feature, not part and rule.column:find "@" ~= nil)
    names[#names + 1], is_named[name] = not is_named[name] and name or nil, true
  end
  local found = { id = rule.id, leaf = rule.column, kind = "depends", of = 0 }
  found.words = (part and "is there or not depending on " or "depends on ") .. name_some(names)
  local case = plainest_case(rule, tests_of)
  if not case then
    for _, node in ipairs(rule.tree) do
      found.of = found.of + (node.ways and select(3, usual_at(node)) or 0)
    end
    return found
  end
  local outcome = part and (case.value == "1" and part or ("not(%s)"):format(part))
    or ". = " .. phrases.quote(case.value)
  found.xpath = ("if (%s) then %s else true()"):format(table.concat(case.tests, " and "), outcome)
  found.held, found.of = case.held, case.of
  return found
end

--- Those of one rule set, as a model file has it.
---@param set table
---@return xylem.Relation[]
function relations.of_set(set)
  local found = list.map(set.formulas or {}, of_formula)
  for _, rule in ipairs(set.rules or {}) do
    for index, relation in ipairs(rule.relations or {}) do
      local own = { id = relation.id, leaf = rule.column, kind = relation.kind, of = relation.of }
      own.words, own.xpath, own.held = phrases.relation(relation, rule, index - 1)
      own.held = own.held or relation.held
      table.insert(found, own)
    end
    found[#found + 1] = #rule.tree > 1 and of_tree(rule) or nil
  end
  return found
end

--- Those of one leaf are together, in the order of the documents.
---@param model xylem.Model
---@return xylem.Relation[]
function relations.list(model)
  local found, first = {}, {}
  model.core:mine()
  for _, set in ipairs(model.core:relations() or {}) do
    -- The core checks only the fields that it draws by.
    local is_sound, result = pcall(relations.of_set, set)
    options.insist(is_sound, ("the model's relations are damaged (%s)"):format(result))
    list.extend(found, result)
  end
  for index, relation in ipairs(found) do
    first[relation.leaf] = first[relation.leaf] or index
  end
  return list.sorted(found, function(relation)
    return first[relation.leaf]
  end)
end

local function ends_with(text, ending)
  return ("/" .. text):sub(-#ending - 1) == "/" .. ending or text == ending
end

--- The ids of the relations that the option `drop` names, as a set.
---@param model xylem.Model
---@param given xylem.Options
---@return table<string, true>?
function relations.dropped(model, given)
  local names = type(given.drop) == "string" and { given.drop } or given.drop
  local all, dropped, ids = relations.list(model), {}, {}
  for _, relation in ipairs(all) do
    ids[relation.id], ids[relation.leaf] = true, true
  end
  for key, name in pairs(names) do
    if math.type(key) ~= "integer" or type(name) ~= "string" then
      options.refuse(
        "%s: drop is a list of names, such as 'order/total' or 'order/total:formula'",
        script.origin(given)
      )
    end
    local named = list.filter(all, function(relation)
      return ends_with(relation.id, name) or ends_with(relation.leaf, name)
    end)
    if #named == 0 then
      local nearest = core.suggest(name, options.sorted_keys(ids))
      local hint = nearest and ("did you mean '%s'?"):format(nearest) or "xylem explain lists them"
      options.refuse("%s: drop: the model has no relation '%s'; %s", script.origin(given), name, hint)
    end
    for _, relation in ipairs(named) do
      dropped[relation.id] = true
    end
  end
  return next(dropped) and dropped
end

return relations
