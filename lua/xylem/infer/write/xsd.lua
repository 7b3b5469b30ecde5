--- Writes a grammar as XML Schema, one file for each namespace.
local derive = require "xylem.infer.derive"
local escape = require "xylem.escape"
local grammar = require "xylem.infer.grammar"
local layout_of = require "xylem.infer.write.layout"
local list = require "xylem.list"
local names = require "xylem.infer.names"
local namespaces = require "xylem.namespaces"
local options = require "xylem.options"
local term = require "xylem.infer.term"

local xsd = {}

xsd.FACETS = {
  "whiteSpace",
  "pattern",
  "length",
  "minLength",
  "maxLength",
  "minInclusive",
  "minExclusive",
  "maxInclusive",
  "maxExclusive",
  "totalDigits",
  "fractionDigits",
}

local GROUPS = { [","] = "sequence", ["|"] = "choice", ["&"] = "all" }
local VALUE_KEYS = { default = true, fixed = true, value = true }
local KINDS = { "element", "group", "complexType", "simpleType", "attribute", "notation" }

local function quoted(value)
  return '"' .. escape(tostring(value), '"%c') .. '"'
end

--- A type's text, as a datatype that can be defined in its place.
local function own_datatype(type)
  return type.text.type and not type.text.name and type.text or { type = type.text }
end

--- An element of the XSD. `attributes` are names and values in turn; one that is false or nil is left out.
local function tag(kind, ...)
  local node, attributes = { kind = kind, start = "<xs:" .. kind }, table.pack(...)
  for index = 1, attributes.n, 2 do
    local value = attributes[index + 1]
    node.start = node.start .. (value and (" %s=%s"):format(attributes[index], quoted(value)) or "")
  end
  return node
end

