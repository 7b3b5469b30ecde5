--- Names with their namespaces, as "{namespace}local" or "local".
local list = require "xylem.list"

local names = {}

---@param name string
---@return string namespace "" for none
---@return string local
function names.split(name)
  local space, own = name:match "^{(.*)}(.*)$"
  return space or "", own or name
end

---@param space string
---@param own string
---@return string
function names.join(space, own)
  return space == "" and own or ("{%s}%s"):format(space, own)
end

---@param name string
---@return string
function names.space_of(name)
  return (names.split(name))
end

---@param name string
---@return string
function names.local_part(name)
  return (select(2, names.split(name)))
end

---@param wildcard table as in the notation
---@param name string
---@return boolean
function names.is_allowed(wildcard, name)
  local own = names.space_of(name)
  local listed = list.find(wildcard.only or wildcard.except, function(space)
    return space == own
  end)
  return (listed ~= nil) == (wildcard.only ~= nil)
end

--- `wanted`, with a number if it is taken. It is taken afterwards.
---@param taken table<string, boolean>
---@param wanted string
---@return string
function names.fresh(taken, wanted)
  local name, number = wanted, 1
  while taken[name] do
    number = number + 1
    name = wanted .. number
  end
  taken[name] = true
  return name
end

return names
