--- What constraints mean, said naively and on actual values. Names have one step or two.
local tree = require "spec.support.tree"

local valuation = {}

---@alias spec.Leaf {path: string, value: string?} the path has two steps, as in "Emp/Name"

local function is_named(leaf, name)
  return leaf.path == name or leaf.path:sub(-#name - 1) == "/" .. name
end

local function contains(list, wanted)
  for _, item in ipairs(list) do
    if item == wanted then
      return true
    end
  end
  return false
end

--- How often each value stands under a name, and how many of its leaves have none yet.
local function census(leaves, name)
  local counts, vacant = {}, 0
  for _, leaf in ipairs(leaves) do
    if leaf.names[name] and leaf.value then
      counts[leaf.value] = (counts[leaf.value] or 0) + 1
    elseif leaf.names[name] then
      vacant = vacant + 1
    end
  end
  return counts, vacant
end

local function with_names(leaf)
  leaf.names = setmetatable({}, {
    __index = function(names, name)
      names[name] = is_named(leaf, name)
      return names[name]
    end,
  })
  return leaf
end

--- A constraint that the leaves break, whatever values the vacant ones get.
local function breach(leaves, constraints)
  for name, domain in pairs(constraints.domain or {}) do
    for _, leaf in ipairs(leaves) do
      if leaf.value and leaf.names[name] and not contains(domain.values, leaf.value) then
        return "the domain of " .. name
      end
    end
  end
  for _, name in ipairs(constraints.unique or {}) do
    for _, count in pairs((census(leaves, name))) do
      if count > 1 then
        return "the key " .. name
      end
    end
  end
  for _, pair in ipairs(constraints.subset or {}) do
    local offered, vacant = census(leaves, pair[2])
    for value in pairs((census(leaves, pair[1]))) do
      vacant = vacant - (offered[value] and 0 or 1)
    end
    if vacant < 0 then
      return ("%s in %s"):format(pair[1], pair[2])
    end
  end
end

--- A constraint that a compact document breaks, or nil. Its domains must list their values.
---@param xml string
---@param constraints xylem.Constraints
---@return string?
function valuation.breach(xml, constraints)
  local leaves = {}
  for _, element in ipairs(tree.elements(tree.parse(xml))) do
    for name, value in pairs(element.attributes) do
      leaves[#leaves + 1] = with_names { path = element.name .. "/@" .. name, value = value }
    end
    for _, child in ipairs(element) do
      if type(child) == "table" and type(child[1]) == "string" then
        leaves[#leaves + 1] = with_names { path = element.name .. "/" .. child.name, value = child[1] }
      end
    end
  end
  return breach(leaves, constraints)
end

--- The constrained leaves, each with a `kind` that is equal for those that have the same names.
local function constrained_leaves(paths, constraints)
  local names, leaves = { table.unpack(constraints.unique) }, {}
  for _, pair in ipairs(constraints.subset) do
    table.move(pair, 1, 2, #names + 1, names)
  end
  for name in pairs(constraints.domain) do
    names[#names + 1] = name
  end
  for _, path in ipairs(paths) do
    local leaf = with_names { path = path, kind = "" }
    for _, name in ipairs(names) do
      leaf.kind = leaf.kind .. (leaf.names[name] and "1" or "0")
    end
    leaves[#leaves + 1] = leaf.kind:find("1") and leaf or nil
  end
  table.sort(leaves, function(one, other)
    return one.kind > other.kind
  end)
  return leaves
end

--- Searches for values that satisfy the constraints. Domains may list only "x", "y" and "z".
---@param paths string[] of the leaves
---@param constraints xylem.Constraints with all three of its keys
---@return boolean
function valuation.exists(paths, constraints)
  local leaves = constrained_leaves(paths, constraints)
  local listed = next(constraints.domain) and { "x", "y", "z" } or {}
  -- Leaves of a kind are interchangeable, and so are the unlisted values that no leaf has yet.
  local function extend(index, previous, used)
    local leaf = leaves[index]
    if not leaf then
      return true
    end
    for number = index > 1 and leaves[index - 1].kind == leaf.kind and previous or 1, used + 1 do
      leaf.value = listed[number] or number
      if not breach(leaves, constraints) and extend(index + 1, number, math.max(used, number)) then
        return true
      end
    end
    leaf.value = nil
    return false
  end
  return extend(1, 1, #listed)
end

return valuation
