--- A target for each parser that xylem has of its own. `try(input, folder)` raises if the input meets
--- with anything but success or a clean refusal. What is accepted is also used.
local mutate = require "spec.fuzz.mutate"
local xylem = require "xylem"

local targets = {}

local SMALL = { compact = true, limits = { nodes = 40 } }

--- The results of a call, unless it refuses. A refusal does not point into xylem's own code.
local function unless_refused(action, ...)
  local ok, result = pcall(action, ...)
  if not ok and (type(result) ~= "string" or result:find "^%S*lua/xylem/%S*%.lua:%d+:") then
    error(result, 0)
  end
  return ok and result or nil
end

local function read(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read "a"
end

local function write(path, text)
  assert(io.open(path, "wb")):write(text):close()
  return path
end

local function generate(source)
  local generator = source and unless_refused(source.generator, source, SMALL)
  return generator and unless_refused(generator.document, generator, 1)
end

--- xylem must not call invalid what it has itself written.
local function generate_valid(schema, folder)
  local document = generate(schema)
  if document then
    local _, is_valid, fault = pcall(xylem.check, schema, write(folder .. "/document.xml", document))
    assert(is_valid ~= false or fault:find "limit [%l-]+%)", ("%s\n%s"):format(fault, document))
  end
end

local function listed(...)
  local seeds = { ... }
  return function()
    return seeds
  end
end

local schemas = setmetatable({}, {
  __index = function(known, path)
    known[path] = assert(xylem.schema.load(path))
    return known[path]
  end,
})

local models = setmetatable({}, {
  __index = function(known, schema_path)
    known[schema_path] = assert(xylem.learn(schemas[schema_path], schema_path:match ".*/" .. "corpus"))
    return known[schema_path]
  end,
})

local LIBRARY, BAKERY = "schemas/library/library.dtd", "schemas/bakery/bakery.xsd"

targets.content = {
  seeds = listed("a, (b | c)*, r?", "a{2,4} & b? & (c | r)*", "(#PCDATA | a)*", "((a, b?){1,3} | %g)+"),
  try = function(input, folder)
    local types = { r = { content = input }, a = {}, b = { text = "string" }, c = { content = "a*" } }
    local notation = { root = "r", types = types, groups = { g = "b, c" } }
    generate_valid(unless_refused(xylem.schema.new, notation), folder)
  end,
}

targets.pattern = {
  seeds = listed("[A-Z]{2}\\d{3,5}(-\\w+)?", "\\p{Lu}[\\p{L}-[aeiou]]*", "\\i\\c*|[^\\s\\P{IsGreek}]."),
  try = function(input, folder)
    local notation = { root = "r", types = { r = { text = { pattern = input } } } }
    generate_valid(unless_refused(xylem.schema.new, notation), folder)
  end,
}

targets.xsd = {
  mutate = mutate.xsd,
  seeds = function()
    return { read(BAKERY), read "spec/fixtures/depot.xsd" }
  end,
  try = function(input, folder)
    generate_valid(unless_refused(xylem.schema.load, write(folder .. "/schema.xsd", input)), folder)
  end,
}

targets.model = {
  mutate = mutate.json,
  seeds = function()
    local dept = xylem.learn(xylem.schema.load "schemas/dept/dept.dtd", "schemas/dept/corpus", {
      constraints = xylem.script("schemas/dept/constraints.lua").constraints,
      annotate = "offline",
      min_support = 2,
    })
    local seeds, path =
      { read "spec/fixtures/model-1.json", read "spec/fixtures/model-2-related.json" }, os.tmpname()
    for _, model in ipairs { dept, models[LIBRARY] } do
      assert(model:save(path))
      seeds[#seeds + 1] = read(path)
    end
    os.remove(path)
    for index, seed in ipairs(seeds) do
      seeds[index] = seed:gsub("\n%s*", "")
    end
    return seeds
  end,
  try = function(input, folder)
    local model = unless_refused(xylem.model.load, write(folder .. "/model.json", input))
    if generate(model) then
      unless_refused(model.explain, model)
      unless_refused(xylem.merge, { model, model })
    end
  end,
}

targets.query = {
  is_in_lua = true,
  seeds = listed(
    "//book[count(author) > 1 and not(@format = 'audio')]/@id",
    '/library/*[title or (1 <= count(*))]//em\n@genre != "x"',
    "descendant::x:loan[position() = last()] | //name/text()"
  ),
  try = function(input)
    local path, where = input:match "([^\n]*)\n?(.*)"
    unless_refused(models[LIBRARY].query, models[LIBRARY], path, { where = where:match ".+", samples = 2 })
  end,
}

targets.xpath = {
  seeds = listed(
    "sum(//a[@k > 1]/b) div count(//*[not(self::b)][last()]) mod 3 - -.5e1",
    "for $x in reverse(1 to 3), $y in //b return if ($y castable as xs:date) then $x else string($y)",
    "translate(substring(concat(//text(), 'é'), 2, 9), 'é1', 'x') = (//@k | //comment()) (: why :)",
    "xs:date('2024-01-31') + xs:yearMonthDuration('P1M') - xs:dayTimeDuration('PT1.5S') * 2",
    "every $n in //b/ancestor::*/preceding::node() satisfies round($n, 2) idiv 1 lt max((1, 2.5))"
  ),
  try = function(input)
    local document = '<r xmlns:p="u"><a k="2"><b>1.5</b><!--c--><p:b>x</p:b></a><a><b>2024-02-29</b></a></r>'
    for _, dialect in ipairs { "exact", "1.0", "2.0" } do
      unless_refused(xylem.xpath, document, input, { dialect = dialect })
    end
  end,
}

targets.search = {
  seeds = listed("^(a|ab)(c|bcd)*?$", "[^a-c-[b]]{2,3}\\p{Lu}+", "(?:\\d+[.,])?\\s*é", "((a*)*b|.)\\$"),
  try = function(input)
    local pattern, flags = "'" .. input:gsub("'", "''") .. "'", ({ "", "i", "ms", "x", "q" })[#input % 5 + 1]
    local found = {}
    for index, form in ipairs {
      "count(tokenize(., %s, '%s')) > 1",
      "matches(., %s, '%s')",
      "replace(., %s, '$1', '%s')",
    } do
      found[index] = unless_refused(xylem.xpath, "<r>abcd 12,5 é\nAB$</r>", form:format(pattern, flags))
    end
    assert(not (found[1] and found[2]) or found[1][1] == found[2][1], "tokenize and matches disagree")
  end,
}

targets.rules = {
  seeds = function()
    return { read "schemas/order/order.sch", read "spec/fixtures/rules/all.sch" }
  end,
  mutate = mutate.rules,
  try = function(input, folder)
    local rules = unless_refused(xylem.rules, write(folder .. "/rules.sch", input))
    local schema, options =
      assert(xylem.schema.load "schemas/order/order.xsd"), { rules = rules, limits = { nodes = 20 } }
    local generator = rules
      and unless_refused(rules.svrl, rules, "schemas/order/corpus/po-02.xml")
      and #input % 16 == 0
      and unless_refused(schema.generator, schema, options)
    local document = generator and unless_refused(generator.document, generator, 1)
    assert(not document or xylem.check(schema, { document }, { rules = rules }), document)
  end,
}

--- The cursor is at the first "|".
targets.draft = {
  is_in_lua = true,
  seeds = function()
    local seeds = { '<!DOCTYPE library [<!ENTITY e "x">]><library><!-- c --><name><![CDATA[x]]>&#65;|' }
    for _, folder in ipairs { "schemas/library/corpus", "schemas/bakery/corpus" } do
      local text = read(xylem.corpus(folder)[1])
      for _, at in ipairs { #text // 4, #text // 3, #text // 2 } do
        seeds[#seeds + 1] = text:sub(1, at) .. "|" .. text:sub(at + 1)
      end
    end
    return seeds
  end,
  try = function(input)
    local before, after = input:match "([^|]*)|?(.*)"
    local model, _, line_ends = models[input:find "library" and LIBRARY or BAKERY], before:gsub("\n", "")
    if utf8.len(before) and utf8.len(after) then
      local at = ("%d:%d"):format(line_ends + 1, utf8.len(before:match "[^\n]*$") + 1)
      unless_refused(model.complete, model, before .. after, { at = at, k = 3, subtrees = #input % 2 == 0 })
    end
  end,
}

--- What the language server does with a draft, and with a place in it that the length picks.
targets.editor = {
  is_in_lua = true,
  seeds = targets.draft.seeds,
  try = function(input, folder)
    local model = models[input:find "library" and LIBRARY or BAKERY]
    if not utf8.len(input) or input:find "\0" then
      return
    end
    local served = { model = model, guide = require("xylem.complete.guide").new(model, {}) }
    local text = require("xylem.lsp.text").new(input, "utf-16")
    local document = { uri = "", path = folder .. "/draft.xml", text = text, head = "" }
    local offset = text:offset(text:position(#input * (#input % 7) // 7))
    unless_refused(require "xylem.lsp.diagnostics", document, served, nil, {})
    unless_refused(require "xylem.lsp.repair", document)
    unless_refused(require "xylem.lsp.hover", served, text, offset)
    unless_refused(require "xylem.lsp.definition", served.guide, text, offset)
  end,
}

--- Repair reads the spelling of tags for itself. What it writes must be valid.
targets.repair = {
  seeds = function()
    return {
      "<!DOCTYPE l [<!ENTITY e \"<em/>\">]><l a='>'><?p?><nme><!-- c --><![CDATA[x]]>&#65;&e;</nme></l>",
      read(xylem.corpus("schemas/library/corpus")[1]),
      read(xylem.corpus("schemas/bakery/corpus")[1]),
    }
  end,
  try = function(input, folder)
    local document, output = write(folder .. "/document.xml", input), folder .. "/repaired.xml"
    for _, path in ipairs { LIBRARY, BAKERY } do
      local schema = schemas[path]
      if unless_refused(xylem.repair, schema, document, { output = output }) then
        local is_valid, fault = xylem.check(schema, output)
        assert(is_valid, ("%s\n%s"):format(fault, read(output)))
      end
    end
  end,
}

return targets
