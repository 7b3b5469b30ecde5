--- An older schema as a grammar, read from its notation. Groups are written out, a substitution group
--- becomes a choice, and each type has all that it inherits.
local list = require "xylem.list"
local names = require "xylem.infer.names"
local namespaces = require "xylem.namespaces"
local options = require "xylem.options"
local removal = require "xylem.infer.content.removal"
local term = require "xylem.infer.term"
local xsd = require "xylem.infer.write.xsd"

local Reader = {}
Reader.__index = Reader

local MOST_OCCURRENCES = 200
local MARKS = { ["?"] = { 0, 1 }, ["*"] = { 0, math.huge }, ["+"] = { 1, math.huge } }

function Reader:expand(label, is_attribute)
  local spaces = self.notation.namespaces
  if not spaces or label:find "^{" then
    return (label:gsub("^{}", ""))
  end
  local prefix, own = label:match "^(.*):(.*)$"
  local space = prefix == "xml" and namespaces.XML
    or prefix and spaces[prefix]
    or not is_attribute and spaces[""]
  return names.join(space or "", own or label)
end

--- Datatypes

function Reader:builtin(name)
  return self.format == "dtd" and name or "xs:" .. name:gsub("^xs:", ""):gsub("^CDATA$", "string")
end

function Reader:restricted(description)
  local base = description.list and { list = self:datatype(description.list) }
    or description.union and {
      union = list.map(description.union, function(member)
        return self:datatype(member)
      end),
    }
    or self:datatype(description.type or "string")
  local own = { type = base, values = description.values and list.map(description.values, tostring) }
  local has_facets = own.values
  for _, facet in ipairs(xsd.FACETS) do
    own[facet], has_facets = description[facet], has_facets or description[facet]
  end
  return has_facets and own or base
end

function Reader:is_simple(key)
  local own = self.notation.types[key]
  return own ~= nil
    and own.text ~= nil
    and not own.extends
    and not next(own.attributes or {})
    and (not own.restricts or own.restricts == "#anyType" or self:is_simple(own.restricts))
end

