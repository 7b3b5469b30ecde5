--- How soon large XML Schemas are put to use.

local ROUNDS = 3

local function list_tasks(bench)
  local learn = { bench.xylem, "learn", "--quiet", "--jobs", 1, "-o", bench:path("model.json"), "--schema" }
  local ubl, netex = bench:corpus("ubl-invoice"), bench:corpus("netex")
  if not ubl then
    local bakery = bench.schemas .. "/bakery"
    return {
      { "the bakery yields its first document", { bench.xylem, "generate", bakery .. "/bakery.xsd" } },
      { "the bakery learns", { learn, bakery .. "/bakery.xsd", bakery .. "/corpus" } },
    }
  end
  local invoice = ubl .. "/schema/maindoc/UBL-Invoice-2.1.xsd"
  return {
    { "UBL compiles and yields its first document", { bench.xylem, "generate", invoice } },
    { "NeTEx learns", { learn, netex .. "/schema/NeTEx_publication.xsd", netex .. "/docs" } },
  }
end

---@param bench bench.Bench
return function(bench)
  bench:print_times(list_tasks(bench), ROUNDS, 2)
end
