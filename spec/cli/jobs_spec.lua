local api = require "spec.support.api"
local cli = require "spec.support.cli"
local cluster = require "spec.support.cluster"
local files = require "spec.support.files"
local jobs = require "spec.support.jobs"
local json = require "dkjson"
local shell = require "spec.support.shell"
local xylem = require "xylem"

local GENERATE = "generate m.json --script s.lua --compact "

local function gunzip(folder, name)
  return shell.output { "gzip", "-dc", folder:path(name) }
end

local function contents(folder, name)
  local texts = {}
  for _, file in ipairs(folder:list(name)) do
    texts[file] = folder:read(name .. "/" .. file)
  end
  return texts
end

describe("generating with jobs", function()
  it("gives one stream and the same totals, scripts included", function()
    local folder = jobs.folder()
    local alone, stats = cli.succeeds(folder, GENERATE .. "-n 1500 --stats --jobs 1")
    assert.equal(1, #jobs.pids(folder))
    assert.equal(1500, json.decode(stats).documents)
    for _, count in ipairs { 2, 5 } do
      assert.same({ alone, stats }, { cli.succeeds(folder, GENERATE .. "-n 1500 --stats --jobs " .. count) })
      assert.equal(1 + count, #jobs.pids(folder))
    end
  end)

  it("gives the same files", function()
    local folder = jobs.folder()
    cli.succeeds(folder, GENERATE .. "-n 60 --jobs 1 -o alone/")
    cli.succeeds(folder, GENERATE .. "-n 60 --jobs 3 -o shared/")
    assert.equal(1 + 4, #jobs.pids(folder))
    assert.equal(60, #folder:list "shared")
    assert.same(contents(folder, "alone"), contents(folder, "shared"))
  end)

  it("keeps the order when a job has more than it may hold", function()
    local folder = files.folder {
      ["r.dtd"] = "<!ELEMENT r (a+)> <!ELEMENT a (#PCDATA)>",
      ["s.lua"] = [[local long = ("x"):rep(1e5)
        return { values = { a = function(rng) return long .. rng:int(1, 9) end }, limits = { nodes = false },
          strategy = function(job)
            local skeleton = job:start()
            for choices in skeleton.choices, skeleton do
              local wanted = skeleton:elements() < (job.index == 3 and 400 or 30) and "element" or "end"
              for _, choice in ipairs(choices) do choices[choice.kind] = choice end
              skeleton:take(choices[wanted] or choices.text)
            end
            return skeleton
          end }]],
    }
    local command = "(xylem generate r.dtd --script s.lua -n 4 --jobs %d) | (sleep 0.1; cksum)"
    local alone = jobs.shell(folder, command:format(1)).stdout
    assert.is_true(tonumber(alone:match " (%d+)") > 45e6)
    assert.equal(alone, jobs.shell(folder, command:format(3)).stdout)
  end)

  it("lets the others go on while one job is slow, and keeps the order", function()
    local folder = jobs.folder [[
      if job.index == 2 and os.getenv "AWAIT" then
        repeat spin(0.005) until io.open "reached"
      elseif job.index == 60 then
        io.open("reached", "w"):close()
      end]]
    local command = "xylem " .. GENERATE .. "-n 900 --jobs %d"
    local shared = jobs.shell(folder, "export AWAIT=1; " .. command:format(2))
    assert.equal(900, select(2, shared.stdout:gsub("\n", "")))
    assert.is_true(shared.stdout == jobs.shell(folder, command:format(1)).stdout)
  end)

  it("reports an error though every later document would take for ever", function()
    local folder = jobs.folder [[
      spin(job.index == 2 and 0.2 or 0)
      if job.index == 4 then error("no 4", 0) end
      while job.index > 4 do spin(1) end]]
    local result = cli.run(folder, GENERATE .. "-n 8 -j 3")
    assert.same({ 1, "xylem: no 4\n" }, { result.status, result.stderr })
    assert.equal(3, select(2, result.stdout:gsub("\n", "")))
  end)

  it("starts no more than there are documents", function()
    local folder = jobs.folder()
    local alone = cli.succeeds(folder, GENERATE .. "-n 4 -j 1")
    assert.equal(alone, (cli.succeeds(folder, GENERATE .. "-n 4 -j 50")))
    assert.equal(1 + 1 + 3, #jobs.pids(folder))
  end)

  it("starts none for little work", function()
    local folder = jobs.folder()
    cli.succeeds(folder, GENERATE .. "-n 1 --jobs 4")
    assert.equal(1, #jobs.pids(folder))
  end)

  it("reports the first error by number, once, after the documents before it", function()
    local folder = jobs.folder [[
      spin(job.index == 40 and 0.05 or 0)
      if job.index >= 40 then error("no " .. job.index, 0) end]]
    local alone = cli.run(folder, GENERATE .. "-n 900 -j 1")
    local shared = cli.run(folder, GENERATE .. "-n 900 -j 4")
    assert.same({ 1, "xylem: no 40\n", alone.stdout }, { shared.status, shared.stderr, shared.stdout })
    assert.equal(39, select(2, shared.stdout:gsub("\n", "")))
  end)

  it("fails, and writes no file, when a job exits", function()
    local folder = jobs.folder "if job.index == 30 then os.exit(2, true) end"
    assert.contains("a job ended before", cli.refuses(folder, GENERATE .. "-n 90 -j 2 -o out.xml"))
    assert.same({ "library.dtd", "m.json", "pids", "s.lua" }, folder:list())
  end)

  it("is an option in Lua, with a report of progress", function()
    local folder = jobs.folder()
    local model, last = assert(xylem.model.load(folder:path "m.json")), nil
    local function progress(...)
      last = { ... }
    end
    local generator = model:generator { jobs = 2, scale = 2000, progress = progress }
    generator:write(folder:path "out.xml", 3, 10)
    local expected = table.concat(api.generate(model, 10, { scale = 2000 }), "", 3)
    assert.is_true(expected == folder:read "out.xml")
    assert.same({ 1, #expected }, last)
    assert.equal(8, generator:stats().documents)
    assert.contains("1 or more", api.raised(model.generator, model, { jobs = 0 }))
  end)
end)

describe("compressed output", function()
  it("is the same bytes for any jobs", function()
    local folder = jobs.folder()
    local plain = cli.succeeds(folder, GENERATE .. "-n 6000 -j 1")
    cli.succeeds(folder, GENERATE .. "-n 6000 -j 1 -o alone.xml.gz")
    local shared = cli.succeeds(folder, GENERATE .. "-n 6000 -j 3 --gzip")
    assert.is_true(#jobs.pids(folder) >= 1 + 1 + 4)
    assert.is_true(shared == folder:read "alone.xml.gz")
    assert.is_true(plain == gunzip(folder, "alone.xml.gz"))
    assert.is_true(#shared < #plain / 3)
  end)

  it("can be a folder of files, a model, or empty", function()
    local folder = jobs.folder()
    cli.succeeds(folder, "generate m.json -n 2 --gzip -o out/")
    assert.same({ "000001.xml.gz", "000002.xml.gz" }, folder:list "out")
    assert.equal(cli.succeeds(folder, "generate m.json"), gunzip(folder, "out/000001.xml.gz"))
    cli.succeeds(folder, "learn --schema library.dtd -o out.json.gz out")
    assert.equal(2, json.decode(gunzip(folder, "out.json.gz")).corpus.documents)
    assert.equal(2, assert(xylem.model.load(folder:path "out.json.gz")):facts().documents)
    cli.succeeds(folder, "generate m.json -n 0 -o none.xml.gz")
    assert.equal("", gunzip(folder, "none.xml.gz"))
  end)
end)

describe("shards of generating", function()
  it("make up the whole stream, however many", function()
    local folder = jobs.folder()
    local model = assert(xylem.model.load(folder:path "m.json"))
    for _, count in ipairs { 1, 3, 10, 13 } do
      local texts = {}
      for number = 1, count do
        model:generator({ shard = number .. "/" .. count }):write(folder:path "part.xml", 1, 10)
        texts[number] = folder:read "part.xml"
      end
      assert.equal(table.concat(api.generate(model, 10)), table.concat(texts))
    end
  end)

  it("keep their files' names, with scripts and jobs", function()
    local folder = jobs.folder()
    cli.succeeds(folder, GENERATE .. "-n 21 -o whole/")
    cli.succeeds(folder, GENERATE .. "-n 21 -o parts/ --shard 2/2 -j 1")
    assert.equal("000011.xml", folder:list("parts")[1])
    cli.succeeds(folder, GENERATE .. "-n 21 -o parts/ --shard 1/2 -j 2")
    assert.same(contents(folder, "whole"), contents(folder, "parts"))
  end)

  it("count from 1 to N", function()
    for _, word in ipairs { "0/2", "3/2", "2", "1/99999999999999999999" } do
      local message = cli.rejects_usage(files.folder(), "generate m.json --shard " .. word)
      assert.contains("from 1/N to N/N", message)
    end
  end)
end)

describe("reading with jobs", function()
  local folder, schema, corpus

  local function saved(model, name)
    assert(model:save(folder:path(name)))
    return folder:read(name)
  end

  before_each(function()
    folder = jobs.folder()
    schema, corpus = assert(xylem.schema.load(folder:path "library.dtd")), folder:path "corpus/"
    assert(xylem.model.load(folder:path "m.json")):generator():write(corpus, 1, 40)
  end)

  it("learns the same bytes for any number, though samples overflow", function()
    local given = { values = { title = xylem.dist.pattern "[a-z]{300}" }, scale = 20 }
    assert(xylem.model.load(folder:path "m.json")):generator(given):write(corpus, 1, 40)
    local alone = saved(assert(xylem.learn(schema, corpus, { chunk = "100kB" })), "alone.json")
    for _, count in ipairs { 2, 5 } do
      local model = assert(xylem.learn(schema, corpus, { chunk = "100kB", jobs = count }))
      assert.is_true(alone == saved(model, "shared.json"))
    end
    assert.is_false(alone == saved(assert(xylem.learn(schema, corpus)), "whole.json"))
    assert.same(cluster.structure(folder, "whole.json"), cluster.structure(folder, "alone.json"))
  end)

  it("learns what one pass does, with constraints, marks and a minimum support", function()
    local given = { min_support = 8, annotate = "offline", skip_invalid = true }
    given.constraints = { unique = { "member/name" } }
    local whole = saved(assert(xylem.learn(schema, corpus, given)), "whole.json")
    given.jobs, given.chunk = 3, 1
    local parts = saved(assert(xylem.learn(schema, corpus, given)), "parts.json")
    assert.same((json.decode(whole)), (json.decode(parts)))
  end)

  it("counts guests over the whole corpus", function()
    local open = assert(xylem.schema.load(folder:write("open.xsd", [[
      <schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"><complexType><sequence>
        <any processContents="skip"/></sequence></complexType></element></schema>]])))
    local documents = { "<r><rare/></r>", '<r><a><b c="1"/></a></r>', '<r><a><b c="1"/></a></r>' }
    local whole = saved(api.learn(open, documents, { min_support = 2 }), "whole.json")
    local parts = saved(api.learn(open, documents, { min_support = 2, jobs = 2, chunk = 1 }), "parts.json")
    assert.equal(whole, parts)
    assert.contains("{}b", parts)
    assert.not_contains("rare", parts)
  end)

  it("speaks of invalid documents in their order", function()
    for _, name in ipairs { "000007", "000008", "000031" } do
      folder:write("corpus/" .. name .. ".xml", "<library/>")
    end
    local learn = "learn --schema library.dtd -o out.json corpus --chunk 1 --jobs 4"
    assert.matches("^corpus/000007.xml:1: [^\n]*\n$", cli.refuses(folder, learn))
    local _, said = cli.succeeds(folder, learn .. " --skip-invalid")
    assert.matches("^corpus/000007[^\n]*\ncorpus/000008[^\n]*\ncorpus/000031[^\n]*\nlearned from 37", said)
    assert.same({ xylem.check(schema, corpus) }, { xylem.check(schema, corpus, { jobs = 3, chunk = 1 }) })
    assert.contains("000007", api.problem(xylem.learn(schema, corpus, { jobs = 2, chunk = 1 })))
  end)

  it("scores alike", function()
    local model = assert(xylem.model.load(folder:path "m.json"))
    assert.same(assert(model:score(corpus)), model:score(corpus, { jobs = 3, chunk = 1 }))
  end)

  it("merges shards to the counts of one pass, even with more shards than files", function()
    saved(assert(xylem.learn(schema, corpus)), "whole.json")
    for _, count in ipairs { 3, 45 } do
      local models = {}
      for number = 1, count do
        saved(assert(xylem.learn(schema, corpus, { shard = number .. "/" .. count })), "shard.json")
        models[number] = assert(xylem.model.load(folder:path "shard.json"))
        assert.is_true(models[number]:facts().documents <= 40 // count + 2)
      end
      saved(assert(xylem.merge(models)), "merged.json")
      assert.same(cluster.structure(folder, "whole.json"), cluster.structure(folder, "merged.json"))
    end
  end)
end)

describe("scripts/cluster/parallel.sh", function()
  cluster.specify(it, "parallel.sh", {})
end)
