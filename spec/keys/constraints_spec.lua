local api = require "spec.support.api"
local cli = require "spec.support.cli"
local dept = require "spec.support.cases.dept"
local files = require "spec.support.files"
local leaves = require "spec.support.cases.leaves"
local lists = require "spec.support.lists"
local valuation = require "spec.support.naive.valuation"
local xylem = require "xylem"

describe("check, on a document,", function()
  local function fault(text, constraints)
    return api.fault(leaves.schema "(a | b | c)*", leaves.document(text), { constraints = constraints })
  end

  it("names both lines of a repeated key", function()
    local expected = '^doc.xml:4: .*"1" is also on line 2, but every a must differ'
    assert.matches(expected, fault("a1 a2 a1", { unique = { "a" } }))
  end)

  it("names the line of a value that is not included, and the last line", function()
    local expected = '^doc.xml:3: .*"2" matches no a up to the document\'s end on line 5'
    assert.matches(expected, fault("a1 b2 b1", { subset = { { "b", "a" } } }))
  end)

  it("accepts a reference that comes before its target", function()
    assert.is_nil(fault("b1 a1", { subset = { { "b", "a" } } }))
  end)

  it("holds a leaf to each of its parents", function()
    assert.contains("matches no c", fault("a1 b1 c2", { subset = { { "a", "b" }, { "a", "c" } } }))
  end)

  it("names a value outside its domain", function()
    assert.matches('^doc.xml:3: .*"7"', fault("a1 a7", { domain = { a = { values = { "1", "2" } } } }))
  end)

  it("forgets one document's values before the next", function()
    local paths = files.folder():write_all { leaves.document "a1", leaves.document "a1" }
    assert.same({}, api.faults(leaves.schema "a*", paths, { constraints = { unique = { "a" } } }))
  end)

  it("applies a longer name only to the leaves on that path", function()
    local schema = api.dtd "<!ELEMENT r (n*, p)> <!ELEMENT p (n*)> <!ELEMENT n (#PCDATA)>"
    local given = { constraints = { unique = { "p/n" } } }
    assert.is_nil(api.fault(schema, "<r><n>1</n><n>1</n><p><n>1</n></p></r>", given))
    assert.contains("every p/n must differ", api.fault(schema, "<r><p><n>1</n><n>1</n></p></r>", given))
  end)

  it("says that limits on size do not apply", function()
    local folder = files.folder { ["s.dtd"] = leaves.dtd "a*", ["doc.xml"] = leaves.document "a1 a2" }
    local _, report = cli.succeeds(folder, "check --schema s.dtd --max-nodes 2 doc.xml")
    assert.contains("--max-nodes and --max-depth had no effect", report)
  end)

  it("tests attributes", function()
    local schema = api.dtd "<!ELEMENT r (p*)> <!ELEMENT p EMPTY> <!ATTLIST p k CDATA #IMPLIED>"
    local given = { constraints = { unique = { "p/@k" } } }
    assert.contains("is also on line 1", api.fault(schema, "<r><p k='1'/><p/><p/>\n<p k='1'/></r>", given))
  end)
end)

describe("an invalid skeleton's reason", function()
  local TWO = { values = { "1", "2" } }
  for _, case in ipairs {
    {
      "a key with too small a domain",
      "a, a, a",
      { unique = { "a" }, domain = { a = TWO } },
      "3 a leaves must differ, but their domain has 2 values",
    },
    {
      "a reference with no target",
      "a",
      { subset = { { "a", "b" } } },
      "one a leaf must be some b, but",
    },
    {
      "a key with too few targets",
      "a, a, b",
      { unique = { "a" }, subset = { { "a", "b" } } },
      "2 a leaves must differ and each be some b, but the document has 1 b",
    },
    {
      "a chain of inclusions",
      "a, a, b, b, c",
      { unique = { "a" }, subset = { { "a", "b" }, { "b", "c" } } },
      "some b, and so some c, but the document has 1 c",
    },
    {
      "domains that do not meet",
      "a, b",
      { subset = { { "a", "b" } }, domain = { a = { values = { "3" } }, b = TWO } },
      "the domains of a and b have no value in common",
    },
  } do
    it("is given in words for " .. case[1], function()
      local skeleton = leaves.schema(case[2]):generator({ constraints = case[3] }):job(1):draw()
      local is_valid, reason = skeleton:is_valid()
      assert.is_false(is_valid)
      assert.contains(case[4], reason)
    end)
  end
end)

