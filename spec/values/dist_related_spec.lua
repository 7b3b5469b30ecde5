-- The distributions whose values depend on each other.
local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local lists = require "spec.support.lists"
local statistics = require "spec.support.statistics"
local xylem = require "xylem"

local dist = xylem.dist

local DTD = [[
  <!ELEMENT r (p*)><!ELEMENT p (a, q)><!ELEMENT q (b*)><!ATTLIST p k CDATA #REQUIRED>
  <!ELEMENT a (#PCDATA)><!ELEMENT b (#PCDATA)>]]

describe("dist.rows", function()
  local schema = api.dtd(DTD)
  local path =
    files.folder():write("t.csv", "Key;Name;Town;Share\r\nk1;Ada;Oslo;3\r\nk2;Bo;Lima;1\r\nk3;Cy;Turin;0\r\n")
  local columns = { ["@k"] = "Key", a = "name", ["q/b"] = 3 }

  local function drawn(count, given)
    given.occurs, given.compact = { p = count, b = 1 }, true
    return lists.matches(api.generate(schema, 1, given)[1]:gsub("</?[aqb]>", " "), "<p k=(.-)</p>")
  end

  it("keeps a row together, and deals each once before any comes again", function()
    local rows = drawn(60, { rows = { p = dist.rows(path, columns) } })
    assert.equal(3, lists.distinct { rows[1], rows[2], rows[3] })
    assert.equal(3, lists.distinct(rows))
    assert.is_truthy(statistics.tally(rows)['"k2"> Bo   Lima  '])
  end)

  it("does so when one leaf is a key", function()
    local given = { rows = { p = dist.rows(path, columns) }, constraints = { unique = { "a" } } }
    local rows = drawn(3, given)
    table.sort(rows)
    assert.same({ '"k1"> Ada   Oslo  ', '"k2"> Bo   Lima  ', '"k3"> Cy   Turin  ' }, rows)
  end)

  it("names a cell that a key has already", function()
    local twice = files.folder():write("twice.csv", "Name\nAda\nAda\n")
    local given = { rows = { p = dist.rows(twice, { a = "Name" }) }, constraints = { unique = { "a" } } }
    assert.matches("twice.csv:[23]: column Name: .* a key has its value already", api.raised(drawn, 2, given))
  end)

  it("names a cell that does not fit its leaf, as dist.csv does", function()
    local order = assert(xylem.schema.load "schemas/order/order.xsd")
    local items = files.folder():write("items.csv", "Item,Price,Share\nA,1,0\n\nB,much,1\nC,3,1\n")
    for _, given in ipairs {
      { rows = { line = dist.rows(items, { price = "Price" }) }, occurs = { line = 3 } },
      { values = { price = dist.csv(items, "Price", { weight = "Share" }) } },
    } do
      local said = api.raised(api.generate, order, 1, given)
      assert.contains('items.csv:4: column Price: the value "much"', said)
    end
  end)

  it("wins over values, unless their path is longer", function()
    local function has_own(leaf)
      local given = { rows = { p = dist.rows(path, columns) }, values = { [leaf] = "own" } }
      return drawn(1, given)[1]:find "own" ~= nil
    end
    assert.same({ false, true }, { has_own "a", has_own "r/p/a" })
    assert.contains("given twice", api.raised(has_own, "p/a"))
  end)

  it("heeds weights", function()
    local rows = drawn(2000, { rows = { p = dist.rows(path, columns, { weight = "Share" }) } })
    statistics.assert_fits(
      statistics.tally(rows),
      { ['"k1"> Ada   Oslo  '] = 0.75, ['"k2"> Bo   Lima  '] = 0.25 }
    )
  end)

  it("says what is wrong", function()
    assert.contains("did you mean 'Town'", api.raised(dist.rows, path, { a = "Twon" }))
    assert.contains("a column for each leaf", api.raised(dist.rows, path, { "Town" }))
    assert.contains("goes under 'rows'", api.raised(drawn, 1, { values = { a = dist.rows(path, columns) } }))
    assert.contains(
      "rows: p: expected what xylem.dist.rows gives",
      api.raised(drawn, 1, { rows = { p = {} } })
    )
  end)
end)

describe("dist.walk", function()
  local schema = api.dtd(DTD)

  local function walked(walk, groups, each)
    local document = api.generate(schema, 2, { values = { b = walk }, occurs = { p = groups, b = each } })[2]
    return table.concat(lists.matches(document, "<b>(.-)<"), " ")
  end

  it("adds steps to numbers, dates and times", function()
    assert.equal("10 12 14 16", walked(dist.walk(10, 2), 2, 2))
    assert.equal("0.10 0.00 -0.10", walked(dist.walk("0.10", -0.1), 1, 3))
    assert.equal("2024-02-28 2024-02-29 2024-03-01", walked(dist.walk("2024-02-28", 1), 1, 3))
    assert.equal(
      "2030-12-31T23:59:30+01:00 2031-01-01T00:00:15+01:00",
      walked(dist.walk("2030-12-31T23:59:30+01:00", 45), 1, 2)
    )
    assert.equal("08:00:00 08:01:30", walked(dist.walk("08:00:00", 90), 1, 2))
  end)

  it("refuses bounds of another kind, a path and an unknown option", function()
    assert.contains("same kind", api.raised(walked, dist.walk("2024-01-31", 5, { max = 3 }), 1, 1))
    assert.contains("different kinds", api.raised(dist.walk, 1, 1, { min = 0, max = "2024-01-31" }))
    assert.contains("not a path", api.raised(dist.walk, 1, 1, { within = "r/p" }))
    assert.matches("lua:%d+: xylem.dist.walk: unknown option", api.raised(dist.walk, 1, 1, { witin = 1 }))
  end)

  it("starts again within an element, and turns back at a bound", function()
    assert.equal("1 2 1 2", walked(dist.walk(1, 1, { within = "p" }), 2, 2))
    assert.equal("0 4 2 4", walked(dist.walk(0, 4, { max = 5 }), 1, 4))
  end)

  it("says what is wrong", function()
    assert.matches(
      "_spec.lua:%d+: xylem.dist.walk: 'soon' is not a number",
      api.raised(walked, dist.walk("soon", 1), 1, 1)
    )
    assert.contains(
      "/r/p/q/b is not within any <a>",
      api.raised(walked, dist.walk(1, 1, { within = "a" }), 1, 1)
    )
  end)
end)

describe("dist.serial", function()
  it("never repeats in a run, for any jobs or shards", function()
    local script =
      'local serial = require("xylem").dist.serial(500) return { values = { a = serial, b = serial } }'
    local folder = files.folder { ["s.dtd"] = DTD, ["s.lua"] = script }
    local command = "generate s.dtd --script s.lua -n 3000 --compact "
    local whole = cli.succeeds(folder, command .. "-j 2")
    local numbers = lists.matches(whole, "<[ab]>(%d+)<")
    assert.is_true(#numbers > 3000 and lists.distinct(numbers) == #numbers)
    assert.equal(
      whole,
      cli.succeeds(folder, command .. "--shard 1/2") .. cli.succeeds(folder, command .. "--shard 2/2")
    )
  end)

  it("says where its options go", function()
    assert.contains("serial(1, { per_document", api.raised(dist.serial, { per_document = 5 }))
  end)

  it("gives each document a block, and says when that is too small", function()
    local function third(count)
      local given = { values = { a = dist.serial(1, { per_document = 2 }) }, occurs = { p = count } }
      return lists.matches(api.generate(api.dtd(DTD), 3, given)[3], "<a>(%d+)")
    end
    assert.same({ "5", "6" }, third(2))
    assert.contains("raise per_document", api.raised(third, 3))
  end)
end)

describe("annotations", function()
  it("are refused with rows, serial and walk, however those are wrapped", function()
    local path = files.folder():write("t.csv", "Name\nAda\n")
    for name, given in pairs {
      rows = { rows = { p = dist.rows(path, { a = "Name" }) } },
      serial = { values = { a = dist.format("N%d", dist.serial()) } },
      walk = { values = { a = dist.walk(1, 1) } },
    } do
      for _, mode in ipairs { "online", "offline" } do
        given.annotate, given.occurs = mode, { p = 5 }
        local said = api.raised(api.generate, api.dtd(DTD), 1, given)
        assert.contains(name .. " cannot be used with annotations", said)
      end
    end
  end)
end)
