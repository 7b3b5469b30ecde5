--- Flags that several commands have.
local shard = require "xylem.parallel.shard"
local size = require "xylem.generate.size"

local flags = {}

local FLAGS = {
  root = function(command)
    command:option("--root", "The root element."):argname("NAME")
  end,
  script = function(command)
    command:option("--script", "A Lua file that returns options; flags override it."):argname("FILE")
  end,
  catalog = function(command)
    command
      :option("--catalog", "An XML catalog, searched before those of XML_CATALOG_FILES.")
      :argname("FILE")
      :count("*")
  end,
  include = function(command)
    command
      :option("--include", "Read the files in a folder that match this too, besides *.xml.")
      :argname("GLOB")
      :count("*")
  end,
  order = function(command)
    command
      :option("--order", "The order in which continuations are tested. (default: the model's, or document)")
      :choices { "document", "breadth-first" }
  end,
  treatment = function(command)
    command
      :option("--treatment", "How Algorithm 2 fits a choice among more than two. (default: weights)")
      :choices { "weights", "binary", "binary-end-first", "sets" }
  end,
  smoothing = function(command)
    command
      :option("--smoothing", "Give unseen structure a chance, as if each state had W more steps. Try 1.")
      :argname("W")
      :convert(flags.number_from(0))
  end,
  annotate = function(command)
    command
      :option("--annotate", "Model which values repeat within a document. (default: the model's, or none)")
      :choices { "offline", "online", "none" }
  end,
  rules = function(command)
    command:option("--rules", "Schematron rules that documents must pass."):argname("FILE"):count("*")
    command:option("--phase", "The phase of those rules. (default: their own, or all)"):argname("NAME")
  end,
  independent = function(command)
    command:flag("--independent", "Take each value by itself, with no relations between them. It is faster.")
  end,
  limits = function(command)
    local positive = flags.integer_from(1)
    command:option("--max-nodes", "The most elements in a document."):argname("N"):convert(positive)
    command:option("--max-depth", "The most levels in a document."):argname("N"):convert(positive)
  end,
  samples = function(command)
    command
      :option("--samples", "How many skeletons an estimate is made from. It is then never computed exactly.")
      :argname("N")
      :convert(flags.integer_from(1))
  end,
  nodes = function(command)
    local positive = flags.integer_from(1)
    command:option("--nodes", "The elements in a document."):argname("N"):convert(positive):count(1)
  end,
  shape = function(command)
    local positive, natural = flags.integer_from(1), flags.integer_from(0)
    command:option("--max-depth", "The most levels in a document."):argname("D"):convert(positive)
    command:option("--max-width", "The most children of an element."):argname("W"):convert(natural)
  end,
  memory = function(command)
    command
      :option("--memory", "The most that the tables of counts may take. (default: 1GB)")
      :argname("SIZE")
      :convert(size.parse)
  end,
  budget = function(command)
    command
      :option("--budget", "The most states of a product or a determinised schema. (default: 200000)")
      :argname("STATES")
      :convert(flags.integer_from(0))
  end,
  seed = function(command)
    command
      :option("--seed", "The same seed gives the same result. (default: 1)")
      :convert(flags.integer_from(math.mininteger))
      :argname("S")
  end,
  documents = function(command)
    command:option("-n --count", "How many documents.", "1", flags.integer_from(0)):argname("N")
    flags.add(command, "seed")
    command
      :option(
        "-o --output",
        "A file, DIR/ for 000001.xml and so on, or a name with {n} for the number, "
          .. "or {n:3} for three digits. (default: standard output)"
      )
      :argname("FILE|DIR/")
    command:flag("--compact", "No indentation: one document a line.")
    command:flag("--gzip", "Compress, as for a FILE that ends in .gz. DIR/ gets 000001.xml.gz.")
  end,
  jobs = function(command)
    command
      :option("-j --jobs", "How many processes; the result is the same for any. (default: all cores)")
      :argname("N")
      :convert(flags.integer_from(1))
  end,
  shard = function(command)
    command:option("--shard", "Do only the K-th of N shares."):argname("K/N"):convert(function(word)
      local parsed, problem = shard.parse(word)
      return parsed and word, problem
    end)
  end,
  json = function(command)
    command:flag("--json", "Print the result as JSON.")
  end,
  quiet = function(command)
    command:flag("-q --quiet", "Print no messages but errors.")
  end,
}

---@param command table an argparse command
---@param ... string keys of FLAGS
function flags.add(command, ...)
  for _, name in ipairs { ... } do
    FLAGS[name](command)
  end
end

--- An argparse converter to whole numbers.
---@param least integer
---@return fun(word: string): integer?, string?
function flags.integer_from(least)
  return function(word)
    local number = math.tointeger(tonumber(word))
    if number and number >= least then
      return number
    end
    local range = least > math.mininteger and (" from %d up"):format(least) or ""
    return nil, ("'%s' is not a whole number%s"):format(word, range)
  end
end

--- An argparse converter to numbers.
---@param least number
---@return fun(word: string): number?, string?
function flags.number_from(least)
  return function(word)
    local number = tonumber(word)
    if number and number >= least and number < math.huge then
      return number
    end
    return nil, ("'%s' is not a number from %g up"):format(word, least)
  end
end

return flags
