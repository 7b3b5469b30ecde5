--- Matches the names of leaves against a table of guesses.
local list = require "xylem.list"
local native = require "xylem.dist.native"
local options = require "xylem.options"

--- From each name, and each "parent/name", in small letters and without separators, to its distributions.
---@alias xylem.GuessIndex table<string, {origin: string, [integer]: xylem.Native|xylem.Draw}>

local names = {}

local function words_of(name)
  local spaced = name:gsub("%d+", " %0 "):gsub("(%l)(%u)", "%1 %2"):gsub("(%u)(%u%l)", "%1 %2"):lower()
  local words = {}
  for word in spaced:gmatch "[^%p%s]+" do
    words[#words + 1] = word
  end
  return words
end

--- "To_eMail2" ends in "toemail2", "toemail", "email2", "email", "mail2" and "mail". Each has its `text`,
--- and the words `before` it.
---@param name string
---@return {text: string, before: string}[]
function names.endings(name)
  local words, endings = words_of(name), {}
  for start = 1, #words do
    local text, before = table.concat(words, "", start), table.concat(words, "", 1, start - 1)
    if not text:find "^%d" or start == 1 then
      endings[#endings + 1] = { text = text, before = before }
      endings[#endings + 1] = text:find "%d" and { text = text:gsub("%d", ""), before = before } or nil
    end
  end
  return endings
end

local function add_entry(index, entry, origin)
  local dists = { origin = origin }
  for number = 2, #entry do
    dists[number - 1] = native.coerce("uniform", entry[number])
  end
  for name in entry[1]:gmatch "%s*([^,]+)" do
    if name:find "/.*/" then
      options.refuse("'%s' has too many steps: a guess goes by a name and its parent's", name)
    end
    name = name:gsub("[^/]+", function(step)
      return table.concat(words_of(step))
    end)
    index[name] = index[name] or dists
  end
end

---@param guesses xylem.Guess[]
---@param origin string for messages
---@return xylem.GuessIndex
function names.index(guesses, origin)
  local index = {}
  for key, entry in pairs(guesses) do
    if math.type(key) ~= "integer" or type(entry) ~= "table" or type(entry[1]) ~= "string" then
      options.refuse(
        [[%s: the option 'guesses' is a list such as { { "sku, article", dist.pattern "..." } }]],
        origin
      )
    end
  end
  for _, entry in ipairs(guesses) do
    local is_sound, problem = pcall(add_entry, index, entry, origin)
    if not is_sound then
      options.refuse(
        "%s: the guess '%s': %s",
        origin,
        entry[1],
        (problem:gsub("^.-xylem%.dist%.uniform: ", ""))
      )
    end
  end
  return index
end

--- The longest ending wins, and the whole name with its parent's before that alone. A question, such as
--- "hasEmail", matches only as a whole.
---@param index xylem.GuessIndex
---@param name string
---@param parent string
---@return table? dists
---@return {text: string, before: string}? ending that matched
function names.look_up(index, name, parent)
  local parents, first = names.endings(parent), words_of(name)[1]
  for _, ending in ipairs(names.endings(name)) do
    local within = list.find(ending.before == "" and parents or {}, function(each)
      return index[each.text .. "/" .. ending.text]
    end)
    local dists = index[within and within.text .. "/" .. ending.text or ending.text]
    if dists and (ending.before == "" or first ~= "is" and first ~= "has") then
      return dists, ending
    end
  end
end

return names
