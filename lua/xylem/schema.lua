--- Schemas, in any of the languages of docs/schemas.md.
local core = require "xylem.core"
local corpus = require "xylem.corpus"
local identify = require "xylem.identify"
local list = require "xylem.list"
local options = require "xylem.options"
local textfile = require "xylem.textfile"

---@class xylem.Schema
---@field root? string the root that was asked for
---@field catalogs string[]
---@field origin? string where a document's schema was found
---@field warnings string[] what loading passed over
---@field package path? string of the file that it was loaded from
---@field package core userdata
local Schema = { __name = "xylem.Schema" }
Schema.__index = Schema

local schema = {}

local LANGUAGES = { dtd = "dtd", xsd = "xsd", wsdl = "wsdl", lua = "notation" }

local function language_of(path)
  return type(path) == "string" and LANGUAGES[path:lower():match("%.(%w+)$")] or nil
end

local function new(language, source, given, text)
  given = options.check(given)
  local self = { root = given.root, catalogs = options.catalogs(given) }
  self.path = language_of(source) and language ~= "document" and source or nil
  local results = { core.schema(language, source, self, text) }
  if results[1] then
    self.core, self.origin, self.warnings = table.unpack(results, 1, 3)
    return setmetatable(self, Schema)
  end
  local problem, is_invalid, is_unfound = table.unpack(results, 2, 4)
  if is_unfound then
    return nil, problem, true
  elseif language == "document" and is_invalid and problem:sub(1, #source + 1) == source .. ":" then
    return nil, problem, nil, true
  end
  return nil, problem
end

--- Does the path name a schema, by its ending?
---@param path string
---@return boolean
function schema.is_path(path)
  return language_of(path) ~= nil
end

---@param path string a .dtd, an .xsd, a .wsdl, or a .lua file in the notation
---@param given? xylem.Options `root` and `catalogs`
---@return xylem.Schema?
---@return string? problem
function schema.load(path, given)
  if type(path) ~= "string" then
    error("xylem.schema.load takes a path", 2)
  elseif not schema.is_path(path) then
    return nil, identify(path) or ("%s: a schema's name must end in .dtd, .xsd, .wsdl or .lua"):format(path)
  end
  local language, text, problem = language_of(path), nil, nil
  if language == "notation" then
    text, problem = textfile.read(path)
  end
  if problem then
    return nil, problem
  end
  return new(language, path, given, text)
end

---@param notation table what a notation file returns
---@param given? xylem.Options `root`
---@return xylem.Schema?
---@return string? problem
function schema.new(notation, given)
  return new("table", notation, given)
end

--- The schema that a document names, if it is in a catalog or in or below the document's folder.
---@param path string
---@param given? xylem.Options `root` and `catalogs`
---@param text? string to read in place of the file; it must start with "<"
---@return xylem.Schema?
---@return string? problem
---@return true? is_unfound it names none within reach, as against one that cannot be loaded
---@return true? is_malformed the document itself is at fault
function schema.of_document(path, given, text)
  if corpus.is_stream(path) then
    local name = path == "-" and "standard input" or path
    return nil, name .. " can be read only once, so any schema that it names is not followed", true
  end
  return new("document", path, given, text)
end

--- The schema of the trees that both accept. Raises at a limit.
---@param a xylem.Schema
---@param b xylem.Schema
---@param given? xylem.Options `root` and `budget`
---@return xylem.Schema?
---@return string? problem there are none
function schema.product(a, b, given)
  return require("xylem.counting.combine").product(a, b, options.check(given))
end

--- The schema of the trees that either accepts. Raises at a limit.
---@param a xylem.Schema
---@param b xylem.Schema
---@param given? xylem.Options `root` and `budget`
---@return xylem.Schema?
---@return string? problem there are none
function schema.union(a, b, given)
  return require("xylem.counting.combine").union(a, b, options.check(given))
end

--- The same language, from a core that lists more of it.
---@package
---@param wider userdata
---@return xylem.Schema
function Schema:widened(wider)
  return setmetatable({ core = wider, root = self.root, catalogs = self.catalogs, warnings = {} }, Schema)
end

--- The schema in the notation.
---@return table
function Schema:notation()
  return self.core:description()
end

--- The root that was asked for, or else the one obvious root.
---@return string?
---@return string? problem
function Schema:find_root()
  local root, problem = self.core:find_root(self.root)
  return root, problem
end

local function plain(name)
  return (name:lower():gsub("%p", ""))
end

--- The one candidate that has the file's name, or else one of its words, as in UBL-Invoice-2.1.xsd.
local function named_like(path, candidates)
  local stem = path:match "([^/]*)%.%w+$"
  for _, pattern in ipairs { ".+", "[^%p%s]+" } do
    local is_word = {}
    for word in stem:gmatch(pattern) do
      is_word[plain(word)] = true
    end
    local found = list.filter(candidates, function(candidate)
      return is_word[plain(candidate.local_label)]
    end)
    if #found == 1 then
      return found[1]
    end
  end
end

--- The roots to generate when none is asked for, unless there is one obvious root or no way to choose.
---@package
---@return string[]?
---@return string? note for the user
function Schema:guess_roots()
  local messages = language_of(self.path) == "wsdl" and self:notation().main or {}
  if #messages > 1 then
    local note = "%s: the root may be the element of any of its %d messages; choose one with --root"
    return messages, note:format(self.path, #messages)
  end
  local candidates = self.path and self.core:root_candidates() or {}
  local root = #candidates > 1 and named_like(self.path, candidates)
  if root then
    local note = "%s: taking <%s> for the root, after the file's name; choose another with --root"
    return { root.name }, note:format(self.path, root.local_label)
  end
end

--- Generates from the schema alone: small, varied documents.
---@param given? xylem.Options
---@return xylem.Generator
function Schema:generator(given)
  return require("xylem.model").of(self):generator(given)
end

-- These are as a model's.
for _, name in ipairs { "automaton", "trace", "continuations", "validity", "each_leaf" } do
  Schema[name] = function(self, ...)
    local bare = require("xylem.model").of(self)
    return bare[name](bare, ...)
  end
end

--- Raises unless the value is a schema.
---@param value any
---@return xylem.Schema
function schema.expect(value)
  if getmetatable(value) ~= Schema then
    error(("expected a schema from xylem.schema.load, got %s"):format(type(value)), 3)
  end
  return value
end

options.with_suggestions("a schema", Schema, "root catalogs origin warnings path")

return options.with_suggestions("xylem.schema", schema)
