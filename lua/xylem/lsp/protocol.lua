--- The messages of JSON-RPC on standard input and output, each after a header with its length.
local core = require "xylem.core"
local textfile = require "xylem.textfile"

local protocol = {
  -- The core writes a number that is none as null.
  NULL = 0 / 0,
  PARSE_ERROR = -32700,
  INVALID_REQUEST = -32600,
  METHOD_NOT_FOUND = -32601,
  INVALID_PARAMS = -32602,
  NOT_INITIALIZED = -32002,
  REQUEST_FAILED = -32803,
}

local LONGEST_HEADER, LONGEST_MESSAGE = 8192, 256 << 20 -- message-size
local LENGTH = "[Cc]ontent%-[Ll]ength:%s*(%d+)"

---@class xylem.Inbox
---@field package pieces string[] that have been read and not taken
---@field package size integer their bytes
---@field package wanted? integer the length of the body that is due
local Inbox = {}
Inbox.__index = Inbox

---@return xylem.Inbox
function protocol.inbox()
  return setmetatable({ pieces = {}, size = 0 }, Inbox)
end

function Inbox:keep(rest)
  self.pieces, self.size = { rest }, #rest
end

--- What is no header is passed over, so that a broken message does not spoil the next.
function Inbox:take_header()
  local bytes = table.concat(self.pieces)
  local length, after = bytes:match(LENGTH .. ".-\r?\n\r?\n()")
  self:keep(bytes:sub(after or -LONGEST_HEADER))
  length = length and tonumber(length)
  if length and length > LONGEST_MESSAGE then
    protocol.fail(protocol.NULL, protocol.INVALID_REQUEST, "the message is over 256 MiB (limit message-size)")
    return self:take_header()
  end
  return length
end

function Inbox:take_body()
  self.wanted = self.wanted or self:take_header()
  if self.wanted and self.size >= self.wanted then
    local bytes, length = table.concat(self.pieces), self.wanted
    self:keep(bytes:sub(length + 1))
    self.wanted = nil
    return bytes:sub(1, length)
  end
end

--- An editor's text can have a NUL or half of a surrogate pair, which Jansson refuses. U+FFFD takes as many
--- units of UTF-16, so the positions after it stay right.
local function without_refused_escapes(body)
  local paired = 0
  return (
    body
      :gsub("()\\(.)", function(at, letter)
        local code = letter == "u" and tonumber(body:match("^%x%x%x%x", at + 2) or "", 16)
        if not code or at == paired then
          return nil
        elseif code >> 10 == 0x36 and body:find("^\\u[Dd][C-Fc-f]", at + 6) then
          paired = at + 6
        elseif code == 0 or code >> 11 == 0x1B then
          return "\0"
        end
      end)
      :gsub("\0%x%x%x%x", "\\uFFFD")
  )
end

--- The next message's data, or else why there is none. It answers one that is not JSON by itself.
---@param seconds? number to wait at most
---@return any
---@return "idle"|"ended"|nil
function Inbox:receive(seconds)
  while true do
    local body = self:take_body()
    if body then
      local message, problem = core.from_json(body)
      if problem then
        message, problem = core.from_json(without_refused_escapes(body))
      end
      if not problem then
        return message
      end
      protocol.fail(protocol.NULL, protocol.PARSE_ERROR, "the message is not JSON: " .. problem)
    else
      local bytes = core.read_input(seconds)
      if not bytes or bytes == "" and seconds then
        return nil, bytes and "idle" or "ended"
      end
      table.insert(self.pieces, bytes)
      self.size = self.size + #bytes
    end
  end
end

local function send(message)
  message.jsonrpc = "2.0"
  local body = textfile.json(message)
  io.stdout:write(("Content-Length: %d\r\n\r\n"):format(#body), body):flush()
end

---@param id any
---@param result any nil for null
function protocol.answer(id, result)
  send { id = id, result = result == nil and protocol.NULL or result }
end

---@param id any
---@param code integer
---@param message string
function protocol.fail(id, code, message)
  send { id = id, error = { code = code, message = message } }
end

---@param method string
---@param params table
function protocol.notify(method, params)
  send { method = method, params = params }
end

return protocol
