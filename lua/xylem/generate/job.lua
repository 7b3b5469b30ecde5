--- What a strategy is given: the means to draw skeletons for one document.
local core = require "xylem.core"
local limits = require "xylem.limits"
local options = require "xylem.options"
local policy = require "xylem.generate.policy"

---@class xylem.Job
---@field index integer the document's number
---@field attempts integer how many skeletons it has started
---@field elements? number how many its skeletons aim at, under a size or a scale
---@field package seed integer
---@field package latest? xylem.Skeleton the last that it started
---@field package is_numbered? boolean the keys of its document were
---@field package released integer how many of its elements were too large to hold
---@field package drawn integer the elements of its last skeleton, before any were dropped to suit keys
---@field package share number of the document, if this is a sample of it
---@field package stream? xylem.Rng
---@field package generator xylem.Generator
local Job = { __name = "xylem.Job" }
Job.__index = Job

local job = {}

-- Each use of a document's seed has a stream of its own.
local STRUCTURE, VALUES, SCRIPT, TAKE, EARLY_VALUES = 1, 2, 3, 4, 5

---@param generator xylem.Generator
---@param index integer
---@return xylem.Job
function job.new(generator, index)
  local seed = core.mix(generator.seed, index)
  return setmetatable(
    { generator = generator, index = index, seed = seed, attempts = 0, share = 1, released = 0, drawn = 0 },
    Job
  )
end

--- Makes it another take of the same document, which aims at so many elements.
---@package
---@param take integer
---@param elements number
---@param share? number
---@return xylem.Job
function Job:retake(take, elements, share)
  self.seed, self.elements, self.share = core.mix(self.seed, TAKE, take), elements, share or 1
  return self
end

--- Random numbers for the strategy's own use, which depend on the seed and the document alone.
---@return xylem.Rng
function Job:rng()
  self.stream = self.stream or core.rng(self.seed, SCRIPT)
  return self.stream
end

local function online_policy(self)
  local chosen = self.generator.policy
  return chosen and chosen.mode == "online" and chosen or nil
end

--- What a script's functions share while they work on one skeleton: see XY_SHARED in src/bind/views.h.
--- Most documents call none, so its parts are made on demand.
local Shared = { is_plain = true }

function Shared:__index(key)
  if key == "rng" then
    return self.job:rng()
  elseif key == "state" then
    self.state = {}
    return self.state
  end
end

local function start(self, how, respell)
  if how and (type(how) ~= "table" or how.continuation == nil) then
    options.check(how, { continuation = "boolean" })
  end
  self.attempts = self.attempts + 1
  local seed = core.mix(self.seed, STRUCTURE, self.attempts)
  local is_tested = how and how.continuation or online_policy(self)
  local shared = setmetatable({ job = self, document = self.index, respell = respell }, Shared)
  self.latest = options.insist(self.generator.core:start(seed, is_tested, self.elements, shared, self.share))
  return self.latest
end

--- A skeleton with no steps yet. Each call gives another. An online policy needs the test.
---@param how? {continuation: boolean?} whether it takes only transitions that pass the test
---@return xylem.Skeleton
function Job:start(how)
  return start(self, how, self.generator.respell.strategy)
end

--- Draws one of some choices, in proportion to their probabilities.
---@param choices xylem.Choice[]
---@return xylem.Choice
function Job:pick(choices)
  options.expect_list(choices, "table", "job:pick takes a list of choices")
  local total = 0
  for _, choice in ipairs(choices) do
    total = total + (choice.probability or options.refuse("job:pick takes choices, each with a probability"))
  end
  local point = self:rng():float() * total
  for _, choice in ipairs(choices) do
    point = point - choice.probability
    if point < 0 then
      return choice
    end
  end
  return self:rng():pick(choices)
end

--- A finished skeleton, within the limits.
---@param how? {continuation: boolean?}
---@return xylem.Skeleton
function Job:draw(how)
  local skeleton = start(self, how, self.generator.respell.veto)
  local veto, online = self.generator.limits.veto, online_policy(self)
  local shown = veto and { forced = self.generator.limits.forced }
  local choices = veto and skeleton:choices(shown)
  while choices do
    if online then
      policy.apply(online, skeleton, self:rng())
      choices = skeleton:choices(shown) -- the marks may have ruled some out
    end
    if choices then
      skeleton:take(self:pick(limits.allowed(choices, veto)))
      choices = skeleton:choices(shown)
    end
  end
  if online then
    policy.apply(online, skeleton, self:rng(), true)
  end
  skeleton:grow()
  return skeleton
end

--- Can any document satisfy the constraints within the limits?
---@return boolean? nil when the solver could not tell
---@return string? reason the constraints that conflict
function Job:is_satisfiable()
  return self.generator:is_satisfiable()
end

---@package
---@return integer
function Job:value_seed()
  return core.mix(self.seed, VALUES, self.attempts)
end

--- The value of a leaf, for a policy that asks for it.
---@package
---@param skeleton xylem.Skeleton
---@param number integer
---@return string?
function Job:early_value(skeleton, number)
  return self.generator.core:early_value(skeleton, core.mix(self.seed, EARLY_VALUES, self.attempts), number)
end

options.with_suggestions("a job", Job, "index attempts elements")

return job
