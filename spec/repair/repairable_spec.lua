-- Verdicts, their reasons, and the repairs in one pass that a yes makes.
local api = require "spec.support.api"
local edits = require "spec.support.naive.edits"
local files = require "spec.support.files"
local xmllint = require "spec.support.xmllint"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

--- The root is <r>, and the letters that have no content model are empty.
local function grammar(models)
  local types = {}
  for name in ("abcdex"):gmatch "." do
    types[name] = {}
  end
  for name, model in pairs(models) do
    types[name] = { content = model }
  end
  return (assert(xylem.schema.new({ root = "r", types = types }, { root = "r" })))
end

local function decide(old, new, options)
  return (assert(xylem.repairable(grammar(old), grammar(new), options)))
end

local function fewest_edits(models, document)
  return assert(edits.try(grammar(models), document)).edits
end

describe("the examples of Bourhis, Puppis and Riveros", function()
  it("move runs between elements with two edits, however long they are", function()
    local verdict = decide({ r = "d, c*", d = "a*, b*" }, { r = "a*, e", e = "b*, c*" })
    assert.same({ "yes", 2 }, { verdict.answer, verdict.bound })
    for _, n in ipairs { 1, 10, 1000 } do
      local a, b, c = ("<a/>"):rep(n), ("<b/>"):rep(n), ("<c/>"):rep(n)
      local xml, changes = edits.repair(verdict, ("<r><d>%s%s</d>%s</r>"):format(a, b, c))
      assert.equal(("<r>%s<e>%s%s</e></r>"):format(a, b, c), xml)
      assert.same({ "1: deleted <d>", "1: inserted <e>" }, changes)
    end
  end)

  it("refuse a pair that is bounded only for a repairer that sees the end first", function()
    local new = { r = "(a, x*, a*) | (b, x*, b*)" }
    local verdict = decide({ r = "(a | b), x*, (a* | b*)" }, new)
    assert.equal("no", verdict.answer)
    assert.contains("one pass can be sure to reach once it has placed the run of <x>", verdict.reason)
    assert.equal(1, fewest_edits(new, "<r><a/>" .. ("<x/>"):rep(50) .. ("<b/>"):rep(50) .. "</r>"))
  end)
end)

describe("a run inside a nest", function()
  local OLD = { r = "x", x = "x | (b*, c*)" }

  it("cannot move out of it, since the end tags are still owed", function()
    local new = { r = "x, c*", x = "x | b*" }
    local verdict = decide(OLD, new)
    assert.equal("no", verdict.answer)
    assert.contains("the run of <c> in <x>", verdict.reason)
    for _, n in ipairs { 2, 8, 32 } do
      local pumped = ("<r>%s%s%s</r>"):format(("<x>"):rep(n), ("<c/>"):rep(n), ("</x>"):rep(n))
      assert.equal(n, fewest_edits(new, pumped))
    end
  end)

  it("can move within its innermost element", function()
    local verdict = decide(OLD, { r = "x", x = "x | (b*, e)", e = "c*" })
    assert.equal(1, verdict.bound)
    local nest = "<r>" .. ("<x>"):rep(40) .. "%s" .. ("</x>"):rep(40) .. "</r>"
    assert.equal(nest:format "<b/><e><c/><c/></e>", (edits.repair(verdict, nest:format "<b/><c/><c/>")))
  end)
end)

