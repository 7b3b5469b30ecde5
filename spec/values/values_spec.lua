local api = require "spec.support.api"
local cli = require "spec.support.cli"
local dept = require "spec.support.cases.dept"
local files = require "spec.support.files"
local lists = require "spec.support.lists"
local rows = require "spec.support.cases.rows"
local statistics = require "spec.support.statistics"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local dist = xylem.dist
local KEY = { unique = { "v" } }
local REFERENCE = { unique = { "v" }, subset = { { "w", "v" } } }

describe("a script's values", function()
  local schema = assert(xylem.schema.new {
    root = "shop",
    types = {
      shop = { content = "name, item{2}" },
      item = { content = "name, price{2}", attributes = { code = {} } },
      name = { content = "#PCDATA" },
      price = { content = "#PCDATA", attributes = { unit = {} } },
    },
  })

  local function document(values, index, constraints)
    return schema:generator({ values = values, constraints = constraints }):document(index or 1)
  end

  it("go to the leaves that the longest path names", function()
    assert.same({ "any", "own", "own" }, rows.texts(document { name = "any", ["item/name"] = "own" }, "name"))
  end)

  it("are refused for a name that matches nothing, with a suggestion", function()
    assert.matches("values_spec%.lua: .*'prise'.*price", api.raised(document, { prise = 1 }))
  end)

  it("stay text, from a table or a function", function()
    local awkward = '<a b="&amp;">\t]]>\r\né'
    for _, given in ipairs { awkward, dist.sequence { awkward } } do
      local xml = document { name = given, ["@code"] = given }
      assert.equal(awkward .. awkward, xmllint.xpath(xml, "concat(/shop/name, //@code)"))
    end
  end)

  it("leave the structure as it was", function()
    local staff = api.dtd(dept.dtd)
    local function shapes(values)
      return (table.concat(api.generate(staff, 30, { values = values, compact = true })):gsub(">[^<]*", ">"))
    end
    assert.equal(shapes(nil), shapes { Name = dist.normal(0, 1), Tel = dist.zipf(9) })
  end)

  for name, constraints in pairs { free = {}, key = { unique = { "price" } } } do
    it(("show a function where its %s leaf stands, and what came before"):format(name), function()
      local seen = {}
      local function note(_, leaf)
        seen[leaf.ordinal] = { leaf.path, leaf.position, leaf.document, leaf.values }
        return "p" .. leaf.ordinal
      end
      document({ price = note, name = "a&b", ["@code"] = dist.sequence(), ["@unit"] = "kg" }, 7, constraints)
      local path = "/shop/item/price"
      assert.same({
        { path, 1, 7, { ["@code"] = "1", name = "a&b", ["@unit"] = "kg" } },
        { path, 2, 7, { ["@code"] = "1", name = "a&b", ["@unit"] = "kg", price = "p1" } },
        { path, 1, 7, { ["@code"] = "2", name = "a&b", ["@unit"] = "kg" } },
        { path, 2, 7, { ["@code"] = "2", name = "a&b", ["@unit"] = "kg", price = "p3" } },
      }, seen)
    end)
  end

  it("give the same document whether or not they take a leaf", function()
    local bakery = assert(xylem.schema.load "schemas/bakery/bakery.xsd")
    local model = assert(xylem.learn(bakery, "schemas/bakery/corpus"))
    local function written(count)
      return model:generator({ values = { ["order/@count"] = count } }):document(1)
    end
    local function alone(rng)
      return rng:int(10, 40)
    end
    local function with_leaf(rng, leaf)
      return leaf.position and rng:int(10, 40)
    end
    assert.contains(" count=", written(alone))
    assert.equal(written(with_leaf), written(alone))
  end)

  it("give an attribute its element's path and position", function()
    local function place(_, leaf)
      return leaf.path .. leaf.position
    end
    assert.matches('code="/shop/item/@code1".*code="/shop/item/@code2"', document { ["@code"] = place })
  end)

  it("refuse a leaf that is read after its call", function()
    local kept
    document {
      name = function(_, leaf)
        kept = leaf
        return 1
      end,
    }
    assert.contains(
      "only during the call",
      api.raised(function()
        return kept.path
      end)
    )
  end)
end)

describe("a key", function()
  local function first_two(given)
    local options = { values = { v = given }, constraints = KEY }
    return statistics.tally(api.generate(rows.schema "v{3}", 2000, options), function(document)
      return table.concat(rows.texts(document), " ", 1, 2)
    end)
  end

  local function without_replacement(shares)
    local pairs_of = {}
    for first, p in pairs(shares) do
      for second, q in pairs(shares) do
        pairs_of[first .. " " .. second] = first ~= second and p * q / (1 - p) or nil
      end
    end
    return pairs_of
  end

  it("is drawn from a Zipfian list without replacement", function()
    statistics.assert_fits(first_two(dist.zipf({ 1, 2, 3, 4 }, 3)), without_replacement(rows.zipf(4, 3)))
  end)

  it("is drawn from a Zipfian range without replacement", function()
    statistics.assert_fits(first_two(dist.zipf(100, 3)), without_replacement(rows.zipf(100, 3)))
  end)

  for name, given in pairs {
    ["a steep Zipfian range"] = dist.zipf(1000, 4),
    ["a steep Zipfian table"] = dist.map(dist.zipf(1000, 4), tostring),
    ["an even range"] = dist.integer(1, 1000),
    ["a pattern"] = dist.pattern "[0-9]{3}",
  } do
    it("can use up " .. name, function()
      assert.equal(1000, lists.distinct(rows.draw(given, 1000, { constraints = KEY })))
      assert.matches(
        "%.lua: v: .*1000 values are too few",
        api.raised(rows.draw, given, 1001, { constraints = KEY })
      )
    end)
  end

  it("takes thousands of values from Zipf's law over a billion, the low ranks first", function()
    local keys = rows.draw(dist.zipf(1000000000, 2), 5000, { constraints = KEY })
    assert.equal(5000, lists.distinct(keys))
    assert.is_true(lists.share({ table.unpack(keys, 1, 100) }, "^%d%d?%d?$") > 0.85)
  end)

  it("redraws from a function, up to a limit", function()
    local function die(rng)
      return rng:int(1, 6)
    end
    assert.equal(6, lists.distinct(rows.draw(die, 6, { constraints = KEY })))
    assert.matches("%.lua: v: .*limit value%-tries", api.raised(rows.draw, die, 7, { constraints = KEY }))
  end)
end)

