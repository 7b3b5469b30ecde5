--- Writes a grammar as a DTD.
local grammar = require "xylem.infer.grammar"
local list = require "xylem.list"
local options = require "xylem.options"
local term = require "xylem.infer.term"

local dtd = {}

local WIDTH = 100

local function quoted(text)
  return '"' .. text:gsub('[&<"%%%c]', function(byte)
    return ("&#%d;"):format(byte:byte())
  end) .. '"'
end

--- Breaks a long line after a connector.
local function wrapped(line, indent)
  local lines = { "" }
  for piece in line:gmatch "[^,|]*[,|]?" do
    if #lines[#lines] > #indent and utf8.len(lines[#lines] .. piece) > WIDTH then
      lines[#lines + 1] = indent .. piece:gsub("^ ", "")
    else
      lines[#lines] = lines[#lines] .. piece
    end
  end
  return table.concat(lines, "\n")
end

--- A DTD has no counts: "a{2,4}" is "a, a, (a, a?)?".
local function unfolded(t)
  local members = {}
  for _, member in ipairs(t) do
    list.extend(members, t.joint == "," and term.factors(unfolded(member)) or { unfolded(member) })
  end
  local once = t.name and term.name(t.name) or #members == 1 and members[1] or term.group(t.joint, members)
  local function marked(min, max)
    return term.bounded(term.is_once(once) and once or term.group(",", { once }), min, max)
  end
  if t.min <= 1 and (t.max == 1 or t.max == math.huge) then
    return term.is_once(t) and once or marked(t.min, t.max)
  end
  local laps = {}
  for _ = 1, t.max == math.huge and t.min - 1 or t.min do
    list.extend(laps, term.factors(once))
  end
  local rest = t.max == math.huge and marked(1, t.max) or nil
  for _ = t.min + 1, rest and 0 or t.max do
    rest = rest and term.group(",", { once, rest }, 0, 1) or marked(0, 1)
  end
  return term.group(",", list.extend(laps, { rest }))
end

--- What follows the name in an element's declaration.
local function content_of(type)
  if type.is_any or not type.content then
    return type.is_any and "ANY" or type.text and "(#PCDATA)" or "EMPTY"
  elseif type.is_mixed then
    local names = list.map(term.leaves(type.content), function(leaf)
      return " | " .. leaf.name
    end)
    return ("(#PCDATA%s)*"):format(table.concat(names))
  end
  local model = unfolded(type.content)
  return term.format(term.as_group(model))
end

---@param element infer.Element
---@return string
function dtd.element(element)
  return wrapped(("<!ELEMENT %s %s>"):format(element.name, content_of(element.type)), "  ")
end

local function row_of(attribute)
  local datatype, value = attribute.datatype, attribute.fixed or attribute.default
  local kind = datatype.values and ("(%s)"):format(table.concat(datatype.values, " | "))
    or datatype.type
    or datatype
  local use = value and (attribute.fixed and "#FIXED " or "") .. quoted(value)
  return { attribute.name, kind, use or attribute.is_required and "#REQUIRED" or "#IMPLIED" }
end

--- A break within the quoted value would change it.
local function line_of(start, row, indent)
  return wrapped(start .. row[1] .. " " .. row[2], indent) .. " " .. row[3]
end

--- Nil for an element without attributes.
---@param element infer.Element
---@return string?
function dtd.attributes(element)
  local rows, widths = list.map(element.type.attributes, row_of), { 0, 0 }
  if #rows <= 1 then
    return rows[1] and line_of("<!ATTLIST " .. element.name .. " ", rows[1], "  ") .. ">"
  end
  for _, row in ipairs(rows) do
    for column, width in ipairs(widths) do
      widths[column] = math.max(width, #row[column] <= WIDTH // 2 and utf8.len(row[column]) or 0)
    end
  end
  local lines = list.map(rows, function(row)
    for column, width in ipairs(widths) do
      row[column] = row[column] .. (" "):rep(width - utf8.len(row[column]))
    end
    return line_of("  ", row, "    ")
  end)
  return ("<!ATTLIST %s\n%s>"):format(element.name, table.concat(lines, "\n"))
end

--- The declarations of one element.
---@param element infer.Element
---@return string
function dtd.declarations(element)
  return table.concat({ dtd.element(element), dtd.attributes(element) }, "\n")
end

local function entity_lines(entities)
  local lines, is_declared = {}, {}
  for _, name in ipairs(options.sorted_keys(entities)) do
    local notation = entities[name].notation
    if notation and not is_declared[notation] then
      lines[#lines + 1], is_declared[notation] =
        ('<!NOTATION %s SYSTEM "%s">'):format(notation, notation), true
    end
    local value = notation and ('SYSTEM "%s" NDATA %s'):format(name, notation) or quoted(entities[name])
    lines[#lines + 1] = ("<!ENTITY %s %s>"):format(name, value)
  end
  return lines
end

--- Each element with children or attributes starts a paragraph, which the plain ones after it join.
---@param whole infer.Grammar
---@return string
function dtd.text(whole)
  local lines = entity_lines(whole.entities)
  for _, element in ipairs((grammar.walk(whole))) do
    local type = element.type
    if type and #lines > 0 and (type.content or #type.attributes > 0 or lines[#lines]:find "^<!ENTITY") then
      lines[#lines + 1] = ""
    end
    lines[#lines + 1] = type and dtd.declarations(element)
  end
  return table.concat(lines, "\n") .. "\n"
end

return dtd
