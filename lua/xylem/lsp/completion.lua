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

--- An item's own edit must lie within the cursor's line, so the rest of what it replaces is deleted apart.
local function add_edits(item, text, offset, found, new_text)
  local start, stop = offset - #found.replaces, offset + #found.replaces_after
  local first, last = text:line(text:position(offset).line)
  item.textEdit = { range = text:range(math.max(start, first), math.min(stop, last)), newText = new_text }
  for _, span in ipairs { { start, first }, { last, stop } } do
    if span[1] < span[2] then
      item.additionalTextEdits = item.additionalTextEdits or {}
      table.insert(item.additionalTextEdits, { range = text:range(span[1], span[2]), newText = "" })
    end
  end
  -- An editor hides the items that do not start as the text that they replace.
  local typed = text.bytes:sub(math.max(start, first) + 1, offset)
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
    local snippet = takes_snippets and found.snippet
    items[rank] = {
      label = label_of(found),
      kind = KINDS[found.kind],
      detail = percent(found.probability),
      sortText = ("%03d"):format(rank),
      preselect = rank == 1 or nil,
      insertTextFormat = snippet and SNIPPET or PLAIN_TEXT,
    }
    add_edits(items[rank], text, offset, found, snippet or found.xml)
  end
  return { isIncomplete = true, items = items }
end
