local model = require "xylem.model"
local options = require "xylem.options"
local reading = require "xylem.reading"
local satisfy = require "xylem.generate.satisfy"

--- Tests documents against a schema and its constraints. With no documents, tests whether any
--- document can satisfy them.
---@param schema xylem.Schema
---@param words? xylem.Corpus
---@param given? xylem.Options
---@return boolean? is_valid nil when it could not tell
---@return string? problem the first
---@return xylem.Skipped? invalid each invalid document's first fault
local function check(schema, words, given)
  given = options.check(given)
  local bare = model.of(schema)
  if not words then
    -- With no one obvious root, any will do.
    return satisfy(bare, given, not (given.root or schema.root or schema.core:find_root()))
  end
  local settings = options.with(given, { skip_invalid = given.skip_invalid or true })
  local invalid, problem = reading.each(bare, "check", words, settings)
  if not invalid then
    return nil, problem
  end
  return #invalid == 0, invalid[1] and invalid[1].message, invalid
end

return check
