--- Writes a suite's files.
local core = require "xylem.core"
local list = require "xylem.list"
local naming = require "xylem.generate.naming"
local options = require "xylem.options"
local textfile = require "xylem.textfile"

local folder = {}

local KINDS = { "valid", "invalid" }
local MANIFEST = "manifest.json"

local function listed_files(path)
  local manifest, is_listed = core.from_json(textfile.bytes(path) or ""), {}
  for _, kind in ipairs(KINDS) do
    if type(manifest) ~= "table" or type(manifest[kind]) ~= "table" then
      return nil
    end
    for _, document in ipairs(manifest[kind]) do
      is_listed[type(document) == "table" and document.file or false] = true
    end
  end
  return is_listed
end

--- The files of an earlier suite, which a new one replaces. Any other would pass for one of the suite's, so
--- it is refused.
---@param path string
---@return string[]
function folder.earlier_files(path)
  path = path:gsub("/*$", "/", 1)
  if (core.file_kind(path:sub(1, -2)) or "folder") ~= "folder" then
    options.refuse("%s is not a folder", path:sub(1, -2))
  end
  local is_listed = not core.file_kind(path .. MANIFEST) and {} or listed_files(path .. MANIFEST)
  if not is_listed then
    options.refuse("%s%s is not a suite's; name another folder", path, MANIFEST)
  end
  return list.concat(list.map(KINDS, function(kind)
    return list.map(core.list_folder(path .. kind) or {}, function(name)
      local file = kind .. "/" .. name
      if not is_listed[file] and name:lower():find "%.xml$" then
        options.refuse("%s%s is not part of an earlier suite; move it, or name another folder", path, file)
      end
      return is_listed[file] and path .. file
    end)
  end))
end

--- The manifest comes first, so that a run that is cut short leaves no file that it does not list.
---@param suite xylem.Suite
---@param path string
function folder.write(suite, path)
  local earlier = folder.earlier_files(path)
  path = path:gsub("/*$", "/", 1)
  for _, kind in ipairs(KINDS) do
    naming.make_folders(path .. kind .. "/")
  end
  local manifest = core.to_json(suite:manifest())
  for _, file in ipairs(earlier) do
    options.insist(os.remove(file))
  end
  textfile.write(path .. MANIFEST, manifest .. "\n")
  for _, document in ipairs(list.concat { suite.valid, suite.invalid }) do
    textfile.write(path .. document.file, document.xml)
  end
end

return folder
