--- The words that made-up people, firms and addresses are put together from. All are in ASCII.
local function split(text, pattern)
  local words = {}
  for word in text:gmatch(pattern or "%S+") do
    words[#words + 1] = word
  end
  return words
end

local function phrases(text)
  return split(text, "%s*([^,]+)")
end

local ENGLISH_STREETS = phrases(
  "Mill Lane, Orchard Road, Station Street, Elm Avenue, Harbour Way, Quarry Road, Chapel Street, "
    .. "Meadow Drive, Bridge Street, Juniper Court, Canal Road, Hillside Terrace"
)
local GERMAN_STREETS =
  phrases "Gartenweg, Lindenallee, Am Markt, Birkenweg, Uferweg, Schulgasse, Bergring, Feldweg"

--- A town is its name, its region and a pattern of its postcodes. `layout` is that of a street and number.
local COUNTRIES = {
  {
    name = "United Kingdom",
    alpha2 = "GB",
    alpha3 = "GBR",
    numeric = "826",
    streets = ENGLISH_STREETS,
    layout = "NUMBER NAME",
    { "Leeds", "West Yorkshire", "LS[1-9] [1-9][ABDH][JLNP]" },
    { "Norwich", "Norfolk", "NR[1-7] [1-9][ABDH][JLNP]" },
    { "Exeter", "Devon", "EX[1-4] [1-9][ABDH][JLNP]" },
  },
  {
    name = "United States",
    alpha2 = "US",
    alpha3 = "USA",
    numeric = "840",
    streets = ENGLISH_STREETS,
    layout = "NUMBER NAME",
    { "Denver", "CO", "802[0-3][1-9]" },
    { "Madison", "WI", "537[01][3-6]" },
    { "Tucson", "AZ", "857[01][1-6]" },
  },
  {
    name = "Canada",
    alpha2 = "CA",
    alpha3 = "CAN",
    numeric = "124",
    streets = ENGLISH_STREETS,
    layout = "NUMBER NAME",
    { "Halifax", "NS", "B3[HJKL] [1-4][ABCE][1-9]" },
    { "Winnipeg", "MB", "R3[ABCE] [0-3][ABCE][1-9]" },
  },
  {
    name = "Australia",
    alpha2 = "AU",
    alpha3 = "AUS",
    numeric = "036",
    streets = ENGLISH_STREETS,
    layout = "NUMBER NAME",
    { "Hobart", "TAS", "700[045]" },
    { "Adelaide", "SA", "500[06]" },
  },
  {
    name = "Germany",
    alpha2 = "DE",
    alpha3 = "DEU",
    numeric = "276",
    streets = GERMAN_STREETS,
    layout = "NAME NUMBER",
    { "Leipzig", "Sachsen", "0410[3579]" },
    { "Kassel", "Hessen", "3412[1357]" },
    { "Freiburg", "Baden-Wuerttemberg", "7910[0246]" },
  },
  {
    name = "Austria",
    alpha2 = "AT",
    alpha3 = "AUT",
    numeric = "040",
    streets = GERMAN_STREETS,
    layout = "NAME NUMBER",
    { "Graz", "Steiermark", "80[12]0" },
    { "Innsbruck", "Tirol", "6020" },
  },
  {
    name = "France",
    alpha2 = "FR",
    alpha3 = "FRA",
    numeric = "250",
    streets = phrases "rue des Tilleuls, avenue de la Gare, rue du Moulin, quai des Vignes, rue du Port",
    layout = "NUMBER NAME",
    { "Nantes", "Pays de la Loire", "44[0-3]00" },
    { "Lille", "Hauts-de-France", "59[08]00" },
    { "Toulouse", "Occitanie", "31[0-5]00" },
  },
  {
    name = "Netherlands",
    alpha2 = "NL",
    alpha3 = "NLD",
    numeric = "528",
    streets = phrases "Molenweg, Kerkstraat, Havenkade, Eikenlaan, Dijkstraat",
    layout = "NAME NUMBER",
    { "Leiden", "Zuid-Holland", "231[1-8] [A-E][A-E]" },
    { "Zwolle", "Overijssel", "801[1-7] [A-E][A-E]" },
  },
  {
    name = "Spain",
    alpha2 = "ES",
    alpha3 = "ESP",
    numeric = "724",
    streets = phrases "Calle Mayor, Calle del Sol, Avenida del Puerto, Paseo de los Olmos",
    layout = "NAME NUMBER",
    { "Burgos", "Burgos", "0900[1-7]" },
    { "Granada", "Granada", "1800[1-9]" },
  },
  {
    name = "Italy",
    alpha2 = "IT",
    alpha3 = "ITA",
    numeric = "380",
    streets = phrases "Via dei Pini, Via del Porto, Corso Europa, Viale delle Rose",
    layout = "NAME NUMBER",
    { "Parma", "PR", "4312[1-6]" },
    { "Trieste", "TS", "3412[1-9]" },
  },
  {
    name = "Sweden",
    alpha2 = "SE",
    alpha3 = "SWE",
    numeric = "752",
    streets = phrases "Storgatan, Kvarngatan, Hamngatan, Skolgatan",
    layout = "NAME NUMBER",
    { "Uppsala", "Uppsala", "753 [12][0-9]" },
    { "Kalmar", "Kalmar", "392 3[0-9]" },
  },
}

return {
  countries = COUNTRIES,
  first_names = split [[
    Ada Amara Anders Anika Arjun Beatriz Bruno Carmen Chen Clara Daniel Dara Elena Emil Farah Felix Greta Hana
    Hugo Idris Imran Ines Ivan Jonas Julia Kaito Karim Keira Lars Leila Lucas Maja Marco Mateo Mei Milan Nadia
    Niamh Noah Olga Omar Oscar Paloma Pavel Priya Rafael Rosa Samir Sara Sofia Sunniva Tariq Tessa Tomas Uma
    Vera Viktor Wanda Yara Yusuf ]],
  last_names = split [[
    Abbott Adeyemi Almeida Andersen Baptiste Bauer Bianchi Brennan Castillo Chowdhury Dalton Dekker Dubois
    Eklund Farrell Fischer Fontaine Gallo Haddad Hartley Horvat Ibarra Ivanova Jansen Kaplan Keller Khoury
    Kowalski Lambert Larsen Lindqvist Marsh Mendes Moreau Nakamura Novak Nyberg Okafor Ortega Osei Patel
    Quinn Rahman Ricci Rowe Sandoval Sato Schneider Silva Tanaka Thorne Varga Vidal Vogel Walsh Weber Yilmaz
    Petrov Young Zhang ]],
  firm_names = split [[
    Alderwick Ambermill Birchgate Bramblefield Cedarholm Cindervale Copperlea Fernbrook Flintmoor Harrowdene
    Heronmere Ivorydale Juniperton Larchmont Lindenrow Mossbank Oakhollow Otterburn Ploverton Quartzhill
    Rowanfield Slatebridge Thistledown Wrenfold ]],
  trades = split "Trading Logistics Foods Engineering Textiles Software Energy Supplies Instruments Print",
  legal_forms = split "Ltd Inc. GmbH AB BV SA",
  currencies = split "EUR USD GBP CHF JPY SEK NOK DKK CAD AUD PLN CZK",
  languages = split "en de fr es it nl sv pt pl ja",
  three_letter_languages = split "eng deu fra spa ita nld swe por pol jpn",
  -- RFC 2606 reserves these for examples.
  domains = split "example.com example.net example.org",
  pages = split "about catalog contact docs downloads help news orders products support",
  -- Regulators keep these numbers for fiction: a country's code, an area's, and a pattern of the rest.
  phones = {
    { "1", "202", "55501[0-9]{2}" },
    { "1", "312", "55501[0-9]{2}" },
    { "33", "1", "9900[0-9]{4}" },
    { "44", "20", "79460[0-9]{3}" },
    { "44", "7700", "900[0-9]{3}" },
    { "49", "30", "23125[0-9]{3}" },
    { "61", "2", "5550[0-9]{4}" },
  },
}
