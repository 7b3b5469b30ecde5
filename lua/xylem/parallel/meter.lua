--- How far some work has come, in this process and its workers, for the option `progress`.
local core = require "xylem.core"

---@alias xylem.Progress fun(share: number?, bytes: integer)
---@alias xylem.Position {done: number, bytes: integer}

---@class xylem.Meter
---@field private report? fun(position: xylem.Position) nil when nobody is watching
---@field private weight? number of the document in hand, of which `share` is done
---@field private share number
---@field private done number the weight of those before it
---@field private bytes integer
---@field private due number when workers' news is next worth reporting
---@field private others table<any, xylem.Position>
local Meter = {}
Meter.__index = Meter

local meter = {}

local INTERVAL = 0.1

--- Closing it stops the reports.
---@param progress? xylem.Progress
---@param total? number the weight of all the documents, if it is known
---@return xylem.Meter
function meter.new(progress, total)
  local self = setmetatable({ done = 0, share = 0, bytes = 0, others = {} }, Meter)
  self.due = core.now() + INTERVAL
  self.report = progress
    and function(position)
      local is_over = position.done >= (total or math.huge)
      progress(is_over and 1 or total and position.done / total, position.bytes)
    end
  if progress then
    core.watch(function()
      self:tell()
    end)
  end
  return self
end

function Meter:__close()
  if self.report then
    core.watch()
  end
end

--- What the core moves between documents, as in a rehearsal, does not count.
local function catch_up(self)
  local bytes, share = core.moved()
  if self.weight then
    self.bytes, self.share = self.bytes + bytes, math.max(self.share, share)
  end
end

---@param weight number of the next document
function Meter:start(weight)
  if self.report then
    catch_up(self)
    self.weight, self.share = weight, 0
  end
end

function Meter:finish()
  if self.report then
    catch_up(self)
    self.done, self.weight = self.done + self.weight, nil
  end
end

---@return xylem.Position
function Meter:position()
  local done, bytes = self.done + (self.weight or 0) * self.share, self.bytes
  for _, other in pairs(self.others) do
    done, bytes = done + other.done, bytes + other.bytes
  end
  return { done = done, bytes = bytes }
end

--- Reports at once.
function Meter:tell()
  if self.report then
    catch_up(self)
    self.due = core.now() + INTERVAL
    self.report(self:position())
  end
end

--- The last report, once the work has succeeded.
function Meter:complete()
  if self.report then
    self.report({ done = math.huge, bytes = self:position().bytes })
  end
end

--- For a new worker: counts from nothing, and reports to its parent.
---@param send fun(position: xylem.Position)
function Meter:relay(send)
  self.done, self.bytes, self.others, self.report = 0, 0, {}, self.report and send
end

--- For its parent.
---@param worker any
---@param position xylem.Position
function Meter:follow(worker, position)
  self.others[worker] = position
  if core.now() >= self.due then
    self:tell()
  end
end

return meter
