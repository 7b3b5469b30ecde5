local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local lfs = require "lfs"
local statistics = require "spec.support.statistics"
local tree = require "spec.support.tree"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local SHOP = [[
<!ELEMENT shop (name, stock, orders)> <!ELEMENT name (#PCDATA)>
<!ELEMENT stock (item+)> <!ELEMENT item (tag*)> <!ELEMENT tag EMPTY> <!ATTLIST item id ID #REQUIRED>
<!ELEMENT orders (order*)> <!ELEMENT order EMPTY> <!ATTLIST order item IDREF #REQUIRED>]]

--- Ten items with two tags each, and thirty orders.
local function shop()
  local items = {}
  for index = 1, 10 do
    items[index] = ('<item id="i%d"><tag/><tag/></item>'):format(index)
  end
  return ("<shop><name>Corner</name><stock>%s</stock><orders>%s</orders></shop>"):format(
    table.concat(items),
    ('<order item="i1"/>'):rep(30)
  )
end

local function count(document, name)
  return select(2, document:gsub("<" .. name .. "[ />]", ""))
end

local function assert_within(wanted, actual)
  assert.is_true(math.abs(actual - wanted) <= 0.05 * wanted, ("%d is not near %d"):format(actual, wanted))
end

describe("a long document with relations", function()
  local DTD = "<!ELEMENT r (a*)> <!ELEMENT a (#PCDATA)>"

  it("has its size, whichever value its records keep to", function()
    local corpus = {}
    for index = 1, 40 do
      corpus[index] = "<r>" .. ("<a>%s</a>"):format(("word "):rep(40 + 60 * (index % 2))):rep(9) .. "</r>"
    end
    local model = api.learn(api.dtd(DTD), corpus)
    for seed = 1, 4 do
      assert_within(34e6, #model:generator({ size = 34e6, seed = seed }):document(1))
    end
  end)

  it("still varies once it has run out of values that differ", function()
    local corpus, rng = {}, xylem.rng(1)
    for index = 1, 60 do
      local values = {}
      for number = 1, 12 do
        table.insert(values, rng:int(1, number), "<a>" .. string.char(96 + number):rep(4) .. "</a>")
      end
      corpus[index] = "<r>" .. table.concat(values) .. "</r>"
    end
    local seen = {}
    for value in
      api.generate(api.learn(api.dtd(DTD), corpus), 1, { scale = 100 })[1]:sub(-5000):gmatch ">(%a+)<"
    do
      seen[value] = true
    end
    assert.is_true(seen.aaaa and seen.gggg and seen.llll)
  end)
end)

describe("a size", function()
  local model, schema, path

  setup(function()
    schema, path = api.dtd(SHOP)
    model = api.learn(schema, { shop(), shop(), shop() })
  end)

  for _, size in ipairs { 2000, 50000, 3000000 } do
    it(("of %d bytes is met within 5%%, by a valid document"):format(size), function()
      local documents = api.generate(model, 2, { size = size, compact = size == 50000 })
      assert_within(size, #documents[1])
      assert_within(size, #documents[2])
      xmllint.assert_valid(documents, { dtd = path })
    end)
  end

  it("too large to rehearse is met within 5% too", function()
    local folder = files.folder()
    model:generator({ size = "40MB" }):write(folder:path "big.xml", 1)
    assert_within(40e6, lfs.attributes(folder:path "big.xml", "size"))
  end)

  it("stretches the outermost repeats in their learned proportions", function()
    local document = model:generator({ scale = 200 }):document(1)
    assert.near(2000, count(document, "item"), 200)
    assert.near(3, count(document, "order") / count(document, "item"), 0.4)
    assert.equal(1, count(document, "name"))
  end)

  it("leaves the records as they were", function()
    local items = tree.elements(tree.parse(model:generator({ scale = 100 }):document(1)), "item")
    local shapes = statistics.tally(items, function(item)
      return #tree.word(item)
    end)
    assert.is_true(shapes[2] > 0.97 * #items)
  end)

  it("as a scale multiplies the elements of the corpus's average document", function()
    for _, scale in ipairs { 0.5, 1, 30 } do
      assert_within(64 * scale, model:generator({ scale = scale }):skeleton(1):elements())
    end
  end)

  it("looks inside a repeat that the corpus never goes round", function()
    local files_schema = api.dtd "<!ELEMENT r (file+)> <!ELEMENT file (unit*)> <!ELEMENT unit EMPTY>"
    local learned = api.learn(files_schema, { "<r><file><unit/><unit/><unit/></file></r>" })
    local document = learned:generator({ scale = 100 }):document(1)
    assert.equal(1, count(document, "file"))
    assert_within(498, count(document, "unit"))
  end)

  it("looks inside a repeat that has too little room", function()
    local types = { r = { content = "a{1,3}" }, a = { content = "b*" }, b = {} }
    local bounded = assert(xylem.schema.new { root = "r", types = types })
    assert_within(20000, #bounded:generator({ size = 20000 }):document(1))
  end)

  it("works from a bare schema", function()
    local documents = api.generate(schema, 1, { size = "100kB" })
    assert_within(100000, #documents[1])
    xmllint.assert_valid(documents, { dtd = path })
  end)

  for _, strategy in ipairs { "restart", "continuation", "hybrid" } do
    it("keeps a script's constraints under " .. strategy, function()
      local keyed = api.dtd "<!ELEMENT r (a*, c*)> <!ELEMENT a (#PCDATA)> <!ELEMENT c (#PCDATA)>"
      local constraints = { unique = { "c" }, subset = { { "c", "a" } } }
      local corpus = { "<r><a>1</a><a>2</a><a>3</a><a>4</a><c>1</c><c>2</c></r>" }
      local learned = api.learn(keyed, corpus, { constraints = constraints })
      local document = learned:generator({ size = 30000, strategy = strategy }):document(1)
      assert_within(30000, #document)
      assert.is_nil(api.fault(keyed, document, { constraints = constraints }))
    end)
  end

  it("works under a veto", function()
    local document = model
      :generator({
        size = 10000,
        limits = function(choice)
          return choice.name ~= "tag"
        end,
      })
      :document(1)
    assert_within(10000, #document)
    assert.equal(0, count(document, "tag"))
  end)

  it("gives document i whatever came before", function()
    assert.equal(api.generate(model, 3, { size = 5000 })[3], model:generator({ size = 5000 }):document(3))
  end)

  describe("is refused", function()
    local function refusal(source, options)
      return api.raised(api.generate, source, 1, options)
    end

    it("when nothing repeats", function()
      assert.contains("nothing in them repeats", refusal(api.flat_schema "a, b?", { size = 5000 }))
    end)

    it("when the repeats are bounded", function()
      assert.contains("grow no further", refusal(api.flat_schema "a{1,20}", { size = 5000 }))
    end)

    it("when a limit is in the way", function()
      assert.contains("grow no further", refusal(model, { size = 50000, limits = { nodes = 100 } }))
    end)

    it("before any long work, when the limit on elements is too low", function()
      local options = { size = "1TB", limits = { nodes = 1e9 } }
      assert.contains("the limit is 1000000000; raise --max-nodes", refusal(model, options))
    end)

    it("only if it must be, although mending drops elements", function()
      local narrow = assert(xylem.schema.new {
        root = "r",
        types = { r = { content = "s+" }, s = { content = "a+" }, a = { text = "boolean" } },
        identities = { { name = "k", scope = "s", selector = "a", fields = { "." } } },
      })
      assert_within(5e4, #api.generate(narrow, 1, { size = 5e4 })[1])
    end)

    it("before any long work, when identity constraints could not be met for it", function()
      local keyed = assert(xylem.schema.new {
        root = "r",
        types = { r = { content = "a+" }, a = { text = "string" } },
        identities = { { name = "k", scope = "r", selector = "a", fields = { "." } } },
      })
      local learned = api.learn(keyed, { "<r><a>x</a><a>y</a></r>" })
      assert.contains("(limit keyed-size); ask for more documents", refusal(learned, { size = "1TB" }))
      assert.contains("(limit keyed-size); ask for more documents", refusal(learned, { scale = 1e11 }))
    end)

    it("or met, even when the model never ends by itself", function()
      local options = { size = "50kB", limits = { nodes = false }, compact = true }
      local is_met, result = pcall(api.generate, api.branching(0.9), 1, options)
      if is_met then
        assert_within(50000, #result[1])
      else
        assert.contains("no document came within 5%", result)
      end
    end)

    it("when the smallest document is larger", function()
      assert.contains("too large to come closer", refusal(model, { size = 20 }))
    end)

    it("as a scale of a bare schema", function()
      assert.contains("--size", refusal(schema, { scale = 2 }))
    end)

    it("together with a scale", function()
      assert.contains("not both", refusal(model, { size = 5000, scale = 2 }))
    end)
  end)

  describe("on the command line", function()
    local folder

    setup(function()
      folder = files.folder()
      assert(model:save(folder:path "m.json"))
    end)

    for word, bytes in pairs { ["20kB"] = 20000, ["0.03mb"] = 30000, ["100KiB"] = 102400, ["9000"] = 9000 } do
      it("may be written " .. word, function()
        assert_within(bytes, #cli.succeeds(folder, "generate m.json --size " .. word))
      end)
    end

    it("must be a size", function()
      assert.contains("such as 500kB", cli.rejects_usage(folder, "generate m.json --size huge"))
    end)

    it("leaves no file when it cannot be met", function()
      cli.refuses(folder, "generate m.json --size 1MB --max-nodes 50 -o out.xml")
      assert.same({ "m.json" }, folder:list())
    end)
  end)
end)
