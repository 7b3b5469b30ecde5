--- The methods of a skeleton that are written in Lua. types.lua lists them with the core's.
local core = require "xylem.core"
local options = require "xylem.options"
local policy = require "xylem.generate.policy"
local script = require "xylem.script"

local methods = {}

--- Copies tables at any depth, but shares objects: those whose metatable lacks `is_plain`.
local function deep_copy(original)
  local copies, pending = {}, {}
  local function copy_of(value)
    local class = type(value) == "table" and getmetatable(value)
    if type(value) ~= "table" or class and not (type(class) == "table" and rawget(class, "is_plain")) then
      return value
    elseif not copies[value] then
      copies[value], pending[#pending + 1] = setmetatable({}, class), value
    end
    return copies[value]
  end
  local result = copy_of(original)
  for _, each in ipairs(pending) do
    for key, value in next, each do
      rawset(copies[each], copy_of(key), copy_of(value))
    end
  end
  return result
end

function methods:clone(seed)
  options.insist(seed == nil or math.type(seed) == "integer", "skeleton:clone takes a whole number as a seed")
  return options.insist(core.copy(self, deep_copy(core.shared(self)), seed))
end

function methods:trace()
  return (core.steps_of(self))
end

function methods:tree()
  local nodes = { [0] = { children = {} } }
  for _, step in ipairs(self:trace()) do
    local node = nodes[step.element]
    if step.kind == "element" then
      local child = { name = step.name, type = step.type, xsi_type = step.xsi_type, has_text = false }
      child.attributes, child.children = {}, {}
      nodes[#nodes + 1], node.children[#node.children + 1] = child, child
    elseif step.kind == "attribute" then
      table.insert(node.attributes, step.name)
    elseif step.kind == "text" then
      node.has_text = true
    end
  end
  return nodes[1]
end

function methods:text()
  local parts, pending = {}, { self:tree() }
  while #pending > 0 do
    local node = table.remove(pending)
    if type(node) == "string" then
      parts[#parts + 1] = node
    else
      parts[#parts + 1] = "<" .. node.name
      parts[#parts + 1] = node.xsi_type and (' xsi:type="%s"'):format(node.xsi_type)
      for _, name in ipairs(node.attributes) do
        parts[#parts + 1] = (' %s=""'):format(name)
      end
      pending[#pending + 1] = #node.children > 0 and ("</%s>"):format(node.name) or nil
      for index = #node.children, 1, -1 do
        pending[#pending + 1] = node.children[index]
      end
      parts[#parts + 1] = #node.children > 0 and ">" or "/>"
    end
  end
  return table.concat(parts)
end

--- Writing may mend a skeleton, so it takes a clone.
function methods:document()
  local is_valid, reason = self:is_valid()
  options.insist(self:grow(0), "only a finished skeleton has a document; skeleton:grow() finishes one")
  options.insist(is_valid, ("this skeleton has no document: %s"):format(reason))
  local job = core.shared(self).job
  if job.generator.policy and not self:next_leaf() then
    job.generator.core:finish_early_values(self) -- a clone has the values, but not their stream
  end
  local clone <close> = self:clone()
  if job.generator.policy then
    policy.apply(job.generator.policy, clone, core.rng(job:value_seed()))
  end
  return (options.insist(job.generator.core:write(clone, job:value_seed())))
end

local skeleton = {}

--- Gives skeletons those methods.
function skeleton.install()
  if not getmetatable(core.skeleton_methods) then
    for name, method in pairs(methods) do
      core.skeleton_methods[name] = function(self, ...)
        if not pcall(core.shared, self) then
          local _, place = script.caller()
          options.refuse("%sskeleton:%s needs a skeleton, and one that is not closed", place, name)
        end
        return method(self, ...)
      end
    end
    options.with_suggestions("a skeleton", core.skeleton_methods)
  end
end

return skeleton
