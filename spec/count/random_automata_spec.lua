-- The automata from which random schemas are made.
local automata = require "xylem.random.automata"
local random = require "spec.support.random"
local statistics = require "spec.support.statistics"
local xylem = require "xylem"

--- Every string of so many numbers from `low` to `high` that passes the test.
local function strings(length, low, high, is_wanted)
  local found, digits = {}, {}
  local function extend(position)
    for digit = low, high do
      digits[position] = digit
      if position < length then
        extend(position + 1)
      elseif is_wanted(digits) then
        found[#found + 1] = table.concat(digits)
      end
    end
  end
  extend(1)
  return found
end

--- Do the states from `known` + 1 to `states` first appear in order, each before its own row?
local function is_canonical(digits, labels, known, states)
  local seen = known
  for position, state in ipairs(digits) do
    if state > seen + 1 or (position - 1) // labels + known > seen then
      return false
    end
    seen = math.max(seen, state)
  end
  return seen == states
end

--- The paper's rules A1 to A4.
local function admissible_tables(labels, occurrences, states)
  return strings((states + 1) * labels, 1, states, function(digits)
    local owners, counts = {}, {}
    for position, state in ipairs(digits) do
      local label = position % labels
      counts[label] = (counts[label] or 0) + (owners[state] and 0 or 1)
      if (owners[state] or label) ~= label or counts[label] > occurrences then
        return false
      end
      owners[state] = label
    end
    return is_canonical(digits, labels, 0, states)
  end)
end

local function encode(automaton, labels)
  local digits = {}
  for state = automaton.next[0] and 0 or 1, automaton.states do
    for label = 1, labels do
      digits[#digits + 1] = automaton.next[state][label] or 0
    end
  end
  return table.concat(digits)
end

local function assert_even(outcomes, draw)
  local draws, shares = {}, {}
  for _, outcome in ipairs(outcomes) do
    shares[outcome] = 1 / #outcomes
  end
  for index = 1, random.effort(12 * #outcomes + 200) do
    draws[index] = draw()
  end
  statistics.assert_fits(statistics.tally(draws), shares)
end

describe("k-occurrence automata", function()
  for _, case in ipairs { { 2, 2, 3, 192 }, { 2, 2, 4, 6144 }, { 2, 3, 5, 281088 }, { 3, 2, 4, 1344 } } do
    it(("of %d labels, %d occurrences and %d states number %d"):format(table.unpack(case)), function()
      assert.equal(case[4], automata.occurrences(case[1], case[2]):count(case[3]):tointeger())
    end)
  end

  for _, case in ipairs { { 1, 4, 4 }, { 2, 2, 3 }, { 2, 3, 3 } } do
    local labels, occurrences, states = table.unpack(case)
    it(("of %d labels, %d occurrences and %d states are drawn evenly"):format(table.unpack(case)), function()
      local family, rng, all = automata.occurrences(labels, occurrences), xylem.rng(1), {}
      for _, prefix in ipairs(admissible_tables(labels, occurrences, states)) do
        for _, suffix in ipairs(strings(states + 1, 0, 1, next)) do
          all[#all + 1] = prefix .. suffix
        end
      end
      assert.equal(#all, family:count(states):tointeger())
      assert_even(all, function()
        local automaton = family:draw(rng, states)
        local code = encode(automaton, labels)
        for state = 0, states do
          code = code .. (automaton.final[state] and 1 or 0)
        end
        return code
      end)
    end)
  end

  it("are drawn evenly where labels differ in their states", function()
    local family, rng, seen, outcomes = automata.occurrences(2, 3), xylem.rng(2), {}, {}
    local function draw()
      return encode(family:draw(rng, 4), 2)
    end
    for _ = 1, 4000 do
      local code = draw()
      outcomes[#outcomes + 1], seen[code] = not seen[code] and code or nil, true
    end
    assert.equal(family:count(4):tointeger() // 32, #outcomes)
    assert_even(outcomes, draw)
  end)

  it("get their number of states in proportion to their counts", function()
    local family, rng, draws = automata.occurrences(1, 3), xylem.rng(1), {}
    for index = 1, 2000 do
      draws[index] = family:draw(rng).states
    end
    statistics.assert_fits(statistics.tally(draws), { 4 / 68, 16 / 68, 48 / 68 })
  end)

  it("are minimal just when a word tells any two states of a label apart", function()
    local function differ(automaton, p, q, length)
      local is_told = automaton.final[p] ~= automaton.final[q]
      for label = 1, length > 0 and 2 or 0 do
        is_told = is_told or differ(automaton, automaton.next[p][label], automaton.next[q][label], length - 1)
      end
      return is_told
    end
    local family, verdicts = automata.occurrences(2, 3), {}
    for seed, rng in random.cases(200) do
      local automaton = family:draw(rng, rng:int(3, 6))
      verdicts[seed] = true
      for p, label in ipairs(automaton.label) do
        for q = 1, p - 1 do
          verdicts[seed] = verdicts[seed] and (automaton.label[q] ~= label or differ(automaton, p, q, 5))
        end
      end
      assert.equal(verdicts[seed], automata.is_minimal(automaton))
    end
    assert.is_true(statistics.tally(verdicts)[true] > 20 and statistics.tally(verdicts)[false] > 20)
  end)
end)

describe("connected DFAs", function()
  for _, case in ipairs { { 2, 2 }, { 3, 2 }, { 4, 1 } } do
    local states, labels = table.unpack(case)
    it(("of %d states and %d labels are drawn evenly"):format(states, labels), function()
      local rng = xylem.rng(1)
      local all = strings(states * labels, 0, states, function(digits)
        return is_canonical(digits, labels, 1, states)
      end)
      assert_even(all, function()
        return encode(automata.draw_dfa(rng, states, labels), labels)
      end)
    end)
  end
end)
