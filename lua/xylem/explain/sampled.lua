--- The figures of an explanation, for a generator that a strategy, limits or a policy steer. No equations
--- give those, so they are counted in a sample of its skeletons.
local estimate = require "xylem.estimate"
local limits = require "xylem.limits"
local options = require "xylem.options"
local strategies = require "xylem.generate.strategy"

-- Unless `samples` says how many, it stops after SAMPLES skeletons, or once it has drawn MOST_ELEMENTS.
local SAMPLES, FEWEST_SAMPLES, MOST_ELEMENTS = 10000, 100, 2e6
-- With no limit on nodes, a skeleton counts as endless at this many times the size of any in the corpus.
local ENDLESS, LEAST_ENDLESS = 20, 1000

---@class xylem.Sampling
---@field strategy string its name, or "script"
---@field skeletons integer
---@field termination xylem.Estimate the share that ended
---@field cutoff? integer the elements at which one counted as endless
---@field elements? {mean: number, low: number, high: number} of those that ended

local function add(counts, key, amount)
  counts[key] = (counts[key] or 0) + amount
end

--- What names a part of a type, whether in a step or in an explanation.
local function part_key(kind, name, child_type)
  return ("%s %s %s"):format(kind, name, child_type)
end

local function count_steps(by_type, steps)
  local has_had = {}
  for _, step in ipairs(steps) do
    local own = by_type[step.parent_type]
      or { elements = 0, parts = {}, having = {}, moves = {}, visits = {} }
    local part = part_key(step.kind, step.name, step.type)
    by_type[step.parent_type], own.elements = own, own.elements + (step.kind == "end" and 1 or 0)
    add(own.parts, part, 1)
    add(own.having, part, has_had[step.element .. part] and 0 or 1)
    add(own.moves, ("%d %s %s"):format(step.from, step.on, step.to), 1)
    add(own.visits, step.from, 1)
    has_had[step.element .. part] = true
  end
end

local function restate_part(part, key, own)
  part.expected = own and (own.parts[key] or 0) / own.elements or 0
  part.probability = own and (own.having[key] or 0) / own.elements or 0
end

local function restate(element, own, documents)
  element.expected = own and own.elements / documents or 0
  for _, child in ipairs(element.children) do
    restate_part(child, part_key("element", child.name, child.type), own)
  end
  for _, attribute in ipairs(element.attributes) do
    restate_part(attribute, part_key("attribute", attribute.name), own)
  end
  if element.text then
    restate_part(element.text, part_key "text", own)
  end
  for _, move in ipairs(own and element.transitions or {}) do
    local taken = own.moves[("%d %s %s"):format(move.from, move.on, move.to)] or 0
    move.p = own.visits[move.from] and taken / own.visits[move.from] or move.p
  end
end

local function cutoff_of(model, given)
  local smallest = model:generator(given).core:smallest()
  return math.max(ENDLESS * math.min(math.max(model:facts().largest, smallest), 1 << 40), LEAST_ENDLESS)
end

--- Changes the core's survey of the model.
---@param survey table
---@param model xylem.Model
---@param given xylem.Options
---@return xylem.Sampling
return function(survey, model, given)
  options.at_least("samples", given.samples, 1)
  local stated = limits.stated(given.limits)
  local cutoff = not stated.nodes and cutoff_of(model, given) or nil
  stated.nodes, stated.depth = stated.nodes or cutoff, stated.depth or false
  local generator = model:generator(options.with(given, { limits = stated }))
  local by_type, sizes, has_ended, work = {}, {}, {}, 0
  repeat
    local skeleton <close> = generator:skeleton(#has_ended + 1)
    -- The limit steers a skeleton to its end only when it has come near.
    has_ended[#has_ended + 1] = skeleton:elements() < 0.9 * (cutoff or math.huge)
    work = work + skeleton:elements()
    if has_ended[#has_ended] then
      sizes[#sizes + 1] = skeleton:elements()
      count_steps(by_type, skeleton:trace())
    end
    local is_enough = not given.samples and #has_ended >= FEWEST_SAMPLES and work > MOST_ELEMENTS
  until is_enough or #has_ended >= (given.samples or SAMPLES)
  for _, element in ipairs(survey.types) do
    restate(element, by_type[element.type], #sizes)
  end
  local sampling = { strategy = strategies.name_of(given.strategy or "auto") or "script", cutoff = cutoff }
  sampling.skeletons, sampling.elements = #has_ended, #sizes > 0 and estimate.mean(sizes) or nil
  sampling.termination = estimate.share(#has_ended, function(index)
    return has_ended[index]
  end)
  survey.termination_probability = sampling.termination.share
  survey.expected_elements = #sizes == #has_ended and sampling.elements.mean or nil
  survey.exact, survey.constrained = false, false
  return sampling
end
