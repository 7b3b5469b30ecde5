--- The plan for `from`: each element's context is its type in the older schema, which is then widened only
--- as far as its elements require. Elements that the schema lacks are inferred as they would be without it.
local build = require "xylem.infer.build"
local content = require "xylem.infer.content"
local datatypes = require "xylem.infer.datatypes"
local derive = require "xylem.infer.derive"
local evidence = require "xylem.infer.evidence"
local facets = require "xylem.infer.revise.facets"
local grammar = require "xylem.infer.grammar"
local list = require "xylem.list"
local names = require "xylem.infer.names"
local term = require "xylem.infer.term"
local widen = require "xylem.infer.revise.widen"

local Revision = {}
Revision.__index = Revision

local SHOWN_AROUND = 6

--- Placing

local function wildcard_for(type, name)
  return list.find(term.leaves(type.content or term.EMPTY), function(leaf)
    return leaf.wildcard and names.is_allowed(leaf.wildcard, name)
  end)
end

--- The older element that a child is. Or else nil, and the context of one that needs no declaration.
function Revision:find(parent, name)
  local type, global = parent and parent.is_old and parent.type, self.whole.globals[name]
  if type and type.children[name] then
    return type.children[name]
  end
  local leaf = type and wildcard_for(type, name)
  local process = parent and parent.process or leaf and (leaf.wildcard.process or "strict")
  if process == "skip" or process == "lax" and not global then
    return nil, self.unchecked[process]
  end
  return global
end

--- Elements of one type share a context, but for those whose default gives their text another meaning.
function Revision:context_of(type, element)
  local key = element and (element.default or element.fixed) and element or type
  if not self.contexts[key] then
    local name = element and element.name or type.name
    self.contexts[key] =
      { name = name, type = type, element = element, checks = {}, is_old = true, is_named = true }
    type.contexts = list.extend(type.contexts or {}, { self.contexts[key] })
    build.note(self.types, type)
  end
  return self.contexts[key]
end

function Revision:place(parent, name, cast)
  local element, unchecked = self:find(parent, name)
  local context = element and (element.type and self:context_of(element.type, element) or self.unchecked.lax)
    or unchecked
    or self.builder:context(parent, name)
  if not cast or context.process == "skip" then
    return context
  end
  local known = self.whole.types[cast]
  local own = known and self:context_of(known) or self.builder:cast(cast)
  if element or context.casts then
    build.note((element or context).casts, own.type)
  end
  return own
end

--- The declaration that checks an attribute's values, and whether a wildcard lets it in.
function Revision:attribute_of(type, name)
  local wildcard, global = type.any_attribute, self.whole.attributes[name]
  if type.attributes[name] or not (wildcard and names.is_allowed(wildcard, name)) then
    return type.attributes[name] or global, false
  end
  return wildcard.process ~= "skip" and global, global ~= nil or (wildcard.process or "strict") ~= "strict"
end

function Revision:tests(context, name)
  local type = context.is_old and context.type
  local holder
  if not name then
    holder = type and type.text and (context.element or {})
  elseif type then
    holder = self:attribute_of(type, name)
  elseif context.process ~= "skip" then
    holder = self.whole.attributes[name]
  end
  if not holder then
    return datatypes.TESTS
  end
  context.checks = context.checks or {}
  context.checks[name or "#"] = facets.checks(holder.datatype or type.text, holder.fixed)
  return facets.tests(context.checks[name or "#"])
end

--- Widening

function Revision:note(...)
  grammar.note(self.whole, ...)
end

function Revision:widen_attribute(context, attribute, leaf)
  local checks = context.checks[leaf.name]
  local datatype, changes = facets.widen(attribute.datatype, attribute, leaf, checks, self.whole.format)
  grammar.set_datatype(attribute, datatype)
  for _, change in ipairs(changes) do
    self:note(context.name, "@%s %s", names.local_part(leaf.name), change)
  end
end

