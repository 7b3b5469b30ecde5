local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local rows = require "spec.support.cases.rows"
local statistics = require "spec.support.statistics"
local xylem = require "xylem"

local dist = xylem.dist

local function file(text)
  return files.folder():write("list.txt", text)
end

local function utf16(text, order)
  return (
    ("\u{FEFF}" .. text):gsub(utf8.charpattern, function(character)
      local code = utf8.codepoint(character)
      return code < 0x10000 and string.pack(order .. "I2", code)
        or string.pack(order .. "I2I2", 0xD800 + (code - 0x10000) // 0x400, 0xDC00 + code % 0x400)
    end)
  )
end

describe("the lines of a file", function()
  local TEXT = "Zoë\nAda May\n𠮷田\n"

  it("are drawn evenly", function()
    local drawn = statistics.tally(rows.draw(dist.lines(file(TEXT)), 3000))
    statistics.assert_fits(drawn, rows.shares { ["Zoë"] = 1, ["Ada May"] = 1, ["𠮷田"] = 1 })
  end)

  for name, text in pairs {
    ["a byte-order mark"] = "\u{FEFF}" .. TEXT,
    ["Windows line ends"] = TEXT:gsub("\n", "\r\n"),
    ["bare carriage returns"] = TEXT:gsub("\n", "\r"),
    ["blank lines, padding and no last line end"] = "\n  Zoë\t\n\nAda May \n𠮷田",
    ["UTF-16, low byte first"] = utf16(TEXT, "<"),
    ["UTF-16, high byte first"] = utf16(TEXT, ">"),
  } do
    it("are the same with " .. name, function()
      assert.same({ "Zoë", "Ada May", "𠮷田" }, dist.lines(file(text)).values)
    end)
  end

  it("are refused in a legacy code page, with the line", function()
    assert.contains("list.txt:2: this is not UTF-8", api.raised(dist.lines, file "Ada\nZo\xEB\n"))
  end)

  it("are refused when there are none, or no file", function()
    assert.contains("list.txt is blank", api.raised(dist.lines, file " \n"))
    assert.contains("absent.txt: No such file", api.raised(dist.lines, files.folder():path "absent.txt"))
  end)

  it("are looked for beside the script, and then in the working folder", function()
    local folder = files.folder {
      ["r.dtd"] = "<!ELEMENT r (v, w)> <!ELEMENT v (#PCDATA)> <!ELEMENT w (#PCDATA)>",
      ["own/s.lua"] = [[local lines = require("xylem").dist.lines
        return { values = { v = lines "v.txt", w = lines "w.txt" } }]],
      ["own/v.txt"] = "beside",
      ["v.txt"] = "hidden",
      ["w.txt"] = "working",
    }
    assert.contains(
      "<v>beside</v><w>working</w>",
      cli.succeeds(folder, "generate r.dtd --compact --script own/s.lua")
    )
  end)
end)

describe("a CSV column", function()
  local function read(text, column, given)
    return { dist.csv(file(text), column or "city", given or { weight = "people" }):entries(10) }
  end

  it("is drawn by the weights in another", function()
    local cities = dist.csv(file "city,people\nOslo,3\nLima,1\n", "city", { weight = "people" })
    statistics.assert_fits(statistics.tally(rows.draw(cities, 3000)), { Oslo = 0.75, Lima = 0.25 })
  end)

  for name, text in pairs {
    ["commas"] = "city,people\nOslo,1.5\nSão Paulo,12\n",
    ["quotes and Windows line ends"] = '"city","people"\r\n"Oslo","1.5"\r\n"São Paulo","12"\r\n',
    ["semicolons and a decimal comma"] = "city;people\nOslo;1,5\nSão Paulo;12",
    ["tabs in UTF-16"] = utf16("people\tcity\n1.5\tOslo\n12\tSão Paulo\n", "<"),
    ["a line that states the separator"] = "sep=|\ncity|people\nOslo|1.5\nSão Paulo|12\n",
    ["a title, and a header in capitals"] = "Census,\n\nCITY,People\nOslo,1.5\nSão Paulo,12\n",
    ["a row of totals"] = "city,people\nOslo,1.5\nSão Paulo,12\nTotal:,13.5\n",
    ["padding, empty rows and empty cells"] = "\n city , people\n,\n Oslo , 1.5\n,7\n\nSão Paulo,12\n",
  } do
    it("is the same with " .. name, function()
      assert.same({ { "Oslo", "São Paulo" }, { 1.5, 12 } }, read(text))
    end)
  end

  it("keeps the separators, quotes and line ends in a quoted cell", function()
    assert.same({ 'a, "b"\nc' }, read('city,people\n"a, ""b""\nc",1\n')[1])
  end)

  it("keeps a last row that only looks like a total", function()
    assert.same({ "Esso", "Total" }, read("city,people\nEsso,3\nTotal,2\n")[1])
    assert.same({ "Oslo", "Lima" }, read("city,people\nOslo,3\nLima,3\n")[1])
  end)

  it("can go by number, without a header", function()
    assert.same({ "1", "2" }, read("a,1\nb,2\n", 2, { header = false })[1])
  end)

  it("is refused with the nearest name, or the line at fault", function()
    assert.contains(
      "unknown column 'ctiy'; did you mean 'city'?",
      api.raised(read, "city,people\na,1\n", "ctiy")
    )
    assert.contains("list.txt:4: the weight 'many'", api.raised(read, 'city,people\n"a\nb",1\nc,many\n'))
    assert.contains(
      "list.txt:2: the weight '1.500' may be in thousands",
      api.raised(read, "city;people\na;1.500")
    )
    assert.contains("list.txt:2: the row has more cells", api.raised(read, "people,city\n1,Rome, Ga.\n"))
    assert.contains("list.txt:2: a quote opens here", api.raised(read, 'city,people\n"a,1\nb,2\n'))
  end)
end)
