--- Goes through the leaves of a corpus as a policy would have met them, to score it or to learn one.
local decision = require "xylem.score.decision"
local history = require "xylem.generate.history"
local odds = require "xylem.generate.odds"
local options = require "xylem.options"
local policy = require "xylem.generate.policy"
local reading = require "xylem.reading"

local leaves = {}

--- Calls `visit(leaf, history, entry, value, line)`, where the entry is the history's for that value.
local function replay(read, families, chosen, visit)
  local all = read.leaves
  local histories = history.new(families, chosen.weigh ~= nil, chosen.mode == "offline" and all or nil)
  read.leaves = nil
  for _, leaf in ipairs(all) do
    local earlier, value, line = histories:show(leaf), leaf.value, leaf.line
    local entry = history.find(earlier, value)
    leaf.value, leaf.line = nil, nil
    visit(leaf, earlier, entry, value, line)
    histories:add(leaf, earlier, entry, value)
  end
end

local function odds_of(chosen, leaf, earlier, entry)
  if chosen.weigh then
    return odds.of_policy(chosen.weigh, leaf, earlier)
  end
  return odds.of_chance(decision.chance_of_new(chosen.decide, leaf, entry and "old" or "new"), earlier)
end

--- What a reading needs in order to give each document its `log2_annotations` and `log2_marks`.
---@param model xylem.Model
---@param chosen xylem.Policy
---@return fun(read: table)
function leaves.scorer(model, chosen)
  local families = history.families(model)
  return function(read)
    read.log2_annotations, read.log2_marks = 0.0, 0.0
    replay(read, families, chosen, function(leaf, earlier, entry, _, line)
      local of_value, of_mark = odds_of(chosen, leaf, earlier, entry):chances(entry)
      read.log2_annotations = read.log2_annotations + math.log(of_value, 2)
      read.log2_marks = read.log2_marks + math.log(of_mark, 2)
      if of_value == 0 then
        read.impossible_line = math.min(read.impossible_line or line, line)
      end
    end)
  end
end

---@param model xylem.Model
---@param words xylem.Corpus
---@param action fun(leaf: xylem.ReadLeaf)
---@param given? xylem.Options
---@return true?
---@return string? problem
function leaves.each(model, words, action, given)
  options.expect(action, "function", "each_leaf takes a corpus and a function")
  given = options.with(given, { jobs = 1 })
  local mode = (policy.of(given, model:facts().annotations) or { mode = "offline" }).mode
  local assumed = { is_tested = mode == "online", annotating = mode, leaf_reader = action }
  local families = history.families(model)
  function assumed.on_leaves(read)
    replay(read, families, { mode = mode, weigh = action }, function(leaf, _, entry, value, line)
      leaf.earlier, leaf.value, leaf.line = entry or false, value, line
      action(leaf)
    end)
  end
  local skipped, problem = reading.each(model, "score", words, given, nil, assumed)
  return skipped and true, problem
end

return leaves
