-- Each datatype is built around a value that it must accept, so its schema is sound and it is not empty.
local datatypes = require "spec.support.datatypes"
local random = require "spec.support.random"

local function letters(rng, alphabet, count)
  return (("."):rep(count):gsub(".", function()
    local index = rng:int(1, #alphabet)
    return alphabet:sub(index, index)
  end))
end

-- Each spells a step from 0 to 9999 as a value, in ascending order.
local function ordered_types(rng)
  local zone = rng:pick { "", "", "Z", "-05:00" }
  local scale, exponent = rng:pick { 1, 997, 10 ^ 9 }, rng:int(-20, 20)
  local function day(step)
    return ("%04d-%02d-%02d"):format(2010 + step // 336, step // 28 % 12 + 1, step % 28 + 1)
  end
  local function clock(step)
    return ("%02d:%02d:%02d"):format(6 + step // 3600, step // 60 % 60, step % 60)
  end
  return {
    { "long", function(step) return ("%d"):format((step - 5000) * scale) end },
    { "unsignedShort", tostring },
    { "decimal", function(step) return ("%.2f"):format((step - 5000) * scale / 100) end },
    { "float", function(step) return ("%d.5E%d"):format(step, exponent) end },
    { "double", function(step) return ("%.3f"):format((step - 5000) / 8) end },
    { "duration", function(step) return ("P%dDT%dH"):format(step // 24, step % 24) end },
    { "date", function(step) return day(step) .. zone end },
    { "dateTime", function(step) return day(step // 100) .. "T" .. clock(step % 100) .. zone end },
    { "time", function(step) return clock(step) .. zone end },
    { "gYear", function(step) return 1000 + step .. zone end },
    { "gYearMonth", function(step) return ("%d-%02d%s"):format(1900 + step // 12, step % 12 + 1, zone) end },
  }
end

local function pattern_around(rng, value)
  return (value:gsub(".", function(char)
    local class = char:find "%d" and "\\d" or char:find "%l" and "[a-z]" or char:find "%u" and "[A-Z]"
    return class and rng:pick { class, class, char } or char:find "[.+]" and "\\" .. char or char
  end))
end

local function ordered(rng)
  local name, spell = table.unpack(rng:pick(ordered_types(rng)))
  local step, reach = rng:int(2000, 8000), rng:pick { 3, 50, 1500 }
  local description, value = { type = name }, spell(step)
  for sign = -1, 1, 2 do
    if rng:int(1, 3) > 1 then
      local facet = (sign < 0 and "min" or "max") .. rng:pick { "Inclusive", "Exclusive" }
      description[facet] = spell(step + sign * rng:int(1, reach))
    end
  end
  if name == "decimal" and rng:int(1, 2) == 1 then
    description.fractionDigits = 2
  elseif name == "long" and rng:int(1, 2) == 1 then
    description = { type = description, totalDigits = 18 }
  end
  local neighbours = {}
  for index = 1, 6 do
    neighbours[index] = spell(step + rng:int(-reach, reach))
  end
  return description, value, neighbours
end

local function measured(rng)
  local length = rng:pick { 1, 2, 3, 8, 30, 70 }
  local name, alphabet, width = table.unpack(rng:pick {
    { "string", "abC1", 1 },
    { "token", "abC1-", 1 },
    { "NCName", "abC_", 1 },
    { "NMTOKEN", "a1.", 1 },
    { "anyURI", "ab1", 1 },
    { "hexBinary", "09AF", 2 },
    { "base64Binary", "aZ09", 4 },
  })
  local octets, description = width == 4 and 3 * length or length, { type = name }
  if rng:int(1, 3) == 1 then
    description.length = octets
  else
    description.minLength = rng:int(1, octets)
    description.maxLength = rng:int(1, 2) == 1 and octets + rng:int(0, 9) or nil
  end
  local function spell(count)
    return letters(rng, alphabet, width * count)
  end
  return description, spell(length), { spell(length - 1), spell(length + 1) }
end

local function atom(rng)
  return (rng:int(1, 3) == 1 and measured or ordered)(rng)
end

local function random_datatype(rng)
  local description, value, neighbours = atom(rng)
  local structure = rng:int(1, 6)
  if structure == 1 then
    local count = rng:int(1, 3)
    description = { list = description, [rng:pick { "length", "minLength", "maxLength" }] = count }
    value = value:rep(count, " ")
  elseif structure == 2 then
    description = { union = { (atom(rng)), description } }
  end
  local narrowing = rng:int(1, 8)
  if narrowing <= 3 then
    description = { type = description, pattern = pattern_around(rng, value) }
  elseif narrowing == 4 then
    description = { type = description, values = { value } }
  end
  return description, value, neighbours
end

local function mutated(rng, value)
  local place = rng:int(1, #value)
  local inserted = letters(rng, "0159a-.:", rng:int(0, 1))
  return value:sub(1, place - 1) .. inserted .. value:sub(place + rng:int(0, 1))
end

describe("random facets, against xmllint and Xerces,", function()
  it("accept a value when both do, and refuse it when both do", function()
    local trials, verdicts = {}, {}
    for seed, rng in random.cases(200) do
      local description, value, values = random_datatype(rng)
      for index = 1, 4 do
        values[#values + 1] = index == 1 and value or mutated(rng, value)
      end
      local refusals = datatypes.refusals(description, values)
      trials[seed] = { description = description, values = values, refusals = refusals }
    end
    datatypes.judge(trials, function(trial, index, xmllint, xerces)
      local is_valid = not trial.refusals[index]
      verdicts[is_valid] = true
      if is_valid ~= not xmllint and is_valid ~= not xerces then
        local reason = trial.refusals[index] or xmllint
        error(("%q: %s\n%s"):format(trial.values[index], reason, datatypes.xsd(trial.description)))
      end
    end)
    assert.same({ [true] = true, [false] = true }, verdicts)
  end)

  it("give values that both accept", function()
    local trials = {}
    for seed, rng in random.cases(300) do
      local description = random_datatype(rng)
      trials[seed] = { description = description, values = datatypes.draw(description, 10) }
    end
    datatypes.assert_valid(trials)
  end)

  it("give keys whose values both tell apart", function()
    local trials = {}
    for _, rng in random.cases(100) do
      local description = ordered(rng)
      if datatypes.has_room(description, 3) then
        local values = datatypes.draw(description, 3, true)
        trials[#trials + 1] = { description = description, values = values, is_key = true }
      end
    end
    datatypes.assert_valid(trials)
  end)
end)
