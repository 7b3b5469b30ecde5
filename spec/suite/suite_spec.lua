local api = require "spec.support.api"
local list = require "xylem.list"
local lists = require "spec.support.lists"
local statistics = require "spec.support.statistics"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

local function texts(documents)
  return list.map(documents, function(document)
    return document.xml
  end)
end

local function seen(documents, pattern)
  return statistics.tally(lists.matches(texts(documents), pattern))
end

local function of_kind(suite, kind)
  return list.filter(suite.invalid, function(document)
    return document.kind == kind
  end)
end

local function body(document)
  return (document.xml:gsub("^.-%?>", ""):gsub("\n *", ""))
end

local function suite_of_text(datatype)
  return xylem.suite(assert(xylem.schema.new { root = "r", types = { r = { text = datatype } } }))
end

describe("the valid documents of a suite", function()
  it("have each repeat at its least, at two and at its most", function()
    local suite =
      xylem.suite(assert(xylem.schema.new { root = "r", types = { r = { content = "a{0,5}" }, a = {} } }))
    local counts = list.map(suite.valid, function(document)
      return #lists.matches({ document.xml }, "<a/>")
    end)
    table.sort(counts)
    assert.same({ 0, 2, 5 }, counts)
  end)

  it("have each subtype, substitute and nil", function()
    local loaded = xsd.load(
      [[
      <complexType name="Pay"/>
      <complexType name="Card"><complexContent><extension base="Pay"/></complexContent></complexType>
      <element name="shape" abstract="true"/>
      <element name="ring" substitutionGroup="shape"/><element name="box" substitutionGroup="shape"/>]]
        .. xsd.root '<element name="pay" type="Pay" nillable="true"/><element ref="shape"/>'
    )
    local all = table.concat(texts(xylem.suite(loaded.schema).valid))
    for _, part in ipairs { "<pay/>", 'xsi:type="Card"', 'xsi:nil="true"', "<ring", "<box" } do
      assert.contains(part, all)
    end
  end)

  it("take each arc of an automaton", function()
    local arcs = {
      { from = "0", on = "a", to = "1" },
      { from = "1", on = "b", to = "0" },
      { from = "1", on = "c", to = "2" },
      { from = "2", on = "$" },
    }
    local suite = xylem.suite(
      assert(xylem.schema.new { root = "r", types = { r = { automaton = arcs }, a = {}, b = {}, c = {} } })
    )
    assert.is_truthy(list.find(suite.valid, function(document)
      return body(document) == "<r><a/><b/><a/><c/></r>"
    end))
  end)

  it("say where they have each thing", function()
    local suite = xylem.suite(assert(xylem.schema.load "schemas/bakery/bakery.xsd"))
    for _, document in ipairs(suite.valid) do
      local lines = lists.matches({ document.xml }, "(.-)\n")
      for _, case in ipairs(document.covers) do
        assert.contains("<" .. case.path:match "([^/[]+)[][%d]*$", lines[case.line])
      end
    end
    assert.same({}, suite.unreached)
  end)

  it("cover a type under each parent only with a depth", function()
    local schema = api.dtd [[<!ELEMENT r (bill, ship)><!ELEMENT bill (to)><!ELEMENT ship (to)>
      <!ELEMENT to (note?)><!ELEMENT note EMPTY>]]
    assert.same({ bill = 1 }, seen(xylem.suite(schema).valid, "<(%l+)>%s*<to>"))
    assert.same({ bill = 1, ship = 1 }, seen(xylem.suite(schema, { depth = 1 }).valid, "<(%l+)>%s*<to>"))
  end)

  it("leave a script's values alone, and have the boundaries elsewhere", function()
    local loaded = xsd.load(xsd.root [[<element name="a" type="xs:byte"/><element name="b" type="xs:byte"/>
      <element name="c" type="xs:short"/>]])
    local suite = xylem.suite(loaded.schema, { values = { a = 7 }, compute = { c = "../a + 1" } })
    assert.same({ ["7"] = #suite.valid }, seen(suite.valid, "<a>(.-)<"))
    assert.same({ ["8"] = #suite.valid }, seen(suite.valid, "<c>(.-)<"))
    assert.is_truthy(seen(suite.valid, "<b>(.-)<")["127"])
    assert.contains("the script gives the values", suite.unreached[1].why)
  end)

  it("give a reference markup that is short enough for its key", function()
    local types = { r = { content = "to, id" }, to = { text = "string" }, id = { text = { maxLength = 3 } } }
    local schema = assert(xylem.schema.new { root = "r", types = types })
    local suite = xylem.suite(schema, { constraints = { unique = { "id" }, subset = { { "to", "id" } } } })
    assert.is_nil(list.find_by(suite.unreached, "what", "<to> with markup characters"))
  end)

  it("have a model's values", function()
    local schema = api.dtd "<!ELEMENT r (a, a, b?)><!ELEMENT a (#PCDATA)><!ELEMENT b EMPTY>"
    local suite = xylem.suite(api.learn(schema, { "<r><a>own</a><a>own</a></r>" }))
    assert.is_truthy(seen(suite.valid, "<a>(.-)<").own)
    assert.is_truthy(seen(suite.valid, "<(b)/>").b)
    assert.equal("<r><a>own</a></r>", body(of_kind(suite, "missing element")[1]))
  end)
end)

describe("a suite has values at and just past", function()
  for name, case in pairs {
    ["a decimal's bounds"] = {
      { type = "decimal", minExclusive = 0, maxInclusive = "99.5", fractionDigits = 1 },
      { "0.1", "99.5" },
      { "0", "99.6", "1.01", "1,5" },
    },
    ["a built-in range"] = { "byte", { "-128", "127" }, { "-129", "128", "1.5" } },
    ["all the digits"] = { { type = "integer", totalDigits = 3 }, { "999" }, { "9999", "1.5" } },
    ["a date's bounds"] = {
      { type = "date", minInclusive = "2024-03-01", maxExclusive = "2025-01-01" },
      { "2024-03-01", "2024-12-31" },
      { "2024-02-29", "2025-01-01", "2023-02-29" },
    },
    ["a year's bound"] = { { type = "gYear", maxInclusive = "2000" }, { "2000" }, { "2001", "not/one" } },
    ["a month's bound"] = { { type = "gYearMonth", maxInclusive = "2020-12" }, {}, { "2021-01" } },
    ["a day's bound"] = { { type = "gMonthDay", minInclusive = "--03-01" }, {}, { "--02-29" } },
    ["a duration's bound"] = { { type = "duration", maxExclusive = "P1D" }, { "PT23H59M59S" }, { "P1D" } },
    ["a float's range"] = { "float", { "INF", "-INF", "NaN", "1.5E3" }, { "1,5" } },
    ["a bound, spelt as a pattern wants"] = {
      { type = "decimal", pattern = "\\d\\.\\d\\d", maxInclusive = 5 },
      { "5.00" },
      { "5.01" },
    },
    ["an enumeration"] = { { values = { "up", "down" } }, { "up", "down" }, { "UP" } },
    ["a union's members"] = { { union = { "byte", { values = { "none" } } } }, { "127", "none" }, { "128" } },
    ["free text"] = { "string", { "Zoë Łódź Ελλάδα 東京" }, {} },
  } do
    it(name, function()
      local suite = suite_of_text(case[1])
      for index, documents in ipairs { suite.valid, suite.invalid } do
        for _, value in ipairs(case[index + 1]) do
          assert(seen(documents, "<r>(.-)</r>")[value], value)
        end
      end
    end)
  end

  it("a length, while the pattern still holds", function()
    local suite = suite_of_text { pattern = "[ab]+", minLength = 2, maxLength = 4 }
    local function lengths(documents)
      return statistics.tally(list.map(lists.matches(texts(documents), "<r>([ab]+)</r>"), string.len))
    end
    assert.is_truthy(lengths(suite.valid)[2] and lengths(suite.valid)[4])
    assert.same({ [1] = 1, [5] = 1 }, lengths(suite.invalid))
  end)
end)

describe("the invalid documents of a suite", function()
  it("are as small as their fault allows", function()
    local suite = xylem.suite((api.flat_schema "(a, (b|c), d?)"))
    for kind, expected in pairs {
      ["missing element"] = { "<r><b/></r>", "<r><a/></r>" },
      ["misplaced element"] = { "<r><b/><a/></r>" },
      ["two branches"] = { "<r><a/><b/><c/></r>" },
      ["extra element"] = {
        "<r><a/><a/><b/></r>",
        "<r><a/><b/><b/></r>",
        "<r><a/><c/><c/></r>",
        "<r><a/><b/><d/><d/></r>",
      },
    } do
      assert.same(expected, list.map(of_kind(suite, kind), body))
    end
  end)

  it("lack a part of an optional group while the rest of that is there", function()
    local missing = list.map(of_kind(xylem.suite((api.flat_schema "(a, b?)?")), "missing element"), body)
    assert.same({ "<r><b/></r>" }, missing)
  end)

  it("repeat a key and leave a reference dangling, in an XSD, a DTD and a script", function()
    local dtd = [[<!ELEMENT r (a*, b*)><!ELEMENT a EMPTY><!ELEMENT b EMPTY>
      <!ATTLIST a k %s #IMPLIED><!ATTLIST b to %s #IMPLIED>]]
    for _, suite in ipairs {
      xylem.suite(assert(xylem.schema.load "schemas/bakery/bakery.xsd")),
      xylem.suite((api.dtd(dtd:format("ID", "IDREF")))),
      xylem.suite(
        api.dtd(dtd:format("CDATA", "CDATA")),
        { constraints = { unique = { "@k" }, subset = { { "@to", "@k" } } } }
      ),
    } do
      assert.equal(1, #of_kind(suite, "repeated key"))
      assert.equal(1, #of_kind(suite, "dangling reference"))
      assert.same({}, suite.unreached)
    end
  end)

  it("break XSD's rules on derivation, substitution and nil", function()
    local loaded = xsd.load(
      [[<complexType name="Any"><attribute name="n" type="xs:int"/></complexType>
      <complexType name="None"><complexContent><restriction base="Any">
        <attribute name="n" use="prohibited"/></restriction></complexContent></complexType>
      <element name="shape" abstract="true"/><element name="ring" substitutionGroup="shape"/>]]
        .. xsd.root '<element name="a" type="None" nillable="true"/><element ref="shape"/>'
    )
    local suite = xylem.suite(loaded.schema)
    for kind, pattern in pairs {
      ["prohibited attribute"] = '<a n="%d+"/>',
      ["abstract element"] = "<shape",
      ["unrelated type"] = '<a [^>]*xsi:type="builtin:anyType"',
      ["nil"] = '<r [^>]*xsi:nil="true"/>.*<a xsi:nil="true">unexpected',
    } do
      assert.matches(pattern, table.concat(texts(of_kind(suite, kind))))
    end
  end)

  it("leave out an element that is a key's field", function()
    local loaded = xsd.load [[<element name="r"><complexType><sequence><element name="p"><complexType>
      <sequence><element name="id" type="xs:int" minOccurs="0"/></sequence></complexType></element>
      </sequence></complexType>
      <key name="k"><selector xpath="p"/><field xpath="id"/></key></element>]]
    assert.matches("<p/>", of_kind(xylem.suite(loaded.schema), "missing key field")[1].xml)
  end)

  it("name a script's kind whose proposal is unsound", function()
    local function change()
      return "text"
    end
    for message, proposal in pairs {
      ["it must propose"] = false,
      ["only a key has rows"] = { what = "x", change = change, rows = 2 },
      ["'needs' is a list of wishes"] = { what = "x", change = change, needs = { count = 2 } },
      ["<r> has no member 9"] = { what = "x", change = change, needs = { { branch = 9 } } },
      ["its change must return an element"] = { what = "x", change = change },
    } do
      local function own(_, propose)
        propose(proposal)
      end
      local problem = api.raised(xylem.suite, api.flat_schema "(a)", { mutations = { own = own } })
      assert.contains("the mutation 'own': " .. message, problem)
    end
  end)

  it("give an extra element keys of its own", function()
    local suite = xylem.suite((api.dtd "<!ELEMENT r (a)><!ELEMENT a EMPTY><!ATTLIST a id ID #REQUIRED>"))
    local ids = lists.matches(texts(of_kind(suite, "extra element")), 'id="(.-)"')
    assert.is_true(#ids == 2 and ids[1] ~= ids[2])
  end)

  it("can be of a script's kinds, and are kept only if they are invalid", function()
    local function add(name)
      return function(part, propose)
        if part.kind == "type" and part.name == "<r>" then
          propose {
            what = "no " .. name,
            change = function(site)
              return site.element:insert(name)
            end,
          }
        end
      end
    end
    local mutations = { harmless = add "a", harmful = add "b", ["unknown element"] = false }
    local suite = xylem.suite(api.flat_schema "(a*)", { mutations = mutations })
    assert.same({ "<r><b/></r>" }, list.map(of_kind(suite, "harmful"), body))
    assert.equal(0, #of_kind(suite, "harmless") + #of_kind(suite, "unknown element"))
    assert.contains(
      "did you mean 'facet'",
      api.raised(xylem.suite, api.flat_schema "(a)", { mutations = { facets = false } })
    )
  end)
end)

describe("a suite", function()
  it("says what it could not reach, and why", function()
    local types = { r = { content = "a{0,100000}" }, a = { text = { pattern = "[a-z]{3}", maxLength = 3 } } }
    local reasons = list.map(
      xylem.suite(assert(xylem.schema.new { root = "r", types = types })).unreached,
      function(case)
        return case.what .. ": " .. case.why
      end
    )
    assert.contains("<a> 100000 times: that is too many (limit suite-repeats)", table.concat(reasons, "\n"))
    assert.contains(
      "maxLength 3, with 4: no value breaks this facet and keeps the others",
      table.concat(reasons, "\n")
    )
  end)

  it("under rules passes them, and breaks each fatal assertion alone", function()
    local schema, rules =
      assert(xylem.schema.load "schemas/order/order.xsd"), xylem.rules "schemas/order/order.sch"
    local suite, broken = xylem.suite(schema, { rules = rules }), {}
    assert.is_true((xylem.check(schema, texts(suite.valid), { rules = rules })))
    for _, document in ipairs(of_kind(suite, "assertion")) do
      assert.is_true((xylem.check(schema, document.xml)))
      for _, finding in ipairs(rules:check(document.xml)) do
        assert.is_true(finding.id == document.breaks or not finding.is_fatal)
        broken[finding.id] = finding.is_fatal or nil
      end
    end
    assert.same(
      { "abroad", "country", "early", "net", "number", "position", "total" },
      require("xylem.options").sorted_keys(broken)
    )
  end)

  it("can be compact", function()
    assert.matches("<r><a/></r>", xylem.suite(api.flat_schema "(a)", { compact = true }).valid[1].xml)
  end)

  it("is the same for a seed, and refuses an option that it cannot heed", function()
    local schema = assert(xylem.schema.load "schemas/bakery/bakery.xsd")
    assert.same(xylem.suite(schema, { seed = 4 }).invalid, xylem.suite(schema, { seed = 4 }).invalid)
    assert.are_not.same(xylem.suite(schema, { seed = 4 }).valid, xylem.suite(schema).valid)
    assert.contains("cannot heed 'occurs'", api.raised(xylem.suite, schema, { occurs = { order = 1 } }))
  end)
end)
