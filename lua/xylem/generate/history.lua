--- What a policy sees as `leaf.history`: the distinct values of a group so far, latest first, and for a
--- reference then the keys that it has not yet named.
---
--- The entries form a ring, so that a value moves to the front at no cost, and a policy pays only as far
--- down as it reads. While generating, an entry is just the number of a leaf: its value is drawn if a
--- policy asks for it.
local core = require "xylem.core"

local history = {}

---@class xylem.Earlier the same table for as long as the document lasts
---@field value? string nil while generating, if it depends on leaves that may be still to come
---@field count integer the leaves that have had it; 0 for a key that is not yet named
---@field gap number how many leaves of the group ago it last came: 1 for the one before, or math.huge
---@field package leaf integer the number of a leaf that has the value
---@field package last number its place in `uses`
---@field package older xylem.Earlier
---@field package newer xylem.Earlier
---@field package owner xylem.Histories
local Entry = { __name = "xylem.Earlier", is_plain = true }

local suggest_field = core.suggester("an earlier value", "value count gap")

function Entry:__index(key)
  if key ~= "value" then
    local is_sound, problem = pcall(suggest_field, self, key)
    return not is_sound and error(problem, 2) or nil
  end
  self.value = self.owner.draw_value(self.leaf)
  return rawget(self, "value")
end

---@class xylem.History: xylem.Earlier[]
---@field package ring xylem.Earlier stands before the first entry, and after the last
---@field package cursor xylem.Earlier the one last read,
---@field package cursor_rank integer and its index
---@field package uses xylem.Earlier[] one for each leaf
---@field package repeats xylem.Earlier[] one for each old leaf
---@field package used xylem.Earlier[] each once
---@field package unused xylem.Earlier[] keys, in any order
---@field package by_value table<string, xylem.Earlier> when values are known
---@field package keys_seen integer how many of the keys on offer it has considered
local History = { __name = "xylem.History", is_plain = true }

function History:__len()
  return #self.used + #self.unused
end

local function with_gap(self, entry)
  entry.gap = #self.uses + 1 - entry.last
  return entry
end

function History:__index(rank)
  if type(rank) ~= "number" or rank < 1 or rank > #self.used + #self.unused or rank % 1 ~= 0 then
    return nil
  end
  local entry, at = self.cursor, self.cursor_rank
  if rank < at - rank then
    entry, at = self.ring, 0
  end
  while at < rank do
    entry, at = entry.older, at + 1
  end
  while at > rank do
    entry, at = entry.newer, at - 1
  end
  self.cursor, self.cursor_rank = entry, at
  return with_gap(self, entry)
end

function History:__pairs()
  return ipairs(self)
end

function History.__newindex()
  error("leaf.history cannot be changed; keep notes in leaf.state", 2)
end

local function new_history()
  local ring = {}
  ring.older, ring.newer = ring, ring
  local self = { ring = ring, cursor = ring, cursor_rank = 0, keys_seen = 0 }
  self.uses, self.repeats, self.used, self.unused, self.by_value = {}, {}, {}, {}, {}
  return setmetatable(self, History)
end

local function link_after(newer, entry)
  entry.newer, entry.older = newer, newer.older
  newer.older.newer = entry
  newer.older = entry
end

local function add_unused(self, owner, number, value)
  local entry = { count = 0, last = -math.huge, leaf = number, value = value, owner = owner }
  link_after(self.ring.newer, entry)
  entry.slot = #self.unused + 1
  self.unused[entry.slot] = entry
  if value then
    self.by_value[value] = entry
  end
  return setmetatable(entry, Entry)
end