function Reader:datatype(description)
  if type(description) == "table" then
    return self:restricted(description)
  end
  local defined = (self.notation.datatypes or {})[description]
  if defined and not self.made_datatypes[description] then
    local own, label =
      self:datatype(defined), self:is_simple(description) and self.notation.types[description].label
    if label then
      own = (type(own) == "string" or own.name) and { type = own } or own
      own.name, self.whole.datatypes[#self.whole.datatypes + 1] = self:expand(label), own
    end
    self.made_datatypes[description] = own
  end
  return self.made_datatypes[description] or self:builtin(description)
end

function Reader:attribute(label, description)
  local own = type(description) == "table" and description or {}
  local attribute = { name = self:expand(label, true), datatype = self:datatype(description), is_old = true }
  attribute.default, attribute.fixed = own.default, own.fixed
  attribute.is_required = not (own.optional or own.default or own.p)
  attribute.is_free = attribute.datatype == self:builtin "CDATA" and not (own.default or own.fixed)
  attribute.global = self.whole.attributes[attribute.name]
  return attribute
end

--- Content

--- An occurrence of a type of the notation in the content of `type`.
function Reader:occurrence(key, type)
  local own = self.notation.types[key]
  if own.wildcard then
    return { name = "*" .. key, wildcard = own.wildcard, min = 1, max = 1 }
  end
  local element = self:element(key)
  local known = type.children[element.name]
  if known and known ~= element and not self.notation.main then
    options.refuse("<%s> has two types within one content model, which no DTD or XSD can state", element.name)
  end
  type.children[element.name] = known or (self.format == "xsd" or not own.abstract) and element or nil
  return term.name(element.name)
end

local function tidy_group(joint, members, type)
  local function can_occur(member)
    return member.min == 0 or not (type.children[member.name] or {}).is_abstract
  end
  local kept = {}
  for _, member in
    ipairs(joint == "|" and list.find(members, can_occur) and list.filter(members, can_occur) or members)
  do
    list.extend(kept, member.joint == joint and term.is_once(member) and member or { member })
  end
  if joint == "&" and list.find(kept, function(member)
    return member.joint or member.max > 1
  end) then
    return term.any_of(
      list.map(term.leaves(term.group(joint, kept)), function(leaf)
        return term.bounded(leaf, 1, 1)
      end),
      0
    )
  end
  return #kept == 1 and kept[1] or term.group(joint, kept)
end

local function with_bounds(body, text, at)
  local mark, low, comma, high = MARKS[text:sub(at, at)], text:match("^{%s*(%d+)%s*(,?)%s*(%d*)%s*}", at)
  if not mark and not low then
    return body, at
  end
  local min = mark and mark[1] or tonumber(low)
  local max = mark and mark[2] or tonumber(high) or comma == "" and min or math.huge
  local after = mark and at + 1 or text:match("^.-}()", at)
  return term.bounded(term.is_once(body) and body or term.group(",", { body }), min, max), after
end

--- The core has checked the syntax. Gives a group, and where it ends.
function Reader:parse(text, at, type)
  local members, joint = {}, ","
  while not text:find("^%s*%)", at) and text:find("%S", at) do
    local word, after = text:match("^%s*([^(),|&?*+{}%s]*)%s*()", at)
    local body = term.EMPTY
    if word == "" then
      body, after = self:parse(text, after + 1, type)
    elseif word == "#PCDATA" then
      type.is_mixed = true
    else
      body = word:find "^%%" and self:parse(self.notation.groups[word:sub(2)], 1, type)
        or self:occurrence(word, type)
    end
    body, at = with_bounds(body, text, text:match("^%s*()", after))
    members[#members + 1] = word ~= "#PCDATA" and body.max > 0 and body or nil
    joint = text:match("^%s*([,|&])", at) or joint
    at = text:match("^%s*[,|&]?()", at)
  end
  return tidy_group(#members > 0 and joint or ",", members, type), text:match("^%s*%)?()", at)
end

function Reader:automaton(arcs, type)
  local states, spell = {}, {}
  local function state_of(name)
    return states[name] or list.add_named(states, { name = name, number = #states + 1, finals = 0 })
  end
  for _, arc in ipairs(arcs) do
    local from = state_of(arc.from)
    if arc.on == "$" then
      from.finals = 1
    else
      spell[#spell + 1] = self:occurrence(arc.on, type).name
      from[#from + 1] = { on = #spell, to = state_of(arc.to).number }
    end
  end
  return removal(states, spell, MOST_OCCURRENCES)
    or options.refuse("an automaton is too long as a content model (limit expression-size)")
end

function Reader:fill_content(type, own)
  local word = (own.content or "EMPTY"):match "^%s*(.-)%s*$"
  local model = own.automaton and self:automaton(own.automaton, type)
    or word ~= "EMPTY" and word ~= "ANY" and self:parse(word, 1, type)
  if word == "ANY" and self.format == "xsd" then
    model, type.is_mixed = { name = "*", wildcard = { except = {} }, min = 0, max = math.huge }, true
  end
  type.is_any = word == "ANY" and not model
  if model and #term.leaves(model) > 0 then
    type.content = model
  elseif type.is_mixed and not own.template then
    type.is_mixed, type.text = nil, self:builtin "CDATA"
  end
end

--- Types and elements

function Reader:fill_attributes(type, own, base)
  local given = {}
  for _, attribute in ipairs(base and base.attributes or {}) do
    given[attribute.name] = attribute
  end
  for label, description in pairs(own.attributes or {}) do
    given[self:expand(label, true)] = description and self:attribute(label, description) or nil
  end
  for _, name in ipairs(options.sorted_keys(given)) do
    list.add_named(type.attributes, given[name])
  end
end

--- It is filled in later, since types can nest deeper than Lua's calls.
function Reader:type(key)
  if not self.made_types[key] and key ~= "#anyType" then
    local own = self.notation.types[key]
    local name = own.template and own.label and self:expand(own.label) or nil
    local type = { name = name, children = {}, attributes = {}, any_attribute = own.any_attribute }
    type.is_builtin = name and names.space_of(name) == namespaces.XSD
    type.is_abstract, type.is_complex =
      own.template and own.abstract, own.template and not self:is_simple(key)
    self.made_types[key], self.pending[#self.pending + 1] = type, key
    local base = (own.extends or own.restricts) and self:type(own.extends or own.restricts)
    type.base, type.restriction = base, base and type.is_complex and not own.extends or nil
    type.text = own.text and self:datatype(own.text)
    self:fill_attributes(type, own, base)
  end
  return self.made_types[key]
end

function Reader:element(key)
  if not self.made_elements[key] then
    local own = self.notation.types[key]
    local element =
      { name = self:expand(own.label or key), casts = {}, default = own.default, fixed = own.fixed }
    element.is_nillable, element.is_abstract = own.nillable, own.abstract
    self.made_elements[key], element.type = element, self:type(own.like or key)
    if own.like and self:is_simple(own.like) then
      element.type = { text = element.type.text, children = {}, attributes = {} }
    end
  end
  return self.made_elements[key]
end

function Reader:path(text)
  local steps, at = {}, 1
  while at <= #text do
    local sign, space, after = text:match("^%s*(@?)(%b{})()", at)
    if not space then
      space, sign, after = "", text:match("^%s*(@?)()", at)
    end
    local own, joint, next_at = text:match("^([^/|%s]*)%s*([/|]?)()", after)
    local is_name = space ~= "" or own ~= "" and own ~= "." and own ~= "*"
    steps[#steps + 1] = sign .. (is_name and self:expand(space .. own, sign == "@") or own) .. joint
    at = next_at
  end
  return table.concat(steps)
end

function Reader:identity(own)
  local element = self:element(own.scope)
  element.identities = list.extend(element.identities or {}, {
    {
      name = self:expand(own.name),
      shown = own.name,
      kind = own.refer and "keyref" or own.key and "key" or "unique",
      refer = own.refer and self:expand(own.refer),
      selector = self:path(own.selector),
      fields = list.map(own.fields, function(field)
        return self:path(field)
      end),
    },
  })
end

local function global_keys(notation)
  local root = notation.root or options.sorted_keys(notation.types)
  return list.extend(list.slice(notation.main or {}, 1), type(root) == "string" and { root } or root)
end

---@param notation table
---@param format "dtd"|"xsd"
---@return infer.Grammar
return function(notation, format)
  local whole = { format = format, globals = {}, types = {}, datatypes = {}, attributes = {}, prefixes = {} }
  local self = { notation = notation, format = format, whole = whole, pending = {} }
  self.made_datatypes, self.made_types, self.made_elements = {}, {}, {}
  setmetatable(self, Reader)
  for _, prefix in ipairs(options.sorted_keys(notation.namespaces or {})) do
    whole.prefixes[notation.namespaces[prefix]] = prefix ~= "" and prefix or nil
  end
  for _, label in ipairs(options.sorted_keys(notation.attributes or {})) do
    list.add_named(whole.attributes, self:attribute(label, notation.attributes[label]))
  end
  for _, key in ipairs(global_keys(notation)) do
    local own = notation.types[key]
    local element = not (own.template or own.instead or own.abstract and format == "dtd")
      and self:element(key)
    if element and not whole.globals[element.name] then
      list.add_named(whole.globals, element).is_global = true
    end
  end
  for _, key in ipairs(options.sorted_keys(notation.types)) do
    local type = notation.types[key].template and self:type(key)
    if type and type.name then
      list.add_named(whole.types, type)
    end
  end
  for _, own in ipairs(notation.identities or {}) do
    self:identity(own)
  end
  for _, key in ipairs(self.pending) do
    self:fill_content(self.made_types[key], notation.types[key])
  end
  whole.entities, whole.spaces = notation.entities or {}, notation.namespaces
  return whole
end
