--- The last word on a revised schema belongs to the validator. The survey cannot judge identity
--- constraints, so those that the documents break are found and dropped here.
local check = require "xylem.check"
local grammar = require "xylem.infer.grammar"
local list = require "xylem.list"
local names = require "xylem.infer.names"

local verify = {}

--- What is wrong with the documents that have no outliers.
---@param inferred xylem.Inference
---@param files string[]
---@param copies table<string, string>
---@return xylem.Skipped? faults
---@return string? problem
function verify.faults(inferred, files, copies)
  local has_outliers = {}
  for _, outlier in ipairs(inferred.outliers) do
    has_outliers[outlier.path] = true
  end
  local paths = list.map(files, function(path)
    return not has_outliers[path] and (copies[path] or path)
  end)
  local schema, problem = inferred:schema()
  if not schema or #paths == 0 then
    return schema and {}, problem
  end
  local is_valid, refusal, invalid = check(schema, paths, { jobs = inferred.given.jobs })
  if is_valid == nil then
    return nil, refusal
  end
  return invalid
end

--- Drops the identities that the faults name, and the keyrefs to those. Returns whether there were any.
---@param whole infer.Grammar
---@param faults xylem.Skipped
---@return boolean
function verify.drop_identities(whole, faults)
  local blamed, dropped, elements = {}, {}, grammar.walk(whole)
  for _, fault in ipairs(faults) do
    blamed[fault.identity or ""] = true
  end
  for _, element in ipairs(elements) do
    for _, identity in ipairs(element.identities or {}) do
      dropped[identity.name] = blamed[identity.shown]
    end
  end
  for _, element in ipairs(elements) do
    element.identities = element.identities
      and list.filter(element.identities, function(identity)
        if not dropped[identity.name] and not dropped[identity.refer] then
          return true
        end
        grammar.note(whole, element.name, "dropped the %s %s", identity.kind, names.local_part(identity.name))
      end)
  end
  return next(dropped) ~= nil
end

return verify
