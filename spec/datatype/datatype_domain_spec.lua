local api = require "spec.support.api"
local datatypes = require "spec.support.datatypes"
local leaves = require "spec.support.cases.leaves"

local SIZES = {
  { 2, "boolean" },
  { 256, "byte" },
  { 366, "gMonthDay" },
  { 1, { length = 0 } },
  { 256, { type = "hexBinary", length = 1 } },
  { 256, { type = "base64Binary", length = 1 } },
  { 36, { type = "hexBinary", pattern = "[a-fA-F]{2}" } },
  { 37, { type = "decimal", totalDigits = 1 } },
  { 21, { type = "decimal", fractionDigits = 1, minInclusive = -1, maxInclusive = 1 } },
  { 5, { type = "int", pattern = "\\d+", minInclusive = 1, maxInclusive = 5 } },
  { 10, { type = "int", pattern = "\\d{9}", minInclusive = 999999990 } },
  { 100, { type = "int", pattern = "\\+?\\d{1,2}" } },
  { 101, { type = "decimal", pattern = "\\d+\\.\\d{2}", maxInclusive = 1 } },
  { 2, { type = "int", pattern = "\\d{3}", values = { "007", "120" } } },
  { 1, { type = { type = "decimal", values = { "1", "1.0", "25" } }, maxExclusive = 10 } },
  { 3, { type = "integer", minInclusive = ("9"):rep(40), maxInclusive = "1" .. ("0"):rep(39) .. "1" } },
  { 3, { type = "float", minInclusive = "16777216", maxInclusive = "16777220" } },
  { 4, { type = "date", minExclusive = "2020-02-27", maxInclusive = "2020-03-02" } },
  { 25, { type = "date", pattern = "20\\d\\d-02-29" } },
  { 25, { type = "duration", pattern = "PT\\d+H", maxInclusive = "P1D" } },
  { 8, { type = { pattern = "[ab]+" }, pattern = "a.*", length = 4 } },
  { 3, { type = "token", pattern = "[a ]{1,3}[a ]?", minLength = 2, maxLength = 3 } },
  { 6, { list = "boolean", minLength = 1, maxLength = 2 } },
  { 9, { list = { type = "int", minInclusive = 1, maxInclusive = 3 }, pattern = ". ." } },
  {
    4,
    { union = { { type = "int", minInclusive = 1, maxInclusive = 3 }, { values = { "a", "2", "03" } } } },
  },
}

describe("the size of a datatype", function()
  for _, case in ipairs(SIZES) do
    it(("is %d for %s"):format(case[1], datatypes.xsd(case[2]):gsub("</?xs:simpleType>", "")), function()
      assert.is_true(datatypes.has_room(case[2], case[1]))
      assert.is_false(datatypes.has_room(case[2], case[1] + 1))
    end)
  end

  for _, description in ipairs {
    { type = "int", minExclusive = 1, maxExclusive = 2 },
    { type = "date", minInclusive = "2001-01-01", maxInclusive = "2000-01-01" },
    { type = "date", pattern = "19..-.*", minInclusive = "2000-01-01" },
    { type = "duration", minInclusive = "P2D", maxInclusive = "P1D" },
    { type = "float", minExclusive = "INF" },
    { type = "NCName", pattern = "\\d+" },
    { type = "byte", values = { "300" } },
    { list = { length = 0 }, minLength = 1 },
  } do
    it("is 0 for " .. datatypes.xsd(description):gsub("</?xs:simpleType>", ""), function()
      assert.is_false(datatypes.has_room(description, 1))
    end)
  end
end)

