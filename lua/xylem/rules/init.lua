--- Business rules in ISO Schematron. See docs/rules.md.
local compile = require "xylem.rules.compile"
local core = require "xylem.core"
local corpus = require "xylem.corpus"
local harmless = require("xylem.explain.text").harmless
local list = require "xylem.list"
local options = require "xylem.options"
local source = require "xylem.rules.source"
local svrl = require "xylem.rules.svrl"

--- A rule that a document breaks.
---@class xylem.Finding
---@field file string
---@field line integer
---@field path string of the node
---@field id? string
---@field flag? string
---@field role? string
---@field is_fatal boolean false for a warning
---@field message string
---@field diagnostics? {id: string, message: string}[]
---@field test string
---@field place string the file and line of the rule

---@class xylem.Rules
---@field phase? string
---@field package core userdata
---@field package patterns {id: string?}[]
---@field package rules xylem.Rule[]
---@field package assertions xylem.Assertion[]
---@field package prefixes table<string, string>
---@field package phases table<string, true>
local Rules = { __name = "xylem.Rules" }
Rules.__index = Rules

local rules = {}

--- Raises if a file is not Schematron, or uses what is not supported.
---@param paths string|string[]
---@param given? xylem.Options `phase` and `catalogs`
---@return xylem.Rules
function rules.load(paths, given)
  given = options.check(given)
  paths = type(paths) == "table" and paths or { paths }
  local self = { phase = given.phase, patterns = {}, rules = {}, assertions = {}, prefixes = {}, phases = {} }
  self.core = options.insist(core.rules { catalogs = options.catalogs(given) })
  for index = 1, math.max(#paths, 1) do
    options.expect(paths[index], "string", "rules are given by the paths of Schematron files")
    compile(self, source.read(self.core, paths[index]))
  end
  if self.phase and self.phase ~= "#ALL" and not self.phases[self.phase] then
    local known = next(self.phases) and "they have " .. table.concat(options.sorted_keys(self.phases), ", ")
    options.refuse("the rules have no phase '%s'; %s", self.phase, known or "they have none")
  end
  return setmetatable(self, Rules)
end

--- Those of the option `rules`, if it is given.
---@param given xylem.Options
---@return xylem.Rules?
function rules.of(given)
  if getmetatable(given.rules) == Rules then
    return given.rules
  end
  return rules.load(given.rules, given)
end

--- One line for a finding.
---@param finding xylem.Finding
---@return string
function rules.describe(finding)
  local level, name = finding.is_fatal and "" or "warning: ", harmless(finding.id or finding.place)
  return ("%s:%d: %s%s: %s"):format(finding.file, finding.line, level, name, harmless(finding.message))
end

--- Passes on the results of the core's check, or raises its failure with the rule's place.
---@package
function Rules:blame(result, ...)
  if result then
    return result, ...
  end
  local problem, rule, assertion = ...
  options.refuse("%s: %s", (self.assertions[assertion] or self.rules[rule]).place, problem)
end

local function text_of(self, parts, node)
  local texts = list.map(parts, function(part)
    return type(part) == "string" and part or self.core:text(part, node) or "?"
  end)
  return (table.concat(texts):gsub("[ \t\r\n]+", " "):gsub("^ ", ""):gsub(" $", ""))
end

local function finding_of(self, file, found)
  local assertion = self.assertions[found.assertion]
  local finding = { file = file, line = found.line, path = found.path }
  for _, key in ipairs { "id", "flag", "role", "is_fatal", "test", "place" } do
    finding[key] = assertion[key]
  end
  finding.message = text_of(self, assertion.message, found.node)
  if found.problem then
    finding.message = ("it cannot be tested, since %s. %s"):format(found.problem, finding.message)
  elseif finding.message == "" then
    finding.message = ("%s %s"):format(assertion.test, assertion.is_report and "holds" or "does not hold")
  end
  finding.diagnostics = assertion.diagnostics[1]
    and list.map(assertion.diagnostics, function(diagnostic)
      return { id = diagnostic.id, message = text_of(self, diagnostic.message, found.node) }
    end)
  return finding
end

--- As a reader's: nil, a message and whether the document is to blame, if it cannot be read. The
--- fourth result is how many nodes a rule was for.
---@package
---@param path string
---@param copy? string a file or a text to read in its place
---@param kinds "fatal"|"all"|"matches" the last also gives the field `svrl`
---@param model? xylem.Model whose schema has the entities
---@return xylem.Finding[]?
function Rules:read(path, copy, kinds, model)
  local is_stream = copy ~= nil or corpus.is_stream(path)
  local is_read, problem, is_invalid = self.core:read(path, copy, is_stream, model and model.core)
  if not is_read then
    return nil, problem, is_invalid
  end
  local all, file = self:blame(self.core:check(kinds)), corpus.shown(path)
  local findings = list.map(all, function(found)
    found.finding = found.assertion and finding_of(self, file, found)
    return found.finding
  end)
  findings.svrl = kinds == "matches" and svrl(self, file, all) or nil
  return findings, nil, nil, all.matches
end

local function read_one(self, document, kinds)
  local name, text = corpus.one(document, "; xylem.check takes many documents")
  if not name then
    return nil, text
  end
  local findings, problem = self:read(name, text, kinds)
  return findings, problem
end

--- Every rule that a document breaks, warnings too.
---@param document string|xylem.Skeleton a path or an XML string
---@return xylem.Finding[]?
---@return string? problem
function Rules:check(document)
  return read_one(self, document, "all")
end

--- The same as a report in SVRL.
---@param document string|xylem.Skeleton
---@return string?
---@return string? problem
function Rules:svrl(document)
  local findings, problem = read_one(self, document, "matches")
  return findings and findings.svrl, problem
end

return rules
