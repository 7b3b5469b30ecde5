--- Documents of a given size. The core stretches a skeleton to about some number of elements. This
--- finds the number, and draws again until the result is near enough.
local core = require "xylem.core"
local options = require "xylem.options"

local size = {}

local UNITS = { [""] = 1, k = 1e3, m = 1e6, g = 1e9, t = 1e12, ki = 2 ^ 10, mi = 2 ^ 20, gi = 2 ^ 30 }
local CLOSE, NEAR_ENOUGH, PROMISED = 0.02, 0.045, 0.05
local FEWEST_TRIES, FUSSY_TRIES, HOPELESS_TRIES, MOST_TRIES = 4, 10, 30, 400
-- The elements that one search may draw in vain; five bytes count as one.
local MOST_WASTE = 5e7
-- Up to MEASURED bytes a document is rehearsed whole. Above, a sample gives the bytes of an element.
local FIRST_SAMPLE, MEASURED, LEAST_SAMPLE, LARGEST_SAMPLE, SAMPLED_SHARE = 1e6, 32e6, 8e6, 128e6, 1 / 20
local GUESSED_BYTES = 50

--- The bytes in a size such as "2GB", "1.5 MiB" or 4096.
---@param given string|number
---@return number?
---@return string? problem
function size.parse(given)
  local digits, unit = tostring(given):lower():match "^%s*([%d.e+]+)%s*(%a-)b?%s*$"
  local bytes = tonumber(digits or "") and UNITS[unit] and tonumber(digits) * UNITS[unit]
  if bytes and bytes >= 1 and bytes < 2 ^ 62 then
    return bytes
  end
  return nil, ("'%s' is not a size such as 500kB, 2GB or 1.5GiB"):format(given)
end

---@class xylem.Goal
---@field elements number for a size in bytes, a first guess
---@field bytes? number

--- What the options `size` and `scale` ask for, if anything.
---@param given xylem.Options
---@param facts xylem.Facts
---@return xylem.Goal?
function size.goal(given, facts)
  if given.size and given.scale then
    options.refuse("give a size or a scale, not both")
  elseif (given.size or given.scale) and (given.order or facts.order) ~= "document" then
    options.refuse("a size or a scale needs document order; learn and generate with --order document")
  elseif given.size then
    local bytes = options.insist(size.parse(given.size))
    return { bytes = bytes, elements = bytes / GUESSED_BYTES }
  elseif given.scale and facts.documents == 0 then
    options.refuse("a scale is a multiple of a corpus's documents; from a schema, ask for a --size")
  elseif given.scale and not (given.scale > 0 and given.scale * facts.elements < 2 ^ 60) then
    options.refuse("the option 'scale' must be a number above 0")
  end
  return given.scale and { elements = given.scale * facts.elements / facts.documents }
end

--- Refuses a size that needs at least so many elements, if the limit allows fewer.
---@param elements number
---@param limit? integer
function size.check_limit(elements, limit)
  if limit and elements > limit then
    local message = "that size takes over %.0f elements, and the limit is %d; raise --max-nodes"
    options.refuse(message, elements, limit)
  end
end

--- Refuses a size that identity constraints could not be met for.
---@param elements number
---@param share number of the limit keyed-size, for each element
function size.check_keyed(elements, share)
  local most = core.max_keyed_size / share
  if elements > most then
    local message = "that size takes about %.0f elements, and under this schema's identity constraints a "
      .. "document can have about %.0f (limit keyed-size); ask for more documents of at most %.2g%% of it"
    options.refuse(message, elements, most, 90 * most / elements)
  end
end

