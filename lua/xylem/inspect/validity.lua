--- The validity graph of the paper's Proposition 5.6. A name stands for how many distinct values its leaves
--- have, a number for itself, and an edge says that its start is at most its end. The counts are valid
--- unless a path leads from a number to a smaller one.
local list = require "xylem.list"
local options = require "xylem.options"
local quote = require "xylem.inspect.dot_string"

---@class xylem.ValidityEdge
---@field from string|integer
---@field to string|integer
---@field why "key"|"leaf"|"count"|"domain"|"inclusion"|"overlap"

---@class xylem.ValidityGraph
---@field is_valid boolean
---@field edges xylem.ValidityEdge[]
---@field bounds table<string, {low: integer, high: integer}> on the distinct values of each name
---@field path? (string|integer)[] from a number to a smaller one
---@field dot string the graph for Graphviz, with that path in red

local function check_counts(sets, counts)
  local known = {}
  for _, set in ipairs(sets) do
    known[set.name] = true
  end
  for name, count in pairs(counts) do
    if not next(known) then
      options.refuse("there are no constraints, so no count of '%s' matters", name)
    end
    options.choose("constrained name", name, known)
    if type(count) ~= "number" or not math.tointeger(count) or count < 0 then
      options.refuse("the count of %s must be a whole number from 0 up", name)
    end
  end
end

local function edges_of(sets, counts)
  local edges = {}
  local function add(from, to, why)
    edges[#edges + 1] = from and to and from ~= to and { from = from, to = to, why = why } or nil
  end
  for _, set in ipairs(sets) do
    local leaves = math.tointeger(counts[set.name] or 0)
    add(leaves > 0 and (set.is_key and leaves or 1), set.name, set.is_key and "key" or "leaf")
    add(set.name, leaves, "count")
    add(set.name, set.capacity, "domain")
    for _, parent in ipairs(set.parents) do
      add(set.name, parent, "inclusion")
    end
    for _, wider in ipairs(set.wider) do
      add(set.name, wider, "overlap")
    end
  end
  return edges
end

--- The shortest path from a name to the smallest number that it leads to, or backwards from the largest.
local function path_to_bound(edges, name, is_backwards)
  local near, far = is_backwards and "to" or "from", is_backwards and "from" or "to"
  local reached, paths, best = { name }, { [name] = { name } }, is_backwards and 0 or math.huge
  for _, node in ipairs(reached) do
    for _, edge in ipairs(edges) do
      local other = edge[far]
      if edge[near] == node and not paths[other] then
        paths[other] = list.extend(list.slice(paths[node], 1), { other })
        if type(other) == "string" then
          reached[#reached + 1] = other
        else
          best = (is_backwards and math.max or math.min)(best, other)
        end
      end
    end
  end
  return best, paths[best]
end

local function render(graph)
  local is_on_path, lines = {}, { "digraph validity {", "  rankdir=LR;" }
  for index = 2, #(graph.path or {}) do
    is_on_path[quote(graph.path[index - 1]) .. " -> " .. quote(graph.path[index])] = true
  end
  for _, name in ipairs(options.sorted_keys(graph.bounds)) do
    lines[#lines + 1] = ("  %s [shape=box];"):format(quote(name))
  end
  for _, edge in ipairs(graph.edges) do
    local arrow = quote(edge.from) .. " -> " .. quote(edge.to)
    local color = is_on_path[arrow] and ", color=red" or ""
    lines[#lines + 1] = ('  %s [label="%s"%s];'):format(arrow, edge.why, color)
  end
  return table.concat(lines, "\n") .. "\n}\n"
end

---@param model xylem.Model
---@param counts table<string, integer>|xylem.Skeleton the leaves of each constrained name; 0 if left out
---@param given? xylem.Options `constraints`
---@return xylem.ValidityGraph
return function(model, counts, given)
  counts = options.is_skeleton(counts) and counts:counts() or counts
  options.expect(counts, "table", "a validity graph is for a table of counts, or a skeleton")
  local sets = model.core:sets(model:settings(options.check(given)))
  check_counts(sets, counts)
  local graph = { edges = edges_of(sets, counts), bounds = {} }
  for _, set in ipairs(sets) do
    local high, upwards = path_to_bound(graph.edges, set.name)
    graph.bounds[set.name] = { low = path_to_bound(graph.edges, set.name, true), high = high }
    local need = list.find(graph.edges, function(edge)
      return edge.to == set.name and type(edge.from) == "number"
    end)
    if not graph.path and need and need.from > high then
      graph.path = list.extend({ need.from }, upwards)
    end
  end
  graph.is_valid = not graph.path
  graph.dot = render(graph)
  return options.with_suggestions("a validity graph", graph, "path")
end
