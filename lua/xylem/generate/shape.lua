--- The options that say what a document must be and how it is spelt, as the settings that the core takes.
local list = require "xylem.list"
local occurs = require "xylem.generate.occurs"
local options = require "xylem.options"
local script = require "xylem.script"
local subtypes = require "xylem.generate.subtypes"

local shape = {}

--- The first option given that changes which skeletons are written.
---@param given xylem.Options
---@return string?
function shape.steering_key(given)
  return list.find({ "occurs", "types", "edit", "accept", "rules", "full", "minimal" }, function(key)
    return given[key]
  end)
end

local function read_formula(text, path)
  options.expect(text, "string", "expected an XPath expression in a string")
  return { path = path, text = text }
end

local function read_edit(action, path)
  options.expect(action, "function", "expected a function")
  return { path = path, action = action }
end

local function read_cdata(given)
  local paths = type(given.cdata) == "string" and { given.cdata } or given.cdata
  for key, path in pairs(paths or {}) do
    if math.type(key) ~= "integer" or type(path) ~= "string" then
      options.refuse([[%s: the option 'cdata' is a list of paths, as in { "note" }]], script.origin(given))
    elseif path:gsub("%b{}", ""):find "@" then
      options.refuse("%s: cdata: '%s': an attribute cannot hold a CDATA section", script.origin(given), path)
    end
  end
  return paths
end

local function is_namespace(model, uri)
  for _, space in pairs(model.core:notation().namespaces or {}) do
    if space == uri then
      return true
    end
  end
  return false
end

local function percent_encoded(byte)
  return ("%%%02X"):format(byte:byte())
end

--- One URI, or pairs of a namespace and a URI. Only the pairs are left with spaces.
local function read_location(model, location)
  if not location:find "%S" or not utf8.len(location) then
    options.refuse "the schema's location must be a URI in UTF-8, such as order.xsd"
  end
  local first = location:match "^%s*(%S+)%s+%S"
  if first and is_namespace(model, first) then
    location = location:match("^%s*(.-)%s*$"):gsub("%s+", " ")
    if select(2, location:gsub(" ", "")) % 2 == 0 then
      options.refuse "the schema's location must pair each namespace with one URI; write a space as %%20"
    end
    return (location:gsub("%c", percent_encoded))
  end
  return (location:gsub('[%c "<>]', percent_encoded))
end

local function check_prefixes(given)
  for prefix, space in pairs(given.prefixes or {}) do
    if type(prefix) ~= "string" or type(space) ~= "string" then
      options.refuse [[the option 'prefixes' gives each prefix its namespace, as in { inv = "urn:invoice" }]]
    end
  end
end

--- Adds to a generator's settings.
---@param settings table
---@param model xylem.Model
---@param given xylem.Options
---@return xylem.Model model to generate from
function shape.add_settings(settings, model, given)
  check_prefixes(given)
  settings.origin = script.origin(given)
  settings.occurs = occurs.rules(given)
  settings.types, model = subtypes.rules(model, given)
  settings.formulas = script.map_paths(given, "compute", read_formula)
  settings.edits = script.map_paths(given, "edit", read_edit)
  settings.cdata = read_cdata(given)
  settings.schema_location = given.schema_location and read_location(model, given.schema_location)
  settings.prefixes = next(given.prefixes or {}) and given.prefixes
  for _, key in ipairs { "accept", "verify", "encoding" } do
    settings[key] = given[key]
  end
  return model
end

return shape
