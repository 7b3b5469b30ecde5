--- Cuts a corpus into consecutive parts of about equal size: shards for machines, and chunks for
--- jobs. The cuts depend on the files alone, so a model is the same however many jobs learn it.
local core = require "xylem.core"
local corpus = require "xylem.corpus"
local options = require "xylem.options"
local shard = require "xylem.parallel.shard"
local size = require "xylem.generate.size"

---@class xylem.Part
---@field files string[]
---@field first? integer the number of its first file in the corpus
---@field weights integer[] about the bytes of XML that take as long to read as each
---@field weight integer of them all
---@field has_stream? boolean so that its weight is not known

local parts = {}

local OPENING_BYTES, GZIP_RATIO = 4000, 5
-- Reading this much takes far longer than handing its model over and merging it.
local CHUNK_BYTES = 32e6

local function empty()
  return { files = {}, weights = {}, weight = 0 }
end

local function add(part, path, weight, number)
  part.first = part.first or number
  part.files[#part.files + 1], part.weights[#part.weights + 1] = path, weight
  part.weight = part.weight + weight
end

--- Calls `on_file` with the number of the part in which the middle of each file falls.
local function deal(whole, count, on_file)
  local before = 0
  for index, weight in ipairs(whole.weights) do
    local part = math.floor((before + weight / 2) / whole.weight * count) + 1
    on_file(part, whole.files[index], weight, whole.first + index - 1)
    before = before + weight
  end
end

--- Nil for a stream.
local function bytes_of(path)
  if corpus.is_text(path) then
    return #path
  end
  local kind, _, bytes = core.file_kind(path)
  return kind == "file" and path ~= "-" and bytes * (path:lower():find "%.gz$" and GZIP_RATIO or 1) or nil
end

--- The files as one part, or a shard's share of them.
---@param files string[]
---@param word? string "K/N"
---@return xylem.Part
function parts.own(files, word)
  local whole, own = empty(), empty()
  for number, path in ipairs(files) do
    local bytes = bytes_of(path)
    own.has_stream = own.has_stream or not bytes
    add(whole, path, OPENING_BYTES + (bytes or 0), number)
  end
  local wanted = options.insist(shard.parse(word or "1/1"))
  deal(whole, wanted.count, function(number, ...)
    if number == wanted.number then
      add(own, ...)
    end
  end)
  return own
end

--- Their number is a power of two, files allowing, so that it suits the usual numbers of cores.
---@param whole xylem.Part
---@param chunk? string|number the least size of each
---@return xylem.Part[]
function parts.chunks(whole, chunk)
  local least, count = options.insist(size.parse(chunk or CHUNK_BYTES)), 1
  while whole.weight / (2 * count) >= least do
    count = 2 * count
  end
  local chunks, last = {}, nil
  deal(whole, count, function(number, ...)
    if number ~= last then
      chunks[#chunks + 1], last = empty(), number
    end
    add(chunks[#chunks], ...)
  end)
  return chunks
end

return parts
