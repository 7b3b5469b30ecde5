local api = require "spec.support.api"
local cli = require "spec.support.cli"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

local GLOBALS = '<element name="n" type="xs:int"/><attribute name="a" type="xs:int"/>'

local function open(namespace, process, occurs)
  local rule = ('namespace="%s" processContents="%s"'):format(namespace, process)
  return xsd.load(
    xsd.root(("<any %s %s/>"):format(rule, occurs or ""), ("<anyAttribute %s/>"):format(rule)) .. GLOBALS,
    xsd.TARGET
  )
end

describe("a wildcard", function()
  it("that is strict takes only what is declared", function()
    local s = open("##any", "strict")
    s:judges {
      ['<t:r t:a="1"><t:n>1</t:n></t:r>'] = true,
      ["<t:r><t:x/></t:r>"] = "found <t:x>, which the schema does not declare, in <r>",
      ['<t:r t:x="1"><t:n>1</t:n></t:r>'] = "found the attribute 't:x'",
    }
    assert.matches("<n>", s:generate())
  end)

  it("that is lax checks what is declared, at any depth", function()
    local s = open("##any", "lax")
    s:judges {
      ['<t:r x=""><x y="">text<z/></x></t:r>'] = true,
      ["<t:r><t:n>one</t:n></t:r>"] = 'the text "one" of <n>',
      ['<t:r t:a="one"><x/></t:r>'] = 't:a="one"',
    }
    assert.matches('"one" of <n>', api.fault(s.schema, xsd.document "<t:r><x><t:n>one</t:n></x></t:r>"))
  end)

  it("that is lax heeds xsi:type", function()
    local s = open("##any", "lax")
    assert.is_nil(api.fault(s.schema, xsd.document '<t:r><x xsi:type="xs:int">1</x></t:r>'))
    assert.matches(
      "not an integer",
      api.fault(s.schema, xsd.document '<t:r><x xsi:type="xs:int">a</x></t:r>')
    )
  end)

  it("that skips checks nothing", function()
    open("##any", "skip"):judges { ['<t:r t:a="one"><t:n>one<t:n/></t:n></t:r>'] = true }
  end)

  for namespace, case in pairs {
    ["##other"] = { "<o:x/>", "<x/>", "an element in a namespace other than urn:t" },
    ["##local"] = { "<x/>", "<o:x/>", "an element in no namespace" },
    ["##targetNamespace urn:o"] = { "<o:x/>", "<x/>", "an element in urn:t or urn:o" },
  } do
    it("keeps to " .. namespace, function()
      local s = open(namespace, "skip")
      s:judges {
        ["<t:r>" .. case[1] .. "</t:r>"] = true,
        ["<t:r>" .. case[2] .. "</t:r>"] = "expected " .. case[3],
      }
      assert.matches("extra", s:generate())
    end)
  end

  it("that is lax gets filler from a bare schema, not global elements", function()
    assert.not_matches("<n>", open("##any", "lax"):generate())
  end)

  it("of attributes is the union of an extension's and its base's", function()
    xsd
      .load(
        [[<complexType name="B"><anyAttribute namespace="urn:o" processContents="skip"/></complexType>
      <element name="r"><complexType><complexContent><extension base="B">
        <anyAttribute namespace="##local" processContents="skip"/>
      </extension></complexContent></complexType></element>]]
      )
      :judges { ['<r o:x="" y=""/>'] = true, ['<r t:x=""/>'] = "attribute 't:x'" }
  end)

  it("of attributes is the intersection of a type's and its groups'", function()
    local group = '<attributeGroup name="A"><anyAttribute namespace="urn:o urn:t"/></attributeGroup>'
    local own = '<attributeGroup ref="A"/><anyAttribute namespace="urn:o ##local" processContents="skip"/>'
    xsd.load(group .. xsd.root("", own)):judges { ['<r o:x=""/>'] = true, ['<r y=""/>'] = "attribute 'y'" }
  end)
end)

describe("a global attribute that is only a datatype's name", function()
  it("keeps that type when a corpus puts it in a wildcard", function()
    local schema = assert(xylem.schema.new {
      root = "r",
      namespaces = { p = "urn:p" },
      attributes = { ["p:n"] = "int" },
      types = { r = { any_attribute = { process = "strict", except = {} } } },
    })
    local model = api.learn(schema, { '<r xmlns:p="urn:p" p:n="1"/>' })
    assert.contains("integer", api.raised(api.generate, model, 1, { values = { ["r/@n"] = "abc" } }))
  end)
end)

describe("what a corpus puts in wildcards", function()
  local SENSOR = '<t:r o:by="hand"><o:pulse unit="bpm"><o:low>61</o:low></o:pulse></t:r>'
  local ODD = "<t:r><o:secret>x</o:secret></t:r>"

  for _, process in ipairs { "lax", "skip" } do
    it("is generated under " .. process, function()
      local s = open("##other", process)
      local documents = s:generate(s:learn { SENSOR, SENSOR })
      assert.equal(40, select(2, documents:gsub(' o:by="hand"><o:pulse unit="bpm"', "")))
      assert.matches("<o:low>61</o:low></o:pulse></t:r>", documents)
    end)
  end

  it("is scored, and other names stay valid", function()
    local model = open("##other", "lax"):learn { SENSOR }
    -- A pulse takes a child, and ends, each with probability 1/2.
    assert.equal(0.25, api.probability(model, xsd.document(SENSOR)))
    assert.equal(0, api.probability(model, xsd.document(ODD)))
  end)

  it("is left out of the model below the minimum support", function()
    local s = open("##other", "lax")
    local documents = s:generate(
      s:learn({ SENSOR, SENSOR, '<t:r><p:secret xmlns:p="urn:secret"/></t:r>' }, { min_support = 2 })
    )
    assert.matches("pulse", documents)
    assert.not_matches("secret", s.folder:read "model.json")
  end)

  it("may hold a declared element with an xsi:type that only the corpus has", function()
    local s = xsd.load '<element name="r"/><element name="i" type="xs:integer" nillable="true"/>'
    local inner = '<x><i xsi:type="xs:byte" xsi:nil="true"/></x>'
    local model = s:learn { "<r>" .. inner .. '<i xsi:type="xs:int">1</i></r>' }
    assert.matches('<x><i [^>]*byte"', table.concat(api.generate(model, 40, { compact = true })))
  end)

  it("is not learned from an invalid document", function()
    local s = open("##other", "lax")
    s:learn({ SENSOR, (ODD:gsub("</t:r>", "<t:n/>%0")) }, { skip_invalid = true })
    assert.not_matches("secret", s.folder:read "model.json")
  end)

  it("is learned from standard input", function()
    local s = open("##other", "lax")
    cli.succeeds(s.folder, "learn --schema s.xsd -o m.json -", { stdin = xsd.document(SENSOR) })
    assert.matches('<o:pulse unit="bpm"', cli.succeeds(s.folder, "generate m.json"))
  end)

  it("is learned up to a limit, which is said", function()
    local s, guests = open("##other", "skip", 'maxOccurs="unbounded"'), {}
    for index = 1, 4200 do
      guests[index] = ("<o:g%d/>"):format(index)
    end
    s.folder:write("d.xml", xsd.document("<t:r>" .. table.concat(guests) .. "</t:r>"))
    local _, stderr = cli.succeeds(s.folder, "learn --schema s.xsd -o m.json d.xml")
    local said = "d.xml: wildcards and xsi:types have had over 4096 different names (limit guest-names)"
    assert.contains(said, stderr)
  end)
end)
