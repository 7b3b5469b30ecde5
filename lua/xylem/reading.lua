--- The pass over a corpus that learning, checking and scoring share.
local core = require "xylem.core"
local corpus = require "xylem.corpus"
local limits = require "xylem.limits"
local meter = require "xylem.parallel.meter"
local parts = require "xylem.parallel.parts"
local spelling = require "xylem.generate.spelling"
local workers = require "xylem.parallel.workers"

local reading = {}

---@alias xylem.Skipped {path: string, message: string, identity: string?, text: string?}[]

---@class xylem.Pass
---@field on_read? fun(path: string, result: table)
---@field copies? table<string, string> files to read in place of some
---@field reasons? table<string, string> why some are invalid, where that is known
---@field meter xylem.Meter

--- The core's reader, with what it needs in order to call a script's functions.
---@class xylem.Reader
---@field core userdata
---@field on_leaves? fun(result: table) may change the result of a reading that shows its `leaves`
---@field rules? xylem.Rules that a document must pass first
---@field package seed integer
---@field package veto? xylem.Veto
---@field package respell {veto: function?, policy: function?}
local Reader = {}
Reader.__index = Reader

function Reader:__close()
  self.core:close()
end

---@param path string
---@param copy? string a file or a text to read in its place
---@param number integer of the document
function Reader:read(path, copy, number)
  if self.rules then
    local findings, problem, is_invalid = self.rules:read(path, copy, "fatal")
    if not findings or findings[1] then
      return nil, problem or require("xylem.rules").describe(findings[1]), findings ~= nil or is_invalid
    end
  end
  if not (self.veto or self.on_leaves) then
    return self.core:read(path, copy)
  end
  local rng, state = core.rng(self.seed, number), {}
  local for_veto = { document = number, rng = rng, state = state, respell = self.respell.veto }
  local for_policy = { document = number, rng = rng, state = state, respell = self.respell.policy }
  function for_veto.allowed(choices)
    return limits.allowed(choices, self.veto)
  end
  local result, message, is_invalid, identity = self.core:read(path, copy, for_veto, for_policy)
  if result and self.on_leaves then
    self.on_leaves(result)
  end
  return result, message, is_invalid, identity
end

--- How the documents are taken to have been generated, besides under the option `limits`.
---@class xylem.Assumptions
---@field is_tested? boolean
---@field annotating? string
---@field on_leaves? fun(result: table) see xylem.Reader
---@field leaf_reader? function the script's function that is shown those leaves

---@param model xylem.Model
---@param purpose "check"|"learn"|"score"|"trace"
---@param given xylem.Options
---@param assumed? xylem.Assumptions
---@return xylem.Reader?
---@return string? problem
function reading.open(model, purpose, given, assumed)
  local settings, stated, warnings = model:settings(given), limits.stated(assumed and given.limits), {}
  assumed = assumed or {}
  settings.nodes, settings.depth = stated.nodes, stated.depth
  settings.has_veto, settings.forced = stated.veto ~= nil, stated.forced
  settings.tested, settings.annotating = assumed.is_tested, assumed.annotating
  settings.constraints = purpose ~= "trace" and settings.constraints or nil
  settings.shows_leaves = assumed.on_leaves ~= nil
  if purpose == "score" then
    model:add_relations(settings, given)
  end
  local opened, problem = core.reader(model.core, purpose, settings)
  if not opened then
    return nil, problem
  end
  local self = { core = opened, veto = stated.veto, on_leaves = assumed.on_leaves, seed = given.seed or 1 }
  self.respell = {
    veto = spelling.of(model, stated.veto, warnings),
    policy = spelling.of(model, assumed.leaf_reader, warnings),
  }
  for _, warning in ipairs(purpose == "score" and warnings or {}) do
    warn(warning)
  end
  return setmetatable(self, Reader)
end

