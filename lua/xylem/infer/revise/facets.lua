--- Widens an older schema's datatypes. The survey tries each facet on its own, so only those that a value
--- breaks need to go.
local datatypes = require "xylem.infer.datatypes"
local list = require "xylem.list"
local xsd = require "xylem.infer.write.xsd"

local facets = {}

---@alias infer.Check {test: table, step: table?, facet: string?, is_fixed: boolean?}

--- The survey compares QNames as they are spelt, so the validator may yet find that the list can stay.
facets.LOST_QNAMES = "has lost its list of QNames"

local MOST_TESTS = 64
local KEYS = list.extend(list.slice(xsd.FACETS, 2), { "values" })

--- As the core takes it.
local function described(datatype)
  if type(datatype) ~= "table" then
    return datatype
  end
  local description = {}
  for key, value in pairs(datatype) do
    description[key] = key ~= "name" and described(value) or nil
  end
  return description
end

--- The first check is of the base, and each other of one facet or of the fixed value.
---@param datatype infer.Datatype
---@param fixed? string
---@return infer.Check[]
function facets.checks(datatype, fixed)
  local steps, base, white_space = {}, datatype, nil
  while type(base) == "table" and base.type do
    steps[#steps + 1], base, white_space = base, base.type, white_space or base.whiteSpace
  end
  base = { type = described(base), whiteSpace = white_space }
  local checks =
    { { test = base }, fixed and { test = { type = base, values = { fixed } }, is_fixed = true } or nil }
  for _, step in ipairs(steps) do
    for _, facet in ipairs(KEYS) do
      checks[#checks + 1] = step[facet]
        and { test = { type = base, [facet] = step[facet] }, step = step, facet = facet }
    end
  end
  return #checks + #datatypes.TESTS <= MOST_TESTS and checks
    or { { test = described(datatype) }, fixed and checks[2] }
end

--- What the survey is to try.
---@param checks infer.Check[]
---@return table[]
function facets.tests(checks)
  return list.extend(
    list.slice(datatypes.TESTS, 1),
    list.map(checks, function(check)
      return check.test
    end)
  )
end

local function name_of(datatype)
  return type(datatype) == "string" and datatype
    or datatype.type and name_of(datatype.type)
    or "a list or union"
end

--- Returns the values that it adds, or nil if there are too many to list.
local function add_values(values, leaf, has_blanks)
  local added = leaf.values
    and list.map(leaf.values, function(entry)
      return not list.find(values, function(value)
        return value == entry.value
      end) and entry.value
    end)
  if added and has_blanks then
    added[#added + 1] = ""
  end
  list.extend(values, added or {})
  return added
end

local function widen_facet(check, leaf, has_blanks)
  local step, facet = check.step, check.facet
  if facet == "values" and step.values and name_of(step) == "xs:QName" then
    step.values = nil
    return facets.LOST_QNAMES
  end
  local added = facet == "values" and step.values and add_values(step.values, leaf, has_blanks)
  if added then
    return #added > 0 and ('now also allows "%s"'):format(table.concat(added, '", "')) or nil
  elseif step[facet] then
    local old = facet == "values" and "list of values" or ("%s %s"):format(facet, step[facet])
    step[facet] = nil
    return "has lost its " .. old
  end
end

--- Changes the facets in place, for all that share them. `holder` has the `default` and `fixed` values.
---@param datatype infer.Datatype
---@param holder {default: string?, fixed: string?, is_required: boolean?}
---@param leaf infer.Leaf
---@param checks infer.Check[]
---@param format "dtd"|"xsd"
---@return infer.Datatype
---@return string[] changes
function facets.widen(datatype, holder, leaf, checks, format)
  local has_blanks = leaf.blanks > 0 and (leaf.name or not (holder.default or holder.fixed))
  local failed = (leaf.failed | (has_blanks and leaf.blank_failed or 0)) >> #datatypes.TESTS
  local changes, is_replaced = {}, failed & 1 == 1
  for index, check in ipairs(checks) do
    if failed >> index - 1 & 1 == 1 and check.is_fixed and holder.fixed then
      holder.default = not holder.is_required and holder.fixed or nil
      holder.fixed, changes[#changes + 1] = nil, "is no longer fixed"
    elseif failed >> index - 1 & 1 == 1 and check.facet and not is_replaced then
      changes[#changes + 1] = widen_facet(check, leaf, has_blanks)
    end
  end
  if not is_replaced then
    return datatype, changes
  end
  local old = name_of(datatype)
  local is_number = old:lower():find "int"
    or old:lower():find "long"
    or old:lower():find "short"
    or old:lower():find "byte"
  local wider = is_number
    and list.find({ "integer", "decimal" }, function(test)
      return datatypes.holds(leaf, test)
    end)
  local new = format == "dtd" and "CDATA" or "xs:" .. (wider or "string")
  changes[#changes + 1] = ("is now %s, not %s"):format(
    new,
    format == "dtd" and datatype.values and "one of a list" or old
  )
  return new, changes
end

return facets
