--- The option `annotate`, in any of its forms, as a policy; and the marking of a skeleton by one.
local annotate = require "xylem.annotate"
local core = require "xylem.core"
local history = require "xylem.generate.history"
local native = require "xylem.dist.native"
local odds = require "xylem.generate.odds"
local options = require "xylem.options"
local script = require "xylem.script"

local policy = {}

local MODES = { offline = annotate.offline, online = annotate.online }

--- A built-in policy may have both functions, and a script may have replaced either.
local function of_table(given)
  options.check(given, { mode = "string", decide = "function", weigh = "function" })
  local chosen = options.choose("way to annotate", given.mode or "offline", MODES)(given.decide)
  local has_own_decide = given.decide and not script.is_own(given.decide)
  if has_own_decide and given.weigh and not script.is_own(given.weigh) then
    options.refuse("a policy has either 'weigh' or 'decide', not both")
  elseif given.weigh and not has_own_decide then
    return { mode = chosen.mode, weigh = given.weigh }
  end
  return chosen
end

---@param given xylem.Options
---@param learned? string the mode that the model was learned in, which is the default
---@return xylem.Policy? with one function
function policy.of(given, learned)
  local chosen = given.annotate
  if chosen == nil then
    chosen = learned
  end
  for _, make in pairs(annotate) do
    chosen = chosen == make and make() or chosen
  end
  if not chosen or chosen == "none" then
    return nil
  elseif type(chosen) == "function" or chosen == true then
    return annotate.offline(chosen ~= true and chosen or nil)
  elseif type(chosen) == "string" then
    return options.choose("way to annotate", chosen, MODES)()
  end
  return of_table(chosen)
end

--- The mode that the core takes.
---@param chosen? xylem.Policy
---@return string
function policy.mode(chosen)
  return chosen and chosen.mode or "none"
end

--- What `decide` wishes for a leaf.
---@param decide xylem.Decide
---@param leaf xylem.PendingLeaf
---@param rng xylem.Rng
---@return "old"|"new"
function policy.wish(decide, leaf, rng)
  local wish = decide(leaf, rng)
  if wish ~= "old" and wish ~= "new" then
    local message = [[%sa policy must return "old" or "new", and for %s it returned %s]]
    local hint = type(wish) == "table" and "; one that returns weights is given as { weigh = function }" or ""
    options.refuse(message .. hint, script.place_of(decide), leaf.name, tostring(wish))
  end
  return wish
end

local function mark_by_decision(decide, skeleton, leaf, earlier, rng)
  local wish = policy.wish(decide, leaf, rng)
  local is_old = leaf.can_be_old and (wish == "old" or not leaf.can_be_new)
  local entry = is_old and #earlier.uses > 0 and rng:pick(earlier.uses) or nil
  if is_old ~= (wish == "old") then
    core.count_override(skeleton)
  end
  skeleton:mark(is_old and "old" or "new", entry and entry.leaf)
  return entry
end

--- A new reference takes its key now, so that the history knows which are left. But one that has a
--- distribution draws its value first, and a key is made to suit.
local function mark_by_weights(weigh, skeleton, leaf, earlier, rng)
  local weighed = odds.of_policy(weigh, leaf, earlier)
  local entry = weighed:draw(rng)
  if not entry and leaf.can_be_new and #earlier.unused > 0 and not leaf.is_scripted then
    entry = rng:pick(earlier.unused)
  end
  if weighed.is_overridden then
    core.count_override(skeleton)
  end
  local is_old = entry and entry.count > 0 or not leaf.can_be_new
  skeleton:mark(is_old and "old" or "new", entry and entry.leaf)
  return entry
end

local function histories_of(chosen, skeleton, shared)
  if not shared.histories then
    local keys = chosen.weigh and chosen.mode == "offline" and core.offered_leaves(skeleton)
    shared.histories = history.new(shared.job.generator.families, chosen.weigh ~= nil, keys)
  end
  function shared.histories.draw_value(number)
    return shared.job:early_value(skeleton, number)
  end
  return shared.histories
end

--- Marks the leaves that have no mark yet.
---@param chosen xylem.Policy|{respell: function?}
---@param skeleton xylem.Skeleton
---@param rng xylem.Rng
---@param may_grow? boolean draw the rest of the skeleton on the way
function policy.apply(chosen, skeleton, rng, may_grow)
  local shared = core.shared(skeleton)
  native.note_annotated(shared.state)
  local histories = histories_of(chosen, skeleton, shared)
  local own = { document = shared.document, rng = rng, state = shared.state, respell = chosen.respell }
  local mark = chosen.weigh and mark_by_weights or mark_by_decision
  local leaf = skeleton:next_leaf(may_grow, own)
  while leaf do
    local earlier = histories:show(leaf)
    histories:add(leaf, earlier, mark(chosen.weigh or chosen.decide, skeleton, leaf, earlier, rng))
    leaf = skeleton:next_leaf(may_grow, own)
  end
end

return policy
