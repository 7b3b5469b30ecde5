--- Random XML Schemas that validators accept, and mutations of their documents.
---
--- No content model names two elements that could be mistaken for each other, so each is deterministic.
--- Nor does one have what validators get wrong: see docs/xsd.md.
local files = require "spec.support.files"
local shell = require "spec.support.shell"
local tree = require "spec.support.tree"
local xylem = require "xylem"

local random_xsd = {}

local XSI = "http://www.w3.org/2001/XMLSchema-instance"

local OTHER = [[
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:o">
  <xs:element name="count" type="xs:int" nillable="true"/>
  <xs:element name="box"><xs:complexType><xs:sequence>
    <xs:element name="item" type="xs:boolean" maxOccurs="2"/>
  </xs:sequence></xs:complexType></xs:element>
  <xs:attribute name="rank" type="xs:unsignedByte"/>
</xs:schema>]]

local REFERENCES =
  '<xs:include schemaLocation="part.xsd"/><xs:import namespace="urn:o" schemaLocation="o.xsd"/>'

local SIMPLE_TYPES = [[
<xs:simpleType name="Small">
  <xs:restriction base="xs:int"><xs:maxInclusive value="9"/></xs:restriction></xs:simpleType>
<xs:simpleType name="Smalls"><xs:list itemType="Small"/></xs:simpleType>
<xs:simpleType name="Either"><xs:union memberTypes="Small xs:boolean"/></xs:simpleType>]]

--- Each with one of its values.
local SIMPLE = {
  { "xs:string", "a b" },
  { "xs:token", "x" },
  { "xs:int", "7" },
  { "xs:boolean", "true" },
  { "xs:date", "2020-02-29" },
  { "xs:QName", "x" },
  { "Small", "1" },
  { "Smalls", "1 2" },
  { "Either", "1" },
}

local OCCURS = { "0 1", "0 1", "0 unbounded", "1 unbounded", "2 2", "0 2", "1 3", "2 unbounded" }
local BLOCKS = { "extension", "restriction", "#all", "" }

---@class spec.XsdMaker
local Maker = {}
Maker.__index = Maker

function Maker:chance(probability)
  return self.rng:float() < probability
end

function Maker:maybe(probability, name, values)
  return self:chance(probability) and (' %s="%s"'):format(name, self.rng:pick(values)) or ""
end

function Maker:fresh(stem)
  self.serial = self.serial + 1
  return stem .. self.serial
end

--- Types share a file, since a restriction repeats its base's local names and needs their form.
function Maker:declare(format, ...)
  local is_type = format:find "^<xs:complexType"
  table.insert(self.parts[is_type and self.type_file or self.rng:int(1, 2)], format:format(...))
end

function Maker:occurs()
  local bounds = self:chance(0.5) and self.rng:pick(OCCURS) or ""
  return (bounds:gsub("(%S+) (%S+)", ' minOccurs="%1" maxOccurs="%2"'))
end

function Maker:simple_use()
  local name, value = table.unpack(self.rng:pick(SIMPLE))
  local rule = name ~= "xs:QName" and self:maybe(0.3, self.rng:pick { "default", "fixed" }, { value })
  return (' type="%s"%s'):format(name, rule or "")
end

--- `scope.rank` is the number of the type being written. Only lower ones may be required.
function Maker:element(scope, occurs)
  local global = self.rng:pick(self.globals)
  if self:chance(0.35) and not scope.used[global.family] then
    scope.used[global.family] = true
    return ('<xs:element ref="%s"%s/>'):format(
      global.name,
      global.rank < scope.rank and occurs or ' minOccurs="0"'
    )
  end
  local rank = self.rng:int(1, self.type_count)
  local is_complex = self:chance(0.45)
  return ('<xs:element name="%s"%s%s%s%s%s/>'):format(
    self:fresh "e",
    is_complex and (' type="T%d"'):format(rank) or self:chance(0.9) and self:simple_use() or "",
    is_complex and rank >= scope.rank and ' minOccurs="0"' or occurs,
    self:maybe(0.2, "nillable", { "true" }),
    self:maybe(0.15, "form", { "qualified", "unqualified" }),
    self:maybe(0.1, "block", BLOCKS)
  )
end

function Maker:wildcard(tag, spaces, occurs)
  return ('<xs:%s namespace="%s" processContents="%s"%s/>'):format(
    tag,
    self.rng:pick(spaces),
    self.rng:pick { "strict", "lax", "skip" },
    occurs
  )
end

function Maker:group(scope, depth, occurs)
  local members, kind = {}, self.rng:pick { "sequence", "sequence", "choice" }
  for index = 1, self.rng:int(depth == 0 and kind == "sequence" and 0 or 1, 3) do
    members[index] = self:particle(scope, depth + 1)
  end
  local body = table.concat(members)
  local may_be_empty = body:find 'minOccurs="0"' or body:find "<xs:group"
  local is_miscounted = may_be_empty and occurs:find 'minOccurs="2"'
  return ("<xs:%s%s>%s</xs:%s>"):format(kind, is_miscounted and "" or occurs, body, kind)
