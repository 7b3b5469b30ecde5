--- Reads a document that is being written into a tree. It may be unclosed, and may break off anywhere, which
--- is why libxml2 cannot do it. What makes no sense is passed over.
---
--- An element that is whole and well nested is only skimmed, and read when its parts are first asked for.
local core = require "xylem.core"
local options = require "xylem.options"

local reader = {}

--- Its items are its child elements.
---@class xylem.Node
---@field name string as written
---@field parent? xylem.Node
---@field depth? integer
---@field attributes {name: string, value: string, from: integer}[]
---@field text string all that is directly in it
---@field follows_text boolean there is text between it and the sibling before
---@field has_last_text boolean and after its last child
---@field is_closed? true
---@field move? xylem.Move that opens it, once a guide has followed it
---@field rivals? xylem.Move[] those that it was chosen from
---@field is_suggested? true it is not the draft's own
---@field entities? table<string, true> of the document: those that its DOCTYPE declares
---@field doctype? integer of the document: where that starts
---@field from? integer where it starts in the draft
---@field after? integer where it ends

local NAME = "[%w_:.\128-\255-]"
local ENTITIES = { lt = "<", gt = ">", amp = "&", quot = '"', apos = "'" }
reader.NAME, reader.ENTITIES = NAME, ENTITIES
local SECTIONS = {
  { opening = "<!--", closing = "-->" },
  { opening = "<?", closing = "?>" },
  { opening = "<![CDATA[", closing = "]]>", is_text = true },
}

--- Expands character references and the predefined entities.
---@param text string
---@return string
function reader.decode(text)
  return (
    text:gsub("&(#?)(%w+);", function(hash, name)
      local hex = name:match "^x(%x+)$"
      local code = hash == "#" and #name < 9 and tonumber(hex or name, hex and 16 or 10)
      return code and code <= 0x10FFFF and utf8.char(code) or ENTITIES[name]
    end)
  )
end

local Reader = {}
Reader.__index = Reader

--- `text` is a piece of the draft, which has `offset` bytes before it.
---@param open table the element that the piece starts in
---@param text string
---@param offset integer
---@return table
function reader.new(open, text, offset)
  return setmetatable({ open = open, nodes = { open }, text = text, offset = offset, faulty = {} }, Reader)
end

---@return xylem.Node
function reader.document()
  return { name = "", depth = 0, attributes = {}, pieces = {}, has_last_text = false, entities = {} }
end

function Reader:add_text(text)
  local node = self.open
  table.insert(node.pieces, text)
  node.has_last_text = node.has_last_text or text:find "%S" ~= nil
end

function Reader:add_element(name, at)
  local parent = self.open
  if parent.depth == core.max_document_depth then
    options.refuse("elements nest deeper than %d (limit document-depth)", core.max_document_depth)
  end
  local node = { name = name, parent = parent, depth = parent.depth + 1, from = self.offset + at }
  node.follows_text, parent.has_last_text = parent.has_last_text, false
  table.insert(parent, node)
  return node
end

function Reader:open_element(name, at)
  local node = self:add_element(name, at)
  node.attributes, node.pieces, node.has_last_text = {}, {}, false
  table.insert(self.nodes, node)
  self.open = node
end

--- An end tag also closes what was left open inside its element.
function Reader:close_element(name, after)
  local node = self.open
  while node.parent and node.name ~= name do
    node = node.parent
  end
  if node.parent then
    node.is_closed, node.after, self.open = true, after and self.offset + after, node.parent
  end
end

function Reader:finish()
  for _, node in ipairs(self.nodes) do
    node.text, node.pieces = table.concat(node.pieces), nil
  end
end

--- An element that has been skimmed. Its `skimmer` has its text.
local Skimmed = {}

local function read_tag(node)
  local skimmer = node.skimmer
  local start = node.from - skimmer.offset + #node.name + 1
  local tag = { attributes = {} }
  if not skimmer.text:find("^/?>", start) then
    reader.new(tag, skimmer.text, skimmer.offset):read_attributes(start)
  end
  node.attributes = tag.attributes
end

local function read_content(node)
  local skimmer = node.skimmer
  local _, start, stop = core.skim(skimmer.text, node.from - skimmer.offset, skimmer.faulty)
  if not rawget(node, "attributes") then
    read_tag(node)
  end
  setmetatable(node, nil)
  node.pieces, node.has_last_text, node.is_closed, node.skimmer = {}, false, true, nil
  local inner = reader.new(node, skimmer.text, skimmer.offset)
  if start < stop then
    inner:read(start, stop)
  end
  inner:finish()
end

function Skimmed:__index(key)
  if key == "attributes" then
    read_tag(self)
  elseif key == "text" or key == "has_last_text" or math.type(key) then
    read_content(self)
  end
  return key == "is_closed" or rawget(self, key)
end

function Skimmed:__len()
  read_content(self)
  return #self
