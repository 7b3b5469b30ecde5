local api = require "spec.support.api"
local xmllint = require "spec.support.xmllint"
local xsd = require "spec.support.xsd"

--- Lines of stops, and trips that call at them. A key has two fields, of which a call may lack one.
local function network(id_type, more)
  return xsd.load(([[
    <element name="r"><complexType><sequence>
      <element name="line" maxOccurs="unbounded"><complexType><sequence>
        <element name="call" minOccurs="0" maxOccurs="unbounded"><complexType>
          <attribute name="ref" type="id" use="required"/><attribute name="v" type="xs:string"/>
        </complexType></element>
        <element name="stop" minOccurs="0" maxOccurs="unbounded"><complexType>
          <attribute name="id" type="id" use="required"/><attribute name="v" type="xs:string"/>
        </complexType></element>
      </sequence></complexType>
      <key name="k"><selector xpath="stop"/><field xpath="@v"/><field xpath="@id"/></key>
      <keyref name="c" refer="k">
        <selector xpath="call"/><field xpath="@v"/><field xpath="@ref"/>
      </keyref>%s
      </element>
    </sequence></complexType></element>
    <simpleType name="id">%s</simpleType>]]):format(more or "", id_type))
end

local function corpus(id)
  local lines = {}
  for line = 1, 30 do
    local calls, stops = {}, {}
    for stop = 1, 1 + line % 5 do
      local values = { id:format(10 * line + stop), stop % 2 == 0 and "old" or "new" }
      calls[stop] = ('<call ref="%s" v="%s"/>'):format(table.unpack(values))
      stops[stop] = ('<stop id="%s" v="%s"/>'):format(table.unpack(values))
    end
    lines[line] = ("<line>%s%s</line>"):format(table.concat(calls), table.concat(stops))
  end
  return { "<r>" .. table.concat(lines) .. "</r>" }
end

local function first_document(loaded, source, options)
  local generator = source:generator(options)
  local document = generator:document(1)
  xmllint.assert_valid({ document }, { xsd = loaded.path })
  return document, generator:stats()
end

local STRING = '<restriction base="xs:string"/>'

describe("numbered keys", function()
  it(
    "count from the corpus's least in each scope, in the field that varies and in the corpus's spelling",
    function()
      local loaded = network(STRING)
      local model = api.learn(loaded.schema, corpus "S-%03d")
      local document, stats = first_document(loaded, model, { number_keys = true, scale = 5 })
      assert.equal(1, stats.numbered)
      for line in document:gmatch "<line>.-</line>" do
        local count = 0
        for id, version in line:gmatch '<stop id="(.-)" v="(.-)"' do
          count = count + 1
          assert.equal(("S-%03d"):format(10 + count), id)
          assert.is_true(version == "old" or version == "new")
        end
      end
      assert.matches('<call ref="S%-01%d" v=', document)
    end
  )

  it("keep to the form of addresses, long numbers and a few words", function()
    local loaded = network(STRING)
    for form, pattern in pairs {
      ["ivy%d@example.com"] = "^ivy%d+@example%.com$",
      ["9780000000%03d"] = "^9780%d%d%d%d%d%d%d%d%d$",
    } do
      local document = first_document(loaded, api.learn(loaded.schema, corpus(form)), { number_keys = true })
      for id in document:gmatch ' id="(.-)"' do
        assert.matches(pattern, id)
      end
    end
    local words = corpus("%03d")[1]:gsub("%d", function(digit)
      return string.char(("a"):byte() + digit)
    end)
    local document, stats =
      first_document(loaded, api.learn(loaded.schema, { words }), { number_keys = true })
    assert.equal(1, stats.numbered)
    assert.matches('<stop id="%a%a%a" v="%a+"/>%s*<stop id="%a%a%a" v="%a+"', document)
  end)

  it("stay within a range", function()
    local loaded = network '<restriction base="xs:int"><minInclusive value="5000"/></restriction>'
    local document, stats =
      first_document(loaded, api.learn(loaded.schema, corpus "77%03d"), { number_keys = true })
    assert.equal(1, stats.numbered)
    assert.matches('id="77011"', document)
  end)

  it("put in the attributes that keys need, and leave out those of references with no key", function()
    local loaded = network(STRING)
    local document, stats = first_document(loaded, loaded.schema, { number_keys = true, size = "300kB" })
    assert.equal(1, stats.numbered)
    assert.is_true(stats.mends > 100)
    assert.matches('<call ref="[^"]*" v=', document)
  end)

  it("leave to the search what they cannot do", function()
    local once = '<unique name="u"><selector xpath="call"/><field xpath="@ref"/></unique>'
    local loaded = network(STRING, once)
    local _, stats = first_document(loaded, api.learn(loaded.schema, corpus "S%d"), { number_keys = true })
    assert.is_nil(stats.numbered)
  end)

  it("leave a script's values as they are", function()
    local loaded = network(STRING)
    local options = { number_keys = true, values = { ["stop/@id"] = { "a", "b", "c", "d", "e", "f", "g" } } }
    local document = first_document(loaded, api.learn(loaded.schema, corpus "S%d"), options)
    assert.is_nil(document:find ' id="[^"]*%d"')
  end)

  it("are the default for a large document alone", function()
    local loaded = network(STRING)
    local model = api.learn(loaded.schema, corpus "S%d")
    local function stats_of(options)
      local generator = model:generator(options)
      assert.is_nil(api.fault(loaded.schema, generator:document(1)))
      return generator:stats()
    end
    assert.is_nil(stats_of({ scale = 10 }).numbered)
    assert.equal(1, stats_of({ scale = 1300 }).numbered)
    assert.is_nil(stats_of({ scale = 1300, number_keys = false }).numbered)
  end)

  it("do not depend on the documents before", function()
    local loaded = network(STRING)
    local options = { number_keys = true }
    assert.equal(
      api.generate(loaded.schema, 9, options)[9],
      network(STRING).schema:generator(options):document(9)
    )
  end)
end)
