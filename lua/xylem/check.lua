local model = require "xylem.model"
local options = require "xylem.options"
local reading = require "xylem.reading"
local satisfy = require "xylem.generate.satisfy"

--- Tests documents against a schema, its constraints and any `rules`. With no documents, tests whether any
--- document can satisfy them.
---@param schema? xylem.Schema may be nil with `rules`
---@param words? xylem.Corpus
---@param given? xylem.Options
---@return boolean? is_valid nil when it could not tell
---@return string? problem the first
---@return xylem.Skipped? invalid each invalid document's first fault
---@return xylem.Finding[]? findings with `rules`, every one that is broken, warnings too
local function check(schema, words, given)
  given = options.check(given)
  if given.rules and words then
    return require "xylem.rules.check"(schema, words, given)
  end
  local bare = model.of(schema)
  if not words then
    -- With no one obvious root, any will do.
    return satisfy(
      bare,
      options.without(given, "rules"),
      not (given.root or schema.root or schema.core:find_root())
    )
  end
  local settings = options.with(given, { skip_invalid = given.skip_invalid or true })
  local invalid, problem = reading.each(bare, "check", words, settings)
  if not invalid then
    return nil, problem
  end
  return #invalid == 0, invalid[1] and invalid[1].message, invalid
end

return check
