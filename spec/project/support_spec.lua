-- The other specs trust these judges, so each must be able to say no.
local content = require "spec.support.naive.content"
local files = require "spec.support.files"
local shell = require "spec.support.shell"
local statistics = require "spec.support.statistics"
local xmllint = require "spec.support.xmllint"

describe("the chi-squared test", function()
  it("has the tabulated critical values", function()
    assert.near(0.05, statistics.tail(3.841, 1), 1e-4)
    assert.near(0.01, statistics.tail(9.210, 2), 1e-4)
    assert.near(0.001, statistics.tail(20.515, 5), 1e-5)
    assert.near(0.05, statistics.tail(124.342, 100), 1e-4)
  end)

  it("accepts a perfect fit", function()
    assert.equal(1, statistics.p_value({ a = 500, b = 500 }, { a = 0.5, b = 0.5 }))
  end)

  it("rejects a loaded coin", function()
    assert.near(0, statistics.p_value({ a = 600, b = 400 }, { a = 0.5, b = 0.5 }), 1e-9)
  end)

  it("rejects an impossible outcome", function()
    assert.equal(0, statistics.p_value({ a = 500, b = 500, c = 1 }, { a = 0.5, b = 0.5 }))
  end)
end)

describe("xmllint's verdicts", function()
  it("tell the valid, the invalid and the malformed apart in one batch", function()
    local folder = files.folder { ["r.dtd"] = "<!ELEMENT r EMPTY>" }
    local paths = folder:write_all { "<r>x</r>", "<r/>", "<r>" }
    local faults = xmllint.faults(paths, { dtd = folder:path "r.dtd" })
    assert.is_string(faults[paths[1]])
    assert.is_nil(faults[paths[2]])
    assert.is_string(faults[paths[3]])
  end)

  it("are held against another judge's, both ways", function()
    local folder = files.folder { ["r.dtd"] = "<!ELEMENT r EMPTY>" }
    local paths, against = folder:write_all { "<r>x</r>", "<r/>" }, { dtd = folder:path "r.dtd" }
    xmllint.assert_agrees({ [paths[1]] = "invalid" }, paths, against)
    for _, faults in ipairs { {}, { [paths[1]] = "invalid", [paths[2]] = "invalid" } } do
      assert.has_error(function()
        xmllint.assert_agrees(faults, paths, against)
      end)
    end
  end)

  it("are withheld when the schema is at fault", function()
    local folder = files.folder { ["r.dtd"] = "<!ELEMENT r" }
    assert.has_error(function()
      xmllint.faults(folder:write_all { "<r/>" }, { dtd = folder:path "r.dtd" })
    end)
  end)
end)

describe("the naive matcher", function()
  it("counts nested repeats", function()
    local term = { joint = ",", min = 1, max = 2, members = { { name = "a", min = 3, max = 4 } } }
    local lengths = {}
    for _, word in ipairs(content.words({ "a" }, 10)) do
      lengths[#lengths + 1] = content.matches(term, word) and #word or nil
    end
    assert.same({ 3, 4, 6, 7, 8 }, lengths)
  end)
end)

describe("a child process", function()
  it("does not inherit the sanitizer", function()
    assert.not_contains("LD_PRELOAD=", shell.output { "env" })
  end)
end)
