--- The relations that the real documents nearly always keep, and how often the others do.
local distance = require "xylem.compare.distance"
local learned = require "xylem.explain.relations"
local list = require "xylem.list"
local options = require "xylem.options"
local phrases = require "xylem.explain.phrases"

local NEARLY_ALWAYS, TOLERANCE = 0.9, 0.05
-- A longer one might give a value away.
local LONGEST_STEP = 3

--- Any two numbers are some step apart. So what is tested is one step if there is only one, or else an order.
local function test_of_steps(real, relation)
  local usual = list.find(options.sorted_keys(real.steps), function(step)
    return real.steps[step] >= NEARLY_ALWAYS * real.of
  end)
  if usual then
    local unit = relation.unit and " " .. relation.unit or ""
    local amount = #usual > LONGEST_STEP and "a fixed step" or usual .. unit
    local function takes_it(counts)
      return counts.steps[usual] or 0
    end
    return takes_it, ("is %s plus %s"):format(phrases.operand(relation.from), amount)
  end
  local key = (real.rising or 0) >= (real.falling or 0) and "rising" or "falling"
  return function(counts)
    return counts[key] or 0
  end,
    (key == "rising" and "is at least " or "is at most ") .. phrases.operand(relation.from)
end

local function held(counts)
  return counts.held
end

local function stepping_relations(set)
  local found = {}
  for _, rule in ipairs(set.rules) do
    for _, relation in ipairs(rule.relations) do
      found[relation.id] = relation.kind == "steps" and relation or nil
    end
  end
  return found
end

--- `upheld` has the core's counts for each corpus.
---@param set table the real documents' rule set
---@param upheld table[]
---@return {id: string, leaf: string, words: string, real: number, generated: number?, holdout: number?,
--- is_broken: boolean}[] the most broken first; a share is missing where a corpus had nothing to test
return function(set, upheld)
  local stepping = stepping_relations(set)
  local rows = list.map(learned.of_set(set), function(relation)
    local real, test, words = upheld[1][relation.id], held, relation.words
    if not real or relation.kind == "multiplies" or relation.kind == "spans" then
      return nil
    elseif stepping[relation.id] then
      test, words = test_of_steps(real, stepping[relation.id])
    end
    local row = { id = relation.id, leaf = relation.leaf, words = words }
    for number, key in ipairs { "real", "generated", "holdout" } do
      local counts = (upheld[number] or {})[relation.id]
      row[key] = counts and counts.of > 0 and distance.rounded(test(counts) / counts.of) or nil
    end
    row.is_broken = row.generated ~= nil and row.real ~= nil and row.generated < row.real - TOLERANCE
    return (row.real or 0) >= NEARLY_ALWAYS and row
  end)
  return list.sorted(rows, function(row)
    return (row.generated or 2) - row.real
  end)
end
