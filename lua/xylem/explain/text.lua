--- An explanation for a terminal.
local text = {}

local MOST_SHOWN, MOST_UNUSED, LONGEST_VALUE, WIDTH = 4, 40, 28, 100

--- A figure to three digits, without an exponent where people would not write one.
--- Nil is infinity.
local function figure(number)
  if not number then
    return "infinite"
  end
  local digits = math.abs(number) >= 999.5 and math.abs(number) < 1e15 and "%.0f" or "%.3g"
  return digits:format(number)
end

--- A probability as a percentage that is 0 or 100 only when it is just that.
---@param probability number
---@return string
function text.percent(probability)
  if probability > 0 and probability < 0.0005 then
    return "<0.1%"
  elseif probability >= 0.9995 and probability < 1 - 1e-9 then
    return ">99.9%"
  end
  return (("%.1f%%"):format(100 * probability):gsub("%.0%%", "%%"))
end

local percent = text.percent

--- "1 document", "1,200 documents".
---@param count integer
---@param noun string
---@return string
function text.counted(count, noun)
  local digits = tostring(count):reverse():gsub("%d%d%d", "%0,")
  return ("%s %s%s"):format(digits:reverse():gsub("^,", ""), noun, count == 1 and "" or "s")
end

--- Corpus values can hold anything, and a terminal obeys some of it.
---@param value string
---@return string
function text.harmless(value)
  return (value:gsub("%s+", " "):gsub("[%c]", "?"):gsub("\194[\128-\159]", "?"))
end

