--- The pass over a corpus. A plan sorts the elements into contexts, and the core gathers what each had.
local core = require "xylem.core"
local corpus = require "xylem.corpus"
local list = require "xylem.list"
local meter = require "xylem.parallel.meter"
local names = require "xylem.infer.names"
local options = require "xylem.options"
local parts = require "xylem.parallel.parts"
local reading = require "xylem.reading"

--- A table of the plan's. The survey sets `found` on those in which it has met elements.
---@class infer.Context
---@field found? table counts, `tree`, `members`, `leaves` and `sightings`

---@class infer.Plan
---@field place fun(parent: infer.Context?, name: string, cast: string?): infer.Context `cast` is an xsi:type
---@field tests fun(context: infer.Context, attribute: string?): table[] datatypes to try on its values
---@field grammar fun(survey: infer.Survey, method: infer.Method, min_support: integer): infer.Grammar
---@field has_spaces boolean
---@field longest_run? integer of one name, that must be counted exactly
---@field wants_overlaps? boolean
---@field entities? table

---@class infer.Survey
---@field names string[] the name of each symbol
---@field roots {name: string, count: integer, is_nillable: boolean}[] the commonest first
---@field met infer.Context[]
---@field leaves table[]
---@field overlaps table[] see src/infer/overlap.h
---@field prefixes table<string, string> by namespace
---@field entities table<string, string> those of a DTD that were used
---@field files string[] those that count
---@field skipped xylem.Skipped

local LONGEST_RUN = 16

local function is_root(name, wanted)
  return not wanted or name == wanted or names.local_part(name) == wanted:gsub("^[^{}]*:", "")
end

local function open(plan, given, contexts)
  local numbers = {}
  return core.survey {
    place = function(parent, name, cast)
      if parent == 0 and not is_root(name, given.root) then
        return nil, ("the root is <%s>, not <%s>"):format(name, given.root)
      end
      local context = plan.place(contexts[parent], name, cast)
      if context and not numbers[context] then
        contexts[#contexts + 1], numbers[context] = context, #contexts + 1
      end
      return numbers[context]
    end,
    tests = function(number, attribute)
      return plan.tests(contexts[number], attribute)
    end,
    has_spaces = plan.has_spaces,
    entities = plan.entities,
    catalogs = options.catalogs(given),
    longest_run = math.max(plan.longest_run or 0, LONGEST_RUN),
    wants_overlaps = plan.wants_overlaps,
    wants_only_lists = not (plan.has_spaces or plan.wants_overlaps), -- a DTD's other datatypes are for keys
    wants_sightings = given.outliers or given.generalize,
  }
end

local function hand_out(findings, contexts)
  local owners = { [0] = { members = {} } }
  for number, found in ipairs(findings.contexts) do
    found.members, found.leaves, found.sightings = {}, {}, {}
    contexts[number].found, owners[number] = found, found
  end
  for _, kind in ipairs { "members", "leaves", "sightings" } do
    for _, item in ipairs(findings[kind]) do
      table.insert(owners[item.context][kind], item)
    end
  end
  findings.roots = list.sorted(owners[0].members, function(root)
    return -root.count
  end)
end

local function read(files, plan, given, copies)
  local contexts, whole = {}, parts.own(files)
  local survey <close>, refusal = open(plan, given, contexts)
  if not survey then
    return nil, refusal
  end
  local gauge <close> = meter.new(given.progress, not whole.has_stream and whole.weight or nil)
  local reader = {
    read = function(_, path, copy)
      return survey:read(path, copy, corpus.is_stream(path))
    end,
  }
  local skipped, problem = reading.part(reader, whole, given.skip_invalid, { copies = copies, meter = gauge })
  if problem then
    return nil, problem
  end
  gauge:complete()
  local findings = survey:findings()
  hand_out(findings, contexts)
  findings.met, findings.files, findings.skipped = contexts, files, skipped
  return findings
end

--- A survey cannot forget half a document, so under `skip_invalid` it starts again without those.
---@param files string[]
---@param make_plan fun(): infer.Plan
---@param given xylem.Options
---@param copies table<string, string> files to read in place of some
---@return infer.Survey? survey
---@return infer.Plan|string plan or the problem
return function(files, make_plan, given, copies)
  local plan = make_plan()
  local survey, problem = read(files, plan, given, copies)
  if survey and #survey.skipped > 0 then
    local skipped, is_skipped = survey.skipped, {}
    for _, invalid in ipairs(skipped) do
      is_skipped[invalid.text or invalid.path] = true
    end
    files = list.filter(files, function(path)
      return not is_skipped[path]
    end)
    if #files == 0 then
      return nil, "every document is invalid, so there is nothing to learn from"
    end
    plan = make_plan()
    survey, problem = read(files, plan, given, copies)
    if survey then
      survey.skipped = skipped
    end
  end
  return survey, problem or plan
end
