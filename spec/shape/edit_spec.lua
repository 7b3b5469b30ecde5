local api = require "spec.support.api"
local cli = require "spec.support.cli"
local dtd = require "spec.support.cases.dtd"
local files = require "spec.support.files"
local lists = require "spec.support.lists"
local random = require "spec.support.random"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local ORDER, LIBRARY = "schemas/order/order.xsd", "schemas/library/library.dtd"

describe("edit", function()
  local order, library = assert(xylem.schema.load(ORDER)), assert(xylem.schema.load(LIBRARY))

  local function edited(action, given)
    given = given or {}
    given.edit, given.compact = { order = action }, true
    local documents = api.generate(order, 10, given)
    xmllint.assert_valid(documents, { xsd = ORDER })
    return documents
  end

  it("reads with get, test and find", function()
    local seen
    local document = edited(function(root)
      local lines = root:find "line"
      seen = { root:get "count(line)", root:test "line[3]", #lines, lines[2]:find("item")[1]:get() }
    end, { occurs = { line = 2 }, values = { item = "a & b" } })[1]
    assert.same({ "2", false, 2, "a & b" }, seen)
    assert.contains("<item>a &amp; b</item>", document)
  end)

  it("sets what is there, and adds what is not", function()
    local given = { occurs = { ["note | due"] = 0, line = 2 } }
    for _, document in
      ipairs(edited(function(root)
        root:set("note", "<3"):set("due", "2031-01-01"):set("line/price", 1 / 3)
      end, given))
    do
      assert.matches(
        "</placed><due>2031%-01%-01</due>.*<price>0.33<.*<price>0.33<.*<note>&lt;3</note>",
        document
      )
    end
  end)

  it("has no place for a child past its maximum, until one is removed", function()
    local said = api.raised(edited, function(root)
      root:add "buyer"
    end)
    assert.contains("no place for another <buyer>", said)
    edited(function(root)
      root:find("buyer")[1]:remove()
      root:add "buyer"
    end)
  end)

  it("adds and removes, and the formulas run again", function()
    local given =
      { occurs = { line = 2, note = 1 }, values = { net = 5 }, compute = { total = "sum(../line/net)" } }
    for _, document in
      ipairs(edited(function(root)
        root:add("line"):set("net", 100)
        root:add "line"
        root:find("line")[1]:remove()
        assert.equal("110.00", root:get "total")
      end, given))
    do
      assert.contains("<total>110.00</total>", document)
      assert.same({ "5", "100.00", "5" }, lists.matches(document, "<net>(.-)<"))
    end
  end)

  it("calls inner elements first, with the document's state", function()
    local edit = {}
    function edit.line(_, _, state)
      state.lines = (state.lines or 0) + 1
    end
    function edit.order(root, rng, state)
      root:set("note", state.lines .. " " .. rng:int(7, 7))
    end
    assert.contains("<note>3 7</note>", api.generate(order, 2, { edit = edit, occurs = { line = 3 } })[2])
  end)

  it("gives an added element a new ID, and its reference a key", function()
    local function grow(root)
      root:add "book"
      root:add("member"):add "loan"
    end
    xmllint.assert_valid(api.generate(library, 30, { edit = { library = grow } }), { dtd = LIBRARY })
  end)

  it("names the script's line and the rule that it breaks", function()
    local function said(statement, occurs)
      local script = ("return { occurs = { %s }, edit = { library = function(root)\n%s\nend } }"):format(
        occurs,
        statement
      )
      local folder = files.folder { ["s.lua"] = script, ["s.dtd"] = files.read(LIBRARY) }
      local message = cli.refuses(folder, "generate s.dtd --script s.lua -o out.xml")
      assert.same({ "s.dtd", "s.lua" }, folder:list())
      return message
    end
    assert.matches(
      "^s.lua:2: .*/library has <book> where the schema expects <name>",
      said('root:find("name")[1]:remove()', "")
    )
    assert.matches('^s.lua:2: .*@genre, the value "jazz"', said('root:set("book/@genre", "jazz")', ""))
    assert.matches("^s.lua:2: .*not valid.*b1", said('root:set("book/@id", "b1")', "book = 2"))
    assert.matches("^s.lua:2: .*not valid.*none", said('root:set("//@book", "none")', "member = 1, loan = 1"))
    assert.matches("^s.lua:2: .*no place for another <name>", said('root:add "name"', ""))
    assert.matches("^s.lua:2: .*did you mean 'book'", said('root:add "bok"', ""))
  end)

  it("refuses an element that has been removed, or kept past its call", function()
    local kept
    assert.contains(
      "has been removed",
      api.raised(edited, function(root)
        kept = root:find("line")[1]
        kept:remove()
        kept:get()
      end)
    )
    assert.contains("only during the call", api.raised(kept.get, kept))
  end)

  it("gives a valid document or an error, for random edits under random DTDs", function()
    local valid, refused = 0, 0
    local function disturb(root, rng)
      local elements = root:find "//*"
      local one, other = rng:pick(elements), rng:pick(elements)
      if rng:int(1, 2) == 1 and one ~= root then
        one:remove()
      elseif other ~= root then
        other:find("..")[1]:add(other:get "name()")
      end
    end
    for seed, rng in random.cases(60) do
      local schema = dtd.schema(rng)
      local generator = schema:generator { seed = seed, edit = { ["/*"] = disturb } }
      for index = 1, 5 do
        local ok, result = pcall(generator.document, generator, index)
        assert.is_nil(
          ok and api.fault(schema, result)
            or not ok and not result:find "edit_spec.lua:%d+: " and result
            or nil
        )
        valid, refused = valid + (ok and 1 or 0), refused + (ok and 0 or 1)
      end
    end
    assert.is_true(valid > 100 and refused > 10)
  end)
end)

describe("accept", function()
  local schema = api.flat_schema "a?"

  it("has a document drawn again, and counts the share kept for any jobs", function()
    local folder = files.folder {
      ["s.dtd"] = "<!ELEMENT r (#PCDATA)>",
      ["s.lua"] = [[return { values = { r = {1, 2, 3, 4} }, accept = function(r) return r:test ".=4" end }]],
    }
    local one, stats = cli.succeeds(folder, "generate s.dtd --script s.lua -n 9000 --compact --stats -j 1")
    assert.same(
      { one, stats },
      { cli.succeeds(folder, "generate s.dtd --script s.lua -n 9000 --compact --stats -j 2") }
    )
    assert.equal(9000, #lists.matches(one, "<r>4</r>"))
    assert.near(0.25, tonumber(stats:match '"kept": ([%d.]+)'), 0.02)
  end)

  it("stops at its limit", function()
    local said = api.raised(api.generate, schema, 1, { accept = function() end })
    assert.matches("edit_spec.lua:%d+: accept refused 10000 documents in a row %(limit accept%-tries%)", said)
  end)

  it("cannot change the document", function()
    assert.contains(
      "accept cannot change",
      api.raised(api.generate, schema, 1, {
        accept = function(root)
          return root:add "a"
        end,
      })
    )
  end)
end)
