--- Random small schemas with constraints, and all of their small skeletons.
local content = require "spec.support.content"
local forest = require "spec.support.forest"
local random = require "spec.support.random"

local puzzle = {}

--- Types have names of one letter, so that a word of children is a string.
---@class spec.Puzzle
---@field types table<string, {label: string, term: spec.Term?, attribute: "required"|"optional"|nil}>
---@field notation table
---@field constraints xylem.Constraints
---@field is_exact boolean its names are disjoint and its domains nested, so counting decides validity

--- An element without its values. Its items are its children.
---@class spec.Shape
---@field label string
---@field has_text boolean
---@field attribute? "@k"|"-" the step that its attribute takes
---@field size integer
---@field depth integer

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

local function add_shuffles(first, second, prefix, words)
  if first == "" or second == "" then
    words[prefix .. first .. second] = true
  else
    add_shuffles(first:sub(2), second, prefix .. first:sub(1, 1), words)
    add_shuffles(first, second:sub(2), prefix .. second:sub(1, 1), words)
  end
end

local function product(firsts, seconds, longest, is_shuffled)
  local words = {}
  for first in pairs(firsts) do
    for second in pairs(seconds) do
      if #first + #second <= longest and is_shuffled then
        add_shuffles(first, second, "", words)
      elseif #first + #second <= longest then
        words[first .. second] = true
      end
    end
  end
  return words
end

local function add_all(words, more)
  for word in pairs(more) do
    words[word] = true
  end
  return words
end

--- The set of a term's words of at most `longest` letters.
local function language(term, longest)
  local once = term.name and { [term.name] = true } or term.joint == "|" and {} or { [""] = true }
  for _, member in ipairs(term.members or {}) do
    local part = language(member, longest)
    once = term.joint == "|" and add_all(once, part) or product(once, part, longest, term.joint == "&")
  end
  local latest = { [""] = true }
  for _ = 1, term.min do
    latest = product(latest, once, longest)
  end
  local words = add_all({}, latest)
  for _ = term.min + 1, math.min(term.max, term.min + longest) do
    latest = product(latest, once, longest)
    for word in pairs(latest) do
      latest[word], words[word] = not words[word] or nil, true
    end
  end
  return words
end

local function sorted_words(term, longest)
  local words = {}
  for word in pairs(language(term, longest)) do
    words[#words + 1] = word
  end
  table.sort(words)
  return words
end

local ATTRIBUTE_STEPS = { required = { "@k" }, optional = { "@k", "-" } }

local function shapes_of_size(by_size, type, size)
  local shapes = {}
  for _, word in ipairs(type.term and sorted_words(type.term, size - 1) or { "" }) do
    local function shapes_at(place, own)
      return by_size[own][word:sub(place, place)]
    end
    forest.each_filling(shapes_at, #word, size - 1, function(children)
      for _, step in ipairs(ATTRIBUTE_STEPS[type.attribute] or { false }) do
        local shape = { label = type.label, has_text = not type.term, attribute = step or nil, size = size }
        shape.depth = 1
        for index, child in ipairs(children) do
          shape[index], shape.depth = child, math.max(shape.depth, child.depth + 1)
        end
        shapes[#shapes + 1] = shape
      end
    end)
  end
  return shapes
end

--- Every skeleton up to some size, which it chooses so that they stay few.
---@param case spec.Puzzle
---@return spec.Shape[]
---@return integer size
function puzzle.skeletons(case)
  local MOST_ELEMENTS, ENOUGH = 9, 40
  local by_size, roots, total = {}, {}, 0
  repeat
    local size, shapes = #by_size + 1, {}
    for name, type in pairs(case.types) do
      shapes[name] = shapes_of_size(by_size, type, size)
      total = total + #shapes[name]
    end
    by_size[size] = shapes
    table.move(shapes.r, 1, #shapes.r, #roots + 1, roots)
  until size == MOST_ELEMENTS or #roots > ENOUGH or total > 4 * ENOUGH
  return roots, #by_size
end

--- The steps that derive a skeleton, apart from its root and its texts, which are never chosen.
---@param shape spec.Shape
---@param order "document"|"breadth-first"
---@return string[]
function puzzle.steps(shape, order)
  local steps, queue = {}, { shape }
  local function visit(element)
    steps[#steps + 1] = element.attribute
    for _, child in ipairs(element) do
      steps[#steps + 1] = child.label
      if order == "document" then
        visit(child)
      else
        queue[#queue + 1] = child
      end
    end
    steps[#steps + 1] = "$"
  end
  for _, element in ipairs(queue) do
    visit(element)
  end
  return steps
end

--- A choice as one of those steps.
---@param choice xylem.Choice
---@return string
function puzzle.step(choice)
  return ({ element = choice.name, attribute = "@k", skip = "-", ["end"] = "$" })[choice.kind]
end

--- The last two steps of the path to each leaf, as in "p/a" and "p/@k".
---@param shape spec.Shape
---@param paths? string[]
---@return string[]
function puzzle.leaves(shape, paths)
  paths = paths or {}
  paths[#paths + 1] = shape.attribute == "@k" and shape.label .. "/@k" or nil
  for _, child in ipairs(shape) do
    paths[#paths + 1] = child.has_text and shape.label .. "/" .. child.label or nil
    puzzle.leaves(child, paths)
  end
  return paths
end

return puzzle
