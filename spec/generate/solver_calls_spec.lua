local leaves = require "spec.support.cases.leaves"
local random = require "spec.support.random"
local xylem = require "xylem"

local C_WITHIN_A = { unique = { "c" }, subset = { { "c", "a" } } }

local function tested(schema, constraints, nodes)
  return schema:generator { constraints = constraints, strategy = "continuation", limits = { nodes = nodes } }
end

local function assert_calls_below(most, generator)
  local calls = generator:stats().solver_calls
  assert.is_true(calls < most, calls .. " calls")
end

--- The automaton of a loop over the names that goes round as often as the limit lets it.
local function endless(shares)
  local automaton = { { from = "q", on = "$", p = 0 } }
  for name in ("abcdp"):gmatch(".") do
    automaton[#automaton + 1] = shares[name] and { from = "q", on = name, to = "q", p = shares[name] }
  end
  return automaton
end

--- A schema in which the root has this content, over the leaves and some more types.
local function nested(content, types)
  local notation = leaves.notation(content)
  for name, type in pairs(types) do
    notation.types[name] = type
  end
  return assert(xylem.schema.new(notation))
end

describe("solver calls stay rare on a large document", function()
  local BOTH_WAYS = { unique = { "a", "c" }, subset = { { "c", "a" }, { "a", "c" } } }
  local ONLY_A, ONLY_C = { automaton = endless { a = 1 } }, { automaton = endless { c = 1 } }

  for _, case in ipairs {
    { "a key within another leaf", endless { a = 0.5, c = 0.5 } },
    { "a key among other leaves", endless { a = 0.25, b = 0.5, c = 0.25 } },
    { "a key that outruns its parent up to the limit", endless { a = 0.1, c = 0.9 } },
    { "two keys that include each other", endless { a = 0.5, c = 0.5 }, constraints = BOTH_WAYS },
    { "a key that comes before its parent", "c{5000,}, b, a*" },
    { "a key in a bounded repeat", "(c, b?){5000,6000}, a*" },
    { "a key that leaves its parent no room to spare", "x, y", types = { x = ONLY_C, y = ONLY_A } },
    {
      "a parent that comes with counted siblings",
      endless { p = 0.1, c = 0.9 },
      types = { p = { content = "a, b{2,3}" } },
    },
  } do
    it("with " .. case[1], function()
      local generator = tested(nested(case[2], case.types or {}), case.constraints or C_WITHIN_A, 20000)
      local skeleton <close> = generator:skeleton(1)
      assert.is_true(skeleton:is_valid() and skeleton:elements() > 10000)
      assert_calls_below(60, generator)
    end)
  end
end)

describe("solver calls do not grow with the number of documents", function()
  local TWO_KEYS = { unique = { "b", "d" }, subset = { { "b", "a" }, { "d", "c" } } }

  for _, case in ipairs {
    { "where a refusal is about one of several keys", "a*, c*, b*, d*", TWO_KEYS, 15 },
    { "where a key repeats a fixed number of times", "c{20}, a*", C_WITHIN_A, 50 },
  } do
    it(case[1], function()
      local generator = tested(leaves.schema(case[2]), case[3])
      for index = 1, 500 do
        generator:skeleton(index):close()
      end
      assert.is_true(generator:stats().refusals > 0)
      assert_calls_below(case[4], generator)
    end)
  end
end)

describe("what is remembered of the solver's answers", function()
  -- A p is the only way to more a's: so many of them, in so many elements.
  for _, case in ipairs { { "a", 1, 2 }, { "a, b{2,3}", 1, 4 }, { "a{2}, (b & d)", 2, 5 } } do
    local content, gain, cost = table.unpack(case)

    it("offers just the choices that fit the limit, where a parent comes as " .. content, function()
      local schema = nested("(b | c | p)*", { p = { content = content } })
      for _, rng in random.cases(4) do
        local limit = rng:int(40, 120)
        local generator = tested(schema, C_WITHIN_A, limit)
        for index = 1, 3 do
          local skeleton <close> = generator:job(index):start { continuation = true }
          for choices in skeleton.choices, skeleton do
            local taken, offered = choices[1], {}
            for _, choice in ipairs(choices) do
              offered[choice.name or "$"] = choice
            end
            if taken.parent == "r" then
              local counts = skeleton:counts()
              local function fits(shortage)
                return skeleton:elements() + 1 + cost * math.max(0, -(-shortage // gain)) <= limit
              end
              assert.equal(fits(counts.c - counts.a), offered.b ~= nil)
              assert.equal(fits(counts.c - counts.a + 1), offered.c ~= nil)
              taken = rng:float() < 0.8 and offered.c or offered[rng:pick { "b", "p" }] or taken
            end
            skeleton:take(taken)
          end
          assert.is_true(skeleton:is_valid() and skeleton:elements() <= limit)
        end
      end
    end)
  end
end)
