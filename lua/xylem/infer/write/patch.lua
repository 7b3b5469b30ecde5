--- Brings the text of a DTD up to date in place, so that its comments, entities and order stay.
local dtd = require "xylem.infer.write.dtd"
local grammar = require "xylem.infer.grammar"
local list = require "xylem.list"

local patch = {}

local function end_of_declaration(text, at)
  repeat
    local mark, after = text:match("([>\"'])()", at)
    at = mark == ">" and after or text:find(mark, after, true) + 1
  until mark == ">"
  return at
end

--- Comments, declarations and what lies between them. Nil if declarations may come from elsewhere.
local function split(text)
  local pieces, at = {}, 1
  while at <= #text do
    local kind, name = text:match("^<!(%u+)%s+([^%s>(]+)", at)
    local after = kind and end_of_declaration(text, at)
      or text:match("^<!%-%-.-%-%->()", at)
      or text:match("^<%?.-%?>()", at)
      or text:match("^%s+()", at)
    if not after or name and name:find "^%%." or name == "%" and text:find("^%S+%s+%%%s+%S+%s+[SP]", at) then
      return nil
    end
    pieces[#pieces + 1], at = { text = text:sub(at, after - 1), kind = kind, name = name }, after
  end
  return pieces
end

local function pieces_of(pieces, kind, name)
  return list.filter(pieces, function(piece)
    return piece.kind == kind and piece.name == name
  end)
end

--- The pattern of an attribute's name within an ATTLIST.
local function name_pattern(attribute)
  return "%s" .. attribute.name:gsub("%p", "%%%0") .. "%s"
end

--- The grammar does not know NOTATION. An attribute keeps that type while it has just its old values.
local function as_declared(attribute, declarations)
  local group = declarations:match(name_pattern(attribute) .. "%s*NOTATION%s*(%b())")
  local values = attribute.datatype.values or {}
  if not group or not attribute.fixed and #values ~= select(2, group:gsub("[^%s|()]+", "")) then
    return attribute
  end
  return setmetatable({ datatype = "NOTATION " .. group }, { __index = attribute })
end

local function replace_attributes(pieces, element)
  local lists, type = pieces_of(pieces, "ATTLIST", element.name), element.type
  local old = table.concat(list.map(lists, function(piece)
    return piece.text:gsub("^%S+%s+%S+", "")
  end))
  local attributes = list.sorted(type.attributes, function(attribute)
    return old:find(name_pattern(attribute)) or #old + 1
  end)
  attributes = list.map(attributes, function(attribute)
    return as_declared(attribute, old)
  end)
  local text = dtd.attributes { name = element.name, type = { attributes = attributes } }
  for index, piece in ipairs(lists) do
    piece.text = index == 1 and text or ""
  end
  if #lists == 0 then
    local declaration = pieces_of(pieces, "ELEMENT", element.name)[1]
    declaration.text = declaration.text .. "\n" .. text
  end
end

--- Not if the DTD has modules or conditional sections.
---@param text string
---@return boolean
function patch.can(text)
  return split(text) ~= nil
end

---@param text string of the older DTD, in UTF-8
---@param old infer.Grammar as that text has it
---@param new infer.Grammar
---@return string? text nil if the DTD has modules or conditional sections
function patch.apply(text, old, new)
  local pieces, added = split((text:gsub("^<%?xml%s.-%?>%s*", ""))), {}
  for _, element in ipairs(pieces and grammar.walk(new) or {}) do
    local before = old.globals[element.name]
    if before and dtd.element(before) ~= dtd.element(element) then
      pieces_of(pieces, "ELEMENT", element.name)[1].text = dtd.element(element)
    end
    if before and dtd.attributes(before) ~= dtd.attributes(element) then
      replace_attributes(pieces, element)
    end
    added[#added + 1] = not before and dtd.declarations(element) .. "\n" or nil
  end
  return pieces
    and table
        .concat(list.map(pieces, function(piece)
          return piece.text
        end))
        :gsub("%s*$", #added > 0 and "\n\n" or "\n", 1)
      .. table.concat(added)
end

return patch
