local options = require "xylem.options"

--- The r-generator: draws without regard to the constraints, and starts again if they are broken.
---@param given? {tries: integer?} how often to draw before giving up; 1000 by default
---@return xylem.Strategy
return function(given)
  local tries = options.check(given, { tries = "integer" }).tries or 1000
  options.at_least("tries", tries, 1)
  return function(job)
    local last_reason
    for _ = 1, tries do
      local skeleton = job:draw()
      local is_valid, reason = skeleton:is_valid()
      if is_valid then
        return skeleton
      end
      last_reason = reason
      skeleton:close()
    end
    local is_satisfiable, conflict = job:is_satisfiable()
    if is_satisfiable == false then
      options.refuse("%s", conflict)
    end
    local message = "no valid document in %d tries; in the last, %s; --strategy continuation avoids dead ends"
    options.refuse(message, tries, last_reason)
  end
end
