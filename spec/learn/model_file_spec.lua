local api = require "spec.support.api"
local cli = require "spec.support.cli"
local dept = require "spec.support.cases.dept"
local files = require "spec.support.files"
local json = require "dkjson"
local random = require "spec.support.random"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

describe("a model file", function()
  local model, text

  local function load_text(contents)
    return xylem.model.load(files.folder():write("m.json", contents))
  end

  local function edited(from, to)
    local changed, count = text:gsub(from, to, 1)
    assert.equal(1, count, "the model has no " .. from)
    return changed
  end

  setup(function()
    local corpus = { '<!DOCTYPE Dept SYSTEM "dept.dtd">' .. dept.d0, (dept.d0:gsub("Ines", 'Zoë "&lt;\\"')) }
    model = api.learn(api.dtd(dept.dtd), corpus, { model = "schema" })
    text = api.saved(model)
  end)

  it("is JSON with a format version", function()
    assert.equal("integer", math.type(json.decode(text).version))
  end)

  it("of format 1 loads whole, and generates", function()
    local stored = files.read "spec/fixtures/model-1.json"
    local old = assert(load_text(stored))
    assert.same(json.decode(stored), (json.decode((api.saved(old)))))
    xmllint.assert_valid(api.generate(old, 20), { xsd = "spec/fixtures/depot.xsd" })
  end)

  it("of format 2 loads whole, with its probabilities", function()
    local stored = files.read "spec/fixtures/model-2.json"
    local old = assert(load_text(stored))
    assert.same(json.decode(stored), (json.decode((api.saved(old)))))
    assert.near(0.25, api.probability(old, "<r/>"), 1e-12)
  end)

  it("is saved again byte for byte", function()
    assert.equal(text, (api.saved(assert(load_text(text)))))
  end)

  it("generates what the model that was saved does", function()
    assert.same(api.generate(model, 20), api.generate(assert(load_text(text)), 20))
  end)

  it("scores as the model that was saved does", function()
    assert.equal(api.probability(model, dept.d0), api.probability(assert(load_text(text)), dept.d0))
  end)

  it("needs no other file, even for the schema's entities", function()
    local folder = files.folder {
      ["r.dtd"] = '<!ELEMENT r (#PCDATA)><!ENTITY e SYSTEM "e.ent">',
      ["e.ent"] = "kept",
      ["doc.xml"] = "<r>&e;</r>",
    }
    cli.succeeds(folder, "learn --schema r.dtd -o m.json doc.xml")
    assert(os.remove(folder:path "r.dtd") and os.remove(folder:path "e.ent"))
    assert.contains("<r>kept</r>", (cli.succeeds(folder, "generate m.json")))
    assert.equal(0, cli.json(folder, "score --json m.json doc.xml").log2_likelihood)
  end)

  it("from a later version asks for an upgrade", function()
    assert.matches("format 999.*upgrade", api.problem(load_text(edited('"version":%d+', '"version":999'))))
  end)

  it("is refused wherever it is cut short", function()
    for length = 0, #text - 2, 13 do
      assert.contains("m.json", api.problem(load_text(text:sub(1, length))))
    end
  end)

  for _, other in ipairs { "{}", "[1]", "<Dept/>", "return {}" } do
    it("is told from " .. other, function()
      assert.contains("not a model", api.problem(load_text(other)))
    end)
  end

  for _, case in ipairs {
    { "a negative count", '"Tel",%d+%]', '"Tel",-1]' },
    { "a state that does not exist", '%[%d+,(%d+,"Tel")', "[77,%1" },
    { "a count for another transition", ',"Tel",', ',"Fax",' },
    { "a content model that no longer fits the counts", "%(Name, Tel%*%)", "(Tel*, Name)" },
    { "a value that XML forbids", '"123%-5001"', '"\\u0001"' },
    { "a DOCTYPE that is not well-formed", "Dept SYSTEM", "Dept <" },
    { "markup after its DOCTYPE", 'Dept SYSTEM \\"dept.dtd\\"', "Dept><x/><!-- --><?p " },
  } do
    it("is refused with " .. case[1], function()
      assert.contains("m.json: the model is damaged", api.problem(load_text(edited(case[2], case[3]))))
    end)
  end

  it("is refused or gives well-formed documents, whatever token is edited", function()
    local tokens, documents = {}, {}
    for start, token in text:gmatch("()([%w#$]+)") do
      tokens[#tokens + 1] = { start = start, text = token }
    end
    for _, rng in random.cases(400) do
      local token = rng:pick(tokens)
      local other = rng:pick { rng:pick(tokens).text, "0", "9223372036854775807", "1.5", "null", "[]", "<" }
      local loaded = load_text(text:sub(1, token.start - 1) .. other .. text:sub(token.start + #token.text))
      local ok, generated = pcall(api.generate, loaded, 1, { limits = { nodes = 100 } })
      documents[#documents + 1] = ok and generated[1] or nil
    end
    xmllint.assert_valid(documents)
  end)

  it("that cannot be written is reported", function()
    assert.contains("cannot write", api.problem(model:save(files.folder():path "gone/m.json")))
  end)
end)
