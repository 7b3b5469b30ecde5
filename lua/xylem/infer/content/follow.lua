--- The graph of what can follow what, from which chains and single-occurrence expressions are read.
local list = require "xylem.list"
local term = require "xylem.infer.term"

local follow = {}

---@class infer.Node
---@field term infer.Term
---@field rank integer ties go to the least
---@field next table<infer.Node, true> may also hold nodes of other graphs, which do not count

---@class infer.Graph
---@field first table<infer.Node, true>
---@field last table<infer.Node, true>
---@field is_nullable boolean
---@field [integer] infer.Node

local function by_rank(node)
  return node.rank
end

--- The graph of an automaton's names or, with `by_state`, of its names and the states that they lead to.
---@param states xylem.State[]
---@param spell string[] the name of each symbol
---@param by_state? boolean
---@return infer.Graph
function follow.graph(states, spell, by_state)
  local graph, nodes = { first = {}, last = {}, is_nullable = states[1].finals > 0 }, {}
  local function node_of(move)
    local key = by_state and move.on * #states + move.to or move.on
    if not nodes[key] then
      nodes[key] = { term = term.name(spell[move.on]), rank = key, next = {}, targets = {} }
      graph[#graph + 1] = nodes[key]
    end
    return nodes[key]
  end
  for number, state in ipairs(states) do
    for _, move in ipairs(state) do
      local node = node_of(move)
      graph.first[node] = number == 1 or graph.first[node]
      graph.last[node] = states[move.to].finals > 0 or graph.last[node]
      for _, after in ipairs(not node.targets[move.to] and states[move.to] or {}) do
        node.next[node_of(after)] = true
      end
      node.targets[move.to] = true
    end
  end
  for _, set in ipairs { graph.first, graph.last } do
    for node, is_in in pairs(set) do
      set[node] = is_in or nil
    end
  end
  return table.move(list.sorted(graph, by_rank), 1, #graph, 1, graph)
end

--- For each node, those that can come later.
---@param nodes infer.Node[]
---@return table<infer.Node, table<infer.Node, true>>
function follow.closure(nodes)
  local later = {}
  for _, node in ipairs(nodes) do
    later[node] = {}
  end
  for _, node in ipairs(nodes) do
    local queue, reached = { node }, later[node]
    for _, from in ipairs(queue) do
      for to in pairs(from.next) do
        if later[to] and not reached[to] then
          reached[to], queue[#queue + 1] = true, to
        end
      end
    end
  end
  return later
end

--- The strongly connected components, each after all that lead to it, and otherwise in order of rank.
---@param nodes infer.Node[] in order of rank
---@return {is_loop: boolean, [integer]: infer.Node}[]
function follow.components(nodes)
  local later, waiting, owed, is_placed = follow.closure(nodes), {}, {}, {}
  for _, node in ipairs(nodes) do
    if not is_placed[node] then
      local component = list.filter(nodes, function(other)
        return other == node or later[node][other] and later[other][node]
      end)
      for _, member in ipairs(component) do
        is_placed[member] = true
      end
      for other in pairs(later[node]) do
        owed[other] = (owed[other] or 0) + (later[other][node] and 0 or 1)
      end
      component.is_loop, waiting[#waiting + 1] = later[node][node] == true, component
    end
  end
  local ordered = {}
  while #waiting > 0 do
    local index = 1
    while (owed[waiting[index][1]] or 0) > 0 do
      index = index + 1
    end
    ordered[#ordered + 1] = table.remove(waiting, index)
    for other in pairs(later[ordered[#ordered][1]]) do
      owed[other] = owed[other] - 1
    end
  end
  return ordered
end

return follow
