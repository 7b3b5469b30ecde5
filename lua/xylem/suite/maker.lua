--- Turns plans into documents, with the ordinary generator's values, and checks what is made of those.
local element = require "xylem.suite.element"
local generator = require "xylem.generate.generator"
local keys = require "xylem.plan.keys"
local list = require "xylem.list"
local options = require "xylem.options"
local plan = require "xylem.plan"
local reading = require "xylem.reading"
local structure = require "xylem.plan.structure"

--- A plan's document. `of` gives the element for each of the plan's that it still has.
---@alias xylem.Made {root: xylem.LooseElement, of: table<xylem.Lap, xylem.LooseElement>}

---@class xylem.Maker
---@field structure xylem.Structure
---@field keys xylem.Keys
---@field generator xylem.Generator
---@field rules? xylem.Rules
---@field work number what mending for the rules has cost: see xylem.Mender
---@field package reader xylem.Reader
---@field package mender? xylem.Mender
---@field package count integer of the documents that it has drawn
---@field package is_compact? boolean
---@field package order table for the one in hand
local Maker = {}
Maker.__index = Maker

local maker = {}

local TRIES = 3
local NAME = "the document"

local function position_of(lap)
  for index, sibling in ipairs(lap.owner.elements) do
    if sibling == lap then
      return ("%s/*[%d]"):format(lap.owner.owner and position_of(lap.owner) or "", index)
    end
  end
end

--- In a DTD a prefix is a part of the name.
local function leaf_path(lap, number)
  local leaf = lap.particle.type.leaves[number]
  local test = leaf.space == "" and "/@*[name() = '%s']" or "/@*[local-name() = '%s'][namespace-uri()]"
  return position_of(lap) .. (leaf.label and test:format(leaf.local_name) or "")
end

--- Through pcall, so that a message blames no line here.
local function set(root, path, value)
  options.insist(pcall(root.set, root, path, value))
end

--- A key or a reference swaps its value for the new one throughout the document, so that all still agree.
local function set_value(root, laps, lap, number, value)
  local path = leaf_path(lap, number)
  local old = lap.linked and lap.linked[number] and root:get(path)
  local swaps = old and { [old] = value, [value] = old }
  for _, other in ipairs(old and laps or {}) do
    for leaf in pairs(other.linked or {}) do
      local own = root:get(leaf_path(other, leaf))
      local swapped = swaps[own] or own:gsub("%S+", swaps)
      if swapped ~= own and type((other.leaves or {})[leaf]) ~= "string" then
        set(root, leaf_path(other, leaf), swapped)
      end
    end
  end
  set(root, path, value)
end

--- The generator sets only values of the datatype, and takes a text for all of an element's content. So an
--- empty text that stands for a default, and one in mixed content, are set in the finished document.
local function is_set_late(lap, number)
  local own, value = lap.particle.type, (lap.leaves or {})[number]
  return type(value) == "string"
    and own.leaves[number].name == "."
    and (own.content == "mixed" or own.default and value == "")
end

--- The plan's values are set first, so that others can follow from them.
local function finish(self, root, rng, state)
  local laps = self.order.plan and self.order.plan:elements() or {}
  for _, lap in ipairs(laps) do
    for number = 1, lap.leaves and #lap.particle.type.leaves or 0 do
      if type(lap.leaves[number]) == "string" and not is_set_late(lap, number) then
        set_value(root, laps, lap, number, lap.leaves[number])
      end
    end
  end
  if not self.order.is_mended then
    return true
  end
  self.mender.to_break = self.order.to_break
  local passes = self.mender.mend(root, rng, state)
  self.work = self.work + self.mender.work
  return passes
end

