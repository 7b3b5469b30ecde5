--- A policy marks each leaf old, to repeat an earlier value, or new. Each file here makes one.
local options = require "xylem.options"

--- A wish that the constraints rule out is overridden, and counted. An old leaf copies an earlier one at
--- random.
---@alias xylem.Decide fun(leaf: xylem.PendingLeaf, rng: xylem.Rng): "old"|"new"

--- The leaf takes a value in proportion to these weights, among those that the constraints allow.
---@alias xylem.Weigh fun(leaf: xylem.PendingLeaf): xylem.Weights

---@class xylem.Policy
---@field mode? "offline"|"online" asked once the skeleton is finished, or while it grows
---@field decide? xylem.Decide
---@field weigh? xylem.Weigh in its place

return options.with_suggestions("xylem.annotate", {
  offline = require "xylem.annotate.offline",
  online = require "xylem.annotate.online",
  preferential = require "xylem.annotate.preferential",
  recency = require "xylem.annotate.recency",
  restaurant = require "xylem.annotate.restaurant",
  reuse = require "xylem.annotate.reuse",
})