function Revision:widen_values(context)
  local type = context.type
  for _, part in ipairs(context.found.leaves) do
    local leaf = evidence.leaf { part }
    if leaf.name and (context.checks or {})[leaf.name] then
      local attribute = context.is_old and self:attribute_of(type, leaf.name)
        or self.whole.attributes[leaf.name]
      self:widen_attribute(context, attribute, leaf)
      attribute.leaf = evidence.leaf(list.extend(attribute.leaf and attribute.leaf.parts or {}, { part }))
    elseif not leaf.name and context.is_old and type.text and context.checks["#"] then
      local changes
      type.text, changes =
        facets.widen(type.text, context.element or {}, leaf, context.checks["#"], self.whole.format)
      for _, change in ipairs(changes) do
        self:note(context.name, "the text %s", change)
      end
    end
  end
end

function Revision:widen_attributes(type, name)
  local seen = type.evidence
  for _, attribute in ipairs(type.attributes) do
    if attribute.is_required and (seen.attributes[attribute.name] or { stated = 0 }).stated < seen.count then
      attribute.is_required = false
      self:note(name, "@%s is now optional", names.local_part(attribute.name))
    end
  end
  for _, leaf in ipairs(seen.attributes) do
    local _, is_let_in = self:attribute_of(type, leaf.name)
    if not type.attributes[leaf.name] and not is_let_in then
      list.add_named(type.attributes, self.builder:attribute(leaf, false))
      self:note(name, "added the attribute @%s", names.local_part(leaf.name))
    end
  end
end

local function show(type)
  local model = type.content
    and term.format(type.content, function(name)
      return name:find "^%*" and "ANY" or names.local_part(name)
    end)
  return model and (type.is_mixed and "text and " or "") .. model or type.text and "text" or "empty"
end

