--- Counting, uniform sampling and comparing, each as a whole command on one core.

local ROUNDS = 3

local function add_samples(tasks, bench, name, schema, nodes)
  local sample = { bench.xylem, "sample", schema, "--jobs", 1, "--nodes" }
  tasks[#tasks + 1] = { ("%s: an exact sample of %d"):format(name, nodes), { sample, nodes } }
  local rough = { sample, 1000000, "--tolerance", 0.1 }
  tasks[#tasks + 1] = { name .. ": a sample of a million, within 10%", rough }
end

local function list_tasks(bench)
  local d1, d2 = bench.schemas .. "/parity/d1.lua", bench.schemas .. "/parity/d2.lua"
  local tasks = {
    { "D1: the count at 1001", { bench.xylem, "count", d1, "--nodes", 1001 } },
    { "D1: the count at 10001", { bench.xylem, "count", d1, "--nodes", 10001 } },
    { "D1 and D2: the similarity up to 100", { bench.xylem, "similarity", d1, d2, "--up-to", 100 } },
  }
  add_samples(tasks, bench, "D1", d1, 2001) -- it has only odd sizes
  add_samples(tasks, bench, "library", bench.schemas .. "/library/library.dtd", 2000)
  for _, corpus in ipairs(bench:listed_corpora()) do
    if corpus.name == "xkb" or corpus.name == "xmark" then
      add_samples(tasks, bench, corpus.name, corpus.schema, 2000)
    end
  end
  return tasks
end

---@param bench bench.Bench
return function(bench)
  bench:print_times(list_tasks(bench), ROUNDS, 3)
end
