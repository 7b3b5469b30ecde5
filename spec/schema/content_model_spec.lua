local api = require "spec.support.api"
local content = require "spec.support.naive.content"
local files = require "spec.support.files"
local random = require "spec.support.random"
local tree = require "spec.support.tree"
local xylem = require "xylem"

local function accepts(model, word)
  return api.fault(api.flat_schema(model), content.document(word)) == nil
end

describe("a content model", function()
  for _, case in ipairs {
    { "a{3}", yes = { "aaa" }, no = { "", "aa", "aaaa" } },
    { "a{2,}", yes = { "aa", "aaaaaaa" }, no = { "a" } },
    { "a{0}, b", yes = { "b" }, no = { "ab" } },
    { "(a, b){1,2}", yes = { "ab", "abab" }, no = { "aba", "ababab" } },
    { "(a?){2,3}", yes = { "", "a", "aaa" }, no = { "aaaa" } },
    { "(a{1,2}){2}", yes = { "aa", "aaa", "aaaa" }, no = { "a", "aaaaa" } },
    { "(a{3,4}){1,2}", yes = { "aaa", "aaaaaa" }, no = { "aaaaa" } },
    { "a{0,2}, a{2}", yes = { "aa", "aaaa" }, no = { "a", "aaaaa" } },
    { "(a* | (b*){1,2}){0,2}", yes = { "aabb", "ba" }, no = { "bab" } },
    { "a & b", yes = { "ab", "ba" }, no = { "", "a", "aba" } },
    { "a & b? & c{2}", yes = { "cac", "bcca" }, no = { "ac", "accc", "abbcc" } },
    { "(a | b) & c", yes = { "ca", "bc" }, no = { "abc", "c" } },
    { "(a & b)?, c", yes = { "c", "bac" }, no = { "ac", "acb" } },
    { "(a & b)*", yes = { "", "abba" }, no = { "aabb", "aba" } },
    { "(a & b?), b", yes = { "ab", "abb", "bab" }, no = { "a", "ba", "abbb" } },
    { "(a & b) | (a, c)", yes = { "ab", "ba", "ac" }, no = { "a", "bc" } },
  } do
    it(case[1] .. " has its language", function()
      for _, word in ipairs(case.yes) do
        assert(accepts(case[1], word), "refused " .. word)
      end
      for _, word in ipairs(case.no) do
        assert(not accepts(case[1], word), "accepted " .. word)
      end
    end)
  end

  describe("with large bounds", function()
    it("counts exactly", function()
      for count, is_valid in pairs { [29999] = false, [30000] = true, [30002] = true, [30003] = false } do
        assert.equal(is_valid, accepts("a{30000,30002}", ("a"):rep(count)), count)
      end
    end)

    it("is not unfolded", function()
      local model = xylem.model.of(api.flat_schema "(a{1,1000000000}, b){0,1000000000}")
      assert.is_true(#model:transitions "r" < 10)
    end)

    it("generates within them", function()
      for _, document in ipairs(api.generate(api.flat_schema "a{5000,5002}", 5)) do
        assert.near(5001, #tree.word(tree.parse(document)), 1)
      end
    end)

    it("accepts no wrong word when it is also ambiguous", function()
      assert.is_false(accepts("(a{5000,6000}){1,2}", ("a"):rep(7000)))
      assert.is_true(accepts("(a{5000,6000}){1,2}", ("a"):rep(12000)))
    end)

    it("names the limit where it cannot follow an ambiguous count", function()
      local fault = api.fault(api.flat_schema "(a{5000,6000}){2}", content.document(("a"):rep(10000)))
      assert.is_true(fault == nil or fault:find("limit automaton-size", 1, true) ~= nil, fault)
    end)
  end)

  it("whose automaton is too large is refused by the limit's name", function()
    local schema = api.flat_schema("(a | b)*, a" .. (", (a | b)"):rep(20))
    local path = files.folder():write("doc.xml", content.document "a")
    assert.contains("limit automaton-size", (select(2, xylem.check(schema, path))))
  end)
end)

for _, family in ipairs {
  { "in DTD syntax", names = { "a", "b", "c" }, longest = 4 },
  { "with counted repeats", names = { "a", "b" }, longest = 6, counted = true },
  { "with &", names = { "a", "b", "c" }, longest = 4, counted = true, all = true, depth = 2 },
} do
  describe("random content models " .. family[1], function()
    it("accept just the short words that a naive matcher accepts", function()
      local words = content.words(family.names, family.longest)
      local documents = content.documents(words)
      local paths = files.folder():write_all(documents)
      for _, rng in random.cases(120) do
        local term = content.random(rng, family)
        local faults = api.faults(api.flat_schema(content.format(term)), paths)
        for index, word in ipairs(words) do
          local fault = faults[paths[index]]
          if content.matches(term, word) ~= not fault then
            assert(false, ("%s on %s: %s"):format(content.format(term), documents[index], fault or "valid"))
          end
        end
      end
    end)

    it("generate only words that a naive matcher accepts", function()
      for _, rng in random.cases(120) do
        local term = content.random(rng, family)
        for _, document in ipairs(api.generate(api.flat_schema(content.format(term)), 8)) do
          assert(content.matches(term, tree.word(tree.parse(document))), content.format(term) .. document)
        end
      end
    end)
  end)
end
