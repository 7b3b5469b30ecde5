--- Random small schemas with constraints.
local content = require "spec.support.naive.content"
local random = require "spec.support.random"

local puzzle = {}

--- Types have names of one letter, so that a word of children is a string.
---@class spec.Puzzle
---@field types table<string, {label: string, term: spec.Term?, attribute: "required"|"optional"|nil}>
---@field notation table
---@field constraints xylem.Constraints
---@field is_exact boolean its names are disjoint and its domains nested, so counting decides validity

local INNER, VALUES = { "r", "p", "q" }, { "x", "y", "z" }

--- No two of them share a label, so that a document settles its types.
local function child_names(rng, types, index, is_recursive)
  local candidates, names, is_taken = { "a", "b", "c", "e" }, {}, {}
  for other, name in ipairs(INNER) do
    candidates[#candidates + 1] = types[name] and (other > index or is_recursive) and name or nil
  end
  candidates[#candidates + 1] = types[INNER[index + 1]] and INNER[index + 1] or nil
  for _, name in ipairs(random.some(rng, candidates, 2, 4)) do
    names[#names + 1] = not is_taken[types[name].label] and name or nil
    is_taken[types[name].label] = true
  end
  return names
end

--- Low bounds leave room for choices in a small document, and let ambiguous repeats be unfolded.
local function lower_bounds(term)
  term.min, term.max = math.min(term.min, 2), term.max == math.huge and term.max or math.min(term.max, 3)
  for _, member in ipairs(term.members or {}) do
    lower_bounds(member)
  end
end

local function random_types(rng)
  local types = { a = { label = "a" }, b = { label = "b" }, c = { label = "c" } }
  types.e = { label = rng:pick { "e", "a" } }
  local count, is_recursive = rng:int(1, 3), rng:float() < 0.4
  for index = 1, count do
    local label = index == 3 and rng:pick { "p", "q" } or INNER[index]
    types[INNER[index]] = { label = label, attribute = ({ "required", "optional" })[rng:int(1, 5)] }
  end
  for index = 1, count do
    types[INNER[index]].term = content.random(rng, {
      names = child_names(rng, types, index, is_recursive),
      depth = 2,
      counted = rng:float() < 0.4,
      all = rng:float() < 0.4,
      once = rng:float() < 0.6,
    })
    lower_bounds(types[INNER[index]].term)
  end
  return types
end

local function notation_of(types)
  local described = {}
  for name, type in pairs(types) do
    described[name] = {
      label = type.label,
      content = type.term and content.format(type.term) or "#PCDATA",
      attributes = type.attribute and { k = { optional = type.attribute == "optional" } },
    }
  end
  return { root = "r", types = described }
end

local function each_name(term, action)
  if term.name and term.max > 0 then
    action(term.name)
  end
  for _, member in ipairs(term.max > 0 and term.members or {}) do
    each_name(member, action)
  end
end

--- The leaves that the root can reach: by their own names, and by their parents' too.
local function leaf_names(types)
  local short, long, is_seen, pending = {}, {}, { r = true }, { "r" }
  local function add(list, name)
    list[#list + 1], is_seen["/" .. name] = not is_seen["/" .. name] and name or nil, true
  end
  for _, parent in ipairs(pending) do
    if types[parent].attribute then
      add(short, "@k")
      add(long, types[parent].label .. "/@k")
    end
    each_name(types[parent].term, function(child)
      if not types[child].term then
        add(short, types[child].label)
        add(long, types[parent].label .. "/" .. types[child].label)
      elseif not is_seen[child] then
        pending[#pending + 1], is_seen[child] = child, true
      end
    end)
  end
  return short, long
end

local function random_constraints(rng, names, is_nested)
  local constraints = { unique = {}, subset = {}, domain = {} }
  for _, name in ipairs(names) do
    constraints.unique[#constraints.unique + 1] = rng:float() < 0.55 and name or nil
    if rng:float() < 0.3 then
      local values = is_nested and { table.unpack(VALUES, 1, rng:int(1, 3)) } or random.some(rng, VALUES)
      constraints.domain[name] = { values = values }
    end
  end
  for index = 1, #names > 1 and rng:int(1, #names) or 0 do
    constraints.subset[index] = random.some(rng, names, 2, 2)
  end
  return constraints
end

---@param rng xylem.Rng
---@return spec.Puzzle
function puzzle.random(rng)
  local types = random_types(rng)
  local short, long = leaf_names(types)
  if #long < 2 then
    return puzzle.random(rng)
  end
  local kind = rng:pick { "short", "short", "short", "long", "long", "overlapping", "crossed domains" }
  local names = kind == "long" and long or short
  if kind == "overlapping" then
    table.move(long, 1, #long, #names + 1, names)
  end
  names = random.some(rng, names, math.min(#names, 2), 4)
  return {
    types = types,
    notation = notation_of(types),
    constraints = random_constraints(rng, names, kind ~= "crossed domains"),
    is_exact = kind == "short" or kind == "long",
  }
end

return puzzle
