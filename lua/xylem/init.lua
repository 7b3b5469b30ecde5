--- xylem learns a probabilistic model from XML documents and generates more. See docs/lua.md.
local model = require "xylem.model"
local options = require "xylem.options"

require "xylem.moved"()

--- A function that is loaded when first called, so that start-up does not pay for it.
local function on_demand(name, field)
  return function(...)
    local module = require(name)
    return (field and module[field] or module)(...)
  end
end

return options.with_suggestions("xylem", {
  version = "0.2.0",
  schema = require "xylem.schema",
  model = options.with_suggestions("xylem.model", { load = model.load, of = model.of }),
  learn = require "xylem.learn",
  infer = on_demand("xylem.infer", "corpus"),
  generalize = require "xylem.generalize",
  merge = require("xylem.model").merge,
  check = require "xylem.check",
  compare = on_demand "xylem.compare",
  lsp = on_demand "xylem.lsp",
  suite = on_demand "xylem.suite",
  rules = on_demand("xylem.rules", "load"),
  classify = on_demand "xylem.counting.classify",
  is_bottom_up_deterministic = on_demand "xylem.counting.bottom_up",
  count = on_demand "xylem.counting.count",
  sampler = on_demand "xylem.counting.sampler",
  similarity = on_demand "xylem.counting.similarity",
  difference = on_demand "xylem.counting.difference",
  xpath = on_demand "xylem.query.xpath",
  number = on_demand "xylem.number",
  random_schema = on_demand "xylem.random.schema",
  repairable = on_demand("xylem.repair", "repairable"),
  repair = on_demand("xylem.repair", "repair"),
  dist = require "xylem.dist",
  annotate = require "xylem.annotate",
  strategy = require "xylem.strategy",
  limits = require "xylem.limits",
  estimate = require "xylem.estimate",
  corpus = require("xylem.corpus").files,
  script = require("xylem.script").load,
  rng = require("xylem.core").rng,
})
