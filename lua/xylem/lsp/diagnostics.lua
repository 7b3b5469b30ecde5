--- Every fault of a draft. A validator stops at the first, so those against the schema are read off the
--- changes that would repair it.
local core = require "xylem.core"
local draft = require "xylem.complete.draft"
local list = require "xylem.list"
local options = require "xylem.options"
local quoted = require("xylem.explain.text").quoted
local repair = require "xylem.repair"
local spans = require "xylem.lsp.spans"
local textfile = require "xylem.textfile"

local MOST = 1000 -- listed-diagnostics
local ERROR, WARNING, INFORMATION = 1, 2, 3

local function diagnostic(text, message, severity, start, stop)
  return { range = text:range(start, stop), severity = severity, source = "xylem", message = message }
end

--- From a message that starts with the document's path and perhaps a line.
local function of_problem(document, problem, severity)
  local is_own = problem:sub(1, #document.path + 1) == document.path .. ":"
  local line, message = problem:sub(#document.path + 2):match "^(%d*):? (.*)"
  local text = document.text
  return diagnostic(
    text,
    is_own and message or problem,
    severity,
    spans.line(text, is_own and tonumber(line) or 1)
  )
end

local function element_fault(change)
  local element = "<" .. change.element .. ">"
  if change.kind == "insert" then
    return element .. " is missing here"
  elseif change.kind == "rename" and change.new:find "^{urn:example:extension}" then
    return element .. " is not allowed here; an element of another namespace is"
  end
  return element
    .. " is not allowed here"
    .. (change.kind == "rename" and ("; <%s> is"):format(change.new) or "")
end

--- Nil for a change that only follows from another. An xsi:nil is the cheapest repair of an empty element.
local function fault_of(change)
  local element, leaf = "<" .. change.element .. ">", change.leaf
  if not leaf then
    return element_fault(change)
  end
  local what = leaf:find "^#" and ("the %s"):format(leaf:sub(2)) or "the attribute " .. leaf
  if change.kind == "fill" then
    return ("%s lacks %s"):format(
      element,
      leaf == "#text" and "a value" or leaf:find ":nil$" and "its content" or what
    )
  elseif change.reason or change.kind == "replace" or leaf:find ":type$" or leaf:find ":nil$" then
    local subject = leaf == "#text" and element or ("%s/@%s"):format(change.element, leaf)
    return ("%s: %s %s"):format(subject, quoted(change.old), change.reason or "is not allowed")
  end
  return (leaf ~= "#text" or change.old:find "%S" or change.is_alone)
      and ("%s is not allowed in %s"):format(what, element)
    or nil
end

--- What lies in an element that is deleted or inserted is no fault of its own. Nor is what a draft has not
--- come to yet.
local function add_changes(found, text, changes, was_unclosed)
  for index, change in ipairs(changes) do
    local before = changes[index - 1]
    change.is_alone = not (before and before.kind == "fill" and before.leaf:find ":nil$")
    local is_to_come = was_unclosed and change.offset >= #text.bytes
    local message = not (change.is_within_edit or is_to_come) and #found < MOST and fault_of(change)
    found[#found + 1] = message and diagnostic(text, message, ERROR, spans.change(text, change)) or nil
  end
end

local function closed(bytes)
  local ends, node = {}, draft.whole(bytes)[1]
  while node and not node.is_closed do
    table.insert(ends, 1, "</" .. node.name .. ">")
    node = node[#node]
  end
  return ends[1] and bytes .. table.concat(ends)
end

local function with_copy(bytes, action)
  local _ <close>, copy = options.insist(core.temporary())
  textfile.write(copy, bytes)
  return action(copy)
end

local function try_repair(document, served, given, bytes)
  return with_copy(bytes, function(copy)
    return repair.draft(served.model, document.path, copy, given, MOST)
  end)
end

--- A draft that is only unclosed is tested as if its end tags were there.
local function add_schema_faults(found, document, served, given)
  local bytes = document.text:as_file()
  local result, problem = try_repair(document, served, given, bytes)
  if result then
    document.repair = result
  else
    table.insert(found, of_problem(document, problem, ERROR))
    local whole = closed(bytes)
    result = whole and try_repair(document, served, given, whole)
  end
  add_changes(found, document.text, result and result.changes or {}, problem ~= nil)
  for _, breach in ipairs(result and result.breaches or {}) do
    table.insert(
      found,
      diagnostic(
        document.text,
        breach.message,
        ERROR,
        spans.quoted(document.text, breach.line, breach.message)
      )
    )
  end
  return not problem
end

local function add_findings(found, document, served, rules)
  local text = document.text
  local findings, problem = with_copy(text:as_file(), function(copy)
    return rules:read(document.path, copy, "all", served and served.model)
  end)
  found[#found + 1] = problem and of_problem(document, problem, ERROR)
  local tree = findings and findings[1] and draft.whole(text.bytes)
  for _, finding in ipairs(findings and list.slice(findings, 1, MOST) or {}) do
    local span = { spans.path(text.bytes, tree, finding.path) }
    span = span[1] and span or { spans.line(text, finding.line) }
    table.insert(
      found,
      diagnostic(text, finding.message, finding.is_fatal and ERROR or WARNING, table.unpack(span))
    )
    found[#found].code = finding.id
  end
end

--- A document that has a DOCTYPE may use entities that are unknown here.
local function add_syntax_error(found, document)
  if document.head:find "^<!" then
    return
  end
  local is_read, problem = with_copy(document.text:as_file(), function(copy)
    return options.insist(core.rules {}):read(document.path, copy)
  end)
  found[#found + 1] = not is_read and of_problem(document, problem, ERROR) or nil
end

--- It also sets the document's `repair`, if it can be repaired.
---@param document xylem.OpenDocument
---@param served? xylem.Served
---@param rules? xylem.Rules
---@param given xylem.Options
---@return table[]
return function(document, served, rules, given)
  local found = { document.problem and of_problem(document, document.problem, WARNING) }
  if not document.text.bytes:find "%S" then
    return found
  end
  local is_well_formed = not served or add_schema_faults(found, document, served, given)
  if rules and is_well_formed then
    add_findings(found, document, served, rules)
  elseif not served then
    add_syntax_error(found, document)
  end
  local hint, bytes = document.hint, document.text.bytes
  found[#found + 1] = hint
    and diagnostic(document.text, hint.message, INFORMATION, spans.name(bytes, hint.node.from - 1))
  return list.slice(found, 1, MOST)
end
