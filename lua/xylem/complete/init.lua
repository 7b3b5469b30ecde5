--- The likeliest ways to go on at some place in a draft. docs/complete.md gives the rules.
local guide = require "xylem.complete.guide"
local options = require "xylem.options"
local suggest = require "xylem.complete.suggest"

---@class xylem.Completion
---@field xml string
---@field probability number
---@field kind "element"|"end"|"attribute"|"value"|"entity"
---@field snippet? string the same on several lines, with a tab stop such as ${1:text} for each value
---@field name? string of the element or attribute
---@field order? integer sorts the elements as the schema does
---@field replaces string what has been typed of it, just before the cursor
---@field replaces_after string what it also stands in for, just after the cursor

local USUAL_COUNT = 5

--- Lines and columns count from 1, and a column is a character.
local function offset_of(text, at)
  if not at then
    return #text
  end
  local line, column = at:match "^(%d+):(%d+)$"
  line, column = math.tointeger(tonumber(line or "")), math.tointeger(tonumber(column or ""))
  if not (line and column and line > 0 and column > 0) then
    options.refuse("'%s' is not a place such as 12:5, a line and a column from 1", at)
  end
  local start = text:match "^\u{FEFF}()" or 1
  for passed = 1, line - 1 do
    start = text:match("^[^\r\n]*\r\n()", start)
      or text:match("^[^\r\n]*[\r\n]()", start)
      or options.refuse("there is no line %d: the document has %d", line, passed)
  end
  local whole = text:match("[^\r\n]*", start)
  return start - 2 + (utf8.offset(whole, column) or #whole + 1)
end

---@param model xylem.Model
---@param text string the draft, in UTF-8
---@param given? xylem.Options `at`, `k` and `subtrees`, and those of a generator
---@return xylem.Completion[]
return function(model, text, given)
  given = options.check(given)
  local count = math.tointeger(given.k or USUAL_COUNT)
  if type(text) ~= "string" or not utf8.len(text) then
    error("model:complete takes the text of a document, in UTF-8", 2)
  end
  options.at_least("k", count, 1)
  return suggest(guide.new(model, given), text, offset_of(text, given.at), count, given.subtrees)
end
