--- Turns the XSLT that rules embed into XPath: a variable into `let`, and a choice into `if`.
local list = require "xylem.list"
local quote = require("xylem.explain.phrases").quote
local source = require "xylem.rules.source"

local xslt = {}

--- The strings of an expression's items, with a separator between them.
---@param expression string
---@param separator string
---@return string
function xslt.joined(expression, separator)
  return ("string-join(for $item in (%s) return string($item), %s)"):format(expression, quote(separator))
end

--- Where the element declares an atomic type, its value is cast to that.
local function as_declared(element, expression)
  local declared, count = (element.attributes.as or ""):match "^%s*([%w_.-]+:%a+)%s*([?*+]?)%s*$"
  if not declared then
    return expression
  end
  local cast = declared:find ":anyAtomicType$" and "data" or declared
  local form = count == "" and "%s(exactly-one((%s)))" or count == "?" and "%s((%s))"
  return form and form:format(cast, expression)
    or ("for $item in (%s) return %s($item)"):format(expression, cast)
end

local sequence_of

--- What a `let`, a variable or the like stands for.
---@param element xylem.RuleElement
---@return string
function xslt.value(element)
  local stated = element.attributes[element.tag == "let" and "value" or "select"]
  if stated or element.attributes.as then
    return as_declared(element, stated or sequence_of(element, 1))
  end
  return ("xs:untypedAtomic(%s)"):format(xslt.joined(sequence_of(element, 1), ""))
end

local function choice_of(branches, index)
  local branch = branches[index]
  if not branch then
    return "()"
  elseif branch.tag == "xsl:otherwise" then
    return sequence_of(branch, 1)
  end
  local test = source.required(branch, "test")
  return ("if (%s) then %s else (%s)"):format(test, sequence_of(branch, 1), choice_of(branches, index + 1))
end

local INSTRUCTIONS = {
  ["xsl:sequence"] = function(element)
    return source.required(element, "select")
  end,
  ["xsl:value-of"] = function(element, is_truth)
    local stated = element.attributes.select
    if stated and is_truth then
      return stated
    end
    local separator = element.attributes.separator or stated and " " or ""
    return ("xs:untypedAtomic(%s)"):format(xslt.joined(stated or sequence_of(element, 1), separator))
  end,
  ["xsl:text"] = function(element)
    return ("xs:untypedAtomic(%s)"):format(quote(type(element[1]) == "string" and element[1] or ""))
  end,
  ["xsl:choose"] = function(element)
    return choice_of(source.children(element), 1)
  end,
  ["xsl:if"] = function(element)
    return choice_of({ element }, 1)
  end,
}

--- The children from `first` on.
function sequence_of(element, first)
  -- A truth that is spelt out only to be cast back is left as it is, so that its test can be mended.
  local is_truth = element.attributes and (element.attributes.as or ""):find ":boolean$"
  local parts = {}
  for index = first, #element do
    local child = element[index]
    if type(child) == "string" then
      parts[#parts + 1] = child:find "%S" and ("xs:untypedAtomic(%s)"):format(quote(child)) or nil
    elseif child.tag == "xsl:variable" then
      local name = source.required(child, "name")
      parts[#parts + 1] = ("let $%s := (%s) return %s"):format(
        name,
        xslt.value(child),
        sequence_of(element, index + 1)
      )
      break
    elseif child.tag ~= "xsl:param" then
      local translate = INSTRUCTIONS[child.tag]
        or source.refuse(child, "<%s> is not supported here", child.tag:gsub("^{}", ""))
      parts[#parts + 1] = ("(%s)"):format(translate(child, is_truth))
    end
  end
  return ("(%s)"):format(table.concat(parts, ", "))
end

--- The text of an instruction that stands in a message.
---@param element xylem.RuleElement
---@return string
function xslt.text(element)
  return xslt.joined(sequence_of({ element }, 1), "")
end

--- An xsl:function's body, and the names of its parameters.
---@param element xylem.RuleElement
---@return string
---@return string[]
function xslt.body(element)
  local body, parameters =
    as_declared(element, sequence_of(element, 1)), source.children(element, "xsl:param")
  local names = list.map(parameters, function(parameter)
    local name = source.required(parameter, "name")
    body = ("let $%s := (%s) return (%s)"):format(name, as_declared(parameter, "$" .. name), body)
    return name
  end)
  return body, names
end

return xslt
