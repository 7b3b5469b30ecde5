--- What the benchmarks run on: the files that they write, and the corpus behind their large documents.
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

return inputs
