--- The values that the model's relations imply for a leaf of a draft.
local list = require "xylem.list"
local namespaces = require "xylem.namespaces"

local implied = {}

-- Of an element's children it heeds so many bytes at the start, and on each side of the way to the leaf.
-- Within a formula's reach it heeds far more.
local NEAR_BYTES, FORMULA_BYTES = 4e3, 2e6

local function name_of(guide, name)
  return guide.has_namespaces and namespaces.local_name(name) or name
end

--- Suggested children are added last, but stand at the cursor.
local function children_of(guide, node)
  if node ~= guide.cursor.node or not (node[1] and node[#node].is_suggested) then
    return node
  end
  local before, own = guide.cursor.before, #node
  while own > 0 and node[own].is_suggested do
    own = own - 1
  end
  return list.concat {
    list.slice(node, 1, before),
    list.slice(node, own + 1),
    list.slice(node, before + 1, own),
  }
end

local function add_value(listing, value)
  listing[#listing + 1], listing.values = "=" .. value, listing.values + 1
end

local function add_leaves(listing, node)
  for _, attribute in ipairs(node.attributes) do
    if not attribute.name:find "^xmlns" then
      listing[#listing + 1] = "@" .. name_of(listing.guide, attribute.name)
      add_value(listing, attribute.value)
    end
  end
  if node == listing.node then
    listing[#listing + 1] = listing.attribute and "@" .. listing.attribute
    add_value(listing, "")
    listing.leaf = listing.values
  end
  if #node == 0 and node.text and node.text:find "%S" then
    add_value(listing, node.text:match "^%s*(.*%S)")
  end
end

--- The last child that fits into so many bytes, going from one in some direction.
local function reach(children, index, step, bytes)
  while children[index + step] do
    local child = children[index + step]
    bytes = bytes - (child.after and child.after - child.from or 0)
    if bytes < 0 then
      break
    end
    index = index + step
  end
  return index
end

local add_element

--- A suggestion has many leaves, and what stands around it is listed for each.
local function add_child(listing, child)
  if listing.is_on_the_way[child] or child.is_suggested then
    return add_element(listing, child)
  elseif not child.listing then
    child.listing = { guide = listing.guide, values = 0, is_on_the_way = {}, is_in_reach = {} }
    add_element(child.listing, child)
  end
  list.extend(listing, child.listing)
  listing.values = listing.values + child.listing.values
end

function add_element(listing, node)
  local children, middle = children_of(listing.guide, node), 0
  for index, child in ipairs(children) do
    middle = listing.is_on_the_way[child] and index or middle
  end
  local bytes = (listing.is_in_reach[node] or not listing.is_on_the_way[node]) and FORMULA_BYTES or NEAR_BYTES
  local head = reach(children, 0, 1, bytes)
  local first, last =
    math.max(reach(children, middle, -1, bytes), head + 1), reach(children, middle, 1, bytes)
  local mark = (first > head + 1 or last < #children) and "(" or "<"
  listing[#listing + 1] = mark .. name_of(listing.guide, node.name)
  add_leaves(listing, node)
  for _, span in ipairs { { 1, head }, { first, last } } do
    for index = span[1], span[2] do
      add_child(listing, children[index])
    end
  end
  listing[#listing + 1] = (node.is_closed or node.is_suggested or not listing.is_on_the_way[node]) and ">"
    or nil
end

--- Nil if no relation has a say. The shares may add up to less than 1.
---@param guide xylem.Guide
---@param node xylem.Node
---@param move xylem.Move of the leaf
---@return {value: string, share: number}[]?
function implied.values(guide, node, move)
  local is_related, levels = guide.explorer:is_related(move.source, name_of(guide, node.parent.name))
  if not is_related then
    return nil
  end
  local listing = { guide = guide, node = node, values = 0, is_on_the_way = {}, is_in_reach = {} }
  listing.attribute = move.kind == "attribute" and guide.explorer:name(move.label) or nil
  local root, above = nil, node
  while above.parent do
    listing.is_on_the_way[above], listing.is_in_reach[above] = true, levels >= 0
    root, above, levels = above, above.parent, levels - 1
  end
  add_element(listing, root)
  if not listing.leaf then
    return nil
  end
  local found, draws = guide.explorer:implied(move.source, listing, listing.leaf)
  for _, each in ipairs(found) do
    each.share = each.count / draws
  end
  return found
end

return implied