describe("a reference", function()
  local function drawn(given)
    local values = { v = dist.sequence { "c", "a", "b" }, w = given }
    local generator = rows.schema("w{4000}, v{3}"):generator { values = values, constraints = REFERENCE }
    return statistics.tally(rows.texts(generator:document(1), "w"))
  end

  it("follows its own weights over the keys that exist", function()
    statistics.assert_fits(drawn(dist.weighted { a = 1, b = 4, absent = 100 }), { a = 0.2, b = 0.8 })
  end)

  it("follows its own function over the keys that exist", function()
    statistics.assert_fits(
      drawn(function(rng)
        return rng:pick { "a", "a", "c", "absent" }
      end),
      rows.shares { a = 2, c = 1 }
    )
  end)

  it("ranks the keys in their order under dist.keys, or a Zipf's law that has none of them", function()
    statistics.assert_fits(drawn(dist.keys(2)), rows.shares { c = 1, a = 1 / 4, b = 1 / 9 })
    statistics.assert_fits(drawn(dist.zipf(1000)), rows.shares { c = 6, a = 3, b = 2 })
    statistics.assert_fits(drawn(dist.keys()), rows.shares { c = 1, a = 1, b = 1 })
  end)

  it("is refused when none of its values is a key", function()
    assert.matches("values_spec%.lua: w: no value of its distribution is among", api.raised(drawn, { "x" }))
  end)

  it("is the only place for dist.keys", function()
    assert.contains("v: xylem.dist.keys suits only", api.raised(rows.draw, dist.keys(), 1))
    assert.contains(
      "v: xylem.dist.keys suits only",
      api.raised(rows.draw, dist.keys(), 1, { constraints = KEY })
    )
  end)

  it("to scripted IDs resolves, in lists too", function()
    local schema, path = api.dtd [[
      <!ELEMENT r (e, e+)> <!ELEMENT e EMPTY>
      <!ATTLIST e id ID #REQUIRED one IDREF #REQUIRED many IDREFS #REQUIRED>]]
    local values = { ["@id"] = dist.format("n%d", dist.zipf(500)), ["@one"] = dist.keys(1) }
    local documents = api.generate(schema, 30, { values = values })
    xmllint.assert_valid(documents, { dtd = path })
    assert.equal(1, lists.share(documents, 'id="n%d+" one="n%d+" many="n%d+'))
  end)
end)

describe("a failing script", function()
  local DTD = [[<!ELEMENT r (v, v, v)> <!ELEMENT v (#PCDATA)>
    <!ATTLIST r size (S | M) #REQUIRED id ID #REQUIRED>]]

  local function refusal(options)
    local script = 'local dist = require("xylem").dist\nreturn { ' .. options .. " }"
    local folder = files.folder { ["r.dtd"] = DTD, ["s.lua"] = script, ["out/old.xml"] = "kept" }
    local message = cli.refuses(folder, "generate r.dtd --script s.lua -n 3000 --compact -o out/old.xml")
    assert.same({ "old.xml" }, folder:list "out")
    assert.equal("kept", folder:read "out/old.xml")
    return message
  end

  for _, case in ipairs {
    { [[values = { ["@size"] = { "S", "XL" } }]], '^s%.lua: r/@size: the value "XL" ' },
    { [[values = { ["@id"] = dist.integer(7, 7) }]], '^s%.lua: r/@id: the value "7" is not an XML name' },
    {
      [[values = { v = dist.sequence(8) }, constraints = { domain = { v = { pattern = "[0-9]" } } }]],
      '^s%.lua: v: the value "10" ',
    },
    { [[values = { v = { "a", "b" } }, constraints = { unique = { "v" } }]], "^s%.lua: v: .* too few" },
    { [[values = { v = function() return "a\1" end }]], "^s%.lua: v: .*XML forbids" },
    { [[values = { v = function() return "\xE9" end }]], "^s%.lua: v: .*not UTF%-8" },
    { [[values = { v = function() end }]], "^s%.lua: v: the function gave nil" },
    { [[values = { v = { a = 1 } }]], "^s%.lua: v: .*xylem%.dist%.weighted" },
    { [[values = { v = dist.integer(2, 1) }]], "^s%.lua:2: xylem%.dist%.integer: " },
    {
      [[values = { v = function(_, leaf) return leaf.document < 3000 or error "late" end }]],
      "^s%.lua:2: late %(drawing v%)",
    },
    { [[annotate = function() return "stale" end]], '^s%.lua:2: a policy must return "old" or "new"' },
  } do
    it("is named, and leaves no partial file: " .. case[1], function()
      assert.matches(case[2], refusal(case[1]))
    end)
  end
end)
