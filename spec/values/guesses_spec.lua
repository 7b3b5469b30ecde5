local api = require "spec.support.api"
local list = require "xylem.list"
local lists = require "spec.support.lists"
local xsd = require "spec.support.xsd"
local xylem = require "xylem"

local dist = xylem.dist

local function schema_of(types)
  return assert(xylem.schema.new { root = "r", types = types })
end

local function values_of(name, datatype, options)
  local schema = schema_of { r = { content = "leaf" }, leaf = { label = name, text = datatype or "string" } }
  return lists.matches(api.generate(schema, 60, options), "<" .. name .. ">(.-)</")
end

local function assert_all(values, test)
  assert.is_true(#values > 0)
  for _, value in ipairs(values) do
    assert(type(test) == "string" and value:find(test) or type(test) == "function" and test(value), value)
  end
end

local function is_iban(text)
  local rest = 0
  for character in (text:sub(5) .. text:sub(1, 4)):gmatch "." do
    local number = tonumber(character, 36)
    rest = (rest * (number < 10 and 10 or 100) + number) % 97
  end
  return rest == 1
end

--- `weigh` is for every second digit from the right.
local function sums_to_tens(weigh)
  return function(text)
    local sum = 0
    for place = 1, #text do
      local digit = tonumber(text:sub(-place, -place))
      sum = sum + (place % 2 == 0 and weigh(digit) or digit)
    end
    return sum % 10 == 0
  end
end

local is_card = sums_to_tens(function(digit)
  return 2 * digit - (digit > 4 and 9 or 0)
end)
local is_gtin = sums_to_tens(function(digit)
  return 3 * digit
end)

describe("a value guessed from its name", function()
  for name, test in pairs {
    email = "^%l+%.%l+@example%.%l+$",
    ContactE_Mail2 = "@example%.",
    surname = "^%u%l+$",
    CompanyName = "^%u%l+ %u%l+ %S+$",
    currencyCode = "^%u%u%u$",
    telephone = "^%+%d+ %d+ %d+$",
    homepage = "^https://%l+%.example%.%l+/",
    UUID = "^%x+%-%x%x%x%x%-4%x%x%x%-[89ab]%x%x%x%-%x+$",
    BIC = "^%u%u%u%u%u%u%u0$",
    PayeeIBAN = is_iban,
    ["card-number"] = is_card,
    ean = is_gtin,
  } do
    it("suits " .. name, function()
      local schema = schema_of { r = { attributes = { [name] = "string" } } }
      assert_all(lists.matches(api.generate(schema, 60), '<r [^=]+="(.-)"'), test)
    end)
  end

  it("takes the form that the facets allow, or gives way to them", function()
    assert_all(values_of("country", { pattern = "[A-Z]{3}" }), function(code)
      return ("GBR USA CAN AUS DEU AUT FRA NLD ESP ITA SWE"):find(code)
    end)
    assert_all(values_of("phone", { pattern = "\\+[0-9]{8,15}" }), "^%+[1346]%d+$")
    assert_all(values_of("email", "int"), "^%d+$")
    assert_all(values_of("town", { maxLength = 6 }), function(town)
      return #town <= 6
    end)
  end)

  it("goes by whole words, and by the parent", function()
    for _, name in ipairs { "hotel", "hasEmail", "lastLogin", "ipAddress" } do
      assert_all(values_of(name), "^[%l ]+$")
    end
    local schema = schema_of {
      r = { content = "author, product" },
      author = { content = "name" },
      product = { content = "name" },
      name = { text = "string" },
    }
    assert_all(
      api.generate(schema, 20, { compact = true }),
      "<author><name>%u%l+ %u%l+</name></author><product><name>%l"
    )
  end)

  it("goes by the name of an XSD's type as a last resort", function()
    local loaded = xsd.load(
      '<simpleType name="IBAN2007Identifier"><restriction base="xs:string"/></simpleType>'
        .. xsd.root '<element name="to" type="IBAN2007Identifier"/>'
    )
    assert_all(lists.matches(loaded:generate(), "<to>(.-)<"), is_iban)
  end)

  it("never displaces a learned value", function()
    local schema = schema_of { r = { content = "email" }, email = { text = "string" } }
    local model = api.learn(schema, { "<r><email>none</email></r>", "<r><email>none</email></r>" })
    assert_all(api.generate(model, 5), "<email>none<")
  end)

  it("can be a key of more values than there are names", function()
    local schema = schema_of { r = { content = "town{200}" }, town = { text = "string" } }
    local options = { constraints = { unique = { "town" } } }
    assert.is_true((xylem.check(schema, schema:generator(options):document(1), options)))
  end)
end)

describe("the fields of one element", function()
  local schema = schema_of {
    r = { content = "person{5}" },
    person = { content = "name, email, address{2}" },
    name = { content = "first, last" },
    address = { attributes = { country = { length = 2 } }, content = "city, zip" },
    first = { text = "string" },
    last = { text = "string" },
    email = { text = "string" },
    city = { text = "string" },
    zip = { text = "string" },
  }

  for name, options in pairs { streamed = {}, held = { verify = true } } do
    it("agree when " .. name, function()
      options.compact = true
      local text, countries, emails = table.concat(api.generate(schema, 40, options)), {}, {}
      for first, last, email in text:gmatch "<first>(.-)</first><last>(.-)</last></name><email>(.-)@" do
        assert.equal((first .. "." .. last):lower(), email)
        emails[#emails + 1] = email
      end
      for country, city in text:gmatch 'country="(..)"><city>(.-)<' do
        assert.equal(countries[city] or country, country)
        countries[city] = country
      end
      assert.equal(200, #emails)
      assert.are_not.equal(emails[1], emails[2])
      assert.equal("DE", countries.Leipzig)
    end)
  end

  local function flat(names)
    local types = { r = { content = names } }
    for name in names:gmatch "%a%w*" do
      types[name] = { text = "string" }
    end
    return api.generate(schema_of(types), 30, { compact = true })
  end

  it("are of two addresses if their names have two roles", function()
    local postcodes, differs = { Leeds = "^LS", Leipzig = "^04" }, false
    for _, text in ipairs(flat "billingCity, shippingCity, billingZip, shippingZip") do
      for role, city in text:gmatch "<(%l+)City>(.-)<" do
        assert.matches(postcodes[city] or "", text:match("<" .. role .. "Zip>(.-)<"))
      end
      differs = differs or text:match "billingCity>(.-)<" ~= text:match "shippingCity>(.-)<"
    end
    assert.is_true(differs)
  end)

  it("stay one person's beside a manager's, and with two e-mail addresses", function()
    for _, text in ipairs(flat "lastName, managerEmail, workEmail, homeEmail, username") do
      local last = text:match("lastName>(.-)<"):lower()
      assert.matches(("<workEmail>%%l+%%.%s@.*<homeEmail>%%l+%%.%s@.*>%%l%s<"):format(last, last, last), text)
      assert.are_not.equal(text:match "workEmail>(.-)<", text:match "homeEmail>(.-)<")
    end
  end)

  it("give a second line to the same address", function()
    assert_all(flat "address1, address2, city", "<address2>Unit %d+<")
  end)

  it("suit the facets of those beside them", function()
    local own = schema_of {
      r = { attributes = { country = { values = { "US" } } }, content = "city, zip" },
      city = { text = "string" },
      zip = { text = "decimal" },
    }
    local towns = list.find_by(require("xylem.guess.words").countries, "alpha2", "US")
    assert_all(lists.matches(api.generate(own, 30), "<city>(.-)<"), function(city)
      return list.find_by(towns, 1, city)
    end)
  end)

  it("do not depend on the documents before", function()
    assert.equal(api.generate(schema, 3)[3], schema:generator():document(3))
  end)

  it("agree too as a script's distributions", function()
    local own = schema_of { r = { attributes = { a = "string", b = "string" } } }
    local values = { ["@a"] = dist.last_name(), ["@b"] = dist.full_name() }
    assert_all(api.generate(own, 20, { values = values }), 'a="(%a+)" b="%a+ %1"')
  end)
end)

describe("the option guesses", function()
  it("adds to the table, and comes first", function()
    local guesses = { { "sku, article number", dist.pattern "[0-9]{4}", { "A1" } }, { "email" } }
    assert_all(values_of("ArticleNumber", nil, { guesses = guesses }), "^%d%d%d%d$")
    assert_all(values_of("sku", "NCName", { guesses = guesses }), "^A1$")
    assert_all(values_of("email", nil, { guesses = guesses }), "^[%l ]+$")
    assert_all(values_of("iban", nil, { guesses = guesses }), is_iban)
  end)

  it("tells names apart by their digits", function()
    local guesses = { { "code", { "any" } }, { "code 2", { "second" } } }
    assert_all(values_of("code1", nil, { guesses = guesses }), "^any$")
    assert_all(values_of("code2", nil, { guesses = guesses }), "^second$")
  end)

  it("counts anew in each document", function()
    assert_all(values_of("n", nil, { guesses = { { "n", dist.sequence() } } }), "^1$")
  end)

  it("switches all off", function()
    assert_all(values_of("email", nil, { guesses = false }), "^[%l ]+$")
  end)

  it("is refused in another form, and passes a function's error on", function()
    assert.contains("is a list such as", api.raised(values_of, "a", nil, { guesses = { a = "x" } }))
    for message, guess in pairs {
      ["too many steps"] = { "r/b/a", "x" },
      ["the guess 'a': it has no values"] = { "a", {} },
      ["gave nil"] = { "a", function() end },
    } do
      assert.contains(message, api.raised(values_of, "a", nil, { guesses = { guess } }))
    end
    local function fails()
      error "no more"
    end
    assert.contains("no more", api.raised(values_of, "a", nil, { guesses = { { "a", fails } } }))
  end)
end)

it("xylem.dist has the same, and refuses a form that it lacks", function()
  local rng = xylem.rng(1)
  assert.is_true(is_gtin(dist.gtin(14)(rng)) and #dist.gtin(8)(rng) == 8)
  assert.matches("^%d+/%d+$", dist.phone "AREA/NUMBER"(rng))
  assert.matches("^%d%d%d$", dist.country "numeric"(rng))
  assert.contains("did you mean 'alpha2'", api.raised(dist.country, "alpha-2"))
  assert.contains("8, 13 or 14", api.raised(dist.gtin, 9))
end)
