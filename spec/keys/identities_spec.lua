local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local lists = require "spec.support.lists"
local statistics = require "spec.support.statistics"
local tree = require "spec.support.tree"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local function occurs(count)
  local min, max = (count or "1"):match "^(%d+)%-?(.*)$"
  return ('minOccurs="%s" maxOccurs="%s"'):format(min, max == "" and min or max == "*" and "unbounded" or max)
end

--- `count` is as "2", "0-1" or "1-*". The parts are children, attributes and identities, in any order.
local function element(name, count, ...)
  local parts = { element = "", attribute = "", identity = "" }
  for _, part in ipairs { ... } do
    local kind = part:match "^<xs:(element)" or part:match "^<xs:(attribute)" or "identity"
    parts[kind] = parts[kind] .. part
  end
  local content = ("<xs:complexType><xs:sequence>%s</xs:sequence>%s</xs:complexType>"):format(
    parts.element,
    parts.attribute
  )
  local head = ('<xs:element name="%s" %s>'):format(name, count and occurs(count) or "")
  return head .. content .. parts.identity .. "</xs:element>"
end

local function text(name, type, count, more)
  return ('<xs:element name="%s" type="%s" %s %s/>'):format(name, type, occurs(count), more or "")
end

local function attribute(name, type, more)
  return ('<xs:attribute name="%s" type="%s" %s/>'):format(name, type or "xs:int", more or 'use="required"')
end

local function identity(kind, name, more, selector, ...)
  local fields = table.concat({ ... }, " "):gsub("%S+", '<xs:field xpath="%0"/>')
  return ('<xs:%s name="%s" %s><xs:selector xpath="%s"/>%s</xs:%s>'):format(
    kind,
    name,
    more,
    selector,
    fields,
    kind
  )
end

local function key(name, ...)
  return identity("key", name, "", ...)
end

local function unique(name, ...)
  return identity("unique", name, "", ...)
end

local function keyref(name, target, ...)
  return identity("keyref", name, ('refer="%s"'):format(target), ...)
end

local FRAME = [[<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">%s
<xs:simpleType name="three"><xs:restriction base="xs:int">
<xs:minInclusive value="1"/><xs:maxInclusive value="3"/></xs:restriction></xs:simpleType>
<xs:simpleType name="thousand"><xs:restriction base="xs:int">
<xs:minInclusive value="1"/><xs:maxInclusive value="1000"/></xs:restriction></xs:simpleType>
<xs:simpleType name="blank"><xs:restriction base="xs:string">
<xs:enumeration value=""/><xs:enumeration value="p"/><xs:enumeration value="q"/>
</xs:restriction></xs:simpleType>
</xs:schema>]]

local paths = {}

--- The schema whose root <r> has these parts.
local function schema_of(...)
  local path = files.folder():write("s.xsd", FRAME:format(element("r", nil, ...)))
  local schema = assert(xylem.schema.load(path))
  paths[schema] = path
  return schema
end

--- The roots of some documents, which xmllint and check must accept.
local function generate(schema, count, given, model)
  local documents = api.generate(model or schema, count, given)
  xmllint.assert_valid(documents, { xsd = paths[schema] })
  assert.same({}, api.faults(schema, files.folder():write_all(documents)))
  for index, document in ipairs(documents) do
    documents[index] = tree.parse(document)
  end
  return documents
end

