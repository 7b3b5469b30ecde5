--- Random documents, and random XPath 1.0 expressions over their names.
local xpath = {}

local NAMES, VALUES = { "a", "b", "c" }, { "1", "2", "0.5", "-3", " 4 ", "x", "ab c", "é" }
local AXES = {
  "ancestor",
  "ancestor-or-self",
  "child",
  "descendant",
  "descendant-or-self",
  "following-sibling",
  "parent",
  "preceding-sibling",
  "self",
  "following",
  "preceding",
}

local function element(rng, depth)
  local name, parts = rng:pick(NAMES), {}
  for index = 1, depth > 0 and rng:int(0, 4) or 0 do
    local other = rng:pick { "<!--n-->", "<?pi d?>", rng:pick(VALUES), rng:pick(VALUES) }
    parts[index] = rng:float() < 0.7 and element(rng, depth - 1) or other
  end
  local attribute = rng:pick { "", "", ' k="' .. rng:pick(VALUES) .. '"', ' k="1" xml:lang="en-GB"' }
  return ("<%s%s>%s</%s>"):format(
    name,
    attribute,
    #parts > 0 and table.concat(parts) or rng:pick(VALUES),
    name
  )
end

---@param rng xylem.Rng
---@return string
function xpath.document(rng)
  return ("<r>%s%s</r>"):format(element(rng, 3), element(rng, 2))
end

-- Each letter after a # stands for a random expression: of nodes, a step, a number, a string, a boolean, or
-- any. libxml2 goes astray on the axis `following` from an attribute, so attributes end their paths.
local FORMS = {
  N = { "#P", "#P", "//#P", "/r/#P", "#N/#P", "#N//#P", "(#N)[#A]", "(#N | #N)", ".", "..", "(//*)[#F]" },
  L = { "#N", "#N", "#N/@k", "#N/@*" },
  P = { "#T", "#T", "#X::#T", "#X::#T[#A]", "#T[#F]", "#X::#T[#F][#B]" },
  T = { "a", "b", "c", "*", "*", "node()", "text()", "comment()", "processing-instruction('pi')" },
  F = {
    "1",
    "2",
    "0.5",
    "count(#L)",
    "sum(#L)",
    "(#A + #F)",
    "(#F - #A)",
    "(#F * #F)",
    "(#F div 4)",
    "(#F mod 2)",
    "-#F",
    "floor(#F)",
    "ceiling(#A)",
    "round(#F)",
    "string-length(#S)",
    "number(#A)",
    "(#F div 0)",
  },
  S = {
    "'x'",
    "''",
    "' 1'",
    "name(#L)",
    "local-name(#L)",
    "string(#L)",
    "concat(#S, #B)",
    "substring(#S, #F)",
    "substring(#S, #F, #F)",
    "normalize-space(#S)",
    "translate(#S, 'ab1é', 'é2')",
    "substring-before(#S, #S)",
    "substring-after(#S, #S)",
    "string(count(#L) div 2)",
  },
  B = {
    "true()",
    "(#A = #A)",
    "(#A != #A)",
    "(#A < #A)",
    "(#A >= #A)",
    "(#A and #A)",
    "(#A or #A)",
    "not(#A)",
    "contains(#S, #S)",
    "starts-with(#S, #S)",
    "lang('en')",
    "boolean(#A)",
    "(#F < #F = #B)",
  },
  A = { "#L", "#L", "#F", "#S", "#B" },
  X = AXES,
}
local LEAVES = { N = "*", L = "*", P = "*", T = "*", F = "2", S = "'a'", B = "false()", A = "1", X = "child" }

local function expand(rng, kind, depth, is_in_predicate)
  local form = depth > 0 and rng:pick(FORMS[kind]) or LEAVES[kind]
  form = kind == "F" and is_in_predicate and rng:pick { form, form, "position()", "last()" } or form
  return (
    form:gsub("(%[?)#(%u)", function(bracket, inner)
      return bracket
        .. expand(rng, inner, depth - (inner:find "[TXA]" and 0 or 1), is_in_predicate or bracket ~= "")
    end)
  )
end

--- An expression that gives a string.
---@param rng xylem.Rng
---@return string
function xpath.expression(rng)
  local kind = rng:pick { "L", "L", "F", "S", "B" }
  local inner = expand(rng, kind, 5)
  local form = ({ L = "concat(count(@), ':', name((@)[last()]), ':', @)", F = "string(round(64 * @))" })[kind]
  return (form or "string(@)"):gsub("@", (inner:gsub("%%", "%%%%")))
end

return xpath
