--- A plan says which elements a document is to have. Wishes are added to it one by one, and whatever they
--- leave open is then filled in as cheaply as can be.
---
--- It is a tree in which slots and laps alternate. A slot is a particle at one point of the document, and
--- lists its laps. A lap is one repetition, and has a slot for each member that has been decided. For
--- <!ELEMENT a (b, c*)>, a lap of `a` has one slot, for the sequence; that has one lap, with slots for `b`
--- and `c`; and the last of those has a lap for each <c>.
local core = require "xylem.core"
local list = require "xylem.list"

--- With `count`, it is a wish for a slot. Any other is for one lap.
---@class xylem.Wish
---@field count? integer exactly so many laps
---@field members? integer[] each of these has a lap
---@field leaves? table<integer, boolean|string> whether the element has each, or its value
---@field is_reversed? true the members of an `all` stand in the opposite order
---@field claim? any two wishes with the same claim get different laps

---@class xylem.Slot
---@field particle xylem.Particle
---@field owner xylem.Lap the element that it is in
---@field count? integer
---@field [integer] xylem.Lap

---@class xylem.Lap
---@field particle xylem.Particle
---@field owner? xylem.Lap
---@field branch? integer of a choice
---@field leaves? table<integer, boolean|string>
---@field elements? xylem.Lap[] once it is filled in: an element's children, or what a group's lap consists of
---@field [integer] xylem.Slot

---@class xylem.Plan
---@field structure xylem.Structure
---@field document xylem.Lap
---@field size integer about how many elements it has
local Plan = {}
Plan.__index = Plan

local plan = {}

-- A wish is tried in the latest few laps of a slot before it gets a new one.
local MOST_TRIED = 3
-- As in src/generate/skeleton/follow.h.
local LEAF_TAG, END_TAG = 0x80000000, 0xFFFFFFFF

---@param structure xylem.Structure
---@return xylem.Plan
function plan.new(structure)
  local document = { particle = structure.document }
  return setmetatable({ structure = structure, document = document, size = structure.document.cost }, Plan)
end

local function slot_of(self, lap, index)
  local owner = lap.particle.kind == "element" and lap or lap.owner
  return lap[index] or { particle = self.structure:members(lap.particle)[index], owner = owner }
end

local function new_lap(slot)
  return { particle = slot.particle, owner = slot.owner }
end

local function clashes(lap, wish)
  for leaf, wanted in pairs(lap.leaves and wish.leaves or {}) do
    local own = lap.leaves[leaf]
    if own ~= nil and own ~= wanted and not (own and wanted and (own == true or wanted == true)) then
      return true
    end
  end
  return wish.claim and lap.claim == wish.claim
    or list.find(wish.members or {}, function(index)
      return lap[index] and lap[index].count == 0
    end)
end

local function grant(self, lap, wish)
  if clashes(lap, wish) then
    return nil
  end
  for leaf, wanted in pairs(wish.leaves or {}) do
    lap.leaves = lap.leaves or {}
    lap.leaves[leaf] = wanted == true and lap.leaves[leaf] or wanted
  end
  for _, index in ipairs(wish.members or {}) do
    local slot = slot_of(self, lap, index)
    lap[index], slot[1] = slot, slot[1] or new_lap(slot)
    slot[1].is_wanted = true
  end
  lap.claim, lap.is_reversed, lap.is_wanted =
    wish.claim or lap.claim, wish.is_reversed or lap.is_reversed, true
  return lap
end

local add_to_lap

