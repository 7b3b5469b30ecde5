--- Ranks annotation policies on a corpus. Each learns from half of its documents, and is scored on the rest.
local report = require "report"
local xylem = require "xylem"

local parser = report.parser("Ranks annotation policies by their likelihood on held-out documents.")
parser:argument("schema", "A DTD, an XSD or a notation file.")
parser:argument("corpus", "Files or folders, with two documents or more."):args("+")
parser:option("--leaf", "The leaf whose reuse distances to compare. (default: all together)")
local arguments = parser:parse(arg)

local halves = { {}, {} }
for index, path in ipairs(assert(xylem.corpus(arguments.corpus))) do
  table.insert(halves[2 - index % 2], path)
end
local training, held_out = table.unpack(halves)
if #held_out == 0 then
  parser:error("the corpus needs two documents or more")
end
local schema = assert(xylem.schema.load(arguments.schema))
local model = assert(xylem.learn(schema, training, { annotate = "offline" }))

--- The share of repeats that come after each distance: from 1 to 16, and then up to each power of two.
local function reuse_distances(documents)
  local counts, total = {}, 0
  assert(model:each_leaf(documents, function(leaf)
    local gap = leaf.earlier and leaf.earlier.gap or math.huge
    if gap < math.huge and leaf.name == (arguments.leaf or leaf.name) then
      local band = gap <= 16 and gap or 1 << math.ceil(math.log(gap, 2))
      counts[band], total = (counts[band] or 0) + 1, total + 1
    end
  end))
  return function(band)
    return (counts[band] or 0) / math.max(total, 1)
  end, total
end

local rows, real, repeats = {}, reuse_distances(held_out)
if repeats == 0 then
  parser:error(("%s repeats in none of the held-out documents"):format(arguments.leaf or "a value"))
end
for name, policy in pairs {
  ["learned marks"] = xylem.annotate.offline(),
  preferential = xylem.annotate.preferential(),
  recency = xylem.annotate.recency(),
  restaurant = xylem.annotate.restaurant { concentration = 1, discount = 0.9 },
  reuse = xylem.annotate.reuse(model, training),
} do
  local generator, documents = model:generator { annotate = policy }, {}
  for index = 1, arguments.quick and #held_out or 4 * #held_out do
    documents[index] = generator:document(index)
  end
  local made, distance = reuse_distances(documents), 0
  for step = 1, 40 do
    local band = step <= 16 and step or 1 << (step - 12)
    distance = distance + math.abs(made(band) - real(band)) / 2
  end
  local bits = -assert(model:score(held_out, { annotate = policy, smoothing = 1 })).log2_annotations
  rows[#rows + 1] = { policy = name, bits = bits / #held_out, distance = distance, ["at once"] = made(1) }
end
table.sort(rows, function(a, b)
  return a.bits < b.bits or a.bits == b.bits and a.policy < b.policy
end)

report.publish(arguments.output, "policies", {
  title = "Policies by the bits that a held-out document takes, and their reuse distances",
  rows = rows,
  columns = { { "policy", "%s" }, { "bits", "%.1f" }, { "distance", "%.3f" }, { "at once", "%.3f" } },
  panels = { { x = "policy", y = "bits" }, { x = "policy", y = "distance" } },
})
