--- The attributes and text that a product or a union gives an element. A grammar has neither, so they go by
--- the element's name: where its types disagree, it gets what any of them allows.
local core = require "xylem.core"
local list = require "xylem.list"
local options = require "xylem.options"

local leaves = {}

--- A description with those of the notation's own datatypes in place of their names.
local function inline(description, named)
  if type(description) ~= "table" then
    return named[description] and inline(named[description], named) or description
  end
  local copy = {}
  for key, value in pairs(description) do
    copy[key] = (key == "type" or key == "list") and inline(value, named) or value
  end
  copy.union = copy.union and list.map(copy.union, function(member)
    return inline(member, named)
  end)
  return copy
end

local function attributes_of(notation, own)
  local base = own.like or own.extends or own.restricts or own.instead
  local attributes = base and attributes_of(notation, notation.types[base]) or {}
  for name, description in pairs(own.attributes or {}) do
    attributes[name] = description and inline(description, notation.datatypes or {}) or nil
  end
  return attributes
end

local function text_of(notation, own)
  if own.like or own.instead then
    return text_of(notation, notation.types[own.like or own.instead])
  end
  local content = own.content or ""
  local is_free = content == "ANY" or content:find("#PCDATA", 1, true)
  return own.text and inline(own.text, notation.datatypes or {}) or is_free and "string" or nil
end

--- For each name as a grammar spells it, the leaves of each of its types.
---@param schemas xylem.Schema[]
---@return table<string, {attributes: table, text: string|table?}[]>
function leaves.by_name(schemas)
  local found = {}
  for _, schema in ipairs(schemas) do
    local notation = schema:notation()
    for _, each in ipairs(require("xylem.model").of(schema).core:types()) do
      local own, name = notation.types[each.name], each.expanded_label
      if own and not (own.template or own.nilled) then
        local both = { attributes = attributes_of(notation, own), text = text_of(notation, own) }
        both.is_wildcard = own.wildcard ~= nil
        found[name] = list.extend(found[name] or {}, { both })
      end
    end
  end
  return found
end

--- The description that `pick` finds in all the types, or else `looser` and true.
local function agree(types, pick, looser)
  local first = core.to_json { pick(types[1]) }
  for _, other in ipairs(types) do
    if core.to_json { pick(other) } ~= first then
      return looser, true
    end
  end
  return pick(types[1])
end

--- Sets the `attributes` of a type in the notation, and its `text` or `content`.
---@param made table with its `automaton`, if it can have children
---@param types {attributes: table, text: string|table?}[] that have its name
---@return string? change how it differs from those, for a warning
function leaves.add(made, types)
  local names, loosened = {}, {}
  for _, each in ipairs(types) do
    for name in pairs(each.attributes) do
      names[name] = true
    end
  end
  for _, name in ipairs(options.sorted_keys(names)) do
    local description, is_loosened = agree(types, function(each)
      return each.attributes[name]
    end, { optional = true })
    made.attributes = made.attributes or {}
    made.attributes[name], loosened[#loosened + 1] = description, is_loosened and "@" .. name or nil
  end
  local text, is_loosened = agree(types, function(each)
    return each.text
  end, "string")
  made.text, made.content = not made.automaton and text or nil, made.automaton and text and "#PCDATA"
  loosened[#loosened + 1] = is_loosened and "text" or nil
  if list.find_by(types, "is_wildcard", true) then
    return "is the one name that stands for a wildcard"
  end
  return loosened[1]
    and ("has types that differ in %s, so it takes any value"):format(table.concat(loosened, ", "))
end

return leaves
