-- The option `verify` replays each record into the checker.
local api = require "spec.support.api"
local dtd = require "spec.support.cases.dtd"
local files = require "spec.support.files"
local keyed = require "spec.support.cases.keyed"
local random = require "spec.support.random"
local random_xsd = require "spec.support.cases.random_xsd"
local xylem = require "xylem"

describe("a record that is replayed into the checker", function()
  --- Returns how many documents there were. A schema may have none.
  local function assert_agrees(schema, seed)
    local ok, documents = pcall(api.generate, schema, 5, { seed = seed, verify = true })
    assert(ok or not documents:find "generated document is not valid", documents)
    assert.same({}, ok and api.faults(schema, files.folder():write_all(documents)) or {})
    return ok and #documents or 0
  end

  it("is valid, as its file is, for random DTDs, XSDs and identity constraints", function()
    local count = 0
    for seed, rng in random.cases(30) do
      local case, path = random_xsd.case(rng), files.folder():write("s.xsd", keyed.case(rng).xsd)
      count = count + assert_agrees(dtd.schema(rng), seed)
      count = count + (case and assert_agrees(case.schema, seed) or 0)
      count = count + assert_agrees(assert(xylem.schema.load(path, { root = "r" })), seed)
    end
    assert.is_true(count > 300)
  end)
end)