local function use(self, entry)
  if entry.count == 0 then
    local moved = self.unused[#self.unused]
    self.unused[entry.slot], moved.slot = moved, entry.slot
    self.unused[#self.unused] = nil
  end
  table.insert(entry.count == 0 and self.used or self.repeats, entry)
  table.insert(self.uses, entry)
  entry.count, entry.last = entry.count + 1, #self.uses
  entry.newer.older, entry.older.newer = entry.older, entry.newer
  link_after(self.ring, entry)
  self.cursor, self.cursor_rank = self.ring, 0
end

--- The entry that has a value, when values are known.
---@param earlier xylem.History
---@param value string
---@return xylem.Earlier?
function history.find(earlier, value)
  local entry = earlier.by_value[value]
  return entry and with_gap(earlier, entry)
end

--- All IDREFs are one group, but one that names people must not repeat one that names items. So kinds of
--- reference share a history only if the corpus shows them naming the same kinds of key.
---@param model xylem.Model
---@return table<integer, integer> for each kind of reference or key, one kind that stands for its family
function history.families(model)
  local family = {}
  local function find(kind)
    while (family[kind] or kind) ~= kind do
      kind = family[kind]
    end
    return kind
  end
  for _, link in ipairs(core.links(model.core)) do
    local joined = find(link.to)
    family[find(link.from)], family[joined] = joined, joined
  end
  for kind in pairs(family) do
    family[kind] = find(kind)
  end
  return family
end

--- Those of one document. The leaves that it takes come from src/bind/views.c.
---@class xylem.Histories
---@field draw_value fun(number: integer): string? gives a leaf's value; a generator sets it
---@field package families table<integer, integer>
---@field package offers_keys boolean
---@field package groups table<integer, table<integer|false, xylem.History>> by group and family
---@field package keys table<integer, table[]> for each set, the leaves that have its distinct values
---@field package has_all_keys table<integer, true> by set
local Histories = { is_plain = true }
Histories.__index = Histories

local function add_key(self, leaf, value)
  local keys = self.keys[leaf.offered_set] or {}
  keys[#keys + 1] = { number = leaf.number, family = self.families[leaf.kind_of_key], value = value }
  self.keys[leaf.offered_set] = keys
end

---@param families table<integer, integer>
---@param offers_keys boolean false for a policy that cannot choose a value
---@param leaves? table[] those of the whole document, when keys that come later exist too
---@return xylem.Histories
function history.new(families, offers_keys, leaves)
  local self = { families = families, offers_keys = offers_keys, groups = {}, keys = {}, has_all_keys = {} }
  for _, leaf in ipairs(offers_keys and leaves or {}) do
    if rawget(leaf, "offered_set") and leaf.is_key then
      add_key(self, leaf, rawget(leaf, "value"))
      self.has_all_keys[leaf.offered_set] = true
    end
  end
  return setmetatable(self, Histories)
end

local function offer_keys(self, earlier, keys, family)
  for index = earlier.keys_seen + 1, #keys do
    local key = keys[index]
    if (not family or key.family == family) and not earlier.by_value[key.value] then
      add_unused(earlier, self, key.number, key.value)
    end
  end
  earlier.keys_seen = math.max(earlier.keys_seen, #keys)
end

--- The core counts for a whole group, and a history may be of just one family in it.
local function narrow(leaf, earlier, is_out_of_keys)
  leaf.count, leaf.seen = #earlier.uses, #earlier.used
  if leaf.can_be_new and leaf.can_be_old then
    leaf.can_be_old = leaf.seen > 0
    leaf.can_be_new = not (is_out_of_keys and leaf.can_be_old)
  end
end

--- Sets `leaf.history`, and returns it.
---@param leaf xylem.PendingLeaf
---@return xylem.History
function Histories:show(leaf)
  local set = rawget(leaf, "named_set")
  local family = set and self.families[leaf.kind_of_key] or false
  local group = self.groups[leaf.group] or {}
  local earlier = group[family] or new_history()
  self.groups[leaf.group], group[family], leaf.history = group, earlier, earlier
  if set and self.offers_keys then
    local is_scripted = rawget(leaf, "is_scripted") -- it draws first, and a key is made to suit
    offer_keys(self, earlier, not is_scripted and self.keys[set] or {}, family)
    narrow(leaf, earlier, not is_scripted and self.has_all_keys[set] and #earlier.unused == 0)
  end
  return earlier
end

--- Notes which value a leaf took.
---@param leaf xylem.PendingLeaf
---@param earlier xylem.History its own
---@param entry? xylem.Earlier none for a value that it does not have
---@param value? string that value, if it is known
function Histories:add(leaf, earlier, entry, value)
  entry = entry or add_unused(earlier, self, leaf.number, value)
  local set = self.offers_keys and rawget(leaf, "offered_set")
  if set and entry.count == 0 and not self.has_all_keys[set] then
    add_key(self, leaf, value)
  end
  use(earlier, entry)
end

return history