describe("a schema", function()
  for _, path in ipairs { "library/library.dtd", "dept/dept.lua", "bakery/bakery.xsd" } do
    it("goes into itself with no edits: " .. path, function()
      local function load()
        return (assert(xylem.schema.load("schemas/" .. path)))
      end
      local verdict = assert(xylem.repairable(load(), load()))
      assert.equal(0, verdict.bound)
      for _, document in ipairs(xylem.corpus("schemas/" .. path:match ".*/" .. "corpus")) do
        local unchanged = { edits = 0, values = 0, changes = {}, xml = files.read(document) }
        assert.same(unchanged, verdict:repair(document))
      end
    end)
  end

  for old, new in pairs {
    ["a, b*"] = "(a | b | c)*",
    ["x, a{2,5}"] = "x+, a+, d?",
    ["a, b, c"] = "a & b & c",
    ["a{0,1000000}"] = "a{0,2000000}",
  } do
    it(("goes into a superset with no edits: %s into %s"):format(old, new), function()
      assert.equal(0, decide({ r = old, x = "x?" }, { r = new, x = "x*" }).bound)
    end)
  end
end)

describe("a bound", function()
  for _, case in ipairs {
    { "a{0,5}", "a{0,3}", 2 },
    { "a?, b*", "a, b+", 2 },
    { "a, b*", "c, b*", 1 },
    { "a*, b*", "a*, c, b*, d", 2 },
  } do
    it(("of %s into %s is %d"):format(table.unpack(case)), function()
      assert.equal(case[3], decide({ r = case[1] }, { r = case[2] }).bound)
    end)
  end
end)

describe("a no", function()
  for _, case in ipairs {
    { { r = "a*" }, { r = "b*" }, "the run of <a> in <r> has no bound.*never allows <a>" },
    { { r = "a*" }, { r = "a{0,3}" }, "only so many of <a>" },
    { { r = "(a | b)*" }, { r = "a*, b*" }, "does not let <b> alternate" },
    { { r = "x", x = "x?" }, { r = "x*" }, "the nesting of <x> in <x>.*does not let <x> nest" },
    { { r = "a*, b*" }, { r = "b*, a*" }, "the run of <b> in <r>.*once it has placed the run of <a>" },
    { { r = "d*", d = "a" }, { r = "d*", d = "b" }, "in <d> the old one allows <a> where .* expects <b>" },
  } do
    it("says " .. case[3], function()
      local verdict = decide(case[1], case[2])
      assert.equal("no", verdict.answer)
      assert.matches(case[3], verdict.reason)
      assert.contains(verdict.reason, api.problem(edits.try(verdict, "<r/>")))
    end)
  end
end)

describe("undecided", function()
  it("is the only other answer that a smaller budget gives", function()
    for _, new in ipairs { { r = "a*, e", e = "b*, c*" }, { r = "c*, e", e = "a*, b*" } } do
      local old = { r = "d, c*", d = "a*, b*" }
      local full, undecided = decide(old, new), 0
      for budget = 1, full.steps + 50, 50 do
        local verdict = decide(old, new, { budget = budget })
        if verdict.answer == "undecided" then
          assert.contains("limit game-size", verdict.reason)
          undecided = undecided + 1
        else
          assert.equal(full.answer, verdict.answer)
        end
      end
      assert.is_true(undecided > 3)
    end
  end)

  it("names a content model that is too large to play on", function()
    local verdict = decide({ r = "a{0,1000000}" }, { r = "a{0,200}" })
    assert.equal("undecided", verdict.answer)
    assert.matches("of <r> are too large", verdict.reason)
  end)
end)

