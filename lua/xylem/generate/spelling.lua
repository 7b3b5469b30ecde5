--- Shows a script's function each name as that function spells it.
---
--- An option may say "Note" or "cbc:Note" for one element. A function compares strings, as in
--- `choice.name ~= "Note"`, and no string equals both. So the function's own text decides: a name comes
--- without its prefix if the function has it that way, and shows no sign of expecting the prefix.
local script = require "xylem.script"
local textfile = require "xylem.textfile"

local spelling = {}

local NAME = "[%w_\128-\255][%w_.\128-\255-]*"
local PREFIXED = ("(%s):(%s)"):format(NAME, NAME)
local KEYS = { "[{,;]%s*([%a_][%w_]*)%s*=[^=]", "%.([%a_][%w_]*)%s*=[^=]" }
local CUTS_STRINGS = { byte = true, find = true, gmatch = true, gsub = true, match = true, sub = true }
local LIBRARIES = { _G, coroutine, debug, io, math, os, package, string, table, utf8 }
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
      lines[#lines + 1] = line
    end
  end
  return table.concat(lines, "\n")
end

--- Gives `add` each string in Lua source, and returns the source without its strings and comments.
local function take_strings(source, add)
  local code, at = {}, 1
  while at <= #source do
    local dashes, _, inside, after = source:match("^(%-?%-?)%[(=*)%[(.-)%]%2%]()", at)
    if not after then
      _, inside, after = source:match("^([\"'])([^\n]-)%1()", at)
    end
    if after and dashes ~= "--" then
      add(inside)
    end
    after = after or source:match("^%-%-[^\n]*()", at)
    code[#code + 1] = after and " " or source:match("^.[^%-[\"']*", at)
    at = after or at + #code[#code]
  end
  return table.concat(code)
end

--- The strings in a function's text, and in the tables and functions that it uses; and whether any of
--- those functions takes strings apart.
local function strings_of(action)
  local strings, pending, is_seen, cuts_strings = {}, { action }, {}, false
  for _, library in ipairs(LIBRARIES) do
    is_seen[library] = true
  end
  for name, module in pairs(package.loaded) do
    is_seen[module] = is_seen[module] or name:find "^xylem%f[.\0]"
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
      local code = take_strings(text_of(value), add)
      for _, pattern in ipairs(KEYS) do
        code:gsub(pattern, add)
      end
      for mark, word in code:gmatch "([.:]?)([%a_][%w_]*)" do
        cuts_strings = cuts_strings or mark ~= "" and CUTS_STRINGS[word]
        add(mark == "" and rawget(_G, word))
      end
      for index = 1, debug.getinfo(value, "u").nups do
        add((select(2, debug.getupvalue(value, index))))
      end
    end
  end
  return strings, cuts_strings
end

--- The steps of the strings that could be names or paths: "/a/@b" has "a" and "b", and a message none.
local function steps_of(strings)
  local steps = {}
  for text in pairs(strings) do
    for step in (text:find "%s" and "" or text):gmatch "[^/@^$]+" do
      steps[step] = true
    end
  end
  return steps
end

--- A name of the schema that the function has in a form that it will never be shown.
local function find_doubt(model, strings, steps, cuts_strings)
  local names = {}
  for text in pairs(strings) do
    names[text:match "^{.*}(.+)$" or false] = text
  end
  for step in pairs(cuts_strings and steps or {}) do
    names[step] = step
  end
  names[false] = nil
  for _, label in ipairs(next(names) and model.core:qualified_names() or {}) do
    if names[label] then
      return names[label]
    end
  end
end

--- What turns a name or a path into the spelling that a function uses.
---@param model xylem.Model
---@param action any
---@param warnings string[] gets a line if the function has a name that it will not be shown
---@return (fun(text: string): string)? nil when there is nothing to change, as in a DTD
function spelling.of(model, action, warnings)
  if type(action) ~= "function" or not model.core:has_namespaces() then
    return nil
  end
  local strings, cuts_strings = strings_of(action)
  local has = steps_of(strings)
  local doubt = find_doubt(model, strings, has, cuts_strings)
  if doubt then
    local text = '%sthis function has "%s", but it is shown that name with its prefix'
    table.insert(warnings, text:format(script.place_of(action), doubt))
  end
  local function shorten(prefix, name)
    return has[name] and not (has[prefix .. ":" .. name] or has[prefix .. ":"] or has[prefix]) and name
  end
  return not cuts_strings and function(text)
    return text:find(":", 1, true) and text:gsub(PREFIXED, shorten) or text
  end or nil
end

return spelling
