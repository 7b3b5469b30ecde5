--- The options of the module's functions, which are also the keys of a script.
local core = require "xylem.core"

---@class xylem.Options
---@field root? string the root element
---@field catalogs? string[] XML catalogs, searched before those of XML_CATALOG_FILES
---@field include? string|string[] globs for the files to read in a folder, besides *.xml
---@field constraints? xylem.Constraints added to the schema's own, and to the model's
---@field model? "refined"|"schema" the estimator
---@field independent? boolean each value is learned, drawn and scored by itself, with no relations
---@field drop? string|string[] learned relations to leave out, by their names or their leaves'
---@field smoothing? number steps added to each state and spread evenly, so that all that is valid is possible
---@field skip_invalid? boolean|fun(message: string, path: string) leave invalid documents out
---@field min_support? integer values and words seen fewer times stay out of the model
---@field min_subjects? integer and so do those that fewer subjects have
---@field subject? string the name of the elements that are subjects; by default documents are
---@field redact? xylem.Redact leaves of whose values only the form enters the model
---@field holdout? xylem.Corpus real documents that were not learned from, as a comparison's yardstick
---@field show_values? boolean a comparison lists the values that leaked
---@field max_leaks? integer the command `compare` fails if there are more
---@field schema? xylem.Schema that declares the entities of the documents compared
---@field values? table<string, xylem.Dist> for the leaves that each path names
---@field rows? table<string, xylem.Rows> one row fills several leaves of each element that a path names
---@field guesses? xylem.Guess[]|false values by the names of leaves that have no others; false for none
---@field occurs? table<string, xylem.Occurs> how many of each child or attribute its element has
---@field types? table<string, xylem.Dist> the xsi:types or substitutes of the elements that each path names
---@field compute? table<string, string> for the leaves that each path names, XPath from the leaf's own node
---@field edit? table<string, xylem.Edit> called with each finished element that a path names
---@field accept? xylem.Accept a document that it refuses is drawn again
---@field annotate? xylem.Policy|xylem.Decide|"offline"|"online"|false by default as the model was learned
---@field seed? integer 1 by default
---@field compact? boolean one document a line
---@field encoding? string of the documents; UTF-8 by default
---@field schema_location? string the URI by which each document names its schema
---@field cdata? string|string[] paths of the texts to write as CDATA sections
---@field prefixes? table<string, string> the namespace of each prefix to write; "" is the default one
---@field verify? boolean check each document as it is written
---@field models? (string|xylem.Model)[] that the language server has, or the paths of models and schemas
---@field number_keys? boolean whether XSD keys are numbered; by default only in large documents
---@field fast_paths? boolean false gives the same result by the plain code, to compare the two
---@field size? string|number of each document, in bytes or as in "2GB"
---@field scale? number each document has this many times the elements of the corpus's average one
---@field full? boolean each document has every optional part once
---@field minimal? boolean each document has only what it must
---@field depth? integer a suite covers each type under each chain of so many ancestors
---@field mutations? table<string, xylem.Mutation|false> more ways for a suite to break a document, or fewer
---@field limits? xylem.Limits|xylem.Veto
---@field order? "document"|"breadth-first" in which continuations are tested
---@field treatment? "weights"|"binary"|"binary-end-first"|"sets" of choices among more than two
---@field restarts? number learn the best r-generator that expects no more restarts than this
---@field samples? integer how many documents or skeletons an estimate is made from
---@field at? string the place to complete, as "LINE:COLUMN"; by default the end
---@field k? integer how many completions; 5 by default
---@field subtrees? boolean rank whole subtrees, and not only next elements
---@field where? string an XPath predicate, for a query
---@field nodes? integer the elements of the documents to count or sample
---@field up_to? integer the most elements in those to count or compare
---@field tolerance? number the share by which a sample's size may be off
---@field max_depth? number|fun(nodes: integer): number the most levels in those documents
---@field max_width? number|fun(nodes: integer): number the most children of one of their elements
---@field weights? fun(nodes: integer): number of each size, in a similarity
---@field method? "fast"|"recurrence" of multiplying series; the counts are the same
---@field memory? string|number for the tables of counts; "1GB" by default
---@field budget? integer the most states of a product or a determinised schema, or steps of a verdict
---@field format? "dtd"|"xsd" of an inferred schema
---@field from? string an older schema, for inference to change as little as it can
---@field outliers? boolean leave eccentric elements out of an inferred schema
---@field keys? boolean infer keys and references
---@field generalize? xylem.Generalize how inference merges states
---@field rivals? boolean simple expressions compete with its result; by default only without `generalize`
---@field strategy? xylem.Strategy|string
---@field jobs? integer how many processes read or write; 1 by default
---@field shard? string "K/N": do only that share of the files or documents
---@field chunk? string|number the least of a corpus that a job reads at a time; "32MB" by default
---@field gzip? boolean compress what is written, whatever its name
---@field progress? xylem.Progress called about ten times a second, and at the end
---@field output? string the file that a repair writes, or "-"; by default it returns a string
---@field on_change? fun(change: xylem.Change) called for each that a repair makes
---@field rules? string|string[]|xylem.Rules Schematron that documents must pass
---@field phase? string of those rules
---@field mend? fun(draft: xylem.Draft, rng: xylem.Rng, state: table) chooses among the mends for them
---@field svrl? string where `check` writes its reports
---@field on_finding? fun(finding: xylem.Finding) called by `check` for each rule that is broken
---@field plain_wildcards? boolean a verdict may assume that lax wildcards hold no declared elements

