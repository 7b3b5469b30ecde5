-- Files from Debian's xkb-data, shared-mime-info and fontconfig-config, with xmllint as the judge.
local api = require "spec.support.api"
local files = require "spec.support.files"
local lfs = require "lfs"
local random = require "spec.support.random"
local tree = require "spec.support.tree"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local MIME = "/usr/share/mime/packages/freedesktop.org.xml"

local function paths_in(folder, pattern)
  local paths = {}
  for name in lfs.dir(folder) do
    paths[#paths + 1] = name:find(pattern) and folder .. "/" .. name or nil
  end
  table.sort(paths)
  return paths
end

for _, package in ipairs {
  {
    name = "xkb-data",
    root = "xkbConfigRegistry",
    dtd = function()
      return "/usr/share/X11/xkb/rules/xkb.dtd"
    end,
    corpus = function()
      return paths_in("/usr/share/X11/xkb/rules", "^evdev.*%.xml$")
    end,
  },
  {
    name = "shared-mime-info",
    root = "mime-info",
    dtd = function()
      return files.folder():write("mime.dtd", files.read(MIME):match("<!DOCTYPE mime%-info %[(.-)%]>"))
    end,
    corpus = function()
      return { MIME }
    end,
  },
  {
    name = "fontconfig-config",
    root = "fontconfig",
    dtd = function()
      return "/usr/share/xml/fontconfig/fonts.dtd"
    end,
    corpus = function()
      return paths_in("/usr/share/fontconfig/conf.avail", "%.conf$")
    end,
  },
} do
  describe("the files of " .. package.name, function()
    local against, corpus, schema, model

    setup(function()
      against, corpus = { dtd = package.dtd() }, package.corpus()
      schema = assert(xylem.schema.load(against.dtd, { root = package.root }))
      model = assert(xylem.learn(schema, corpus, { skip_invalid = true }))
    end)

    local function assert_same_verdicts(paths)
      xmllint.assert_agrees(api.faults(schema, paths), paths, against)
    end

    it("get xmllint's verdicts", function()
      assert_same_verdicts(corpus)
    end)

    it("have a DTD that generates valid documents", function()
      xmllint.assert_valid(api.generate(schema, random.effort(30)), against)
    end)

    it("give a model that generates valid documents", function()
      xmllint.assert_valid(api.generate(model, random.effort(5), { limits = { nodes = 20000 } }), against)
    end)

    it("are likely under their own model", function()
      local score = assert(model:score(corpus, { skip_invalid = true }))
      assert.is_true(score.bits_per_element > 0 and score.bits_per_element < 4, score.bits_per_element)
    end)

    it("get xmllint's verdicts once their likenesses are mutated", function()
      local generator, documents = model:generator { compact = true, limits = { nodes = 40 } }, {}
      for seed, rng in random.cases(150) do
        documents[seed] = tree.mutate(rng, generator:document(seed))
      end
      assert_same_verdicts(files.folder():write_all(documents))
    end)
  end)
end

describe("with no schema given", function()
  it("shared-mime-info's internal subset is learned, and carried by what is generated", function()
    local model = assert(xylem.learn(assert(xylem.schema.of_document(MIME)), MIME))
    local documents = api.generate(model, 2, { limits = { nodes = 2000 } })
    xmllint.assert_valid(documents, { doctype = true })
    assert.contains("shared-mime-info", xmllint.xpath(documents[1], "namespace-uri(/*)"))
  end)

  it("xkb-data's DOCTYPE leads to the DTD beside it", function()
    local schema = assert(xylem.schema.of_document "/usr/share/X11/xkb/rules/evdev.xml")
    assert.equal("xkbConfigRegistry", schema:find_root())
  end)
end)
