local files = require "spec.support.files"
local lfs = require "lfs"
local transcript = require "spec.support.transcript"

local pages = { "README.md" }
for name in lfs.dir "docs" do
  pages[#pages + 1] = name:find "%.md$" and "docs/" .. name or nil
end
table.sort(pages)

--- The set of the names that links give to a page's headings.
local function anchors(path)
  local found = {}
  for heading in ("\n" .. files.read(path)):gmatch "\n#+ ([^\n]+)" do
    found[heading:lower():gsub("[^%w _-]", ""):gsub(" ", "-")] = true
  end
  return found
end

for _, page in ipairs(pages) do
  local text = files.read(page)

  describe(page, function()
    -- The experiments print timings, and have a spec of their own.
    if text:find "```console" and page ~= "docs/experiments.md" then
      it("shows what its code prints", function()
        local replayed, commands = transcript.replay(text)
        assert.is_true(commands > 0)
        assert.equal(text, replayed)
      end)
    end

    it("links only to files and headings that exist", function()
      local broken, prose = {}, text:gsub("```.-```", ""):gsub("`[^`\n]*`", "")
      for file, anchor in prose:gmatch "%]%(([^)#:]*)#?([^):]*)%)" do
        local path = file == "" and page or page:gsub("[^/]*$", "") .. file
        if not lfs.attributes(path) or anchor ~= "" and not anchors(path)[anchor] then
          broken[#broken + 1] = file .. "#" .. anchor
        end
      end
      assert.same({}, broken)
    end)
  end)
end
