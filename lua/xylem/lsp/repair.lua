--- Repair as a code action.
local counted = require("xylem.explain.text").counted

--- How many bytes two texts share at their start, or with a step of -1 at their end; at most `most`.
local function shared_length(a, b, step, most)
  local length, stride = 0, 1 << 20
  local function part(bytes)
    return step > 0 and bytes:sub(length + 1, length + stride) or bytes:sub(-length - stride, -length - 1)
  end
  while stride > 0 do
    if length + stride <= most and part(a) == part(b) then
      length = length + stride
    else
      stride = stride // 2
    end
  end
  return length
end

--- One edit, which leaves alone the whole lines that stay at both ends.
local function edit_for(text, mended)
  local bytes = text:as_file()
  local shortest = math.min(#bytes, #mended)
  local same = shared_length(bytes, mended, 1, shortest)
  local start = math.max(text:line(text:position(same).line), bytes:match "^.?.?.?<%?xml%s.-()%?>" or 0)
  start = math.min(start, same)
  local stop = #bytes - shared_length(bytes, mended, -1, shortest - same)
  stop = math.max(stop, select(2, text:line(text:position(stop).line)))
  return { range = text:range(start, stop), newText = mended:sub(start + 1, #mended - (#bytes - stop)) }
end

---@param document xylem.OpenDocument whose diagnostics are up to date
---@return table[] actions
return function(document)
  local result = document.repair
  if not result or result.edits + result.values == 0 then
    return {}
  end
  local title = "Repair the document: %s, and %s changed"
  return {
    {
      title = title:format(counted(result.edits, "edit"), counted(result.values, "value")),
      kind = "quickfix",
      edit = { changes = { [document.uri] = { edit_for(document.text, result.xml) } } },
    },
  }
end
