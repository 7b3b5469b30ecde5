--- Reads words against a content model, by partial derivatives. What is still to be read is a list of
--- cells, each a term and the laps that it has left. Equal lists are one table, and a state is a set of
--- them, so only the states that some word reaches are ever made.
local list = require "xylem.list"
local names = require "xylem.infer.names"
local term = require "xylem.infer.term"

local matcher = {}

---@class infer.MatchState
---@field is_final boolean
---@field options {leaf: infer.Term, rest: table}[] the occurrences of names that can come next
local State = {}
State.__index = State

local function number_of(self, object)
  if not self.numbers[object] then
    self.count = self.count + 1
    self.numbers[object] = self.count
  end
  return self.numbers[object]
end

--- `path` tells apart two occurrences of one table.
local function place_of(t, path)
  local place = { term = t, path = path }
  for index, member in ipairs(t) do
    place[index] = place_of(member, path .. "." .. index)
  end
  return place
end

local function cell(self, place, min, max, rest)
  if max == 0 then
    return rest
  end
  local key = ("%s %d %s %d"):format(place.path, min, max, number_of(self, rest))
  self.cells[key] = self.cells[key]
    or {
      place = place,
      min = min,
      max = max,
      rest = rest,
      may_skip = min == 0 or term.has_nullable_body(place.term),
    }
  return self.cells[key]
end

local function whole(self, place, rest)
  return cell(self, place, place.term.min, place.term.max, rest)
end

--- What an all-group still allows once it has had a member.
local function without(place, index)
  local rest = list.slice(place, 1)
  table.remove(rest, index)
  local members = list.map(rest, function(member)
    return member.term
  end)
  rest.term = term.group("&", members)
  rest.path = "&" .. table.concat(list.map(rest, function(member)
    return member.path
  end))
  return rest
end

--- Adds the ways in which the cell's own term can read a name.
local function add_options(self, own, found)
  local place, joint = own.place, own.place.term.joint
  local rest = cell(self, place, math.max(own.min - 1, 0), own.max - 1, own.rest)
  if not joint then
    found[#found + 1] = { leaf = place.term, path = place.path, rest = rest }
  end
  local starts = {}
  for index = #place, 1, -1 do
    local after = joint == "&" and cell(self, without(place, index), 1, 1, rest)
      or joint == "," and starts[index + 1]
      or rest
    starts[index] = whole(self, place[index], after)
  end
  for index, start in ipairs(starts) do
    if place[index].term.max > 0 then
      add_options(self, start, found)
    end
    if joint == "," and not term.is_nullable(place[index].term) then
      break
    end
  end
end

local function state_of(self, cells)
  local numbers, by_number = {}, {}
  for _, own in ipairs(cells) do
    local number = number_of(self, own)
    numbers[#numbers + 1], by_number[number] = not by_number[number] and number or nil, own
  end
  table.sort(numbers)
  local key = table.concat(numbers, " ")
  if not self.states[key] then
    local state = setmetatable({ matcher = self, options = {}, next = {}, is_final = false }, State)
    for _, number in ipairs(numbers) do
      local own = by_number[number]
      while own and own.place do
        add_options(self, own, state.options)
        own = own.may_skip and own.rest
      end
      state.is_final = state.is_final or own ~= false
    end
    self.states[key] = state
  end
  return self.states[key]
end

local function first_state(t)
  local self = { cells = {}, states = {}, numbers = {}, count = 0 }
  return state_of(self, { whole(self, place_of(t, ""), {}) })
end

---@param leaf infer.Term
---@param name string
---@return boolean
function matcher.takes(leaf, name)
  return leaf.name == name or leaf.wildcard ~= nil and names.is_allowed(leaf.wildcard, name)
end

---@param name string
---@return infer.MatchState|false
function State:after(name)
  if self.next[name] == nil then
    local cells = list.map(self.options, function(option)
      return matcher.takes(option.leaf, name) and option.rest
    end)
    self.next[name] = #cells > 0 and state_of(self.matcher, cells)
  end
  return self.next[name]
end

---@param t infer.Term
---@param word string[]
---@return boolean
function matcher.accepts(t, word)
  local state = first_state(t)
  for _, name in ipairs(word) do
    state = state and state:after(name)
  end
  return state and state.is_final
end

--- Counts matter to determinism only as one, several, or a range.
local function with_small_bounds(t)
  local min = math.min(t.min, 2)
  local small = term.bounded(t, min, t.max > t.min and t.max > 1 and math.huge or math.min(t.max, 2))
  return table.move(list.map(t, with_small_bounds), 1, #t, 1, small)
end

local function clash_in(state)
  local paths = {}
  local wildcards = list.filter(state.options, function(option)
    return option.leaf.wildcard
  end)
  for _, option in ipairs(state.options) do
    local name = option.leaf.name
    local rival = not option.leaf.wildcard
      and list.find(wildcards, function(other)
        return matcher.takes(other.leaf, name)
      end)
    if rival or (paths[name] or option.path) ~= option.path then
      return name
    end
    paths[name] = option.path
  end
end

--- A name that could match two of its occurrences at some point, which XML forbids.
---@param t infer.Term
---@return string?
function matcher.clash(t)
  local queue = { t.joint ~= "&" and first_state(with_small_bounds(t)) or nil }
  local seen = {}
  for _, state in ipairs(queue) do
    local name = clash_in(state)
    if name then
      return name
    end
    for _, option in ipairs(state.options) do
      local target = state:after(option.leaf.name)
      queue[#queue + 1], seen[target] = not seen[target] and target or nil, true
    end
  end
end

local function word_to(visit, last)
  local word = { last }
  while visit.before do
    table.insert(word, 1, visit.name)
    visit = visit.before
  end
  return word
end

--- The way from each state to an end, one name at a time.
local function complete(word, states, number, spell)
  local queue, seen = { { number = number } }, {}
  for _, visit in ipairs(queue) do
    if states[visit.number].finals > 0 then
      return list.extend(word, word_to(visit))
    end
    for _, move in ipairs(states[visit.number]) do
      queue[#queue + 1] = not seen[move.to] and { number = move.to, before = visit, name = spell[move.on] }
        or nil
      seen[move.to] = true
    end
  end
end

--- Runs an automaton beside a content model. Gives one of its words that the model refuses, if there is
--- any, and else for each of its states the model's state on the shortest way there.
---@param t infer.Term
---@param states xylem.State[]
---@param spell string[] the name of each symbol
---@return string[]? refused
---@return infer.MatchState[]? partners
function matcher.refused(t, states, spell)
  local queue, seen, partners = { { number = 1, own = first_state(t) } }, {}, {}
  for _, visit in ipairs(queue) do
    local state = states[visit.number]
    if state.finals > 0 and not visit.own.is_final then
      return word_to(visit)
    end
    partners[visit.number] = partners[visit.number] or visit.own
    for _, move in ipairs(state) do
      local name = spell[move.on]
      local own = visit.own:after(name)
      if not own then
        return complete(word_to(visit, name), states, move.to, spell)
      end
      seen[own] = seen[own] or {}
      if not seen[own][move.to] then
        seen[own][move.to] = true
        queue[#queue + 1] = { number = move.to, own = own, before = visit, name = name }
      end
    end
  end
  return nil, partners
end

return matcher
