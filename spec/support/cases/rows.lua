--- Documents that are one long list, for looking at many values.
local api = require "spec.support.api"
local assert = require "luassert"
local lists = require "spec.support.lists"
local xylem = require "xylem"

local rows = {}

local UNESCAPED = { ["&amp;"] = "&", ["&lt;"] = "<", ["&gt;"] = ">", ["&#10;"] = "\n", ["&#13;"] = "\r" }

--- The schema in which the root <r> has this content, over the leaves <v> and <w>.
---@param content string
---@return xylem.Schema
function rows.schema(content)
  local types = { r = { content = content }, v = { content = "#PCDATA" }, w = { content = "#PCDATA" } }
  return (assert(xylem.schema.new { root = "r", types = types }))
end

--- The texts of the elements of one name, in one document or several.
---@param documents string|string[]
---@param name? string "v" by default
---@return string[]
function rows.texts(documents, name)
  local texts, xml = {}, type(documents) == "table" and table.concat(documents) or documents
  for text in xml:gmatch(("<%s>([^<]*)</"):format(name or "v")) do
    texts[#texts + 1] = text:gsub("&#?%w+;", UNESCAPED)
  end
  return texts
end

--- The values that a distribution gives the leaves of one document.
---@param dist xylem.Dist
---@param count integer
---@param options? xylem.Options
---@return string[]
function rows.draw(dist, count, options)
  options = options or {}
  options.values = { v = dist }
  return rows.texts(rows.schema(("v{%d}"):format(count)):generator(options):document(1))
end

--- The model of one document that holds these values, and whose documents are as long.
---@param values string[] escaped
---@param options? xylem.Options
---@return xylem.Model
function rows.learn(values, options)
  local document = "<r><v>" .. table.concat(values, "</v><v>") .. "</v></r>"
  return api.learn(rows.schema(("v{%d}"):format(#values)), { document }, options)
end

--- Weights as probabilities, each under its key as a string.
---@param weights table<any, number>
---@return table<string, number>
function rows.shares(weights)
  local total, shares = 0, {}
  for _, weight in pairs(weights) do
    total = total + weight
  end
  for key, weight in pairs(weights) do
    shares[tostring(key)] = weight / total
  end
  return shares
end

--- Zipf's probabilities of the ranks 1 to `size`.
---@param size integer
---@param exponent number
---@return table<string, number>
function rows.zipf(size, exponent)
  return rows.shares(lists.of(size, function(rank)
    return rank ^ -exponent
  end))
end

return rows
