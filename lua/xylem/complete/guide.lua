--- Follows a draft through a model. Where the draft lacks something required, the guide steps over the
--- gap, and where it has something that cannot be, ignores it.
local core = require "xylem.core"
local insist = require("xylem.options").insist
local namespaces = require "xylem.namespaces"
local reader = require "xylem.complete.reader"

---@class xylem.Move
---@field kind "attribute"|"text"|"skip"|"element"|"end"
---@field p number
---@field order integer as in the content model
---@field label? integer
---@field next? integer a configuration: a state of an element, in its context
---@field child? integer the configuration that starts an element
---@field source? integer of a leaf's values
---@field type? integer of an element
---@field like? integer the label of its xsi:type
---@field is_nilled? boolean
---@field wildcard? {is_negated: boolean, spaces: table<string, true>}
---@field alternative? xylem.Move of a skip: the leaf that it leaves out

---@class xylem.Guide
---@field explorer userdata
---@field has_namespaces boolean
---@field cursor xylem.Cursor
local Guide = {}
Guide.__index = Guide

local guide = {}

local WIDEST_GAP = 2000

---@param model xylem.Model
---@param given xylem.Options
---@return xylem.Guide
function guide.new(model, given)
  local settings = model:settings(given)
  model:add_relations(settings, given)
  settings.any_root = not settings.root
  local explorer = core.explorer((insist(core.generator(model.core, settings))))
  return setmetatable(
    { explorer = explorer, has_namespaces = explorer:has_namespaces(), known = {}, plain_wishes = {} },
    Guide
  )
end

--- An order for moves: by probability, and then as in the schema.
---@param a xylem.Move
---@param b xylem.Move
---@return boolean
function guide.is_likelier(a, b)
  return a.p > b.p or a.p == b.p and a.order < b.order
end

--- The likeliest first. The list also has `owed`, the elements that it still lacks, and `content`.
---@param configuration integer
---@return xylem.Move[]
function Guide:moves(configuration)
  local moves = self.known[configuration]
  if not moves then
    moves = self.explorer:moves(configuration)
    if moves[2] and moves[2].kind == "skip" then
      moves[2].alternative = moves[1]
    end
    table.sort(moves, guide.is_likelier)
    self.known[configuration] = moves
  end
  return moves
end

--- A copy of some bindings, with one more.
---@param bindings table<string, string>
---@param prefix string
---@param space string
---@return table<string, string>
function guide.bind(bindings, prefix, space)
  local copy = {}
  for known, bound in pairs(bindings) do
    copy[known] = bound
  end
  copy[prefix] = space
  return copy
end

