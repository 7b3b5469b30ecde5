local list = require "xylem.list"
local options = require "xylem.options"

--- For each transition or end that only rare words use, those words. Leaving them out removes it.
local function list_suspects(states, words)
  local users, suspects = {}, {}
  local function use(step, total, word)
    local group = users[step] or { uses = 0, count = 0 }
    users[step], group.uses = group, group.uses + word.count
    if group[#group] ~= word then
      group[#group + 1], group.count = word, group.count + word.count
    end
    suspects[#suspects + 1] = group.uses == total and group or nil
  end
  for _, word in ipairs(words) do
    local state = states[1]
    for _, symbol in ipairs(word) do
      local move = list.find_by(state, "on", symbol)
      use(move, move.count, word)
      state = states[move.to]
    end
    use(state, state.finals, word)
  end
  return suspects
end

--- Gives the bits that spell some words out, in the code that the automaton has for its symbols.
local function error_code(states)
  local histogram, total = {}, 0
  for _, state in ipairs(states) do
    for _, move in ipairs(state) do
      histogram[move.on], total = (histogram[move.on] or 0) + 1, total + 1
    end
  end
  return function(words)
    local bits = 0
    for _, word in ipairs(words) do
      for _, symbol in ipairs(word) do
        bits = bits + word.count * math.log(total / histogram[symbol], 2)
      end
    end
    return bits
  end
end

local function not_among(left_out, words)
  local rest = {}
  for _, word in ipairs(words) do
    rest[#rest + 1] = not left_out[word] and word or nil
  end
  return rest
end

--- Leaves out the words that are cheaper to spell out as errors than to make room for. It suspects only
--- transitions that at most a `share` of the words use. It belongs at the end of a chain.
---@param given? {share: number?}
---@return xylem.Generalize
return function(given)
  local share = options.check(given, { share = "number" }).share or 0.05
  return function(automaton, sample)
    local states, left_out, total = automaton:states(), {}, 0
    local error_bits, bits = error_code(states), automaton:mdl()
    for _, state in ipairs(states) do
      total = total + state.finals
    end
    for _, word in ipairs(sample.outliers) do
      left_out[word] = true
    end
    for _, group in ipairs(list_suspects(states, not_among(left_out, sample.rare))) do
      local words = group.count <= share * total and not_among(left_out, group) or {}
      local rest = #words > 0 and automaton:without(words)
      if rest and rest:mdl() + error_bits(words) < bits then
        automaton, bits = rest, rest:mdl()
        for _, word in ipairs(words) do
          sample.outliers[#sample.outliers + 1], left_out[word] = word, true
        end
      elseif rest then
        rest:close()
      end
    end
    return automaton
  end
end
