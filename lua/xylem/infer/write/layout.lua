--- Decides, for the files of an XSD, what is declared where and under which name. Roots, and elements
--- that another namespace uses, are global. Other elements are local. A type gets a name if it has
--- children or several uses.
local grammar = require "xylem.infer.grammar"
local list = require "xylem.list"
local names = require "xylem.infer.names"
local namespaces = require "xylem.namespaces"

---@class infer.Layout
---@field files {space: string, prefix: string}[] also by namespace. The first is the main one
---@field older_spaces table<string, string> by prefix
---@field elements infer.Element[]
---@field types infer.Type[]
---@field name_of table<table, string> for the types and datatypes that have one
---@field uses table<table, integer> how many declarations each element and type has
local Layout = {}
Layout.__index = Layout

local function capitalized(name)
  return (names.local_part(name):gsub("^%l", string.upper):gsub("[-_.]+(%l)", string.upper))
end

--- The last word of a namespace that says something, as in "urn:example:bakery:1.0".
local function word_of(space)
  local word = "ns"
  for found in space:gsub("^%a+://[^/]*", ""):gmatch "%a%w+" do
    word = #found <= 12 and found:lower() or word
  end
  return word
end

--- The file of a namespace.
---@param space string
---@return table
function Layout:file(space)
  if not self.files[space] then
    local given = self.prefixes[space]
    local wanted = given and not given:find "^ns%d+$" and given or word_of(space)
    local prefix = space == namespaces.XML and "xml"
      or names.fresh(self.taken_prefixes, wanted:lower():find "^xml" and "ns" or wanted)
    local file = { name = space, space = space, prefix = prefix, imports = {}, parts = {} }
    list.add_named(self.files, file)
  end
  return self.files[space]
end

--- Gives something a name in a namespace, unless it has one.
---@return string
function Layout:christen(thing, space, hint)
  self.name_of[thing] = self.name_of[thing] or names.fresh(self.taken, names.join(space, capitalized(hint)))
  return self.name_of[thing]
end

local function count_uses(self)
  local function use(thing, count)
    self.uses[thing] = (self.uses[thing] or 0) + count
  end
  for _, type in ipairs(self.types) do
    for _, child in ipairs(grammar.children(type)) do
      use(child, child.is_global and 0 or 1)
    end
    if type.base then
      use(type.base, 2)
    end
  end
  for _, element in ipairs(self.elements) do
    use(element, element.is_global and 1 or 0)
    if element.type then
      use(element.type, self.uses[element])
    end
  end
end

--- The type of an element in no namespace lives with the first type that has such an element.
local function name_types(self)
  local homes = {}
  for _, element in ipairs(self.elements) do
    local type, space = element.type, names.space_of(element.name)
    local home = space == "" and not element.is_global and homes[element] or space
    if type and not grammar.is_simple(type) then
      local is_inline = self.uses[type] == 1
        and (element.is_global or not type.content)
        and not type.is_abstract
      local hint = (element.parent and capitalized(element.parent) or "") .. capitalized(element.name)
      if not is_inline then
        self:christen(type, home, hint)
      end
      for _, child in ipairs(grammar.children(type)) do
        homes[child] = homes[child] or names.space_of(self.name_of[type] or names.join(home, hint))
      end
    end
  end
end

---@param whole infer.Grammar
---@return infer.Layout
return function(whole)
  local self = setmetatable({ files = {}, name_of = {}, uses = {}, taken = {} }, Layout)
  self.prefixes, self.taken_prefixes = whole.prefixes, { xs = true, xsi = true }
  self.older_spaces = whole.spaces or {}
  self.elements, self.types = grammar.walk(whole)
  self:file(names.space_of(whole.globals[1].name))
  for _, named in ipairs(list.extend(list.slice(self.types, 1), whole.datatypes or {})) do
    if named.name then
      self.name_of[named], self.taken[named.name] = named.name, true
    end
  end
  count_uses(self)
  name_types(self)
  for _, type in ipairs(self.types) do
    if not self.name_of[type] and self.uses[type] > 1 and not grammar.is_simple(type) then
      self:christen(type, self.files[1].space, "Base")
    end
  end
  return self
end
