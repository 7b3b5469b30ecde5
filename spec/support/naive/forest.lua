--- Small random schemas with several types for a name, and all their trees by brute force.
local content = require "spec.support.naive.content"
local random = require "spec.support.random"
local tree = require "spec.support.tree"
local xylem = require "xylem"

local forest = {}

--- One typing of a tree.
---@class spec.TypedTree
---@field outline string as in "a(b, a)"
---@field nodes integer
---@field depth integer
---@field width integer

---@class spec.Forest
---@field schema xylem.Schema
---@field text string for messages
---@field typed spec.TypedTree[] of up to `forest.LARGEST` elements
---@field typings table<string, integer> by outline

forest.LARGEST = 6

local TYPES, LONGEST_TERM = { "x", "y", "z" }, 16
local WORDS = content.words(TYPES, forest.LARGEST - 1)

--- Calls `visit` with each way to make trees of the word's types from so many elements.
---@param trees_of fun(index: integer, size: integer): table[] for a place in the word
---@param width integer the word's length
---@param nodes integer
---@param visit fun(children: table[])
---@param children? table[] those chosen so far
function forest.each_filling(trees_of, width, nodes, visit, children)
  children = children or {}
  if #children == width then
    return nodes == 0 and visit(children)
  end
  local index = #children + 1
  for size = 1, nodes - (width - index) do
    for _, child in ipairs(trees_of(index, size)) do
      children[index] = child
      forest.each_filling(trees_of, width, nodes - size, visit, children)
      children[index] = nil
    end
  end
end

local function join(label, nodes, children)
  local made, outlines = { nodes = nodes, depth = 1, width = #children }, {}
  for index, child in ipairs(children) do
    outlines[index] = child.outline
    made.depth, made.width = math.max(made.depth, child.depth + 1), math.max(made.width, child.width)
  end
  made.outline = #children == 0 and label or ("%s(%s)"):format(label, table.concat(outlines, ", "))
  return made
end

local function enumerate(labels, terms)
  local found, words, typed = {}, {}, {}
  for _, name in ipairs(TYPES) do
    found[name], words[name] = {}, {}
    for _, word in ipairs(terms[name] and WORDS or {}) do
      words[name][#words[name] + 1] = content.matches(terms[name], word) and word or nil
    end
  end
  for nodes = 1, forest.LARGEST do
    for _, name in ipairs(TYPES) do
      local own = {}
      for _, word in ipairs(terms[name] and words[name] or { {} }) do
        local function trees_of(index, size)
          return found[word[index]][size]
        end
        forest.each_filling(trees_of, #word, nodes - 1, function(children)
          own[#own + 1] = join(labels[name], nodes, children)
        end)
      end
      found[name][nodes] = own
    end
    table.move(found.x[nodes], 1, #found.x[nodes], #typed + 1, typed)
  end
  return typed
end

--- The names that a term has once its counts are written out.
local function length(term)
  local sum = term.name and 1 or 0
  for _, member in ipairs(term.members or {}) do
    sum = sum + length(member)
  end
  return sum * math.max(term.max == math.huge and term.min or term.max, 1)
end

--- Longer terms make automata whose products pass the default budget.
local function short_term(rng, names)
  local term = content.random(rng, { names = names, depth = rng:int(1, 2), counted = true, all = true })
  return length(term) <= LONGEST_TERM and term or short_term(rng, names)
end

--- A schema over the names a and b, whose root is an a. It may be ambiguous, or have no documents.
---@param rng xylem.Rng
---@return spec.Forest
function forest.random(rng)
  local labels, terms, types, lines = {}, {}, {}, {}
  for index, name in ipairs(TYPES) do
    labels[name] = index == 1 and "a" or rng:pick { "a", "b", "b" }
    if index < #TYPES or rng:float() < 0.3 then
      local names = index == 1 and rng:float() < 0.5 and { "y", "z" } or TYPES
      terms[name] = short_term(rng, names)
      terms[name].min = index > 1 and rng:float() < 0.7 and 0 or terms[name].min
    end
    types[name] = { label = labels[name], content = terms[name] and content.format(terms[name]) }
    lines[index] = ("%s: <%s> %s"):format(name, labels[name], types[name].content)
  end
  local made = { text = table.concat(lines, "\n"), typed = enumerate(labels, terms), typings = {} }
  made.schema = assert(xylem.schema.new { root = "x", types = types })
  for _, typed in ipairs(made.typed) do
    made.typings[typed.outline] = (made.typings[typed.outline] or 0) + 1
  end
  return made
end

--- A random schema for each seed of `random.cases`.
---@param usual integer
---@return spec.Forest[]
function forest.cases(usual)
  local cases = {}
  for seed, rng in random.cases(usual) do
    cases[seed] = forest.random(rng)
  end
  return cases
end

--- The distinct trees that pass a test.
---@param from spec.Forest
---@param is_wanted fun(tree: spec.TypedTree): boolean
---@return table<string, spec.TypedTree> by_outline
---@return integer count
function forest.trees(from, is_wanted)
  local found, count = {}, 0
  for _, typed in ipairs(from.typed) do
    if not found[typed.outline] and is_wanted(typed) then
      found[typed.outline], count = typed, count + 1
    end
  end
  return found, count
end

local function outline(node)
  local outlines = {}
  for _, child in ipairs(node) do
    outlines[#outlines + 1] = type(child) == "table" and outline(child) or nil
  end
  return #outlines == 0 and node.name or ("%s(%s)"):format(node.name, table.concat(outlines, ", "))
end

--- A document's elements.
---@param xml string
---@return string
function forest.outline(xml)
  return outline(tree.parse(xml))
end

--- A schema from lines such as `r = "a, b*"`. A type's label is its name's first letter.
---@param contents table<string, string> the root's type is r
---@return xylem.Schema
function forest.schema(contents)
  local types = {}
  for name, model in pairs(contents) do
    types[name] = { label = name:sub(1, 1), content = model }
  end
  return (assert(xylem.schema.new { root = "r", types = types }))
end

return forest
