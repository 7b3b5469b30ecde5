--- Reads from an assertion what a generator can see to before it draws: a part that is required or forbidden,
--- a count, or a list of codes.
local list = require "xylem.list"

--- Of the elements or attributes at a path: how many each parent has, or which values they take.
---@class xylem.Demand
---@field path string
---@field least? integer
---@field most? number
---@field codes? string[]

local demands = {}

local function unwrapped(x)
  return x.kind == "," and #x == 1 and unwrapped(x[1]) or x
end

--- The names of a path without predicates. The first is "/" from the root, or "//" from anywhere.
local function names_of(x)
  x = unwrapped(x)
  if x.kind == "/" and x[1].kind == "root" and x[2].kind == "descendant" then
    return #x[2] == 0 and x[2].text ~= "" and { "//", x[2].text }
  elseif x.kind == "/" then
    local first, rest = names_of(x[1]), names_of(x[2])
    return first and rest and list.extend(first, rest)
  elseif x.kind == "child" or x.kind == "attribute" then
    return #x == 0 and x.text ~= "" and { (x.kind == "child" and "" or "@") .. x.text }
  end
  return x.kind == "root" and { "/" } or x.kind == "." and {}
end

local function leaf_of(x)
  x = unwrapped(x)
  return (x.kind == "normalize-space" or x.kind == "string") and leaf_of(x[1]) or names_of(x)
end

local function literals_of(x)
  x = unwrapped(x)
  local texts = list.map(x.kind == "," and x or { x }, function(item)
    return item.kind == "literal" and item.text
  end)
  return #texts == math.max(#x, 1) and texts
end

--- The leaf and the codes of `@a = ('x', 'y')`, of `@a = 'x' or @a = 'y'`, or of
--- `contains(' x y ', concat(' ', @a, ' '))`.
local function codes_of(x)
  x = unwrapped(x)
  if x.kind == "=" then
    return leaf_of(x[1]), literals_of(x[2])
  elseif x.kind == "or" then
    local leaf, codes = codes_of(x[1])
    local other, more = codes_of(x[2])
    local is_one = leaf and other and table.concat(leaf, "/") == table.concat(other, "/")
    return is_one and leaf, codes and more and list.extend(codes, more)
  elseif x.kind == "contains" and x[1].kind == "literal" and x[2].kind == "concat" and #x[2] == 3 then
    local codes = {}
    for code in x[1].text:gmatch "%S+" do
      codes[#codes + 1] = code
    end
    return leaf_of(x[2][2]), codes[1] and codes
  end
end

local function add_count(found, names, least, most)
  if not names or least > 0 and names[1] == "//" then
    return
  end
  for last = 1, least > 0 and #names - 1 or 0 do
    found[#found + 1] = { names = list.slice(names, 1, last), least = 1, most = math.huge }
  end
  found[#found + 1] = names[1] and { names = names, least = least, most = most }
end

--- The bounds that `count(a) OPERATOR n` sets.
local BOUNDS = { ["="] = { 0, 0 }, ["<="] = { nil, 0 }, ["<"] = { nil, -1 }, [">="] = { 0 }, [">"] = { 1 } }

local function add_demands(found, x, holds)
  x = unwrapped(x)
  local leaf, codes = codes_of(x)
  local number = BOUNDS[x.kind]
    and unwrapped(x[1]).kind == "count"
    and x[2].kind == "literal"
    and math.tointeger(tonumber(x[2].text))
  if x.kind == (holds and "and" or "or") then
    add_demands(found, x[1], holds)
    add_demands(found, x[2], holds)
  elseif x.kind == "not" or x.kind == "empty" or x.kind == "exists" or x.kind == "boolean" then
    add_demands(found, x[1], holds == (x.kind == "exists" or x.kind == "boolean"))
  elseif names_of(x) then
    add_count(found, names_of(x), holds and 1 or 0, holds and math.huge or 0)
  elseif holds and leaf and codes then
    add_count(found, leaf, 1, math.huge)
    found[#found + 1] = { names = leaf, codes = codes }
  elseif holds and x.kind == "!=" and x[2].kind == "literal" then
    add_count(found, leaf_of(x[1]), 1, math.huge)
  elseif holds and number then
    local low, high = table.unpack(BOUNDS[x.kind], 1, 2)
    add_count(
      found,
      names_of(unwrapped(x[1])[1]),
      low and number + low or 0,
      high and number + high or math.huge
    )
  end
  return found
end

local function add_alternatives(found, x)
  x = unwrapped(x)
  if x.kind == "|" then
    return add_alternatives(add_alternatives(found, x[1]), x[2])
  end
  found[#found + 1] = names_of(x) or nil
  return found
end

local function path_of(context, names)
  local all = (names[1] == "/" or names[1] == "//") and names or list.concat { context, names }
  return (table.concat(all, "/"):gsub("^///", ""):gsub("^//", "/"))
end

--- For the nodes of one name. A context with a predicate demands nothing, since it is for only some of them.
---@param rules xylem.Rules
---@param breach xylem.Breach
---@return xylem.Demand[]
function demands.of(rules, breach)
  local assertion, found = rules.assertions[breach.assertion], {}
  local wanted = add_demands({}, rules.core:syntax(assertion.expression), not assertion.is_report)
  for _, context in ipairs(add_alternatives({}, rules.core:syntax(rules.rules[breach.rule].expression))) do
    for _, own in ipairs(context[#context]:gsub("^@", "") == breach.node_name and wanted or {}) do
      found[#found + 1] =
        { path = path_of(context, own.names), least = own.least, most = own.most, codes = own.codes }
    end
  end
  return found
end

return demands
