--- Suggests xsi:type and xsi:nil. To a model they are not attributes: each makes another choice of element.
local guide_module = require "xylem.complete.guide"
local markup = require "xylem.complete.markup"
local namespaces = require "xylem.namespaces"

local instance = {}

--- The moves that could have opened a node, the likeliest first, each with its share among them.
local function variants_of(node)
  local variants, total = {}, 0
  for _, move in ipairs(node.rivals) do
    if move.child and move.label == node.move.label then
      table.insert(variants, { move = move })
      total = total + move.p
    end
  end
  for _, variant in ipairs(variants) do
    variant.share = total > 0 and variant.move.p / total or 1 / #variants
  end
  return variants
end

--- The likeliest variant with a field, and the share of all that have it.
local function likeliest_with(node, field)
  local best, share = nil, 0
  for _, variant in ipairs(variants_of(node)) do
    if variant.move[field] then
      best, share = best or variant.move, share + variant.share
    end
  end
  return best, share
end

--- Those that a start tag lacks. Either could spoil content that is already there, so then there are none.
---@param guide xylem.Guide
---@param node xylem.Node
---@return {name: string, xml: string, probability: number}[]
function instance.attributes(guide, node)
  local found, bindings = {}, guide_module.bindings(node)
  if node.is_closed or #node > 0 then
    return found
  end
  for _, field in ipairs { "like", "is_nilled" } do
    local move, share = likeliest_with(node, field)
    if move and not guide:wish(node)[field] then
      local xml = markup.instance_attributes(guide, node, { [field] = move[field] })
      node.bindings = bindings -- a declaration holds for its own suggestion alone
      table.insert(found, { name = xml:match '(%S+)="%S*"$', xml = xml:sub(2), probability = share })
    end
  end
  return found
end

--- The types that an attribute can name with the draft's own prefixes, if it is xsi:type.
---@param guide xylem.Guide
---@param node xylem.Node
---@param attribute string its name
---@return {value: string, probability: number}[]
function instance.types(guide, node, attribute)
  local found, bindings = {}, guide_module.bindings(node)
  if bindings[attribute:match "^(.+):type$"] ~= namespaces.XSI then
    return found
  end
  local _, total = likeliest_with(node, "like")
  for _, variant in ipairs(variants_of(node)) do
    if variant.move.like and variant.move.is_nilled == node.move.is_nilled then
      local name, declaration = markup.name(guide, node, variant.move.like)
      node.bindings = bindings
      if declaration == "" then
        table.insert(found, { value = name, probability = total > 0 and variant.share / total or 0 })
      end
    end
  end
  return found
end

return instance
