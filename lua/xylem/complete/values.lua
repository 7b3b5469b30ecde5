--- The values that a leaf of a draft can take, given its keys, references and relations.
local identities = require "xylem.complete.identities"
local implied = require "xylem.complete.implied"

local values = {}

-- The weight of what the corpus never had, such as a reference to some kind of key.
local UNSEEN = 1e-3

--- An order for values: by probability, and then by `order`.
---@param a {probability: number, order: integer}
---@param b {probability: number, order: integer}
---@return boolean
function values.is_likelier(a, b)
  return a.probability > b.probability or a.probability == b.probability and a.order < b.order
end

local function sets_of(guide, move)
  guide.sets = guide.sets or {}
  guide.sets[move.source] = guide.sets[move.source] or guide.explorer:sets(move.source)
  return guide.sets[move.source]
end

local function is_in_set(guide, move, number)
  for _, set in ipairs(move and sets_of(guide, move) or {}) do
    if set.number == number then
      return true
    end
  end
  return false
end

local function members_of(guide, document, number)
  local leaves = {}
  local function add(move, value, from)
    leaves[#leaves + 1] = value and { value = value:match "^%s*(.-)%s*$", move = move, from = from }
  end
  for node in guide:each_below(document, guide:local_names(guide.explorer:set_labels(number))) do
    for _, attribute in ipairs(node.attributes) do
      if is_in_set(guide, attribute.move, number) then
        add(attribute.move, attribute.value, attribute.from)
      end
    end
    if is_in_set(guide, node.text_move, number) then
      add(node.text_move, node.text, node.from)
    end
  end
  return leaves
end

--- Each kind of key gets the share that the corpus gave it, evenly among the keys of that kind.
local function weigh_keys(guide, move, keys)
  local counts, weighed = {}, {}
  for _, key in ipairs(keys) do
    counts[key.move.source] = (counts[key.move.source] or 0) + 1
  end
  for index, key in ipairs(keys) do
    local uses = guide.explorer:uses(move.source, key.move.source)
    weighed[index] = { value = key.value, count = math.max(uses, UNSEEN) / counts[key.move.source] }
  end
  return weighed
end

--- The leaves that a value must be among, as a list for each reason, the values that are taken, and
--- how many those are at most.
local function demands_on(guide, document, node, move)
  local among, unlike = identities.demands(guide, node, move.label)
  for _, set in ipairs(sets_of(guide, move)) do
    if set.is_key then
      table.insert(unlike, members_of(guide, document, set.number))
    end
    for _, parent in ipairs(set.parents) do
      table.insert(among, members_of(guide, document, parent))
    end
  end
  local is_taken, taken = {}, 0
  for _, leaves in ipairs(unlike) do
    for _, leaf in ipairs(leaves) do
      is_taken[leaf.value], taken = true, taken + 1
    end
  end
  return among, is_taken, taken
end

local function as_set(leaves)
  local set = {}
  for _, leaf in ipairs(leaves) do
    set[leaf.value] = true
  end
  return set
end

--- What the relations imply comes first, and the usual values share what that leaves.
local function blend(related, usual)
  local blended, places, left, total = {}, {}, 1, 0
  for index, each in ipairs(related) do
    blended[index], places[each.value], left =
      { value = each.value, count = each.share }, index, left - each.share
  end
  for _, each in ipairs(usual) do
    total = total + each.count
  end
  for _, each in ipairs(usual) do
    if not places[each.value] then
      table.insert(
        blended,
        { value = each.value, count = math.max(left, UNSEEN) * each.count / math.max(total, UNSEEN) }
      )
    end
  end
  return blended
end

local function rank(guide, move, among, is_taken, taken, related)
  local candidates = among[1] and weigh_keys(guide, move, among[1])
    or guide.explorer:values(move.source, taken + 1)
  candidates = related and blend(related, candidates) or candidates
  for index, leaves in ipairs(among) do
    among[index] = as_set(leaves)
  end
  local kept, total = {}, 0
  for index, candidate in ipairs(candidates) do
    local value = candidate.value
    local fits = not is_taken[value] and (not among[1] or guide.explorer:fits(move.source, value))
    for _, allowed in ipairs(among) do
      fits = fits and allowed[value]
    end
    if fits then
      kept[#kept + 1] = { value = value, probability = candidate.count, order = index }
      is_taken[value], total = true, total + candidate.count
    end
  end
  table.sort(kept, values.is_likelier)
  for _, each in ipairs(kept) do
    each.probability = total > 0 and each.probability / total or 1 / #kept
  end
  return kept
end

--- The likeliest first. The leaf must have no value in the draft meanwhile.
---@param guide xylem.Guide
---@param document xylem.Node
---@param node xylem.Node
---@param move xylem.Move of the leaf
---@return {value: string, probability: number}[]
---@return boolean is_reference
function values.of(guide, document, node, move)
  local among, is_taken, taken = demands_on(guide, document, node, move)
  local related = implied.values(guide, node, move)
  if among[1] or taken > 0 or related then
    return rank(guide, move, among, is_taken, taken, related), among[1] ~= nil
  end
  guide.free_values = guide.free_values or {}
  guide.free_values[move.source] = guide.free_values[move.source] or rank(guide, move, {}, {}, 0)
  return guide.free_values[move.source], false
end

--- The leaves that a reference can name. Each has its `value`, and where that or its element starts.
---@param guide xylem.Guide
---@param document xylem.Node
---@param node xylem.Node
---@param move xylem.Move of the leaf
---@return {value: string, from: integer}[]
function values.keys_for(guide, document, node, move)
  return demands_on(guide, document, node, move)[1] or {}
end

return values