describe("below an all-group that is too wide to play on", function()
  --- <r> has twenty optional members besides these.
  local function version(members, rest)
    for index = 1, 20 do
      members = members .. ('<element name="m%d" type="xs:int" minOccurs="0"/>'):format(index)
    end
    local root = '<element name="r"><complexType><all>%s</all></complexType></element>'
    return xsd.load(root:format(members) .. (rest or ""))
  end

  local function holding(name, most)
    local members = '<element name="p" type="T" nillable="true"/><element name="q" type="T" minOccurs="0"/>'
    local child = ('<element name="%s" type="xs:int" maxOccurs="%s"/>'):format(name, most)
    return version(members, '<complexType name="T"><sequence>' .. child .. "</sequence></complexType>")
  end

  it("edits add up over the members, which may come in any order", function()
    local new = holding("b", 1)
    local verdict = assert(xylem.repairable(holding("a", 1).schema, new.schema))
    assert.equal(2, verdict.bound)
    for _, format in ipairs {
      "<r><m9>1</m9><q><N>2</N></q><m2>3</m2><p><N>4</N></p></r>",
      xsd.document '<r><q><N>2</N></q><p xsi:nil="true"/></r>',
    } do
      local xml = edits.repair(verdict, (format:gsub("N", "a")))
      assert.equal(format:gsub("N", "b"), xml)
      xmllint.assert_valid({ xml }, { xsd = new.path })
    end
    local twice = "<r><p><a>1</a></p><p><a>1</a></p></r>"
    assert.contains("does not keep to the old schema", api.problem(edits.try(verdict, twice)))
  end)

  it("a run that has no place is a no", function()
    local verdict = xylem.repairable(holding("a", "unbounded").schema, holding("b", "unbounded").schema)
    assert.equal("no", verdict.answer)
    assert.contains("the run of <a>", verdict.reason)
  end)

  it("an edit at each level of a nest is a no", function()
    local function nest(name)
      local member = '<element name="p"><complexType><sequence>%s</sequence></complexType></element>'
      local children = '<element name="%s" type="xs:int"/><element ref="r" minOccurs="0"/>'
      return version(member:format(children:format(name))).schema
    end
    assert.equal("no", xylem.repairable(nest "a", nest "b").answer)
  end)

  it("a renamed member is undecided", function()
    local old, new = version '<element name="a" type="xs:int"/>', version '<element name="b" type="xs:int"/>'
    assert.contains("all-groups of <r> are too large", xylem.repairable(old.schema, new.schema).reason)
  end)
end)

describe("a large schema with one change", function()
  it("is decided within a small budget", function()
    local function version(first)
      local types, parts = { p = { content = "(a | b | p)*" }, a = {}, b = {}, old = { content = "p+" } }, {}
      for index = 1, 40 do
        parts[index] = ("s%d%s"):format(index, index % 2 == 0 and "*" or "?")
        types["s" .. index] = { content = ("a*, p?, b*, %s"):format(index > 1 and parts[index - 1] or "p") }
      end
      types.new, types.r = types.old, { content = first .. ", " .. table.concat(parts, ", ") }
      return (assert(xylem.schema.new({ root = "r", types = types }, { root = "r" })))
    end
    for _, first in ipairs { "new", "old, a" } do
      assert.equal(1, xylem.repairable(version "old", version(first), { budget = 500000 }).bound)
    end
  end)
end)