local function skip(skipped, skip_invalid, invalid)
  skipped[#skipped + 1] = invalid
  if type(skip_invalid) == "function" then
    skip_invalid(invalid.message, invalid.path)
  end
end

--- Reads each file of a part. `skip_invalid` lets it go on past an invalid one.
---@param reader xylem.Reader
---@param part xylem.Part
---@param skip_invalid? boolean|fun(message: string, path: string)
---@param pass xylem.Pass
---@return xylem.Skipped skipped
---@return string? problem that stopped it
function reading.part(reader, part, skip_invalid, pass)
  local skipped = {}
  for index, word in ipairs(part.files) do
    local number, text = part.first + index - 1, corpus.is_text(word) and word or nil
    local path, copy = text and ("(document %d)"):format(number) or word, pass.copies and pass.copies[word]
    pass.meter:start(part.weights[index])
    local result, message, is_invalid, identity = reader:read(path, text or copy, number)
    pass.meter:finish()
    if result and pass.on_read then
      pass.on_read(path, result)
    elseif not result and not (is_invalid and skip_invalid) then
      return skipped, message
    elseif not result then
      message = pass.reasons and pass.reasons[path] or message
      skip(skipped, skip_invalid, { path = path, message = message, identity = identity, text = text })
    end
  end
  return skipped
end

--- As `reading.part` for each chunk in turn, but shared among `given.jobs`. `read` is a job's work, and
--- gives a table with `skipped` and `problem`. `accept` is given that table, in this process.
---@param chunks xylem.Part[]
---@param given xylem.Options `jobs` and `skip_invalid`
---@param gauge xylem.Meter
---@param read fun(chunk: xylem.Part): table
---@param accept fun(outcome: table, chunk: xylem.Part)
---@return xylem.Skipped skipped
---@return string? problem that stopped it
function reading.chunks(chunks, given, gauge, read, accept)
  local skipped, problem, number = {}, nil, 0
  workers.run {
    jobs = workers.count(given),
    meter = gauge,
    next = function()
      number = number + 1
      return chunks[number] and { number = number }
    end,
    perform = function(task)
      return read(chunks[task.number])
    end,
    accept = function(task, outcome)
      for _, invalid in ipairs(outcome.skipped) do
        skip(skipped, given.skip_invalid, invalid)
      end
      problem = outcome.problem
      if not problem then
        accept(outcome, chunks[task.number])
      end
      return problem
    end,
  }
  return skipped, problem
end

local function read_in_jobs(reader, chunks, given, pass)
  local function read(chunk)
    local outcome = {}
    outcome.skipped, outcome.problem = reading.part(reader, chunk, given.skip_invalid and true, {
      meter = pass.meter,
      on_read = pass.on_read and function(path, result)
        outcome[#outcome + 1] = { path = path, result = result }
      end,
    })
    return outcome
  end
  return reading.chunks(chunks, given, pass.meter, read, function(outcome)
    for _, document in ipairs(outcome) do
      pass.on_read(document.path, document.result)
    end
  end)
end

--- A corpus's files. What was passed over in its folders is a warning.
---@param words xylem.Corpus
---@param given xylem.Options
---@return string[]?
---@return string? problem
function reading.files(words, given)
  local files, problem, warning = corpus.files(words, given)
  if warning then
    warn(warning)
  end
  return files, problem
end

--- Has a reader read some files, in jobs if that pays.
---@param reader {read: function} as xylem.Reader
---@param files string[]
---@param given xylem.Options
---@param on_read? fun(path: string, result: table)
---@return xylem.Skipped? skipped
---@return string? problem
function reading.all(reader, files, given, on_read)
  local whole = parts.own(files)
  local gauge <close> = meter.new(given.progress, not whole.has_stream and whole.weight or nil)
  local chunks, pass = parts.chunks(whole, given.chunk), { on_read = on_read, meter = gauge }
  local skipped, problem
  if workers.count(given) > 1 and #chunks > 1 then
    skipped, problem = read_in_jobs(reader, chunks, given, pass)
  else
    skipped, problem = reading.part(reader, whole, given.skip_invalid, pass)
  end
  if problem then
    return nil, problem
  end
  gauge:complete()
  return skipped
end

--- Reads each file of a corpus.
---@param model xylem.Model
---@param purpose "check"|"score"|"trace"
---@param words xylem.Corpus
---@param given xylem.Options
---@param on_read? fun(path: string, result: table)
---@param assumed? xylem.Assumptions
---@return xylem.Skipped? skipped
---@return string? problem
function reading.each(model, purpose, words, given, on_read, assumed)
  local files, problem = reading.files(words, given)
  if not files then
    return nil, problem
  end
  local reader <close>, refusal = reading.open(model, purpose, given, assumed)
  if not reader then
    return nil, refusal
  end
  return reading.all(reader, files, given, on_read)
end

return reading
