--- A language server on standard input and output. See docs/editors.md.
local completion = require "xylem.lsp.completion"
local definition = require "xylem.lsp.definition"
local diagnostics = require "xylem.lsp.diagnostics"
local hover = require "xylem.lsp.hover"
local list = require "xylem.list"
local models = require "xylem.lsp.models"
local options = require "xylem.options"
local protocol = require "xylem.lsp.protocol"
local repair = require "xylem.lsp.repair"
local rules = require "xylem.rules"
local text = require "xylem.lsp.text"

---@class xylem.OpenDocument
---@field uri string
---@field path string
---@field version? integer
---@field text xylem.Text
---@field is_checked? boolean its diagnostics have been sent
---@field repair? xylem.Repair found with those
---@field head? string see models.lua, which also sets the next three
---@field served? xylem.Served
---@field problem? string
---@field hint? {node: xylem.Node, message: string}

-- Diagnostics wait for so many seconds of silence, so that they do not hold up typing.
local PAUSE = 0.15
local INCREMENTAL, ERROR_MESSAGE = 2, 1
local IS_ENCODING = { ["utf-8"] = true, ["utf-16"] = true, ["utf-32"] = true }

--- A field within some tables, or nil if any is missing.
local function field(data, ...)
  for _, key in ipairs { ... } do
    data = type(data) == "table" and data[key] or nil
  end
  return data
end

local function expect(value, kind, name)
  if type(value) ~= kind and math.type(value) ~= kind then
    error { code = protocol.INVALID_PARAMS, message = ("'%s' must be of type %s"):format(name, kind) }
  end
  return value
end

local function path_of(uri)
  local path = uri:match "^file://[^/]*(/.*)" or "./untitled.xml"
  return (path:gsub("%%(%x%x)", function(hex)
    return string.char(tonumber(hex, 16))
  end))
end

local function document_of(server, params)
  local uri = expect(field(params, "textDocument", "uri"), "string", "textDocument.uri")
  return server.documents[uri] or error { code = protocol.INVALID_PARAMS, message = uri .. " is not open" }
end

local function check_position(position)
  expect(field(position, "line"), "integer", "line")
  expect(field(position, "character"), "integer", "character")
  return position
end

local function show_error(problem)
  protocol.notify("window/showMessage", { type = ERROR_MESSAGE, message = "xylem: " .. tostring(problem) })
end

local function publish(document, found)
  local params = { uri = document.uri, version = document.version, diagnostics = found }
  protocol.notify("textDocument/publishDiagnostics", params)
end

local function check(server, document)
  if not document.is_checked then
    document.is_checked, document.repair = true, nil
    local ok, found = pcall(function()
      return diagnostics(document, server.models:find(document), server.rules, server.given)
    end)
    publish(document, ok and found or { { range = document.text:range(0, 0), message = tostring(found) } })
  end
end

--- The paths of an initialisation option, which count from the workspace's root.
local function paths_in(params, key)
  local paths, root = field(params, "initializationOptions", key), field(params, "rootUri")
  return list.map(type(paths) == "table" and paths or { paths }, function(path)
    local is_relative = type(root) == "string" and not expect(path, "string", key):find "^/"
    return is_relative and path_of(root):gsub("/?$", "/") .. path or path
  end)
end

--- A file that cannot be loaded is shown to the user, and the server goes on without it.
local function load_files(server, params)
  local function try(action, ...)
    local ok, problem = pcall(action, ...)
    return ok or show_error(field(problem, "message") or problem)
  end
  local given = server.given
  try(function()
    given.catalogs = list.extend(paths_in(params, "catalogs"), given.catalogs or {})
    for _, path in ipairs(paths_in(params, "models")) do
      try(server.models.add, server.models, path)
    end
    local paths, phase = paths_in(params, "rules"), field(params, "initializationOptions", "phase")
    if paths[1] then
      server.rules = rules.load(paths, { phase = phase or given.phase, catalogs = given.catalogs })
    end
  end)
end

local requests, notifications = {}, {}

function requests.initialize(server, params)
  local offered = field(params, "capabilities", "general", "positionEncodings")
  offered = list.filter(type(offered) == "table" and offered or {}, function(name)
    return IS_ENCODING[name]
  end)
  server.encoding = offered[1] or "utf-16"
  server.takes_snippets =
    field(params, "capabilities", "textDocument", "completion", "completionItem", "snippetSupport")
  load_files(server, params)
  return {
    serverInfo = { name = "xylem", version = require("xylem").version },
    capabilities = {
      positionEncoding = server.encoding,
      textDocumentSync = { openClose = true, change = INCREMENTAL },
      completionProvider = { triggerCharacters = { "<", "/", '"', "'", "&" } },
      hoverProvider = true,
      definitionProvider = true,
      codeActionProvider = { codeActionKinds = { "quickfix" } },
    },
  }