describe("a repair in one pass", function()
  local OLD = [[
    <!ELEMENT r (head, item*)> <!ELEMENT head (#PCDATA)> <!ELEMENT item (#PCDATA)>
    <!ATTLIST item id CDATA #IMPLIED see CDATA #IMPLIED size CDATA #IMPLIED old CDATA #IMPLIED>
    <!ENTITY firm "Fern &#38;#38; Co">]]
  local NEW = [[
    <!ELEMENT r (title, item*)> <!ELEMENT title (#PCDATA)> <!ELEMENT item EMPTY>
    <!ATTLIST item id ID #REQUIRED see IDREF #IMPLIED size (S | L) "S">]]
  local verdict, path

  setup(function()
    local new
    new, path = api.dtd(NEW)
    verdict = assert(xylem.repairable(api.dtd(OLD), new))
  end)

  it("keeps the values that it can, and reports the others by line", function()
    local xml, changes = edits.repair(
      verdict,
      "<r>\n<head>&firm; <!-- c --></head>\n<item id='i' size='L' old='1'/>\n"
        .. "<item see='i' size='M'>gone</item>\n</r>"
    )
    xmllint.assert_valid({ xml }, { dtd = path })
    assert.contains("<title>Fern &#38; Co <!-- c --></title>\n<item id='i' size='L'/>", xml)
    assert.same({
      "2: renamed <head> to <title>",
      '3: dropped old="1" from <item>',
      '4: dropped size="M" from <item>',
      '4: filled in id="filled-1" on <item>',
      '4: dropped the text "gone" from <item>',
    }, changes)
  end)

  it("writes out an old default that the new schema changes", function()
    local function version(root, attributes)
      local format = "<!ELEMENT %s (i*)> <!ELEMENT i EMPTY> <!ATTLIST %s %s> <!ATTLIST i %s>"
      return (api.dtd(format:format(root, root, attributes, attributes)))
    end
    local old = version("r", 'a CDATA "x" b CDATA "EUR" same CDATA "s" v CDATA #FIXED "1"')
    local new = version("q", 'a CDATA "y" b CDATA #REQUIRED same CDATA "s" v CDATA #FIXED "2"')
    local xml, changes = edits.repair(xylem.repairable(old, new), '<r><i/><i a="z" b="USD"/></r>')
    assert.equal('<q a="x" b="EUR"><i a="x" b="EUR"/><i a="z" b="USD"/></q>', xml)
    assert.equal(5, #changes)
  end)

  it("fails rather than leave a reference dangling", function()
    local problem = api.problem(edits.try(verdict, "<r><head/>\n<item id='i' see='j'/></r>"))
    assert.matches('^doc.xml:2: after the repair, item/@see "j" matches no ID', problem)
  end)

  it("refuses a document that is not of the old schema", function()
    for _, document in ipairs { "<r/>", "<q/>", "<r><item/></r>", "<r><head/><item><head/></item></r>" } do
      local problem = api.problem(edits.try(verdict, document))
      assert.matches("^doc.xml:1: .*does not keep to the old schema", problem)
    end
  end)

  it("writes as it reads", function()
    local folder, written = files.folder(), nil
    local document = "<r><head/>" .. ("<item/>"):rep(20000) .. "<item old='last'/></r>"
    assert(edits.try(verdict, document, {
      output = folder:path "out.xml",
      on_change = function(change)
        written = change.old == "last" and #folder:read(folder:list()[1]) or written
      end,
    }))
    assert.is_true(written > #folder:read "out.xml" / 2)
  end)

  it("outlives its schemas' variables", function()
    local own = decide({ r = "a" }, { r = "b" })
    collectgarbage()
    collectgarbage()
    assert.equal("<r><b/></r>", (edits.repair(own, "<r><a/></r>")))
  end)
end)

describe("a derived type that is renamed", function()
  it("takes no edit, and keeps the elements that it adds", function()
    local function version(name)
      return xsd.load(([[
        <element name="r" type="A"/> <complexType name="A"/>
        <complexType name="%s"><complexContent><extension base="A">
          <sequence><element name="more" type="xs:string"/></sequence>
        </extension></complexContent></complexType>]]):format(name)).schema
    end
    local verdict = assert(xylem.repairable(version "B", version "C"))
    assert.equal(0, verdict.bound)
    local document = xsd.document '<r xsi:type="B"><more>kept</more></r>'
    assert.contains('xsi:type="C"><more>kept</more>', (edits.repair(verdict, document)))
  end)
end)

describe("a lax wildcard", function()
  it("can hold the root again, unless wildcards are taken to be plain", function()
    local function version(name)
      local particles = '<element name="%s" type="xs:int"/><any processContents="lax" minOccurs="0"/>'
      return xsd.load(xsd.root(particles:format(name))).schema
    end
    local old, new = version "a", version "b"
    assert.contains("--plain-wildcards", xylem.repairable(old, new).reason)
    local verdict = xylem.repairable(old, new, { plain_wildcards = true })
    assert.equal("<r><b>1</b><q><z/></q></r>", (edits.repair(verdict, "<r><a>1</a><q><z/></q></r>")))
  end)
end)
