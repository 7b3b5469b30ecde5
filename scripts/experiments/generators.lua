--- The r-generator against the ct-generator, both fitted, on held-out documents that each has made.
--- The root has a*, b*, where the b's differ and are among the a's.
local report = require "report"
local xylem = require "xylem"

local arguments = report.parser("Compares fitted r- and ct-generators on held-out data."):parse(arg)
local SIZES = arguments.quick and { 30, 300 } or { 30, 100, 300, 1000, 3000 }
local HELD_OUT, MOST_RESTARTS = arguments.quick and 1500 or 20000, 20
local CONSTRAINTS = { unique = { "b" }, subset = { { "b", "a" } } }

local leaf = { text = "string" }
local types = { r = { content = "a*, b*" }, a = leaf, b = leaf }
local schema = assert(xylem.schema.new { root = "r", types = types })
local source = xylem.model.of(schema, { constraints = CONSTRAINTS }):with_probabilities {
  r = { { from = 0, on = "a", p = 0.7 }, { from = 0, on = "b", p = 0.2 }, { from = 1, on = "b", p = 0.8 } },
}

local function sample(strategy, seed, count)
  local generator, documents = source:generator { strategy = strategy, seed = seed }, {}
  for index = 1, count do
    documents[index] = generator:document(index)
  end
  return documents
end

local function learn(corpus, restarts)
  local given = { model = "schema", constraints = CONSTRAINTS, restarts = restarts }
  return assert(xylem.learn(schema, corpus, given))
end

local rows = {}
for _, made_by in ipairs { "restart", "continuation" } do
  local held_out = sample(made_by, 1, HELD_OUT)
  local function bits(model, strategy)
    return -assert(model:score(held_out, { strategy = strategy })).log2_likelihood / HELD_OUT
  end
  local least = bits(source, made_by)
  for _, size in ipairs(SIZES) do
    local corpus = sample(made_by, 1 + size, size)
    local counted, fitted = learn(corpus), learn(corpus, MOST_RESTARTS)
    local row = { ["made by"] = made_by, documents = size, restarts = fitted.fit.restarts }
    row.untuned = bits(counted, "restart") - least
    row.fitted = bits(fitted, "restart") - least
    row.ct = bits(counted, "continuation") - least
    row.winner = row.fitted < row.ct and "r" or "ct"
    rows[#rows + 1] = row
  end
end

report.publish(arguments.output, "generators", {
  title = "Bits for a held-out document, beyond those of the generator that made it",
  rows = rows,
  columns = {
    { "made by", "%s" },
    { "documents", "%d" },
    { "untuned", "%.4f" },
    { "fitted", "%.4f" },
    { "ct", "%.4f" },
    { "restarts", "%.2f" },
    { "winner", "%s" },
  },
  panels = {
    { x = "documents", y = "fitted", by = "made by", log = "x", label = "extra bits, fitted r" },
    { x = "documents", y = "ct", by = "made by", log = "x", label = "extra bits, ct" },
  },
})
