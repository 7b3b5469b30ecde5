-- Files as editors and other programs save them give the same model as clean ones.
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local shell = require "spec.support.shell"

local DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'

local CLEAN = {
  ["s.xsd"] = DECLARATION .. [[
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:m" elementFormDefault="qualified">
  <xs:element name="menu"><xs:complexType><xs:sequence>
    <xs:element name="dish" type="xs:string" maxOccurs="unbounded"/>
    <xs:element name="durée" type="xs:int"/>
  </xs:sequence><xs:attribute name="day" type="xs:date"/></xs:complexType></xs:element>
</xs:schema>
]],
  ["s.dtd"] = DECLARATION .. [[
<!ELEMENT menu (dish+, durée)>
<!ATTLIST menu day NMTOKEN #IMPLIED xmlns CDATA #FIXED "urn:m">
<!ELEMENT dish (#PCDATA)>
<!ELEMENT durée (#PCDATA)>
]],
  ["corpus/doc.xml"] = DECLARATION .. [[
<menu xmlns="urn:m" day="2030-05-06">
  <dish>crème
brûlée</dish>
  <dish>soup</dish>
  <durée>45</durée>
</menu>
]],
  ["script.lua"] = 'return {\n  constraints = { domain = { ["durée"] = { pattern = "4[0-9]" } } },\n}\n',
}

local function encoded(name, mark)
  return function(text)
    local declared = text:gsub("UTF%-8", mark and "UTF-16" or name)
    return shell.output({ "iconv", "-f", "UTF-8", "-t", name }, { stdin = (mark or "") .. declared })
  end
end

local function replacing(pattern, replacement)
  return function(text)
    return (text:gsub(pattern, replacement))
  end
end

local SAVINGS = {
  ["a byte-order mark"] = replacing("^", "\u{FEFF}"),
  ["CRLF"] = replacing("\n", "\r\n"),
  ["UTF-16LE"] = encoded("UTF-16LE", "\u{FEFF}"),
  ["UTF-16BE"] = encoded("UTF-16BE", "\u{FEFF}"),
}

local ENCODINGS = { ["ISO-8859-1"] = encoded "ISO-8859-1", ["windows-1252"] = encoded "windows-1252" }

local MARKUP = {
  ["no declaration"] = replacing("^<%?xml.-\n", ""),
  ["comments"] = replacing("\n<", "\n<!-- <note> --><"),
  ["processing instructions"] = replacing(">\n", "><?editor fold?>\n"),
}

local CONTENT = {
  ["CDATA"] = replacing("soup", "<![CDATA[so]]>up"),
  ["CRLF within CDATA"] = replacing("crème\n", "<![CDATA[crème\r\n]]>"),
  ["CR within CDATA"] = replacing("crème\n", "<![CDATA[crème\r]]>"),
  ["character references"] = replacing("crème", "&#99;r&#xE8;me"),
  ["a comment and an instruction within values"] = replacing("([4s])([5o])", "%1<!-- --><?x?>%2"),
  ["single quotes and spaces in a tag"] = replacing('day="(.-)"', "\n  day = '%1' "),
  ["white space around a typed attribute"] = replacing('day="(.-)"', 'day=" %1 "'),
}

local function folder_with(name, change)
  local folder = files.folder(CLEAN)
  folder:write(name, change(CLEAN[name]))
  return folder
end

local function model_in(folder, schema)
  cli.succeeds(folder, { "learn", "--schema", schema, "--script", "script.lua", "-o", "m.json", "corpus" })
  return folder:read "m.json"
end

for _, schema in ipairs { "s.dtd", "s.xsd" } do
  describe("the model under " .. schema, function()
    local clean

    setup(function()
      clean = model_in(files.folder(CLEAN), schema)
    end)

    for name, groups in pairs {
      ["corpus/doc.xml"] = { SAVINGS, ENCODINGS, MARKUP, CONTENT },
      [schema] = { SAVINGS, ENCODINGS, MARKUP },
      ["script.lua"] = { SAVINGS },
    } do
      for _, group in ipairs(groups) do
        for title, change in pairs(group) do
          it(("is the same when %s has %s"):format(name, title), function()
            assert.are_not.equal(CLEAN[name], change(CLEAN[name]))
            assert.equal(clean, model_in(folder_with(name, change), schema))
          end)
        end
      end
    end

    it("is the same when names have capitals, spaces and accents", function()
      local odd = "schémas 100%/Le Menu #1" .. schema:sub(2):upper()
      local folder = files.folder {
        [odd] = CLEAN[schema],
        ["corpus/été 2030/MENU.XML"] = CLEAN["corpus/doc.xml"],
        ["script.lua"] = CLEAN["script.lua"],
      }
      assert.equal(clean, model_in(folder, odd))
    end)
  end)
end

describe("the model under an XSD", function()
  local clean

  setup(function()
    clean = model_in(files.folder(CLEAN), "s.xsd")
  end)

  it("is the same with white space around a typed text", function()
    assert.equal(clean, model_in(folder_with("corpus/doc.xml", replacing("45", "\n 45 ")), "s.xsd"))
  end)

  it("differs only in the prefix that it keeps when the schema has another", function()
    local model = model_in(folder_with("s.xsd", replacing("%f[%w]xs%f[:=]", "xsd")), "s.xsd")
    assert.equal(clean, (model:gsub("%f[%w]xsd%f[%W]", "xs")))
  end)

  it("differs only in the prefix that it keeps when a document has another", function()
    local folder = folder_with("corpus/doc.xml", function(text)
      return (text:gsub("<(/?)(%a)", "<%1m:%2"):gsub("xmlns", "xmlns:m"))
    end)
    assert.equal(clean, (model_in(folder, "s.xsd"):gsub("xmlns:m=", "xmlns=")))
  end)
end)

describe("a notation file", function()
  local NOTATION = 'return {\n  types = { ["durée"] = {} },\n}\n'

  for title, change in pairs(SAVINGS) do
    it("is the same with " .. title, function()
      local folder = files.folder { ["s.lua"] = change(NOTATION) }
      assert.contains("<durée/>", (cli.succeeds(folder, "generate s.lua")))
    end)
  end
end)

describe("the message for a broken file", function()
  local OF_AN_EMPTY_FILE = { ["script.lua"] = "must return a table", ["s.dtd"] = "declares no elements" }

  local function undeclared(text)
    return ENCODINGS["ISO-8859-1"](MARKUP["no declaration"](text))
  end

  for _, name in ipairs { "corpus/doc.xml", "s.dtd", "s.xsd", "script.lua" } do
    for cause, change in pairs {
      ["not UTF-8"] = undeclared,
      ["must be the first thing"] = name ~= "script.lua" and replacing("^", "\n\n") or nil,
      [OF_AN_EMPTY_FILE[name] or "is empty"] = replacing(".*", ""),
    } do
      it(("says '%s' of %s"):format(cause, name), function()
        local schema = name:find "^s%." and name or "s.dtd"
        local command = "learn --script script.lua -o m.json corpus --schema " .. schema
        local message = cli.refuses(folder_with(name, change), command)
        assert.equal(name, message:match "^[^:]*")
        assert.contains(cause, message)
      end)
    end
  end
end)

describe("a text that lies across two reads of its file", function()
  local READ = 16384
  local SCHEMA = [[<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="r"><xs:simpleType>
    <xs:restriction base="xs:string"><xs:pattern value="x*(\n|\]\]&gt;)y"/></xs:restriction>
    </xs:simpleType></xs:element></xs:schema>]]

  --- How many of eight documents are valid, in which `middle` moves past the end of the first read.
  local function count_valid(middle, encoding, width)
    local folder = files.folder { ["s.xsd"] = SCHEMA }
    for shift = 1, 8 do
      local text = "\u{FEFF}<r>" .. ("x"):rep(READ // width - 2 - shift) .. middle .. "y</r>"
      local bytes = shell.output({ "iconv", "-f", "UTF-8", "-t", encoding }, { stdin = text })
      folder:write(shift .. ".xml", bytes)
    end
    return tonumber(cli.run(folder, "check --schema s.xsd .").stdout:match "(%d+) of 8")
  end

  for encoding, width in pairs { ["UTF-8"] = 1, ["UTF-16LE"] = 2, ["UTF-16BE"] = 2 } do
    it("has one line break for a CRLF in " .. encoding, function()
      assert.equal(8, count_valid("\r\n", encoding, width))
      assert.equal(8, count_valid("<![CDATA[\r\n]]>", encoding, width))
    end)

    it("may not hold ]]> in " .. encoding, function()
      assert.equal(0, count_valid("]]>", encoding, width))
    end)
  end
end)
