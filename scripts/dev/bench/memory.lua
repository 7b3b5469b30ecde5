--- Peak memory on documents far larger than it. They pass through pipes, and take no disk.
local measure = require "bench.measure"

local function learn(bench, corpus, schema)
  local path = ("%s/schema/%s"):format(bench:corpus(corpus), schema)
  return { bench.xylem, "learn", "--quiet", "--jobs", 1, "--schema", path }
end

local function generate(bench, corpus, schema, size)
  local model = bench:path(corpus .. ".json")
  bench:run { learn(bench, corpus, schema), "-o", model, bench:corpus(corpus) .. "/docs" }
  return { bench.xylem, "generate", "--quiet", "--jobs", 1, model, "--size", size }
end

local function row(task, result)
  return { task, ("%.0f"):format(result.seconds), ("%.1f"):format(result.peak_mb) }
end

---@param bench bench.Bench
return function(bench)
  if not bench:corpus("xmark") then
    print("This needs CORPORA, with xmark/ and dblp/.")
    return
  end
  local written = bench:run(generate(bench, "xmark", "auction.dtd", "10GB"), { into = { "wc", "-c" } })
  local read = bench:run(
    { learn(bench, "dblp", "dblp.dtd"), "-o", bench:path("learned.json"), "-" },
    { from = generate(bench, "dblp", "dblp.dtd", "1GB") }
  )
  measure.print_table {
    { "task", "seconds", "peak memory, MB" },
    row("generate one XMark document of 10 GB", written),
    row("learn from one DBLP document of 1 GB", read),
  }
end
