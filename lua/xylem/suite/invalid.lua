--- Tries what the mutations propose, and keeps each result that the checker refuses.
local datatype = require "xylem.suite.datatype"
local elements_of = require("xylem.suite.maker").elements_of
local list = require "xylem.list"
local options = require "xylem.options"
local places = require "xylem.plan.places"

--- Where a proposal's `change` is to work.
---@class xylem.Site
---@field element xylem.LooseElement that the part is, or is a leaf or a particle of
---@field laps? xylem.LooseElement[][] of a particle: the children that make up each repetition
---@field members? table<integer, xylem.LooseElement[]> those of the first lap, by the particle's members
---@field beside? xylem.Site in the second document
---@field rows? {element: xylem.LooseElement, leaf: string, is_optional: boolean}[][] of a key: the fields of
--- each, and whether their elements may be left out
---@field twin fun(element: xylem.LooseElement): xylem.LooseElement a copy whose keys have other values
---@field unused_value fun(element: xylem.LooseElement, leaf: string): string? one that fits and is new

local invalid = {}

local PROPOSAL = {
  what = "string",
  change = "function",
  why = "string",
  needs = "table",
  beside = "table",
  rows = "integer",
}
local WISH =
  { count = "integer", members = "table", branch = "integer", sibling = "integer", leaves = "table" }
local DRAWS = 64

local function note_values(element, is_used)
  for _, attribute in ipairs(element.attributes) do
    is_used[attribute.value] = true
  end
  is_used[element:get "."] = true
  for _, child in ipairs(element:children()) do
    note_values(child, is_used)
  end
  return is_used
end

local function add_helpers(work, site, root)
  local is_used
  function site.unused_value(element, name)
    is_used = is_used or note_values(root, {})
    for number, leaf in ipairs(element.type.leaves) do
      if leaf.name == name then
        work.samples[leaf.datatype] = work.samples[leaf.datatype]
          or datatype.new(work.maker.structure.core:facets(element.type.number, number)):samples(DRAWS)
        local value = list.find(work.samples[leaf.datatype], function(sample)
          return not is_used[sample]
        end)
        is_used[value or ""] = true
        return value
      end
    end
  end
  local function renew(original, copy)
    for number, leaf in ipairs(original.linked and original.type.leaves or {}) do
      if original.linked[number] == "key" then
        copy:set(leaf.name, site.unused_value(original, leaf.name) or copy:get(leaf.name))
      end
    end
    for index, child in ipairs(original:children()) do
      renew(child, copy:children()[index])
    end
    return copy
  end
  function site.twin(element)
    return renew(element, element:copy())
  end
  return site
end

--- The plan's part for a wish, which here may also name a `branch` of the particle or a `sibling` to have.
local function grant(plan, part, wish)
  local route = places.route(part.place)
  if wish.sibling then
    plan:add(places.route(part.place.parent), { members = { wish.sibling } })
  elseif wish.branch then
    plan:add(list.concat { route, { wish.branch } }, {})
  end
  return plan:add(route, wish)
end

local function add_rows(work, plan, part, scope, count)
  local rows = {}
  for index = 1, count do
    rows[index] = work.maker.keys:add_row(plan, part.key, scope, rows)
  end
  return #rows == count and rows
end

local function site_in(made, part, granted, wish, rows)
  if part.kind == "key" then
    local site = { element = made.of[granted] or made.root }
    site.rows = list.map(rows, function(row)
      local fields = list.map(row, function(field)
        local element, name = made.of[field.element], field.element.particle.type.leaves[field.leaf].name
        local is_optional = field.element ~= row.element and field.element.particle.min == 0
        return element and element:get(name) and { element = element, leaf = name, is_optional = is_optional }
      end)
      return #fields == #row and fields
    end)
    return #site.rows == #rows and site
  elseif part.kind ~= "particle" then
    local element = made.of[granted]
    return element and (not part.leaf or element:get(part.leaf.name)) and { element = element }
  end
  local laps = wish.count and granted or { granted }
  local site = { element = made.of[granted.owner], members = {} }
  site.laps = list.map(laps, function(lap)
    return elements_of(made, { lap })
  end)
  for index = 1, laps[1] and #(part.members or {}) or 0 do
    site.members[index] = elements_of(made, laps[1][index] or {})
  end
  return site.element and #site.laps == #laps and site
end

--- The smallest valid document that grants a wish, and the site in it. Under rules it passes those if it can.
local function make_site(work, part, wish, row_count, is_mended)
  local maker = work.maker
  local plan = maker:plan()
  local granted = grant(plan, part, wish)
  local rows = granted and row_count and add_rows(work, plan, part, granted, row_count)
  if not granted or rows == false then
    return nil
  end
  local made, problem = maker:make(plan, is_mended)
  local site = made and site_in(made, part, granted, wish, rows or {})
  if site then
    site.root = made.root
    return add_helpers(work, site, part.key and site.element or made.root)
  elseif is_mended then
    return make_site(work, part, wish, row_count, false)
  end
  return nil, problem or "the smallest valid document lacks what it needs"
