--- An explanation as one page. The figures go in as JSON, and the page's script sets them only as text.
local core = require "xylem.core"
local page = require "xylem.explain.page"
local text = require "xylem.explain.text"

---@param explanation xylem.Explanation
---@param title string
---@return string
return function(explanation, title)
  local data = {
    title = utf8.len(title) and title or "model",
    remarks = text.remarks(explanation),
    model = explanation,
  }
  local json = core.to_json(data):gsub("\n%s*", ""):gsub("<", "\\u003c")
  return (page:gsub("@(%u+)@", { DATA = json, COLOURS = require "xylem.explain.colours" }))
end
