local api = require "spec.support.api"
local content = require "spec.support.naive.content"
local files = require "spec.support.files"
local leaves = require "spec.support.cases.leaves"
local tree = require "spec.support.tree"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local LEAVES = "<!ELEMENT a EMPTY><!ELEMENT b EMPTY><!ELEMENT c EMPTY>"

local function schema_with(model, more)
  return api.dtd(("<!ELEMENT r %s>%s%s"):format(model, LEAVES, more or ""), { root = "r" })
end

describe("a DTD's content", function()
  for _, case in ipairs {
    {
      "EMPTY",
      yes = { "<r/>", "<r></r>" },
      no = { "<r> </r>", "<r>x</r>", "<r><a/></r>", "<r><!-- c --></r>", "<r><?p i?></r>" },
    },
    { "ANY", yes = { "<r/>", "<r>x<b/><r><a/>y</r></r>" }, no = { "<r><z/></r>", "<r><a>x</a></r>" } },
    { "(#PCDATA)", yes = { "<r/>", "<r>x<![CDATA[<y>]]>&#65;<!-- c --></r>" }, no = { "<r><a/></r>" } },
    { "(#PCDATA)*", yes = { "<r/>", "<r>x</r>" }, no = { "<r><a/></r>" } },
    { "(#PCDATA | a | b)*", yes = { "<r/>", "<r><b/>x<a/><a/>y</r>" }, no = { "<r>x<c/></r>" } },
    {
      "(a, (b | c)+, a?)",
      yes = { "<r><a/><c/></r>", "<r>\n <a/><!-- c -->\t<b/><?p i?><c/><a/> </r>" },
      no = { "<r><a/></r>", "<r><b/><a/></r>", "<r><a/>x<b/></r>", "<r><a/><![CDATA[ ]]><b/></r>" },
    },
  } do
    it(case[1] .. " accepts and refuses what xmllint does", function()
      local schema, path = schema_with(case[1])
      for kind, is_valid in pairs { yes = true, no = false } do
        local paths = files.folder():write_all(case[kind])
        local ours, theirs = api.faults(schema, paths), xmllint.faults(paths, { dtd = path })
        for index, document in ipairs(case[kind]) do
          assert.same({ is_valid, is_valid }, { not ours[paths[index]], not theirs[paths[index]] }, document)
        end
      end
    end)

    it(case[1] .. " generates valid documents", function()
      local schema, path = schema_with(case[1])
      xmllint.assert_valid(api.generate(schema, 30), { dtd = path })
    end)
  end

  it("may name an element EMPTY or ANY", function()
    local schema = api.dtd "<!ELEMENT r (EMPTY)><!ELEMENT EMPTY (ANY)><!ELEMENT ANY EMPTY>"
    assert.is_nil(api.fault(schema, "<r><EMPTY><ANY/></EMPTY></r>"))
    assert.is_string(api.fault(schema, "<r/>"))
  end)

  it("may have names with prefixes, dots and accents", function()
    local schema, path = api.dtd [[
      <!ELEMENT p:r (né.e-1+)><!ATTLIST p:r xmlns:p CDATA #FIXED "urn:example:p">
      <!ELEMENT né.e-1 EMPTY>]]
    xmllint.assert_valid(api.generate(schema, 5), { dtd = path })
  end)

  describe("that is not deterministic", function()
    local MODEL = "((a | b)*, a, (a | b))"

    it("is read by its language", function()
      local schema = schema_with(MODEL)
      for _, word in ipairs(content.words({ "a", "b" }, 4)) do
        assert.equal(word[#word - 1] == "a", not api.fault(schema, content.document(word)))
      end
    end)

    it("generates its language", function()
      for _, document in ipairs(api.generate(schema_with(MODEL), 50)) do
        assert.matches("^[ab]*a[ab]$", leaves.word(document))
      end
    end)
  end)

  for what, declarations in pairs {
    ["never ends"] = "<!ELEMENT x (y)><!ELEMENT y (a, x+)>",
    ["needs an undeclared element"] = "<!ELEMENT x (a, ghost)>",
    ["is undeclared"] = "",
    ["has only attributes declared"] = "<!ATTLIST x k CDATA #IMPLIED>",
  } do
    describe("with an element that " .. what, function()
      it("never takes that branch", function()
        for _, document in ipairs(api.generate(schema_with("((b, x) | (c, x?))+", declarations), 40)) do
          assert.matches("^c+$", leaves.word(document))
        end
      end)

      it("refuses a document that has it", function()
        assert.contains("<x>", api.fault(schema_with("(x?)", declarations), "<r><x/></r>"))
      end)

      it("has no document when the root requires it", function()
        local path = files.folder():write("r.dtd", "<!ELEMENT r (x)>" .. LEAVES .. declarations)
        assert.contains("no document has the root <r>", api.problem(xylem.schema.load(path, { root = "r" })))
      end)
    end)
  end
end)

describe("the root", function()
  it("is the one element that is in no other", function()
    assert.equal("r", api.dtd("<!ELEMENT a EMPTY><!ELEMENT r (a, r?)>"):find_root())
  end)

  it("must be chosen where there are several candidates", function()
    local schema = api.dtd "<!ELEMENT x (a)><!ELEMENT y (a)><!ELEMENT a EMPTY>"
    assert.contains("--root among x, y", api.problem(schema:find_root()))
  end)

  it("is the corpus's, when there is a corpus", function()
    local model = api.learn(api.dtd "<!ELEMENT r (a)><!ELEMENT a EMPTY>", { "<a/>" })
    assert.equal("a", tree.parse(model:generator():document(1)).name)
  end)

  it("binds documents once it is chosen", function()
    assert.contains("as the root; expected <r>", api.fault(schema_with "(a)", "<a/>"))
  end)

  it("gets a suggestion when it is misspelt", function()
    local path = files.folder():write("r.dtd", "<!ELEMENT report EMPTY>")
    assert.contains("did you mean <report>?", api.problem(xylem.schema.load(path, { root = "reprot" })))
  end)
end)
