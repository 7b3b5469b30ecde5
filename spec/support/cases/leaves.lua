--- The flat schemas of the paper on generators, in which <a> to <d> are leaves.
local assert = require "luassert"
local tree = require "spec.support.tree"
local xylem = require "xylem"

local leaves = {}

--- The notation in which the root <r> has this content.
---@param model string|table[] a content model, or an automaton
---@return table
function leaves.notation(model)
  local types = { r = { [type(model) == "string" and "content" or "automaton"] = model } }
  for name in ("abcd"):gmatch(".") do
    types[name] = { content = "#PCDATA" }
  end
  return { root = "r", types = types }
end

---@param model string|table[] a content model, or an automaton
---@return xylem.Schema
function leaves.schema(model)
  return (assert(xylem.schema.new(leaves.notation(model))))
end

--- The same schema as a DTD.
---@param model string
---@return string
function leaves.dtd(model)
  return ("<!ELEMENT r (%s)>\n"):format(model) .. ("abcd"):gsub(".", "<!ELEMENT %0 (#PCDATA)>\n")
end

--- "a1 c2" is the document with <a>1</a> on line 2 and <c>2</c> on line 3.
---@param text string
---@return string
function leaves.document(text)
  return "<r>\n" .. text:gsub("(%a)(%S*) ?", "<%1>%2</%1>\n") .. "</r>\n"
end

--- A document with each name's values numbered as they first appear: "a1 a1 a2 b1".
---@param document string
---@return string
function leaves.outline(document)
  local numbers, counts, words = {}, {}, {}
  for name, value in document:gmatch "<([a-d])>([^<]*)" do
    if not numbers[name .. value] then
      counts[name] = (counts[name] or 0) + 1
      numbers[name .. value] = counts[name]
    end
    words[#words + 1] = name .. numbers[name .. value]
  end
  return table.concat(words, " ")
end

--- The names of the root's children, run together.
---@param document string
---@return string
function leaves.word(document)
  return table.concat(tree.word(tree.parse(document)))
end

--- The texts of the elements of one name.
---@param document string
---@param name string
---@return string[]
function leaves.values(document, name)
  local values = {}
  for index, element in ipairs(tree.elements(tree.parse(document), name)) do
    values[index] = element[1] or ""
  end
  return values
end

return leaves
