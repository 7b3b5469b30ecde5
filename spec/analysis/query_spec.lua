local api = require "spec.support.api"
local cli = require "spec.support.cli"
local dept = require "spec.support.cases.dept"
local dtd = require "spec.support.cases.dtd"
local files = require "spec.support.files"
local lists = require "spec.support.lists"
local random = require "spec.support.random"
local statistics = require "spec.support.statistics"
local tree = require "spec.support.tree"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

--- A predicate as XPath, and as a function of a node.
local function random_test(rng, names, depth)
  local kind = rng:int(1, depth > 0 and 7 or 4)
  local name, attribute, least = rng:pick(names), "a" .. rng:int(1, 2), rng:int(0, 2)
  if kind <= 2 then
    return ("count(%s) > %d"):format(name, least),
      function(node)
        return (statistics.tally(tree.word(node))[name] or 0) > least
      end
  elseif kind == 3 then
    return "count(*) = " .. least, function(node)
      return #tree.word(node) == least
    end
  elseif kind == 4 then
    return "@" .. attribute, function(node)
      return node.attributes[attribute] ~= nil
    end
  end
  local left, passes_left = random_test(rng, names, depth - 1)
  local right, passes_right = random_test(rng, names, depth - 1)
  local form = ({ "not(%s)", "(%s and %s)", "(%s or %s)" })[kind - 4]
  return form:format(left, right),
    function(node)
      local a, b = passes_left(node), passes_right(node)
      return ({ not a, a and b, a or b })[kind - 4]
    end
end

local function random_path(rng, names)
  local steps, text = {}, ""
  for index = 1, rng:int(1, 3) do
    local step, test = { is_deep = index == 1 or rng:float() < 0.4 }, nil
    step.name = rng:float() < 0.5 and "*" or rng:pick(names)
    if rng:float() < 0.5 then
      test, step.passes = random_test(rng, names, 2)
    end
    text = text .. (step.is_deep and "//" or "/") .. step.name .. (test and "[" .. test .. "]" or "")
    steps[index] = step
  end
  return text, steps
end

local function count_matches(steps, root)
  local nodes, count = { [{ root, name = "" }] = true }, 0
  for _, step in ipairs(steps) do
    local reached = {}
    for node in pairs(nodes) do
      for _, below in ipairs(step.is_deep and tree.elements(node) or node) do
        local is_named = below ~= node and below.name and (step.name == "*" or step.name == below.name)
        reached[below] = is_named and (not step.passes or step.passes(below)) or reached[below] or nil
      end
    end
    nodes = reached
  end
  for _ in pairs(nodes) do
    count = count + 1
  end
  return count
end

local function draw(model, count)
  local roots = {}
  for index, document in ipairs(api.generate(model, count, { compact = true })) do
    roots[index] = tree.parse(document)
  end
  return roots
end

