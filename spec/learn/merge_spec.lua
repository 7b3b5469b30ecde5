local api = require "spec.support.api"
local cli = require "spec.support.cli"
local dtd = require "spec.support.cases.dtd"
local files = require "spec.support.files"
local json = require "dkjson"
local random = require "spec.support.random"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local OPEN = [[
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="r"><xs:complexType>
    <xs:sequence>
      <xs:element name="n" type="xs:decimal"/>
      <xs:any processContents="skip" minOccurs="0" maxOccurs="unbounded"/>
    </xs:sequence>
    <xs:attribute name="own"/>
    <xs:anyAttribute processContents="skip"/>
  </xs:complexType></xs:element>
</xs:schema>]]

local TYPED = '<n xmlns:i="http://www.w3.org/2001/XMLSchema-instance" '
  .. 'xmlns:x="http://www.w3.org/2001/XMLSchema" i:type="x:int">1</n>'

local function file_of(model)
  return (json.decode((api.saved(model))))
end

local function merged(schema, parts, options)
  local models = {}
  for index, documents in ipairs(parts) do
    models[index] = api.learn(schema, documents, options)
  end
  return assert(xylem.merge(models))
end

describe("merging", function()
  it("gives the structure counts of one pass, on random DTDs", function()
    for seed, rng in random.cases(25) do
      local schema, _, text = dtd.schema(rng)
      local all, parts = api.generate(schema, 12, { seed = seed }), { {}, {}, {} }
      for index, document in ipairs(all) do
        table.insert(parts[index <= 3 and index or rng:int(1, 3)], document)
      end
      local options = { model = seed % 5 == 0 and "schema" or "refined" }
      local whole, sum = file_of(api.learn(schema, all, options)), file_of(merged(schema, parts, options))
      for _, key in ipairs { "corpus", "counts", "contexts" } do
        assert.same(whole[key], sum[key], text)
      end
    end
  end)

  it("adds up values", function()
    local schema = api.dtd "<!ELEMENT r (#PCDATA)>"
    local sum = file_of(merged(schema, { { "<r>tea</r>", "<r>jam</r>" }, { "<r>tea</r>" } }))
    assert.same({ tea = 2, jam = 1 }, sum.leaves[1].values)
  end)

  it("keeps the constraints, and what Algorithm 2 counted under them", function()
    local schema = api.dtd "<!ELEMENT r (a*, c*)> <!ELEMENT a (#PCDATA)> <!ELEMENT c (#PCDATA)>"
    local options = { constraints = { unique = { "c" }, subset = { { "c", "a" } } } }
    local one, two = "<r><a>1</a><c>1</c></r>", "<r><a>1</a><a>2</a><c>2</c></r>"
    local whole, sum = api.learn(schema, { one, two }, options), merged(schema, { { one }, { two } }, options)
    assert.same(options.constraints, sum:facts().constraints)
    local tested = { strategy = "continuation" }
    assert.same(whole:transitions("r", tested), sum:transitions("r", tested))
  end)

  it("joins models whose wildcards and xsi:types held different things", function()
    local folder = files.folder { ["s.xsd"] = OPEN }
    local schema = assert(xylem.schema.load(folder:path "s.xsd"))
    local texts = {
      '<r z="1" own="1"><n>1</n><p>text</p><q/></r>',
      '<r a="1">' .. TYPED .. '<q k="1"><p/></q><p><inner/></p></r>',
      '<r m="1" z="1"><n>2</n><p xmlns="urn:other"/></r>',
    }
    local all, parts = {}, {}
    for index, text in ipairs(texts) do
      parts[index] = {}
      for _ = 1, 10 do
        table.insert(parts[index], text)
        table.insert(all, text)
      end
    end
    local whole, sum = api.learn(schema, all), merged(schema, { parts[3], parts[1], parts[2] })
    for _, text in ipairs(texts) do
      assert.is_true(api.probability(sum, text) > 0.01)
      assert.near(api.probability(whole, text), api.probability(sum, text), 1e-9)
    end
    xmllint.assert_valid(api.generate(sum, 30), { xsd = folder:path "s.xsd" })
  end)

  it("holds to the lowest minimum support", function()
    local schema, corpus = api.dtd "<!ELEMENT r (#PCDATA)>", { "<r>tea</r>" }
    local models = {
      api.learn(schema, corpus, { min_support = 5 }),
      api.learn(schema, corpus, { min_support = 2 }),
    }
    assert.equal(2, assert(xylem.merge(models)):facts().min_support)
  end)

  it("raises on what is no list of models", function()
    assert.contains("one or more models", api.raised(xylem.merge, {}))
    assert.contains("only models", api.raised(xylem.merge, { "m.json" }))
  end)
end)

describe("xylem merge", function()
  local folder

  setup(function()
    folder = files.folder {
      ["s.dtd"] = "<!ELEMENT r (a*)> <!ELEMENT a EMPTY>",
      ["t.dtd"] = "<!ELEMENT r (a+)> <!ELEMENT a EMPTY>",
      ["d.xml"] = "<r><a/></r>",
    }
    cli.succeeds(folder, "learn --schema s.dtd -o one.json d.xml")
    cli.succeeds(folder, "learn --schema s.dtd -o two.json d.xml d.xml")
    cli.succeeds(folder, "learn --schema t.dtd -o other.json d.xml")
    cli.succeeds(folder, "learn --schema s.dtd --model schema -o plain.json d.xml")
  end)

  it("writes the sum", function()
    assert.equal(3, cli.json(folder, "merge --json -o sum.json one.json two.json").documents)
    assert.contains("<r", (cli.succeeds(folder, "generate sum.json")))
  end)

  it("takes more models than it holds at once", function()
    local words = { "merge", "--json", "-o", "many.json" }
    for index = 1, 20 do
      words[#words + 1] = ("part%d.json"):format(index)
      folder:write(words[#words], folder:read "one.json")
    end
    assert.equal(20, cli.json(folder, words).documents)
  end)

  it("names the model that has another schema, and writes nothing", function()
    local message = cli.refuses(folder, "merge -o none.json one.json other.json")
    assert.contains("other.json was learned with another schema than one.json", message)
    assert.is_nil(io.open(folder:path "none.json"))
  end)

  it("names the flag that differs", function()
    assert.contains("another --model", cli.refuses(folder, "merge -o none.json one.json plain.json"))
  end)

  it("refuses to count one file twice", function()
    assert.contains("twice", cli.rejects_usage(folder, "merge -o none.json one.json ./one.json"))
  end)
end)
