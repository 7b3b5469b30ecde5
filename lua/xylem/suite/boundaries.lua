--- The values that test a datatype: each facet at its boundary, and just past it.
local datatype = require "xylem.suite.datatype"
local list = require "xylem.list"
local xpath = require "xylem.query.xpath"

--- It has a `value`, or else says `why` there is none.
---@class xylem.Boundary
---@field what string
---@field is_valid boolean
---@field value? string
---@field fallbacks? string[] for where a key or a reference cannot have that value
---@field is_any? true any valid value would do as well
---@field why? string

local boundaries = {}

local MOST_LENGTH, MOST_DIGITS, DRAWS = 100000, 1000, 40
local MOST_XMLLINT_DIGITS = 24
local BOUNDS = { "minInclusive", "minExclusive", "maxInclusive", "maxExclusive" }
local MARKUP = { [[<a href="x">'R&D' ]] .. "]]></a>", [[<&>"']], "a&b", "&" }
local LETTERS = { "Zoë Łódź Ελλάδα 東京", "ZoëŁódź", "Zoë", "é" }
local REALS = { "INF", "-INF", "NaN", "1.5E3" }
local SPECIAL_VALUES = { boolean = { "true", "false", "1", "0" }, float = REALS, double = REALS }
-- xmllint lets the built-in lists of these be empty.
local IS_BUILT_IN_ITEM = { NMTOKEN = true, IDREF = true, ENTITY = true }
local IS_NAME = { QName = true, NOTATION = true }

local function length_cases(own, add)
  local facets = own.facets
  local least, most = facets.minLength, facets.maxLength
  local function sample(length, type)
    return type:with({ minLength = length, maxLength = length }):samples(1)
  end
  for _, facet in ipairs { "minLength", "maxLength" } do
    local limit, step = facets[facet], facet == "minLength" and -1 or 1
    local name = ("%s %s"):format(least == most and "length" or facet, limit)
    if limit and limit > MOST_LENGTH then
      add(name, true, {}, "it is too long (limit suite-length)")
    elseif
      limit and not (step < 0 and limit == 1 and facets.list and IS_BUILT_IN_ITEM[facets.list.type or false])
    then
      if least ~= most or step < 0 then
        add(name, true, sample(limit, own))
      end
      add(("%s, with %d"):format(name, limit + step), false, sample(limit + step, own))
    end
  end
end

--- Numbers of exactly so many digits, the largest first.
local function with_digits(type, total)
  local texts, patterns = {}, {}
  for places = 0, math.min(total, type.facets.fractionDigits or total, 40) do
    local whole, fraction = total - places, places > 0 and "." .. ("9"):rep(places) or ""
    texts[#texts + 1] = (whole > 0 and ("9"):rep(whole) or "0") .. fraction
    patterns[#patterns + 1] = (whole > 0 and ("[1-9][0-9]{%d}"):format(whole - 1) or "0")
      .. (places > 0 and ("\\.[0-9]{%d}[1-9]"):format(places - 1) or "")
  end
  local found = list.find(texts, function(text)
    return type:accepts(text)
  end)
  return found and { found } or type:matching(("-?(%s)"):format(table.concat(patterns, "|"))):samples(1)
end

local function with_places(type, places)
  local plain = places == 0 and "1" or "1." .. ("0"):rep(places - 1) .. "1"
  local pattern = places == 0 and "-?[0-9]+" or ("-?[0-9]+\\.[0-9]{%d}[1-9]"):format(places - 1)
  return type:accepts(plain) and { plain } or type:matching(pattern):samples(1)
end

local function digit_cases(own, add)
  for _, facet in ipairs { "totalDigits", "fractionDigits" } do
    local limit, find = own.facets[facet], facet == "totalDigits" and with_digits or with_places
    if limit and limit < MOST_DIGITS then
      local name = ("%s %d"):format(facet, limit)
      add(name, true, find(own, limit))
      add(("%s, with %d"):format(name, limit + 1), false, find(own:with { [facet] = false }, limit + 1))
    end
  end
end

local function evaluate(expression, ...)
  local is_sound, result =
    pcall(xpath, "<a/>", "string(" .. expression:format(...) .. ")", { dialect = "2.0" })
  return is_sound and result and result[1] or nil
end

local function decimal_neighbours(facets, bound, sign)
  local places = facets.type == "integer" and 0
    or facets.fractionDigits
    or math.max(#(bound:match "%.(%d*)" or ""), 2)
  local texts = {}
  for own = math.min(places, 18), 0, -1 do
    local unit = own == 0 and "1" or "0." .. ("0"):rep(own - 1) .. "1"
    texts[#texts + 1] = evaluate("xs:decimal('%s') %s %s", bound, sign, unit)
  end
  return texts
end

local function real_neighbours(facets, bound, sign)
  local number, digits = tonumber(bound), facets.type == "float" and 6 or 12
  if not number then
    return {}
  end
  local unit = 10 ^ (math.floor(math.log(number == 0 and 1 or math.abs(number), 10)) - digits + 1)
  return {
    (("%%.%dG"):format(digits):format(sign == "+" and number + unit or number - unit):gsub("E%+", "E")),
  }
end

--- One more or less in each of its numbers, from the last. That of a time zone stays.
local function field_neighbours(bound, sign)
  local texts, zone = {}, bound:match "[+-]%d%d:%d%d$" or ""
  for start, digits, stop in bound:sub(1, #bound - #zone):gmatch "()(%d+)()" do
    local number = math.tointeger(digits) and math.tointeger(digits) + (sign == "+" and 1 or -1)
    if number and number >= 0 then
      table.insert(
        texts,
        1,
        bound:sub(1, start - 1) .. ("%%0%dd"):format(math.min(#digits, 20)):format(number) .. bound:sub(stop)
      )
    end
  end
  return texts
end

--- A duration counts in seconds, or in months if it has only those and years.
local function duration_neighbour(bound, sign)
  local in_months = bound:find "^%-?P[%dYM]+$"
  local type, unit = in_months and "yearMonthDuration" or "dayTimeDuration", in_months and "P1M" or "PT1S"
  return evaluate("xs:%s('%s') %s xs:%s('%s')", type, bound, sign, type, unit)
end

--- By way of a whole date, in a leap year.
local function partial_date_neighbour(type, bound, sign)
  local own, zone = bound:match(type == "gYearMonth" and "^(%d+%-%d%d)(.*)" or "^%-%-(%d%d%-%d%d)(.*)")
  local day = own and (type == "gMonthDay" and "2000-" .. own or own .. (sign == "+" and "-28" or "-01"))
  local days = type == "gYearMonth" and sign == "+" and 4 or 1
  local moved = day and evaluate("xs:date('%s') %s xs:dayTimeDuration('P%dD')", day, sign, days)
  return moved and (type == "gYearMonth" and moved:sub(1, -4) or "-" .. moved:sub(-6)) .. zone
end

--- The values next to a bound on one side, nearest first.
local function neighbours(facets, bound, sign)
  local unit = ({ date = "P1D", dateTime = "PT1S", time = "PT1S" })[facets.type]
  if facets.type == "integer" or facets.type == "decimal" then
    return decimal_neighbours(facets, bound, sign)
  elseif facets.type == "float" or facets.type == "double" then
    return real_neighbours(facets, bound, sign)
  elseif unit then
    return { evaluate("xs:%s('%s') %s xs:dayTimeDuration('%s')", facets.type, bound, sign, unit) }
  end
  local nearest = facets.type == "duration" and duration_neighbour(bound, sign)
    or (facets.type == "gYearMonth" or facets.type == "gMonthDay")
      and partial_date_neighbour(facets.type, bound, sign)
  return list.concat {
    { nearest or nil },
    field_neighbours(bound, sign),
    field_neighbours(bound, sign == "+" and "-" or "+"),
  }
end

local function bound_cases(own, add)
  for _, facet in ipairs(BOUNDS) do
    local bound = own.facets[facet]
    if bound then
      local is_min, is_inclusive = facet:find "^min", facet:find "In"
      local opposite = (is_min and "max" or "min") .. (is_inclusive and "Exclusive" or "Inclusive")
      local beyond = own:with { [facet] = false, [is_min and "maxInclusive" or "minInclusive"] = false }
      beyond = beyond:with { [opposite] = bound }
      local function spelt(type, texts)
        return list.map(texts, function(text)
          return type:spell(text)
        end)
      end
      local name = ("%s %s"):format(facet, bound)
      local inside = is_inclusive and { bound } or neighbours(own.facets, bound, is_min and "+" or "-")
      local outside = is_inclusive and neighbours(own.facets, bound, is_min and "-" or "+") or { bound }
      add(name, true, spelt(own, inside))
      outside = spelt(beyond, outside)
      add(name, false, outside[1] and outside or beyond:samples(1))
    end
  end
end

--- Slips in a value, and then values of a wider type.
local function near_misses(value, wider)
  local last = utf8.offset(value, -1) or 1
  local prefix = IS_NAME[wider.facets.type] and value:match "^.*[:}]" or ""
  local rest = value:sub(#prefix + 1)
  local slips = {
    prefix .. rest:lower(),
    prefix .. rest:upper(),
    value .. value:sub(last),
    value:sub(1, last - 1) .. "!",
    value .. "X",
  }
  list.extend(slips, { value:sub(1, last - 1), "+" .. value, "0" .. value, value .. "Z" })
  return list.filter(list.extend(slips, wider:samples(DRAWS)), function(text)
    return text ~= "" and wider:surely_accepts(text)
  end)
end

local function pattern_cases(own, add)
  for _, pattern in ipairs(own.facets.patterns) do
    local samples, name = own:samples(1), "pattern " .. pattern
    local others = list.filter(own.facets.patterns, function(other)
      return other ~= pattern
    end)
    add(name, true, samples).is_any = true
    add(name, false, near_misses(samples[1] or "", own:with { patterns = others }))
  end
end

local function listed_cases(own, add)
  local values = own.facets.values
  for _, value in ipairs(values) do
    add(('the value "%s"'):format(value), true, { own:spell(value) })
  end
  local name = #values == 1 and "the fixed value" or "the enumeration"
  add(name, false, near_misses(values[1] or "", own:with { values = false }))
end

local function text_cases(own, add)
  for _, value in ipairs(SPECIAL_VALUES[own.facets.type] or {}) do
    if own:surely_accepts(value) then
      add(('the value "%s"'):format(value), true, { value })
    end
  end
  for _, case in ipairs {
    { "markup characters", MARKUP },
    { "letters beyond ASCII", LETTERS },
    { "no text", { "" } },
  } do
    local texts = list.filter(case[2], function(each)
      return own:surely_accepts(each)
    end)
    if texts[1] then
      add(case[1], true, texts).fallbacks = list.slice(texts, 2)
    end
  end
end

local function has_too_many_digits(text)
  return text:find "^[+-]?[%d.]+$" and #text:gsub("^[+-]?0*", ""):gsub("%.", "") > MOST_XMLLINT_DIGITS
end

local cases_of

--- A member's cases, as far as they hold for the list or the union too.
local function member_cases(own, member, add)
  for _, case in ipairs(cases_of(member)) do
    local value, least = case.value, own.facets.minLength or 1
    if value and own.facets.list then
      local others = datatype.new(member):samples(math.min(least, MOST_LENGTH) - 1)
      value = value:find "^%S+$" and table.concat(list.concat { { value }, others }, " ")
    end
    if value and own[case.is_valid and "surely_accepts" or "surely_refuses"](own, value) then
      add((own.facets.list and "an item with " or "a member with ") .. case.what, case.is_valid, { value })
    end
  end
  for _, value in ipairs(own.facets.union and datatype.new(member):samples(1) or {}) do
    if own:accepts(value) then
      add("a member of type " .. (member.type or "list"), true, { value })
    end
  end
end

function cases_of(facets)
  local own, cases = datatype.new(facets), {}
  local is_number = facets.type == "integer" or facets.type == "decimal"
  local function add(what, is_valid, texts, why)
    local value = list.find(texts, function(text)
      if is_valid then
        return own:surely_accepts(text) and not (is_number and has_too_many_digits(text))
      end
      return own:surely_refuses(text)
    end)
    why = why
      or not is_valid and "no value breaks this facet and keeps the others"
      or texts[1] and own:accepts(texts[1]) and "a validator in wide use would wrongly refuse that value"
      or "the other facets allow no such value"
    cases[#cases + 1] = { what = what, is_valid = is_valid, value = value, why = not value and why or nil }
    return cases[#cases]
  end
  if facets.values then
    listed_cases(own, add)
  elseif not IS_NAME[facets.type] then
    for _, add_cases in ipairs { length_cases, digit_cases, bound_cases, pattern_cases } do
      add_cases(own, add)
    end
    if facets.type then
      text_cases(own, add)
    end
    for _, member in ipairs(facets.union or { facets.list }) do
      member_cases(own, member, add)
    end
  end
  return cases
end

---@param facets xylem.Facets
---@return xylem.Boundary[]
function boundaries.of(facets)
  return cases_of(facets)
end

local WRONG = {
  integer = "1.5",
  decimal = "1,5",
  float = "1,5",
  double = "1,5",
  boolean = "yes",
  date = "2023-02-29",
  dateTime = "2023-02-28 12:00:00",
  time = "25:00:00",
  hexBinary = "0G",
  base64Binary = "QQ=",
  duration = "P1H",
}

--- A text that is not of the built-in type, whatever the facets; or nil if any text would be.
---@param facets xylem.Facets
---@return string?
function boundaries.wrong_type(facets)
  local own, text = datatype.new(facets), WRONG[(facets.list or facets).type] or "not/one"
  local function is_wrong(part)
    if part.union then
      return list.all(part.union, is_wrong)
    end
    return part.list and is_wrong(part.list)
      or part.type and not datatype.new({ type = part.type }):accepts(text)
  end
  return not facets.values and is_wrong(facets) and not own:accepts(text) and text or nil
end

return boundaries
