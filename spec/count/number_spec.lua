local api = require "spec.support.api"
local random = require "spec.support.random"
local statistics = require "spec.support.statistics"
local xylem = require "xylem"

local number = xylem.number

describe("an exact number", function()
  it("computes as Lua's integers do", function()
    for _, rng in random.cases(200) do
      local a, b = rng:int(-1000, 1000), rng:pick { -1, 1 } * rng:int(1, 50)
      local x = number(a)
      local results = { x + b, b - x, x * b, x // b, x % b, -x, x ^ 3, x / b * b }
      for index, expected in ipairs { a + b, b - a, a * b, a // b, a % b, -a, a * a * a, a } do
        assert.equal(expected, results[index]:tointeger())
      end
      assert.same({ a < b, a <= b, a == b, b < a }, { x < b, x <= b, x == number(b), b < x })
    end
  end)

  it("keeps every digit", function()
    assert.equal("1267650600228229401496703205377", tostring(number(2) ^ 100 + 1))
    assert.equal("is -1/3", "is " .. number "-2/6")
    assert.is_nil((number(2) ^ 63):tointeger())
    assert.is_nil(number(0.5):tointeger())
  end)

  it("takes a float exactly, and gives it back", function()
    for _, float in ipairs { 0.1, -2.5, 1e300, 3e-300, 0.0 } do
      assert.equal(float, number(float):tofloat())
    end
    assert.equal("3/8", tostring(number(0.375)))
  end)

  it("has a logarithm and a short form beyond the range of floats", function()
    local tiny = number(10) ^ -5000 * 2 / 3
    assert.equal("6.667e-5001", tiny:format(4))
    assert.near(-5000.176, tiny:log(10), 1e-3)
    assert.equal("0.25", number("1/4"):format())
  end)

  it("draws evenly below itself", function()
    local rng, third, draws = xylem.rng(1), number(10) ^ 30, {}
    for index = 1, 3000 do
      local drawn = (3 * third):draw_below(rng)
      draws[index] = drawn // third .. " " .. drawn % 2
    end
    local sixth = 1 / 6
    statistics.assert_fits(
      statistics.tally(draws),
      { ["0 0"] = sixth, ["0 1"] = sixth, ["1 0"] = sixth, ["1 1"] = sixth, ["2 0"] = sixth, ["2 1"] = sixth }
    )
  end)

  for expression, message in pairs {
    ["number(1) / 0"] = "division by zero",
    ["number(0) ^ -1"] = "division by zero",
    ["number(2) ^ 0.5"] = "whole number",
    ["number(2) ^ 1e15"] = "limit number-size",
    ["number '1/0'"] = "not a finite number",
    ["number '1 2'"] = "not a finite number",
    ["number(math.huge)"] = "not a finite number",
    ["number(1) + {}"] = "number expected",
  } do
    it("refuses " .. expression, function()
      local chunk = assert(load("return " .. expression, "", "t", { number = number, math = math }))
      assert.contains(message, api.raised(chunk))
    end)
  end
end)
