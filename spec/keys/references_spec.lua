-- One table of behaviours, run against each way to state a reference.
local api = require "spec.support.api"
local lists = require "spec.support.lists"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

local dist = xylem.dist
local PATTERN = dist.pattern "K[0-9]{4}"

-- <person> and <item> are two kinds of key. <to> and <also> refer to them, <code> is a key of its own,
-- and <note> is free.
local BODY = [[
  <element name="r"><complexType><sequence>
    <element name="person" minOccurs="0" maxOccurs="unbounded">%s</element>
    <element name="item" maxOccurs="unbounded">%s</element>
    <element name="bid" minOccurs="0" maxOccurs="unbounded"><complexType><sequence>
      <element name="to" type="xs:REFERENCE"/>
      <element name="also" type="xs:REFERENCE"/>
      <element name="code" type="xs:CODE"/>
      <element name="note" type="xs:string"/>
    </sequence></complexType></element>
  </sequence></complexType>%s</element>]]
local KEYED = '<complexType><attribute name="id" type="xs:KEY" use="required"/></complexType>'

local WAYS = {
  ["as an IDREF"] = { KEY = "ID", REFERENCE = "IDREF", constraints = { unique = { "code" } } },
  ["under subset"] = {
    constraints = { unique = { "@id", "code" }, subset = { { "to", "@id" }, { "also", "@id" } } },
  },
  ["as an xs:keyref"] = {
    identities = [[
      <key name="ids"><selector xpath="person|item"/><field xpath="@id"/></key>
      <key name="codes"><selector xpath="bid"/><field xpath="code"/></key>
      <keyref name="also" refer="ids"><selector xpath="bid"/><field xpath="also"/></keyref>
      <keyref name="to" refer="ids"><selector xpath="bid"/><field xpath="to"/></keyref>]],
  },
}

