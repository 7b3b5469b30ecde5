local api = require "spec.support.api"
local random = require "spec.support.random"
local xmllint = require "spec.support.xmllint"

-- xmllint reports a prefix that is not declared as an error of the document.
local function generate(text, source, options)
  local schema, path = api.dtd(text, { root = "doc" })
  local documents = api.generate(source and source(schema) or schema, 60, options)
  xmllint.assert_valid(documents, { dtd = path })
  return table.concat(documents)
end

describe("a DTD with prefixes", function()
  local LINKS = [[<!ELEMENT doc (p+)> <!ATTLIST doc xmlns:xlink CDATA #IMPLIED>
    <!ELEMENT p (#PCDATA | link)*> <!ELEMENT link EMPTY> <!ATTLIST link xlink:href CDATA #REQUIRED>]]

  it("has an ancestor declare what an attribute needs", function()
    local text = generate(LINKS)
    assert.contains('<doc xmlns:xlink="http://www.w3.org/1999/xlink">', text)
    assert.contains("xlink:href", text)
  end)

  it("declares it when smoothing brings in what the corpus never had", function()
    local function learn(schema)
      return api.learn(schema, { "<doc><p>text</p></doc>" })
    end
    assert.contains("xlink:href", generate(LINKS, learn, { smoothing = 1 }))
    assert.is_nil(generate(LINKS, learn):find "xmlns")
  end)

  it("declares what the corpus left to a default", function()
    local text = generate(LINKS:gsub("#IMPLIED", '#FIXED "urn:links"'), function(schema)
      return api.learn(schema, { '<doc><p><link xlink:href="x"/></p></doc>' })
    end)
    assert.contains('xmlns:xlink="urn:links"', text)
  end)

  it("gives two prefixes two namespaces", function()
    generate [[<!ELEMENT doc EMPTY> <!ATTLIST doc xmlns:a CDATA #REQUIRED xmlns:b CDATA #IMPLIED
      a:x CDATA #REQUIRED b:x CDATA #REQUIRED>]]
  end)

  it("uses a name only where its prefix can be declared", function()
    local text = generate [[<!ELEMENT doc ((a, m:x)?, math*)> <!ELEMENT a EMPTY> <!ELEMENT m:x EMPTY>
      <!ELEMENT math (m:x)> <!ATTLIST math xmlns:m CDATA #IMPLIED>]]
    assert.contains("<m:x/>", text)
    assert.is_nil(text:find "<a/>")
  end)

  it("is refused when every document needs a prefix that nothing can declare", function()
    local schema = api.dtd "<!ELEMENT doc (m:x)> <!ELEMENT m:x EMPTY>"
    assert.contains("give the root an attribute xmlns:m", api.raised(api.generate, schema, 1))
  end)

  it("follows a corpus that never declares its prefixes", function()
    local schema = api.dtd "<!ELEMENT doc (m:x)> <!ELEMENT m:x EMPTY>"
    assert.contains("<m:x/>", api.generate(api.learn(schema, { "<doc><m:x/></doc>" }), 1)[1])
  end)

  it("gives sound documents or a refusal, on random DTDs", function()
    local names, written = { "doc", "e", "p:e", "f", "q:f" }, 0
    for _, rng in random.cases(40) do
      local lines = {}
      for index, name in ipairs(names) do
        local children = {}
        for later = index + 1, #names do
          children[#children + 1] = names[later] .. rng:pick { "?", "?", "*", "*", "" }
        end
        local model = #children > 0 and "(" .. table.concat(children, ", ") .. ")" or "EMPTY"
        lines[#lines + 1] = ("<!ELEMENT %s %s>"):format(name, model)
        for _, attribute in ipairs(random.some(rng, { "xmlns:p", "xmlns:q", "p:a", "q:a" }, 0, 3)) do
          local use = rng:pick { "#IMPLIED", "#IMPLIED", "#REQUIRED", '"urn:' .. attribute .. '"' }
          lines[#lines + 1] = ("<!ATTLIST %s %s CDATA %s>"):format(name, attribute, use)
        end
      end
      local text = table.concat(lines, "\n")
      local is_written, problem = pcall(api.generate, api.dtd(text, { root = "doc" }), 1)
      if is_written then
        written = written + #generate(text)
      else
        assert.contains("every document has a name with the prefix", problem, text)
      end
    end
    assert.is_true(written > 0)
  end)
end)
