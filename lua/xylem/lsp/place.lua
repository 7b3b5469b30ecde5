--- What stands at an offset of a draft: an element's tag, an attribute or a text.
local draft = require "xylem.complete.draft"

---@class xylem.Place
---@field document xylem.Node
---@field node xylem.Node
---@field attribute? {name: string, value: string}
---@field leaf? xylem.Move of the attribute or the text, if the schema has it
---@field is_in_value boolean
---@field start integer the offset of the name, or of the value if it is in that
---@field stop integer

local function innermost(node, at)
  local found
  for _, child in ipairs(node) do
    found = child.from <= at and child or found
  end
  return found and at < (found.after or math.huge) and innermost(found, at) or node
end

local function in_attribute(bytes, node, at)
  local name_start = node.from + #node.name + 1
  for _, attribute in ipairs(node.attributes) do
    name_start = bytes:find(attribute.name, name_start, true)
    local quote = bytes:find(bytes:sub(attribute.from - 1, attribute.from - 1), attribute.from, true)
      or #bytes
    if at >= attribute.from - 1 and at <= quote then
      return { attribute = attribute, is_in_value = true, start = attribute.from - 1, stop = quote - 1 }
    elseif at >= name_start and at <= quote then
      return { attribute = attribute, start = name_start - 1, stop = name_start - 1 + #attribute.name }
    end
    name_start = quote
  end
  return nil, bytes:find(">", name_start, true) or #bytes
end

local function in_element(bytes, node, at)
  local place, tag_end = in_attribute(bytes, node, at)
  if place then
    return place
  elseif at <= tag_end then
    return { start = node.from, stop = node.from + #node.name }
  end
  local end_tag = node.after and node.after - #bytes:sub(tag_end, node.after - 1):reverse():match "^[^<]*<?"
  if end_tag and at >= end_tag then
    return { start = end_tag + 1, stop = end_tag + 1 + #node.name }
  end
  return node.text_move and { is_in_value = true, start = tag_end, stop = (end_tag or #bytes + 1) - 1 }
end

--- Nil between elements, and within one that the schema does not allow.
---@param guide xylem.Guide
---@param bytes string
---@param offset integer
---@return xylem.Place?
return function(guide, bytes, offset)
  local document = draft.whole(bytes)
  local node = innermost(document, offset + 1)
  if node == document or guide:follow_to(node) then
    return nil
  end
  guide:follow(node, 0)
  local place = in_element(bytes, node, offset + 1)
  if place then
    place.document, place.node = document, node
    if place.attribute then
      place.leaf = place.attribute.move
    else
      place.leaf = node.text_move
    end
  end
  return place
end
