--- Reads and writes text files whole: scripts and the files that they name, notations, drafts and reports.
local core = require "xylem.core"
local options = require "xylem.options"

local textfile = {}

--- The file as it is.
---@param path string
---@return string?
---@return string? problem
function textfile.bytes(path)
  local file <close>, problem = io.open(path, "rb")
  if not file then
    return nil, problem
  end
  local bytes, reason = file:read "a"
  return bytes, reason and ("%s: %s"):format(path, reason)
end

--- The text in UTF-8, with "\n" for every line end. Any other encoding needs a byte-order mark or an
--- XML declaration.
---@param path string
---@return string?
---@return string? problem
function textfile.read(path)
  local bytes, problem = textfile.bytes(path)
  if not bytes then
    return nil, problem
  end
  local text, is_whole, encoding = core.to_utf8(bytes)
  if not text then
    return nil, ("%s:1: the encoding '%s' is unknown; save the file as UTF-8"):format(path, encoding)
  end
  text = text:find "^\u{FEFF}" and text:sub(4) or text
  text = text:find("\r", 1, true) and text:gsub("\r\n?", "\n") or text
  local stray = select(2, utf8.len(text)) or text:find("\0", 1, true) or not is_whole and #text
  if stray then
    local _, line_ends = text:sub(1, stray):gsub("\n", "")
    return nil, ("%s:%d: this is not %s text; save the file as UTF-8"):format(path, line_ends + 1, encoding)
  end
  return text
end

--- JSON must be UTF-8, and a file's name need not be.
local function as_utf8(data)
  if type(data) == "table" then
    local copy = {}
    for key, value in pairs(data) do
      copy[key] = as_utf8(value)
    end
    return copy
  end
  while type(data) == "string" and not utf8.len(data) do
    local _, stray = utf8.len(data)
    data = data:sub(1, stray - 1) .. "\u{FFFD}" .. data:sub(stray + 1)
  end
  return data
end

---@param data any
---@return string
function textfile.json(data)
  return core.to_json(as_utf8(data))
end

--- Writes a file, whole or not at all. Raises on failure.
---@param path string
---@param text string
function textfile.write(path, text)
  local output <close> = options.insist(core.output(path))
  options.insist(output:write(text))
  options.insist(output:commit())
end

return textfile