local function values_of(roots, name, field)
  local values = {}
  for _, root in ipairs(roots) do
    for _, node in ipairs(tree.elements(root, name)) do
      values[#values + 1] = field and node.attributes[field] or node[1]
    end
  end
  return values
end

--- Keys <a x> and references <b x> to them.
local function linked(keys, references, ...)
  return element("a", keys, attribute "x"),
    element("b", references, attribute "x"),
    key("k", "a", "@x"),
    keyref("f", "k", "b", "@x"),
    ...
end

local function repeated(count, make)
  return table.concat(lists.of(count, make))
end

local XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'

describe("checking identity constraints", function()
  it("compares values and not spellings, and gives both lines", function()
    assert.equal(
      'doc.xml:3: @x="01" is also on line 2, but must be unique under k',
      api.fault(schema_of(linked("0-*", "0-*")), '<r>\n<a x="1"/>\n<a x="01"/></r>')
    )
  end)

  it("gives the lines of a dangling reference and of its scope", function()
    assert.equal(
      'doc.xml:3: @x="2" matches no key of k within the <r> on line 1, as f requires',
      api.fault(schema_of(linked("0-*", "0-*")), '<r>\n<a x="1"/>\n<b x="2"/></r>')
    )
  end)

  it("names the identity that a document breaks, apart from the message", function()
    local folder = files.folder {
      ["1.xml"] = '<r><a x="1"/><a x="1"/></r>',
      ["2.xml"] = '<r><b x="2"/></r>',
      ["3.xml"] = "<r><c/></r>",
    }
    local _, _, invalid = xylem.check(schema_of(linked("0-*", "0-*")), folder:path "")
    assert.same({ 3, "k", "f" }, { #invalid, invalid[1].identity, invalid[2].identity, invalid[3].identity })
  end)

  for type, is_equal in pairs { decimal = true, string = false, double = false } do
    it(("finds the int 1 %s a %s"):format(is_equal and "equal to" or "unlike", type), function()
      local rules = key("k", ".", "@x") .. keyref("f", "k", ".", "@y")
      local schema = schema_of(attribute "x", attribute("y", "xs:" .. type), rules)
      assert.equal(is_equal, api.fault(schema, '<r x="1" y="1"/>') == nil)
    end)
  end

  it("asks a key for each field, and passes over a unique's row that lacks one", function()
    local rows = element("a", "0-*", attribute "x", attribute("y", nil, ""))
    local document = '<r><a x="1"/><a x="1"/></r>'
    assert.is_nil(api.fault(schema_of(rows, unique("u", "a", "@x", "@y")), document))
    assert.contains("needs a value for @y", api.fault(schema_of(rows, key("k", "a", "@x", "@y")), document))
  end)

  it("takes the default of a field that is left out or empty", function()
    local fields = { text("v", "xs:int", "1", 'default="2"'), attribute("x", nil, 'default="1"') }
    local schema = schema_of(element("a", "0-*", table.unpack(fields)), key("k", "a", "@x", "v"))
    assert.contains("must be unique", api.fault(schema, '<r><a><v/></a><a x="1"><v>2</v></a></r>'))
  end)

  it("refuses a field that picks two values, even if one is nilled", function()
    local schema = schema_of(text("v", "xs:int", "2", 'nillable="true"'), unique("u", ".", "v"))
    local document = ('<r %s><v xsi:nil="true"/><v>1</v></r>'):format(XSI)
    assert.contains("must pick only one value", api.fault(schema, document))
  end)

  it("refuses a key on a nillable element, even where it has a value", function()
    local schema = schema_of(text("v", "xs:int", "1", 'nillable="true"'), key("k", "v", "."))
    assert.contains("an element that is not nillable", api.fault(schema, "<r><v>1</v></r>"))
  end)

  it("lets a keyref see an inner scope's key, unless another scope has its equal", function()
    local scopes = element("s", "0-*", attribute "x", key("k", ".", "@x"))
    local schema = schema_of(scopes, attribute "y", keyref("f", "k", ".", "@y"))
    assert.is_nil(api.fault(schema, '<r y="1"><s x="1"/><s x="2"/></r>'))
    assert.contains("matches no key", api.fault(schema, '<r y="1"><s x="1"/><s x="1"/></r>'))
  end)
end)

describe("generating under identity constraints", function()
  it("uses the whole domain of a key", function()
    generate(schema_of(element("a", "1000", attribute("x", "thousand")), key("k", "a", "@x")), 2)
  end)

  it("uses every tuple of two fields, in each of many scopes", function()
    local rows = element("a", "9", attribute("x", "three"), attribute("y", "three"))
    generate(schema_of(element("s", "200", rows, key("k", "a", "@x", "@y"))), 2)
  end)

  it("pairs off one-to-one references and their keys", function()
    generate(schema_of(linked("500", "500", unique("u", "b", "@x"))), 2)
  end)

  for _, annotate in ipairs { false, "offline" } do
    it(("pairs off unique IDREFs and the IDs, with annotate = %s"):format(annotate), function()
      local ids, references = attribute("x", "xs:ID"), attribute("x", "xs:IDREF")
      local rows = element("b", "60", references) .. element("a", "60", ids)
      generate(schema_of(rows, unique("u", "b", "@x")), 2, { annotate = annotate })
    end)
  end

  it("fills a key whose fields are references, in each of many scopes", function()
    local pairs = element("e", "9", attribute "p", attribute "q")
    local rules = key("k", "a", "@x") .. key("m", "e", "@p", "@q")
    local references = keyref("f", "k", "e", "@p") .. keyref("g", "k", "e", "@q")
    generate(schema_of(element("s", "300", element("a", "3", attribute "x"), pairs, rules, references)), 2)
  end)

  it("knows that an empty element stands for its default", function()
    generate(schema_of(text("v", "blank", "2", 'default="p"'), key("k", "v", ".")), 40)
  end)

  it("takes the nil off a field that must be there", function()
    generate(schema_of(text("v", "xs:int", "300", 'nillable="true"'), unique("u", "v", ".")), 2)
  end)

  it("refers to the keys of inner scopes", function()
    local scopes = element("s", "3", element("a", "1", attribute("x", "three")), key("k", "a", "@x"))
    generate(schema_of(scopes, element("b", "2", attribute "x"), keyref("f", "k", "b", "@x")), 40)
  end)

  it("adds the keys that required references need, and counts those mends", function()
    local schema = schema_of(element("s", "1", linked("1-*", "50", unique("u", "b", "@x"))))
    assert.is_true(#tree.elements(generate(schema, 1)[1], "a") >= 50)
    local generator = schema:generator()
    generator:document(1)
    assert.is_true(generator:stats().mends > 0)
  end)

  it("drops references that no key can suit, and keeps their elements", function()
    local rules = key("k", "a", "@x") .. keyref("f", "k", "b", "@x")
    local references = element("b", "500", attribute("x", nil, ""))
    local roots = generate(schema_of(element("a", "1", attribute("x", "xs:date")), references, rules), 2)
    assert.same({}, values_of(roots, "b", "x"))
  end)

  it("keeps the marks of the leaves that a mend leaves standing", function()
    local rows = element("a", "20", attribute("x", "three", ""), attribute "y")
    local schema = schema_of(element("s", "1", rows, unique("u", "a", "@x")))
    local function annotate(leaf)
      return leaf.name == "a/@y" and leaf.seen > 0 and "old" or "new"
    end
    for _, root in ipairs(generate(schema, 5, { annotate = annotate })) do
      local values = values_of({ root }, "a", "y")
      assert.same({ [values[1]] = 20 }, statistics.tally(values))
    end
  end)

  it("counts the marks that a key overrides", function()
    local schema = schema_of(element("s", "1", element("a", "5", attribute "x"), key("k", "a", "@x")))
    local generator = schema:generator {
      annotate = function(leaf)
        return leaf.can_be_old and "old" or "new"
      end,
    }
    generator:document(1)
    assert.equal(4, generator:stats().overrides)
  end)

  it("gives a document the same bytes whatever was generated before it", function()
    local schema = schema_of(element("s", "1-*", linked("0-*", "1-*", unique("u", "b", "@x"))))
    local forwards, generator = api.generate(schema, 30), schema:generator()
    for index = 30, 1, -1 do
      assert.equal(forwards[index], generator:document(index))
    end
  end)
end)

describe("the references of a keyref", function()
  local function share_of_first(roots)
    local hits, total = 0, 0
    for _, root in ipairs(roots) do
      local first = values_of({ root }, "a", "x")[1]
      local values = values_of({ root }, "b", "x")
      hits, total = hits + (statistics.tally(values)[first] or 0), total + #values
    end
    return hits / total
  end

  local function learn(schema, reference)
    local keys = repeated(20, function(index)
      return ('<a x="%d"/>'):format(index)
    end)
    local references = repeated(20, function(index)
      return ('<b x="%d"/>'):format(reference(index))
    end)
    local document = ("<r>%s%s</r>"):format(keys, references)
    return api.learn(schema, { document, document, document })
  end

  it("name the kind of key that the corpus's do", function()
    local keys = element("a", "2", attribute "x") .. element("c", "2", attribute "x")
    local rules = key("k", "a|c", "@x") .. keyref("f", "k", "b", "@x")
    local schema = schema_of(keys, element("b", "2", attribute "x"), rules)
    local model = api.learn(schema, { '<r><a x="1"/><a x="2"/><c x="3"/><c x="4"/><b x="3"/><b x="4"/></r>' })
    for _, root in ipairs(generate(schema, 20, {}, model)) do
      local is_key = statistics.tally(values_of({ root }, "c", "x"))
      for _, value in ipairs(values_of({ root }, "b", "x")) do
        assert.truthy(is_key[value])
      end
    end
  end)

  it("are as skewed as the corpus's", function()
    local schema = schema_of(linked("20", "20"))
    local model = learn(schema, function(index)
      return index <= 14 and 1 or index
    end)
    assert.near(0.7, share_of_first(generate(schema, 50, {}, model)), 0.12)
  end)

  it("name each key once when the corpus's do", function()
    local schema = schema_of(linked("20", "20"))
    for _, root in ipairs(generate(schema, 5, {}, learn(schema, math.abs))) do
      for _, count in pairs(statistics.tally(values_of({ root }, "b", "x"))) do
        assert.equal(1, count)
      end
    end
  end)

  it("follow xylem.dist.keys, by Zipf's law over the keys in document order", function()
    local given = { values = { ["b/@x"] = xylem.dist.keys(1) } }
    assert.near(6 / 11, share_of_first(generate(schema_of(linked("3", "100")), 30, given)), 0.05)
  end)

  it("follow a script's distribution, as far as it names keys", function()
    local values = { ["a/@x"] = { "1", "2" }, ["b/@x"] = xylem.dist.zipf({ "2", "7", "1" }, 1) }
    local roots = generate(schema_of(linked("2", "100")), 20, { values = values })
    statistics.assert_fits(statistics.tally(values_of(roots, "b", "x")), { ["2"] = 0.75, ["1"] = 0.25 })
  end)
end)

describe("a script's values on the fields of a key", function()
  local rows = element("a", "4", attribute "x", attribute "y")

  it("are combined until the rows differ", function()
    local values = { ["@x"] = { "1", "2" }, ["@y"] = { "3", "4" } }
    generate(schema_of(rows, key("k", "a", "@x", "@y")), 20, { values = values })
  end)

  it("count from the start in a document that was mended", function()
    local schema = schema_of(element("s", "1", linked("1-*", "30", unique("u", "b", "@x"))))
    local roots = generate(schema, 1, { values = { ["a/@x"] = xylem.dist.sequence() } })
    assert.same({ "1", "2", "3" }, { table.unpack(values_of(roots, "a", "x"), 1, 3) })
  end)

  it("are compared as values, and blamed when they are too few", function()
    local given = { values = { ["@x"] = { "1", "01", "001", "2" } } }
    assert.contains("are too few", api.raised(api.generate, schema_of(rows, key("k", "a", "@x")), 1, given))
  end)
end)

describe("a script's path", function()
  local leaf = text("v", "xs:string")
  local parts = { leaf, element("a", "1", leaf, element("b", "1", leaf)), element("c", "1", leaf) }

  local function named_by(path)
    local roots = generate(schema_of(table.unpack(parts)), 1, { values = { [path] = { "!" } } })
    return (table.concat(values_of(roots, "v"), ","):gsub("[^!,]+", ""))
  end

  it("names the leaves of both sides of a |", function()
    assert.equal("!,,,!", named_by "/r/v | c/v")
  end)

  it("passes over any number of elements at a //", function()
    assert.equal(",!,!,", named_by "a//v")
  end)
end)

describe("an impossible identity constraint", function()
  local function in_scope(...)
    return schema_of(element("s", "1", ...))
  end

  local proofs = {
    ["needs at least 10 different values, and its fields allow 9"] = {
      element("a", "10", attribute("x", "three"), attribute("y", "three")),
      key("k", "a", "@x", "@y"),
    },
    ["picks an element in which a field is missing, nillable or not of a simple type"] = {
      element("a", "1"),
      key("k", ".//a", "@x"),
    },
    ["must refer to a key of u, and there can be none"] = {
      attribute "x",
      unique("u", "a", "@x"),
      keyref("k", "u", ".", "@x"),
    },
  }
  for reason, parts in pairs(proofs) do
    it("is refuted when it " .. reason, function()
      local schema = in_scope(table.unpack(parts))
      local verdict, message = xylem.check(schema)
      assert.is_false(verdict)
      assert.contains("in every <s>, the identity constraint k " .. reason, message)
      assert.equal(message, api.raised(api.generate, schema, 1))
    end)

    it("does no harm in an optional scope when it " .. reason, function()
      local schema = schema_of(element("s", "0-*", table.unpack(parts)))
      assert.is_true(xylem.check(schema))
      for _, root in ipairs(generate(schema, 10)) do
        assert.same({}, tree.elements(root, "s"))
      end
    end)
  end

  it("is named, with no verdict, when counting cannot refute it", function()
    local rules = key("k", ".", "@x") .. keyref("f", "k", ".", "@y")
    local schema = in_scope(attribute "x", attribute("y", "xs:date"), rules)
    local folder = files.folder()
    local message = cli.refuses(folder, { "check", "--schema", paths[schema] })
    assert.contains("could not tell", message)
    assert.contains("the identity constraint f has no key to refer to (limit mending-rounds)", message)
    message = cli.refuses(folder, { "generate", paths[schema], "-o", "d.xml" })
    assert.contains("the identity constraint f", message)
    assert.same({}, folder:list())
  end)

  it("is named when only the limits make it so", function()
    local given = { limits = { nodes = 6 } }
    local message = api.raised(api.generate, in_scope(linked("1-*", "3", unique("u", "b", "@x"))), 1, given)
    assert.matches("the identity constraint [fu] ", message)
  end)
end)
