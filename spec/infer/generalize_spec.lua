local api = require "spec.support.api"
local content = require "spec.support.naive.content"
local files = require "spec.support.files"
local inference = require "spec.support.inference"
local random = require "spec.support.random"
local xylem = require "xylem"

local generalize = xylem.generalize

local function random_words(rng)
  local words = {}
  for index = 1, rng:int(1, 8) do
    words[index] = { count = rng:int(1, 3) }
    for place = 1, rng:int(0, 5) do
      words[index][place] = rng:int(1, 3)
    end
  end
  return words
end

local function after(states, number, word)
  for _, symbol in ipairs(word) do
    local target
    for _, move in ipairs(states[number] or {}) do
      target = move.on == symbol and move.to or target
    end
    number = target
  end
  return number
end

local function accepts(states, word)
  local number = after(states, 1, word)
  return number ~= nil and states[number].finals > 0
end

--- For each state, the way to it from the start.
local function prefixes(states)
  local found = { {} }
  for number, state in ipairs(states) do
    for _, move in ipairs(state) do
      found[move.to] = found[move.to]
        or table.move(found[number], 1, #found[number], 1, { [#found[number] + 1] = move.on })
    end
  end
  return found
end

--- The class of each state, by relabelling until nothing is left to merge.
local function naive_merge(states, pairs_to_merge)
  local classes = {}
  for number in ipairs(states) do
    classes[number] = number
  end
  local function unite(a, b)
    a, b = classes[a], classes[b]
    for number, class in ipairs(classes) do
      classes[number] = class == b and a or class
    end
    return a ~= b
  end
  for _, pair in ipairs(pairs_to_merge) do
    unite(pair[1], pair[2])
  end
  repeat
    local targets, has_changed = {}, false
    for number, state in ipairs(states) do
      for _, move in ipairs(state) do
        local key = classes[number] .. " " .. move.on
        targets[key] = targets[key] or move.to
        has_changed = unite(targets[key], move.to) or has_changed
      end
    end
  until not has_changed
  return classes
end

--- Asserts that the automaton is the tree with just these classes merged.
local function assert_classes(tree, classes, merged, seed)
  local ways, states = prefixes(tree:states()), merged:states()
  for a in ipairs(classes) do
    for b = 1, a do
      assert.equal(classes[a] == classes[b], after(states, 1, ways[a]) == after(states, 1, ways[b]), seed)
    end
  end
end

local function suci(number)
  local bits = math.log(2.865, 2)
  while number > 1 do
    number = math.log(number, 2)
    bits = bits + number
  end
  return bits
end

--- Equations 1 and 3, word by word.
local function naive_mdl(states, words)
  local histogram, moves, symbols, visits = {}, 0, 0, {}
  for number, state in ipairs(states) do
    visits[number] = state.finals
    for _, move in ipairs(state) do
      symbols = symbols + (histogram[move.on] and 0 or 1)
      histogram[move.on], moves = (histogram[move.on] or 0) + 1, moves + 1
      visits[number] = visits[number] + move.count
    end
  end
  local bits = suci(#states) + suci(symbols)
  for _, count in pairs(histogram) do
    bits = bits + math.log(symbols, 2) - math.log(count / moves, 2)
  end
  for _, state in ipairs(states) do
    bits = bits + suci(#state)
    for _, move in ipairs(state) do
      bits = bits + math.log(#states, 2) + suci(move.count) - math.log(histogram[move.on] / moves, 2)
    end
  end
  for _, word in ipairs(words) do
    local number, probability = 1, 1
    for _, symbol in ipairs(word) do
      for _, move in ipairs(states[number]) do
        probability = probability * (move.on == symbol and move.count / visits[number] or 1)
      end
      number = after(states, number, { symbol })
    end
    bits = bits - word.count * math.log(probability * states[number].finals / visits[number], 2)
  end
  return bits
end

local function random_pair(rng, automaton)
  return { rng:int(1, automaton:size()), rng:int(1, automaton:size()) }
end

describe("an automaton with counts", function()
  it("merges just what determinism needs", function()
    for seed, rng in random.cases(40) do
      local tree = generalize.prefix_tree(random_words(rng))
      local chosen = { random_pair(rng, tree), random_pair(rng, tree) }
      assert_classes(tree, naive_merge(tree:states(), chosen), tree:merge(chosen), seed)
    end
  end)

  it("has the score that its words give one by one", function()
    for seed, rng in random.cases(60) do
      local words = random_words(rng)
      local tree = generalize.prefix_tree(words)
      local merged = tree:merge { random_pair(rng, tree) }
      assert.near(naive_mdl(merged:states(), words), merged:mdl(), 1e-6, seed)
    end
  end)

  it("adds and takes away words", function()
    for seed, rng in random.cases(30) do
      local some, others = random_words(rng), random_words(rng)
      local sum = generalize.prefix_tree(some):plus(generalize.prefix_tree(others))
      assert.same(generalize.prefix_tree(some):states(), sum:without(others):states(), seed)
    end
    local tree = generalize.prefix_tree { { 1, 2 } }
    assert.contains("has not read", api.raised(tree.without, tree, { { 1 } }))
    assert.contains("from 1 to 3", api.raised(tree.merge, tree, { { 1, 4 } }))
  end)

  it("keeps its language when it is minimized", function()
    for seed, rng in random.cases(20) do
      local tree = generalize.prefix_tree(random_words(rng))
      local merged = tree:merge { random_pair(rng, tree) }
      local states, minimal = merged:states(), merged:minimal()
      for _, word in ipairs(content.words({ 1, 2, 3 }, 4)) do
        assert.equal(accepts(states, word), accepts(minimal, word), seed)
      end
    end
    assert.equal(3, #generalize.prefix_tree({ { 1, 3 }, { 2, 3 } }):minimal())
  end)
end)

describe("a tester", function()
  it("of (k,h)-context joins the states that trying all pairs of paths does", function()
    for seed, rng in random.cases(30) do
      local tree, k = generalize.prefix_tree(random_words(rng)), rng:int(1, 3)
      local states, h, alike = tree:states(), rng:int(0, k), {}
      for _, word in ipairs(content.words({ 1, 2, 3 }, k)) do
        local first
        for start = 1, #word == k and #states or 0 do
          first = first or after(states, start, word) and start
          local head = { table.unpack(word, 1, h) }
          alike[#alike + 1] = after(states, start, word)
            and { after(states, first, head), after(states, start, head) }
        end
      end
      assert_classes(tree, naive_merge(states, alike), tree:merge(generalize.context(k, h)(tree)), seed)
    end
  end)

  it("of sk-strings, given the whole probability, joins the states with the same ways on", function()
    for seed, rng in random.cases(30) do
      local tree, k = generalize.prefix_tree(random_words(rng)), rng:int(1, 3)
      local states, first, alike = tree:states(), {}, {}
      for number in ipairs(states) do
        local ways = ""
        for _, word in ipairs(content.words({ 1, 2, 3 }, k)) do
          local target = after(states, number, word)
          ways = ways .. (target and (#word == k or states[target].finals > 0) and "+" or "-")
        end
        first[ways] = first[ways] or number
        alike[#alike + 1] = { first[ways], number }
      end
      assert_classes(tree, naive_merge(states, alike), tree:merge(generalize.strings(k, 1)(tree)), seed)
    end
  end)

  it("of sk-strings overlooks the unlikely ways on", function()
    local tree = generalize.prefix_tree { { 1, 3, count = 9 }, { 1, 4 }, { 2, 3, count = 9 }, { 2, 5 } }
    assert.same({ 2, 3 }, generalize.strings(1, 0.9)(tree)[1])
    assert.not_same({ 2, 3 }, generalize.strings(1, 0.95)(tree)[1])
  end)

  it("refuses settings that make no sense", function()
    assert.contains("from 0 to its k", api.raised(generalize.context, 2, 3))
    assert.contains("at most 1", api.raised(generalize.strings, 2, 50))
    assert.contains("did you mean 'testers'", api.raised(generalize.greedy, { tester = {} }))
  end)
end)

describe("the strategy", function()
  it("greedy leaves its testers nothing to propose", function()
    for seed, rng in random.cases(20) do
      local merged = generalize.greedy()(generalize.prefix_tree(random_words(rng)))
      assert.same({ {}, {} }, { generalize.context(2, 1)(merged), generalize.strings(2, 0.5)(merged) }, seed)
    end
  end)

  for _, name in ipairs { "greedy_mdl", "heuristic_mdl" } do
    it(name .. " ends where no proposed merge lowers the score", function()
      local tester = generalize.context(1, 1)
      for seed, rng in random.cases(20) do
        local tree = generalize.prefix_tree(random_words(rng))
        local best = generalize[name] { testers = { tester } }(tree)
        assert.is_true(best:mdl() <= tree:mdl(), seed)
        for _, pair in ipairs(tester(best)) do
          assert.is_true(best:merge({ pair }):mdl() >= best:mdl() - 1e-6, seed)
        end
      end
    end)
  end

  it("defective_mdl leaves out a rare word, but not one of a few", function()
    local function outliers(usual)
      local odd = { 1, 3, 2, count = 1 }
      local sample = { rare = { odd }, outliers = {} }
      local rest = generalize.defective_mdl()(generalize.prefix_tree { { 1, 2, count = usual }, odd }, sample)
      return #sample.outliers, rest:size()
    end
    assert.same({ 1, 3 }, { outliers(100) })
    assert.same({ 0, 5 }, { outliers(3) })
  end)

  it("that merges nothing gives a content model of just the words seen", function()
    local function unchanged(automaton)
      return automaton
    end
    local words = content.words({ "a", "b", "c" }, 4)
    local paths = files.folder():write_all(content.documents(words))
    for seed, rng in random.cases(15) do
      local chosen, expected = {}, {}
      for index = 1, rng:int(1, 6) do
        local number = rng:int(1, #words)
        chosen[index], expected[paths[number]] = words[number], true
      end
      local schema = assert(inference.of(content.documents(chosen), { generalize = unchanged }):schema())
      local faults = api.faults(schema, paths)
      for _, path in ipairs(paths) do
        assert.equal(expected[path], not faults[path] or nil, seed)
      end
    end
  end)

  it("must keep every word", function()
    for _, word in ipairs { {}, { 1, 1 } } do
      local function replace()
        return generalize.prefix_tree { word }
      end
      local problem = api.raised(inference.of, { "<r><a/></r>" }, { generalize = replace })
      assert.contains("lost some words", problem)
    end
  end)

  it("must return an automaton", function()
    local options = { generalize = generalize.chain { generalize.greedy } }
    assert.matches("table of options", api.raised(inference.of, { "<r><a/></r>" }, options))
    options.generalize = function() end
    assert.contains("return one", api.raised(inference.of, { "<r><a/></r>" }, options))
  end)
end)
