--- Writes a check's findings in SVRL, the report language of ISO Schematron.
local escape = require "xylem.escape"
local options = require "xylem.options"

-- The path to a node, in XPath 1.0 and with no prefixes.
local LOCATION = [[
  if (not(..)) then '/' else string-join(
    for $n in ancestor-or-self::node()[..], $name in concat(
      "[local-name()='", local-name($n), "' and namespace-uri()='", namespace-uri($n), "']")
    return if ($n instance of attribute()) then concat('/@*', $name)
      else if ($n instance of element()) then concat('/*', $name, '[', 1 + count($n/preceding-sibling::*
        [local-name() = local-name($n)][namespace-uri() = namespace-uri($n)]), ']')
      else concat('/node()[', 1 + count($n/preceding-sibling::node()), ']'), '')]]

--- A file's name may have any bytes.
local function as_xml(text)
  text = utf8.len(text) and text or text:gsub("[\128-\255]", "?")
  return escape(text:gsub("[\0-\8\11\12\14-\31]", "?"), '>"\t\r\n')
end

--- `names` are those of the fields that become attributes.
local function tag(name, fields, names, ending)
  local parts = { "<svrl:" .. name }
  for key in names:gmatch "%S+" do
    parts[#parts + 1] = fields[key] and ('%s="%s"'):format(key, as_xml(fields[key])) or nil
  end
  return table.concat(parts, " ") .. ending
end

local function add_finding(lines, rules, found)
  local finding = found.finding
  local name = rules.assertions[found.assertion].is_report and "successful-report" or "failed-assert"
  local fields = setmetatable(
    { location = rules.core:text(rules.locator, found.node) },
    { __index = finding }
  )
  lines[#lines + 1] = "  " .. tag(name, fields, "test id flag role location", ">")
  for _, diagnostic in ipairs(finding.diagnostics or {}) do
    local start = tag("diagnostic-reference", { diagnostic = diagnostic.id }, "diagnostic", ">")
    lines[#lines + 1] = ("    %s<svrl:text>%s</svrl:text></svrl:diagnostic-reference>"):format(
      start,
      as_xml(diagnostic.message)
    )
  end
  lines[#lines + 1] = ("    <svrl:text>%s</svrl:text>\n  </svrl:%s>"):format(as_xml(finding.message), name)
end

---@param rules xylem.Rules
---@param file string
---@param all table[] the core's findings, with each match of a rule
---@return string
return function(rules, file, all)
  rules.locator = rules.locator or assert(rules.core:compile(LOCATION, { dialect = "2.0" }, {}, {}))
  local root = { ["xmlns:svrl"] = "http://purl.oclc.org/dsdl/svrl", phase = rules.phase }
  local lines =
    { '<?xml version="1.0" encoding="UTF-8"?>', tag("schematron-output", root, "xmlns:svrl phase", ">") }
  for _, prefix in ipairs(options.sorted_keys(rules.prefixes)) do
    local fields = { prefix = prefix, uri = rules.prefixes[prefix] }
    lines[#lines + 1] = "  " .. tag("ns-prefix-in-attribute-values", fields, "prefix uri", "/>")
  end
  local next_found = 1
  for number, pattern in ipairs(rules.patterns) do
    lines[#lines + 1] = "  "
      .. tag("active-pattern", { id = pattern.id, documents = file }, "id documents", "/>")
    while all[next_found] and rules.rules[all[next_found].rule].pattern == number do
      local found = all[next_found]
      if found.finding then
        add_finding(lines, rules, found)
      else
        lines[#lines + 1] = "  " .. tag("fired-rule", rules.rules[found.rule], "context id", "/>")
      end
      next_found = next_found + 1
    end
  end
  return table.concat(lines, "\n") .. "\n</svrl:schematron-output>\n"
end
