--- Lists the parts of a schema that a suite tests. Each is there once, at the cheapest place where a document
--- can have it; or under the option `depth`, once in each context.
local boundaries = require "xylem.suite.boundaries"
local datatype = require "xylem.suite.datatype"
local list = require "xylem.list"
local places = require "xylem.plan.places"

--- One declaration. See docs/suite.md for the fields of each kind.
---@class xylem.Part
---@field kind "particle"|"element"|"type"|"attribute"|"value"|"datatype"|"key"
---@field name string
---@field path string where the smallest document has it
---@field particle? xylem.Particle
---@field group? xylem.Particle that the particle is a member of, unless that is an element
---@field members? xylem.Particle[] of the particle
---@field type? xylem.ElementType
---@field declared? xylem.ElementType that an element stands in for, or its own
---@field leaf? xylem.LeafType
---@field facets? xylem.Facets
---@field boundaries? xylem.Boundary[] of a datatype
---@field is_scripted? true of a datatype: a script gives the values of all its leaves
---@field heeds_xsi? boolean of a type: its schema has namespaces, and so xsi:type and xsi:nil
---@field prohibited? {name: string, value: string}[] of a type: attributes that only its base has
---@field key? xylem.Key
---@field package place? xylem.Place
---@field package number? integer of the leaf

local parts = {}

local MOST_NAMED = 3

