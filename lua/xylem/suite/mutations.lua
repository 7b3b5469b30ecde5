--- The ways in which a suite breaks a document. A script's `mutations` adds to this table: see docs/suite.md.
---
--- Each function is shown every part of the schema, and may propose changes to it. A proposal is tried on the
--- smallest valid document that has the part, and kept if the result is invalid.
local boundaries = require "xylem.suite.boundaries"
local goals = require "xylem.suite.goals"
local list = require "xylem.list"

---@class xylem.Proposal
---@field what string the rule that it breaks
---@field change? fun(site: xylem.Site): xylem.LooseElement? gives the element to point at, if not the site's
---@field why? string in place of `change`: why no document can break just this
---@field needs? xylem.Wish[] what the document must have there; they are tried in turn
---@field beside? xylem.Wish for a second document, to take elements from
---@field rows? integer how many rows of a key it needs

---@alias xylem.Mutation fun(part: xylem.Part, propose: fun(proposal: xylem.Proposal))

local MOST_COMPANIONS = 3
local STRANGER = "unexpected"
local XSD, XSI = "http://www.w3.org/2001/XMLSchema", "http://www.w3.org/2001/XMLSchema-instance"

--- Is it all of a group, whose own bounds are tested instead? Or a stand-in for an element?
local function has_no_bounds_of_its_own(part)
  local particle, group = part.particle, part.group
  return particle.min == 1
    and particle.max == 1
    and group
    and (
      #group.members == 1
      or group.kind == "choice"
        and (group.max == math.huge or particle.type and particle.type.origin ~= particle.type.number)
    )
end

