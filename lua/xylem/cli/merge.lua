local core = require "xylem.core"
local flags = require "xylem.cli.flags"
local insist = require("xylem.options").insist
local shared = require "xylem.cli.shared"
local xylem = require "xylem"

local merge = {}

-- Each merge builds the schema anew, and each model in hand takes memory.
local MOST_AT_ONCE = 8

function merge.define(command)
  command
    :summary("Add models up.")
    :description("Writes the model of several models' corpora together. They must have been learned alike.")
    :epilog("Example:\n  xylem merge -o year.json january.json february.json")
  command:argument("model", "Model files."):args("+")
  command:option("-o --output", "The model file to write; it may be one of them."):argname("MODEL"):count(1)
  flags.add(command, "json", "quiet")
end

--- The first of `models` stands for all before it, and so is like the first file.
local function add_up(models, paths, is_partial)
  local merged, problem = xylem.merge(models, is_partial)
  for _, model in ipairs(models) do
    model.core:close()
  end
  return insist(merged, problem and problem:gsub("model (%d+)", function(number)
    return paths[tonumber(number)]
  end))
end

local function refuse_repeats(paths)
  local seen = {}
  for _, path in ipairs(paths) do
    local kind, identity = core.file_kind(path)
    if kind and seen[identity] then
      shared.misuse("%s is given twice, and would count double", path)
    end
    seen[kind and identity or path] = true
  end
end

function merge.run(arguments)
  shared.protect_schemas(arguments.output, "model", ".json")
  refuse_repeats(arguments.model)
  local models, paths = {}, {}
  for index, path in ipairs(arguments.model) do
    models[#models + 1], paths[#paths + 1] = insist(xylem.model.load(path)), path
    if #models == MOST_AT_ONCE or index == #arguments.model then
      models, paths = { (add_up(models, paths, index < #arguments.model)) }, { paths[1] }
    end
  end
  insist(models[1]:save(arguments.output))
  local facts = models[1]:facts()
  if arguments.json then
    shared.print_json { documents = facts.documents, elements = facts.elements }
  end
  local documents = shared.counted(facts.documents, "document")
  shared.say(arguments, "merged %s, of %s", shared.counted(#arguments.model, "model"), documents)
end

return merge
