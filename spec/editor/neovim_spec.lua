local cli = require "spec.support.cli"
local files = require "spec.support.files"
local json = require "dkjson"
local library = require "spec.support.cases.library"
local shell = require "spec.support.shell"

local DRAFT = [[
<library>
  <name>𝒩ook</name>
  <book id="b1" genre="Poetry"><titel>𝒯</titel><author>A</author></book>
  <member><name>𝒜</name><loan book="b1"/></member>
</library>
]]

-- It runs in Neovim, after the lines that docs/editors.md gives.
local SESSION = [[
local seen = {}
local function wait_for(test)
  assert(vim.wait(30000, test, 10), "waited in vain")
end
local function faults()
  return vim.tbl_map(function(each)
    return vim.api.nvim_buf_get_lines(0, each.lnum, each.lnum + 1, true)[1]:sub(each.col + 1, each.end_col)
  end, vim.diagnostic.get(0))
end
local function ask(method, line, after)
  local text = vim.api.nvim_buf_get_lines(0, line - 1, line, true)[1]
  vim.api.nvim_win_set_cursor(0, { line, (select(2, text:find(after, 1, true))) })
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  return select(2, next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 30000))).result
end
local ok, problem = pcall(function()
  vim.cmd "edit draft.xml"
  wait_for(function() return #faults() > 0 end)
  seen.faults = faults()
  seen.hover = ask("hover", 3, "<bo").contents.value
  seen.definition = ask("definition", 4, 'book="').range.start
  vim.lsp.util.apply_workspace_edit(ask("codeAction", 3, "<")[1].edit, "utf-16")
  wait_for(function() return #faults() == 0 end)
  local line = vim.api.nvim_buf_get_lines(0, 3, 4, true)[1]
  local column = line:find("</member>", 1, true) - 1
  vim.api.nvim_buf_set_text(0, 3, column, 3, column, { "<l" })
  local item = ask("completion", 4, "/><l").items[1]
  vim.lsp.util.apply_text_edits({ item.textEdit }, vim.api.nvim_get_current_buf(), "utf-16")
  seen.lines = vim.api.nvim_buf_get_lines(0, 2, 4, true)
end)
seen.problem = not ok and problem or nil
vim.fn.writefile({ vim.json.encode(seen) }, "seen.json")
vim.cmd "qall!"
]]

describe("Neovim, set up as the manual says,", function()
  it("shows faults, hovers, goes to a key, repairs and completes", function()
    local setup_lines = files.read("docs/editors.md"):match "## Neovim.-```%w*\n(.-)```"
    local folder =
      files.folder { ["draft.xml"] = DRAFT, ["init.lua"] = setup_lines, ["session.lua"] = SESSION }
    assert(library.model():save(folder:path "library.json"))
    folder:write(
      "bin/xylem",
      ('#!/bin/sh\nLD_PRELOAD="%s" exec "%s" "$@"\n'):format(os.getenv "LD_PRELOAD" or "", cli.program)
    )
    shell.run { "chmod", "+x", folder:path "bin/xylem" }
    local env = { PATH = folder:path "bin" .. ":" .. os.getenv "PATH", HOME = folder.root }
    local result = shell.run(
      { "nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", "-c", "luafile session.lua" },
      { folder = folder, env = env }
    )
    assert.equal(0, result.status, result.stderr)
    local seen = json.decode(folder:read "seen.json")
    assert.is_nil(seen.problem)
    assert.same({ 'genre="Poetry"', "<titel" }, seen.faults)
    assert.matches("In the corpus: %d+ elements in 6 documents", seen.hover)
    assert.same({ line = 2, character = 12 }, seen.definition)
    assert.equal('  <book id="b1" genre="poetry"><title>𝒯</title><author>A</author></book>', seen.lines[1])
    assert.matches('<name>𝒜</name><loan book="b1"/><loan book="b1"[^<]*/></member>$', seen.lines[2])
  end)
end)
