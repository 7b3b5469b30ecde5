local api = require "spec.support.api"
local leaves = require "spec.support.cases.leaves"
local statistics = require "spec.support.statistics"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

describe("value functions, policies and vetoes", function()
  it("share a state that lasts for one document, and know its number, their path and a stream", function()
    local notes = {}
    local function note(kind, at)
      at.state.calls = (at.state.calls or 0) + 1
      assert.is_true(at.rng:float() < 1)
      notes[#notes + 1] = ("%s %s %d %d"):format(kind, at.path, at.document, at.state.calls)
    end
    local generator = leaves.schema "a | b":generator {
      limits = function(choice)
        note("veto", choice)
        return choice.name == "a"
      end,
      annotate = function(leaf)
        note("policy", leaf)
        return "new"
      end,
      values = {
        a = function(_, leaf)
          note("value", leaf)
          return leaf.name
        end,
      },
    }
    for _, index in ipairs { 7, 2 } do
      notes = {}
      assert.contains("<a>a</a>", generator:document(index))
      local wanted = "veto /r/a # 1, veto /r/b # 2, policy /r/a # 3, value /r/a # 4"
      assert.equal(wanted:gsub("#", index), (table.concat(notes, ", ")))
    end
  end)

  it("get a suggestion for a misspelt field", function()
    local function said(given)
      return api.raised(api.generate, leaves.schema "a, a, b?", 1, given)
    end
    local function read_pth(at, leaf)
      return (leaf or at).pth
    end
    local function weigh(leaf)
      return { new = leaf.history[1] and leaf.history[1].cuont or 1 }
    end
    assert.matches(
      "callbacks_spec.lua:%d+: a choice has no 'pth'; did you mean 'path'",
      said { limits = read_pth }
    )
    assert.contains("did you mean 'path'?", said { values = { a = read_pth } })
    assert.matches("^[^:]*_spec.lua:%d+: .*did you mean 'count'", said { annotate = { weigh = weigh } })
  end)
end)

describe("a misspelt name", function()
  local schema = leaves.schema "a"
  local generator = schema:generator()
  for name, case in pairs {
    learn = { xylem, "lean" },
    zipf = { xylem.dist, "zipff" },
    recency = { xylem.annotate, "recensy" },
    hybrid = { xylem.strategy, "hybird" },
    load = { xylem.schema, "laod" },
    generator = { schema, "generater" },
    score = { xylem.model.of(schema), "scroe" },
    document = { generator, "documents" },
    start = { generator:job(1), "strat" },
    clone = { generator:skeleton(1), "clon" },
  } do
    it("is answered with " .. name, function()
      local said = api.raised(function()
        return case[1][case[2]]
      end)
      assert.matches("^spec/generate/callbacks_spec.lua:%d+: .* did you mean '" .. name .. "'%?$", said)
    end)
  end

  it("is nil when it is like none, so that a script can test for it", function()
    assert.is_nil(xylem.frobnicate)
    assert.is_nil(xylem.model.of(schema).inferred)
  end)
end)

describe("a veto", function()
  local function words(content, count, limits)
    return statistics.tally(api.generate(leaves.schema(content), count, { limits = limits }), leaves.word)
  end

  it("multiplies a choice's odds by a number that it returns", function()
    local function weigh(choice)
      return ({ a = 3, b = 0 })[choice.name]
    end
    statistics.assert_fits(words("a | b | c", 2000, weigh), { a = 3 / 4, c = 1 / 4 })
  end)

  it("is refused a negative weight", function()
    local function negative()
      return -1
    end
    assert.matches("callbacks_spec.lua:%d+: a veto's weight", api.raised(words, "a | b", 1, negative))
  end)

  it("sees forced steps on request, with their states and types", function()
    local seen = {}
    local function veto(choice)
      seen[#seen + 1] = ("%s:%d:%s"):format(choice.parent_type, choice.from, choice.type or choice.on)
    end
    words("a", 1, { veto = veto, forced = true })
    assert.equal("#document:0:r r:0:a a:0:#text a:1:$ r:1:$ #document:1:$", table.concat(seen, " "))
  end)

  it("tells the choices of an xsi:type apart", function()
    local schema = xsd.load([[<complexType name="Pay"/>
      <complexType name="Card"><complexContent><extension base="Pay"/></complexContent></complexType>
      ]] .. xsd.root '<element name="pay" type="Pay"/>').schema
    local function cards(choice)
      return choice.name ~= "pay" or choice.xsi_type == "Card"
    end
    for _, document in ipairs(api.generate(schema, 10, { limits = cards })) do
      assert.contains('type="Card"', document)
    end
  end)
end)
