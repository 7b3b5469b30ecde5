--- Which elements can come at the cursor, and how likely each is given the siblings on both sides.
local guide_module = require "xylem.complete.guide"
local markup = require "xylem.complete.markup"
local namespaces = require "xylem.namespaces"
local search = require "xylem.complete.search"
local snippet = require "xylem.complete.snippet"

local children = {}

-- Siblings further off than this decide what fits, but not what is likely.
local WEIGHED_SIBLINGS = 6
-- What the model never does still has this chance, so that one odd sibling leaves the ranking intact.
local RARE = 1e-6
-- More subtrees are searched for than are wanted, since some may get no values.
local SPARE_SUBTREES = 12

--- How the siblings after the cursor fare.
---@class xylem.Fate
---@field refused integer how many cannot be read
---@field chance number of the nearest ones
---@field bridge xylem.Move[] the elements that are needed before the first
---@field has_later_gap boolean some are needed further on

---@return xylem.Fate
local function read_on(guide, configuration, cursor)
  local node = cursor.node
  local followers = #node - cursor.before
  local fate = { refused = 0, chance = 1, bridge = {}, has_later_gap = false }
  for index = 1, node.is_closed and followers + 1 or followers do
    local move, gap = guide:reach(configuration, node[cursor.before + index])
    if index == 1 then
      fate.bridge = gap
    elseif #gap > 0 then
      fate.has_later_gap = true
    end
    if not move then
      fate.refused = fate.refused + 1
    else
      configuration = move.next
      if followers > 0 and index <= WEIGHED_SIBLINGS then
        for _, step in ipairs { move, table.unpack(gap) } do
          fate.chance = fate.chance * math.max(step.p, RARE)
        end
      end
    end
  end
  return fate
end

local function may_end(cursor)
  local node = cursor.node
  return node.parent and cursor.before == #node and (not node.is_closed or cursor.is_in_end_tag)
end

--- The moves that leave the most siblings in place, each with `p` as its share among them.
local function weigh(guide, configuration, cursor)
  local as_it_is = read_on(guide, configuration, cursor)
  local is_whole = as_it_is.refused == 0 and #as_it_is.bridge == 0 and not as_it_is.has_later_gap
  local options, total, fewest = {}, 0, as_it_is.refused
  for _, move in ipairs(guide:moves(configuration)) do
    local fate = move.child and read_on(guide, move.next, cursor) or may_end(cursor) and as_it_is
    if fate and fate.refused < fewest then
      options, total, fewest = {}, 0, fate.refused
    end
    -- What is whole must stay so: an element then brings along those that it requires.
    if fate and fate.refused == fewest and not (is_whole and fate.has_later_gap) then
      local option = { p = move.p * fate.chance, bridge = is_whole and fate.bridge or {} }
      table.insert(options, setmetatable(option, { __index = move }))
      total = total + option.p
    end
  end
  for _, option in ipairs(options) do
    option.p = total > 0 and option.p / total or 1 / #options
  end
  table.sort(options, guide_module.is_likelier)
  return options
end

local function name_of(guide, cursor, option)
  return option.child and markup.element_name(guide, cursor.node, option) or cursor.node.name
end

--- Does an option agree with what is typed? An element's prefix may be left out.
local function is_wanted(guide, cursor, option)
  local typed, name = cursor.typed:match "^<?/?(.*)", name_of(guide, cursor, option)
  if not option.child then
    return typed == "" or cursor.is_in_end_tag and name:sub(1, #typed) == typed
  elseif cursor.is_in_end_tag then
    return false
  elseif typed == "" then
    -- Any global element can be a root, but listing those that the model never has would help no one.
    return cursor.node.parent or option.p > 0
  end
  return name:sub(1, #typed) == typed or namespaces.local_name(name):sub(1, #typed) == typed
end

local function write(guide, document, cursor, step)
  if not step.move.child then
    return "</" .. cursor.node.name .. ">"
  end
  local steps = { step }
  for _, move in ipairs(step.move.bridge) do
    steps[#steps + 1] = search.subtrees(guide, { move }, 1)()
  end
  return markup.elements(guide, document, cursor.node, steps)
end

local function suggest(guide, document, cursor, options, count)
  local found, tries = {}, 0
  for step, probability in search.subtrees(guide, options, count + SPARE_SUBTREES) do
    local xml = write(guide, document, cursor, step)
    if xml then
      found[#found + 1] = snippet.fill({
        probability = probability,
        kind = step.move.child and "element" or "end",
        name = name_of(guide, cursor, step.move),
        order = step.move.order,
      }, xml)
    end
    tries = tries + 1
    if #found == count or tries == count + SPARE_SUBTREES then
      break
    end
  end
  return found
end

--- The likeliest next elements, each in its likeliest form or, with `subtrees`, the likeliest forms of any.
---@param guide xylem.Guide
---@param document xylem.Node
---@param cursor xylem.Cursor
---@param configuration integer after the children before the cursor
---@param count integer
---@param subtrees? boolean
---@return xylem.Completion[]
function children.at(guide, document, cursor, configuration, count, subtrees)
  local options, found = {}, {}
  for _, option in ipairs(weigh(guide, (guide:past_text(configuration, cursor.follows_text)), cursor)) do
    if is_wanted(guide, cursor, option) then
      table.insert(options, option)
    end
  end
  if subtrees then
    return suggest(guide, document, cursor, options, count)
  end
  for _, option in ipairs(options) do
    local best = #found < count and suggest(guide, document, cursor, { option }, 1)[1]
    if best then
      best.probability = option.p
      table.insert(found, best)
    end
  end
  return found
end

return children
