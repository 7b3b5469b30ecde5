--- Writes a run of documents to a file, a stream or a folder, on one core or many.
---
--- The first documents are written here. That shows what a document costs, and so whether workers
--- are worth starting, and it builds the generator's tables once for them all. Workers then take
--- blocks of consecutive documents. How the blocks fall depends on the clock, but no byte does.
local core = require "xylem.core"
local meter = require "xylem.parallel.meter"
local naming = require "xylem.generate.naming"
local options = require "xylem.options"
local script = require "xylem.script"
local shard = require "xylem.parallel.shard"
local workers = require "xylem.parallel.workers"

local insist = options.insist

-- Work is worth handing to a job when it takes this long, or is this large.
local BLOCK_SECONDS, BLOCK_BYTES = 0.02, 16e6
-- A job holds a stream's block until its turn, so that is cut to stay in the cache.
local STREAM_SHARE = 1 / 16
-- With documents this large, even the first should not be waited for.
local LARGE_ELEMENTS = 2e5
-- A gzip member holds about this many elements, so that even short documents compress well.
local MEMBER_ELEMENTS = 2e4

---@class xylem.Target
---@field write fun(first: integer, last: integer): integer gives the bytes of XML
---@field grain integer a block ends at a multiple of this
---@field output? userdata that all the documents share
---@field on_death? fun(task: table, pid: integer)

---@param name fun(index: integer): string
---@return xylem.Target
local function files_target(generator, name, gauge)
  local target, folder = { grain = 1 }, nil
  function target.write(first, last)
    local bytes = 0
    for index = first, last do
      local path = name(index)
      if path:match ".*/" ~= folder then
        folder = path:match ".*/"
        naming.make_folders(folder)
      end
      local output <close> = insist(core.output(path))
      generator:put(index, output, gauge)
      bytes = bytes + output:bytes()
      insist(output:commit())
    end
    return bytes
  end
  function target.on_death(task, pid)
    for index = task.first, task.last do
      os.remove(("%s.%d.part"):format(name(index), pid))
    end
  end
  return target
end

--- Members end at fixed document numbers, so the compressed bytes do not depend on the blocks.
---@return xylem.Target
local function stream_target(generator, output, is_compressed, gauge)
  local grain = is_compressed and math.ceil(MEMBER_ELEMENTS / generator.typical) or 1
  local target = { grain = grain, output = output }
  function target.write(first, last)
    local before = output:bytes()
    for index = first, last do
      generator:put(index, output, gauge)
      if is_compressed and (index % grain == 0 or index == last) then
        insist(output:seal())
      end
    end
    return output:bytes() - before
  end
  return target
end

--- Writes a block, and gives its cost as a share of what a block should cost.
local function write_block(target, block)
  local start = core.now()
  local bytes = target.write(block.first, block.last)
  return math.max((core.now() - start) / BLOCK_SECONDS, bytes / BLOCK_BYTES)
end

