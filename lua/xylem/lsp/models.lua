--- Finds the model for a draft: one that the server was given, or else the schema that the draft names.
local draft = require "xylem.complete.draft"
local guide = require "xylem.complete.guide"
local markup = require "xylem.complete.markup"
local model = require "xylem.model"
local namespaces = require "xylem.namespaces"
local schema = require "xylem.schema"

local models = {}

---@class xylem.Served
---@field model xylem.Model
---@field guide xylem.Guide

---@class xylem.Models
---@field package given xylem.Options
---@field package listed xylem.Served[]
---@field package named table<string, xylem.Served> by a folder and a draft's head, while some draft uses it
local Models = {}
Models.__index = Models

-- A draft's root starts within so many bytes.
local LONGEST_PROLOG = 1 << 20

---@param given xylem.Options
---@return xylem.Models
function models.new(given)
  return setmetatable({ given = given, listed = {}, named = setmetatable({}, { __mode = "v" }) }, Models)
end

local function serve(self, source)
  return { model = source, guide = guide.new(source, self.given) }
end

--- Raises if it cannot be loaded.
---@param source string|xylem.Model the path of a model or a schema, or a model
function Models:add(source)
  table.insert(
    self.listed,
    serve(self, type(source) == "string" and model.open(source, self.given) or source)
  )
end

--- The root with no content, and the DOCTYPE and the attributes that can name a schema.
--- The DOCTYPE keeps its line.
local function head_of(bytes)
  local document, root, text
  for _, length in ipairs { 1 << 12, LONGEST_PROLOG } do
    text = bytes:sub(1, length)
    document = draft.whole(text)
    root = document[1]
    if root and text:find("<", root.from + 1, true) then
      break
    end
  end
  local doctype = document.doctype and text:sub(document.doctype, root and root.from - 1):gsub("</?$", "")
  local lines = text:sub(1, document.doctype or 0):gsub("[^\n]+", "")
  local parts = { doctype and ("<!--%s-->%s"):format(lines, doctype) or "", "<", root and root.name or "x" }
  for _, each in ipairs(root and root.attributes or {}) do
    if each.name:find "^xmlns" or each.name:find "[sS]chemaLocation$" then
      table.insert(parts, (' %s="%s"'):format(each.name, markup.escape(each.value, '"')))
    end
  end
  return table.concat(parts) .. "/>", root
end

--- How likely a model is to have the root, or nil if it cannot.
local function chance_of(served, root)
  root.wish = nil
  local move = served.guide:reach(0, root)
  return move and move.p
end

local function listed_for(self, root)
  local best, most = nil, -1
  for _, served in ipairs(root and self.listed or {}) do
    local chance = chance_of(served, root) or -1
    if chance > most then
      best, most = served, chance
    end
  end
  return best
end

local function named_by(self, path, head)
  local key = path:match "^.*/" .. "\0" .. head
  if self.named[key] then
    return self.named[key]
  end
  local found, problem, is_unfound, is_malformed = schema.of_document(path, self.given, head)
  if not found then
    local is_silent = is_malformed and not head:find "^<!" or is_unfound and problem:find "names no schema$"
    return nil, not is_silent and problem:gsub("%-%-schema", "--model") or nil
  end
  local root = head:match "<!DOCTYPE%s+([^%s[>]+)"
  found.root = root and not found.core:has_namespaces() and found.core:find_root(root) or nil
  local served = serve(self, model.of(found))
  self.named[key] = served
  return served
end

--- Sets a document's `served`, and else its `problem` or its `hint` if it should have one.
---@param document xylem.OpenDocument
---@return xylem.Served?
function Models:find(document)
  local head, root = head_of(document.text.bytes)
  document.hint = nil
  if head ~= document.head then
    document.head, document.served, document.problem = head, listed_for(self, root), nil
    if not document.served then
      local ok, served, problem = pcall(named_by, self, document.path, head)
      document.served, document.problem = ok and served or nil, ok and problem or not ok and served or nil
    end
  end
  if not (document.served or document.problem) and self.listed[1] then
    if not (root and document.text.bytes:find("^<[^<>]*>[^<]*<", root.from)) then
      return self.listed[1] -- a root that is being typed has no name yet
    end
    local where = namespaces.in_words(select(2, self.listed[1].guide:label(root, root.name)))
    document.hint =
      { node = root, message = ("no model of xylem's has the root <%s> in %s"):format(root.name, where) }
  end
  return document.served
end

--- So that a document that is opened again reads its schema anew.
---@param served? xylem.Served
function Models:forget(served)
  for key, each in pairs(self.named) do
    self.named[key] = each ~= served and each or nil
  end
end

return models
