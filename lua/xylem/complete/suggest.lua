--- The completions at an offset of a draft.
local children = require "xylem.complete.children"
local draft = require "xylem.complete.draft"
local leaves = require "xylem.complete.leaves"
local list = require "xylem.list"
local namespaces = require "xylem.namespaces"
local options = require "xylem.options"

--- The commonest reason is a namespace that the draft has not declared.
local function refuse_element(guide, configuration, node)
  local place = node.parent.parent and ("in <%s> there"):format(node.parent.name) or "as the root"
  for _, move in ipairs(guide.has_namespaces and guide:moves((guide:past_text(configuration))) or {}) do
    if move.child then
      local name, space = guide.explorer:name(move.label)
      if name == namespaces.local_name(node.name) then
        options.refuse("the schema allows <%s> %s only in %s", node.name, place, namespaces.in_words(space))
      end
    end
  end
  options.refuse("the schema does not allow <%s> %s, so it cannot be completed", node.name, place)
end

local function completions_at(guide, document, cursor, count, subtrees)
  local stranger, configuration = guide:follow_to(cursor.node)
  if stranger then
    refuse_element(guide, configuration, stranger)
  end
  configuration = guide:follow(cursor.node, cursor.before)
  local entities = leaves.entities(guide, document, cursor)
  if entities then
    return entities
  elseif cursor.kind == "attribute" then
    return leaves.attributes(guide, document, cursor)
  elseif cursor.kind == "value" then
    return leaves.values(guide, document, cursor)
  elseif cursor.kind == "content" then
    local found = cursor.node.text_move and leaves.texts(guide, document, cursor)
    if found then
      return found
    end
    cursor.typed, cursor.rest = "", ""
  end
  return children.at(guide, document, cursor, configuration, count, subtrees)
end

--- Raises if the place lies in an element that the schema does not allow.
---@param guide xylem.Guide it can serve any number of drafts
---@param text string
---@param offset integer the bytes before the cursor
---@param count integer
---@param subtrees? boolean
---@return xylem.Completion[]
return function(guide, text, offset, count, subtrees)
  local document, cursor = draft.read(text, offset)
  if not cursor then
    return {}
  end
  guide.cursor = cursor
  local found = list.slice(completions_at(guide, document, cursor, count, subtrees), 1, count)
  for _, completion in ipairs(found) do
    completion.replaces, completion.replaces_after = cursor.typed, cursor.rest
  end
  return found
end
