-- Documents are read and written in batches. Nothing may show where one batch ends.
local api = require "spec.support.api"
local files = require "spec.support.files"
local lists = require "spec.support.lists"
local random = require "spec.support.random"
local rows = require "spec.support.cases.rows"
local statistics = require "spec.support.statistics"
local tree = require "spec.support.tree"
local xylem = require "xylem"

local NESTED = [[
  <!ELEMENT r (s*)>
  <!ELEMENT s (a, b, c, d, e, p?, s*)>  <!ATTLIST s k CDATA #IMPLIED n CDATA #IMPLIED>
  <!ELEMENT p (#PCDATA | a)*>
  <!ELEMENT a (#PCDATA)> <!ELEMENT b (#PCDATA)> <!ELEMENT c (#PCDATA)> <!ELEMENT d (#PCDATA)>
  <!ELEMENT e EMPTY>]]

local function word(rng)
  return string.char(rng:int(97, 122), rng:int(97, 122), rng:int(97, 122), rng:int(97, 122))
end

local function words(rng, count)
  local chosen = lists.of(count, function()
    return word(rng)
  end)
  return table.concat(chosen, " ")
end

--- One line, with values of every kind that is imitated.
local function section(rng, depth)
  local inner = lists.of(depth < 6 and rng:int(0, 2) or 0, function()
    return section(rng, depth + 1)
  end)
  return ("<s%s><a>%s</a><b>%d.%02d</b><c>2020-03-%02d</c><d>%s</d><e/>%s%s</s>"):format(
    rng:pick { "", (' k="%s"'):format(word(rng)) },
    words(rng, 2),
    rng:int(1, 99999),
    rng:int(0, 99),
    rng:int(1, 28),
    words(rng, rng:int(4, 30)),
    rng:pick { "", ("<p>%s &amp; <a>%s</a> %s</p>"):format(words(rng, 5), word(rng), word(rng)) },
    table.concat(inner)
  )
end

local function sections(rng, count)
  return lists.of(count, function()
    return section(rng, 1)
  end)
end

local function document(lines)
  return "<r>\n" .. table.concat(lines, "\n") .. "\n</r>"
end

describe("reading a long document", function()
  local schema = api.dtd(NESTED)

  it("learns the same as when a comment follows every tag", function()
    for _, rng in random.cases(3) do
      local lines = sections(rng, 150)
      lines[40] = ('<s k="%s"><a>%s</a><b/><c/><d/><e/></s>'):format(("v"):rep(40000), ("é&lt;"):rep(30000))
      local plain = document(lines)
      local commented = plain:gsub(">", "><!---->")
      assert.is_true(api.saved(api.learn(schema, { plain })) == api.saved(api.learn(schema, { commented })))
    end
  end)

  it("blames the line of the first fault, whatever follows it", function()
    local faults = {
      ["<s><b/></s>"] = "found <b>",
      ["<s><a/></s>"] = "found the end of <s>",
      ["stray<s/>"] = 'found the text "stray"',
      ['<s k="1" a="2"/>'] = "'a'",
    }
    for _, rng in random.cases(4) do
      local lines, at = sections(rng, 200), rng:int(100, 190)
      for fault, message in pairs(faults) do
        for _, sequel in ipairs { "", "</wrong>", "&unknown;", "<!-- -->", "\255", "<e/>" } do
          lines[at], lines[at + 2] = fault, sequel
          local said = api.fault(schema, document(lines))
          assert.matches(("^doc.xml:%d: "):format(at + 1), said)
          assert.contains(message, said)
        end
      end
    end
  end)

  it("blames stray text on its first line, however it comes in pieces", function()
    local lines = sections(xylem.rng(1), 3)
    for _, stray in ipairs { "stray\r\n\r\nmore\r\n", "stray &lt;" .. ("\nmore &amp;"):rep(3000) } do
      lines[2] = "\r\n" .. stray
      assert.matches('^doc.xml:4: found the text "stray"', api.fault(schema, document(lines)))
    end
  end)

  it("learns the same bytes as if invalid documents were not there", function()
    local flat = api.dtd [[<!ELEMENT r (a | b | c | d | e | f)*> <!ELEMENT f (#PCDATA)>
      <!ELEMENT a EMPTY> <!ELEMENT b EMPTY> <!ELEMENT c EMPTY> <!ELEMENT d EMPTY> <!ELEMENT e EMPTY>]]
    local rng, sound, mixed = xylem.rng(4), {}, {}
    local function children(kinds)
      local tags = lists.of(35, function()
        return ("<%s/>"):format(rng:pick(kinds)):rep(rng:int(1, 4))
      end)
      return table.concat(tags) .. ("<f>%s</f>"):format(words(rng, 2000))
    end
    for index = 1, 240 do
      local is_sound = index % 4 == 0
      mixed[index] = is_sound and "<r>" .. children { "a", "b" } .. "</r>"
        or "<r>" .. children { "a", "b", "c", "d", "e" } .. "<g/></r>"
      sound[#sound + 1] = is_sound and mixed[index] or nil
    end
    local skipping = api.learn(flat, mixed, { skip_invalid = true })
    assert.is_true(api.saved(api.learn(flat, sound)) == api.saved(skipping))
  end)

  it("learns nothing from what it had read of a broken one", function()
    local rng = xylem.rng(1)
    local sound, cut = document(sections(rng, 20)), document(sections(rng, 300)):sub(1, -10)
    local skipping = api.learn(schema, { cut, sound, cut }, { skip_invalid = true })
    assert.equal(2, #skipping.skipped)
    assert.equal(1, skipping:facts().documents)
    assert.same(api.learn(schema, { sound }):transitions "s", skipping:transitions "s")
  end)

  it("takes more names, and more attributes in a tag, than it has room to recall", function()
    local names = lists.of(1500, function(index)
      return "n" .. index
    end)
    local wide = api.dtd(
      ("<!ELEMENT r (w*)> <!ELEMENT w EMPTY> <!ATTLIST w %s CDATA #REQUIRED>"):format(
        table.concat(names, " CDATA #IMPLIED ")
      )
    )
    local tag = ('<w %s="x"/>'):format(table.concat(names, '="x" ', 1000))
    local whole = ('<w %s="x"/>'):format(table.concat(names, '="x" '))
    assert.is_nil(api.fault(wide, document { tag, tag, tag, whole, tag, whole }))
    assert.matches("^doc.xml:5: .*'n1500'", api.fault(wide, document { tag, tag, tag, '<w n1000="x"/>' }))
  end)
end)

describe("writing a long document", function()
  local model = api.learn((api.dtd(NESTED)), { document(sections(xylem.rng(2), 150)) })

  it("indents what it would write compactly, each tag by its depth", function()
    local compact, indented = api.generate(model, 3, { compact = true }), api.generate(model, 3)
    for index, text in ipairs(indented) do
      assert.is_true(compact[index] == text:gsub("\n *", "") .. "\n")
      local depth = 0
      for indent, line in text:gmatch "\n( *)([^\n]+)" do
        depth = depth - (line:find "^</" and 1 or 0)
        assert.equal(2 * depth, #indent)
        depth = depth + (line:find "^<[rs][^/]*>$" and 1 or 0)
      end
      assert.equal(0, depth)
    end
  end)

  it("owes nothing to the documents written before it", function()
    local in_order = api.generate(model, 6)
    local generator = model:generator()
    for _, index in ipairs { 6, 2, 2, 5 } do
      assert.is_true(in_order[index] == generator:document(index))
    end
  end)

  it("gives every empty element one tag, in a file as in a string", function()
    local schema, path = rows.schema "(v, w){20000}", files.folder():path "out.xml"
    local function sometimes(rng)
      return rng:pick { "", "x" }
    end
    for _, dist in ipairs { xylem.dist.uniform { "", "x" }, sometimes } do
      local generator = schema:generator { values = { v = dist, w = dist }, compact = true }
      local text = generator:document(1)
      local rest, full = text:gsub("<[vw]/>", ""):gsub("<([vw])>x</%1>", "")
      assert.near(20000, full, 600)
      assert.matches("<r></r>\n$", rest)
      generator:write(path, 1)
      assert.is_true(text == files.read(path))
    end
  end)

  it("shows a function the leaf in hand and the values before it", function()
    local function echo(_, leaf)
      return "after " .. leaf.values.a
    end
    local root = tree.parse(model:generator({ values = { b = echo }, compact = true }):document(1))
    local found = tree.elements(root, "s")
    assert.is_true(#found > 300)
    for _, node in ipairs(found) do
      assert.equal("after " .. node[1][1], node[2][1])
    end
  end)

  it("makes room for long values among short ones", function()
    local long = ("y"):rep(300000)
    local schema = rows.schema "(v, w){40}"
    local values = { v = xylem.dist.weighted { x = 9, [long] = 1 }, w = xylem.dist.pattern "z{1,3000}" }
    local text = schema:generator({ values = values }):document(1)
    assert.same({ 40, 40 }, { #rows.texts(text, "v"), #rows.texts(text, "w") })
    for _, value in ipairs(rows.texts(text, "v")) do
      assert.is_true(value == "x" or value == long)
    end
  end)

  it("draws the words of a large vocabulary by their frequencies, and pairs them freely", function()
    local rng, firsts, corpus = xylem.rng(3), {}, {}
    for index = 1, 100 do
      firsts[word(rng)] = index <= 10 and 10 or 1
    end
    for first, count in pairs(firsts) do
      for _ = 1, count do
        corpus[#corpus + 1] = first
      end
    end
    table.sort(corpus)
    for index, first in ipairs(corpus) do
      corpus[index] = first .. " " .. word(rng)
    end
    local values = rows.texts(api.generate(rows.learn(corpus, { independent = true }), 100))
    local counts = statistics.tally(values, function(value)
      return value:match "%l+"
    end)
    statistics.assert_fits(counts, rows.shares(firsts))
    -- What independent draws would give, from 190 second words.
    local expected = 190 * (10 * (1 - math.exp(-100 * 10 / 190)) + 90 * (1 - math.exp(-100 / 190)))
    assert.near(expected, lists.distinct(values), 0.05 * expected)
  end)
end)
