--- Widens a content model until it accepts an automaton's words. It takes a word that the model refuses,
--- finds the cheapest edits that would let the word in, makes the first of them, and goes round again.
---
--- The search is an alignment. A frontier maps each place in the word to the cheapest way of getting there,
--- and each part of the model turns one frontier into the next.
local follow = require "xylem.infer.content.follow"
local list = require "xylem.list"
local matcher = require "xylem.infer.matcher"
local term = require "xylem.infer.term"

local COSTS = { bounds = 1, per_name = 0.5, branch = 1.25, insertion = 1.5, new_choice = 2, disorder = 0.001 }

-- The limit widening-effort. Past it, the children may come in any order.
local MOST_EDITS, MOST_STEPS = 500, 5000000

--- `edit` is a term and a function that gives its replacement. A way remembers only its first.
local function offer(frontier, place, way, cost, edit)
  if not frontier[place] or way.cost + cost < frontier[place].cost then
    frontier[place] = cost == 0 and way or { cost = way.cost + cost, edit = way.edit or edit }
    return true
  end
end

local function with_member(t, gap, member)
  local wider = term.bounded(t, t.min, t.max)
  table.insert(wider, gap, member)
  return wider
end

--- How many of a sequence's names the documents have on the other side of this one.
local function disorder(search, t, gap, name)
  local count = 0
  for index, member in ipairs(t) do
    for _, leaf in ipairs(term.leaves(member)) do
      local is_astray = index < gap and search.precedes(name, leaf.name)
        or index >= gap and search.precedes(leaf.name, name)
      count = count + (is_astray and 1 or 0)
    end
  end
  return count
end

local function add_insertions(search, t, gap, frontier)
  for place, name in ipairs(search.word) do
    local way = frontier[place]
    if way and not (frontier[place + 1] and frontier[place + 1].cost < way.cost + COSTS.insertion) then
      offer(frontier, place + 1, way, COSTS.insertion + COSTS.disorder * disorder(search, t, gap, name), {
        t,
        function()
          return with_member(t, gap, term.bounded(search.occurrence(name), 0, 1))
        end,
      })
    end
  end
  return frontier
end

