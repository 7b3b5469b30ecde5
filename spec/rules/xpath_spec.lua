local api = require "spec.support.api"
local cases = require "spec.support.cases.xpath"
local lists = require "spec.support.lists"
local random = require "spec.support.random"
local saxon = require "spec.support.saxon"
local xylem = require "xylem"

local function evaluate(expression, document)
  return xylem.xpath(document or "<r/>", expression, { dialect = "2.0" })
end

describe("XPath 2.0", function()
  it("agrees with Saxon on random expressions and documents", function()
    local all = {}
    for _, rng in random.cases(30) do
      local document = cases.document(rng)
      for _ = 1, 50 do
        all[#all + 1] = { document = document, expression = cases.expression_2(rng) }
      end
    end
    local theirs = saxon.evaluate(all)
    for index, case in ipairs(all) do
      local ours = evaluate(case.expression, case.document) or { "error" }
      assert.same({ theirs[index] }, ours, ("%s on %s"):format(case.expression, case.document))
    end
    assert.is_true(lists.distinct(theirs) > 200)
  end)

  for expression, wanted in pairs {
    ["matches('a\nb', '^b$', 'm'), matches('a\nb', '^b$')"] = "true false",
    ["matches('a\nb', 'a.b', 's'), matches('a\nb', 'a.b')"] = "true false",
    ["matches('É', 'é', 'i'), matches('A', '[^a]', 'i')"] = "true false",
    ["matches('ab', 'a b', 'x'), matches(' ', '[ ]', 'x'), matches('ab', 'a.', 'q')"] = "true true false",
    [ [[replace('a.b', '(\w)\.(?:b)', '\$$1\\')]] ] = [[$a\]],
    ["replace('abc', '(ab)??[a-c]', '[$0]'), replace('abc', '(ab)?[a-c]', '[$0]')"] = "[a][b][c] [abc]",
    ["round(xs:decimal(1.005e0) * 100), xs:decimal(10.5e0)"] = "100 10.5",
    ["year-from-date(current-date()) ge 2024"] = "true",
    ["remove((4, 5, 6), 2), remove(7, 0)"] = "4 6 7",
    ["count(tokenize('', ',')), count(tokenize(',a,', ',')), tokenize(' a  b ')"] = "0 3 a b",
    ["matches(string-join(for $i in 1 to 5000 return 'a'), '^(a*)*b')"] = "false",
    ["1 instance of xs:decimal, (1, 2) instance of xs:integer?"] = "true false",
    ["r instance of element(r), r instance of text()"] = "true false",
  } do
    it("gives " .. wanted .. " for " .. expression, function()
      assert.equal(wanted, table.concat(assert(evaluate(expression)), " "))
    end)
  end

  for expression, wanted in pairs {
    ["replace('a', 'b*', '')"] = "matches the empty string",
    ["replace('a', 'a', '$')"] = "'$' must be written",
    ["0.07 << 707000"] = "stands where a node belongs",
    ["matches('a', 'a', 'z')"] = "the flags are",
    ["matches('a', '(a{999}){999}')"] = "limit pattern-size",
  } do
    it("fails on " .. expression, function()
      assert.contains(wanted, api.problem(evaluate(expression)))
    end)
  end

  it("finds IDs and references by a document's DOCTYPE", function()
    local document =
      '<!DOCTYPE r [<!ATTLIST a i ID #IMPLIED to IDREFS #IMPLIED>]><r><a i="x">1</a><a to="y x">2</a></r>'
    assert.same({ "1", "2" }, evaluate("id('x'), idref('x')/..", document))
  end)

  it("reads no file outside rules", function()
    assert.contains("only in Schematron", api.raised(evaluate, "doc('README.md')"))
  end)
end)
