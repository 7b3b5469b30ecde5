--- Completions as the protocol has them.
local percent = require("xylem.explain.text").percent
local suggest = require "xylem.complete.suggest"

local COUNT, PLAIN_TEXT, SNIPPET = 20, 1, 2
local KINDS = { element = 7, ["end"] = 14, attribute = 10, value = 12, entity = 18 }

local function label_of(found)
  if found.kind == "element" then
    return "<" .. found.name .. ">"
  end
  return found.kind == "attribute" and found.name or found.xml
end

local function edit(text, start, stop, new_text)
  return { range = text:range(start, stop), newText = new_text }
end

--- An item's own edit must lie within the cursor's line, so the rest of what it replaces is deleted apart.
local function edits_to_replace(text, offset, found, new_text)
  local start, stop = offset - #found.replaces, offset + #found.replaces_after
  local first, last = text:line(text:position(offset).line)
  local others = {}
  others[#others + 1] = start < first and edit(text, start, first, "") or nil
  others[#others + 1] = last < stop and edit(text, last, stop, "") or nil
  return edit(text, math.max(start, first), math.min(stop, last), new_text), others[1] and others
end

--- Within the name of an element or an attribute that is there, only that name changes. Else nothing.
local function edits_to_rename(text, offset, found)
  local whole, start = found.replaces .. found.replaces_after, offset - #found.replaces
  local mark, name, rest = whole:match "^(<?)([^%s/>=]+)(.*)"
  if found.replaces_after == "" or not (found.kind == "element" or found.kind == "attribute") or not name then
    return nil
  elseif rest == "" or rest == ">" or #mark + #name < #found.replaces then
    return nil
  end
  local last = mark == "<" and whole:match("()</" .. name:gsub("%p", "%%%0") .. "%s*>$")
  return edit(text, start, start + #mark + #name, mark .. found.name),
    last and { edit(text, start + last + 1, start + last + 1 + #name, found.name) } or nil
end

local function add_edits(item, text, offset, found, takes_snippets)
  item.textEdit, item.additionalTextEdits = edits_to_rename(text, offset, found)
  local snippet = not item.textEdit and takes_snippets and found.snippet
  if not item.textEdit then
    item.textEdit, item.additionalTextEdits = edits_to_replace(text, offset, found, snippet or found.xml)
  end
  item.insertTextFormat = snippet and SNIPPET or PLAIN_TEXT
  -- An editor hides the items that do not start as the text that they replace.
  local typed = text.bytes:sub(text:offset(item.textEdit.range.start) + 1, offset)
  local own = found.kind == "element" and "<" .. found.name or found.xml
  item.filterText = own:sub(1, #typed) == typed and own or typed .. own
end

---@param guide xylem.Guide
---@param text xylem.Text
---@param offset integer
---@param takes_snippets boolean
---@return table list
return function(guide, text, offset, takes_snippets)
  -- In an element that the schema does not allow there is nothing to offer, and a diagnostic says so.
  local ok, completions = pcall(suggest, guide, text.bytes, offset, COUNT)
  local items = {}
  for rank, found in ipairs(ok and completions or {}) do
    items[rank] = {
      label = label_of(found),
      kind = KINDS[found.kind],
      detail = percent(found.probability),
      sortText = ("%03d"):format(rank),
      preselect = rank == 1 or nil,
    }
    add_edits(items[rank], text, offset, found, takes_snippets)
  end
  return { isIncomplete = true, items = items }
end
