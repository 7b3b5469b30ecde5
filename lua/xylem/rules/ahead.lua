--- Steers a generator by what the rules demand, so that less is left to mend. A large rule set is mostly
--- about parts that a model never makes. So a few documents are drawn first, and only what they break counts.
local demands = require "xylem.rules.demands"
local draft = require "xylem.rules.draft"
local list = require "xylem.list"
local options = require "xylem.options"

local ahead = {}

local ROUNDS, DOCUMENTS, MOST_ELEMENTS, MOST_REFUSALS = 4, 16, 20000, 30

local function last_name(path)
  return path:match "([^/:@}]*)$"
end

--- The last names of the paths that the script itself has a say in.
local function scripted_names(given)
  local names = {}
  for _, key in ipairs { "occurs", "values", "compute" } do
    for paths in pairs(given[key] or {}) do
      for path in tostring(paths):gmatch "[^|%s]+" do
        names[last_name(path)] = true
      end
    end
  end
  return names
end

local function steered(given, adopted)
  local added = { occurs = {}, values = {} }
  for _, demand in ipairs(adopted) do
    local range = added.occurs[demand.path] or { 0, math.huge }
    if demand.codes then
      added.values[demand.path] = demand.codes
    else
      added.occurs[demand.path] = { math.max(range[1], demand.least), math.min(range[2], demand.most) }
    end
  end
  for key, paths in pairs(added) do
    for path, value in pairs(given[key] or {}) do
      paths[path] = value
    end
    added[key] = next(paths) and paths or nil
  end
  return options.with(given, added)
end

--- The breaches of a few documents that are not mended.
local function rehearse(work, adopted)
  local breaches, elements = {}, 0
  local trial = options.without(steered(work.given, adopted), "size", "scale", "accept")
  trial.seed = 0
  local generator = work.build(trial, function(root, rng)
    local own = draft.new(root, work.rules, rng)
    elements = elements + own.elements
    return list.extend(breaches, own.breaches)
  end)
  local _ <close> = generator.core
  for index = 1, DOCUMENTS do
    local _ = elements < MOST_ELEMENTS and generator:document(index)
  end
  return breaches
end

--- A learned model's own values are better than any code, and its own counts than even ones.
local function is_useful(work, demand)
  local keeps_odds = not demand.codes and (demand.most == math.huge or demand.most == demand.least)
  return not work.scripted[last_name(demand.path)] and (keeps_odds or not work.is_learned)
end

local function new_demands(work, breaches)
  local found = {}
  for _, breach in ipairs(breaches) do
    local key = breach.assertion .. " " .. breach.node_name
    for _, demand in ipairs(not work.seen[key] and demands.of(work.rules, breach) or {}) do
      found[#found + 1] = is_useful(work, demand) and demand or nil
    end
    work.seen[key] = true
  end
  return found
end

--- Drops those that the generator refuses, which it names. Returns the rest, and the breaches that remain.
local function try_out(work, adopted, added)
  while added[1] and work.refusals < MOST_REFUSALS do
    local is_sound, result = pcall(rehearse, work, list.concat { adopted, added })
    if is_sound then
      return added, result
    end
    local kept = list.filter(added, function(demand)
      return not (tostring(result) .. ":"):find("[ ']" .. demand.path:gsub("%p", "%%%0") .. "[:' ]")
    end)
    added, work.refusals = #kept < #added and kept or list.slice(added, 1, #added // 2), work.refusals + 1
  end
  return {}, {}
end

--- The options with more `occurs` and `values`.
---@param rules xylem.Rules
---@param given xylem.Options
---@param is_learned boolean
---@param build fun(given: xylem.Options, mender: function): xylem.Generator
---@return xylem.Options
function ahead.options(rules, given, is_learned, build)
  local work =
    { rules = rules, given = given, is_learned = is_learned, build = build, seen = {}, refusals = 0 }
  work.scripted = scripted_names(given)
  local adopted, is_sound, breaches = {}, pcall(rehearse, work, {})
  for _ = 1, is_sound and ROUNDS or 0 do
    local added
    added, breaches = try_out(work, adopted, new_demands(work, breaches))
    list.extend(adopted, added)
  end
  return steered(given, adopted)
end

return ahead
