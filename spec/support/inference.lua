--- Inference over texts, and outside verdicts on the result.
local assert = require "luassert"
local files = require "spec.support.files"
local shell = require "spec.support.shell"
local xerces = require "spec.support.xerces"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local inference = {}

---@param documents string[]
---@param options? xylem.Options
---@return xylem.Inference
function inference.of(documents, options)
  return (assert(xylem.infer(files.folder():write_all(documents), options)))
end

--- The schema's one file.
---@param documents string[]
---@param options? xylem.Options
---@return string
function inference.text(documents, options)
  return (assert(inference.of(documents, options):text()))
end

--- What a DTD declares for an element.
---@param dtd string
---@param name string
---@return string
function inference.model(dtd, name)
  return (assert(dtd:match("<!ELEMENT " .. name .. " (.-)>"), dtd):gsub("%s+", " "))
end

local function dtd_faults(dtd, documents)
  local folder, paths = files.folder(), {}
  for index, document in ipairs(documents) do
    local body = document:gsub("^<%?xml.-%?>", "")
    local doctype = ('<!DOCTYPE %s SYSTEM "%s">'):format(body:match "<([%w_:.-]+)", dtd)
    paths[index] = folder:write(index .. ".xml", doctype .. body)
  end
  local result =
    shell.run { "SAX2Count", "-v=always", "-l", folder:write("list", table.concat(paths, "\n") .. "\n") }
  return { result.status ~= 0 and result.stderr or nil }
end

--- Asserts that xmllint, Xerces and xylem find the documents valid. None may have a DOCTYPE.
---@param inferred xylem.Inference
---@param documents string[]
function inference.assert_accepts(inferred, documents)
  local folder = files.folder()
  local path = assert(inferred:save(folder:path("s." .. inferred.format)))[1]
  local text = files.read(path)
  xmllint.assert_valid(documents, { [inferred.format] = path })
  local faults = inferred.format == "dtd" and dtd_faults(path, documents)
    or xerces.judge(path, text:match 'targetNamespace="(.-)"', documents)
  for index in pairs(inferred.format == "xsd" and text:find "<xs:any " and faults or {}) do
    -- Xerces-C lets an xsi:nil within a wildcard spill onto later elements.
    faults[index] = not (documents[index]:find "xsi:nil" and faults[index]:find "nil") and faults[index]
      or nil
  end
  local index, fault = next(faults)
  assert(not fault, ("Xerces: %s\n%s\n%s"):format(fault, documents[index or 1], text))
  local is_valid, problem = xylem.check(assert(xylem.schema.load(path)), folder:write_all(documents))
  assert(is_valid, ("%s\n%s"):format(problem, text))
end

return inference
