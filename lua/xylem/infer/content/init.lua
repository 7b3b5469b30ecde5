--- Chooses a content model for the words of one type.
local chain = require "xylem.infer.content.chain"
local contest = require "xylem.infer.content.contest"
local follow = require "xylem.infer.content.follow"
local generalize = require "xylem.generalize"
local list = require "xylem.list"
local matcher = require "xylem.infer.matcher"
local nested = require "xylem.infer.content.nested"
local options = require "xylem.options"
local removal = require "xylem.infer.content.removal"
local term = require "xylem.infer.term"

local content = {}

---@class infer.Method
---@field spell string[] the name of each symbol
---@field generalize? xylem.Generalize
---@field rivals boolean whether chains and single-occurrence expressions compete
---@field outliers? boolean
---@field allows_all boolean

-- The limit expression-size.
local MOST_CHAINED, MOST_NESTED, MOST_STATES, MOST_OCCURRENCES = 500, 60, 40, 200

local by_last_name = generalize.greedy { testers = { generalize.context(1, 1) } }
local by_last_two = generalize.greedy { testers = { generalize.context(2, 2) } }
local where_it_pays = generalize.greedy_mdl { testers = { generalize.context(1, 1) } }

--- Keeps apart the places of one name that the words tell apart, as in "a, b, a".
local function by_default(tree)
  local automaton = by_last_two(tree)
  return automaton:size() <= 2 * MOST_STATES and where_it_pays(automaton) or by_last_name(automaton)
end

--- People write "a+" for any number that varies.
local function without_ranges(t)
  local members = list.map(t, without_ranges)
  local body = t.name and term.bounded(t, 1, 1) or (t.joint == "," and term.sequence or term.choice)(members)
  if t.min == t.max and t.min > 1 and t.name then
    return t
  end
  return term.repeated(body, math.min(t.min, 1), t.max > 1 and math.huge or 1)
end

--- The automaton's language in two ways, since either may not be deterministic, and then a wider one.
local function expressions_of(automaton, spell)
  if automaton:size() > MOST_OCCURRENCES then
    return {}
  end
  local minimal = automaton:minimal()
  local found = list.map({ minimal, automaton:states() }, function(states)
    return #states <= MOST_STATES and removal(states, spell, MOST_OCCURRENCES)
  end)
  local graph = follow.graph(minimal, spell, true)
  return list.extend(found, { #graph <= MOST_NESTED and nested(graph) or nil })
end

local function is_deterministic(t)
  return not matcher.clash(t)
end

local function name_terms(evidence)
  return list.map(evidence.members, function(member)
    return term.name(member.name)
  end)
end

--- Any of the children, any number of times.
---@param evidence infer.Evidence
---@return infer.Term
function content.free(evidence)
  return term.any_of(name_terms(evidence), 0)
end

local function all_group(evidence)
  local members = list.map(evidence.members, function(member)
    local min = member.holders == evidence:words() and 1 or 0
    return member.count == member.holders and term.bounded(term.name(member.name), min, 1)
  end)
  return #members == #evidence.members and term.group("&", members) or nil
end

--- Does the first automaton accept all that the second does?
local function includes(wider, narrower)
  local outer, inner = wider:states(), narrower:states()
  local pending, is_met = { { 1, 1 } }, {}
  for _, pair in ipairs(pending) do
    local own, other = inner[pair[1]], outer[pair[2]]
    if own.finals > 0 and other.finals == 0 then
      return false
    end
    for _, move in ipairs(own) do
      local match = list.find_by(other, "on", move.on)
      if not match then
        return false
      end
      local key = move.to * #outer + match.to
      pending[#pending + 1], is_met[key] = not is_met[key] and { move.to, match.to } or nil, true
    end
  end
  return true
end

--- Runs the strategy, if there is one, and takes its outliers out of the evidence.
---@param evidence infer.Evidence
---@param method infer.Method
---@return xylem.Automaton?
function content.sift(evidence, method)
  local strategies = { method.generalize or method.outliers and by_last_name or nil }
  strategies[#strategies + 1] = method.outliers and generalize.defective_mdl() or nil
  local sample = { rare = evidence.rare, outliers = {} }
  local automaton = generalize.chain(strategies)(evidence.tree, sample)
  evidence:leave_out(sample.outliers, method.spell)
  if method.generalize and not includes(automaton, evidence.tree) then
    options.refuse("the strategy 'generalize' lost some words; keep them, or add them to sample.outliers")
  end
  return method.generalize and automaton
end

---@param evidence infer.Evidence
---@param method infer.Method
---@return infer.Term
function content.choose(evidence, method)
  local automaton, spell = content.sift(evidence, method), method.spell
  if #evidence.members == 0 or #evidence.members > MOST_CHAINED then
    return content.free(evidence)
  end
  local states = evidence.tree:states()
  local graph = follow.graph(states, spell)
  local rivals = { chain(graph), #graph <= MOST_NESTED and nested(graph) or nil }
  if not method.rivals then
    return list.find(expressions_of(automaton or by_default(evidence.tree), spell), is_deterministic)
      or rivals[#rivals]
  end
  local components = follow.components(graph)
  local all = method.allows_all and #components < #graph and all_group(evidence)
  if all then
    return all
  end
  local has_loop = list.find(components, function(component)
    return component.is_loop
  end)
  automaton = automaton or has_loop and by_default(evidence.tree)
  list.extend(rivals, list.map(automaton and expressions_of(automaton, spell) or {}, without_ranges))
  return contest(list.filter(rivals, is_deterministic), states, spell)
end

return content
