local api = require "spec.support.api"
local lists = require "spec.support.lists"
local rows = require "spec.support.cases.rows"
local statistics = require "spec.support.statistics"
local xylem = require "xylem"

local dist = xylem.dist
local DRAWS = 10000

local function assert_follows(given, weights, key)
  statistics.assert_fits(statistics.tally(rows.draw(given, DRAWS), key), rows.shares(weights))
end

local function evenly(...)
  return statistics.tally { ... }
end

--- By the midpoint rule.
local function normal_mass(low, high)
  local mass, step = 0, (high - low) / 200
  for index = 1, 200 do
    mass = mass + math.exp(-(low + (index - 0.5) * step) ^ 2 / 2) * step
  end
  return mass
end

describe("a distribution", function()
  it("that is constant, or a lone value, gives that value", function()
    assert.same({ "x", "x" }, rows.draw(dist.constant "x", 2))
    assert.same({ "7", "2.5", "false" }, { rows.draw(7, 1)[1], rows.draw(2.5, 1)[1], rows.draw(false, 1)[1] })
  end)

  it("that is uniform, or a list, is even", function()
    assert_follows(dist.uniform { "a", "b", 3 }, evenly("a", "b", 3))
    assert_follows({ "a", "b", "a" }, { a = 2, b = 1 })
    assert_follows(dist.uniform(dist.weighted { a = 9, b = 1 }), evenly("a", "b"))
  end)

  it("that is weighted follows its weights, by key or in pairs", function()
    assert_follows(
      dist.weighted { red = 6, green = 3, blue = 0.5, none = 0 },
      { red = 12, green = 6, blue = 1 }
    )
    assert_follows(dist.weighted { { 10, 1 }, { "x", 4 } }, { [10] = 1, x = 4 })
  end)

  it("that is Zipf and Mandelbrot's shifts the ranks, of a list and of a range", function()
    assert_follows(dist.zipf({ "c", "a", "b" }, 2, 3), { c = 1 / 16, a = 1 / 25, b = 1 / 36 })
    for _, shift in ipairs { -0.5, 2.7, 5000 } do
      local weights = {}
      for rank = 1, 20000 do
        weights[rank // 1000] = (weights[rank // 1000] or 0) + (rank + shift) ^ -1.1
      end
      assert_follows(dist.zipf(20000, 1.1, shift), weights, function(value)
        return tostring(tonumber(value) // 1000)
      end)
    end
    assert.contains("the shift must be above -1", api.raised(dist.zipf, 5, 1, -1))
  end)

  it("tells the probability of a value", function()
    assert.equal(2 / 3, dist.uniform({ "a", "b", "a" }):probability "a")
    assert.same({ 0.1, 0 }, { dist.integer(1, 10):probability(3.0), dist.integer(1, 10):probability(11) })
    assert.near(1 / 101, dist.decimal(0, 1):probability(0.5), 1e-12)
    assert.equal(0, dist.decimal(0, 1):probability(0.501))
    local zipf, total = dist.zipf(30000, 1, 4), 0
    for rank = 1, 30000 do
      total = total + 1 / (rank + 4)
    end
    assert.near(1 / 11 / total, zipf:probability(7), 1e-9)
    assert.equal(0, dist.pattern("a+"):probability "b")
    assert.contains("not known", api.raised(dist.pattern("a+").probability, dist.pattern "a+", "a"))
  end)

  it("can draw normal numbers from its stream", function()
    local weights = {}
    for low = -10, 30 do
      weights[low] = normal_mass((low - 10) / 2, (low - 9) / 2)
    end
    assert_follows(function(rng)
      return math.floor(rng:normal(10, 2))
    end, weights)
  end)

  it("that is Zipf's ranks a list in its order", function()
    assert_follows(dist.zipf({ "c", "a", "b" }, 2), { c = 1, a = 1 / 4, b = 1 / 9 })
  end)

  for _, exponent in ipairs { 0, 0.5, 0.9995, 1, 1.002, 1.1, 3 } do
    it("that is Zipf's over a range has the exponent " .. exponent, function()
      assert_follows(dist.zipf(100, exponent), rows.zipf(100, exponent))
    end)
  end

  it("that is Zipf's over a billion gives each number of digits its share", function()
    local weights = lists.of(9, function(digits)
      local mass = 0
      for rank = 10 ^ (digits - 1), digits <= 3 and 10 ^ digits - 1 or 0 do
        mass = mass + rank ^ -1.1
      end
      return digits <= 3 and mass or ((10 ^ (digits - 1) - 0.5) ^ -0.1 - (10 ^ digits - 0.5) ^ -0.1) / 0.1
    end)
    assert_follows(dist.zipf(999999999, 1.1), weights, function(text)
      return tostring(#text)
    end)
  end)

  it("that is Zipf's ranks a range from its low end", function()
    assert_follows(dist.zipf(dist.decimal(-0.1, 0.1, 1)), { ["-0.1"] = 6, ["0.0"] = 3, ["0.1"] = 2 })
  end)

  it("of integers is even, with both ends", function()
    assert_follows(dist.integer(-2, 2), evenly(-2, -1, 0, 1, 2))
    assert_follows(
      dist.integer(math.maxinteger - 1, math.maxinteger),
      evenly(math.maxinteger - 1, math.maxinteger)
    )
  end)

  it("of decimals is even, and writes every decimal", function()
    assert_follows(dist.decimal(0.07, 0.1), evenly("0.07", "0.08", "0.09", "0.10"))
    assert_follows(dist.decimal(-1.0015, -0.999, 3), evenly("-1.001", "-1.000", "-0.999"))
  end)

  for name, case in pairs {
    ["without bounds"] = { low = -30, high = 30 },
    ["between bounds"] = { low = -2, high = 7, min = -2, max = 7 },
    ["far out in a tail"] = { low = 25, high = 40, min = 25 },
  } do
    it("that is normal has the bell's shape " .. name, function()
      local weights = {}
      for value = case.low, case.high do
        weights[value] = normal_mass((value - 1.5) / 4, (value - 0.5) / 4)
      end
      assert_follows(dist.normal(1, 4, { decimals = 0, min = case.min, max = case.max }), weights)
    end)
  end

  it("of dates is even over the days, leap days too", function()
    assert_follows(dist.date("2024-02-28", "2024-03-01"), evenly("2024-02-28", "2024-02-29", "2024-03-01"))
    assert_follows(dist.date("1900-02-28", "1900-03-01", "%d.%m."), evenly("28.02.", "01.03."))
  end)

  it("of dates is even over the seconds when it has a time", function()
    local moments = dist.date("1999-12-31T23:59:59", "2000-01-01T00:00:00")
    assert_follows(moments, evenly("1999-12-31T23:59:59", "2000-01-01T00:00:00"))
    assert_follows(dist.date("2020-01-01", "2020-12-31", "%p"), evenly("AM", "PM"))
  end)

  it("that is a sequence counts, or goes round, afresh in each document", function()
    assert.same({ "10", "7.5", "5" }, rows.draw(dist.sequence(10, -2.5), 3))
    assert.same({ "a", "b", "a" }, rows.draw(dist.sequence { "a", "b" }, 3))
    local documents = api.generate(rows.schema "v, v", 2, { values = { v = dist.sequence() } })
    assert.same({ "1", "2", "1", "2" }, rows.texts(documents))
  end)

  it("that is a pattern is even over its lengths, and within each", function()
    local weights = { a = 2, b = 2, ["a-0"] = 1, ["a-1"] = 1, ["b-0"] = 1, ["b-1"] = 1 }
    assert_follows(dist.pattern "[a-c-[c]](-[01])?", weights)
  end)

  it("that is a mix gives each part its weight, whether of tables or of functions", function()
    local function coin(rng)
      return rng:pick { "a", "b" }
    end
    for _, part in ipairs { { "a", "b" }, coin } do
      assert_follows(dist.mix { { part, 2 }, { "b", 1 }, { dist.zipf(2), 3 } }, { 2, 1, a = 1, b = 2 })
    end
  end)

  it("that is a map keeps the weights, whether of a table or of a long range", function()
    local function parity(number)
      return number % 2
    end
    assert_follows(dist.map(dist.zipf(3), parity), { [0] = 3, [1] = 8 })
    assert_follows(dist.map(dist.integer(1, 1000000000), parity), evenly(0, 1))
  end)

  it("that is a format draws its parts independently", function()
    local weights = { ["a-01"] = 2, ["a-02"] = 1, ["b-01"] = 2, ["b-02"] = 1 }
    assert_follows(dist.format("%s-%02d", { "a", "b" }, dist.zipf(2)), weights)
    assert_follows(dist.format("%s-%02d", dist.pattern "[ab]", dist.zipf(2)), weights)
  end)

  it("that is a function draws from the stream that it is given, and may call others", function()
    local die = dist.weighted { { 1, 3 }, { 2, 1 } }
    assert_follows(function(rng)
      return die(rng) + rng:int(0, 1)
    end, { 3, 4, 1 })
  end)

  it("can count its values and test one", function()
    local code, price = dist.pattern "[A-C]{2}[0-9]", dist.decimal(1, 2)
    assert.same({ 90, 101, 1000000000 }, { code:count(), price:count(), dist.zipf(1000000000):count() })
    assert.same({ true, false }, { code:contains "AB7", code:contains "AD7" })
    assert.same(
      { true, false, false },
      { price:contains "1.50", price:contains "1.5", price:contains "2.01" }
    )
  end)

  for _, case in ipairs {
    { "uniform", "it has no values", {} },
    { "weighted", "the weight of 'a' is negative", { a = -1 } },
    { "weighted", "every weight is 0", { a = 0 } },
    { "zipf", "the exponent must be from 0 to 100", 10, -1 },
    { "integer", "the range is empty", 2, 1 },
    { "integer", "low must be a whole number", 0.5, 1 },
    { "decimal", "give 0 to 15 decimals", 0, 1, 16 },
    { "normal", "the deviation must be above 0", 0, 0 },
    { "date", "'2023-02-29' is not a date", "2023-02-29", "2024-01-01" },
    { "pattern", "[a-", "[a-" },
    { "mix", "part 1 is not a pair", { "a" } },
    { "map", "expected a function", { "a" }, "b" },
    { "format", "number expected", "%d", { "a" } },
  } do
    it(("refuses at the caller's line: %s, %s"):format(case[1], case[2]), function()
      local message = api.raised(function()
        dist[case[1]](table.unpack(case, 3))
      end)
      assert.matches("dist_spec%.lua:%d+: xylem%.dist%." .. case[1] .. ": ", message)
      assert.contains(case[2], message)
    end)
  end
end)
