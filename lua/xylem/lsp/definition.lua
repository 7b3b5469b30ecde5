--- From a reference to the key that it names.
local list = require "xylem.list"
local place_at = require "xylem.lsp.place"
local reader = require "xylem.complete.reader"
local values = require "xylem.complete.values"

--- In a list, the item at the offset.
local function value_at(guide, place, bytes, offset)
  local whole = bytes:sub(place.start + 1, place.stop)
  if guide.explorer:items(place.leaf.source) then
    for word, after in whole:gmatch "(%S+)()" do
      if offset < place.start + after then
        return reader.decode(word)
      end
    end
  end
  return (place.attribute and place.attribute.value or place.node.text):match "^%s*(.-)%s*$"
end

---@param guide xylem.Guide
---@param text xylem.Text
---@param offset integer
---@return xylem.Range?
return function(guide, text, offset)
  local place = place_at(guide, text.bytes, offset)
  if not (place and place.leaf and place.is_in_value) then
    return nil
  end
  local keys = values.keys_for(guide, place.document, place.node, place.leaf)
  local key = list.find_by(keys, "value", value_at(guide, place, text.bytes, offset))
  if not key then
    return nil
  end
  local start, stop = text.bytes:match("^<[^>]*>()[^<]*()", key.from)
  if not start then
    start, stop = key.from, text.bytes:find(text.bytes:sub(key.from - 1, key.from - 1), key.from, true)
  end
  return text:range(start - 1, (stop or start) - 1)
end
