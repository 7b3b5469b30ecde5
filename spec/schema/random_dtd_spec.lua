local api = require "spec.support.api"
local dtd = require "spec.support.cases.dtd"
local files = require "spec.support.files"
local random = require "spec.support.random"
local tree = require "spec.support.tree"
local xmllint = require "spec.support.xmllint"

describe("on random DTDs", function()
  it("xmllint accepts what the schema generates", function()
    for seed, rng in random.cases(60) do
      local schema, path = dtd.schema(rng)
      xmllint.assert_valid(api.generate(schema, 10, { seed = seed, compact = seed % 2 == 0 }), { dtd = path })
    end
  end)

  it("xmllint accepts what a learned model generates", function()
    for seed, rng in random.cases(60) do
      local schema, path = dtd.schema(rng)
      local model = api.learn(schema, api.generate(schema, rng:int(1, 5), { seed = seed }))
      xmllint.assert_valid(api.generate(model, 10, { limits = { nodes = 2000 } }), { dtd = path })
    end
  end)

  it("documents stay valid within tight limits", function()
    for _, rng in random.cases(40) do
      local schema, path = dtd.schema(rng)
      local witness = tree.parse(schema:generator():document(1))
      local limits = { nodes = #tree.elements(witness), depth = tree.depth(witness) }
      local documents = api.generate(schema, 10, { limits = limits })
      xmllint.assert_valid(documents, { dtd = path })
      for _, document in ipairs(documents) do
        assert.is_true(#tree.elements(tree.parse(document)) <= limits.nodes, document)
        assert.is_true(tree.depth(tree.parse(document)) <= limits.depth, document)
      end
    end
  end)

  it("check agrees with xmllint about mutated documents", function()
    local seen = {}
    for seed, rng in random.cases(60) do
      local schema, dtd_path = dtd.schema(rng)
      local documents = api.generate(schema, 30, { seed = seed, compact = true })
      for index, document in ipairs(documents) do
        documents[index] = tree.mutate(rng, document)
      end
      local paths = files.folder():write_all(documents)
      local ours = api.faults(schema, paths)
      xmllint.assert_agrees(ours, paths, { dtd = dtd_path })
      for _, path in ipairs(paths) do
        seen[ours[path] and "invalid" or "valid"] = true
      end
    end
    assert.same({ valid = true, invalid = true }, seen)
  end)
end)
