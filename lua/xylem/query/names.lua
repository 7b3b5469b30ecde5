--- The names in an XPath. A user writes them as in `--root` and scripts, where one without a prefix
--- matches in any namespace. XPath has no such rule, so for libxml2 each is written out as a predicate.
local core = require "xylem.core"
local namespaces = require "xylem.namespaces"
local options = require "xylem.options"

local names = { PATTERN = "[%a_\128-\255][%w_.\128-\255-]*" }

local NAME = names.PATTERN
local TOKENS = { "'[^']*'", '"[^"]*"', "[%d.]+", NAME .. ":" .. NAME, NAME .. ":%*", NAME, "::", "." }

--- XPath's functions and tests of a node's kind.
local CALLS = {}
for name in ([[
  boolean ceiling comment concat contains count false floor lang last local-name name namespace-uri node
  normalize-space not number position processing-instruction round starts-with string string-length
  substring substring-after substring-before sum text translate true]]):gmatch "%S+" do
  CALLS[name] = true
end

local function token_at(text, at)
  for _, pattern in ipairs(TOKENS) do
    local space, token, after = text:match("^(%s*)(" .. pattern .. ")()", at)
    if token then
      return space, token, after
    end
  end
end

local function check_call(name)
  if name == "id" then
    options.refuse("id() cannot be used here; compare the attribute, as in //*[@id = 'b1']")
  end
  options.choose("XPath 1.0 function", name, CALLS)
end

--- Replaces each test of an element's or attribute's name. Whether "*" or "div" is a name or an operator
--- depends on the token before it.
local function map_tests(text, replace)
  local parts, at, wants_operand, axis = {}, 1, true, "child"
  while text:find("%S", at) do
    local space, token, after = token_at(text, at)
    local is_word = token == "*" or token:find("^" .. NAME)
    if token == "$" then
      options.refuse("a query has no variables; put the value in its place")
    elseif not is_word then
      wants_operand = not token:find "^[%])'\"%d.]"
      axis = token == "@" and "attribute" or token == "::" and axis or "child"
    elseif not wants_operand then
      wants_operand = true
    elseif text:find("^%s*::", after) then
      axis = token
    elseif text:find("^%s*%(", after) then
      check_call(token)
    else
      token, wants_operand = axis == "namespace" and token or replace(token, axis == "attribute"), false
    end
    parts[#parts + 1], at = space .. token, after
  end
  return table.concat(parts)
end

local function check_name(model, name)
  local is_found, nearest = core.find_name(model.core, name)
  if not is_found then
    local hint = nearest and ("; did you mean '%s'?"):format(nearest) or ""
    options.refuse("the schema has no element or attribute '%s'%s", name, hint)
  end
end

--- To a DTD, a prefix is part of the name.
local function test_as_spelt(model, name)
  if name:sub(-1) == "*" then
    return name == "*" and name or ("*[starts-with(name(), '%s')]"):format(name:sub(1, -2))
  end
  check_name(model, name)
  return ("*[name() = '%s']"):format(name)
end

--- The xsi: attributes are not a schema's own, so only a name with that prefix matches them.
local function test_in_namespace(model, name, is_attribute, spaces)
  local prefix, rest = name:match "^(.-):(.*)"
  local space = prefix and (spaces[prefix] or prefix == "xsi" and namespaces.XSI)
  rest = rest or name
  if prefix and not space then
    options.refuse("the schema has no prefix '%s'; write '%s' without it", prefix, rest)
  elseif rest ~= "*" and space ~= namespaces.XSI then
    check_name(model, name)
  end
  local test = rest == "*" and "*" or ("*[local-name() = '%s']"):format(rest)
  if space then
    return ('%s[namespace-uri() = "%s"]'):format(test, space), space == namespaces.XSI
  end
  return is_attribute and ('%s[namespace-uri() != "%s"]'):format(test, namespaces.XSI) or test
end

--- Refuses what is not XPath, and names that the schema lacks.
---@param model xylem.Model
---@param text string
---@return string expression that means the same to libxml2
---@return boolean has_xsi it asks about xsi: attributes
function names.resolve(model, text)
  if not utf8.len(text) then
    options.refuse("the query is not UTF-8 text")
  end
  options.insist(core.check_xpath(text))
  local spaces, has_xsi = core.namespaces(model.core), false
  local expression = map_tests(text, function(name, is_attribute)
    if not spaces then
      return test_as_spelt(model, name)
    end
    local test, is_xsi = test_in_namespace(model, name, is_attribute, spaces)
    has_xsi = has_xsi or is_xsi == true
    return test
  end)
  return expression, has_xsi
end

return names
