--- Keys and references in plans: where their rows can be, and what a plan must have besides for them to hold.
--- IDs and a script's `unique` and `subset` are treated as XSD's identity constraints are, with the
--- document as their scope and one field.
local core = require "xylem.core"
local list = require "xylem.list"
local places = require "xylem.plan.places"
local selection = require "xylem.plan.selection"

---@class xylem.Key
---@field name string
---@field scope? integer a type; nil for the document
---@field is_unique boolean
---@field needs_fields boolean as in an xs:key
---@field refers xylem.Key[] the keys whose values its own must be among
---@field is_identity boolean

--- An element that a key selects, with the element and the leaf of each field.
---@alias xylem.Row {element: xylem.Lap, [integer]: {element: xylem.Lap, leaf: integer}}

---@class xylem.Keys
---@field all xylem.Key[]
---@field package structure xylem.Structure
---@field package by_label table<integer|"any", xylem.Key[]> by the last step of their selectors
local Keys = {}
Keys.__index = Keys

local keys = {}

local MOST_ROUNDS, MOST_TRIED = 4, 3

--- A set's selector and field share a test, whose `types` gives the leaves that each type has in the set.
local function key_of_set(set)
  local test = { types = {} }
  for _, own in ipairs(set) do
    test.types[own.type] = list.extend(test.types[own.type] or {}, { own.leaf })
  end
  local name = set.name
  return {
    name = name,
    is_unique = set.is_key,
    selector = { { test, is_deep = true } },
    fields = { { { leaves = test } } },
  }
end

