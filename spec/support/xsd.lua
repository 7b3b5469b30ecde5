--- Short ways to write XML Schemas, and to have xylem and two validators judge by them.
local api = require "spec.support.api"
local assert = require "luassert"
local files = require "spec.support.files"
local xerces = require "spec.support.xerces"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local xsd = {}

--- The attributes of a schema for the namespace urn:t.
xsd.TARGET = 'targetNamespace="urn:t" xmlns:t="urn:t" elementFormDefault="qualified"'

local DECLARATIONS = {
  xsi = "http://www.w3.org/2001/XMLSchema-instance",
  xs = "http://www.w3.org/2001/XMLSchema",
  t = "urn:t",
  o = "urn:o",
}

--- A schema file. The body's tags get the prefix xs, and its first line is the file's second.
---@param body string
---@param attributes? string
---@return string
function xsd.file(body, attributes)
  local text = ('<schema xmlns:xs="%s" %s>\n%s</schema>'):format(DECLARATIONS.xs, attributes or "", body)
  return (text:gsub("<(/?)(%a)", "<%1xs:%2"))
end

--- Declares <r>, which holds a sequence.
---@param particles string
---@param attributes? string
---@return string
function xsd.root(particles, attributes)
  local format = '<element name="r"><complexType><sequence>%s</sequence>%s</complexType></element>'
  return format:format(particles, attributes or "")
end

--- Declares on the root those of the prefixes xsi, xs, t and o that a document uses.
---@param text string
---@return string
function xsd.document(text)
  for prefix, uri in pairs(DECLARATIONS) do
    if text:find("%f[%w]" .. prefix .. ":%a") and not text:find("xmlns:" .. prefix .. "=") then
      text = text:gsub("<[%w:]+", ('%%0 xmlns:%s="%s"'):format(prefix, uri), 1)
    end
  end
  return text
end

---@class spec.Xsd
---@field schema xylem.Schema
---@field folder spec.Folder
---@field path string of s.xsd
---@field target? string
local Xsd = {}
Xsd.__index = Xsd

--- Loads s.xsd, whose root is <r>.
---@param body string
---@param attributes? string
---@param others? table<string, string> more files
---@return spec.Xsd
function xsd.load(body, attributes, others)
  local folder = files.folder(others)
  local path = folder:write("s.xsd", xsd.file(body, attributes))
  local schema = assert(xylem.schema.load(path, { root = "r" }))
  local target = (attributes or ""):match 'targetNamespace="(.-)"'
  return setmetatable({ schema = schema, folder = folder, path = path, target = target }, Xsd)
end

--- Why a schema does not load, without the folder's path.
---@param body string
---@param others? table<string, string>
---@return string
function xsd.problem(body, others)
  local folder = files.folder(others)
  local problem = api.problem(xylem.schema.load(folder:write("s.xsd", xsd.file(body))))
  return (problem:gsub(folder:path(""):gsub("%p", "%%%0"), ""))
end

--- Documents, one a line, which xmllint, Xerces and xylem have all found valid.
---@param source? xylem.Model by default the bare schema
---@param options? xylem.Options
---@return string
function Xsd:generate(source, options)
  options = options or {}
  options.compact = true
  local documents = api.generate(source or self.schema, 40, options)
  xmllint.assert_valid(documents, { xsd = self.path })
  assert.same({}, xerces.judge(self.path, self.target, documents))
  assert.same({}, api.faults(self.schema, files.folder():write_all(documents)))
  return table.concat(documents)
end

--- A model of the documents that has been through a file.
---@param documents string[]
---@param options? xylem.Options
---@return xylem.Model
function Xsd:learn(documents, options)
  local corpus = {}
  for index, document in ipairs(documents) do
    corpus[index] = xsd.document(document)
  end
  assert(api.learn(self.schema, corpus, options):save(self.folder:path "model.json"))
  return (assert(xylem.model.load(self.folder:path "model.json")))
end

--- Asserts what `check` says of each document: nothing for true, and else a message with that text.
--- Xerces must agree.
---@param verdicts table<string, true|string>
function Xsd:judges(verdicts)
  local documents, expected = {}, {}
  for document, verdict in pairs(verdicts) do
    documents[#documents + 1], expected[#expected + 1] = xsd.document(document), verdict
  end
  local theirs = xerces.judge(self.path, self.target, documents)
  for index, document in ipairs(documents) do
    local fault = api.fault(self.schema, document)
    if expected[index] == true then
      assert.is_nil(fault, document)
    else
      assert.contains(expected[index], fault, document)
    end
    assert.equal(not fault, not theirs[index], ("Xerces differs: %s\n%s"):format(theirs[index], document))
  end
end

return xsd
