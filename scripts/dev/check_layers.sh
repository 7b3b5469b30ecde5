#!/bin/sh
# A folder of src/ may include only itself and those before it, and only bind/ may include Lua.
layers='base xml datatype schema trace constraint model generate analysis count infer repair bind'
status=0
for layer in $layers; do
  allowed="${allowed:+$allowed|}$layer"
  grep -rn '#include "' "src/$layer" | grep -Ev "#include \"($allowed)/" && status=1
  [ "$layer" = bind ] || ! grep -rEn '#include <(lua|lauxlib)' "src/$layer" || status=1
done
[ $status = 0 ] || echo "these includes run the wrong way" >&2
exit $status
