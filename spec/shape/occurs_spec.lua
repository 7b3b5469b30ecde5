local api = require "spec.support.api"
local content = require "spec.support.naive.content"
local leaves = require "spec.support.cases.leaves"
local lists = require "spec.support.lists"
local random = require "spec.support.random"
local statistics = require "spec.support.statistics"
local tree = require "spec.support.tree"
local xmllint = require "spec.support.xmllint"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

local function count(text, pattern)
  return select(2, text:gsub(pattern, ""))
end

local function words(source, number, given)
  local found = {}
  for index, document in ipairs(api.generate(source, number, given)) do
    found[index] = table.concat(tree.word(tree.parse(document)))
  end
  return found
end

local function tally_of(letter, source, given)
  return statistics.tally(words(source, 2000, given), function(word)
    return count(word, letter)
  end)
end

describe("occurs", function()
  local schema = api.flat_schema "a*, b?, c*"

  it("takes a count, a range, a list, a distribution or a function", function()
    local function coin(rng)
      return rng:int(0, 1) * 5
    end
    assert.same({ [3] = 2000 }, tally_of("a", schema, { occurs = { a = 3 } }))
    for _, case in ipairs {
      { { 1, 4 }, { 0.25, 0.25, 0.25, 0.25 } },
      { { 1, 1, 7, 9 }, { 0.5, [7] = 0.25, [9] = 0.25 } },
      { xylem.dist.weighted { { 0, 3 }, { 40, 1 } }, { [0] = 0.75, [40] = 0.25 } },
      { xylem.dist.zipf(2), { 2 / 3, 1 / 3 } },
      { coin, { [0] = 0.5, [5] = 0.5 } },
    } do
      statistics.assert_fits(tally_of("a", schema, { occurs = { a = case[1] } }), case[2])
    end
  end)

  it("leaves the rest of an open range to the model", function()
    local tally = tally_of("a", schema, { occurs = { a = { 2, math.huge } } })
    assert.is_nil(tally[0] or tally[1])
    assert.is_true(tally[2] > tally[3] and tally[4] > 0)
  end)

  it("leaves the other children as likely as they were", function()
    local model = api.learn(schema, content.documents({ "ab", "a", "aac", "ac" }, 5), { model = "schema" })
    statistics.assert_fits(tally_of("b", model, { occurs = { a = 6 } }), { [0] = 0.75, 0.25 })
  end)

  it("does not bring in what the corpus lacks, after a child that it lacks", function()
    local model = api.learn(api.flat_schema "a?, b?, c?, d?", content.documents({ "ad" }, 5))
    assert.same({ abd = 200 }, statistics.tally(words(model, 200, { occurs = { b = 1 } })))
  end)

  it("reaches a child by a way that the corpus never took", function()
    local model = api.learn(api.flat_schema "(b | (a, c) | d)*", content.documents({ "b", "bb" }, 5))
    for _, word in ipairs(words(model, 100, { occurs = { c = 1 } })) do
      assert.is_true(count(word, "c") == 1 and #word < 100)
    end
  end)

  it("meets exactly the counts that some word of a random content model has", function()
    local names, met, refused = { "a", "b", "c" }, 0, 0
    for seed, rng in random.cases(150) do
      local term = content.random(rng, { names = names, depth = 3, counted = true })
      local text, wanted = content.format(term), { a = rng:int(0, 3), b = rng:int(0, 2), c = rng:int(0, 1) }
      local total, is_possible = wanted.a + wanted.b + wanted.c, false
      local function has_counts(word)
        return count(word, "a") == wanted.a and count(word, "b") == wanted.b and count(word, "c") == wanted.c
      end
      for _, word in ipairs(content.words(names, total)) do
        is_possible = is_possible
          or #word == total and has_counts(table.concat(word)) and content.matches(term, word)
      end
      if text:find "a" and text:find "b" and text:find "c" then
        local ok, found = pcall(words, api.flat_schema(text), 5, { occurs = wanted, seed = seed })
        assert.equal(
          is_possible,
          ok,
          ("%s with %d %d %d: %s"):format(text, wanted.a, wanted.b, wanted.c, found)
        )
        for _, word in ipairs(ok and found or {}) do
          assert.is_true(has_counts(word) and content.matches(term, lists.matches(word, ".")), text)
        end
        met, refused = met + (ok and 1 or 0), refused + (ok and 0 or 1)
      end
    end
    assert.is_true(met > 5 and refused > 5)
  end)

  it("counts attributes, and lets the longest path win", function()
    local library = assert(xylem.schema.load "schemas/library/library.dtd")
    local given = { occurs = { ["@due"] = 1, ["@format"] = 0, loan = 5, ["member/loan"] = 2, member = 3 } }
    local documents = api.generate(library, 20, given)
    xmllint.assert_valid(documents, { dtd = "schemas/library/library.dtd" })
    for _, document in ipairs(documents) do
      assert.same(
        { 6, 6, 0 },
        { count(document, "<loan"), count(document, "due="), count(document, "format=") }
      )
    end
  end)

  it("applies a lone name only where the corpus has that child, and never in a wildcard", function()
    local loaded = xsd.load([[
      <element name="n"/>
      <complexType name="T"><sequence><element ref="n" minOccurs="0"/></sequence></complexType>
      ]] .. xsd.root [[
      <element name="p" type="T"/><element name="q" type="T"/>
      <element name="w"><complexType><sequence><any minOccurs="0"/></sequence></complexType></element>]])
    local model = loaded:learn { "<r><p><n/></p><q/><w/></r>", "<r><p/><q/><w/></r>" }
    assert.equal(40, count(loaded:generate(model, { occurs = { n = 1 } }), "<p><n/></p><q/><w/>"))
    assert.equal(40, count(loaded:generate(model, { occurs = { ["q/n"] = 1 } }), "<q><n/></q><w/>"))
    assert.is_true(count(loaded:generate(nil, { occurs = { n = 1 } }), "<w/>") > 0)
  end)

  it("holds under keys, with each strategy and order", function()
    local constraints = { unique = { "c" }, subset = { { "c", "a" } } }
    for _, given in ipairs {
      { strategy = "restart" },
      { strategy = "continuation" },
      { strategy = "continuation", order = "breadth-first" },
      { limits = { nodes = 7 } },
      { limits = function() end },
    } do
      given.constraints, given.occurs = constraints, { c = 3 }
      for _, word in ipairs(words(leaves.schema "a*, c*", 50, given)) do
        assert.matches("^aaa+ccc$", word)
      end
    end
  end)

  it("makes room for a large count", function()
    assert.equal(300001, tree.size(api.generate(schema, 1, { occurs = { a = 300000, ["b | c"] = 0 } })[1]))
  end)

  it("is refused with the reason", function()
    local function said(wish, limits)
      return api.raised(api.generate, api.flat_schema "a+, (b | c)?", 1, { occurs = wish, limits = limits })
    end
    assert.contains("occurs: a: the schema requires at least 1 in each <r>", said { a = 0 })
    assert.contains("occurs: b: the schema allows at most 1 in each <r>", said { b = { 2, 5 } })
    assert.contains("allows no <r> with such counts of b and c", said { b = 1, c = 1 })
    assert.contains("occurs: a: a count is a whole number from 0 up, not 1.5", said { a = 1.5 })
    assert.contains("the range from 3 to 1 is empty", said { a = { 3, 1 } })
    assert.contains("occurs: a could not be met along with the limits", said({ a = 9 }, { nodes = 5 }))
    assert.contains("'x'", said { x = 1 })
  end)

  it("is heeded by explain and query, and refused by score", function()
    local model, given = xylem.model.of(schema), { occurs = { a = 4 }, samples = 50 }
    assert.equal(4, model:query("//a", given).expected)
    assert.equal(4, lists.named(model:explain(given).elements, "a").expected)
    assert.contains("'occurs' cannot be scored", api.raised(model.score, model, "<r/>", given))
  end)
end)

describe("occurs with a size", function()
  local schema = api.dtd "<!ELEMENT r (a*, b*)><!ELEMENT a (#PCDATA)><!ELEMENT b (c*)><!ELEMENT c EMPTY>"

  it("stretches the repeats that are free", function()
    for _, wishes in ipairs { { b = 2, c = 3 }, { a = 1, b = 2 }, { a = 1, b = 2, c = { 1, math.huge } } } do
      local document = api.generate(schema, 1, { occurs = wishes, size = 50000 })[1]
      assert.near(50000, #document, 2500)
      assert.equal(2, count(document, "<b"))
    end
  end)

  it("is refused when none is", function()
    local given = { occurs = { a = 1, b = 2, c = { 1, 3 } }, size = 50000 }
    assert.contains("the counts that occurs fixes", api.raised(api.generate, schema, 1, given))
  end)
end)

describe("occurs on the root", function()
  it("must allow one", function()
    local schema = api.flat_schema "a*"
    local root = api.generate(schema, 1, {})[1]:match "<(%a+)"
    for _, wish in ipairs { 0, 2, { 0, 2, 3 } } do
      assert.contains("one root", api.raised(api.generate, schema, 1, { occurs = { [root] = wish } }))
    end
    api.generate(schema, 1, { occurs = { [root] = { 1, 3 } } })
  end)

  it("is meant for the inner elements of that name, if there can be any", function()
    local document = api.generate(api.dtd "<!ELEMENT r (r*)>", 1, { root = "r", occurs = { r = 0 } })[1]
    assert.equal(1, count(document, "<r"))
  end)
end)
