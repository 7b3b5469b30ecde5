--- For each fatal assertion of some rules, a document that the schema accepts and that breaks only that one.
--- The mender finds it, with that assertion turned round. Then all that it does not need is taken out.
local list = require "xylem.list"
local places = require "xylem.plan.places"

local assertions = {}

-- Documents to start from: planned ones that have the rule's element, and ones that the model draws.
local PLANNED, DRAWN = 3, 6

--- The local names in each alternative of a rule's context, but for those in predicates, innermost first.
local function steps_of(context)
  local alternatives = {}
  for path in context:gsub("%b[]", ""):gmatch "[^|]+" do
    local steps = {}
    for name in path:gsub("@[^/]*", ""):gmatch "([^/:%s*()]+)%s*%f[/%z]" do
      table.insert(steps, 1, name)
    end
    alternatives[#alternatives + 1] = steps
  end
  return alternatives
end

--- The places whose elements a context may match, those that agree with more of its steps first.
local function places_for(by_name, context)
  local found, agreement = {}, {}
  for _, steps in ipairs(steps_of(context)) do
    for _, place in ipairs(by_name[steps[1]] or {}) do
      local count, above = 0, place
      while steps[count + 1] and above.particle.type and above.particle.type.local_name == steps[count + 1] do
        count, above = count + 1, above.owner
      end
      found[#found + 1], agreement[place] = place, count / #steps
    end
  end
  return list.sorted(found, function(place)
    return -agreement[place]
  end)
end

local function finding_in(maker, root, assertion)
  local xml = root:document()
  local findings = not maker:fault(xml) and maker:findings(xml) or {}
  return list.all(findings, function(finding)
    return finding.place == assertion.place and finding.test == assertion.test
  end) and findings[1],
    xml
end

--- Larger parts are tried first, and the last of several before the first.
local function shrink(element, still_holds)
  for index = #element, 1, -1 do
    local item = table.remove(element, index)
    if type(item) == "string" or not still_holds() then
      table.insert(element, index, item)
    end
  end
  for index = #element.attributes, 1, -1 do
    local attribute = table.remove(element.attributes, index)
    if attribute.name:find "^@xmlns" or not still_holds() then
      table.insert(element.attributes, index, attribute)
    end
  end
  for _, child in ipairs(element:children()) do
    shrink(child, still_holds)
  end
end

local function break_one(work, rule, number)
  local maker, assertion = work.maker, work.maker.rules.assertions[number]
  local starts = list.map(list.slice(places_for(work.by_name, rule.context), 1, PLANNED), function(place)
    return { place = place }
  end)
  for _ = 1, DRAWN do
    table.insert(starts, work.is_learned and 1 or #starts + 1, {})
  end
  for _, start in ipairs(starts) do
    if maker.work > work.most_work then
      return nil, "the search took too long (limit suite-work)"
    end
    local plan = start.place and maker:plan()
    if plan then
      plan:add(places.route(start.place), {})
    end
    local made = maker:make(plan, true, number)
    if made and finding_in(maker, made.root, assertion) then
      shrink(made.root, function()
        return finding_in(maker, made.root, assertion)
      end)
      return finding_in(maker, made.root, assertion)
    end
  end
  return nil, "no document was found that breaks it and keeps the schema and the other rules"
end

--- Adds to a suite's `invalid` and `unreached`.
---@param suite xylem.Suite
---@param maker xylem.Maker
---@param parts xylem.Part[]
---@param most_work number for mending
---@param advance function called now and then
function assertions.add(suite, maker, parts, most_work, advance)
  local work = { maker = maker, by_name = {}, most_work = maker.work + most_work }
  work.is_learned = maker.generator.model:facts().documents > 0
  for _, part in ipairs(parts) do
    local type = part.particle and part.particle.type
    if type then
      work.by_name[type.local_name] = list.extend(work.by_name[type.local_name] or {}, { part.place })
    end
  end
  local number = 0
  for _, rule in ipairs(maker.rules.rules) do
    for _, assertion in ipairs(rule.assertions) do
      number = number + 1
      local finding, result
      if assertion.is_fatal then
        finding, result = break_one(work, rule, number)
      end
      if finding then
        local document =
          { xml = result, kind = "assertion", breaks = assertion.name, subject = assertion.id or "" }
        document.path, document.line, document.message = finding.path, finding.line, finding.message
        table.insert(suite.invalid, document)
      elseif result then
        table.insert(
          suite.unreached,
          { what = "assertion: " .. assertion.name, path = rule.context, why = result }
        )
      end
      advance()
    end
  end
end

return assertions
