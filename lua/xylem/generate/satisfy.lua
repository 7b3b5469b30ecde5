--- Can any document satisfy a model's constraints within the limits?
local core = require "xylem.core"
local generator = require "xylem.generate.generator"
local limits = require "xylem.limits"

local LARGEST_WITNESS = 1000000

local function draw_witness(model, given, has_any_root, in_force)
  local plain = {
    root = given.root,
    constraints = given.constraints,
    limits = { nodes = math.min(in_force.nodes or math.huge, LARGEST_WITNESS), depth = in_force.depth },
    annotate = false,
  }
  generator.new(model, plain, has_any_root):document(1)
end

--- Counting cannot see all that identity constraints ask, so under those a yes takes a witness.
---@param model xylem.Model
---@param given xylem.Options
---@param has_any_root? boolean every global element may be the root
---@return boolean? nil when it could not tell
---@return string? reason the constraints that conflict
return function(model, given, has_any_root)
  local settings = model:settings(given)
  settings.any_root = has_any_root
  local made, problem, is_decided = core.generator(model.core, settings)
  local ok, in_force = made, made and limits.resolve(given.limits, model:facts(), made:smallest())
  if ok then
    ok, problem, is_decided = made:limit(in_force)
  end
  if ok then
    ok, problem, is_decided = made:check()
  end
  if not ok and is_decided then
    return false, problem
  elseif not ok or not made:has_identities() then
    return ok, problem
  end
  ok, problem = pcall(draw_witness, model, given, has_any_root, in_force)
  if ok then
    return true
  end
  return nil, "could not tell whether any document can satisfy the constraints: " .. problem
end
