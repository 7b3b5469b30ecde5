--- Tests and draws values of a datatype, or of one with a facet more or less.
local core = require "xylem.core"
local list = require "xylem.list"

--- As a description in docs/datatypes.md, but with all the facets in force in one table, on a built-in type.
---@class xylem.Facets
---@field type? string
---@field list? xylem.Facets
---@field union? xylem.Facets[]
---@field patterns string[]
---@field values? string[]

---@class xylem.Datatype
---@field facets xylem.Facets
---@field package core? userdata nil if a facet cannot be read
local Datatype = {}
Datatype.__index = Datatype

local datatype = {}

local function description_of(facets)
  local description = {}
  for key, value in pairs(facets) do
    description[key] = key ~= "patterns" and value or nil
  end
  description.list = facets.list and description_of(facets.list)
  description.union = facets.union and list.map(facets.union, description_of)
  for _, pattern in ipairs(facets.patterns or {}) do
    description = { type = description, pattern = pattern }
  end
  return description
end

---@param facets xylem.Facets
---@return xylem.Datatype
function datatype.new(facets)
  return setmetatable({ facets = facets, core = core.datatype(description_of(facets)) or false }, Datatype)
end

--- The same with other facets. One that is given as false is taken away.
---@param changes table<string, any>
---@return xylem.Datatype
function Datatype:with(changes)
  local facets = {}
  for _, part in ipairs { self.facets, changes } do
    for key, value in pairs(part) do
      facets[key] = value or nil
    end
  end
  return datatype.new(facets)
end

--- The same with one more pattern.
---@param pattern string
---@return xylem.Datatype
function Datatype:matching(pattern)
  return self:with { patterns = list.concat { self.facets.patterns, { pattern } } }
end

---@param text string
---@return boolean
function Datatype:accepts(text)
  return self.core and self.core:accepts(text)
end

--- Valid, and not a value that a well-known validator refuses.
---@param text string
---@return boolean
function Datatype:surely_accepts(text)
  return self:accepts(text) and not self.core:is_disputed(text)
end

---@param text string
---@return boolean
function Datatype:surely_refuses(text)
  return self.core and not self.core:accepts(text) and not self.core:is_disputed(text)
end

--- Some plausible values, or none if it has none.
---@param count integer
---@return string[]
function Datatype:samples(count)
  local rng, samples = core.rng(0), {}
  for index = 1, self.core and count or 0 do
    samples[index] = self.core:draw(rng)
  end
  return samples
end

--- A text that it accepts and that has this value, as "1.50" has for "1.5" if a pattern wants two decimals.
---@param text string
---@return string?
function Datatype:spell(text)
  if self:accepts(text) then
    return text
  end
  return self.facets.patterns[1] and self:with({ values = { text } }):samples(1)[1] or nil
end

return datatype
