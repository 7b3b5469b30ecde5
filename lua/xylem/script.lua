--- Runs scripts, and knows which one is to blame.
local constraints = require "xylem.constraints"
local options = require "xylem.options"
local textfile = require "xylem.textfile"

local script = {}

local OWN_FILES = debug.getinfo(1, "S").source:match "^(.*)script%.lua$"

local function is_own_source(source)
  return source:sub(1, #OWN_FILES) == OWN_FILES
end

--- Is it one of this module's functions?
---@param action function
---@return boolean
function script.is_own(action)
  return is_own_source(debug.getinfo(action, "S").source)
end

--- Where a function is defined, as "file:line: ".
---@param action function
---@return string
function script.place_of(action)
  local about = debug.getinfo(action, "S")
  return ("%s:%d: "):format(about.short_src, about.linedefined)
end

--- The nearest caller outside this module.
---@return string? path of its file
---@return string place "file:line: ", or nothing
function script.caller()
  for level = 2, math.maxinteger do
    local frame = debug.getinfo(level, "Sl")
    if not frame then
      return nil, ""
    elseif frame.currentline > 0 and not is_own_source(frame.source) then
      local path = frame.source:match "^@(.*)"
      return path, ("%s:%d: "):format(path or frame.short_src, frame.currentline)
    end
  end
end

--- Until the result is closed, a script that reports success with os.exit gets an error instead, since
--- xylem's work is unfinished. A status that reports failure still ends the process.
---@return table guard
function script.forbid_exit()
  local exit = os.exit
  function os.exit(status, ...) -- luacheck: ignore 122
    if status == nil or status == true or (math.tointeger(status) or 1) % 256 == 0 then
      options.refuse("%sos.exit was called before xylem had finished its work", select(2, script.caller()))
    end
    exit(status, ...)
  end
  return setmetatable({}, {
    __close = function()
      os.exit = exit -- luacheck: ignore 122
    end,
  })
end

local origins = setmetatable({}, { __mode = "k" })

--- The script that some options came from, or else the file that is running.
---@param given xylem.Options
---@return string
function script.origin(given)
  for _, value in pairs(given) do
    if origins[value] then
      return origins[value]
    end
  end
  return script.caller() or "options"
end

--- The paths in "a | b".
---@param path string
---@return string[]
function script.alternatives(path)
  local paths = {}
  for each in (path .. "|"):gmatch "%s*(.-)%s*|" do
    paths[#paths + 1] = each
  end
  return paths
end

--- Converts each entry of an option whose keys are paths, in their order. An error names the entry.
---@generic T
---@param given xylem.Options
---@param key string
---@param convert fun(value: any, path: string): T
---@return T[]
function script.map_paths(given, key, convert)
  local entries, converted = given[key] or {}, {}
  for path in pairs(entries) do
    if type(path) ~= "string" then
      local message = "%s: the keys of '%s' must name %s, as in { Name = ... }"
      options.refuse(
        message,
        script.origin(given),
        key,
        key == "values" and "leaves" or "parts of a document"
      )
    end
  end
  for index, path in ipairs(options.sorted_keys(entries)) do
    local is_sound, result = pcall(convert, entries[path], path)
    if not is_sound then
      local entry = key == "values" and path or ("%s: %s"):format(key, path)
      options.refuse("%s: %s: %s", script.origin(given), entry, result:gsub("^.*xylem%.dist%.uniform: ", ""))
    end
    converted[index] = result
  end
  return converted
end

--- A Lua file as a function.
---@param path string
---@return function
function script.compile(path)
  local text = options.insist(textfile.read(path)):gsub("^#", "--")
  return (options.insist(load(text, "@" .. path, "t")))
end

--- Runs a script, which returns options.
---@param path string
---@return xylem.Options
function script.load(path)
  local result = script.compile(path)()
  if type(result) ~= "table" then
    options.refuse("%s: a script must return a table, as in return { seed = 1 }", path)
  end
  local ok, problem = pcall(function()
    constraints.check(options.check(result).constraints)
  end)
  if not ok then
    options.refuse("%s: %s", path, problem)
  end
  for _, value in pairs(result) do
    if type(value) == "table" or type(value) == "function" then
      origins[value] = path
    end
  end
  return result
end

return script