--- `target(i)` is the number of the person that bid i names.
local function auction(people, bids, target)
  local parts = lists.of(people, function(number)
    return ('<person id="p%d"/>'):format(number)
  end)
  for number = 1, 40 do
    parts[#parts + 1] = ('<item id="i%d"/>'):format(number)
  end
  for number = 1, bids do
    local bid = "<bid><to>p%d</to><also>i%d</also><code>c%d</code><note>n</note></bid>"
    parts[#parts + 1] = bid:format(target(number), number % 40 + 1, number)
  end
  return "<r>" .. table.concat(parts) .. "</r>"
end

local function first(_)
  return 1
end

local function each_once(number)
  return number
end

local function rank_by_zipf(exponent)
  local rng, ranks = xylem.rng(1), dist.zipf(60, exponent)
  return function()
    return math.tointeger(ranks(rng))
  end
end

local function read(document)
  local bids = {}
  for bid in document:gmatch "<bid>(.-)</bid>" do
    bids[#bids + 1] = {}
    for name, value in bid:gmatch "<(%a+)>(.-)</%1>" do
      bids[#bids][name] = value
    end
  end
  local people, ranks = lists.matches(document, '<person id="(.-)"'), {}
  for rank, id in ipairs(people) do
    ranks[id] = rank
  end
  for _, bid in ipairs(bids) do
    bid.rank = ranks[bid.to]
  end
  return { people = people, bids = bids }
end

local function all_bids(documents)
  local bids = {}
  for _, document in ipairs(documents) do
    table.move(document.bids, 1, #document.bids, #bids + 1, bids)
  end
  assert.is_true(#bids > 100)
  return bids
end

local function share(documents, test)
  return lists.share(all_bids(documents), test)
end

local function names_first_person(bid)
  return bid.rank == 1
end

for way, stated in pairs(WAYS) do
  describe("a reference " .. way, function()
    local body = BODY:format(KEYED, KEYED, stated.identities or ""):gsub("xs:(%u%u+)", function(role)
      return "xs:" .. (stated[role] or "NCName")
    end)
    local loaded = xsd.load(body)

    local function learn(...)
      return loaded:learn({ ... }, { constraints = stated.constraints })
    end

    local function generate(model, options, count)
      options = options or {}
      options.compact = true
      local texts = api.generate(model, count or 40, options)
      for index, text in ipairs(texts) do
        assert.is_nil(api.fault(loaded.schema, text, { constraints = stated.constraints }))
        texts[index] = read(text)
      end
      return texts
    end

    local usual = learn(auction(60, 30, each_once), auction(60, 30, each_once))

    -- A rule on the keys takes IDs off the path that needs no table.
    for keys, values in pairs { learned = {}, scripted = { ["person/@id"] = dist.pattern "P[0-9]{6}" } } do
      it(("favours some %s keys as the corpus did"):format(keys), function()
        local skewed = generate(learn(auction(60, 300, rank_by_zipf(1.5))), { values = values })
        assert.near(0.46, share(skewed, names_first_person), 0.12)
        assert.is_true(share(generate(usual, { values = values }), names_first_person) < 0.15)
      end)

      it(("names every %s key once before any twice, if the corpus did"):format(keys), function()
        for _, document in ipairs(generate(usual, { values = values })) do
          local named = lists.of(#document.bids, function(index)
            return document.bids[index].to
          end)
          assert.equal(math.min(#named, #document.people), lists.distinct(named))
        end
      end)

      it(("names only its kind of %s key, although skeletons often lack that"):format(keys), function()
        local rare = learn(auction(1, 9, first), auction(0, 0), auction(0, 0), auction(0, 0))
        assert.equal(1, share(generate(rare, { values = values }, 200), function(bid)
          return bid.rank
        end))
      end)
    end

    it("names another kind, or is dropped, when a veto bans its own", function()
      local function veto(choice)
        return choice.name ~= "person"
      end
      for _, document in ipairs(generate(usual, { limits = veto }, 12)) do
        assert.same({}, document.people)
      end
    end)

    it("keeps to its kind under dist.keys", function()
      local documents = generate(usual, { values = { to = dist.keys(2) } })
      assert.near(0.64, share(documents, names_first_person), 0.08)
      assert.equal(1, share(documents, function(bid)
        return bid.rank
      end))
    end)

    it("draws from its distribution first, and pushes the value up into a key", function()
      local documents = generate(usual, { values = { to = dist.weighted { Alice = 9, Bob = 1 } } })
      assert.near(0.9, share(documents, function(bid)
        return bid.rank and bid.to == "Alice"
      end), 0.04)
      local function people(list)
        return lists.of(#list, function(index)
          return #list[index].people
        end)
      end
      assert.same(people(generate(usual)), people(documents))
    end)

    it("pushes up a function's value too", function()
      for _, document in ipairs(generate(usual, { values = { to = dist.sequence { "A", "B" } } })) do
        for index, bid in ipairs(#document.people > 1 and document.bids or {}) do
          assert.equal(index % 2 == 1 and "A" or "B", bid.to)
        end
      end
    end)

    it("pushes nothing into a key whose script could not have given it", function()
      local values = { ["person/@id"] = PATTERN, to = dist.weighted { Alice = 1, K0007 = 1 } }
      assert.equal(1, share(generate(usual, { values = values }), function(bid)
        return bid.to == "K0007"
      end))
    end)

    for case, options in pairs {
      ["under annotations"] = { annotate = "offline" },
      ["when the keys share its script"] = { values = { ["@id"] = PATTERN, to = PATTERN } },
      ["when its function outruns the keys"] = { values = { to = dist.format("n%d", dist.sequence()) } },
    } do
      it("keeps to its kind " .. case, function()
        assert.equal(1, share(generate(usual, options), function(bid)
          return bid.rank
        end))
      end)
    end

    it("is the same whichever documents came before", function()
      local model = learn(auction(3, 2, first), auction(3, 0), auction(3, 0))
      local options = { values = { to = dist.weighted { Alice = 9, Bob = 1 } } }
      for index, document in ipairs(api.generate(model, 20, options)) do
        assert.equal(model:generator(options):document(index), document)
      end
    end)

    it("is seen as written under annotations", function()
      local function note(_, leaf)
        return "about " .. leaf.values.to
      end
      local function mark()
        return "new"
      end
      for _, bid in ipairs(all_bids(generate(usual, { values = { note = note }, annotate = mark }))) do
        assert.equal("about " .. bid.to, bid.note)
      end
    end)

    local function copy(_, leaf)
      return leaf.values.to
    end
    local function join(_, leaf)
      return leaf.values.to .. "-" .. leaf.position .. leaf.ordinal
    end

    for reader, case in pairs {
      ["a free leaf"] = { note = copy },
      ["another reference"] = { also = copy },
      ["a key"] = { code = join },
      ["a key, and then a free leaf, while a function fills the keys"] = {
        ["@id"] = function(_, leaf)
          return "k" .. leaf.ordinal
        end,
        code = join,
        note = function(_, leaf)
          return leaf.values.code:match "^(.-)%-"
        end,
      },
    } do
      for _, verify in ipairs { false, true } do
        it("is seen as written by the function of " .. reader .. (verify and ", verified" or ""), function()
          for _, document in ipairs(generate(usual, { values = case, verify = verify }, 15)) do
            for index, bid in ipairs(document.bids) do
              assert.equal(bid.to, case.note and bid.note or case.also and bid.also or bid.to)
              assert.equal(bid.code, case.code and bid.to .. "-1" .. index or bid.code)
            end
          end
        end)
      end
    end

    it("does not hide a function's own error", function()
      local function faulty(_, leaf)
        return leaf.values.to .. leaf.values.missing
      end
      local message = api.raised(generate, usual, { values = { code = faulty } })
      assert.contains("attempt to concatenate a nil value (field 'missing')", message)
    end)
  end)
end

describe("a key whose function reads a reference to such keys", function()
  local schema = api.dtd [[
    <!ELEMENT r (e, e, e+)> <!ELEMENT e EMPTY> <!ATTLIST e boss IDREF #REQUIRED id ID #REQUIRED>]]

  it("is in the end not shown the reference, since the two could never agree", function()
    local function id(_, leaf)
      return (leaf.values["@boss"] or "e") .. leaf.position
    end
    for _, document in ipairs(api.generate(schema, 10, { values = { ["@id"] = id }, verify = true })) do
      for position, value in ipairs(lists.matches(document, ' id="(.-)"')) do
        assert.equal("e" .. position, value)
      end
    end
  end)
end)
