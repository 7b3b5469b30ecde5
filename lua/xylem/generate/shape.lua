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
  return list.find({ "occurs", "types", "edit", "accept" }, function(key)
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

local function check_spelling(given)
  if given.cdata and type(given.cdata) ~= "string" and next(given.cdata) then
    options.expect_list(given.cdata, "string", "the option 'cdata' is a list of paths")
  end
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
  check_spelling(given)
  settings.origin = script.origin(given)
  settings.occurs = occurs.rules(given)
  settings.types, model = subtypes.rules(model, given)
  settings.formulas = script.map_paths(given, "compute", read_formula)
  settings.edits = script.map_paths(given, "edit", read_edit)
  settings.cdata = type(given.cdata) == "string" and { given.cdata } or given.cdata
  settings.prefixes = next(given.prefixes or {}) and given.prefixes
  for _, key in ipairs { "accept", "verify", "encoding", "schema_location" } do
    settings[key] = given[key]
  end
  return model
end

return shape
