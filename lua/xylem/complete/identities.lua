--- What a schema's identity constraints say about a draft. Within a scope, a selector picks rows, and the
--- fields pick a tuple of leaves in each. Values are compared as spelt.
local identities = {}

local function passes(guide, test, label)
  if test.label then
    return test.label == label
  end
  return not test.space or test.space == select(2, guide.explorer:name(label))
end

local function follows(guide, route, origin, node, attribute)
  if (route.attribute == nil) ~= (attribute == nil) then
    return false
  elseif attribute and not passes(guide, route.attribute, attribute) then
    return false
  end
  for index = #route, 1, -1 do
    if node == origin or not passes(guide, route[index], node.move.label) then
      return false
    end
    node = node.parent
  end
  return node == origin or route.is_deep
end

--- Does some route lead from `origin` down to `node`, or with a label to that attribute of it?
local function leads(guide, routes, origin, node, attribute)
  for _, route in ipairs(routes) do
    if follows(guide, route, origin, node, attribute) then
      return true
    end
  end
  return false
end

--- The local names that some lists of routes end at below their origin; nil if any might do.
local function names_at_ends(guide, lists)
  local labels = {}
  for _, routes in ipairs(lists) do
    for _, route in ipairs(routes) do
      if route[1] and not route[#route].label or route.is_deep and not route[1] then
        return nil
      end
      labels[#labels + 1] = route[1] and route[#route].label
    end
  end
  return guide:local_names(labels)
end

local function names_of(guide, identity)
  identity.names = identity.names
    or { rows = names_at_ends(guide, { identity.selector }), fields = names_at_ends(guide, identity) }
  return identity.names
end

--- A row's leaves, by field, and whether some field picks more than one.
local function tuple_of(guide, identity, row)
  local tuple, is_ambiguous = {}, false
  local function pick(field, leaf)
    is_ambiguous, tuple[field] = is_ambiguous or tuple[field] ~= nil, leaf
  end
  for node in guide:each_below(row, names_of(guide, identity).fields) do
    for field, routes in ipairs(identity) do
      if node.text_move and leads(guide, routes, row, node) and node.text then
        pick(field, { value = node.text:match "^%s*(.-)%s*$", move = node.text_move, from = node.from })
      end
      for _, attribute in ipairs(node.attributes) do
        if attribute.move and leads(guide, routes, row, node, attribute.move.label) then
          pick(field, attribute)
        end
      end
    end
  end
  return tuple, is_ambiguous
end

--- Is a row whole, with the values of `own` in its other fields? A field that `own` lacks so far can
--- still be made to agree, or to differ.
local function agrees(identity, tuple, own, field, is_wanted)
  for other = 1, #identity do
    local is_free = other == field or is_wanted and not own[other]
    if not tuple[other] or not is_free and (own[other] or {}).value ~= tuple[other].value then
      return false
    end
  end
  return true
end

--- Adds one field of each row of a scope, but for `except`, that agrees with `own`.
local function add_alike(leaves, guide, identity, scope, own, field, except)
  for row in guide:each_below(scope, names_of(guide, identity).rows) do
    if row ~= except and leads(guide, identity.selector, scope, row) then
      local tuple = tuple_of(guide, identity, row)
      if agrees(identity, tuple, own, field, not except) then
        table.insert(leaves, tuple[field])
      end
    end
  end
  return leaves
end

local function keys_within(guide, key, scope, own, field)
  local leaves = {}
  for inner in guide:each_below(scope, guide:local_names { key.scope_label }) do
    if inner.move.type == key.scope then
      add_alike(leaves, guide, key, inner, own, field)
    end
  end
  return leaves
end

local function may_select(guide, identity, label)
  for _, route in ipairs(identity.selector) do
    if #route == 0 or passes(guide, route[#route], label) then
      return true
    end
  end
  return false
end

local function load_identities(guide)
  guide.identities, guide.scopes = guide.explorer:identities(), {}
  for _, identity in ipairs(guide.identities) do
    guide.scopes[identity.scope] = guide.scopes[identity.scope] or { by_label = {} }
    table.insert(guide.scopes[identity.scope], identity)
  end
end

--- The identities of a type of scope whose selector could end at a label. A schema can have a thousand.
local function candidates(guide, scope_type, label)
  local scope = guide.scopes[scope_type]
  if scope and not scope.by_label[label] then
    scope.by_label[label] = {}
    for _, identity in ipairs(scope) do
      if may_select(guide, identity, label) then
        table.insert(scope.by_label[label], identity)
      end
    end
  end
  return scope and scope.by_label[label] or {}
end

--- Where a node or one of its ancestors is a row.
---@return {identity: table, scope: xylem.Node, row: xylem.Node}[]
local function rows_around(guide, node)
  if not guide.identities then
    load_identities(guide)
  end
  if not node.move or #guide.identities == 0 then
    return {}
  elseif not node.rows then
    local outer = rows_around(guide, node.parent)
    node.rows = table.move(outer, 1, #outer, 1, {})
    local scope = node
    while scope.move do
      for _, identity in ipairs(candidates(guide, scope.move.type, node.move.label)) do
        if leads(guide, identity.selector, scope, node) then
          table.insert(node.rows, { identity = identity, scope = scope, row = node })
        end
      end
      scope = scope.parent
    end
  end
  return node.rows
end

--- The lists of leaves that a leaf's value must be among, and those that it must differ from.
---@param guide xylem.Guide
---@param node xylem.Node
---@param attribute? integer a label; nil for the text
---@return {value: string, move: xylem.Move}[][] among
---@return {value: string, move: xylem.Move}[][] unlike
function identities.demands(guide, node, attribute)
  local among, unlike = {}, {}
  for _, place in ipairs(rows_around(guide, node)) do
    local identity, scope, row = place.identity, place.scope, place.row
    for field, routes in ipairs(identity) do
      if leads(guide, routes, row, node, attribute) then
        local own = tuple_of(guide, identity, row)
        if identity.refer then
          table.insert(among, keys_within(guide, guide.identities[identity.refer], scope, own, field))
        else
          table.insert(unlike, add_alike({}, guide, identity, scope, own, field, row))
        end
      end
    end
  end
  return among, unlike
end

--- Is an attribute of a node the field of a key, which the row still lacks?
---@param guide xylem.Guide
---@param node xylem.Node
---@param attribute integer a label
---@return boolean
function identities.needs(guide, node, attribute)
  for _, place in ipairs(rows_around(guide, node)) do
    local identity, row = place.identity, place.row
    for field, routes in ipairs(identity.is_key and row.is_suggested and identity or {}) do
      if leads(guide, routes, row, node, attribute) and not tuple_of(guide, identity, row)[field] then
        return true
      end
    end
  end
  return false
end

local function is_sound(guide, place)
  local tuple, is_ambiguous = tuple_of(guide, place.identity, place.row)
  for field = 1, #place.identity do
    if place.identity.is_key and place.row.is_suggested and not tuple[field] then
      return false
    end
  end
  return not is_ambiguous
end

--- With a suggested element in the draft, does each field pick one leaf at most, and each of its keys one?
---@param guide xylem.Guide
---@param suggested xylem.Node
---@return boolean
function identities.has_sound_rows(guide, suggested)
  for node in guide:each_below(suggested) do
    for _, place in ipairs(rows_around(guide, node)) do
      if (place.row == node or node == suggested) and not is_sound(guide, place) then
        return false
      end
    end
  end
  return true
end

return identities
