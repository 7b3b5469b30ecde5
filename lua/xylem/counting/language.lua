--- What counting, sampling and comparing share. A language is one state of a grammar: see
--- src/count/grammar.h.
local combinatorics = require "xylem.combinatorics"
local options = require "xylem.options"
local schemas = require "xylem.schema"
local size = require "xylem.generate.size"

local insist = options.insist

---@class xylem.Language
---@field grammar userdata
---@field state integer
local Language = {}
Language.__index = Language

local language = {}

local MOST_NODES, DEFAULT_MEMORY = 1e9, "1GB"

--- A schema as the C module takes it.
---@param schema xylem.Schema
---@param given xylem.Options
---@param wildcards? "filler"|"declared"|"open" see src/count/translate.h
---@return table
function language.source(schema, given, wildcards)
  return { schema = schemas.expect(schema).core, root = given.root or schema.root, wildcards = wildcards }
end

--- The languages of one or two sources, in one grammar.
---@param how {longest: integer?, marks_stand_ins: boolean?, lists_orders: boolean?} see count/translate.h
---@return xylem.Language, xylem.Language?
function language.of(how, ...)
  local grammar, first, second = insist(combinatorics.grammar(how.longest, how, ...))
  first = setmetatable({ grammar = grammar, state = first }, Language)
  return first, first:sibling(second)
end

--- The option `nodes` or `up_to`, which must be there.
---@param given xylem.Options
---@param key string
---@return integer
function language.size(given, key)
  if not given[key] or given[key] < 1 or given[key] > MOST_NODES then
    options.refuse("the option '%s' must be a number of elements from 1 to %d", key, MOST_NODES)
  end
  return math.tointeger(given[key])
end

---@param given xylem.Options
---@return number bytes
function language.memory(given)
  return (insist(size.parse(given.memory or DEFAULT_MEMORY)))
end

local function bound(given, key, nodes)
  local value = given[key]
  if type(value) == "function" then
    value = value(nodes) or false
  end
  if value ~= nil and not (type(value) == "number" and value >= 0) then
    options.refuse("the option '%s' must be a number from 0 up, or a function that gives one", key)
  end
  return value and value < math.maxinteger and math.floor(value) or nil
end

--- The bounds on depth and width for documents of a size.
---@param given xylem.Options
---@param nodes integer
---@return {depth: integer?, width: integer?}
function language.shape(given, nodes)
  return { depth = bound(given, "max_depth", nodes), width = bound(given, "max_width", nodes) }
end

--- The most children that an element can have, in documents of up to this size.
---@param given xylem.Options
---@param nodes integer
---@return integer
function language.longest(given, nodes)
  return math.min(nodes, type(given.max_width) == "number" and bound(given, "max_width") or nodes)
end

--- Another state of the same grammar, or nil for none.
---@param state? integer
---@return xylem.Language?
function Language:sibling(state)
  return state and setmetatable({ grammar = self.grammar, state = state }, Language)
end

--- Runs one of the grammar's operations.
---@param operation "intersect"|"unite"|"ambiguities"|"determinize"
---@param given xylem.Options
---@param other? xylem.Language
---@return xylem.Language? nil past the budget
function Language:derive(operation, given, other)
  if given.budget and given.budget < 0 then
    options.refuse("the option 'budget' must be a number of states from 0 up")
  end
  return self:sibling(self.grammar[operation](self.grammar, given.budget, self.state, other and other.state))
end

--- Passes on what `derive` gave, or refuses.
---@param derived? xylem.Language
---@param purpose string
---@return xylem.Language
function language.afford(derived, purpose)
  return derived or options.refuse("%s takes too many states (limit state-budget); raise --budget", purpose)
end

--- The same trees with one typing each.
---@param given xylem.Options
---@return xylem.Language? nil past the budget
function Language:unambiguous(given)
  if self.grammar:is_restrained(self.state) then
    return self
  end
  local twice = self:derive("ambiguities", given)
  local system <close> = twice and self.grammar:system(twice.state)
  return system and not system:extent() and self or self:derive("determinize", given)
end

--- Its equations, for documents of up to this size. A bound that those cannot pass is left out.
---@param shape {depth: integer?, width: integer?}
---@param nodes integer
---@return userdata
function Language:system(shape, nodes)
  local depth = shape.depth and shape.depth < nodes and shape.depth or nil
  local width = shape.width and shape.width < nodes - 1 and shape.width or nil
  return (insist(self.grammar:system(self.state, depth, width)))
end

--- The counts of a system, up to a size.
---@param system userdata
---@param nodes integer
---@param given xylem.Options
---@param may_round? boolean it is only for drawing trees of that one size
---@return userdata
function language.series(system, nodes, given, may_round)
  local is_quadratic = options.choose("method", given.method or "fast", { fast = false, recurrence = true })
  local how = { memory = language.memory(given), quadratic = is_quadratic }
  how.may_round = may_round and not is_quadratic
  return (insist(system:series(nodes, how)))
end

local function has_shape(given, nodes, shape)
  local own = language.shape(given, nodes)
  return own.depth == shape.depth and own.width == shape.width
end

--- Calls `visit` for each run of sizes that share their bounds, the largest first.
---@param given xylem.Options
---@param low integer
---@param high integer
---@param visit fun(series: userdata, low: integer, high: integer)
function Language:each_run(given, low, high, visit)
  local is_varying = type(given.max_depth) == "function" or type(given.max_width) == "function"
  while high >= low do
    local shape, first = language.shape(given, high), is_varying and high or low
    local system <close> = self:system(shape, high)
    local series <close> = language.series(system, high, given)
    while first > low and has_shape(given, first - 1, shape) do
      first = first - 1
    end
    visit(series, first, math.min(high, select(2, system:extent()) or 0))
    high = first - 1
  end
end

--- Its typed trees.
---@param given xylem.Options
---@param low integer
---@param high integer
---@return xylem.Number total
---@return table<integer, xylem.Number> by_size for the sizes that have any
function Language:count(given, low, high)
  local total, by_size = combinatorics.number(0), {}
  self:each_run(given, low, high, function(series, first, last)
    total = total + series:count(first, last)
    for nodes = first, last do
      local count = series:count(nodes, nodes)
      by_size[nodes] = count > 0 and count or nil
    end
  end)
  return total, by_size
end

--- One typing of a tree, by a schema's own language.
---@param tree string
---@param rng xylem.Rng
---@return string tags for core.follow
---@return number log2_typings
function Language:type(tree, rng)
  return self.grammar:type(self.state, tree, rng)
end

return language
