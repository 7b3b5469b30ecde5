--- A model's free probabilities as one list of numbers, a point, for a search to move. Each number is the
--- log of the weight of a transition that the corpus chose over another.
local automaton = require "xylem.inspect.automaton"
local list = require "xylem.list"

---@class xylem.Parameters
---@field start number[] the model's own point
---@field package taken integer[] how often the corpus took each
---@field package choices {count: integer, among: integer[]}[] how often it chose among some of them
---@field package states {type: integer, among: integer[]}[]
---@field package places integer[] of each in its automaton
---@field package weights table<integer, number[]> by type: the model's own
local Parameters = {}
Parameters.__index = Parameters

local parameters = {}

local function add_state(self, number, found, members)
  local among, index_of, free = {}, {}, 0
  for _, place in ipairs(members) do
    local index, transition = #self.start + 1, found.transitions[place]
    among[#among + 1], index_of[place], free = index, index, free + transition.taken
    self.start[index], self.taken[index], self.places[index] = math.log(transition.p), transition.taken, place
  end
  for _, choice in ipairs(found.restricted) do
    if index_of[choice.taken] then
      local feasible = list.map(choice.feasible, function(place)
        return index_of[place]
      end)
      table.insert(self.choices, { count = choice.count, among = feasible })
      free = free - choice.count
    end
  end
  table.insert(self.choices, { count = free, among = among })
  table.insert(self.states, { type = number, among = among })
end

local function add_type(self, number, found)
  local members, weights = {}, {}
  for place, transition in ipairs(found.transitions) do
    weights[place], members[transition.from] = transition.p, members[transition.from] or {}
    if transition.taken > 0 then
      table.insert(members[transition.from], place)
    end
  end
  for state = 0, found.states - 1 do
    if #(members[state] or {}) > 1 then
      add_state(self, number, found, members[state])
      self.weights[number] = weights
    end
  end
end

---@param model xylem.Model
---@return xylem.Parameters
function parameters.of(model)
  local self = { start = {}, taken = {}, choices = {}, states = {}, places = {}, weights = {} }
  for number, each in ipairs(model.core:types()) do
    if each.is_learned then
      add_type(self, number, automaton.numbered(model, number, {}))
    end
  end
  return setmetatable(self, Parameters)
end

local function log_sum(point, among)
  local largest, sum = -math.huge, 0
  for _, index in ipairs(among) do
    largest = math.max(largest, point[index])
  end
  for _, index in ipairs(among) do
    sum = sum + math.exp(point[index] - largest)
  end
  return largest + math.log(sum)
end

--- The natural log of the corpus's likelihood, with no regard to constraints.
---@param point number[]
---@return number
---@return number[] gradient
function Parameters:log_likelihood(point)
  local value, gradient = 0, list.slice(self.taken, 1)
  for index, taken in ipairs(self.taken) do
    value = value + taken * point[index]
  end
  for _, choice in ipairs(self.choices) do
    local total = log_sum(point, choice.among)
    value = value - choice.count * total
    for _, index in ipairs(choice.among) do
      gradient[index] = gradient[index] - choice.count * math.exp(point[index] - total)
    end
  end
  return value, gradient
end

--- The probability of each transition, by type, for the types that have a parameter.
---@param point number[]
---@return table<integer, number[]>
function Parameters:probabilities(point)
  local by_type = {}
  for _, state in ipairs(self.states) do
    local own = by_type[state.type] or list.slice(self.weights[state.type], 1)
    local total = log_sum(point, state.among)
    for _, index in ipairs(state.among) do
      own[self.places[index]] = math.exp(point[index] - total)
    end
    by_type[state.type] = own
  end
  return by_type
end

--- From a number for each transition, by type, those of the parameters.
---@param by_type table<integer, number[]>
---@return number[]
function Parameters:gather(by_type)
  local gathered = {}
  for _, state in ipairs(self.states) do
    for _, index in ipairs(state.among) do
      gathered[index] = by_type[state.type] and by_type[state.type][self.places[index]] or 0
    end
  end
  return gathered
end

return parameters
