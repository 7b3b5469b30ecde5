--- Generated documents as trees. It reads what xylem writes, not all of XML, and leaves values escaped.
local tree = {}

--- Its items are its children: nodes and texts.
---@class spec.Node
---@field name string
---@field attributes table<string, string>

---@param xml string
---@return spec.Node root
function tree.parse(xml)
  local open = { {} }
  for slash, name, inside, text in xml:gmatch("<(/?)([^%s<>/!?][^%s<>/]*)([^<>]*)>([^<]*)") do
    if slash == "" then
      local node = { name = name, attributes = {} }
      for key, value in inside:gmatch('([^%s=]+)="([^"]*)"') do
        node.attributes[key] = value
      end
      table.insert(open[#open], node)
      open[#open + 1] = node
    end
    if slash == "/" or inside:find("/$") then
      open[#open] = nil
    end
    if text ~= "" then
      table.insert(open[#open], text)
    end
  end
  return (assert(open[1][1], "no root element"))
end

---@param node spec.Node|string
---@return string xml
function tree.format(node)
  if type(node) == "string" then
    return node
  end
  local attributes, children = {}, {}
  for key, value in pairs(node.attributes) do
    attributes[#attributes + 1] = (' %s="%s"'):format(key, value)
  end
  table.sort(attributes)
  for index, child in ipairs(node) do
    children[index] = tree.format(child)
  end
  return ("<%s%s>%s</%s>"):format(node.name, table.concat(attributes), table.concat(children), node.name)
end

--- The node and the elements below it in document order, or just those of one name.
---@param node spec.Node
---@param name? string
---@return spec.Node[]
function tree.elements(node, name)
  local found, pending = {}, { node }
  while #pending > 0 do
    local element = table.remove(pending)
    found[#found + 1] = (not name or element.name == name) and element or nil
    for index = #element, 1, -1 do
      pending[#pending + 1] = type(element[index]) == "table" and element[index] or nil
    end
  end
  return found
end

--- The names of a node's child elements.
---@param node spec.Node
---@return string[]
function tree.word(node)
  local names = {}
  for _, child in ipairs(node) do
    names[#names + 1] = type(child) == "table" and child.name or nil
  end
  return names
end

--- How many elements a text has, without the cost of parsing it.
---@param xml string
---@return integer
function tree.size(xml)
  return select(2, xml:gsub("<%a", ""))
end

--- How many levels of elements there are, the node's being the first.
---@param node spec.Node
---@return integer
function tree.depth(node)
  local deepest = 0
  for _, child in ipairs(node) do
    deepest = math.max(deepest, type(child) == "table" and tree.depth(child) or 0)
  end
  return deepest + 1
end

local function any_attribute(rng, node)
  local names = {}
  for name in pairs(node.attributes) do
    names[#names + 1] = name
  end
  table.sort(names)
  return #names > 0 and rng:pick(names) or "stray"
end

-- Each changes `node`, and may take from `other`, which is any element of the same document.
local MUTATIONS = {
  function(rng, node)
    table.remove(node, rng:int(1, math.max(#node, 1)))
  end,
  function(rng, node, other)
    table.insert(node, rng:int(1, #node + 1), tree.parse(tree.format(other)))
  end,
  function(rng, node)
    if #node > 1 then
      table.insert(node, table.remove(node, rng:int(1, #node - 1)))
    end
  end,
  function(rng, node)
    local filler = rng:pick { "text", " ", "<!-- c -->", "<?p i?>", "<![CDATA[ ]]>" }
    table.insert(node, rng:int(1, #node + 1), filler)
  end,
  function(rng, node, other)
    for _, child in ipairs(node) do
      if type(child) == "table" and rng:float() < 0.5 then
        child.name = other.name
      end
    end
  end,
  function(rng, node)
    node.attributes[any_attribute(rng, node)] = nil
  end,
  function(rng, node, other)
    node.attributes[any_attribute(rng, node)] = other.attributes[any_attribute(rng, other)]
  end,
  function(rng, node)
    node.attributes[any_attribute(rng, node)] = rng:pick { "", "x", "1", "x y", "a+b", "é" }
  end,
}

--- A document with one small change, which may or may not make it invalid. The root keeps its name,
--- and the DOCTYPE is dropped.
---@param rng xylem.Rng
---@param xml string
---@return string
function tree.mutate(rng, xml)
  local root = tree.parse(xml)
  local elements = tree.elements(root)
  rng:pick(MUTATIONS)(rng, rng:pick(elements), rng:pick(elements))
  -- Without the declaration, xmllint 2.9 refuses name tokens that are not ASCII.
  return '<?xml version="1.0" encoding="UTF-8"?>' .. tree.format(root)
end

return tree
