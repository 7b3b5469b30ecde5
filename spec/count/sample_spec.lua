local api = require "spec.support.api"
local dtd = require "spec.support.cases.dtd"
local files = require "spec.support.files"
local forest = require "spec.support.naive.forest"
local random = require "spec.support.random"
local random_xsd = require "spec.support.cases.random_xsd"
local statistics = require "spec.support.statistics"
local tree = require "spec.support.tree"
local xmllint = require "spec.support.xmllint"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

local D1 = assert(xylem.schema.load "schemas/parity/d1.lua")

local function sample(schema, how_many, given)
  given.compact = true
  local sampler, documents = xylem.sampler(schema, given), {}
  for index = 1, how_many do
    documents[index] = sampler:document(index)
  end
  return documents
end

--- Asserts that the documents of one size have so many outlines, each as often as any other.
local function assert_even(documents, nodes, expected)
  local counts, shares, seen = {}, {}, 0
  for document, count in pairs(statistics.tally(documents)) do
    if tree.size(document) == nodes then
      local outline = forest.outline(document)
      counts[outline], seen = (counts[outline] or 0) + count, seen + (counts[outline] and 0 or 1)
      shares[outline] = 1 / expected
    end
  end
  assert.equal(expected, seen)
  statistics.assert_fits(counts, shares)
  return counts
end

