local options = require "xylem.options"

--- Numbers up to 8 have a band each, and larger ones two for each doubling.
local function band(number)
  return number <= 8 and number or math.ceil(2 * math.log(number, 2)) + 2
end

--- Counts how often something was on offer, and how often it was then taken.
local function tally(rates, key, offers, is_taken)
  local rate = rates[key] or { offers = 0, taken = 0 }
  rate.offers, rate.taken = rate.offers + offers, rate.taken + (is_taken and 1 or 0)
  rates[key] = rate
end

--- The share taken, as if there had been one more offer, which went as `usual`.
local function share(rate, usual)
  return rate and (rate.taken + usual) / (rate.offers + 1) or usual
end

local function learn_leaf(own, leaf, window)
  local taken = leaf.earlier and leaf.earlier.count > 0 and leaf.earlier
  local is_far = taken
  for rank = 1, math.min(window, leaf.seen) do
    local earlier = leaf.history[rank]
    tally(own.by_gap, band(earlier.gap), 1, earlier == taken)
    is_far = is_far and earlier ~= taken
  end
  tally(own, "far", math.max(leaf.seen - window, 0), is_far)
  tally(own, "old", leaf.seen, taken)
  tally(own, "new", 1, not taken)
  tally(own.new_by_seen, band(leaf.seen), 1, not taken)
end

--- Learns, for each name, how likely a value is to return after each gap, and how likely a new one is
--- after so many others. It tells the latest `window` values apart; the rest are equally likely.
---@param model xylem.Model|xylem.Schema
---@param corpus xylem.Corpus
---@param given? {window: integer?, mode: "offline"|"online"?} 32, offline
---@return xylem.Policy
return function(model, corpus, given)
  given = options.check(given, { window = "integer", mode = "string" })
  if type(model) ~= "table" or not model.each_leaf then
    options.refuse("xylem.annotate.reuse takes a model and a corpus to learn from")
  end
  local window, mode, learned = given.window or 32, given.mode or "offline", {}
  options.at_least("window", window, 1)
  options.insist(model:each_leaf(corpus, function(leaf)
    learned[leaf.name] = learned[leaf.name] or { by_gap = {}, new_by_seen = {} }
    if leaf.can_be_old then
      learn_leaf(learned[leaf.name], leaf, window)
    end
  end, { annotate = mode }))

  local function weigh(leaf)
    local own = learned[leaf.name] or { by_gap = {}, new_by_seen = {} }
    local usual = share(own.old, 0.5 / math.max(leaf.seen, 1))
    local weights = { new = share(own.new_by_seen[band(leaf.seen)], share(own.new, 0.5)) }
    weights.each = leaf.seen > window and share(own.far, usual) or 0
    for rank = 1, math.min(window, leaf.seen) do
      weights[rank] = math.max(share(own.by_gap[band(leaf.history[rank].gap)], usual) - weights.each, 0)
    end
    return weights
  end
  return { mode = mode, weigh = weigh }
end
