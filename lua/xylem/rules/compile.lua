--- Compiles one Schematron schema into a set of rules.
local abstract = require "xylem.rules.abstract"
local list = require "xylem.list"
local source = require "xylem.rules.source"
local xslt = require "xylem.rules.xslt"

---@class xylem.Assertion
---@field name string its id, or else its file and line
---@field id? string
---@field flag? string
---@field role? string
---@field test string
---@field is_report boolean
---@field is_fatal boolean
---@field place string its file and line
---@field expression integer
---@field message (string|integer)[] texts and expressions
---@field diagnostics {id: string, message: (string|integer)[]}[]

---@class xylem.Rule
---@field context string
---@field id? string
---@field place string
---@field expression integer
---@field pattern integer
---@field assertions xylem.Assertion[]

local function set_of(words)
  local set = {}
  for word in words:gmatch "%S+" do
    set[word] = true
  end
  return set
end

local VERSION_1, VERSION_2 = set_of "xslt xslt1 xpath exslt", set_of "xslt2 xslt3 xpath2 xpath3 xpath31"
local MILD = set_of "warning warn caution info information informational note notice hint"
local SEVERE, XSD = set_of "fatal error", "http://www.w3.org/2001/XMLSchema"
local VARIABLES = set_of "let xsl:variable xsl:param"
local KNOWN_CHILDREN = {
  schema = set_of "title p ns phase pattern rules diagnostics properties xsl:function xsl:output",
  pattern = set_of "title p rule",
  rule = set_of "title p assert report",
}

local function is_note(element)
  return element.tag:find "^{[^}]" and not element.tag:find "XInclude}"
end

--- What is passed over might have been a rule.
local function check_children(element)
  for _, child in ipairs(source.children(element)) do
    if not (KNOWN_CHILDREN[element.tag][child.tag] or VARIABLES[child.tag] or is_note(child)) then
      source.refuse(child, "<%s> is not supported in a <%s>", child.tag, element.tag)
    end
  end
  if element.attributes.documents then
    source.refuse(element, "the attribute 'documents' is not supported")
  end
end

local function place_of(element)
  return ("%s:%d"):format(element.file, element.line)
end

--- A scope has `names`, the definitions in sight, and what holds for the whole schema.
local function inner_scope(outer)
  return setmetatable({ names = setmetatable({}, { __index = outer.names }) }, { __index = outer })
end

local function space_of(scope, element, prefix)
  -- The usual XSLT implementation declares xsd, and some rules count on that.
  return scope.prefixes[prefix] or element.namespaces[prefix] or prefix == "xsd" and XSD or nil
end

local function compile_xpath(scope, element, text, how)
  how = how or {}
  how.dialect, how.file = scope.dialect, element.file
  local namespaces = setmetatable({}, {
    __index = function(_, prefix)
      return space_of(scope, element, prefix)
    end,
  })
  local expression, problem = scope.rules.core:compile(text, how, namespaces, scope.names)
  local name = element.attributes.id or element.attributes.name
  return expression or source.refuse(element, "<%s>%s: %s", element.tag, name and " " .. name or "", problem)
end

local function variables_of(element)
  return list.filter(source.children(element), function(child)
    return VARIABLES[child.tag]
  end)
end