describe("values drawn from a bare datatype", function()
  for name, form in pairs {
    anyURI = "^https://example%.org/%l+$",
    date = "^202%d%-%d%d%-%d%d$",
    decimal = "^[1-9]%d?%d?%d?%.?%d?%d?$",
    duration = "^P?T?%d+[DS]$",
    language = "^%l%l%-?%u*$",
    long = "^[1-9]%d?%d?%d?$",
    QName = "^%l+$",
    token = "^[%l ]+$",
  } do
    it("are plausible for " .. name, function()
      for _, value in ipairs(datatypes.draw(name, 50)) do
        assert.matches(form, value)
      end
    end)
  end

  it("respell an enumerated value to match a pattern", function()
    assert.same({ "007" }, datatypes.draw({ type = "int", pattern = "\\d{3}", values = { 7 } }, 1))
  end)

  it("keep clear of a union's IDREF", function()
    local values = datatypes.draw({ union = { "xs:IDREF", "string" } }, 50)
    for _, refusal in ipairs(datatypes.refusals("NCName", values)) do
      assert.is_string(refusal)
    end
  end)

  it("meet a script's domain as well", function()
    local schema = assert(datatypes.schema({ type = "int", minInclusive = 100 }, "a{30}"))
    local given = { constraints = { domain = { a = { pattern = "\\d*7", maxLength = 3 } } } }
    local values = leaves.values(api.generate(schema, 1, given)[1], "a")
    assert.equal(30, #values)
    for _, value in ipairs(values) do
      assert.matches("^[1-9]%d7$", value)
    end
  end)
end)

describe("both validators accept", function()
  local function trials_of(descriptions)
    local trials = {}
    for index, description in ipairs(descriptions) do
      trials[index] = { description = description, values = datatypes.draw(description, 25) }
    end
    return trials
  end

  it("what each built-in type gives", function()
    local names = {}
    for name in ([[string normalizedString token language Name NCName NMTOKEN NMTOKENS anyURI QName
      hexBinary base64Binary boolean decimal float double duration dateTime time date gYearMonth gYear
      gMonthDay gDay gMonth integer nonPositiveInteger negativeInteger nonNegativeInteger positiveInteger
      long int short byte unsignedLong unsignedInt unsignedShort unsignedByte]]):gmatch "%S+" do
      names[#names + 1] = "xs:" .. name
    end
    datatypes.assert_valid(trials_of(names))
  end)

  it("what extreme facets give", function()
    datatypes.assert_valid(trials_of {
      { length = 1000 },
      { type = "language", length = 1000 },
      { type = "base64Binary", length = 1000 },
      { type = "anyURI", length = 11 },
      { type = "anyURI", pattern = "\\c{3,6}://(\\c{1,4}\\.){1,4}\\c{3}" },
      { pattern = "[A-Z]+\\d*", length = 1000 },
      { pattern = "x{3000}" },
      { type = "long", minExclusive = "9223372036854775805" },
      { type = "decimal", minExclusive = "0", maxExclusive = "0.000000001" },
      { type = "float", minInclusive = "3.4028234E38" },
      { type = "double", maxInclusive = "-1E300" },
      { type = "double", pattern = "\\d\\.\\d{16}E-\\d{3}" },
      { type = "date", maxInclusive = "-0044-03-15" },
      { type = "date", minExclusive = "9999-12-31" },
      { type = "time", minExclusive = "23:59:59" },
      { type = "dateTime", pattern = ".+[+\\-]\\d\\d:\\d\\d", minInclusive = "2030-01-01T00:00:00Z" },
      { type = "duration", minExclusive = "P1M", maxExclusive = "P2M" },
      { type = "duration", maxExclusive = "-P1Y" },
      { list = "decimal", pattern = "\\d -\\.\\d{2} \\d\\.\\d{3}" },
      { union = { "short", "gYear" }, pattern = "\\d\\d50" },
    })
  end)

  it("what bounds give that they compare in their own ways", function()
    datatypes.assert_valid(trials_of {
      { type = "time", minInclusive = "06:30:48+14:00", pattern = "[\\d:]{8}\\+\\d\\d:\\d0" },
      { type = "time", minExclusive = "07:57:41+05:30", maxExclusive = "07:58:19+05:30", pattern = ".{14}" },
      { type = "float", minExclusive = "1.0014202", maxInclusive = "1.0014214" },
      { type = "duration", maxExclusive = "-PT3340.5S", pattern = "-PT334[01]\\.\\dS" },
      { type = "duration", minExclusive = "P13Y7M1D", maxExclusive = "P13Y9M5D", pattern = "P13Y.M..D" },
    })
  end)

  it("years that fit an int, where a pattern leaves no plain format", function()
    datatypes.assert_valid(trials_of { { type = "dateTime", pattern = ".*T24.*" } })
    for _, value in ipairs(datatypes.draw({ type = "dateTime", pattern = ".*T24.*" }, 50)) do
      assert.is_true(#value:match "%d+" <= 9, value)
    end
  end)

  it("what classes of characters give, even where they differ on others", function()
    local descriptions = {}
    for pattern in ([=[\p{Ll}{2} \p{Lo}+ \p{Sk} \p{So} \p{Zs} \p{Co} \p{IsThai}+ \p{IsCJKUnifiedIdeographs}
      [\P{L}*]{1,2} [\w-[\p{IsBasicLatin}]]{3} \W\I\C \P{Nd}(.|\p{Lu}+)|\p{Lu}b]=]):gmatch "%S+" do
      descriptions[#descriptions + 1] = { pattern = pattern }
    end
    datatypes.assert_valid(trials_of(descriptions))
  end)
end)

describe("a value that a validator refuses", function()
  it("is written if the facets leave no other", function()
    local description = { type = "time", minInclusive = "09:00:00+05:30", pattern = "04:00:00Z" }
    assert.same({ "04:00:00Z" }, datatypes.draw(description, 1))
  end)
end)
