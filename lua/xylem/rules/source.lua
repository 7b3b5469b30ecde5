--- Reads Schematron files into elements, with their includes in place.
local list = require "xylem.list"
local options = require "xylem.options"

--- Its children, elements and strings, are its list part.
---@class xylem.RuleElement
---@field tag string "rule" for Schematron's own, "xsl:function" for XSLT's, and else "{namespace}name"
---@field attributes table<string, string>
---@field namespaces table<string, string> those in scope
---@field file string
---@field line integer

local source = {}

local PREFIXES =
  { ["http://purl.oclc.org/dsdl/schematron"] = "", ["http://www.w3.org/1999/XSL/Transform"] = "xsl:" }
local MOST_ELEMENTS, MOST_NESTED = 300000, 100

--- Raises an error that names the element's place.
---@param element xylem.RuleElement
---@param format string
---@param ... any
function source.refuse(element, format, ...)
  options.refuse("%s:%d: %s", element.file, element.line, format:format(...))
end

---@param element xylem.RuleElement
---@param name string of an attribute that it must have
---@return string
function source.required(element, name)
  return element.attributes[name]
    or source.refuse(element, "<%s> lacks its attribute '%s'", element.tag, name)
end

--- Its child elements, or those with one tag.
---@param element xylem.RuleElement
---@param tag? string
---@return xylem.RuleElement[]
function source.children(element, tag)
  return list.filter(element, function(child)
    return type(child) == "table" and (not tag or child.tag == tag)
  end)
end

--- Counts an element that is about to be gone into. Includes and abstract parts can multiply without end.
---@param budget {elements: integer}
---@param element xylem.RuleElement
---@param depth integer
function source.count(budget, element, depth)
  budget.elements = budget.elements + 1
  if depth > MOST_NESTED then
    source.refuse(element, "this is nested over %d deep, or takes in itself (limit rules-size)", MOST_NESTED)
  elseif budget.elements > MOST_ELEMENTS then
    source.refuse(element, "written out, the rules have over %d elements (limit rules-size)", MOST_ELEMENTS)
  end
end

--- Returns the root, and the elements by their ids.
local function build(nodes, file)
  local document, by_id = { namespaces = {} }, {}
  local elements = { [0] = document }
  for number, node in ipairs(nodes) do
    local parent = elements[node.parent]
    if node.kind == "element" then
      local tag = (PREFIXES[node.space] or "{" .. node.space .. "}") .. node.name
      elements[number] =
        { tag = tag, attributes = {}, namespaces = parent.namespaces, file = file, line = node.line }
      parent[#parent + 1] = elements[number]
    elseif node.kind == "namespace" then
      local inherited = parent.namespaces
      parent.namespaces = { [node.name] = node.value }
      for prefix, space in pairs(inherited) do
        parent.namespaces[prefix] = parent.namespaces[prefix] or space
      end
    elseif node.kind == "attribute" then
      parent.attributes[node.shown] = node.value
      if node.name == "id" then
        by_id[node.value] = by_id[node.value] or parent
      end
    elseif node.kind == "text" then
      parent[#parent + 1] = node.value
    end
  end
  return document[1], by_id
end

local function target_of(reading, reference)
  local uri, id = source.required(reference, "href"):match "^%s*([^#]-)%s*#(.*)$"
  local key = reference.file .. "\0" .. (uri or reference.attributes.href)
  if not reading.files[key] then
    local nodes, path = reading.core:nodes(uri or reference.attributes.href, reference.file)
    reading.files[key] = { build(nodes or source.refuse(reference, "%s", path), path) }
  end
  local root, by_id = table.unpack(reading.files[key])
  return not id and root
    or by_id[id]
    or source.refuse(reference, "%s has no element with the id '%s'", root.file, id)
end

local function expand(reading, element, depth)
  source.count(reading, element, depth)
  if element.tag == "include" then
    return expand(reading, target_of(reading, element), depth + 1)
  end
  local copy = source.emptied(element)
  for _, child in ipairs(element) do
    if type(child) == "table" and child.tag == "extends" and child.attributes.href then
      list.extend(copy, expand(reading, target_of(reading, child), depth + 1))
    else
      copy[#copy + 1] = type(child) == "string" and child or expand(reading, child, depth + 1)
    end
  end
  return copy
end

--- A copy with no children.
---@param element xylem.RuleElement
---@return xylem.RuleElement
function source.emptied(element)
  local copy = {}
  for _, key in ipairs { "tag", "attributes", "namespaces", "file", "line" } do
    copy[key] = element[key]
  end
  return copy
end

---@param core userdata the rules' own, which decides what files may be read
---@param path string
---@return xylem.RuleElement schema
function source.read(core, path)
  local root = build(options.insist(core:nodes(path)), path)
  if root.tag:find "^xsl:" then
    source.refuse(root, "this is an XSLT stylesheet; give the Schematron file that it was made from")
  elseif root.tag ~= "schema" then
    source.refuse(
      root,
      "expected ISO Schematron's <schema>, in http://purl.oclc.org/dsdl/schematron, not %s",
      root.tag
    )
  end
  return expand({ core = core, files = {}, elements = 0 }, root, 0)
end

return source
