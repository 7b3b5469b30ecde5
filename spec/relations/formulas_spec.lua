local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local related = require "spec.support.cases.related"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local learn, repeated = related.learn, related.repeated

local function assert_computed(model, path, left, right, tolerance)
  local test = ("(%s) - (%s) < %s and (%s) - (%s) < %s"):format(
    left,
    right,
    tolerance or 0.001,
    right,
    left,
    tolerance or 0.001
  )
  related.assert_kept(model, path, test)
end

local function money(cents)
  return ("%.2f"):format(cents / 100)
end

describe("a learned formula", function()
  it("gives a total that stands before its lines, and a product", function()
    local model = related.orders()
    assert_computed(model, "//order", "total", "sum(line/net) + sum(shipping)")
    assert_computed(model, "//line", "net", "quantity * price")
    xmllint.assert_valid(api.generate(model, 60), { xsd = "schemas/order/order.xsd" })
  end)

  for mode, round in pairs {
    floor = math.floor,
    ceiling = math.ceil,
    round = function(x)
      return math.floor(x + 0.5)
    end,
  } do
    it("gives a percentage that is rounded by " .. mode, function()
      local model = learn(80, function(rng)
        local net, rate = rng:int(1000, 99999), rng:pick { 7, 19, 25 }
        return ("<r><net>%s</net><rate>%d</rate><tax>%s</tax></r>"):format(
          money(net),
          rate,
          money(round(net * rate / 100))
        )
      end)
      assert_computed(model, "//r", "tax", ("%s(round(net * 100) * rate div 100) div 100"):format(mode))
    end)
  end

  it("gives a sum that another leaf repeats", function()
    local model = learn(80, function(rng)
      local sum = 0
      local parts = repeated(rng:int(2, 5), function()
        local part = rng:int(100, 999)
        sum = sum + part
        return ("<a>%d</a>"):format(part)
      end)
      return ("<r>%s<total>%d</total><due>%d</due></r>"):format(parts, sum, sum)
    end)
    related.assert_kept(model, "//r", "total = sum(a) and due = total")
  end)

  it("gives a fixed share", function()
    local model = learn(60, function(rng)
      local net = rng:int(1000, 99999)
      return ("<r><net>%s</net><tax>%s</tax></r>"):format(money(net), money((net * 175 + 500) // 1000))
    end)
    assert_computed(model, "//r", "tax", "net * 0.175", 0.0051)
  end)

  it("takes a missing term for 0, and chains with others wherever they stand", function()
    local model = learn(90, function(rng)
      local net, tax, paid = rng:int(1000, 90000), rng:int(10, 999), rng:int(1, 999)
      local off = rng:float() < 0.4 and rng:int(1, 500)
      local gross = net + tax - (off or 0)
      local form = "<r><parts><net>%d</net><tax>%d</tax>%s</parts>"
        .. "<sums><gross>%d</gross><paid>%d</paid><due>%d</due></sums></r>"
      return form:format(net, tax, off and ("<off>%d</off>"):format(off) or "", gross, paid, gross - paid)
    end)
    assert_computed(model, "//r", "sums/gross", "parts/net + parts/tax - sum(parts/off)")
    assert_computed(model, "//sums", "due", "gross - paid")
  end)

  it("sums just the rows of one kind, counts rows, and takes their extremes", function()
    local model = learn(70, function(rng)
      local fees, most, count = 0, 0, rng:int(2, 12)
      local items = repeated(count, function()
        local kind, amount = rng:pick { "fee", "good" }, rng:int(1, 9999)
        fees, most = fees + (kind == "fee" and amount or 0), math.max(most, amount)
        return ('<item kind="%s"><amount>%d</amount></item>'):format(kind, amount)
      end)
      return ('<r count="%d"><fees>%d</fees><most>%d</most>%s</r>'):format(count, fees, most, items)
    end)
    assert_computed(model, "//r", "fees", "sum(item[@kind = 'fee']/amount)")
    assert_computed(model, "//r", "@count", "count(item)")
    related.assert_kept(model, "//r", "most = item/amount and not(item/amount > most)")
  end)

  it("sums products that no leaf has", function()
    local model = learn(50, function(rng)
      local total = 0
      local lines = repeated(2, function()
        local count, price = rng:int(1, 9), rng:int(100, 999)
        total = total + count * price
        return ("<line><n>%d</n><price>%d</price></line>"):format(count, price)
      end)
      return ("<r>%s<total>%d</total></r>"):format(lines, total)
    end)
    assert_computed(
      model,
      "//r[count(line) = 2]",
      "total",
      "line[1]/n * line[1]/price + line[2]/n * line[2]/price"
    )
  end)

  it("sums by group, with a row for each group that the lines have", function()
    local model = learn(80, function(rng)
      local rates, lines, groups = { 0, 7, 19, 25 }, "", ""
      for _ = 1, rng:int(1, 2) do
        local rate, base = table.remove(rates, rng:int(1, #rates)), 0
        lines = lines
          .. repeated(rng:int(2, 4), function()
            local net = rng:int(1, 9999)
            base = base + net
            return ("<line><rate>%d</rate><net>%d</net></line>"):format(rate, net)
          end)
        groups = groups .. ("<group><rate>%d</rate><base>%d</base></group>"):format(rate, base)
      end
      return ("<r>%s%s</r>"):format(groups, lines)
    end)
    related.assert_kept(model, "//line", "rate = ../group/rate")
    related.assert_kept(model, "//r", "sum(group/base) = sum(line/net)", 0.9)
  end)

  it("carries a balance from row to row", function()
    local model = learn(20, function(rng)
      local balance = rng:int(100000, 900000)
      return ("<r>%s</r>"):format(repeated(rng:int(5, 15), function()
        local amount = rng:int(-9999, 9999)
        balance = balance + amount
        return ("<row><amount>%s</amount><balance>%s</balance></row>"):format(money(amount), money(balance))
      end))
    end)
    assert_computed(model, "//row[position() > 1]", "balance", "preceding-sibling::row[1]/balance + amount")
  end)

  it("is not found in a few small numbers, nor where its terms are all 0", function()
    local model = learn(3, function(_, index)
      return ("<r><a>%d</a><b>0</b><c>0</c><d>%d</d></r>"):format(index, index)
    end)
    assert.same({}, model:relations())
  end)

  it("gives way where its result does not fit the datatype", function()
    local path = files.folder():write(
      "small.xsd",
      [[
      <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="r"><xs:complexType>
        <xs:sequence><xs:element name="v" type="xs:byte" maxOccurs="unbounded"/></xs:sequence>
        <xs:attribute name="sum" type="xs:byte" use="required"/></xs:complexType></xs:element></xs:schema>]]
    )
    local model = learn(60, function(rng)
      local a, b = rng:int(1, 60), rng:int(1, 60)
      return ('<r sum="%d"><v>%d</v><v>%d</v></r>'):format(a + b, a, b)
    end, {}, assert(xylem.schema.load(path)))
    assert.is_not_nil(related.by_id(model)["/r/@sum:formula"])
    xmllint.assert_valid(api.generate(model, 30, { occurs = { v = 9 } }), { xsd = path })
  end)

  it("holds in a document of a given size, and past a limit says that it does not", function()
    local folder = files.folder()
    assert(related.orders():save(folder:path "m.json"))
    local large = { (cli.succeeds(folder, "generate m.json --size 500kB")) }
    assert.equal(
      1,
      related.count(
        large,
        "//order",
        "total - sum(line/net) - sum(shipping) < 0.001 and total >= sum(line/net) - 0.001"
      )
    )
    local _, said = cli.succeeds(folder, "generate m.json --size 9MB -o huge.xml")
    assert.contains("(limit related-size)", said)
    assert.equal(
      1,
      related.share(
        { folder:read "huge.xml" },
        "//line",
        "net - quantity * price < 0.001 and net - quantity * price > -0.001"
      )
    )
  end)
end)
