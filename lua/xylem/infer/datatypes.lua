--- Chooses a datatype for a leaf. The survey has tried each value against the tests.
local list = require "xylem.list"
local names = require "xylem.infer.names"
local namespaces = require "xylem.namespaces"

local datatypes = {}

--- A built-in type's name, or a table as in docs/datatypes.md that may have a `name` of its own.
---@alias infer.Datatype string|table

local function spelt(pattern, base)
  return { type = base or "token", pattern = pattern }
end

local NAME = [[[A-Za-z_][A-Za-z0-9_.\-]*]]
local SHORT, LONG = "-?(0|[1-9][0-9]{0,5})", "-?(0|[1-9][0-9]{0,17})"

-- Narrowest first, each with the values that it takes to believe it. The patterns keep to spellings that
-- a program would write back unchanged, so that 00742 stays a string, and that all validators accept.
local SIMPLE = {
  { "boolean", spelt "true|false", least = 1 },
  { "integer", spelt(LONG), least = 3 },
  { "decimal", spelt(LONG .. [[(\.[0-9]{1,6})?|]] .. SHORT .. [[\.[0-9]{1,18}]]), least = 3 },
  { "double", spelt(LONG .. [[(\.[0-9]+([eE][+\-]?[0-9]{1,2})?)?]]), least = 3 },
  { "date", spelt("[12][0-9]{3}-.*", "date"), least = 1 },
  { "dateTime", spelt("[12][0-9]{3}-.*", "dateTime"), least = 1 },
  { "time", spelt(".*", "time"), least = 1 },
  { "duration", spelt("P[0-9YMDTHS]{2,12}", "duration"), least = 3 },
}
local OTHERS = {
  { "name", spelt(NAME) },
  { "names", spelt(("%s( %s)*"):format(NAME, NAME)) },
  { "nmtoken", "NMTOKEN" },
}

local BITS = {}

--- Every plan's tests begin with these.
datatypes.TESTS = {}
for index, test in ipairs(list.extend(list.slice(SIMPLE, 1), OTHERS)) do
  BITS[test[1]], datatypes.TESTS[index] = 1 << index - 1, test[2]
end

local MOST_VALUES, USES_PER_VALUE, LONGEST_VALUE = 12, 8, 24

--- Did every value pass the test of this name?
---@param leaf infer.Leaf
---@param test string
---@return boolean
function datatypes.holds(leaf, test)
  return leaf.count > 0 and leaf.blanks == 0 and not leaf.is_padded and leaf.failed & BITS[test] == 0
end

--- The narrowest built-in type that the values bear out.
---@param leaf infer.Leaf
---@return string
function datatypes.builtin(leaf)
  local found = list.find(SIMPLE, function(test)
    return leaf.count >= test.least and datatypes.holds(leaf, test[1])
  end)
  return found and "xs:" .. found[1] or "xs:string"
end

local function sorted_values(leaf)
  local values = list.map(leaf.values, function(entry)
    return entry.value
  end)
  table.sort(values)
  return values
end

--- A value that came only once, or in one document of several, is a sign of others yet to come.
local function is_closed(leaf, least)
  local values = leaf.values or {}
  return #values >= 2
    and #values <= MOST_VALUES
    and leaf.count >= USES_PER_VALUE * #values
    and leaf.blanks == 0
    and not leaf.is_padded
    and list.all(values, function(entry)
      local is_spread = entry.documents > 1 or leaf.documents < 3
      local is_word = #entry.value <= LONGEST_VALUE and entry.value:find "^%a" and not entry.value:find "%c"
      return entry.count >= math.max(least, 2) and is_spread and is_word
    end)
end

---@param leaf infer.Leaf
---@param least integer how often a value must have come for the schema to name it
---@return infer.Datatype
function datatypes.for_xsd(leaf, least)
  local builtin = datatypes.builtin(leaf)
  if leaf.name == names.join(namespaces.XML, "id") and datatypes.holds(leaf, "name") then
    return "xs:ID"
  elseif
    builtin == "xs:string"
    and is_closed(leaf, least)
    and names.space_of(leaf.name or "") ~= namespaces.XML
  then
    return { type = builtin, values = sorted_values(leaf) }
  end
  return builtin
end

---@param leaf infer.Leaf of an attribute
---@param least integer as for `for_xsd`
---@return infer.Datatype
function datatypes.for_dtd(leaf, least)
  local is_token = datatypes.holds(leaf, "nmtoken")
  if leaf.name == "xml:id" then
    return "ID"
  elseif datatypes.holds(leaf, "boolean") then
    return { type = "NMTOKEN", values = { "true", "false" } }
  elseif leaf.name == "xml:space" and is_token and leaf.values then
    return { type = "NMTOKEN", values = sorted_values(leaf) }
  elseif is_token and is_closed(leaf, least) and not leaf.name:find "^xml" then
    return { type = "NMTOKEN", values = sorted_values(leaf) }
  end
  return "CDATA"
end

return datatypes
