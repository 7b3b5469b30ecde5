--- Finds the keys and references that the documents bear out. They become IDs where they can, and else
--- an XSD's identity constraints on the root. A column is the values of one declaration.
local datatypes = require "xylem.infer.datatypes"
local grammar = require "xylem.infer.grammar"
local identities = require "xylem.infer.keys.identities"
local list = require "xylem.list"
local names = require "xylem.infer.names"

local keys = {}

---@class infer.Column
---@field leaf infer.Leaf
---@field name string such as "person/@id" or "Head"
---@field attributes infer.Attribute[] none for a text
---@field owners table[] elements, or named types
---@field sets table[] the survey's overlaps that hold its whole values
---@field item_sets table[] and those that hold their words
---@field distinct integer its distinct values, summed over the documents
---@field is_unique boolean
---@field is_always_there? boolean none of its attributes is optional
---@field rank? integer from 1, the likeliest key
---@field is_key? boolean
---@field referrers? infer.Column[] the columns that refer to it
---@field targets? infer.Column[] the keys that it refers to
---@field is_list? boolean

local LEAST_VALUES = 3
-- Part of the limit key-search: the keys that one column is tried against.
local MOST_LEADS = 500

local function own_name(column)
  return names.local_part(column.leaf.name or column.owners[1].name):gsub("^.*:", "")
end

local function owner_name(column)
  local owner = column.owners[1]
  return names
    .local_part(not column.leaf.name and owner.contexts and owner.contexts[1].parent or owner.name)
    :lower()
end

local function is_called_id(column)
  local name = own_name(column):lower()
  return name == "id"
    or name == "key" and column.leaf.name
    or name:gsub("[-_]", "") == owner_name(column):gsub("[-_]", "") .. "id"
end

local function says_reference(column)
  return (own_name(column):lower() .. " " .. owner_name(column)):find "ref%f[%A]"
    or own_name(column):lower():find "^ref"
end

local function is_named_after(column, key)
  local words = own_name(column):lower() .. " " .. owner_name(column)
  return words:find(owner_name(key), 1, true)
    and (owner_name(column) ~= owner_name(key) or says_reference(column))
end

