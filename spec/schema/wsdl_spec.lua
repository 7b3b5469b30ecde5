local api = require "spec.support.api"
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local lists = require "spec.support.lists"
local statistics = require "spec.support.statistics"
local xylem = require "xylem"

local XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" xmlns:c="urn:c"'

local function wsdl1(body)
  return ('<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" %s>\n%s</definitions>'):format(XS, body)
end

local TYPES = [[<types>
  <xs:schema targetNamespace="urn:t" elementFormDefault="qualified"><xs:import namespace="urn:c"/>
    <xs:element name="Ask"><xs:complexType><xs:sequence>
      <xs:element name="code" type="c:Code"/></xs:sequence></xs:complexType></xs:element>
    <xs:element name="Done"><xs:complexType/></xs:element>
    <xs:element name="Spare"><xs:complexType><xs:sequence><xs:element ref="t:Ask"/></xs:sequence>
    </xs:complexType></xs:element>
  </xs:schema>
  <xs:schema targetNamespace="urn:c">
    <xs:simpleType name="Code"><xs:restriction base="xs:string"><xs:enumeration value="K7"/></xs:restriction>
    </xs:simpleType>
  </xs:schema></types>]]

local MESSAGES = [[<documentation>Asks <b>twice</b>.</documentation>
  <message name="in"><part name="body" element="t:Ask"/></message>
  <message name="again"><part name="body" element="t:Ask"/></message>
  <message name="out"><part name="body" element="t:Done"/></message>]]

local function roots(folder, name)
  local documents = api.generate(assert(xylem.schema.load(folder:path(name))), 40, { compact = true })
  local tally = statistics.tally(lists.matches(documents, "%?><[%w]-:?(%u%a+)"))
  return require("xylem.options").sorted_keys(tally), table.concat(documents)
end

describe("a WSDL file", function()
  it("has its messages' elements for roots, and its schemas see each other", function()
    local found, text = roots(files.folder { ["s.wsdl"] = wsdl1(TYPES .. MESSAGES) }, "s.wsdl")
    assert.same({ "Ask", "Done" }, found)
    assert.contains("<code>K7</code>", text)
  end)

  it("says that there are several, and takes --root", function()
    local folder = files.folder { ["s.wsdl"] = wsdl1(TYPES .. MESSAGES) }
    assert.contains("any of its 2 messages", select(2, cli.succeeds(folder, "generate s.wsdl")))
    assert.contains("\n<Done ", (cli.succeeds(folder, "generate s.wsdl --root Done")))
  end)

  it("says so if no message names an element", function()
    local folder =
      files.folder { ["s.wsdl"] = wsdl1(TYPES .. '<message name="m"><part type="t:T"/></message>') }
    local _, notes = cli.succeeds(folder, "generate s.wsdl --root Ask")
    assert.contains("no message names an element", notes)
  end)

  it("gives each message a minimal document", function()
    local folder = files.folder { ["s.wsdl"] = wsdl1(TYPES .. MESSAGES) }
    assert.matches("<Ask .*<Done ", (cli.succeeds(folder, "generate s.wsdl --minimal -n 2")))
  end)

  it("follows imports of WSDL, even in a circle, and of an XSD", function()
    local folder = files.folder {
      ["s.wsdl"] = wsdl1 '<import namespace="urn:t" location="parts/m.wsdl"/>',
      ["parts/m.wsdl"] = wsdl1 [[<import namespace="urn:t" location="../s.wsdl"/>
        <import namespace="urn:t" location="t.xsd"/><message name="m"><part element="t:Ping"/></message>]],
      ["parts/t.xsd"] = ('<xs:schema %s targetNamespace="urn:t">%s</xs:schema>'):format(
        XS,
        '<xs:element name="Ping" type="xs:int"/><xs:element name="Other" type="xs:int"/>'
      ),
    }
    assert.same({ "Ping" }, (roots(folder, "s.wsdl")))
  end)

  it("may be of version 2.0", function()
    local text = ([[<description xmlns="http://www.w3.org/ns/wsdl" %s>%s<interface name="i">
      <fault name="f" element="t:Done"/>
      <operation name="o"><input element="t:Ask"/><output element="#none"/></operation>
      </interface></description>]]):format(XS, TYPES)
    assert.same({ "Ask", "Done" }, (roots(files.folder { ["s.wsdl"] = text }, "s.wsdl")))
  end)

  it("serves to check and learn, and a suite covers each message", function()
    local folder = files.folder { ["s.wsdl"] = wsdl1(TYPES .. MESSAGES) }
    cli.succeeds(folder, "suite s.wsdl -o out/")
    assert.contains("2 of 2", (cli.succeeds(folder, "check --schema s.wsdl out/valid")))
    cli.succeeds(folder, "learn --schema s.wsdl -o m.json out/valid")
  end)

  for name, case in pairs {
    ["a message's element is missing"] = {
      wsdl1(TYPES .. '\n<message name="m"><part element="t:Gone"/></message>'),
      "s.wsdl:14: there is no element 'Gone'",
    },
    ["it has no schema"] = { wsdl1 "", "it has no schema in its <types>" },
    ["its messages are in the RPC style"] = { wsdl1 "<types><xs:schema/></types>", "RPC style" },
    ["it is something else"] = { "<html/>", "this is not WSDL" },
    ["a schema in it is unsound"] = {
      wsdl1 "<types><xs:schema><xs:elem/></xs:schema></types>",
      "s.wsdl:2: <elem>",
    },
  } do
    it("is refused if " .. name, function()
      assert.contains(case[2], cli.refuses(files.folder { ["s.wsdl"] = case[1] }, "generate s.wsdl"))
    end)
  end
end)
