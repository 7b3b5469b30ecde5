--- The text of an open document, and the protocol's positions in it. An offset is a count of bytes.
---@class xylem.Text
---@field bytes string
---@field package encoding "utf-8"|"utf-16"|"utf-32" whose units a position counts
---@field package starts? integer[] the offset of each line
local Text = {}
Text.__index = Text

local text = {}

---@alias xylem.Position {line: integer, character: integer} both from 0
---@alias xylem.Range {start: xylem.Position, end: xylem.Position}

---@param bytes string
---@param encoding string
---@return xylem.Text
function text.new(bytes, encoding)
  return setmetatable({ bytes = bytes, encoding = encoding }, Text)
end

function Text:line_starts()
  if not self.starts then
    local bytes, starts = self.bytes, { 0 }
    local has_returns, at = bytes:find("\r", 1, true), 0
    repeat
      at = bytes:find(has_returns and "[\r\n]" or "\n", at + 1, not has_returns)
      at = at and has_returns and bytes:find("^\r\n", at) and at + 1 or at
      starts[#starts + 1] = at
    until not at
    self.starts = starts
  end
  return self.starts
end

--- The offsets of a line's two ends. One past the last is the last.
---@param number integer from 0
---@return integer start
---@return integer stop before its line end
function Text:line(number)
  local starts = self:line_starts()
  local start, next = starts[math.min(math.max(number, 0) + 1, #starts)], starts[math.max(number, 0) + 2]
  local ending = next and (next - start > 1 and self.bytes:find("^\r\n", next - 1) and 2 or 1)
  return start, next and next - ending or #self.bytes
end

local function units_in(self, bytes)
  if self.encoding == "utf-8" then
    return #bytes
  end
  return utf8.len(bytes) + (self.encoding == "utf-16" and select(2, bytes:gsub("[\xF0-\xF4]", "")) or 0)
end

--- A position past the end of its line or of the text stands for that end.
---@param position xylem.Position
---@return integer
function Text:offset(position)
  if position.line >= #self:line_starts() then
    return #self.bytes
  end
  local at, stop = self:line(position.line)
  local left = position.character
  while left > 0 and at < stop do
    -- No character has more units than bytes, so this many bytes never go too far.
    local next = math.min(at + left, stop)
    next = utf8.offset(self.bytes, 0, next + 1) - 1
    next = next > at and next or utf8.offset(self.bytes, 2, at + 1) - 1
    left, at = left - units_in(self, self.bytes:sub(at + 1, next)), next
  end
  return at
end

---@param offset integer
---@return xylem.Position
function Text:position(offset)
  offset = utf8.offset(self.bytes, 0, math.min(offset, #self.bytes) + 1) - 1
  local starts = self:line_starts()
  local low, high = 1, #starts
  while low < high do
    local middle = (low + high + 1) // 2
    low, high = starts[middle] <= offset and middle or low, starts[middle] <= offset and high or middle - 1
  end
  return { line = low - 1, character = units_in(self, self.bytes:sub(starts[low] + 1, offset)) }
end

---@param start integer
---@param stop integer
---@return xylem.Range
function Text:range(start, stop)
  return { start = self:position(start), ["end"] = self:position(stop) }
end

--- The text after one of the protocol's changes.
---@param change {range: xylem.Range?, text: string}
---@return xylem.Text
function Text:changed(change)
  local start = change.range and self:offset(change.range.start) or 0
  local stop = change.range and math.max(self:offset(change.range["end"]), start) or #self.bytes
  return text.new(self.bytes:sub(1, start) .. change.text .. self.bytes:sub(stop + 1), self.encoding)
end

--- The same bytes, but that an XML declaration names no encoding, since the editor has decoded them;
--- and that a lone CR is an LF, so that libxml2 counts the lines alike.
---@return string
function Text:as_file()
  local bytes = self.bytes:find("\r", 1, true) and self.bytes:gsub("\r\n?", { ["\r"] = "\n" }) or self.bytes
  local before, named, after = bytes:match "^(.?.?.?<%?xml%s[^>]-)(encoding%s*=%s*['\"][^'\">]*['\"])()"
  return before and before .. named:gsub("%S", " ") .. bytes:sub(after) or bytes
end

return text
