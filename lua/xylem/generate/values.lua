--- The options `values` and `rows`, as the rules that the core takes.
local list = require "xylem.list"
local native = require "xylem.dist.native"
local rows = require "xylem.dist.rows"
local script = require "xylem.script"
local spelling = require "xylem.generate.spelling"

local values = {}

---@param model xylem.Model
---@param given xylem.Options
---@param warnings string[] to add to
---@return {path: string, dist: xylem.Native|xylem.Draw, origin: string, cells: xylem.Cells?,
--- respell: function?}[]
function values.rules(model, given, warnings)
  local rules = script.map_paths(given, "values", function(dist, path)
    dist = native.coerce("uniform", dist)
    local cells = type(dist) == "table" and dist.cells or nil
    return { path = path, dist = dist, cells = cells, respell = spelling.of(model, dist, warnings) }
  end)
  list.extend(rules, list.concat(script.map_paths(given, "rows", rows.columns)))
  for _, rule in ipairs(rules) do
    rule.origin = script.origin(given)
  end
  return rules
end

return values
