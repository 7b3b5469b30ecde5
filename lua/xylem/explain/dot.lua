--- An element's automaton, for Graphviz.
local options = require "xylem.options"
local quote = require "xylem.inspect.dot_string"

local NAMES = { ["-"] = "(none)", ["$"] = "(end)", ["#text"] = "(text)" }

--- By its type's name or its own. Of several types with one name, it takes the commonest.
local function find(explanation, wanted)
  local known = {}
  for _, element in ipairs(explanation.elements) do
    for _, name in ipairs { element.name, element.name:match "[^:}]*$" } do
      known[name] = known[name] and known[name].count >= element.count and known[name] or element
    end
  end
  for _, element in ipairs(explanation.elements) do
    known[element.type] = known[element.type] or element
  end
  for _, name in ipairs(known[wanted] and {} or explanation.unused.elements) do
    if name == wanted or name:match "[^:}]*$" == wanted then
      options.refuse("the corpus never has <%s>, so the model has no probabilities for it", wanted)
    end
  end
  return options.choose("element", wanted, known)
end

---@param explanation xylem.Explanation
---@param name string
---@return string
return function(explanation, name)
  local element = find(explanation, name)
  local lines = {
    ("digraph %s {"):format(quote(element.name)),
    ("  label=%s; labelloc=t; rankdir=LR;"):format(quote("<" .. element.name .. ">")),
    "  node [shape=circle];",
    '  start [shape=point]; end [shape=doublecircle, label=""];',
    "  start -> 0;",
  }
  for _, transition in ipairs(element.transitions) do
    local label = quote(("%s %.3g"):format(NAMES[transition.on] or transition.on, transition.p))
    local form = "  %d -> %s [label=%s, penwidth=%.1f];"
    lines[#lines + 1] = form:format(transition.from, transition.to or "end", label, 0.5 + 2.5 * transition.p)
  end
  return table.concat(lines, "\n") .. "\n}\n"
end
