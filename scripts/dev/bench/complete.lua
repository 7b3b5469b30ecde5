--- How often `complete` has the next element of an unseen document first, or among the first three. And
--- how long the command and the language server take on an invoice.
local inputs = require "bench_inputs"
local insist = require("xylem.options").insist
local measure = require "bench.measure"
local textfile = require "xylem.textfile"
local xylem = require "xylem"

local PLACES, ALL, KEYSTROKES = 100, 100000, 50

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

local function frame(method, params, id)
  local body = textfile.json { jsonrpc = "2.0", id = id, method = method, params = params }
  return ("Content-Length: %d\r\n\r\n%s"):format(#body, body)
end

--- A session that types a "<" before some of the tags, asks for completions, and takes it away again.
local function write_session(path, text, tag, count)
  local document = { uri = "file:///draft.xml", text = text }
  local messages = {
    frame("initialize", { rootUri = "file:///" }, 0),
    frame("textDocument/didOpen", { textDocument = document }),
  }
  document = { uri = document.uri }
  local function change(start, stop, typed)
    local changes = { { range = { start = start, ["end"] = stop }, text = typed } }
    table.insert(
      messages,
      frame("textDocument/didChange", { textDocument = document, contentChanges = changes })
    )
  end
  for id = 1, count do
    local before = text:sub(1, text:find(tag, #text * id // (count + 1), true) - 1)
    local start = { line = select(2, before:gsub("\n", "")), character = #before:sub(-200):match " *$" }
    local stop = { line = start.line, character = start.character + 1 }
    change(start, start, "<")
    table.insert(messages, frame("textDocument/completion", { textDocument = document, position = stop }, id))
    change(start, stop, "")
  end
  return inputs.write(path, table.concat(messages), frame("shutdown", nil, -1), frame "exit")
end

local function time_server(bench)
  local model, path = bench:path "model.json", bench:path "draft.xml"
  bench:run { bench.xylem, "generate", "--quiet", model, "--size", "1MB", "-o", path }
  local text = insist(textfile.read(path))
  local function seconds(tag, count)
    local session = write_session(bench:path "session", text, tag, count)
    local command = { "sh", "-c", '"$0" lsp --model "$1" <"$2"', bench.xylem, model, session }
    return bench:race({ command }, 3)[1].seconds
  end
  local idle = seconds("", 0)
  for _, tag in ipairs { "<cac:InvoiceLine>", "<cac:Item>", "<cbc:Name>" } do
    local message = "In an editor, before a %s of a 1 MB invoice: %.0f ms."
    print(message:format(tag, 1000 * (seconds(tag, KEYSTROKES) - idle) / KEYSTROKES))
  end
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
    time_server(bench)
  end
end
