local api = require "spec.support.api"
local datatypes = require "spec.support.datatypes"

local function assert_divides(description, valid, invalid)
  for index, refusal in ipairs(datatypes.refusals(description, valid)) do
    assert.is_false(refusal, valid[index])
  end
  for index, refusal in ipairs(datatypes.refusals(description, invalid)) do
    assert.is_string(refusal, invalid[index])
  end
end

describe("a built-in datatype", function()
  for name, case in pairs {
    anyURI = {
      { "", "a b", "http://u@h:80/p?q#f", "é", "../x:y", "//[::1]" },
      { "%zz", "a#b#c", ":a", "1:a" },
    },
    base64Binary = { { "", "QQ==", "QU I=", "QUJD" }, { "Q", "QR==", "QUJ=", "=QUJ", "Q===" } },
    boolean = { { "true", " 0 " }, { "TRUE", "", "2" } },
    byte = { { "-128", "+0127" }, { "128", "-129", "1.0" } },
    date = {
      { "2000-02-29", "-0044-03-15", "12345-01-01+14:00" },
      { "1900-02-29", "0000-01-01", "02024-01-01" },
    },
    dateTime = {
      { "2024-12-31T24:00:00", "2024-01-01T00:00:00.5Z" },
      { "2024-01-01T24:00:01", "2024-01-01" },
    },
    decimal = { { "1.", ".5", "-0", ("9"):rep(60) }, { ".", "1e3", "", "1 2" } },
    double = { { "-INF", "NaN", "1e400", "-.5E-3" }, { "+INF", "-NaN", "1e", "0x1" } },
    duration = { { "P1Y", "-PT.5S", "P1M1DT1M" }, { "P", "P1DT", "P1S", "P1.5D", "P1D1Y", "P-1D" } },
    gDay = { { "---31", "---01-05:00" }, { "---32", "---00", "--01" } },
    gMonthDay = { { "--02-29" }, { "--02-30", "--04-31" } },
    gYear = { { "2024-05:00", "-0001" }, { "24", "2024+14:01" } },
    hexBinary = { { "", "0aF9" }, { "0", "0g", "0a 0b" } },
    language = { { "en", "de-CH-1901" }, { "", "en-", "1a", "abcdefghi" } },
    QName = { { "a", "p:a" }, { "p:", ":a", "a:b:c", "1" } },
    time = { { "23:59:59.999", "24:00:00" }, { "23:60:00", "23:59:60", "1:00:00", "12:00:00." } },
    unsignedLong = { { "18446744073709551615" }, { "18446744073709551616", "-1" } },
    NMTOKENS = { { "1 a:b\n-" }, { "", "a,b" } },
    ["xs:NCName"] = { { " a " }, { "a:b", "a b" } },
    ID = { { "a:b" }, { "1" } },
    ["xs:ID"] = { { "a" }, { "a:b" } },
  } do
    it("knows the spellings of " .. name, function()
      assert_divides(name, case[1], case[2])
    end)
  end
end)

