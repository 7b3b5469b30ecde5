--- A generated document as a tree that can be changed at will, whatever the schema says.
local escape = require "xylem.escape"
local list = require "xylem.list"
local options = require "xylem.options"

--- Its items are its children and its texts, in order.
---@class xylem.LooseElement
---@field name string as it is written
---@field parent? xylem.LooseElement
---@field attributes {name: string, value: string}[] their names begin with "@"
---@field type? xylem.ElementType if it was planned
---@field package linked? table<integer, string> see xylem.Keys
---@field line? integer where it was last written
---@field package is_mixed? boolean it may not be indented
---@field package prolog? string of the root
---@field package is_compact? boolean of the root: nothing is indented
local Element = { __name = "xylem.LooseElement" }
Element.__index = Element

local element = {}

local CHARACTERS = { amp = "&", lt = "<", gt = ">", quot = '"', apos = "'" }

local function unescape(text)
  return (
    text:gsub("&(#?%w+);", function(name)
      return CHARACTERS[name] or utf8.char(tonumber((name:gsub("^#", "0"))))
    end)
  )
end

---@param name string
---@return xylem.LooseElement
function element.new(name)
  return setmetatable({ name = name, attributes = {} }, Element)
end

--- Reads only what a compact generator writes, which has no comments or CDATA, and escapes every ">".
---@param xml string
---@return xylem.LooseElement root
function element.parse(xml)
  local start, document = xml:find "<[^?!]", element.new ""
  local open = document
  for is_end, name, rest, text in xml:gmatch("<(/?)([^%s/>]+)([^>]*)>([^<]*)", start) do
    if is_end == "" then
      open = open:insert(element.new(name))
      for attribute, value in rest:gmatch ' ([^=]+)="([^"]*)"' do
        open.attributes[#open.attributes + 1] = { name = "@" .. attribute, value = unescape(value) }
      end
    end
    open = (is_end ~= "" or rest:sub(-1) == "/") and open.parent or open
    open[#open + 1] = text ~= "" and unescape(text) or nil
  end
  local root = document[1]
  root.parent, root.prolog = nil, xml:sub(1, start - 1):gsub("%?><!", "?>\n<!", 1)
  return root
end

--- The value of an attribute, as in "@id", or with "." the element's own text.
---@param leaf string
---@return string?
function Element:get(leaf)
  if leaf == "." then
    return table.concat(list.filter(self, function(item)
      return type(item) == "string"
    end))
  end
  return (list.find_by(self.attributes, "name", leaf) or {}).value
end

--- Gives an attribute a value, or removes it. With ".", replaces the element's own text.
---@param leaf string
---@param value? string
---@return xylem.LooseElement self
function Element:set(leaf, value)
  options.expect(leaf, "string", 'element:set takes "@name" or "."')
  value = value ~= nil and tostring(value) or nil
  if leaf == "." then
    local items = list.concat { { value ~= "" and value or nil }, self:children() }
    table.move(items, 1, math.max(#self, #items), 1, self)
  elseif not leaf:find "^@." then
    options.refuse('element:set takes "@name" or ".", not "%s"', leaf)
  elseif value and self:get(leaf) then
    list.find_by(self.attributes, "name", leaf).value = value
  else
    self.attributes = list.filter(self.attributes, function(attribute)
      return attribute.name ~= leaf
    end)
    table.insert(self.attributes, value and { name = leaf, value = value })
  end
  return self
end

--- Has it this name, with or without a prefix?
---@param name string
---@return boolean
function Element:is_named(name)
  return self.name == name or self.name:match ":(.*)" == name
end

---@return xylem.LooseElement[]
function Element:children()
  return list.filter(self, function(item)
    return type(item) == "table"
  end)
end

local function index_of(self)
  for index, item in ipairs(self.parent) do
    if item == self then
      return index
    end
  end
end

--- Adds a child, which is first taken from where it stands. A name stands for a new, empty element.
---@param child xylem.LooseElement|string
---@param after? xylem.LooseElement by default it comes last
---@return xylem.LooseElement child
function Element:insert(child, after)
  child = type(child) == "string" and element.new(child) or child:remove()
  table.insert(self, after and index_of(after) + 1 or #self + 1, child)
  child.parent = self
  return child
end

---@return xylem.LooseElement self
function Element:remove()
  if self.parent then
    table.remove(self.parent, index_of(self))
    self.parent = nil
  end
  return self
end

--- A copy that stands nowhere yet.
---@return xylem.LooseElement
function Element:copy()
  local copy = element.new(self.name)
  copy.is_mixed, copy.prolog, copy.is_compact = self.is_mixed, self.prolog, self.is_compact
  for index, attribute in ipairs(self.attributes) do
    copy.attributes[index] = { name = attribute.name, value = attribute.value }
  end
  for index, item in ipairs(self) do
    copy[index] = type(item) == "string" and item or copy:insert(item:copy())
  end
  return copy
end

--- As in "/order/line[2]".
---@return string
function Element:path()
  local position, count = 0, 0
  for _, sibling in ipairs(self.parent or {}) do
    count = count + (sibling.name == self.name and 1 or 0)
    position = sibling == self and count or position
  end
  return ("%s/%s%s"):format(
    self.parent and self.parent:path() or "",
    self.name,
    count > 1 and "[" .. position .. "]" or ""
  )
end

local function put(self, out, indent)
  self.line = out.line
  out[#out + 1] = "<" .. self.name
  for _, attribute in ipairs(self.attributes) do
    out[#out + 1] = (' %s="%s"'):format(attribute.name:sub(2), escape(attribute.value, '>"\r\n\t'))
  end
  out[#out + 1] = self[1] and ">" or "/>"
  local inner = indent and not self.is_mixed and #self:children() == #self and indent .. "  "
  for _, item in ipairs(self) do
    if type(item) == "string" then
      out[#out + 1] = escape(item, ">\r\n")
    else
      out[#out + 1], out.line = inner or "", out.line + (inner and 1 or 0)
      put(item, out, inner)
    end
  end
  if self[1] then
    out[#out + 1], out.line =
      (inner and indent or "") .. "</" .. self.name .. ">", out.line + (inner and 1 or 0)
  end
  return out
end

--- The document of which it is the root.
---@return string
function Element:document()
  local out = { self.prolog, "\n", line = 2 + select(2, self.prolog:gsub("\n", "")) }
  return table.concat(put(self, out, not self.is_compact and "\n")) .. "\n"
end

return element