--- The namespaces in scope at a node, by prefix.
---@param node xylem.Node
---@return table<string, string>
function guide.bindings(node)
  local unknown = {}
  while node and not node.bindings do
    unknown[#unknown + 1], node = node, node.parent
  end
  local bindings = node and node.bindings or { [""] = "", xml = namespaces.XML }
  for index = #unknown, 1, -1 do
    for _, attribute in ipairs(unknown[index].attributes) do
      local prefix = attribute.name == "xmlns" and "" or attribute.name:match "^xmlns:(.+)"
      if prefix then
        bindings = guide.bind(bindings, prefix, attribute.value)
      end
    end
    unknown[index].bindings = bindings
  end
  return bindings
end

--- The label of a name as a node has it, and its namespace.
---@param node xylem.Node
---@param name string
---@param is_attribute? boolean
---@return integer? label nil if the schema lacks it
---@return string namespace
function Guide:label(node, name, is_attribute)
  if not self.has_namespaces or is_attribute and not name:find(":", 1, true) then
    return self.explorer:label("", name), ""
  end
  local prefix, rest = name:match "^(.-):(.*)"
  local space = guide.bindings(node)[prefix or ""] or "?"
  return self.explorer:label(space, rest or name), space
end

--- The move past a mixed text, or its absence, if one is due.
---@param configuration integer
---@param has_text? boolean
---@return integer configuration
---@return xylem.Move?
function Guide:past_text(configuration, has_text)
  local moves, wanted = self:moves(configuration), has_text and "text" or "skip"
  for _, move in ipairs(moves) do
    if move.kind == wanted or #moves == 1 and not move.label and move.kind ~= "end" then
      return move.next, move
    end
  end
  return configuration
end

--- What a node asks for: a label and its namespace, and perhaps an xsi:type and an xsi:nil.
---@param node xylem.Node
---@return {label: integer?, space: string, like: integer?, is_nilled: true?}
function Guide:wish(node)
  if node.wish then
    return node.wish
  end
  local wish = {}
  wish.label, wish.space = self:label(node, node.name)
  for _, attribute in ipairs(self.has_namespaces and node.attributes or {}) do
    local prefix, name = attribute.name:match "^(.+):(.*)"
    if prefix and guide.bindings(node)[prefix] == namespaces.XSI then
      local value = attribute.value:match "^%s*(%S*)"
      if name == "type" then
        wish.like = self:label(node, value)
      elseif name == "nil" then
        wish.is_nilled = (value == "true" or value == "1") or nil
      end
    end
  end
  local key = not (wish.like or wish.is_nilled) and wish.label
  node.wish = self.plain_wishes[key] or wish
  if key then
    self.plain_wishes[key] = node.wish
  end
  return node.wish
end

local UNFIT, BY_WILDCARD, OF_OTHER_TYPE, BY_NAME, EXACTLY = 0, 1, 2, 3, 4

local function fit_of(move, wish)
  if move.kind == "element" and move.label == wish.label then
    local is_exact = move.like == wish.like and move.is_nilled == wish.is_nilled
    return is_exact and EXACTLY or move.like and OF_OTHER_TYPE or BY_NAME
  elseif move.wildcard and (move.wildcard.spaces[wish.space] or false) ~= move.wildcard.is_negated then
    return BY_WILDCARD
  end
  return UNFIT
end

--- The move that best reads a wish or, with none, the end.
local function find_move(moves, wish)
  local best, best_fit = nil, UNFIT
  for _, move in ipairs(moves) do
    local fit = wish and fit_of(move, wish) or move.kind == "end" and EXACTLY or UNFIT
    if fit > best_fit then
      best, best_fit = move, fit
    end
  end
  return best
end

local function moves_to(entry)
  local moves = {}
  while entry.move do
    table.insert(moves, 1, entry.move)
    entry = entry.before
  end
  return moves
end

--- The move that reads a node, or with none the end, after as few required elements as can be.
---@param configuration integer
---@param node? xylem.Node
---@return xylem.Move?
---@return xylem.Move[] gap those elements
---@return xylem.Move[]? rivals the moves that it is one of
function Guide:reach(configuration, node)
  local wish, queue, is_seen = node and self:wish(node), { { at = configuration } }, {}
  for index, entry in ipairs(queue) do
    local moves = self:moves((self:past_text(entry.at, node and node.follows_text and index == 1)))
    local found = find_move(moves, wish)
    if found then
      return found, moves_to(entry), moves
    end
    for _, move in ipairs(moves.owed > 0 and #queue < WIDEST_GAP and moves or {}) do
      if move.child and not is_seen[move.next] and self:moves(move.next).owed < moves.owed then
        is_seen[move.next] = true
        table.insert(queue, { at = move.next, move = move, before = entry })
      end
    end
  end
  return nil, {}
end

--- Takes a node through its attributes. Gives those that it has their moves.
---@param node xylem.Node
---@return integer configuration where its content starts
---@return xylem.Move[] absent the moves of the attributes that it lacks
function Guide:enter(node)
  local given, absent, configuration = {}, {}, node.move and node.move.child or 0
  for _, attribute in ipairs(node.attributes) do
    local label = self:label(node, attribute.name, true)
    if label then
      given[label] = attribute
    end
  end
  while true do
    local moves = self:moves(configuration)
    local taking = moves[1].alternative or moves[1]
    if taking.kind ~= "attribute" then
      return configuration, absent
    elseif given[taking.label] then
      given[taking.label].move, configuration = taking, taking.next
    else
      local skipping = moves[1] == taking and moves[2] or moves[1]
      absent[#absent + 1], configuration = taking, skipping.next
    end
  end
end

--- Takes a node through its first `count` children, and gives those that fit their moves.
---@param node xylem.Node
---@param count integer
---@return integer configuration
function Guide:follow(node, count)
  local configuration = self:enter(node)
  if self:moves(configuration).content == "simple" then
    node.text_move = select(2, self:past_text(configuration, true))
  end
  for index = 1, count do
    local child = node[index]
    if not child.is_suggested then
      local move, _, rivals = self:reach(configuration, child)
      child.move, child.rivals, configuration = move, rivals, move and move.next or configuration
    end
  end
  return configuration
end

--- Gives a node and those around it their moves, as far as the schema allows them.
---@param node xylem.Node
---@return xylem.Node? stranger the outermost that it does not allow
---@return integer? configuration in front of that
function Guide:follow_to(node)
  local line = { node }
  while line[#line].parent do
    line[#line + 1] = line[#line].parent
  end
  for height = #line, 2, -1 do
    local parent, child, count = line[height], line[height - 1], 1
    while parent[count] ~= child do
      count = count + 1
    end
    local configuration = self:follow(parent, count)
    if not child.move then
      return child, configuration
    end
  end
end

--- The local names of some labels, as `each_below` takes them.
---@param labels integer[]
---@return string[]
function Guide:local_names(labels)
  local names = {}
  for index, label in ipairs(labels) do
    names[index] = namespaces.local_name(self.explorer:name(label))
  end
  return names
end

--- Iterates over a node and those within it that the schema allows, and gives them and their leaves their
--- moves. With `names` it may leave out all but the elements that have one, or an attribute that has.
---@param top xylem.Node
---@param names? string[]
---@return fun(): xylem.Node?
function Guide:each_below(top, names)
  local pending = { top }
  return function()
    local node = table.remove(pending)
    if not node then
      return nil
    end
    local count = (not names or reader.may_have(node, names)) and #node or 0
    if not node.is_suggested and count > (node.followed or -1) then
      node.followed = count
      self:follow(node, count)
    end
    for index = count, 1, -1 do
      if node[index].move then
        table.insert(pending, node[index])
      end
    end
    return node
  end
end

return guide
