--- Every fault of a draft. A validator stops at the first, so those against the schema are read off the
--- changes that would repair it.
local core = require "xylem.core"
local draft = require "xylem.complete.draft"
local list = require "xylem.list"
local options = require "xylem.options"
local quoted = require("xylem.explain.text").quoted
local repair = require "xylem.repair"
local textfile = require "xylem.textfile"

local MOST = 1000 -- listed-diagnostics
local ERROR, WARNING = 1, 2

local function diagnostic(text, start, stop, message, severity)
  local range = text:range(start, stop)
  return { range = range, severity = severity or ERROR, source = "xylem", message = message }
end

--- On the first value that the message quotes, or else on all of the line.
local function on_line(text, line, message, severity)
  local start, stop = text:line(line - 1)
  local own, value = text.bytes:sub(start + 1, stop), message:match '"(.-)"'
  local first, last = own:find(value and value ~= "" and value or "\0", 1, true)
  return diagnostic(
    text,
    start + (first or own:find "%S" or 1) - 1,
    start + (last or #own),
    message,
    severity
  )
end

--- From a message that starts with the document's path and perhaps a line.
local function of_problem(document, problem, severity)
  local is_own = problem:sub(1, #document.path + 1) == document.path .. ":"
  local line, message = problem:sub(#document.path + 2):match "^(%d*):? (.*)"
  return on_line(document.text, is_own and tonumber(line) or 1, is_own and message or problem, severity)
end

local function fault_of(change)
  local element, leaf = "<" .. change.element .. ">", change.leaf
  if not leaf then
    return change.kind == "insert" and element .. " is missing here"
      or change.kind == "rename" and ("%s is not allowed here; <%s> is"):format(element, change.new)
      or element .. " is not allowed here"
  end
  local what = leaf:find "^#" and ("the %s"):format(leaf:sub(2)) or "the attribute " .. leaf
  if change.kind == "fill" then
    return ("%s lacks %s"):format(element, leaf == "#text" and "a value" or what)
  elseif change.reason or change.kind == "replace" then
    local subject = leaf == "#text" and element or ("%s/@%s"):format(change.element, leaf)
    return ("%s: %s %s"):format(subject, quoted(change.old), change.reason or "is not allowed")
  end
  return ("%s is not allowed in %s"):format(what, element)
end

--- The offsets of a text in front of a tag, of an attribute in it, or else of its name.
local function span_of(bytes, change)
  local tag = math.min(change.offset, #bytes)
  if change.leaf and change.leaf:find "^#" then
    local gap = bytes:sub(math.max(tag - 4096, 0) + 1, tag):reverse():match "^[^>]*":reverse()
    local first, after = gap:match "()%S.-()%s*$"
    if first then
      return tag - #gap + first - 1, tag - #gap + after - 1
    end
  elseif change.leaf and change.kind ~= "fill" then
    local name = change.leaf:gsub("%p", "%%%0")
    local first, _, after = bytes:match("^<[^<]-%s()" .. name .. "%s*=%s*(['\"]).-%2()", tag + 1)
    if first then
      return first - 1, after - 1
    end
  end
  return tag, (bytes:match("^</?[^%s/>]*()", tag + 1) or tag + 1) - 1
end

--- What lies in an element that is deleted or inserted is no fault of its own. Nor is what a draft has not
--- come to yet.
local function add_changes(found, text, changes)
  for _, change in ipairs(changes) do
    if not change.is_within_edit and change.offset < #text.bytes and #found < MOST then
      local start, stop = span_of(text.bytes, change)
      table.insert(found, diagnostic(text, start, stop, fault_of(change)))
    end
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

local function try_repair(document, served, given, bytes)
  local _ <close>, copy = options.insist(core.temporary())
  textfile.write(copy, bytes)
  return repair.draft(served.model, document.path, copy, given, MOST)
end

--- A draft that is only unclosed is tested as if its end tags were there.
local function add_schema_faults(found, document, served, given)
  local bytes = document.text:as_file()
  local result, problem = try_repair(document, served, given, bytes)
  if result then
    document.repair = result
  else
    table.insert(found, of_problem(document, problem))
    local whole = closed(bytes)
    result = whole and try_repair(document, served, given, whole)
  end
  add_changes(found, document.text, result and result.changes or {})
  for _, breach in ipairs(result and result.breaches or {}) do
    table.insert(found, on_line(document.text, breach.line, breach.message))
  end
  return not problem
end

local function add_findings(found, document, rules)
  local bytes = document.text:as_file():gsub("^\u{FEFF}", "")
  local findings, problem = {}, nil
  if bytes:find "^%s*<" then
    findings, problem = rules:read(document.path, (bytes:gsub("^%s", "<!---->%0")), "all")
  end
  found[#found + 1] = problem and of_problem(document, problem)
  for _, finding in ipairs(findings or {}) do
    table.insert(
      found,
      on_line(document.text, finding.line, finding.message, not finding.is_fatal and WARNING)
    )
    found[#found].code = finding.id
  end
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
    add_findings(found, document, rules)
  end
  return list.slice(found, 1, math.min(#found, MOST))
end
