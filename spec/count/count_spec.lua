local api = require "spec.support.api"
local forest = require "spec.support.naive.forest"
local random = require "spec.support.random"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

local D1 = assert(xylem.schema.load "schemas/parity/d1.lua")

local function count(schema, given)
  return tostring(xylem.count(schema, type(given) == "number" and { nodes = given } or given).count)
end

local function factorial(n)
  return n == 0 and xylem.number(1) or n * factorial(n - 1)
end

describe("the count of D1", function()
  it("starts 1, 1, 2, 6, 20, 67, 236", function()
    local counts = {}
    for nodes, number in pairs(xylem.count(D1, { up_to = 15 }).by_size) do
      counts[nodes] = number:tointeger()
    end
    assert.same({ [1] = 1, [5] = 1, [7] = 2, [9] = 6, [11] = 20, [13] = 67, [15] = 236 }, counts)
  end)

  it("is the paper's at size 1001", function()
    assert.equal(
      "5187950237123931732051175236954451756169819365598840423158521214"
        .. "8190894888949535843265681593434395020810002443582868233520387650"
        .. "9254373728438806292876525845302947032070990934669778240958562432"
        .. "2318852268438965431780372366645013594586870608079034900002010371"
        .. "20152303965795554922650323287553303269884549851688819208474",
      count(D1, 1001)
    )
  end)

  it("is refused with an estimate when its tables would not fit", function()
    local problem = api.raised(xylem.count, D1, { nodes = 1000001 })
    assert.matches("would take about %d%d%d%d%d%d MB.*limit count%-memory", problem)
    assert.contains("count-memory", api.raised(xylem.count, D1, { nodes = 3001, memory = "1MB" }))
  end)
end)