end

function requests.shutdown(server)
  server.is_shut_down, server.documents = true, {}
end

--- Makes a handler from a function of a model, a document and an offset. With no model the answer is null.
local function at_position(answer)
  return function(server, params)
    local document = document_of(server, params)
    local offset = document.text:offset(check_position(params.position))
    local served = server.models:find(document)
    return served and answer(served, document, offset, server)
  end
end

requests["textDocument/completion"] = at_position(function(served, document, offset, server)
  return completion(served.guide, document.text, offset, server.takes_snippets)
end)

requests["textDocument/hover"] = at_position(function(served, document, offset)
  return hover(served, document.text, offset)
end)

requests["textDocument/definition"] = at_position(function(served, document, offset)
  local range = definition(served.guide, document.text, offset)
  return range and { uri = document.uri, range = range }
end)

requests["textDocument/codeAction"] = function(server, params)
  local document = document_of(server, params)
  local only = field(params, "context", "only")
  if
    type(only) == "table"
    and not list.find(only, function(kind)
      return kind == "quickfix" or kind == ""
    end)
  then
    return {}
  end
  check(server, document)
  return repair(document)
end

notifications["textDocument/didOpen"] = function(server, params)
  local uri = expect(field(params, "textDocument", "uri"), "string", "textDocument.uri")
  local bytes = expect(params.textDocument.text, "string", "textDocument.text")
  server.documents[uri] = {
    uri = uri,
    path = path_of(uri),
    version = params.textDocument.version,
    text = text.new(bytes, server.encoding),
  }
end

notifications["textDocument/didChange"] = function(server, params)
  local document = document_of(server, params)
  document.version, document.is_checked = params.textDocument.version, false
  for _, change in ipairs(expect(params.contentChanges, "table", "contentChanges")) do
    expect(field(change, "text"), "string", "text")
    if change.range then
      check_position(field(change.range, "start"))
      check_position(field(change.range, "end"))
    end
    document.text = document.text:changed(change)
  end
end

notifications["textDocument/didClose"] = function(server, params)
  local document = document_of(server, params)
  server.documents[document.uri] = nil
  server.models:forget(document.served)
  publish(document, {})
end

local function answer(server, message)
  local handler = requests[message.method]
  if not server.encoding and handler ~= requests.initialize then
    error { code = protocol.NOT_INITIALIZED, message = "the first request must be initialize" }
  elseif not handler then
    error { code = protocol.METHOD_NOT_FOUND, message = "xylem has no method " .. message.method }
  elseif server.encoding and handler == requests.initialize then
    error { code = protocol.INVALID_REQUEST, message = "the server is initialised already" }
  elseif server.is_shut_down then
    error { code = protocol.INVALID_REQUEST, message = "the server has been shut down" }
  end
  protocol.answer(message.id, handler(server, message.params))
end

local function handle(server, message)
  local method, id = field(message, "method"), field(message, "id")
  if type(method) ~= "string" then
    -- The server asks nothing, so one with a result or an error needs no heed.
    if not (field(message, "result") or field(message, "error")) then
      protocol.fail(id or protocol.NULL, protocol.INVALID_REQUEST, "the message has no method")
    end
  elseif id then
    local ok, problem = pcall(answer, server, message)
    if not ok then
      protocol.fail(
        id,
        field(problem, "code") or protocol.REQUEST_FAILED,
        field(problem, "message") or tostring(problem)
      )
    end
  elseif notifications[method] and server.encoding then
    local ok, problem = pcall(notifications[method], server, message.params)
    if not ok then
      io.stderr:write(("xylem: %s: %s\n"):format(method, field(problem, "message") or problem))
    end
  end
end

local function unchecked(server)
  for _, document in pairs(server.documents) do
    if not document.is_checked then
      return document
    end
  end
end

--- Serves until the editor says to exit, or its input ends. Raises if a model or a rule cannot be loaded.
---@param given? xylem.Options `models`, `rules`, `phase` and `catalogs`, and those of `model:complete`
---@return boolean was_shut_down the editor asked for that first, as it should
return function(given)
  given = options.with(options.check(given), {})
  local server = { given = given, models = models.new(given), documents = {} }
  for _, source in ipairs(given.models or {}) do
    server.models:add(source)
  end
  server.rules = given.rules and rules.of(given)
  local inbox = protocol.inbox()
  while true do
    local waiting = unchecked(server)
    local message, state = inbox:receive(waiting and PAUSE)
    if state == "ended" or field(message, "method") == "exit" then
      return server.is_shut_down or false
    elseif state == "idle" then
      check(server, waiting)
    else
      handle(server, message)
    end
  end
end
