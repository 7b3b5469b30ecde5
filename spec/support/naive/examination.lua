--- Puts questions about a random schema to xylem, and compares the answers with exhaustive search.
local api = require "spec.support.api"
local json = require "dkjson"
local list = require "xylem.list"
local puzzle = require "spec.support.cases.puzzle"
local search = require "spec.support.naive.search"
local sorted_keys = require("xylem.options").sorted_keys
local valuation = require "spec.support.naive.valuation"
local xylem = require "xylem"

---@class spec.Examination
---@field case spec.Puzzle
---@field schema xylem.Schema
---@field limits xylem.Limits
---@field is_bounded boolean the skeletons are all that the limits allow
---@field skeletons spec.Shape[] within the limits
---@field counts table<string, integer> of the questions asked, shared among examinations
local Examination = {}
Examination.__index = Examination

local examination = {}

local function expect(self, holds, format, ...)
  if not holds then
    local shown = { types = self.case.notation.types, constraints = self.case.constraints }
    shown.limits = self.limits
    error(("seed %d: %s\n%s"):format(self.seed, format:format(...), json.encode(shown)), 0)
  end
end

local function count(self, name, amount)
  self.counts[name] = (self.counts[name] or 0) + (amount or 1)
end

local function answer(self, question, is_yes)
  count(self, question .. (is_yes and " yes" or " no"))
end

