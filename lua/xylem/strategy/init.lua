--- A strategy draws skeletons until it has a valid one, and returns it. Each file here makes one.
local options = require "xylem.options"

---@alias xylem.Strategy fun(job: xylem.Job): xylem.Skeleton

return options.with_suggestions("xylem.strategy", {
  restart = require "xylem.strategy.restart",
  continuation = require "xylem.strategy.continuation",
  hybrid = require "xylem.strategy.hybrid",
  auto = require "xylem.strategy.auto",
})
