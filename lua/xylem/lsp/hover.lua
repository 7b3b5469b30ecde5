--- What the schema says of an element or an attribute, and what the corpus had. It is plain text, since both
--- are users' words.
local list = require "xylem.list"
local local_name = require("xylem.namespaces").local_name
local place_at = require "xylem.lsp.place"
local words = require "xylem.explain.text"

local counted, percent, quoted = words.counted, words.percent, words.quoted

local SHOWN = 5

local function values_of(explorer, leaf)
  local all, total = explorer:values(leaf.source, 0), 0
  all = list.sorted(all, function(each)
    total = total + each.count
    return -each.count
  end)
  local shown = list.map(list.slice(all, 1, SHOWN), function(each)
    return quoted(each.value) .. (total > 0 and " " .. percent(each.count / total) or "")
  end)
  shown[#shown + 1] = #all > SHOWN and ("%d more"):format(#all - SHOWN) or nil
  return shown[1] and "Values: " .. table.concat(shown, ", ")
end

local function about_attribute(explorer, place, facts)
  local name, leaf = place.attribute.name, place.leaf
  return {
    ("%s/@%s"):format(place.node.name, name),
    explorer:documentation(place.node.move.child, "@" .. local_name(name)) or false,
    facts.documents > 0 and leaf ~= nil and ("In the corpus, %s of such elements have it."):format(
      percent(leaf.p)
    ),
    leaf and values_of(explorer, leaf),
  }
end

local function about_element(explorer, place, facts)
  local node, around = place.node, place.node.parent.move
  local count = explorer:occurrences(node.move.child)
  local figures = "In the corpus: %s in %s. It comes at this place %s of the time."
  return {
    ("<%s>"):format(node.name),
    around and explorer:documentation(around.child, local_name(node.name))
      or explorer:documentation(node.move.child, "")
      or false,
    facts.documents > 0 and figures:format(
      counted(count, "element"),
      counted(facts.documents, "document"),
      percent(node.move.p)
    ),
    place.leaf and values_of(explorer, place.leaf),
  }
end

---@param served xylem.Served
---@param text xylem.Text
---@param offset integer
---@return table? hover
return function(served, text, offset)
  local place = place_at(served.guide, text.bytes, offset)
  if not place then
    return nil
  end
  local about = place.attribute and about_attribute or about_element
  local paragraphs = {}
  for _, paragraph in ipairs(about(served.guide.explorer, place, served.model:facts())) do
    paragraphs[#paragraphs + 1] = paragraph or nil
  end
  return {
    contents = { kind = "plaintext", value = table.concat(paragraphs, "\n\n") },
    range = text:range(place.start, place.stop),
  }
end
