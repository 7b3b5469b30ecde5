--- States keys and references as xs:key, xs:unique and xs:keyref, on each root that can hold them.
local datatypes = require "xylem.infer.datatypes"
local grammar = require "xylem.infer.grammar"
local list = require "xylem.list"
local names = require "xylem.infer.names"

local identities = {}

--- The elements that can stand within a root, as a set that also has their names.
local function descendants(root)
  local found, queue = {}, { root }
  for _, element in ipairs(queue) do
    for _, type in ipairs(list.extend({ element.type }, element.casts)) do
      for _, child in ipairs(grammar.children(type)) do
        queue[#queue + 1] = not found[child] and child or nil
        found[child], found[child.name] = true, true
      end
    end
  end
  return found
end

--- Validators disagree on a scope that could be its own row or lie within itself, and on a nilled field.
local function is_selectable(column, roots)
  return not column.is_list
    and list.all(column.attributes, function(attribute)
      return not attribute.is_old and attribute.datatype ~= "xs:ID"
    end)
    and list.all(column.owners, function(owner)
      return owner.paths and not roots[owner.name] and not owner.is_nillable
    end)
end

local function selector(columns, root, within)
  local paths = {}
  for _, column in ipairs(columns) do
    for _, owner in ipairs(column.owners) do
      for _, path in ipairs(within[owner] and owner.paths or {}) do
        local is_child = path[1] == root.name
        paths[#paths + 1] = is_child and path[2]
          or within[path[1]] and ".//" .. table.concat(path, "/")
          or nil
      end
    end
  end
  return #paths > 0 and table.concat(paths, " | ") or nil
end

local function state_on(root, family, taken)
  local within, key_names = descendants(root), {}
  local function add(columns, kind, suffix, refer)
    local path, attribute = selector(columns, root, within), columns[1].leaf.name
    if not path then
      return nil
    end
    local stem = #columns > 1 and attribute and names.local_part(attribute) or columns[1].name:gsub("/@", "-")
    local name = names.fresh(taken, names.join(names.space_of(root.name), stem .. suffix))
    local identity = { name = name, kind = kind, selector = path, refer = refer }
    identity.fields = { attribute and "@" .. attribute or "." }
    root.identities = list.extend(root.identities or {}, { identity })
    return name
  end
  local function key_of(columns)
    local ranks = table.concat(
      list.sorted(
        list.map(columns, function(column)
          return column.rank
        end),
        tonumber
      ),
      " "
    )
    local is_total = list.all(columns, function(column)
      return column.is_always_there
    end)
    key_names[ranks] = key_names[ranks] or add(columns, is_total and "key" or "unique", "-key")
    return key_names[ranks]
  end
  for _, column in ipairs(family) do
    local key = (column.targets or not column.referrers) and key_of(column.targets or { column })
    if key and column.targets then
      add({ column }, "keyref", "-ref", key)
    end
  end
end

--- Returns the columns that it has stated, or nil if it could state none.
---@param whole infer.Grammar
---@param family infer.Column[]
---@return infer.Column[]?
function identities.state(whole, family)
  local function is_fit(column)
    return is_selectable(column, whole.globals)
      and list.all(column.targets or {}, function(key)
        return is_selectable(key, whole.globals) and key.leaf.name == column.targets[1].leaf.name
      end)
  end
  local stated = list.filter(family, function(column)
    return is_fit(column) and (not column.referrers or list.find(column.referrers, is_fit))
  end)
  local roots = list.filter(whole.globals, function(root)
    return not descendants(root)[root.name]
  end)
  if #stated == 0 or #roots == 0 then
    return nil
  end
  -- Values of different types are never equal.
  local are_integers = list.all(stated, function(column)
    return datatypes.holds(column.leaf, "integer")
  end)
  for _, column in ipairs(stated) do
    for _, attribute in ipairs(column.attributes) do
      attribute.datatype = are_integers and "xs:integer" or "xs:string"
    end
    if not column.leaf.name then
      column.owners[1].type.text = are_integers and "xs:integer" or "xs:string"
    end
  end
  whole.identity_names = whole.identity_names or {}
  for _, root in ipairs(roots) do
    state_on(root, stated, whole.identity_names)
  end
  return stated
end

return identities
