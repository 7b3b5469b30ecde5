--- What the paths of a key's selector and fields select, in a schema and in a plan.
local list = require "xylem.list"
local places = require "xylem.plan.places"
local plan = require "xylem.plan"

--- Its items are its steps. Each tests for a `label`, a `space`, or being one of some `types`.
---@class xylem.KeyPath
---@field is_deep? boolean it may start at any depth
---@field attribute? table a test, if it ends in one
---@field leaves? {types: table<integer, integer[]>} or else, those that it picks in each type

local selection = {}

local MOST_ROUTES = 12

local function passes(test, part)
  if test.types then
    return test.types[part.number] ~= nil
  end
  return test.label == part.label or not test.label and (not test.space or test.space == part.space)
end

--- The places of the elements below one, cheapest first: all of them, and by label.
---@param structure xylem.Structure
---@param particle xylem.Particle
---@return xylem.Place[]|{by_label: table<integer, xylem.Place[]>}
function selection.below(structure, particle)
  local content = structure:members(particle)[1]
  if not content.elements_below then
    local found = { by_label = {} }
    for index, place in ipairs(places.below(structure, particle, 0)) do
      local type = index > 1 and place.particle.type
      if type then
        found[#found + 1], found.by_label[type.label] = place, found.by_label[type.label] or {}
        table.insert(found.by_label[type.label], place)
      end
    end
    content.elements_below = found
  end
  return content.elements_below
end

local function add_children(structure, particle, route, test, found)
  for index, member in ipairs(structure:members(particle)) do
    local is_near = member.cost
      and list.find(structure:element_types(member), function(type)
        return passes(test, type)
      end)
    local longer = is_near and list.concat { route, { index } }
    if longer and member.type then
      found[#found + 1] = { route = longer, particle = member }
    elseif longer then
      add_children(structure, member, longer, test, found)
    end
  end
end

--- The ways from an element to those that the steps of a path select.
---@param structure xylem.Structure
---@param particle xylem.Particle
---@param path xylem.KeyPath
---@return {route: integer[], particle: xylem.Particle}[]
function selection.ways(structure, particle, path)
  local ways = { { route = {}, particle = particle } }
  for number, test in ipairs(path) do
    local found = {}
    if number == 1 and path.is_deep then
      local below = selection.below(structure, particle)
      for _, place in ipairs(test.label and (below.by_label[test.label] or {}) or below) do
        local is_wanted = #found < MOST_ROUTES and passes(test, place.particle.type)
        found[#found + 1] = is_wanted and { route = places.route(place), particle = place.particle } or nil
      end
    end
    for _, way in ipairs(number == 1 and path.is_deep and {} or ways) do
      add_children(structure, way.particle, way.route, test, found)
    end
    ways = found
  end
  return list.slice(ways, 1, MOST_ROUTES)
end

--- The leaves of a type that the end of a field's path picks.
---@param type? xylem.ElementType
---@param path xylem.KeyPath
---@return integer[]
function selection.leaves(type, path)
  if path.leaves then
    return path.leaves.types[type.number] or {}
  end
  local found = {}
  for number, leaf in ipairs(type and type.leaves or {}) do
    local is_picked = path.attribute and leaf.label and passes(path.attribute, leaf)
      or not path.attribute and type.content == "simple" and leaf.name == "."
    found[#found + 1] = is_picked and leaf.is_usable and number or nil
  end
  return found
end

local function add_present(element, path, level, found)
  for _, leaf in ipairs(not path[level] and selection.leaves(element.particle.type, path) or {}) do
    found[#found + 1] = plan.has_leaf(element, leaf) and { element = element, leaf = leaf } or nil
  end
  for _, child in ipairs(element.elements or {}) do
    if path[level] and passes(path[level], child.particle.type) then
      add_present(child, path, level + 1, found)
    end
    if level == 1 and path.is_deep then
      add_present(child, path, 1, found)
    end
  end
end

--- The leaves of a field that an element of a filled plan has. Only a set can have several.
---@param element xylem.Lap
---@param field xylem.KeyPath[]
---@return {element: xylem.Lap, leaf: integer}[]
function selection.fields(element, field)
  local found = {}
  for _, path in ipairs(field) do
    add_present(element, path, 1, found)
  end
  return found
end

--- The nearest scope from which a key selects an element.
---@param key xylem.Key
---@param element xylem.Lap
---@return xylem.Lap?
function selection.scope(key, element)
  for _, path in ipairs(key.selector) do
    local above = element
    for step = #path, 1, -1 do
      above = above and above.particle.type and passes(path[step], above.particle.type) and above.owner
    end
    while above and (above.particle.type and above.particle.type.origin) ~= key.scope do
      above = path.is_deep and above.owner
    end
    if above then
      return above
    end
  end
end

return selection
