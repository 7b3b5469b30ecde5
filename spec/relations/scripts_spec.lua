local api = require "spec.support.api"
local related = require "spec.support.cases.related"
local rows = require "spec.support.cases.rows"
local xylem = require "xylem"

local ADDS_UP =
  "total - sum(line/net) - sum(shipping) < 0.001 and total - sum(line/net) - sum(shipping) > -0.001"
local MULTIPLIES = "net - quantity * price < 0.001 and net - quantity * price > -0.001"

describe("a script and learned relations", function()
  local model

  setup(function()
    model = related.orders()
  end)

  local function share(options, path, test)
    return related.share(api.generate(model, 40, options), path, test)
  end

  it("values win, and what depends on them follows", function()
    local options = { values = { ["@country"] = "DE", quantity = 100, net = 7 } }
    assert.equal(1, share(options, "//buyer", "@country = 'DE' and town = 'Passau'"))
    assert.equal(1, share(options, "//order", "not(line/net != 7) and " .. ADDS_UP))
  end)

  it("a formula wins, and what depends on it follows", function()
    local options = {
      compute = {
        ["@country"] = "substring('DEFR', 2 * (count(../../line) mod 2) + 1, 2)",
        price = "../quantity",
      },
    }
    assert.equal(
      1,
      share(
        options,
        "//buyer",
        "(@country = 'DE') = (town = 'Passau') and (@country = 'FR') = (town = 'Annecy')"
      )
    )
    assert.equal(1, share(options, "//line", "net = quantity * quantity"))
  end)

  it("a learned formula gives way to one that needs it first", function()
    assert.equal(1, share({ compute = { price = "../net" } }, "//line", "price = net"))
  end)

  it("an edit wins, what depends on it follows, and what it adds is related too", function()
    local function edit(order)
      order:add "line"
      order:set("buyer/@country", "NO"):set("line[1]/net", 1000)
    end
    local options = { edit = { order = edit } }
    assert.equal(1, share(options, "//order", "buyer/town = 'Bergen' and line[1]/net = 1000 and " .. ADDS_UP))
    assert.equal(1, share(options, "//line[last()]", "@n = count(../line) and " .. MULTIPLIES))
  end)

  it("a function is shown the values that are written", function()
    local function note(_, leaf)
      return leaf.values.total
    end
    local options = { occurs = { note = 1 }, values = { note = note } }
    assert.equal(1, share(options, "//order", "note = total"))
    assert.equal(1, share(options, "//line", MULTIPLIES))
  end)

  it("drop leaves out one relation, or all of a leaf's, and keeps the rest", function()
    assert.is_true(share({ drop = "order/total:formula" }, "//order", ADDS_UP) < 0.2)
    assert.equal(1, share({ drop = "order/total:formula" }, "//line", MULTIPLIES))
    assert.is_true(
      share({ drop = { "town", "name" } }, "//buyer", "(@country = 'DE') = (town = 'Passau')") < 0.9
    )
    assert.is_true(
      share({ drop = "line/@n:steps" }, "//line[position() > 1]", "@n = preceding-sibling::line[1]/@n + 1")
        < 0.8
    )
  end)

  it("drop refuses what the model does not have", function()
    assert.contains(
      "no relation 'order/totl'; did you mean 'order/total'?",
      api.raised(model.generator, model, { drop = "order/totl" })
    )
    assert.contains(
      "drop is a list of names",
      api.raised(model.generator, model, { drop = { total = true } })
    )
  end)

  it("independent gives the bytes of a model that was learned without them", function()
    local plain = related.orders { independent = true }
    assert.same({}, plain:relations())
    assert.same({}, related.orders({ model = "schema" }):relations())
    assert.same(api.generate(plain, 10), api.generate(model, 10, { independent = true }))
  end)

  it("the structure is left alone when a script has a say in it", function()
    local sticky = related.learn(60, function(rng)
      return ("<r>%s</r>"):format(("<p><v>1</v>%s</p>"):format(rng:pick { "", "<w>2</w>" }):rep(8))
    end)
    local generator = sticky:generator { occurs = { w = { 0, 1 } } }
    for index = 1, 20 do
      local skeleton <close> = generator:skeleton(index)
      local document = generator:document(index)
      assert.equal(skeleton:elements(), 1 + 2 * #rows.texts(document, "v") + #rows.texts(document, "w"))
    end
  end)

  it("a document depends on none before it", function()
    assert.equal(api.generate(model, 30)[30], model:generator():document(30))
    assert.is_true(
      xylem.check(xylem.schema.load "schemas/order/order.xsd", api.generate(model, 30, { verify = true }))
    )
  end)
end)
