--- Tests documents against rules, and against a schema if there is one.
local corpus = require "xylem.corpus"
local list = require "xylem.list"
local model = require "xylem.model"
local naming = require "xylem.generate.naming"
local options = require "xylem.options"
local reading = require "xylem.reading"
local rules = require "xylem.rules"
local textfile = require "xylem.textfile"

local UNTOUCHED = "No rule is for any part of this document. Are its names and namespaces those of the rules?"

--- A reader whose result has the `findings`, and the `fault` that the schema or the parser found.
local function both(business, validator, bare, copies, kinds)
  local reader = {}
  function reader.read(_, path, copy, number)
    copy = copy or copies[path]
    local result = { number = number }
    if validator then
      local is_valid, problem, is_invalid, identity = validator:read(path, copy, number)
      if not (is_valid or is_invalid) then
        return nil, problem
      end
      result.fault, result.identity = not is_valid and problem or nil, not is_valid and identity or nil
    end
    local findings, problem, is_invalid, matches = business:read(path, copy, kinds, bare)
    if not (findings or is_invalid) then
      return nil, problem
    end
    result.findings, result.fault = findings or {}, result.fault or problem
    result.is_untouched = matches == 0
    result.svrl, result.findings.svrl = result.findings.svrl, nil
    return result
  end
  return reader
end

local function report_namer(path, count)
  local name = naming.of(path)
  if not name and count > 1 then
    options.refuse("an SVRL report is of one document; name a folder for them, as in reports/")
  end
  return name or function()
    return path
  end
end

local function write_report(path, text)
  naming.make_folders(path:match ".*/" or "")
  textfile.write(path, text)
end

--- As xylem.check.
---@param schema? xylem.Schema
---@param words xylem.Corpus
---@param given xylem.Options
---@return boolean? is_valid
---@return string? problem
---@return xylem.Skipped? invalid
---@return xylem.Finding[]? findings
return function(schema, words, given)
  local business = rules.of(given)
  local files, problem = reading.files(words, given)
  if not files then
    return nil, problem
  end
  local name = given.svrl and report_namer(given.svrl, #files)
  local copies <close> = options.insist(corpus.spool(schema and files or {}))
  local bare = schema and model.of(schema)
  local validator <close> = schema and options.insist(reading.open(bare, "check", given))
  local invalid, all = {}, {}
  local function on_read(path, result)
    local fatal = list.find_by(result.findings, "is_fatal", true)
    local message = result.fault or fatal and rules.describe(fatal)
    invalid[#invalid + 1] = message and { path = path, message = message, identity = result.identity }
    if result.fault and type(given.skip_invalid) == "function" then
      given.skip_invalid(result.fault, path)
    end
    for _, finding in ipairs(given.on_finding and result.findings or {}) do
      given.on_finding(finding)
    end
    if result.is_untouched and given.on_finding then
      given.on_finding {
        file = path,
        line = 1,
        path = "/",
        id = "no-rule",
        is_fatal = false,
        message = UNTOUCHED,
      }
    end
    list.extend(all, result.findings)
    if result.svrl then
      write_report(name(result.number), result.svrl)
    end
  end
  local reader = both(business, validator, bare, copies, name and "matches" or "all")
  local is_read, failure = reading.all(reader, files, given, on_read)
  if not is_read then
    return nil, failure
  end
  return #invalid == 0, invalid[1] and invalid[1].message, invalid, all
end
