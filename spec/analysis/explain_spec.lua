local api = require "spec.support.api"
local cli = require "spec.support.cli"
local dept = require "spec.support.cases.dept"
local dtd = require "spec.support.cases.dtd"
local files = require "spec.support.files"
local lists = require "spec.support.lists"
local random = require "spec.support.random"
local shell = require "spec.support.shell"
local statistics = require "spec.support.statistics"
local tree = require "spec.support.tree"
local xylem = require "xylem"

local function named(parts, name)
  return (assert(lists.named(parts, name), "there is no " .. name))
end

describe("model:explain", function()
  it("solves the size of a recursive model", function()
    local explanation = api.branching(0.25):explain()
    assert.near(1, explanation.termination_probability, 1e-9)
    assert.near(1.5, explanation.expected_elements, 1e-9)
  end)

  it("finds that a critical model ends, but has no expected size", function()
    local explanation = api.branching(0.5):explain()
    assert.near(1, explanation.termination_probability, 1e-6)
    assert.is_nil(explanation.expected_elements)
  end)

  it("solves how often a runaway model ends", function()
    assert.near(1 / 3, api.branching(0.75):explain().termination_probability, 1e-9)
  end)

  it("heeds the bounds of a repeat", function()
    local root = api.learn(api.flat_schema "a{2,3}", { "<r><a/><a/></r>", "<r><a/><a/><a/></r>" }):explain()
    assert.near(2.5, named(root.elements[1].children, "a").expected, 0.05)
  end)

  it("expects the corpus's own counts of the paper's estimator, on random models", function()
    for seed, rng in random.cases(40) do
      local model, text, corpus = dtd.model(rng, { model = "schema" })
      local nodes = {}
      for _, document in ipairs(corpus) do
        local own = tree.elements(tree.parse(document))
        table.move(own, 1, #own, #nodes + 1, nodes)
      end
      local counts = statistics.tally(nodes, function(node)
        return node.name
      end)
      local explanation, context = model:explain(), ("seed %d\n%s"):format(seed, text)
      assert.near(1, explanation.termination_probability, 1e-9, context)
      assert.near(#nodes / #corpus, explanation.expected_elements, 1e-6, context)
      for name, count in pairs(counts) do
        assert.equal(count, named(explanation.elements, name).count, context)
        assert.near(count / #corpus, named(explanation.elements, name).expected, 1e-6, context)
      end
    end
  end)

  it("lists what the corpus never uses", function()
    local schema = api.dtd [[
      <!ELEMENT r (a*, b?, c?)> <!ELEMENT a (c?)> <!ELEMENT b EMPTY> <!ELEMENT c EMPTY>
      <!ATTLIST a used CDATA #IMPLIED spare CDATA #IMPLIED>]]
    assert.same(
      { elements = { "b" }, children = { "r/b", "a/c" }, attributes = { "a/@spare" } },
      api.learn(schema, { '<r><a used="1"/><c/></r>' }):explain().unused
    )
  end)

  it("calls a child unused only if no type of that name is used", function()
    local types = { r = { content = "x, y?" }, x = { label = "a" }, y = { label = "a", content = "x" } }
    local model = api.learn(assert(xylem.schema.new { root = "r", types = types }), { "<r><a/></r>" })
    assert.same({}, model:explain().unused.children)
  end)

  it("tells how likely a child is from how frequent", function()
    local model = api.learn(api.flat_schema "a*, b?", { "<r/>", "<r><a/><a/><b/></r>" }, { model = "schema" })
    local children = model:explain().elements[1].children
    assert.near(1, named(children, "a").expected, 1e-9)
    assert.near(0.5, named(children, "a").probability, 1e-9)
    assert.near(0.5, named(children, "b").probability, 1e-9)
  end)

  it("lists only the root that is asked for", function()
    local roots = api.learn(api.dtd(dept.dtd), { dept.d0 }):explain({ root = "Emp" }).roots
    assert.same({ 1, "Emp" }, { #roots, roots[1].name })
  end)

  it("tells numbers, dates and categories apart", function()
    local schema = api.dtd "<!ELEMENT r EMPTY><!ATTLIST r n CDATA #IMPLIED d CDATA #IMPLIED c CDATA #IMPLIED>"
    local corpus = {}
    for i = 1, 28 do
      corpus[i] = ('<r n="%d" d="2020-02-%02d" c="%s"/>'):format(10 * i, i, i % 4 == 0 and "no" or "yes")
    end
    local attributes = api.learn(schema, corpus):explain().elements[1].attributes
    local numbers, category = named(attributes, "n").values, named(attributes, "c").values
    assert.same({ "number", 10, 280 }, { numbers.kind, numbers.min, numbers.max })
    assert.equal("date", named(attributes, "d").values.kind)
    assert.same({ "category", { value = "yes", share = 0.75 } }, { category.kind, category.common[1] })
  end)

  it("says that constraints are left out", function()
    local schema = api.dtd(dept.dtd)
    assert.is_false(xylem.model.of(schema):explain().constrained)
    local constraints = { subset = { { "Head", "Name" } } }
    assert.is_true(api.learn(schema, { dept.d0 }, { constraints = constraints }):explain().constrained)
  end)
end)

describe("xylem explain", function()
  local folder

  setup(function()
    local d0 = dept.d0:gsub("Ines", "&lt;/script>&lt;b>")
    folder = files.folder { ["dept.dtd"] = dept.dtd, ["dept.lua"] = dept.notation, ["d0.xml"] = d0 }
    cli.succeeds(folder, "learn --schema dept.dtd --model schema -o m.json d0.xml")
  end)

  it("prints each element's parts, and what is unused", function()
    local stdout = cli.succeeds(folder, "explain m.json")
    assert.matches("\n  Tel +66%.7%% +2\n", stdout)
    assert.contains("Juniors/Emp", stdout)
  end)

  it("takes a schema that states its probabilities", function()
    local explanation = cli.json(folder, "explain --json dept.lua")
    assert.equal(1, explanation.termination_probability)
    assert.near(4 + 2 * (0.3 / 0.7) * 3.5, explanation.expected_elements, 1e-9)
  end)

  it("tells apart the children that share a name", function()
    local types = 'r = { content = "x, y" }, x = { label = "a" }, y = { label = "a", content = "b" }, b = {}'
    folder:write("twins.lua", ('return { root = "r", types = { %s } }'):format(types))
    assert.matches("\n  a %(type x%) .*\n  a %(type y%) ", (cli.succeeds(folder, "explain twins.lua")))
  end)

  it("draws an automaton that Graphviz reads", function()
    local dot = cli.succeeds(folder, "explain dept.lua --dot Emp")
    assert.contains('"Tel 0.6"', shell.output({ "dot", "-Tplain", folder:write("emp.dot", dot) }))
  end)

  it("suggests the name of an element to draw", function()
    assert.contains("Emp", cli.refuses(folder, "explain m.json --dot Emq"))
  end)

  it("writes a page that fetches nothing, and keeps values as text", function()
    cli.succeeds(folder, "explain m.json --html m.html")
    local page = folder:read "m.html"
    assert.is_nil(page:find "src=" or page:find "https?:" or page:find "<b>")
    assert.contains("\\u003c/script>", page)
  end)

  it("does not write over its model or its script", function()
    folder:write("s.lua", "return {}")
    assert.contains("overwrite", cli.rejects_usage(folder, "explain m.json --script s.lua --html s.lua"))
    assert.contains("overwrite", cli.rejects_usage(folder, "explain m.json --html m.json"))
  end)
end)
