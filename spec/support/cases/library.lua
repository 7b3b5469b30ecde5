--- The example in schemas/library/, by paths that hold in any working folder.
local lfs = require "lfs"
local xylem = require "xylem"

local library = {}

library.DTD = lfs.currentdir() .. "/schemas/library/library.dtd"
library.CORPUS = lfs.currentdir() .. "/schemas/library/corpus"

--- The model of its corpus.
---@param options? xylem.Options
---@return xylem.Model model
---@return xylem.Schema schema
function library.model(options)
  local schema = assert(xylem.schema.load(library.DTD))
  return assert(xylem.learn(schema, library.CORPUS, options)), schema
end

return library
