--- Distributions of values. See docs/values.md.
local combinators = require "xylem.dist.combinators"
local files = require "xylem.dist.files"
local numbers = require "xylem.dist.numbers"
local options = require "xylem.options"
local tables = require "xylem.dist.tables"

local dist = {
  constant = tables.constant,
  uniform = tables.uniform,
  weighted = tables.weighted,
  zipf = require "xylem.dist.zipf",
  lines = files.lines,
  csv = files.csv,
  rows = require("xylem.dist.rows").new,
  integer = numbers.integer,
  decimal = numbers.decimal,
  normal = numbers.normal,
  sequence = numbers.sequence,
  serial = numbers.serial,
  walk = require "xylem.dist.walk",
  date = require "xylem.dist.date",
  pattern = require "xylem.dist.pattern",
  keys = require "xylem.dist.keys",
  mix = combinators.mix,
  map = combinators.map,
  format = combinators.format,
}

-- These come with lists of words, and so are loaded when first called.
for module, names in pairs {
  people = "full_name first_name last_name email username "
    .. "street street_name house_number town region postcode country",
  identifiers = "company currency language phone url uuid iban bic gtin card_number",
} do
  for name in names:gmatch "%S+" do
    dist[name] = function(...)
      return require("xylem.dist." .. module)[name](...)
    end
  end
end

return options.with_suggestions("xylem.dist", dist)