local function add_to_slot(self, slot, route, level, wish)
  local particle = slot.particle
  if wish.count and not route[level] then
    if #slot > wish.count or (slot.count or wish.count) ~= wish.count then
      return nil
    end
    self.size = self.size
      + (slot.count and 0 or math.max(wish.count - math.max(#slot, particle.min), 0) * particle.cost)
    slot.count = wish.count
    return slot
  end
  for number = #slot, math.max(#slot - MOST_TRIED, 0) + 1, -1 do
    local found = add_to_lap(self, slot[number], route, level, wish)
    if found then
      return found
    end
  end
  local lap = #slot < (slot.count or particle.max) and new_lap(slot)
  local found = lap and add_to_lap(self, lap, route, level, wish) or nil
  if found then
    slot[#slot + 1] = lap
    self.size = self.size + (#slot > (slot.count or particle.min) and particle.cost or 0)
  end
  return found
end

function add_to_lap(self, lap, route, level, wish)
  local index, is_choice = route[level], lap.particle.kind == "choice"
  if not index then
    return grant(self, lap, wish)
  elseif is_choice and (lap.branch or index) ~= index then
    return nil
  end
  local slot = slot_of(self, lap, index)
  local found = add_to_slot(self, slot, route, level + 1, wish)
  if found and is_choice and not lap.branch then
    lap.branch = index
    self.size = self.size + math.max(slot.particle.min * slot.particle.cost - lap.particle.cost, 0)
  end
  lap[index] = found and slot or lap[index]
  return found
end

--- Grants a wish at the end of a route, or changes nothing if there is no room for it.
---@param route integer[] the index of each member on the way
---@param wish xylem.Wish
---@param from? xylem.Lap the document by default
---@return xylem.Lap|xylem.Slot|nil
function Plan:add(route, wish, from)
  return add_to_lap(self, from or self.document, route, 1, wish)
end

--- `least` is the fewest laps to reckon with.
local function cheapest_member(self, lap, least)
  local best, lowest = nil, math.huge
  for index, member in ipairs(self.structure:members(lap.particle)) do
    local laps = math.max(member.min, least)
    local cost = laps == 0 and 0 or member.cost and math.max(laps * member.cost, least)
    local is_open = least == 0
      or not (lap[index] and lap[index].count == 0) and self.structure:element_types(member)[1]
    if cost and is_open and cost < lowest then
      best, lowest = index, cost
    end
  end
  return best
end

local fill_lap

local function fill_slot(self, slot, into)
  local particle = slot.particle
  for number = #slot + 1, slot.count or particle.cost ~= 0 and particle.min or 0 do
    slot[number] = new_lap(slot)
  end
  for _, lap in ipairs(slot) do
    lap.is_wanted = lap.is_wanted or slot.count ~= nil
    fill_lap(self, lap)
    list.extend(into, particle.kind == "element" and { lap } or lap.elements)
  end
end

--- A lap that a wish asked for is not left empty, even if the schema allows that.
function fill_lap(self, lap)
  local particle, members = lap.particle, self.structure:members(lap.particle)
  local is_choice = particle.kind == "choice"
  if lap.is_wanted and particle.cost == 0 and not lap.elements then
    local index = lap.branch or cheapest_member(self, lap, 1)
    if index then
      add_to_lap(self, lap, { index }, 1, {})
    end
  end
  lap.branch = lap.branch or is_choice and cheapest_member(self, lap, 0) or nil
  lap.elements = {}
  local first, last, step = lap.branch or 1, lap.branch or is_choice and 0 or #members, 1
  if lap.is_reversed then
    first, last, step = last, first, -1
  end
  for index = first, last, step do
    if lap[index] or members[index].min > 0 then
      lap[index] = slot_of(self, lap, index)
      fill_slot(self, lap[index], lap.elements)
    end
  end
end

--- Decides all that is open. More wishes can be added afterwards, where there is room.
function Plan:fill()
  fill_lap(self, self.document)
end

--- The elements of a plan that is filled in, in document order.
---@return xylem.Lap[]
function Plan:elements()
  local all = {}
  local function add_children(lap)
    for _, child in ipairs(lap.elements) do
      all[#all + 1] = child
      add_children(child)
    end
  end
  add_children(self.document)
  return all
end

--- Will an element have one of its type's leaves? Mixed content has text if it has no children.
---@param element xylem.Lap
---@param leaf integer
---@return boolean
function plan.has_leaf(element, leaf)
  local own, wished = element.particle.type.leaves[leaf], element.leaves and element.leaves[leaf]
  return own.is_required or wished and true or wished == nil and own.name == "." and not element.elements[1]
end

local function add_tags(element, tags)
  local type = element.particle.type
  tags[#tags + 1] = string.pack("I4", type.number)
  for leaf = 1, #type.leaves do
    tags[#tags + 1] = plan.has_leaf(element, leaf) and string.pack("I4", LEAF_TAG + leaf - 1) or nil
  end
  for _, child in ipairs(element.elements) do
    add_tags(child, tags)
  end
  tags[#tags + 1] = string.pack("I4", END_TAG)
  return tags
end

--- The skeleton of a plan that is filled in.
---@param job xylem.Job
---@param is_rigid boolean its elements may not change for the sake of keys
---@return xylem.Skeleton?
---@return string? problem
function Plan:skeleton(job, is_rigid)
  local skeleton, tags = job:start(), table.concat(add_tags(self.document.elements[1], {}))
  local has_ended, is_valid, problem = pcall(core.follow, skeleton, tags, "given", is_rigid)
  if has_ended and is_valid then
    is_valid, problem = skeleton:is_valid()
  end
  if has_ended and is_valid then
    return skeleton
  end
  skeleton:close()
  return nil, problem or is_valid
end

return plan
