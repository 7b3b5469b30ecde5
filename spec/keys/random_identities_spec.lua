local api = require "spec.support.api"
local files = require "spec.support.files"
local identities = require "spec.support.naive.identities"
local keyed = require "spec.support.cases.keyed"
local random = require "spec.support.random"
local shell = require "spec.support.shell"
local tree = require "spec.support.tree"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local STRATEGIES = { "auto", "continuation", "hybrid" }
local XSI = ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'

local function report(case, what, document)
  return ("%s\n%s\n%s"):format(what, document or "", case.xsd)
end

--- Random documents, of which the valid ones are the naive search's witnesses. xylem owes no document
--- that may need a nilled field, a chosen ID, or the key of an inner scope other than the last.
local function prepare(rng)
  local case = keyed.case(rng)
  case.path = files.folder():write("s.xsd", case.xsd)
  case.schema = assert(xylem.schema.load(case.path, { root = "r" }))
  case.samples, case.witnesses = {}, {}
  for _ = 1, 20 do
    local root = keyed.document(rng, case)
    local size, text = #tree.elements(root), tree.format(root)
    if size < 80 then
      table.insert(case.samples, text)
      if not identities.broken(case, root) and not text:find "xsi:nil" then
        table.insert(case.witnesses, text)
        case.smallest = math.min(case.smallest or size, size)
      end
    end
  end
  case.is_owed = case.smallest and not case.borrows and not case.xsd:find '"xs:ID"'
  return case
end

local function assert_xerces_accepts(case, documents)
  local hint = ("<r%s xsi:noNamespaceSchemaLocation=%q"):format(XSI, case.path)
  local hinted = {}
  for _, document in ipairs(documents) do
    -- It does not find the empty text among the keys.
    if not document:find '=""' and not document:find "<[vw]></" then
      hinted[#hinted + 1] = document:gsub(XSI:gsub("%p", "%%%0"), ""):gsub("<r", hint, 1)
    end
  end
  local paths = files.folder():write_all(hinted)
  local result = shell.run { "SAXCount", "-v=always", "-n", "-s", "-f", table.unpack(paths) }
  assert(result.status == 0 or #paths == 0, report(case, result.stderr))
end

local function assert_valid(case, documents, given)
  local faults = api.faults(case.schema, files.folder():write_all(documents), given)
  assert(not next(faults), report(case, select(2, next(faults))))
  for _, document in ipairs(documents) do
    local broken = identities.broken(case, tree.parse(document))
    assert(not broken, report(case, broken, document))
  end
  if not case.borrows then
    xmllint.assert_valid(documents, { xsd = case.path })
  end
  if case.suits_xerces then
    assert_xerces_accepts(case, documents)
  end
end

describe("on random schemas with identity constraints,", function()
  local cases = {}

  local function each(action)
    for seed, rng in random.cases(90) do
      cases[seed] = cases[seed] or prepare(rng)
      action(cases[seed], xylem.rng(-seed), seed)
    end
  end

  local function each_satisfiable(action)
    local count = 0
    each(function(case, ...)
      if case.smallest then
        count = count + 1
        action(case, ...)
      end
    end)
    assert.is_true(count > 0)
  end

  it("check agrees with a naive reading of XSD", function()
    local seen = {}
    each(function(case)
      local paths = files.folder():write_all(case.samples)
      local faults = #paths > 0 and api.faults(case.schema, paths)
      for index, path in ipairs(paths) do
        local broken = identities.broken(case, tree.parse(case.samples[index]))
        seen[broken and "invalid" or "valid"] = true
        assert(not broken == not faults[path], report(case, broken or faults[path], case.samples[index]))
      end
    end)
    assert.same({ valid = true, invalid = true }, seen)
  end)

  it("check's verdict on the schema agrees with a naive search", function()
    local seen = {}
    each(function(case)
      local verdict, reason = xylem.check(case.schema)
      seen[tostring(verdict)] = true
      assert(verdict ~= false or not case.smallest, report(case, reason, case.witnesses[1]))
      assert(verdict or not case.is_owed, report(case, reason, case.witnesses[1]))
      assert(verdict or reason:find "%f[%w]i%d" or reason:find "IDREF", report(case, reason))
    end)
    assert.is_true(seen["true"] and seen["false"])
  end)

  it("documents are valid: bare, learned, annotated and within tight limits", function()
    each_satisfiable(function(case, rng, seed)
      local documents = {}
      local function add(source, given)
        given.seed, given.compact = seed, true
        given.strategy = not given.annotate and rng:pick(STRATEGIES) or nil
        local ok, made = pcall(api.generate, source, 3, given)
        assert(ok or not case.is_owed, report(case, made, case.witnesses[1]))
        for _, document in ipairs(ok and made or {}) do
          assert.is_true(not given.limits or #tree.elements(tree.parse(document)) <= given.limits.nodes)
          documents[#documents + 1] = document
        end
      end
      add(case.schema, {})
      add(case.schema, { annotate = rng:pick { "offline", "online" } })
      add(api.learn(case.schema, case.witnesses), {})
      add(case.schema, { limits = { nodes = case.smallest + rng:int(0, 2) } })
      if #documents > 0 then
        assert_valid(case, documents)
      end
    end)
  end)

  it("documents whose keys are numbered are valid", function()
    local numbered = 0
    each_satisfiable(function(case, _, seed)
      for _, source in ipairs { case.schema, api.learn(case.schema, case.witnesses) } do
        local generator, documents = source:generator { number_keys = true, seed = seed }, {}
        for index = 1, 6 do
          local ok, document = pcall(generator.document, generator, index)
          assert(ok or not case.is_owed, report(case, document))
          documents[#documents + 1] = ok and document or nil
        end
        numbered = numbered + (generator:stats().numbered or 0)
        if #documents > 0 then
          assert_valid(case, documents)
        end
      end
    end)
    assert.is_true(numbered > 100)
  end)

  it("restarts and a script's values and constraints give valid documents or a refusal", function()
    local written = 0
    each_satisfiable(function(case, rng)
      local given = keyed.script(rng, case)
      given.strategy = rng:pick { "auto", "restart" }
      local ok, documents = pcall(api.generate, case.schema, 3, given)
      if ok then
        written = written + 1
        assert_valid(case, documents, { constraints = given.constraints })
      else
        assert(not documents:find "%.lua:%d", report(case, documents))
      end
    end)
    assert.is_true(written > 0)
  end)

  it("a document is the same whatever was generated before it", function()
    local compared = 0
    each_satisfiable(function(case)
      local ok, documents = pcall(api.generate, case.schema, 6)
      if ok then
        local fresh = assert(xylem.schema.load(case.path, { root = "r" }))
        assert.equal(documents[6], fresh:generator():document(6), case.xsd)
        compared = compared + 1
      end
    end)
    assert.is_true(compared > 0)
  end)
end)
