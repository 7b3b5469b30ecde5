--- Lists, and lists that can also be indexed by their items' names.
local list = {}

---@generic T, U
---@param items T[]
---@param change fun(item: T): U? an item for which it gives nil or false is dropped
---@return U[]
function list.map(items, change)
  local result = {}
  for _, item in ipairs(items) do
    result[#result + 1] = change(item) or nil
  end
  return result
end

---@generic T
---@param items T[]
---@param test fun(item: T): any
---@return T[]
function list.filter(items, test)
  return list.map(items, function(item)
    return test(item) and item
  end)
end

--- The first item that passes.
---@generic T
---@param items T[]
---@param test fun(item: T): any
---@return T?
function list.find(items, test)
  for _, item in ipairs(items) do
    if test(item) then
      return item
    end
  end
end

--- The first item whose field `key` is `value`.
---@generic T: table
---@param items T[]
---@param key string
---@param value any
---@return T?
function list.find_by(items, key, value)
  for _, item in ipairs(items) do
    if item[key] == value then
      return item
    end
  end
end

---@param items any[]
---@param test fun(item: any): any
---@return boolean
function list.all(items, test)
  for _, item in ipairs(items) do
    if not test(item) then
      return false
    end
  end
  return true
end

--- Appends `more`, and returns `items`.
---@generic T
---@param items T[]
---@param more T[]
---@return T[]
function list.extend(items, more)
  return table.move(more, 1, #more, #items + 1, items)
end

---@generic T
---@param items T[]
---@param first integer
---@param last? integer may lie past the end
---@return T[]
function list.slice(items, first, last)
  return table.move(items, first, math.min(last or #items, #items), 1, {})
end

--- Appends an item, which is then `items[item.name]` too. Returns it.
---@generic T: {name: string}
---@param items T[]
---@param item T
---@return T
function list.add_named(items, item)
  items[#items + 1], items[item.name] = item, item
  return item
end

--- A sorted copy, in which items of equal rank keep their order.
---@generic T
---@param items T[]
---@param rank fun(item: T): number|string
---@return T[]
function list.sorted(items, rank)
  local order, ranks = {}, list.map(items, rank)
  for index in ipairs(items) do
    order[index] = index
  end
  table.sort(order, function(a, b)
    return ranks[a] < ranks[b] or ranks[a] == ranks[b] and a < b
  end)
  return list.map(order, function(index)
    return items[index]
  end)
end

--- The items of some lists, in one.
---@generic T
---@param lists T[][]
---@return T[]
function list.concat(lists)
  local all = {}
  for _, items in ipairs(lists) do
    list.extend(all, items)
  end
  return all
end

return list
