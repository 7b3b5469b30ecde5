--- Distributions of values. See docs/values.md.
local combinators = require "xylem.dist.combinators"
local files = require "xylem.dist.files"
local numbers = require "xylem.dist.numbers"
local options = require "xylem.options"
local tables = require "xylem.dist.tables"

return options.with_suggestions("xylem.dist", {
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
})
