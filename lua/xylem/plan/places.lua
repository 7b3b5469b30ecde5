--- Finds the cheapest way down to each particle of a schema, by Dijkstra's method.
local options = require "xylem.options"

--- A particle, and the way to it.
---@class xylem.Place
---@field particle xylem.Particle
---@field parent? xylem.Place the group or the element that it is a member of
---@field index? integer among the members of that
---@field owner? xylem.Place the element whose content it is in
---@field cost integer the elements that it adds to the smallest document, or to the element searched from
---@field context string tells it from the same particle under other ancestors
---@field [integer] xylem.Place those whose parent it is

local places = {}

local MOST_PLACES, MOST_COST = 500000, 100000

--- The declarations of an element and of so many ancestors; or "" for none.
---@param place xylem.Place
---@param depth integer
---@return string
function places.context_within(place, depth)
  local names = {}
  while depth > 0 and #names <= depth and place and place.particle.type do
    names[#names + 1], place = place.particle.type.origin, place.owner
  end
  return table.concat(names, " ")
end

--- What a lap of a member adds to the cheapest lap of its group.
local function added_cost(group, member)
  if group.kind == "choice" then
    return math.max(math.max(member.min, 1) * member.cost - group.cost, 0)
  end
  return member.min == 0 and member.cost or 0
end

--- Each place below an element, cheapest first. The first is that of the element itself.
---@param structure xylem.Structure
---@param top xylem.Particle
---@param depth integer a particle has a place under each chain of so many ancestors of its element
---@return xylem.Place[]
function places.below(structure, top, depth)
  local found, seen, by_cost, highest = {}, {}, { [0] = { { particle = top, cost = 0, context = "" } } }, 0
  local function visit(place)
    local particle = place.particle
    local is_element = particle.kind == "element"
    local context = is_element and places.context_within(place, depth) or place.context
    for index, member in
      ipairs(particle.type and particle.type.is_filler and {} or structure:members(particle))
    do
      local cost = member.cost and place.cost + added_cost(particle, member)
      if cost and cost <= MOST_COST and not (seen[context] and seen[context][member]) then
        local own = { particle = member, parent = place, index = index, cost = cost, context = context }
        own.owner = is_element and place or place.owner
        by_cost[cost], highest = by_cost[cost] or {}, math.max(highest, cost)
        table.insert(by_cost[cost], own)
      end
    end
  end
  local cost = 0
  while cost <= highest do
    for _, place in ipairs(by_cost[cost] or {}) do
      seen[place.context] = seen[place.context] or {}
      if not seen[place.context][place.particle] then
        seen[place.context][place.particle], found[#found + 1] = true, place
        table.insert(place.parent or {}, place)
        visit(place)
      end
    end
    if #found > MOST_PLACES then
      options.refuse(
        "the schema has over %d parts in their contexts (limit suite-parts); lower --depth",
        MOST_PLACES
      )
    end
    cost = cost + 1
  end
  return found
end

--- The index of each member on the way to a place.
---@param place xylem.Place
---@return integer[]
function places.route(place)
  if not place.route then
    local route = place.parent and { table.unpack(places.route(place.parent)) } or {}
    route[#route + 1] = place.index
    place.route = route
  end
  return place.route
end

--- The names of the elements down to a place, as in "/order/line".
---@param place xylem.Place
---@return string
function places.path(place)
  local path = ""
  place = place.particle.type and place or place.owner
  while place and place.particle.type do
    path, place = "/" .. place.particle.type.local_name .. path, place.owner
  end
  return path == "" and "/" or path
end

return places
