--- What the continuation test costs, against no constraints and as documents grow.
local inputs = require "bench_inputs"
local measure = require "bench.measure"
local xylem = require "xylem"

local ELEMENTS = 3000000
local LEAVES = 100000
local ROUNDS = 3

--- A command that writes about ELEMENTS elements, and their exact number.
local function prepare(bench, name, learn_words, strategy)
  local model = bench:path(name .. ".json")
  bench:run { bench.xylem, "learn", "--quiet", "--independent", "-o", model, learn_words }
  local generator = assert(xylem.model.load(model)):generator { strategy = strategy }
  local count, elements = 0, 0
  while elements < ELEMENTS do
    count = count + 1
    local skeleton <close> = generator:skeleton(count)
    elements = elements + skeleton:elements()
  end
  local flags = { "--compact", "-n", count, "--strategy", strategy }
  return { bench.xylem, "generate", "--jobs", 1, model, flags }, elements
end

local function compare(bench, name, free_words, constrained_words)
  local free, free_elements = prepare(bench, "free", free_words, "auto")
  local tested, tested_elements = prepare(bench, "tested", constrained_words, "continuation")
  local results = bench:race({ free, tested }, ROUNDS)
  local before, after = results[1].seconds / free_elements, results[2].seconds / tested_elements
  local function nanoseconds(seconds)
    return ("%.0f"):format(seconds * 1e9)
  end
  return { name, nanoseconds(before), nanoseconds(after), ("%.2f"):format(after / before) }
end

local function compare_dept(bench)
  local dept = bench.schemas .. "/dept"
  local words = { "--schema", dept .. "/dept.dtd", dept .. "/corpus" }
  return compare(bench, "Dept", words, { "--script", dept .. "/constraints.lua", words })
end

local function compare_xmark(bench, xmark)
  local dtd, corpus = xmark.schema, xmark.corpus
  local file <close> = assert(io.open(dtd))
  local text = file:read("a"):gsub("(%s)IDREFS?(%s)", "%1CDATA%2"):gsub("(%s)ID(%s)", "%1CDATA%2")
  local free_dtd = inputs.write(bench:path("free.dtd"), text)
  return compare(bench, "XMark", { "--schema", free_dtd, corpus }, { "--schema", dtd, corpus })
end

-- No loop ever chooses to stop. The constraints or the node limit stop it, so sizes are exact.
local SCHEMA = [[
local function step(from, on, to, p) return { from = from, on = on, to = to, p = p } end
local function stop(from) return { from = from, on = "$", p = 0 } end
local function endless(on) return { automaton = { step("q", on, "q", 1), stop("q") } } end
local leaf = { text = "string" }
return { root = "r", types = { a = leaf, c = leaf, %s } }
]]
local SHAPES = {
  {
    name = "a's, then c's",
    inner = 3,
    types = 'r = { content = "x, y" }, x = { content = "a{HALF}" }, y = endless "c"',
  },
  {
    name = "c's, then a's",
    inner = 3,
    types = 'r = { content = "x, y" }, x = endless "c", y = endless "a"',
  },
  {
    name = "interleaved",
    inner = 1,
    types = 'r = { automaton = { step("q", "a", "q", 0.5), step("q", "c", "q", 0.5), stop("q") } }',
  },
}
local SCRIPT = 'return { constraints = { unique = { "c" }, subset = { { "c", "a" } } } }'

--- A command that writes one document with so many leaves, and the solver calls that it makes.
local function prepare_large(bench, shape, leaves)
  local types = shape.types:gsub("HALF", leaves // 2)
  local schema = inputs.write(bench:path(leaves .. ".lua"), SCHEMA:format(types))
  local script, nodes = inputs.write(bench:path("script.lua"), SCRIPT), leaves + shape.inner
  local options = xylem.script(script)
  options.strategy, options.limits = "continuation", { nodes = nodes }
  local generator = assert(xylem.schema.load(schema)):generator(options)
  local skeleton <close> = generator:skeleton(1)
  local counts = skeleton:counts()
  assert(counts.a + counts.c == leaves and counts.c > 0.45 * leaves, "the document has the wrong shape")
  local flags = { "--script", script, "--strategy", "continuation", "--max-nodes", nodes, "--compact" }
  return { bench.xylem, "generate", "--jobs", 1, schema, flags }, generator:stats().solver_calls
end

local function grow(bench, shape)
  local small, small_calls = prepare_large(bench, shape, LEAVES)
  local large, large_calls = prepare_large(bench, shape, 10 * LEAVES)
  local results = bench:race({ small, large }, ROUNDS)
  return {
    shape.name,
    ("%.3f"):format(results[1].seconds),
    ("%.3f"):format(results[2].seconds),
    ("%.1f"):format(results[2].seconds / results[1].seconds),
    ("%d, %d"):format(small_calls, large_calls),
  }
end

---@param bench bench.Bench
return function(bench)
  local rows = { { "model", "unconstrained, ns", "continuation, ns", "ratio" }, compare_dept(bench) }
  local subject = inputs.subject(bench)
  rows[#rows + 1] = subject.name == "XMark" and compare_xmark(bench, subject) or nil
  print("Time for one element.\n")
  measure.print_table(rows)

  rows = { { "order of leaves", "100,000 leaves, s", "1,000,000 leaves, s", "ratio", "solver calls" } }
  for i, shape in ipairs(SHAPES) do
    rows[i + 1] = grow(bench, shape)
  end
  print("\nTime for one document.\n")
  measure.print_table(rows)
end
