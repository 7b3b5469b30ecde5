-- Each fast path against the plain one, which the option `fast_paths = false` forces.
local api = require "spec.support.api"
local dtd = require "spec.support.cases.dtd"
local library = require "spec.support.cases.library"
local random = require "spec.support.random"
local random_xsd = require "spec.support.cases.random_xsd"
local tree = require "spec.support.tree"
local xylem = require "xylem"

local function assert_same_documents(source, count, options)
  local fast = api.generate(source, count, options)
  options.fast_paths = false
  assert.same(api.generate(source, count, options), fast)
end

describe("without the fast paths, a seed gives the same documents", function()
  it("from random DTDs, bare and learned", function()
    for seed, rng in random.cases(25) do
      assert_same_documents(dtd.schema(rng), 10, { seed = seed, compact = seed % 2 == 0 })
      assert_same_documents(dtd.model(rng), 10, { seed = seed, compact = seed % 2 == 1 })
    end
  end)

  it("from random XSDs, whose counted repeats are drawn a step at a time", function()
    local count = 0
    for seed, rng in random.cases(25) do
      local case = random_xsd.case(rng)
      if case then
        count = count + 1
        assert_same_documents(case.schema, 10, { seed = seed })
      end
    end
    assert.is_true(count > 10)
  end)

  it("when a limit makes the skeleton leave the fast path and come back", function()
    local schema = assert(xylem.schema.new {
      root = "a",
      types = { a = { content = "(a, b{2,5}, a)?" }, b = { content = "a*" } },
    })
    local model = api.learn(schema, { "<a><a/><b><a/><a/></b><b><a><a/><b/><b/><a/></a></b><a/></a>" })
    for _, limits in ipairs { { nodes = 40 }, { nodes = 3000 }, { depth = 5 }, { depth = 40 } } do
      assert_same_documents(model, 30, { limits = limits, smoothing = 3 })
    end
  end)

  it("when they are stretched to a size", function()
    assert_same_documents(library.model(), 2, { size = "300kB" })
  end)
end)

describe("without the fast path, reading", function()
  it("finds the same faults, and learns the same model", function()
    local verdicts = {}
    for seed, rng in random.cases(25) do
      local case = random_xsd.case(rng)
      local schema = case and seed % 2 == 0 and case.schema or dtd.schema(rng)
      local documents = api.generate(schema, 6, { seed = seed, compact = true })
      local fast = api.saved(api.learn(schema, documents))
      assert.equal(api.saved(api.learn(schema, documents, { fast_paths = false })), fast)
      for _, document in ipairs(documents) do
        local changed = tree.mutate(rng, document)
        local fault = api.fault(schema, changed)
        verdicts[fault and "invalid" or "valid"] = true
        assert.equal(api.fault(schema, changed, { fast_paths = false }), fault)
      end
    end
    assert.same({ valid = true, invalid = true }, verdicts)
  end)
end)
