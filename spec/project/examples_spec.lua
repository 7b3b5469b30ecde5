local cli = require "spec.support.cli"
local files = require "spec.support.files"
local lfs = require "lfs"
local library = require "spec.support.cases.library"
local lists = require "spec.support.lists"
local rows = require "spec.support.cases.rows"
local statistics = require "spec.support.statistics"
local xmllint = require "spec.support.xmllint"

local EXAMPLES = lfs.currentdir() .. "/scripts/examples/"

local function matches(documents, pattern)
  local found = lists.matches(table.concat(documents), pattern)
  assert(#found > 0, pattern)
  return found
end

local function most_authors(documents)
  return lists.largest(documents, function(document)
    return lists.distinct(rows.texts(document, "author"))
  end)
end

--- What each example promises of the library's documents.
local PROMISES = {
  zipf = function(documents)
    assert.near(rows.zipf(8, 1.1)["1"], lists.share(rows.texts(documents, "author"), "Ines Varrow"), 0.06)
    assert.equal(1, lists.share(rows.texts(documents, "title"), "^Opus %d+$"))
  end,
  dictionary = function(documents)
    statistics.assert_fits(
      statistics.tally(matches(documents, 'genre="(%a+)')),
      { fiction = 0.8, poetry = 0.2 }
    )
    assert.near(0.65, lists.share(matches(documents, "<library><name>([^<]*)"), "Ashcombe"), 0.1)
  end,
  numbers = function(documents)
    assert.near(0.7, lists.share(rows.texts(documents, "year"), "^1[89]%d%d$"), 0.08)
    assert.equal(1, lists.share(matches(documents, 'due="([^"]*)'), "^2032%-0[23]%-%d%d$"))
  end,
  combinators = function(documents)
    assert.equal(1, lists.share(documents, '</name><book id="B%-0001"'))
    assert.near(0.75, lists.share(rows.texts(documents, "title"), "^Report %u%u/%d%d%d$"), 0.06)
    assert.equal(0, lists.share(rows.texts(documents, "author"), "%l"))
  end,
  dependent = function(documents)
    for _, book in ipairs(matches(documents, "<book.-</book>")) do
      assert.equal(book:find "<year>" and book:find '"history"' and true, book:find "<year>18" and true)
    end
  end,
  keys = function(documents)
    local first = 0
    for _, document in ipairs(documents) do
      first = first + select(2, document:gsub('loan book="' .. document:match 'id="(b%d+)"' .. '"', ""))
    end
    assert.is_true(first / #matches(documents, "<loan") > 0.7)
  end,
  min_support = function(documents)
    assert.equal(0, lists.share(documents, "Paddlewick"))
  end,
  offline = function(documents)
    for _, document in ipairs(documents) do
      local names = rows.texts(document, "name")
      assert.equal(#names, lists.distinct(names))
    end
  end,
  online = function(documents)
    assert.equal(1, most_authors(documents))
    assert.equal(0, lists.share(documents, "<member>.*<member>"))
  end,
  restaurant = function(documents)
    local pairs_of = {}
    for _, document in ipairs(documents) do
      local titles = rows.texts(document, "title")
      pairs_of[#pairs_of + 1] = titles[2] and tostring(titles[1] == titles[2])
    end
    statistics.assert_fits(statistics.tally(pairs_of), { ["true"] = 2 / 3, ["false"] = 1 / 3 })
  end,
  policy = function(documents)
    assert.equal(2, most_authors(documents))
  end,
}

describe("the example", function()
  for name in lfs.dir(EXAMPLES) do
    if name:find "%.lua$" then
      it(name .. " writes valid documents, and does what it says", function()
        local folder, script = files.folder(), EXAMPLES .. name
        local learn = { "learn", "--schema", library.DTD, "-o", "m.json", library.CORPUS }
        if files.read(script):find "For `xylem learn`" then
          table.move({ "--script", script }, 1, 2, #learn + 1, learn)
        end
        cli.succeeds(folder, learn)
        local lines =
          cli.succeeds(folder, { "generate", "m.json", "--script", script, "-n", "300", "--compact" })
        local documents = matches({ lines }, "[^\n]+")
        xmllint.assert_valid(documents, { dtd = library.DTD })
        PROMISES[name:sub(1, -5)](documents)
      end)
    end
  end
end)
