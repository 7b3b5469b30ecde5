local api = require "spec.support.api"
local examination = require "spec.support.naive.examination"
local random = require "spec.support.random"
local tree = require "spec.support.tree"
local valuation = require "spec.support.naive.valuation"
local xylem = require "xylem"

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
