--- A model in figures. docs/explain.md gives the keys.
local core = require "xylem.core"
local describe = require "xylem.explain.values"
local limits = require "xylem.limits"
local list = require "xylem.list"
local options = require "xylem.options"
local policy = require "xylem.generate.policy"
local relations = require "xylem.explain.relations"

---@class xylem.Explanation
---@field documents integer in the corpus
---@field corpus_elements integer
---@field termination_probability number
---@field expected_elements? number nil when infinite
---@field exact boolean false if rare configurations were left out that could matter
---@field constrained boolean constraints may shift what is generated from these figures
---@field sampled? xylem.Sampling how the figures were estimated, for a generator that options steer
---@field roots table[]
---@field elements table[] each after the first that can contain it
---@field relations xylem.Relation[]
---@field unused {elements: string[], children: string[], attributes: string[]}

local function keep_possible(parts)
  local kept = {}
  for _, part in ipairs(parts) do
    if part.count > 0 or part.probability > 0 then
      table.insert(kept, part)
    end
  end
  return kept
end

--- The parts under `key` that the corpus never gave an element that it has. One name can stand for
--- several types of element or of child, and it is unused only if all of them are.
local function list_unused(elements, key, form)
  local names, is_used = {}, {}
  for _, element in ipairs(elements) do
    for _, part in ipairs(element.count > 0 and element[key] or {}) do
      local name = form:format(element.name, part.name)
      if is_used[name] == nil and not part.wildcard then
        table.insert(names, name)
      end
      is_used[name] = is_used[name] or part.count > 0
    end
  end
  local unused = {}
  for _, name in ipairs(names) do
    if not is_used[name] then
      table.insert(unused, name)
    end
  end
  return unused
end

--- Depth first from the document, as a reader of the schema would meet them.
local function in_order(by_type)
  local ordered, pending, is_listed = {}, { by_type["#document"] }, {}
  while #pending > 0 do
    local element = table.remove(pending)
    if not is_listed[element] then
      is_listed[element], ordered[#ordered + 1] = true, element
      for index = #element.children, 1, -1 do
        local child = element.children[index]
        pending[#pending + 1] = child.probability > 0 and by_type[child.type] or nil
      end
    end
  end
  return ordered
end

--- Only an online policy changes the skeleton.
local function is_steered(given)
  return given.strategy
    or next(limits.stated(given.limits))
    or policy.mode(policy.of(given)) == "online"
    or given.occurs
    or given.types
end

local function settle_values(leaf)
  leaf.values, leaf.sample, leaf.partial = describe(leaf.sample, leaf.partial), nil, nil
end

---@param model xylem.Model
---@param given? xylem.Options
---@return xylem.Explanation
return function(model, given)
  given = options.check(given)
  if given.edit or given.accept then
    options.refuse(
      "explain describes skeletons, which edit and accept come after; leave those out, or use query"
    )
  elseif given.size or given.scale then
    options.refuse("a generator that aims at a size or a scale cannot be explained; leave that option out")
  end
  local generator, facts = model:generator(given), model:facts()
  local machine <close> = options.insist(core.machine(generator.core))
  local result, by_type = machine:survey(), {}
  if is_steered(given) then
    result.sampled = require "xylem.explain.sampled"(result, model, given)
  end
  for _, element in ipairs(result.types) do
    by_type[element.type] = element
  end
  local elements = in_order(by_type)
  local document = table.remove(elements, 1)
  table.sort(result.unused)
  result.unused = {
    elements = result.unused,
    children = list_unused(elements, "children", "%s/%s"),
    attributes = list_unused(elements, "attributes", "%s/@%s"),
  }
  for _, element in ipairs(elements) do
    element.children, element.attributes = keep_possible(element.children), keep_possible(element.attributes)
    for _, attribute in ipairs(element.attributes) do
      settle_values(attribute)
    end
    if element.text then
      settle_values(element.text)
    end
  end
  result.roots, result.elements, result.types = {}, elements, nil
  for _, root in ipairs(document.children) do
    if root.probability > 0 then
      table.insert(result.roots, root)
    end
  end
  result.documents, result.corpus_elements, result.model = facts.documents, facts.elements, facts.model
  local dropped = given.drop and relations.dropped(model, given) or {}
  result.relations = list.filter(given.independent and {} or relations.list(model), function(relation)
    return not dropped[relation.id]
  end)
  return result
end
