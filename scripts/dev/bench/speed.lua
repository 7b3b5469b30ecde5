--- Learning and generating on one core, against xmllint on the same bytes.
local inputs = require "bench_inputs"
local measure = require "bench.measure"
local xylem = require "xylem"

local MEGABYTES = 150
local ROUNDS = 3
local SUBJECTS = {
  { name = "XMark", corpus = "xmark", schema = "auction.dtd" },
  { name = "DBLP", corpus = "dblp", schema = "dblp.dtd" },
  { name = "UBL", corpus = "ubl-invoice", schema = "maindoc/UBL-Invoice-2.1.xsd", megabytes = 30 },
}
local LIBRARY_COPIES = 500

--- The example's documents are so short that they would time the opening of files. One library
--- with all their books and members, many times over, teaches a model to write long ones.
local function write_large_library(corpus, path)
  local parts = { book = {}, member = {} }
  for _, source in ipairs(assert(xylem.corpus(corpus))) do
    local file <close> = assert(io.open(source))
    local text = file:read("a")
    for name, found in pairs(parts) do
      for element in text:gmatch(("<%s[ >].-</%s>"):format(name, name)) do
        found[#found + 1] = element
      end
    end
  end
  local last_id = 0
  local books = table.concat(parts.book):rep(LIBRARY_COPIES):gsub(' id="b%d+"', function()
    last_id = last_id + 1
    return (' id="b%d"'):format(last_id)
  end)
  local members = table.concat(parts.member):rep(LIBRARY_COPIES)
  return inputs.write(path, "<library><name>Central Library</name>", books, members, "</library>\n")
end

---@return {name: string, schema: string, corpus: string}[]
local function list_subjects(bench)
  if not bench:corpus("xmark") then
    local library = bench.schemas .. "/library"
    local corpus = write_large_library(library .. "/corpus", bench:path("large.xml"))
    return { { name = "Library", schema = library .. "/library.dtd", corpus = corpus } }
  end
  local subjects = {}
  for i, subject in ipairs(SUBJECTS) do
    local folder = bench:corpus(subject.corpus)
    local schema = folder .. "/schema/" .. subject.schema
    subjects[i] = {
      name = subject.name,
      schema = schema,
      corpus = folder .. "/docs",
      megabytes = subject.megabytes,
    }
  end
  return subjects
end

local function measure_subject(bench, subject, flags)
  local model, folder = bench:path("model.json"), bench:path("documents/")
  local learn = { bench.xylem, "learn", "--quiet", "--jobs", 1, flags, "--schema", subject.schema }
  local generate = { bench.xylem, "generate", "--quiet", "--jobs", 1, model, "--compact" }
  bench:run { learn, "-o", model, subject.corpus }
  local count = inputs.documents_needed(model, subject.megabytes or MEGABYTES)
  bench:run { generate, "-n", count, "-o", folder }
  local megabytes = measure.megabytes(assert(xylem.corpus(folder)))
  local results = bench:race({
    measure.yardstick(folder),
    { learn, "-o", bench:path("learned.json"), folder },
    { generate, "-n", count },
    { generate, "-n", count, "-o", folder, fresh = folder },
    generate,
  }, ROUNDS)
  bench:run { "rm", "-r", folder }

  local name = flags[1] and ("%s, `%s`"):format(subject.name, flags[1]) or subject.name
  local row = { name, tostring(count), ("%.0f"):format(megabytes / results[1].seconds) }
  for i = 2, 4 do
    local seconds = results[i].seconds
    row[#row + 1] = ("%.0f (%.2fx)"):format(megabytes / seconds, results[1].seconds / seconds)
  end
  row[#row + 1] = ("%.0f"):format(1000 * results[5].seconds)
  return row
end

---@param bench bench.Bench
return function(bench)
  local rows = {
    {
      "model",
      "documents",
      "xmllint, MB/s",
      "learn, MB/s",
      "generate, MB/s",
      "to files, MB/s",
      "first document, ms",
    },
  }
  for _, subject in ipairs(list_subjects(bench)) do
    rows[#rows + 1] = measure_subject(bench, subject, {})
    rows[#rows + 1] = measure_subject(bench, subject, { "--independent" })
  end
  measure.print_table(rows)
end
