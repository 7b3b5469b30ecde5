--- The steps that derive a document.
local options = require "xylem.options"
local reading = require "xylem.reading"

--- A script's constraints are left out, since a document that breaks them still has a trace.
---@param model xylem.Model
---@param document string|xylem.Skeleton a path or an XML string
---@param given? xylem.Options
---@return xylem.Step[]?
---@return string? problem
return function(model, document, given)
  if options.is_skeleton(document) then
    return document:trace()
  end
  options.expect(document, "string", "a trace is of a path, an XML string or a skeleton")
  local traces = {}
  given = options.with(given, { jobs = 1, skip_invalid = false })
  local ok, problem = reading.each(model, "trace", document, given, function(_, steps)
    traces[#traces + 1] = steps
  end)
  if ok and #traces > 1 then
    return nil, ("%s: a trace is of one document, and this folder has %d"):format(document, #traces)
  end
  return ok and traces[1], problem
end
