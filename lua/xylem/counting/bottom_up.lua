local language = require "xylem.counting.language"
local options = require "xylem.options"

--- Does an element's type follow from its name and the types of its children? Raises at a limit.
---@param schema xylem.Schema
---@param given? xylem.Options
---@return boolean
return function(schema, given)
  given = options.check(given)
  options.at_least("budget", given.budget, 0)
  local source = language.source(schema, given, "declared")
  source.any_root = not (source.root or schema:find_root())
  local grammar <close> = language.of({ marks_stand_ins = true }, source).grammar
  local is_so = grammar:is_bottom_up(given.budget, source.schema)
  language.afford(is_so ~= nil, "testing for bottom-up determinism")
  return is_so
end