local function with_branch(search, t, name)
  return {
    t,
    function()
      local choice = t.joint and t or term.group("|", { term.bounded(t, 1, 1) }, t.min, t.max)
      return with_member(choice, #choice + 1, search.occurrence(name))
    end,
  }
end

local advance

--- One lap of a term.
local function advance_once(search, t, frontier)
  local after = {}
  search.steps = search.steps + #search.word + 1
  if t.joint == "," then
    after = add_insertions(search, t, 1, table.move(frontier, 1, #search.word + 1, 1, {}))
    for index, member in ipairs(t) do
      after = add_insertions(search, t, index + 1, advance(search, member, after))
    end
    return after
  end
  for _, member in ipairs(t) do
    for place, way in pairs(advance(search, member, frontier)) do
      offer(after, place, way, 0)
    end
  end
  for place, name in ipairs(search.word) do
    if frontier[place] and t.name and matcher.takes(t, name) then
      offer(after, place + 1, frontier[place], 0)
    elseif frontier[place] then
      offer(
        after,
        place + 1,
        frontier[place],
        t.name and COSTS.new_choice or COSTS.branch,
        with_branch(search, t, name)
      )
    end
  end
  return after
end

local function with_bounds(t, laps)
  return {
    t,
    function()
      local max = laps <= t.max and t.max or t.max == 1 and math.huge or laps
      return term.bounded(t, math.min(t.min, laps), max)
    end,
  }
end

function advance(search, t, frontier)
  local after, laps = {}, 0
  while search.steps < MOST_STEPS do
    local is_allowed = laps <= t.max and (laps >= t.min or laps > 0 and term.has_nullable_body(t))
    -- Repeating a group lets in more, the more names it has.
    local cost = is_allowed and 0
      or COSTS.bounds + (laps > t.max and COSTS.per_name * (#term.leaves(t) - 1) or 0)
    local has_gained = false
    for place, way in pairs(frontier) do
      has_gained = offer(after, place, way, cost, with_bounds(t, laps)) or has_gained
    end
    if laps > #search.word or laps >= math.max(t.min, 1) and not has_gained then
      break
    end
    frontier, laps = advance_once(search, t, frontier), laps + 1
  end
  return after
end

local function replaced(t, old, new)
  if t == old then
    return new
  end
  return table.move(
    list.map(t, function(member)
      return replaced(member, old, new)
    end),
    1,
    #t,
    1,
    term.bounded(t, t.min, t.max)
  )
end

--- Any of a term's names in any order, but for those that one of its wildcards takes anyway.
local function loosened(t, more)
  local leaves, kept = list.extend(term.leaves(t), more or {}), {}
  for _, leaf in ipairs(leaves) do
    local is_covered = not leaf.wildcard
      and list.find(leaves, function(other)
        return other.wildcard and matcher.takes(other, leaf.name)
      end)
    if not kept[leaf.name] and not is_covered then
      list.add_named(kept, term.bounded(leaf, 1, 1))
    end
  end
  return term.any_of(kept, (more or term.is_nullable(t)) and 0 or 1)
end

--- Loosens the least part that has all the occurrences of a name.
local function without_clash(t, name)
  local holders = {}
  for index, member in ipairs(t) do
    holders[#holders + 1] = list.find(term.leaves(member), function(leaf)
      return matcher.takes(leaf, name)
    end) and index
  end
  if #holders == 1 then
    return replaced(t, t[holders[1]], without_clash(t[holders[1]], name))
  elseif t.joint ~= "," then
    return loosened(t)
  end
  local first, last = holders[1], holders[#holders]
  local members = list.slice(t, 1, first - 1)
  members[first] = loosened(term.group(",", list.slice(t, first, last)))
  return term.group(",", list.extend(members, list.slice(t, last + 1)), t.min, t.max)
end

local function order_of(states, spell)
  local graph, nodes = follow.graph(states, spell), {}
  local later = follow.closure(graph)
  for _, node in ipairs(graph) do
    nodes[node.term.name] = node
  end
  return function(a, b)
    return nodes[a] and nodes[b] and later[nodes[a]][nodes[b]]
  end
end

local function widen_all(t, evidence, occurrence)
  local members = list.map(t, function(member)
    local seen = evidence.members[member.name]
    local holders = evidence:words() - (t.min == 0 and evidence.tree:states()[1].finals or 0)
    return (seen and seen.holders or 0) < holders and term.bounded(member, 0, 1) or member
  end)
  for _, member in ipairs(evidence.members) do
    local is_new = not list.find_by(t, "name", member.name)
    members[#members + 1] = is_new and term.bounded(occurrence(member.name), 0, 1) or nil
  end
  local wider = term.group("&", members, t.min, t.max)
  return list.find(evidence.members, function(member)
    return member.count > member.holders
  end) and loosened(wider) or wider
end

---@param model infer.Term
---@param evidence infer.Evidence
---@param spell string[] the name of each symbol
---@param occurrence fun(name: string): infer.Term a new term that takes the name
---@return infer.Term
return function(model, evidence, spell, occurrence)
  if model.joint == "&" then
    return widen_all(model, evidence, occurrence)
  end
  local states = evidence.tree:states()
  if not matcher.refused(model, states, spell) then
    return model
  end
  local search = { occurrence = occurrence, precedes = order_of(states, spell), steps = 0 }
  local t = term.group(",", term.factors(model))
  for _ = 1, MOST_EDITS do
    search.word = matcher.refused(t, states, spell)
    if not search.word then
      while matcher.clash(t) do
        t = without_clash(t, matcher.clash(t))
      end
      return #t == 1 and term.is_once(t) and t[1] or t
    end
    local way = advance(search, t, { { cost = 0 } })[#search.word + 1]
    if search.steps >= MOST_STEPS then
      break
    end
    t = replaced(t, way.edit[1], way.edit[2]())
  end
  return loosened(
    model,
    list.map(evidence.members, function(member)
      return occurrence(member.name)
    end)
  )
end
