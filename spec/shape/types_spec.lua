local api = require "spec.support.api"
local lists = require "spec.support.lists"
local statistics = require "spec.support.statistics"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

local function derived(name, base)
  local format =
    '<complexType name="%s"><complexContent><extension base="%s"/></complexContent></complexType>'
  return format:format(name, base)
end

local BODY = '<complexType name="Pay"/>'
  .. derived("Card", "Pay")
  .. derived("Cash", "Pay")
  .. [[
  <element name="shape" abstract="true"/>
  <element name="ring" substitutionGroup="shape"/><element name="box" substitutionGroup="shape"/>
  <element name="gift">
    <complexType><sequence><element name="pay" type="Pay"/></sequence></complexType>
  </element>
]]
  .. xsd.root [[
  <element name="pay" type="Pay"/><element name="fee" type="Pay" block="extension"/>
  <element ref="shape" minOccurs="0"/><element ref="gift"/>]]

describe("types", function()
  local loaded = xsd.load(BODY)

  local function tally(source, wishes, pattern)
    return statistics.tally(lists.matches(loaded:generate(source, { types = wishes }), pattern))
  end

  it("gives an xsi:type, or the element's own type", function()
    assert.same({ Card = 80 }, tally(nil, { pay = "Card" }, 'xsi:type="(%a+)"'))
    assert.same({}, tally(nil, { pay = "Pay" }, 'xsi:type="(%a+)"'))
    assert.same(
      { Card = 40, Cash = 40 },
      tally(nil, { pay = "Card", ["gift/pay"] = "Cash" }, 'xsi:type="(%a+)"')
    )
  end)

  it("gives one that the corpus never had", function()
    local model = loaded:learn { "<r><pay/><fee/><gift><pay/></gift></r>" }
    assert.same({ Cash = 40 }, tally(model, { ["r/pay"] = "Cash" }, 'xsi:type="(%a+)"'))
  end)

  it("gives one of a type that has too many to list", function()
    local body = BODY
    for number = 1, 20 do
      body = body .. derived("Coin" .. number, "Cash")
    end
    local wide = xsd.load(body)
    local model = wide:learn { "<r><pay/><fee/><gift><pay/></gift></r>" }
    assert.equal(80, #lists.matches(wide:generate(model, { types = { pay = "Coin20" } }), '"Coin20"'))
  end)

  it("divides a substitution group's share by the weights", function()
    local with, without =
      "<r><pay/><fee/><box/><gift><pay/></gift></r>", "<r><pay/><fee/><gift><pay/></gift></r>"
    local given = { types = { shape = xylem.dist.weighted { ring = 3, box = 1 } } }
    local found = statistics.tally(
      api.generate(loaded:learn { with, without }, 2000, given),
      function(document)
        return document:match "<(ring)" or document:match "<(box)" or "none"
      end
    )
    statistics.assert_fits(found, { ring = 0.375, box = 0.125, none = 0.5 })
  end)

  it("works with occurs", function()
    local text = loaded:generate(nil, { types = { shape = "ring" }, occurs = { ring = 1 } })
    assert.equal(40, #lists.matches(text, "<ring"))
  end)

  it("says that a type is abstract, and lists each other once", function()
    local order = assert(xylem.schema.load "schemas/order/order.xsd")
    local said = api.raised(api.generate, order, 1, { types = { pay = "Payment" } })
    assert.matches("'Payment' is abstract; choose among Card, Transfer, pay$", said)
  end)

  it("is refused with the reason", function()
    local function said(wishes)
      return api.raised(api.generate, loaded.schema, 1, { types = wishes })
    end
    assert.contains(
      "types: pay: unknown type or substitute 'Crad'; did you mean 'Card'?",
      said { pay = "Crad" }
    )
    assert.contains("types: fee: unknown type or substitute 'Card'", said { fee = "Card" })
    assert.contains("unknown element 'pya'; did you mean 'pay'?", said { pya = "Card" })
    assert.contains("no document has such an element", said { ["fee/pay"] = "Card" })
  end)
end)
