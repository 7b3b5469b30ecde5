local api = require "spec.support.api"
local files = require "spec.support.files"
local leaves = require "spec.support.cases.leaves"
local list = require "xylem.list"
local statistics = require "spec.support.statistics"
local xylem = require "xylem"

local INCLUDED = { unique = { "b" }, subset = { { "b", "a" } } }

local schema = assert(xylem.schema.new {
  root = "r",
  types = {
    r = { content = "a{1,3}, e*", attributes = { k = { optional = true } } },
    a = { content = "#PCDATA" },
    e = {},
  },
})

local function words(steps)
  return table.concat(
    list.map(steps, function(step)
      return step.on
    end),
    " "
  )
end

describe("a trace", function()
  local DOCUMENT = '<r k="1">\n<a>x</a>\n<e/></r>'

  it("has each step with its state, path, line and value", function()
    local steps = assert(schema:trace(DOCUMENT))
    assert.equal("r @k a #text $ e $ $ $", words(steps))
    local text = steps[4]
    assert.same({ "x", "/r/a", "a", 2, 2 }, { text.value, text.path, text.parent, text.depth, text.line })
    assert.same({ steps[2].to, steps[3].to }, { steps[3].from, steps[6].from })
  end)

  it("is the same for a file and for a string, however that starts", function()
    local wanted = schema:trace(files.folder():write("d.xml", DOCUMENT))
    for _, start in ipairs { "", "\u{FEFF}", "  ", '<?xml version="1.0"?>' } do
      assert.same(wanted, schema:trace(start .. DOCUMENT))
    end
  end)

  it(
    "is refused for a document that the schema does not allow, but not for a script's constraints",
    function()
      assert.matches("^%(document 1%):1: ", api.problem(schema:trace "<r><e/></r>"))
      local model = xylem.model.of(leaves.schema "a*, b*", { constraints = INCLUDED })
      assert.equal("r b #text $ $ $", words(model:trace "<r><b>1</b></r>"))
    end
  )
end)

describe("a skeleton", function()
  it("has the trace, tree and text of its document", function()
    local generator = schema:generator { compact = true }
    for index = 1, 30 do
      local skeleton, document = generator:skeleton(index), generator:document(index)
      assert.equal(document, skeleton:document())
      assert.equal(words(schema:trace(document)), words(skeleton:trace()))
      local bare = document:gsub("^<%?.-%?>", ""):gsub('="[^"]*"', '=""'):gsub("<a>[^<]*</a>", "<a/>")
      assert.equal(bare, skeleton:text() .. "\n")
      local tree = skeleton:tree()
      assert.same({ "r", skeleton:elements() - 1 }, { tree.name, #tree.children })
      assert.is_true(tree.children[1].has_text)
    end
  end)

  for _, strategy in ipairs { "restart", "continuation" } do
    it("has the probability with which it is drawn under " .. strategy, function()
      local model =
        assert(xylem.learn(leaves.schema "a*, b*", leaves.document "a1 a2 b1", { constraints = INCLUDED }))
      local generator, chances = model:generator { limits = { nodes = 5 } }, {}
      local texts = require("spec.support.lists").of(2000, function(index)
        local skeleton <close> = generator:job(index):draw { continuation = strategy == "continuation" }
        chances[skeleton:text()] = skeleton:probability()
        return skeleton:text()
      end)
      statistics.assert_fits(statistics.tally(texts), chances)
    end)
  end

  it("has a clone that grows alike, or from another seed, and leaves it alone", function()
    local skeleton = leaves.schema "(a | b){30}":generator():job(1):start()
    skeleton:grow(20)
    local before, same, other = skeleton:text(), skeleton:clone(), skeleton:clone(5)
    same:grow()
    other:grow()
    assert.equal(before, skeleton:text())
    skeleton:grow()
    assert.equal(skeleton:text(), same:text())
    assert.not_equal(skeleton:text(), other:text())
    assert.equal(before:sub(1, -5), other:text():sub(1, #before - 4))
  end)

  it("keeps its marks in a clone, which has a state of its own", function()
    local generator = leaves.schema "a{9}, b?":generator { annotate = xylem.annotate.restaurant() }
    assert.equal(generator:document(3), generator:skeleton(3):clone():document())
    local skeleton = generator:job(1):start()
    skeleton:choices()[1].state.notes = { 1 }
    skeleton:clone():choices()[1].state.notes[1] = 2
    assert.same({ 1 }, skeleton:choices()[1].state.notes)
  end)

  it("has no document while it is unfinished or invalid", function()
    local skeleton = leaves.schema "a?, b":generator({ constraints = INCLUDED }):job(1):start()
    assert.contains("only a finished skeleton", api.raised(skeleton.document, skeleton))
    skeleton:take(list.find_by(skeleton:choices(), "name", "b"))
    skeleton:grow()
    assert.contains("the document has no a", api.raised(skeleton.document, skeleton))
  end)
end)

describe("a corpus of strings and skeletons", function()
  local generator = schema:generator()
  local skeletons, documents = {}, api.generate(schema, 12)
  for index in ipairs(documents) do
    skeletons[index] = generator:skeleton(index)
  end

  it("gives the model and the score that files give", function()
    local model, paths = api.learn(schema, documents), files.folder():write_all(documents)
    for _, corpus in ipairs { documents, skeletons } do
      assert.equal(api.saved(model), (api.saved(assert(xylem.learn(schema, corpus)))))
      assert.equal(model:score(paths).log2_likelihood, model:score(corpus).log2_likelihood)
    end
  end)

  it("names a document by its number", function()
    local corpus = { documents[1], "<r>", documents[2] }
    assert.matches("^%(document 2%):1: ", select(2, xylem.check(schema, corpus)))
    for _, source in ipairs { schema, false } do
      local model = assert(xylem.learn(source or nil, corpus, { skip_invalid = true }))
      assert.same({ 2, "(document 2)" }, { model:facts().documents, model.skipped[1].path })
    end
  end)

  it("can have a schema inferred, or an older one revised", function()
    local older = files.folder():write("r.dtd", "<!ELEMENT r EMPTY>")
    for _, given in ipairs { {}, { from = older } } do
      assert.is_true((xylem.check(assert(assert(xylem.infer(documents, given)):schema()), documents)))
    end
  end)

  it("refuses what is neither", function()
    assert.contains("not a boolean", api.raised(xylem.learn, schema, { true }))
    assert.contains("zero bytes", api.raised(xylem.learn, schema, "<r><a/></r>\0"))
  end)
end)
