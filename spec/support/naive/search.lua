--- Every small skeleton of a puzzle, by exhaustive search, and the steps that derive each.
local forest = require "spec.support.naive.forest"

local search = {}

--- An element without its values. Its items are its children.
---@class spec.Shape
---@field label string
---@field has_text boolean
---@field attribute? "@k"|"-" the step that its attribute takes
---@field size integer
---@field depth integer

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
function search.skeletons(case)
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
function search.steps(shape, order)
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
function search.step(choice)
  return ({ element = choice.name, attribute = "@k", skip = "-", ["end"] = "$" })[choice.kind]
end

--- The last two steps of the path to each leaf, as in "p/a" and "p/@k".
---@param shape spec.Shape
---@param paths? string[]
---@return string[]
function search.leaves(shape, paths)
  paths = paths or {}
  paths[#paths + 1] = shape.attribute == "@k" and shape.label .. "/@k" or nil
  for _, child in ipairs(shape) do
    paths[#paths + 1] = child.has_text and shape.label .. "/" .. child.label or nil
    search.leaves(child, paths)
  end
  return paths
end

return search
