--- Tasks shared among forked processes. A worker inherits all that its parent has made, scripts
--- included, so only tasks and results pass between them.
local core = require "xylem.core"
local options = require "xylem.options"

local workers = {}

-- Tasks for each worker that may be under way, or done and waiting for an earlier one.
local AHEAD = 3

---@class xylem.Work
---@field jobs integer
---@field meter xylem.Meter
---@field next fun(): table? the next task, which is plain data
---@field perform fun(task: table): any its result, also plain data
---@field accept fun(task: table, result: any): any called in the parent, in order; true ends the work
---@field is_urgent? boolean the first error to come ends the work, since tasks may wait for each other
---@field on_death? fun(task: table, pid: integer) clears up after a worker that died

local FORMATS = { string = "s", integer = "j", float = "n" }

--- A value is its kind and then its bytes. A table's are its keys and values, up to a nil.
local function put(pieces, value)
  local kind = math.type(value) or type(value) == "boolean" and tostring(value) or type(value)
  pieces[#pieces + 1] = string.pack("z" .. (FORMATS[kind] or ""), kind, value)
  if kind == "table" then
    for key, item in pairs(value) do
      put(put(pieces, key), item)
    end
    put(pieces, nil)
  end
  return pieces
end

local function encode(data)
  return table.concat(put({}, data))
end

local function decode(message, start)
  local kind, at = string.unpack("z", message, start)
  if FORMATS[kind] then
    return string.unpack(FORMATS[kind], message, at)
  elseif kind ~= "table" then
    return ({ ["true"] = true, ["false"] = false })[kind], at
  end
  local data = {}
  while true do
    local key
    key, at = decode(message, at)
    if key == nil then
      return data, at
    end
    data[key], at = decode(message, at)
  end
end

local function serve(parent, work)
  os.exit = core.exit -- luacheck: ignore 122 (a script's exit must not close the parent's files)
  work.meter:relay(function(position)
    parent:send(encode { position = position })
  end)
  for message in parent.receive, parent do
    local ok, result = pcall(work.perform, (decode(message)))
    core.flush()
    local outcome = ok and { result = result } or { problem = tostring(result) }
    parent:send(encode { outcome = outcome, position = work.meter:position() })
  end
end

local Crew = {}
Crew.__index = Crew

function Crew:__close()
  for _, peer in ipairs(self.peers) do
    peer:close()
  end
end

function Crew:hire()
  local peer, pid = core.fork()
  if not peer then
    options.refuse("cannot start job %d: %s; ask for fewer --jobs", #self.peers + 1, pid)
  elseif pid == 0 then
    core.exit((pcall(serve, peer, self.work)))
  end
  self.peers[#self.peers + 1], self.pids[peer] = peer, pid
  return peer
end

function Crew:has_room()
  local jobs = self.work.jobs
  return #self.queue < AHEAD * jobs and (self.idle[1] or #self.peers < jobs)
end

function Crew:hand_out()
  while not self.problem and self:has_room() do
    local task = self.work.next()
    if not task then
      break
    end
    local entry = { task = task, peer = table.remove(self.idle) or self:hire() }
    self.queue[#self.queue + 1], self.in_hand[entry.peer] = entry, entry
    entry.peer:send(encode(task))
  end
end

function Crew:hear(peer)
  local entry, message = self.in_hand[peer], peer:receive()
  if message then
    local report = decode(message)
    if report.position then
      self.work.meter:follow(peer, report.position)
    end
    entry.outcome = report.outcome
  else
    entry.outcome = { problem = ("a job ended before its work was done (%s)"):format(peer:wait()) }
    if self.work.on_death then
      self.work.on_death(entry.task, self.pids[peer])
    end
  end
  if entry.outcome then
    self.idle[#self.idle + 1] = peer
    self.problem = self.problem or entry.outcome.problem
  end
  if self.problem and self.work.is_urgent then
    error(self.problem, 0)
  end
end

function Crew:listen()
  local busy = {}
  for _, entry in ipairs(self.queue) do
    busy[#busy + 1] = not entry.outcome and entry.peer or nil
  end
  for _, peer in ipairs(core.ready(busy)) do
    self:hear(peer)
  end
end

--- Does all the tasks: in this process for one job. Raises the error of the first task that fails,
--- once those before it are accepted. No worker outlives the call.
---@param work xylem.Work
function workers.run(work)
  if work.jobs == 1 then
    for task in work.next do
      if work.accept(task, work.perform(task)) then
        break
      end
    end
    return
  end
  local crew <close> =
    setmetatable({ work = work, peers = {}, pids = {}, idle = {}, in_hand = {}, queue = {} }, Crew)
  crew:hand_out()
  while crew.queue[1] do
    while not crew.queue[1].outcome do
      crew:listen()
      crew:hand_out()
    end
    local oldest = table.remove(crew.queue, 1)
    if oldest.outcome.problem then
      error(oldest.outcome.problem, 0)
    end
    crew:hand_out()
    if work.accept(oldest.task, oldest.outcome.result) then
      break
    end
  end
end

--- How many processes the option `jobs` asks for.
---@param given xylem.Options
---@return integer
function workers.count(given)
  options.at_least("jobs", given.jobs, 1)
  return math.tointeger(given.jobs or 1)
end

return workers