describe("a mistake in the constraints", function()
  for _, case in ipairs {
    { "a misspelt element", { unique = { "Nmae" } }, "did you mean 'Name'?" },
    { "a misspelt parent", { subset = { { "Head", "Emps/Name" } } }, "did you mean 'Emp'?" },
    { "a misspelt leaf with a domain", { domain = { Tell = "NMTOKEN" } }, "did you mean 'Tel'?" },
    { "an element that is no leaf", { unique = { "Emp" } }, "holds no text" },
    { "a path that does not occur", { unique = { "Dept/Name" } }, "'Dept/Name' names no leaf" },
    { "an inclusion that is no pair", { subset = { "Head", "Name" } }, "must list pairs" },
    { "a misspelt kind", { uniqe = { "Name" } }, "unknown key 'uniqe'; did you mean 'unique'?" },
    { "a kind that there is not", { foreign = {} }, "choose among domain, subset, unique" },
    { "a misspelt facet", { domain = { Tel = { patern = "1" } } }, "did you mean 'pattern'?" },
    { "an anchored pattern", { domain = { Tel = { pattern = "^[0-9]+$" } } }, "write [0-9]+ for ^[0-9]+$" },
    { "a pattern with one anchor", { domain = { Tel = { pattern = "^1.*" } } }, "write 1.* for ^1.*" },
    { "a pattern of Lua's", { domain = { Tel = { pattern = "1%d+" } } }, "not Lua's %d" },
    { "a key that is no list", { unique = "Name" }, "'unique' must list leaves" },
    { "keys given as a set", { unique = { Name = true } }, "'unique' must list leaves" },
    { "an inclusion given as a map", { subset = { Head = "Name" } }, "must list pairs" },
    { "domains given as a list", { domain = { "Tel" } }, "'domain' must give leaves their datatypes" },
    { "a domain given as a list", { domain = { Tel = { "1", "2" } } }, "{ values = {" },
    { "a broken pattern", { domain = { Tel = { pattern = "[0-9" } } }, "the domain of Tel" },
  } do
    it("is explained for " .. case[1], function()
      assert.contains(case[3], api.raised(api.generate, (api.dtd(dept.dtd)), 1, { constraints = case[2] }))
    end)

    it("is explained for " .. case[1] .. ", where a model has constraints already", function()
      local model = xylem.model.of(api.dtd(dept.dtd), { constraints = { unique = { "Head" } } })
      assert.contains(case[3], api.raised(api.generate, model, 1, { constraints = case[2] }))
    end)
  end

  it("is blamed on the script", function()
    local folder = files.folder { ["s.dtd"] = dept.dtd, ["c.lua"] = "return { constraints = { uniq = {} } }" }
    assert.matches("^c.lua: constraints: unknown key", cli.refuses(folder, "generate s.dtd --script c.lua"))
  end)
end)

describe("check, on a schema alone,", function()
  local SCRIPT = [[return { constraints = {
    unique = { "a", "c" }, subset = { { "a", "b" }, { "c", "d" } },
  } }]]

  local function folder_for(model)
    return files.folder { ["s.dtd"] = leaves.dtd(model), ["c.lua"] = SCRIPT }
  end

  it("says that satisfiable constraints are", function()
    local output = cli.succeeds(folder_for "a, a, b*, c, d*", "check --schema s.dtd --script c.lua")
    assert.contains("s.dtd: satisfiable", output)
  end)

  it("names the constraints that conflict, and no others", function()
    local message = cli.refuses(folder_for "a, a, b, c, d*", "check --schema s.dtd --script c.lua")
    assert.contains("every a must differ and be some b", message)
    assert.is_nil(message:find("every c"))
  end)

  it("names both constraints when each alone can be met", function()
    local message = cli.refuses(folder_for "a, c, (b | d)", "check --schema s.dtd --script c.lua")
    assert.contains("every a must", message)
    assert.contains("every c must", message)
  end)

  it("names the domains that leave a leaf no value", function()
    local domain = { a = { values = { "x" } }, c = { pattern = "[0-9]" } }
    local constraints = { subset = { { "a", "b" }, { "b", "c" } }, domain = domain }
    local _, reason = xylem.check(leaves.schema "a, b, c", nil, { constraints = constraints })
    assert.contains("every a must have a value, but the domains of a and c have no value in common", reason)
  end)

  it("names a domain that its leaf's type rules out", function()
    local schema = api.dtd "<!ELEMENT r EMPTY> <!ATTLIST r k (x | y) #REQUIRED>"
    local constraints = { domain = { ["@k"] = { values = { "z" } } } }
    local _, reason = xylem.check(schema, nil, { constraints = constraints })
    assert.contains("no value fits both the type and the domain of @k", reason)
  end)

  it("blames the limits when only they are in the way", function()
    local command = "check --schema s.dtd --script c.lua --max-nodes 6"
    assert.contains("within the limits", cli.refuses(folder_for "a, a, b*, c, d*", command))
  end)

  it("decides where many cycles could supply a leaf but none is within reach", function()
    local schema = leaves.schema "d, ((c{3,4}, c*, a+){2}, (a+, c+)?, (a | c*)?)*"
    local constraints = {
      unique = { "a" },
      subset = { { "a", "c" }, { "d", "a" } },
      domain = { c = { values = { "x" } } },
    }
    assert.is_false((xylem.check(schema, nil, { constraints = constraints, limits = { nodes = 9 } })))
  end)

  it("answers in JSON", function()
    local answer, status = cli.json(folder_for "a, a, b, c, d", "check --schema s.dtd --script c.lua --json")
    assert.same({ false, 1 }, { answer.satisfiable, status })
    assert.contains("every a must", answer.reason)
  end)
end)

