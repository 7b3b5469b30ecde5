--- A name or a label, quoted for Graphviz.
---@param label string|number
---@return string
return function(label)
  return '"' .. tostring(label):gsub('[\\"]', "\\%0") .. '"'
end