--- Calls `attempt`, which returns a measure and a result, until the measure is near what is wanted.
--- `asked` is what the user asked for, if this is only a sample of it, for which half will do.
local function search(wanted, unit, attempt, asked)
  local nearest, largest, waste = math.huge, 0, 0
  for tries = 1, MOST_TRIES do
    local measure, result = attempt()
    waste = waste + math.max(measure, wanted) / (unit == "bytes" and 5 or 1)
    local tolerance = (tries > FUSSY_TRIES or waste > MOST_WASTE / 4) and NEAR_ENOUGH or CLOSE
    if math.abs(measure - wanted) <= tolerance * wanted or asked and measure > wanted / 2 then
      return result
    elseif type(result) == "userdata" then
      result:close()
    end
    nearest = math.abs(measure - wanted) < math.abs(nearest - wanted) and measure or nearest
    largest = math.max(largest, measure)
    if tries >= HOPELESS_TRIES and largest < wanted / 4 or tries >= FEWEST_TRIES and waste > MOST_WASTE then
      break
    end
  end
  local cause = largest < wanted and "its repeats, its constraints or the limits let it grow no further"
    or "its fixed parts and its records are too large to come closer"
  local message = "no document came within 5%% of %.0f %s; the nearest had %d, and %s"
  options.refuse(message, asked or wanted, unit, nearest, cause)
end

--- A skeleton of about `elements` elements.
---@param job xylem.Job
---@param elements number
---@param draw fun(): xylem.Skeleton
---@return xylem.Skeleton
function size.skeleton(job, elements, draw)
  job.elements = elements
  return search(elements, "elements", function()
    local skeleton = draw()
    return skeleton:elements(), skeleton
  end)
end

--- Warns if a sample has misled.
---@param goal xylem.Goal|false
---@param index integer
---@param bytes integer that were written
function size.check_result(goal, index, bytes)
  if goal and goal.bytes and math.abs(bytes - goal.bytes) > PROMISED * goal.bytes then
    local message = "document %d has %d bytes, which is %.0f%% of the size asked for; try another seed"
    warn(message:format(index, bytes, 100 * bytes / goal.bytes))
  end
end

--- Where relations span a whole repeat, its records can change their form late, which no sample foretells.
local function rehearse_whole(bytes, rehearse, take, aim)
  for tries = 1, FUSSY_TRIES do
    local written = rehearse(take, aim, 1)
    if math.abs(written - bytes) <= NEAR_ENOUGH * bytes then
      break
    end
    take, aim = take + (tries + 1) % 2, aim * bytes / written
  end
  return take, aim, true
end

--- For a size in bytes, finds a take of the document and the elements for it to aim at. A sample starts
--- each repeat just as the document will, since relations can keep to the first record's form throughout.
---@param bytes number
---@param rehearse fun(take: integer, elements: number, share: number): integer, integer, boolean
---gives its bytes and elements, and whether an element was too large to hold
---@param foresee fun(elements: number) is given an early estimate, and may refuse it
---@return integer take
---@return number elements
---@return boolean is_exact that very take was rehearsed
function size.measure(bytes, rehearse, foresee)
  local take, all_bytes, all_elements, is_unsteady = 0, GUESSED_BYTES, 1, false
  local function attempt(wanted)
    take = take + 1
    local aim = math.max(wanted * all_elements / all_bytes, 1)
    local written, elements, was_released = rehearse(take, aim, wanted / bytes)
    is_unsteady = was_released
    all_bytes, all_elements = all_bytes + written, all_elements + elements
    return written, aim, elements
  end
  local function elements_per_byte(sample)
    return search(sample, "bytes", function()
      local written, _, elements = attempt(sample)
      return written, elements / written
    end, bytes)
  end
  if bytes > FIRST_SAMPLE then
    foresee(bytes * elements_per_byte(FIRST_SAMPLE))
  end
  if bytes > MEASURED then
    local ratio = elements_per_byte(math.min(math.max(bytes * SAMPLED_SHARE, LEAST_SAMPLE), LARGEST_SAMPLE))
    if is_unsteady then
      return rehearse_whole(bytes, rehearse, take, bytes * ratio)
    end
    return take, bytes * ratio, false
  end
  local aim = search(bytes, "bytes", function()
    return attempt(bytes)
  end)
  return take, aim, true
end

return size
