--- Writes what the search has found, with values and in the draft's own prefixes.
local escape = require "xylem.escape"
local guide_module = require "xylem.complete.guide"
local identities = require "xylem.complete.identities"
local namespaces = require "xylem.namespaces"
local snippet = require "xylem.complete.snippet"
local values = require "xylem.complete.values"

local markup = {}

--- `quote` is that of an attribute, or nil for text.
---@param value string
---@param quote? string
---@return string
function markup.escape(value, quote)
  return escape(value, ">\r\n\t" .. (quote or ""))
end

local function prefix_for(bindings, space, may_be_default)
  local found
  for prefix, bound in pairs(bindings) do
    if bound == space and (prefix ~= "" or may_be_default) and (not found or prefix < found) then
      found = prefix
    end
  end
  return found
end

--- A name as a node can write it, and the declaration that the node then needs, if any.
local function spell(node, name, space, usual, is_attribute)
  local bindings = guide_module.bindings(node)
  local prefix = is_attribute and space == "" and "" or prefix_for(bindings, space, not is_attribute)
  local declaration = ""
  if not prefix then
    local is_plain_root = not is_attribute and bindings[""] == "" and not node.parent.parent
    prefix = (space == "" or is_plain_root) and "" or usual
    while prefix ~= "" and bindings[prefix] do
      prefix = prefix .. "_"
    end
    node.bindings = guide_module.bind(bindings, prefix, space)
    declaration = (' xmlns%s="%s"'):format(prefix == "" and "" or ":" .. prefix, markup.escape(space, '"'))
  end
  return (prefix == "" and "" or prefix .. ":") .. name, declaration
end

--- A node's bindings then include the declaration.
---@param guide xylem.Guide
---@param node xylem.Node
---@param label integer
---@param is_attribute? boolean
---@return string name
---@return string declaration
function markup.name(guide, node, label, is_attribute)
  local name, space, usual = guide.explorer:name(label)
  if not guide.has_namespaces then
    return name, ""
  end
  return spell(node, name, space, usual, is_attribute)
end

local function instance_attribute(node, name, value)
  local spelt, declaration = spell(node, name, namespaces.XSI, "xsi", true)
  return ('%s %s="%s"'):format(declaration, spelt, value)
end

--- The xsi:type and xsi:nil that a move needs, each after a space and its declarations.
---@param guide xylem.Guide
---@param node xylem.Node
---@param move {like: integer?, is_nilled: boolean?}
---@return string
function markup.instance_attributes(guide, node, move)
  local xml = ""
  if move.like then
    local name, declaration = markup.name(guide, node, move.like)
    xml = declaration .. instance_attribute(node, "type", name)
  end
  return move.is_nilled and xml .. instance_attribute(node, "nil", "true") or xml
end

local function open_tag(guide, parent, move, parts)
  local node = { parent = parent, move = move, attributes = {}, is_suggested = true }
  local name, declaration = markup.name(guide, node, move.label)
  node.name = name
  table.insert(parts, "<" .. name .. declaration .. markup.instance_attributes(guide, node, move))
  return node
end

--- The name that a move's element would have in `parent`.
---@param guide xylem.Guide
---@param parent xylem.Node
---@param move xylem.Move
---@return string
function markup.element_name(guide, parent, move)
  return open_tag(guide, parent, move, {}).name
end

local function in_order(steps)
  local reversed, ordered = {}, {}
  while steps do
    reversed[#reversed + 1], steps = steps, steps.before
  end
  for index = #reversed, 1, -1 do
    ordered[#ordered + 1] = reversed[index]
  end
  return ordered
end

--- While a draft is unclosed, a key that it lacks may yet come.
local function value_for(guide, document, node, move)
  local found, is_reference = values.of(guide, document, node, move)
  local best = found[1]
  if not best and is_reference and not (document[1] and document[1].is_closed) then
    best = guide.explorer:values(move.source, 1)[1]
  end
  return best and best.value
end

local function put_attribute(guide, document, node, move, parts)
  local value = value_for(guide, document, node, move)
  if value then
    local name, declaration = markup.name(guide, node, move.label, true)
    table.insert(parts, ('%s %s="%s"'):format(declaration, name, snippet.value(markup.escape(value, '"'))))
    table.insert(node.attributes, { name = name, value = value, move = move })
  end
  return value ~= nil
end

local function put_text(guide, document, node, move, parts)
  node.text, node.text_move = nil, move
  node.text = value_for(guide, document, node, move)
  if node.text and node.text ~= "" then
    table.insert(parts, snippet.value(markup.escape(node.text)))
  end
  return node.text ~= nil
end

--- An optional attribute that a key needs is not left out.
local function heed_keys(guide, node, move)
  local is_needed = move.alternative and move.label and identities.needs(guide, node, move.label)
  return is_needed and move.alternative or move
end

--- White space may stand only where no text may.
local function line_in(guide, node, level)
  return node.move and guide:moves(node.move.child).content == "elements" and snippet.line(level) or ""
end

local function put_element(guide, document, parent, step, parts, level)
  local node, content = open_tag(guide, parent, step.move, parts), {}
  table.insert(parent, node)
  for _, inner in ipairs(in_order(step.inner)) do
    local move, ok = heed_keys(guide, node, inner.move), true
    if move.kind == "attribute" then
      ok = put_attribute(guide, document, node, move, parts)
    elseif move.kind == "text" then
      ok = put_text(guide, document, node, move, content)
    elseif move.kind == "element" then
      table.insert(content, line_in(guide, node, level + 1))
      ok = put_element(guide, document, node, inner, content, level + 1)
    end
    if not ok then
      return false
    end
  end
  local ending = ("%s</%s>"):format(line_in(guide, node, level), node.name)
  table.insert(parts, #content == 0 and "/>" or ">" .. table.concat(content) .. ending)
  return true
end

--- Some elements as new children of `parent`. Meanwhile they are in the draft, so that their own keys count.
---@param guide xylem.Guide
---@param document xylem.Node
---@param parent xylem.Node
---@param steps xylem.Steps[]
---@return string? marked as in snippet.lua; nil when some leaf can have no value, or they would break a key
function markup.elements(guide, document, parent, steps)
  local parts, count, ok = {}, #parent, true
  for index, step in ipairs(steps) do
    table.insert(parts, index > 1 and line_in(guide, parent, 0) or "")
    ok = ok and put_element(guide, document, parent, step, parts, 0)
  end
  for index = count + 1, #parent do
    ok = ok and identities.has_sound_rows(guide, parent[index])
  end
  for index = #parent, count + 1, -1 do
    parent[index] = nil
  end
  return ok and table.concat(parts) or nil
end

return markup
