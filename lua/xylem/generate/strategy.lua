--- The option `strategy`, in any of its forms.
local options = require "xylem.options"
local strategies = require "xylem.strategy"

local strategy = {}

---@param given xylem.Strategy|string a strategy, what makes one, or its name
---@return xylem.Strategy
function strategy.of(given)
  given = type(given) == "string" and options.choose("strategy", given, strategies) or given
  for _, make in pairs(strategies) do
    if given == make then
      return make()
    end
  end
  return given
end

--- A strategy is a plain function, so a built-in one is known by the file that defines it.
---@param given? xylem.Strategy|string
---@return string? nil for a script's own
function strategy.name_of(given)
  if type(given) ~= "function" then
    return given
  end
  for name, make in pairs(strategies) do
    if debug.getinfo(given, "S").source == debug.getinfo(make, "S").source then
      return name
    end
  end
end

--- How many skeletons a hybrid draws before it takes the continuation test.
---@param hybrid xylem.Strategy|string
---@return integer
function strategy.free_tries(hybrid)
  hybrid = strategy.of(hybrid)
  for index = 1, debug.getinfo(hybrid, "u").nups do
    local name, value = debug.getupvalue(hybrid, index)
    if name == "restarts" then
      return value + 1
    end
  end
end

return strategy