---@param model xylem.Model
---@param given xylem.Options
---@return xylem.Maker
function maker.new(model, given)
  local self = setmetatable({ count = 0, work = 0, is_compact = given.compact }, Maker)
  local settings = options.with(given, { compact = true, annotate = false })
  self.generator = generator.for_plans(model, settings, function(root, rng, state)
    return finish(self, root, rng, state)
  end)
  self.structure = structure.of(self.generator.core)
  self.keys = keys.of(self.structure)
  self.reader = options.insist(reading.open(model, "check", given))
  self.rules = given.rules and require("xylem.rules").of(given)
  self.mender = self.rules and require("xylem.rules.mender").new(self.rules, given.mend)
  return self
end

--- Mending for rules can add and remove elements. Those of one name are taken to keep their order.
local function pair(lap, own, of)
  local children, at = own:children(), 1
  local type = lap.particle.type
  of[lap], own.is_mixed, own.type, own.linked = own, type.content == "mixed", type, lap.linked
  if is_set_late(lap, #type.leaves) then
    own:set(".", lap.leaves[#type.leaves])
  end
  for _, child in ipairs(lap.elements) do
    for index = at, #children do
      if children[index]:is_named(child.particle.type.local_name) then
        pair(child, children[index], of)
        at = index + 1
        break
      end
    end
  end
  return of
end

--- The elements that some laps of the plan have become, or nil if mending has taken one away.
---@param made xylem.Made
---@param laps xylem.Lap[]
---@return xylem.LooseElement[]?
function maker.elements_of(made, laps)
  local planned = list.concat(list.map(laps, function(lap)
    return lap.particle.type and { lap } or lap.elements
  end))
  local found = list.map(planned, function(lap)
    return made.of[lap]
  end)
  return #found == #planned and found or nil
end

local function write(self, own_plan)
  self.count = self.count + 1
  local job = self.generator:job(self.count)
  local skeleton, problem
  if own_plan then
    skeleton, problem = own_plan:skeleton(job, true)
  else
    skeleton = self.generator.strategy(job)
  end
  local _ <close> = skeleton
  if skeleton and skeleton:meets_quirk() then
    return nil, "Java's Xerces would wrongly refuse such a document"
  elseif not skeleton then
    return nil, problem
  end
  return self.generator.core:write(skeleton, job:value_seed())
end

--- With no plan, the model draws the document.
---@param own_plan? xylem.Plan
---@param is_mended? boolean it must pass the rules, but for the assertion `to_break`
---@param to_break? integer
---@return xylem.Made?
---@return string? problem
function Maker:make(own_plan, is_mended, to_break)
  if own_plan then
    self.keys:fill(own_plan)
  end
  self.order = { plan = own_plan, is_mended = is_mended, to_break = to_break }
  local xml, problem, may_retry
  for _ = 1, is_mended and 1 or TRIES do
    xml, problem, may_retry = write(self, own_plan)
    if xml or not may_retry then
      break
    end
  end
  if xml then
    local root = element.parse(xml)
    root.is_compact = self.is_compact
    return { root = root, of = own_plan and pair(own_plan.document.elements[1], root, {}) or {} }
  end
  local left = is_mended and self.mender.left
  return nil, left and problem:find "pass the rules" and "it breaks the rule " .. left[1] or problem
end

---@return xylem.Plan
function Maker:plan()
  return plan.new(self.structure)
end

--- Why a document is not valid under the schema and its constraints, or nil if it is.
---@param xml string
---@return {message: string, line: integer?, identity: string?}?
function Maker:fault(xml)
  local result, message, is_invalid, identity = self.reader:read(NAME, xml, 1)
  if result then
    return nil
  end
  options.insist(is_invalid, message)
  local line, rest = message:match("^" .. NAME .. ":(%d+): (.*)")
  return { message = rest or message:sub(#NAME + 3), line = tonumber(line), identity = identity }
end

--- The fatal rules that a document breaks.
---@param xml string
---@return xylem.Finding[]
function Maker:findings(xml)
  return self.rules and list.slice(options.insist(self.rules:read(NAME, xml, "fatal")), 1) or {}
end

return maker
