local api = require "spec.support.api"
local files = require "spec.support.files"
local list = require "xylem.list"
local random = require "spec.support.random"
local random_xsd = require "spec.support.cases.random_xsd"
local xerces = require "spec.support.xerces"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local function texts(documents)
  return list.map(documents, function(document)
    return document.xml
  end)
end

it("validators agree with the labels of suites for random XSDs", function()
  local count = 0
  for seed, rng in random.cases(15) do
    local case = random_xsd.case(rng)
    local suite = case and xylem.suite(case.schema, { seed = seed }) or { valid = {}, invalid = {} }
    local documents = texts(list.concat { suite.valid, suite.invalid })
    local paths = files.folder():write_all(documents)
    local first = case and xmllint.faults(paths, { xsd = case.path })
    local second = case and xerces.judge(case.path, case.target, documents)
    for index, path in ipairs(paths) do
      -- Each validator has faults of its own, so a label is wrong only if both say so.
      local is_valid = index <= #suite.valid
      local agrees = (first[path] == nil) == is_valid or (second[index] == nil) == is_valid
      assert(agrees, ("seed %d: %s\n%s\n%s"):format(seed, first[path], documents[index], case.text))
      count = count + 1
    end
  end
  assert.is_true(count > 100)
end)

--- A tree of types with random counts and facets, and each way to get one of those wrong by one.
local function random_rules(rng)
  local numbers, build = {}, nil
  local function number(value)
    numbers[#numbers + 1] = value
    local index = #numbers
    return function()
      return numbers[index]
    end
  end
  function build(name, depth)
    if depth == 0 or rng:int(1, 3) == 1 then
      local least, most, is_text = number(rng:int(2, 4)), number(rng:int(6, 9)), rng:int(0, 1) == 0
      return function(types)
        types[name] = {
          text = is_text and { minLength = least(), maxLength = most() }
            or { type = "int", minInclusive = least(), maxInclusive = most() },
        }
      end
    end
    local children = {}
    for index = 1, rng:int(1, 3) do
      children[index] = { name = name .. index, least = number(rng:int(0, 2)), most = number(rng:int(3, 4)) }
      children[index].describe = build(name .. index, depth - 1)
    end
    return function(types)
      types[name] = {
        content = table.concat(
          list.map(children, function(child)
            child.describe(types)
            return ("%s{%d,%d}"):format(child.name, math.max(child.least(), 0), child.most())
          end),
          ", "
        ),
      }
    end
  end
  local describe = build("r", 3)
  return numbers,
    function()
      local types = {}
      describe(types)
      return assert(xylem.schema.new { root = "r", types = types })
    end
end

it("a suite tells its schema from each that has one number wrong", function()
  for seed, rng in random.cases(6) do
    local numbers, schema = random_rules(rng)
    local suite = xylem.suite(schema())
    for index, right in ipairs(numbers) do
      for _, wrong in ipairs { right + 1, right > 0 and right - 1 or nil } do
        numbers[index] = wrong
        local mutant = schema()
        local is_caught = not xylem.check(mutant, texts(suite.valid))
          or #select(3, xylem.check(mutant, texts(suite.invalid))) < #suite.invalid
        assert(is_caught, ("seed %d: %d for %d"):format(seed, wrong, right))
      end
      numbers[index] = right
    end
    assert.same({}, api.faults(schema(), files.folder():write_all(texts(suite.valid))))
  end
end)
