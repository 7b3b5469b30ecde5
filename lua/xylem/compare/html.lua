--- A comparison as one page, which has no script and loads nothing.
local escape = require "xylem.escape"
local harmless = require("xylem.explain.text").harmless
local list = require "xylem.list"
local percent = require("xylem.explain.text").percent
local sections_of = require "xylem.compare.sections"

local MOST_ROWS, MOST_OPEN, LONGEST_LABEL = 500, 6, 120

local PAGE = [[
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>@TITLE@</title>
<style>
@COLOURS@
body { max-width: 68rem; margin: 0 auto; padding: 1rem 1.5rem 3rem; font: 14px/1.45 system-ui, sans-serif;
  color: var(--ink); background: var(--paper); }
h1 { margin-bottom: 0; font-size: 1.4rem; overflow-wrap: anywhere; }
h2 { margin: 2rem 0 0; font-size: 1.15rem; }
p { margin: .2rem 0 .6rem; }
a { color: var(--accent); }
nav a { margin-right: 1rem; }
summary { cursor: pointer; }
.row { display: flex; gap: .8rem; padding: .15rem 0; border-top: 1px solid var(--line); }
.row span { flex: 0 0 6rem; text-align: right; font-variant-numeric: tabular-nums; }
.row span:last-child { flex: 1; text-align: left; overflow-wrap: anywhere; }
summary.row span:last-child { color: var(--accent); }
.soft, .head, th { color: var(--soft); font-weight: 400; }
.head { border: 0; }
table { margin: .3rem 0 1rem 2rem; border-collapse: collapse; }
th { text-align: left; }
th, td { padding: 0 1rem 0 0; }
.label { width: 17rem; overflow-wrap: anywhere; }
.bin { width: 14rem; white-space: nowrap; font-variant-numeric: tabular-nums; }
.bin i { display: inline-block; height: .7rem; margin-right: .4rem; background: var(--bar); }
.bin.generated i { background: #d9964a; }
.bin.holdout i { background: var(--soft); }
li { overflow-wrap: anywhere; }
</style>
</head>
<body>
<h1>@TITLE@</h1>
@BODY@
</body>
</html>
]]

local function tag(name, attributes, ...)
  return ("<%s%s>%s</%s>"):format(name, attributes and " " .. attributes or "", table.concat { ... }, name)
end

local function plain(text)
  return escape(utf8.len(text) and harmless(text) or "?", ">\"'")
end

local function histogram(bins)
  local names, most = { "real", "generated", bins[1].holdout and "holdout" }, 1e-9
  for _, bin in ipairs(bins) do
    most = math.max(most, bin.real, bin.generated, bin.holdout or 0)
  end
  local rows = { tag("tr", nil, "<th></th><th>", table.concat(names, "</th><th>"), "</th>") }
  for _, bin in ipairs(bins) do
    local cells = list.map(names, function(name)
      local bar = tag("i", ('style="width: %.1f%%"'):format(70 * bin[name] / most))
      return tag("td", ('class="bin %s"'):format(name), bar, plain(percent(bin[name])))
    end)
    local stop = utf8.offset(bin.label, LONGEST_LABEL)
    local label = stop and stop < #bin.label and bin.label:sub(1, stop - 1) .. "..." or bin.label
    rows[#rows + 1] = tag("tr", nil, tag("td", 'class="label"', plain(label)), table.concat(cells))
  end
  return tag("table", nil, table.concat(rows, "\n"))
end

local function spans(cells)
  return table.concat(list.map(cells, function(cell)
    return tag("span", nil, plain(cell))
  end))
end

local function row_of(row, is_open)
  local detail = row.bins and row.bins[1] and histogram(row.bins)
    or row.values
      and tag(
        "ul",
        nil,
        table.concat(list.map(row.values, function(value)
          return tag("li", nil, plain(value))
        end))
      )
  if not detail then
    return tag("div", 'class="row"', spans(row.cells))
  end
  return tag("details", is_open and "open" or nil, tag("summary", 'class="row"', spans(row.cells)), detail)
end

--- Those that are worth a look come first. The rest are folded away.
local function section_of(section, number)
  local notable, rest = {}, {}
  for _, row in ipairs(section.rows) do
    local own = row.is_notable and notable or rest
    own[#own + 1] = #own < MOST_ROWS and row_of(row, row.is_notable and #own < MOST_OPEN) or nil
  end
  local head, left_out =
    tag("div", 'class="row head"', spans(section.columns)), #section.rows - #notable - #rest
  local others = tag("summary", 'class="soft"', ("%d that do not stand out"):format(#rest))
  return tag(
    "section",
    ('id="s%d"'):format(number),
    tag("h2", nil, section.title),
    tag("p", nil, plain(section.summary:gsub("^%l", string.upper)), "."),
    notable[1] and head .. table.concat(notable, "\n") or "",
    rest[1] and tag("details", nil, others, head, table.concat(rest, "\n")) or "",
    left_out > 0 and tag("p", 'class="soft"', ("--json has %d more."):format(left_out)) or ""
  )
end

---@param report xylem.Comparison
---@param title string
---@return string
return function(report, title)
  local sections, corpora = sections_of(report)
  local links, parts = {}, {}
  for number, section in ipairs(sections) do
    links[number], parts[number] =
      tag("a", ('href="#s%d"'):format(number), section.title), section_of(section, number)
  end
  local body = list.concat {
    list.map(list.concat { { corpora }, report.warnings }, function(line)
      return tag("p", 'class="soft"', plain(line))
    end),
    { tag("nav", nil, table.concat(links, " ")) },
    parts,
  }
  local fields =
    { TITLE = plain(title), COLOURS = require "xylem.explain.colours", BODY = table.concat(body, "\n") }
  return (PAGE:gsub("@(%u+)@", fields))
end
