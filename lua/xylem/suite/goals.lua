--- What the valid documents of a suite must have between them.
local list = require "xylem.list"

--- It has a `wish` for its part's place, or else says `why` it cannot be reached.
---@class xylem.Goal
---@field what string
---@field part xylem.Part
---@field wish? xylem.Wish
---@field fallbacks? xylem.Wish[] to try in turn if no valid document can grant that
---@field why? string

local goals = {}

local MOST_REPEATED_ELEMENTS = 1000

--- Is it sane to repeat a particle so often?
---@param particle xylem.Particle
---@param count integer
---@return boolean
function goals.may_repeat(particle, count)
  return count * math.max(particle.cost, 1) <= MOST_REPEATED_ELEMENTS
end

local BY_KIND = {}

function BY_KIND.particle(part, add)
  local particle, name = part.particle, part.name
  local is_branch = part.group
    and part.group.kind == "choice"
    and (#part.group.members > 1 or part.path == "/")
  if particle.min == 0 then
    add(name .. " absent", { count = 0 })
  end
  if particle.min == 0 or is_branch then
    add(name .. " present", {})
  end
  local counts = { particle.min > 0 and particle.min < particle.max and particle.min or 0, 2, particle.max }
  for index, count in ipairs(counts) do
    local is_new = count >= math.max(particle.min, 1) and count <= particle.max and count ~= counts[index - 1]
    if is_new and count < math.huge and particle.max > 1 then
      local is_sane = goals.may_repeat(particle, count) or count == particle.min
      local what = ("%s %s"):format(
        name,
        count == 1 and "once" or count == 2 and "twice" or count .. " times"
      )
      add(what, is_sane and { count = count }, "that is too many (limit suite-repeats)")
    end
  end
  local pair = particle.kind == "all" and goals.first_pair(part)
  if pair then
    add(name .. " in another order", { members = pair, is_reversed = true })
  end
end

function BY_KIND.element(part, add)
  if part.type.default then
    add(part.name .. " empty, for its default", { leaves = { [#part.type.leaves] = "" } })
  end
end

function BY_KIND.type(part, add)
  if part.type.content == "mixed" then
    add(part.name .. " without text", { leaves = { [#part.type.leaves] = false } })
  end
end

function BY_KIND.attribute(part, add)
  if not part.leaf.is_required then
    add(part.name .. " absent", { leaves = { [part.number] = false } })
    add(part.name .. " present", { leaves = { [part.number] = true } })
  end
end

function BY_KIND.value(part, add)
  if part.type.content == "mixed" and part.leaf.name == "." then
    add(part.name .. " with text", { leaves = { [part.number] = true } })
  end
end

function BY_KIND.datatype(part, add)
  for _, case in ipairs(part.boundaries) do
    local is_default = part.leaf.name == "."
      and part.type.default
      and (case.value == "" or part.type.is_fixed)
    local what = ("%s with %s"):format(part.name, case.what)
    if case.is_valid and part.is_scripted and not case.is_any then
      add(what, nil, "the script gives the values of every such leaf")
    elseif case.is_valid and not is_default then
      local function wish_for(value)
        return value and { leaves = { [part.number] = case.is_any or value } }
      end
      add(what, wish_for(case.value), case.why).fallbacks = list.map(case.fallbacks or {}, wish_for)
    end
  end
end

--- The valid documents have keys and references wherever they have those leaves.
function BY_KIND.key() end

--- The first two members of a group that can have elements.
---@param part xylem.Part
---@return integer[]?
function goals.first_pair(part)
  local pair = {}
  for index, member in ipairs(part.members) do
    pair[#pair + 1] = #pair < 2 and (member.element_types or {})[1] and index or nil
  end
  return pair[2] and pair
end

---@param parts xylem.Part[]
---@return xylem.Goal[]
function goals.of(parts)
  local all = {}
  for _, part in ipairs(parts) do
    BY_KIND[part.kind](part, function(what, wish, why)
      all[#all + 1] = { what = what, part = part, wish = wish or nil, why = not wish and why or nil }
      return all[#all]
    end)
  end
  return all
end

return goals
