--- Deciding and streaming a change of schema, against xmllint on the same bytes; and repairing offline.
local inputs = require "bench_inputs"
local measure = require "bench.measure"

local ROUNDS = 3

--- Each renames an element near the root, and adds one.
local CHANGES = {
  XMark = { renamed = "people", first = "regions" },
  Library = { renamed = "library", first = "name" },
}

local function write_new_version(change, old, path)
  local source <close> = assert(io.open(old))
  local text = source:read("a"):gsub("%f[%w]" .. change.renamed .. "%f[%W]", "renamed")
  text = text:gsub("%(" .. change.first .. ",", "(added, " .. change.first .. ",", 1)
  return inputs.write(path, text, "<!ELEMENT added (#PCDATA)>\n")
end

local function row(task, result, megabytes, yardstick)
  return {
    task,
    ("%.2f"):format(result.seconds),
    megabytes and ("%.0f"):format(megabytes / result.seconds) or "",
    yardstick and ("%.2f"):format(yardstick.seconds / result.seconds) or "",
    ("%.1f"):format(result.peak_mb),
  }
end

---@param bench bench.Bench
return function(bench)
  local subject = inputs.subject(bench)
  local old = subject.schema
  local new = write_new_version(CHANGES[subject.name], old, bench:path("new.dtd"))
  local model = inputs.model(bench, old, subject.corpus)
  local large, small = bench:path("large.xml"), bench:path("small.xml")
  bench:run { bench.xylem, "generate", "--quiet", model, "--size", "1GB", "-o", large }
  bench:run { bench.xylem, "generate", "--quiet", model, "--size", "20MB", "-o", small }

  local repair = { bench.xylem, "repair", "--quiet", "--to", new }
  local results = bench:race({
    { bench.xylem, "repairable", old, new },
    { "xmllint", "--stream", "--noout", large },
    { repair, "--from", old, large },
    { repair, small },
  }, ROUNDS)
  local megabytes = measure.megabytes { large }
  measure.print_table {
    { subject.name, "seconds", "MB/s", "ratio to xmllint", "peak memory, MB" },
    row("repairable", results[1]),
    row("xmllint --stream --noout, 1 GB", results[2], megabytes, results[2]),
    row("repair --from, 1 GB", results[3], megabytes, results[2]),
    row("repair offline, 20 MB", results[4], measure.megabytes { small }),
  }
end
