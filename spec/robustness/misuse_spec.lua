-- Misuse from Lua raises, and leaves the module usable. The sanitizers see to leaks.
local api = require "spec.support.api"
local files = require "spec.support.files"
local lfs = require "lfs"
local library = require "spec.support.cases.library"
local lists = require "spec.support.lists"
local xylem = require "xylem"

local JUNK = table.pack(nil, false, -1, 0.5, 0 / 0, math.mininteger, "\0\xFF", {}, { {} }, type, io.stdin)

local MANUAL = ""
for page in lfs.dir "docs" do
  MANUAL = MANUAL .. (page:find "%.md$" and files.read("docs/" .. page) or "")
end

--- The functions of a table, and of the tables in it, by name. Those that the manual has are public.
local function functions_in(module, prefix, found)
  for key, value in pairs(module) do
    if type(value) == "function" and MANUAL:find("[.:`]" .. key .. "[(` ]") then
      found[prefix .. key] = value
    elseif type(value) == "table" and not key:find "^__" then
      functions_in(value, prefix .. key .. ".", found)
    end
  end
  return found
end

local function public_functions(module, prefix)
  local found = functions_in(module, prefix, {})
  assert(next(found), "the manual has no function of " .. prefix)
  return found
end

--- Calls with each piece of junk after each list of sound arguments.
local function assert_refuses_cleanly(name, action, leads)
  for _, lead in ipairs(leads) do
    for index = 1, JUNK.n do
      local arguments = { table.unpack(lead) }
      arguments[#lead + 1] = JUNK[index]
      local ok, problem = pcall(action, table.unpack(arguments, 1, #lead + 1))
      local is_slip = not ok and tostring(problem):find "attempt to"
      assert(not is_slip, ("%s with %s as argument %d: %s"):format(name, JUNK[index], #lead + 1, problem))
    end
  end
end

describe("an argument of the wrong type", function()
  local model, schema, home

  setup(function()
    model, schema = library.model()
    home = lfs.currentdir()
    package.path = ("%s/lua/?.lua;%s/lua/?/init.lua;%s"):format(home, home, package.path)
    lfs.chdir(files.folder().root)
  end)

  teardown(function()
    lfs.chdir(home)
  end)

  it("is refused in words by every function of the module", function()
    local leads = { {}, { schema }, { schema, library.CORPUS }, { 1 }, { { "a" } } }
    for name, action in pairs(public_functions(xylem, "xylem.")) do
      assert_refuses_cleanly(name, action, leads)
    end
  end)

  it("is refused in words by every method", function()
    local generator = model:generator()
    local job = generator:job(1)
    for _, object in ipairs { schema, model, generator, job, job:draw(), xylem.rng(1) } do
      local class = getmetatable(object)
      for name, action in pairs(public_functions(class.__index, class.__name .. ":")) do
        if not name:find ":close$" then
          assert_refuses_cleanly(name, action, { { object }, { object, 1 }, { object, "name" } })
        end
      end
    end
  end)

  it("is refused in words as the value of any option", function()
    local keys = lists.matches(files.read(home .. "/lua/xylem/options.lua"), "%-%-%-@field ([%l_]+)%?")
    assert.is_true(#keys > 0)
    for _, key in ipairs(keys) do
      assert_refuses_cleanly(key, function(junk)
        model:generator({ [key] = junk }):document(1)
      end, { {} })
      assert_refuses_cleanly(key, function(junk)
        xylem.learn(schema, library.CORPUS .. "/station.xml", { [key] = junk })
      end, { {} })
    end
  end)
end)

describe("an argument out of range", function()
  it("is refused in its own words", function()
    local model, schema = library.model()
    assert.contains("did you mean 'schema'", api.raised(xylem.model.of, schema, { model = "shema" }))
    assert.contains("whole number of trials", api.raised(xylem.estimate.share, 0, type))
    assert.contains("too many digits", api.raised(xylem.dist.decimal, 0, 1e308))
    assert.contains("'samples'", api.raised(model.query, model, "//book[1]", { samples = 0 }))
    assert.contains("'tries'", api.raised(xylem.generalize.greedy_mdl, { tries = 0 }))
    assert.contains("'testers'", api.raised(xylem.generalize.greedy, { testers = { type, 5 } }))
  end)

  it("does not compress a repair that is returned as a string", function()
    local schema = api.dtd "<!ELEMENT r EMPTY>"
    local path = files.folder():write("a.xml", "<r/>")
    assert.contains("<r/>", assert(xylem.repair(schema, path, { gzip = true })).xml)
  end)
end)

describe("a skeleton", function()
  it("says so in every method once it is closed", function()
    local skeleton = library.model():generator():skeleton(1)
    skeleton:close()
    skeleton:close()
    for name, method in pairs(public_functions(getmetatable(skeleton).__index, "skeleton:")) do
      if name ~= "skeleton:close" then
        assert.contains("closed", api.raised(method, skeleton, { edge = 0 }), name)
      end
    end
  end)

  it("keeps its generator and model from the collector", function()
    local skeleton = library.model():generator():skeleton(1)
    collectgarbage()
    collectgarbage()
    assert.is_true(skeleton:is_valid())
  end)
end)

describe("a callback", function()
  local model

  setup(function()
    model = library.model()
  end)

  for name, options_with in pairs {
    ["for a value"] = function(misbehave)
      return { values = { title = function() return misbehave() or "T" end } }
    end,
    ["for a key"] = function(misbehave)
      return { values = { ["@id"] = function(rng) return misbehave() or "k" .. rng:int(1, 1e6) end } }
    end,
    ["that vetoes"] = function(misbehave)
      return { limits = function() return misbehave() end }
    end,
    ["that annotates"] = function(misbehave)
      return { annotate = function() return misbehave() or "new" end }
    end,
    ["that is a strategy"] = function(misbehave)
      return { strategy = function(job) return misbehave() or job:draw() end }
    end,
  } do
    --- What comes of one bad call. The generator must then work as if there had been none.
    local function outcome_of(misbehave)
      local generator, is_armed = nil, false
      generator = model:generator(options_with(function()
        if is_armed then
          is_armed = false
          misbehave(generator)
        end
      end))
      local expected = generator:document(1)
      is_armed = true
      local thread = coroutine.create(generator.document)
      local ok, result = coroutine.resume(thread, generator, 1)
      coroutine.close(thread)
      assert.equal(expected, generator:document(1))
      return ok, result
    end

    it(name .. " can raise", function()
      local ok, problem = outcome_of(function()
        error "on purpose"
      end)
      assert.is_false(ok)
      assert.contains("on purpose", problem)
    end)

    it(name .. " can yield, or is told that it cannot", function()
      local ok, result = outcome_of(function()
        coroutine.yield "paused"
      end)
      assert.contains(ok and "paused" or "yield", result)
    end)

    it(name .. " can use its own generator, or is told that it cannot", function()
      local ok, result = outcome_of(function(generator)
        generator:document(2)
      end)
      assert.contains(ok and "<library>" or "in use", result)
    end)
  end
end)
