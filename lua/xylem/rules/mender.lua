--- Sees to it that a generator's documents pass some rules.
local core = require "xylem.core"
local default_policy = require "xylem.rules.policy"
local draft = require "xylem.rules.draft"
local harmless = require("xylem.explain.text").harmless
local list = require "xylem.list"
local options = require "xylem.options"

---@class xylem.Mender
---@field mend fun(root: userdata, rng: xylem.Rng, state: table): boolean what the core calls
---@field left? string[] the names of what the last document still broke, if it was given up
---@field to_break? integer an assertion that documents are to break, and no other
---@field work number the mends tried on the last document, times its elements
---@field totals {mended: integer, given_up: integer}
---@field package rules xylem.Rules
---@field package is_mended boolean the last document
local Mender = {}
Mender.__index = Mender

local mender = {}

-- For one document: how many may be given up, and the mends tried on those times their elements.
local MOST_GIVEN_UP, MOST_WORK, MOST_NAMED = 200, 2e7, 5

---@param rules xylem.Rules
---@param policy? fun(draft: xylem.Draft, rng: xylem.Rng, state: table)
---@return xylem.Mender
function mender.new(rules, policy)
  local self = setmetatable({ rules = rules, totals = { mended = 0, given_up = 0 }, work = 0 }, Mender)
  function self.mend(root, rng, state)
    local own = draft.new(root, rules, rng, self.to_break)
    local tries, is_broken = own.tries, own.breaches[1] ~= nil
    if is_broken then
      (policy or default_policy)(own, rng, state)
    end
    self.is_mended, self.work = is_broken, (1 + tries - own.tries) * own.elements
    self.left = own.breaches[1] and list.map(own.breaches, function(breach)
      return breach.name
    end)
    return not self.left
  end
  return self
end

--- A document in a string can have no zero bytes, so one in a wide encoding goes by way of a file.
local function fatal_findings(rules, xml)
  if xml:find "^<" and not xml:find "\0" then
    return rules:read("a generated document", xml, "fatal")
  end
  local _ <close>, path = options.insist(core.temporary())
  local file <close> = options.insist(io.open(path, "wb"))
  options.insist(file:write(xml) and file:flush(), "cannot write a temporary file")
  return rules:read("a generated document", path, "fatal")
end

--- Tests what was written, since a rule may see in a file what a tree lacks, such as indentation.
---@param xml string
---@return boolean
function Mender:passes(xml)
  local findings = options.insist(fatal_findings(self.rules, xml))
  self.left = findings[1]
    and list.map(findings, function(finding)
      return finding.id or finding.place
    end)
  return not self.left
end

--- Counts the last document as written.
function Mender:keep()
  self.totals.mended = self.totals.mended + (self.is_mended and 1 or 0)
  self.is_mended = false
end

--- Counts a document that was given up, and at the limit raises an error that names the commonest causes.
---@param tally table for the document that is wanted
function Mender:give_up(tally)
  local counts, is_counted = tally.broken or {}, {}
  for _, name in ipairs(self.left) do
    counts[name], is_counted[name] = (counts[name] or 0) + (is_counted[name] and 0 or 1), true
  end
  self.left, self.totals.given_up = nil, self.totals.given_up + 1
  tally.broken, tally.given_up, tally.work = counts, (tally.given_up or 0) + 1, (tally.work or 0) + self.work
  if tally.given_up < MOST_GIVEN_UP and tally.work < MOST_WORK then
    return
  end
  local names = list.sorted(options.sorted_keys(counts), function(name)
    return -counts[name]
  end)
  local causes = list.map(list.slice(names, 1, MOST_NAMED), function(name)
    return ("%s in %d"):format(harmless(name), counts[name])
  end)
  local message = "none of %d documents could be made to pass the rules (limit rule-tries). "
    .. "Still broken: %s. Bring about what they want with a script's values, compute or edit"
  options.refuse(message, tally.given_up, table.concat(causes, ", "))
end

return mender
