--- What the benchmarks run on: the files that they write, and the corpus behind their large documents.
local xylem = require "xylem"

local inputs = {}

--- Writes a file from its pieces.
---@param path string
---@param ... string
---@return string path
function inputs.write(path, ...)
  local file <close> = assert(io.open(path, "w"))
  assert(file:write(...))
  assert(file:flush())
  return path
end

--- XMark, or the library example when no corpora were given.
---@param bench bench.Bench
---@return {name: "XMark"|"Library", schema: string, corpus: string}
function inputs.subject(bench)
  local xmark, library = bench:corpus("xmark"), bench.schemas .. "/library"
  if xmark then
    return { name = "XMark", schema = xmark .. "/schema/auction.dtd", corpus = xmark .. "/docs" }
  end
  return { name = "Library", schema = library .. "/library.dtd", corpus = library .. "/corpus" }
end

--- Learns a model into the scratch folder.
---@param bench bench.Bench
---@param schema string
---@param corpus string
---@return string path
function inputs.model(bench, schema, corpus)
  local path = bench:path("model.json")
  bench:run { bench.xylem, "learn", "--quiet", "--schema", schema, "-o", path, corpus }
  return path
end

--- How many compact documents of a model come to so many megabytes.
---@param model_path string
---@param megabytes number
---@param scale? number
---@return integer
function inputs.documents_needed(model_path, megabytes, scale)
  local generator = assert(xylem.model.load(model_path)):generator { compact = true, scale = scale }
  local count, bytes = 0, 0
  while bytes < megabytes * 1e6 do
    count = count + 1
    bytes = bytes + #generator:document(count)
  end
  return count
end

return inputs
