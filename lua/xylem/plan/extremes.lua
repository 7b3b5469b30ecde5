--- The strategies behind the options `full` and `minimal`.
local keys = require "xylem.plan.keys"
local limits = require "xylem.limits"
local list = require "xylem.list"
local options = require "xylem.options"
local plan = require "xylem.plan"
local structure = require "xylem.plan.structure"

local extremes = {}

local MOST_FULL_ELEMENTS = 3000
-- A full document is the first of these that stays within that.
local EVERYWHERE, EACH_TYPE_ONCE, EACH_ELEMENT_ONCE = 1, 2, 3

local function is_recursive(work, element, type)
  local own = element.particle.type
  return own ~= nil
    and (
      work.structure:template(own) == work.structure:template(type) or is_recursive(work, element.owner, type)
    )
end

local function is_worth_showing(work, element, type)
  local is_needless = type.is_filler
    or type.is_nilled
    or type.has_xsi_type and not work.structure:type(type.origin).is_abstract
  return not (
    is_needless
    or is_recursive(work, element, type)
    or work.extent == EACH_ELEMENT_ONCE and work.shown[type]
  )
end

--- Adds each element of a particle for which there is room. A choice that cannot repeat has room for one
--- branch, so it starts from another each time.
local function add_children(work, element, route, particle)
  if particle.type then
    local child = is_worth_showing(work, element, particle.type) and work.plan:add(route, {}, element)
    if child then
      child.level, work.shown[particle.type], work.queue[#work.queue + 1] = element.level + 1, true, child
    end
    return
  end
  local members, turn = work.structure:members(particle), 0
  if particle.kind == "choice" and particle.max == 1 then
    turn = work.turns[particle] or work.first_turn
    work.turns[particle] = turn + 1
  end
  for step = 0, #members - 1 do
    local index = (turn + step) % #members + 1
    if members[index].cost and not members[index].is_in_wildcard then
      add_children(work, element, list.concat { route, { index } }, members[index])
    end
  end
end

local function add_parts(work, element)
  local type, content = element.particle.type, work.structure:members(element.particle)[1]
  for number, leaf in ipairs(type and type.leaves or {}) do
    work.plan:add({}, { leaves = { [number] = leaf.is_usable and not leaf.lacks_entity } }, element)
  end
  if content.cost and element.level < work.depth then
    add_children(work, element, { 1 }, content)
  end
end

--- Level by level, so that a type is shown in full where it is nearest the root. Nil if it grows too large.
local function full_plan(own, job, extent)
  local made = plan.new(own.structure)
  local work = { structure = own.structure, plan = made, extent = extent, queue = { made.document } }
  work.shown, work.turns, work.first_turn, work.depth = {}, {}, job.index - 1, own.limits.depth or math.huge
  made.document.level = 0
  local is_expanded = {}
  for _, element in ipairs(work.queue) do
    local template = element.particle.type and own.structure:template(element.particle.type) or made
    if extent == EVERYWHERE or not is_expanded[template] then
      is_expanded[template] = true
      add_parts(work, element)
    end
    if
      made.size > math.min(own.limits.nodes or math.huge, MOST_FULL_ELEMENTS) and extent < EACH_ELEMENT_ONCE
    then
      return nil
    end
  end
  return made
end

--- Where there are several roots, the documents take them in turn.
local function minimal_plan(own, job)
  local made, roots = plan.new(own.structure), own.structure:members(own.structure.document)[1].members
  local usable = {}
  for index, root in ipairs(roots) do
    usable[#usable + 1] = root.cost and root.type.origin == root.type.number and index or nil
  end
  if #usable > 1 then
    made:add({ 1, usable[(job.index - 1) % #usable + 1] }, {})
  end
  return made
end

local function depth_of(element)
  local deepest = 0
  for _, child in ipairs(element.elements) do
    deepest = math.max(deepest, 1 + depth_of(child))
  end
  return deepest
end

local function check_limits(made, in_force, key)
  local elements, depth = #made:elements(), depth_of(made.document)
  if elements > (in_force.nodes or elements) then
    options.refuse(
      "the %s document has %d elements, and the limit is %d; raise --max-nodes",
      key,
      elements,
      in_force.nodes
    )
  elseif depth > (in_force.depth or depth) then
    options.refuse(
      "the %s document is %d deep, and the limit is %d; raise --max-depth",
      key,
      depth,
      in_force.depth
    )
  end
end

--- The strategy for whichever of the two options is given.
---@param given xylem.Options
---@return xylem.Strategy
function extremes.strategy(given)
  local key, stated = given.full and "full" or "minimal", limits.stated(given.limits)
  local rival = list.find(
    { "occurs", "types", "size", "scale", "strategy", given.full and "minimal" or nil },
    function(other)
      return given[other]
    end
  ) or stated.veto and "veto"
  if rival then
    options.refuse("'%s' decides which elements a document has, so it does not go with '%s'", key, rival)
  end
  local own
  return function(job)
    if not own then
      own = { structure = structure.of(job.generator.core), limits = stated }
      own.keys = keys.of(own.structure)
    end
    local made = key == "minimal" and minimal_plan(own, job)
      or full_plan(own, job, EVERYWHERE)
      or full_plan(own, job, EACH_TYPE_ONCE)
      or full_plan(own, job, EACH_ELEMENT_ONCE)
    own.keys:fill(made)
    check_limits(made, job.generator.limits, key)
    local skeleton, problem = made:skeleton(job, false)
    return skeleton or options.refuse("the %s document would not be valid: %s", key, problem)
  end
end

return extremes
