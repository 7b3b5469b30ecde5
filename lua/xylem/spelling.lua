--- Shows a script's function each name as that function spells it.
---
--- An option may say "Note" or "cbc:Note" for one element. A function compares strings, as in
--- `choice.name ~= "Note"`, and no string equals both. So the function's own text decides: a name comes
--- without its prefix if the function mentions it that way, and never with the prefix.
local script = require "xylem.script"
local textfile = require "xylem.textfile"

local spelling = {}

local NAME = "[%w_\128-\255][%w_.\128-\255-]*"
local PREFIXED = ("(%s):(%s)"):format(NAME, NAME)
-- Quoted strings, and the keys in a table constructor.
local MENTIONS = { '"([^"\n]*)"', "'([^'\n]*)'", "[{,]%s*([%a_][%w_]*)%s*=[^=]" }
local MOST_VISITED = 100000

--- The lines that define a function, or "" if they cannot be had.
local function text_of(action)
  local about = debug.getinfo(action, "S")
  local path = about.source:match "^@(.*)"
  local source = path and textfile.read(path) or about.what ~= "C" and about.source or ""
  local lines, number = {}, 0
  for line in source:gmatch "[^\n]*" do
    number = number + 1
    if number >= about.linedefined and number <= about.lastlinedefined then
      lines[#lines + 1] = line:gsub("%f[%S]%-%-%s.*", "")
    end
  end
  return table.concat(lines, "\n")
end

--- The strings in a function's text, and in the tables and functions that it uses. Modules are left out.
local function strings_of(action)
  local strings, pending, is_seen = {}, { action }, {}
  for _, module in pairs(package.loaded) do
    is_seen[module] = true
  end
  local function add(value)
    if type(value) == "string" then
      strings[value] = true
    elseif (type(value) == "table" or type(value) == "function") and not is_seen[value] then
      is_seen[value], pending[#pending + 1] = true, #pending < MOST_VISITED and value or nil
    end
  end
  for _, value in ipairs(pending) do
    if type(value) == "table" then
      for key, item in next, value do
        add(key)
        add(item)
      end
    elseif not script.is_own(value) then
      local text = text_of(value)
      for _, pattern in ipairs(MENTIONS) do
        text:gsub(pattern, add)
      end
      for global in text:gmatch "[%a_][%w_]*" do
        add(type(rawget(_G, global)) ~= "string" and rawget(_G, global))
      end
      for index = 1, debug.getinfo(value, "u").nups do
        add((select(2, debug.getupvalue(value, index))))
      end
    end
  end
  return strings
end

--- The names that a function mentions. None if it takes names apart itself, as with match ":(.*)".
local function names_in(action)
  local names = {}
  for text in pairs(strings_of(action)) do
    local rest = text:gsub(PREFIXED, function(prefix, name)
      names[prefix .. ":" .. name] = true
      return " "
    end)
    if not text:find "%s" and rest:gsub("://", ""):find(":", 1, true) then
      return {}
    end
    for name in rest:gmatch(NAME) do
      names[name] = true
    end
  end
  return names
end

--- What turns a name or a path into the spelling that a function uses.
---@param model xylem.Model
---@param action any
---@return (fun(text: string): string)? nil when there is nothing to change, as in a DTD
function spelling.of(model, action)
  if type(action) ~= "function" or not model.core:has_namespaces() then
    return nil
  end
  local is_mentioned
  local function shorten(prefix, name)
    is_mentioned = is_mentioned or names_in(action)
    return is_mentioned[name] and not is_mentioned[prefix .. ":" .. name] and name
  end
  return function(text)
    return text:find(":", 1, true) and text:gsub(PREFIXED, shorten) or text
  end
end

return spelling
