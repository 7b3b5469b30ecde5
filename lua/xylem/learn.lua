--- Learning. A large corpus is cut into chunks, whose models are merged in order.
local corpus = require "xylem.corpus"
local meter = require "xylem.parallel.meter"
local model = require "xylem.model"
local options = require "xylem.options"
local parts = require "xylem.parallel.parts"
local privacy = require "xylem.privacy"
local reading = require "xylem.reading"
local workers = require "xylem.parallel.workers"

local TOO_MANY_GUESTS = "%s: wildcards and xsi:types have had over %d different names (limit guest-names); "
  .. "filler will stand in for the rest"
local BEYOND_LIMITS = "%s:%d: no document within the limits goes on like this one; "
  .. "the rest of each such document is learned as if there were none"

---@class xylem.Lesson one pass over a corpus
---@field schema xylem.Schema
---@field given xylem.Options
---@field skip_invalid? boolean|function
---@field rules? xylem.Rules
---@field copies table<string, string>
---@field reasons table<string, string>
---@field meter xylem.Meter
---@field skipped xylem.Skipped
---@field warning? string

local Failure = {}

--- As options.insist, but `learn` returns the problem rather than raising it.
local function need(result, problem)
  if not result then
    error(setmetatable({ problem = problem }, Failure))
  end
  return result, problem
end

local function empty_model(lesson)
  local given = lesson.given
  local learning = privacy.settings(given, lesson.schema.core:has_namespaces())
  learning.related = model.is_refined(given) and not given.independent
  return model.of(lesson.schema, given, learning)
end

local function open(lesson)
  local learned = empty_model(lesson)
  local assumed = { is_tested = not lesson.given.restarts, annotating = learned:facts().annotations }
  local reader, refusal = reading.open(learned, "learn", lesson.given, assumed)
  if reader then
    reader.rules = lesson.rules
  end
  return learned, reader, refusal
end

local function read(lesson, reader, part, skip_invalid)
  local outcome = {}
  outcome.skipped, outcome.problem = reading.part(reader, part, skip_invalid, {
    copies = lesson.copies,
    reasons = lesson.reasons,
    meter = lesson.meter,
    on_read = function(path, result)
      outcome.warning = outcome.warning
        or result.guest_limit and TOO_MANY_GUESTS:format(path, result.guest_limit)
        or result.line_beyond_limits and BEYOND_LIMITS:format(path, result.line_beyond_limits)
    end,
  })
  return outcome
end

--- What a job does.
local function learn_chunk(lesson, chunk)
  local learned, opened, refusal = open(lesson)
  local _ <close> = learned.core
  local reader <close> = opened
  if not reader then
    return { skipped = {}, problem = refusal }
  end
  local outcome = read(lesson, reader, chunk, lesson.skip_invalid and true)
  reader.core:admit(math.maxinteger) -- none: that is for the whole corpus to decide
  outcome.guests, outcome.parcel = reader.core:guests(), learned.core:pack()
  return outcome
end

local function add_up(lesson, total, parcel)
  local addition = empty_model(lesson)
  need(addition.core:unpack(parcel))
  if not total then
    return addition
  end
  local _ <close> = addition.core
  need(total.core:absorb(addition.core))
  return total
end

