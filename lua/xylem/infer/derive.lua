--- An xsi:type must derive from its element's declared type. A type keeps or gains a base if it only adds
--- to it, and an older restriction stands while neither type changes. An element whose xsi:types cannot
--- derive so is left with no type, which lets in any.
local grammar = require "xylem.infer.grammar"
local list = require "xylem.list"
local term = require "xylem.infer.term"

local derive = {}

local function factors_of(type)
  return term.factors(type.content or term.EMPTY)
end

local function has_attribute(type, attribute)
  local own = type.attributes[attribute.name]
  return own
    and list.all({ "datatype", "default", "fixed" }, function(key)
      return own[key] == attribute[key]
    end)
    and not own.is_required == not attribute.is_required
end

local function has_content_of(type, base)
  local own, inherited = factors_of(type), factors_of(base)
  if #inherited == 0 and not base.is_mixed then
    return type.text == base.text
  end
  local start = term.group(",", list.slice(own, 1, #inherited))
  local has_all_group = list.find_by(own, "joint", "&")
  return not type.is_mixed == not base.is_mixed
    and term.equal(start, term.group(",", inherited))
    and not (has_all_group and #own > #inherited)
    and list.all(grammar.children(base), function(child)
      return type.children[child.name] == child
    end)
end

local function can_extend(type, base)
  return has_content_of(type, base)
    and (type.any_attribute or not base.any_attribute)
    and list.all(base.attributes, function(attribute)
      return has_attribute(type, attribute)
    end)
end

--- What a type adds to its base: content, and attributes.
---@param type infer.Type
---@return infer.Term
---@return infer.Attribute[]
function derive.additions(type)
  local own = list.slice(factors_of(type), #factors_of(type.base) + 1)
  return #own == 1 and own[1] or term.group(",", own),
    list.filter(type.attributes, function(attribute)
      return not type.base.attributes[attribute.name]
    end)
end

local function descends(type, declared)
  while type and type ~= declared do
    if grammar.is_simple(type) and grammar.is_simple(declared) and type.text == declared.text then
      return true
    end
    type = type.base
  end
  return type ~= nil
end

--- Within an element that has no type, validators check only what is global.
local function expose_content(whole, lost_type)
  local queue, seen = { lost_type }, {}
  for _, type in ipairs(queue) do
    for _, child in ipairs(grammar.children(type)) do
      if child.is_only and not whole.globals[child.name] then
        list.add_named(whole.globals, child).is_global = true
      end
      queue[#queue + 1], seen[child] = not seen[child] and child.type or nil, true
    end
  end
end

--- A text that changes with anything on which a restriction depends.
local function fingerprint(type)
  local facts = { term.format(type.content or term.EMPTY) }
  local function add(...)
    for index = 1, select("#", ...) do
      facts[#facts + 1] = tostring(select(index, ...) or false)
    end
  end
  add(type.is_mixed, type.text)
  for _, attribute in ipairs(type.attributes) do
    add(attribute.name, attribute.datatype, attribute.is_required, attribute.fixed)
  end
  for _, child in ipairs(grammar.children(type)) do
    add(child.type, child.type and child.type.text, child.is_nillable, child.fixed)
  end
  return table.concat(facts, " ")
end

--- Call it on an older schema before any change.
---@param whole infer.Grammar
function derive.remember(whole)
  for _, type in ipairs(select(2, grammar.walk(whole))) do
    type.restriction = type.restriction and fingerprint(type) .. fingerprint(type.base)
  end
end

local function has_name(datatype)
  return type(datatype) == "string" or datatype and datatype.name
end

local function can_restrict(type, base)
  return (type.text == base.text or has_name(base.text))
    and type.restriction == fingerprint(type) .. fingerprint(base)
    and list.all(grammar.children(type), function(child)
      local wider = (base.children[child.name] or {}).type
      return not wider or child.type and grammar.is_simple(child.type) or descends(child.type, wider)
    end)
end

--- Returns whether any type has lost its base.
local function drop_bases(types)
  return #list.filter(types, function(type)
    local can_derive = type.restriction and can_restrict or can_extend
    if type.base and not grammar.is_simple(type) and not can_derive(type, type.base) then
      type.base, type.restriction = nil, nil
      return true
    end
  end) > 0
end

--- Returns whether the element has lost its type.
local function adopt_casts(whole, element)
  local declared = element.type
  local strays = list.filter(declared and element.casts or {}, function(cast)
    return not descends(cast, declared)
  end)
  local can_adopt = list.all(strays, function(cast)
    local is_free = not cast.base and not cast.is_builtin and not descends(declared, cast)
    return is_free and not grammar.is_simple(declared) and can_extend(cast, declared)
  end)
  if not can_adopt then
    expose_content(whole, declared)
    element.type = nil
    return true
  end
  for _, cast in ipairs(strays) do
    cast.base = declared
  end
end

--- Settles each type's `base`, and returns the elements that have lost their type.
---@param whole infer.Grammar
---@return infer.Element[]
function derive.settle(whole)
  local untyped, elements, types = {}, grammar.walk(whole)
  repeat
    local has_dropped = drop_bases(types)
    local lost = list.filter(elements, function(element)
      return adopt_casts(whole, element)
    end)
    list.extend(untyped, lost)
  until not has_dropped and #lost == 0
  return untyped
end

return derive
