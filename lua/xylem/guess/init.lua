--- Guesses a leaf's values from its name, where neither the corpus nor the script gives any.
local core = require "xylem.core"
local list = require "xylem.list"
local names = require "xylem.guess.names"
local options = require "xylem.options"
local script = require "xylem.script"

--- Names with commas between them, and then distributions. With none, those names get no guess.
---@alias xylem.Guess {[1]: string, [integer]: xylem.Dist}

local guess = {}

local PROBES = 16
local BUILT_IN = "a built-in guess"
local LOOKS = {
  { name = "email", pattern = "^[^@%s]+@[^@%s]+%.%a+$" },
  { name = "url", pattern = "^https?://" },
  { name = "full name", pattern = "^%u%l+ %u%l+$" },
}
-- Words before a field's name that do not make it somebody else's, as "manager" does in "managerEmail".
local NO_ROLE = {
  person = " home work private business personal primary secondary alternate additional other preferred "
    .. "contact person full display first given fore middle last family sur user login nm frstnm gvnnm "
    .. "email emailaddress emailadr emailid mail mailaddress ",
  address = " additional postal address ",
}

local built_in

local function built_in_index()
  built_in = built_in or names.index(require "xylem.guess.table", BUILT_IN)
  return built_in
end

--- A type's name is the last resort.
local function look_up(indices, clues)
  for _, index in ipairs(indices) do
    for _, name in ipairs { clues.name, ((clues.type or ""):gsub("Type$", ""):gsub("Identifier$", "")) } do
      local dists, ending = names.look_up(index, name, clues.parent)
      if dists then
        return dists, ending
      end
    end
  end
  return {}
end

--- "billing" for <billingCity>, and "customer" for <customerName> unless that is in a <customer>.
local function role_of(whole, ending, clues)
  local role = ending.before
  if role == "" and whole == "person" then
    role = ending.text:match "^(.*)name$" or ending.text
  end
  local is_parents = list.find_by(names.endings(clues.parent), "text", role)
  return not (is_parents or NO_ROLE[whole]:find(" " .. role .. " ", 1, true)) and role or nil
end

--- The towns whose addresses fit the other fields too, as a fixed country or a postcode of five digits.
local function fitting_towns(indices, clues)
  local people, rng = require "xylem.dist.people", core.rng(0)
  local towns = people.towns
  for _, sibling in ipairs(clues.siblings()) do
    local dists = look_up(indices, { name = sibling.name, parent = clues.parent })
    local fitting = list.filter(people.whole_of[dists[1]] == "address" and towns or {}, function(town)
      return list.find(dists, function(dist)
        return people.whole_of[dist] and sibling.fits(dist(rng, nil, { towns = { town } }))
      end)
    end)
    towns = fitting[1] and fitting or towns
  end
  return towns
end

local function with_hint(indices, dist, ending, clues)
  local whole = require("xylem.dist.people").whole_of[dist]
  if not whole then
    return dist
  end
  local hint = { role = role_of(whole, ending, clues) }
  hint.towns = whole == "address" and fitting_towns(indices, clues) or nil
  return function(rng, leaf)
    return dist(rng, leaf, hint)
  end
end

local function shape_of(text)
  return (text:gsub("%d", "9"))
end

--- Where only digits were withheld their form is known, and a built-in guess must keep it.
local function shapes_wanted(clues)
  local shapes = {}
  for _, example in ipairs(clues.examples or {}) do
    if example:find "%a%a" then
      return nil
    end
    shapes[shape_of(example)] = true
  end
  return next(shapes) and shapes
end

--- The name of a guess that suits most of some examples, for a leaf whose own name says nothing.
local function name_by_look(examples)
  local look = list.find(LOOKS, function(each)
    return 2 * #list.filter(examples, function(example)
      return example:find(each.pattern)
    end) > #examples
  end)
  return look and look.name
end

local function mostly_fits(dist, clues, origin, shapes)
  local rng, hits = core.rng(0), 0
  for ordinal = 1, PROBES do
    local leaf = { name = clues.name, path = clues.name, values = {}, elements = {}, state = {}, rng = rng }
    leaf.ordinal, leaf.position, leaf.document = ordinal, 1, 1
    local value = dist(rng, leaf)
    if value == nil or type(value) == "table" then
      options.refuse("%s: a function must give a string or a number, and gave %s", origin, type(value))
    end
    value = tostring(value)
    hits = hits + (clues.fits(value) and (not shapes or shapes[shape_of(value)]) and 1 or 0)
  end
  return 2 * hits >= PROBES
end

--- Following where each leaf stands slows the writer, so it is done only if two fields might have to agree.
local function has_fields(model, indices)
  local whole_of, is_field_name = require("xylem.dist.people").whole_of, {}
  for _, index in ipairs(indices) do
    for name, dists in pairs(index) do
      local last = name:match "[^/]*$"
      is_field_name[last] = is_field_name[last] or whole_of[dists[1]]
    end
  end
  return #list.filter(model.core:local_names(), function(name)
    return list.find(names.endings(name), function(ending)
      return is_field_name[ending.text]
    end)
  end) > 1
end

--- The setting that src/bind/generate/guess.c takes.
---@param model xylem.Model
---@param given xylem.Options
---@return {choose: function, needs_context: boolean}?
function guess.guesser(model, given)
  if given.guesses == false then
    return nil
  end
  local own = type(given.guesses) == "table" and names.index(given.guesses, script.origin(given)) or {}
  local function choose(clues)
    local indices = { own, built_in_index() }
    local dists, ending = look_up(indices, clues)
    local name = not ending and clues.examples and name_by_look(clues.examples)
    if name then
      dists, ending = look_up(indices, { name = name, parent = "" })
    end
    for _, dist in ipairs(dists) do
      dist = with_hint(indices, dist, ending, clues)
      if mostly_fits(dist, clues, dists.origin, dists.origin == BUILT_IN and shapes_wanted(clues)) then
        return { path = clues.name, origin = dists.origin, dist = dist }
      end
    end
  end
  local may_agree = model:facts().documents == 0 and not given.independent
  return { choose = choose, needs_context = may_agree and has_fields(model, { own, built_in_index() }) }
end

return guess
