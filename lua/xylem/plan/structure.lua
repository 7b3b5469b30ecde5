--- A generator's schema as linked tables, which are made as they are needed.
local list = require "xylem.list"

--- An attribute or a text of a type.
---@class xylem.LeafType
---@field name string "@id" as documents write it, or "." for the text
---@field local_name? string of an attribute, as are `label` and `space`
---@field is_required boolean
---@field is_supplied? boolean it counts as required only because it has a default that refers to something
---@field is_usable boolean it has values, and is no namespace declaration
---@field is_reference boolean it names an ID or an entity
---@field lacks_entity? boolean it names an entity, and the schema declares none
---@field datatype lightuserdata equal for equal datatypes

---@class xylem.ElementType
---@field id string its name in the notation
---@field number integer
---@field local_name string
---@field label integer
---@field space string
---@field content "empty"|"elements"|"mixed"|"simple"
---@field leaves xylem.LeafType[]
---@field default? string
---@field is_fixed boolean and likewise is_abstract, is_nillable, is_nilled and has_xsi_type
---@field is_filler boolean it is what a wildcard gets
---@field origin integer itself, or the type that it stands in for
---@field like? integer its template
---@field base? integer of a template

--- A term of a content model. One repetition of it is a lap.
---@class xylem.Particle
---@field kind "element"|"sequence"|"choice"|"all"
---@field min integer
---@field max number
---@field cost? integer the fewest elements in a lap; nil if no document is to have one
---@field type? xylem.ElementType of an element
---@field is_in_wildcard? true it lists the global elements that a strict wildcard lets in

---@class xylem.Structure
---@field document xylem.Particle as if an element, whose one child is the root
---@field core userdata the generator's
---@field package types table<integer, xylem.ElementType>
---@field package particles table<integer, xylem.Particle>
local Structure = {}
Structure.__index = Structure

local structure = {}

---@param number integer
---@return xylem.ElementType
function Structure:type(number)
  local own = self.types[number]
  if not own then
    own = self.core:type(number)
    own.number, self.types[number] = number, own
  end
  return own
end

--- The template that an element's content and attributes come from, or else its own type.
---@param type xylem.ElementType
---@return xylem.ElementType
function Structure:template(type)
  return type.like and self:type(type.like) or type
end

local function element_of(self, arc)
  local type = self:type(arc.type)
  return { kind = "element", min = 1, max = 1, type = type, cost = not type.is_barren and arc.cost or nil }
end

local function group_of(kind, members)
  local cost = kind == "choice" and math.huge or 0
  for _, member in ipairs(members) do
    cost = kind == "choice" and math.min(cost, member.cost or cost) or cost + member.cost
  end
  return { kind = kind, min = 1, max = 1, cost = cost < math.huge and cost or nil, members = members }
end

--- For each state, the cheapest elements from the start to it, or backwards from it to an end.
local function cheapest_ways(arcs, is_forwards)
  local ways, has_changed = { [is_forwards and 0 or "end"] = { cost = 0 } }, true
  while has_changed do
    has_changed = false
    for _, arc in ipairs(arcs) do
      local near, far = arc.from, arc.to or "end"
      if not is_forwards then
        near, far = far, near
      end
      local cost = ways[near] and ways[near].cost + (arc.cost or 0)
      if cost and cost < (ways[far] and ways[far].cost or math.huge) then
        ways[far], has_changed = list.slice(ways[near], 1), true
        ways[far].cost = cost
        table.insert(ways[far], is_forwards and #ways[far] + 1 or 1, arc)
      end
    end
  end
  return ways
end

--- An automaton becomes a choice with a branch for each arc: the cheapest way through that.
local function branches_of(self, all_arcs)
  local arcs = list.filter(all_arcs, function(arc)
    return not arc.type or element_of(self, arc).cost
  end)
  local before, after = cheapest_ways(arcs, true), cheapest_ways(arcs, false)
  return list.map(arcs, function(arc)
    local head, tail = before[arc.from], after[arc.to or "end"]
    return head
      and tail
      and group_of(
        "sequence",
        list.map(list.concat { head, { arc }, tail }, function(step)
          return step.type and element_of(self, step)
        end)
      )
  end)
end

--- All global elements are valid in a lax wildcard, but hardly any belongs there.
local function particle_of(self, number)
  local own = self.particles[number]
  if own then
    return own
  end
  own = self.core:particle(number)
  self.particles[number], own.max = own, own.max or math.huge
  own.type = own.type and self:type(own.type)
  own.is_in_wildcard = own.wildcard and true
  if
    own.max == 0
    or own.type and own.type.is_barren
    or own.wildcard and not self:type(own.wildcard).is_strict
  then
    own.cost = nil
  elseif own.kind == "automaton" then
    own.kind, own.members = "choice", branches_of(self, own)
  end
  return own
end

--- The members of a group. An element has one, its content.
---@param particle xylem.Particle
---@return xylem.Particle[]
function Structure:members(particle)
  if not particle.members then
    particle.members = list.map(particle.type and { particle.type.particle } or particle, function(number)
      return particle_of(self, number)
    end)
  end
  return particle.members
end

--- The types of the elements that a particle can give, each once, in the schema's order.
---@param particle xylem.Particle
---@return xylem.ElementType[]
function Structure:element_types(particle)
  if not particle.element_types then
    local types, is_listed = { particle.cost and particle.type }, {}
    for _, member in ipairs(particle.cost and not particle.type and self:members(particle) or {}) do
      for _, type in ipairs(self:element_types(member)) do
        types[#types + 1], is_listed[type] = not is_listed[type] and type or nil, true
      end
    end
    particle.element_types = types
  end
  return particle.element_types
end

---@param generator userdata the core's
---@return xylem.Structure
function structure.of(generator)
  local self = setmetatable({ core = generator, types = {}, particles = {} }, Structure)
  local roots = group_of(
    "choice",
    list.map(generator:roots(), function(root)
      return element_of(self, root)
    end)
  )
  self.document = { kind = "element", min = 1, max = 1, cost = roots.cost, members = { roots } }
  return self
end

return structure