--- A missing part shows only if its group is still there, so some siblings are tried beside it.
local function with_companions(part, count)
  local needs = { { count = count } }
  for index, member in ipairs(part.group and part.group.kind ~= "choice" and part.group.members or {}) do
    needs[#needs + 1] = member ~= part.particle
        and member.cost
        and #needs <= MOST_COMPANIONS
        and { count = count, sibling = index }
      or nil
  end
  return needs
end

local function is_element_or_choice(particle)
  local members = particle.members
  return particle.type or particle.kind == "choice" and (#members > 1 or is_element_or_choice(members[1]))
end

local function remove_all(elements)
  for _, element in ipairs(elements) do
    element:remove()
  end
end

local mutations = {}

mutations["missing element"] = function(part, propose)
  local particle = part.particle
  local is_branch = part.group and part.group.kind == "choice"
  if
    particle
    and particle.min > 0
    and particle.cost > 0
    and part.path ~= "/"
    and (particle.min > 1 or is_element_or_choice(particle) and not is_branch)
  then
    propose {
      what = particle.min == 1 and part.name .. " is required"
        or ("%s must come %d times"):format(part.name, particle.min),
      needs = with_companions(part, particle.min),
      change = function(site)
        remove_all(site.laps[#site.laps])
      end,
    }
  end
end

mutations["extra element"] = function(part, propose)
  local particle = part.particle
  if not particle or particle.max == math.huge or part.path == "/" or has_no_bounds_of_its_own(part) then
    return
  end
  local what = ("%s may come %s at most"):format(
    part.name,
    particle.max == 1 and "once" or particle.max .. " times"
  )
  if particle.max > 1 and not goals.may_repeat(particle, particle.max) then
    propose { what = what, why = "that is too many (limit suite-repeats)" }
  elseif is_element_or_choice(particle) or particle.max > 1 then
    propose {
      what = what,
      needs = { { count = particle.max } },
      change = function(site)
        local last = site.laps[#site.laps]
        local added = last[#last]
        for _, element in ipairs(last) do
          added = site.element:insert(site.twin(element), added)
        end
        return added
      end,
    }
  end
end

mutations["two branches"] = function(part, propose)
  local pair = part.particle
    and part.particle.kind == "choice"
    and part.particle.max == 1
    and goals.first_pair(part)
  local second = pair and part.members[pair[2]].type
  if pair and part.path ~= "/" and not (second and second.origin ~= second.number) then
    propose {
      what = part.name .. " allows one branch",
      needs = { { branch = pair[1] } },
      beside = { branch = pair[2] },
      change = function(site)
        local added = site.laps[1][#site.laps[1]]
        for _, element in ipairs(site.beside.laps[1]) do
          added = site.element:insert(site.twin(element), added)
        end
        return added
      end,
    }
  end
end

mutations["misplaced element"] = function(part, propose)
  local pair = part.particle and part.particle.kind == "sequence" and goals.first_pair(part)
  if pair then
    propose {
      what = part.name .. " must come in this order",
      needs = { { members = pair } },
      change = function(site)
        local elements = site.laps[1]
        return elements[2] and site.element:insert(elements[1], elements[#site.members[pair[1]] + 1])
      end,
    }
  end
end

mutations["unknown element"] = function(part, propose)
  if part.kind == "type" then
    propose {
      what = ("%s has no such child"):format(part.name),
      change = function(site)
        return site.element:insert((site.element.name:match "^.*:" or "") .. STRANGER)
      end,
    }
  end
end

mutations["misplaced text"] = function(part, propose)
  if part.kind == "type" and (part.type.content == "elements" or part.type.content == "empty") then
    propose {
      what = part.name .. " holds no text",
      change = function(site)
        site.element:set(".", STRANGER)
      end,
    }
  end
end

mutations["missing attribute"] = function(part, propose)
  if part.kind == "attribute" and part.leaf.is_required and not part.leaf.is_supplied then
    propose {
      what = part.name .. " is required",
      change = function(site)
        site.element:set(part.leaf.name, nil)
      end,
    }
  end
end

mutations["unknown attribute"] = function(part, propose)
  if part.kind == "type" then
    propose {
      what = part.name .. " has no such attribute",
      change = function(site)
        site.element:set("@" .. STRANGER, "1")
      end,
    }
  end
end

mutations["prohibited attribute"] = function(part, propose)
  for _, attribute in ipairs(part.prohibited or {}) do
    propose {
      what = ("%s prohibits %s"):format(part.name, attribute.name),
      change = function(site)
        site.element:set(attribute.name, attribute.value)
      end,
    }
  end
end

mutations["misplaced attribute"] = function(part, propose)
  for number, leaf in ipairs(part.kind == "type" and part.type.leaves or {}) do
    if leaf.is_usable and not leaf.is_reference and leaf.name:find "^@[^:]*$" then
      return propose {
        what = ("%s belongs to %s, not to its parent"):format(leaf.name, part.name),
        needs = { { leaves = { [number] = true } } },
        change = function(site)
          local parent, value = site.element.parent, site.element:get(leaf.name)
          if parent and not list.find_by(parent.type.leaves, "name", leaf.name) then
            site.element:set(leaf.name, leaf.is_required and value or nil)
            return parent:set(leaf.name, value)
          end
        end,
      }
    end
  end
end

local function setting(part, value)
  return function(site)
    site.element:set(part.leaf.name, value)
  end
end

mutations["facet"] = function(part, propose)
  for _, case in ipairs(part.boundaries or {}) do
    if not case.is_valid then
      propose {
        what = ("%s: %s"):format(part.name, case.what),
        change = case.value and setting(part, case.value),
        why = case.why,
      }
    end
  end
end

mutations["wrong type"] = function(part, propose)
  local text = part.kind == "value" and not part.leaf.is_reference and boundaries.wrong_type(part.facets)
  if text then
    local name = part.facets.type and "type " .. part.facets.type
      or part.facets.list and "a list"
      or "a union"
    propose { what = ("%s is of %s"):format(part.name, name), change = setting(part, text) }
  end
end

mutations["abstract type"] = function(part, propose)
  if part.kind == "element" and part.type.has_xsi_type and part.declared.is_abstract then
    propose {
      what = ("<%s> needs an xsi:type"):format(part.type.local_name),
      change = function(site)
        local attribute = list.find(site.element.attributes, function(each)
          return each.name:find "^@xsi:type$"
        end)
        site.element:set(attribute and attribute.name or "@type", nil)
      end,
    }
  end
end

mutations["abstract element"] = function(part, propose)
  local members = part.particle and part.particle.kind == "choice" and part.members or {}
  local head = members[1] and members[1].type
  if head and head.is_abstract and not members[1].cost then
    propose {
      what = ("<%s> is abstract"):format(head.local_name),
      change = function(site)
        local element = site.laps[1][1]
        element.name = (head.space == "" and "" or "head:") .. head.local_name
        return head.space == "" and element or element:set("@xmlns:head", head.space)
      end,
    }
  end
end

mutations["unrelated type"] = function(part, propose)
  if part.heeds_xsi then
    propose {
      what = ("an xsi:type must be derived from the type of %s"):format(part.name),
      change = function(site)
        site.element:set("@xmlns:xsi", XSI):set("@xmlns:builtin", XSD):set("@xsi:type", "builtin:anyType")
      end,
    }
  end
end

mutations["nil"] = function(part, propose)
  if part.heeds_xsi and not part.type.is_nillable then
    propose {
      what = part.name .. " is not nillable",
      change = function(site)
        remove_all(site.element:children())
        site.element:set(".", ""):set("@xmlns:xsi", XSI):set("@xsi:nil", "true")
      end,
    }
  elseif part.kind == "element" and part.type.is_nilled then
    propose {
      what = part.name .. " must be empty",
      change = function(site)
        site.element:set(".", STRANGER)
      end,
    }
  end
end

mutations["repeated key"] = function(part, propose)
  if part.key and part.key.is_unique then
    propose {
      what = part.name .. " must not repeat a value",
      rows = 2,
      change = function(site)
        for index, field in ipairs(site.rows[2]) do
          field.element:set(field.leaf, site.rows[1][index].element:get(site.rows[1][index].leaf))
        end
        return site.rows[2][1].element
      end,
    }
  end
end

mutations["missing key field"] = function(part, propose)
  if part.key and part.key.needs_fields then
    propose {
      what = part.name .. " needs all its fields",
      rows = 1,
      change = function(site)
        local field = list.find(site.rows[1], function(each)
          return not list.find_by(each.element.type.leaves, "name", each.leaf).is_required
        end)
        if field and field.leaf ~= "." then
          return field.element:set(field.leaf, nil)
        end
        field = list.find(site.rows[1], function(each)
          return each.leaf == "." and each.is_optional
        end)
        local parent = field and field.element.parent
        return parent and field.element:remove() and parent
      end,
    }
  end
end

mutations["dangling reference"] = function(part, propose)
  if part.key and part.key.refers[1] then
    propose {
      what = part.name .. " must name a key",
      rows = 1,
      change = function(site)
        local field = site.rows[1][1]
        local value = site.unused_value(field.element, field.leaf)
        return value and field.element:set(field.leaf, value)
      end,
    }
  end
end

return mutations
