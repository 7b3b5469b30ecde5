--- Repair: whether one schema's documents can be streamed into another, and making a document valid.
local constraints = require "xylem.constraints"
local core = require "xylem.core"
local corpus = require "xylem.corpus"
local meter = require "xylem.parallel.meter"
local options = require "xylem.options"
local schema = require "xylem.schema"

local repair = {}

---@class xylem.Change
---@field kind "insert"|"delete"|"rename"|"drop"|"fill"|"replace" the first three are edits
---@field line integer in the input
---@field message string
---@field element string
---@field leaf? string of a value: an attribute's name, "#text" or "#comment"
---@field old? string the value that was there
---@field new? string the value that is there now, or the element's new name

---@class xylem.Repair
---@field edits integer elements inserted, deleted or renamed
---@field values integer values dropped, filled in or replaced
---@field changes? xylem.Change[] unless `on_change` took them
---@field xml? string the result, unless it went to `output`

---@class xylem.Verdict
---@field answer "yes"|"no"|"undecided"
---@field bound? integer of a yes: no document takes more edits
---@field reason? string of the others
---@field steps integer how much of the budget it took
---@field package core userdata
---@field package target xylem.Schema
---@field package root string the target's
local Verdict = { __name = "xylem.Verdict" }
Verdict.__index = Verdict

local IS_EDIT = { insert = true, delete = true, rename = true }

local function write(target, verdict, settings, destination, given)
  local result = { edits = 0, values = 0, changes = not given.on_change and {} or nil }
  local output <close>, problem = core.output(destination, given.output and given.gzip)
  if not output then
    return nil, problem
  end
  local ok, failure = core.repair(target.core, verdict, output, settings, function(change)
    local tally = IS_EDIT[change.kind] and "edits" or "values"
    result[tally] = result[tally] + 1
    if given.on_change then
      given.on_change(change)
    else
      table.insert(result.changes, change)
    end
  end)
  if ok then
    result.breaches = settings.breaches and ok
    ok, failure = output:commit()
  end
  return ok and result, failure
end

local function write_to_string(target, verdict, settings, given)
  local temporary <close>, path = core.temporary()
  if not temporary then
    return nil, path
  end
  local result, problem = write(target, verdict, settings, path, given)
  if result then
    local file <close> = assert(io.open(path, "rb"))
    result.xml = file:read("a")
  end
  return result, problem
end

local function run(target, verdict, settings, given)
  settings.catalogs = given.catalogs and options.catalogs(given) or target.catalogs
  settings.constraints = constraints.union(nil, given.constraints)
  if given.output then
    return write(target, verdict, settings, given.output, given)
  end
  return write_to_string(target, verdict, settings, given)
end

local function expect_path(path)
  if type(path) ~= "string" then
    error("expected the path of a document", 3)
  end
end

--- Repairs a document of the old schema in one pass, by the winning strategy.
---@param path string a file, or "-"
---@param given? xylem.Options `output`, `on_change`, `constraints`, `catalogs`, `gzip` and `progress`
---@return xylem.Repair?
---@return string? problem
function Verdict:repair(path, given)
  expect_path(path)
  given = options.check(given)
  if self.answer ~= "yes" then
    local claim = self.answer == "no" and "there is no" or "it is undecided whether there is a"
    return nil, ("%s bounded repair in one pass: %s"):format(claim, self.reason)
  end
  local gauge <close> = meter.new(given.progress, core.file_kind(path) == "file" and 1 or nil)
  gauge:start(1)
  local result, problem = run(self.target, self.core, { path = path, root = self.root }, given)
  gauge:finish()
  if result then
    gauge:complete()
  end
  return result, problem
end

--- The new schema's root: the one that was asked for if it has that, or its obvious one, or the old.
local function root_of_new(new, asked, old_root)
  if new.root or (asked and new.core:find_root(asked)) then
    return new.root or asked
  end
  local obvious, problem = new.core:find_root()
  if obvious or new.core:find_root(old_root) then
    return obvious or old_root
  end
  return nil, "the new schema: " .. problem:gsub("%-%-root", "--new-root")
end

--- Decides whether every document of one schema can be made one of another, in one pass and with a
--- number of edits that does not grow with the document.
---@param old xylem.Schema
---@param new xylem.Schema
---@param given? xylem.Options `root`, `plain_wildcards` and `budget`
---@return xylem.Verdict?
---@return string? problem
function repair.repairable(old, new, given)
  schema.expect(old)
  schema.expect(new)
  given = options.check(given)
  options.at_least("budget", given.budget, 1)
  local asked = given.root or old.root
  local old_root, problem = old.core:find_root(asked)
  if not old_root then
    return nil, "the old schema: " .. problem
  end
  local root, refusal = root_of_new(new, asked, old_root)
  if not root then
    return nil, refusal
  end
  local made, verdict = core.verdict(old.core, new.core, {
    old_root = asked,
    new_root = root,
    plain_wildcards = given.plain_wildcards,
    budget = given.budget,
  })
  if not made then
    return nil, verdict
  end
  verdict.core, verdict.target, verdict.root = made, new, root
  return setmetatable(verdict, Verdict)
end

--- Makes a well-formed document valid, with the fewest edits.
---@param target xylem.Schema
---@param path string a file, or "-"
---@param given? xylem.Options `output`, `on_change`, `root`, `constraints`, `catalogs` and `gzip`
---@return xylem.Repair?
---@return string? problem
function repair.repair(target, path, given)
  schema.expect(target)
  expect_path(path)
  given = options.check(given)
  local copies <close>, problem = corpus.spool { path }
  if not copies then
    return nil, problem
  end
  return run(target, nil, { path = path, copy = copies[path], root = given.root or target.root }, given)
end

--- For an editor. Each change also has its `offset` and perhaps a `reason`, and the keys and references
--- that do not hold are listed as `breaches`, each with a `line` and a `message`.
---@package
---@param model xylem.Model
---@param path string that the draft has
---@param copy string a file with its text
---@param given xylem.Options `constraints` and `catalogs`
---@param most_breaches integer
---@return xylem.Repair?
---@return string? problem
function repair.draft(model, path, copy, given, most_breaches)
  local settings = model:settings(given)
  settings.path, settings.copy, settings.breaches = path, copy, most_breaches
  return write_to_string(model, nil, settings, {})
end

return repair
