local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local json = require "dkjson"
local library = require "spec.support.cases.library"
local lists = require "spec.support.lists"
local rows = require "spec.support.cases.rows"
local statistics = require "spec.support.statistics"
local tree = require "spec.support.tree"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local function imitations(corpus, options)
  return rows.texts(api.generate(rows.learn(corpus, options), 4000 // #corpus + 1))
end

local function novelty(values, corpus)
  local known = statistics.tally(corpus)
  return lists.share(values, function(value)
    return not known[value]
  end)
end

local function sentence(_, rng)
  local middle = lists.of(rng:pick { 3, 3, 8 }, function()
    return rng:pick { "of", "of", "of", "tide" } .. rng:pick { "", "s", "ten", "al", "er", "ing" }
  end)
  return ("%s %s %s."):format(
    rng:pick { "The", "A", "Some" },
    table.concat(middle, " "),
    rng:pick { "ran", "fell" }
  )
end

describe("learned values", function()
  it("keep categories and their frequencies", function()
    local corpus = lists.of(100, function(index)
      return index <= 70 and "paid" or index <= 99 and "open" or "void"
    end)
    statistics.assert_fits(
      statistics.tally(imitations(corpus, { independent = true })),
      { paid = 0.7, open = 0.29, void = 0.01 }
    )
  end)

  it("keep hexadecimal numbers so", function()
    local values = imitations(lists.of(100, function(_, rng)
      return ("0x%x"):format(rng:int(1, 1 << 32))
    end))
    assert.equal(1, lists.share(values, "^0x%x+$"))
  end)

  it("keep the range, distribution and decimals of numbers, and add new ones", function()
    local corpus = lists.of(1000, function(_, rng)
      return ("%.2f"):format(20 + 900 * rng:float() ^ 3)
    end)
    local values = imitations(corpus)
    assert.equal(1, lists.share(values, "^[1-9]%d+%.%d%d$"))
    for _, bound in ipairs { 20, 30, 100, 400, 920 } do
      local function is_below(value)
        return tonumber(value) < bound
      end
      local slack = bound % 900 == 20 and 0 or 0.03
      assert.near(lists.share(corpus, is_below), lists.share(values, is_below), slack)
    end
    assert.is_true(novelty(values, corpus) > 0.6)
  end)

  it("keep leading zeros, signs, units and round amounts", function()
    local values = imitations(lists.of(200, function(index, rng)
      return ("%06d: -%d00 kg"):format(index * 7, rng:int(1, 900))
    end))
    assert.equal(1, lists.share(values, "^00%d%d%d%d: %-[1-9]%d*00 kg$"))
  end)

  for _, layout in ipairs { "%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y-%m-%dT%H:%M:%SZ" } do
    it("keep dates real, in their range and spelled as " .. layout, function()
      local FIRST, DAYS = 10950, 1500 -- from the last days of 1999, over two leap days
      local function spell(day)
        return os.date("!" .. layout, day * 86400)
      end
      local is_real = statistics.tally(lists.of(DAYS, function(day)
        return spell(FIRST + day):sub(1, 10)
      end))
      local corpus = lists.of(300, function(_, rng)
        return spell(FIRST + rng:int(1, DAYS))
      end)
      local values = imitations(corpus)
      assert.equal(
        1,
        lists.share(values, function(value)
          return is_real[value:sub(1, 10)] and #value == #corpus[1]
        end)
      )
      assert.is_true(novelty(values, corpus) > 0.4)
    end)
  end

  it("keep the form of UUIDs", function()
    local uuid = xylem.dist.pattern "[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}"
    local values = imitations(rows.draw(uuid, 20))
    assert.equal(#values, lists.distinct(values))
    assert.equal(
      1,
      lists.share(values, function(value)
        return uuid:contains(value)
      end)
    )
  end)

  it("never run out for a key, and keep the form while it has room", function()
    local model = api.learn(
      rows.schema "v{3} | (w, v{12000})",
      { "<r><v>INV-0007</v><v>INV-0012</v><v>INV-0031</v></r>" }
    )
    local function long(choice)
      return choice.name ~= "v" or choice.nodes > 1
    end
    local keys =
      rows.texts(model:generator({ constraints = { unique = { "v" } }, limits = long }):document(1))
    assert.equal(12000, lists.distinct(keys))
    assert.equal(1, lists.share(keys, "^INV%-%d+$"))
    assert.is_true(lists.share({ table.unpack(keys, 1, 3000) }, "^INV%-%d%d%d%d$") > 0.99)
  end)

  it("make new prose with the corpus's lengths, words, capitals and stops", function()
    local corpus = lists.of(600, sentence)
    local values = imitations(corpus)
    assert.equal(1, lists.share(values, "^%u[%l ]+%.$"))
    assert.is_true(novelty(values, corpus) > 0.5)
    local function length(text)
      return tostring(select(2, text:gsub("%S+", "")))
    end
    statistics.assert_fits(statistics.tally(values, length), rows.shares(statistics.tally(corpus, length)))
    local function share_of_tides(texts)
      local text = table.concat(texts, " ")
      return select(2, text:gsub("tide", "")) / length(text)
    end
    assert.near(share_of_tides(corpus), share_of_tides(values), 0.01)
  end)

  it("repeat no phrase of the corpus in prose, and seldom a long one of their own", function()
    local corpus = lists.of(100, function(_, rng)
      return table.concat(
        lists.of(40, function()
          return ("w%sx"):format(string.char(rng:int(97, 122), rng:int(97, 122), rng:int(97, 122)))
        end),
        " "
      )
    end)
    local function phrases(texts, length)
      local found = {}
      for _, text in ipairs(texts) do
        for start = 1, #text - 6 * length + 2, 6 do
          found[#found + 1] = text:sub(start, start + 6 * length - 2)
        end
      end
      return found
    end
    local values = { table.unpack(imitations(corpus), 1, 1000) }
    assert.equal(1, novelty(phrases(values, 4), phrases(corpus, 4)))
    local early, late = { table.unpack(values, 1, 500) }, { table.unpack(values, 501) }
    assert.is_true(novelty(phrases(late, 20), phrases(early, 20)) > 0.9)
  end)

  it("leave no bracket open in prose", function()
    local values = imitations(lists.of(200, function(index, rng)
      return sentence(index, rng):gsub(" (%l+ %l+) ", " (%1) f() ", 1)
    end))
    assert.is_true(lists.share(values, "f%(%)") > 0.3)
    assert.equal(
      0,
      lists.share(values, function(value)
        return value:gsub("%b()", ""):find "[()]"
      end)
    )
  end)

  it("keep scripts apart", function()
    local corpus = rows.draw(xylem.dist.pattern "[a-z]{5} [a-z]{5}|[α-ω]{5} [α-ω]{5}", 200)
    local values = imitations(corpus)
    assert.near(lists.share(corpus, "%l"), lists.share(values, "^%l+ %l+$"), 0.04)
    assert.near(1, lists.share(values, "^%l+ %l+$") + lists.share(values, "^%L+$"), 1e-9)
  end)

  it("fit a domain that is given later", function()
    local model = rows.learn(lists.of(100, function(index)
      return index * 9
    end))
    local values =
      rows.texts(api.generate(model, 5, { constraints = { domain = { v = { pattern = "[1-4].." } } } }))
    assert.equal(1, lists.share(values, "^[1-4]..$"))
  end)

  it("take bounded room, and still keep the frequencies", function()
    local model = rows.learn(
      lists.of(40000, function(index)
        return index % 4 == 0 and "none" or index
      end),
      { independent = true }
    )
    assert.is_true(#api.saved(model) < 60000)
    assert.near(0.25, lists.share(rows.texts(model:generator():document(1)), "none"), 0.03)
  end)

  it("join the samples of several documents in proportion", function()
    local function document(count, prefix)
      return "<r>"
        .. table.concat(lists.of(count, function(index)
          return ("<v>%s%d</v>"):format(prefix, index)
        end))
        .. "</r>"
    end
    local model = api.learn(
      rows.schema "v*",
      { document(2000, "a"), document(16000, "b"), document(2000, "a") },
      { independent = true }
    )
    assert.near(0.2, lists.share(rows.texts(api.generate(model, 5)), "^a"), 0.03)
  end)
end)

describe("mixed text", function()
  local DTD = "<!ELEMENT r (p*, q)> <!ELEMENT q (p)> <!ELEMENT p (#PCDATA | b)*> <!ELEMENT b EMPTY>"
  local PIECES = "<p>only</p><p>first<b/>middle<b/>last</p>"

  local function assert_in_place(xml)
    local sketch = xml:gsub("<b/>", "|")
    for content in sketch:gmatch "<p>([^<]*)</p>" do
      local rest = content:gsub("^first|", "|"):gsub("|last$", "|"):gsub("|middle%f[|]", "|")
      assert(rest:find "^|+$" or content == "only" or content == "quoted", content)
    end
    assert.contains("|middle|", sketch)
  end

  it("is drawn by its place among the children, and by its element's parent", function()
    local model = api.learn(api.dtd(DTD), { "<r>" .. PIECES:rep(3) .. "<q><p>quoted</p></q></r>" })
    local xml = table.concat(api.generate(model, 100, { compact = true }))
    assert_in_place(xml)
    assert.equal(1, lists.share(rows.texts(xml, "q><p"), "^quoted$"))
  end)

  it("keeps its place in a document too long to hold", function()
    local schema = assert(xylem.schema.new {
      root = "r",
      types = { r = { content = "p{200000}" }, p = { content = "(#PCDATA | b)*" }, b = {} },
    })
    local model = api.learn(schema, { "<r>" .. PIECES:rep(100000) .. "</r>" })
    assert_in_place(model:generator({ compact = true }):document(1))
  end)
end)

describe("learned references", function()
  local DTD = [[
    <!ELEMENT r (person*, item*, bid*)> <!ELEMENT person EMPTY> <!ELEMENT item EMPTY> <!ELEMENT bid EMPTY>
    <!ATTLIST person id ID #REQUIRED> <!ATTLIST item id ID #REQUIRED>
    <!ATTLIST bid by IDREF #REQUIRED on IDREF #REQUIRED>]]

  local function auction()
    local popular = xylem.dist.zipf(50, 1.5)
    local function all(layout, count)
      return table.concat(lists.of(count, function(index, rng)
        return layout:format(layout:find "bid" and popular(rng) or index, rng:int(1, 50))
      end))
    end
    local people, items = all('<person id="person%d"/>', 50), all('<item id="item%d"/>', 50)
    return "<r>" .. people .. items .. all('<bid by="person%d" on="item%d"/>', 600) .. "</r>"
  end

  --- The share of the commonest value.
  local function peak(bids, attribute)
    local most = 0
    for _, count in
      pairs(statistics.tally(bids, function(bid)
        return bid.attributes[attribute]
      end))
    do
      most = math.max(most, count)
    end
    return most / #bids
  end

  for name, options in pairs {
    ["without a table of IDs"] = {},
    ["when a script fills the IDs"] = { values = { ["person/@id"] = xylem.dist.pattern "person[0-9]{5}" } },
  } do
    it("keep their kind and skew " .. name, function()
      local schema, path = api.dtd(DTD)
      local documents, judged = api.generate(api.learn(schema, { auction() }), 30, options), 0
      xmllint.assert_valid(documents, { dtd = path })
      for _, document in ipairs(documents) do
        local root = tree.parse(document)
        local bids = tree.elements(root, "bid")
        if #bids > 300 and #tree.elements(root, "person") > 20 and #tree.elements(root, "item") > 20 then
          assert.equal(#bids, select(2, document:gsub('by="person%d+" on="item%d+"', "")))
          assert.near(0.44, peak(bids, "by"), 0.12)
          assert.is_true(peak(bids, "on") < 0.12)
          judged = judged + 1
        end
      end
      assert.is_true(judged > 0)
    end)
  end
end)

describe("--min-support 2", function()
  local DTD = [[
    <!ELEMENT r (p*)> <!ELEMENT p (name, pay, note)> <!ATTLIST p id ID #REQUIRED>
    <!ELEMENT name (#PCDATA)> <!ELEMENT pay (#PCDATA)> <!ELEMENT note (#PCDATA | pay)*>]]
  local PERSON = '<p id="%s"><name>%s</name><pay>%d</pay><note>%s</note></p>'

  local function payroll(flags)
    local people = lists.of(200, function(index, rng)
      local name = rng:pick { "Ada", "Ben", "Cleo" } .. " " .. rng:pick { "Marsh", "Stone" }
      return PERSON:format("p" .. index, name, rng:int(2000000, 6000000), sentence(index, rng))
    end)
    people[#people + 1] =
      PERSON:format("Quillon", "Ada Zyxworth", 9876543, "Ask Vexley about case 55512345 today.")
    local folder = files.folder {
      ["r.dtd"] = DTD,
      ["r.xml"] = '<!DOCTYPE r SYSTEM "Wexcombe.dtd"><r>' .. table.concat(people) .. "</r>",
    }
    cli.succeeds(folder, "learn --schema r.dtd -o m.json r.xml " .. flags)
    return folder:read "m.json", cli.succeeds(folder, "generate m.json -n 60 --compact"), folder
  end

  it("keeps a planted name and number out of the model and the output", function()
    local open_model = payroll ""
    local model, output = payroll "--min-support 2"
    for _, secret in ipairs { "Zyxworth", "9876543", "Quillon", "Vexley", "55512345", "Wexcombe" } do
      assert.contains(secret, open_model)
      assert.is_nil(model:find(secret), secret)
      assert.is_nil(output:find(secret), secret)
    end
    assert.equal(2, json.decode(model).min_support)
  end)

  it("keeps what is common, and puts the form in place of what is rare", function()
    local _, output, folder = payroll "--min-support 2"
    xmllint.assert_valid({ output:match "[^\n]+" }, { dtd = folder:path "r.dtd" })
    local names = rows.texts(output, "name")
    assert.equal(1, lists.share(names, "^%u%l+ %u%l+$"))
    assert.near(0.995, lists.share(names, " [MS][at][ro][sn][he]$"), 0.004)
    assert.equal(1, lists.share(rows.texts(output, "pay"), "^%d%d%d%d%d%d%d$"))
  end)

  for _, support in ipairs { 2, 5 } do
    it(("ends no range on a number seen fewer than %d times"):format(support), function()
      local corpus = lists.of(500, function(_, rng)
        return tostring(rng:int(0, 10 ^ rng:int(1, 4) // 1))
      end)
      local counts, ranges = statistics.tally(corpus), 0
      local leaf = json.decode((api.saved(rows.learn(corpus, { min_support = support })))).leaves[1]
      for value in pairs(leaf.values) do
        assert.is_true(counts[value] >= support)
      end
      for trait in pairs(leaf.traits) do
        for _, number in ipairs { trait:match "^range 0 (%d+) (%d+)" } do
          assert.is_true((counts[number] or support) >= support, trait)
          ranges = ranges + 1
        end
      end
      assert.is_true(ranges > 10)
    end)
  end

  it("leaves a rare entity's attribute one that is declared", function()
    local schema, path =
      api.dtd '<!ELEMENT r EMPTY> <!ATTLIST r logo ENTITY #IMPLIED> <!NOTATION png SYSTEM "png">'
    local corpus = '<!DOCTYPE r [<!ENTITY crest SYSTEM "c.png" NDATA png>]><r logo="crest"/>'
    local document = api.learn(schema, { corpus }, { min_support = 2 }):generator():document(1)
    assert.is_nil(document:find "crest")
    assert.contains(" logo=", document)
    xmllint.assert_valid({ (document:gsub("DOCTYPE r", '%0 SYSTEM "' .. path .. '"')) }, { doctype = true })
  end)
end)

describe("a model with values", function()
  for name, options in pairs {
    plain = {},
    suppressed = { min_support = 2 },
    offline = { annotate = "offline" },
    online = { annotate = "online", constraints = { unique = { "title" } } },
  } do
    local model = library.model(options)

    it("is the same once saved and loaded: " .. name, function()
      local text, path = api.saved(model)
      local loaded = assert(xylem.model.load(path))
      assert.equal(text, (api.saved(loaded)))
      assert.same(api.generate(model, 30), api.generate(loaded, 30))
    end)

    it("writes each document whatever came before it: " .. name, function()
      local dist = xylem.dist
      local scripted = { year = dist.sequence(), title = dist.zipf(300, 2), ["@book"] = dist.keys(1) }
      for _, given in ipairs { {}, { values = scripted } } do
        local forwards, backwards = api.generate(model, 25, given), model:generator(given)
        for index = 25, 1, -1 do
          assert.equal(forwards[index], backwards:document(index))
        end
        assert.equal(forwards[13], model:generator(given):document(13))
      end
    end)
  end

  it("passes over traits that make no sense", function()
    local text = api.saved(rows.learn({ "a1", "b2" }, { min_support = 2 }))
    local odd =
      '"traits":{"form DZ9dP":2,"range 0 9 1 0 a9":1,"word 7 = a9":1,"length 99999999999":1,"first":1,'
    local model = assert(xylem.model.load(files.folder():write("m.json", (text:gsub('"traits":{', odd)))))
    xmllint.assert_valid(api.generate(model, 5))
  end)
end)
