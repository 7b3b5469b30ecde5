local api = require "spec.support.api"
local files = require "spec.support.files"
local xylem = require "xylem"

local schema = assert(xylem.schema.new {
  namespaces = { c = "urn:c", p = "urn:p" },
  root = "r",
  types = {
    r = { content = "party" },
    party = { label = "p:Party", content = "id, note*, copy" },
    id = { label = "c:ID", text = "string" },
    note = { label = "c:Note", text = "string" },
    copy = { label = "c:Copy", text = "string" },
  },
})

local function generate(options)
  options.compact = true
  return table.concat(api.generate(schema, 30, options))
end

describe("a name in a script", function()
  local BANNED, SETTINGS = { Note = true }, { space = "urn:oasis:names" }
  local function is_banned(name)
    return BANNED[name]
  end

  it("is generated when nothing bans it", function()
    assert.contains("Note", generate {})
  end)

  for way, veto in pairs {
    ["its local name"] = function(choice)
      return choice.name ~= "Note"
    end,
    ["its prefixed name"] = function(choice)
      return choice.name ~= "c:Note"
    end,
    ["one name of each kind"] = function(choice)
      return not (choice.parent == "p:Party" and choice.name == "Note")
    end,
    ["a table that another function holds"] = function(choice)
      return not is_banned(choice.name)
    end,
    ["a long string, beside a comment and a message"] = function(choice) -- not "c:Note"
      return assert(choice.kind, "kind:") and choice.name ~= [[Note]]
    end,
    ["a field that it sets, in a table with other strings"] = function(choice)
      SETTINGS.Note = "09:00"
      return not SETTINGS[choice.name]
    end,
    ["joining the prefix to it"] = function(choice)
      return choice.name ~= ("%s:%s"):format("c", "Note")
    end,
    ["cutting the prefix off"] = function(choice)
      return (choice.name or ""):sub(3) ~= "Note"
    end,
    ["taking the prefixed name apart"] = function(choice)
      return (choice.name or ""):match ":(.*)" ~= "Note"
    end,
  } do
    it("can be vetoed by " .. way, function()
      assert.is_nil(generate({ limits = veto }):find "Note")
    end)
  end

  it("is shown with its prefix to a function that does not mention it", function()
    local seen = {}
    generate {
      limits = function(choice)
        seen[choice.name or choice.kind] = true
      end,
    }
    assert.same({ ["c:Note"] = true, ["c:Copy"] = true }, seen)
  end)

  it("keeps its prefix for a function that has it only in a message", function()
    local function copy(_, leaf)
      return "Copy at " .. leaf.path
    end
    assert.contains("Copy at /r/p:Party/c:Copy", generate { values = { Copy = copy } })
  end)

  for name, veto in pairs {
    Note = 'c.kind:find "x" or c.name ~= "Note"',
    ["{urn:c}Note"] = 'c.name ~= "{urn:c}Note"',
  } do
    it("is warned of when a function will not be shown it as " .. name, function()
      local path = files.folder():write("s.lua", ("return function(c) return %s end"):format(veto))
      local warnings = xylem.model.of(schema):generator({ limits = dofile(path) }).warnings
      assert.contains(('s.lua:1: this function has "%s", but'):format(name), warnings[1])
    end)
  end

  it("finds a value in leaf.values however it is spelt", function()
    local function copy(_, leaf)
      assert.equal(leaf.values["c:ID"], leaf.values["{urn:c}ID"])
      for name in pairs(leaf.values) do
        assert.matches("^c:", name)
      end
      return leaf.values.ID
    end
    assert.contains("Copy>seven<", generate { values = { ID = "seven", Copy = copy } })
  end)

  it("is local in leaf.path for a function that spells it so", function()
    local function copy(_, leaf)
      return tostring(leaf.path == "/r/Party/Copy")
    end
    assert.contains("Copy>true<", generate { values = { Copy = copy } })
  end)

  it("is local for a policy and a strategy that spell it so", function()
    local notes = 0
    local function decide(leaf)
      notes = notes + (leaf.name == "Note" and 1 or 0)
      return "new"
    end
    local function strategy(job)
      local skeleton = job:start()
      assert.equal("Note", skeleton:choices()[1].name)
      skeleton:grow()
      return skeleton
    end
    generate { annotate = decide, strategy = strategy }
    assert.is_true(notes > 0)
  end)
end)
