--- The option `types`, as the rules that the core takes. A wish names the element's own type, a type that
--- xsi:type may give it, or a member of its substitution group.
local core = require "xylem.core"
local list = require "xylem.list"
local native = require "xylem.dist.native"
local options = require "xylem.options"
local script = require "xylem.script"

local subtypes = {}

-- As in src/generate/skeleton/subtypes.h.
local UNAFFECTED, UNWISHED = 0, 1

local function is_named(about, name)
  return name == about.label or name == about.local_label or name == about.expanded_label
end

--- The core's types, each with its `description` in the notation, as a list and by name.
local function index_types(model)
  local notation, types = model.core:notation(), model.core:types()
  local index = { notation = notation, list = types, named = {} }
  for _, about in ipairs(types) do
    about.description, index.named[about.name] = notation.types[about.name] or {}, about
  end
  return index
end

--- The declarations that may stand where an element of this name may, and those that have the name.
local function declarations_for(index, name)
  local members, heads = {}, {}
  for _, about in ipairs(index.list) do
    if not about.is_template and not about.description.instead and is_named(about, name) then
      heads[#heads + 1] = about
      for member in ((index.notation.groups or {})[about.name] or about.name):gmatch "[^%s|]+" do
        members[member] = true
      end
    end
  end
  if #heads == 0 then
    local known = {}
    for _, about in ipairs(index.list) do
      known[about.local_label] = not about.is_template or known[about.local_label]
    end
    options.choose("element", name, known)
  end
  return members, heads
end

--- May xsi:type give an element this template?
local function may_have(index, declaration, template)
  local own = index.named[declaration.description.like]
  local blocked = ("%s %s"):format(declaration.description.block, own and own.description.block)
  while template and template ~= own do
    local about = template.description
    if blocked:find(about.extends and "extension" or "restriction") then
      return false
    end
    template = index.named[about.extends or about.restricts]
  end
  return template ~= nil
end

--- The names that can be wished for, each with the templates that it stands for; the same by one
--- spelling each; and the types that could be but for being abstract.
local function possible_wishes(index, members, heads)
  local possible, shown, abstract = {}, {}, {}
  local function note(about)
    for _, name in ipairs { about.label, about.local_label, about.expanded_label } do
      possible[name] = list.extend(possible[name] or {}, about.is_template and { about } or {})
    end
    shown[about.local_label] = true
  end
  for _, about in ipairs(index.list) do
    local is_subtype = about.is_template
      and about.description.label
      and list.find(heads, function(head)
        return may_have(index, head, about)
      end)
    if (members[about.name] or is_subtype) and not about.description.abstract then
      note(about)
    elseif members[about.name] or is_subtype then
      abstract[#abstract + 1] = about
    end
  end
  return possible, shown, abstract
end

local function refuse_wish(wished, shown, abstract)
  for _, about in ipairs(abstract) do
    if is_named(about, wished) then
      local names = table.concat(options.sorted_keys(shown), ", ")
      options.refuse("'%s' is abstract; choose among %s", wished, names)
    end
  end
  options.choose("type or substitute", wished, shown)
end

local function read_wish(index, wish, path)
  local parents, name = path:match "^%s*(.-)/?([^/{%s]*%b{}[^/%s]*)%s*$"
  if not name then
    parents, name = path:match "^%s*(.-)/?([^/%s]*)%s*$"
  end
  if path:find "@" or parents == "" and path:find "^%s*/[^/]" or parents:find "[^/]/$" then
    options.refuse("name an element below the root, alone or after its parents, as in order/pay")
  end
  local rule = { path = path, parents = parents:find "[^/]" and parents or nil }
  rule.members, rule.heads = declarations_for(index, name)
  rule.names, rule.weights = native.tabulate(native.coerce("uniform", wish), core.rng(0))
  local possible, shown, abstract = possible_wishes(index, rule.members, rule.heads)
  rule.templates = {}
  for _, wished in ipairs(rule.names) do
    list.extend(rule.templates, possible[wished] or refuse_wish(wished, shown, abstract))
  end
  return rule
end

--- A large schema lists only the xsi:types that its corpus has: see src/schema/guest.h.
local function note_unlisted(index, rule, unlisted)
  for _, head in ipairs(rule.heads) do
    for _, template in ipairs(rule.templates) do
      local is_listed = head.description.like == template.name
        or list.find(index.list, function(about)
          local own = about.description
          return own.instead == head.name and own.like == template.name and not own.nilled
        end)
      if not is_listed and may_have(index, head, template) then
        unlisted[head.name .. template.name] = { instead = head.name, like = template.name }
      end
    end
  end
end

local function wish_for(index, rule, about)
  local declaration = index.named[about.description.instead] or about
  if not rule.members[declaration.name] or about.is_template then
    return UNAFFECTED
  end
  local template = index.named[about.description.like or declaration.description.like]
  local is_head = list.find_by(rule.heads, "name", declaration.name)
  for number, name in ipairs(rule.names) do
    if is_named(declaration, name) or is_head and template and is_named(template, name) then
      return UNWISHED + number
    end
  end
  return UNWISHED
end

---@param model xylem.Model
---@param given xylem.Options
---@return {path: string, parents: string?, weights: number[], wishes: integer[]}[] rules
---@return xylem.Model model to generate from: a copy, if it had to have more types
function subtypes.rules(model, given)
  if not given.types then
    return {}, model
  end
  local index, unlisted = index_types(model), {}
  local rules = list.concat(script.map_paths(given, "types", function(wish, paths)
    return list.map(script.alternatives(paths), function(path)
      local rule = read_wish(index, wish, path)
      note_unlisted(index, rule, unlisted)
      return rule
    end)
  end))
  if next(unlisted) then
    return subtypes.rules(model:widened(unlisted), given)
  end
  for _, rule in ipairs(rules) do
    rule.wishes = list.map(index.list, function(about)
      return wish_for(index, rule, about)
    end)
  end
  return list.sorted(rules, function(rule)
    return select(2, rule.path:gsub("/", ""))
  end), model
end

return subtypes
