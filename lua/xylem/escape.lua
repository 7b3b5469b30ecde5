local ENTITIES = { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;", ["'"] = "&apos;" }

local function reference(character)
  return ENTITIES[character] or ("&#%d;"):format(character:byte())
end

--- A text for XML, with references in place of "&", "<" and some other ASCII characters.
---@param text string
---@param others string as between the brackets of a Lua pattern
---@return string
return function(text, others)
  return (text:gsub("[&<" .. others .. "]", reference))
end
