--- Rows of a CSV file, each of which fills several leaves of one element.
local core = require "xylem.core"
local files = require "xylem.dist.files"
local list = require "xylem.list"
local native = require "xylem.dist.native"
local options = require "xylem.options"
local script = require "xylem.script"

---@class xylem.Rows
---@field package paths string[] of the leaves, from the element
---@field package columns (string|integer)[] for each path
---@field package file string
---@field package cells string[][] for each row, one for each path
---@field package weighted? xylem.Native of the rows' numbers
---@field package place string of the script's call
local Rows = { __name = "xylem.Rows" }

local rows = {}

--- For the option `rows`. Unless they have weights, no row comes twice in a document until all have come.
---@param path string
---@param columns table<string, string|integer> a column for each leaf, as in { ["address/town"] = "Town" }
---@param given? xylem.CsvOptions
---@return xylem.Rows
function rows.new(path, columns, given)
  for leaf in pairs(type(columns) == "table" and next(columns) and columns or { false }) do
    if type(leaf) ~= "string" or leaf:find "|" or ("/" .. leaf:gsub("%b{}", "")):find "//" then
      native.refuse(
        "rows",
        [[give a column for each leaf, as in { name = "Name", ["address/town"] = "Town" }]]
      )
    end
  end
  local paths, numbers = options.sorted_keys(columns), {}
  local wanted = list.map(paths, function(leaf)
    return columns[leaf]
  end)
  local cells, weights, file = files.columns("rows", path, wanted, given)
  for number = 1, #cells do
    numbers[number] = number
  end
  local weighted = weights
    and native.table("rows", numbers, function(number)
      return weights[number]
    end)
  local _, place = script.caller()
  return setmetatable(
    { paths = paths, columns = wanted, file = file, cells = cells, weighted = weighted, place = place },
    Rows
  )
end

--- One more step of a shuffle, which keeps only the places that it has changed.
local function deal(deck, count, rng)
  deck.dealt = deck.dealt + 1
  local place = rng:int(deck.dealt, count)
  local number = deck.moved[place] or place
  deck.moved[place] = deck.moved[deck.dealt] or deck.dealt
  return number
end

--- Once all the rows are dealt, an element's follows from its number, so memory stays bounded.
local function row_of(self, element, state, rng)
  local deck = state[self] or { seed = rng:int(0, math.maxinteger), dealt = 0, moved = {}, of = {} }
  state[self] = deck
  if not deck.of[element] and not self.weighted and deck.dealt < #self.cells then
    deck.of[element] = deal(deck, #self.cells, rng)
  elseif not deck.of[element] then
    local own = core.rng(deck.seed, element)
    return self.weighted and self.weighted(own) or own:int(1, #self.cells)
  end
  return deck.of[element]
end

local function levels_below(leaf)
  local _, names = leaf:gsub("%b{}", ""):gsub("@.*", ""):gsub("[^/]+", "")
  return leaf == "." and 0 or names
end

--- A function for each leaf of the elements that a path names.
---@package
---@param self xylem.Rows
---@param path string
---@return {path: string, dist: xylem.Draw, cells: xylem.Cells}[]
function rows.columns(self, path)
  if getmetatable(self) ~= Rows then
    options.refuse("expected what xylem.dist.rows gives, got a %s", type(self))
  end
  local rules = {}
  for column, leaf_path in ipairs(self.paths) do
    local levels = levels_below(leaf_path)
    local function draw(rng, leaf)
      native.forbid_annotations("rows", self.place, leaf.state)
      local elements = leaf.elements
      local row = self.cells[row_of(self, elements[#elements - levels], leaf.state, rng)]
      return row[column], row.line
    end
    local cells = { file = self.file, column = tostring(self.columns[column]) }
    for _, element in ipairs(script.alternatives(path)) do
      local whole = leaf_path == "." and element or element .. "/" .. leaf_path
      rules[#rules + 1] = { path = whole, dist = draw, cells = cells }
    end
  end
  return rules
end

return rows
