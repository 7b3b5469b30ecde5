--- Guesses a leaf's values from its name, where neither the corpus nor the script gives any.
local core = require "xylem.core"
local list = require "xylem.list"
local native = require "xylem.dist.native"
local options = require "xylem.options"
local script = require "xylem.script"

--- Names with commas between them, and then distributions. With none, those names get no guess.
---@alias xylem.Guess {[1]: string, [integer]: xylem.Dist}

local guess = {}

local PROBES = 16

--- "ShipTo_eMail2" ends in "shiptoemail", "toemail", "email" and "mail".
local function endings_of(name)
  local words = name:gsub("%d", " "):gsub("(%l)(%u)", "%1 %2"):gsub("(%u)(%u%l)", "%1 %2"):lower()
  local endings = {}
  for start in words:gmatch "()[^%p%s]+" do
    endings[#endings + 1] = words:sub(start):gsub("[%p%s]", "")
  end
  return endings
end

--- From each name, and each "parent/name", to its distributions.
local function index_of(guesses, origin)
  local index = {}
  for key, entry in pairs(guesses) do
    if math.type(key) ~= "integer" or type(entry) ~= "table" or type(entry[1]) ~= "string" then
      options.refuse(
        [[%s: the option 'guesses' is a list such as { { "sku, article", dist.pattern "..." } }]],
        origin
      )
    end
  end
  for _, entry in ipairs(guesses) do
    local dists = { origin = origin }
    for number = 2, #entry do
      dists[number - 1] = native.coerce("uniform", entry[number])
    end
    for name in entry[1]:gmatch "[^,]+" do
      name = name:gsub("[^/]+", function(step)
        return endings_of(step)[1] or ""
      end)
      index[name] = index[name] or dists
    end
  end
  return index
end

local built_in

local function built_in_index()
  built_in = built_in or index_of(require "xylem.guess.table", "a built-in guess")
  return built_in
end

--- The longest ending wins, and one with its parent's before one without. A type's name is the last resort.
local function look_up(index, clues)
  local parents = list.extend(endings_of(clues.parent), { "" })
  for _, name in ipairs { clues.name, (clues.type:gsub("Type$", ""):gsub("Identifier$", "")) } do
    for rank, ending in ipairs(endings_of(name)) do
      for _, parent in ipairs(rank == 1 and parents or { "" }) do
        local dists = index[parent == "" and ending or parent .. "/" .. ending]
        if dists then
          return dists
        end
      end
    end
  end
end

local function mostly_fits(dist, clues)
  local rng, hits = core.rng(0), 0
  for ordinal = 1, PROBES do
    local leaf = { name = clues.name, path = clues.name, values = {}, elements = {}, state = {}, rng = rng }
    leaf.ordinal, leaf.position, leaf.document = ordinal, 1, 1
    hits = hits + (clues.fits(tostring(dist(rng, leaf))) and 1 or 0)
  end
  return 2 * hits >= PROBES
end

--- Following where each leaf stands slows the writer, so it is done only if two fields might have to agree.
local function has_fields(model, own)
  local is_field, is_field_name, count = require("xylem.dist.people").is_field, {}, 0
  for _, index in ipairs { built_in_index(), own } do
    for name, dists in pairs(index) do
      local last = name:match "[^/]*$"
      is_field_name[last] = is_field_name[last] or is_field[dists[1]]
    end
  end
  for _, name in ipairs(model.core:local_names()) do
    count = count
      + (
        list.find(endings_of(name), function(ending)
            return is_field_name[ending]
          end)
          and 1
        or 0
      )
  end
  return count > 1
end

--- The setting that src/bind/generate/guess.c takes.
---@param model xylem.Model
---@param given xylem.Options
---@return {choose: function, needs_context: boolean}?
function guess.guesser(model, given)
  if given.guesses == false then
    return nil
  end
  local own = type(given.guesses) == "table" and index_of(given.guesses, script.origin(given)) or {}
  local function choose(clues)
    local dists = next(own) and look_up(own, clues) or look_up(built_in_index(), clues) or {}
    local dist = list.find(dists, function(each)
      return mostly_fits(each, clues)
    end)
    return dist and { path = clues.name, origin = dists.origin, dist = dist }
  end
  local is_bare = model:facts().documents == 0
  return { choose = choose, needs_context = is_bare and not given.independent and has_fields(model, own) }
end

return guess
