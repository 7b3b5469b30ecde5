local api = require "spec.support.api"
local cases = require "spec.support.cases.rules"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local lists = require "spec.support.lists"
local related = require "spec.support.cases.related"
local saxon = require "spec.support.saxon"
local xylem = require "xylem"

local DTD = [[
  <!ELEMENT r (head?, row*, sum?)> <!ELEMENT head (a?, b?)> <!ELEMENT row (a, b?, c*)>
  <!ELEMENT a (#PCDATA)> <!ELEMENT b (#PCDATA)> <!ELEMENT c EMPTY> <!ELEMENT sum (#PCDATA)>
  <!ATTLIST row k CDATA #IMPLIED> <!ATTLIST c k CDATA #IMPLIED>]]
local NUMBERS =
  { a = xylem.dist.integer(1, 999), b = xylem.dist.integer(1, 999), sum = xylem.dist.integer(1, 999) }

local function documents_of(generator, count)
  return lists.of(count, function(index)
    return generator:document(index)
  end)
end

describe("generating under rules", function()
  local schema = api.dtd(DTD)

  it("mends each kind of test without restarting much, as Saxon confirms", function()
    local all = {}
    for _, case in ipairs {
      { "r", "xs:decimal(sum) = sum(row/xs:decimal(a))" },
      { "row", "(xs:decimal(b) - 3) * 2 = xs:decimal(a) * 4" },
      { "row", "abs(xs:decimal(b)) - 1 < a * 3 and abs(xs:decimal(b)) + 1 > a * 3" },
      { "row", "a > 5000 and b <= -2" },
      { "r", "head/b and row[@k = 'x']/c[@k = 'y']" },
      { "r", "count(row) = 4 and count(//c) <= 1" },
      { "r", "not(row[b]/c)" },
      { "row[c]", "contains(' EUR USD ', concat(' ', normalize-space(@k), ' '))" },
      { "row[a]", "some $code in tokenize('p q r', ' ') satisfies @k = $code" },
      { "row[a]", "matches(@k, '^(?:[A-Z]{2}\\d{3}|none)$')" },
      { "row[a]", "starts-with(@k, 'ID-') and string-length(@k) = 12 and substring(@k, 5, 1) = '!'" },
      { "row[a]", "@k castable as xs:date" },
      { "row", "if (c) then b = 7 else not(b)" },
      { "r", "every $row in row satisfies $row/b = $row/a" },
      { "row", "not(a = preceding-sibling::row/a) and a < 30" },
      { "row", "a mod 3 = 0" },
      { "r", "sum(row/a) = 5000" },
      { "r", "avg(for $row in row return xs:decimal($row/a)) = 2000" },
      { "row[c]", "xs:decimal(@k) = xs:decimal(a) + sum(c/xs:decimal(@k))" },
      { "row[a]", "number(@k) = number(@k)" },
      { "row[a]", "exists(index-of(('p', 'q'), string(@k)))" },
      { "row[a]", "(if (matches(@k, '^v[0-9]$')) then 'known' else 'unknown') != 'unknown'" },
    } do
      local context, test = case[1], case[2]
      local options = { rules = cases.file(cases.pattern(context, test)), values = NUMBERS, verify = true }
      options.occurs = not test:find "count%(row" and { row = { 1, 3 } } or nil
      local generator = schema:generator(options)
      for _, document in ipairs(documents_of(generator, 20)) do
        local expression = ("string(every $node in //%s satisfies $node/boolean(%s))"):format(context, test)
        all[#all + 1] = { document = document:gsub("<!DOCTYPE.->", ""), expression = expression }
      end
      local stats = generator:stats()
      assert.is_true(
        stats.mended > 0 and stats.given_up <= 4,
        ("%s: %d, %d"):format(test, stats.mended, stats.given_up)
      )
      assert.is_true(stats.elements > 20 * 4, test)
    end
    for index, answer in ipairs(saxon.evaluate(all)) do
      assert.equal("true", answer, all[index].expression .. all[index].document)
    end
  end)

  it("mends through a function, to the middle of its tolerance", function()
    local rules = cases.file(
      [[<xsl:function name="xsl:near" as="xs:boolean"><xsl:param name="x" as="xs:decimal"/>
      <xsl:param name="y" as="xs:decimal"/><xsl:param name="by" as="xs:decimal"/>
      <xsl:value-of select="$x + $by >= $y and $x - $by &lt;= $y"/></xsl:function>]]
        .. cases.pattern("row", "xsl:near(b, a * 3, 2)")
    )
    local documents =
      api.generate(schema, 30, { rules = rules, values = NUMBERS, occurs = { row = 2, ["row/b"] = 1 } })
    assert.is_true(related.share(documents, "//row", "b = a * 3") > 0.9)
  end)

  it("mends a large document in a few steps", function()
    local tries
    local function counted(draft, rng)
      tries = draft.tries
      require "xylem.rules.policy"(draft, rng)
      tries = tries - draft.tries
    end
    local options = {
      rules = cases.file(cases.pattern("row", "b = a + 1")),
      values = NUMBERS,
      occurs = { row = 500 },
      mend = counted,
    }
    assert.equal(500, (related.count(api.generate(schema, 1, options), "//row", "b = a + 1")))
    assert.is_true(tries < 40)
  end)

  it("keeps to the limits", function()
    local options = { rules = cases.file(cases.pattern("r[1]", "count(.//c) > 5")), limits = { nodes = 10 } }
    for _, document in ipairs(api.generate(schema, 10, options)) do
      assert.is_true(select(2, document:gsub("<%a", "")) <= 10)
    end
  end)

  it("reads required and forbidden parts, counts and codes ahead, and so needs no mend", function()
    local patterns = cases.pattern("/r", "head/a and not(sum) and count(row) >= 2")
      .. cases.pattern("row", "@k = ('x', 'y') and count(c) < 2")
    local generator = schema:generator { rules = cases.file(patterns) }
    local all = table.concat(documents_of(generator, 40))
    assert.same({ 0, 0 }, { generator:stats().mended, generator:stats().given_up })
    assert.is_true(all:find 'k="x"' ~= nil and all:find 'k="y"' ~= nil and all:find "<c" ~= nil)
  end)

  it("keeps a model's documents as rich, and has learned totals follow a mend", function()
    local model = related.orders()
    local rules = cases.file(cases.pattern("*:line", "*:quantity >= 6"))
    local documents = api.generate(model, 100, { rules = rules })
    assert.equal(
      1,
      related.share(documents, "//line", "quantity >= 6 and round(100 * net) = round(100 * quantity * price)")
    )
    assert.equal(
      1,
      related.share(documents, "//order", "round(100 * total) = round(100 * sum(line/net | shipping))")
    )
    assert.equal(
      select(2, related.count(api.generate(model, 100), "//line", "1")),
      select(2, related.count(documents, "//line", "1"))
    )
  end)

  it("leaves alone what a script computes, and comes after its edits", function()
    local documents = api.generate(schema, 30, {
      rules = cases.file(cases.pattern("row", "b = 10 and @k != 'edited'")),
      values = NUMBERS,
      occurs = { row = 1, ["row/b"] = 1 },
      compute = { ["row/b"] = "../a mod 2 * 10" },
      edit = {
        row = function(row)
          row:set("@k", "edited")
        end,
      },
    })
    assert.is_true(
      xylem.check(
        schema,
        documents,
        { rules = cases.file(cases.pattern("row", "b = 10 and a mod 2 = 1 and @k != 'edited'")) }
      )
    )
  end)

  it("keeps keys and references whole", function()
    local library = assert(xylem.schema.load "schemas/library/library.dtd")
    local rules = cases.file(cases.pattern("library[name]", "count(book) = 1 and count(//loan) >= 1"))
    assert.is_true(xylem.check(library, api.generate(library, 30, { rules = rules }), { rules = rules }))
  end)

  it("knows the namespaces of a DTD", function()
    local spaced = api.dtd [[<!ELEMENT r EMPTY>
      <!ATTLIST r xmlns CDATA #FIXED "urn:r" xmlns:x CDATA #FIXED "urn:x" x:k CDATA #IMPLIED>]]
    local rules = cases.file(
      '<ns prefix="p" uri="urn:r"/><ns prefix="q" uri="urn:x"/>' .. cases.pattern("p:r[1]", "@q:k = 'v'")
    )
    for _, document in ipairs(api.generate(spaced, 10, { rules = rules })) do
      assert.contains('x:k="v"', document)
    end
  end)

  it("judges the bytes that are written, in any encoding", function()
    local rules = cases.file(cases.pattern("r", "not(text())") .. cases.pattern("/*", "row"))
    assert.contains("it in 200", api.raised(api.generate, schema, 1, { rules = rules }))
    for _, encoding in ipairs { "UTF-16", "ISO-8859-1" } do
      local document = schema:generator({ rules = rules, compact = true, encoding = encoding }):document(1)
      assert.same({}, xylem.rules(rules):check(files.folder():write("d.xml", document)))
    end
  end)

  it("names the rules that keep failing", function()
    local message =
      api.raised(api.generate, schema, 1, { rules = cases.file(cases.pattern("r", "sum = 1 and sum = 2")) })
    assert.contains("could be made to pass the rules (limit rule-tries). Still broken: it in", message)
  end)

  it("lets a script choose the mends", function()
    local function only_remove(draft)
      while draft.breaches[1] do
        local before = draft.elements
        local removal = require("xylem.list").find_by(draft:mends(draft.breaches[1]), "action", "remove")
        assert(draft:apply(removal) and draft.elements < before)
        draft:undo()
        assert(draft.elements == before and draft:apply(removal))
      end
    end
    local options = {
      rules = cases.file(cases.pattern("row", "a = 0")),
      values = NUMBERS,
      occurs = { row = 2 },
      mend = only_remove,
    }
    assert.is_nil(table.concat(api.generate(schema, 10, options)):find "<row")
  end)

  it("gives the same valid orders from a bare schema for any jobs", function()
    local folder = files.folder {
      ["o.sch"] = files.read "schemas/order/order.sch",
      ["o.xsd"] = files.read "schemas/order/order.xsd",
    }
    local one = cli.succeeds(folder, "generate o.xsd --rules o.sch -n 40 --compact -j 1")
    assert.equal(one, (cli.succeeds(folder, "generate o.xsd --rules o.sch -n 40 --compact -j 2")))
    cli.succeeds(folder, "generate o.xsd --rules o.sch -n 40 -o out/")
    assert.equal(
      "40 of 40 documents valid\n",
      (cli.succeeds(folder, "check --schema o.xsd --rules o.sch out"))
    )
  end)
end)
