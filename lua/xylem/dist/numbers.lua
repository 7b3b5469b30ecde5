--- Distributions of numbers.
local native = require "xylem.dist.native"
local options = require "xylem.options"
local script = require "xylem.script"

local numbers = {}

local function range(name, low, high, decimals)
  if low > high then
    native.refuse(name, "the range is empty")
  elseif high - low + 1 < 1 then
    native.refuse(name, "the range has more than 2^63 values")
  end
  return native.new { kind = "range", low = low, size = high - low + 1, decimals = decimals, exponent = 0 }
end

local function expect_decimals(name, decimals)
  decimals = native.expect_integer(name, "the number of decimals", decimals or 2)
  return decimals >= 0 and decimals <= 15 and decimals or native.refuse(name, "give 0 to 15 decimals")
end

--- The whole numbers from `low` to `high`, evenly.
---@param low integer
---@param high integer
---@return xylem.Native
function numbers.integer(low, high)
  low, high = native.expect_integer("integer", "low", low), native.expect_integer("integer", "high", high)
  return range("integer", low, high, 0)
end

--- A bound in units of the last decimal. 0.07 * 100 is a hair above 7, which must not round up.
local function in_units(name, bound, decimals, round)
  local scaled = tonumber(("%.15g"):format(native.expect_number(name, "a bound", bound) * 10 ^ decimals))
  return scaled and math.tointeger(round(scaled)) or native.refuse(name, "a bound has too many digits")
end

--- The numbers from `low` to `high` with that many decimals, evenly. All the decimals are written.
---@param low number
---@param high number
---@param decimals? integer 2 by default
---@return xylem.Native
function numbers.decimal(low, high, decimals)
  decimals = expect_decimals("decimal", decimals)
  low, high = in_units("decimal", low, decimals, math.ceil), in_units("decimal", high, decimals, math.floor)
  return range("decimal", low, high, decimals)
end

local function unbounded(rng)
  return rng:normal()
end

--- The standard normal between two bounds. Even proposals over the part that has any weight are
--- accepted at least one time in fifty, however far out that part lies.
local function truncated(low, high)
  local peak = math.min(math.max(0, low), high)
  local reach = math.sqrt(peak ^ 2 + 80)
  low, high = math.max(low, -reach), math.min(high, reach)
  return function(rng)
    local z
    repeat
      z = low + (high - low) * rng:float()
    until rng:float() < math.exp((peak ^ 2 - z ^ 2) / 2)
    return z
  end
end

---@param mean number
---@param deviation number
---@param given? {decimals: integer?, min: number?, max: number?} 2 decimals and no bounds by default
---@return xylem.Draw
function numbers.normal(mean, deviation, given)
  given = native.check_options("normal", given, { decimals = "integer", min = "number", max = "number" })
  native.expect_number("normal", "the mean", mean)
  if native.expect_number("normal", "the deviation", deviation) <= 0 then
    native.refuse("normal", "the deviation must be above 0")
  end
  local decimals = expect_decimals("normal", given.decimals)
  local scale, layout = 10 ^ decimals, ("%%.%df"):format(decimals)
  local least = given.min and in_units("normal", given.min, decimals, math.ceil) or -math.huge
  local most = given.max and in_units("normal", given.max, decimals, math.floor) or math.huge
  if least > most then
    native.refuse("normal", "no number lies from min to max")
  end
  local function standard(units)
    return (units / scale - mean) / deviation
  end
  local draw = (given.min or given.max) and truncated(standard(least - 0.5), standard(most + 0.5))
    or unbounded
  return function(rng)
    local units = math.floor((mean + deviation * draw(rng)) * scale + 0.5)
    return layout:format(math.min(math.max(units, least), most) / scale)
  end
end

--- Counts up, or goes round a list. It starts again in each document.
---@param first? number|xylem.Value[] 1 by default
---@param step? number 1 by default
---@return xylem.Draw
function numbers.sequence(first, step)
  if type(first) == "table" then
    local values = native.coerce("sequence", first).values or native.refuse("sequence", "expected a list")
    return function(_, leaf)
      return values[(leaf.ordinal - 1) % #values + 1]
    end
  end
  first = native.expect_number("sequence", "the first number", first or 1)
  step = native.expect_number("sequence", "the step", step or 1)
  return function(_, leaf)
    return first + (leaf.ordinal - 1) * step
  end
end

local MOST_DOCUMENTS = 1000000000

--- Numbers that no two leaves of a run share, whatever its jobs or shards. A document's first is its own
--- number, and its next ones are a billion more each. With `per_document`, it has that many in a row.
---@param first? integer 1 by default
---@param given? {per_document: integer?}
---@return xylem.Draw
function numbers.serial(first, given)
  if type(first) == "table" then
    native.refuse("serial", "the options come second, as in serial(1, { per_document = 5 })")
  end
  first = native.expect_integer("serial", "the first number", first or 1)
  local room = native.check_options("serial", given, { per_document = "integer" }).per_document
  if room and room < 1 then
    native.refuse("serial", "per_document must be 1 or more")
  end
  local _, place = script.caller()
  local function serial(_, leaf)
    native.forbid_annotations("serial", place, leaf.state)
    local earlier, document = leaf.state[serial] or 0, leaf.document
    leaf.state[serial] = earlier + 1
    if room and earlier >= room then
      options.refuse("%sxylem.dist.serial: a document needs over %d numbers; raise per_document", place, room)
    elseif not room and (document < 1 or document > MOST_DOCUMENTS) then
      options.refuse("%sxylem.dist.serial: for document %d it needs per_document", place, document)
    end
    return first
      + (room and (document - 1) * math.tointeger(room) + earlier or document - 1 + earlier * MOST_DOCUMENTS)
  end
  return serial
end

return numbers
