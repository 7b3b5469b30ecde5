local api = require "spec.support.api"
local cases = require "spec.support.cases.xpath"
local lists = require "spec.support.lists"
local random = require "spec.support.random"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local ORDER =
  [[<o xmlns="urn:o" xmlns:p="urn:p" xml:id="o1"><n>0.1</n><n>0.2</n><p:n>7</p:n><d>2024-01-31</d></o>]]

local function value(expression, dialect)
  return table.concat(
    assert(xylem.xpath(ORDER, expression, { dialect = dialect, namespaces = { q = "urn:p" } })),
    " "
  )
end

describe("XPath 1.0", function()
  it("agrees with libxml2 on random expressions and documents", function()
    local answers = {}
    for seed, rng in random.cases(60) do
      local document = cases.document(rng)
      local expressions = lists.of(40, function()
        return (cases.expression(rng))
      end)
      local theirs =
        lists.matches(xmllint.xpath(document, table.concat(expressions, ", '¦', ")) .. "¦", "(.-)¦")
      for index, expression in ipairs(expressions) do
        local context = ("seed %d: %s on %s"):format(seed, expression, document)
        for _, dialect in ipairs { "1.0", "exact" } do
          assert.same({ theirs[index] }, xylem.xpath(document, expression, { dialect = dialect }), context)
        end
        answers[#answers + 1] = theirs[index]
      end
    end
    assert.is_true(lists.distinct(answers) > 100)
  end)

  for expression, wanted in pairs {
    ["n"] = "",
    ["count(//n)"] = "3",
    ["//q:n | //d"] = "7 2024-01-31",
    ["name(//q:*)"] = "p:n",
    ["namespace-uri(/*)"] = "urn:o",
    ["count(//d/namespace::*)"] = "3",
    ["name(id('x o1'))"] = "o",
    ["substring('12345', 1.5, 2.6)"] = "234",
    ["substring('12345', -1 div 0, 1 div 0)"] = "",
    ["round(-2.5)"] = "-2",
    ["5 mod -2"] = "1",
    ["div div div"] = "NaN",
    ["-1 div 0"] = "-Infinity",
  } do
    it("gives '" .. wanted .. "' for " .. expression, function()
      assert.equal(wanted, value(expression))
    end)
  end

  it("takes a name with no prefix to be in no namespace, in its strict dialect", function()
    assert.equal("0", value("count(//n)", "1.0"))
  end)
end)

describe("exact decimals", function()
  for expression, wanted in pairs {
    ["//n[1] + //n[2]"] = "0.3",
    ["sum(//n) = 7.3"] = "true",
    ["1.005 * 1000"] = "1005",
    ["round(1.005 * 100) div 100"] = "1.01",
    ["2 div 3"] = "0.666666666666666667",
    ["99999999999999999999 + 1"] = "100000000000000000000",
    ["round(-2.675, 2)"] = "-2.67",
    ["round-half-to-even(0.125, 2)"] = "0.12",
    ["1e20 * 1e20 > 99999999999999999999"] = "true",
    ["999999999999999999999999999999999999 * 10 > 1"] = "true",
  } do
    it("give " .. wanted .. " for " .. expression, function()
      assert.equal(wanted, value(expression))
    end)
  end

  it("are not those of the strict dialect", function()
    assert.equal("0.30000000000000004", value("0.1 + 0.2", "1.0"))
  end)

  it("agree with whole numbers of cents", function()
    for _, rng in random.cases(300) do
      local a, b = rng:int(-99999, 99999), rng:int(1, 99999)
      local x, y = ("%.2f"):format(a / 100), ("%.2f"):format(b / 100)
      local expression = ("(%s + %s) * 100, %s * %s * 10000, floor(%s div %s)"):format(x, y, x, y, x, y)
      assert.equal(("%d %d %d"):format(a + b, a * b, a // b), value(expression))
    end
  end)
end)

describe("an expression", function()
  for expression, wanted in pairs {
    ["//n["] = "expected a name or a value at its end",
    ["1 2"] = 'expected an operator at "2"',
    ["'a"] = "a string lacks its closing '",
    ["sums(//n)"] = "unknown function 'sums'; did you mean 'sum'?",
    ["concat(1)"] = "concat() cannot take 1 argument",
    ["sibling::n"] = "there is no axis 'sibling'",
    ["z:n"] = "there is no prefix 'z'",
    [("("):rep(300) .. "1" .. (")"):rep(300)] = "limit xpath-work",
    [("1 + "):rep(3000) .. "1"] = "limit xpath-work",
  } do
    it("is refused with: " .. wanted .. " (" .. #expression .. ")", function()
      assert.contains(wanted, api.raised(value, expression))
    end)
  end

  it("stops at the limit on its work", function()
    assert.contains("limit xpath-work", api.problem(xylem.xpath(ORDER, "count(1 to 99999999999)")))
  end)
end)
