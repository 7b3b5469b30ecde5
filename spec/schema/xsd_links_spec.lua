-- IDs, IDREFs and ENTITYs, where unions, lists and wildcards put them.
local api = require "spec.support.api"
local datatypes = require "spec.support.datatypes"
local lists = require "spec.support.lists"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

--- Declares an element whose attribute `v` has the datatype.
local function carrier(name, description, occurs, use)
  local format =
    '<element name="%s" %s><complexType><attribute name="v" %s>%s</attribute></complexType></element>'
  local type = datatypes.xsd(description):gsub("<(/?)xs:", "<%1")
  return format:format(name, occurs or 'minOccurs="0" maxOccurs="9"', use or 'use="required"', type)
end

local function load(...)
  return xsd.load(xsd.root(table.concat { ... }))
end

local SOME = 'minOccurs="2" maxOccurs="6"'
local ONE = ""

--- Asserts that documents are valid and hold values of <a>, and returns those.
local function values_of_a(schema, source, options)
  local values = lists.matches(schema:generate(source, options), '<a v="(.-)"')
  assert.is_true(#values > 0)
  return values
end

describe("a union", function()
  it("gives a value the role of the member that takes it", function()
    load(carrier("i", { union = { "int", "ID" } }), carrier("a", { union = { "int", "IDREF" } })):judges {
      ['<r><i v="1"/><i v="1"/><a v="2"/></r>'] = true,
      ['<r><i v="x"/><a v="x"/></r>'] = true,
      ['<r><i v="x"/><i v="x"/></r>'] = "every ID must differ",
      ['<r><i v="x"/><a v="y"/></r>'] = 'a/@v "y" matches no ID',
    }
  end)

  it("does so for each item of a list, within it or around it", function()
    local around, within = { list = { union = { "int", "IDREF" } } }, { union = { "int", "IDREFS" } }
    for _, description in ipairs { around, within } do
      load(carrier("i", "ID"), carrier("a", description)):judges {
        ['<r><i v="x"/><a v="x x"/><a v="1"/></r>'] = true,
        ['<r><i v="x"/><a v="x y"/></r>'] = '"y" matches no ID',
      }
    end
  end)

  it("has its default checked, and its entities", function()
    local schema = load(
      carrier("a", { union = { "int", "IDREF" } }, nil, 'default="x"'),
      carrier("e", { union = { "int", "ENTITY" } })
    )
    assert.contains("matches no ID", api.fault(schema.schema, "<r><a/></r>"))
    assert.contains("not declared as an unparsed entity", api.fault(schema.schema, '<r><e v="x"/></r>'))
    assert.is_nil(api.fault(schema.schema, '<r><e v="1"/></r>'))
    values_of_a(schema)
  end)

  for name, description in pairs {
    ["plain values after an IDREF"] = { union = { "IDREF", "token" } },
    ["plain items"] = { list = { union = { "IDREF", "int" } }, pattern = "\\w \\w" },
    ["IDREFs that hide the other member"] = { union = { "IDREF", "NCName" } },
    ["IDREFs that a pattern leaves"] = { type = { union = { "int", "IDREF" } }, pattern = "[a-z]+" },
    ["one IDREF or several"] = { union = { "IDREF", "IDREFS" } },
    ["IDs that hide IDREFs"] = { union = { "ID", "IDREF" } },
    ["a few IDs"] = { type = { union = { "int", "ID" } }, pattern = "[a-h]" },
  } do
    it("generates " .. name, function()
      values_of_a(load(carrier("i", "ID"), carrier("a", description, SOME)))
    end)
  end

  it("repeats none of a corpus's references, whose IDs may be gone", function()
    local schema = load(
      carrier("i", { union = { "int", "ID" } }),
      carrier("a", { union = { "int", "IDREF" } }),
      carrier("b", "IDREF")
    )
    local document = '<r><i v="x"/><a v="x"/><a v="7"/><b v="x"/></r>'
    for _, value in ipairs(values_of_a(schema, schema:learn { document, document })) do
      assert.equal("7", value)
    end
  end)

  it("leaves it open whether a document exists that needs another role", function()
    local schema = load(carrier("i", { union = { "int", "ID" } }, ONE), carrier("a", "IDREF", ONE))
    schema:judges { ['<r><i v="x"/><a v="x"/></r>'] = true }
    local is_satisfiable, reason = schema.schema:generator():is_satisfiable()
    assert.is_nil(is_satisfiable)
    assert.matches("^could not tell.*only one kind of member", reason)
    assert.error_matches(function()
      api.generate(schema.schema, 1)
    end, "only one kind of member")
  end)

  it("refuses a script's value of another role", function()
    local schema = load(carrier("a", { union = { "int", "IDREF" } }, ONE))
    assert.error_matches(function()
      api.generate(schema.schema, 1, { values = { ["@v"] = xylem.dist.uniform { "x" } } })
    end, "would be read as an IDREF")
  end)
end)

describe("a list", function()
  for name, description in pairs {
    ["a least length"] = { type = "IDREFS", minLength = 3 },
    ["a length, and a pattern on its items"] = { list = { type = "IDREF", pattern = "k\\d" }, length = 2 },
    ["a pattern"] = { type = "IDREFS", pattern = "p\\d q\\d" },
    ["listed values"] = { type = "IDREFS", values = { "p q", "q r s" } },
  } do
    it("of IDREFs is generated with " .. name, function()
      for _, value in ipairs(values_of_a(load(carrier("a", description, SOME), carrier("i", "ID")))) do
        assert.contains(" ", value)
      end
    end)
  end

  it("of IDREFs repeats the only ID", function()
    local schema = load(carrier("i", "ID", ONE), carrier("a", { type = "IDREFS", length = 2 }, ONE))
    assert.matches("^(%S+) %1$", values_of_a(schema)[1])
  end)

  it("of IDREFs takes a script's items", function()
    local schema = load(carrier("i", "ID", SOME), carrier("a", { type = "IDREFS", length = 2 }, ONE))
    local options = { values = { ["a/@v"] = xylem.dist.uniform { "p q" } } }
    assert.equal("p q", values_of_a(schema, nil, options)[1])
  end)

  it("of IDs has items that all differ, and that references name", function()
    local ids = { list = { type = "ID", pattern = "[a-z]" }, minLength = 2 }
    values_of_a(load(carrier("i", ids, SOME), carrier("a", "IDREF", SOME)))
  end)

  it("of IDs is refused when there are too few", function()
    local schema = load(carrier("i", { list = { type = "ID", pattern = "[ab]" }, minLength = 3 }, ONE))
    assert.error_matches(function()
      api.generate(schema.schema, 1)
    end, "i/@v finds no more IDs")
  end)
end)

describe("an ENTITY", function()
  local DTD = [[<!ELEMENT r (a, a)><!ELEMENT a EMPTY><!ATTLIST a v %s #REQUIRED><!NOTATION n SYSTEM "n">
    <!ENTITY one SYSTEM "1" NDATA n><!ENTITY two SYSTEM "2" NDATA n><!ENTITY text "parsed">]]

  local function generate(type, value)
    local function constant()
      return value
    end
    return api.generate(api.dtd(DTD:format(type)), 1, { values = { ["@v"] = constant } })[1]
  end

  it("takes a script's value only if that is declared", function()
    assert.contains('v="two"', generate("ENTITY", "two"))
    assert.contains('v="two one"', generate("ENTITIES", "two one"))
    for value, type in pairs { three = "ENTITY", text = "ENTITY", ["one three"] = "ENTITIES" } do
      assert.error_matches(function()
        generate(type, value)
      end, "must name unparsed entities")
    end
  end)

  it("keeps to those that are declared under a key", function()
    local schema = api.dtd(DTD:gsub("%(a, a%)", "(a+)"):format "ENTITY")
    for _, document in ipairs(api.generate(schema, 40, { constraints = { unique = { "@v" } } })) do
      assert.is_nil(api.fault(schema, document))
    end
  end)
end)

describe("an attribute in a wildcard", function()
  local OPEN = [[<attribute name="n" type="xs:int"/><attribute name="id" type="xs:ID"/>
    <attribute name="to" type="xs:IDREF"/><element name="r"><complexType><sequence>
    <element name="a" maxOccurs="9"><complexType><anyAttribute processContents="lax"/></complexType></element>
    </sequence></complexType>%s</element>]]
  local KEY = '<key name="k"><selector xpath="a"/><field xpath="%s"/></key>'

  it("is a field, compared by value", function()
    for _, field in ipairs { "@n", "@*" } do
      local schema = xsd.load(OPEN:format(KEY:format(field)))
      assert.contains("must be unique under k", api.fault(schema.schema, '<r><a n="1"/><a n="01"/></r>'))
      schema:judges {
        ['<r><a n="1"/><a n="2"/></r>'] = true,
        ['<r><a n="1"/><a n="1"/></r>'] = "must be unique under k",
        ['<r><a n="1"/><a/></r>'] = "needs a value",
      }
    end
  end)

  it("is never invented for a key that needs it", function()
    assert.error_matches(function()
      api.generate(xsd.load(OPEN:format(KEY:format "@n")).schema, 1)
    end, "k lacks a field")
  end)

  it("keeps `check` from calling a schema that needs it unsatisfiable", function()
    local reference = '<attribute name="v" type="xs:IDREF" use="required"/>'
    local needs_id = OPEN:format(""):gsub("<anyAttribute", reference .. "%0")
    for _, text in ipairs { needs_id, OPEN:format(KEY:format "@n") } do
      local verdict, reason = xylem.check(xsd.load(text).schema)
      assert.is_nil(verdict)
      assert.matches("^could not tell", reason)
    end
  end)

  it("is a field in learning, and then in generating", function()
    local schema = xsd.load(OPEN:format(KEY:format "@n"))
    assert.matches('<a n="%d+"', schema:generate(schema:learn { '<r><a n="1"/><a n="2"/></r>' }))
  end)

  it("is an ID or an IDREF if its declaration says so", function()
    xsd.load(OPEN:format ""):judges {
      ['<r><a id="x"/><a to="x"/></r>'] = true,
      ['<r><a id="x"/><a id="x"/></r>'] = 'a/@* "x" is also on line 1',
      ['<r><a to="x"/></r>'] = "matches no ID",
    }
  end)
end)
