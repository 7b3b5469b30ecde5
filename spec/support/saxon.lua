--- Saxon-HE as the judge of XPath 2.0.
local files = require "spec.support.files"
local lists = require "spec.support.lists"
local shell = require "spec.support.shell"

local saxon = {}

--- The string of each expression, all in one run. One that fails gives "error".
---@param cases {document: string, expression: string}[]
---@return string[]
function saxon.evaluate(cases)
  local folder, parts, names = files.folder(), {}, {}
  for index, case in ipairs(cases) do
    names[case.document] = names[case.document] or folder:write(index .. ".xml", case.document)
    local form = "try { doc('%s') ! (%s) } catch * { 'error' }, '¦'"
    parts[index] = form:format(names[case.document], case.expression)
  end
  local query = folder:write("all.xq", ("string-join((%s), '')"):format(table.concat(parts, ",\n")))
  local words =
    { "java", "-cp", "/usr/share/java/Saxon-HE.jar", "net.sf.saxon.Query", "-opt:0", "-strip:none" }
  table.insert(words, "-q:" .. query)
  table.insert(words, "!method=text")
  return lists.matches(shell.output(words), "(.-)¦")
end

return saxon
