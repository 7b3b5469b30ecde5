--- Picks, among content models that all accept some words, the one that describes itself and them in the
--- fewest bits.
---
--- An automaton's own score would not do. It rewards each state that sharpens the probabilities, which a
--- schema cannot express, so on a large corpus the longest expression would win. Here a name's chance is
--- its frequency among those that the model allows at that point: only ruling things out saves bits.
local list = require "xylem.list"
local matcher = require "xylem.infer.matcher"
local term = require "xylem.infer.term"

-- More steps than this count for no more, or a large corpus would pay for any quirk of its own.
local MOST_EVIDENCE = 200
local GROUP_BITS, REPEATED_NAME_BITS = 12, 24

local END = ""

--- An inner group costs more the deeper it lies. A sequence with optional members is seldom meant, and
--- often a quirk, so it pays again for each.
local function group_bits(members, price)
  local bits = 0
  for _, group in ipairs(members) do
    local optional = group.joint == "," and #list.filter(group, term.is_nullable) or 0
    bits = bits + (group.joint and price * (1 + 2 * optional) + group_bits(group, 2 * price) or 0)
  end
  return bits
end

--- Every candidate names each child, so only what it has beyond that counts.
local function model_bits(t)
  local bits, seen = group_bits(term.factors(t), GROUP_BITS), {}
  for _, leaf in ipairs(term.leaves(t)) do
    local repeats = (seen[leaf.name] and 1 or 0) + (leaf.min > 1 and 1 or 0)
    bits, seen[leaf.name] = bits + REPEATED_NAME_BITS * repeats, true
  end
  return bits
end

local function count_steps(states, spell)
  local counts, visits, total = { [END] = 0 }, {}, 0
  for number, state in ipairs(states) do
    counts[END], visits[number] = counts[END] + state.finals, state.finals
    for _, move in ipairs(state) do
      counts[spell[move.on]] = (counts[spell[move.on]] or 0) + move.count
      visits[number] = visits[number] + move.count
    end
    total = total + visits[number]
  end
  return counts, visits, total
end

--- But for a sum that is the same for every model.
local function word_bits(partners, counts, visits)
  local bits, allowed = 0, {}
  for number, partner in ipairs(partners) do
    if not allowed[partner] then
      local seen = {}
      allowed[partner] = partner.is_final and counts[END] or 0
      for _, option in ipairs(partner.options) do
        local name = option.leaf.name
        allowed[partner], seen[name] = allowed[partner] + (seen[name] and 0 or counts[name]), true
      end
    end
    bits = bits + visits[number] * math.log(allowed[partner], 2)
  end
  return bits
end

--- The first wins a tie.
---@param candidates infer.Term[] the first has each name once
---@param states xylem.State[] of the words' automaton
---@param spell string[] the name of each symbol
---@return infer.Term
return function(candidates, states, spell)
  local counts, visits, total = count_steps(states, spell)
  -- A name's first occurrence fits some place in any model, and so proves nothing.
  local weight = math.min(total - #term.leaves(candidates[1]), MOST_EVIDENCE) / total
  local least, best = math.huge, nil
  for _, candidate in ipairs(candidates) do
    if not (best and term.equal(best, candidate)) then
      local _, partners = matcher.refused(candidate, states, spell)
      local bits = model_bits(candidate) + word_bits(partners, counts, visits) * weight
      if bits < least - 1e-6 then
        least, best = bits, candidate
      end
    end
  end
  return best
end
