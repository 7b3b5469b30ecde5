--- How large a document may grow. A limit steers the walk to a valid end; it never truncates.
local core = require "xylem.core"
local options = require "xylem.options"

---@class xylem.Limits
---@field nodes? integer|false the most elements; false or math.huge for no limit
---@field depth? integer|false the most levels, the root being the first
---@field veto? xylem.Veto

--- Asked about each option of each choice. It returns false to refuse one.
---@alias xylem.Veto fun(choice: xylem.Choice): boolean?

local limits = {}

local KINDS = { nodes = "number or boolean", depth = "number or boolean", veto = "function" }

local function bound(name, given, default)
  if given == false or given == math.huge then
    return nil
  end
  local value = math.tointeger(given or default)
  if not value or value < 1 then
    options.refuse("the limit '%s' must be a whole number above 0, or false for none", name)
  end
  return value
end

--- The defaults lie far above anything in the corpus, so that they stop only runaway walks. The depth
--- stays within what xylem reads.
---@param given? xylem.Limits|xylem.Veto
---@param facts {largest: integer, deepest: integer} of the corpus
---@param smallest integer the fewest elements that the schema allows
---@param shallowest? integer the fewest levels
---@return {nodes: integer?, depth: integer?, veto: xylem.Veto?}
---@return boolean is_default the limit on nodes is
function limits.resolve(given, facts, smallest, shallowest)
  given = type(given) == "function" and { veto = given } or options.check(given, KINDS)
  local usual = math.min(math.max(facts.largest, smallest, 1000), math.maxinteger // 100)
  local depth = math.min(math.max(250, 4 * facts.deepest, shallowest or 1), core.max_document_depth)
  local in_force = {
    nodes = bound("nodes", given.nodes, 100 * usual),
    depth = bound("depth", given.depth, depth),
    veto = given.veto,
  }
  return in_force, given.nodes == nil
end

--- The end of a message about a skeleton that the default limit has stopped.
---@param nodes integer
---@return string
function limits.describe_default(nodes)
  return ("the default limit of %d elements; raise --max-nodes"):format(nodes)
end

local function keep(choices, is_wanted)
  local kept = {}
  for _, choice in ipairs(choices) do
    if is_wanted(choice) ~= false then
      kept[#kept + 1] = choice
    end
  end
  return kept
end

local function is_cheapest(choice)
  return choice.extra == 0
end

--- The options that a veto leaves. One that refuses them all gets the cheapest.
---@param choices xylem.Choice[]
---@param veto xylem.Veto
---@return xylem.Choice[]
function limits.allowed(choices, veto)
  options.expect_list(choices, "table", "limits.allowed takes a list of choices")
  options.expect(veto, "function", "limits.allowed takes a veto")
  local allowed = keep(choices, veto)
  return #allowed > 0 and allowed or keep(choices, is_cheapest)
end

return limits
