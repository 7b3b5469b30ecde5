--- Puts one learned relation in words and in XPath, from the leaf's own node. docs/model-file.md has the
--- fields that it reads.
local phrases = {}

local ORDINALS = { [1] = "first", [2] = "second", [3] = "third", [4] = "fourth", [-1] = "last" }
ORDINALS[-2] = "last but one"

--- An XPath string.
---@param text string
---@return string
function phrases.quote(text)
  return ("'%s'"):format((text:gsub("'", "''")))
end

local function path_of(from)
  return from.path ~= "" and from.path or "."
end

local function all_of(from)
  return (path_of(from):gsub("%[1%]", ""))
end

local function is_earlier(from)
  return path_of(from):find "preceding"
end

local function leaf_name(from)
  local name = path_of(from):gsub("%[1%]", ""):gsub("^.*::", ""):gsub("^[./]+", "")
  return name ~= "" and name or "its element's text"
end

local function latest(from)
  local which = from.path:find "sibling" and "the previous " or is_earlier(from) and "the latest " or ""
  return which .. leaf_name(from)
end

--- An operand in words.
---@type fun(from: table): string
phrases.operand = latest

local function cut_of(from)
  local words, xpath, index = latest(from), path_of(from), from.index or 0
  if from.cut == "field" then
    local unit = from.separator == " " and "word" or ("'%s'-separated part"):format(from.separator)
    local place = index > 0 and index or index == -1 and "last()" or ("last() - %d"):format(-index - 1)
    words = ("the %s %s of %s"):format(ORDINALS[index] or index, unit, words)
    xpath = ("tokenize(%s, %s)[%s]"):format(xpath, phrases.quote((from.separator:gsub("%.", "\\."))), place)
  elseif from.cut == "digits" then
    words = (index > 0 and ("the last %d digits of "):format(index) or "the last number in ") .. words
    local pattern = index > 0 and ("^.*(\\d{%d})\\D*$"):format(index) or "^.*?(\\d+)\\D*$"
    xpath = ("replace(%s, '%s', '$1')"):format(xpath, pattern)
  elseif from.cut == "braces" then
    words = ("the %s placeholder of %s"):format(ORDINALS[index] or index, words)
    xpath = ("replace(%s, '^([^{]*(\\{+[^}]*\\}+)){%d}.*$', '$2')"):format(xpath, index)
  elseif from.cut == "word" then
    words = "a word of " .. words
  elseif from.cut == "style" then
    words = "the style of " .. words
  end
  if from.case then
    return ("%s in %s case"):format(words, from.case), ("%s-case(%s)"):format(from.case, xpath)
  end
  return words, xpath
end

--- The commonest entry in the bags of the ways that use a relation, and its share of them.
local function usual_residue(rule, number)
  local counts, total, best = {}, 0, nil
  for _, node in ipairs(rule.tree) do
    for _, way in ipairs(node.ways or {}) do
      if way.uses and way.uses[1] == number then
        total = total + (way.imitated or 0) + (way.elsewhere or 0)
        for residue, count in pairs(way.values or {}) do
          counts[residue], total = (counts[residue] or 0) + count, total + count
        end
      end
    end
  end
  for residue, count in pairs(counts) do
    best = (not best or count > counts[best] or count == counts[best] and residue < best) and residue or best
  end
  return best, best and counts[best] / total or 0
end

local function stepping(operator, verb, noun)
  return function(relation, rule, number)
    local usual, share = usual_residue(rule, number)
    local words = ("is %s %s "):format(latest(relation.from), verb)
    local unit = relation.unit and " " .. relation.unit or ""
    if share < 0.95 then
      local mostly = share >= 0.5 and (", mostly %s%s"):format(usual, unit) or ""
      return ("%sa learned %s%s"):format(words, noun, mostly),
        (". = %s %s $%s"):format(path_of(relation.from), operator, noun)
    end
    local amount = relation.unit
      and ("xs:dayTimeDuration('%sP%s%s%s')"):format(
        usual:match "^%-?",
        relation.unit == "days" and "" or "T",
        usual:match "[^-]*$",
        relation.unit == "days" and "D" or "S"
      )
    return words .. usual .. unit,
      (". = %s %s %s"):format(path_of(relation.from), operator, amount or usual),
      math.floor(share * relation.held + 0.5)
  end
