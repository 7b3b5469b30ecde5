local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local json = require "dkjson"
local list = require "xylem.list"
local lists = require "spec.support.lists"
local patients = require "spec.support.cases.patients"
local statistics = require "spec.support.statistics"
local xylem = require "xylem"

local all = patients.new(40)
local documents = patients.documents(all)

local function schema()
  return assert(xylem.schema.load(files.folder({ ["s.xsd"] = patients.XSD }):path "s.xsd"))
end

local function model_and_output(model)
  return api.saved(model) .. table.concat(api.generate(api.reloaded(model), 40, { verify = true }))
end

local function flat(names)
  local types = { r = { content = names } }
  for name in names:gmatch "%a+" do
    types[name] = { text = "string" }
  end
  return assert(xylem.schema.new { root = "r", types = types })
end

local function documents_of(count, make)
  local made = {}
  for index = 1, count do
    made[index] = ("<r>%s</r>"):format(make(index))
  end
  return made
end

describe("min_subjects", function()
  it("is needed, since min_support keeps what one subject repeats", function()
    assert.equal(10, #patients.found_in(api.saved(api.learn(schema(), documents, { min_support = 5 })), all))
  end)

  for name, options in pairs {
    ["in one pass"] = {},
    ["without relations"] = { independent = true },
    ["across jobs"] = { jobs = 2, chunk = 4000 },
  } do
    it("keeps every kind of secret out of the model and the output, " .. name, function()
      options.min_subjects = 5
      local text = model_and_output(api.learn(schema(), documents, options))
      assert.same({}, patients.found_in(text, all))
      assert.contains("<sex>female</sex>", text)
      assert.contains("patient spoke", text)
    end)
  end

  it("holds with an inferred schema", function()
    local pair = patients.new(2)
    local model = api.learn(nil, patients.documents(pair), { min_subjects = 3 })
    assert.same({ "GUEST" }, patients.found_in(model_and_output(model), pair))
  end)

  it("holds after shards are merged", function()
    local own, models = schema(), {}
    for shard = 1, 3 do
      models[shard] = api.reloaded(api.learn(own, documents, { min_subjects = 5, shard = shard .. "/3" }))
      assert.same({}, patients.found_in(api.saved(models[shard]), all))
    end
    local merged = assert(xylem.merge(models))
    assert.equal(5, merged:facts().min_subjects)
    assert.same({}, patients.found_in(model_and_output(merged), all))
    assert.contains("another --min-subjects", api.problem(xylem.merge { merged, api.learn(own, documents) }))
  end)

  it("counts elements of one large document", function()
    local ward = "<ward>" .. table.concat(documents) .. "</ward>"
    local model = api.learn(schema(), { ward }, { min_subjects = 5, subject = "patient" })
    assert.same({}, patients.found_in(api.saved(model) .. api.generate(model, 1)[1], all))
    assert.contains("female", api.saved(model))
  end)

  it("keeps just the values that enough subjects have, as counting them does", function()
    local rng = xylem.rng(3)
    for _, chunk in ipairs { 600, 1e6 } do
      local holders = {}
      local corpus = documents_of(30, function(index)
        local parts = {}
        for place = 1, 8 do
          local value = "word" .. string.char(rng:int(97, 122), rng:int(97, 98))
          holders[value] = holders[value] or {}
          holders[value][index], parts[place] = true, ("<a>%s</a>"):format(value):rep(rng:int(1, 4))
        end
        return table.concat(parts)
      end)
      local saved = api.saved(api.learn(flat "a*", corpus, { min_subjects = 4, chunk = chunk }))
      for value, subjects in pairs(holders) do
        local count = #require("xylem.options").sorted_keys(subjects)
        assert.equal(count >= 4, saved:find(value) ~= nil, value)
      end
    end
  end)

  it("keeps no long run of punctuation", function()
    local corpus = documents_of(9, function(index)
      return ("<a>x#^$=?%d</a>"):format(index)
    end)
    assert.is_nil(api.saved(api.learn(flat "a", corpus, { min_subjects = 5 })):find("#^$", 1, true))
  end)

  it("keeps no extreme number, nor how long it is", function()
    local corpus = documents_of(60, function(index)
      return ("<pay>%d</pay>")
        :format(index == 1 and 91234567 or index == 2 and 9700 or 1000 + 17 * index)
        :rep(6)
    end)
    local pays =
      lists.matches(api.generate(api.learn(flat "pay+", corpus, { min_subjects = 5 }), 300), "<pay>(%d+)")
    assert.is_true(math.max(table.unpack(list.map(pays, tonumber))) < 4000)
  end)

  it("keeps no combination of common values that few subjects have", function()
    local corpus = documents_of(60, function(index)
      local is_judge = index <= 2 or index % 2 == 0
      return ("<town>%s</town><job>%s</job>"):format(
        is_judge and index > 2 and "Bray" or "Alton",
        is_judge and "judge" or "baker"
      )
    end)
    local function has_mixed_tip(options)
      local relations = json.decode((api.saved(api.learn(flat "town, job", corpus, options)))).relations
      local tree = list.find_by(relations[1].rules, "column", "r/job").tree
      assert.equal(3, #tree)
      return list.find(tree, function(node)
        return node.ways and node.ways[1].values.judge and node.ways[1].values.baker
      end) ~= nil
    end
    assert.same({ true, false }, { has_mixed_tip {}, has_mixed_tip { min_subjects = 5 } })
  end)

  it("does not let a rare name be put together from common words", function()
    local firsts, lasts =
      { "Abel", "Bea", "Cyr", "Dov", "Eli", "Fay" }, { "Gow", "Hux", "Ives", "Joad", "Kemp", "Lunn" }
    local corpus = documents_of(36, function(index)
      return ("<x>%s %s</x>"):format(firsts[index % 6 + 1], lasts[(index - 1) // 6 + 1])
    end)
    local real = statistics.tally(lists.matches(corpus, "<x>(.-)<"))
    local model = api.learn(flat "x", corpus, { min_subjects = 5 })
    for _, name in ipairs(lists.matches(api.generate(model, 200, { guesses = false }), "<x>(.-)<")) do
      assert.is_nil(real[name])
    end
  end)
end)

describe("what stands in for a withheld value", function()
  for name, options in pairs {
    min_subjects = { min_subjects = 5 },
    redact = { redact = { "name", "who", "number" } },
  } do
    it("is plausible and consistent under " .. name, function()
      local is_first_name = statistics.tally(require("xylem.guess.words").first_names)
      for _, text in ipairs(api.generate(api.learn(schema(), documents, options), 20)) do
        local own = text:match "<name>(.-)<"
        assert.is_truthy(is_first_name[own:match "^%a+"], own)
        assert.same(
          { own },
          require("xylem.options").sorted_keys(statistics.tally(lists.matches({ text }, "<who>(.-)<")))
        )
        local number, sum = text:match "<number>(%d+)<", 0
        for place = 1, 11 do
          local digit = tonumber(number:sub(-place, -place)) * (2 - place % 2)
          sum = sum + digit - (digit > 9 and 9 or 0)
        end
        assert.same({ 11, 0 }, { #number, sum % 10 })
      end
    end)
  end

  it("is a script's distribution, which the model keeps", function()
    local redact = { name = { "Pat Doe", "Sam Roe" }, number = xylem.dist.pattern "X[0-9]{3}" }
    local model = api.reloaded(api.learn(schema(), documents, { redact = redact }))
    for _, text in ipairs(api.generate(model, 10)) do
      assert.matches("<name>[PS]a. [DR]oe<.*<number>X%d%d%d<", text)
    end
  end)
end)

describe("redact", function()
  it("keeps a leaf's values out however common they are, and leaves the others", function()
    local model = api.learn(schema(), documents, { redact = { "sex", "fee" } })
    assert.same({ "fee", "sex" }, model:facts().redacted)
    assert.is_nil(api.saved(model):find "male" or api.saved(model):find '"35"')
    assert.equal(10, #patients.found_in(api.saved(model), all))
  end)

  it("also takes them out of references, copies and prose", function()
    local corpus = list.map(all, function(patient)
      return (patient.xml:gsub("at some length", "with Dr " .. patient.secrets.LAST))
    end)
    local text =
      model_and_output(api.learn(schema(), corpus, { redact = { "name", "@key", "tag", "letter" } }))
    assert.same({ "ATTRIBUTE", "GUEST", "INCOME", "NUMBER", "PROSE" }, patients.found_in(text, all))
  end)

  it("finds them beside curly quotes, in other cases and in text without spaces", function()
    local corpus = documents_of(20, function(index)
      local name, note = "Болубо" .. utf8.char(0x430 + index), "“БОЛУБО%s’s” leg"
      note = index > 10 and "患者%s今日来院" or note:format(utf8.char(0x410 + index))
      name = index > 10 and "王小" .. utf8.char(0x5600 + index) or name
      return ("<note>%s</note><name>%s</name>"):format(note:format(name), name)
    end)
    local saved = api.saved(api.learn(flat "note, name", corpus, { redact = "name" }))
    assert.is_nil(saved:find "БОЛУБО" or saved:find "王小")
  end)

  it("covers the elements in a mixed text, and keeps the form of times and doubles", function()
    local types = { r = { content = "p, t, d" }, p = { content = "(#PCDATA | b)*" }, b = { text = "string" } }
    types.t, types.d = { text = "dateTime" }, { text = "double" }
    local corpus = documents_of(9, function(index)
      return ("<p>Dear <b>Quorn</b></p><t>1999-01-0%dT10:00:00Z</t><d>1.%dE+08</d>"):format(index, index)
    end)
    local model = api.learn(
      assert(xylem.schema.new { root = "r", types = types }),
      corpus,
      { redact = { "p", "t", "d" } }
    )
    assert.is_nil(api.saved(model):find "Quorn")
    assert.matches("%dZ</t>.*%dE%+%d", api.generate(model, 1)[1])
  end)

  it("refuses a stand-in that does not fit", function()
    assert.contains(
      'redact: income: the value "high"',
      api.problem(xylem.learn(schema(), documents, { redact = { income = "high" } }))
    )
  end)

  it("leaves no sample in a shard, and must be alike for merge", function()
    local own = schema()
    local shard = api.learn(own, documents, { redact = "number", shard = "1/2" })
    assert.is_nil(api.saved(shard):find(all[1].secrets.NUMBER))
    assert.contains("another --redact", api.problem(xylem.merge { shard, api.learn(own, documents) }))
  end)
end)

describe("the command learn", function()
  local function folder()
    local made =
      files.folder { ["s.xsd"] = patients.XSD, ["c/1.xml"] = documents[1], ["c/2.xml"] = documents[2] }
    return made
  end

  it("says when a model holds rare values, and explain lists them", function()
    local own = folder()
    local _, said = cli.succeeds(own, "learn --schema s.xsd -o m.json c")
    assert.matches("holds %d+ rare values word for word: xylem explain %-%-rare m.json", said)
    assert.contains("patient/name\t1\t" .. all[1].secrets.FIRST, (cli.succeeds(own, "explain --rare m.json")))
  end)

  it("says when there are too few subjects", function()
    local _, said = cli.succeeds(folder(), "learn --schema s.xsd --min-subjects 5 -o m.json c")
    assert.contains("the corpus has 2 subjects, fewer than 5", said)
    assert.is_nil(said:find "word for word")
  end)

  it("refuses what it could not heed", function()
    local own, learn = folder(), "learn --schema s.xsd -o m.json c "
    assert.contains(
      "no document has the element <patiant>",
      cli.refuses(own, learn .. "--min-subjects 2 --subject patiant")
    )
    assert.contains("nmae", cli.refuses(own, learn .. "--redact nmae"))
    assert.contains("limit subjects", cli.refuses(own, learn .. "--min-subjects 5000"))
    assert.contains("goes with --min-subjects", cli.rejects_usage(own, learn .. "--subject patient"))
    assert.same({ "c", "s.xsd" }, own:list())
  end)
end)
