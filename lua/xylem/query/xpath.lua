local core = require "xylem.core"
local corpus = require "xylem.corpus"
local options = require "xylem.options"

local DIALECTS = { exact = true, ["1.0"] = true, ["2.0"] = true }

--- What an expression gives on a document, which needs no schema. Raises if it is not XPath.
---@param document string|xylem.Skeleton a path or an XML string
---@param expression string
---@param given? {dialect: "exact"|"1.0"|"2.0"?, namespaces: table<string, string>?} as in a script by default
---@return string[]? items each as its text
---@return string? problem
return function(document, expression, given)
  given = options.check(given, { dialect = "string", namespaces = "table" })
  options.choose("dialect", given.dialect or "exact", DIALECTS)
  options.expect(expression, "string", "xylem.xpath takes a document and an expression")
  local searcher <close> = core.searcher(given)
  local compiled, problem = searcher:compile(expression)
  options.insist(compiled, ('"%s": %s'):format(expression, problem))
  local name, text = corpus.one(document, ", and xylem.xpath takes one document")
  if not name then
    return nil, text
  end
  local found, failure = searcher:read(name, text)
  if found then
    found, failure = searcher:values(compiled)
  end
  return found, failure
end
