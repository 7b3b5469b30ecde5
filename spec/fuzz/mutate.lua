--- Changes that keep XML or JSON well-formed. Changes of bytes alone seldom get past those parsers.
local json = require "dkjson"
local sorted_keys = require("xylem.options").sorted_keys
local tree = require "spec.support.tree"

local mutate = {}

local function words(text)
  local list = {}
  for word in text:gmatch "%S+" do
    list[#list + 1] = word
  end
  return list
end

local TAGS = words [[all any anyAttribute attribute attributeGroup choice complexContent complexType element
  enumeration extension field fractionDigits group key keyref length list maxExclusive maxLength minInclusive
  minLength notation pattern restriction selector sequence simpleContent simpleType totalDigits union unique
  whiteSpace]]
local ATTRIBUTES = words [[abstract base block default final fixed form itemType maxOccurs memberTypes
  minOccurs mixed name namespace nillable processContents ref refer substitutionGroup type use value xpath]]
local VALUES = words [[0 1 2 -1 0.5 99999999999 unbounded true #all ##any ##local skip prohibited collapse .
  * @* ID IDREF IDREFS ENTITY QName NOTATION anyType anySimpleType byte double duration time hexBinary]]
local NUMBERS = { 0, 1, 2, -1, 0.5, 255, 65536, 1 << 31, (1 << 32) - 1, math.maxinteger }

--- A text with a few bytes of another in it, or without a few of its own.
local function spliced(rng, text, other)
  local at, from = rng:int(0, #text), rng:int(1, #other + 1)
  return text:sub(1, at) .. other:sub(from, from + rng:int(-1, 5)) .. text:sub(at + rng:int(1, 4))
end

local function some_value(rng, node)
  local keys = sorted_keys(node.attributes)
  local key = #keys > 0 and rng:pick(keys)
  return key and node.attributes[key] or "", key
end

local function mutate_elements(text, rng, tags, attributes, values)
  local root = tree.parse(text)
  local nodes = tree.elements(root)
  local node, other, kind = rng:pick(nodes), rng:pick(nodes), rng:int(1, 7)
  local prefix, value, key = node.name:match ".*:" or "", some_value(rng, node)
  if kind == 1 then
    node.name = prefix .. rng:pick(tags)
  elseif kind == 2 then
    table.insert(node, rng:int(1, #node + 1), tree.parse(tree.format(other)))
  elseif kind == 3 then
    table.remove(node, rng:int(1, #node + 1))
  elseif kind == 4 and key then
    node.attributes[key] = rng:pick { false, spliced(rng, value, (some_value(rng, other))) } or nil
  else
    local word = rng:pick(values)
    node.attributes[kind == 5 and key or rng:pick(attributes)] =
      rng:pick { word, prefix .. word, (some_value(rng, other)) }
  end
  return tree.format(root)
end

---@param rng xylem.Rng
function mutate.xsd(text, rng)
  return mutate_elements(text, rng, TAGS, ATTRIBUTES, VALUES)
end

local RULE_TAGS =
  words [[active assert choose diagnostic extends function if include let name ns otherwise param
  pattern phase report rule sequence text value-of variable when]]
local RULE_ATTRIBUTES =
  words "abstract as context diagnostics flag href id is-a name path role rule select test value"
local RULE_VALUES =
  words "true . .. / * @* // $most $count () 0 #lines xs:date sum(*)=1 count(.//*)>3 text()<'a'"

---@param rng xylem.Rng
function mutate.rules(text, rng)
  return mutate_elements(text, rng, RULE_TAGS, RULE_ATTRIBUTES, RULE_VALUES)
end

local function places_in(data, places)
  for _, key in ipairs(type(data) == "table" and sorted_keys(data) or {}) do
    places[#places + 1] = { data, key }
    places_in(data[key], places)
  end
  return places
end

---@param rng xylem.Rng
function mutate.json(text, rng)
  local data = json.decode(text)
  local places = places_in(data, {})
  local owner, key = table.unpack(rng:pick(places))
  local donor, donor_key = table.unpack(rng:pick(places))
  local value, other, kind = owner[key], json.decode(json.encode(donor[donor_key])), rng:int(1, 8)
  if kind == 1 and type(key) == "number" then
    table.remove(owner, key)
  elseif kind == 1 then
    owner[key] = nil
  elseif kind == 2 then
    owner[type(key) == "number" and #owner + 1 or tostring(donor_key)] = rng:pick { value, other }
  elseif kind > 3 and type(value) == "number" then
    owner[key] = rng:pick { value + 1, value - 1, rng:pick(NUMBERS) }
  elseif kind > 4 and type(value) == "string" then
    owner[key] = spliced(rng, value, tostring(other))
  else
    owner[key] = other
  end
  return json.encode(data)
end

return mutate