local function index_by_label(self, key)
  for _, route in ipairs(key.selector) do
    local label = route[1] and route[#route].label or "any"
    self.by_label[label] = self.by_label[label] or {}
    if not list.find_by(self.by_label[label], "name", key.name) then
      table.insert(self.by_label[label], key)
    end
  end
end

---@param structure xylem.Structure
---@return xylem.Keys
function keys.of(structure)
  local self = setmetatable({ structure = structure, by_label = {} }, Keys)
  local explorer <close> = core.explorer(structure.core)
  local identities, sets = explorer:identities(), structure.core:leaf_sets()
  for _, own in ipairs(identities) do
    own.fields, own.refers = list.slice(own, 1), { identities[own.refer] }
    own.is_unique, own.needs_fields, own.is_identity = not own.refer, own.is_key, true
  end
  local of_sets = list.map(sets, key_of_set)
  self.all = list.slice(identities, 1)
  for number, key in ipairs(of_sets) do
    key.refers = list.map(sets[number].parents, function(parent)
      return of_sets[parent]
    end)
    self.all[#self.all + 1] = sets[number][1] and key or nil
  end
  for _, key in ipairs(self.all) do
    index_by_label(self, key)
  end
  return self
end

local function add_field(self, own_plan, element, field)
  for _, path in ipairs(field) do
    for _, way in ipairs(selection.ways(self.structure, element.particle, path)) do
      for _, leaf in ipairs(selection.leaves(way.particle.type, path)) do
        local holder = own_plan:add(way.route, { leaves = { [leaf] = true } }, element)
        if holder then
          return { element = holder, leaf = leaf }
        end
      end
    end
  end
end

local function can_have_fields(self, key, particle)
  return list.all(key.fields, function(field)
    return list.find(field, function(path)
      return list.find(selection.ways(self.structure, particle, path), function(way)
        return selection.leaves(way.particle.type, path)[1]
      end)
    end)
  end)
end

local function complete_row(self, own_plan, key, element)
  local row = { element = element }
  for number, field in ipairs(key.fields) do
    row[number] = element.elements and selection.fields(element, field)[1]
      or add_field(self, own_plan, element, field)
    if not row[number] then
      return nil
    end
  end
  return row
end

--- Sees to it that an element has a scope of a key: itself, or one within it.
---@param own_plan xylem.Plan
---@param key xylem.Key
---@param element xylem.Lap
---@return xylem.Lap?
function Keys:add_scope(own_plan, key, element)
  if not key.scope or element.particle.type and element.particle.type.origin == key.scope then
    return key.scope and element or own_plan.document
  end
  for _, place in
    ipairs(
      selection.below(self.structure, element.particle).by_label[self.structure:type(key.scope).label] or {}
    )
  do
    local scope = place.particle.type.origin == key.scope and own_plan:add(places.route(place), {}, element)
    if scope then
      return scope
    end
  end
end

--- Sees to it that a scope has a row of a key, with all its fields.
---@param own_plan xylem.Plan
---@param key xylem.Key
---@param scope xylem.Lap
---@param claim any calls with the same one give different rows
---@return xylem.Row?
function Keys:add_row(own_plan, key, scope, claim)
  for _, path in ipairs(key.selector) do
    for _, way in ipairs(selection.ways(self.structure, scope.particle, path)) do
      for _ = 1, can_have_fields(self, key, way.particle) and MOST_TRIED or 0 do
        local element = own_plan:add(way.route, { claim = claim }, scope)
        local row = element and complete_row(self, own_plan, key, element)
        if row then
          return row
        end
      end
    end
  end
end

--- Each element of a filled plan that a key selects, with its scope and those fields that it has.
local function rows_in(self, own_plan)
  local rows = {}
  for _, element in ipairs(own_plan:elements()) do
    for _, key in
      ipairs(list.concat { self.by_label[element.particle.type.label] or {}, self.by_label.any or {} })
    do
      local scope = selection.scope(key, element)
      local row = list.concat(list.map(scope and key.fields or {}, function(field)
        return selection.fields(element, field)
      end))
      row.key, row.scope, row.element = key, scope, element
      rows[#rows + 1] = scope and row or nil
    end
  end
  return rows
end

local function mark_links(row)
  for _, field in ipairs(row) do
    local element = field.element
    element.linked, element.unique = element.linked or {}, element.unique or {}
    element.linked[field.leaf] = row.key.refers[1] and "reference" or element.linked[field.leaf] or "key"
    element.unique[field.leaf] = element.unique[field.leaf] or row.key.is_unique
  end
end

--- For each key and scope, how many rows it has, and how many it needs: one for any references, or
--- one for each if they must differ.
local function count_rows(rows)
  local counts, by_key = {}, {}
  local function count_for(key, scope)
    by_key[key] = by_key[key] or {}
    if not by_key[key][scope] then
      counts[#counts + 1] = { key = key, scope = scope, has = 0, needs = 0 }
      by_key[key][scope] = counts[#counts]
    end
    return by_key[key][scope]
  end
  for _, row in ipairs(rows) do
    local own = count_for(row.key, row.scope)
    own.has = own.has + 1
    for _, target in ipairs(row.key.refers) do
      local count = count_for(target, row.scope)
      count.needs = row[1].element.unique[row[1].leaf] and count.needs + 1 or math.max(count.needs, 1)
    end
  end
  return counts
end

local function add_targets(self, own_plan, count)
  local key, scope = count.key, self:add_scope(own_plan, count.key, count.scope)
  -- An optional attribute of an element that is there already costs nothing.
  for _, element in ipairs(not key.is_identity and count.needs == 1 and own_plan:elements() or {}) do
    if add_field(self, own_plan, element, key.fields[1]) then
      return
    end
  end
  for _ = 1, scope and count.needs or 0 do
    self:add_row(own_plan, key, scope, count)
  end
end

--- Returns whether anything was lacking.
local function add_needs(self, own_plan)
  local is_lacking = false
  local whole_rows = list.filter(rows_in(self, own_plan), function(row)
    mark_links(row)
    if #row < #row.key.fields and row.key.needs_fields then
      is_lacking = complete_row(self, own_plan, row.key, row.element) or is_lacking
    end
    return #row >= #row.key.fields
  end)
  for _, count in ipairs(count_rows(whole_rows)) do
    if count.has < count.needs then
      add_targets(self, own_plan, count)
      is_lacking = true
    end
  end
  return is_lacking
end

--- Fills a plan in, with a field for each row that must have one, and a key for each reference. An element's
--- `linked` then has "key" or "reference" for each leaf that is one.
---@param own_plan xylem.Plan
function Keys:fill(own_plan)
  own_plan:fill()
  for _ = 1, self.all[1] and MOST_ROUNDS or 0 do
    if not add_needs(self, own_plan) then
      return
    end
    own_plan:fill()
  end
end

return keys
