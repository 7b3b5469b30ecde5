--- How often `complete` has the next element of an unseen document first, or among the first three. And
--- how long the command takes on an invoice.
local inputs = require "bench_inputs"
local insist = require("xylem.options").insist
local measure = require "bench.measure"
local textfile = require "xylem.textfile"
local xylem = require "xylem"

local PLACES, ALL = 100, 100000

--- A document's text, without what could hide a "<", and where each element but the root starts.
local function starts_of(path)
  local text, starts = insist(textfile.read(path)), {}
  text = text:gsub("<!%-%-.-%-%->", ""):gsub("<!%[CDATA%[.-%]%]>", "x"):gsub("<%?.-%?>", "")
  for at in text:gmatch "()<[%a_]" do
    starts[#starts + 1] = at
  end
  table.remove(starts, 1)
  return text, starts
end

local function rank_of(name, elements)
  for rank, element in ipairs(elements) do
    if element.name:match "[^:]*$" == name then
      return rank
    end
  end
  return math.huge
end

--- The true element's rank by the model, and by the schema's order.
local function ranks_at(model, text, at)
  local name, elements = text:match("^<([^%s/>]+)", at):match "[^:]*$", {}
  local is_readable, found = pcall(model.complete, model, text:sub(1, at), { k = ALL })
  for _, completion in ipairs(is_readable and found or {}) do
    elements[#elements + 1] = completion.kind == "element" and completion or nil
  end
  local by_model = rank_of(name, elements)
  table.sort(elements, function(a, b)
    return a.order < b.order
  end)
  return by_model, rank_of(name, elements)
end

local function accuracy(corpus, seen, unseen)
  local schema = insist(xylem.schema.load(corpus.schema, { catalogs = corpus.catalogs }))
  local model, rng, hits, tried = insist(xylem.learn(schema, seen)), xylem.rng(1), { 0, 0, 0, 0 }, 0
  while tried < PLACES do
    local text, starts = starts_of(rng:pick(unseen))
    if #starts > 0 then
      local ours, theirs = ranks_at(model, text, rng:pick(starts))
      for column, is_hit in ipairs { ours <= 1, ours <= 3, theirs <= 1, theirs <= 3 } do
        hits[column] = hits[column] + (is_hit and 1 or 0)
      end
      tried = tried + 1
    end
  end
  local row = { corpus.name }
  for column, count in ipairs(hits) do
    row[column + 1] = ("%.2f"):format(count / PLACES)
  end
  return row
end

local function time_invoice(bench, corpus)
  local model = inputs.model(bench, corpus.schema, corpus.folder .. "/docs")
  local text, starts = starts_of(measure.halves(corpus)[1])
  local draft = inputs.write(bench:path "draft.xml", text:sub(1, starts[#starts // 2] - 1))
  local result = bench:race({ { bench.xylem, "complete", model, draft } }, 10)[1]
  print(("\nHalf of a UBL invoice: %.0f ms, %.0f MB."):format(1000 * result.seconds, result.peak_mb))
end

---@param bench bench.Bench
return function(bench)
  local rows, ubl = { { "corpus", "top 1", "top 3", "schema order, top 1", "schema order, top 3" } }, nil
  for _, corpus in ipairs(bench:listed_corpora()) do
    local seen, unseen = measure.halves(corpus)
    rows[#rows + 1] = seen and accuracy(corpus, seen, unseen)
    ubl = corpus.name == "ubl-invoice" and corpus or ubl
  end
  if #rows == 1 then
    return print("It needs CORPORA=DIR, with an index.tsv.")
  end
  measure.print_table(rows)
  if ubl then
    time_invoice(bench, ubl)
  end
end