describe("counts of random schemas", function()
  local cases
  setup(function()
    cases = forest.cases(60)
  end)

  it("agree with enumeration, ambiguous or not", function()
    local ambiguous = 0
    for _, case in ipairs(cases) do
      local by_size = xylem.count(case.schema, { up_to = forest.LARGEST }).by_size
      local total = 0
      for nodes = 1, forest.LARGEST do
        local _, expected = forest.trees(case, function(tree)
          return tree.nodes == nodes
        end)
        assert.equal(expected, by_size[nodes] and by_size[nodes]:tointeger() or 0, case.text)
        assert.equal(tostring(expected), count(case.schema, nodes), case.text)
        total = total + expected
      end
      ambiguous = ambiguous + (total < #case.typed and 1 or 0)
    end
    assert.is_true(ambiguous >= 10 and #cases - ambiguous >= 10)
  end)

  it("agree with it under bounds on depth and width", function()
    for seed, case in ipairs(cases) do
      local rng = xylem.rng(seed)
      local depth, width = rng:pick { 1, 2, 3, 4, math.huge }, rng:pick { 0, 1, 2, 2, 3, math.huge }
      local _, expected = forest.trees(case, function(tree)
        return tree.depth <= depth and tree.width <= width
      end)
      local given = { up_to = forest.LARGEST, max_depth = depth, max_width = width }
      assert.equal(tostring(expected), count(case.schema, given), case.text)
    end
  end)

  it("agree with it under bounds that depend on the size", function()
    local given = { up_to = forest.LARGEST, max_depth = math.sqrt }
    function given.max_width(nodes)
      return nodes - 2 + nodes % 2
    end
    for _, case in ipairs(cases) do
      local _, expected = forest.trees(case, function(tree)
        return tree.depth <= given.max_depth(tree.nodes) and tree.width <= given.max_width(tree.nodes)
      end)
      assert.equal(tostring(expected), count(case.schema, given), case.text)
    end
  end)

  it("are the same by fast multiplication as by the recurrence", function()
    for seed = 1, #cases, 4 do
      local given = { up_to = 128 + seed * 4 % 300, budget = 100, samples = 2 }
      local fast = xylem.count(cases[seed].schema, given)
      given.method = "recurrence"
      assert.same(fast, xylem.count(cases[seed].schema, given), cases[seed].text)
    end
    assert.equal(count(D1, { up_to = 1100 }), count(D1, { up_to = 1100, method = "recurrence" }))
  end)
end)

describe("a count past the budget", function()
  -- The words over a and b that have an a: one typing for each a.
  local SOME_A = forest.schema { r = "(a | b)*, a1, (a | b)*", a = "", a1 = "", b = "" }

  it("is exact within it", function()
    assert.equal(tostring((1 << 40) - 1), count(SOME_A, 41))
  end)

  it("is an estimate, and has no field that passes for a count", function()
    local result = xylem.count(SOME_A, { nodes = 41, budget = 0 })
    assert.same({ false, nil, 2000 }, { result.exact, result.count, result.samples })
    assert.near(1, (result.estimate / 2 ^ 40):tofloat(), 0.02)
  end)

  it("has an interval that holds the truth about 19 times in 20", function()
    local trials, hits = random.effort(200), 0
    for seed = 1, trials do
      local result = xylem.count(SOME_A, { up_to = 9, budget = 0, samples = 100, seed = seed })
      hits = hits + (result.low <= 502 and 502 <= result.high and 1 or 0)
    end
    assert.near(0.94, hits / trials, 0.05)
  end)

  it("copes with more typings than a float can hold", function()
    local twins = forest.schema { r = "(a | a1)*", a = "", a1 = "" }
    assert.near(1, xylem.count(twins, { nodes = 1500, budget = 0, samples = 2 }).estimate:tofloat(), 1e-6)
  end)

  it("comes of a schema whose subsets multiply", function()
    local schema = forest.schema { r = "(a | b)*, a1, (a | b){19}, a, (a | b)*", a = "", a1 = "", b = "" }
    assert.is_false(xylem.count(schema, { nodes = 60, budget = 5000, samples = 20 }).exact)
  end)
end)

describe("a count under an XSD", function()
  local function leaves(how_many, attributes)
    local particles = {}
    for index = 1, how_many do
      particles[index] = ('<element name="e%d" type="xs:int" %s/>'):format(index, attributes)
    end
    return table.concat(particles)
  end

  it("takes a wide all-group in every order", function()
    local body = '<element name="r"><complexType><all>%s</all></complexType></element>'
    local wide = xsd.load(body:format(leaves(40, 'minOccurs="0" nillable="true"'))).schema
    assert.equal(tostring(factorial(40) / factorial(15)), count(wide, 26))
  end)

  it("heeds large bounds without writing them out", function()
    local schema = xsd.load(xsd.root(leaves(2, 'minOccurs="3" maxOccurs="999999"'))).schema
    assert.equal("995", count(schema, 1001))
  end)

  it("names the limit when bounds must be written out and cannot", function()
    local problem = api.raised(xylem.count, api.flat_schema "a{1,200000}", { nodes = 300000 })
    assert.contains("limit unfolded-size", problem)
  end)

  it("is 0 at once beyond the largest document", function()
    assert.equal("0", count(api.flat_schema "a?, b?", 1000000000))
    assert.equal("4", count(api.flat_schema "a?, b?", { up_to = 1000000000 }))
  end)

  it("tells the members of a substitution group apart", function()
    local members = '<element name="h" type="xs:int" abstract="true"/>'
      .. '<element name="m" substitutionGroup="h"/><element name="n" substitutionGroup="h"/>'
    assert.equal("8", count(xsd.load(xsd.root '<element ref="h" maxOccurs="9"/>' .. members).schema, 4))
  end)

  it("counts a tree once, whichever xsi:type or xsi:nil it could have", function()
    local schema = xsd.load(xsd.root '<element name="p" type="Base" nillable="true"/>' .. [[
      <complexType name="Base"><sequence><element name="a" type="xs:int"/></sequence></complexType>
      <complexType name="More"><complexContent><extension base="Base">
        <sequence><element name="b" type="xs:int" minOccurs="0"/></sequence>
      </extension></complexContent></complexType>]]).schema
    assert.equal("3", count(schema, { up_to = 10 }))
  end)

  it("takes a strict wildcard for the global elements, and another for one childless name", function()
    for mode, expected in pairs { strict = "4", lax = "1", skip = "1" } do
      local any = ('<any processContents="%s" minOccurs="2" maxOccurs="2"/>'):format(mode)
      assert.equal(expected, count(xsd.load(xsd.root(any) .. leaves(2, "")).schema, 3))
    end
  end)
end)

describe("a count", function()
  it("takes in every root that a notation lists", function()
    local types = { p = { label = "a" }, q = { label = "a", content = "b?" }, b = {} }
    local schema = assert(xylem.schema.new { root = { "p", "q", "b" }, types = types })
    assert.equal("3", count(schema, { up_to = 5 }))
    assert.equal("2", count(schema, { up_to = 5, root = "a" }))
  end)

  for _, case in ipairs {
    { {}, "'nodes' must be" },
    { { nodes = 0 }, "'nodes' must be" },
    { { nodes = 3, up_to = 3 }, "not both" },
    { { nodes = 3, max_depth = -1 }, "'max_depth' must be" },
    { { nodes = 3, max_width = function() end }, "'max_width' must be" },
    { { nodes = 3, memory = "lots" }, "not a size" },
    { { nodes = 3, method = "quick" }, "unknown method" },
  } do
    it("refuses options with " .. case[2], function()
      assert.contains(case[2], api.raised(xylem.count, D1, case[1]))
    end)
  end
end)
