--- Random documents, and random XPath expressions over their names.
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

-- For 2.0, whose forms keep to its types. I is an integer and D a decimal; Q is some integers, and W some
-- strings; Y is a date, and R a regular expression. Saxon 9.9 goes astray on `??`, on remove(), and
-- on a group that took part only in an attempt that failed.
local FORMS_2 = {
  N = {
    "#P",
    "//#P",
    "//#P",
    "#N/#P",
    "(#N)[#B]",
    "(#N union #N)",
    "(#N except #N)",
    "(#N intersect #N)",
    "//*:a",
    "#N/(#P | #P)",
    "reverse(#N)",
  },
  P = { "#T", "#X::#T", "#T[#I]", "#X::#T[#B]" },
  T = { "a", "b", "c", "*", "element()", "text()" },
  X = AXES,
  I = {
    "0",
    "1",
    "2",
    "7",
    "count(#N)",
    "count(#W)",
    "(#I + #I)",
    "(#I - #I)",
    "(#I * #I)",
    "(#I idiv 3)",
    "(#I mod 3)",
    "abs(#I)",
    "sum(#Q)",
    "max((#Q, #I))",
    "string-length(#S)",
    "xs:integer(#D)",
    "(if (#B) then #I else #I)",
    "month-from-date(#Y)",
    "days-from-duration(#Y - #Y)",
  },
  D = {
    "0.5",
    "2.675",
    "-1.25",
    "#I",
    "(#D + #D)",
    "(#D * #D)",
    "(#D div 8)",
    "round(#D)",
    "round-half-to-even(#D, 1)",
    "floor(#D)",
    "sum(#N[. castable as xs:decimal]/xs:decimal(.))",
    "(round(#D * 100) div 100)",
    "xs:decimal(string(#D))",
  },
  Q = {
    "(#I, #I)",
    "(#I mod 4 to 4)",
    "(for $i in #Q return $i * #I)",
    "string-to-codepoints(#S)",
    "reverse(#Q)",
    "index-of(#W, #S)",
    "#Q[. > 1]",
    "#N/count(*)",
    "subsequence(#Q, #I, 2)",
    "insert-before(#Q, #I, #Q)",
  },
  W = {
    "(#S, #S)",
    "tokenize(#S, '#R')",
    "#N/name()",
    "#N/string()",
    "distinct-values(#W)",
    "(for $w in #W return concat($w, #S))",
  },
  S = {
    "'ab c'",
    "'Abcab-12'",
    "string((#N)[1])",
    "string(#D)",
    "string(#Y)",
    "upper-case(#S)",
    "lower-case(#S)",
    "string-join(#W, '-')",
    "replace(#S, '#R', '[$0]')",
    "replace(#S, '(#R)(.)', '$1,$1', 'i')",
    "substring(#S, #I)",
    "concat(#S, #I)",
    "normalize-space(#S)",
    "codepoints-to-string(reverse(string-to-codepoints(#S)))",
  },
  R = {
    "a",
    "b",
    "[a-c]",
    "\\d",
    "\\s",
    "[^b]",
    ".",
    "\\p{Ll}",
    "#R#R",
    "#R#R",
    "(#R|#R)",
    "(#R)+",
    "(#R)+?",
    "(#R){1,2}",
    "#R(#R)*",
    "(^#R)",
    "(#R$)",
  },
  Y = {
    "xs:date('2024-01-31')",
    "xs:date('2023-12-01')",
    "(#Y + xs:yearMonthDuration('P1M') * (#I mod 30))",
    "(#Y - xs:dayTimeDuration('P1D') * (#I mod 99))",
  },
  B = {
    "exists(#N)",
    "empty(#Q)",
    "(#D lt #D)",
    "(#S eq #S)",
    "(#S ge #S)",
    "(#Q = #Q)",
    "(#W != #W)",
    "(#N = #W)",
    "(#Y le #Y)",
    "not(#B)",
    "(#B and #B)",
    "(#B or #B)",
    "matches(#S, '#R')",
    "ends-with(#S, #S)",
    "(#S castable as xs:integer)",
    "(#D instance of xs:decimal)",
    "(some $n in #N satisfies $n/(#B))",
    "(every $i in #Q satisfies $i > #I)",
    "(let $v := #Q return count($v) > sum($v))",
  },
}
local LEAVES_2 = {
  N = "//*",
  P = "*",
  T = "*",
  X = "child",
  I = "2",
  D = "1.5",
  Q = "(1, 3)",
  W = "('a', 'b')",
  S = "'cab 1'",
  R = "[ab]",
  Y = "xs:date('2020-02-29')",
  B = "true()",
}

local VERSION_1, VERSION_2 = { forms = FORMS, leaves = LEAVES }, { forms = FORMS_2, leaves = LEAVES_2 }

local function expand(rng, grammar, kind, depth, is_in_predicate)
  local form = depth > 0 and rng:pick(grammar.forms[kind]) or grammar.leaves[kind]
  form = kind == "F" and is_in_predicate and rng:pick { form, form, "position()", "last()" } or form
  return (
    form:gsub("(%[?)#(%u)", function(bracket, inner)
      return bracket
        .. expand(
          rng,
          grammar,
          inner,
          depth - (inner:find "[TXA]" and 0 or 1),
          is_in_predicate or bracket ~= ""
        )
    end)
  )
end

--- An expression that gives a string.
---@param rng xylem.Rng
---@return string
function xpath.expression(rng)
  local kind = rng:pick { "L", "L", "F", "S", "B" }
  local inner = expand(rng, VERSION_1, kind, 5)
  local form = ({ L = "concat(count(@), ':', name((@)[last()]), ':', @)", F = "string(round(64 * @))" })[kind]
  return (form or "string(@)"):gsub("@", (inner:gsub("%%", "%%%%")))
end

--- The same in XPath 2.0.
---@param rng xylem.Rng
---@return string
function xpath.expression_2(rng)
  local inner = expand(rng, VERSION_2, rng:pick { "I", "D", "Q", "W", "S", "S", "B" }, 4)
  return ("string-join(for $item in %s return string($item), ' ')"):format(inner)
end

return xpath