local function fits(answer, steps, roots)
  local hits, sum, squares = 0, 0, 0
  for _, root in ipairs(roots) do
    local count = count_matches(steps, root)
    hits, sum, squares = hits + math.min(count, 1), sum + count, squares + count ^ 2
  end
  local p, mean = answer.probability, sum / #roots
  local spread = math.sqrt(math.max(squares / #roots - mean ^ 2, answer.expected) / #roots)
  return math.abs(p - hits / #roots) <= 4.5 * math.sqrt(math.abs(p * (1 - p)) / #roots) + 2 / #roots
    and math.abs(answer.expected - mean) <= 4.5 * spread + 4 / #roots
end

describe("model:query", function()
  it("agrees with the frequencies in documents, on random models", function()
    local uncertain = 0
    for seed, rng in random.cases(25) do
      local model, text = dtd.model(rng, { model = seed % 2 == 0 and "schema" or "refined" })
      local names, roots = lists.matches(text, "<!ELEMENT (%S+)"), draw(model, 400)
      for _ = 1, 6 do
        local path, steps = random_path(rng, names)
        if text:find " a2 " or not path:find "@" then
          local answer, context = model:query(path), ("seed %d: %s\n%s"):format(seed, path, text)
          assert.is_true(answer.exact, context)
          -- A small sample can miss the tail of a recursive model, and so understate its own spread.
          assert.is_true(fits(answer, steps, roots) or fits(answer, steps, draw(model, 20000)), context)
          uncertain = uncertain + (answer.probability > 0.05 and answer.probability < 0.95 and 1 or 0)
        end
      end
    end
    assert.is_true(uncertain > 20)
  end)

  it("solves a recursive model", function()
    local model = api.branching(0.25)
    assert.near(0.5, model:query("//a").expected, 1e-9)
    assert.near(0.25, model:query("//a").probability, 1e-9)
    assert.near(1 / 3, model:query("/r/a").expected, 1e-9)
    assert.near(1 / 16, model:query("//a", { where = "count(a) >= 2" }).probability, 1e-9)
  end)

  it("counts a node once, however many ancestors lead to it", function()
    assert.near(0.5 - 1 / 3, api.branching(0.25):query("//a//a").expected, 1e-9)
  end)

  it("tests an attribute's listed values exactly", function()
    local schema = api.dtd "<!ELEMENT r EMPTY><!ATTLIST r k (x | y) #IMPLIED>"
    local model = api.learn(schema, { '<r k="x"/>', '<r k="x"/>', '<r k="y"/>', "<r/>" })
    for path, share in pairs { ["/r/@k"] = 0.75, ["/r[@k='x']"] = 0.5, ["/r[@k!='x']"] = 0.25 } do
      assert.same({ true, share }, { model:query(path).exact, model:query(path).probability }, path)
    end
  end)

  it("says when values stop it from solving", function()
    local model = xylem.model.of((api.dtd "<!ELEMENT r EMPTY><!ATTLIST r k CDATA #REQUIRED>"))
    assert.contains("no closed list", model:query("/r[@k='x']", { samples = 2 }).reason)
  end)

  it("has no share to give when nothing matches", function()
    local answer = api.learn(api.flat_schema "a?", { "<r/>" }):query("//a", { where = "b" })
    assert.same({ exact = true, expected = 0 }, answer)
  end)

  it("samples any other XPath, with an interval", function()
    local answer = api.branching(0.25):query("/r/a[2]")
    assert.is_false(answer.exact)
    assert.is_true(answer.probability_interval[1] < 1 / 16 and 1 / 16 < answer.probability_interval[2])
    assert.is_true(answer.expected_interval[1] < 1 / 16 and 1 / 16 < answer.expected_interval[2])
  end)

  it("samples when a constraint shifts the distribution", function()
    local schema = api.dtd("<!ELEMENT r (a*)><!ELEMENT a (#PCDATA)>")
    local constraints = { unique = { "a" }, domain = { a = { values = { "x" } } } }
    local answer = xylem.model.of(schema):query("/r[count(a) > 1]", { constraints = constraints })
    assert.same({ false, 0 }, { answer.exact, answer.probability })
    assert.contains("constraints", answer.reason)
  end)

  it("is exact with references only if there is sure to be an ID", function()
    for use, is_exact in pairs { ["#REQUIRED"] = true, ["#IMPLIED"] = false } do
      local schema = api.dtd(("<!ELEMENT r EMPTY><!ATTLIST r id ID %s to IDREF #IMPLIED>"):format(use))
      assert.equal(is_exact, xylem.model.of(schema):query("/r/@to").exact, use)
    end
  end)

  it("samples under a limit", function()
    local answer = api.branching(0.4):query("//a/a", { limits = { depth = 2 }, samples = 100 })
    assert.same({ false, 0, 100 }, { answer.exact, answer.probability, answer.samples })
  end)
end)

describe("the names in a query", function()
  local model

  --- The expected matches in a model of one document, which solving and sampling must agree on.
  local function matches(of, path)
    local sampled = of:query(("(%s)"):format(path), { samples = 2 })
    assert.is_false(sampled.exact)
    assert.near(sampled.expected, of:query(path, { samples = 2 }).expected, 1e-9, path)
    return sampled.expected
  end

  setup(function()
    local children = '<element name="a" type="xs:int" nillable="true"/><element ref="o:a"/>'
    local body = '<import namespace="urn:o" schemaLocation="o.xsd"/>'
      .. xsd.root(children, '<attribute name="nil"/>')
    local other = xsd.file('<element name="a" type="xs:int"/>', 'targetNamespace="urn:o"')
    model = xsd.load(body, 'xmlns:o="urn:o"', { ["o.xsd"] = other }):learn {
      xsd.document '<r nil="no"><a xsi:nil="true"/><o:a>1</o:a></r>',
    }
  end)

  it("match in any namespace, unless they have a prefix", function()
    assert.same({ 2, 1, 1 }, { matches(model, "//a"), matches(model, "//o:a"), matches(model, "//o:*") })
  end)

  it("match an xsi: attribute only with that prefix", function()
    for _, path in ipairs { "//@*", "//@nil", "//@xsi:nil" } do
      assert.equal(1, matches(model, path), path)
    end
  end)

  it("match as they are spelt under a DTD", function()
    local schema = api.dtd [[<!ELEMENT r (div, p:div)><!ELEMENT div EMPTY><!ELEMENT p:div EMPTY>
      <!ATTLIST r xmlns CDATA #REQUIRED xmlns:p CDATA #REQUIRED>]]
    local spelt = api.learn(schema, { '<r xmlns="urn:r" xmlns:p="urn:p"><div/><p:div/></r>' })
    assert.same({ 1, 1 }, { matches(spelt, "//div"), matches(spelt, "//p:div") })
    assert.equal(1, matches(spelt, "/r[count(div) * 2 div count(*) = 1 and * and name(div) = 'div']"))
  end)

  it("are checked in any XPath", function()
    for path, message in pairs {
      ["//r[1]/following::aa"] = "no element or attribute 'aa'",
      ["//q:a"] = "no prefix 'q'",
      ["//a[contain(., 'x')]"] = "did you mean 'contains'",
      ["//a[. = $x]"] = "no variable $x",
      ["id('x')"] = "compare the attribute",
    } do
      assert.contains(message, api.raised(model.query, model, path))
    end
  end)
end)

describe("xylem query", function()
  local folder

  setup(function()
    folder = files.folder { ["dept.dtd"] = dept.dtd, ["d0.xml"] = dept.d0 }
    cli.succeeds(folder, "learn --schema dept.dtd --model schema -o m.json d0.xml")
  end)

  it("gives the share of matches that satisfy a predicate", function()
    local answer = cli.json(folder, { "query", "--json", "m.json", "//Emp", "--where", "count(Tel) > 1" })
    assert.near(4 / 9, answer.probability, 1e-9)
    assert.near(4 / 9, answer.expected, 1e-9)
    assert.is_true(answer.exact)
  end)

  it("says when it estimates, and why", function()
    local stdout = cli.succeeds(folder, "query m.json //Tel[1]")
    assert.matches("at 95%%\nestimated from 2,000 documents, since", stdout)
  end)

  it("blames a faulty predicate in the user's own words", function()
    local stderr = cli.refuses(folder, "query m.json //Emp --where Tel[")
    assert.contains('"Tel[": expected a name or a value at its end', stderr)
    assert.contains(
      "count() cannot take 0 arguments",
      cli.refuses(folder, "query m.json //Emp --where count()")
    )
    assert.contains("selects no nodes", cli.refuses(folder, "query m.json //Emp=1 --where 1"))
  end)

  it("refuses a query in another encoding", function()
    assert.contains("not UTF-8 text", cli.refuses(folder, { "query", "m.json", "//Emp[@a = 'caf\xe9']" }))
  end)

  it("suggests a name", function()
    assert.contains("did you mean 'Emp'", cli.refuses(folder, "query m.json //Empp"))
  end)

  it("refuses what is not XPath, or selects no nodes", function()
    assert.contains("//Emp[", cli.refuses(folder, "query m.json //Emp["))
    assert.contains("count(//Emp)", cli.refuses(folder, "query m.json count(//Emp)"))
  end)
end)
