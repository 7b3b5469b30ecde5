local api = require "spec.support.api"
local files = require "spec.support.files"
local list = require "xylem.list"
local random = require "spec.support.random"
local random_xsd = require "spec.support.cases.random_xsd"
local xerces = require "spec.support.xerces"
local xmllint = require "spec.support.xmllint"

--- Xerces-C lets an xsi:nil spill onto later elements, and can lose the type that a substitute takes
--- from its head.
local function confuses_xerces(document)
  return document:find "xsi:nil" or document:find "[<:]m%d"
end

--- A generated document must satisfy both validators. Each has faults of its own, so about a mutant it
--- is enough to agree with one; and both refuse a blank CDATA section that is valid.
local function is_settled(document, is_mutant, ours, first, second)
  if not is_mutant then
    return not (ours or first or second and not confuses_xerces(document))
  end
  return not ours == not first or not ours == not second or not ours and document:find "<!%[CDATA"
end

--- Returns how many documents `check` accepts, and how many it refuses.
local function compare(seed, case, documents, are_mutants)
  local paths, refused = files.folder():write_all(documents), 0
  local ours = api.faults(case.schema, paths)
  local first, second =
    xmllint.faults(paths, { xsd = case.path }), xerces.judge(case.path, case.target, documents)
  for index, path in ipairs(paths) do
    local own, a, b = ours[path], first[path], second[index]
    if not is_settled(documents[index], are_mutants, own, a, b) then
      error(
        ("seed %d\nxylem: %s\nxmllint: %s\nXerces: %s\n%s\n%s"):format(
          seed,
          own,
          a,
          b,
          documents[index],
          case.text
        )
      )
    end
    refused = refused + (own and 1 or 0)
  end
  return #paths - refused, refused
end

local function mutants(rng, case, count)
  local documents = api.generate(case.schema, count, { compact = true, limits = { nodes = 300 } })
  for index, document in ipairs(documents) do
    documents[index] = random_xsd.mutate(rng, document, case.target)
  end
  return documents
end

--- Runs `test` on each case. It returns how many documents were valid and how many not.
local function totals(test)
  local valid, invalid = 0, 0
  for seed, rng in random.cases(20) do
    local case = random_xsd.case(rng)
    if case then
      local accepted, refused = test(seed, rng, case)
      valid, invalid = valid + accepted, invalid + refused
    end
  end
  return valid, invalid
end

describe("on random XSDs", function()
  it("validators accept what the schema generates", function()
    local valid = totals(function(seed, _, case)
      return compare(seed, case, api.generate(case.schema, 6, { seed = seed, compact = seed % 2 == 0 }))
    end)
    assert.is_true(valid > 0)
  end)

  it("check agrees with them about mutated documents", function()
    local valid, invalid = totals(function(seed, rng, case)
      return compare(seed, case, mutants(rng, case, 15), true)
    end)
    assert.is_true(valid > 0 and invalid > 0)
  end)

  it("they accept what a model of the valid mutants generates", function()
    local valid = totals(function(seed, rng, case)
      -- A model keeps a namespace that is no URI, of which xmllint complains.
      local corpus = list.filter(mutants(rng, case, 30), function(document)
        return not document:find 'xmlns[%w:]*="[^"]*[\128-\255 ]'
      end)
      corpus[#corpus + 1] = case.schema:generator():document(1)
      local model = api.learn(case.schema, corpus, { skip_invalid = true, min_support = seed % 2 + 1 })
      return compare(seed, case, api.generate(api.reloaded(model), 6, { limits = { nodes = 300 } }))
    end)
    assert.is_true(valid > 0)
  end)
end)
