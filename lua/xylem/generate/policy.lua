--- The option `annotate`, in any of its forms, as a policy.
local annotate = require "xylem.annotate"
local options = require "xylem.options"

local policy = {}

local MODES = { offline = annotate.offline, online = annotate.online }

---@param given xylem.Options
---@param learned? string the mode that the model was learned in, which is the default
---@return xylem.Policy?
function policy.of(given, learned)
  local chosen = given.annotate
  if chosen == nil then
    chosen = learned
  elseif chosen == annotate.offline or chosen == annotate.online or chosen == annotate.restaurant then
    chosen = chosen()
  end
  if not chosen or chosen == "none" then
    return nil
  elseif type(chosen) == "function" or chosen == true then
    return annotate.offline(chosen ~= true and chosen or nil)
  elseif type(chosen) == "string" then
    return options.choose("way to annotate", chosen, MODES)()
  end
  options.check(chosen, { mode = "string", decide = "function" })
  return options.choose("way to annotate", chosen.mode or "offline", MODES)(chosen.decide)
end

--- The mode that the core takes.
---@param chosen? xylem.Policy
---@param order string
---@return string
function policy.mode(chosen, order)
  if chosen and order ~= "document" then
    options.refuse("leaves are annotated in document order, so it cannot be %s", order)
  end
  return chosen and chosen.mode or "none"
end

--- Marks the leaves that have no mark yet.
---@param chosen xylem.Policy|{respell: function?}
---@param skeleton xylem.Skeleton
---@param rng xylem.Rng
---@param may_grow? boolean draw the rest of the skeleton on the way
function policy.apply(chosen, skeleton, rng, may_grow)
  local leaf = skeleton:next_leaf(may_grow)
  while leaf do
    leaf.name = chosen.respell and chosen.respell(leaf.name) or leaf.name
    local wish = chosen.decide(leaf, rng)
    if wish ~= "old" and wish ~= "new" then
      local source = debug.getinfo(chosen.decide, "S")
      local message = [[%s:%d: a policy must return "old" or "new", and for %s it returned %s]]
      options.refuse(message, source.short_src, source.linedefined, leaf.name, tostring(wish))
    end
    skeleton:mark(wish)
    leaf = skeleton:next_leaf(may_grow)
  end
end

return policy
