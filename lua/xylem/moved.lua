--- Lets a script require a module under the name that it had in an earlier release.
local MOVES = {
  { from = "xylem", to = "xylem.generate", "generator", "job", "policy", "publish" },
  { from = "xylem", to = "xylem.generate", "satisfy", "size", "values" },
  { from = "xylem", to = "xylem.parallel", "meter", "parts", "shard", "workers" },
  { from = "xylem.infer", to = "xylem.infer.content", "chain", "contest", "follow", "nested", "removal" },
  { from = "xylem.infer", to = "xylem.infer.revise", "facets", "old", "original", "verify", "widen" },
  { from = "xylem.infer", to = "xylem.infer.keys", "identities" },
  { from = "xylem.infer", to = "xylem.infer.write", "dtd", "layout", "patch", "xsd" },
}

return function()
  for _, move in ipairs(MOVES) do
    for _, name in ipairs(move) do
      package.preload[move.from .. "." .. name] = function()
        return (require(move.to .. "." .. name))
      end
    end
  end
end
