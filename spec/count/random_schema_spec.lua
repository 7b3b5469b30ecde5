local api = require "spec.support.api"
local files = require "spec.support.files"
local random = require "spec.support.random"
local xerces = require "spec.support.xerces"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

describe("a random schema", function()
  local function draw(seed, rng, format)
    local given = { types = rng:int(1, 4), labels = rng:int(1, 3), occurrences = rng:int(1, 2) }
    given.seed, given.format = seed, format
    local drawn = xylem.random_schema(given)
    local path = files.folder():write("random." .. format, drawn.text)
    return drawn, assert(xylem.schema.load(path)), path
  end

  local function assert_equivalent(one, other, text)
    assert.is_nil(xylem.difference(one, other), text)
    assert.is_nil(xylem.difference(other, one), text)
  end

  it("is single-type, has documents, and is what its text says", function()
    for seed, rng in random.cases(40) do
      local drawn, loaded = draw(seed, rng, "lua")
      assert.is_true(({ ["local"] = true, ["single-type"] = true })[xylem.classify(loaded)])
      assert.is_true(xylem.check(loaded))
      assert_equivalent(drawn.schema, loaded, drawn.text)
    end
  end)

  it("as an XSD has the language of its automata, and satisfies both validators", function()
    local unwritable = 0
    for seed, rng in random.cases(25) do
      local drawn, loaded, path = draw(seed, rng, "xsd")
      assert_equivalent(drawn.schema, loaded, drawn.text)
      local documents = api.generate(drawn.schema, 5)
      xmllint.assert_valid(documents, { xsd = path })
      assert.same({}, xerces.judge(path, nil, documents))
      unwritable = unwritable + drawn.unwritable
    end
    assert.is_true(unwritable > 0)
  end)

  it("depends on the seed alone", function()
    local function text(seed)
      return xylem.random_schema({ types = 4, labels = 3, occurrences = 2, seed = seed }).text
    end
    assert.equal(text(1), text(1))
    assert.not_equal(text(1), text(2))
  end)

  it("is refused at once when too large", function()
    for _, given in ipairs { { types = 1e6, labels = 2 }, { types = 1, labels = 40 } } do
      given.occurrences = 9
      assert.contains("limit random-size", api.raised(xylem.random_schema, given))
    end
  end)
end)