--- "<a>" for an element, with its stand-ins, or "(<a>, <b>)" for a group.
local function name_of(structure, particle)
  local type = particle.type
  if type then
    local template = type.has_xsi_type and (" of type %s"):format(structure:template(type).local_name)
    return type.is_filler and "any element"
      or ("<%s>%s%s"):format(type.local_name, template or "", type.is_nilled and " as nil" or "")
  end
  local names, is_named = {}, {}
  for _, each in ipairs(structure:element_types(particle)) do
    local name = each.is_filler and "any element" or ("<%s>"):format(each.local_name)
    names[#names + 1], is_named[name] = not is_named[name] and #names <= MOST_NAMED and name or nil, true
  end
  names[MOST_NAMED + 1] = names[MOST_NAMED + 1] and "..."
  return #names == 1 and names[1]
    or ("(%s)"):format(table.concat(names, particle.kind == "choice" and " | " or ", "))
end

--- The template that an attribute is inherited from.
local function declarer(structure, template, leaf)
  local base = template.base and structure:type(template.base)
  local inherited = base and list.find_by(base.leaves, "label", leaf.label)
  local is_same = inherited
    and inherited.datatype == leaf.datatype
    and inherited.is_required == leaf.is_required
  return is_same and declarer(structure, base, leaf) or template
end

--- The name of the datatype that a leaf is declared with, if it has no facets of its own besides.
local function datatype_name(work, template, leaf)
  local description = work.notation.types[template.id] or {}
  if leaf.name == "." then
    return type(description.text or "") == "string" and (description.text or "string") or nil
  end
  for name, stated in pairs(description.attributes or {}) do
    if stated and name:match "[^:}]*$" == leaf.local_name:match "[^:]*$" then
      for key in pairs(type(stated) == "table" and stated or {}) do
        if key ~= "type" and key ~= "optional" and key ~= "default" then
          return nil
        end
      end
      local named = type(stated) == "table" and stated.type or stated
      return type(named) == "string" and named or nil
    end
  end
end

--- Adds a part, unless a cheaper place has it already.
local function add(work, place, identity, part)
  local key = ("%s %s %s"):format(part.kind, work.context, identity)
  if work.is_listed[key] then
    return nil
  end
  work.is_listed[key], part.place, part.path = true, place, places.path(place)
  work.at[place][#work.at[place] + 1] = part
  return part
end

local function is_scripted(work, place, leaf)
  local labels = {}
  while place.particle.type do
    table.insert(labels, 1, place.particle.type.label)
    place = place.owner
  end
  return work.structure.core:is_scripted(labels, leaf.label)
end

local function add_leaf(work, place, number, leaf)
  local structure, type, context = work.structure, place.particle.type, work.context
  local template, is_text = structure:template(type), leaf.name == "."
  local owner = is_text and template or declarer(structure, template, leaf)
  local identity = is_text and type.id or owner.id .. " " .. leaf.label
  local function add_kind(kind, as)
    local name = is_text and ("<%s>"):format(type.local_name) or leaf.name
    work.context = context
    local part = add(work, place, as, { kind = kind, name = name, type = type, leaf = leaf, number = number })
    if part and kind ~= "attribute" then
      part.facets = structure.core:facets(type.number, number)
    end
    return part
  end
  local function add_datatype(is_left_to_script)
    local named = not (is_text and type.is_fixed) and datatype_name(work, owner, leaf)
    local own = add_kind("datatype", named or is_text and not type.is_fixed and owner.id or identity)
    if own then
      work.boundaries[leaf.datatype] = work.boundaries[leaf.datatype] or boundaries.of(own.facets)
      own.boundaries, own.is_scripted = work.boundaries[leaf.datatype], is_left_to_script
    end
  end
  if not is_text then
    add_kind("attribute", identity)
  end
  local is_new = add_kind("value", identity)
  if leaf.is_reference or not is_new and not work.deferred[1] then
    return
  elseif is_scripted(work, place, leaf) then
    table.insert(work.deferred, add_datatype)
  else
    add_datatype()
  end
end

--- The attributes that a restriction has taken from its base, each with a value that the base allows.
local function prohibited_in(structure, template)
  local base, found = template.base and structure:type(template.base), {}
  for number, leaf in ipairs(base and base.leaves or {}) do
    if leaf.label and not list.find_by(template.leaves, "label", leaf.label) then
      local value = datatype.new(structure.core:facets(base.number, number)):samples(1)[1]
      found[#found + 1] = value and { name = leaf.name, value = value }
    end
  end
  return found
end

local function add_element(work, place)
  local type = place.particle.type
  local name = name_of(work.structure, place.particle)
  add(
    work,
    place,
    type.id,
    { kind = "element", name = name, type = type, declared = work.structure:type(type.origin) }
  )
  if not type.is_nilled then
    local template = work.structure:template(type)
    local own = add(work, place, template.id, { kind = "type", name = name, type = type })
    if own then
      own.heeds_xsi, own.prohibited = work.notation.namespaces ~= nil, prohibited_in(work.structure, template)
    end
    for number, leaf in ipairs(type.leaves) do
      if leaf.is_usable then
        add_leaf(work, place, number, leaf)
      end
    end
  end
end

local function add_place(work, place)
  local particle, group = place.particle, place.parent.particle
  work.at[place] = {}
  if work.structure:element_types(particle)[1] then
    work.at[place][1] = {
      kind = "particle",
      name = name_of(work.structure, particle),
      particle = particle,
      group = group.kind ~= "element" and group or nil,
      members = not particle.type and work.structure:members(particle) or nil,
      place = place,
      path = places.path(place.owner),
    }
  end
  if particle.type and not particle.type.is_filler then
    work.context = places.context_within(place, work.depth)
    add_element(work, place)
  end
end

local function in_schema_order(work, place, found)
  list.extend(found, work.at[place] or {})
  for _, below in
    ipairs(list.sorted(place, function(each)
      return each.index
    end))
  do
    in_schema_order(work, below, found)
  end
  return found
end

---@param structure xylem.Structure
---@param notation table
---@param keys xylem.Keys
---@param depth integer
---@return xylem.Part[]
function parts.of(structure, notation, keys, depth)
  local work =
    { structure = structure, notation = notation, depth = depth, at = {}, is_listed = {}, boundaries = {} }
  work.deferred = {}
  local all, scopes = places.below(structure, structure.document, depth), {}
  for index = 2, #all do
    local type = all[index].particle.type
    add_place(work, all[index])
    scopes[type and type.origin or false] = scopes[type and type.origin or false] or all[index]
  end
  -- A datatype is tested at a leaf that a script gives values only if it has no other.
  for _, add_datatype in ipairs(work.deferred) do
    add_datatype(true)
  end
  local found = in_schema_order(work, all[1], {})
  for _, key in ipairs(keys.all) do
    local place = key.scope and scopes[key.scope] or not key.scope and all[1]
    found[#found + 1] = place
        and { kind = "key", name = key.name, key = key, place = place, path = places.path(place) }
      or nil
  end
  return found
end

return parts
