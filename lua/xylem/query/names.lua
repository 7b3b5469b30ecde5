--- The names in a query that need care.
local core = require "xylem.core"
local namespaces = require "xylem.namespaces"
local options = require "xylem.options"

local names = { PATTERN = "[%a_\128-\255][%w_.\128-\255-]*" }

--- Refuses id(), since a query reads its documents without their schema.
---@param model xylem.Model
---@param text string
---@return string text
---@return boolean has_xsi it asks about xsi: attributes, of which a model's equations know nothing
function names.resolve(model, text)
  local spaces, bare = core.namespaces(model.core) or {}, text:gsub("([\"']).-%1", "")
  if bare:find "%f[%w_-]id%s*%(" then
    options.refuse("id() cannot be used here; compare the attribute, as in //*[@id = 'b1']")
  end
  for prefix in bare:gmatch("(" .. names.PATTERN .. "):") do
    if (spaces[prefix] or prefix == "xsi" and namespaces.XSI) == namespaces.XSI then
      return text, true
    end
  end
  return text, false
end

return names
