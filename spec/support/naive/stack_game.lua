--- A naive solver for streaming repair. It tests the inclusion of contexts with subsets, and plays the
--- game on explicit stacks, with every move of both players and with separators as items.
local stack_game = {}

local SEPARATOR = "|"

--- Names each state's component by a letter.
local function find_components(automaton)
  local reaches, names = {}, {}
  for state in ipairs(automaton) do
    local seen, pending = { [state] = true }, { state }
    for _, from in ipairs(pending) do
      for _, rule in ipairs(automaton[from].rules) do
        for _, to in ipairs { rule.down, rule.next } do
          pending[#pending + 1], seen[to] = not seen[to] and to or nil, true
        end
      end
    end
    reaches[state] = seen
  end
  for state in ipairs(automaton) do
    for other = state, 1, -1 do
      names[state] = reaches[state][other] and reaches[other][state] and string.char(64 + other)
        or names[state]
    end
  end
  return names
end

--- The union of what `image(state, rule)` gives for each of an automaton's rules on a label.
local function gather(automaton, label, image)
  local set = 0
  for state, node in ipairs(automaton) do
    for _, rule in ipairs(node.rules) do
      set = set | (rule.label == label and image(state, rule) or 0)
    end
  end
  return set
end

local function has(set, state)
  return set >> state & 1 == 1
end

--- For each state of the source, and each forest that it accepts, the target's states that do too.
local function find_behaviours(source, target)
  local behaviours, finals = {}, 0
  for state, node in ipairs(target) do
    finals = finals | (node.final and 1 << state or 0)
  end
  for state, node in ipairs(source) do
    behaviours[state] = { [finals] = node.final or nil }
  end
  repeat
    local found = {}
    for state, node in ipairs(source) do
      for _, rule in ipairs(node.rules) do
        for below in pairs(behaviours[rule.down]) do
          for after in pairs(behaviours[rule.next]) do
            local set = gather(target, rule.label, function(from, own)
              return has(below, own.down) and has(after, own.next) and 1 << from
            end)
            found[#found + 1] = not behaviours[state][set] and { state, set } or nil
          end
        end
      end
    end
    for _, entry in ipairs(found) do
      behaviours[entry[1]][entry[2]] = true
    end
  until #found == 0
  return behaviours
end

--- Follows each context of `x` with the set of states in `y` that have read it so far.
local function is_included(game, x, y)
  local whole, pending, seen = 0, {}, {}
  for state, name in ipairs(game.target_names) do
    whole = whole | (name == y and 1 << state or 0)
  end
  for state, name in ipairs(game.source_names) do
    pending[#pending + 1] = name == x and { state, whole } or nil
  end
  for _, entry in ipairs(pending) do
    for _, rule in ipairs(game.source[entry[1]].rules) do
      for hole, aside in pairs { down = "next", next = "down" } do
        for behaviour in pairs(game.source_names[rule[hole]] == x and game.behaviours[rule[aside]] or {}) do
          local set = whole
            & gather(game.target, rule.label, function(from, own)
              return has(entry[2], from) and has(behaviour, own[aside]) and 1 << own[hole]
            end)
          if set == 0 then
            return false
          end
          local key = rule[hole] .. " " .. set
          pending[#pending + 1], seen[key] = not seen[key] and { rule[hole], set } or nil, true
        end
      end
    end
  end
  return true
end

--- What each component may be replaced by, and which have cycles and of what kind.
local function find_moves(automaton, names, may_stay)
  local moves, cycles = { [SEPARATOR] = {} }, {}
  for state, node in ipairs(automaton) do
    local own = names[state]
    moves[own] = moves[own] or { [""] = true }
    for _, rule in ipairs(node.rules) do
      local down, after = names[rule.down], names[rule.next]
      cycles[own] = down == own and "vertical" or cycles[own] or after == own and "horizontal" or nil
      moves[own][down .. after] = may_stay or down ~= own and after ~= own or nil
    end
  end
  return moves, cycles
end

local function reachable(game, stack)
  local found, seen = { stack }, { [stack] = true }
  for _, from in ipairs(found) do
    for top in pairs(game.repairer_moves[from:sub(1, 1)] or {}) do
      local to = top .. from:sub(2)
      found[#found + 1], seen[to] = not seen[to] and #to <= game.height and to or nil, true
    end
  end
  return found
end

local wins

local function survives(game, generator, repairer)
  local x, separator = generator:sub(1, 1), ""
  if game.cycles[x] == "vertical" then
    separator, repairer = SEPARATOR, repairer:sub(1, 1) .. SEPARATOR .. repairer:sub(2)
  end
  for top in pairs(game.generator_moves[x]) do
    if not wins(game, top .. separator .. generator:sub(2), repairer) then
      return false
    end
  end
  return true
end

local function solve(game, generator, repairer)
  local x = generator:sub(1, 1)
  if x == SEPARATOR then
    return wins(game, generator:sub(2), repairer:match "|(.*)")
  elseif not game.cycles[x] then
    return survives(game, generator, repairer)
  end
  for _, stack in ipairs(reachable(game, repairer)) do
    local pair = x .. stack:sub(1, 1)
    if game.inclusions[pair] == nil then
      game.inclusions[pair] = is_included(game, x, stack:sub(1, 1))
    end
    if game.inclusions[pair] and survives(game, generator, stack) then
      return true
    end
  end
  return false
end

function wins(game, generator, repairer)
  local key = generator .. " " .. repairer
  if game.positions[key] == nil then
    game.positions[key] = generator == "" or solve(game, generator, repairer)
  end
  return game.positions[key]
end

--- Does Repairer win, if its stack may have at most `height` items?
---@param source spec.Automaton
---@param target spec.Automaton
---@param height integer
---@return boolean
function stack_game.is_won(source, target, height)
  local game = { source = source, target = target, height = height, positions = {}, inclusions = {} }
  game.source_names, game.target_names = find_components(source), find_components(target)
  game.generator_moves, game.cycles = find_moves(source, game.source_names, false)
  game.repairer_moves = find_moves(target, game.target_names, true)
  game.behaviours = find_behaviours(source, target)
  return wins(game, game.source_names[1], game.target_names[1])
end

return stack_game