end

--- Two particles, one within the other, can give the same document but for its values.
local function identity_of(kind, part, xml)
  return kind .. (part.particle and xml:gsub('="[^"]*"', ""):gsub(">[^<]*", "") or xml)
end

local function keep(work, kind, part, proposal, site, element)
  local xml = site.root:document()
  local identity = identity_of(kind, part, xml)
  local fault = not work.is_kept[identity] and work.maker:fault(xml)
  if fault and part.key and fault.identity and fault.identity ~= part.key.name then
    return nil, ("that breaks %s too"):format(fault.identity)
  elseif fault then
    local path = element:path() .. (part.leaf and part.leaf.label and "/" .. part.leaf.name or "")
    local document = { xml = xml, kind = kind, breaks = proposal.what, path = path, line = element.line }
    document.message, document.subject, document.rules_broken = fault.message, part.name, site.findings
    work.suite.invalid[#work.suite.invalid + 1], work.is_kept[identity] = document, true
  end
  return work.is_kept[identity]
end

local function blame(work, kind, problem)
  options.refuse("%s: the mutation '%s': %s", work.origin, kind, problem)
end

local function check_wish(part, wish)
  if type(wish) ~= "table" then
    options.refuse "'needs' is a list of wishes, as in { { count = 2 } }"
  end
  options.check(wish, WISH)
  if not part.particle and (wish.count or wish.members or wish.branch or wish.sibling) then
    options.refuse(
      "only a particle has a count, members or a branch, and %s is a part of the kind %s",
      part.name,
      part.kind
    )
  end
  for _, index in ipairs(list.concat { { wish.branch }, wish.members or {} }) do
    if not (part.members or {})[index] then
      options.refuse("%s has no member %s", part.name, index)
    end
  end
end

local function check_proposal(part, proposal)
  if
    type(proposal) ~= "table"
    or not options.check(proposal, PROPOSAL).what
    or not (proposal.change or proposal.why)
  then
    options.refuse "it must propose { what = TEXT, change = FUNCTION }"
  elseif proposal.rows and not part.key then
    options.refuse("only a key has rows, and %s is a part of the kind %s", part.name, part.kind)
  end
  for _, wish in pairs(proposal.needs or {}) do
    check_wish(part, wish)
  end
  check_wish(part, proposal.beside or {})
end

--- Returns why it could not be tried. A change that leaves a document valid has found no rule to break.
local function try(work, kind, part, proposal)
  local maker, why = work.maker, nil
  for _, wish in ipairs(proposal.needs or { { leaves = part.number and { [part.number] = true } } }) do
    local is_mended = maker.rules and maker.work < work.most_work
    local site, problem = make_site(work, part, wish, proposal.rows, is_mended)
    if site and proposal.beside then
      site.beside, problem = make_site(work, part, proposal.beside)
    end
    if site and not problem then
      local findings = maker:findings(maker.rules and site.root:document())
      site.findings = findings[1]
        and list.map(findings, function(finding)
          return finding.id or finding.place
        end)
      local changed, is_kept = proposal.change(site) or site.element
      if (getmetatable(changed) or {}).__name ~= "xylem.LooseElement" then
        blame(work, kind, "its change must return an element or nothing, not a " .. type(changed))
      end
      is_kept, problem = keep(work, kind, part, proposal, site, changed)
      if is_kept then
        return nil
      end
    end
    why = why or problem
  end
  return why
end

--- Adds to a suite's `invalid` and `unreached`.
---@param suite xylem.Suite
---@param maker xylem.Maker
---@param parts xylem.Part[]
---@param mutations table<string, xylem.Mutation>
---@param most_work number for mending
---@param advance function called now and then
---@param origin string of a script's mutations, for messages
function invalid.add(suite, maker, parts, mutations, most_work, advance, origin)
  local work =
    { suite = suite, maker = maker, is_kept = {}, samples = {}, most_work = maker.work + most_work }
  work.origin = origin
  local kinds = options.sorted_keys(mutations)
  for _, part in ipairs(parts) do
    for _, kind in ipairs(kinds) do
      mutations[kind](part, function(proposal)
        local is_sound, problem = pcall(check_proposal, part, proposal)
        if not is_sound then
          blame(work, kind, problem)
        end
        local why = not proposal.change and proposal.why or try(work, kind, part, proposal)
        table.insert(
          suite.unreached,
          why and { what = ("%s: %s"):format(kind, proposal.what), path = part.path, why = why }
        )
      end)
    end
    advance()
  end
end

return invalid
