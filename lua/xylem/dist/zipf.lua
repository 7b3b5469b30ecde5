local native = require "xylem.dist.native"
local numbers = require "xylem.dist.numbers"

local MOST_DIGITS = 200

--- Zipf's law: the value of rank r has the weight 1 / (r + shift)^exponent. A range may be of any size.
---@param ranked xylem.Value[]|xylem.Native|integer a list, a table, a range, or n for 1 to n
---@param exponent? number 1 by default
---@param shift? number Mandelbrot's, which flattens the first ranks; 0 by default
---@return xylem.Native
return function(ranked, exponent, shift)
  exponent = native.expect_number("zipf", "the exponent", exponent or 1)
  shift = native.expect_number("zipf", "the shift", shift or 0)
  if exponent < 0 or exponent > 100 then
    native.refuse("zipf", "the exponent must be from 0 to 100")
  elseif shift <= -1 or math.abs(exponent * math.log(1 + shift, 10)) > MOST_DIGITS then
    native.refuse("zipf", "the shift must be above -1, and (1 + shift)^exponent within 1e%d", MOST_DIGITS)
  elseif type(ranked) == "number" and native.expect_integer("zipf", "the size", ranked) < 1 then
    native.refuse("zipf", "the size must be 1 or more")
  end
  ranked = type(ranked) == "number" and numbers.integer(1, ranked) or ranked
  local source = type(ranked) == "table" and native.coerce("zipf", ranked) or {}
  if source.kind == "range" then
    local zipf = native.new { kind = "range", exponent = exponent, shift = shift }
    zipf.low, zipf.size, zipf.decimals = source.low, source.size, source.decimals
    return zipf
  elseif source.kind ~= "table" then
    native.refuse("zipf", "expected a list, a range or a size")
  end
  local zipf = native.table("zipf", source.values, function(rank)
    return (rank + shift) ^ -exponent
  end)
  zipf.exponent, zipf.shift = exponent, shift
  return zipf
end
