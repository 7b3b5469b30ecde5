--- The text that a fault is about, as the offsets of its two ends.
--- The core gives no more than a line or a tag.
local namespaces = require "xylem.namespaces"

local spans = {}

local NEAR = 4096

local function plain(text)
  return (text:gsub("%p", "%%%0"))
end

--- All of a line, but for its indentation.
---@param text xylem.Text
---@param line integer from 1
---@return integer start
---@return integer stop
function spans.line(text, line)
  local start, stop = text:line(line - 1)
  return math.min(text.bytes:match("^[ \t]*()", start + 1) - 1, stop), stop
end

--- The last whole value on a line that a message quotes. The line is the last of its tag.
---@param text xylem.Text
---@param line integer
---@param message string
---@return integer start
---@return integer stop
function spans.quoted(text, line, message)
  local start, stop = text:line(line - 1)
  local earlier = text.bytes:sub(math.max(start - NEAR, 0) + 1, start):reverse():match "^[^<>]*"
  local value, found = message:match '"(.-)"', nil
  local own = value and text.bytes:sub(start - #earlier + 1, stop) or ""
  for at in own:gmatch("[\"'>%s]()" .. plain(value or "") .. "[\"'<%s]") do
    found = start - #earlier + at - 1
  end
  if found then
    return found, found + #value
  end
  return spans.line(text, line)
end

--- The name in the tag that starts at an offset.
---@param bytes string
---@param tag integer
---@return integer start
---@return integer stop
function spans.name(bytes, tag)
  return tag, (bytes:match("^</?[^%s/>]*()", tag + 1) or tag + 1) - 1
end

local function attribute(bytes, tag, name)
  local first, _, after = bytes:match("^<[^<]-%s()" .. plain(name) .. "%s*=%s*(['\"]).-%2()", tag + 1)
  if first then
    return first - 1, after - 1
  end
  return spans.name(bytes, tag)
end

--- The element or the attribute at a path such as /order/line[2]/@n.
---@param bytes string
---@param document xylem.Node
---@param path string
---@return integer? start
---@return integer? stop
function spans.path(bytes, document, path)
  local node = document
  for name, number in path:gmatch "/([^/[]+)%[?(%d*)" do
    if name:find "^@" then
      return attribute(bytes, node.from - 1, name:sub(2))
    end
    local left, parent = tonumber(number) or 1, node
    for _, child in ipairs(parent) do
      left = left - (namespaces.local_name(child.name) == namespaces.local_name(name) and 1 or 0)
      node = left == 0 and node == parent and child or node
    end
    if node == parent then
      return nil
    end
  end
  if node.from then
    return spans.name(bytes, node.from - 1)
  end
end

--- An entity that holds markup is spelt out before a repair sees it, which shifts the offsets after it.
local function tag_of(text, change)
  local tag = change.offset
  local is_tag = text.bytes:find("^<", tag + 1)
  if is_tag and (change.leaf == "#text" or text:position(tag).line + 1 == change.line) then
    return tag
  end
  local start, stop = text:line(change.line - 1)
  local at = text.bytes:sub(start + 1, stop):find("<" .. plain(change.element) .. "%f[%s/>\0]")
  return at and start + at - 1
end

--- The text in front of a change's tag, an attribute in that, or else its name.
---@param text xylem.Text
---@param change xylem.Change
---@return integer start
---@return integer stop
function spans.change(text, change)
  local bytes, tag = text.bytes, tag_of(text, change)
  if not tag then
    return spans.line(text, change.line)
  elseif change.leaf and change.leaf:find "^#" then
    local gap = bytes:sub(math.max(tag - NEAR, 0) + 1, tag):reverse():match("^[^>]*"):reverse()
    local first, after = gap:match "()%S.-()%s*$"
    if first then
      return tag - #gap + first - 1, tag - #gap + after - 1
    end
  elseif change.leaf and change.kind ~= "fill" then
    return attribute(bytes, tag, change.leaf)
  end
  return spans.name(bytes, tag)
end

return spans
