--- Checking and generating under Schematron rules, on one core.
local measure = require "bench.measure"

local DOCUMENTS = 2000

--- Invoices if CORPORA has them and their rules, and else the example's orders.
local function subject_of(bench)
  local ubl, rules = bench:corpus("ubl-invoice"), os.getenv "RULES"
  if ubl and rules then
    return ubl .. "/schema/maindoc/UBL-Invoice-2.1.xsd", ubl .. "/docs", rules
  end
  local order = bench.schemas .. "/order"
  return order .. "/order.xsd", order .. "/corpus", order .. "/order.sch"
end

---@param bench bench.Bench
return function(bench)
  local schema, corpus, rules = subject_of(bench)
  local model, folder, common = bench:path("model.json"), bench:path("passing/"), { "-q", "--jobs", 1 }
  bench:run {
    bench.xylem,
    "learn",
    common,
    "--rules",
    rules,
    "--skip-invalid",
    "--schema",
    schema,
    "-o",
    model,
    corpus,
  }
  local plain = { bench.xylem, "generate", common, model, "-n", DOCUMENTS }
  bench:run { plain, "--rules", rules, "-o", folder }
  local results = bench:race(
    { { bench.xylem, "check", common, "--rules", rules, folder }, { plain, "--rules", rules }, plain },
    3
  )
  local rows = { { "task", "documents a second" } }
  for index, task in ipairs { "`check --rules`", "`generate --rules`", "`generate`" } do
    rows[index + 1] = { task, ("%.0f"):format(DOCUMENTS / results[index].seconds) }
  end
  measure.print_table(rows)
end
