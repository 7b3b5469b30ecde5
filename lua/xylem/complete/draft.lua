--- A draft with a cursor in it. The text before the cursor is read as if it were all. Then the name, value or
--- element that the cursor is within is cut out, since a suggestion replaces it, and reading goes on.
local reader = require "xylem.complete.reader"

local draft = {}

---@class xylem.Cursor
---@field kind "content"|"tag"|"attribute"|"value" among children or in text, after a "<", within a start
---tag, or in quotes
---@field node xylem.Node the element that it is in
---@field before integer how many of the node's children come before it
---@field follows_text boolean
---@field typed string what stands before it of the text, tag, attribute or value
---@field rest string and what stands after it
---@field attribute? string the name so far, or of the attribute whose value it is in
---@field quote? string that opens the value
---@field space_before? string what a new attribute needs to stand apart
---@field space_after? string
---@field is_in_end_tag? boolean

local NAME = reader.NAME

--- For each kind of cursor, a function that finds its `rest` at the start of the text after it, and returns
--- where to read on. What the cursor is in may go on there, or may have been left unfinished.
local resume = {}

function resume.content(_, cursor, text)
  cursor.rest = text:match "^[^<]*"
  if cursor.typed:find("&#?" .. NAME .. "*$") and text:find("^#?" .. NAME .. "*;") then
    cursor.kind = "nowhere"
  end
  return 1
end

--- Where the element that starts the text ends or, if it is unclosed, its start tag.
local function end_of_element(text)
  local document = reader.document()
  local own = reader.new(document, text, 0)
  local end_of_tag = own:skim_element(1) or own:read_markup(1)
  if not document[1].after then
    own:read(end_of_tag)
  end
  return document[1].after or end_of_tag
end

function resume.tag(own, cursor, text)
  local whole = cursor.typed .. text
  local after = whole:match("^</" .. NAME .. "*%s*>()") or whole:match "^<>()"
  cursor.is_in_end_tag = whole:find "^</" ~= nil
  if whole:find "^<[!?]" then
    cursor.kind = "nowhere"
  elseif cursor.is_in_end_tag then
    own:close_element(own.open.name)
  elseif whole:find("^<" .. NAME .. "[^<]*>") then
    after = end_of_element(whole)
  end
  cursor.rest = after and whole:sub(#cursor.typed + 1, after - 1) or ""
  return #cursor.rest + 1
end

--- Nothing replaces a namespace declaration, since the names around it depend on it.
local function is_declaration(attribute)
  return attribute:find "^xmlns%f[%s:=\0]"
end

function resume.attribute(own, cursor, text)
  local whole, name = cursor.typed .. text, "^" .. NAME .. "+"
  local attribute = whole:match(name .. '%s*=%s*"[^<"]*"') or whole:match(name .. "%s*=%s*'[^<']*'")
  cursor.rest = cursor.typed ~= "" and (attribute or whole:match(name) or ""):sub(#cursor.typed + 1) or ""
  if whole:find "^%s*=" or cursor.rest ~= "" and is_declaration(whole) then
    cursor.kind = "nowhere"
  end
  cursor.space_after = text:find("^" .. NAME, #cursor.rest + 1) and " " or ""
  return (own:read_attributes(#cursor.rest + 1))
end

--- A quote with a word straight after it opens the next value, and does not close this one.
function resume.value(own, cursor, text)
  local rest = text:match(("^([^<%s]*)%s%%f[%%s/>\0]"):format(cursor.quote, cursor.quote))
  cursor.rest = rest or ""
  if is_declaration(cursor.attribute) then
    cursor.kind = "nowhere"
  end
  return (own:read_attributes(rest and #rest + 2 or 1))
end

---@param text string
---@param offset integer the bytes before the cursor
---@return xylem.Node? document whose child is the root; nil in a comment or the like
---@return xylem.Cursor?
function draft.read(text, offset)
  local document = reader.document()
  local before = reader.new(document, text:sub(1, offset), 0)
  local cursor = before:read(1)
  if cursor.kind == "nowhere" or before.is_in_subset and #document == 0 then
    return nil
  end
  cursor.node, cursor.before, cursor.follows_text = before.open, #before.open, before.open.has_last_text
  local after = reader.new(before.open, text:sub(offset + 1), offset)
  after.nodes = before.nodes
  after:read(resume[cursor.kind](after, cursor, after.text))
  if cursor.kind == "nowhere" then
    return nil
  end
  after:finish()
  return document, cursor
end

--- All of a draft, with no cursor in it.
---@param text string
---@return xylem.Node document
function draft.whole(text)
  local document = reader.document()
  local own = reader.new(document, text, 0)
  own:read(1)
  own:finish()
  return document
end

return draft
