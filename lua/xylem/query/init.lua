--- What a model's documents are likely to contain: solved where that can be done, and else sampled.
local core = require "xylem.core"
local estimate = require "xylem.estimate"
local names = require "xylem.query.names"
local options = require "xylem.options"
local parse = require "xylem.query.parse"
local shape = require "xylem.generate.shape"

local insist = options.insist

---@class xylem.Answer
---@field probability? number of at least one match or, with `where`, that a match satisfies it
---@field expected number matches in a document; with `where`, those that satisfy it
---@field exact boolean
---@field reason? string why it is not
---@field samples? integer the documents that it was estimated from
---@field probability_interval? number[] at 95%
---@field expected_interval? number[]

local USUAL_SAMPLES, FEWEST_SAMPLES, MOST_ELEMENTS = 2000, 30, 2000000

--- Why a query is sampled. The last three keys are the core's.
local REASONS = {
  beyond = "it is beyond the part of XPath that can be solved",
  steered = "the limits or the strategy shift the distribution",
  shifted = "constraints or limits shift the distribution",
  large = "its equations are too large (limit analysis-size)",
  unlisted = "the model has no closed list of the values that it compares",
}

local function is_steered(given)
  return given.limits
    or given.size
    or given.scale
    or type(given.strategy) == "function"
    or given.compute
    or given.rows
    or shape.steering_key(given)
end

--- The exact answer, or nil and a key of REASONS.
local function solve(generator, path, where)
  local whole, part = parse(path), where and parse(("%s[%s]"):format(path, where))
  if not whole or where and not part then
    return nil, "beyond"
  end
  local machine <close> = insist(core.machine(generator.core))
  local all, obstacle = machine:query { query = whole }
  if not (all and part) then
    return all, obstacle
  end
  local satisfying
  satisfying, obstacle = machine:query { query = part }
  if satisfying then
    satisfying.probability = all.expected > 0 and math.min(satisfying.expected / all.expected, 1) or nil
  end
  return satisfying, obstacle
end

--- A function that counts the matches in the searcher's document. A test that holds counts as one.
local function counter(searcher, text, needs_nodes)
  local expression, problem = searcher:compile(text)
  insist(expression, ('"%s": %s'):format(text, problem))
  return function()
    local found, failure = searcher:count(expression)
    insist(found ~= nil, ('"%s": %s'):format(text, failure))
    if found == "" or needs_nodes and type(found) == "boolean" then
      options.refuse('"%s" selects no nodes; give a path%s', text, needs_nodes and "" or " or a test")
    end
    return found == true and 1 or found or 0
  end
end

local function sample(generator, searcher, count_all, filtered, count)
  local matches, satisfying = {}, {}
  for index = 1, count or USUAL_SAMPLES do
    insist(searcher:read(("(document %d)"):format(index), generator:document(index)))
    matches[index], satisfying[index] = count_all(), filtered and filtered()
    if not count and index >= FEWEST_SAMPLES and generator:stats().elements > MOST_ELEMENTS then
      break
    end
  end
  local mean = estimate.mean(filtered and satisfying or matches)
  local share = filtered and estimate.ratio(satisfying, matches)
    or estimate.share(#matches, function(index)
      return matches[index] > 0
    end)
  return {
    probability = share.share,
    probability_interval = share.share and { share.low, share.high },
    expected = mean.mean,
    expected_interval = { math.max(mean.low, 0), mean.high },
    samples = #matches,
    exact = false,
  }
end

---@param model xylem.Model
---@param path string XPath
---@param given? xylem.Options `where` and `samples`, and those of a generator
---@return xylem.Answer
local function query(model, path, given)
  given = options.check(given)
  options.at_least("samples", given.samples, 1)
  if type(path) ~= "string" then
    error("model:query takes a path, as in //book", 2)
  end
  local searcher <close> = core.searcher({}, model.core)
  local count_all = counter(searcher, path, given.where)
  counter(searcher, given.where or ".")
  local _, has_xsi = names.resolve(model, path .. " " .. (given.where or ""))
  local generator = model:generator(options.with(given, { compact = true, encoding = "UTF-8" }))
  local answer, obstacle
  if is_steered(given) then
    obstacle = "steered"
  elseif has_xsi then
    obstacle = "beyond"
  else
    answer, obstacle = solve(generator, path, given.where)
  end
  if answer then
    answer.exact = true
    return answer
  end
  local filtered = given.where and counter(searcher, ("(%s)[%s]"):format(path, given.where))
  answer = sample(generator, searcher, count_all, filtered, given.samples)
  answer.reason = REASONS[obstacle]
  return answer
end

return query
