--- Random documents that no schema made, and small changes to documents.
local content = require "spec.support.naive.content"
local random = require "spec.support.random"
local tree = require "spec.support.tree"

local random_corpus = {}

local DECLARATIONS = ' xmlns:p="urn:p" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
local ATTRIBUTES = { "id", "ref", "k", "p:k", "xml:lang" }
local ODDITIES = { " ", "<!-- -->", "<![CDATA[ ]]>", "<?pi?>", "words &amp; more" }
local VALUES = {
  { "1", "2", "3", "4", "5" },
  { "1", "-7", "00742", "2.50", "1.5e3" },
  { "x1", "x2", "x3", "x4", "x1 x2" },
  { "2031-02-28", "2031-02-30", "2031-03-01Z" },
  { "true", "false", " true", "" },
  { "red", "green" },
}

--- Each name has habits, which its elements mostly keep.
local function habits_of(rng, names)
  -- Xerces-C loses its way in an xsi:type from another namespace.
  local habits, chance_of_casts = {}, table.concat(names):find ":" and 0 or 0.3
  for _, name in ipairs(names) do
    local own = {
      values = rng:pick(VALUES),
      casts = rng:float() < chance_of_casts and { "T", "U" },
      is_nillable = rng:float() < 0.1,
    }
    own.attributes = random.some(rng, ATTRIBUTES, 0, 2)
    own.term = rng:float() < 0.6 and content.random(rng, { names = names, depth = 2, all = true })
    habits[name] = own
  end
  return habits
end

local function element(rng, habits, name, state, depth)
  local own, start, body = habits[name], name .. (depth == 0 and state.declarations or ""), {}
  for _, attribute in ipairs(own.attributes) do
    local is_fresh = attribute == "id" and own.values ~= VALUES[6]
    state.ids = state.ids + (is_fresh and 1 or 0)
    local fresh = (own.values == VALUES[1] and "" or "x") .. state.ids
    local value = attribute == "xml:lang" and "en" or is_fresh and fresh or rng:pick(own.values)
    start = start .. (rng:float() < 0.9 and (' %s="%s"'):format(attribute, value) or "")
  end
  start = start .. (own.casts and rng:float() < 0.7 and (' xsi:type="%s"'):format(rng:pick(own.casts)) or "")
  if own.is_nillable and rng:float() < 0.5 then
    return ('<%s xsi:nil="true"/>'):format(start)
  end
  local has_children = own.term and depth < 3 and state.nodes < 40
  for _, child in ipairs(has_children and content.random_word(rng, own.term) or {}) do
    state.nodes = state.nodes + 1
    body[#body + 1] = element(rng, habits, child, state, depth + 1)
  end
  body[#body + 1] = not own.term and rng:pick(own.values) or rng:float() < 0.01 and rng:pick(ODDITIES) or nil
  return ("<%s>%s</%s>"):format(start, table.concat(body), name)
end

--- Recursive documents in up to three namespaces, with keys that nearly hold, xsi:type and xsi:nil.
---@param rng xylem.Rng
---@return string[]
function random_corpus.documents(rng)
  local names = random.some(rng, { "a", "b", "c", "d", "e", "p:a", "p:f" }, 2)
  local habits, documents = habits_of(rng, names), {}
  habits.r = { attributes = {}, term = content.random(rng, { names = names, depth = 2 }) }
  local declarations = DECLARATIONS .. (rng:float() < 0.4 and ' xmlns="urn:d"' or "")
  for index = 1, rng:int(1, 8) do
    local root = rng:float() < 0.1 and rng:pick(names) or "r"
    documents[index] = element(rng, habits, root, { ids = 0, nodes = 0, declarations = declarations }, 0)
  end
  return documents
end

--- A document after two small changes, unless they touch what no schema could mend: its namespace
--- declarations and xsi: attributes.
---@param rng xylem.Rng
---@param document string
---@return string
function random_corpus.mutated(rng, document)
  local function instructions(text)
    local found = {}
    for attribute in text:gmatch ' x[ms][li][%w:]*="[^"]*"' do
      found[#found + 1] = attribute
    end
    table.sort(found)
    return table.concat(found)
  end
  local changed = tree.mutate(rng, tree.mutate(rng, document))
  local is_sound = instructions(changed) == instructions(document) and not changed:find "xsi:nil"
  return is_sound and changed or document
end

return random_corpus
