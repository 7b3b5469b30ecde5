local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local json = require "dkjson"
local lists = require "spec.support.lists"
local related = require "spec.support.cases.related"
local xylem = require "xylem"

local MULTIPLIES = "net - quantity * price < 0.001 and net - quantity * price > -0.001"

local function stored(model)
  return (json.decode((api.saved(model))))
end

describe("the relations of a model", function()
  it("are the same for any jobs, chunks and shards", function()
    local whole = stored(related.orders()).relations
    assert.same(whole, stored(related.orders { jobs = 2, chunk = 4000 }).relations)
    local shards = lists.of(3, function(index)
      return api.reloaded(related.orders { shard = index .. "/3" })
    end)
    local merged = stored(xylem.merge { shards[3], shards[1], shards[2] })
    assert.same(whole, merged.relations)
    assert.is_nil(merged.sample)
  end)

  it("are mined once when the command merges many shards", function()
    local folder, words = files.folder(), { "merge", "-o", "all.json" }
    for index = 1, 11 do
      assert(related.orders({ shard = index .. "/11" }):save(folder:path(index .. ".json")))
      words[#words + 1] = index .. ".json"
    end
    cli.succeeds(folder, words)
    assert.same(stored(related.orders()).relations, json.decode(folder:read "all.json").relations)
  end)

  it("are mined from a shard that is used by itself", function()
    local shard = api.reloaded(related.orders { shard = "1/2" })
    assert.equal(1, related.share(api.generate(shard, 30), "//line", MULTIPLIES))
  end)

  it("give the same documents for any jobs", function()
    local folder = files.folder()
    assert(related.orders():save(folder:path "m.json"))
    assert.equal(
      cli.succeeds(folder, "generate m.json -n 300 -j 1"),
      (cli.succeeds(folder, "generate m.json -n 300 -j 3"))
    )
  end)

  it("hold for their own share of the documents, once it is merged with one that has none", function()
    local old = api.reloaded(related.orders { independent = true })
    assert.equal(1, stored(old).version)
    local new = related.orders()
    for _, merged in ipairs { xylem.merge { old, new }, xylem.merge { new, old } } do
      assert.near(0.5, related.share(api.generate(api.reloaded(merged), 400), "//line", MULTIPLIES), 0.1)
    end
  end)

  it("hold no value under the minimum support, in a shard either", function()
    local function make(rng, index)
      local name = index <= 2 and "Rarename" or rng:pick { "Ada", "Bruno", "Cleo" }
      return ("<p><name>%s</name><mail>%s@example.org</mail><code>%s</code></p>"):format(
        name,
        name,
        name == "Ada" and "A" or "Z" .. #name
      )
    end
    for _, shard in ipairs { false, "1/1" } do
      local model = related.learn(200, make, { min_support = 3, keys = false, shard = shard or nil })
      assert.is_nil(api.saved(model):find("Rarename", 1, true))
      related.assert_kept(model, "//p", "starts-with(mail, name)", 0.95)
    end
  end)

  it("ask about no rare value, however many others follow it", function()
    local model = related.learn(66, function(_, index)
      local kind = index <= 6 and "Zzrare" or index % 2 == 0 and "even" or "odd"
      local line = ("<line>%s</line>"):format(index <= 6 and "x" or index % 2 == 0 and "y" or "z")
      return ("<r><kind>%s</kind>%s</r>"):format(kind, line:rep(10))
    end, { keys = false, min_support = 10 })
    assert.is_nil(api.saved(model):find "Zzrare")
    assert.is_table(related.by_id(model)["r/line:depends"])
  end)

  it("are found in a corpus that is larger than the sample, and in excerpts of a large document", function()
    local filler = ("x"):rep(1900)
    local model = related.learn(1, function(rng)
      return ("<r>%s</r>"):format(related.repeated(11000, function(index)
        local a, b = rng:int(1, 999), rng:int(1, 999)
        return ('<row n="%d"><a>%d</a><b>%d</b><c>%d</c><z>%s</z></row>'):format(index, a, b, a + b, filler)
      end))
    end)
    local found = related.by_id(model)
    assert.is_true(found["r/row/@n:steps"].of < 10000)
    assert.equal(1, related.share(api.generate(model, 1, { occurs = { row = 50 } }), "//row", "c = a + b"))
  end)

  it("come back whole from a stored file of format 2", function()
    local text = files.read "spec/fixtures/model-2-related.json"
    local model = assert(xylem.model.load "spec/fixtures/model-2-related.json")
    assert.same(json.decode(text), stored(model))
    assert.equal(1, related.share(api.generate(model, 30), "//line", MULTIPLIES))
  end)

  it("are refused, or do no harm, when the file has been changed", function()
    local text, rng = api.saved(related.orders()), xylem.rng(1)
    local start, refused = text:find '"relations"', 0
    for _ = 1, 120 do
      local at = text:find("[%w]", rng:int(start + 12, #text - 10))
      local changed = text:sub(1, at - 1) .. rng:pick { "0", "7", "99", "x", "-1" } .. text:sub(at + 1)
      local model, problem = xylem.model.load(files.folder():write("m.json", changed))
      if model then
        local documents = api.generate(model, 3)
        assert.is_true(xylem.check(xylem.schema.load "schemas/order/order.xsd", documents))
        assert.is_table(model:score(documents))
      else
        refused = refused + 1
        assert.contains("damaged", problem)
      end
    end
    assert.is_true(refused > 5)
  end)
end)
