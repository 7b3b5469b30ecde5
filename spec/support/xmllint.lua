--- xmllint as an independent judge.
local assert = require "luassert"
local files = require "spec.support.files"
local shell = require "spec.support.shell"

local xmllint = {}

local BATCH = 500

--- With none of these, only well-formedness is judged.
---@class spec.Against
---@field dtd? string the path of a DTD
---@field xsd? string the path of an XSD
---@field doctype? boolean each document's own DOCTYPE. Unlike `dtd`, it supplies entities
---@field huge? boolean lifts libxml2's limits on depth and size

local function command(against)
  local words = { "xmllint", "--nonet", "--noout" }
  words[#words + 1] = against.huge and "--huge" or nil
  words[#words + 1] = against.doctype and "--valid" or nil
  for key, flag in pairs { dtd = "--dtdvalid", xsd = "--schema" } do
    if against[key] then
      table.move({ flag, against[key] }, 1, 2, #words + 1, words)
    end
  end
  return words
end

local function blamed_path(line)
  return line:match("^(.-):%d+: .- ?error :")
    or line:match("^Document (.*) does not validate")
    or line:match("^(.*) fails to validate$")
end

--- Judges many files in few runs. It raises when xmllint fails for any other cause than a document.
---@param paths string[]
---@param against? spec.Against
---@return table<string, string> faults the first complaint about each invalid file, by path
function xmllint.faults(paths, against)
  local faults = {}
  for first = 1, #paths, BATCH do
    local words, is_judged = command(against or {}), {}
    for index = first, math.min(first + BATCH - 1, #paths) do
      words[#words + 1], is_judged[paths[index]] = paths[index], true
    end
    local result, is_explained = shell.run(words), false
    for line in result.stderr:gmatch("[^\n]+") do
      local path = blamed_path(line)
      if is_judged[path] then
        faults[path], is_explained = faults[path] or line, true
      end
    end
    -- It does not validate against a content model that it finds non-deterministic.
    local is_trusted = not result.stderr:find("not determinist") and not result.stderr:find("Could not parse")
    assert(is_trusted and (result.status == 0 or is_explained), "xmllint failed:\n" .. result.stderr)
  end
  return faults
end

local function fail(message, document, against)
  local schema = against and (against.dtd or against.xsd)
  local shown = schema and files.read(schema):sub(1, 3000) or ""
  assert(false, ("%s\n%s\n%s"):format(message, document:sub(1, 3000), shown))
end

--- Asserts that there are documents, and that all are valid.
---@param documents string[] their texts
---@param against? spec.Against
---@param folder? spec.Folder where to write them, when their DOCTYPE names a file beside them
function xmllint.assert_valid(documents, against, folder)
  assert(#documents > 0, "there are no documents to judge")
  local paths = (folder or files.folder()):write_all(documents)
  local faults = xmllint.faults(paths, against)
  for index, path in ipairs(paths) do
    if faults[path] then
      fail(faults[path], documents[index], against)
    end
  end
end

--- Asserts that xmllint finds just those files invalid that have a fault.
---@param faults table<string, string> by path, as from api.faults
---@param paths string[]
---@param against spec.Against
function xmllint.assert_agrees(faults, paths, against)
  assert(#paths > 0, "there are no documents to judge")
  local own = xmllint.faults(paths, against)
  for _, path in ipairs(paths) do
    if (faults[path] == nil) ~= (own[path] == nil) then
      fail(("xylem: %s\nxmllint: %s"):format(faults[path], own[path]), files.read(path), against)
    end
  end
end

--- The string value of an XPath expression.
---@param document string its text
---@param expression string
---@return string
function xmllint.xpath(document, expression)
  local words = { "xmllint", "--nonet", "--huge", "--xpath", ("concat(%s, '|')"):format(expression), "-" }
  return shell.output(words, { stdin = document }):match("^(.*)|\n?$")
end

return xmllint