describe("a model", function()
  local CONSTRAINTS = {
    unique = { "Name" },
    subset = { { "Head", "Name" } },
    domain = { Tel = { values = { "123-5001", "123-5002" } } },
  }
  local model

  local function assert_all_keep(constraints, source, given)
    given.compact = true
    for _, document in ipairs(api.generate(source, 100, given)) do
      assert.is_nil(valuation.breach(document, constraints), document)
    end
  end

  setup(function()
    model = api.learn(api.dtd(dept.dtd), { dept.d0 }, { constraints = CONSTRAINTS })
  end)

  it("keeps the constraints that it was learned with", function()
    assert_all_keep(CONSTRAINTS, model, {})
  end)

  it("keeps them through saving and loading", function()
    local loaded = api.reloaded(model)
    assert.same(CONSTRAINTS, loaded:facts().constraints)
    assert.same(api.generate(model, 20), api.generate(loaded, 20))
  end)

  it("adds those given for generating to its own", function()
    local both = { unique = { "Name", "Tel" }, subset = CONSTRAINTS.subset, domain = CONSTRAINTS.domain }
    assert_all_keep(both, model, { constraints = { unique = { "Tel" } } })
  end)

  it("is not learned from a document that breaks them", function()
    local path = files.folder():write("doc.xml", (dept.d0:gsub("Ines", "Omar", 1)))
    local problem = api.problem(xylem.learn(api.dtd(dept.dtd), path, { constraints = CONSTRAINTS }))
    assert.contains("matches no Name", problem)
  end)
end)

describe("values", function()
  local THOUSAND = { pattern = "[0-9]{3}" }

  local function distinct(document, name)
    return lists.distinct(leaves.values(document, name))
  end

  local function generate(model, constraints)
    local schema, given = leaves.schema(model), { constraints = constraints }
    local document = api.generate(schema, 1, given)[1]
    assert.is_nil(api.fault(schema, document, given))
    return document
  end

  it("use a key's whole domain when they must", function()
    assert.equal(1000, distinct(generate("a{1000}", { unique = { "a" }, domain = { a = THOUSAND } }), "a"))
  end)

  it("use a parent's whole domain for the key within it", function()
    local constraints = { unique = { "a" }, subset = { { "a", "b" } }, domain = { b = THOUSAND } }
    assert.equal(1000, distinct(generate("a{1000}, b{1000}", constraints), "b"))
  end)

  it("use the whole domain of a cycle of keys", function()
    local subset = { { "a", "b" }, { "b", "c" }, { "c", "a" } }
    local constraints = { unique = { "a" }, subset = subset, domain = { c = THOUSAND } }
    assert.equal(1000, distinct(generate("a{1000}, b{1000}, c{1000}", constraints), "c"))
  end)

  it("use the whole of what two parents' domains share", function()
    local domain = { b = { pattern = "[0-5][0-9]" }, c = { pattern = "[4-9][0-9]" } }
    local constraints = { unique = { "a" }, subset = { { "a", "b" }, { "a", "c" } }, domain = domain }
    assert.equal(20, distinct(generate("a{20}, b{20}, c{30}", constraints), "a"))
  end)

  it("hold a ^ or a $ that their pattern asks for", function()
    local document = generate("a", { domain = { a = { pattern = [[\^1$]] } } })
    assert.same({ "^1$" }, leaves.values(document, "a"))
  end)

  it("go to a single leaf that has two parents", function()
    assert.equal(1, distinct(generate("a, b, c", { subset = { { "a", "b" }, { "a", "c" } } }), "a"))
  end)

  -- Both skeletons have over a million steps. The first keeps them, and the second is drawn again.
  for _, keys in ipairs { 60000, 50 } do
    it(("stay within their parent for %d keys in a long document"):format(keys), function()
      local share = keys / 400000
      local schema = leaves.schema {
        { from = "q", on = "a", to = "q", p = share },
        { from = "q", on = "c", to = "q", p = share },
        { from = "q", on = "b", to = "q", p = 1 - 2 * share },
        { from = "q", on = "$", p = 0 },
      }
      local constraints = { unique = { "c" }, subset = { { "c", "a" } } }
      local given = { constraints = constraints, strategy = "continuation", limits = { nodes = 400000 } }
      local document = api.generate(schema, 1, given)[1]
      assert.near(keys, select(2, document:gsub("<c>", "")), 5 * math.sqrt(keys))
      assert.is_nil(api.fault(schema, document, given))
    end)
  end

  it("are refused, with the reason, for one leaf more than the domain has", function()
    local given = { constraints = { unique = { "a" }, domain = { a = THOUSAND } } }
    local problem = api.raised(api.generate, leaves.schema "a{1001}", 1, given)
    assert.contains("every a must differ, in a domain of 1000 values", problem)
  end)
end)
