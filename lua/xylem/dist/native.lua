--- The distributions that the core draws by itself. Each is a description, and can also be called.
local core = require "xylem.core"
local options = require "xylem.options"
local script = require "xylem.script"

---@alias xylem.Value string|number|boolean
---@alias xylem.Draw fun(rng: xylem.Rng, leaf: xylem.Leaf): xylem.Value
--- A list stands for its items, evenly, and a lone value for itself.
---@alias xylem.Dist xylem.Native|xylem.Draw|xylem.Value[]|xylem.Value

---@class xylem.Native
---@field kind "table"|"range"|"pattern"|"keys"
---@field values? xylem.Value[] of a table
---@field weights? number[] of a table
---@field cells? xylem.Cells of a table from a CSV file
---@field exponent? number if it follows Zipf's law
---@field shift? number of the ranks under that law
---@overload fun(rng: xylem.Rng): xylem.Value
local Native = { __name = "xylem.Dist" }
Native.__index = Native

local native = {}

local IS_VALUE = { string = true, number = true, boolean = true }

--- Raises an error at the script's line, and names the distribution that it called.
---@param name string
---@param format string
function native.refuse(name, format, ...)
  local _, place = script.caller()
  options.refuse("%sxylem.dist.%s: %s", place, name, format:format(...))
end

--- Checks a distribution's options, and blames the script's line.
---@param name string
---@param given? table
---@param kinds table<string, string>
---@return table
function native.check_options(name, given, kinds)
  local is_sound, result = pcall(options.check, given, kinds)
  return is_sound and result or native.refuse(name, "%s", result)
end

local function shown(value)
  return (value == nil or IS_VALUE[type(value)]) and tostring(value) or "a " .. type(value)
end

---@param name string
---@param what string
---@param value any
---@return number
function native.expect_number(name, what, value)
  if type(value) ~= "number" or value - value ~= 0 then
    native.refuse(name, "%s must be a finite number, not %s", what, shown(value))
  end
  return value
end

---@param name string
---@param what string
---@param value any
---@return integer
function native.expect_integer(name, what, value)
  return math.type(value) and math.tointeger(value)
    or native.refuse(name, "%s must be a whole number, not %s", what, shown(value))
end

local is_annotated = setmetatable({}, { __mode = "k" })

--- Notes that a policy marks the leaves of the document that has this `leaf.state`.
---@param state table
function native.note_annotated(state)
  is_annotated[state] = true
end

--- For a distribution that a leaf marked old would spoil, by copying an earlier value. It asks as it
--- draws, since any function may have wrapped it.
---@param name string
---@param place string of the script's call
---@param state table the document's
function native.forbid_annotations(name, place, state)
  if is_annotated[state] then
    local message = "%sxylem.dist.%s cannot be used with annotations, which repeat earlier values; "
      .. "give --annotate none"
    options.refuse(message, place, name)
  end
end

---@param description table
---@return xylem.Native
function native.new(description)
  return setmetatable(description, Native)
end

