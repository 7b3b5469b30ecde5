--- The names of files that each hold one document.
local core = require "xylem.core"
local options = require "xylem.options"

local naming = {}

local NUMBER = "{n:?(%d?%d?)}"

--- In "out/inv-{n}.xml" a document's number stands for {n}, and with {n:6} it has six digits. A folder gets
--- 000001.xml and so on.
---@param path string
---@param is_compressed? boolean
---@return (fun(index: integer): string)? name nil if the path is that of one file or stream
function naming.of(path, is_compressed)
  local unknown = path:gsub(NUMBER, ""):match "{n[:%%][^}]*}"
  if unknown then
    options.refuse("%s: write {n} for a document's number, or {n:3} for three digits, not %s", path, unknown)
  end
  if path ~= "-" and (path:find "/$" or core.file_kind(path) == "folder") then
    path = path:gsub("/*$", "/{n:6}.xml", 1)
  elseif not path:find(NUMBER) then
    return nil
  end
  local ending = is_compressed and not path:lower():find "%.gz$" and ".gz" or ""
  return function(index)
    return path:gsub(NUMBER, function(digits)
      return ("%%0%dd"):format(math.max(tonumber(digits) or 1, 1)):format(index)
    end) .. ending
  end
end

---@param folder string it ends in "/"
function naming.make_folders(folder)
  for stop in folder:gmatch("[^/]()/") do
    options.insist(core.make_folder(folder:sub(1, stop - 1)))
  end
end

return naming
