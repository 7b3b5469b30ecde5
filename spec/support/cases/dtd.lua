--- Random DTDs. Their content models are deterministic, so that xmllint can judge by them.
local api = require "spec.support.api"
local content = require "spec.support.naive.content"
local random = require "spec.support.random"

local dtd = {}

local ATTRIBUTES = {
  "CDATA #REQUIRED",
  "CDATA #IMPLIED",
  'CDATA "a default"',
  'CDATA #FIXED "x y"',
  "NMTOKEN #REQUIRED",
  "NMTOKENS #IMPLIED",
  "(x | y | 1) #REQUIRED",
  '(x | y) "y"',
  "IDREF #IMPLIED",
  "IDREFS #IMPLIED",
  "IDREF #REQUIRED",
}

--- What an element requires comes later in `names`, and it refers back only under a "?" or a "*".
local function random_content(rng, names, index)
  local later, kind = { table.unpack(names, index + 1) }, rng:float()
  if #later == 0 or (index > 1 and kind < 0.25) then
    return rng:pick { "EMPTY", "(#PCDATA)", "(#PCDATA)", "ANY" }
  elseif kind < 0.4 then
    return ("(#PCDATA | %s)*"):format(table.concat(random.some(rng, names), " | "))
  end
  local model = content.format(content.random(rng, { names = random.some(rng, later), once = true }))
  local back = rng:float() < 0.4 and ", " .. names[rng:int(1, index)] .. rng:pick { "?", "*" } or ""
  return ("(%s%s)"):format(model, back)
end

--- A DTD and its root. Some document satisfies it: references always have the root's ID to point to.
local function random_text(rng)
  local names, lines = {}, {}
  for index = 1, rng:int(2, 7) do
    names[index] = "e" .. index
  end
  for index, name in ipairs(names) do
    lines[#lines + 1] = ("<!ELEMENT %s %s>"):format(name, random_content(rng, names, index))
    if index == 1 or rng:float() < 0.3 then
      local use = index == 1 and "#REQUIRED" or rng:pick { "#REQUIRED", "#IMPLIED" }
      lines[#lines + 1] = ("<!ATTLIST %s id ID %s>"):format(name, use)
    end
    for number = 1, rng:int(0, 3) do
      lines[#lines + 1] = ("<!ATTLIST %s a%d %s>"):format(name, number, rng:pick(ATTRIBUTES))
    end
  end
  return table.concat(lines, "\n") .. "\n", names[1]
end

--- A random DTD, loaded.
---@param rng xylem.Rng
---@return xylem.Schema schema
---@return string path
---@return string text
function dtd.schema(rng)
  local text, root = random_text(rng)
  local schema, path = api.dtd(text, { root = root })
  return schema, path, text
end

--- As `schema`, with a plain token in place of each reference.
---@param rng xylem.Rng
---@return xylem.Schema schema
---@return string path
---@return string text
function dtd.unlinked_schema(rng)
  local text, root = random_text(rng)
  text = text:gsub("IDREF", "NMTOKEN")
  local schema, path = api.dtd(text, { root = root })
  return schema, path, text
end

--- A model of an unlinked schema, learned from a few of its own documents so that its choices are uneven.
---@param rng xylem.Rng
---@param options? xylem.Options for learning
---@return xylem.Model model
---@return string text of the DTD
---@return string[] corpus
function dtd.model(rng, options)
  local schema, _, text = dtd.unlinked_schema(rng)
  local corpus = api.generate(schema, rng:int(3, 30), { seed = rng:int(1, 1000), compact = true })
  return api.learn(schema, corpus, options), text, corpus
end

return dtd
