--- Writes out abstract patterns and abstract rules where they are used.
local list = require "xylem.list"
local source = require "xylem.rules.source"

local abstract = {}

local function is_abstract(element)
  return element.attributes.abstract == "true"
end

--- A name does not end in a full stop, which may follow it in a message.
local function substitute(text, values)
  return (text:gsub("%$([%w_.\128-\255-]*[%w_\128-\255-])", values))
end

--- A copy with the parameters' values in place, and with the rules that `extends` names.
local function write_out(work, element, values, depth)
  source.count(work, element, depth)
  local copy = source.emptied(element)
  copy.attributes = {}
  for name, value in pairs(element.attributes) do
    copy.attributes[name] = substitute(value, values)
  end
  for _, child in ipairs(element) do
    if type(child) == "string" then
      copy[#copy + 1] = substitute(child, values)
    elseif child.tag == "extends" then
      local id = source.required(child, "rule")
      local rule = work.rule[id] or source.refuse(child, "there is no abstract rule '%s'", id)
      list.extend(copy, write_out(work, rule, values, depth + 1))
    elseif not (child.tag == "rule" and is_abstract(child)) then
      copy[#copy + 1] = write_out(work, child, values, depth + 1)
    end
  end
  return copy
end

local function instance_of(work, pattern)
  local id, values = pattern.attributes["is-a"], {}
  local template = work.pattern[id] or source.refuse(pattern, "there is no abstract pattern '%s'", id)
  for _, parameter in ipairs(source.children(pattern, "param")) do
    values[source.required(parameter, "name"):match "^%s*(.-)%s*$"] = source.required(parameter, "value")
  end
  local instance = write_out(work, template, values, 0)
  instance.attributes = pattern.attributes
  return instance
end

local function find_abstract(work, element)
  for _, child in ipairs(source.children(element)) do
    if (child.tag == "pattern" or child.tag == "rule") and is_abstract(child) then
      work[child.tag][source.required(child, "id")] = child
    end
    find_abstract(work, child)
  end
end

--- A schema's patterns, with nothing abstract left in them.
---@param schema xylem.RuleElement
---@return xylem.RuleElement[]
function abstract.patterns(schema)
  local work = { pattern = {}, rule = {}, elements = 0 }
  find_abstract(work, schema)
  return list.map(source.children(schema, "pattern"), function(pattern)
    if pattern.attributes["is-a"] then
      return instance_of(work, pattern)
    end
    return not is_abstract(pattern) and write_out(work, pattern, {}, 0)
  end)
end

return abstract
