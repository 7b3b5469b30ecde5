--- Small random schemas as explicit top-down tree automata, and their documents.
local xylem = require "xylem"

local automata = {}

--- State 1 is the document's. Each state can be reached, and can end.
---@alias spec.Automaton {final: boolean?, rules: {label: string, down: integer, next: integer}[]}[]

--- Type 1 is the root's. An arc's `on` is a type.
---@alias spec.Types {label: string, states: integer, finals: boolean[], arcs: table[]}[]

local function connect(types, number, arc)
  for _, other in ipairs(types[number].arcs) do
    if other.from == arc.from and types[other.on].label == types[arc.on].label then
      return
    end
  end
  table.insert(types[number].arcs, arc)
end

local function add_arc(rng, types)
  local number = rng:int(1, #types)
  local states = types[number].states
  connect(types, number, { from = rng:int(1, states), on = rng:int(2, #types), to = rng:int(1, states) })
end

--- Runs of two leaves, in a random order and at random depths, so that most of a schema has some place
--- in another, and the game must tell whether that can be reached. An <x> may hold itself.
---@param rng xylem.Rng
---@return spec.Types
function automata.random(rng)
  local types, inner = {}, rng:int(1, 3)
  for number = 1, inner + 3 do
    local states = number <= inner and rng:int(2, 3) or 1
    local label = number == 1 and "r" or ({ "a", "b", "c" })[number - inner] or rng:pick { "x", "x", "y" }
    types[number] = { label = label, states = states, finals = { [states] = true }, arcs = {} }
  end
  for number = 1, inner do
    local last = types[number].states
    if types[number].label == "x" and rng:float() < 0.6 then
      connect(types, number, { from = 1, on = number, to = last })
    end
    for state = 1, last do
      types[number].finals[state] = state == last or rng:float() < 0.4
      if rng:float() < 0.5 then
        connect(types, number, { from = state, on = inner + rng:int(1, 2), to = state })
      end
      for _ = 1, state < last and rng:int(1, 2) or 0 do
        local on = rng:float() < 0.6 and number + 1 or rng:int(number + 1, #types)
        connect(types, number, { from = state, on = on, to = rng:int(state + 1, last) })
      end
    end
  end
  return types
end

local function copy(value)
  if type(value) ~= "table" then
    return value
  end
  local result = {}
  for key, item in pairs(value) do
    result[key] = copy(item)
  end
  return result
end

--- A later version of a schema.
---@param rng xylem.Rng
---@param original spec.Types
---@return spec.Types
function automata.mutated(rng, original)
  local types = copy(original)
  for step = 1, rng:int(1, 4) do
    local own, choice = rng:pick(types), rng:int(1, 5)
    if choice == 1 then
      own.label = "n" .. step
    elseif choice == 2 and #own.arcs > 0 then
      table.remove(own.arcs, rng:int(1, #own.arcs))
    elseif choice == 3 and #own.arcs > 0 then
      rng:pick(own.arcs).to = rng:int(1, own.states)
    elseif choice == 4 then
      own.finals[rng:int(1, own.states)] = false
    else
      add_arc(rng, types)
    end
  end
  return types
end

--- The states that can end, by "type state".
local function find_live(types)
  local live = {}
  repeat
    local has_grown = false
    local function mark(key)
      has_grown, live[key] = has_grown or not live[key], true
    end
    for number, own in ipairs(types) do
      for state = 1, own.states do
        if own.finals[state] then
          mark(number .. " " .. state)
        end
      end
      for _, arc in ipairs(own.arcs) do
        if live[arc.on .. " 1"] and live[number .. " " .. arc.to] then
          mark(number .. " " .. arc.from)
        end
      end
    end
  until not has_grown
  return live
end

local function trimmed(types, live)
  local automaton, numbers = { { rules = {} }, { final = true, rules = {} } }, {}
  local function visit(number, state)
    local key = number .. " " .. state
    if not numbers[key] then
      local node = { final = types[number].finals[state], rules = {} }
      automaton[#automaton + 1], numbers[key] = node, #automaton + 1
      for _, arc in ipairs(types[number].arcs) do
        if arc.from == state and live[arc.on .. " 1"] and live[number .. " " .. arc.to] then
          local rule = { label = types[arc.on].label, down = visit(arc.on, 1), next = visit(number, arc.to) }
          table.insert(node.rules, rule)
        end
      end
    end
    return numbers[key]
  end
  automaton[1].rules[1] = { label = types[1].label, down = visit(1, 1), next = 2 }
  return automaton
end

--- In the notation, each element may carry a number `n`, which tells what became of it.
local function as_schema(automaton)
  local types = {}
  local function describe(rule)
    local name = rule.label .. "_" .. rule.down
    if types[name] then
      return name
    end
    local arcs, pending, seen = {}, { rule.down }, { [rule.down] = true }
    types[name] = { label = rule.label, automaton = arcs, attributes = { n = { optional = true } } }
    for _, state in ipairs(pending) do
      for _, own in ipairs(automaton[state].rules) do
        arcs[#arcs + 1] = { from = tostring(state), on = describe(own), to = tostring(own.next) }
        pending[#pending + 1], seen[own.next] = not seen[own.next] and own.next or nil, true
      end
      arcs[#arcs + 1] = automaton[state].final and { from = tostring(state), on = "$" } or nil
    end
    return name
  end
  return assert(xylem.schema.new { root = describe(automaton[1].rules[1]), types = types })
end

--- Nothing if the types allow no document.
---@param types spec.Types
---@return spec.Automaton?
---@return xylem.Schema?
function automata.compile(types)
  local live = find_live(types)
  if live["1 1"] then
    local automaton = trimmed(types, live)
    return automaton, as_schema(automaton)
  end
end

---@param automaton spec.Automaton
---@return string
function automata.format(automaton)
  local lines = {}
  for state, node in ipairs(automaton) do
    lines[state] = state .. (node.final and " final" or "")
    for _, rule in ipairs(node.rules) do
      lines[state] = ("%s  %s(%d) %d"):format(lines[state], rule.label, rule.down, rule.next)
    end
  end
  return table.concat(lines, "\n")
end

---@param automaton spec.Automaton
---@param forest spec.Node[]
---@param state? integer
---@return boolean
function automata.accepts(automaton, forest, state)
  state = state or 1
  for _, child in ipairs(forest) do
    local taken
    for _, rule in ipairs(automaton[state].rules) do
      taken = rule.label == child.name and rule or taken
    end
    if not taken or not automata.accepts(automaton, child, taken.down) then
      return false
    end
    state = taken.next
  end
  return automaton[state].final == true
end

--- For each state that is not final, a rule that leads towards an end.
local function find_exits(automaton)
  local exits = {}
  for _ in ipairs(automaton) do
    for state, node in ipairs(automaton) do
      for _, rule in ipairs(node.rules) do
        local can_end = (automaton[rule.down].final or exits[rule.down])
          and (automaton[rule.next].final or exits[rule.next])
        exits[state] = exits[state] or not node.final and can_end and rule or nil
      end
    end
  end
  return exits
end

--- A document that goes round its cycles about `laps` times each.
---@param rng xylem.Rng
---@param automaton spec.Automaton
---@param laps integer
---@return spec.Node
function automata.sample(rng, automaton, laps)
  local exits, room = find_exits(automaton), 8 * laps
  local function fill(forest, state)
    while true do
      local node, rule = automaton[state], exits[state]
      if room > 0 and #node.rules > 0 and not (node.final and rng:int(0, laps) == 0) then
        rule = rng:pick(node.rules)
      end
      if not rule then
        return forest
      end
      room = room - 1
      forest[#forest + 1], state = fill({ name = rule.label, attributes = {} }, rule.down), rule.next
    end
  end
  return fill({}, 1)[1]
end

return automata