--- Cuts a run into blocks, each sized by what those before it cost. They shrink towards the end, so
--- that the jobs finish together.
local function cutter(first, last, grain, jobs)
  local self, length, documents, cost = { done = first - 1 }, 1, 0, 0
  --- The block that follows a document, with that share of the usual length.
  function self.after(done, share)
    if done >= last then
      return nil
    end
    local most = math.max(math.floor(length * share), 1)
    local stop = done + math.min(most, (last - done - 1) // (2 * jobs) + 1)
    return { first = done + 1, last = stop + math.min(-stop % grain, last - stop) }
  end
  function self.next()
    local block = self.after(self.done, 1)
    self.done = block and block.last or last
    return block
  end
  function self.note(block, its_cost)
    documents, cost = documents / 2 + block.last - block.first + 1, cost / 2 + its_cost
    length = math.max(math.floor(math.min(documents / cost, 4 * length) + 0.5), 1)
  end
  function self.cost_left()
    return (last - self.done) * cost / documents
  end
  return self
end

--- Returns once the work done and the work left are each worth a block, or none is left.
local function start_alone(target, blocks)
  local spent = 0
  for block in blocks.next do
    local cost = write_block(target, block)
    blocks.note(block, cost)
    spent = spent + cost
    if spent >= 1 and blocks.cost_left() >= 2 then
      return
    end
  end
end

--- Calls a function in a job, and gives its result and what it added to the generator's statistics.
local function accounted(generator, action, ...)
  local before = generator:stats()
  local result = action(...)
  local stats = generator:stats()
  for name, count in pairs(before) do
    stats[name] = stats[name] - count
  end
  stats.kept = nil
  return { result = result, stats = stats }
end

--- Each block is a task.
local function share_files(generator, target, blocks, gauge)
  workers.run {
    jobs = generator.delivery.jobs,
    meter = gauge,
    next = blocks.next,
    perform = function(block)
      return accounted(generator, write_block, target, block)
    end,
    accept = function(block, done)
      blocks.note(block, done.result)
      generator:add_stats(done.stats)
    end,
    on_death = target.on_death,
  }
end

local function take_block(relay, blocks)
  local block
  repeat
    block = blocks.after(relay:taken(), STREAM_SHARE)
  until not block or relay:take(block.first, block.last)
  return block
end

local function write_blocks(relay, target, blocks, block)
  while block do
    relay:start(block.first, block.last)
    blocks.note(block, write_block(target, block))
    insist(relay:finish())
    block = take_block(relay, blocks)
  end
end

--- A job that fails still writes what it has, as one job would. It says so only once its turn has
--- come, and keeps the turn, so the error is that of the lowest number.
local function run_leg(relay, target, blocks, leg)
  relay:join(leg.seat, target.output)
  local ok, problem = pcall(write_blocks, relay, target, blocks, leg.block)
  if not ok then
    relay:give_up()
    error(problem, 0)
  end
end

--- Each job is given a first block, and takes the rest for itself.
local function share_stream(generator, target, blocks, gauge, jobs)
  insist(target.output:flush())
  local relay <close>, problem = core.relay(blocks.done, jobs)
  if not relay then
    options.refuse("cannot start %d jobs: %s; ask for fewer --jobs", jobs, problem)
  end
  local legs = {}
  for seat = 1, jobs do
    local block = take_block(relay, blocks)
    legs[seat] = block and { seat = seat, block = block }
  end
  workers.run {
    jobs = generator.delivery.jobs,
    meter = gauge,
    next = function()
      return table.remove(legs, 1)
    end,
    perform = function(leg)
      return accounted(generator, run_leg, relay, target, blocks, leg)
    end,
    accept = function(_, done)
      generator:add_stats(done.stats)
    end,
    is_urgent = true,
  }
end

local function write_all(generator, target, first, last, gauge)
  if generator.delivery.jobs == 1 or first >= last then
    return target.write(first, last)
  end
  local blocks = cutter(first, last, target.grain, generator.delivery.jobs)
  if generator.typical < LARGE_ELEMENTS then
    start_alone(target, blocks)
  end
  if not target.output then
    share_files(generator, target, blocks, gauge)
  elseif blocks.done < last then
    share_stream(generator, target, blocks, gauge, math.min(generator.delivery.jobs, last - blocks.done))
  end
end

---@param generator xylem.Generator
---@param path string
---@param first integer
---@param last integer
local function publish(generator, path, first, last)
  local _ <close> = script.forbid_exit()
  local delivery = generator.delivery
  first, last = shard.range(delivery.shard, first, last)
  local gauge <close> = meter.new(delivery.progress, last - first + 1)
  local name = naming.of(path, delivery.gzip)
  if name then
    naming.make_folders(name(first):match ".*/" or "")
    write_all(generator, files_target(generator, name, gauge), first, last, gauge)
  else
    local is_compressed = delivery.gzip or path:lower():find "%.gz$"
    local output <close> = insist(core.output(path, is_compressed))
    if first > last then
      insist(output:write "") -- an empty file is not gzip, but an empty member is
    end
    write_all(generator, stream_target(generator, output, is_compressed, gauge), first, last, gauge)
    insist(output:commit())
  end
  gauge:complete()
end

return publish
