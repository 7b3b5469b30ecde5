local api = require "spec.support.api"
local cli = require "spec.support.cli"
local content = require "spec.support.naive.content"
local dtd = require "spec.support.cases.dtd"
local files = require "spec.support.files"
local json = require "dkjson"
local leaves = require "spec.support.cases.leaves"
local random = require "spec.support.random"
local statistics = require "spec.support.statistics"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local function repeated(times, texts)
  local all = {}
  for _ = 1, times do
    table.move(texts, 1, #texts, #all + 1, all)
  end
  return all
end

local function learn_words(model, times, words, options)
  return api.learn(api.flat_schema(model), content.documents(words, times), options)
end

local function share(model, is_hit, options)
  local counts = statistics.tally(api.generate(model, 1000, options), function(document)
    return is_hit(document) and true or false
  end)
  return (counts[true] or 0) / 1000
end

describe("the refined model", function()
  local TITLED = { "abc", "aabc", "aaabd", "abd" }

  local function has_one_title(document)
    return select(2, leaves.word(document):gsub("b", "")) == 1
  end

  it("is the default", function()
    assert.equal("refined", learn_words("a*", 1, { "a" }):facts().model)
  end)

  it("gives a record one title, where the schema's model gives none or three", function()
    assert.is_true(share(learn_words("(a | b | c | d)*", 20, TITLED), has_one_title) > 0.98)
    local plain = learn_words("(a | b | c | d)*", 20, TITLED, { model = "schema" })
    assert.is_true(share(plain, has_one_title) < 0.4)
  end)

  it("learns how long a run is", function()
    local model = learn_words("a*", 30, { "aa", "aaaaaaa" })
    assert.near(0.5, api.probability(model, content.document "aa"), 0.01)
    assert.near(0.5, api.probability(model, content.document "aaaaaaa"), 0.01)
  end)

  it("learns long runs by bands", function()
    local model = learn_words("a*", 20, { ("a"):rep(300), ("a"):rep(340) })
    assert.is_true(share(model, function(document)
      return #leaves.word(document) > 256
    end) > 0.95)
  end)

  it("learns how often a group repeats", function()
    assert.near(1, api.probability(learn_words("(a, b)*", 30, { "ababab" }), content.document "ababab"), 0.01)
  end)

  it("heeds the parent", function()
    local schema = api.dtd [[<!ELEMENT r (p, q)> <!ELEMENT p (x)> <!ELEMENT q (x)>
      <!ELEMENT x (y?)> <!ELEMENT y EMPTY>]]
    local document = "<r><p><x><y/></x></p><q><x/></q></r>"
    assert.near(1, api.probability(api.learn(schema, repeated(20, { document })), document), 0.02)
  end)

  it("learns which attributes go together, and with which children", function()
    local schema = api.dtd [[<!ELEMENT r (a?)> <!ELEMENT a EMPTY>
      <!ATTLIST r x CDATA #IMPLIED y CDATA #IMPLIED>]]
    local model = api.learn(schema, repeated(20, { '<r x="1" y="1"><a/></r>', "<r/>" }))
    assert.near(0.5, api.probability(model, "<r/>"), 0.02)
  end)

  it("writes no empty paragraph if the corpus had none", function()
    local schema = api.dtd "<!ELEMENT p (#PCDATA | b)*> <!ELEMENT b EMPTY>"
    local model = api.learn(schema, repeated(30, { "<p>words</p>", "<p><b/></p>" }))
    assert.is_true(api.probability(model, "<p/>") < 0.01)
  end)

  it("makes no split that the corpus does not pay for", function()
    local words = { "ab", "ba" }
    local plain = learn_words("(a | b)*", 1, words, { model = "schema" })
    local refined = learn_words("(a | b)*", 1, words)
    local document = content.document "ab"
    assert.near(api.probability(plain, document), api.probability(refined, document), 1e-12)
  end)

  it("finds no pattern in noise", function()
    local source = learn_words("(a | b | c)*", 1, { "aaabbc" }, { model = "schema" })
    local schema = api.flat_schema "(a | b | c)*"
    local seen = api.generate(source, 300)
    local unseen = files.folder():write_all(api.generate(source, 300, { seed = 2 }))
    local function bits(estimator)
      return api.learn(schema, seen, { model = estimator }):score(unseen).bits_per_element
    end
    assert.near(bits "schema", bits "refined", 0.02)
  end)

  it("generalises, and does not replay the corpus", function()
    local words, rng = {}, xylem.rng(1)
    for index = 1, 60 do
      words[index] = ("a"):rep(rng:int(1, 6)) .. "b" .. ("c"):rep(rng:int(0, 6)) .. ("d"):rep(rng:int(0, 6))
    end
    local is_seen, model = statistics.tally(words), learn_words("(a | b | c | d)*", 1, words)
    assert.is_true(share(model, function(document)
      return not is_seen[leaves.word(document)] and leaves.word(document):find "^a+bc*d*$"
    end) > 0.6)
  end)

  it("rules out no transition that the corpus took, so that every loop can end", function()
    local model = learn_words("(a | b | c | d)*", 50, TITLED)
    for _, word in ipairs { "", "bbb", "dcba", ("a"):rep(12) } do
      assert.is_true(api.probability(model, content.document(word)) > 0, word)
    end
  end)

  for _, case in ipairs {
    { "a starred choice", "(a | b | c | d)*", TITLED },
    { "counted repeats", "a{1,4}, (b | c){0,3}", { "ab", "aaa", "aaaacc", "abc" } },
    { "children in any order", "a & b? & c?", { "abc", "cab", "a", "ba" } },
  } do
    it("generates as it scores: " .. case[1], function()
      local model = learn_words(case[2], 6, case[3])
      local counts, chances = statistics.tally(api.generate(model, 3000, { compact = true }), leaves.word), {}
      for word in pairs(counts) do
        chances[word] = counts[word] >= 3 and api.probability(model, content.document(word)) or nil
      end
      statistics.assert_fits(counts, chances)
    end)
  end

  for _, order in ipairs { "document", "breadth-first" } do
    it("generates as it scores under the continuation test, in " .. order .. " order", function()
      local schema = api.dtd [[<!ELEMENT r (k*, (a | b)*)> <!ELEMENT k (#PCDATA)> <!ELEMENT a (b*)>
        <!ELEMENT b EMPTY>]]
      local corpus = { "<r><k>x</k><k>y</k><a><b/><b/></a><b/></r>", "<r><k>x</k><b/></r>" }
      local constraints = { unique = { "k" }, domain = { k = { values = { "x", "y" } } } }
      local model = api.learn(schema, repeated(15, corpus), { constraints = constraints, order = order })
      local options, chances = { strategy = "continuation", compact = true }, {}
      local counts = statistics.tally(api.generate(model, 2000, options), function(document)
        local shape = document:gsub("<k>.</k><k>.</k>", "<k>x</k><k>y</k>"):gsub("<r><k>y</k>", "<r><k>x</k>")
        chances[shape] = chances[shape] or api.probability(model, shape, options)
        return shape
      end)
      statistics.assert_fits(counts, chances)
    end)
  end

  it("gives the same documents once saved and loaded", function()
    local model = learn_words("(a | b | c | d)*", 20, TITLED)
    assert.same(api.generate(model, 50), api.generate(api.reloaded(model), 50))
  end)

  it("gives a document whatever came before it", function()
    local model = learn_words("(a | b | c | d)*", 20, TITLED)
    assert.equal(api.generate(model, 40)[40], model:generator():document(40))
  end)

  it("counts a type's contexts in less detail when they are too many", function()
    local rng, words = xylem.rng(1), {}
    local types = { r = { content = "(" .. ("abcdefghijklmnop"):gsub(".", "%0 | "):sub(1, -4) .. ")*" } }
    for label in ("abcdefghijklmnop"):gmatch "." do
      types[label] = {}
    end
    for index = 1, 40 do
      words[index] = "<all>" .. (" "):rep(60):gsub(" ", function()
        return content.document((("."):rep(10):gsub(".", function()
          return string.char(96 + rng:int(1, 16))
        end)))
      end) .. "</all>"
    end
    types.all = { content = "r*" }
    local schema = assert(xylem.schema.new { root = "all", types = types })
    local contexts = json.decode((api.saved(api.learn(schema, words)))).contexts.types
    assert.equal(0, contexts.all.level)
    assert.is_true(contexts.r.level > 0)
  end)

  it("refuses a file whose contexts fit no transition", function()
    local folder = files.folder()
    assert(learn_words("a*", 3, { "aa" }):save(folder:path "m.json"))
    folder:write("bad.json", (folder:read("m.json"):gsub('("steps":%[0,0,0,0,0,0,0,)0', "%199")))
    assert.contains("fits no transition", api.problem(xylem.model.load(folder:path "bad.json")))
  end)

  it("writes valid documents on random DTDs, smoothed or not, well within the limits", function()
    for seed, rng in random.cases(25) do
      local schema, path, text = dtd.schema(rng)
      local model = api.learn(schema, api.generate(schema, 40, { seed = seed }))
      local generator, documents = model:generator { smoothing = seed % 2 }, {}
      for index = 1, 10 do
        documents[index] = generator:document(index)
      end
      xmllint.assert_valid(documents, { dtd = path })
      assert.is_true(generator:stats().elements < generator.limits.nodes / 2, text)
    end
  end)
end)

describe("smoothing", function()
  it("spreads its steps evenly over a state's transitions", function()
    local model = learn_words("a | b | c", 3, { "a" }, { model = "schema" })
    assert.equal(0, api.probability(model, content.document "b"))
    assert.near(0.5 / 4.5, api.probability(model, content.document "b", { smoothing = 1.5 }), 1e-12)
  end)

  it("lets a refined model generate what the corpus never had, as often as it scores it", function()
    local model, options = learn_words("(a | b), (c | d)?", 4, { "ac", "b" }), { smoothing = 2 }
    local chances = {}
    for _, word in ipairs { "a", "b", "ac", "ad", "bc", "bd" } do
      chances[word] = api.probability(model, content.document(word), options)
    end
    local counts = statistics.tally(api.generate(model, 3000, options), leaves.word)
    assert.is_true(counts.bd > 0)
    statistics.assert_fits(counts, chances)
  end)

  it("is a flag of score and generate", function()
    local folder = files.folder {
      ["s.dtd"] = "<!ELEMENT r (a | b)> <!ELEMENT a EMPTY> <!ELEMENT b EMPTY>",
      ["a.xml"] = content.document "a",
      ["b.xml"] = content.document "b",
    }
    cli.succeeds(folder, "learn --schema s.dtd -o m.json a.xml")
    assert.is_number(cli.json(folder, "score --json --smoothing 1 m.json b.xml").log2_likelihood)
    assert.contains("<b/>", (cli.succeeds(folder, "generate m.json --smoothing 1 -n 40")))
    assert.contains("from 0 up", cli.rejects_usage(folder, "generate m.json --smoothing=-1"))
  end)
end)
