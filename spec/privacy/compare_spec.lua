local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local list = require "xylem.list"
local patients = require "spec.support.cases.patients"
local xylem = require "xylem"

local all = patients.new(40)
local documents = patients.documents(all)

local function rows_of(count, seed, make)
  local rng, made = xylem.rng(seed), {}
  for index = 1, count do
    made[index] = ("<row>%s</row>"):format(make(rng, index))
  end
  return made
end

local function compare(...)
  return assert(xylem.compare(...))
end

describe("compare, on leaks", function()
  local clean

  setup(function()
    local schema = assert(xylem.schema.load(files.folder({ ["s.xsd"] = patients.XSD }):path "s.xsd"))
    clean = api.generate(api.learn(schema, documents, { min_subjects = 5 }), 60)
  end)

  it("finds none in clean output", function()
    assert.equal(0, compare(documents, clean).leaks)
  end)

  for kind, leaf in pairs {
    KEY = "/patient/@key",
    LAST = "patient/name",
    NUMBER = "visit/number",
    INCOME = "visit/income",
    PROSE = "visit/note",
    MIXED = "visit/letter",
    WILD = "visit/tag",
    ATTRIBUTE = "visit/tag/@a",
  } do
    it("finds one that is planted, from " .. leaf, function()
      local secret = all[7].secrets[kind]
      for _, place in ipairs {
        "<sex>%s</sex>",
        "<sex>ask for (%s) today</sex>",
        "<sex><!-- %s --></sex>",
        "<sex>“%s”—see\u{A0}above</sex>",
      } do
        local planted = list.slice(clean, 1)
        planted[3] = planted[3]:gsub("<sex>.-</sex>", place:format(secret))
        local report = compare(documents, planted, { show_values = true })
        assert.same(
          { 1, leaf, { secret } },
          { report.leaks, report.rare_values[1].leaf, report.rare_values[1].values }
        )
      end
    end)
  end

  it("allows for chance among numbers and dates, but not for copying", function()
    local function row(rng)
      return ("<n>%d</n><p>47.12%04d</p><d>%d-03-%d</d>"):format(
        rng:int(1e5, 13e4),
        rng:int(0, 9999),
        rng:int(1950, 2000),
        rng:int(10, 28)
      )
    end
    local real = rows_of(600, 1, row)
    local fresh = compare(real, rows_of(900, 2, row))
    assert.same({ 0, 3 }, { fresh.leaks, #fresh.rare_values })
    assert.is_true(compare(real, real).leaks > 800)
  end)

  it("counts names that are made of common words, and names in text without spaces", function()
    local real = rows_of(49, 1, function(_, index)
      return ("<a>Ab%s Cd%s</a><b>王小%s</b>"):format(
        string.char(97 + index % 7),
        string.char(97 + (index - 1) // 7),
        utf8.char(0x5600 + index)
      )
    end)
    assert.equal(47, list.find_by(compare(real, real).rare_values, "leaf", "row/a").leaks)
    assert.equal(1, compare(real, "<a>患者王小\u{5601}今日来院</a>").leaks)
  end)

  it("counts subjects, not occurrences", function()
    local real = rows_of(20, 1, function(_, index)
      return ("<a>%s</a>"):format(index <= 4 and "Quorn" or index <= 9 and "Zennor" or "plain"):rep(9)
    end)
    local output, one = "<row><a>Quorn</a><a>Zennor</a></row>", "<all>" .. table.concat(real) .. "</all>"
    assert.same({ "Quorn" }, compare(real, output, { show_values = true }).rare_values[1].values)
    assert.equal(1, compare(one, output, { subject = "row" }).leaks)
    assert.contains("name their element with --subject", compare(one, output).warnings[1])
  end)

  it("does not count what a holdout shares with the real documents", function()
    local real, shared = { "<a>Quorn</a>", "<a>Zennor</a>" }, "<a>Quorn</a>"
    assert.same({ 1, 0 }, { compare(real, shared).leaks, compare(real, shared, { holdout = shared }).leaks })
  end)

  it("finds the largest records that were copied", function()
    local visit = documents[2]:match "<visit.-</visit>"
    local report = compare(documents, { documents[1], (clean[1]:gsub("<visit", visit .. "<visit", 1)) })
    assert.same(
      { { element = "patient", count = 1 }, { element = "visit", count = 1 } },
      report.copies.records
    )
    assert.is_true(report.copies.share > 0.4 and report.copies.share < 0.8)
  end)
end)

describe("compare, on likeness", function()
  local function order(rng, flaw)
    local size, count, price = rng:pick { "small", "large" }, rng:int(1, 9), rng:int(2, 99)
    local box = flaw == "pair" and rng:pick { "bag", "crate" } or size == "small" and "bag" or "crate"
    local form = "<size>%s</size><box>%s</box><count>%d</count><price>%d</price><net>%d</net><age>%d</age>%s"
    return form:format(
      size,
      box,
      count,
      price,
      flaw == "sum" and rng:int(1, 9) * rng:int(2, 99) or count * price,
      rng:int(20, 80) + (flaw == "leaf" and 30 or 0),
      ("<tag/>"):rep(rng:int(0, flaw == "shape" and 0 or 3))
    )
  end
  local function orders(seed, flaw)
    return rows_of(400, seed, function(rng)
      return order(rng, flaw)
    end)
  end
  local real = orders(1)

  it("sees only noise in another sample", function()
    local report = compare(real, orders(2))
    for _, mean in pairs(report.means) do
      assert.is_true(mean.distance < 2 * mean.noise + 0.01)
    end
    assert.same(
      { "row/net:formula", 1, false },
      { report.relations[1].id, report.relations[1].generated, report.relations[1].is_broken }
    )
  end)

  it("puts the worst first", function()
    local shapes = compare(real, orders(2, "shape")).shapes
    assert.same({ "tag", "row", "tag" }, { shapes[1].element, shapes[2].element, shapes[2].part })
    assert.near(0.75, shapes[2].distance, 0.07)
    local leaf = compare(real, orders(2, "leaf")).leaves[1]
    assert.equal("row/age", leaf.leaf)
    assert.near(0.5, leaf.distance, 0.1)
    local pair = compare(real, orders(2, "pair")).pairs[1]
    assert.same({ "row/size", "row/box" }, { pair.first, pair.second })
    assert.near(0.5, pair.distance, 0.07)
  end)

  it("names a relation that the generated documents break", function()
    local relation = compare(real, orders(2, "sum")).relations[1]
    assert.same({ "row/net", 1, true }, { relation.leaf, relation.real, relation.is_broken })
  end)

  it("with a holdout, tells copies from fresh records", function()
    local options = { holdout = orders(3) }
    local fresh, copied = compare(real, orders(2), options), compare(real, real, options)
    assert.equal("row", fresh.nearest.element)
    assert.near(0.5, fresh.nearest.share, 0.08)
    assert.is_true(copied.nearest.share > 0.98)
    assert.near(fresh.means.leaves.distance, fresh.means.leaves.holdout, 0.03)
  end)
end)

describe("the command compare", function()
  local folder

  setup(function()
    folder = files.folder()
    for index, text in ipairs(documents) do
      folder:write(("real/%d.xml"):format(index), text)
    end
    folder:write("copy.xml", documents[1])
    folder:write("clean.xml", patients.new(1, 2)[1].xml)
  end)

  it("is a gate", function()
    cli.succeeds(folder, "compare real clean.xml --max-leaks 0")
    cli.succeeds(folder, "compare real copy.xml")
    local result = cli.run(folder, "compare real copy.xml --max-leaks 2")
    assert.equal(1, result.status)
    assert.matches("%d+ leaks, and %-%-max%-leaks allows 2", result.stderr)
  end)

  it("prints no leaked value unless asked", function()
    cli.succeeds(folder, "compare real copy.xml --html page.html")
    local text = cli.succeeds(folder, "compare real copy.xml")
      .. cli.succeeds(folder, "compare real copy.xml --json")
    assert.same(
      {},
      list.filter(patients.found_in(text .. folder:read "page.html", all), function(kind)
        return kind ~= "GUEST" -- the name of an element
      end)
    )
    assert.contains(all[1].secrets.NUMBER, (cli.succeeds(folder, "compare real copy.xml --show-values")))
  end)

  it("takes entities from a DTD, and any prefixes", function()
    local own = files.folder {
      ["s.dtd"] = '<!ELEMENT a (#PCDATA)><!ENTITY town "Zennor">',
      ["real.xml"] = '<!DOCTYPE a SYSTEM "elsewhere.dtd"><a>&town;</a>',
      ["out.xml"] = '<p:a xmlns:p="urn:p"><![CDATA[Zen]]>nor</p:a>',
    }
    assert.contains("&town; is not defined", cli.refuses(own, "compare real.xml out.xml"))
    local report = cli.json(own, "compare real.xml out.xml --schema s.dtd --json")
    assert.same({ 1, 0 }, { report.leaks, report.means.leaves.distance })
  end)

  it("refuses bad input, and names it", function()
    folder:write("cut.xml", "<a><b>")
    assert.contains("cut.xml:1:", cli.refuses(folder, "compare real cut.xml"))
    assert.contains("<nobody>", cli.refuses(folder, "compare real copy.xml --subject nobody"))
    assert.contains("only one", cli.rejects_usage(folder, "compare - -"))
    assert.contains("overwrite", cli.rejects_usage(folder, "compare real copy.xml --html copy.xml"))
  end)
end)
