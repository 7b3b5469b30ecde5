local core = require "xylem.core"
local draft = require "xylem.complete.draft"
local random = require "spec.support.random"

local PIECES = { "<a>", "</a>", "<b x='1>' y=\"&lt;\">", "</b >", "<c/>", "<c z = '/' />", "text ", "\n" }
local ODD_PIECES =
  { "<!-- <a> -->", "<![CDATA[</a>]]>", "<?p <b>?>", "<", ">", "<a x>", "<b y='", "</c>", "&amp;" }

local function random_content(rng, depth)
  local parts = {}
  for index = 1, rng:int(0, 4) do
    local kind = rng:int(1, 10)
    local tag = rng:pick { 1, 3 }
    parts[index] = kind == 1 and rng:pick(ODD_PIECES)
      or kind <= 6 and depth > 0 and PIECES[tag] .. random_content(rng, depth - 1) .. PIECES[tag + 1]
      or PIECES[rng:int(5, #PIECES)]
  end
  return table.concat(parts)
end

local function plain(node)
  local copy = {}
  for _, key in ipairs {
    "name",
    "attributes",
    "from",
    "after",
    "is_closed",
    "follows_text",
    "has_last_text",
    "text",
  } do
    copy[key] = node[key]
  end
  for index, child in ipairs(node) do
    copy[index] = plain(child)
  end
  return copy
end

local function read(text, offset)
  local document, cursor = draft.read(text, offset)
  return document and { plain(document), cursor.kind, cursor.typed, cursor.rest, cursor.before }
end

describe("a draft", function()
  it("is the same whether or not its whole elements are skimmed", function()
    local skim = core.skim
    finally(function()
      core.skim = skim
    end)
    for _, rng in random.cases(1500) do
      local text = "<a>" .. random_content(rng, 4) .. "</a>"
      local offset = rng:int(0, #text)
      core.skim = skim
      local skimmed = read(text, offset)
      core.skim = function() end
      assert.same(read(text, offset), skimmed, text)
    end
  end)

  it("takes no memory for what lies in elements that the cursor is not in", function()
    local text = "<r>" .. ("<a>" .. ("<b x='1'>text</b>"):rep(1000) .. "</a>"):rep(50)
    collectgarbage()
    local before = collectgarbage "count"
    local document = draft.read(text, #text)
    collectgarbage()
    assert.is_true((collectgarbage "count" - before) * 1024 < 1.1 * #text)
    assert.equal("text", document[1][50][1000].text)
  end)
end)
