--- Trees of names become documents through the ordinary generator.
local core = require "xylem.core"
local generator = require "xylem.generate.generator"
local model = require "xylem.model"

local dress = {}

local HEEDED = { "root", "constraints", "values", "seed", "compact", "jobs", "shard", "gzip", "progress" }

--- A generator whose skeletons all come from the strategy, and so need no limits.
---@param schema xylem.Schema
---@param given xylem.Options
---@param strategy xylem.Strategy
---@return xylem.Generator
function dress.generator(schema, given, strategy)
  local own = { strategy = strategy, limits = { nodes = false, depth = false } }
  for _, key in ipairs(HEEDED) do
    own[key] = given[key]
  end
  return generator.new(model.of(schema), own, true)
end

--- A valid skeleton with these elements. Its attributes and texts are drawn freely, and if that
--- breaks a constraint, cautiously.
---@param job xylem.Job
---@param tags string
---@return xylem.Skeleton?
---@return string? reason
function dress.skeleton(job, tags)
  local is_valid, reason
  for _, leaves in ipairs { "drawn", "cautious" } do
    local skeleton = job:start()
    is_valid, reason = core.follow(skeleton, tags, leaves, true)
    if is_valid then
      is_valid, reason = skeleton:is_valid()
    end
    if is_valid then
      return skeleton
    end
    skeleton:close()
  end
  return nil, reason
end

return dress
