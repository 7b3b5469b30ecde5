--- Inference beside Trang: speed, and on corpora with a DTD, how near each comes to it.
local inputs = require "bench_inputs"
local measure = require "bench.measure"
local xylem = require "xylem"

local SIZE, ROUNDS, FOLDS = "100MB", 3, 4

local function by_xylem(bench, files, dtd)
  return { bench.xylem, "infer", "--quiet", "-o", dtd, files }
end

local function by_trang(_, files, dtd)
  return { "trang", "-I", "xml", "-O", "dtd", files, dtd }
end

local function measure_speed(bench)
  local subject = inputs.subject(bench)
  local model = inputs.model(bench, subject.schema, subject.corpus)
  local document, dtd = bench:path("large.xml"), bench:path("large.dtd")
  bench:run { bench.xylem, "generate", "-q", model, "--size", SIZE, "-o", document }
  local tasks = { "Trang, DTD", "xylem, DTD", "xylem, XSD", "xylem, DTD with `--keys`" }
  local results = bench:race({
    by_trang(bench, document, dtd),
    by_xylem(bench, document, dtd),
    by_xylem(bench, document, bench:path("large.xsd")),
    { by_xylem(bench, document, dtd), "--keys" },
  }, ROUNDS)
  local rows, megabytes =
    { { "program", "MB/s", "ratio to Trang", "peak memory, MB" } }, measure.megabytes { document }
  for i, result in ipairs(results) do
    rows[i + 1] = {
      tasks[i],
      ("%.0f"):format(megabytes / result.seconds),
      ("%.1f"):format(results[1].seconds / result.seconds),
      ("%.0f"):format(result.peak_mb),
    }
  end
  print(("One %s document of %.0f MB.\n"):format(subject.name == "XMark" and "XMark" or "library", megabytes))
  measure.print_table(rows)
end

--- Trang gives a default namespace the prefix ns1, which no document has. That is not held against it.
local function infer_dtd(bench, infer, files, dtd)
  bench:run(infer(bench, files, dtd))
  bench:run { "sed", "-i", "s/xmlns:ns1/xmlns/; s/ns1://g", dtd }
end

--- Trang would fetch each document's DTD, so both get copies that have none.
local function plain_copies(bench, corpus)
  local copies = {}
  for index, path in ipairs(measure.documents(corpus)) do
    copies[index] = bench:path(("%s-%d.xml"):format(corpus.name, index))
    bench:run {
      { "env", "XML_CATALOG_FILES=" .. (corpus.catalogs[1] or "") },
      { "xmllint", "--nonet", "--nowarning", "--loaddtd", "--noent", "--dropdtd", "--encode", "UTF-8" },
      { "--path", corpus.folder .. "/schema", "--output", copies[index], path },
    }
  end
  return copies
end

--- Gives a function from a name to a text that two content models share just if they have one language.
local function languages(dtd, corpus)
  local notation = assert(xylem.schema.load(dtd, { catalogs = corpus.catalogs })):notation()
  local function language(name)
    local types = { ["#own"] = { label = name, content = notation.types[name].content } }
    for child in pairs(notation.types) do
      types[child] = {}
    end
    local moves = xylem.model.of(assert(xylem.schema.new { types = types })):transitions("#own")
    table.sort(moves, function(a, b)
      return a.on < b.on
    end)
    local order, numbers, spelt = { 0 }, { [0] = 1 }, {}
    for number, state in ipairs(order) do
      for _, move in ipairs(moves) do
        if move.from == state and move.to and not numbers[move.to] then
          order[#order + 1], numbers[move.to] = move.to, #order + 1
        end
        spelt[#spelt + 1] = move.from == state and ("%d %s %s"):format(number, move.on, numbers[move.to])
          or nil
      end
    end
    return table.concat(spelt, "\n")
  end
  return language, notation
end

--- Of the elements that have children in the documents, those whose content model is the true one.
local function count_exact(corpus, dtd)
  local truth = languages(corpus.schema, corpus)
  local inferred, notation = languages(dtd, corpus)
  local exact, all = 0, 0
  for name, type in pairs(notation.types) do
    if type.content ~= "EMPTY" and type.content:gsub("#PCDATA", ""):find "%a" then
      exact, all = exact + (inferred(name) == truth(name) and 1 or 0), all + 1
    end
  end
  return exact, all
end

local function count_accepted(bench, infer, files)
  local accepted, folds, dtd = 0, math.min(FOLDS, #files), bench:path("fold.dtd")
  for fold = 1, folds > 1 and folds or 0 do
    local seen, unseen = {}, {}
    for index, path in ipairs(files) do
      table.insert(index % folds == fold % folds and unseen or seen, path)
    end
    infer_dtd(bench, infer, seen, dtd)
    for _, path in ipairs(unseen) do
      accepted = accepted
        + (bench:succeeds { "xmllint", "--nonet", "--noout", "--dtdvalid", dtd, path } and 1 or 0)
    end
  end
  return accepted, folds > 1 and #files or 0
end

local function judge(bench, corpus)
  local files, dtd, counts = plain_copies(bench, corpus), bench:path("whole.dtd"), {}
  for column, infer in ipairs { by_xylem, by_trang } do
    infer_dtd(bench, infer, files, dtd)
    counts[1 + column], counts[1] = count_exact(corpus, dtd)
    counts[4 + column], counts[4] = count_accepted(bench, infer, files)
  end
  return counts
end

local function measure_quality(bench)
  local rows = {
    { "corpus", "models", "exact, xylem", "exact, Trang", "left out", "accepted, xylem", "accepted, Trang" },
  }
  local totals = { "all", 0, 0, 0, 0, 0, 0 }
  for _, corpus in ipairs(bench:listed_corpora()) do
    if corpus.kind == "dtd" then
      rows[#rows + 1] = { corpus.name }
      for column, count in ipairs(judge(bench, corpus)) do
        rows[#rows][column + 1], totals[column + 1] = tostring(count), totals[column + 1] + count
      end
    end
  end
  if #rows > 1 then
    rows[#rows + 1] = {}
    for column, total in ipairs(totals) do
      rows[#rows][column] = tostring(total)
    end
    print()
    measure.print_table(rows)
  end
end

---@param bench bench.Bench
return function(bench)
  measure_speed(bench)
  measure_quality(bench)
end
