--- The files of an older schema: what they have that a grammar lacks, and where a copy can stand for it.
local core = require "xylem.core"
local list = require "xylem.list"
local options = require "xylem.options"
local patch = require "xylem.infer.write.patch"
local textfile = require "xylem.textfile"

---@class infer.Original
---@field path string
---@field text? string in UTF-8, unless only libxml2 can tell its encoding
---@field bytes string
---@field others string[] the further files of an XSD
---@field is_alone boolean it needs no other file
---@field extras string[] what writing it anew would lose
---@field notations {space: string, name: string, public: string?, system: string?}[] those of an XSD
local Original = {}
Original.__index = Original

local function has_setting(text, name)
  return text:find("%s" .. name .. "%s*=%s*['\"]%s*[#%a]")
    or text:find("%s" .. name .. "Default%s*=%s*['\"]%s*[#%a]")
end

local function extras_of_xsd(texts)
  local markup, comments = table.concat(texts):gsub("<!%-%-.-%-%->", "")
  return list.map({
    { "annotations", markup:find "[<:]annotation[%s>]" },
    { "comments", comments > 0 },
    { "'block'", has_setting(markup, "block") },
    { "'final'", has_setting(markup, "final") },
  }, function(extra)
    return extra[2] and extra[1]
  end)
end

local function read_xsd(self, given)
  local files, problem = core.xsd_files(self.path, { catalogs = options.catalogs(given) })
  local texts = { self.text or self.bytes }
  for index, file in ipairs(files or {}) do
    list.extend(self.notations, file.notations)
    if index > 1 and core.file_kind(file.path) then
      self.others[#self.others + 1], texts[#texts + 1] = file.path, textfile.read(file.path)
    end
  end
  self.is_alone, self.extras = #self.others == 0, extras_of_xsd(texts)
  return files and self, problem
end

local function identity(path)
  return (select(2, core.file_kind(path)))
end

local function folder_of(path)
  return identity(path:match "^.*/" or ".")
end

--- Is this path its main file?
---@param path string
---@return boolean
function Original:is_at(path)
  return identity(path) == identity(self.path)
end

--- Would a copy at this path find the other files, and be none of them?
---@param path? string nil for anywhere
---@return boolean
function Original:can_move_to(path)
  if self.is_alone or not path or self:is_at(path) then
    return self.is_alone or path ~= nil
  end
  local is_part = list.find(self.others, function(other)
    return identity(other) == identity(path)
  end) or self.bytes:find("['\"/]" .. path:match("[^/]*$"):gsub("%p", "%%%0") .. "['\"]")
  return not is_part and folder_of(path) == folder_of(self.path)
end

--- What to tell the user when it is written anew, if anything.
---@return string?
function Original:loss()
  local extras = table.concat(self.extras, ", "):gsub("^(.*), ", "%1 and ")
  local message = "%s: the schema is written anew, without its %s; to keep those, edit it by hand"
  return extras ~= "" and message:format(self.path, extras) or nil
end

---@param path string of a DTD or an XSD that loads
---@param format "dtd"|"xsd"
---@param given xylem.Options
---@return infer.Original?
---@return string? problem
return function(path, format, given)
  local bytes, problem = textfile.bytes(path)
  if not bytes then
    return nil, problem
  end
  local self = { path = path, text = textfile.read(path), bytes = bytes, others = {}, notations = {} }
  setmetatable(self, Original)
  if format == "xsd" then
    return read_xsd(self, given)
  end
  self.is_alone = self.text ~= nil and patch.can(self.text)
  self.extras = self.is_alone and {} or { "comments", "parameter entities", "notations' identifiers" }
  return self
end
