--- Corpora whose values depend on each other, and what xmllint finds of that in generated documents.
local api = require "spec.support.api"
local assert = require "luassert"
local lists = require "spec.support.lists"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local related = {}

related.ORDERS = "schemas/order/corpus"

--- A word of three syllables, which hardly ever comes twice.
---@param rng xylem.Rng
---@return string
function related.word(rng)
  local letters = {}
  for index = 1, 6 do
    local choices = index % 2 == 1 and "bdfgklmnprstvz" or "aeiou"
    local place = rng:int(1, #choices)
    letters[index] = choices:sub(place, place)
  end
  return table.concat(letters)
end

--- The texts that a function gives, one after another.
---@param count integer
---@param make fun(index: integer): string
---@return string
function related.repeated(count, make)
  local parts = {}
  for index = 1, count do
    parts[index] = make(index)
  end
  return table.concat(parts)
end

--- The model of so many documents, with a schema inferred unless one is given.
---@param count integer
---@param make fun(rng: xylem.Rng, index: integer): string
---@param options? xylem.Options
---@param schema? xylem.Schema
---@return xylem.Model
---@return string[] corpus
function related.learn(count, make, options, schema)
  local corpus = lists.of(count, function(index, rng)
    return make(rng, index)
  end)
  return api.learn(schema, corpus, options or { keys = false }), corpus
end

---@param options? xylem.Options
---@return xylem.Model
function related.orders(options)
  return (assert(xylem.learn(xylem.schema.load "schemas/order/order.xsd", related.ORDERS, options)))
end

--- How many of the nodes that a path selects pass a test, and how many there are.
---@param documents string[]
---@param path string
---@param test string
---@return integer
---@return integer
function related.count(documents, path, test)
  local all = ("<all>%s</all>"):format(
    table.concat(documents):gsub("<%?xml.-%?>", ""):gsub(' xmlns="[^"]*"', "")
  )
  local counts = xmllint.xpath(all, ("concat(count(%s[%s]), ' ', count(%s))"):format(path, test, path))
  local passed, total = counts:match "(%d+) (%d+)"
  return tonumber(passed), tonumber(total)
end

--- The same as a share, of which there must be enough to tell.
---@param documents string[]
---@param path string
---@param test string
---@return number
function related.share(documents, path, test)
  local passed, total = related.count(documents, path, test)
  assert(total >= 20, ("only %d nodes are %s"):format(total, path))
  return passed / total
end

--- Asserts that a model's documents all but always pass a test, which they often fail without relations.
---@param model xylem.Model
---@param path string
---@param test string
---@param least? number 1 by default
function related.assert_kept(model, path, test, least)
  local share = related.share(api.generate(model, 60), path, test)
  assert(share >= (least or 1), ("only %.3f of %s have %s"):format(share, path, test))
  assert(related.share(api.generate(model, 60, { independent = true }), path, test) < 0.9, "it holds anyway")
end

---@param model xylem.Model
---@return table<string, xylem.Relation>
function related.by_id(model)
  local found = {}
  for _, relation in ipairs(model:relations()) do
    found[relation.id] = relation
  end
  return found
end

return related
