local native = require "xylem.dist.native"
local numbers = require "xylem.dist.numbers"

--- Zipf's law: the value of rank r has the weight 1 / r^exponent. A range may be of any size.
---@param ranked xylem.Value[]|xylem.Native|integer a list, a table, a range, or n for 1 to n
---@param exponent? number 1 by default
---@return xylem.Native
return function(ranked, exponent)
  exponent = native.expect_number("zipf", "the exponent", exponent or 1)
  if exponent < 0 or exponent > 100 then
    native.refuse("zipf", "the exponent must be from 0 to 100")
  elseif type(ranked) == "number" and native.expect_integer("zipf", "the size", ranked) < 1 then
    native.refuse("zipf", "the size must be 1 or more")
  end
  ranked = type(ranked) == "number" and numbers.integer(1, ranked) or ranked
  local source = type(ranked) == "table" and native.coerce("zipf", ranked) or {}
  if source.kind == "range" then
    local low, size, decimals = source.low, source.size, source.decimals
    return native.new { kind = "range", low = low, size = size, decimals = decimals, exponent = exponent }
  elseif source.kind ~= "table" then
    native.refuse("zipf", "expected a list, a range or a size")
  end
  local zipf = native.table("zipf", source.values, function(rank)
    return rank ^ -exponent
  end)
  zipf.exponent = exponent
  return zipf
end
