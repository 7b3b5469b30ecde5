--- XSD's rules for identity constraints and IDs, applied naively to the cases of keyed.lua.
local tree = require "spec.support.tree"

local identities = {}

local function children(nodes, name)
  local found = {}
  for _, node in ipairs(nodes) do
    for _, child in ipairs(node) do
      found[#found + 1] = type(child) == "table" and (name == "*" or child.name == name) and child or nil
    end
  end
  return found
end

local function follow(node, route)
  local nodes = route.is_deep and tree.elements(node) or { node }
  for _, step in ipairs(route.steps) do
    nodes = children(nodes, step)
  end
  return nodes
end

local function value_of(leaf, text)
  local space = leaf.type.space
  text = leaf.type.base == "string" and text or text:match "^%s*(.-)%s*$"
  return space == "number" and ("number %.17g"):format(tonumber(text))
    or space == "boolean" and tostring(text == "true" or text == "1")
    or "string " .. text
end

local function attribute_value(node, attribute)
  local text = node.attributes[attribute.name] or attribute.default or attribute.fixed
  return text and value_of(attribute, text)
end

--- The nodes of a field, as a map from each to its element's declaration and its value.
local function field_nodes(case, row, field)
  local found = {}
  for _, route in ipairs(field) do
    for _, node in ipairs(follow(row, route)) do
      local element = case.elements[node.name]
      for _, attribute in ipairs(route.attribute and element.attributes or {}) do
        local value = attribute_value(node, attribute)
        if value and (route.attribute == "*" or route.attribute == attribute.name) then
          found[tostring(node) .. attribute.name] = { leaf = attribute, value = value }
        end
      end
      if not route.attribute then
        local text = (node[1] or "") ~= "" and node[1] or element.default or element.fixed or ""
        local has_value = element.type and node.attributes["xsi:nil"] ~= "true"
        found[node] = { leaf = element, value = has_value and value_of(element, text) }
      end
    end
  end
  return found
end

--- Nil when the row lacks a field, and false when it breaks a rule.
local function tuple_of(case, identity, row)
  local values = {}
  for _, field in ipairs(identity.fields) do
    local nodes = field_nodes(case, row, field)
    local first, only = next(nodes)
    local is_barred = first and identity.kind == "key" and only.leaf.is_nillable
    if is_barred or first and (next(nodes, first) or not only.leaf.type) then
      return false
    end
    values[#values + 1] = only and only.value or nil
  end
  if #values == #identity.fields then
    return table.concat(values, "\0")
  elseif identity.kind == "key" then
    return false
  end
end

--- How many of the scope's rows have each tuple.
local function tuples_of(case, identity, scope)
  local counts, is_seen = {}, {}
  for _, route in ipairs(identity.selector) do
    for _, row in ipairs(follow(scope, route)) do
      local tuple = tuple_of(case, identity, row)
      if tuple ~= nil and not is_seen[row] then
        counts[tuple], is_seen[row] = (counts[tuple] or 0) + 1, true
      end
    end
  end
  return counts
end

--- An element's own tuples, and those that just one of the nearest scopes within it has.
local function node_table(case, key, node)
  local counts = {}
  for _, child in ipairs(children({ node }, "*")) do
    for tuple, count in pairs(node_table(case, key, child)) do
      counts[tuple] = (counts[tuple] or 0) + count
    end
  end
  for tuple in pairs(key.scope.name == node.name and tuples_of(case, key, node) or {}) do
    counts[tuple] = 1
  end
  return counts
end

local function are_ids_sound(case, root)
  local counts = { ID = {}, IDREF = {} }
  for _, node in ipairs(tree.elements(root)) do
    for _, attribute in ipairs(case.elements[node.name].attributes) do
      local own, value = counts[attribute.type.base], attribute_value(node, attribute)
      if own and value then
        if own == counts.ID and own[value] then
          return false
        end
        own[value] = true
      end
    end
  end
  for value in pairs(counts.IDREF) do
    if not counts.ID[value] then
      return false
    end
  end
  return true
end

--- The name of a constraint that the document breaks, or nil.
---@param case spec.KeyedCase
---@param root spec.Node
---@return string?
function identities.broken(case, root)
  for _, identity in ipairs(case.identities) do
    for _, scope in ipairs(tree.elements(root, identity.scope.name)) do
      local keys = identity.refer and node_table(case, identity.refer, scope)
      for tuple, count in pairs(tuples_of(case, identity, scope)) do
        if not tuple or (keys and keys[tuple] ~= 1) or (not keys and count > 1) then
          return identity.name
        end
      end
    end
  end
  return not are_ids_sound(case, root) and "ID" or nil
end

return identities
