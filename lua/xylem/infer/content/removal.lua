--- An automaton's language as an expression, by state removal. The state to go next is the one that adds
--- the least to the labels, since a bad order makes the result far longer.
local term = require "xylem.infer.term"

local START, STOP = 0, -1

local function size_of(label)
  return label and #term.leaves(label) or 0
end

--- The states with an edge to this one, and those with an edge from it.
local function neighbours(edges, count, state)
  local sources, targets = {}, {}
  for other = STOP, count do
    sources[#sources + 1] = other ~= state and edges[other] and edges[other][state] and other or nil
    targets[#targets + 1] = other ~= state and edges[state][other] and other or nil
  end
  return sources, targets
end

local function growth(edges, count, state)
  local sources, targets = neighbours(edges, count, state)
  local added = size_of(edges[state][state]) * (#sources * #targets - 1)
  for _, source in ipairs(sources) do
    added = added + size_of(edges[source][state]) * (#targets - 1)
  end
  for _, target in ipairs(targets) do
    added = added + size_of(edges[state][target]) * (#sources - 1)
  end
  return added
end

local function add_edge(row, target, label)
  row[target] = row[target] and term.choice { row[target], label } or label
end

--- Returns the size of the longest label that it makes.
local function remove(edges, count, state)
  local sources, targets = neighbours(edges, count, state)
  local loop, longest = term.repeated(edges[state][state] or term.EMPTY, 0, math.huge), 0
  for _, source in ipairs(sources) do
    for _, target in ipairs(targets) do
      add_edge(edges[source], target, term.sequence { edges[source][state], loop, edges[state][target] })
      longest = math.max(longest, size_of(edges[source][target]))
    end
    edges[source][state] = nil
  end
  edges[state] = nil
  return longest
end

---@param states xylem.State[]
---@param spell string[] the name of each symbol
---@param most integer the occurrences of names beyond which it gives up
---@return infer.Term?
return function(states, spell, most)
  local edges = { [START] = { term.EMPTY } }
  for number, state in ipairs(states) do
    edges[number] = { [STOP] = state.finals > 0 and term.EMPTY or nil }
    for _, move in ipairs(state) do
      add_edge(edges[number], move.to, term.name(spell[move.on]))
    end
  end
  for _ = 1, #states do
    local least, best = math.huge, nil
    for state = #states, 1, -1 do
      local added = edges[state] and growth(edges, #states, state) or math.huge
      if added < least then
        least, best = added, state
      end
    end
    if remove(edges, #states, best) > most then
      return nil
    end
  end
  return edges[START][STOP]
end
