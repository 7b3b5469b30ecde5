--- The chain expression of a graph, such as "a, b?, (c | d)*, (e | f)": a sequence of names and choices
--- of names, in which each name occurs once. Most content models that people write are chains.
local follow = require "xylem.infer.content.follow"
local list = require "xylem.list"
local term = require "xylem.infer.term"

--- Gives a test of whether some word has none of the components from `low` to `high`.
local function skipping(graph, components)
  local places, reach = {}, { [0] = graph.is_nullable and #components + 1 or 0 }
  for place, component in ipairs(components) do
    for _, node in ipairs(component) do
      places[node] = place
      reach[0] = math.max(reach[0], graph.first[node] and place or 0)
    end
  end
  for place, component in ipairs(components) do
    reach[place] = reach[place - 1]
    for _, node in ipairs(component) do
      reach[place] = math.max(reach[place], graph.last[node] and #components + 1 or 0)
      for after in pairs(node.next) do
        reach[place] = math.max(reach[place], places[after])
      end
    end
  end
  return function(low, high)
    return reach[low - 1] > high
  end
end

local function leads_to(component, other)
  return list.find(component, function(node)
    return list.find(other, function(after)
      return node.next[after]
    end)
  end)
end

--- The end of a run of components of which every word has just one.
local function end_of_choice(components, low, can_skip)
  for high = low, #components do
    for earlier = low, high - 1 do
      if leads_to(components[earlier], components[high]) then
        return nil
      end
    end
    if not can_skip(low, high) then
      return high
    end
  end
end

local function term_of(component)
  local members = list.map(component, function(node)
    return node.term
  end)
  return component.is_loop and term.any_of(members, 1) or members[1]
end

---@param graph infer.Graph
---@return infer.Term
return function(graph)
  local components = follow.components(graph)
  local can_skip, factors, low = skipping(graph, components), {}, 1
  while low <= #components do
    local high = end_of_choice(components, low, can_skip)
    local factor = term.choice(list.map(list.slice(components, low, high or low), term_of))
    factors[#factors + 1], low = high and factor or term.optional(factor), (high or low) + 1
  end
  return term.sequence(factors)
end
