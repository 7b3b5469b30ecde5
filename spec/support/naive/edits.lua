--- Repairs over texts, and counts of edits that do not rest on xylem's word.
local assert = require "luassert"
local files = require "spec.support.files"
local tree = require "spec.support.tree"
local xylem = require "xylem"

local edits = {}

--- Repairs a text: offline into a schema, or by a verdict's strategy.
---@param into xylem.Schema|xylem.Verdict
---@param document string
---@param options? xylem.Options
---@return xylem.Repair?
---@return string? problem from "doc.xml:" on
function edits.try(into, document, options)
  local path = files.folder():write("doc.xml", document)
  local result, problem
  if into.answer then
    result, problem = into:repair(path, options)
  else
    result, problem = xylem.repair(into, path, options)
  end
  return result, problem and problem:gsub("[^\n]*/doc%.xml", "doc.xml")
end

--- As `try`, for a repair that must succeed.
---@return string xml
---@return string[] changes each as "LINE: MESSAGE"
function edits.repair(into, document, options)
  local result, lines = assert(edits.try(into, document, options)), {}
  for index, change in ipairs(result.changes) do
    lines[index] = change.line .. ": " .. change.message
  end
  return result.xml, lines
end

--- Gives each element its place in the document, as the attribute `n`.
---@param root spec.Node
---@return string xml
function edits.numbered(root)
  for index, element in ipairs(tree.elements(root)) do
    element.attributes.n = tostring(index)
  end
  return tree.format(root)
end

--- The tags of the elements whose numbers are in `kept`.
local function skeleton(node, kept)
  local inside = {}
  for index, child in ipairs(node) do
    inside[index] = skeleton(child, kept)
  end
  local n = node.attributes.n
  return kept[n] and ("%s(%s)"):format(n, table.concat(inside)) or table.concat(inside)
end

--- The edits between a numbered tree and its repair. What is kept must keep its order and nesting.
---@param before spec.Node
---@param after spec.Node
---@return integer
function edits.between(before, after)
  local old, kept = tree.elements(before), {}
  local count = #old
  for _, element in ipairs(tree.elements(after)) do
    local n = element.attributes.n
    if n then
      kept[n], count = true, count - (old[tonumber(n)].name == element.name and 1 or 0)
    else
      count = count + 1
    end
  end
  assert.equal(skeleton(before, kept), skeleton(after, kept))
  return count
end

--- Trees are written "r(a()b())" here, with a letter for each name.
local function neighbours(text, names)
  local found = {}
  for at = 1, #text do
    local head, own = text:sub(1, at - 1), text:sub(at, at)
    for _, name in ipairs(own == "(" and {} or names) do
      found[#found + 1] = at > 1 and head .. name .. "()" .. text:sub(at) or nil
      found[#found + 1] = own ~= ")" and head .. name .. text:sub(at + 1) or nil
    end
    found[#found + 1] = at > 1 and text:find("^%a%(%)", at) and head .. text:sub(at + 3) or nil
  end
  return found
end

---@param node spec.Node
---@return string
function edits.brief(node)
  local children = {}
  for index, child in ipairs(node) do
    children[index] = edits.brief(child)
  end
  return ("%s(%s)"):format(node.name, table.concat(children))
end

--- Searches all trees within `most` renames, and insertions and deletions of leaves.
---@param start string as `brief` gives it
---@param names string[]
---@param is_valid fun(brief: string): boolean
---@param most integer
---@return integer? fewest
function edits.fewest(start, names, is_valid, most)
  local layer, seen = { start }, { [start] = true }
  for distance = 0, most do
    local further = {}
    for _, text in ipairs(layer) do
      if is_valid(text) then
        return distance
      end
      for _, other in ipairs(distance < most and neighbours(text, names) or {}) do
        further[#further + 1], seen[other] = not seen[other] and other or nil, true
      end
    end
    layer = further
  end
end

return edits
