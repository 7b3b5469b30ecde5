--- Small random XSDs with identity constraints, and random documents of their grammar.
local random = require "spec.support.random"

local keyed = {}

---@class spec.KeyedType
---@field base string
---@field facets? string
---@field space "number"|"string"|"boolean" values of different spaces are never equal
---@field values string[] the first is canonical

local function listed(...)
  return (table.concat({ ... }, " "):gsub("%S+", '<xs:enumeration value="%0"/>'))
end

local function range(low, high)
  return ('<xs:minInclusive value="%d"/><xs:maxInclusive value="%d"/>'):format(low, high)
end

local NUMBERS = {
  { base = "int", space = "number", values = { "1", "2", "3", "01", "4", "5" } },
  { base = "int", facets = range(1, 3), space = "number", values = { "1", "2", "3", "03" } },
  { base = "integer", facets = range(2, 5), space = "number", values = { "2", "3", "4", "5" } },
  { base = "decimal", space = "number", values = { "1", "2.0", "2", "3", "2.5", "4" } },
}
local STRINGS = {
  { base = "string", space = "string", values = { "p", "q", "s", "t", "1" } },
  { base = "token", facets = listed("p", "q"), space = "string", values = { "p", "q" } },
  { base = "string", facets = '<xs:pattern value="[q-t]"/>', space = "string", values = { "q", "s", "t" } },
  { base = "string", facets = '<xs:maxLength value="1"/>', space = "string", values = { "p", "q", "" } },
  { base = "NCName", space = "string", values = { "p", "q", "s", "t" } },
}
local BOOLEAN = { base = "boolean", space = "boolean", values = { "true", "false", "1" } }
local ID = { base = "ID", space = "string", values = { "p", "q", "s", "t", "u", "v" } }
local IDREF = { base = "IDREF", space = "string", values = { "p", "q", "s" } }

local COMPLEX, SIMPLE, ATTRIBUTES = { "r", "a", "b", "c" }, { "v", "w" }, { "x", "y", "z" }
local COUNTS = { { 1, 1 }, { 1, 1 }, { 0, 1 }, { 0 }, { 0 }, { 1 }, { 1 }, { 2, 2 }, { 2, 4 }, { 3 } }

local function chance(rng, probability)
  return rng:float() < probability
end

local function random_leaf(rng, family, name)
  local leaf = { name = name }
  leaf.type = chance(rng, 0.9) and rng:pick(family) or rng:pick { BOOLEAN, NUMBERS[1], STRINGS[1] }
  if chance(rng, 0.15) then
    leaf[rng:pick { "default", "default", "fixed" }] = leaf.type.values[1]
  end
  return leaf
end

