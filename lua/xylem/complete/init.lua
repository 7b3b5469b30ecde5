--- The likeliest ways to go on at some place in a draft. docs/complete.md gives the rules.
local children = require "xylem.complete.children"
local draft = require "xylem.complete.draft"
local guide_module = require "xylem.complete.guide"
local instance = require "xylem.complete.instance"
local markup = require "xylem.complete.markup"
local options = require "xylem.options"
local values = require "xylem.complete.values"

---@class xylem.Completion
---@field xml string
---@field probability number
---@field kind "element"|"end"|"attribute"|"value"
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

--- The commonest reason is a namespace that the draft has not declared.
local function refuse_element(guide, configuration, node)
  local place = node.parent.parent and ("in <%s> there"):format(node.parent.name) or "as the root"
  for _, move in ipairs(guide.has_namespaces and guide:moves((guide:past_text(configuration))) or {}) do
    if move.child then
      local name, space = guide.explorer:name(move.label)
      if name == node.name:match "[^:]*$" then
        local needed = space == "" and "no namespace" or ('the namespace "%s"'):format(space)
        options.refuse("the schema allows <%s> %s only in %s", node.name, place, needed)
      end
    end
  end
  options.refuse("the schema does not allow <%s> %s, so it cannot be completed", node.name, place)
end

--- The configuration at the cursor. It gives the elements around the cursor their moves.
local function descend(guide, cursor)
  local line = { cursor.node }
  while line[#line].parent do
    line[#line + 1] = line[#line].parent
  end
  for height = #line, 2, -1 do
    local parent, child, count = line[height], line[height - 1], 1
    while parent[count] ~= child do
      count = count + 1
    end
    local configuration = guide:follow(parent, count)
    if not child.move then
      refuse_element(guide, configuration, child)
    end
  end
  return guide:follow(cursor.node, cursor.before)
end

local function has_prefix(text, prefix)
  return text:sub(1, #prefix) == prefix
end

local function values_at(cursor, candidates)
  local typed, found = draft.decode(cursor.typed):match "^%s*(.*)", {}
  for _, each in ipairs(candidates) do
    if each.value ~= "" and has_prefix(each.value, typed) then
      local xml = markup.escape(each.value, cursor.quote)
      table.insert(found, { xml = xml, probability = each.probability, kind = "value" })
    end
  end
  return found
end

local function attribute_values(guide, document, node, name)
  local label = guide:label(node, name, true)
  local _, absent = guide:enter(node)
  for _, move in ipairs(absent) do
    if move.label == label then
      return (values.of(guide, document, node, move))
    end
  end
  return instance.types(guide, node, name)
end

local function absent_attributes(guide, document, node)
  local found, bindings = instance.attributes(guide, node), guide_module.bindings(node)
  local _, absent = guide:enter(node)
  for _, move in ipairs(absent) do
    local name, declaration = markup.name(guide, node, move.label, true)
    node.bindings = bindings -- a declaration holds for its own suggestion alone
    local best = values.of(guide, document, node, move)[1]
    if best then
      local xml = ('%s="%s"%s'):format(name, markup.escape(best.value, '"'), declaration)
      table.insert(found, { name = name, xml = xml, probability = move.p })
    end
  end
  return found
end

local function attributes_at(guide, document, cursor)
  local found = {}
  for _, each in ipairs(absent_attributes(guide, document, cursor.node)) do
    if has_prefix(each.name, cursor.attribute) then
      each.kind, each.xml = "attribute", cursor.space_before .. each.xml .. cursor.space_after
      table.insert(found, each)
    end
  end
  table.sort(found, function(a, b)
    return a.probability > b.probability or a.probability == b.probability and a.name < b.name
  end)
  return found
end

--- In simple content. Nil when the text needs nothing more, and the element lacks its end tag.
local function texts_at(guide, document, cursor)
  local node = cursor.node
  if not node.is_closed then
    cursor.rest = cursor.rest:match "^[^\r\n]*"
  end
  -- A comment or a CDATA section can cut a text into pieces, and a value would replace only one.
  local is_one_piece = node.text:gsub("%s", "") == draft.decode(cursor.typed .. cursor.rest):gsub("%s", "")
  node.text = nil
  local found = is_one_piece and values_at(cursor, values.of(guide, document, node, node.text_move)) or {}
  if node.is_closed or found[1] and found[1].xml ~= cursor.typed then
    return found
  end
end

local function completions_at(guide, document, cursor, count, subtrees)
  local configuration = descend(guide, cursor)
  if cursor.kind == "attribute" then
    return attributes_at(guide, document, cursor)
  elseif cursor.kind == "value" then
    return values_at(cursor, attribute_values(guide, document, cursor.node, cursor.attribute))
  elseif cursor.kind == "content" then
    local found = cursor.node.text_move and texts_at(guide, document, cursor)
    if found then
      return found
    end
    cursor.typed, cursor.rest = "", ""
  end
  return children.at(guide, document, cursor, configuration, count, subtrees)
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
  local document, cursor = draft.read(text, offset_of(text, given.at))
  if not cursor then
    return {}
  end
  local guide = guide_module.new(model, given)
  guide.cursor = cursor
  local found = completions_at(guide, document, cursor, count, given.subtrees)
  found = table.move(found, 1, math.min(count, #found), 1, {})
  for _, completion in ipairs(found) do
    completion.replaces, completion.replaces_after = cursor.typed, cursor.rest
  end
  return found
end
