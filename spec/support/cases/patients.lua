--- A made-up corpus of patients, each of whom has secrets that their own file repeats.
local list = require "xylem.list"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

local patients = {}

patients.XSD = xsd.file [[
  <element name="ward"><complexType>
    <sequence><element ref="patient" maxOccurs="unbounded"/></sequence></complexType></element>
  <element name="patient"><complexType><sequence>
    <element name="name" type="xs:string"/><element name="sex" type="xs:string"/>
    <element name="visit" maxOccurs="unbounded"><complexType><sequence>
      <element name="who" type="xs:string"/><element name="number" type="xs:string"/>
      <element name="income" type="xs:int"/><element name="fee" type="xs:int"/>
      <element name="note" type="xs:string"/>
      <element name="letter"><complexType mixed="true"><sequence>
        <element name="b" type="xs:string"/></sequence></complexType></element>
      <any namespace="##other" processContents="skip" maxOccurs="2"/>
    </sequence><attribute name="of" type="xs:string" use="required"/></complexType></element>
    </sequence><attribute name="key" type="xs:string" use="required"/></complexType>
    <key name="key"><selector xpath="."/><field xpath="@key"/></key>
    <keyref name="of" refer="key"><selector xpath="visit"/><field xpath="@of"/></keyref></element>]]

local VISIT = table.concat {
  '<visit of="KEY"><who>FIRST LAST</who><number>NUMBER</number><income>INCOME</income><fee>FEE</fee>',
  "<note>The patient spoke of PROSE at some length.</note><letter>Dear MIXED, <b>do come</b> again.</letter>",
  '<o:tag xmlns:o="urn:o" a="ATTRIBUTE">WILD</o:tag><o:GUEST xmlns:o="urn:o"/></visit>',
}

local function word(rng)
  local letters = {}
  for index = 1, 9 do
    letters[index] = string.char(rng:int(97, 122))
  end
  return table.concat(letters)
end

local function with_luhn(digits)
  local sum = 0
  for place = 1, #digits do
    local digit = tonumber(digits:sub(-place, -place)) * (place % 2 + 1)
    sum = sum + digit - (digit > 9 and 9 or 0)
  end
  return digits .. -sum % 10
end

--- Each has the `xml` of a <patient>, and `secrets` by their kind.
---@param count integer
---@param seed? integer
---@return {xml: string, secrets: table<string, string>}[]
function patients.new(count, seed)
  local rng, all = xylem.rng(seed or 1), {}
  for index = 1, count do
    local secrets = {
      NUMBER = with_luhn(tostring(rng:int(1111111111, 9999999999))),
      INCOME = tostring(rng:int(1e6, 9e6) * 10 + 7),
    }
    for kind in ("KEY FIRST LAST PROSE MIXED WILD ATTRIBUTE GUEST"):gmatch "%u+" do
      secrets[kind] = kind:find "ST$" and word(rng):gsub("^.", string.upper) or word(rng)
    end
    local visits = VISIT:rep(rng:int(5, 7)):gsub("FEE", function()
      return rng:pick { "20", "35" }
    end)
    local xml = ('<patient key="KEY"><name>FIRST LAST</name><sex>%s</sex>%s</patient>'):format(
      rng:pick { "female", "male" },
      visits
    )
    all[index] = { xml = xml:gsub("%u%u+", secrets), secrets = secrets }
  end
  return all
end

---@return string[]
function patients.documents(all)
  return list.map(all, function(patient)
    return patient.xml
  end)
end

--- The kinds of secret that a text has some of, in order.
---@param text string
---@return string[]
function patients.found_in(text, all)
  local found = {}
  for _, patient in ipairs(all) do
    for kind, secret in pairs(patient.secrets) do
      found[kind] = found[kind] or text:find(secret, 1, true)
    end
  end
  return require("xylem.options").sorted_keys(found)
end

return patients
