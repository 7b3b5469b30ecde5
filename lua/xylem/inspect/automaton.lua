--- A type's automaton, with a model's counts and probabilities.
local options = require "xylem.options"
local strategies = require "xylem.generate.strategy"

local automaton = {}

---@class xylem.Transition: xylem.Move
---@field actions {verb: "enter"|"repeat"|"leave", counter: integer}[] on the automaton's counters
---@field taken integer how often the corpus took it
---@field count integer as the option `strategy` counts that: without the times when it had no alternative
---@field p number

---@class xylem.Automaton
---@field type string
---@field name string of its elements
---@field states integer they count from 0, the start
---@field counters {min: integer, max: integer?}[] one for each counted repeat, such as a{2,5}
---@field transitions xylem.Transition[]
---@field restricted {taken: integer, count: integer, feasible: integer[]}[] the corpus's choices at which
--- some transitions were ruled out, by their indices

--- A type goes by its own name, or by its elements' if no other has that. Of several, it takes the one
--- that the corpus has.
---@param model xylem.Model
---@param wanted string
---@return integer number in the core's list
---@return table type
function automaton.find(model, wanted)
  options.expect(wanted, "string", "a type goes by its name")
  local types, known, named, learned = model.core:types(), {}, {}, {}
  for number, each in ipairs(types) do
    if each.name == wanted then
      return number, each
    elseif not each.is_template then
      known[each.label], known[each.local_label] = true, true
      if wanted == each.label or wanted == each.local_label or wanted == each.expanded_label then
        named[#named + 1], learned[#learned + 1] = number, each.is_learned and number or nil
      end
    end
  end
  local found = #learned > 0 and learned or named
  if #found == 0 then
    options.refuse("the schema has no such type: %s", select(2, pcall(options.choose, "name", wanted, known)))
  elseif #found > 1 then
    local message = "<%s> has %d types; name one, such as '%s' or '%s'"
    options.refuse(message, wanted, #found, types[found[1]].name, types[found[2]].name)
  end
  return found[1], types[found[1]]
end

---@param model xylem.Model
---@param number integer of the type
---@param given xylem.Options
---@return xylem.Automaton
function automaton.numbered(model, number, given)
  local settings = model:settings(given)
  if type(given.strategy) == "string" and given.strategy ~= "plain" then
    strategies.of(given.strategy)
  end
  settings.tested = strategies.name_of(given.strategy) == "continuation"
  local found = model.core:automaton(number, settings)
    or { states = 0, counters = {}, transitions = {}, restricted = {} }
  for _, transition in ipairs(found.transitions) do
    transition.count = transition.taken
  end
  for _, choice in ipairs(given.strategy and found.restricted or {}) do
    local transition = found.transitions[choice.taken]
    transition.count = transition.count - (#choice.feasible == 1 and choice.count or 0)
  end
  return found
end

---@param model xylem.Model
---@param name string
---@param given? xylem.Options
---@return xylem.Automaton
function automaton.of(model, name, given)
  local number, about = automaton.find(model, name)
  local found = automaton.numbered(model, number, options.check(given))
  found.type, found.name = about.name, about.label
  return options.with_suggestions("an automaton", found)
end

--- Is a transition the one that a word stands for? A name may lack its prefix.
---@param move xylem.Move
---@param word string as its field `on`
---@return boolean
function automaton.is_on(move, word)
  return move.on == word or move.on:gsub("^(@?)[^:]*:", "%1") == word
end

return automaton
