--- Random content models, and a naive matcher that shares no idea with xylem's automata.
local random = require "spec.support.random"

local content = {}

--- A name, or members joined by ",", "|" or "&".
---@class spec.Term
---@field name? string
---@field joint? string
---@field members? spec.Term[]
---@field min integer
---@field max number math.huge for no bound

---@class spec.TermOptions
---@field names string[]
---@field depth? integer how deep groups nest; 3 by default
---@field counted? boolean use {m,n} as well as ?, * and +
---@field all? boolean use "&"
---@field once? boolean use no name twice, which makes the model deterministic

local MARKS = { ["1,1"] = "", ["0,1"] = "?", ["0,"] = "*", ["1,"] = "+" }
local PLAIN_BOUNDS = { { 1, 1 }, { 1, 1 }, { 1, 1 }, { 0, 1 }, { 0, math.huge }, { 1, math.huge } }

local function with_bounds(rng, options, term)
  if options.counted and rng:float() < 0.4 then
    term.min = rng:int(0, 3)
    term.max = rng:float() < 0.2 and math.huge or term.min + rng:int(0, 2)
  else
    term.min, term.max = table.unpack(rng:pick(PLAIN_BOUNDS))
  end
  return term
end

local function draw(rng, options, names, depth)
  if depth == 0 or (options.once and #names == 1) or rng:float() < 0.2 then
    return with_bounds(rng, options, { name = rng:pick(names) })
  end
  local joint = options.all and #names > 1 and rng:float() < 0.3 and "&" or rng:pick { ",", "|" }
  local is_dealt = options.once or joint == "&"
  local count = is_dealt and rng:int(2, math.min(3, #names)) or rng:int(1, 3)
  local members, deck = {}, random.shuffled(rng, names)
  for index = 1, count do
    local first, last = (index - 1) * #deck // count + 1, index * #deck // count
    local hand = is_dealt and { table.unpack(deck, first, last) } or names
    members[index] = draw(rng, options, hand, joint == "&" and 0 or depth - 1)
  end
  return with_bounds(rng, options, { joint = joint, members = members })
end

---@param rng xylem.Rng
---@param options spec.TermOptions
---@return spec.Term
function content.random(rng, options)
  return draw(rng, options, options.names, options.depth or 3)
end

local function add_word(rng, term, word)
  for _ = 1, rng:int(term.min, math.min(term.max, 3)) do
    word[#word + 1] = term.name
    local members = term.joint == "|" and { rng:pick(term.members) }
      or term.joint == "&" and random.shuffled(rng, term.members)
    for _, member in ipairs(members or term.members or {}) do
      add_word(rng, member, word)
    end
  end
  return word
end

--- A random word of a content model.
---@param rng xylem.Rng
---@param term spec.Term
---@return string[]
function content.random_word(rng, term)
  return add_word(rng, term, {})
end

--- The term in the syntax of DTDs and the notation.
---@param term spec.Term
---@return string
function content.format(term)
  local bounds = ("%d,%s"):format(term.min, term.max == math.huge and "" or term.max)
  local mark = MARKS[bounds] or "{" .. bounds .. "}"
  if term.name then
    return term.name .. mark
  end
  local members = {}
  for index, member in ipairs(term.members) do
    members[index] = content.format(member)
  end
  local joint = term.joint == "," and ", " or " " .. term.joint .. " "
  return ("(%s)%s"):format(table.concat(members, joint), mark)
end

--- Adds to `ends` each position up to which the word, from `start`, interleaves the members.
local function add_interleavings(members, word, start, ends)
  local seen = {}
  for stop = start, #word + 1 do
    local is_match, covered = true, 0
    for _, member in ipairs(members) do
      local count = seen[member.name] or 0
      is_match, covered = is_match and count >= member.min and count <= member.max, covered + count
    end
    ends[stop] = is_match and covered == stop - start or ends[stop]
    if word[stop] then
      seen[word[stop]] = (seen[word[stop]] or 0) + 1
    end
  end
end

local after

--- The positions that one occurrence of the term can reach from any of `starts`.
local function after_once(term, word, starts)
  if term.joint == "," then
    for _, member in ipairs(term.members) do
      starts = after(member, word, starts)
    end
    return starts
  end
  local ends = {}
  for _, member in ipairs(term.joint == "|" and term.members or {}) do
    for stop in pairs(after(member, word, starts)) do
      ends[stop] = true
    end
  end
  for start in pairs(starts) do
    if term.joint == "&" then
      add_interleavings(term.members, word, start, ends)
    elseif term.name and word[start] == term.name then
      ends[start + 1] = true
    end
  end
  return ends
end

function after(term, word, starts)
  local ends, laps = {}, 0
  while next(starts) do
    if laps >= term.min then
      local fresh = {}
      for start in pairs(starts) do
        fresh[start], ends[start] = not ends[start] or nil, true
      end
      starts = fresh
    end
    starts, laps = laps < term.max and after_once(term, word, starts) or {}, laps + 1
  end
  return ends
end

---@param term spec.Term
---@param word string[]
---@return boolean
function content.matches(term, word)
  return after(term, word, { true })[#word + 1] == true
end

--- Every word of at most `longest` names, shortest first.
---@param names string[]
---@param longest integer
---@return string[][]
function content.words(names, longest)
  local words = { {} }
  for _, word in ipairs(words) do
    for _, name in ipairs(#word < longest and names or {}) do
      words[#words + 1] = table.move(word, 1, #word, 1, { [#word + 1] = name })
    end
  end
  return words
end

--- The document whose root <r> has the word as its empty children.
---@param word string[]|string a string has a letter for each name
---@return string
function content.document(word)
  local names = type(word) == "string" and word:gsub(".", "%0 ") or table.concat(word, " ")
  return "<r>" .. names:gsub("(%S+) ?", "<%1/>") .. "</r>"
end

--- A document for each word, so many times over.
---@param words (string|string[])[] as for content.document
---@param times? integer
---@return string[]
function content.documents(words, times)
  local documents = {}
  for index = 1, #words * (times or 1) do
    documents[index] = content.document(words[(index - 1) % #words + 1])
  end
  return documents
end

return content
