--- Made-up people and addresses. The fields within one element are of the same person, or address.
local list = require "xylem.list"
local native = require "xylem.dist.native"
local options = require "xylem.options"
local pattern = require "xylem.dist.pattern"
local words = require "xylem.guess.words"

local people = {}

local function new_person(rng)
  local first, last = rng:pick(words.first_names), rng:pick(words.last_names)
  return {
    first_name = first,
    last_name = last,
    full_name = first .. " " .. last,
    email = ("%s.%s@%s"):format(first, last, rng:pick(words.domains)):lower(),
    username = (first:sub(1, 1) .. last):lower(),
  }
end

local postcodes = {}

local function new_address(rng)
  local country = rng:pick(words.countries)
  local town, region, codes = table.unpack(rng:pick(country))
  local parts = { NAME = rng:pick(country.streets), NUMBER = tostring(rng:int(1, 120)) }
  postcodes[codes] = postcodes[codes] or pattern(codes)
  return {
    street = country.layout:gsub("%u+", parts),
    street_name = parts.NAME,
    house_number = parts.NUMBER,
    town = town,
    region = region,
    postcode = postcodes[codes](rng),
    country = country,
  }
end

--- A field that has come twice is another person's. In another element, so is a full name after its parts.
local OVERLAPS =
  { full_name = { "first_name", "last_name" }, first_name = { "full_name" }, last_name = { "full_name" } }

local function is_free(row, field, is_elsewhere)
  return not row.used[field]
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
local function shared_row(rows, leaf, field)
  local elements = leaf.elements
  local depth = #elements - (leaf.name:find "@" and 0 or 1)
  local element, parent = elements[depth], elements[depth - 1]
  if not element then
    return nil
  end
  local own, below, above = rows[depth], rows[depth + 1], rows[depth - 1]
  local row = own and own.element == element and own
    or below and below.parent == element and below
    or above and above.element == parent and above
  if not (row and is_free(row, field, row ~= own)) then
    row = { element = element, parent = parent, used = {} }
    rows[depth] = row
  end
  row.used[field] = true
  return row
end

--- Does a distribution give a field that agrees with others?
---@type table<function, true>
people.is_field = setmetatable({}, { __mode = "k" })

local function field_of(new, field, form)
  local function draw(rng, leaf)
    local row
    if leaf then
      local state = leaf.state
      state[new] = state[new] or {}
      row = shared_row(state[new], leaf, form and field .. form or field)
    end
    row = row or {}
    row.values = row.values or new(rng)
    return form and row.values[field][form] or row.values[field]
  end
  people.is_field[draw] = true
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
