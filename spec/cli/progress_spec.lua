local api = require "spec.support.api"
local files = require "spec.support.files"
local jobs = require "spec.support.jobs"
local xylem = require "xylem"

describe("progress", function()
  local SLOW = "xylem generate m.json --script s.lua -n 8 -o out/ "
  local LINE = "\r\27%[Kgenerating: %d+%%, [%d.]+ k?B, [%d.]+ k?B/s, %d+:%d%d left"

  for _, count in ipairs { 1, 2 } do
    it("shows on a terminal, and is erased, with --jobs " .. count, function()
      local result = jobs.shell(jobs.folder "spin(0.04)", SLOW .. "-j " .. count, true)
      assert.matches(LINE, result.stdout)
      assert.matches("left\r\27%[K$", result.stdout)
    end)
  end

  it("does not show when quiet, or elsewhere", function()
    local folder = jobs.folder "spin(0.02)"
    assert.equal("", jobs.shell(folder, SLOW .. "-j 1 --quiet", true).stdout)
    assert.equal("", jobs.shell(folder, SLOW .. "-j 1").stderr)
  end)

  it("shows within one file, and makes way for a message", function()
    local folder = files.folder { ["r.dtd"] = "<!ELEMENT r (#PCDATA)>" }
    local script = "{ echo '<r>'; seq 90000; sleep 0.2; seq 90000; echo '</r>'; }"
      .. " | xylem learn --schema r.dtd -o m.json -"
    local screen = jobs.shell(folder, script, true).stdout
    assert.matches("learning: [%d.]+ kB, [^\r]*B/s\r.*%[Klearned from 1", screen)
  end)

  --- Makes the next report due.
  local function pause()
    local stop = os.clock() + 0.11
    repeat
    until os.clock() > stop
  end

  it("gives the share of a document that is being written, and of a file being read", function()
    local folder, shares, years = jobs.folder(), {}, 0
    local function year()
      years = years + 1
      return years == 8000 and pause() or "1999"
    end
    local function progress(share)
      shares[#shares + 1] = share > 0.001 and share or nil
    end
    local model = assert(xylem.model.load(folder:path "m.json"))
    local given = { scale = 8000, values = { year = year }, progress = progress }
    model:generator(given):write(folder:path "b.xml", 1)
    assert.is_true(shares[1] < 0.9)
    assert.equal(1, shares[#shares])

    shares = {}
    local corpus = { folder:write("a.xml", "<invalid/>"), folder:path "b.xml" }
    local schema = assert(xylem.schema.load(folder:path "library.dtd"))
    assert(xylem.learn(schema, corpus, { skip_invalid = pause, progress = progress }))
    assert.is_true(shares[1] < 0.9)
    assert.equal(1, shares[#shares])
  end)

  it("raises what its function raises", function()
    local folder = jobs.folder()
    local function progress()
      error("enough", 0)
    end
    local given = { values = { title = function() return pause() or "A" end }, progress = progress }
    local generator = assert(xylem.model.load(folder:path "m.json")):generator(given)
    assert.equal("enough", api.raised(generator.write, generator, folder:path "out.xml", 1, 1000))
    jobs.assert_nothing_new(folder)
  end)
end)