end

function Maker:particle(scope, depth)
  if depth < 3 and self:chance(0.2) then
    return self:group(scope, depth, self:occurs())
  elseif depth < 3 and self:chance(0.1) then
    local name = self:fresh "G"
    self:declare('<xs:group name="%s">%s</xs:group>', name, self:group(scope, depth, ""))
    return ('<xs:group ref="%s"%s/>'):format(name, self:maybe(0.5, "maxOccurs", { "2", "unbounded" }))
  elseif not scope.used.wildcard and self:chance(0.12) then
    scope.used.wildcard = true
    return self:wildcard("any", { "##other", "urn:o", "urn:x urn:o" }, self:maybe(0.5, "minOccurs", { "0" }))
  end
  return self:element(scope, self:occurs())
end

function Maker:attributes()
  local list = {}
  for index = 1, self.rng:int(0, 2) do
    local use = self:simple_use()
    list[index] = ('<xs:attribute name="%s"%s%s%s/>'):format(
      self:fresh "a",
      use,
      use:find "default" and "" or self:maybe(0.4, "use", { "required" }),
      self:maybe(0.2, "form", { "qualified", "unqualified" })
    )
  end
  if self:chance(0.2) then
    local name = self:fresh "A"
    self:declare('<xs:attributeGroup name="%s">%s</xs:attributeGroup>', name, table.concat(list))
    list = { ('<xs:attributeGroup ref="%s"/>'):format(name) }
  end
  local wildcard = self:chance(0.2) and self:wildcard("anyAttribute", { "##any", "##other", "urn:o" }, "")
  return table.concat(list) .. (wildcard or "")
end

local function derived(content, method, base, body)
  return ('<xs:%s><xs:%s base="%s">%s</xs:%s></xs:%s>'):format(content, method, base, body, method, content)
end

function Maker:new_content(own)
  if self:chance(0.15) then
    own.content = "simpleContent"
    return derived(own.content, "extension", self.rng:pick(SIMPLE)[1], self:attributes())
  end
  own.is_mixed = self:chance(0.2)
  own.is_closed = self:chance(0.2)
  if not own.is_closed then
    own.model = self:group(own, 0, self:occurs())
    own.is_closed = not own.model:find "<xs:element"
  elseif self:chance(0.3) then
    local spaces = { "##any", "##targetNamespace ##local" }
    own.model = "<xs:sequence>"
      .. self:wildcard("any", spaces, ' minOccurs="0" maxOccurs="2"')
      .. "</xs:sequence>"
  else
    local members = {}
    for index = 1, self.rng:int(1, 4) do
      members[index] = self:element(own, self:maybe(0.5, "minOccurs", { "0" }))
    end
    own.model = ("<xs:all%s>%s</xs:all>"):format(self:maybe(0.3, "minOccurs", { "0" }), table.concat(members))
  end
  return own.model .. self:attributes()
end

function Maker:derived_content(own, base)
  own.base, own.content, own.is_mixed, own.is_closed = base, base.content, base.is_mixed, base.is_closed
  setmetatable(own.used, { __index = base.used })
  if base.is_closed or (base.model or own.content == "simpleContent") and self:chance(0.3) then
    return derived(own.content, "restriction", base.name, base.model or "")
  end
  local model = own.content == "complexContent" and self:group(own, 1, self:occurs()) or ""
  return derived(own.content, "extension", base.name, model .. self:attributes())
end

function Maker:complex_type(rank)
  local own = { name = "T" .. rank, rank = rank, used = {}, content = "complexContent" }
  local base = rank > 1 and self:chance(0.45) and self.rng:pick(self.types)
  base = base and (base.model or not base.is_closed) and base
  local body = base and self:derived_content(own, base) or self:new_content(own)
  self.types[rank] = own
  self:declare(
    '<xs:complexType name="%s"%s%s%s>%s</xs:complexType>',
    own.name,
    own.is_mixed and ' mixed="true"' or "",
    self:maybe(0.12, "abstract", { "true" }),
    self:maybe(0.1, "block", BLOCKS),
    body
  )
end

function Maker:global_element(global)
  self:declare(
    '<xs:element name="%s"%s%s%s%s/>',
    global.name,
    global.attributes,
    self:maybe(0.2, "nillable", { "true" }),
    self:maybe(0.1, "abstract", { "true" }),
    self:maybe(0.15, "block", { "substitution", table.unpack(BLOCKS) })
  )
end

