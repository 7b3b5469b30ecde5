--- The module's functions over texts, where they themselves take files.
local assert = require "luassert"
local files = require "spec.support.files"
local xylem = require "xylem"

local api = {}

--- Loads a DTD that must be sound.
---@param text string
---@param options? xylem.Options
---@return xylem.Schema schema
---@return string path
function api.dtd(text, options)
  local path = files.folder():write("schema.dtd", text)
  return assert(xylem.schema.load(path, options)), path
end

--- The schema in which the root <r> has this content, over the empty elements <a> to <d>.
---@param model string in the notation
---@return xylem.Schema
function api.flat_schema(model)
  local types = { r = { content = model }, a = {}, b = {}, c = {}, d = {} }
  return (assert(xylem.schema.new { root = "r", types = types }))
end

--- The model in which <r>, and each <a>, goes on to hold another <a> with probability `more`.
---@param more number
---@return xylem.Model
function api.branching(more)
  local states = { { from = "q", on = "a", to = "q", p = more }, { from = "q", on = "$", p = 1 - more } }
  local types = { r = { automaton = states }, a = { automaton = states } }
  return xylem.model.of(assert(xylem.schema.new { root = "r", types = types }))
end

--- Learns from documents that must be valid.
---@param schema xylem.Schema
---@param documents string[]
---@param options? xylem.Options
---@return xylem.Model
function api.learn(schema, documents, options)
  return (assert(xylem.learn(schema, files.folder():write_all(documents), options)))
end

--- The file that a model saves.
---@param model xylem.Model
---@return string text
---@return string path
function api.saved(model)
  local path = files.folder():path "model.json"
  assert(model:save(path))
  return files.read(path), path
end

--- The model after it has been through a file.
---@param model xylem.Model
---@return xylem.Model
function api.reloaded(model)
  local _, path = api.saved(model)
  return (assert(xylem.model.load(path)))
end

--- Documents 1 to `count`.
---@param source xylem.Schema|xylem.Model
---@param count integer
---@param options? xylem.Options
---@return string[]
function api.generate(source, count, options)
  local generator, documents = source:generator(options), {}
  for index = 1, count do
    documents[index] = generator:document(index)
  end
  return documents
end

--- The probability of a document's structure.
---@param model xylem.Model
---@param document string
---@param options? xylem.Options
---@return number
function api.probability(model, document, options)
  return 2 ^ assert(model:score(document, options)).log2_likelihood
end

--- What `check` finds, in the form of xmllint.faults.
---@param schema xylem.Schema
---@param paths string[]
---@param options? xylem.Options
---@return table<string, string> faults by path
function api.faults(schema, paths, options)
  local is_valid, problem, invalid = xylem.check(schema, paths, options)
  assert(is_valid ~= nil, problem)
  local faults = {}
  for _, entry in ipairs(invalid) do
    faults[entry.path] = entry.message
  end
  return faults
end

--- What `check` says of one document, from "doc.xml:" on, or nil if it is valid.
---@param schema xylem.Schema
---@param document string
---@param options? xylem.Options
---@return string?
function api.fault(schema, document, options)
  local folder = files.folder()
  local path = folder:write("doc.xml", document)
  local fault = api.faults(schema, { path }, options)[path]
  return fault and fault:gsub(folder:path(""):gsub("%p", "%%%0"), "")
end

--- The message of the error that a function must raise.
---@param action function
---@return string
function api.raised(action, ...)
  local ok, problem = pcall(action, ...)
  assert(not ok, "expected an error")
  return tostring(problem)
end

--- The message of a call that must return `nil, message`: api.problem(xylem.model.load(path)).
---@return string
function api.problem(result, message)
  assert(result == nil and type(message) == "string", "expected nil and a message")
  return message
end

return api