--- A weighted table, which the core draws from in constant time.
---@param name string
---@param values xylem.Value[]
---@param weigh? fun(index: integer): number even by default
---@return xylem.Native
function native.table(name, values, weigh)
  local kept, weights = {}, {}
  for index = 1, #values do
    local value = values[index]
    local weight = native.expect_number(name, "a weight", not weigh and 1 or weigh(index))
    if not IS_VALUE[type(value)] or (math.type(value) and value - value ~= 0) then
      native.refuse(name, "value %d is %s, not a string or a finite number", index, shown(value))
    elseif weight < 0 then
      native.refuse(name, "the weight of '%s' is negative", value)
    elseif weight > 0 then
      kept[#kept + 1], weights[#kept + 1] = value, weight
    end
  end
  if #kept == 0 then
    native.refuse(name, #values == 0 and "it has no values" or "every weight is 0")
  end
  return native.new { kind = "table", values = kept, weights = weights }
end

--- A native distribution or a function, from any way of giving one.
---@param name string
---@param dist xylem.Dist
---@return xylem.Native|xylem.Draw
function native.coerce(name, dist)
  if type(dist) == "function" or getmetatable(dist) == Native then
    return dist
  elseif type(dist) == "table" and (getmetatable(dist) or {}).__name == "xylem.Rows" then
    native.refuse(name, "xylem.dist.rows goes under 'rows', with the name of an element")
  elseif type(dist) == "table" and #dist == 0 and next(dist) then
    native.refuse(name, "expected a list; for values with weights use xylem.dist.weighted")
  elseif type(dist) ~= "table" and not IS_VALUE[type(dist)] then
    native.refuse(name, "expected a distribution, got %s", type(dist))
  end
  return native.table(name, type(dist) == "table" and dist or { dist })
end

local MOST_TABULATED, FUNCTION_DRAWS = 1 << 17, 1 << 14

--- The values of any distribution, with their weights. A function's are those of a large sample.
---@param dist xylem.Native|xylem.Draw
---@param rng xylem.Rng
---@param is_leafless? boolean the function is given nil for its leaf, and not one that raises
---@return xylem.Value[]
---@return number[]
function native.tabulate(dist, rng, is_leafless)
  if type(dist) == "table" and dist:entries(MOST_TABULATED) then
    return dist:entries(MOST_TABULATED)
  end
  local no_leaf = setmetatable({}, {
    __index = function()
      options.refuse "this function gets no leaf; to depend on the document, use edit or a veto"
    end,
  })
  local values, weights, numbers = {}, {}, {}
  for _ = 1, FUNCTION_DRAWS do
    local value = dist(rng, not is_leafless and no_leaf or nil)
    if not IS_VALUE[type(value)] or value ~= value then
      options.refuse("the function gave %s", tostring(value))
    end
    local number = numbers[value] or #values + 1
    numbers[value], values[number], weights[number] = number, value, (weights[number] or 0) + 1
  end
  return values, weights
end

local samplers, totals = setmetatable({}, { __mode = "k" }), setmetatable({}, { __mode = "k" })

local function sampler_of(self)
  samplers[self] = samplers[self] or options.insist(core.sampler(self))
  return samplers[self]
end

--- How many values it has. A pattern that has over 2^62 gives that.
---@return integer
function Native:count()
  return sampler_of(self):size()
end

--- Can it give this text?
---@param value string|integer
---@return boolean
function Native:contains(value)
  return sampler_of(self):weigh(tostring(value)) > 0
end

--- The chance that a draw gives this value. A pattern's is known only where it is 0.
---@param value xylem.Value
---@return number
function Native:probability(value)
  local text = math.type(value) == "float" and ("%.14g"):format(value) or tostring(value)
  if self.kind == "range" and type(value) == "number" then
    local spelled = ("%%.%df"):format(self.decimals):format(value)
    text = self.decimals > 0 and tonumber(spelled) == value and spelled or text
  end
  local weight = sampler_of(self):weigh(text)
  if weight > 0 and self.kind == "pattern" then
    native.refuse("pattern", "the probability of a match is not known; contains tells whether it has one")
  end
  totals[self] = totals[self] or sampler_of(self):total()
  return weight / totals[self]
end

--- Its values in order, with their weights, unless it is a pattern or a range of more than `most`.
---@param most integer
---@return xylem.Value[]?
---@return number[]?
function Native:entries(most)
  if self.kind ~= "range" or self.size > most then
    return self.values, self.weights
  end
  local values, weights = {}, {}
  for rank = 1, self.size do
    local text = sampler_of(self):nth(rank - 1)
    values[rank] = self.decimals == 0 and tonumber(text) or text
    weights[rank] = (rank + (self.shift or 0)) ^ -self.exponent
  end
  return values, weights
end

function Native:__call(rng)
  if self.kind == "table" then
    return self.values[sampler_of(self):draw_number(rng) + 1]
  elseif self.kind == "range" and self.decimals == 0 then
    return self.low + sampler_of(self):draw_number(rng)
  end
  return sampler_of(self):draw(rng)
end

return native
