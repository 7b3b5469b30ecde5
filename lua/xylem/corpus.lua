--- Which files a corpus has.
local core = require "xylem.core"
local list = require "xylem.list"
local options = require "xylem.options"

--- Files, folders, "-" for standard input, documents as strings, and finished skeletons.
---@alias xylem.Corpus string|xylem.Skeleton|(string|xylem.Skeleton)[]

local corpus = {}

local MOST_LISTED_ENDINGS = 6
local IS_SCHEMA = { [".dtd"] = true, [".xsd"] = true }

--- A glob with a "/" is matched against the path within the folder, and any other against the name.
local function is_wanted(globs, path)
  path = path:lower()
  local name = path:match "[^/]*$"
  for _, glob in ipairs(globs) do
    local subject = glob:find "/" and path or name
    if core.glob_matches(glob, subject) or core.glob_matches(glob .. ".gz", subject) then
      return not name:find "^%._" -- what macOS leaves beside a file
    end
  end
  return false
end

--- Hidden files are nobody's documents, so they are not counted among those left out.
local function add_file(search, path, within)
  if is_wanted(search.globs, within) then
    table.insert(search.files, path)
  elseif not ("/" .. within):find "/%." then
    local ending = within:lower():gsub("%.gz$", ""):match "%.[^./]+$" or ""
    search.left_out[ending] = (search.left_out[ending] or 0) + 1
  end
end

--- `seen` keeps a link to an outer folder from making a loop.
local function add_folder(search, top, within, seen)
  local names, problem = core.list_folder(within == "" and top or top .. within)
  if not names then
    return nil, problem
  end
  table.sort(names)
  for _, name in ipairs(names) do
    local kind, identity = core.file_kind(top .. within .. name)
    if kind ~= "folder" then
      add_file(search, top .. within .. name, within .. name)
    elseif not seen[identity] then
      seen[identity] = true
      names, problem = add_folder(search, top, within .. name .. "/", seen)
      if not names then
        return nil, problem
      end
    end
  end
  return true
end

--- "2 *.gpx, 1 *.txt; --include '*.gpx' ...", the commonest first.
local function describe(left_out)
  local endings, parts = options.sorted_keys(left_out), {}
  table.sort(endings, function(a, b)
    return left_out[a] > left_out[b] or left_out[a] == left_out[b] and a < b
  end)
  for index = 1, math.min(#endings, MOST_LISTED_ENDINGS) do
    local ending = endings[index]
    parts[index] = ("%d %s"):format(left_out[ending], ending == "" and "with no ending" or "*" .. ending)
  end
  parts[#parts + 1] = #endings > #parts and ("and %d more kinds"):format(#endings - #parts) or nil
  local example = list.find(endings, function(ending)
    return not IS_SCHEMA[ending]
  end)
  local advice = example and ("; --include '*%s' would read those"):format(example) or ""
  return table.concat(parts, ", ") .. advice
end

--- Is this item of a list of files a document itself?
---@param word string
---@return boolean
function corpus.is_text(word)
  return word:byte() == ("<"):byte() and not core.file_kind(word)
end

--- Can this file be read only once?
---@param path string
---@return boolean
function corpus.is_stream(path)
  return path == "-" or core.file_kind(path) == "stream"
end

local function text_of(word)
  if options.is_skeleton(word) then
    return word:document()
  elseif type(word) ~= "string" and type(word) ~= "number" then
    options.refuse("a corpus has paths, XML strings and skeletons, not a %s", type(word))
  end
  local text = tostring(word):gsub("^\u{FEFF}", ""):match "^%s*(<.*)"
  if text and text:find "\0" then
    options.refuse("a document in a string cannot have zero bytes; give it in UTF-8, or as a file")
  end
  return text and not core.file_kind(word) and text
end

local function add_word(search, word)
  local text = text_of(word)
  if text then
    table.insert(search.files, text)
    return true
  end
  local kind, identity = "file", nil
  if word ~= "-" then
    kind, identity = core.file_kind(word)
  end
  if kind ~= "folder" then
    table.insert(search.files, word)
    return kind, identity
  end
  local before = #search.files
  local ok, problem = add_folder(search, word:gsub("/*$", "/", 1), "", { [identity] = true })
  if ok and #search.files == before then
    local others = next(search.left_out) and ", but " .. describe(search.left_out) or ""
    return nil, ("%s: the folder has no %s%s"):format(word, table.concat(search.globs, " or "), others)
  end
  return ok, problem
end

--- A word is a file, "-" for standard input, or a folder: its *.xml at any depth, sorted, and whatever
--- the option `include` matches. Any of them may also end in .gz. An XML string is listed as it is, and a
--- skeleton as its document.
---@param words xylem.Corpus
---@param given? xylem.Options `include`
---@return string[]? files
---@return string? problem
---@return string? warning says what the folders had besides
function corpus.files(words, given)
  words = (type(words) == "string" or type(words) == "userdata") and { words } or words
  if type(words) ~= "table" or #words == 0 then
    error("a corpus is a path, an XML string or a skeleton, or a list of one or more", 0)
  end
  local include = type(given) == "table" and given.include or {}
  local search = { globs = { "*.xml" }, files = {}, left_out = {} }
  for _, glob in ipairs(type(include) == "table" and include or { include }) do
    options.expect(glob, "string", "the option 'include' takes globs such as '*.gpx'")
    table.insert(search.globs, (glob:lower():gsub("^%./", ""):gsub("%*%*/", "*")))
  end
  for _, word in ipairs(words) do
    local ok, problem = add_word(search, word)
    if not ok then
      return nil, problem
    end
  end
  if next(search.left_out) then
    return search.files, nil, "left out of the folders: " .. describe(search.left_out)
  end
  return search.files
end

local function copy(path, target)
  local from, problem = io.stdin, nil
  if path ~= "-" then
    from, problem = io.open(path, "rb")
  end
  if not from then
    return nil, problem
  end
  local _ <close> = path ~= "-" and from or nil
  local to <close> = assert(io.open(target, "wb"))
  for block in from:lines(1 << 16) do
    if not to:write(block) then
      return nil
    end
  end
  return to:flush()
end

--- Makes files readable twice, by copying pipes and standard input to temporary files. Closing the
--- result removes those.
---@param files string[]
---@return table<string, string>? copies from each such path to its copy
---@return string? problem
function corpus.spool(files)
  local temporaries = {}
  local copies = setmetatable({}, {
    __close = function()
      for _, temporary in ipairs(temporaries) do
        temporary:close()
      end
    end,
  })
  for _, path in ipairs(files) do
    if not copies[path] and corpus.is_stream(path) then
      local temporary, target = core.temporary()
      local ok, problem = temporary, target
      if temporary then
        temporaries[#temporaries + 1], copies[path] = temporary, target
        ok, problem = copy(path, target)
      end
      if not ok then
        local _ <close> = copies
        return nil, ("%s: cannot keep a temporary copy: %s"):format(path, problem or "the disk is full")
      end
    end
  end
  return copies
end

--- One document, as a reader takes it: its name, and its text if it is no file.
---@param document string|xylem.Skeleton
---@param if_folder string what to say after "is a folder"
---@return string? name
---@return string? text or the problem
function corpus.one(document, if_folder)
  local files, missing = corpus.files { document }
  if not files or #files > 1 then
    return nil, missing or document .. " is a folder" .. if_folder
  end
  local text = corpus.is_text(files[1]) and files[1] or nil
  return text and "(document 1)" or files[1], text
end

--- What a message calls a file.
---@param path string
---@return string
function corpus.shown(path)
  return path == "-" and "(standard input)" or path
end

return corpus
