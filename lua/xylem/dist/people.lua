--- Made-up people and addresses. The fields within one element are of the same person, or address.
local list = require "xylem.list"
local native = require "xylem.dist.native"
local options = require "xylem.options"
local pattern = require "xylem.dist.pattern"
local words = require "xylem.guess.words"

--- What a field's place tells about its person or address.
---@class xylem.Hint
---@field role? string such as "billing": fields of different roles are of different people or addresses
---@field towns? xylem.Town[] an address is in one of these

---@alias xylem.Town {country: table, name: string, region: string, postcodes: xylem.Native}

local people = {}

---@type xylem.Town[]
people.towns = list.concat(list.map(words.countries, function(country)
  return list.map(country, function(town)
    return { country = country, name = town[1], region = town[2], postcodes = pattern(town[3]) }
  end)
end))

--- A field that is a function is called each time, and told how often it has come before.
local function new_person(rng)
  local first, last = rng:pick(words.first_names), rng:pick(words.last_names)
  local domain = rng:int(1, #words.domains)
  return {
    first_name = first,
    last_name = last,
    full_name = first .. " " .. last,
    email = function(before)
      return ("%s.%s@%s"):format(first, last, words.domains[(domain + before) % #words.domains + 1]):lower()
    end,
    username = (first:sub(1, 1) .. last):lower(),
  }
end

local FURTHER_LINES = { "Building", "Unit", "Floor", "Room" }

local function new_address(rng, hint)
  local town, unit = rng:pick(hint.towns or people.towns), rng:int(1, 12)
  local parts = { NAME = rng:pick(town.country.streets), NUMBER = tostring(rng:int(1, 120)) }
  return {
    street = town.country.layout:gsub("%u+", parts),
    street_name = parts.NAME,
    house_number = parts.NUMBER,
    further_line = function(before)
      return ("%s %d"):format(FURTHER_LINES[before % #FURTHER_LINES + 1], unit)
    end,
    town = town.name,
    region = town.region,
    postcode = town.postcodes(rng),
    country = town.country,
  }
end

local OVERLAPS =
  { full_name = { "first_name", "last_name" }, first_name = { "full_name" }, last_name = { "full_name" } }
local IS_LINE = { street = true, street_name = true, further_line = true }

--- A street straight after another is a further line of the same address.
local function field_in(row, field)
  return field == "street" and IS_LINE[row.latest] and "further_line" or field
end

--- A field that has come twice is another person's. In another element, so is a full name after its parts.
local function is_free(row, field, is_elsewhere)
  local may_repeat = not is_elsewhere and type(row.values[field_in(row, field)]) == "function"
  return (may_repeat or not row.used[field])
    and not (
      is_elsewhere
      and list.find(OVERLAPS[field] or {}, function(other)
        return row.used[other]
      end)
    )
end

--- A leaf belongs to the element of its attribute, or the parent of its element. It takes that one's row, or
--- else the row of a child or the parent, so that name/first agrees with email. `rows` has the latest row at
--- each depth, and so stays small in a document of any size.
local function nearby_row(rows, elements, depth, field)
  local element, own, below, above = elements[depth], rows[depth], rows[depth + 1], rows[depth - 1]
  local row = own and own.element == element and own
    or below and below.parent == element and below
    or above and above.element == elements[depth - 1] and above
  return row and is_free(row, field, row ~= own) and row
end

--- A field without a role may join the latest role, as <email> does after <customerName>.
local function shared_row(new, rng, leaf, field, hint)
  local elements, role = leaf.elements, hint.role or ""
  local depth = #elements - (leaf.name:find "@" and 0 or 1)
  if not elements[depth] then
    return nil
  end
  local by_role = leaf.state[new] or { [""] = {} }
  leaf.state[new], by_role[role] = by_role, by_role[role] or {}
  local row = nearby_row(by_role[role], elements, depth, field)
    or role == "" and by_role[true] and nearby_row(by_role[true], elements, depth, field)
  if not row then
    row = { element = elements[depth], parent = elements[depth - 1], used = {}, values = new(rng, hint) }
    by_role[role][depth], by_role[true] = row, by_role[role]
  end
  return row
end

--- What each distribution here gives a field of. They take a xylem.Hint as a third argument.
---@type table<function, "person"|"address">
people.whole_of = setmetatable({}, { __mode = "k" })

local function field_of(new, field, form)
  local use = field .. (form or "")
  local function draw(rng, leaf, hint)
    hint = hint or {}
    local row = leaf and shared_row(new, rng, leaf, use, hint) or { used = {}, values = new(rng, hint) }
    local value, before = row.values[field_in(row, field)], row.used[use] or 0
    row.used[use], row.latest = before + 1, field
    return type(value) == "function" and value(before) or form and value[form] or value
  end
  people.whole_of[draw] = new == new_person and "person" or "address"
  return draw
end

for new, fields in pairs {
  [new_person] = "full_name first_name last_name email username",
  [new_address] = "street street_name house_number town region postcode",
} do
  for field in fields:gmatch "%S+" do
    ---@return xylem.Draw
    people[field] = function()
      return field_of(new, field)
    end
  end
end

---@param form? "name"|"alpha2"|"alpha3"|"numeric" its English name by default, or one of ISO 3166's codes
---@return xylem.Draw
function people.country(form)
  local forms = { name = true, alpha2 = true, alpha3 = true, numeric = true }
  local is_known, problem = pcall(options.choose, "form", form or "name", forms)
  return is_known and field_of(new_address, "country", form or "name")
    or native.refuse("country", "%s", problem)
end

return people
