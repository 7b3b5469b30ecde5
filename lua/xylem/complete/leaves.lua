--- What can be typed in a start tag, in quotes or in a text: attributes, values and entities.
local guide_module = require "xylem.complete.guide"
local instance = require "xylem.complete.instance"
local list = require "xylem.list"
local markup = require "xylem.complete.markup"
local options = require "xylem.options"
local reader = require "xylem.complete.reader"
local snippet = require "xylem.complete.snippet"
local values = require "xylem.complete.values"

local leaves = {}

local function has_prefix(text, prefix)
  return text:sub(1, #prefix) == prefix
end

local function matching(candidates, typed, quote)
  local found = {}
  typed = reader.decode(typed):match "^%s*(.*)"
  for _, each in ipairs(candidates) do
    if each.value ~= "" and has_prefix(each.value, typed) then
      local xml = markup.escape(each.value, quote)
      table.insert(found, { xml = xml, probability = each.probability, kind = "value" })
    end
  end
  return found
end

--- The words of a list's values and those that its datatype names, the likeliest first.
local function items_of(candidates, named, is_present)
  local items, by_value = {}, {}
  for _, each in ipairs(list.concat { candidates, named }) do
    for word in each.value:gmatch "%S+" do
      if not by_value[word] and not is_present[word] then
        by_value[word] = { value = word, probability = 0, order = #items }
        table.insert(items, by_value[word])
      end
      if by_value[word] then
        by_value[word].probability = math.min(by_value[word].probability + (each.probability or 0), 1)
      end
    end
  end
  table.sort(items, values.is_likelier)
  return items
end

--- In a list, a suggestion replaces one item.
local function values_at(guide, document, cursor, move)
  local candidates, named = values.of(guide, document, cursor.node, move), guide.explorer:items(move.source)
  if not named then
    return matching(candidates, cursor.typed, cursor.quote)
  end
  local before, typed = cursor.typed:match "^(.*%s)(.*)$"
  local rest, after = cursor.rest:match "^(%S*)(.*)"
  local is_present = {}
  for word in reader.decode((before or "") .. after):gmatch "%S+" do
    is_present[word] = true
  end
  cursor.typed, cursor.rest = typed or cursor.typed, rest
  return matching(items_of(candidates, named, is_present), cursor.typed, cursor.quote)
end

local function wildcard_attributes(guide, node)
  return guide.explorer:wildcard_attributes(node.move.child)
end

--- In an attribute's quotes.
---@param guide xylem.Guide
---@param document xylem.Node
---@param cursor xylem.Cursor
---@return xylem.Completion[]
function leaves.values(guide, document, cursor)
  local node = cursor.node
  local label = guide:label(node, cursor.attribute, true)
  local move = list.find_by(select(2, guide:enter(node)), "label", label)
  if move then
    return values_at(guide, document, cursor, move)
  end
  local stray = list.find_by(wildcard_attributes(guide, node), "label", label)
  local candidates = stray and stray.values or instance.types(guide, node, cursor.attribute)
  for _, each in ipairs(candidates) do
    each.probability = each.probability or 1 / #candidates
  end
  return matching(candidates, cursor.typed, cursor.quote)
end

local function absent_attributes(guide, document, node)
  local found, bindings = instance.attributes(guide, node), guide_module.bindings(node)
  local function add(label, best, probability)
    local name, declaration = markup.name(guide, node, label, true)
    node.bindings = bindings -- a declaration holds for its own suggestion alone
    if best then
      local xml = ('%s="%s"%s'):format(name, snippet.value(markup.escape(best.value, '"')), declaration)
      table.insert(found, { name = name, xml = xml, probability = probability })
    end
  end
  for _, move in ipairs(select(2, guide:enter(node))) do
    add(move.label, values.of(guide, document, node, move)[1], move.p)
  end
  local is_present = {}
  for _, attribute in ipairs(node.attributes) do
    is_present[guide:label(node, attribute.name, true) or false] = true
  end
  for _, stray in ipairs(wildcard_attributes(guide, node)) do
    add(stray.label, not is_present[stray.label] and stray.values[1], 0)
  end
  return found
end

--- In a start tag.
---@param guide xylem.Guide
---@param document xylem.Node
---@param cursor xylem.Cursor
---@return xylem.Completion[]
function leaves.attributes(guide, document, cursor)
  local found = {}
  for _, each in ipairs(absent_attributes(guide, document, cursor.node)) do
    if has_prefix(each.name, cursor.attribute) then
      each.kind = "attribute"
      table.insert(found, snippet.fill(each, cursor.space_before .. each.xml .. cursor.space_after))
    end
  end
  table.sort(found, function(a, b)
    return a.probability > b.probability or a.probability == b.probability and a.name < b.name
  end)
  return found
end

--- In simple content. Nil when the text needs nothing more, and the element lacks its end tag.
---@param guide xylem.Guide
---@param document xylem.Node
---@param cursor xylem.Cursor
---@return xylem.Completion[]?
function leaves.texts(guide, document, cursor)
  local node = cursor.node
  if not node.is_closed then
    cursor.rest = cursor.rest:match "^[^\r\n]*"
  end
  -- A comment or a CDATA section can cut a text into pieces, and a value would replace only one.
  local is_one_piece = node.text:gsub("%s", "") == reader.decode(cursor.typed .. cursor.rest):gsub("%s", "")
  node.text = nil
  local found = is_one_piece and values_at(guide, document, cursor, node.text_move) or {}
  if node.is_closed or found[1] and found[1].xml ~= cursor.typed then
    return found
  end
end

--- After an "&": the draft's own entities, the schema's, and XML's. Nil anywhere else.
---@param guide xylem.Guide
---@param document xylem.Node
---@param cursor xylem.Cursor
---@return xylem.Completion[]?
function leaves.entities(guide, document, cursor)
  local typed = (cursor.kind == "content" or cursor.kind == "value")
    and cursor.typed:match("&" .. reader.NAME .. "*$")
  if not typed then
    return nil
  end
  cursor.typed, cursor.rest = typed, ""
  local found, is_seen = {}, {}
  for _, entities in ipairs { document.entities, guide.explorer:entities(), reader.ENTITIES } do
    for _, name in ipairs(options.sorted_keys(entities)) do
      if has_prefix("&" .. name, typed) and not is_seen[name] then
        is_seen[name] = true
        table.insert(found, { xml = "&" .. name .. ";", name = name, kind = "entity" })
      end
    end
  end
  for _, each in ipairs(found) do
    each.probability = 1 / #found
  end
  return found
end

return leaves