--- On one line, and cut short.
---@param value string
---@return string
function text.quoted(value)
  value = text.harmless(value)
  local stop = utf8.offset(value, LONGEST_VALUE + 1)
  return '"' .. (stop and stop <= #value and value:sub(1, stop - 1) .. "..." or value) .. '"'
end

local function describe(values)
  if not values then
    return ""
  end
  local shown, is_category = {}, values.kind == "category"
  for index = 1, math.min(#values.common, is_category and MOST_SHOWN or 1) do
    local common = values.common[index]
    shown[index] = text.quoted(common.value) .. (is_category and " " .. percent(common.share) or "")
  end
  if is_category then
    shown[#shown + 1] = values.distinct > #shown and ("%d more"):format(values.distinct - #shown) or nil
    return table.concat(shown, ", ")
  end
  local range = (values.min == values.max and "%.10g" or "%.10g to %.10g"):format(values.min, values.max)
  local forms = { text = "%s characters", number = "numbers, %s", date = "dates in %s" }
  return forms[values.kind]:format(range) .. ", such as " .. shown[1]
end

--- A function that names each of some elements, with its type if another has the same name.
local function namer(elements)
  local uses = {}
  for _, element in ipairs(elements) do
    uses[element.name] = (uses[element.name] or 0) + 1
  end
  return function(element)
    return uses[element.name] > 1 and ("%s (type %s)"):format(element.name, element.type) or element.name
  end
end

local function add_parts(lines, element)
  local rows, width, name_of = {}, 0, namer(element.children)
  for _, attribute in ipairs(element.attributes) do
    rows[#rows + 1] = { "@" .. attribute.name, attribute }
  end
  if element.text and element.text.probability > 0 then
    rows[#rows + 1] = { "(text)", element.text }
  end
  for _, child in ipairs(element.children) do
    rows[#rows + 1] = { child.wildcard and "(any)" or name_of(child), child }
  end
  for _, row in ipairs(rows) do
    width = math.max(width, utf8.len(row[1]))
  end
  for _, row in ipairs(rows) do
    local name, part = row[1] .. (" "):rep(width - utf8.len(row[1])), row[2]
    local figures = ("%6s %8s"):format(percent(part.probability), figure(part.expected))
    lines[#lines + 1] = ("  %s %s  %s"):format(name, figures, describe(part.values)):gsub("%s+$", "")
  end
end

local function add_unused(lines, heading, names)
  if #names == 0 then
    return
  end
  local words = table.move(names, 1, MOST_UNUSED, 1, {})
  if #names > MOST_UNUSED then
    table.insert(words, ("and %d more; --json has them all"):format(#names - MOST_UNUSED))
  end
  table.insert(lines, ("\n%s (%d):"):format(heading, #names))
  for index, word in ipairs(words) do
    if index == 1 or #lines[#lines] + #word >= WIDTH then
      table.insert(lines, " ")
    end
    lines[#lines] = lines[#lines] .. " " .. word
  end
end

local function add_relations(lines, relations)
  if #relations > 0 then
    table.insert(
      lines,
      ("\nHow values depend on each other, and how often that held (%d):"):format(#relations)
    )
  end
  for index, relation in ipairs(relations) do
    if index == 1 or relation.leaf ~= relations[index - 1].leaf then
      table.insert(lines, "\n" .. relation.leaf)
    end
    local is_counted = relation.xpath or relation.kind ~= "depends"
    local held = is_counted and ("%d of %d"):format(relation.held, relation.of) or ""
    table.insert(lines, ("  %-12s %s"):format(relation.id:match "[^:]*$", text.harmless(relation.words)))
    if is_counted then
      table.insert(
        lines,
        (("  %-12s %s: %s"):format("", held, text.harmless(relation.xpath or "")):gsub(": $", ""))
      )
    end
  end
end

local function describe_sampling(sampled)
  local ended = sampled.termination
  local source = "The figures are from %d skeletons under the strategy %s."
  local share = " Of those, %d ended within %d elements: a share from %.4f to %.4f at 95%%."
  return source:format(ended.trials, sampled.strategy)
    .. (sampled.cutoff and share:format(ended.hits, sampled.cutoff, ended.low, ended.high) or "")
end

--- What qualifies the figures, in sentences.
---@param explanation xylem.Explanation
---@return string[]
function text.remarks(explanation)
  local remarks = {}
  if explanation.constrained then
    remarks[#remarks + 1] = "These figures leave out the constraints, which can shift what is generated."
  end
  if explanation.sampled then
    remarks[#remarks + 1] = describe_sampling(explanation.sampled)
  elseif not explanation.exact then
    remarks[#remarks + 1] = "The figures are approximate: they omit the rarest choices (limit analysis-size)."
  end
  return remarks
end

local function size_of(explanation)
  local size = figure(explanation.expected_elements)
  return size == "infinite" and size or size .. (size == "1" and " element" or " elements")
end

---@param explanation xylem.Explanation
---@return string
function text.render(explanation)
  local roots = {}
  for index, root in ipairs(explanation.roots) do
    roots[index] = root.name .. (#explanation.roots > 1 and " " .. percent(root.probability) or "")
  end
  local lines = {
    ("documents                %d"):format(explanation.documents),
    ("elements                 %d"):format(explanation.corpus_elements),
    ("root                     %s"):format(table.concat(roots, ", ")),
    ("termination probability  %.6g"):format(explanation.termination_probability),
    ("expected size            %s"):format(size_of(explanation)),
    table.unpack(text.remarks(explanation)),
  }
  lines[#lines + 1] = "\nUnder each element: how likely it is to have a part, and how many it has on average."
  local name_of = namer(explanation.elements)
  for _, element in ipairs(explanation.elements) do
    local usual = element.expected and figure(element.expected) .. " a document, " or ""
    lines[#lines + 1] = ("\n%s: %s%d in the corpus"):format(name_of(element), usual, element.count)
    add_parts(lines, element)
  end
  add_relations(lines, explanation.relations)
  add_unused(lines, "Elements that the corpus never has", explanation.unused.elements)
  add_unused(lines, "Children that it never gives an element", explanation.unused.children)
  add_unused(lines, "Attributes that it never gives one", explanation.unused.attributes)
  return table.concat(lines, "\n") .. "\n"
end

return text