--- Global variables and functions may use each other in any order.
local function define_globals(scope, elements)
  local core, numbers = scope.rules.core, {}
  for index, element in ipairs(elements) do
    local name = source.required(element, "name")
    local key, prefix, own = "$" .. name, name:match "^(.*):(.*)$"
    if element.tag == "xsl:function" then
      local space = space_of(scope, element, prefix or "")
        or source.refuse(element, "'%s' lacks a known prefix", name)
      key = ("{%s}%s#%d"):format(space, own, #source.children(element, "xsl:param"))
    end
    numbers[index] = core:declare(element.tag == "xsl:function" and "function" or "global", name)
    scope.names[key] = numbers[index]
    scope.shared[key] = scope.shared[key] or numbers[index]
  end
  return function()
    for index, element in ipairs(elements) do
      local body, parameters = (element.tag == "xsl:function" and xslt.body or xslt.value)(element)
      core:define(numbers[index], compile_xpath(scope, element, body, { parameters = parameters }))
    end
  end
end

local function add_message(scope, element, parts)
  for _, child in ipairs(element) do
    if type(child) == "string" then
      parts[#parts + 1] = child
    elseif child.tag == "name" then
      local path = child.attributes.path
      local form = "for $named in (%s)[1] return if ($named instance of node()) then name($named) else $named"
      parts[#parts + 1] = compile_xpath(scope, child, form:format(path or "."))
    elseif child.tag == "value-of" or child.tag == "xsl:value-of" then
      local stated = source.required(child, "select")
      compile_xpath(scope, child, stated) -- so that an error quotes only what the rules say
      parts[#parts + 1] =
        compile_xpath(scope, child, scope.dialect == "1.0" and stated or xslt.joined(stated, " "))
    elseif child.tag:find "^xsl:" then
      parts[#parts + 1] = compile_xpath(scope, child, xslt.text(child))
    else
      add_message(scope, child, parts)
    end
  end
  return parts
end

local function compile_assertion(scope, element, rule)
  local own, test = element.attributes, source.required(element, "test")
  local levels = (own.flag or own.role) and own or rule.attributes
  local assertion = {
    name = own.id or place_of(element),
    id = own.id,
    flag = levels.flag,
    role = levels.role,
    test = test,
    is_report = element.tag == "report",
    is_fatal = SEVERE[(levels.flag or ""):lower()]
      or not (MILD[(levels.flag or ""):lower()] or MILD[(levels.role or ""):lower()]),
    place = place_of(element),
    expression = compile_xpath(scope, element, test),
    message = add_message(scope, element, {}),
    diagnostics = {},
  }
  for id in (own.diagnostics or ""):gmatch "%S+" do
    local diagnostic = scope.diagnostics[id] or source.refuse(element, "there is no diagnostic '%s'", id)
    table.insert(assertion.diagnostics, { id = id, message = add_message(scope, diagnostic, {}) })
  end
  return assertion
end

local function compile_rule(outer, element)
  check_children(element)
  local rules, scope, context = outer.rules, inner_scope(outer), source.required(element, "context")
  local rule =
    { context = context, id = element.attributes.id, place = place_of(element), pattern = #rules.patterns }
  rule.expression = compile_xpath(scope, element, context, { is_pattern = true })
  for _, variable in ipairs(variables_of(element)) do
    local name = source.required(variable, "name")
    local number = rules.core:declare("local", name)
    rules.core:define(number, compile_xpath(scope, variable, xslt.value(variable)))
    scope.names["$" .. name] = number
  end
  rule.assertions = list.map(source.children(element), function(child)
    return (child.tag == "assert" or child.tag == "report") and compile_assertion(scope, child, element)
  end)
  rules.core:add(rule.pattern, rule.expression, rule)
  table.insert(rules.rules, rule)
  list.extend(rules.assertions, rule.assertions)
end

local function scope_of(rules, schema)
  local binding = (schema.attributes.queryBinding or "xslt"):lower()
  local scope = { rules = rules, prefixes = {}, diagnostics = {}, names = {} }
  scope.shared = scope.names
  scope.dialect = VERSION_1[binding] and "1.0"
    or VERSION_2[binding] and "2.0"
    or source.refuse(schema, "the query binding '%s' is not supported; xslt and xslt2 are", binding)
  for _, ns in ipairs(source.children(schema, "ns")) do
    local prefix, uri = source.required(ns, "prefix"), source.required(ns, "uri")
    scope.prefixes[prefix], rules.prefixes[prefix] = uri, rules.prefixes[prefix] or uri
  end
  for _, group in ipairs(source.children(schema, "diagnostics")) do
    for _, diagnostic in ipairs(source.children(group, "diagnostic")) do
      scope.diagnostics[source.required(diagnostic, "id")] = diagnostic
    end
  end
  return scope
end

--- The phase that is asked for, or else the schema's default. Nil stands for all patterns.
local function find_phase(rules, schema)
  local phases = {}
  for _, phase in ipairs(source.children(schema, "phase")) do
    local id = source.required(phase, "id")
    phases[id], rules.phases[id] = phase, true
  end
  local default = schema.attributes.defaultPhase or "#ALL"
  if rules.phase == "#ALL" or phases[rules.phase] or default == "#ALL" then
    return phases[rules.phase]
  end
  return phases[default] or source.refuse(schema, "the default phase '%s' does not exist", default)
end

local function active_patterns(schema, phase)
  local patterns, is_active, exists = abstract.patterns(schema), {}, {}
  for _, pattern in ipairs(patterns) do
    exists[pattern.attributes.id or ""] = true
  end
  for _, active in ipairs(phase and source.children(phase, "active") or {}) do
    local id = source.required(active, "pattern")
    is_active[id] = exists[id] or source.refuse(active, "there is no pattern '%s'", id)
  end
  return list.filter(patterns, function(pattern)
    return not phase or is_active[pattern.attributes.id]
  end)
end

--- As in the usual XSLT implementation, a pattern's variable can also be read from other patterns.
---@param rules xylem.Rules
---@param schema xylem.RuleElement
return function(rules, schema)
  check_children(schema)
  local scope, phase = scope_of(rules, schema), find_phase(rules, schema)
  local globals =
    list.concat { variables_of(schema), variables_of(phase or {}), source.children(schema, "xsl:function") }
  local patterns, scopes, bodies = active_patterns(schema, phase), {}, { define_globals(scope, globals) }
  for index, pattern in ipairs(patterns) do
    check_children(pattern)
    scopes[index] = inner_scope(scope)
    bodies[index + 1] = define_globals(scopes[index], variables_of(pattern))
  end
  for _, compile_bodies in ipairs(bodies) do
    compile_bodies()
  end
  for index, pattern in ipairs(patterns) do
    table.insert(rules.patterns, { id = pattern.attributes.id })
    for _, rule in ipairs(source.children(pattern, "rule")) do
      compile_rule(scopes[index], rule)
    end
  end
end