--- Two long descriptions, without most of what they have in common at either end.
local function contrasted(before, after)
  local old, new = {}, {}
  for text, words in pairs { [before] = old, [after] = new } do
    for word in text:gmatch "%S+" do
      words[#words + 1] = word
    end
  end
  local head, tail, most = 0, 0, math.min(#old, #new)
  while head < most and old[head + 1] == new[head + 1] do
    head = head + 1
  end
  while head + tail < most and old[#old - tail] == new[#new - tail] do
    tail = tail + 1
  end
  local function middle(words)
    local first, last = head > SHOWN_AROUND and head or 1, #words - (tail > SHOWN_AROUND and tail - 1 or 0)
    return (first > 1 and "... " or "")
      .. table.concat(words, " ", first, last)
      .. (last < #words and " ..." or "")
  end
  return middle(old), middle(new)
end

function Revision:widen_content(type)
  local seen, is_dtd = type.evidence, self.whole.format == "dtd"
  local has_text = type.is_mixed or type.text or seen.with_text > 0
  if not has_text then
    content.sift(seen, self.method)
  end
  if not type.content and #seen.members == 0 then
    type.text = type.text
      or not type.is_mixed and (has_text or seen.has_filler) and (is_dtd and "CDATA" or "xs:string")
      or nil
  elseif has_text and (is_dtd or not type.content) then
    local members = {}
    for _, member in ipairs(list.extend(term.leaves(type.content or term.EMPTY), seen.members)) do
      if not members[member.name] then
        list.add_named(members, term.name(member.name))
      end
    end
    type.content, type.is_mixed, type.text = term.any_of(members, 0), true, nil
  elseif not type.content then
    type.content = term.optional(content.choose(seen, self.method))
  else
    type.is_mixed = has_text or nil
    type.content = widen(type.content, seen, self.method.spell, function(name)
      return term.bounded(not type.children[name] and wildcard_for(type, name) or term.name(name), 1, 1)
    end)
  end
end

--- A child that no content model names must be global for a validator to find it.
function Revision:add_child(context, member)
  local type = context and context.type
  local element, unchecked = self:find(context, member.name)
  if unchecked then
    return
  elseif element and member.is_nillable and not element.is_nillable then
    self:note(element.name, "is now nillable")
  end
  element = self.builder:child(context, member)
  if element.is_abstract then
    element.is_abstract = nil
    self:note(element.name, "is no longer abstract")
  end
  if type and not type.is_any and (type.children[member.name] or not wildcard_for(type, member.name)) then
    type.children[member.name] = element
  elseif not self.whole.globals[member.name] then
    element.is_global, self.new_globals[#self.new_globals + 1] = true, element
  end
end

function Revision:widen_type(type)
  local name, before = type.contexts[1].name, show(type)
  if type.is_abstract then
    type.is_abstract = nil
    self:note(name, "its type is no longer abstract")
  end
  self:widen_attributes(type, name)
  for _, context in ipairs(type.contexts) do
    for _, member in ipairs(context.found and context.found.members or {}) do
      self:add_child(context, member)
      if context.element and context.element.fixed then
        context.element.fixed = nil
        self:note(context.name, "the text is no longer fixed")
      end
    end
  end
  if not type.is_any and type.evidence:words() > 0 then
    self:widen_content(type)
  end
  if show(type) ~= before then
    self:note(name, "the content was %s and is now %s", contrasted(before, show(type)))
  end
end

--- Documents' roots go first, so that the schema reads from the top down.
function Revision:order_globals(survey)
  local globals = {}
  for _, element in ipairs(list.extend(list.slice(self.whole.globals, 1), self.new_globals)) do
    globals[element.name] = element
  end
  local roots = list.map(survey.roots, function(root)
    return globals[root.name]
  end)
  self.whole.globals =
    list.extend(list.extend(list.extend(globals, roots), self.whole.globals), self.new_globals)
end

function Revision:finish(survey, method, least)
  local whole, builder = self.whole, self.builder
  self.method, whole.changes, whole.noted = method, {}, {}
  for _, context in ipairs(survey.met) do
    self:widen_values(context)
  end
  builder.globals = whole.attributes
  builder:declare(survey, method, least, function(name, parent)
    return (self:find(parent, name))
  end)
  for _, root in ipairs(survey.roots) do
    self:add_child(nil, root)
  end
  for _, type in ipairs(self.types) do
    type.evidence = evidence.of(type.contexts)
    if type.evidence.count > 0 and not type.is_builtin then
      self:widen_type(type)
    end
  end
  self:order_globals(survey)
  for _, cast in ipairs(builder.casts) do
    self:note(list.add_named(whole.types, cast.type).name, "added this type")
  end
  for _, element in ipairs((grammar.walk(whole))) do
    if element.contexts then
      element.paths = nil
      self:note(element.name, "added this element")
    end
  end
  for space, prefix in pairs(survey.prefixes) do
    whole.prefixes[space] = whole.prefixes[space] or prefix
  end
  for name, text in pairs(survey.entities) do
    whole.entities[name] = text
  end
  return whole
end

local function longest_run(whole)
  local longest = 0
  for _, type in ipairs(select(2, grammar.walk(whole))) do
    for _, leaf in ipairs(term.leaves(type.content or term.EMPTY)) do
      longest = math.max(longest, leaf.min, leaf.max < math.huge and leaf.max + 1 or 0)
    end
  end
  return longest
end

---@param whole infer.Grammar the older schema, which the plan's `grammar` changes and returns
---@return infer.Plan
return function(whole)
  local self = setmetatable({ whole = whole, builder = build.new(whole.format) }, Revision)
  self.contexts, self.types, self.new_globals = {}, {}, {}
  derive.remember(whole)
  self.unchecked = { lax = { name = "", process = "lax" }, skip = { name = "", process = "skip" } }
  local plan =
    { has_spaces = whole.format == "xsd", entities = whole.entities, longest_run = longest_run(whole) }
  for key, method in pairs { place = self.place, tests = self.tests, grammar = self.finish } do
    plan[key] = function(...)
      return method(self, ...)
    end
  end
  return plan
end