--- The sizes that a schema has, the largest first.
local function sizes_of(schema, largest)
  local by_size, sizes = xylem.count(schema, { up_to = largest }).by_size, {}
  for nodes = largest, 1, -1 do
    sizes[#sizes + 1] = by_size[nodes] and nodes
  end
  return sizes
end

for name, tolerance in pairs { exact = 0, Boltzmann = 0.2 } do
  describe("the " .. name .. " sampler", function()
    local repeats = tolerance > 0 and 60 or 20

    it("is uniform on D1", function()
      local documents = sample(D1, 67 * repeats, { nodes = 13, tolerance = tolerance })
      assert_even(documents, 13, 67)
    end)

    it("is uniform on random schemas, within random bounds", function()
      local tested = 0
      for seed, rng in random.cases(40) do
        local case, depth, width = forest.random(rng), rng:pick { 3, 9 }, rng:pick { 3, 9 }
        local trees, count = forest.trees(case, function(each)
          return each.nodes == 5 and each.depth <= depth and each.width <= width
        end)
        if count > 1 and count <= 20 then
          local given = { nodes = 5, tolerance = tolerance, max_depth = depth, max_width = width }
          given.seed = seed
          for outline in pairs(assert_even(sample(case.schema, count * repeats * 2, given), 5, count)) do
            assert(trees[outline], outline .. " is not a tree of\n" .. case.text)
          end
          tested = tested + 1
        end
      end
      assert.is_true(tested >= 5)
    end)

    it("is uniform over trees, not typings, past the budget", function()
      local some_a = forest.schema { r = "(a | b)*, a1, (a | b)*", a = "", a1 = "", b = "" }
      assert_even(sample(some_a, 30 * repeats, { nodes = 5, tolerance = tolerance, budget = 0 }), 5, 15)
    end)

    it("is uniform over the orders of an all-group", function()
      local schema = api.flat_schema "a & b? & c? & d?"
      assert_even(sample(schema, 30 * repeats, { nodes = 4, tolerance = tolerance + 0.05 }), 4, 18)
    end)
  end)
end

describe("an exact sample whose counts are long", function()
  local function tally(documents, pattern)
    return statistics.tally(documents, function(document)
      return select(2, document:gsub(pattern, ""))
    end)
  end

  it("has as many pairs as a uniform list would", function()
    local length, shares, total = 600, {}, 0
    local weight = 1 -- the lists with so many pairs, over those with none
    for couples = 0, length // 2 do
      shares[couples], total = weight, total + weight
      local singles = length - 2 * couples
      weight = weight * singles * (singles - 1) / ((length - couples) * (couples + 1) * 9)
    end
    for couples, share in pairs(shares) do
      shares[couples] = share / total
    end
    local documents = sample(api.flat_schema "(a | b | c | (d, d))*", 400, { nodes = length + 1 })
    statistics.assert_fits(tally(documents, "<d/><d/>"), shares)
  end)

  it("has as many leaves as a uniform tree would, by Narayana's numbers", function()
    local edges, shares = 500, {}
    local share = 1
    for k = 1, edges do
      share = share * (k + 1) / (4 * k - 2) -- down to one over Catalan's number
    end
    for leaves = 1, edges do
      shares[leaves] = share
      share = share * (edges - leaves) * (edges - leaves + 1) / (leaves * (leaves + 1))
    end
    local schema = assert(xylem.schema.new { root = "a", types = { a = { content = "a*" } } })
    statistics.assert_fits(tally(sample(schema, 400, { nodes = edges + 1 }), "<a/>"), shares)
  end)

  it("fits in less memory than the counts", function()
    local given = { nodes = 3001, memory = "2MB" }
    assert.contains("count-memory", api.raised(xylem.count, D1, given))
    assert.equal(3001, tree.size(sample(D1, 1, given)[1]))
  end)

  it("takes no more memory than the counts when most of those are short", function()
    local schema = api.flat_schema "(a | b)* | (c{0,500}, d*)"
    assert.equal(2000, tree.size(sample(schema, 1, { nodes = 2000, memory = "60MB" })[1]))
  end)

  it("is drawn from finer weights when a part that every tree has would be lost", function()
    local schema = api.flat_schema "a{200}, (a | b | c | d)*"
    for _, document in ipairs(sample(schema, 10, { nodes = 4000 })) do
      assert.equal(4000, tree.size(document))
    end
  end)

  it("stays uniform when the counts stop growing after a while", function()
    local documents = sample(api.flat_schema "(a | b | c){0,260}, d*", 150, { nodes = 800 })
    statistics.assert_fits(tally(documents, "<[a-c]"), { [260] = 2 / 3, [259] = 2 / 9 })
  end)
end)

describe("a sample with a tolerance", function()
  for name, schema in pairs {
    ["D1"] = D1,
    ["a list"] = api.flat_schema "(a | b)*",
    ["several lists"] = api.flat_schema "a*, b*, (c, d)*",
    ["bounded lists"] = api.flat_schema "a{0,4000}, (b | c){0,100}, d{0,2000}",
  } do
    it("of " .. name .. " has a size within it", function()
      for _, document in ipairs(sample(schema, 3, { nodes = 5000, tolerance = 0.05 })) do
        assert.near(5000, tree.size(document), 250)
      end
    end)
  end

  -- A tree of a, of any shape, below 40 optional levels; or else a lone list.
  local function deep_schema()
    local types = { r = "c1 | b*", b = "", a = "a*" }
    for level = 1, 40 do
      types["c" .. level] = level < 40 and ("c%d?"):format(level + 1) or "a"
    end
    return forest.schema(types)
  end

  it("finds a part that grows but that chance never reaches", function()
    local document = sample(deep_schema(), 1, { nodes = 20000, tolerance = 0.1, memory = "2MB" })[1]
    assert.near(20000, tree.size(document), 2000)
  end)

  it("stays uniform when it does", function()
    assert_even(sample(deep_schema(), 2500, { nodes = 46, tolerance = 0.03 }), 46, 14 + 1)
  end)

  it("keeps to a bound on depth", function()
    local document = sample(D1, 1, { nodes = 5000, tolerance = 0.1, max_depth = math.log })[1]
    assert.equal(7, tree.depth(tree.parse(document)))
  end)
end)

describe("samples", function()
  it("of random DTDs have the size, and satisfy xmllint", function()
    for seed, rng in random.cases(25) do
      local schema, path = dtd.schema(rng)
      local nodes = sizes_of(schema, 60)[1]
      local documents = sample(schema, 5, { nodes = nodes, seed = seed })
      xmllint.assert_valid(documents, { dtd = path })
      assert.equal(nodes, tree.size(documents[5]))
    end
  end)

  it("of random XSDs have the size, and are valid", function()
    local tested = 0
    for seed, rng in random.cases(25) do
      local schema = xylem.schema.load(files.folder((random_xsd.schema(rng))):path "s.xsd", { root = "root" })
      local nodes = schema and sizes_of(schema, 25)[1]
      if nodes then
        local documents = sample(schema, 5, { nodes = nodes, seed = seed })
        assert.same({}, api.faults(schema, files.folder():write_all(documents)))
        assert.equal(nodes, tree.size(documents[5]))
        tested = tested + 1
      end
    end
    assert.is_true(tested >= 15)
  end)

  it("leave out the trees that no values fit, and favour none of the rest", function()
    local schema, path = api.dtd [[
      <!ELEMENT r (k | f | o)*> <!ELEMENT k EMPTY> <!ELEMENT f EMPTY> <!ELEMENT o EMPTY>
      <!ATTLIST k id ID #IMPLIED> <!ATTLIST f to IDREF #REQUIRED> <!ATTLIST o to IDREF #IMPLIED>]]
    local documents = sample(schema, 1500, { nodes = 4 })
    assert_even(documents, 4, 27 - 7)
    xmllint.assert_valid({ table.unpack(documents, 1, 100) }, { dtd = path })
  end)

  it("meet an XSD's keys without losing an element", function()
    local keyed = xsd.load [[
      <element name="r"><complexType><choice maxOccurs="unbounded">
        <element name="k"><complexType><attribute name="id" type="xs:byte"/></complexType></element>
        <element name="f" type="xs:byte"/>
      </choice></complexType>
      <key name="K"><selector xpath="k"/><field xpath="@id"/></key>
      <keyref name="F" refer="K"><selector xpath="f"/><field xpath="."/></keyref></element>]]
    local documents = sample(keyed.schema, 30, { nodes = 40 })
    xmllint.assert_valid(documents, { xsd = keyed.path })
    assert.same({ [40] = 30 }, statistics.tally(documents, tree.size))
  end)

  it("take a script's values and constraints", function()
    local schema = api.dtd "<!ELEMENT r (a*)> <!ELEMENT a (#PCDATA)>"
    local constraints = { unique = { "a" }, domain = { a = { values = { "1", "2", "3" } } } }
    local digits = sample(schema, 1, { nodes = 4, constraints = constraints })[1]:gsub(".-<r>", "")
    assert.same({ ["1"] = 1, ["2"] = 1, ["3"] = 1 }, statistics.tally { digits:match "(%d).*(%d).*(%d)" })
    local problem = api.raised(sample, schema, 1, { nodes = 5, constraints = constraints })
    assert.matches("limit sample%-tries.*must differ", problem)
    local values = { a = xylem.dist.pattern "x{3}" }
    assert.contains("<a>xxx</a>", sample(schema, 1, { nodes = 2, values = values })[1])
  end)

  it("drop the trees with an element that no value fits", function()
    local types = { r = { content = "a, (a | b)*" }, a = {}, b = { text = { pattern = "x", length = 2 } } }
    local schema = assert(xylem.schema.new { root = "r", types = types })
    assert.not_contains("<b", table.concat(sample(schema, 20, { nodes = 5 })))
    types.r.content = "a | (b, b)"
    schema = assert(xylem.schema.new { root = "r", types = types })
    assert.matches("limit sample%-tries.*no value fits .* <b>", api.raised(sample, schema, 1, { nodes = 3 }))
  end)

  it("depend on the seed and the number alone", function()
    for _, tolerance in ipairs { 0, 0.1 } do
      local given = { nodes = 101, tolerance = tolerance, seed = 5 }
      local third = sample(D1, 3, given)[3]
      assert.equal(third, xylem.sampler(D1, given):document(3))
      given.seed = 6
      assert.not_equal(third, xylem.sampler(D1, given):document(3))
    end
  end)
end)

describe("a size that no document has", function()
  for _, case in ipairs {
    { D1, { nodes = 3 }, "no document has 3 elements; the nearest sizes are 1 and 5" },
    { D1, { nodes = 9, max_width = 1 }, "depth and width has 9 elements; the largest has 1" },
    { api.flat_schema "a | b{500}", { nodes = 4 }, "the nearest sizes are 2 and 501" },
    { api.flat_schema "a{300,}", { nodes = 1 }, "has 1 element; the smallest has 301" },
    { api.flat_schema "a{2,7}", { nodes = 1000000, tolerance = 0.1 }, "the largest has 8" },
    { api.flat_schema "(a{9})*", { nodes = 15, tolerance = 0.1 }, "16 elements; the nearest sizes are 10" },
    { api.flat_schema "a, b", { nodes = 3, max_depth = 1 }, "none has any other size either" },
  } do
    it("is told: " .. case[3], function()
      assert.contains(case[3], api.raised(sample, case[1], 1, case[2]))
    end)
  end
end)