local function holding(node, ...)
  for index = 1, select("#", ...) do
    node[#node + 1] = select(index, ...) or nil
  end
  return node
end

local function render(node, indent, lines)
  lines[#lines + 1] = indent .. node.start .. (#node == 0 and "/>" or ">")
  for _, child in ipairs(node) do
    render(child, indent .. "  ", lines)
  end
  lines[#lines + 1] = #node > 0 and ("%s</xs:%s>"):format(indent, node.kind) or nil
  return lines
end

--- Writes within one file.
---@class infer.Pen
---@field layout infer.Layout
---@field file table
local Pen = {}
Pen.__index = Pen

local function pen_for(layout, name)
  return setmetatable({ layout = layout, file = layout:file(names.space_of(name)) }, Pen)
end

--- Adds a top-level component to its file, once.
local function declare(layout, thing, name, make)
  layout.declared = layout.declared or {}
  if not layout.declared[thing] then
    layout.declared[thing] = true
    local pen = pen_for(layout, name)
    local parts = pen.file.parts
    local place = #parts + 1
    parts[place] = false
    parts[place] = make(pen, names.local_part(name))
  end
end

function Pen:prefix(space)
  local other = self.layout:file(space)
  self.file.imports[other] = true
  return space == "" and "" or other.prefix .. ":"
end

function Pen:qname(name)
  local space, own = names.split(name)
  return (space == namespaces.XSD and "xs:" or self:prefix(space)) .. own
end

function Pen:simple_type(datatype, name)
  local node
  if datatype.union then
    local named = list.map(datatype.union, function(member)
      return self:datatype_name(member, name and name .. "Member" or "Member")
    end)
    node = tag("union", "memberTypes", table.concat(named, " "))
  else
    local base = datatype.list or datatype.type
    local reference = self:datatype_name(base)
    node = tag(datatype.list and "list" or "restriction", datatype.list and "itemType" or "base", reference)
    holding(node, not reference and self:simple_type(base))
  end
  for _, facet in ipairs(xsd.FACETS) do
    holding(node, datatype[facet] and tag(facet, "value", datatype[facet]))
  end
  for _, value in ipairs(datatype.values or {}) do
    holding(node, tag("enumeration", "value", value))
  end
  return holding(tag("simpleType", "name", name), node)
end

--- Nil for one that has no name, unless there is a `hint` for it.
function Pen:datatype_name(datatype, hint)
  if type(datatype) == "string" then
    return datatype
  end
  local name = hint and self.layout:christen(datatype, self.file.space, hint) or self.layout.name_of[datatype]
  if name then
    declare(self.layout, datatype, name, function(pen, own)
      return pen:simple_type(datatype, own)
    end)
  end
  return name and self:qname(name)
end

function Pen:attribute(attribute, use)
  local default = not use and not attribute.fixed and attribute.default
  use = use or attribute.is_required and "required"
  local function declaration(pen, own, ...)
    local datatype = (attribute.global or attribute).datatype
    local reference = pen:datatype_name(datatype)
    local node = tag("attribute", "name", own, "type", reference, ...)
    return holding(node, not reference and pen:simple_type(datatype))
  end
  if names.space_of(attribute.name) == "" then
    return declaration(self, attribute.name, "use", use, "default", default, "fixed", attribute.fixed)
  end
  declare(self.layout, "@" .. attribute.name, attribute.name, declaration)
  return tag(
    "attribute",
    "ref",
    self:qname(attribute.name),
    "use",
    use,
    "default",
    default,
    "fixed",
    attribute.fixed
  )
end

function Pen:wildcard(kind, wildcard, ...)
  local spaces = list.map(wildcard.only or {}, function(space)
    return space == "" and "##local" or space == self.file.space and "##targetNamespace" or space
  end)
  local is_other = wildcard.except
    and #wildcard.except > 0
    and not names.is_allowed(wildcard, names.join(self.file.space, "x"))
  local namespace = wildcard.only and table.concat(spaces, " ") or is_other and "##other"
  return tag(kind, "namespace", namespace, "processContents", wildcard.process, ...)
end

function Pen:identity(identity)
  local function path(text)
    return (text:gsub("{(.-)}", function(space)
      return self:prefix(space)
    end))
  end
  local refer = identity.refer and self:qname(identity.refer)
  local node = tag(identity.kind, "name", names.local_part(identity.name), "refer", refer)
  holding(node, tag("selector", "xpath", path(identity.selector)))
  for _, field in ipairs(identity.fields) do
    holding(node, tag("field", "xpath", path(field)))
  end
  return node
end

function Pen:type_name(type, hint)
  if grammar.is_simple(type) then
    return self:datatype_name(type.text, hint)
  end
  return self.layout.name_of[type] and self:qname(self.layout.name_of[type])
end

function Pen:element(element, ...)
  local space, own = names.split(element.name)
  local reference = element.type and self:type_name(element.type, own)
  local form = space ~= self.file.space and "unqualified"
  local node = tag("element", "name", own, "type", reference, "form", form, ...)
  local more = tag("", "nillable", element.is_nillable, "abstract", element.is_abstract)
  local value = tag("", "default", not element.fixed and element.default, "fixed", element.fixed)
  node.start = node.start .. more.start:sub(5) .. value.start:sub(5)
  holding(node, element.type and not reference and self:complex_type(element.type))
  return list.extend(
    node,
    list.map(element.identities or {}, function(identity)
      return self:identity(identity)
    end)
  )
end

--- A local element that cannot be written in place, or not twice, gets a group of its own.
function Pen:child(element, ...)
  local space = names.space_of(element.name)
  if element.is_global then
    return tag("element", "ref", self:qname(element.name), ...)
  elseif space ~= "" and space ~= self.file.space or element.identities and self.layout.uses[element] > 1 then
    local name =
      self.layout:christen(element, space == "" and self.file.space or space, element.name .. "Group")
    declare(self.layout, element, name, function(pen, own)
      return holding(tag("group", "name", own), holding(tag "sequence", pen:element(element)))
    end)
    return tag("group", "ref", self:qname(name), ...)
  end
  return self:element(element, ...)
end

function Pen:particle(t, children)
  local min, max = t.min ~= 1 and t.min, t.max ~= 1 and (t.max == math.huge and "unbounded" or t.max)
  if t.wildcard then
    return self:wildcard("any", t.wildcard, "minOccurs", min, "maxOccurs", max)
  elseif t.name then
    return self:child(children[t.name], "minOccurs", min, "maxOccurs", max)
  end
  return list.extend(
    tag(GROUPS[t.joint], "minOccurs", min, "maxOccurs", max),
    list.map(t, function(member)
      return self:particle(member, children)
    end)
  )
end

--- Its content is stated in full, and its attributes only where they differ from the base's.
function Pen:restriction(type)
  local base, node = type.base, tag("restriction", "base", self:type_name(type.base, "Base"))
  if type.text ~= base.text then
    holding(node, self:simple_type(own_datatype(type)))
  elseif type.content then
    local model = term.as_group(type.content)
    holding(node, self:particle(model, type.children))
  end
  for _, attribute in ipairs(type.attributes) do
    holding(node, attribute ~= base.attributes[attribute.name] and self:attribute(attribute))
  end
  for _, attribute in ipairs(base.attributes) do
    holding(node, not type.attributes[attribute.name] and self:attribute(attribute, "prohibited"))
  end
  return holding(node, type.any_attribute and self:wildcard("anyAttribute", type.any_attribute))
end

function Pen:complex_type(type, name)
  local node = tag("complexType", "name", name, "mixed", type.is_mixed, "abstract", name and type.is_abstract)
  local body, model, attributes = node, type.content or term.EMPTY, type.attributes
  if type.restriction then
    return holding(
      node,
      holding(tag(type.text and "simpleContent" or "complexContent"), self:restriction(type))
    )
  elseif type.base then
    model, attributes = derive.additions(type)
  end
  if type.base or type.text then
    local base = type.base and self:type_name(type.base, "Base")
      or self:datatype_name(type.text, (name or "") .. "Value")
    body = tag("extension", "base", base)
    holding(node, holding(tag(type.text and "simpleContent" or "complexContent"), body))
  end
  if not term.is_empty(model) then
    holding(body, self:particle(term.as_group(model), type.children))
  end
  for _, attribute in ipairs(attributes) do
    holding(body, self:attribute(attribute))
  end
  holding(body, type.any_attribute and self:wildcard("anyAttribute", type.any_attribute))
  return node
end

local function declare_all(whole, layout)
  for _, element in ipairs(layout.elements) do
    if element.is_global then
      declare(layout, element, element.name, function(pen)
        return pen:element(element)
      end)
    end
  end
  for _, type in ipairs(layout.types) do
    local name = not type.is_builtin and layout.name_of[type]
    if name and not grammar.is_simple(type) then
      declare(layout, type, name, function(pen, own)
        return pen:complex_type(type, own)
      end)
    elseif name and type.text.name ~= name then
      declare(layout, type, name, function(pen, own)
        return pen:simple_type(own_datatype(type), own)
      end)
    end
  end
  for _, datatype in ipairs(whole.datatypes or {}) do
    pen_for(layout, datatype.name):datatype_name(datatype)
  end
  for _, notation in ipairs(whole.notations or {}) do
    declare(layout, notation, names.join(notation.space, notation.name), function(_, own)
      return tag("notation", "name", own, "public", notation.public, "system", notation.system)
    end)
  end
  for _, attribute in ipairs(whole.attributes or {}) do
    if names.space_of(attribute.name) ~= namespaces.XML then
      pen_for(layout, attribute.name):attribute(attribute)
    end
  end
end

--- The prefixes of an older schema that the values in these nodes may use, as QNames do.
local function add_value_prefixes(nodes, known, found)
  for _, node in ipairs(nodes) do
    for key, value in node.start:gmatch ' (%a+)="(.-)"' do
      for prefix in (VALUE_KEYS[key] and value or ""):gmatch "([^%s:]+):" do
        found[prefix] = known[prefix]
      end
    end
    add_value_prefixes(node, known, found)
  end
  return found
end

local function text_of(layout, file, locate)
  local start, imports = { '<xs:schema xmlns:xs="' .. namespaces.XSD .. '"' }, {}
  local wanted = add_value_prefixes(file.parts, layout.older_spaces, {})
  wanted.xs, wanted.xml = nil, nil
  for _, other in ipairs(layout.files) do
    if file.imports[other] and other.space ~= "" and other.space ~= namespaces.XML then
      start[#start + 1] = ("xmlns:%s=%s"):format(other.prefix, quoted(other.space))
      wanted[other.prefix] = nil
    end
    if other ~= file and (file.imports[other] or file == layout.files[1]) then
      local import =
        tag("import", "namespace", other.space ~= "" and other.space, "schemaLocation", locate(other))
      render(import, "  ", imports)
    end
  end
  for _, prefix in ipairs(options.sorted_keys(wanted)) do
    start[#start + 1] = ("xmlns:%s=%s"):format(prefix, quoted(wanted[prefix]))
  end
  if file.space ~= "" then
    list.extend(start, { "targetNamespace=" .. quoted(file.space), 'elementFormDefault="qualified"' })
  end
  local blocks =
    { table.concat(start, "\n           ") .. ">", #imports > 0 and table.concat(imports, "\n") or nil }
  for _, kind in ipairs(KINDS) do
    local joins = false -- declarations of one line make one block
    for _, part in ipairs(file.parts) do
      if part.kind == kind then
        local text = table.concat(render(part, "  ", {}), "\n")
        joins = joins and #part == 0
        blocks[#blocks + (joins and 0 or 1)] = joins and blocks[#blocks] .. "\n" .. text or text
        joins = #part == 0
      end
    end
  end
  return ('<?xml version="1.0" encoding="UTF-8"?>\n%s\n\n</xs:schema>\n'):format(table.concat(blocks, "\n\n"))
end

--- The files, the main one first. Each has a `prefix`, and a function `text` that takes a function from a
--- file to its location.
---@param whole infer.Grammar
---@return table[]
function xsd.files(whole)
  local layout = layout_of(whole)
  declare_all(whole, layout)
  for _, file in ipairs(layout.files) do
    file.text = function(locate)
      return text_of(layout, file, locate)
    end
  end
  return layout.files
end

return xsd
