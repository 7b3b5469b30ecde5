local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local list = require "xylem.list"
local lists = require "spec.support.lists"
local random = require "spec.support.random"
local random_xsd = require "spec.support.cases.random_xsd"
local xmllint = require "spec.support.xmllint"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

local function share(documents, pattern)
  return #list.filter(documents, function(document)
    return document:find(pattern)
  end) / #documents
end

local function tags(source, options, index)
  options.compact = true
  local document = source:generator(options):document(index or 1)
  return (document:gsub("^.-%?>", ""):gsub('="[^"]*"', ""):gsub(" xmlns[:%w]*", ""):gsub(">[^<]+", ">"))
end

describe("documents from a bare schema", function()
  it("reach the text that lies behind many empty markers", function()
    local marks, declarations = {}, {}
    for index = 1, 30 do
      marks[index], declarations[index] = "m" .. index, ("<!ELEMENT m%d EMPTY>"):format(index)
    end
    local dtd = ("<!ELEMENT r (p|M)*><!ELEMENT p (s|M)*><!ELEMENT s (t|M)*><!ELEMENT t (#PCDATA)>"):gsub(
      "M%)",
      table.concat(marks, "|") .. ")"
    )
    assert.is_true(share(api.generate(api.dtd(dtd .. table.concat(declarations)), 300), "<t>") > 0.4)
  end)

  it("have an xsi:type where it is needed, and seldom elsewhere", function()
    local derived =
      '<complexType name="%s"><complexContent><extension base="%s"/></complexContent></complexType>'
    local loaded = xsd.load(
      '<complexType name="Pay"/><complexType name="Any" abstract="true"/>'
        .. derived:format("Card", "Pay")
        .. derived:format("Cash", "Pay")
        .. derived:format("One", "Any")
        .. xsd.root '<element name="a" type="Pay"/><element name="b" type="Any"/>'
    )
    local documents = api.generate(loaded.schema, 400)
    assert.equal(1, share(documents, '<b xsi:type="One"'))
    assert.near(0.1, share(documents, "<a xsi:type"), 0.05)
  end)

  it("prefer a union's plain members to its patterns", function()
    local union = { { pattern = "[$][a-z]+" }, { pattern = "#[a-z]+" }, "double" }
    local schema = assert(xylem.schema.new { root = "r", types = { r = { text = { union = union } } } })
    assert.near(0.11, share(api.generate(schema, 600), "<r>[$#]"), 0.05)
  end)
end)

describe("full", function()
  it("has each optional part once, and cuts recursion", function()
    local schema = api.dtd [[<!ELEMENT r (a?, (b|c)*, r?, d+)><!ELEMENT a (#PCDATA)><!ELEMENT b (a*)>
      <!ELEMENT c (r?)><!ELEMENT d EMPTY><!ATTLIST d x CDATA #IMPLIED y (u|v) "u">]]
    assert.equal("<r><a></a><b><a></a></b><c/><d x y/></r>", tags(schema, { full = true, root = "r" }))
  end)

  it("takes the branches of a choice in turn", function()
    local schema = api.flat_schema "(a|b|c)"
    for index, name in ipairs { "a", "b", "c", "a" } do
      assert.equal(("<r><%s/></r>"):format(name), tags(schema, { full = true }, index))
    end
  end)

  it("shows each type once where all of it everywhere would be huge", function()
    local types = { t12 = { text = "string" } }
    for level = 0, 11 do
      types["t" .. level] = { content = ("a%d?, b%d?"):format(level, level) }
      types["a" .. level], types["b" .. level] =
        { content = "t" .. level + 1 }, { content = "t" .. level + 1 }
    end
    local text = tags(assert(xylem.schema.new { root = "t0", types = types }), { full = true })
    assert.is_true(#text < 2000)
    assert.equal(12, #lists.matches({ text }, "<b%d+>"))
  end)

  it("heeds a limit on depth, and is refused beside what else decides the elements", function()
    local schema = api.dtd "<!ELEMENT r (a?)><!ELEMENT a (b?)><!ELEMENT b EMPTY>"
    assert.equal("<r><a/></r>", tags(schema, { full = true, limits = { depth = 2 } }))
    assert.contains(
      "does not go with 'occurs'",
      api.raised(schema.generator, schema, { full = true, occurs = { a = 1 } })
    )
    assert.contains(
      "does not go with 'minimal'",
      api.raised(schema.generator, schema, { full = true, minimal = true })
    )
    cli.rejects_usage(files.folder(), "generate s.dtd --full --minimal")
  end)

  it("has a model's values, and also the parts that its corpus lacks", function()
    local model = api.learn(
      api.dtd "<!ELEMENT r (a, b?)><!ELEMENT a (#PCDATA)><!ELEMENT b EMPTY>",
      { "<r><a>x</a></r>", "<r><a>x</a></r>" }
    )
    assert.contains("<r><a>x</a><b/></r>", model:generator({ full = true, compact = true }):document(1))
  end)
end)

describe("minimal", function()
  it("has only what it must", function()
    assert.equal("<r><b/><b/></r>", tags(api.flat_schema "(a?, ((c,c,c)|(b,b)), d*)", { minimal = true }))
  end)

  it("has a key for a reference that it must have", function()
    local schema = api.dtd [[<!ELEMENT r (to, at*)><!ELEMENT to EMPTY><!ATTLIST to ref IDREF #REQUIRED>
      <!ELEMENT at EMPTY><!ATTLIST at id ID #IMPLIED note CDATA #IMPLIED>]]
    assert.equal("<r><to ref/><at id/></r>", tags(schema, { minimal = true }))
  end)
end)

it("full and minimal documents of random XSDs are valid, and no drawn one is smaller", function()
  local count = 0
  for _, rng in random.cases(15) do
    local case = random_xsd.case(rng)
    if case then
      local minimal = case.schema:generator { minimal = true }
      local documents = { minimal:document(1), case.schema:generator({ full = true }):document(1) }
      assert.same({}, api.faults(case.schema, files.folder():write_all(documents)))
      xmllint.assert_valid({ documents[1] }, { xsd = case.path })
      assert.is_true(minimal:skeleton(1):elements() <= case.schema:generator():skeleton(1):elements())
      count = count + 1
    end
  end
  assert.is_true(count > 0)
end)
