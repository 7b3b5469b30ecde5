--- Datatypes, described once and put to xylem, xmllint and Xerces.
local api = require "spec.support.api"
local assert = require "luassert"
local files = require "spec.support.files"
local shell = require "spec.support.shell"
local xerces = require "spec.support.xerces"
local xylem = require "xylem"

local datatypes = {}

local UNIQUE = { constraints = { unique = { "a" } } }

--- A value as the text of an element or an attribute.
---@param text string|number
---@return string
function datatypes.escaped(text)
  return (tostring(text):gsub('[&<"\t\n\r]', function(char)
    return ("&#%d;"):format(char:byte())
  end))
end

local function unescaped(text)
  local named = { amp = "&", lt = "<", gt = ">", quot = '"', apos = "'" }
  return (text:gsub("&(#?)(%w+);", function(hash, name)
    return hash == "" and named[name] or utf8.char(tonumber("0" .. name))
  end))
end

local function facets_of(description)
  local facets = {}
  for key, value in pairs(description) do
    if key ~= "type" and key ~= "list" and key ~= "union" then
      local name = key == "values" and "enumeration" or key
      for _, each in ipairs(key == "values" and value or { value }) do
        facets[#facets + 1] = ('<xs:%s value="%s"/>'):format(name, datatypes.escaped(each))
      end
    end
  end
  table.sort(facets)
  return table.concat(facets)
end

--- The same datatype as an <xs:simpleType>.
---@param description string|table
---@return string
function datatypes.xsd(description)
  description = type(description) == "string" and { type = description } or description
  local base, parts = description.type or "string", {}
  for index, part in ipairs(description.union or { description.list }) do
    parts[index] = datatypes.xsd(part)
  end
  if #parts > 0 then
    local tag = description.union and "union" or "list"
    base = ("><xs:simpleType><xs:%s>%s</xs:%s></xs:simpleType>"):format(tag, table.concat(parts), tag)
  elseif type(base) == "table" then
    base = ">" .. datatypes.xsd(base)
  else
    base = (' base="xs:%s">'):format(base:gsub("^xs:", ""))
  end
  local facets = facets_of(description)
  return ("<xs:simpleType><xs:restriction%s%s</xs:restriction></xs:simpleType>"):format(base, facets)
end

--- The schema in which <r> holds leaves <a> of a datatype, or nil and a message.
---@param description string|table
---@param content? string
function datatypes.schema(description, content)
  local types = { r = { content = content or "a" }, a = { text = description } }
  return xylem.schema.new { root = "r", types = types }
end

--- For each value, the document in which <r> has one leaf <a> that holds it.
---@param values string[]
---@return string[]
function datatypes.documents(values)
  local documents = {}
  for index, value in ipairs(values) do
    documents[index] = ("<r><a>%s</a></r>"):format(datatypes.escaped(value))
  end
  return documents
end

--- What `check` says of each value, or false where it is valid.
---@param description string|table
---@param values string[]
---@return (string|false)[]
function datatypes.refusals(description, values)
  local paths, refusals = files.folder():write_all(datatypes.documents(values)), {}
  local faults = api.faults(assert(datatypes.schema(description)), paths)
  for index, path in ipairs(paths) do
    refusals[index] = faults[path] or false
  end
  return refusals
end

--- The values of a generated document.
---@param description string|table
---@param count integer
---@param is_key? boolean they must all differ
---@return string[]
function datatypes.draw(description, count, is_key)
  local schema = assert(datatypes.schema(description, ("a{%d}"):format(count)))
  local ok, documents = pcall(api.generate, schema, 1, is_key and UNIQUE or nil)
  assert(ok, ("%s\n%s"):format(documents, datatypes.xsd(description)))
  local document, values = documents[1], {}
  for value in document:gsub("<a/>", "<a></a>"):gmatch "<a>(.-)</a>" do
    values[#values + 1] = unescaped(value)
  end
  assert.equal(count, #values)
  return values
end

--- Can so many leaves all differ?
---@param description string|table
---@param count integer
---@return boolean
function datatypes.has_room(description, count)
  return (xylem.check(assert(datatypes.schema(description, ("a{%d}"):format(count))), nil, UNIQUE))
end

---@class spec.Trial
---@field description string|table
---@field values string[]
---@field is_key? boolean the values must all differ

local SCHEMA = [[<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="r">
<xs:complexType><xs:sequence>%s</xs:sequence></xs:complexType></xs:element></xs:schema>]]
local GROUP = [[<xs:element name="g%d"><xs:complexType><xs:sequence>
<xs:element name="a" maxOccurs="unbounded">%s</xs:element></xs:sequence></xs:complexType>%s</xs:element>]]
local KEY = '<xs:unique name="k%d"><xs:selector xpath="a"/><xs:field xpath="."/></xs:unique>'

local function xmllint_faults(xsd, document)
  local folder, faults = files.folder { ["s.xsd"] = xsd, ["d.xml"] = document }, {}
  local words = { "xmllint", "--nonet", "--noout", "--schema", "s.xsd", "d.xml" }
  local result = shell.run(words, { folder = folder })
  for line, message in result.stderr:gmatch "d%.xml:(%d+): ([^\n]*)" do
    faults[tonumber(line)] = message
  end
  assert(result.status == 0 or next(faults), "xmllint failed:\n" .. result.stderr)
  return faults
end

--- Puts all trials to both validators at once, and calls `visit` with the complaints about each value.
---@param trials spec.Trial[]
---@param visit fun(trial: spec.Trial, index: integer, xmllint: string?, xerces: string?)
function datatypes.judge(trials, visit)
  local groups, lines, first_lines = {}, { "<r>" }, {}
  for number, trial in ipairs(trials) do
    local key = trial.is_key and KEY:format(number) or ""
    groups[number] = GROUP:format(number, datatypes.xsd(trial.description), key)
    lines[#lines + 1] = ("<g%d>"):format(number)
    first_lines[number] = #lines
    for _, value in ipairs(trial.values) do
      lines[#lines + 1] = ("<a>%s</a>"):format(datatypes.escaped(value):gsub(">", "&gt;"))
    end
    lines[#lines + 1] = ("</g%d>"):format(number)
  end
  local xsd, document = SCHEMA:format(table.concat(groups, "\n")), table.concat(lines, "\n") .. "</r>"
  local first, second = xmllint_faults(xsd, document), xerces.faults(xsd, document)
  for number, trial in ipairs(trials) do
    for index in ipairs(trial.values) do
      visit(trial, index, first[first_lines[number] + index], second[first_lines[number] + index])
    end
  end
end

--- Asserts that there are values, and that both validators accept them all.
---@param trials spec.Trial[]
function datatypes.assert_valid(trials)
  local count = 0
  datatypes.judge(trials, function(trial, index, first, second)
    count = count + 1
    if first or second then
      error(("%q: %s\n%s"):format(trial.values[index], first or second, datatypes.xsd(trial.description)))
    end
  end)
  assert(count > 0, "there are no values to judge")
end

return datatypes
