--- One large document, with keys and without: how fast it is written, and completed.
local inputs = require "bench_inputs"
local measure = require "bench.measure"

local ROUNDS = 3
local SUBJECTS = {
  { name = "XMark", corpus = "xmark", megabytes = { 300 } },
  { name = "XLIFF", corpus = "xliff", megabytes = { 20, 200 } },
  { name = "NeTEx", corpus = "netex", megabytes = { 20, 200 } },
}

local function learn(bench, name)
  for _, corpus in ipairs(bench:listed_corpora()) do
    if corpus.name == name then
      local path, catalog = bench:path(name .. ".json"), corpus.catalogs[1]
      local command = { bench.xylem, "learn", "--quiet", "--schema", corpus.schema, "-o", path }
      bench:run { command, catalog and { "--catalog", catalog } or {}, measure.documents(corpus) }
      return path
    end
  end
  error(("CORPORA's index.tsv has no %s"):format(name), 0)
end

local function measure_size(bench, model, megabytes, flags)
  local generate =
    { bench.xylem, "generate", "--quiet", "--jobs", 1, model, "--size", megabytes .. "MB", flags }
  local path = bench:path "large.xml"
  bench:run { generate, "--compact", "-o", path }
  local results =
    bench:race({ { "xmllint", "--stream", "--noout", path }, { generate, "--compact" } }, ROUNDS)
  return ("%.2f (%.2fx)"):format(results[2].seconds, results[1].seconds / results[2].seconds),
    ("%.0f"):format(results[2].peak_mb)
end

local function time_completion(bench, model)
  local path = bench:path "large.xml"
  bench:run { bench.xylem, "generate", "--quiet", model, "--size", "80MB", "-o", path }
  local file <close> = assert(io.open(path))
  local draft = inputs.write(bench:path "draft.xml", file:read("a"):match "^.*</open_auction>")
  local result = bench:race({ { bench.xylem, "complete", model, draft, "-k", 1 } }, ROUNDS)[1]
  local message = "\nCompleting an auction after %.0f MB of XMark: %.1f s, %.0f MB."
  print(message:format(measure.megabytes { draft }, result.seconds, result.peak_mb))
end

---@param bench bench.Bench
return function(bench)
  if #bench:listed_corpora() == 0 then
    return print("It needs CORPORA=DIR, with an index.tsv.")
  end
  local rows = { { "document", "seconds", "peak memory, MB", "`--independent`, seconds", "peak memory, MB" } }
  for _, subject in ipairs(SUBJECTS) do
    local model = learn(bench, subject.corpus)
    for _, megabytes in ipairs(subject.megabytes) do
      local row = { ("%s, %d MB"):format(subject.name, megabytes), measure_size(bench, model, megabytes, {}) }
      row[4], row[5] = measure_size(bench, model, megabytes, { "--independent" })
      rows[#rows + 1] = row
    end
  end
  measure.print_table(rows)
  time_completion(bench, bench:path "xmark.json")
end
