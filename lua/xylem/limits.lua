--- How large a document may grow. A limit steers the walk to a valid end; it never truncates.
local core = require "xylem.core"
local list = require "xylem.list"
local options = require "xylem.options"
local script = require "xylem.script"

---@class xylem.Limits
---@field nodes? integer|false the most elements; false or math.huge for no limit
---@field depth? integer|false the most levels, the root being the first
---@field veto? xylem.Veto
---@field forced? boolean the veto is also shown the steps that have no alternative

--- Asked about each option of each choice. It returns false to refuse one, or a number to multiply its odds.
---@alias xylem.Veto fun(choice: xylem.Choice): boolean|number?

local limits = {}

local KINDS =
  { nodes = "number or boolean", depth = "number or boolean", veto = "function", forced = "boolean" }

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

local function as_table(given)
  return type(given) == "function" and { veto = given } or options.check(given, KINDS)
end

--- Only those that were asked for, with no defaults.
---@param given? xylem.Limits|xylem.Veto
---@return xylem.Limits
function limits.stated(given)
  given = as_table(given)
  local nodes, depth = bound("nodes", given.nodes or false), bound("depth", given.depth or false)
  return { nodes = nodes, depth = depth, veto = given.veto, forced = given.forced }
end

--- The defaults lie far above anything in the corpus, so that they stop only runaway walks. The depth
--- stays within what xylem reads.
---@param given? xylem.Limits|xylem.Veto
---@param facts {largest: integer, deepest: integer} of the corpus
---@param smallest integer the fewest elements that the schema allows
---@param shallowest? integer the fewest levels
---@return xylem.Limits
---@return boolean is_default the limit on nodes is
function limits.resolve(given, facts, smallest, shallowest)
  given = as_table(given)
  local usual = math.min(math.max(facts.largest, smallest, 1000), math.maxinteger // 100)
  local depth = math.min(math.max(250, 4 * facts.deepest, shallowest or 1), core.max_document_depth)
  local in_force = {
    nodes = bound("nodes", given.nodes, 100 * usual),
    depth = bound("depth", given.depth, depth),
    veto = given.veto,
    forced = given.forced,
  }
  return in_force, given.nodes == nil
end

--- The end of a message about a skeleton that the default limit has stopped.
---@param nodes integer
---@return string
function limits.describe_default(nodes)
  return ("the default limit of %d elements; raise --max-nodes"):format(nodes)
end

local function weight_of(choice, veto)
  local answer = veto(choice)
  if type(answer) ~= "number" then
    return answer == false and 0 or 1
  elseif not (answer >= 0 and answer < math.huge) then
    options.refuse("%sa veto's weight must be a number from 0 up, not %s", script.place_of(veto), answer)
  end
  return answer
end

--- If none has any probability, the weights alone decide.
local function reweigh(choices, weights)
  local total, total_weight = 0, 0
  for _, choice in ipairs(choices) do
    total = total + (choice.probability or 0) * weights[choice]
    total_weight = total_weight + weights[choice]
  end
  for _, choice in ipairs(choices) do
    choice.probability = total > 0 and (choice.probability or 0) * weights[choice] / total
      or weights[choice] / total_weight
  end
  return choices
end

--- The options that a veto leaves, each with its `probability` among them. One that refuses them all gets
--- the cheapest.
---@param choices xylem.Choice[]
---@param veto xylem.Veto
---@return xylem.Choice[]
function limits.allowed(choices, veto)
  options.expect_list(choices, "table", "limits.allowed takes a list of choices")
  options.expect(veto, "function", "limits.allowed takes a veto")
  local weights = {}
  local allowed = list.filter(choices, function(choice)
    weights[choice] = weight_of(choice, veto)
    return weights[choice] > 0
  end)
  if #allowed == 0 then
    allowed = list.filter(choices, function(choice)
      weights[choice] = 1
      return choice.extra == 0
    end)
  end
  return reweigh(allowed, weights)
end

return limits