describe("a facet", function()
  local BIG = "1" .. ("0"):rep(40)
  for _, case in ipairs {
    { "counts characters, not bytes", { length = 2 }, { "é😀" }, { "é", "abc" } },
    { "counts octets", { type = "base64Binary", length = 2 }, { "QUI=" }, { "QQ==", "QUJD" } },
    { "counts items", { list = "int", minLength = 1, maxLength = 2 }, { "100 200" }, { "", "1 2 3", "1 x" } },
    { "never counts a QName", { type = "QName", length = 1 }, { "p:long" }, { "1" } },
    {
      "counts digits by value",
      { type = "decimal", totalDigits = 3 },
      { "001.230", ".001" },
      { "1000", ".0001" },
    },
    {
      "compares long decimals exactly",
      { type = "decimal", minExclusive = BIG },
      { BIG .. ".01" },
      { BIG .. ".0" },
    },
    { "takes a number", { type = "decimal", maxInclusive = 1e-7 }, { "0.0000001" }, { "0.00000011" } },
    {
      "rounds floats first",
      { type = "float", maxInclusive = "1" },
      { "1.00000001" },
      { "1.000001", "NaN" },
    },
    {
      "leaves 14 hours of doubt about a time without a zone",
      { type = "dateTime", minInclusive = "2000-01-01T00:00:00Z" },
      { "2000-01-01T14:00:01", "1999-12-31T19:00:00-05:00" },
      { "2000-01-01T14:00:00", "2000-01-01T00:00:00+00:01" },
    },
    {
      "orders durations partly",
      { type = "duration", maxInclusive = "P1M" },
      { "P27D", "-P1Y" },
      { "P28D", "P31D" },
    },
    { "enumerates values", { type = "decimal", values = { "1.0", 2 } }, { "+01", "2.00" }, { "3", "x" } },
    {
      "enumerates instants",
      { type = "dateTime", values = { "2000-01-01T00:00:00Z" } },
      { "1999-12-31T24:00:00Z", "2000-01-01T01:00:00.0+01:00" },
      { "2000-01-01T00:00:00" },
    },
    { "enumerates durations", { type = "duration", values = { "P1Y1D" } }, { "P12MT24H" }, { "P366D" } },
    {
      "enumerates lists",
      { list = "boolean", values = { "true 0" } },
      { " 1  false" },
      { "0 true", "true" },
    },
    {
      "enumerates by a union's first member",
      { union = { "int", "token" }, values = { "1" } },
      { "01" },
      { "1.0" },
    },
    { "keeps primitives apart", { union = { "int", "float" }, values = { "1" } }, { "+1" }, { "1E0" } },
    { "drops a value that its base refuses", { type = "byte", values = { "1", "300" } }, { "1" }, { "300" } },
    { "holds with its base's", { type = { pattern = "a.*" }, pattern = ".*z" }, { "az" }, { "a", "z" } },
    { "replaces white space", { whiteSpace = "replace", pattern = "a  b" }, { "a\t\nb" }, { "a b" } },
    { "collapses white space", { type = "token", length = 3 }, { " a \t b\n" }, { " a " } },
    {
      "normalizes as a union's member does",
      { union = { "int", "string" }, pattern = ".." },
      { " 12 " },
      { " ab " },
    },
    { "counts a large repeat", { pattern = "a{1,70000}" }, { ("a"):rep(70000) }, { ("a"):rep(70001) } },
    { "knows ideographs for letters", { pattern = "\\p{L}+" }, { "漢字한글" }, { "漢1" } },
    { "knows the surrogate blocks", { pattern = "\\p{IsHighSurrogates}?" }, { "" }, { "😀" } },
    { "knows the private blocks", { pattern = "\\p{IsPrivateUse}" }, { "\u{E001}", "\u{F0001}" }, { "a" } },
  } do
    it(case[1], function()
      assert_divides(case[2], case[3], case[4])
    end)
  end

  for message, case in pairs {
    ["is not an integer"] = { "int", "x" },
    ["is out of range: maxExclusive is 5"] = { { type = "int", maxExclusive = 5 }, "5" },
    ["has 1 character, but minLength is 2"] = { { minLength = 2 }, "a" },
    ["has 2 decimal places, but fractionDigits is 1"] = { { type = "decimal", fractionDigits = 1 }, "0.25" },
    ['has the item "x", which is not true'] = { { list = "boolean" }, "1 x" },
    ["fits no member of the union"] = { { union = { "int", "date" } }, "x" },
  } do
    it("says that a value " .. message, function()
      assert.contains(message, datatypes.refusals(case[1], { case[2] })[1])
    end)
  end
end)

describe("a description", function()
  for message, description in pairs {
    ["is XSD 1.1"] = "xs:dateTimeStamp",
    ["did you mean 'dateTime'?"] = "datetime",
    ["unknown datatype 'xs:CDATA'"] = "xs:CDATA",
    ["'length' does not apply to the type int"] = { type = "int", length = 1 },
    ["'minInclusive' does not apply to the type union"] = { union = { "int" }, minInclusive = 1 },
    ["'maxLength' must be a whole number"] = { maxLength = -1 },
    ["'totalDigits' must be 1 or more"] = { type = "int", totalDigits = 0 },
    ["'maxInclusive' cannot be read: \"soon\" is not a date"] = { type = "date", maxInclusive = "soon" },
    ["'whiteSpace' cannot be preserve"] = { type = "token", whiteSpace = "preserve" },
    ['the value "x" is not an integer'] = { type = "int", values = { "x" } },
    ["cannot be lists"] = { list = { union = { "int", "NMTOKENS" } } },
    ["only one of"] = { type = "int", list = "int" },
    ["one or more datatypes"] = { union = {} },
  } do
    it("is refused with: " .. message, function()
      assert.contains(message, api.problem(datatypes.schema(description)))
    end)
  end

  it("is refused when its unions hold too many types", function()
    local description = "int"
    for _ = 1, 13 do
      description = { union = { description, description } }
    end
    assert.contains("limit datatype-size", api.problem(datatypes.schema(description)))
  end)
end)
