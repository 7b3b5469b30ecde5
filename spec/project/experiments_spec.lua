local cli = require "spec.support.cli"
local files = require "spec.support.files"
local leaves = require "spec.support.cases.leaves"
local lfs = require "lfs"
local xmllint = require "spec.support.xmllint"

local EXPERIMENTS = lfs.currentdir() .. "/scripts/experiments/"
local DEPT = lfs.currentdir() .. "/schemas/dept/"

local function fields(line)
  local found = {}
  for field in line:gmatch("[^,]+") do
    found[#found + 1] = tonumber(field) or field
  end
  return found
end

--- Runs an experiment quickly, checks its table and its plot, and returns the rows of its CSV.
local function run(name, ...)
  local folder, script = files.folder(), EXPERIMENTS .. name .. ".lua"
  local printed = cli.succeeds(folder, { "run", script, "--quick", "-o", "a b/c", ... })
  local svg, csv = folder:read("a b/c/" .. name .. ".svg"), folder:read("a b/c/" .. name .. ".csv")
  xmllint.assert_valid { svg }
  assert.truthy(svg:find("<circle"))
  assert.falsy(svg:find("%f[%a]nan%f[%A]") or svg:find("%f[%a]inf%f[%A]"))
  local headings, rows = fields(csv:match("[^\n]+")), {}
  for line in csv:gmatch("\n([^\n]+)") do
    local row = {}
    for i, field in ipairs(fields(line)) do
      row[headings[i]] = field
    end
    rows[#rows + 1] = row
  end
  assert.is_true(#rows > 1)
  assert.equal(#rows + 3, select(2, printed:gsub("\n", "")))
  return rows
end

describe("the experiment", function()
  it("on strategies shows restarts growing, and the hybrid between the other two", function()
    local rows = run("strategies")
    assert.equal(0, rows[1].restarts)
    assert.equal(rows[1]["log2 likelihood"], rows[2]["log2 likelihood"])
    local restart, continuation, hybrid = table.unpack(rows, #rows - 2)
    assert.is_true(restart.restarts > 15)
    assert.equal(0, restart["solver calls"])
    assert.equal(0, continuation.restarts)
    assert.is_true(hybrid.restarts > 0 and hybrid.restarts <= 11)
    assert.is_true(restart["log2 likelihood"] < hybrid["log2 likelihood"])
    assert.is_true(hybrid["log2 likelihood"] < continuation["log2 likelihood"])
  end)

  it("on generators has each win on its own documents, once the r-generator is fitted", function()
    for _, row in ipairs(run("generators")) do
      if row.documents > 100 then
        assert.equal(row["made by"] == "restart" and "r" or "ct", row.winner)
        assert.is_true(row.ct < row.untuned and row.fitted < row.untuned)
      end
    end
  end)

  it("on policies puts the one that is learned from reuse distances first, on dialogues", function()
    local folder, rng = files.folder { ["r.dtd"] = leaves.dtd "a+" }, require("xylem").rng(1)
    for index = 1, 10 do
      local speakers, turns = { 1, 2 }, {}
      for turn = 1, 300 do
        speakers[turn % 2 + 1] = rng:float() < 0.1 and 10 + turn or speakers[turn % 2 + 1]
        turns[turn] = "a" .. speakers[turn % 2 + 1]
      end
      folder:write(("docs/%d.xml"):format(index), leaves.document(table.concat(turns, " ")))
    end
    local rows = run("policies", folder:path "r.dtd", folder:path "docs", "--leaf", "a")
    assert.equal("reuse", rows[1].policy)
    assert.is_true(rows[1].distance < 0.1 and rows[2].distance > 0.4)
  end)

  it("on the trade-off agrees with the formulas", function()
    for _, row in ipairs(run("tradeoff")) do
      local restarts = row.alpha ^ 2 / (1 - row.alpha ^ 2)
      assert.near(row.alpha / (1 + row.alpha), row.probability, 0.05)
      assert.near(restarts, row.restarts, 0.1 * math.sqrt(restarts * (restarts + 1)))
    end
  end)

  it("on termination finds that two walks in three end", function()
    local last = table.remove(run("termination"))
    assert.near(2 / 3, last.ended, 0.09)
    assert.is_true(last.low < last.ended and last.ended < last.high and last.high - last.low < 0.1)
  end)

  it("on treatments generates the corpus as often as each scores it", function()
    local expected = { weights = 1 / 16, binary = 4 / 27, ["binary-end-first"] = 1 / 27, sets = 1 / 4 }
    local rows = run("treatments")
    assert.equal(4, #rows)
    for _, row in ipairs(rows) do
      assert.near(expected[row.treatment], row.likelihood, 0.0001)
      assert.near(expected[row.treatment], row.frequency, 0.035)
    end
  end)

  it("on annotations has a corpus on which each generator wins", function()
    for _, row in ipairs(run("annotations")) do
      assert.equal(row.corpus == "listing" and "online" or "offline", row.winner)
      assert.near(row.online - row.offline, row["online lead"], 0.002)
      if row.corpus == "extremes" then
        local n = row.n
        local stopping = (n - 1) * math.log((n - 1) / n, 2) - math.log(n, 2)
        assert.near(2 - 2 * n - stopping, row["online lead"], 0.002)
      end
    end
  end)

  it("on inference finds that more documents let more unseen ones in, and the original all", function()
    local rows, fewer = run("inference"), {}
    assert.equal(12, #rows)
    for _, row in ipairs(rows) do
      if row.schema == "original" then
        assert.same({ 1, 1 }, { row.similarity, row.accepted })
      else
        assert.is_true(row.similarity > 0 and row.similarity <= 1)
        assert.is_true(row.accepted > (fewer[row.schema] or 0))
        fewer[row.schema] = row.accepted
      end
      assert.is_true(row["bits per element"] > 0)
    end
  end)

  it("on cost counts the choices that the test changes", function()
    local words = { DEPT .. "dept.dtd", DEPT .. "corpus", "--script", DEPT .. "constraints.lua" }
    local last = table.remove(run("cost", table.unpack(words)))
    assert.is_true(last.changed > 0 and last.changed < last.tests)
    -- The test steps in once for each department that would have had no employee.
    assert.near(1 - last["valid untested"], last.changed / last.documents, 0.08)
  end)

  it("on cost finds no tests where there are no constraints", function()
    for _, row in ipairs(run("cost", DEPT .. "dept.dtd", DEPT .. "corpus")) do
      assert.same({ 0, 0, 1 }, { row.tests, row.changed, row["valid untested"] })
    end
  end)
end)

describe("an experiment's report", function()
  it("keeps values as text in CSV and SVG", function()
    local folder = files.folder {
      ["report.lua"] = files.read(EXPERIMENTS .. "report.lua"),
      ["plot.lua"] = files.read(EXPERIMENTS .. "plot.lua"),
      ["odd.lua"] = [[
        require("report").publish("it's", "odd", {
          title = "<b> & c",
          rows = { { name = 'x,"y"', n = -1 }, { name = "=1+1", n = 2 } },
          columns = { { "name", "%s" }, { "n", "%d" } },
          panels = { { x = "name", y = "n" } },
        })]],
    }
    cli.succeeds(folder, "run odd.lua")
    assert.equal('name,n\n"x,""y""",-1\n\'=1+1,2\n', folder:read("it's/odd.csv"))
    assert.equal("<b> & c", xmllint.xpath(folder:read("it's/odd.svg"), "//*[local-name() = 'text'][1]"))
  end)
end)
