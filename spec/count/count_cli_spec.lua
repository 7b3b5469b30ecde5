-- The commands count, sample, similarity and random-schema, and the class that check prints.
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local xmllint = require "spec.support.xmllint"

describe("the command", function()
  local folder

  before_each(function()
    folder = files.folder {
      ["d1.lua"] = files.read "schemas/parity/d1.lua",
      ["d2.lua"] = files.read "schemas/parity/d2.lua",
      ["library.dtd"] = files.read "schemas/library/library.dtd",
      ["twins.lua"] = [[
        return { root = "r", types = { r = { content = "(a | b)*" }, a = {}, b = { label = "a" } } }]],
    }
  end)

  for _, command in ipairs { "count", "sample", "similarity", "random-schema" } do
    it(command .. " gives an example under --help", function()
      assert.contains("Example:\n  xylem " .. command, (cli.succeeds(folder, command .. " --help")))
    end)
  end

  it("sample says that a script's limits have no effect", function()
    folder:write("s.lua", "return { limits = { depth = 2 } }")
    local _, stderr = cli.succeeds(folder, "sample d1.lua --nodes 9 --script s.lua")
    assert.contains("s.lua: 'limits' has no effect", stderr)
    assert.equal("", select(2, cli.succeeds(folder, "sample d1.lua --nodes 9 --max-depth 3")))
  end)

  for words, printed in pairs {
    ["count d1.lua --nodes 15"] = "236\n",
    ["count d1.lua --nodes 14"] = "0\n",
    ["count d1.lua --nodes 15 --up-to"] = "333\n",
    ["count d1.lua --nodes 9 --max-depth 3 --max-width 4"] = "2\n",
    ["count twins.lua --nodes 9"] = "1\n",
    ["count twins.lua --nodes 9 --budget 0 --quiet"] = "about 1\n",
    ["similarity d1.lua d2.lua --up-to 100"] = "2.405906249383564e-07\n",
    ["similarity d1.lua d2.lua --up-to 5 --weights uniform"] = "0.5\n",
    ["similarity d1.lua d2.lua --up-to 5 --weights geometric:0.5"] = "0.9411764705882353\n",
    ["check --schema d1.lua"] = "d1.lua: satisfiable\nd1.lua: single-type\n",
  } do
    it(("'%s' prints just its answer"):format(words), function()
      assert.same({ printed, "" }, { cli.succeeds(folder, words) })
    end)
  end

  it("count --json has counts as strings", function()
    local sizes = { { nodes = 1, count = "1" }, { nodes = 5, count = "1" } }
    local expected = { exact = true, count = "2", by_size = sizes }
    assert.same(expected, (cli.json(folder, "count d1.lua --nodes 6 --up-to --json")))
  end)

  it("count --json labels an estimate", function()
    local answer = cli.json(folder, "count twins.lua --nodes 9 --budget 0 --json")
    assert.same({ false, nil, "1" }, { answer.exact, answer.count, answer.estimate })
  end)

  it("similarity --json has the counts and the witnesses", function()
    local answer = cli.json(folder, "similarity d1.lua d2.lua --up-to 5 --witness --json")
    assert.same({ 0.5, "2", "1", "1" }, { answer.similarity, answer.first, answer.second, answer.both })
    assert.same({ "a(a(a), a(a))" }, { answer.only_first.outline, answer.only_second })
  end)

  it("check --json has the class and its witness", function()
    local answer, status = cli.json(folder, "check --schema twins.lua --json")
    assert.same({ "ambiguous", "r(a)", 0 }, { answer.class, answer.witness.outline, status })
  end)

  it("check says so when the class is beyond the budget", function()
    local printed, said = cli.succeeds(folder, "check --schema twins.lua --budget 0")
    assert.equal("twins.lua: satisfiable\n", printed)
    assert.matches("its class is unknown.*raise %-%-budget", said)
  end)

  it("run loads the counting module only when a script counts", function()
    folder:write(
      "loads.lua",
      [[local xylem = require "xylem"
        local schema = xylem.schema.load "d1.lua"
        schema:generator():document(1)
        print(package.loaded["xylem.combinatorics"] ~= nil)
        xylem.count(schema, { nodes = 1 })
        print(package.loaded["xylem.combinatorics"] ~= nil)]]
    )
    assert.equal("false\ntrue\n", (cli.succeeds(folder, "run loads.lua")))
  end)

  it("sample writes valid documents, the same on any number of cores", function()
    local words = "sample library.dtd --nodes 200 -n 300 --compact --jobs "
    assert.equal(cli.succeeds(folder, words .. 1), (cli.succeeds(folder, words .. 2)))
    cli.succeeds(folder, "sample library.dtd --nodes 3000 --tolerance 0.1 -n 2 -o out/")
    local documents = { folder:read "out/000001.xml", folder:read "out/000002.xml" }
    xmllint.assert_valid(documents, { dtd = folder:path "library.dtd", huge = true })
  end)

  it("random-schema writes what other commands read", function()
    for _, name in ipairs { "r.lua", "r.xsd" } do
      local _, said = cli.succeeds(folder, "random-schema --types 3 --labels 3 --occurrences 2 -o " .. name)
      assert.equal(name == "r.xsd", said:find "drew again for %d+ content models" ~= nil)
      assert.contains("<?xml", (cli.succeeds(folder, "generate " .. name)))
    end
    local answer = cli.json(folder, "random-schema --types 1 --labels 1 --occurrences 1 --json")
    assert.is_table(answer.schema.types)
  end)

  for words, message in pairs {
    ["sample d1.lua --nodes 100"] = "the nearest sizes are 99 and 101",
    ["sample d1.lua --nodes 999999 --memory 100MB"] = "or give --tolerance",
    ["sample d1.lua --nodes 999999999 --tolerance 0.1"] = "limit count-memory",
    ["count d1.lua --nodes 5001 --memory 1MB"] = "limit count-memory",
    ["count d1.lua --nodes 5 --root b"] = "the root cannot be <b>",
    ["similarity d1.lua none.dtd --up-to 5"] = "none.dtd",
  } do
    it(("'%s' is refused"):format(words), function()
      assert.contains(message, cli.refuses(folder, words))
    end)
  end

  for words, message in pairs {
    ["count d1.lua"] = "--nodes",
    ["count d1.lua --nodes 0"] = "'0'",
    ["sample d1.lua --nodes 5 --tolerance 10"] = "such as 0.1",
    ["sample d1.lua --nodes 5 -o d1.lua"] = "overwrite",
    ["similarity d1.lua d2.lua --up-to 5 --weights geometric"] = "geometric:R",
    ["random-schema --types 2 --labels 2 --occurrences 1 -o r.dtd"] = ".lua or .xsd",
  } do
    it(("'%s' is wrong usage"):format(words), function()
      assert.contains(message, cli.rejects_usage(folder, words):match "xylem: .*")
    end)
  end
end)
