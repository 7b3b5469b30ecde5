--- Packs goals into few valid documents. Each takes goals in the schema's order until it is large enough, and
--- passes on those that clash with earlier ones, as "absent" does with "present". A goal counts as covered
--- only once the finished document is seen to have it.
local elements_of = require("xylem.suite.maker").elements_of
local list = require "xylem.list"
local places = require "xylem.plan.places"

local valid = {}

local DOCUMENT_ELEMENTS, MOST_TRIES = 400, 3
-- Mending costs more than in proportion to a document's size.
local MENDED_ELEMENTS = 60

local function pack(work, goals)
  local batch = { plan = work.maker:plan(), goals = {}, granted = {}, rest = {} }
  local most = batch.plan.size + (work.maker.rules and MENDED_ELEMENTS or DOCUMENT_ELEMENTS)
  for _, goal in ipairs(goals) do
    batch.granted[goal] = batch.plan.size <= most and batch.plan:add(places.route(goal.part.place), goal.wish)
    table.insert(batch.granted[goal] and batch.goals or batch.rest, goal)
  end
  return batch
end

local function make(work, batch)
  local maker = work.maker
  if maker.rules and maker.work > work.most_work then
    return nil, "making documents pass the rules took too long (limit suite-work)"
  end
  local made, problem = maker:make(batch.plan, maker.rules ~= nil)
  if not made then
    return nil, problem
  end
  made.xml = made.root:document()
  local fault, finding = maker:fault(made.xml), maker:findings(made.xml)[1]
  problem = fault and fault.message or finding and "it breaks the rule " .. (finding.id or finding.place)
  return not problem and made or nil, problem
end

local function has_leaves(own, lap, wish)
  for number, wanted in pairs(wish.leaves) do
    local leaf = lap.particle.type.leaves[number]
    local value = own:get(leaf.name)
    if
      type(wanted) == "string" and value ~= wanted
      or type(wanted) ~= "string" and wanted ~= (value ~= nil and (leaf.label ~= nil or value ~= ""))
    then
      return false
    end
  end
  return true
end

--- Has mending added a child that the particle could have matched?
local function has_strangers(work, made, slot)
  local is_planned = {}
  for _, lap in ipairs(slot.owner.elements) do
    is_planned[made.of[lap] or false] = true
  end
  return list.find(made.of[slot.owner]:children(), function(child)
    return not is_planned[child]
      and list.find(work.maker.structure:element_types(slot.particle), function(type)
        return child:is_named(type.local_name)
      end)
  end)
end

--- The element that shows a goal to hold, if it does.
local function witness(work, made, goal, granted)
  if goal.wish.leaves then
    return made.of[granted] and has_leaves(made.of[granted], granted, goal.wish) and made.of[granted]
  end
  local found = elements_of(made, goal.wish.count and granted or { granted })
  if not found or goal.wish.count and (not made.of[granted.owner] or has_strangers(work, made, granted)) then
    return nil
  end
  return found[1] or made.of[granted.owner]
end

local function give_up(work, goal, why)
  table.insert(work.unreached, { what = goal.what, path = goal.part.path, why = why })
end

--- Keeps a document if it covers anything. Returns the goals that it has lost, and that may be tried again.
local function keep(work, batch, made)
  local covers, lost = {}, {}
  for _, goal in ipairs(batch.goals) do
    local element = witness(work, made, goal, batch.granted[goal])
    goal.tries = (goal.tries or 0) + 1
    if element then
      covers[#covers + 1] = { what = goal.what, path = element:path(), line = element.line }
    elseif goal.tries < MOST_TRIES then
      lost[#lost + 1] = goal
    else
      give_up(
        work,
        goal,
        work.maker.rules and "the rules do not let it stand" or "the keys do not let it stand"
      )
    end
  end
  work.documents[#work.documents + 1] = covers[1] and { xml = made.xml, covers = covers }
  return lost
end

local function halves(goals)
  return list.slice(goals, 1, #goals // 2), list.slice(goals, #goals // 2 + 1)
end

--- Of goals that fail together, those that do not fail alone.
local function sound_ones(work, goals, problem)
  if #goals == 1 then
    goals[1].wish = table.remove(goals[1].fallbacks or {}, 1)
    if not goals[1].wish then
      give_up(work, goals[1], problem)
      return {}
    end
    local made, own_problem = make(work, pack(work, goals))
    return made and goals or sound_ones(work, goals, own_problem)
  end
  return list.concat(list.map({ halves(goals) }, function(half)
    local made, own_problem = make(work, pack(work, half))
    return made and half or sound_ones(work, half, own_problem)
  end))
end

local function cover(work, goals)
  while goals[1] do
    local batch = pack(work, goals)
    local made, problem = make(work, batch)
    local again = made and keep(work, batch, made) or sound_ones(work, batch.goals, problem)
    if not made and #again == #batch.goals and #again > 1 then
      local first, second = halves(again)
      cover(work, first)
      cover(work, second)
    elseif not made then
      cover(work, again)
    end
    goals = list.extend(batch.rest, made and again or {})
    work.advance()
  end
end

--- Adds to a suite's `valid` and `unreached`.
---@param suite xylem.Suite
---@param maker xylem.Maker
---@param goals xylem.Goal[]
---@param most_work number for mending
---@param advance function called now and then
function valid.add(suite, maker, goals, most_work, advance)
  local work = { maker = maker, documents = suite.valid, unreached = suite.unreached, advance = advance }
  work.most_work = maker.work + most_work
  cover(
    work,
    list.filter(goals, function(goal)
      return goal.wish or give_up(work, goal, goal.why)
    end)
  )
end

return valid
