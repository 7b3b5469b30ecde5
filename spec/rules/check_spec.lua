local api = require "spec.support.api"
local cases = require "spec.support.cases.rules"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local list = require "xylem.list"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local ALL = "spec/fixtures/rules/all.sch"
local ORDER = [[<order xmlns="urn:example:order">
<buyer><name/><town>Ulm</town></buyer>
<line><quantity>99</quantity></line>
<line><quantity>19</quantity></line>
<line><quantity>18</quantity></line></order>]]

local function described(findings)
  return list.map(findings, function(finding)
    return ("%d %s: %s"):format(finding.line, finding.id, finding.message)
  end)
end

local function broken_paths(path, document)
  return list.map(assert(xylem.rules(path):check(document)), function(finding)
    return finding.path
  end)
end

describe("Schematron", function()
  it("has abstract patterns and rules, variables, functions and messages", function()
    local findings = xylem.rules(ALL):check(ORDER)
    assert.same(
      { "2 filled: buyer needs o:name.", "3 first: The first line.", "4 digits: Its digits make 10." },
      described(findings)
    )
    assert.same({ { id = "why", message = "It is in Ulm." } }, findings[1].diagnostics)
    assert.same({ true, false, true }, { findings[1].is_fatal, findings[2].is_fatal, findings[3].is_fatal })
  end)

  it("has phases", function()
    assert.equal(1, #xylem.rules(ALL, { phase = "names" }):check(ORDER))
    assert.contains("no phase 'x'; they have names, usual", api.raised(xylem.rules, ALL, { phase = "x" }))
  end)

  for context, wanted in pairs {
    ["/"] = { "/" },
    ["a"] = { "/r/a[1]", "/r/a[1]/a", "/r/a[2]" },
    ["a[1]"] = { "/r/a[1]", "/r/a[1]/a" },
    ["/r/a | @k"] = { "/r/a[1]", "/r/a[1]/@k", "/r/a[2]", "/r/a[2]/@k" },
    ["r//a[not(@k)]"] = { "/r/a[1]/a" },
    ["a[xs:integer(@k) > 0]"] = { "/r/a[2]" },
  } do
    it("matches the context " .. context, function()
      assert.same(
        wanted,
        broken_paths(cases.file(cases.pattern(context, "false()")), '<r><a k="x"><a/></a><a k="1"/></r>')
      )
    end)
  end

  it("converts as its query binding says", function()
    local pattern, document = cases.pattern("r", "a + 1 = 2"), "<r><a>1</a><a>5</a></r>"
    assert.same({}, xylem.rules(cases.file(pattern, "xslt")):check(document))
    assert.contains(
      "cannot be tested, since there are 2 items",
      xylem.rules(cases.file(pattern)):check(document)[1].message
    )
  end)

  it("works a variable out anew for each node and each document", function()
    local rules = xylem.rules(cases.file [[<let name="sum" value="sum(//a)"/><pattern><rule context="a">
      <let name="own" value="number(.)"/><assert test="2 * $own = $sum"/></rule></pattern>]])
    assert.equal(2, #rules:check "<r><a>1</a><a>2</a><a>3</a></r>")
    assert.equal(0, #rules:check "<r><a>5</a><a>5</a></r>")
  end)

  describe("reads other files", function()
    local function layout(body)
      return files.folder {
        ["rules/main.sch"] = cases.schema(body),
        ["rules/parts/p.sch"] = ([[<pattern %s><rule id="r" context="a">
          <assert test=". = doc('codes.xml')//c"/></rule></pattern>]]):format(cases.NAMESPACES),
        ["rules/parts/codes.xml"] = "<cs><c>x</c></cs>",
        ["outside.xml"] = "<cs><c>y</c></cs>",
        ["catalog.xml"] = [[<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
          <uri name="urn:codes" uri="outside.xml"/></catalog>]],
      }
    end

    for _, body in ipairs {
      '<include href="parts/p.sch"/>',
      '<pattern><rule context="a"><extends href="parts/p.sch#r"/></rule></pattern>',
    } do
      it("beside the one that names them: " .. body, function()
        assert.same(
          { "/r/a[2]" },
          broken_paths(layout(body):path "rules/main.sch", "<r><a>x</a><a>y</a></r>")
        )
      end)
    end

    it("but none outside its folder, unless the catalog names it", function()
      local folder = layout '<include href="../outside.xml"/>'
      assert.contains(
        "no file in or below the rules' folder",
        api.raised(xylem.rules, folder:path "rules/main.sch")
      )
      folder = layout(cases.pattern("r", ". = doc(@uri)//c"))
      folder:link("rules/link.xml", folder:path "outside.xml")
      local rules = xylem.rules(folder:path "rules/main.sch", { catalogs = { folder:path "catalog.xml" } })
      for _, uri in ipairs { "../outside.xml", "link.xml", folder:path "outside.xml" } do
        assert.contains("main.sch:1: ", api.raised(rules.check, rules, ('<r uri="%s">y</r>'):format(uri)))
      end
      assert.same({}, rules:check '<r uri="urn:codes">y</r>')
    end)

    it("and refuses one that includes itself", function()
      assert.contains(
        "limit rules-size",
        api.raised(xylem.rules, layout('<include href="main.sch"/>'):path "rules/main.sch")
      )
    end)
  end)

  for body, wanted in pairs {
    [cases.pattern("a", "key('k', 1)")] = "rules.sch:1: <assert> it: unknown function 'key'",
    [cases.pattern("a", "matches(., '(a)\\1')")] = "the back-reference \\1 is not supported",
    [cases.pattern("a", "a || b")] = "the operators ||, => and ! are not supported",
    ['<include xmlns="http://www.w3.org/2001/XInclude" href="x"/>'] = "XInclude}include> is not supported",
    [cases.pattern("a", "$x")] = "there is no variable $x",
    [cases.pattern("a", "xs:gYear(.)")] = "the type 'xs:gYear' is not supported",
    [cases.pattern("a = 1", "1")] = "a context must be a path",
    ['<xsl:key name="k" match="a" use="."/>'] = "<xsl:key> is not supported",
    ['<pattern><rule context="a"><asert test="1"/></rule></pattern>'] = "<asert> is not supported",
    ['<pattern><rule context="a"><assert/></rule></pattern>'] = "lacks its attribute 'test'",
    ['<pattern is-a="x"/>'] = "there is no abstract pattern 'x'",
    [ [[<pattern><rule abstract="true" id="r"><extends rule="r"/></rule>
      <rule context="a"><extends rule="r"/></rule></pattern>]] ] = "limit rules-size",
    ['<xsl:function name="xsl:f"><xsl:for-each select="1"/></xsl:function>'] = "<xsl:for-each> is not",
  } do
    it("refuses when it loads: " .. wanted, function()
      assert.contains(wanted, api.raised(xylem.rules, cases.file(body)))
    end)
  end

  it("stops a variable or a function that never ends", function()
    for definition, wanted in pairs {
      ['<let name="v" value="$v"/>'] = "needs its own value",
      [ [[<let name="v" value="xsl:f()"/>
        <xsl:function name="xsl:f"><xsl:sequence select="xsl:f()"/></xsl:function>]] ] = "limit xpath-work",
    } do
      local rules = xylem.rules(cases.file(definition .. cases.pattern("r", "$v")))
      assert.contains(wanted, api.raised(rules.check, rules, "<r/>"))
    end
  end)

  it("reports in SVRL, whose locations select the nodes and whose texts stay text", function()
    local document = '<r xmlns="urn:a"><a/><a k="&lt;b>&amp;"/></r>'
    local rules = xylem.rules(cases.file [[<pattern id="p"><rule context="@k">
        <report test="."><value-of select="."/></report></rule></pattern>]])
    local report = rules:svrl(document)
    assert.equal("<b>&", xmllint.xpath(report, "string(//*[local-name() = 'successful-report']/*)"))
    assert.equal(
      "<b>&",
      xmllint.xpath(document, ("string(%s)"):format(xmllint.xpath(report, "string(//@location)")))
    )
    assert.equal("1", xmllint.xpath(report, "count(//*[local-name() = 'fired-rule'])"))
  end)
end)

describe("--rules", function()
  local folder

  before_each(function()
    local good = files.read "schemas/order/corpus/po-03.xml"
    folder = files.folder {
      ["o.sch"] = files.read "schemas/order/order.sch",
      ["o.xsd"] = files.read "schemas/order/order.xsd",
      ["c/good.xml"] = good,
      ["c/mild.xml"] = good:gsub("<due>.-</due>", ""),
      ["c/wrong.xml"] = good:gsub("<net>20.50", "<net>25.00"),
    }
  end)

  it("lists every broken rule, and a warning fails nothing", function()
    local result = cli.run(folder, "check --rules o.sch c")
    assert.equal("2 of 3 documents valid\n", result.stdout)
    assert.equal(1, result.status)
    assert.contains("c/mild.xml:2: warning: undated: It has no due date.", result.stderr)
    assert.contains(
      "c/wrong.xml:2: total: The total should be 40.\nc/wrong.xml:11: net: Line 1",
      result.stderr
    )
    assert.equal("", select(2, cli.succeeds(folder, "check -q --rules o.sch c/mild.xml")))
  end)

  it("gives the same JSON for any jobs, with the schema's faults too", function()
    folder:write("c/cut.xml", "<order")
    folder:write("s.lua", "return { chunk = 100 }")
    local one = cli.json(folder, "check --json --schema o.xsd --rules o.sch -j 1 c")
    assert.same({ 2, 3 }, { #one.invalid, #one.findings })
    assert.same(one, (cli.json(folder, "check --json --schema o.xsd --rules o.sch --script s.lua -j 2 c")))
  end)

  it("reads standard input for both the schema and the rules", function()
    local stdin = folder:read "c/wrong.xml"
    assert.contains(
      "(standard input):11: net",
      cli.refuses(folder, "check --schema o.xsd --rules o.sch -", { stdin = stdin })
    )
  end)

  it("reads the entities of the schema, or of the DTD that a document names", function()
    folder:write("e.dtd", '<!ELEMENT r (#PCDATA)> <!ENTITY town "Ulm">')
    folder:write("e.sch", cases.schema(cases.pattern("r", ". = 'Ulm'")))
    folder:write("named.xml", '<!DOCTYPE r SYSTEM "e.dtd"><r>&town;</r>')
    folder:write("bare.xml", '<!DOCTYPE r SYSTEM "lost.dtd"><r>&town;</r>')
    cli.succeeds(folder, "check --rules e.sch named.xml")
    cli.succeeds(folder, "check --schema e.dtd --rules e.sch bare.xml")
  end)

  it("writes a report for each document", function()
    assert.contains("name a folder", cli.refuses(folder, "check --rules o.sch --svrl r.xml c"))
    cli.refuses(folder, "check --rules o.sch --svrl reports/ c")
    assert.equal(
      "2",
      xmllint.xpath(folder:read "reports/000003.xml", "count(//*[local-name() = 'failed-assert'])")
    )
    assert.contains(
      "would overwrite",
      cli.rejects_usage(folder, "check --rules o.sch --svrl c/good.xml c/good.xml")
    )
  end)

  it("keeps failing documents out of a model", function()
    assert.contains(
      "c/wrong.xml:2: total",
      cli.refuses(folder, "learn --schema o.xsd --rules o.sch -o m.json c")
    )
    cli.succeeds(folder, "learn --schema o.xsd --rules o.sch --skip-invalid -o m.json c")
    assert.is_nil(folder:read("m.json"):find "25%.00")
    assert.equal(2, assert(xylem.model.load(folder:path "m.json")):facts().documents)
  end)

  it("says so when no rule is for a document", function()
    folder:write("other.xml", "<order/>")
    assert.contains(
      "other.xml:1: warning: no-rule",
      select(2, cli.succeeds(folder, "check --rules o.sch other.xml"))
    )
  end)

  it("says what is missing", function()
    assert.contains("--schema, or --rules", cli.rejects_usage(folder, "check c"))
    assert.contains(
      "--phase goes with --rules",
      cli.rejects_usage(folder, "check --schema o.xsd --phase p c")
    )
    assert.contains("expected ISO Schematron", cli.refuses(folder, "check --rules o.xsd c"))
  end)
end)