--- Gives the sum of the chunks' models, and tells `reader` their guests.
local function read_chunks(lesson, reader, chunks)
  local total
  local function accept(outcome, chunk)
    local limit = reader.core:add_guests(outcome.guests)
    lesson.warning = lesson.warning
      or outcome.warning
      or limit and TOO_MANY_GUESTS:format(chunk.files[#chunk.files], limit)
    total = add_up(lesson, total, outcome.parcel)
  end
  local how = { jobs = lesson.given.jobs, skip_invalid = lesson.skip_invalid }
  local skipped, problem = reading.chunks(chunks, how, lesson.meter, function(chunk)
    return learn_chunk(lesson, chunk)
  end, accept)
  lesson.skipped = need(not problem and skipped, problem)
  return total
end

--- Gives a model, and the schema with the corpus's guests if it had any.
local function read_corpus(lesson, whole)
  local gauge <close> = meter.new(lesson.given.progress, not whole.has_stream and whole.weight or nil)
  lesson.meter = gauge
  local learned, opened, refusal = open(lesson)
  local reader <close> = need(opened, refusal)
  local chunks = parts.chunks(whole, lesson.given.chunk)
  if #chunks > 1 then
    learned = read_chunks(lesson, reader, chunks)
  else
    local outcome = read(lesson, reader, whole, lesson.skip_invalid)
    need(not outcome.problem, outcome.problem)
    lesson.skipped, lesson.warning = outcome.skipped, lesson.warning or outcome.warning
  end
  gauge:complete()
  local wider, problem = reader.core:admit(lesson.given.min_support or 1)
  need(not problem, problem)
  return learned, wider
end

--- An XSD, since that can state any key. It is of all the files, so that the models of shards merge.
local function infer_schema(files, given, copies)
  local how = { format = "xsd", keys = given.keys ~= false, skip_invalid = given.skip_invalid and true }
  for _, key in ipairs { "root", "catalogs", "min_support", "generalize", "rivals", "progress" } do
    how[key] = given[key]
  end
  -- Inference counts no subjects, and an enumeration would put values in the schema.
  how.min_support = (given.redact or (given.min_subjects or 1) > 1) and math.maxinteger or how.min_support
  local inferred = need(require("xylem.infer").files(files, how, copies))
  return need(inferred:schema()), inferred
end

--- A document that inference left out has its reason already. The schema would give a misleading one.
local function reasons_of(inferred)
  local reasons = {}
  for _, invalid in ipairs(inferred and inferred.skipped or {}) do
    reasons[invalid.path] = invalid.message
  end
  return reasons
end

--- What a corpus puts in wildcards, and its xsi:types, can be learned only once they have types of their
--- own. So a pass that meets any is followed by another.
local function learn_files(schema, files, given)
  local whole, stand_ins = parts.own(files, given.shard), privacy.stand_ins(given)
  local rules = given.rules and require("xylem.rules").of(given)
  local read_twice = not schema and files or (rules or schema.core:has_namespaces()) and whole.files
  local copies <close> = need(corpus.spool(read_twice or {}))
  local inferred
  if not schema then
    schema, inferred = infer_schema(files, given, copies)
  end
  local lesson = { schema = schema, given = given, skip_invalid = given.skip_invalid, copies = copies }
  lesson.reasons, lesson.rules = reasons_of(inferred), rules
  if given.redact and not schema.core:has_namespaces() then
    local empty <close> = empty_model(lesson).core
    need(empty:check_redacted()) -- in an XSD a path may name a guest, which only the corpus shows
  end
  local learned, wider = read_corpus(lesson, whole)
  local warning = lesson.warning
  if wider then
    learned.core:close()
    lesson.schema, lesson.skip_invalid = schema:widened(wider), given.skip_invalid and true
    learned = read_corpus(lesson, whole)
  end
  -- A shard may have no documents, and its model still merges.
  local is_enough = given.shard or learned:facts().documents > 0
  need(is_enough, "every document is invalid, so there is nothing to learn from")
  learned.skipped, learned.warnings = lesson.skipped, { warning }
  learned.inferred = inferred
  table.insert(learned.warnings, (privacy.check_subjects(learned, given)))
  -- A shard keeps its sample for `merge` to mine, unless `finish` has had to withhold values from it.
  need(learned.core:finish { support = given.min_support, stand_ins = stand_ins })
  if not given.shard then
    learned.core:mine()
  end
  if given.restarts then
    learned.fit = need(require("xylem.fit.restart").fit(learned, given))
  end
  return learned
end

--- Learns a model from a corpus, streaming. It keeps `constraints` in the model.
---@param schema? xylem.Schema with none, one is inferred, and is the model's field `inferred`
---@param words xylem.Corpus
---@param given? xylem.Options
---@return xylem.Model?
---@return string? problem
local function learn(schema, words, given)
  given = options.check(given)
  model.is_refined(given)
  options.at_least("min_support", given.min_support, 1)
  privacy.settings(given, false)
  workers.count(given)
  if given.restarts then
    given = require("xylem.fit.restart").options(given)
  end
  if schema ~= nil then
    require("xylem.schema").expect(schema)
  end
  local files, problem, warning = corpus.files(words, given)
  if not files then
    return nil, problem
  end
  local ok, result = pcall(learn_files, schema, files, given)
  if not ok and getmetatable(result) == Failure then
    return nil, result.problem
  end
  options.insist(ok, result)
  result.warnings[#result.warnings + 1] = warning
  return result
end

return learn
