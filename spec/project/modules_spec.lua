local xylem = require "xylem"

describe("a module of the first release", function()
  it("loads under the name that it had", function()
    for name in io.lines "spec/fixtures/modules-1.txt" do
      assert.is_true(pcall(require, name), name)
    end
  end)

  it("is the same one under both names", function()
    local generator = xylem.model.of(assert(xylem.schema.new { root = "r", types = { r = {} } })):generator()
    assert.equal((require "xylem.generate.generator"), (require "xylem.generator"))
    assert.equal(1, require("xylem.job").new(generator, 1).index)
  end)
end)
