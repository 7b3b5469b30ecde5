--- The paper's CONT as a question: after these steps, which next ones can still lead to a valid document?
local automaton = require "xylem.inspect.automaton"
local list = require "xylem.list"
local options = require "xylem.options"

local function fits(answer, step)
  if type(step) == "table" then
    return answer.on == step.on and answer.type == step.type
  end
  return automaton.is_on(answer, step)
end

local function name_of(step)
  return type(step) == "table" and step.on or step
end

--- Takes a step, and before it any that had no alternative.
local function take(skeleton, step, number)
  local choices = skeleton:choices { forced = true }
  while choices do
    local chosen = list.find(choices, function(choice)
      return fits(choice, step)
    end)
    if chosen then
      return skeleton:take(chosen)
    elseif #choices > 1 then
      local names = table.concat(list.map(choices, name_of), ", ")
      options.refuse("step %d of the prefix is '%s', where the choices are %s", number, name_of(step), names)
    end
    skeleton:take(choices[1])
    choices = skeleton:choices { forced = true }
  end
  options.refuse("step %d of the prefix is '%s', and the document ends without that", number, name_of(step))
end

local function steps_of(prefix)
  if type(prefix) ~= "string" then
    options.expect(prefix, "table", "a prefix is a list of steps, or a string of them with spaces between")
    return prefix
  end
  local words = {}
  for word in prefix:gmatch "%S+" do
    words[#words + 1] = word
  end
  return words
end

--- Only a skeleton that takes the test grows breadth first. In document order one that does not is used,
--- so that the prefix itself may be a dead end.
---@param model xylem.Model
---@param prefix string|(string|xylem.Step)[]|xylem.Skeleton
---@param given? xylem.Options
---@return xylem.Continuation[]
return function(model, prefix, given)
  if options.is_skeleton(prefix) then
    return prefix:continuations()
  end
  given = options.with(given, { annotate = false })
  local is_breadth_first = model:settings(given).order == "breadth-first"
  local skeleton <close> = model:generator(given):job(1):start { continuation = is_breadth_first }
  for number, step in ipairs(steps_of(prefix)) do
    take(skeleton, step, number)
  end
  local answers = skeleton:continuations()
  while #answers == 1 do
    skeleton:take(answers[1])
    answers = skeleton:continuations()
  end
  return answers
end