local function list_columns(whole)
  local columns, by_leaf = {}, {}
  local function add(owner, leaf, attribute)
    if leaf and not by_leaf[leaf] then
      local name = names.local_part(owner.name) .. (attribute and "/@" .. names.local_part(leaf.name) or "")
      by_leaf[leaf] = { leaf = leaf, name = name, attributes = {}, owners = {} }
      columns[#columns + 1] = by_leaf[leaf]
    end
    if leaf then
      table.insert(by_leaf[leaf].owners, owner)
      list.extend(by_leaf[leaf].attributes, { attribute })
    end
  end
  for _, owner in ipairs(list.extend(grammar.walk(whole), whole.types)) do
    local type = owner.casts and owner.type or owner
    for _, attribute in ipairs(type.attributes or {}) do
      add(owner, attribute.leaf, attribute)
    end
    if whole.format == "xsd" and type.text and owner.paths then
      add(owner, type.evidence.text)
    end
  end
  return list.filter(columns, function(column)
    return column.leaf.count > 0
      and list.all(column.leaf.parts, function(part)
        return part.is_followed
      end)
  end)
end

--- Tells each set its columns, and each column its sets.
local function tally(columns, survey)
  local owners = {}
  for _, column in ipairs(columns) do
    column.sets, column.item_sets, column.distinct, column.is_unique = {}, {}, 0, true
    for _, part in ipairs(column.leaf.parts) do
      owners[part] = column
    end
  end
  for _, overlap in ipairs(survey.overlaps) do
    local set = { has = {} }
    for _, holder in ipairs(overlap) do
      local column = owners[survey.leaves[holder.leaf]]
      if column and holder.role ~= "phrase" then
        table.insert(column.item_sets, set)
      end
      if column and holder.role ~= "item" then
        column.is_unique = column.is_unique and not holder.is_repeated and not set.has[column]
        column.distinct = column.distinct + (set.has[column] and 0 or overlap.values)
        set[#set + 1], set.has[column] = column, true
        table.insert(column.sets, set)
      end
    end
  end
end

local function share_values(a, b)
  return a ~= b and list.find(a.sets, function(set)
    return set.has[b]
  end)
end

local function are_disjoint(columns)
  return list.all(columns, function(a)
    return not list.find(columns, function(b)
      return share_values(a, b)
    end)
  end)
end

local function is_numeric(column)
  return datatypes.holds(column.leaf, "double")
end

--- Its different values in the whole corpus, or some more than a profile lists.
local function variety(column)
  return column.leaf.values and #column.leaf.values or math.huge
end

--- Small numbers and stock words fall among a key's values by chance, so those need a telling name.
local function is_credible(column, key)
  local is_telling = says_reference(column) or is_named_after(column, key)
  local is_striking = not is_numeric(column) and variety(column) >= LEAST_VALUES
  if is_called_id(key) then
    return is_telling or is_striking
  end
  local is_stock = key.leaf.count >= LEAST_VALUES * variety(key)
  return variety(column) >= LEAST_VALUES
    and (is_telling or is_striking and key.is_always_there and not is_stock)
end

--- Those of a set's columns that anything could refer to. Thousands may share one value.
local function possible_keys(set)
  set.keys = set.keys
    or list.filter(set, function(key)
      return key.is_unique and (is_called_id(key) or key.distinct > key.leaf.documents)
    end)
  return list.slice(set.keys, 1, MOST_LEADS)
end

--- The fewest keys of one name that hold all the values: one if it will do, the best named first.
local function find_targets(column, sets)
  local function is_candidate(key)
    return key.is_unique and key.rank < column.rank and not key.targets
  end
  local leads = list.filter(possible_keys(sets[1] or {}), function(key)
    return is_candidate(key) and is_credible(column, key)
  end)
  local covers = list.map(leads, function(lead)
    local cover, is_chosen = { lead }, { [lead] = true }
    for _, set in ipairs(sets) do
      local key = list.find(set, function(other)
        return is_chosen[other]
      end) or list.find(set, function(other)
        return is_candidate(other) and own_name(other) == own_name(lead)
      end)
      if not key then
        return nil
      end
      cover[#cover + 1], is_chosen[key] = not is_chosen[key] and key or nil, true
    end
    return are_disjoint(cover) and cover
  end)
  return list.sorted(covers, function(cover)
    return #cover + (is_named_after(column, cover[1]) and 0 or 0.5) + cover[1].rank * 1e-7
  end)[1]
end

--- A column refers only to better keys than itself, so that of two with equal values one is the key.
local function find_references(columns)
  local ranked = list.sorted(columns, function(column)
    local class = not column.is_unique and 2 or is_called_id(column) and not says_reference(column) and 0 or 1
    return class - column.distinct * 1e-12
  end)
  for rank, column in ipairs(ranked) do
    column.rank = rank
    column.is_key = column.is_unique and is_called_id(column) and not says_reference(column)
  end
  for rank = #ranked, 1, -1 do
    local column = ranked[rank]
    if not column.is_key then
      column.targets = find_targets(column, column.sets)
      if not column.targets and column.leaf.name and datatypes.holds(column.leaf, "names") then
        column.targets, column.is_list = find_targets(column, column.item_sets), true
      end
      for _, key in ipairs(column.targets or {}) do
        key.is_key, key.referrers = true, list.extend(key.referrers or {}, { column })
      end
    end
  end
  return ranked
end

--- The keys and references that are tied to a key, however distantly.
local function family_of(key)
  local family, seen = { key }, { [key] = true }
  for _, column in ipairs(family) do
    for _, other in ipairs(column.targets or column.referrers or {}) do
      family[#family + 1], seen[other] = not seen[other] and other or nil, true
    end
  end
  return family
end

local function is_id(attribute)
  return attribute.datatype == "ID" or attribute.datatype == "xs:ID"
end

local function is_open_to_change(attribute)
  return not attribute.is_old or is_id(attribute) or attribute.is_free
end

local function has_names(column)
  return column.leaf.name
    and datatypes.holds(column.leaf, column.is_list and column.targets and "names" or "name")
    and list.all(column.attributes, is_open_to_change)
end

--- IDs must all differ, and an element has at most one.
local function can_be_id(key, ids)
  local has_other_id = list.find(key.owners, function(owner)
    return list.find((owner.type or owner).attributes, function(attribute)
      return attribute.leaf ~= key.leaf and (is_id(attribute) or ids[attribute.leaf or false])
    end)
  end)
  return has_names(key)
    and not has_other_id
    and not list.find(ids, function(other)
      return share_values(key, other)
    end)
end

--- Gives those of a family that can be IDs and references to them.
local function as_ids(family, taken)
  local ids, able = list.slice(taken, 1), {}
  for _, column in ipairs(family) do
    if column.is_key and can_be_id(column, ids) then
      ids[#ids + 1], ids[column.leaf], able[#able + 1] = column, true, column
    end
  end
  return list.extend(
    able,
    list.filter(family, function(column)
      return column.targets
        and has_names(column)
        and list.all(column.targets, function(key)
          return ids[key.leaf]
        end)
    end)
  )
end

local function write_ids(whole, columns, taken)
  for _, column in ipairs(columns) do
    local name = column.is_key and "ID" or column.is_list and "IDREFS" or "IDREF"
    for _, attribute in ipairs(column.attributes) do
      if attribute.is_free then
        grammar.note(whole, column.owners[1].name, "@%s is now %s", own_name(column), name)
      end
      grammar.set_datatype(attribute, whole.format == "xsd" and "xs:" .. name or name)
    end
    taken[#taken + 1] = column.is_key and column or nil
  end
end

--- The kind of an attribute that an older schema made an ID or a reference.
local function old_role(column)
  local datatype = column.attributes[1] and column.attributes[1].datatype
  while type(datatype) == "table" do
    datatype = datatype.type
  end
  return datatype and (datatype:match "^x?s?:?(ID)$" or datatype:match "IDREFS?$")
end

--- Makes plain names of an older schema's IDs that repeat, and of its references that name nothing.
---@param whole infer.Grammar
---@param survey infer.Survey
function keys.demote(whole, survey)
  local columns, ids = list.filter(list_columns(whole), old_role), {}
  local function demote(column, datatype, reason)
    grammar.note(whole, column.owners[1].name, "@%s is now %s, since %s", own_name(column), datatype, reason)
    grammar.set_datatype(column.attributes[1], whole.format == "xsd" and "xs:" .. datatype or datatype)
  end
  tally(columns, survey)
  for _, column in ipairs(columns) do
    if old_role(column) == "ID" and column.is_unique and are_disjoint(list.extend({ column }, ids)) then
      ids[#ids + 1], ids[column] = column, true
    elseif old_role(column) == "ID" then
      demote(column, "NMTOKEN", "its values repeat")
    end
  end
  for _, column in ipairs(columns) do
    local role = old_role(column)
    local is_sound = role == "ID"
      or not role
      or list.all(column.item_sets, function(set)
        return list.find(set, function(other)
          return ids[other]
        end)
      end)
    if not is_sound then
      demote(column, (role:gsub("IDREF", "NMTOKEN")), "some name no ID")
    end
  end
end

--- What an element's type does not describe, validators pass over, and any keys there with it.
local function may_hide_keys(element)
  local seen = #element.casts > 0 and element.type and element.type.evidence
  return seen and #seen.members + #seen.attributes > 0
end

--- Changes the grammar, and lists what it found.
---@param whole infer.Grammar
---@param survey infer.Survey
---@return {key: string, references: string[]}[]
function keys.discover(whole, survey)
  local columns, found, seen = list_columns(whole), {}, {}
  tally(columns, survey)
  local taken = list.filter(columns, function(column)
    column.is_always_there = list.all(column.attributes, function(attribute)
      return attribute.is_required
    end)
    return list.find(column.attributes, is_id)
  end)
  for _, key in ipairs(list.find(grammar.walk(whole), may_hide_keys) and {} or find_references(columns)) do
    if key.is_key and not seen[key] and (key.referrers or key.distinct > key.leaf.documents) then
      local family = family_of(key)
      local written = as_ids(family, taken)
      local stated = #written < #family and whole.format == "xsd" and identities.state(whole, family)
      if not stated then
        write_ids(whole, written, taken)
      end
      for _, column in ipairs(stated or written) do
        found[column] = true
      end
      for _, column in ipairs(family) do
        seen[column] = true
      end
    end
  end
  return list.map(columns, function(key)
    return found[key]
      and key.is_key
      and {
        key = key.name,
        references = list.map(key.referrers or {}, function(column)
          return found[column] and column.name
        end),
      }
  end)
end

return keys