end

local function comparing(words, operator)
  return function(relation)
    return words .. latest(relation.from), (". %s %s"):format(operator, path_of(relation.from))
  end
end

local KINDS = {
  ["at-least"] = comparing("is at least ", ">="),
  ["at-most"] = comparing("is at most ", "<="),
  equals = comparing("equals ", "="),
  steps = stepping("+", "plus", "step"),
  multiplies = stepping("*", "times", "ratio"),
}

function KINDS.differs(relation)
  local which = is_earlier(relation.from) and "every earlier " or ""
  return "differs from " .. which .. leaf_name(relation.from), ("not(. = %s)"):format(all_of(relation.from))
end

function KINDS.recurs(relation)
  return "repeats an earlier " .. leaf_name(relation.from), ". = " .. all_of(relation.from)
end

function KINDS.refers(relation)
  return "names some " .. leaf_name(relation.from), ". = " .. all_of(relation.from)
end

KINDS["looks-up"] = function(relation)
  local key_words, key = cut_of(relation.key)
  local _, theirs = cut_of {
    path = ("preceding::%s[1]"):format(leaf_name(relation.keys)):gsub("(::[^/]*)(/@.*)%[1%]", "%1[1]%2"),
    cut = relation.key.cut,
    separator = relation.key.separator,
    index = relation.key.index,
  }
  return ("is the %s that %s went with before"):format(leaf_name(relation.from), key_words),
    ("for $key in %s return . = %s[%s = $key]"):format(key, all_of(relation.from), theirs)
end

function KINDS.contains(relation)
  local words, xpath = cut_of(relation.from)
  local form = relation.from.cut == "word"
    and "some $word in tokenize(%s, '\\W+') satisfies contains(., $word)"
  return "contains " .. words, (form or "contains(., %s)"):format(xpath)
end

function KINDS.spans()
  return "ends in a number that is a learned step from the one before",
    "number(replace(., '^.*?(\\d+)\\D*$', '$1')) = "
      .. "number(replace(., '^.*?(\\d+)\\D+\\d+\\D*$', '$1')) + $step"
end

function KINDS.checksum(relation)
  return ("has the check digits of %s"):format(relation.checksum)
end

--- `number` is the relation's among its rule's, from 0.
---@param relation table
---@param rule table
---@param number integer
---@return string words
---@return string? xpath
---@return integer? held how often that held, if less often than the relation
function phrases.relation(relation, rule, number)
  return KINDS[relation.kind](relation, rule, number)
end

--- What a tree asks about, in words, and a function that gives a node's question as an XPath test.
---@param feature table
---@param is_attribute boolean the leaf is one
---@return string
---@return fun(node: table): string?
function phrases.feature(feature, is_attribute)
  local words, xpath
  local ancestor = ("../"):rep((feature.up or 0) + (is_attribute and 1 or 0))
  local whose = feature.up == 0 and "its element" or feature.up == 1 and "its parent" or "an ancestor"
  if feature.kind == "shape" then
    words, xpath = ("whether %s has %s"):format(whose, feature.name), ancestor .. feature.name
  elseif feature.kind == "name" then
    words, xpath = "the name of " .. whose, ("local-name(%s)"):format(ancestor:sub(1, -2))
  elseif feature.kind == "position" then
    words, xpath =
      "the position of " .. whose,
      ("count(%spreceding-sibling::*[name() = name(current()/%s.)]) + 1"):format(ancestor, ancestor)
  elseif feature.from.column:find "%?$" then
    return ("whether the previous one has %s"):format(feature.from.column:match "([^/]*)%?$"),
      function(node)
        return (node.is == "0" and "not(%s)" or "%s"):format(path_of(feature.from))
      end
  else
    words, xpath = cut_of(feature.from)
    xpath = feature.kind == "some" and all_of(feature.from) or feature.from.cut ~= "style" and xpath or nil
  end
  return words,
    function(node)
      if xpath and node.below then
        return not node.is_time and ("%s < %.10g"):format(xpath, node.below) or nil
      end
      return xpath and node.is and ("%s = %s"):format(xpath, phrases.quote(node.is)) or xpath
    end
end

return phrases
