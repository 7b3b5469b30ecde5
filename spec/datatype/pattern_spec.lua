local api = require "spec.support.api"
local content = require "spec.support.naive.content"
local datatypes = require "spec.support.datatypes"
local files = require "spec.support.files"
local leaves = require "spec.support.cases.leaves"
local lists = require "spec.support.lists"
local random = require "spec.support.random"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local function within(pattern, is_key)
  return { constraints = { domain = { a = { pattern = pattern } }, unique = is_key and { "a" } or nil } }
end

describe("a random pattern, against a naive matcher,", function()
  local LETTERS = { "x", "y", "1" }
  -- Each atom has just these of the letters, and those that are closed have no other characters.
  local CLOSED = { x = "x", y = "y", ["1"] = "1", ["[x-y]"] = "xy", ["[1y]"] = "1y", ["[1xy-[y]]"] = "1x" }
  local OPEN = { ["."] = "xy1", ["[^x]"] = "y1", ["\\d"] = "1", ["\\D"] = "xy", ["\\p{Ll}"] = "xy" }

  local function atoms_of(...)
    local letters, names = {}, {}
    for _, atoms in ipairs { ... } do
      for atom, matched in pairs(atoms) do
        letters[atom], names[#names + 1] = matched, atom
      end
    end
    table.sort(names)
    return names, letters
  end

  local function over_letters(term, letters)
    local members = {}
    for letter in (term.name and letters[term.name] or ""):gmatch(".") do
      members[#members + 1] = { name = letter, min = 1, max = 1 }
    end
    for index, member in ipairs(term.members or {}) do
      members[index] = over_letters(member, letters)
    end
    return { joint = term.joint or "|", members = members, min = term.min, max = term.max }
  end

  local function draw(rng, ...)
    local names, letters = atoms_of(...)
    local term = content.random(rng, { names = names, depth = 2, counted = true })
    return content.format(term):gsub(", ", ""):gsub(" ", ""), over_letters(term, letters)
  end

  local function longest(term)
    local length = term.name and 1 or 0
    for _, member in ipairs(term.members or {}) do
      length = term.joint == "," and length + longest(member) or math.max(length, longest(member))
    end
    return (length == 0 or term.max == 0) and 0 or length * term.max
  end

  it("accepts the same values", function()
    local words, values, answers = content.words(LETTERS, 4), {}, {}
    for index, word in ipairs(words) do
      values[index] = table.concat(word)
    end
    local schema, paths = leaves.schema "a", files.folder():write_all(datatypes.documents(values))
    for _, rng in random.cases(50) do
      local pattern, term = draw(rng, CLOSED, OPEN)
      local faults = api.faults(schema, paths, within(pattern))
      for index, word in ipairs(words) do
        local is_match = content.matches(term, word)
        assert(is_match == not faults[paths[index]], ("'%s' against %s"):format(values[index], pattern))
        answers[is_match] = true
      end
    end
    assert.same({ [true] = true, [false] = true }, answers)
  end)

  it("generates only values that match", function()
    for _, rng in random.cases(150) do
      local pattern, term = draw(rng, CLOSED)
      local document = api.generate(leaves.schema "a{10}", 1, within(pattern))[1]
      for _, value in ipairs(leaves.values(document, "a")) do
        assert(content.matches(term, lists.matches(value, ".")), ("'%s' against %s"):format(value, pattern))
      end
    end
  end)

  it("has room for a key of just as many leaves as it has values", function()
    for _, rng in random.cases(40) do
      local pattern, term
      repeat
        pattern, term = draw(rng, CLOSED)
      until longest(term) <= 5
      local size = 0
      for _, word in ipairs(content.words(LETTERS, 5)) do
        size = size + (content.matches(term, word) and 1 or 0)
      end
      local given, full = within(pattern, true), leaves.schema(("a{%d}"):format(size))
      assert.is_nil(api.fault(full, api.generate(full, 1, given)[1], given), pattern)
      assert.is_false(xylem.check(leaves.schema(("a{%d}"):format(size + 1)), nil, given), pattern)
    end
  end)
end)

describe("a pattern, against xmllint,", function()
  local XSD = [[<schema xmlns="http://www.w3.org/2001/XMLSchema">
    <element name="r"><complexType><sequence><element name="a" maxOccurs="unbounded">
      <simpleType><restriction base="string"><pattern value="%s"/></restriction></simpleType>
    </element></sequence></complexType></element></schema>]]
  local PROBES = { "", " ", "\t", "\n", "a", "Z", "7", "_", "-", ":", ".", "^", "$", "é", "Ω", "×", "a b" }

  for _, pattern in ipairs {
    "123-5[0-9]{3}",
    "[A-Z]{2}\\d{2}( \\d{4}){2,3}",
    "[^@]+@[^.]+\\.[a-z]{2,}",
    "\\i\\c*",
    "\\w+",
    "\\W",
    "\\s",
    "\\S\\s\\S",
    ".",
    "$|^",
    "[\\-^]",
    "[a-z-[aeiou]]",
    "\\p{Lu}\\p{Ll}*",
    "\\P{L}",
    "\\p{IsGreek}+",
    "[<&>\"']{1,3}",
    "[\\t\\n\\r]{2}",
    "[😀-😏]|é",
  } do
    local function against()
      return { xsd = files.folder():write("s.xsd", XSD:format(datatypes.escaped(pattern))) }
    end

    it("accepts the same values for " .. pattern, function()
      local paths = files.folder():write_all(datatypes.documents(PROBES))
      xmllint.assert_agrees(api.faults(leaves.schema "a", paths, within(pattern)), paths, against())
    end)

    it("generates values that it accepts for " .. pattern, function()
      xmllint.assert_valid(api.generate(leaves.schema "a{60}", 1, within(pattern)), against())
    end)
  end
end)

describe("a pattern", function()
  for pattern, message in pairs {
    ["(a"] = "expected ')'",
    ["a)"] = "closes nothing",
    ["[a"] = "expected ']'",
    ["[z-a]"] = "a range must run",
    ["*a"] = "something to repeat",
    ["a{3,2}"] = "wrong way round",
    ["a\\"] = "expected a character",
    ["\\q"] = "no escape \\q",
    ["\\p{Xx}"] = "no escape \\p{Xx}",
    ["\\p{L"] = "a category such as",
    ["(a|b)*a(a|b){40}"] = "limit pattern-size",
    ["((a{999}){999}){999}"] = "limit pattern-size",
  } do
    it("is refused with a reason when it is " .. pattern, function()
      assert.contains(message, api.raised(api.generate, leaves.schema "a", 1, within(pattern)))
    end)
  end

  it("that matches nothing keeps its leaf out of documents", function()
    for _, document in ipairs(api.generate(leaves.schema "a?, b", 20, within "[a-[a]]")) do
      assert.equal("b", leaves.word(document))
    end
  end)

  it("never takes a branch that has only characters that XML forbids", function()
    local document = api.generate(leaves.schema "a{50}", 1, within "[^\\t\\n\\r -\u{10FFFF}]y|éz")[1]
    assert.equal(("éz"):rep(50), table.concat(leaves.values(document, "a")))
  end)
end)
