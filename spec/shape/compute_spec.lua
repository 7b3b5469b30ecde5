local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local lists = require "spec.support.lists"
local random = require "spec.support.random"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local ORDER = "schemas/order/order.xsd"

local function flat(texts, content)
  local types = { r = { content = content } }
  for name, datatype in pairs(texts) do
    types[name] = { text = datatype }
  end
  return assert(xylem.schema.new { root = "r", types = types })
end

local function value_of(source, name, given)
  return api.generate(source, 1, given)[1]:match(("<%s>(.-)<"):format(name))
end

describe("compute", function()
  local order = assert(xylem.schema.load(ORDER))

  it("makes a total that stands before its lines exact", function()
    local compute = { net = "../quantity * ../price", total = "sum(../line/net)" }
    local documents = api.generate(order, 50, { compute = compute, occurs = { line = { 1, 9 } } })
    xmllint.assert_valid(documents, { xsd = ORDER })
    for _, document in ipairs(documents) do
      local function cents(text)
        return math.floor(tonumber(text) * 100 + 0.5)
      end
      local sum = 0
      for quantity, price, net in document:gmatch "<quantity>(.-)<.-<price>(.-)<.-<net>(.-)<" do
        assert.equal(tonumber(quantity) * cents(price), cents(net))
        sum = sum + cents(net)
      end
      assert.equal(sum, cents(document:match "<total>(.-)<"))
    end
  end)

  it("follows random dependencies, wherever the leaves stand", function()
    local names = { "a", "b", "c", "d", "e", "f" }
    local schema =
      flat({ a = "long", b = "long", c = "long", d = "long", e = "long", f = "long" }, "a,b,c,d,e,f")
    for seed, rng in random.cases(40) do
      local shuffled, compute = random.shuffled(rng, names), {}
      for index = 3, #shuffled do
        local left, right = shuffled[rng:int(1, index - 1)], shuffled[rng:int(1, index - 1)]
        compute[shuffled[index]] = ("../%s %s ../%s"):format(left, rng:pick { "+", "-" }, right)
      end
      local document = api.generate(schema, 1, { compute = compute, seed = seed })[1]
      for name, formula in pairs(compute) do
        assert.equal("true", xmllint.xpath(document, ("boolean(/r/%s[. = %s])"):format(name, formula)))
      end
    end
  end)

  it("works out a long chain that runs backwards", function()
    local given = { occurs = { a = 3000 }, compute = { a = "sum(following-sibling::a[1]) + 1" } }
    assert.equal("3000", value_of(flat({ a = "int" }, "a*"), "a", given))
  end)

  it("rounds to the datatype, or to the corpus", function()
    local schema = flat({ i = "int", d = { type = "decimal", fractionDigits = 3 }, s = "string" }, "i, d, s")
    local given = { compute = { ["i | d | s"] = "20 div 3" } }
    assert.same({ "7", "6.667" }, { value_of(schema, "i", given), value_of(schema, "d", given) })
    local model = api.learn(schema, { "<r><i>1</i><d>2.5</d><s>1.50</s></r>" })
    assert.same({ "6.7", "6.67" }, { value_of(model, "d", given), value_of(model, "s", given) })
    assert.equal("4.00", value_of(model, "s", { compute = { s = "2 * 2" } }))
  end)

  it("draws other inputs when a result does not fit", function()
    local schema = flat({ a = "int", b = "nonNegativeInteger" }, "a, b")
    local given = { values = { a = xylem.dist.integer(0, 9) }, compute = { b = "../a - 5" } }
    for _, document in ipairs(api.generate(schema, 50, given)) do
      assert.equal(document:match "<a>(%d)" - 5, tonumber(document:match "<b>(%d)"))
    end
  end)

  it("keeps text as text, and is seen by later functions", function()
    local given = { compute = { a = "concat('<', 1 + 1, '&')" }, values = {} }
    function given.values.b(_, leaf)
      return leaf.values.a .. "!"
    end
    assert.equal("&lt;2&amp;!", value_of(flat({ a = "string", b = "string" }, "a, b"), "b", given))
  end)

  it("names a cycle, a missing operand, a wrong name and a value that never fits", function()
    local function said(compute)
      return api.raised(
        api.generate,
        flat({ a = "byte", b = "byte", c = "byte" }, "a, b, c{0}"),
        1,
        { compute = compute }
      )
    end
    assert.contains("form a cycle: /r/a needs /r/b, which needs /r/a", said { a = "../b", b = "../a + 1" })
    assert.contains("compute: a: at /r/a, the result is not a number", said { a = "../b/b + 1" })
    assert.contains("'x'", said { a = "../x" })
    assert.contains('at /r/a, the value "1000"', said { a = "1000" })
    assert.contains("compute: a: expected an XPath expression", said { a = 1 })
  end)

  it("refuses to break a key", function()
    local given = { constraints = { unique = { "a" } }, compute = { a = "1" } }
    assert.contains("not valid", api.raised(api.generate, flat({ a = "int" }, "a, a"), 1, given))
  end)

  it("holds only the element that a formula reads", function()
    local folder = files.folder {
      ["s.dtd"] = "<!ELEMENT r (p*)><!ELEMENT p (t, v*)><!ELEMENT t (#PCDATA)><!ELEMENT v (#PCDATA)>",
      ["s.lua"] = [[return { occurs = { p = 1000000 }, values = { v = 2 }, compute = { t = "sum(../v)" } }]],
    }
    local command = { cli.program, "generate", "s.dtd", "--script", "s.lua", "--compact", "-o", "out.xml" }
    local function peak()
      local words = { "-f", "%M", table.unpack(command) }
      return tonumber((select(2, cli.succeeds(folder, words, { program = "/usr/bin/time" }))))
    end
    local computing = peak()
    local text = folder:read "out.xml"
    assert.equal(1000000, #lists.matches(text, "<p>"))
    for total, parts in text:sub(-20000):gmatch "<p><t>(%d+)</t>(.-)</p>" do
      assert.equal(#parts // #"<v>2</v>" * 2, tonumber(total))
    end
    folder:write("s.lua", "return { occurs = { p = 1000000 } }")
    assert.is_true(computing < peak() + 30000)
  end)
end)