local options = {}

local KINDS = {
  root = "string",
  catalogs = "table",
  include = "string or table",
  constraints = "table",
  model = "string",
  independent = "boolean",
  drop = "string or table",
  smoothing = "number",
  skip_invalid = "boolean or function",
  min_support = "integer",
  min_subjects = "integer",
  subject = "string",
  holdout = "string or table",
  show_values = "boolean",
  max_leaks = "integer",
  schema = "table",
  redact = "string or table",
  values = "table",
  rows = "table",
  guesses = "table or boolean",
  full = "boolean",
  minimal = "boolean",
  depth = "integer",
  mutations = "table",
  occurs = "table",
  types = "table",
  compute = "table",
  edit = "table",
  accept = "function",
  rules = "string or table",
  phase = "string",
  mend = "function",
  svrl = "string",
  on_finding = "function",
  annotate = "function, table, string or boolean",
  seed = "integer",
  compact = "boolean",
  encoding = "string",
  schema_location = "string",
  cdata = "string or table",
  prefixes = "table",
  verify = "boolean",
  models = "table",
  number_keys = "boolean",
  fast_paths = "boolean",
  size = "string or number",
  scale = "number",
  limits = "table or function",
  order = "string",
  treatment = "string",
  restarts = "number",
  samples = "integer",
  where = "string",
  at = "string",
  k = "integer",
  subtrees = "boolean",
  nodes = "integer",
  up_to = "integer",
  tolerance = "number",
  max_depth = "number or function",
  max_width = "number or function",
  weights = "function",
  method = "string",
  memory = "string or number",
  budget = "integer",
  format = "string",
  from = "string",
  outliers = "boolean",
  keys = "boolean",
  generalize = "function",
  rivals = "boolean",
  strategy = "function or string",
  jobs = "integer",
  shard = "string",
  chunk = "string or number",
  gzip = "boolean",
  progress = "function",
  output = "string",
  on_change = "function",
  plain_wildcards = "boolean",
}

--- Raises an error that blames no line of ours.
---@param format string
function options.refuse(format, ...)
  error(format:format(...), 0)
end

--- Raises what a core function returned as its failure, and otherwise passes on its results.
---@param result any
---@return any ...
function options.insist(result, ...)
  if not result then
    error((...), 0)
  end
  return result, ...
end

