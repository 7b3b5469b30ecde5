--- An expression in which each node of a graph occurs once, such as "a, ((b, c?) | d)*". It accepts all
--- the graph's words, and where the graph is that of such an expression, as a rule no others.
---
--- Each loop becomes one node, whose body is what is left without the edges that start a new lap. A
--- graph without loops is a choice among its unconnected parts, or else a sequence of two, cut where
--- that adds the fewest edges.
local follow = require "xylem.infer.content.follow"
local list = require "xylem.list"
local term = require "xylem.infer.term"

local express

local function set_of(nodes)
  local set = {}
  for _, node in ipairs(nodes) do
    set[node] = true
  end
  return set
end

--- Some of a graph's nodes as a graph, which begins and ends wherever a word enters and leaves them.
local function part_of(graph, nodes)
  local part, is_inside = list.extend({ first = {}, last = {} }, nodes), set_of(nodes)
  for _, node in ipairs(nodes) do
    part.first[node], part.last[node] = graph.first[node], graph.last[node]
  end
  local is_in_graph = set_of(graph)
  for _, node in ipairs(graph) do
    for after in pairs(node.next) do
      if is_inside[after] and not is_inside[node] then
        part.first[after] = true
      elseif is_inside[node] and not is_inside[after] and is_in_graph[after] then
        part.last[node] = true
      end
    end
  end
  return part
end

--- A copy without the edges from an end to a beginning. With `is_forced`, any node may be an end.
local function one_lap(loop, is_forced)
  local lap, copies = { first = {}, last = {} }, {}
  for index, node in ipairs(loop) do
    lap[index] = { term = node.term, rank = node.rank, next = {} }
    copies[node], lap.first[lap[index]], lap.last[lap[index]] = lap[index], loop.first[node], loop.last[node]
  end
  for _, node in ipairs(loop) do
    for after in pairs(node.next) do
      if loop.first[after] and (is_forced or loop.last[node]) then
        lap.last[copies[node]] = true
      elseif copies[after] then
        copies[node].next[copies[after]] = true
      end
    end
  end
  return lap
end

local function express_loop(loop)
  local lap = one_lap(loop)
  local components = follow.components(lap)
  if #components == 1 and components[1].is_loop then
    lap = one_lap(loop, true)
  end
  return term.repeated(express(lap), 1, math.huge)
end

--- The same graph with a node for each component, in order.
local function without_loops(graph)
  local flat, owners = { first = {}, last = {} }, {}
  for index, component in ipairs(follow.components(graph)) do
    local own = component.is_loop and express_loop(part_of(graph, component)) or component[1].term
    flat[index] = { term = own, next = {} }
    for _, node in ipairs(component) do
      owners[node] = flat[index]
    end
  end
  for _, node in ipairs(graph) do
    local owner = owners[node]
    flat.first[owner], flat.last[owner] =
      flat.first[owner] or graph.first[node], flat.last[owner] or graph.last[node]
    for after in pairs(node.next) do
      if owners[after] and owners[after] ~= owner then
        owner.next[owners[after]] = true
      end
    end
  end
  return flat
end

--- The nodes that are connected to the first, and the others.
local function split_unconnected(graph)
  local queue, is_connected = { graph[1] }, { [graph[1]] = true }
  for _, node in ipairs(queue) do
    for _, other in ipairs(graph) do
      if not is_connected[other] and (node.next[other] or other.next[node]) then
        is_connected[other], queue[#queue + 1] = true, other
      end
    end
  end
  local parts = { [true] = {}, [false] = {} }
  for _, node in ipairs(graph) do
    table.insert(parts[is_connected[node] or false], node)
  end
  return parts[true], parts[false]
end

local function count(set)
  local size = 0
  for _ in pairs(set) do
    size = size + 1
  end
  return size
end

--- The two parts, and how many edges their sequence has that the graph lacks.
local function cut_at(graph, place)
  local head, tail = part_of(graph, list.slice(graph, 1, place)), part_of(graph, list.slice(graph, place + 1))
  local present = graph.is_nullable and 1 or 0
  for _, node in ipairs(tail) do
    head.is_nullable = head.is_nullable or graph.first[node]
    present = present + (graph.first[node] and 1 or 0)
  end
  for _, node in ipairs(head) do
    tail.is_nullable = tail.is_nullable or graph.last[node]
    present = present + (graph.last[node] and 1 or 0)
    for after in pairs(node.next) do
      present = present + (tail.first[after] and 1 or 0)
    end
  end
  local exits = count(head.last) + (head.is_nullable and 1 or 0)
  local entries = count(tail.first) + (tail.is_nullable and 1 or 0)
  local bypass = graph.is_nullable and not (head.is_nullable and tail.is_nullable) and 1 or 0
  return head, tail, exits * entries + bypass - present
end

local function express_flat(graph)
  local result = graph[1] and graph[1].term or term.EMPTY
  local own, others = split_unconnected(graph)
  if #others > 0 then
    result = term.choice { express_flat(part_of(graph, own)), express_flat(part_of(graph, others)) }
  elseif #graph > 1 then
    local least, best_head, best_tail = math.huge, nil, nil
    for place = 1, #graph - 1 do
      local head, tail, added = cut_at(graph, place)
      if added < least then
        least, best_head, best_tail = added, head, tail
      end
      if least == 0 then
        break
      end
    end
    result = term.sequence { express_flat(best_head), express_flat(best_tail) }
  end
  return graph.is_nullable and term.optional(result) or result
end

---@param graph infer.Graph
---@return infer.Term
function express(graph)
  local flat = without_loops(graph)
  flat.is_nullable = graph.is_nullable
  return #flat == 0 and term.EMPTY or express_flat(flat)
end

return express
