--- Finds a local minimum of a smooth function of many numbers, by limited-memory BFGS: see "Updating
--- Quasi-Newton Matrices with Limited Storage" by Jorge Nocedal.
local MEMORY, MOST_STEPS, MOST_HALVINGS = 8, 200, 30
local LONGEST_STEP, ENOUGH_DESCENT, FLAT = 2, 1e-4, 1e-12

local function dot(a, b)
  local sum = 0
  for index, value in ipairs(a) do
    sum = sum + value * b[index]
  end
  return sum
end

--- a + factor * b
local function add(a, factor, b)
  local sum = {}
  for index, value in ipairs(a) do
    sum[index] = value + factor * b[index]
  end
  return sum
end

--- The gradient, times an inverse Hessian that the latest steps suggest. Downhill is against it.
local function uphill(gradient, steps)
  local direction, shares = gradient, {}
  for index = #steps, 1, -1 do
    local step = steps[index]
    shares[index] = dot(step.move, direction) / step.curvature
    direction = add(direction, -shares[index], step.change)
  end
  local last = steps[#steps]
  local scale = last and last.curvature / dot(last.change, last.change) or 1
  direction = add(direction, scale - 1, direction)
  for index, step in ipairs(steps) do
    direction = add(direction, shares[index] - dot(step.change, direction) / step.curvature, step.move)
  end
  return direction
end

local function descend(cost, point, value, gradient, direction)
  local longest = 0
  for _, part in ipairs(direction) do
    longest = math.max(longest, math.abs(part))
  end
  local length = math.min(1, LONGEST_STEP / longest)
  for _ = 1, MOST_HALVINGS do
    local lower = add(point, -length, direction)
    local lower_value, lower_gradient = cost(lower)
    if lower_value and lower_value <= value - ENOUGH_DESCENT * length * dot(gradient, direction) then
      return lower, lower_value, lower_gradient
    end
    length = length / 2
  end
end

---@param cost fun(point: number[]): number?, number[]? its value and gradient; nothing where it is unknown
---@param point number[] to start from
---@return number[]
return function(cost, point)
  local steps, value, gradient = {}, cost(point)
  for _ = 1, value and MOST_STEPS or 0 do
    local lower, lower_value, lower_gradient = descend(cost, point, value, gradient, uphill(gradient, steps))
    if not lower or value - lower_value <= FLAT * (1 + math.abs(value)) then
      return lower or point
    end
    local step = { move = add(lower, -1, point), change = add(lower_gradient, -1, gradient) }
    step.curvature = dot(step.move, step.change)
    steps[#steps + 1] = step.curvature > 0 and step or nil
    if #steps > MEMORY then
      table.remove(steps, 1)
    end
    point, value, gradient = lower, lower_value, lower_gradient
  end
  return point
end
