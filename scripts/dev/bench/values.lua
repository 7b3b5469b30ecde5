--- What values cost: learned ones, built-in Zipf on every leaf, and a Lua function on every leaf.
local inputs = require "bench_inputs"
local measure = require "bench.measure"
local xylem = require "xylem"

local ROUNDS, VALUES, ROWS = 5, 3000000, 5000
local FIELDS = { "name", "city", "stock", "price" }
local CITIES = { "Oslo", "Lima", "Kyoto", "Perth", "Quito", "Turin", "Accra", "Leeds" }

local function word(rng)
  local syllables = { rng:pick { "Ba", "Ke", "Lo", "Mi", "Su", "Ta" } }
  for index = 2, rng:int(2, 4) do
    syllables[index] = rng:pick { "ra", "ne", "li", "to", "mu", "sa", "ki", "do", "ve", "po" }
  end
  return table.concat(syllables)
end

--- Nearly every element is a leaf, so that values weigh as much as they can.
local function learn(bench)
  local types = { table = { content = "row*" }, row = { content = table.concat(FIELDS, ", ") } }
  for _, field in ipairs(FIELDS) do
    types[field] = { content = "#PCDATA" }
  end
  local rng, rows = xylem.rng(1), {}
  local layout = "<row><name>%s</name><city>%s</city><stock>%d</stock><price>%.2f</price></row>"
  for index = 1, ROWS do
    rows[index] = layout:format(word(rng), rng:pick(CITIES), rng:int(0, 99999), 1000 * rng:float())
  end
  local path = inputs.write(bench:path("rows.xml"), "<table>", table.concat(rows), "</table>\n")
  return assert(
    xylem.learn(assert(xylem.schema.new { root = "table", types = types }), path, { independent = true })
  )
end

local function everywhere(dist)
  local values = {}
  for _, field in ipairs(FIELDS) do
    values[field] = dist
  end
  return values
end

local function contenders()
  local rng, words = xylem.rng(2), {}
  for index = 1, 10000 do
    words[index] = word(rng)
  end
  local function room(stream)
    return "R" .. stream:int(1, 40)
  end
  local function count(stream)
    return stream:int(1, 1000)
  end
  return {
    { name = "learned" },
    { name = "Zipf over 10,000 words", values = everywhere(xylem.dist.zipf(words, 1.1)) },
    { name = "Zipf over a billion numbers", values = everywhere(xylem.dist.zipf(1000000000, 1.1)) },
    { name = "function: `rng:int(1, 1000)`", values = everywhere(count) },
    { name = 'function: `"R" .. rng:int(1, 40)`', values = everywhere(room) },
  }
end

--- Values do not change the structure, so every contender writes the same leaves.
local function documents_needed(model)
  local generator, documents, leaves = model:generator(), 0, 0
  while leaves < VALUES do
    documents = documents + 1
    local skeleton <close> = generator:skeleton(documents)
    leaves = leaves + (skeleton:elements() - 1) // (#FIELDS + 1) * #FIELDS
  end
  return documents, leaves
end

---@param bench bench.Bench
return function(bench)
  local model, entries = learn(bench), contenders()
  local documents, leaves = documents_needed(model)
  for _ = 1, ROUNDS do
    for _, entry in ipairs(entries) do
      collectgarbage()
      local start = os.clock()
      model:generator({ values = entry.values, compact = true }):write("/dev/null", 1, documents)
      entry.seconds = math.min(entry.seconds or math.huge, os.clock() - start)
    end
  end
  local rows = { { "values of every leaf", "million values/s", "ratio to learned" } }
  for index, entry in ipairs(entries) do
    local speed, ratio = leaves / entry.seconds / 1e6, entries[1].seconds / entry.seconds
    rows[index + 1] = { entry.name, ("%.1f"):format(speed), ("%.2f"):format(ratio) }
  end
  print(("%d documents, %d values, least processor time of %d runs.\n"):format(documents, leaves, ROUNDS))
  measure.print_table(rows)
end