--- Refuses a value of another type than `kind`.
---@param value any
---@param kind string
---@param what string says what is wanted, as in "job:pick takes a list of choices"
function options.expect(value, kind, what)
  if type(value) ~= kind then
    options.refuse("%s, not %s", what, value == nil and "nil" or "a " .. type(value))
  end
end

---@param value any
---@return boolean
function options.is_skeleton(value)
  return type(value) == "userdata" and (getmetatable(value) or {}).__name == "xylem.skeleton"
end

--- Refuses an option's number if it is below `least`.
---@param name string
---@param value? number
---@param least number
function options.at_least(name, value, least)
  if value and value < least then
    options.refuse("the option '%s' must be %s or more", name, least)
  end
end

--- Refuses an option's number unless it is from 0 to 1.
---@param name string
---@param value? number
function options.share(name, value)
  if value and not (value >= 0 and value <= 1) then
    options.refuse("the option '%s' must be from 0 to 1", name)
  end
end

--- Refuses anything but a list of one or more values of type `kind`.
---@param list any
---@param kind string
---@param what string
function options.expect_list(list, kind, what)
  options.expect(list, "table", what)
  for index = 1, math.max(#list, 1) do
    options.expect(list[index], kind, what)
  end
end

---@param set table<string, any>
---@return string[]
function options.sorted_keys(set)
  local keys = {}
  for key in pairs(set) do
    keys[#keys + 1] = key
  end
  table.sort(keys)
  return keys
end

--- Refuses a name that is not a key of `known`, with the nearest one that is.
---@param what string
---@param name any
---@param known table<string, any>
---@return any
function options.choose(what, name, known)
  if rawget(known, name) ~= nil then
    return known[name]
  end
  local names = options.sorted_keys(known)
  local nearest = core.suggest(tostring(name), names)
  local hint = nearest and ("did you mean '%s'?"):format(nearest)
    or "choose among " .. table.concat(names, ", ")
  options.refuse("unknown %s '%s'; %s", what, tostring(name), hint)
end

--- Has a misspelt field of a table raise an error that names the right one.
---@generic T: table
---@param what string names the table in the message
---@param known T
---@param others? string more names, with spaces between: the fields of a class's objects
---@return T known
function options.with_suggestions(what, known, others)
  local names = table.concat(options.sorted_keys(known), " ") .. " " .. (others or "")
  return setmetatable(known, { __index = core.suggester(what, names) })
end

--- Checks a table against the kinds that its keys may hold.
---@param given? table
---@param kinds? table<string, string> by default those of xylem.Options
---@return table
function options.check(given, kinds)
  if given ~= nil and type(given) ~= "table" then
    options.refuse("expected a table of options, got a %s", type(given))
  end
  for key, value in pairs(given or {}) do
    local kind = options.choose("option", key, kinds or KINDS)
    local is_integer = type(value) == "number" and math.tointeger(value) and kind:find("integer")
    if not is_integer and not kind:find(type(value), 1, true) then
      options.refuse("the option '%s' must be of type %s, not %s", key, kind, type(value))
    end
  end
  return given or {}
end

--- A copy of some options, with others in their place.
---@param given? xylem.Options
---@param changes xylem.Options
---@return xylem.Options
function options.with(given, changes)
  local changed = {}
  for _, part in ipairs { options.check(given), changes } do
    for key, value in pairs(part) do
      changed[key] = value
    end
  end
  return changed
end

--- The catalogs to search: those given, then those of the environment or else the system's.
---@param given xylem.Options
---@return string[]
function options.catalogs(given)
  local catalogs = { table.unpack(given.catalogs or {}) }
  for path in (os.getenv("XML_CATALOG_FILES") or "/etc/xml/catalog"):gmatch("%S+") do
    if core.file_kind((path:gsub("^file://", ""))) == "file" then
      catalogs[#catalogs + 1] = path
    end
  end
  return catalogs
end

--- A copy that lacks some keys.
---@param given xylem.Options
---@param ... string
---@return xylem.Options
function options.without(given, ...)
  local copy = options.with(given, {})
  for _, key in ipairs { ... } do
    copy[key] = nil
  end
  return copy
end

return options
