--- The built-in guesses, as a script's `guesses` would give them: see docs/values.md. Each has the names that
--- it is for, and then distributions, of which a leaf takes the first that fits its datatype. The names
--- include the abbreviations of ISO 20022.
local dist = require "xylem.dist"

local PERSONS = [[person, customer, client, contact, contact details, author, editor, owner, user, member,
  employee, emp, manager, patient, doctor, student, teacher, passenger, guest, developer, contributor,
  maintainer, holder, sender, recipient, rcpt, buyer, payer, ship to, bill to, dbtr, ownr, ctct dtls]]
local FIRMS = [[company, firm, organization, organisation, org, business, supplier, vendor, seller,
  manufacturer, publisher, employer, carrier, bank, party, pty, party name, legal entity, payee, cdtr,
  fin instn id]]

--- Each of some names within each of some parents.
local function within(parents, names)
  return (parents:gsub("[^,]+", function(parent)
    return (names:gsub("[^,]+", parent .. "/%0"))
  end))
end

local country_codes = { dist.country "alpha2", dist.country "alpha3", dist.country "numeric" }

return {
  { "full name, person name, contact name, customer name, author name, display name", dist.full_name() },
  { "person, customer, contact, author, editor, owner, manager, maintainer, card holder", dist.full_name() },
  { within(PERSONS, "name, nm"), dist.full_name() },
  { "first name, given name, forename, frst nm, gvn nm, name/first, name/given", dist.first_name() },
  { "middle name, mddl nm, name/middle", require("xylem.guess.words").first_names },
  { "birth date, date of birth, birthday, dob, birth dt", dist.date("1940-01-01", "2005-12-31") },
  { "last name, family name, surname, name/last, name/family", dist.last_name() },
  { "email, email address, email adr, email id, mail, mail address", dist.email() },
  { "user name, login", dist.username() },

  {
    "company, firm, organization, organisation, employer, publisher, manufacturer, supplier, vendor",
    dist.company(),
  },
  {
    "company name, firm name, org name, organization name, organisation name, business name",
    dist.company(),
  },
  { "registration name, legal name, trading name, " .. within(FIRMS, "name, nm"), dist.company() },

  { "street, street address, address, address line, adr line, address/line", dist.street() },
  { "additional street name", dist.street() },
  { "street name, strt nm", dist.street_name() },
  { "house number, building number, street number, bldg nb", dist.house_number() },
  { "town, city, town name, city name, locality, twn nm", dist.town() },
  { "province, county, address/state, address/region", dist.region() },
  { within(PERSONS, "state"), dist.region() },
  { "country subentity, ctry sub dvsn", dist.region() },
  { "postcode, postal code, postal zone, zip, zip code, pst cd", dist.postcode() },
  { "country, country name, country/name, country of origin", dist.country(), table.unpack(country_codes) },
  {
    "country code, country/code, country/identification code, ctry, ctry of res",
    table.unpack(country_codes),
  },

  { "currency, currency code, currency id, ccy", dist.currency() },
  { "language, language code, language id, lang", dist.language(), dist.language(3) },
  {
    "phone, phone number, phone no, telephone, telephone number, tel, tel no, mobile, mobile number, "
      .. "fax, fax number, telefax, phne nb, mob nb, fax nb",
    dist.phone(),
    dist.phone "+COUNTRY-AREA-NUMBER",
    dist.phone "+COUNTRYAREANUMBER",
    dist.phone "COUNTRYAREANUMBER",
  },
  { "url, uri, href, website, homepage, url adr", dist.url() },
  { "uuid, guid", dist.uuid(), dist.map(dist.uuid(), string.upper) },
  { "iban, iban number", dist.iban() },
  { "bic, bic code, bicfi, bic or bei, swift, swift code", dist.bic() },
  { "gtin, ean, gln, barcode", dist.gtin(), dist.gtin(14), dist.gtin(8) },
  { "card number, credit card, card/number, pan", dist.card_number() },
  { "year", dist.integer(1990, 2025) },
  { "age", dist.integer(18, 90) },

  -- These only end like some of the above.
  { "last login, programming language, text editor, per year, max age, min age" },
  { "ip address, mac address, host address, web address, memory address, base address, start address" },
}
