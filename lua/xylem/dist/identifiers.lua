--- Made-up firms, codes and numbers. Where a range is reserved for examples or tests, they are in it.
local core = require "xylem.core"
local list = require "xylem.list"
local native = require "xylem.dist.native"
local pattern = require "xylem.dist.pattern"
local words = require "xylem.guess.words"

local identifiers = {}

--- Matches of a pattern, with their check digits put right.
local function checked(kind, expression)
  local numbers = pattern(expression)
  return function(rng)
    return core.with_check_digits(kind, numbers(rng))
  end
end

---@return xylem.Draw
function identifiers.company()
  return function(rng)
    return ("%s %s %s"):format(
      rng:pick(words.firm_names),
      rng:pick(words.trades),
      rng:pick(words.legal_forms)
    )
  end
end

--- Codes of ISO 4217.
---@return xylem.Native
function identifiers.currency()
  return native.table("currency", words.currencies)
end

--- Codes of ISO 639.
---@param letters? 2|3 two by default
---@return xylem.Native
function identifiers.language(letters)
  local codes = ({ [2] = words.languages, [3] = words.three_letter_languages })[letters or 2]
  return native.table("language", codes or native.refuse("language", "a code has 2 or 3 letters"))
end

---@param layout? string as in the default, "+COUNTRY AREA NUMBER"
---@return xylem.Draw
function identifiers.phone(layout)
  if type(layout or "") ~= "string" then
    native.refuse("phone", "expected a layout such as '+COUNTRY-AREA-NUMBER', got %s", type(layout))
  end
  local ranges = list.map(words.phones, function(range)
    return { range[1], range[2], pattern(range[3]) }
  end)
  return function(rng)
    local country, area, numbers = table.unpack(rng:pick(ranges))
    local text = (layout or "+COUNTRY AREA NUMBER"):gsub("COUNTRY", country):gsub("AREA", area)
    return (text:gsub("NUMBER", numbers(rng)))
  end
end

---@return xylem.Draw
function identifiers.url()
  return function(rng)
    local host = rng:pick(words.firm_names):lower() .. "." .. rng:pick(words.domains)
    return ("https://%s/%s"):format(host, rng:pick(words.pages))
  end
end

--- Random ones, of version 4.
---@return xylem.Draw
function identifiers.uuid()
  return function(rng)
    local layout = "%08x-%04x-4%03x-%04x-%012x"
    local variant = rng:int(0x8000, 0xBFFF)
    return layout:format(
      rng:int(0, (1 << 32) - 1),
      rng:int(0, 0xFFFF),
      rng:int(0, 0xFFF),
      variant,
      rng:int(0, (1 << 48) - 1)
    )
  end
end

---@return xylem.Draw
function identifiers.iban()
  return checked("IBAN", "AT00[0-9]{16}|DE00[0-9]{18}|GB00TEST[0-9]{14}|NL00TEST[0-9]{10}")
end

--- A 0 in the eighth place marks a BIC for tests.
---@return xylem.Native
function identifiers.bic()
  return pattern "[A-Z]{4}(AT|DE|FR|GB|NL)[A-Z]0"
end

--- GS1 keeps the prefix 952 for examples.
---@param digits? 8|13|14 thirteen by default
---@return xylem.Draw
function identifiers.gtin(digits)
  local expression = ({ [8] = "952[0-9]{5}", [13] = "952[0-9]{10}", [14] = "0952[0-9]{10}" })[digits or 13]
  return checked("GTIN", expression or native.refuse("gtin", "a GTIN has 8, 13 or 14 digits"))
end

--- They begin as the numbers do that payment services give out for tests.
---@return xylem.Draw
function identifiers.card_number()
  return checked("Luhn", "(400000|411111|555555)[0-9]{10}")
end

return identifiers
