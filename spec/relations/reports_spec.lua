local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local lists = require "spec.support.lists"
local related = require "spec.support.cases.related"

describe("with relations,", function()
  local model, folder, corpus

  setup(function()
    model = related.orders()
    corpus = lists.of(48, function(index)
      return files.read(("%s/po-%02d.xml"):format(related.ORDERS, index))
    end)
  end)

  before_each(function()
    folder = files.folder()
    assert(model:save(folder:path "m.json"))
  end)

  describe("explain", function()
    it("gives each in words and as XPath, which holds as often as it says", function()
      local found = related.by_id(model)
      assert.equal("is the previous line/@n plus 1", found["order/line/@n:steps"].words)
      assert.equal(". = ../quantity * ../price", found["line/net:formula"].xpath)
      for id, path in pairs {
        ["order/line/@n:steps"] = "//line[position() > 1]/@n",
        ["line/item:differs"] = "//line[position() > 1]/item",
      } do
        assert.same({ found[id].held, found[id].of }, { related.count(corpus, path, found[id].xpath) })
      end
      local test, outcome = found["buyer/town:depends"].xpath:match "^if %((.*)%) then (.*) else true%(%)$"
      assert.equal(
        found["buyer/town:depends"].held,
        (related.count(corpus, ("//town[%s]"):format(test), outcome))
      )
    end)

    it("lists them in the terminal, in JSON and on the page", function()
      assert.matches(
        "line/net\n  formula +is quantity %* price\n +120 of 120: ",
        cli.succeeds(folder, "explain m.json")
      )
      assert.same(model:relations(), cli.json(folder, "explain m.json --json").relations)
      cli.succeeds(folder, "explain m.json --html m.html")
      assert.contains("is quantity * price", folder:read "m.html")
    end)

    it("leaves out those that a script drops", function()
      assert.equal(#model:relations() - 1, #model:explain({ drop = "line/net" }).relations)
    end)
  end)

  describe("score", function()
    it("tells nonsense from documents like the corpus's, though their structure is as likely", function()
      local sound, nonsense =
        model:score(api.generate(model, 40)), model:score(api.generate(model, 40, { independent = true }))
      assert.equal(sound.log2_likelihood, nonsense.log2_likelihood)
      assert.is_true(nonsense.bits_per_value > 2 * sound.bits_per_value)
      assert.equal(0, model:score(corpus).breaches)
    end)

    it("names the relation that a document breaks, and its line", function()
      local odd = corpus[1]:gsub("<total>[^<]*", "<total>1.23")
      local line = select(2, odd:match("^.-<total>"):gsub("\n", "")) + 1
      local scored = model:score(odd).documents[1]
      assert.same(
        { id = "order/total:formula", line = line, words = "order/total is sum(line/net) + sum(shipping)" },
        scored.broken
      )
      assert.is_true(scored.log2_values < model:score(corpus[1]).log2_values - 10)
      assert.is_nil(model:score(odd, { drop = "total" }).documents[1].broken)
      folder:write("odd.xml", odd)
      assert.contains(
        ("odd.xml:%d: breaks: order/total is"):format(line),
        cli.succeeds(folder, "score m.json odd.xml")
      )
    end)

    it("leaves the values out when told to", function()
      assert.is_nil(model:score(corpus[1], { independent = true }).log2_values)
    end)

    it("gives a document the same after one that is invalid", function()
      local after = model:score(
        { (corpus[2]:gsub("</order>", "<x/>%0")), corpus[1] },
        { skip_invalid = true }
      )
      assert.equal(model:score(corpus[1]).log2_values, after.log2_values)
    end)
  end)

  it("score names a counter that jumps", function()
    local odd = corpus[2]:gsub('n="2"', 'n="7"')
    assert.equal("order/line/@n:steps", model:score({ odd }).documents[1].broken.id)
  end)

  describe("complete", function()
    local START = '<order xmlns="urn:example:order" number="PO-1"><placed>2031-02-20</placed>'
    local LINE =
      '<line n="1"><item>Oak dowel</item><quantity>7</quantity><price>1.11</price><net>7.77</net></line>'

    local function best(before, after, options)
      options = options or {}
      options.at = "1:" .. #before + 1
      return model:complete(before .. (after or ""), options)[1].xml
    end

    it("offers what a formula gives, also from what follows the cursor", function()
      assert.equal("7.77", best(START .. LINE:match "^.*<net>"))
      assert.equal("15.54", best(START .. "<total>", "</total>" .. LINE .. LINE .. "</order>"))
    end)

    it("offers the next of a counter, a step from a date, and the category that goes with another", function()
      assert.equal("2", best(START .. LINE .. '<line n="'))
      assert.matches("^2031%-03%-[02][62]$", best(START .. "<due>"))
      assert.equal("Bergen", best(START .. '<buyer country="NO"><name>Fjellheim Snekkeri</name><town>'))
    end)

    it("does not take a child that is yet to be typed for one that is missing", function()
      local shaped = related.learn(200, function(_, index)
        return ("<r><b>%s</b>%s</r>"):format(index % 5 == 0 and "T" or "Q", index % 5 == 0 and "" or "<x/>")
      end)
      assert.equal("Q", shaped:complete("<r><b>", { at = "1:7" })[1].xml)
      assert.equal("T", shaped:complete("<r><b></b></r>", { at = "1:7" })[1].xml)
    end)

    it("fills a whole subtree so that it adds up", function()
      local line = best(START .. LINE .. "<l", nil, { subtrees = true })
      local quantity, price, net =
        line:match '^<line n="2">.*<quantity>(.*)</quantity><price>(.*)</price><net>(.*)</net>'
      assert.near(quantity * price, tonumber(net), 0.001)
    end)

    it("offers the usual values when told to", function()
      assert.not_equal("7.77", best(START .. LINE:match "^.*<net>", nil, { independent = true }))
    end)
  end)
end)
