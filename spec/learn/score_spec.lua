local cli = require "spec.support.cli"
local dept = require "spec.support.cases.dept"
local files = require "spec.support.files"

describe("a script for xylem score", function()
  local function said(script, words)
    local folder = files.folder { ["r.dtd"] = "<!ELEMENT r EMPTY>", ["a.xml"] = "<r/>", ["b.xml"] = "<b/>" }
    folder:write("s.lua", script)
    return select(2, cli.succeeds(folder, "score --script s.lua r.dtd " .. words))
  end

  it("has each document that it skips named", function()
    assert.contains("b.xml:1:", said("return { skip_invalid = true }", "a.xml b.xml"))
  end)

end)

describe("xylem score", function()
  local LOG2_OF_D0 = math.log(1 / 27, 2)
  local folder

  setup(function()
    folder = files.folder {
      ["dept.dtd"] = dept.dtd,
      ["dept.lua"] = dept.notation,
      ["d0.xml"] = dept.d0,
      ["renamed.xml"] = dept.d0:gsub("Ines", "Omar"),
      ["junior.xml"] = dept.d0:gsub("<Juniors/>", "<Juniors><Emp><Name/></Emp></Juniors>"),
      ["invalid.xml"] = "<Dept/>",
    }
    cli.succeeds(folder, "learn --schema dept.dtd --model schema -o m.json d0.xml")
  end)

  it("prints the likelihood", function()
    assert.matches("log2 likelihood +%-4%.7549\n", (cli.succeeds(folder, "score m.json d0.xml")))
  end)

  it("adds up over a corpus", function()
    local score = cli.json(folder, "score --json m.json d0.xml d0.xml")
    assert.near(2 * LOG2_OF_D0, score.log2_likelihood, 1e-9)
    assert.near(-LOG2_OF_D0 / 8, score.bits_per_element, 1e-9)
  end)

  it("looks at structure, not values", function()
    assert.near(LOG2_OF_D0, cli.json(folder, "score --json m.json renamed.xml").log2_likelihood, 1e-9)
  end)

  it("takes a schema that states its probabilities", function()
    assert.near(0.021168, 2 ^ cli.json(folder, "score --json dept.lua d0.xml").log2_likelihood, 1e-9)
  end)

  it("says where a document does what the model never does", function()
    local stdout, stderr = cli.succeeds(folder, "score m.json junior.xml")
    assert.contains("-inf", stdout)
    assert.contains("junior.xml:10:", stderr)
  end)

  it("keeps its JSON sound when the likelihood is 0", function()
    local score = cli.json(folder, "score --json m.json junior.xml")
    assert.is_nil(score.log2_likelihood)
    assert.equal(10, score.documents[1].impossible_line)
  end)

  it("bounds the likelihood by each skeleton's share of the corpus", function()
    local score = cli.json(folder, "score --json dept.lua d0.xml renamed.xml junior.xml")
    assert.near(math.log((2 / 3) ^ 2 / 3, 2), score.log2_upper_bound, 1e-9)
  end)

  it("names the least likely document first, and its rarest choice", function()
    local stdout = cli.succeeds(folder, "score --smoothing 0.1 m.json d0.xml junior.xml")
    assert.matches("bits\n[^\n]*junior.xml:10: <Juniors> has <Emp> here[^\n]*\n[^\n]*d0.xml", stdout)
  end)

  it("ranks schemas by their fit, and those that refuse documents last", function()
    folder:write("loose.dtd", (dept.dtd:gsub("%(Name, Tel%*%)", "(Name | Tel)*")))
    folder:write("strict.dtd", (dept.dtd:gsub("Tel%*", "Tel+")))
    local score = cli.json(folder, "score --json --fit strict.dtd loose.dtd dept.dtd d0.xml junior.xml")
    local best, second, last = table.unpack(score.models)
    assert.same({ "dept.dtd", "loose.dtd", "strict.dtd" }, { best.model, second.model, last.model })
    assert.equal(1, #last.skipped)
  end)

  it("refuses an invalid document", function()
    assert.contains("invalid.xml:1: found the end of <Dept>", cli.refuses(folder, "score m.json invalid.xml"))
  end)
end)
