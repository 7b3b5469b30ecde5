--- The option `values`, as the rules that the core takes.
local native = require "xylem.dist.native"
local options = require "xylem.options"
local script = require "xylem.script"
local spelling = require "xylem.generate.spelling"

local values = {}

---@param model xylem.Model
---@param given xylem.Options
---@param warnings string[] to add to
---@return {path: string, dist: xylem.Native|xylem.Draw, origin: string, respell: function?}[]
function values.rules(model, given, warnings)
  local origin = script.origin(given.values) or "values"
  for path in pairs(given.values or {}) do
    if type(path) ~= "string" then
      options.refuse("%s: the keys of 'values' must name leaves, as in { Name = ... }", origin)
    end
  end
  local rules = {}
  for index, path in ipairs(options.sorted_keys(given.values or {})) do
    local is_sound, dist = pcall(native.coerce, "uniform", given.values[path])
    if not is_sound then
      options.refuse("%s: %s: %s", origin, path, dist:match "xylem%.dist%.uniform: (.*)")
    end
    rules[index] = { path = path, dist = dist, origin = origin, respell = spelling.of(model, dist, warnings) }
  end
  return rules
end

return values