end

--- Returns where the element ends, unless it has a fault.
function Reader:skim_element(at)
  if not self.faulty[at] then
    local name, _, _, after = core.skim(self.text, at, self.faulty)
    if name then
      local node = self:add_element(name, at)
      node.after, node.skimmer = self.offset + after, self
      setmetatable(node, Skimmed)
      return after
    end
  end
end

--- False if nothing within a node has one of some local names.
---@param node xylem.Node
---@param names string[]
---@return boolean
function reader.may_have(node, names)
  local skimmer = node.skimmer
  for _, name in ipairs(skimmer and names or {}) do
    local start = skimmer.text:find(">", node.from - skimmer.offset, true)
    local stop = math.max(node.after - skimmer.offset - #node.name - 3, start)
    if core.may_have_name(skimmer.text, start, stop, name) then
      return true
    end
  end
  return not skimmer
end

--- `remains` is what follows the tag's last whole attribute.
local function cursor_in_start_tag(remains)
  local start = remains:match "^.*%s()[^%s=]+%s*=%s*$" or remains:match "^.*%s()" or 1
  local typed = remains:sub(start)
  return {
    kind = remains:find "/" and "nowhere" or "attribute",
    typed = typed,
    attribute = typed:match "^[^%s=]*",
    space_before = start == 1 and " " or "",
  }
end

-- Each `read_` method returns where it stopped and, if the text broke off there, a cursor for that place.
-- Its kind is "nowhere" when nothing can be added.

function Reader:read_attributes(at)
  local text = self.text
  while true do
    local name, quote, start = text:match("^%s*(" .. NAME .. "+)%s*=%s*(['\"])()", at)
    if not name then
      break
    end
    local value, closing, after = text:match(("^([^<%s]*)(%s?)()"):format(quote, quote), start)
    if closing == "" and after > #text then
      return after, { kind = "value", typed = value, attribute = name, quote = quote }
    end
    table.insert(
      self.open.attributes,
      { name = name, value = reader.decode(value), from = self.offset + start }
    )
    at = after
  end
  local remains, closing, after = text:match("^([^<>]*)(>?)()", at)
  if closing == "" and after > #text then
    return after, cursor_in_start_tag(remains)
  elseif closing ~= "" and remains:sub(-1) == "/" then
    self:close_element(self.open.name, after)
  end
  return after
end

function Reader:read_section(at, section)
  local text = self.text
  local start = at + #section.opening
  local stop, last = text:find(section.closing, start, true)
  if not stop then
    return #text + 1, { kind = "nowhere" }
  elseif section.is_text then
    self:add_text(text:sub(start, stop - 1))
  end
  return last + 1
end

--- A DOCTYPE is read up to its internal subset, and each declaration in that by itself.
function Reader:read_declaration(at)
  local text = self.text
  local entity = text:match("^<!ENTITY%s+(" .. NAME .. "+)", at)
  if entity and self.open.entities then
    self.open.entities[entity] = true
  elseif self.open.entities and text:find("^<!DOCTYPE", at) then
    self.open.doctype = self.open.doctype or self.offset + at
  end
  repeat
    local mark, after = text:match("^[^'\"[>]*(['\"[>])()", at)
    if mark == "[" or mark == ">" then
      self.is_in_subset = self.is_in_subset or mark == "["
      return after
    end
    at = mark and text:match(mark .. "()", after)
  until not at
  return #text + 1, { kind = "nowhere" }
end

function Reader:read_markup(at)
  local text = self.text
  for _, section in ipairs(SECTIONS) do
    if text:sub(at, at + #section.opening - 1) == section.opening then
      return self:read_section(at, section)
    end
  end
  if text:find("^<!", at) then
    return self:read_declaration(at)
  end
  local slash, name, after = text:match("^<(/?)(" .. NAME .. "*)()", at)
  if after > #text then
    return after, { kind = "tag", typed = "<" .. slash .. name }
  elseif slash == "/" then
    if text:find("^%s*$", after) then
      return #text + 1, { kind = "nowhere" }
    end
    after = text:match("^%s*>?()", after)
    self:close_element(name, after)
  elseif name ~= "" then
    self:open_element(name, at)
    return self:read_attributes(after)
  end
  return after
end

--- Reads to the end of the text, and returns a cursor for that place; or only up to a tag at `stop`.
function Reader:read(at, stop)
  local text = self.text
  while true do
    local plain, after = text:match("^([^<]*)()", at)
    self:add_text(reader.decode(plain))
    self.is_in_subset = self.is_in_subset and not plain:find "%]%s*>"
    if after > #text or stop and after >= stop then
      return { kind = "content", typed = plain }
    end
    local cursor
    at = self:skim_element(after)
    if not at then
      at, cursor = self:read_markup(after)
    end
    if cursor then
      return cursor
    end
  end
end

return reader
