--- Says what a file is, when it was given as a model or a schema and is neither.
local core = require "xylem.core"

local HEAD_BYTES = 8192
local BY_TRANG = "which xylem does not read; Trang converts it, as in: trang FILE STEM.xsd"
local DOCUMENT = "an XML document, not a model; a schema's name must end in .dtd, .xsd, .wsdl or .lua"

-- The first whose pattern is in the file's head, or matches its name, says what the file is.
local KINDS = {
  { name = "%.rnc$", is = "a RELAX NG schema in the compact syntax, " .. BY_TRANG },
  { head = "^%s*<[%w:]*schema%s[^>]*/2001/XMLSchema[\"']", is = "an XML Schema; end its name in .xsd" },
  { head = "^%s*<[^>]*relaxng%.org/ns/structure/", is = "a RELAX NG schema, " .. BY_TRANG },
  { head = "^%s*<[^>]*purl%.oclc%.org/dsdl/schematron", is = "a Schematron rule set, not a DTD or an XSD" },
  { head = "^%s*<[^>]*schemas%.xmlsoap%.org/wsdl/", is = "WSDL; end its name in .wsdl" },
  { head = "^%s*<[^>]*www%.w3%.org/ns/wsdl", is = "WSDL; end its name in .wsdl" },
  { head = '^%s*{%s*"%$schema"', is = "a JSON Schema, and xylem reads only schemas for XML" },
  { head = "^%s*<[%a_]", is = DOCUMENT },
  { head = "^%s*<!DOCTYPE", is = DOCUMENT },
  { head = "^%s*<!%u", is = "a DTD; end its name in .dtd" },
}

--- The start of the file's text, without its XML declaration and comments.
local function head_of(path)
  local file <close> = core.file_kind(path) == "file" and io.open(path, "rb")
  local text = file and core.to_utf8(file:read(HEAD_BYTES) or "") or ""
  return (text:gsub("^\u{FEFF}", ""):gsub("<%?.-%?>", ""):gsub("<!%-%-.-%-%->", ""))
end

---@param path string
---@return string? message nil for a file of no kind that it knows
return function(path)
  local head = head_of(path)
  for _, kind in ipairs(KINDS) do
    if kind.name and path:lower():find(kind.name) or kind.head and head:find(kind.head) then
      local parts = { FILE = path, STEM = (path:gsub("%.[^./]*$", "")) }
      return ("%s: this is %s"):format(path, (kind.is:gsub("%u+", parts)))
    end
  end
end
