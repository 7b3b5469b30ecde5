--- A model with some probabilities that a script has set.
local automaton = require "xylem.inspect.automaton"
local list = require "xylem.list"
local options = require "xylem.options"

--- A list of `{ from, on, type, p }`, as `model:transitions` gives, in which `from` and `type` may be left
--- out; or `{ [on] = p }`.
---@alias xylem.Probabilities table<string, number>|{from: integer?, on: string, type: string?, p: number}[]

local SLACK = 1e-6

local FIELDS = { from = true, on = true, type = true, p = true }
for _, unheeded in ipairs { "to", "kind", "name", "xsi_type", "is_nilled", "actions", "taken", "count" } do
  FIELDS[unheeded] = true
end

local function as_list(wishes, name)
  options.expect(wishes, "table", ("the probabilities of %s are a table, as in { a = 0.3 }"):format(name))
  local all = {}
  for key, value in pairs(wishes) do
    local wish = type(key) == "string" and { on = key, p = value } or value
    if type(wish) ~= "table" or type(wish.on) ~= "string" or type(wish.p) ~= "number" then
      options.refuse("%s: give each probability as NAME = p, or as { from = STATE, on = NAME, p = p }", name)
    elseif not (wish.p >= 0 and wish.p <= 1) then
      options.refuse("%s: the probability of %s must be from 0 to 1", name, wish.on)
    end
    for field in pairs(wish) do
      options.choose("field", field, FIELDS)
    end
    all[#all + 1] = wish
  end
  return all
end

local function refuse_wish(wish, transitions, name)
  local known = {}
  for _, transition in ipairs(transitions) do
    known[transition.on] = known[transition.on] or transition.from == (wish.from or transition.from) or nil
  end
  local place = name .. (wish.from and (", state %s"):format(wish.from) or "")
  options.insist(next(known), place .. ": there is no such state")
  local is_known, problem = pcall(options.choose, "transition", wish.on, known)
  options.insist(is_known, ("%s: %s"):format(place, problem))
  options.refuse("%s: %s never has the type %s", place, wish.on, wish.type)
end

--- A wish for every state passes over those that have no choice.
local function match(wishes, transitions, states, name)
  local wished = {}
  for _, wish in ipairs(wishes) do
    local matches = list.filter(transitions, function(transition)
      return automaton.is_on(transition, wish.on)
        and transition.from == (wish.from or transition.from)
        and transition.type == (wish.type or transition.type)
    end)
    if #matches == 0 then
      refuse_wish(wish, transitions, name)
    end
    local chosen = list.filter(matches, function(transition)
      return #states[transition.from] > 1
    end)
    for _, transition in ipairs(#chosen > 0 and chosen or matches) do
      wished[transition] = wish.p
    end
  end
  return wished
end

--- The other transitions of the state share what is left, in their former proportions. A type that no
--- corpus had gets all its states set, so that generating and scoring agree about it.
local function share_out(state, wished, name, sets_all)
  local left, former, others = 1, 0, 0
  for _, transition in ipairs(state) do
    if wished[transition] then
      left = left - wished[transition]
    else
      former, others = former + transition.p, others + 1
    end
  end
  if left < -SLACK or others == 0 and left > SLACK then
    options.refuse("%s, state %d: the probabilities add up to %g, not 1", name, state[1].from, 1 - left)
  end
  for _, transition in ipairs((sets_all or others < #state) and state or {}) do
    local share = former > 0 and transition.p / former or 1 / others
    wished[transition] = wished[transition] or math.max(left, 0) * share
  end
end

--- Changes the model.
---@param model xylem.Model
---@param by_type table<string, xylem.Probabilities>
return function(model, by_type)
  options.expect(by_type, "table", "with_probabilities takes a table by type, as in { r = { a = 0.3 } }")
  for name, wishes in pairs(by_type) do
    local states, probabilities, number, about = {}, {}, automaton.find(model, name)
    local transitions = automaton.numbered(model, number, {}).transitions
    for _, transition in ipairs(transitions) do
      states[transition.from] = list.extend(states[transition.from] or {}, { transition })
    end
    local wished = match(as_list(wishes, name), transitions, states, name)
    for _, state in pairs(states) do
      share_out(state, wished, name, not about.is_learned)
    end
    for index, transition in ipairs(transitions) do
      probabilities[index] = wished[transition]
    end
    model.core:set_probabilities(number, probabilities)
  end
end
