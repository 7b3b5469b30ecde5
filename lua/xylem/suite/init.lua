--- A test suite for a schema: valid documents that cover it, and invalid ones that each break one rule. See
--- docs/suite.md.
local core = require "xylem.core"
local folder = require "xylem.suite.folder"
local goals = require "xylem.suite.goals"
local invalid = require "xylem.suite.invalid"
local list = require "xylem.list"
local maker = require "xylem.suite.maker"
local model = require "xylem.model"
local options = require "xylem.options"
local parts = require "xylem.suite.parts"
local script = require "xylem.script"
local valid = require "xylem.suite.valid"

---@class xylem.Suite
---@field valid {file: string, xml: string, covers: {what: string, path: string, line: integer}[]}[]
---@field invalid {file: string, xml: string, kind: string, breaks: string, path: string, line: integer,
--- message: string, rules_broken: string[]?}[]
---@field unreached {what: string, path: string, why: string}[]
---@field warnings string[]
local Suite = { __name = "xylem.Suite" }
Suite.__index = Suite

-- The mends tried times the elements, for the valid documents, the mutations and the assertions.
local MOST_WORK = { valid = 3e7, invalid = 1e7, assertions = 1e8 }
local UNHEEDED = {
  "occurs",
  "types",
  "edit",
  "accept",
  "size",
  "scale",
  "full",
  "minimal",
  "limits",
  "strategy",
  "encoding",
  "cdata",
  "gzip",
  "shard",
}
local MOST_NAME_BYTES, PROGRESS_SECONDS = 60, 0.1

--- What manifest.json holds: all but the documents themselves.
---@return table
function Suite:manifest()
  local function without_xml(document)
    local entry = {}
    for key, value in pairs(document) do
      entry[key] = key ~= "xml" and value or nil
    end
    return entry
  end
  return {
    valid = list.map(self.valid, without_xml),
    invalid = list.map(self.invalid, without_xml),
    unreached = self.unreached,
  }
end

--- Writes valid/, invalid/ and manifest.json, in place of any earlier suite in the folder. Raises on failure.
---@param path string
function Suite:write(path)
  options.expect(path, "string", "suite:write takes the path of a folder")
  folder.write(self, path)
end

local function name_files(documents, kind)
  local layout = ("%s/%%0%dd%%s.xml"):format(kind, math.max(#tostring(#documents), 3))
  for index, document in ipairs(documents) do
    local words = document.kind
        and ("-%s-%s"):format(document.kind, document.subject):gsub("[^A-Za-z0-9]+", "-")
      or ""
    document.file, document.subject =
      layout:format(index, (words:sub(1, MOST_NAME_BYTES):gsub("%-$", ""))), nil
  end
end

local function mutations_of(given)
  local all = {}
  for kind, mutation in pairs(require "xylem.suite.mutations") do
    all[kind] = mutation
  end
  for kind, mutation in pairs(given.mutations or {}) do
    if mutation == false then
      options.choose("mutation", kind, all)
    elseif type(kind) ~= "string" or type(mutation) ~= "function" then
      options.refuse "the option 'mutations' gives each kind's name a function(part, propose), or false"
    end
    all[kind] = mutation or nil
  end
  return all
end

--- How much is left cannot be known, so this reports only the bytes so far.
local function progress_of(suite, report)
  local last = core.now()
  return function()
    if report and core.now() > last + PROGRESS_SECONDS then
      local bytes = 0
      for _, document in ipairs(list.concat { suite.valid, suite.invalid }) do
        bytes = bytes + #document.xml
      end
      report(nil, bytes)
      last = core.now()
    end
  end
end

options.with_suggestions("a suite", Suite, "valid invalid unreached warnings")

--- Raises if the schema has no valid document, or an option cannot be heeded.
---@param source xylem.Schema|xylem.Model a model gives the documents its values
---@param given? xylem.Options
---@return xylem.Suite
return function(source, given)
  given = options.check(given)
  options.at_least("depth", given.depth, 0)
  for _, key in ipairs(UNHEEDED) do
    if given[key] then
      options.refuse("a suite chooses its documents itself, so it cannot heed '%s'", key)
    end
  end
  local own = (getmetatable(source) or {}).__name == "xylem.Model" and source or model.of(source)
  local mutations, own_maker = mutations_of(given), maker.new(own, given)
  local suite =
    setmetatable({ valid = {}, invalid = {}, unreached = {}, warnings = own_maker.generator.warnings }, Suite)
  local advance = progress_of(suite, given.progress)
  local all =
    parts.of(own_maker.structure, own.core:notation(), own_maker.keys, math.tointeger(given.depth or 0))
  valid.add(suite, own_maker, goals.of(all), MOST_WORK.valid, advance)
  if not suite.valid[1] then
    options.refuse("no valid document could be made: %s", (suite.unreached[#suite.unreached] or {}).why)
  end
  invalid.add(suite, own_maker, all, mutations, MOST_WORK.invalid, advance, script.origin(given))
  if own_maker.rules then
    require("xylem.suite.assertions").add(suite, own_maker, all, MOST_WORK.assertions, advance)
  end
  name_files(suite.valid, "valid")
  name_files(suite.invalid, "invalid")
  if given.progress then
    given.progress(1, 0)
  end
  return suite
end
