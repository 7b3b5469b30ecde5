--- An experiment's rows as an SVG picture, for report.lua.

--- A panel of the plot. Strings on the x axis are set out evenly.
---@class plot.Panel
---@field x string a key of the rows
---@field y string|string[] one line for each key
---@field by? string one line for each value of this key
---@field label? string of the y axis; by default `y`
---@field log? "x"|"y"|"xy"

local WIDTH, TITLE, PANEL = 760, 36, 290
local LEFT, RIGHT, TOP, BOTTOM = 90, 560, 15, 235
local COLORS = { "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#555555" }
local DASHES = { "none", "7 4", "2 3" }
local ENTITIES = { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;" }

local function text(x, y, words, attributes)
  words = tostring(words):gsub(utf8.len(words) and "%c" or "[%c\128-\255]", "?"):gsub("[&<>]", ENTITIES)
  return ('<text x="%.1f" y="%.1f" %s>%s</text>'):format(x, y, attributes or "", words)
end

local function stroke(points, color, dashes)
  local pairs_of = {}
  for i, point in ipairs(points) do
    pairs_of[i] = ("%.1f,%.1f"):format(point[1], point[2])
  end
  local format = '<polyline points="%s" fill="none" stroke="%s" stroke-width="1.5" stroke-dasharray="%s"/>'
  return format:format(table.concat(pairs_of, " "), color, dashes or "none")
end

--- An axis is its ticks, and a function that takes a value to the range from 0 to 1.
local function named_axis(names)
  local ticks, places = {}, {}
  for _, name in ipairs(names) do
    places[name] = places[name] or #ticks + 1
    ticks[places[name]] = name
  end
  return ticks, function(name)
    return (places[name] - 0.5) / #ticks
  end
end

local function round_step(span)
  local power = 10 ^ math.floor(math.log(span / 5, 10))
  local ratio = span / 5 / power
  return power * (ratio > 5 and 10 or ratio > 2 and 5 or ratio > 1 and 2 or 1)
end

local function axis(values, is_log)
  if type(values[1]) == "string" then
    return named_axis(values)
  end
  local function warp(value)
    return is_log and math.log(value, 10) or value
  end
  local low, high = 0, 0
  if #values > 0 then
    low, high = warp(math.min(table.unpack(values))), warp(math.max(table.unpack(values)))
  end
  high = high > low and high or low + 1
  local step = is_log and 1 or round_step(high - low)
  local first, last, ticks = math.floor(low / step), math.ceil(high / step), {}
  for i = first, last do
    ticks[#ticks + 1] = is_log and 10 ^ i or i * step
  end
  return ticks, function(value)
    return (warp(value) / step - first) / (last - first)
  end
end

local function is_drawable(value, is_log)
  return type(value) == "string" or math.abs(value) < math.huge and (value > 0 or not is_log)
end

local function gather(panel, rows, is_log_x, is_log_y)
  local lines, named, xs, ys = {}, {}, {}, {}
  for _, row in ipairs(rows) do
    for _, key in ipairs(type(panel.y) == "table" and panel.y or { panel.y }) do
      local name, x, y = panel.by and row[panel.by] or key, row[panel.x], row[key]
      if not named[name] then
        named[name] = { name = name }
        lines[#lines + 1] = named[name]
      end
      if is_drawable(x, is_log_x) and is_drawable(y, is_log_y) then
        table.insert(named[name], { x, y })
        xs[#xs + 1], ys[#ys + 1] = x, y
      end
    end
  end
  return lines, xs, ys
end

local function tick_label(tick)
  return type(tick) == "string" and tick or ("%g"):format(tick)
end

local function draw_panel(panel, rows, put)
  local is_log_x, is_log_y = (panel.log or ""):find("x"), (panel.log or ""):find("y")
  local lines, xs, ys = gather(panel, rows, is_log_x, is_log_y)
  local x_ticks, across = axis(xs, is_log_x)
  local y_ticks, up = axis(ys, is_log_y)
  local function place(point)
    return { LEFT + across(point[1]) * (RIGHT - LEFT), BOTTOM - up(point[2]) * (BOTTOM - TOP) }
  end
  for _, tick in ipairs(x_ticks) do
    local x = place({ tick, y_ticks[1] })[1]
    put(stroke({ { x, TOP }, { x, BOTTOM + 4 } }, "#e4e4e4"))
    put(text(x, BOTTOM + 18, tick_label(tick), 'text-anchor="middle"'))
  end
  for _, tick in ipairs(y_ticks) do
    local y = place({ x_ticks[1], tick })[2]
    put(stroke({ { LEFT - 4, y }, { RIGHT, y } }, "#e4e4e4"))
    put(text(LEFT - 8, y + 4, tick_label(tick), 'text-anchor="end"'))
  end
  put(stroke({ { LEFT, TOP }, { LEFT, BOTTOM }, { RIGHT, BOTTOM } }, "black"))
  put(text((LEFT + RIGHT) / 2, BOTTOM + 38, panel.x, 'text-anchor="middle"'))
  put(text(-(TOP + BOTTOM) / 2, 24, panel.label or panel.y, 'text-anchor="middle" transform="rotate(-90)"'))
  for i, line in ipairs(lines) do
    local color, dashes = COLORS[(i - 1) % #COLORS + 1], DASHES[(i - 1) % #DASHES + 1]
    local points, key_y = {}, TOP + 20 * i
    for k, point in ipairs(line) do
      points[k] = place(point)
    end
    if type(xs[1]) ~= "string" then
      put(stroke(points, color, dashes))
    end
    put(stroke({ { RIGHT + 16, key_y }, { RIGHT + 48, key_y } }, color, dashes))
    put(text(RIGHT + 56, key_y + 4, line.name))
    -- Later lines have smaller dots, so that equal values all show.
    for _, point in ipairs { { RIGHT + 32, key_y }, table.unpack(points) } do
      local radius = math.max(5.5 - 1.25 * i, 2)
      put(('<circle cx="%.1f" cy="%.1f" r="%g" fill="%s"/>'):format(point[1], point[2], radius, color))
    end
  end
end

---@param result {title: string, rows: report.Row[], panels: plot.Panel[]}
---@return string svg
local function plot(result)
  local parts = {}
  local function put(part)
    parts[#parts + 1] = part
  end
  local size = ('width="%d" height="%d"'):format(WIDTH, TITLE + PANEL * #result.panels)
  put(('<svg xmlns="http://www.w3.org/2000/svg" %s font-family="sans-serif" font-size="12">'):format(size))
  put(('<rect %s fill="white"/>'):format(size))
  put(text(LEFT, 24, result.title, 'font-size="15"'))
  for i, panel in ipairs(result.panels) do
    put(('<g transform="translate(0 %d)">'):format(TITLE + PANEL * (i - 1)))
    draw_panel(panel, result.rows, put)
    put("</g>")
  end
  put("</svg>\n")
  return table.concat(parts, "\n")
end

return plot
