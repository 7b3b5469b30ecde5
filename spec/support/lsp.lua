--- Talks to `xylem lsp`: it is sent a whole session at once, and all its messages are read afterwards.
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local json = require "dkjson"

local lsp = {}

---@param message table|string a string is sent as it is
---@return string
function lsp.frame(message)
  local body = type(message) == "table" and json.encode(message) or message
  return ("Content-Length: %d\r\n\r\n%s"):format(#body, body)
end

---@class spec.Session
---@field package input string[]
---@field package last_id integer
local Session = {}
Session.__index = Session

---@param params? table of `initialize`
---@return spec.Session
function lsp.session(params)
  local self = setmetatable({ input = {}, last_id = 0 }, Session)
  local snippets = { textDocument = { completion = { completionItem = { snippetSupport = true } } } }
  self:ask("initialize", params or { capabilities = snippets })
  return self
end

---@param bytes string
function Session:send(bytes)
  table.insert(self.input, bytes)
end

---@param method string
---@param params? table
function Session:tell(method, params)
  self:send(lsp.frame { jsonrpc = "2.0", method = method, params = params })
end

---@param method string
---@param params? table
---@return integer id
function Session:ask(method, params)
  self.last_id = self.last_id + 1
  self:send(lsp.frame { jsonrpc = "2.0", id = self.last_id, method = method, params = params })
  return self.last_id
end

--- Opens a document, and notes where its "|" was, in units of UTF-16.
---@param path string
---@param text string
function Session:open(path, text)
  local before, after = text:match "^([^|]*)|?(.*)"
  local line = before:match "[^\r\n]*$"
  local _, lines = before:gsub("\r\n", "\n"):gsub("[\r\n]", "")
  self.document = { uri = "file://" .. path:gsub(" ", "%%20") }
  self.position = { line = lines, character = utf8.len(line) + select(2, line:gsub("[\xF0-\xF4]", "")) }
  self:tell(
    "textDocument/didOpen",
    { textDocument = { uri = self.document.uri, version = 1, text = before .. after } }
  )
end

--- Asks about that place.
---@param method string without "textDocument/"
---@return integer id
function Session:at(method)
  return self:ask("textDocument/" .. method, { textDocument = self.document, position = self.position })
end

--- The answers by their ids, and the notifications' last parameters by their methods.
---@param ... string flags
---@return table replies
---@return table result of the process
function Session:run(...)
  self:ask "shutdown"
  self:tell "exit"
  local result = cli.run(files.folder(), { "lsp", ... }, { stdin = table.concat(self.input) })
  local replies, at = { unnumbered = {} }, 1
  while at <= #result.stdout do
    local length, start = result.stdout:match("^Content%-Length: (%d+)\r\n\r\n()", at)
    at = start + length
    local message = assert(json.decode(result.stdout:sub(start, at - 1)))
    if message.id or message.method then
      replies[message.id or message.method] = message.params or message
    else
      table.insert(replies.unnumbered, message)
    end
  end
  return replies, result
end

--- The offset of a position, where lines end in "\n" and characters are counted in UTF-16.
local function offset_of(text, position)
  local at, left = 1, position.character
  for _ = 1, position.line do
    at = text:find("\n", at, true) + 1
  end
  while left > 0 do
    at, left = utf8.offset(text, 2, at), left - (text:byte(at) >= 0xF0 and 2 or 1)
  end
  return at - 1
end

---@param text string
---@param range table
---@return string
function lsp.covered(text, range)
  return text:sub(offset_of(text, range.start) + 1, offset_of(text, range["end"]))
end

---@param text string
---@param edit {range: table, newText: string}
---@return string
function lsp.apply(text, edit)
  return text:sub(1, offset_of(text, edit.range.start))
    .. edit.newText
    .. text:sub(offset_of(text, edit.range["end"]) + 1)
end

return lsp
