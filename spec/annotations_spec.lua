local api = require "spec.support.api"
local cli = require "spec.support.cli"
local examination = require "spec.support.examination"
local files = require "spec.support.files"
local leaves = require "spec.support.leaves"
local lists = require "spec.support.lists"
local random = require "spec.support.random"
local statistics = require "spec.support.statistics"
local tree = require "spec.support.tree"
local valuation = require "spec.support.valuation"
local xylem = require "xylem"

local INCLUDED = { unique = { "b" }, subset = { { "b", "a" } } }

local function learn(content, texts, options)
  local documents = lists.of(#texts, function(index)
    return leaves.document(texts[index])
  end)
  return api.learn(leaves.schema(content), documents, options)
end

local function score(model, text)
  local path = files.folder():write("doc.xml", leaves.document(text))
  return assert(model:score(path, { strategy = "continuation" }))
end

--- A document with each name's values numbered as they first appear: "a1 a1 a2 b1".
local function outline(document)
  local numbers, counts, words = {}, {}, {}
  for name, value in document:gmatch "<([a-d])>([^<]*)" do
    if not numbers[name .. value] then
      counts[name] = (counts[name] or 0) + 1
      numbers[name .. value] = counts[name]
    end
    words[#words + 1] = name .. numbers[name .. value]
  end
  return table.concat(words, " ")
end

local function always(mark)
  return function()
    return mark
  end
end

describe("the likelihood of annotations", function()
  local function assert_likelihoods(model, text, structure, marks)
    local result = score(model, text)
    assert.near(structure, 2 ^ result.log2_likelihood, 1e-6)
    assert.near(marks, 2 ^ result.log2_annotations, 1e-6)
  end

  it("has a chance for each transition", function()
    local model = learn(
      "a, a, a",
      { "a1 a1 a2", "a1 a1 a1", "a1 a1 a2", "a1 a2 a3" },
      { annotate = "offline" }
    )
    assert_likelihoods(model, "a1 a1 a2", 1, 3 / 4 * 3 / 4)
    assert_likelihoods(model, "a1 a2 a1", 1, 1 / 4 * 1 / 4)
  end)

  it("counts only where both marks were possible", function()
    local corpus = { "a1 a2 a3 b1 b2 b3", "a1 a1 a1" }
    local offline = learn("a, a, a, (b, b, b)?", corpus, { annotate = "offline", constraints = INCLUDED })
    local online = learn("a, a, a, (b, b, b)?", corpus, { annotate = "online", constraints = INCLUDED })
    for _, text in ipairs(corpus) do
      assert_likelihoods(offline, text, 1 / 2, 1)
      assert_likelihoods(online, text, 1, 1 / 4)
    end
  end)

  it("is 0 for a mark that the corpus never made, and names the line", function()
    local result = score(learn("a, a", { "a1 a2" }, { annotate = "offline" }), "a1 a1")
    assert.same({ -math.huge, 3 }, { result.log2_annotations, result.documents[1].impossible_line })
  end)

  for _, mode in ipairs { "offline", "online" } do
    it(("is how often the %s generator writes a document"):format(mode), function()
      local corpus = { "a1 a1 b1", "a1 a2 a1 b1 b2", "a1 a2 b1", "a1", "a1 a2 a3 b1 b2" }
      local model = learn("a*, b*", corpus, { annotate = mode, constraints = INCLUDED })
      local counts, chances =
        statistics.tally(api.generate(model, 3000, { strategy = "continuation" }), outline), {}
      for text, count in pairs(counts) do
        local result = count >= 15 and score(model, text)
        chances[text] = result and 2 ^ (result.log2_likelihood + result.log2_annotations) or nil
      end
      statistics.assert_fits(counts, chances)
    end)
  end

  it("is printed by score", function()
    local folder = files.folder { ["r.dtd"] = leaves.dtd "a+", ["r.xml"] = leaves.document "a1 a1 a2" }
    cli.succeeds(folder, "learn --schema r.dtd --annotate offline -o m.json r.xml")
    assert.contains("log2 annotations  -2.0000", cli.succeeds(folder, "score m.json r.xml"))
  end)
end)

describe("a policy", function()
  local function outcome(content, options)
    local generator = leaves.schema(content):generator(options)
    return { outline(generator:document(1)), generator:stats().overrides }
  end

  it("sees the counts of its leaf's group", function()
    local seen = {}
    local function two_values(leaf)
      seen[#seen + 1] = ("%s %d %d %s"):format(leaf.name, leaf.count, leaf.seen, leaf.can_be_old)
      return leaf.seen >= 2 and "old" or "new"
    end
    assert.matches("^a1 b1 a2 a[12] a[12]$", outcome("a, b, a{3}", { annotate = two_values })[1])
    assert.same({ "a 0 0 false", "b 0 0 false", "a 1 1 true", "a 2 2 true", "a 3 2 true" }, seen)
  end)

  it("is overridden, and counted, where nothing is old yet or a key forbids it", function()
    local options = { annotate = always "old", constraints = { unique = { "b" } } }
    assert.same({ "a1 a1 b1 b2", 3 }, outcome("a, a, b, b", options))
  end)

  it("is overridden where a domain or a distribution has no new value left", function()
    local options = { annotate = always "new", constraints = { domain = { a = { values = { "x" } } } } }
    options.values = { b = "y" }
    assert.same({ "a1 a1 a1 b1 b1", 3 }, outcome("a{3}, b{2}", options))
  end)

  it("is overridden where the corpus's categories have run out", function()
    local generator = learn("a{4}", { "ayes ano ayes ano" }):generator { annotate = always "new" }
    local values = leaves.values(generator:document(1), "a")
    assert.same({ 2, 2 }, { lists.distinct(values), generator:stats().overrides })
    assert.equal(1, lists.share(values, "^%l+$"))
  end)

  it("is overridden offline where later leaves need a new value", function()
    assert.same(
      { "a1 a1 a2 b1 b2", 4 },
      outcome("a{3}, b{2}", { annotate = always "old", constraints = INCLUDED })
    )
  end)

  it("is obeyed online, and the rest of the skeleton makes room", function()
    local options = { annotate = xylem.annotate.online(always "old"), constraints = INCLUDED }
    local outlines = statistics.tally(api.generate(leaves.schema "a{3}, b+", 50, options), outline)
    assert.same({ ["a1 a1 a1 b1"] = 50 }, outlines)
  end)

  it("has its overrides reported by generate", function()
    local script = 'return { annotate = function() return "old" end }'
    local folder = files.folder { ["r.dtd"] = leaves.dtd "a, a", ["s.lua"] = script }
    local _, messages = cli.succeeds(folder, "generate r.dtd --root r --script s.lua -n 3")
    assert.contains("3 old or new marks could not be granted", messages)
  end)

  it("of a Chinese restaurant seats three guests by Pitman and Yor's formula", function()
    local policy = xylem.annotate.restaurant { concentration = 2, discount = 0.5 }
    statistics.assert_fits(
      statistics.tally(api.generate(leaves.schema "a{3}", 3000, { annotate = policy }), outline),
      {
        ["a1 a1 a1"] = 0.5 / 3 * 1.5 / 4,
        ["a1 a1 a2"] = 0.5 / 3 * 2.5 / 4,
        ["a1 a2 a1"] = 2.5 / 3 * 0.5 / 4,
        ["a1 a2 a2"] = 2.5 / 3 * 0.5 / 4,
        ["a1 a2 a3"] = 2.5 / 3 * 3 / 4,
      }
    )
  end)

  it("cannot work in breadth-first order", function()
    local options = { annotate = "offline", order = "breadth-first" }
    assert.contains("document order", api.raised(outcome, "a", options))
  end)
end)

describe("on random small schemas with constraints,", function()
  local function each_case(usual, action)
    for seed, rng in random.cases(usual) do
      local case = examination.new(seed, rng, {})
      case:validity()
      if case.has_values and case.case.is_exact then
        local limits = { nodes = case.limits.nodes or 25, depth = case.limits.depth }
        action(case, rng, case:options { limits = limits, compact = true, seed = seed })
      end
    end
  end

  local function assert_honours(case, document)
    assert.is_nil(
      valuation.breach(document, case.case.constraints),
      ("seed %d: %s"):format(case.seed, document)
    )
  end

  --- The leaves in document order, each with the last two steps of its path.
  local function leaves_of(element, found)
    found[#found + 1] = element.attributes.k and { element.name .. "/@k", element.attributes.k }
    for _, child in ipairs(element) do
      if type(child[1]) == "string" then
        found[#found + 1] = { element.name .. "/" .. child.name, child[1] }
      else
        leaves_of(child, found)
      end
    end
    return found
  end

  local function linked_name(constraints, path)
    local names = { table.unpack(constraints.unique) }
    for _, pair in ipairs(constraints.subset) do
      table.move(pair, 1, 2, #names + 1, names)
    end
    for _, name in ipairs(names) do
      if path == name or path:sub(-#name - 1) == "/" .. name then
        return name
      end
    end
  end

  for _, mode in ipairs { "offline", "online" } do
    it(("every %s mark that is possible is honoured, and every constraint"):format(mode), function()
      local honoured = { old = 0, new = 0 }
      each_case(250, function(case, _, given)
        local marks, wishes_refused = {}, 0
        given.annotate = xylem.annotate[mode](function(leaf, rng)
          local wish = rng:pick { "old", "new" }
          local is_granted = leaf["can_be_" .. wish]
          marks[#marks + 1] = is_granted and wish or wish == "old" and "new" or "old"
          wishes_refused = wishes_refused + (is_granted and 0 or 1)
          return wish
        end)
        local generator = case.schema:generator(given)
        for index = 1, 3 do
          marks = {}
          local document, is_seen = generator:document(index), {}
          assert_honours(case, document)
          local found = leaves_of(tree.parse(document), {})
          local label = ("seed %d: %s\n%s"):format(case.seed, document, table.concat(marks, " "))
          assert.equal(#found, #marks, label)
          for place, leaf in ipairs(found) do
            local group = linked_name(case.case.constraints, leaf[1])
            if group then
              assert.equal(marks[place], is_seen[group .. "=" .. leaf[2]] and "old" or "new", label)
              is_seen[group .. "=" .. leaf[2]], honoured[marks[place]] = true, honoured[marks[place]] + 1
            end
          end
        end
        assert.equal(wishes_refused, generator:stats().overrides, "seed " .. case.seed)
      end)
      assert.is_true(honoured.old > 30 and honoured.new > 30)
    end)
  end

  it("a script's distributions are used, and every constraint is honoured", function()
    local dist, zipf, count = xylem.dist, xylem.dist.zipf(60, 2), 0
    local function die(rng)
      return rng:int(1, 60)
    end
    each_case(400, function(case, rng, given)
      local names = given.constraints.unique
      if next(given.constraints.domain) or #names == 0 then
        return
      end
      local name = rng:pick(names)
      local shared = rng:pick { zipf, dist.map(zipf, tostring), dist.pattern "[0-9]{2}", die }
      given.values = { [name] = shared }
      for _, pair in ipairs(given.constraints.subset) do
        given.values[pair[1]], given.values[pair[2]] = shared, shared
      end
      for _, document in ipairs(api.generate(case.schema, 3, given)) do
        assert_honours(case, document)
        for _, leaf in ipairs(leaves_of(tree.parse(document), {})) do
          if linked_name(given.constraints, leaf[1]) == name then
            assert.matches("^%d%d?$", leaf[2])
            count = count + 1
          end
        end
      end
    end)
    assert.is_true(count > 50)
  end)

  it("models learned with any support and any annotations honour every constraint", function()
    local count = 0
    each_case(120, function(case, rng, given)
      local options = { min_support = rng:int(1, 3), annotate = rng:pick { "none", "offline", "online" } }
      options.constraints = given.constraints
      local model = api.learn(case.schema, api.generate(case.schema, 4, given), options)
      for _, document in ipairs(api.generate(model, 3, { limits = given.limits, compact = true })) do
        assert_honours(case, document)
        count = count + 1
      end
    end)
    assert.is_true(count > 50)
  end)
end)
