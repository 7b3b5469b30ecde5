--- What `compute` and `occurs` cost, on one large XMark document.
local inputs = require "bench_inputs"
local measure = require "bench.measure"

local SCRIPTS = {
  { "no script", "return {}" },
  { "`current` computed", [[return { compute = { current = "../initial + sum(../bidder/increase)" } }]] },
  { "`occurs = { bidder = { 0, 10 } }`", "return { occurs = { bidder = { 0, 10 } } }" },
}

---@param bench bench.Bench
return function(bench)
  local corpus, model, document = bench:corpus("xmark"), bench:path("xmark.json"), bench:path("xmark.xml")
  if not corpus then
    print("This needs CORPORA, with xmark/.")
    return
  end
  bench:run {
    bench.xylem,
    "learn",
    "-q",
    "--independent",
    "--schema",
    corpus .. "/schema/auction.dtd",
    "-o",
    model,
    corpus .. "/docs",
  }
  local commands = {}
  for index, script in ipairs(SCRIPTS) do
    local path = inputs.write(bench:path(index .. ".lua"), script[2])
    commands[index] =
      { bench.xylem, "generate", "-q", "--jobs", 1, model, "--compact", "--script", path, "--size" }
  end
  bench:run { commands[1], "1GB", "-o", document }
  local results = bench:race {
    { commands[1], "1GB" },
    { commands[2], "1GB" },
    { commands[3], "1GB" },
    { "xmllint", "--stream", "--noout", document },
  }
  local rows = { { "script", "MB/s", "ratio to xmllint", "peak memory at 10 GB, MB" } }
  for index, script in ipairs(SCRIPTS) do
    local seconds, large = results[index].seconds, bench:run { commands[index], "10GB" }
    rows[index + 1] = {
      script[1],
      ("%.0f"):format(1000 / seconds),
      ("%.2f"):format(results[#results].seconds / seconds),
      ("%.1f"):format(large.peak_mb),
    }
  end
  measure.print_table(rows)
end
