--- A generated document while it is being mended, as a policy sees it.
local core = require "xylem.core"
local list = require "xylem.list"
local options = require "xylem.options"
local pattern = require "xylem.dist.pattern"

--- A fatal assertion that fails at one node.
---@class xylem.Breach
---@field name string the assertion's id, or else its file and line
---@field assertion integer tells that from others
---@field node_name string a local name
---@field key string the same for this assertion and node while the document changes
---@field distance number about how many changes it needs
---@field package is_wanted? true it stands for an assertion that is to be broken, and still holds

---@class xylem.Mend
---@field action "set"|"redraw"|"add"|"add below"|"remove"
---@field name string of the element or attribute that it is done to
---@field node integer tells that from others
---@field value? string to set, or the name to add
---@field cost number lower for the more obvious

---@class xylem.Draft
---@field breaches xylem.Breach[]
---@field elements integer
---@field tries integer the mends that it may still be given
---@field package root userdata
---@field package rules xylem.Rules
---@field package rng xylem.Rng
---@field package is_stale boolean the rules last saw a change that has been taken back
---@field package before? table
---@field package to_break? integer an assertion
local Draft = { __name = "xylem.Draft" }
Draft.__index = Draft

local draft = {}

-- For a document, and again for each breach that it starts with.
local TRIES, TRIES_EACH, MOST_COUNTED = 200, 40, 100

--- The assertion that is to be broken is a breach for as long as it holds.
local function turn_round(self)
  local others = list.filter(self.breaches, function(breach)
    return breach.assertion ~= self.to_break
  end)
  if #others == #self.breaches then
    local distance = math.max(core.mending.distance_to_breaking(self.root, self.rules.core, self.to_break), 1)
    others[#others + 1] = { assertion = self.to_break, node = 0, distance = distance, is_wanted = true }
  end
  self.breaches = others
end

local function look(self, is_new)
  self.is_stale = false
  self.breaches, self.elements = self.rules:blame(core.mending.breaches(self.root, self.rules.core, is_new))
  if self.to_break then
    turn_round(self)
  end
  for _, breach in ipairs(self.breaches) do
    breach.name, breach.key =
      self.rules.assertions[breach.assertion].name, breach.assertion .. " " .. breach.node
  end
end

---@param root userdata
---@param rules xylem.Rules
---@param rng xylem.Rng
---@param to_break? integer an assertion that the document is to break, and no other
---@return xylem.Draft
function draft.new(root, rules, rng, to_break)
  local self = setmetatable({ root = root, rules = rules, rng = rng, to_break = to_break }, Draft)
  look(self, true)
  self.tries = TRIES + TRIES_EACH * math.min(#self.breaches, MOST_COUNTED)
  return self
end

local patterns = setmetatable({}, { __mode = "v" })

--- XSD's dialect has no anchors, reluctant quantifiers or groups that do not capture.
local function draw_match(expression, rng)
  local plain = expression:gsub("\\%$", "[$]"):gsub("^%^", ""):gsub("([(|])%^", "%1"):gsub("%$$", "")
  plain = plain:gsub("%$([|)])", "%1"):gsub("%(%?:", "("):gsub("([^\\][*+?}])%?", "%1")
  local is_sound, dist = pcall(function()
    return patterns[plain] or pattern(plain)
  end)
  patterns[plain] = is_sound and dist or nil
  return is_sound and dist(rng)
end

--- The changes that might help. Each call draws anew whatever is random in them.
---@param breach xylem.Breach
---@return xylem.Mend[]
function Draft:mends(breach)
  local seen = {}
  local all = core.mending.mends(self.root, self.rules.core, breach, self.rng:int(0, 1 << 62), self.is_stale)
  self.is_stale = false
  all = list.sorted(all, function(mend)
    return mend.cost
  end)
  return list.filter(all, function(mend)
    if mend.action == "match" then
      mend.action, mend.value = "set", draw_match(mend.value, self.rng)
    end
    local key = ("%s %d %s"):format(mend.action, mend.node, mend.value)
    local is_new = not seen[key] and mend.value ~= false
    seen[key], mend.seed = true, self.rng:int(0, 1 << 62)
    return is_new
  end)
end

--- Makes a change and checks the document again. False, with nothing changed, if the schema does not allow it
--- or no tries are left.
---@param mend xylem.Mend|xylem.Mend[] several count as one
---@return boolean
function Draft:apply(mend)
  local mends = mend.action and { mend } or mend
  self.tries, self.before = self.tries - 1, nil
  if self.tries < 0 or not mends[1] or not core.mending.apply(self.root, mends, mends[1].seed) then
    return false
  end
  self.before = { self.breaches, self.elements }
  look(self)
  return true
end

--- Takes back the change that was just made.
function Draft:undo()
  options.insist(self.before, "draft:undo must directly follow a draft:apply that succeeded")
  core.mending.undo(self.root)
  self.breaches, self.elements = table.unpack(self.before)
  self.before, self.is_stale = nil, true
end

return draft