--- A member of a head's substitution group, of its type or of one derived from that.
function Maker:member(head)
  local rank = head.rank
  for _, other in ipairs(self.types) do
    rank = other.base == self.types[rank] and self:chance(0.7) and other.rank or rank
  end
  local typed = rank ~= head.rank and (' type="T%d"'):format(rank) or ""
  return {
    name = self:fresh "m",
    rank = rank,
    attributes = (' substitutionGroup="%s"%s'):format(head.name, typed),
  }
end

function Maker:components()
  for index = 1, 3 do
    local rank = self.rng:int(1, self.type_count)
    self.globals[index] =
      { name = "g" .. index, family = index, rank = rank, attributes = (' type="T%d"'):format(rank) }
  end
  for rank = 1, self.type_count do
    self:complex_type(rank)
  end
  for _ = 1, self.rng:int(0, 4) do
    table.insert(self.globals, self:member(self.rng:pick(self.globals)))
  end
  for _, global in ipairs(self.globals) do
    self:global_element(global)
  end
  self:declare('<xs:element name="root" type="T%d"/>', self.type_count)
end

function Maker:file(target, lines)
  return ('<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"%s%s%s%s>\n%s\n</xs:schema>\n'):format(
    target and (' xmlns="%s" targetNamespace="%s"'):format(target, target) or "",
    self:maybe(0.6, "elementFormDefault", { "qualified" }),
    self:maybe(0.15, "attributeFormDefault", { "qualified" }),
    self:maybe(0.1, "blockDefault", BLOCKS),
    table.concat(lines, "\n")
  )
end

--- The main file is s.xsd, and the root is <root>. That may be abstract beyond mending.
---@param rng xylem.Rng
---@return table<string, string> texts by file name
---@return string? namespace
function random_xsd.schema(rng)
  local self =
    setmetatable({ rng = rng, serial = 0, type_count = rng:int(2, 7), types = {}, globals = {} }, Maker)
  self.parts, self.type_file = { { REFERENCES }, { SIMPLE_TYPES } }, rng:int(1, 2)
  self:components()
  local target = self:chance(0.7) and "urn:t" or nil
  local part = self:file(self:chance(0.5) and target or nil, self.parts[2])
  return { ["s.xsd"] = self:file(target, self.parts[1]), ["part.xsd"] = part, ["o.xsd"] = OTHER }, target
end

--- A random schema, loaded. Nothing when it has no document, as happens with abstract types, or when
--- xmllint takes its nested counts for ambiguous.
---@param rng xylem.Rng
---@return {schema: xylem.Schema, path: string, target: string?, text: string}?
function random_xsd.case(rng)
  local texts, target = random_xsd.schema(rng)
  local path = files.folder(texts):path "s.xsd"
  local schema, problem = xylem.schema.load(path, { root = "root" })
  assert(schema or problem:find "no document has the root", problem)
  local lint = shell.run { "xmllint", "--noout", "--schema", path, path }
  if schema and not lint.stderr:find "not determinist" then
    return { schema = schema, path = path, target = target, text = texts["s.xsd"] .. texts["part.xsd"] }
  end
end

local function set_instance(node, name, value)
  node.attributes["xmlns:xsi"], node.attributes["xsi:" .. name] = XSI, value
end

local MUTATIONS = {
  function(rng, node, target)
    node.attributes["xmlns:t"], node.attributes["xmlns:b"] = target, "http://www.w3.org/2001/XMLSchema"
    local own = (target and "t:" or "") .. rng:pick { "T1", "T2", "T3", "T4", "Small" }
    set_instance(node, "type", rng:pick { own, own, own, "b:token", "b:short", "b:anyType" })
  end,
  function(rng, node)
    set_instance(node, "nil", rng:pick { "true", "true", "false" })
    for index = rng:int(0, 1) * #node, 1, -1 do
      node[index] = nil
    end
  end,
  function(rng, node)
    local guest = '<w:%s xmlns:w="%s">%s</w:%s>'
    local name, inner = rng:pick { "count", "odd" }, rng:pick { "1", "", "<w:count>x</w:count>", "<w:more/>" }
    table.insert(node, rng:int(1, #node + 1), guest:format(name, rng:pick { "urn:o", "urn:x" }, inner, name))
  end,
  function(rng, node)
    node.attributes["xmlns:w"] = rng:pick { "urn:o", "urn:x" }
    node.attributes[rng:pick { "w:rank", "w:odd" }] = rng:pick { "1", "x" }
  end,
}

--- As tree.mutate, and also with xsi: attributes and names from other namespaces.
---@param rng xylem.Rng
---@param xml string
---@param target? string the schema's namespace
---@return string
function random_xsd.mutate(rng, xml, target)
  if rng:float() < 0.5 then
    return tree.mutate(rng, xml)
  end
  local root = tree.parse(xml)
  rng:pick(MUTATIONS)(rng, rng:pick(tree.elements(root)), target)
  return tree.format(root)
end

return random_xsd
