--- The trees of both of two schemas, or of either, as a schema: Proposition 2.6 of the counting paper.
local language = require "xylem.counting.language"
local leaves = require "xylem.counting.leaves"
local list = require "xylem.list"
local options = require "xylem.options"
local schemas = require "xylem.schema"

local combine = {}

--- The moves of each state that can be reached, and the states in the order of finding.
local function read_states(trees)
  local moves_of, states = { [trees.state] = trees.grammar:moves(trees.state) }, { trees.state }
  for _, state in ipairs(states) do
    for _, move in ipairs(moves_of[state]) do
      for _, other in ipairs { move.content, move.to } do
        states[#states + 1] = not moves_of[other] and other or nil
        moves_of[other] = moves_of[other] or trees.grammar:moves(other)
      end
    end
  end
  return moves_of, states
end

--- A product has states from which no tree can be finished. This drops the moves that lead to them.
local function trim(moves_of, states)
  local can_end = {}
  local function is_useful(move)
    return can_end[move.content] and can_end[move.to]
  end
  repeat
    local has_grown = false
    for index = #states, 1, -1 do
      local state = states[index]
      if not can_end[state] and (moves_of[state].is_final or list.find(moves_of[state], is_useful)) then
        can_end[state], has_grown = true, true
      end
    end
  until not has_grown
  for state, moves in pairs(moves_of) do
    moves_of[state] = list.filter(moves, is_useful)
    moves_of[state].is_final = moves.is_final
  end
end

--- A type is a name, with the state in which its children start.
local function new_namer()
  local pending, names, counts = {}, {}, {}
  return pending,
    function(move)
      local key, stem = move.name .. " " .. move.content, move.name:match "[^:}]*$"
      if not names[key] then
        counts[stem] = (counts[stem] or 0) + 1
        names[key] = counts[stem] == 1 and stem or ("%s/%d"):format(stem, counts[stem])
        pending[#pending + 1] = { name = names[key], label = move.name, start = move.content }
      end
      return names[key]
    end
end

--- Two moves of a state may have one type, so this takes sets of states.
local function automaton_of(moves_of, start, name_of)
  local arcs, sets, is_known = {}, { { start } }, { [tostring(start)] = true }
  for _, set in ipairs(sets) do
    local from, targets, is_final = table.concat(set, " "), {}, false
    for _, state in ipairs(set) do
      is_final = is_final or moves_of[state].is_final
      for _, move in ipairs(moves_of[state]) do
        local on = name_of(move)
        targets[on] = targets[on] or {}
        targets[on][move.to] = true
      end
    end
    for _, on in ipairs(options.sorted_keys(targets)) do
      local reached = options.sorted_keys(targets[on])
      local to = table.concat(reached, " ")
      arcs[#arcs + 1], sets[#sets + 1] =
        { from = from, on = on, to = to }, not is_known[to] and reached or nil
      is_known[to] = true
    end
    arcs[#arcs + 1] = is_final and { from = from, on = "$" } or nil
  end
  return #moves_of[start] > 0 and arcs or nil
end

local function add_shared_parts(notation, sources, warnings)
  local left_out = {}
  for _, source in ipairs(sources) do
    local own = source:notation()
    for _, key in ipairs { "namespaces", "entities" } do
      for name, value in pairs(own[key] or {}) do
        notation[key] = notation[key] or {}
        notation[key][name] = notation[key][name] or value
      end
    end
    notation.namespaces = notation.namespaces or own.namespaces and {}
    left_out["identity constraints are"] = next(own.identities or {}) or left_out["identity constraints are"]
    for _, each in pairs(own.types) do
      left_out["xsi:type and xsi:nil are"] = each.instead or left_out["xsi:type and xsi:nil are"]
    end
  end
  for index, what in ipairs(options.sorted_keys(left_out)) do
    warnings[index] = what .. " left out"
  end
end

local function as_schema(trees, sources)
  local moves_of, states = read_states(trees)
  trim(moves_of, states)
  local pending, name_of = new_namer()
  local notation, warnings = { root = list.map(moves_of[trees.state], name_of), types = {} }, {}
  if #notation.root == 0 then
    return nil, "the result would have no documents"
  end
  add_shared_parts(notation, sources, warnings)
  local by_name, is_warned_of = leaves.by_name(sources), {}
  for _, each in ipairs(pending) do
    local made = { automaton = automaton_of(moves_of, each.start, name_of) }
    made.label = notation.namespaces and not each.label:find "^{" and "{}" .. each.label or each.label
    local change = by_name[each.label] and leaves.add(made, by_name[each.label])
    if change and not is_warned_of[each.label] then
      warnings[#warnings + 1] = ("<%s> %s"):format(each.label, change)
    end
    notation.types[each.name], is_warned_of[each.label] = made, true
  end
  local schema = options.insist(schemas.new(notation))
  schema.warnings = warnings
  return schema
end

local function languages_of(a, b, given, wildcards)
  options.insist(
    pcall(schemas.expect, a) and pcall(schemas.expect, b),
    "a product or union takes two schemas"
  )
  local first, second = language.source(a, given, "declared"), language.source(b, given, wildcards)
  return language.of({ lists_orders = true }, first, second)
end

---@param a xylem.Schema
---@param b xylem.Schema
---@param given xylem.Options
---@return xylem.Schema?
---@return string? problem
function combine.product(a, b, given)
  local first, second = languages_of(a, b, given, "open")
  local _ <close> = first.grammar
  return as_schema(language.afford(first:derive("intersect", given, second), "the product"), { a, b })
end

---@param a xylem.Schema
---@param b xylem.Schema
---@param given xylem.Options
---@return xylem.Schema?
---@return string? problem
function combine.union(a, b, given)
  local first, second = languages_of(a, b, given, "declared")
  local _ <close> = first.grammar
  local either = first:derive("unite", given, second)
  return as_schema(language.afford(either:derive("determinize", given), "the union"), { a, b })
end

return combine