local function random_limits(rng, size)
  local nodes, depth = math.max(size - rng:int(0, 3) // 2, 1), rng:int(2, 4)
  return rng:pick {
    { nodes = nodes, depth = false },
    { nodes = nodes },
    { nodes = nodes, depth = depth },
    { nodes = nodes, depth = depth + 2 },
    { nodes = false, depth = depth },
    { nodes = false, depth = false },
    {},
  }
end

--- The examination of a schema that has some skeleton within its limits.
---@param seed integer
---@param rng xylem.Rng
---@param counts table<string, integer>
---@return spec.Examination
function examination.new(seed, rng, counts)
  local case = puzzle.random(rng)
  local all, size = search.skeletons(case)
  local limits, skeletons = random_limits(rng, size), {}
  for _, shape in ipairs(all) do
    local fits = shape.size <= (limits.nodes or size) and shape.depth <= (limits.depth or size)
    skeletons[#skeletons + 1] = fits and shape or nil
  end
  if #skeletons == 0 then
    return examination.new(seed, rng, counts)
  end
  local self = { seed = seed, rng = rng, counts = counts, case = case, limits = limits }
  self.skeletons, self.is_bounded = skeletons, type(limits.nodes) == "number"
  self.schema = assert(xylem.schema.new(case.notation))
  return setmetatable(self, Examination)
end

--- Options with the case's constraints and limits.
---@param more? xylem.Options
---@return xylem.Options
function Examination:options(more)
  local given = more or {}
  given.constraints, given.limits = self.case.constraints, given.limits or self.limits
  return given
end

-- For each node of a prefix tree, the size of the smallest shape that passes it.
local smallest = setmetatable({}, { __mode = "k" })

--- A tree of steps, in which each node has the shapes' next steps as keys.
local function prefix_tree(shapes, order)
  local root = {}
  for _, shape in ipairs(shapes) do
    local node = root
    smallest[root] = math.min(smallest[root] or shape.size, shape.size)
    for _, step in ipairs(search.steps(shape, order)) do
      node[step] = node[step] or {}
      smallest[node[step]] = math.min(smallest[node[step]] or shape.size, shape.size)
      node = node[step]
    end
  end
  return root
end

local function by_step(choices)
  local offered = {}
  for _, choice in ipairs(choices or {}) do
    offered[search.step(choice)] = choice
  end
  return offered
end

--- Steers a skeleton along a shape, where `node` is the tree of all that it could become.
local function follow(self, skeleton, shape, order, node, on_choice)
  local steps = search.steps(shape, order)
  for index, step in ipairs(steps) do
    if next(node, (next(node))) then
      local offered = by_step(skeleton:choices())
      local got, wanted = table.concat(sorted_keys(offered), " "), table.concat(sorted_keys(node), " ")
      local path = table.concat(steps, " ", 1, index - 1)
      expect(self, got == wanted, "%s order, after '%s': offers '%s', not '%s'", order, path, got, wanted)
      for option, choice in pairs(offered) do
        local extra = smallest[node[option]] - smallest[node]
        expect(self, choice.extra == extra, "after '%s', %s has the extra %d", path, option, choice.extra)
      end
      skeleton:take(offered[step])
    end
    if on_choice then
      on_choice(node, step)
    end
    node = node[step]
  end
  expect(self, not skeleton:choices(), "%s order: a choice too many in '%s'", order, table.concat(steps, " "))
end

--- The steps of a trace that search.steps lists too.
local function chosen_steps(trace)
  local steps = {}
  for _, step in ipairs(trace) do
    steps[#steps + 1] = step.depth > 0 and search.step(step) or nil
  end
  return table.concat(steps, " ")
end

local function compare_trace(self, skeleton, shape)
  local wanted = table.concat(search.steps(shape, "document"), " ")
  for _, trace in ipairs { skeleton:trace(), assert(self.schema:trace(skeleton:text())) } do
    expect(self, chosen_steps(trace) == wanted, "the trace is '%s', not '%s'", chosen_steps(trace), wanted)
  end
end

--- Its path must follow its edges, from a number to a smaller one.
local function compare_graph(self, skeleton, is_valid)
  local graph, is_edge = self.schema:validity(skeleton, self:options()), {}
  expect(self, graph.is_valid == is_valid, "the graph says %s:\n%s", graph.is_valid, graph.dot)
  for _, edge in ipairs(graph.edges) do
    is_edge[edge.from .. " " .. edge.to] = true
  end
  local path = graph.path or {}
  for index = 2, #path do
    expect(self, is_edge[path[index - 1] .. " " .. path[index]], "the path is broken:\n%s", graph.dot)
  end
  expect(self, is_valid or path[1] > path[#path], "the path shows no fault:\n%s", graph.dot)
end

--- Compares `is_valid` with the search for values, and keeps both verdicts for the later questions.
function Examination:validity()
  local largest = self.skeletons[#self.skeletons].size
  local limits = { nodes = largest, depth = self.limits.depth }
  local job = self.schema:generator(self:options { limits = limits }):job(1)
  local everything, verdicts = prefix_tree(self.skeletons, "document"), {}
  self.valid, self.has_values = {}, false
  for _, shape in ipairs(self.skeletons) do
    local leaves = search.leaves(shape)
    table.sort(leaves)
    local key = table.concat(leaves, " ")
    if verdicts[key] == nil then
      local skeleton <close> = job:start()
      follow(self, skeleton, shape, "document", everything)
      local is_valid, has_values = skeleton:is_valid(), valuation.exists(leaves, self.case.constraints)
      local is_excused = is_valid and not self.case.is_exact
      expect(self, is_valid == has_values or is_excused, "is_valid says %s of the leaves %s", is_valid, key)
      compare_trace(self, skeleton, shape)
      compare_graph(self, skeleton, is_valid)
      answer(self, "validity", is_valid)
      verdicts[key], self.has_values = is_valid, self.has_values or has_values
    end
    self.valid[#self.valid + 1] = verdicts[key] and shape or nil
  end
end

--- Under a limit on nodes, the choices must be just those of the valid skeletons.
local function compare_choices(self, job, order)
  local feasible, everything = prefix_tree(self.valid, order), prefix_tree(self.skeletons, order)
  local is_asked = {}
  for _ = 1, math.min(#self.valid, 5) do
    local skeleton <close> = job:start { continuation = true }
    local possible = everything
    follow(self, skeleton, self.rng:pick(self.valid), order, feasible, function(node, step)
      for option in pairs(not is_asked[node] and next(possible, (next(possible))) and possible or {}) do
        answer(self, "continuation", node[option])
      end
      possible, is_asked[node] = possible[step], true
    end)
  end
end

--- Asks CONT at each step of a skeleton that may well be invalid.
local function compare_answers(self, job)
  local skeleton <close> = job:start()
  local node, steps =
    prefix_tree(self.valid, "document"), search.steps(self.rng:pick(self.skeletons), "document")
  for index, step in ipairs(steps) do
    local answers = skeleton:continuations()
    while answers[1].depth == 0 or answers[1].kind == "text" do
      skeleton:take(list.find_by(answers, "name", "r") or answers[1])
      answers = skeleton:continuations()
    end
    answers = by_step(answers)
    local path = table.concat(steps, " ", 1, index - 1)
    for option, found in pairs(answers) do
      local is_right = found.is_feasible == (node[option] ~= nil) and found.is_feasible == not found.reason
      expect(self, is_right, "after '%s', CONT says %s of %s", path, found.reason or "yes", option)
      answer(self, "CONT", found.is_feasible)
    end
    for option in pairs(node) do
      expect(self, answers[option], "after '%s', CONT does not list %s", path, option)
    end
    skeleton:take(answers[step])
    node = node[step] or {}
  end
end

--- With no such limit, the known valid skeletons must be on offer. Forced steps cannot be seen, so
--- it tries each step at which a choice could stand, going by the elements so far.
local function offers_shape(job, steps, taken, from)
  local skeleton <close> = job:start { continuation = true }
  for _, step in ipairs(taken) do
    skeleton:take(by_step(skeleton:choices())[step])
  end
  local choices = skeleton:choices()
  local elements = 1
  for index, step in ipairs(steps) do
    if choices and index >= from and elements == choices[1].nodes and by_step(choices)[step] then
      if offers_shape(job, steps, table.move(taken, 1, #taken, 1, { [#taken + 1] = step }), index + 1) then
        return true
      end
    end
    elements = elements + (step:find("^%l") and 1 or 0)
  end
  return not choices and skeleton:elements() == elements and skeleton:is_valid()
end

--- Any choice that is offered must leave a way on, and any end must be valid.
local function wander(self, job)
  local skeleton <close> = job:start { continuation = true }
  for _ = 1, 12 do
    local choices = skeleton:choices()
    if not choices then
      return expect(self, skeleton:is_valid(), "continuation ended in an invalid skeleton")
    end
    skeleton:take(self.rng:pick(choices))
  end
  expect(self, not skeleton:grow(100) or skeleton:is_valid(), "continuation ended in an invalid skeleton")
end

--- Compares the feasible choices with the completions that exist. Call `validity` first.
function Examination:continuation()
  -- Constraints that no skeleton can break need no test, and then the order is the document's.
  local order = #self.valid < #self.skeletons and self.rng:pick { "document", "breadth-first" } or "document"
  local generator = xylem.model.of(self.schema, { order = order }):generator(self:options())
  local job = generator:job(1)
  if self.is_bounded then
    compare_choices(self, job, order)
    compare_answers(self, self.schema:generator(self:options()):job(1))
  elseif #self.valid > 0 then
    for _ = 1, 2 do
      local steps = search.steps(self.rng:pick(self.valid), order)
      expect(self, offers_shape(job, steps, {}, 1), "%s order: no '%s'", order, table.concat(steps, " "))
      wander(self, job)
      count(self, "unbounded walks", 2)
    end
  end
  count(self, "solver calls", generator:stats().solver_calls)
end

--- Compares `check` on the schema alone with the valid skeletons. Call `validity` first.
function Examination:satisfiability()
  local is_satisfiable, reason = xylem.check(self.schema, nil, self:options())
  expect(self, is_satisfiable ~= nil, "check could not tell: %s", reason)
  local is_excused = is_satisfiable and not self.is_bounded
  expect(self, is_satisfiable == (#self.valid > 0) or is_excused, "check says %s", reason or "satisfiable")
  answer(self, "satisfiability", is_satisfiable)
end

--- Generates, and has each document judged twice. Call `validity` first.
---@param folder spec.Folder where to write them
function Examination:documents(folder)
  if not self.has_values then
    return
  end
  local limits = { nodes = self.limits.nodes or 40, depth = self.limits.depth }
  local strategy = self.rng:pick { "continuation", "auto", "hybrid" }
  local given = self:options { limits = limits, strategy = strategy, compact = true, seed = self.seed }
  local ok, documents = pcall(api.generate, self.schema, 2, given)
  if not ok and not self.case.is_exact and documents:find("could be given values") then
    return
  end
  expect(self, ok, "%s", documents)
  local paths = folder:write_all(documents)
  local is_valid, problem = xylem.check(self.schema, paths, self:options())
  expect(self, is_valid, "%s\n%s", problem, table.concat(documents))
  for _, document in ipairs(documents) do
    local breach = valuation.breach(document, self.case.constraints)
    expect(self, not breach, "%s breaks %s", document, breach)
    count(self, "documents")
  end
end

return examination