local function random_attributes(rng, family)
  local attributes = {}
  for _, name in ipairs(ATTRIBUTES) do
    local leaf = random_leaf(rng, family, name)
    if family == STRINGS and name ~= "z" and chance(rng, 0.15) then
      leaf = { name = name, type = name == "x" and ID or IDREF }
    end
    leaf.is_required = not leaf.default and chance(rng, 0.6)
    attributes[#attributes + 1] = chance(rng, 0.6) and leaf or nil
  end
  return attributes
end

--- Only an optional child may lead back up, so every element can end.
local function random_element(rng, family, rank)
  local element = { name = COMPLEX[rank], children = {}, identities = {}, is_mixed = chance(rng, 0.1) }
  element.group = rng:pick { "sequence", "sequence", "sequence", "sequence", "choice", "all" }
  element.attributes = rank > 1 and random_attributes(rng, family) or {}
  for _, other in ipairs(random.shuffled(rng, { 1, 2, 3, 4, 5, 6 })) do
    local is_simple, counts = other > #COMPLEX, rng:pick(COUNTS)
    counts = is_simple and chance(rng, 0.8) and { rng:int(0, 1), 1 } or counts
    local child = { name = COMPLEX[other] or SIMPLE[other - #COMPLEX], min = counts[1], max = counts[2] }
    child.leads_up = other <= rank
    child.min = child.leads_up and 0 or child.min
    if element.group == "all" then
      child.min, child.max = math.min(child.min, 1), 1
    end
    if chance(rng, other <= rank and 0.06 or (rank == 1 and not is_simple) and 0.75 or 0.4) then
      table.insert(element.children, child)
    end
  end
  return element
end

--- Some steps down from an element, and where they end.
local function wander(rng, case, element, length)
  local steps = {}
  for _ = 1, length do
    if #element.children > 0 then
      element = case.elements[rng:pick(element.children).name]
      steps[#steps + 1] = chance(rng, 0.08) and "*" or element.name
    end
  end
  return steps, element
end

local function random_field(rng, case, element)
  local steps, owner = wander(rng, case, element, chance(rng, 0.35) and 1 or 0)
  if owner.type then
    return { steps = steps, is_deep = #steps > 0 and chance(rng, 0.05) }
  end
  local name = #owner.attributes > 0 and rng:pick(owner.attributes).name or "x"
  return { steps = steps, attribute = chance(rng, 0.04) and "*" or name }
end

local function format_route(route)
  local steps = { table.unpack(route.steps) }
  steps[#steps + 1] = route.attribute and "@" .. route.attribute
  return (route.is_deep and ".//" or "") .. (#steps > 0 and table.concat(steps, "/") or ".")
end

--- Xerces finds a node twice when both alternatives are the same.
local function either(first, second)
  return { first, second and format_route(second) ~= format_route(first) and second or nil }
end

local function random_identity(rng, case, scope, key)
  local steps, row = wander(rng, case, scope, rng:pick { 1, 1, 1, 2 })
  local is_deep = #steps > 0 and chance(rng, 0.2)
  local selector = either(
    { steps = is_deep and { steps[#steps] } or steps, is_deep = is_deep },
    chance(rng, 0.15) and { steps = wander(rng, case, scope, 1) }
  )
  local identity = { name = "i" .. #case.identities + 1, scope = scope, selector = selector, fields = {} }
  identity.kind, identity.refer = key and "keyref" or rng:pick { "key", "unique" }, key
  for index = 1, key and #key.fields or rng:pick { 1, 1, 1, 2, 2, 3 } do
    local field = random_field(rng, case, row)
    identity.fields[index] = either(field, chance(rng, 0.06) and random_field(rng, case, row))
  end
  case.borrows = case.borrows or (key and key.scope ~= scope)
  table.insert(scope.identities, identity)
  table.insert(case.identities, identity)
  return identity
end

local function joined(items, format, separator)
  local texts = {}
  for index, item in ipairs(items) do
    texts[index] = format(item)
  end
  return table.concat(texts, separator)
end

local function format_routes(routes)
  return joined(routes, format_route, "|")
end

local function optional(name, value)
  return value and (' %s="%s"'):format(name, value) or ""
end

local function format_leaf(tag, leaf)
  local head = ('<xs:%s name="%s"'):format(tag, leaf.name)
    .. optional("default", leaf.default)
    .. optional("fixed", leaf.fixed)
    .. optional("use", leaf.is_required and "required")
    .. optional("nillable", leaf.is_nillable)
  if not leaf.type.facets then
    return ('  %s type="xs:%s"/>\n'):format(head, leaf.type.base)
  end
  local template = '<xs:restriction base="xs:%s">%s</xs:restriction>'
  local restriction = template:format(leaf.type.base, leaf.type.facets)
  return ("  %s><xs:simpleType>%s</xs:simpleType></xs:%s>\n"):format(head, restriction, tag)
end

local function format_identity(identity)
  return ('  <xs:%s name="%s"%s><xs:selector xpath="%s"/>%s</xs:%s>\n'):format(
    identity.kind,
    identity.name,
    optional("refer", identity.refer and identity.refer.name),
    format_routes(identity.selector),
    joined(identity.fields, function(field)
      return ('<xs:field xpath="%s"/>'):format(format_routes(field))
    end),
    identity.kind
  )
end

local function format_child(child)
  local template = '<xs:element ref="%s" minOccurs="%d" maxOccurs="%s"/>'
  return template:format(child.name, child.min, child.max or "unbounded")
end

local function format_element(element)
  if element.type then
    return format_leaf("element", element)
  end
  local children = joined(element.children, format_child)
  local group = ("  <xs:%s>%s</xs:%s>\n"):format(element.group, children, element.group)
  return ('<xs:element name="%s"><xs:complexType%s>\n%s%s  </xs:complexType>\n%s</xs:element>\n'):format(
    element.name,
    optional("mixed", element.is_mixed),
    #element.children > 0 and group or "",
    joined(element.attributes, function(attribute)
      return format_leaf("attribute", attribute)
    end),
    joined(element.identities, format_identity)
  )
end

--- Xerces-C refuses valid documents under recursion, a nillable default, a keyref to an inner scope
--- that is absent, and all but the plainest paths.
local function suits_xerces(case)
  for _, element in pairs(case.elements) do
    for _, child in ipairs(element.children) do
      if child.leads_up then
        return false
      end
    end
    if element.is_nillable and element.default then
      return false
    end
  end
  for _, identity in ipairs(case.identities) do
    local fields = joined(identity.fields, format_routes)
    if fields:find "[|*]" or fields:find "//" or format_routes(identity.selector):find "[|*]" then
      return false
    end
  end
  return not case.borrows
end

---@class spec.KeyedCase
---@field elements table<string, table> by name; the root is r
---@field identities table[]
---@field borrows? boolean a keyref has another scope than its key
---@field suits_xerces boolean
---@field xsd string

---@param rng xylem.Rng
---@return spec.KeyedCase
function keyed.case(rng)
  local case, ordered, family = { elements = {}, identities = {} }, {}, rng:pick { NUMBERS, STRINGS }
  for rank = 1, #COMPLEX do
    ordered[rank] = random_element(rng, family, rank)
  end
  for _, name in ipairs(SIMPLE) do
    local leaf = random_leaf(rng, family, name)
    leaf.children, leaf.attributes, leaf.is_nillable = {}, {}, not leaf.fixed and chance(rng, 0.15)
    ordered[#ordered + 1] = leaf
  end
  for _, element in ipairs(ordered) do
    case.elements[element.name] = element
  end
  for _ = 1, rng:int(1, 3) do
    local key = random_identity(rng, case, ordered[rng:pick { 1, 1, 1, 2, 2, 3 }])
    for _ = 1, rng:pick { 0, 1, 1, 2 } do
      random_identity(rng, case, chance(rng, 0.8) and key.scope or ordered[1], key)
    end
  end
  local template = '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">\n%s</xs:schema>\n'
  case.xsd, case.suits_xerces = template:format(joined(ordered, format_element)), suits_xerces(case)
  return case
end

--- Options that put a script's values or constraints on leaves that may be fields.
---@param rng xylem.Rng
---@param case spec.KeyedCase
---@return xylem.Options
function keyed.script(rng, case)
  local leaves = { { "v", case.elements.v }, { "w", case.elements.w } }
  for _, name in ipairs(COMPLEX) do
    for _, attribute in ipairs(case.elements[name].attributes) do
      leaves[#leaves + 1] = { name .. "/@" .. attribute.name, attribute }
    end
  end
  local path, leaf = table.unpack(rng:pick(leaves))
  local values = leaf.fixed and { leaf.fixed } or leaf.type.values
  local function pick(own)
    return own:pick(values)
  end
  return rng:pick {
    { values = { [path] = values } },
    { values = { [path] = pick } },
    { constraints = { unique = { path } } },
    { constraints = { subset = { { path, rng:pick(leaves)[1] } } } },
    { constraints = { domain = { [path] = { values = values } } } },
  }
end

local function random_node(rng, case, name, eagerness)
  local element, node = case.elements[name], { name = name, attributes = {} }
  if element.is_nillable and chance(rng, 0.3) then
    node.attributes["xsi:nil"] = "true"
  elseif element.type and not (element.default and chance(rng, 0.3)) then
    node[1] = element.fixed or rng:pick(element.type.values)
  end
  for _, attribute in ipairs(element.attributes) do
    if attribute.is_required or chance(rng, 0.6) then
      node.attributes[attribute.name] = attribute.fixed or rng:pick(attribute.type.values)
    end
  end
  local is_choice = element.group == "choice" and #element.children > 0
  for _, child in ipairs(is_choice and { rng:pick(element.children) } or element.children) do
    local count = 0
    while count < child.min or (count ~= child.max and chance(rng, eagerness)) do
      count, node[#node + 1] = count + 1, random_node(rng, case, child.name, eagerness * 0.7)
    end
  end
  return node
end

--- A document that is valid but perhaps for its identities and IDs.
---@param rng xylem.Rng
---@param case spec.KeyedCase
---@return spec.Node
function keyed.document(rng, case)
  local root = random_node(rng, case, "r", rng:float() * 0.6)
  root.attributes["xmlns:xsi"] = "http://www.w3.org/2001/XMLSchema-instance"
  return root
end

return keyed
