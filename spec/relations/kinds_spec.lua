local api = require "spec.support.api"
local files = require "spec.support.files"
local lists = require "spec.support.lists"
local related = require "spec.support.cases.related"
local rows = require "spec.support.cases.rows"
local xmllint = require "spec.support.xmllint"
local xylem = require "xylem"

local assert_kept, learn, repeated, word = related.assert_kept, related.learn, related.repeated, related.word

local function day(number)
  return os.date("!%Y-%m-%d", 86400 * (20000 + number))
end

describe("learning finds", function()
  it("categories that go together", function()
    local TOWNS = { FR = { "Lyon", "Metz" }, DE = { "Bonn", "Ulm" }, NO = { "Oslo" } }
    local model = learn(120, function(rng)
      local country = rng:pick { "FR", "DE", "NO" }
      return ("<a><country>%s</country><town>%s</town></a>"):format(country, rng:pick(TOWNS[country]))
    end)
    assert_kept(model, "//a", "(country = 'FR') = (town = 'Lyon' or town = 'Metz')")
  end)

  it("a category that goes with its element's children", function()
    local model = learn(100, function(rng)
      return rng:pick { '<v kind="whole"><int>1</int></v>', '<v kind="text"><string>x</string></v>' }
    end)
    assert_kept(model, "//v", "(@kind = 'whole') = boolean(int)")
  end)

  it("a number that depends on the size of another", function()
    local model = learn(400, function(rng)
      local age = rng:int(1, 80)
      return ("<p><age>%d</age><fare>%s</fare></p>"):format(age, age < 16 and "child" or "adult")
    end)
    assert_kept(model, "//p", "(age < 16) = (fare = 'child')", 0.95)
  end)

  it("equal values, also where a leaf is too rare to show that by itself", function()
    local model = learn(40, function(rng, index)
      local currency = rng:pick { "EUR", "SEK", "NOK", "DKK", "GBP" }
      local amount = ('<amount currency="%s"/>'):format(currency)
      local fee = index <= 3 and ('<fee currency="%s"/>'):format(currency) or ""
      return ("<bill><in>%s</in>%s%s</bill>"):format(currency, amount:rep(rng:int(1, 4)), fee)
    end)
    assert_kept(model, "//amount", "@currency = ../in")
    assert.equal(1, related.share(api.generate(model, 600), "//fee", "@currency = ../in"))
  end)

  it("an order between dates", function()
    local model = learn(80, function(rng)
      local start = rng:int(1, 900)
      return ("<stay><from>%s</from><to>%s</to></stay>"):format(day(start), day(start + rng:int(0, 40)))
    end)
    assert_kept(model, "//stay", "translate(to, '-', '') >= translate(from, '-', '')")
  end)

  it("counters, within a name too, which go on past the corpus's end", function()
    local model = learn(30, function(rng)
      return ("<r>%s</r>"):format(repeated(rng:int(2, 50), function(index)
        return ('<bar n="%d" id="B-%03d"/>'):format(index, 10 * index)
      end))
    end)
    local test = "@n = count(preceding-sibling::bar) + 1 and substring-after(@id, 'B-') = 10 * @n"
    assert_kept(model, "//bar", test)
    assert.equal(1, related.share(api.generate(model, 1, { occurs = { bar = 90 } }), "//bar", test))
  end)

  it("an attribute that is constant under one parent alone", function()
    local schema =
      xylem.schema.new { root = "n", types = { n = { content = "n*", attributes = { d = "CDATA" } } } }
    local model = learn(30, function(rng)
      return ('<n d="top">%s</n>'):format(repeated(5, function()
        return ('<n d="%s"/>'):format(word(rng))
      end))
    end, {}, schema)
    assert_kept(model, "/all/n", "@d = 'top'")
  end)

  it("walks, in numbers and in time", function()
    local model = learn(30, function(rng)
      local x, clock = rng:int(-50000, 50000), rng:int(1e9, 15e8)
      return ("<track>%s</track>"):format(repeated(20, function()
        x, clock = x + rng:int(-30, 30), clock + rng:int(1, 9)
        return ('<p x="%.3f" t="%s"/>'):format(x / 1000, os.date("!%Y-%m-%dT%H:%M:%SZ", clock))
      end))
    end)
    local later, before = "//p[preceding-sibling::p]", "preceding-sibling::p[1]"
    assert_kept(model, later, ("@x - %s/@x < 0.04 and %s/@x - @x < 0.04"):format(before, before))
    assert_kept(model, later, ("translate(@t, '-T:Z', '') > translate(%s/@t, '-T:Z', '')"):format(before))
  end)

  it("a value that is a learned multiple of another", function()
    local model = learn(200, function(rng)
      local bid = 10 ^ (1 + 3 * rng:float())
      return ("<lot><bid>%.2f</bid><reserve>%.2f</reserve></lot>"):format(
        bid,
        bid * (1.2 + 0.3 * rng:float())
      )
    end)
    assert_kept(model, "//lot", "reserve > 1.15 * bid and reserve < 1.55 * bid")
  end)

  it("values that differ among siblings", function()
    local model = learn(60, function(rng)
      local left = { "de", "fr", "it", "nl", "pl", "pt", "sv", "fi" }
      return ("<r>%s</r>"):format(repeated(5, function()
        return ('<name lang="%s"/>'):format(table.remove(left, rng:int(1, #left)))
      end))
    end)
    assert_kept(model, "//name", "not(@lang = preceding-sibling::name/@lang)", 0.98)
  end)

  it("values that recur within a scope, and not at once", function()
    local model = learn(40, function(rng)
      local cast, last = { word(rng), word(rng), word(rng), word(rng) }, 1
      return ("<scene>%s</scene>"):format(repeated(30, function()
        last = (last + rng:int(0, 2)) % #cast + 1
        return ("<by>%s</by>"):format(cast[last])
      end))
    end)
    assert_kept(
      model,
      "//by[position() > 10]",
      ". = preceding-sibling::by and . != preceding-sibling::by[1]",
      0.95
    )
  end)

  it("a part of one value inside another, in another case", function()
    local model = learn(150, function(rng)
      local first, last = word(rng), word(rng)
      local form = "<p><name>%s %s</name><mail>%s@%s.example</mail></p>"
      return form:format(first:gsub("^.", string.upper), last:gsub("^.", string.upper), last, word(rng))
    end)
    assert_kept(model, "//p", "starts-with(substring(mail, 2), substring(substring-after(name, ' '), 2))")
  end)

  it("a range within a value", function()
    local model = learn(200, function(rng)
      local first = rng:int(1, 900)
      return ("<pages>%d-%d</pages>"):format(first, first + rng:int(1, 15))
    end)
    assert_kept(model, "//pages", "substring-before(., '-') < substring-after(., '-')")
  end)

  it("plain strings that are references, in one large document", function()
    local model = learn(1, function(rng)
      local codes = lists.of(300, function()
        return word(rng) .. word(rng)
      end)
      return ("<shop><firm>%s</firm>%s</shop>"):format(
        table.concat(codes, "</firm><firm>"),
        repeated(500, function()
          return ("<sale>%s</sale>"):format(rng:pick(codes))
        end)
      )
    end)
    assert.equal(1, related.share(api.generate(model, 1, { scale = 1 }), "//sale", ". = ../firm"))
  end)

  it("what went with a key before", function()
    local model = learn(60, function(rng)
      local goods = lists.of(3, function()
        return ("<code>%s</code><price>%d</price>"):format(word(rng), rng:int(1, 9999))
      end)
      return ("<r><good>%s</good>%s</r>"):format(
        table.concat(goods, "</good><good>"),
        repeated(6, function()
          return ("<sale>%s</sale>"):format(rng:pick(goods))
        end)
      )
    end)
    assert_kept(model, "//sale", "code = ../good/code")
    for _, document in ipairs(api.generate(model, 20, { compact = true })) do
      for sale in document:gmatch "<sale>(.-)</sale>" do
        assert.contains(("<good>%s</good>"):format(sale), document)
      end
    end
  end)

  it("structure that is like the previous sibling's", function()
    local model = learn(60, function(rng)
      local point = ("<p><x>1</x>%s</p>"):format(rng:pick { "", "<time>2</time>" })
      return ("<track>%s</track>"):format(point:rep(rng:int(5, 12)))
    end)
    assert_kept(model, "//p[preceding-sibling::p]", "count(*) = count(preceding-sibling::p[1]/*)")
  end)

  it("structure that depends on a value further off, which the model could still have drawn", function()
    local model = learn(120, function(rng)
      local is_abroad = rng:float() < 0.5
      local form = "<r><to><land>%s</land></to><fees><post>1</post>%s</fees></r>"
      return form:format(is_abroad and rng:pick { "FR", "NO" } or "GB", is_abroad and "<duty>5</duty>" or "")
    end)
    assert_kept(model, "//r", "(to/land != 'GB') = boolean(fees/duty)")
    assert.is_true(model:score(api.generate(model, 60)).log2_likelihood > -math.huge)
  end)
end)

describe("check digits", function()
  local function weighted(digits, weigh)
    local sum = 0
    for place = 1, #digits do
      sum = sum + weigh(tonumber(digits:sub(-place, -place)) or 10, place)
    end
    return sum
  end

  local function remainder(digits, modulus, base)
    local rest = 0
    for digit in digits:gmatch "." do
      rest = (rest * base + (tonumber(digit) or 10)) % modulus
    end
    return rest
  end

  local KINDS = {
    IBAN = {
      "DE%s%s",
      18,
      2,
      function(text)
        return remainder((text:sub(5) .. "1314" .. text:sub(3, 4)), 97, 10) == 1
      end,
    },
    Luhn = {
      "%s%s",
      15,
      1,
      function(text)
        return weighted(text, function(digit, place)
          return place % 2 == 1 and digit or 2 * digit // 10 + 2 * digit % 10
        end) % 10 == 0
      end,
    },
    GTIN = {
      "%s%s",
      12,
      1,
      function(text)
        return weighted(text, function(digit, place)
          return place % 2 == 1 and digit or 3 * digit
        end) % 10 == 0
      end,
    },
    ISBN = {
      "%s%s",
      9,
      1,
      function(text)
        return weighted(text, function(digit, place)
          return digit * place
        end) % 11 == 0
      end,
    },
    ORCID = {
      "%s%s",
      15,
      1,
      function(text)
        return remainder(text, 11, 2) == 1
      end,
    },
  }

  for name, kind in pairs(KINDS) do
    it("of " .. name .. " are kept in new values", function()
      local form, length, places, is_sound = table.unpack(kind)
      local corpus = lists.of(80, function(_, rng)
        while true do
          local body = repeated(length, function()
            return rng:int(1, 9)
          end)
          local check = ("%0" .. places .. "d"):format(rng:int(2 * (places - 1), 10 ^ places - 2))
          local text = places == 2 and form:format(check, body) or form:format(body, check)
          if is_sound(text) then
            return text
          end
        end
      end)
      local values = rows.texts(api.generate(rows.learn(corpus), 3))
      assert.equal(1, lists.share(values, is_sound))
      assert.is_true(lists.distinct(values) > 200)
    end)
  end
end)

describe("relations under keys", function()
  local function teams(rng)
    return ("<r>%s</r>"):format(repeated(rng:int(2, 5), function(team)
      local people = repeated(4, function(index)
        return ('<person id="p%d"/>'):format(4 * team + index)
      end)
      return ('<team id="t%d">%s<lead ref="p%d" of="t%d"/></team>'):format(
        team,
        people,
        4 * team + rng:int(1, 4),
        team
      )
    end))
  end

  it("keep an IDREF in its scope, or have it name an ancestor", function()
    local schema, path = api.dtd [[
      <!ELEMENT r (team+)> <!ELEMENT team (person+, lead)> <!ELEMENT person EMPTY> <!ELEMENT lead EMPTY>
      <!ATTLIST team id ID #REQUIRED> <!ATTLIST person id ID #REQUIRED>
      <!ATTLIST lead ref IDREF #REQUIRED of IDREF #REQUIRED>]]
    local model = learn(40, teams, {}, schema)
    assert_kept(model, "//lead", "@ref = ../person/@id")
    assert_kept(model, "//lead", "@of = ../@id")
    xmllint.assert_valid(api.generate(model, 40), { dtd = path })
  end)

  it("do so for a keyref, and have a key count upwards", function()
    local path = files.folder():write(
      "teams.xsd",
      [[
      <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="r">
        <xs:complexType><xs:sequence><xs:element name="team" maxOccurs="unbounded"><xs:complexType>
          <xs:sequence>
            <xs:element name="person" maxOccurs="unbounded">
              <xs:complexType><xs:attribute name="id" use="required"/></xs:complexType></xs:element>
            <xs:element name="lead"><xs:complexType>
              <xs:attribute name="ref" use="required"/><xs:attribute name="of"/></xs:complexType></xs:element>
          </xs:sequence><xs:attribute name="id" use="required"/>
        </xs:complexType></xs:element></xs:sequence></xs:complexType>
        <xs:key name="people"><xs:selector xpath="team/person"/><xs:field xpath="@id"/></xs:key>
        <xs:keyref name="leads" refer="people">
          <xs:selector xpath="team/lead"/><xs:field xpath="@ref"/>
        </xs:keyref>
      </xs:element></xs:schema>]]
    )
    local model = learn(40, teams, {}, assert(xylem.schema.load(path)))
    assert_kept(model, "//lead", "@ref = ../person/@id", 0.95)
    assert_kept(
      model,
      "//person[position() > 1]",
      "substring(@id, 2) = substring(preceding-sibling::*[1]/@id, 2) + 1",
      0.95
    )
    xmllint.assert_valid(api.generate(model, 40), { xsd = path })
  end)
end)

describe("learning generalises:", function()
  it("it finds nothing among independent random values", function()
    for _, count in ipairs { 12, 60, 500 } do
      local model = learn(count, function(rng)
        return ("<r><day>%s</day>%s</r>"):format(
          day(rng:int(1, 999)),
          repeated(rng:int(1, 6), function()
            local form = '<row kind="%s"><name>%s %s</name><n>%d</n><cost>%.2f</cost><code>%d</code>%s</row>'
            local note = rng:pick { "", ("<note>%s</note>"):format(rng:pick { "yes", "no" }) }
            local kind = rng:pick { "a", "b", "c", "d" }
            return form:format(
              kind,
              word(rng),
              word(rng),
              rng:int(1, 20),
              500 * rng:float(),
              rng:int(1e9, 9e9),
              note
            )
          end)
        )
      end)
      assert.same({}, model:relations())
    end
  end)

  it("it replays no record", function()
    local model, corpus = learn(300, function(rng)
      local name, count, price = word(rng), rng:int(1, 50), rng:int(100, 9999)
      local form = "<r><name>%s</name><mail>%s@example.org</mail><n>%d</n><price>%d</price><net>%d</net></r>"
      return form:format(name, name, count, price, count * price)
    end)
    local known = table.concat(corpus)
    assert.is_true(lists.share(api.generate(model, 300, { compact = true }), function(document)
      return known:find(document:match "<r>.*</r>", 1, true)
    end) < 0.01)
    assert_kept(model, "//r", "net = n * price and starts-with(mail, name)")
  end)
end)
