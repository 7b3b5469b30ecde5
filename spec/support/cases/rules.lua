--- Small Schematron files.
local escape = require "xylem.escape"
local files = require "spec.support.files"

local rules = {}

rules.NAMESPACES =
  'xmlns="http://purl.oclc.org/dsdl/schematron" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"'

---@param body string
---@param binding? string "xslt2" by default
---@return string
function rules.schema(body, binding)
  return ('<schema %s queryBinding="%s">%s</schema>'):format(rules.NAMESPACES, binding or "xslt2", body)
end

--- A pattern with one assertion, whose id is "it".
---@param context string
---@param test string
---@return string
function rules.pattern(context, test)
  local form = '<pattern><rule context="%s"><assert id="it" test="%s">No.</assert></rule></pattern>'
  return form:format(escape(context, '"'), escape(test, '"'))
end

--- The path of a new file with that schema.
---@param body string
---@param binding? string
---@return string
function rules.file(body, binding)
  return files.folder():write("rules.sch", rules.schema(body, binding))
end

return rules
