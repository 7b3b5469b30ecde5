--- From contexts to elements and types. In a DTD a name has one context. In an XSD it has one for each
--- name of a parent, and an xsi:type has one of its own.
local cluster = require "xylem.infer.cluster"
local content = require "xylem.infer.content"
local datatypes = require "xylem.infer.datatypes"
local evidence = require "xylem.infer.evidence"
local list = require "xylem.list"
local names = require "xylem.infer.names"
local namespaces = require "xylem.namespaces"
local term = require "xylem.infer.term"

local build = {}

---@class infer.NewContext: infer.Context
---@field name string of its elements, or of its xsi:type
---@field parent? string the name of their parents
---@field casts infer.Type[]
---@field is_global? boolean

--- The elements that no older schema declares.
---@class infer.Builder
---@field format "dtd"|"xsd"
---@field by_name infer.NewContext[][]
---@field casts infer.NewContext[]
---@field globals table<string, infer.Attribute> those of an older schema
local Builder = {}
Builder.__index = Builder

---@param format "dtd"|"xsd"
---@return infer.Builder
function build.new(format)
  return setmetatable({ format = format, by_name = {}, casts = {}, elements = {}, globals = {} }, Builder)
end

--- The context of a child that has no xsi:type.
---@param parent? infer.Context which has a `name`
---@param name string
---@return infer.NewContext
function Builder:context(parent, name)
  local siblings = self.by_name[name] or list.add_named(self.by_name, { name = name, by_parent = {} })
  local key = self.format == "xsd" and parent and (parent.is_named and "type " or "in ") .. parent.name or ""
  local context = siblings.by_parent[key]
  if not context then
    context = { name = name, casts = {}, parent = parent and not parent.is_named and parent.name or nil }
    siblings[#siblings + 1], siblings.by_parent[key] = context, context
    -- A file can declare locally only the names of its own namespace, and those of none.
    local space = names.space_of(name)
    context.is_global = self.format == "dtd"
      or not parent
      or space ~= "" and space ~= names.space_of(parent.name)
  end
  return context
end

--- The context of the elements that have this xsi:type.
---@param name string
---@return infer.Context
function Builder:cast(name)
  local type = { name = name, is_builtin = names.space_of(name) == namespaces.XSD }
  return self.casts[name] or list.add_named(self.casts, { name = name, type = type, is_named = true })
end

--- Appends an item, unless the list has it.
---@param items table
---@param item any
function build.note(items, item)
  items[#items + 1], items[item] = not items[item] and item or nil, true
  return item
end

--- Attributes in a namespace are declared once, so all the elements' values count.
local function pooled(self, leaf)
  if names.space_of(leaf.name) == "" then
    return leaf
  end
  self.pools[leaf.name] = self.pools[leaf.name]
    or evidence.leaf(list.filter(self.survey.leaves, function(other)
      return other.name == leaf.name
    end))
  return self.pools[leaf.name]
end

---@param leaf infer.Leaf
---@param is_required boolean
---@return infer.Attribute
function Builder:attribute(leaf, is_required)
  local choose = self.format == "dtd" and datatypes.for_dtd or datatypes.for_xsd
  local attribute = { name = leaf.name, is_required = is_required, leaf = pooled(self, leaf) }
  attribute.global = self.globals[leaf.name]
  attribute.datatype = attribute.global and attribute.global.datatype or choose(attribute.leaf, self.least)
  attribute.is_old = attribute.global ~= nil
  local is_declaration = leaf.name == "xmlns" or leaf.name:find "^xmlns:"
  if is_declaration and is_required and leaf.blanks == 0 and leaf.values and #leaf.values == 1 then
    attribute.is_required, attribute.fixed = false, leaf.values[1].value
  end
  return attribute
end

---@param leaf infer.Leaf
---@return infer.Datatype
function Builder:text(leaf)
  return self.format == "dtd" and "CDATA" or datatypes.for_xsd(leaf, self.least)
end

local function fill(self, type, contexts)
  local seen = evidence.of(contexts)
  type.evidence, type.children, type.attributes = seen, {}, {}
  for _, leaf in ipairs(seen.attributes) do
    list.add_named(type.attributes, self:attribute(leaf, leaf.stated == seen.count))
  end
  if #seen.members > 0 then
    type.is_mixed = seen.with_text > 0
    type.content = type.is_mixed and content.free(seen) or content.choose(seen, self.method)
  end
  if not type.content or term.is_empty(type.content) then
    type.content, type.text = nil, (seen.with_text > 0 or seen.has_filler) and self:text(seen.text) or nil
  end
  for _, context in ipairs(contexts) do
    for _, member in ipairs(context.found and context.found.members or {}) do
      type.children[member.name] = self:child(context, member)
    end
  end
end

--- The element that a member of a context is, once `declare` has run.
---@param parent? infer.Context
---@param member {name: string, is_nillable: boolean}
---@return infer.Element
function Builder:child(parent, member)
  local element = self.known(member.name, parent) or self:context(parent, member.name).element
  element.is_nillable = element.is_nillable or member.is_nillable
  return element
end

local function has_casts(context)
  return #context.casts > 0
end

--- The names at any depth within elements that have an xsi:type only at times, and so may get no type.
local function names_within_casts(self)
  local queue, is_within =
    list.filter(self.by_name, function(siblings)
      return list.find(siblings, has_casts)
    end), {}
  for _, siblings in ipairs(queue) do
    for _, context in ipairs(siblings) do
      for _, member in ipairs(context.found and context.found.members or {}) do
        queue[#queue + 1] = not is_within[member.name] and self.by_name[member.name] or nil
        is_within[member.name] = true
      end
    end
  end
  return is_within
end

--- Where xsi:type leaves an element open, validators check what it holds against any global of that name.
local function groups_of(siblings, is_within_cast)
  local globals, groups = {}, {}
  for _, context in ipairs(siblings) do
    table.insert(context.is_global and globals or groups, context.is_global and context or { context })
  end
  if list.find(siblings, has_casts) or is_within_cast then
    return { siblings }
  end
  groups[#groups + 1] = #globals > 0 and globals or nil
  return #groups > 1 and cluster(groups) or groups
end

local function paths_of(contexts, is_split)
  local name = contexts[1].name
  local paths = not is_split and { { name } }
    or list.map(contexts, function(context)
      return context.parent and { context.parent, name }
    end)
  return (not is_split or #paths == #contexts) and not list.find(contexts, has_casts) and paths or nil
end

local function new_element(contexts, is_split, is_first)
  local element = { name = contexts[1].name, type = {}, casts = {}, contexts = contexts }
  element.paths, element.is_only = paths_of(contexts, is_split), not is_split
  element.parent = is_split and not (is_first and #contexts > 1) and contexts[1].parent or nil
  for _, context in ipairs(contexts) do
    context.element, element.is_global = element, element.is_global or context.is_global
    for _, cast in ipairs(context.casts) do
      build.note(element.casts, cast)
    end
  end
  return element
end

--- Makes an element and a type for each cluster of contexts, and a type for each xsi:type.
---@param survey infer.Survey
---@param method infer.Method
---@param least integer how often a value must have come for the schema to name it
---@param known? fun(name: string, parent: infer.Context?): infer.Element? those that are not to be made
function Builder:declare(survey, method, least, known)
  self.survey, self.method, self.least, self.pools = survey, method, least, {}
  self.known = known or function() end
  local is_within_cast = names_within_casts(self)
  for _, siblings in ipairs(self.by_name) do
    local groups = groups_of(siblings, is_within_cast[siblings.name])
    for index, contexts in ipairs(groups) do
      self.elements[#self.elements + 1] = new_element(contexts, #groups > 1, index == 1)
    end
  end
  for _, cast in ipairs(self.casts) do
    fill(self, cast.type, { cast })
    cast.type.text = cast.type.is_builtin and "xs:" .. names.local_part(cast.name) or cast.type.text
  end
  for _, element in ipairs(self.elements) do
    fill(self, element.type, element.contexts)
    element.type.is_abstract = element.type.evidence.count == 0
  end
end

--- A plan for a corpus that has no older schema, with a function `grammar` to call after the survey.
---@param format "dtd"|"xsd"
---@return infer.Plan
function build.plan(format)
  local builder = build.new(format)
  local plan = { has_spaces = format == "xsd" }
  function plan.place(parent, name, cast)
    local context = builder:context(parent, name)
    if cast then
      build.note(context.casts, builder:cast(cast).type)
    end
    return cast and builder:cast(cast) or context
  end
  function plan.tests(_, attribute)
    return (attribute or format == "xsd") and datatypes.TESTS or {}
  end
  function plan.grammar(survey, method, least)
    builder:declare(survey, method, least)
    local whole = { format = format, globals = {}, types = {}, prefixes = survey.prefixes }
    for _, root in ipairs(survey.roots) do
      list.add_named(whole.globals, builder:child(nil, root))
    end
    for _, cast in ipairs(builder.casts) do
      list.add_named(whole.types, cast.type)
    end
    whole.entities, whole.changes = survey.entities, {}
    return whole
  end
  return plan
end

return build
