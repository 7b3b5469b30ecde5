--- Two jobs against one.
local inputs = require "bench_inputs"
local measure = require "bench.measure"
local xylem = require "xylem"

local MEGABYTES, ROUNDS = 1000, 7
local SCALES = { Library = 1000 }
-- Processes that share nothing show what the machine's two cores can give.
local TWO_SHARDS = { "sh", "-c", '"$@" --shard 1/2 & "$@" --shard 2/2 && wait $!', "sh" }

---@param bench bench.Bench
return function(bench)
  local subject = inputs.subject(bench)
  local name, schema = subject.name, subject.schema
  local model, folder = inputs.model(bench, schema, subject.corpus), bench:path("documents/")
  local learn = { bench.xylem, "learn", "--quiet", "--independent", "--schema", schema }
  local count, scale = inputs.documents_needed(model, MEGABYTES, SCALES[name]), SCALES[name]
  local generate = { bench.xylem, "generate", "--quiet", model, "--compact", "-n", count }
  generate = scale and { generate, "--scale", scale } or generate
  bench:run { generate, "-o", folder }
  local megabytes = measure.megabytes(assert(xylem.corpus(folder)))

  local rows = {
    { "task", "one job, MB/s", "two jobs, MB/s", "ratio", "ratio of all runs", "largest process, MB" },
  }
  for _, task in ipairs {
    { "learn", { learn, "-o", bench:path("learned.json"), folder } },
    { "generate to /dev/null", generate },
    { "the same, as two shards", generate, pair = { TWO_SHARDS, generate, "--jobs", 1 } },
    { "generate to files", { generate, "-o", folder }, fresh = folder },
    { "generate with `--gzip`", { generate, "--gzip" }, rounds = 3 },
  } do
    local commands = {
      { task[2], "--jobs", 1, fresh = task.fresh },
      task.pair or { task[2], "--jobs", 2, fresh = task.fresh },
    }
    local one, two = table.unpack(bench:race(commands, task.rounds or ROUNDS))
    rows[#rows + 1] = {
      task[1],
      ("%.0f"):format(megabytes / one.seconds),
      ("%.0f"):format(megabytes / two.seconds),
      ("%.2f"):format(one.seconds / two.seconds),
      ("%.2f"):format(one.total_seconds / two.total_seconds),
      ("%.1f"):format(two.peak_mb),
    }
  end
  print(("%s model: %d documents, %.0f MB.\n"):format(name, count, megabytes))
  measure.print_table(rows)
end
