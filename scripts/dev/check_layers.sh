#!/bin/sh
# A folder of src/ may include only itself and those before it here, and only bind/ may include Lua.
# Every folder must be listed, but for those that count as their parent.
layers='base xml regex datatype xpath xpath/mend rules domain schema trace
  constraint constraint/identity constraint/continuation constraint/check
  model/values relation relation/mine model model/file
  generate/skeleton generate/value generate/related generate/record
  generate/keys generate/keys/sets generate/keys/identity generate/keys/numbered
  generate/write generate/tree generate
  analysis compare count infer repair bind'
as_parent='schema/xsd bind/os bind/count bind/generate'
most_files=24

status=0
complain() { echo "$1" >&2; status=1; }

for layer in $layers; do
  folders=$layer
  for inner in $as_parent; do [ "${inner%/*}" != "$layer" ] || folders="$folders $inner"; done
  for folder in $folders; do allowed="${allowed:+$allowed|}$folder"; done
  for folder in $folders; do
    if grep -Hn '#include "' "src/$folder"/*.[ch] | grep -Ev "#include \"($allowed)/[^/]*\""; then
      complain "these includes run the wrong way"
    fi
    if [ "$layer" != bind ] && grep -HEn '#include <(lua|lauxlib)' "src/$folder"/*.[ch]; then
      complain "only bind/ may include Lua"
    fi
  done
done
find src -mindepth 1 -type d | grep -Evx "src/($allowed)" && complain "these folders are in no layer"

for folder in $(find src lua spec scripts -type d); do
  count=$(find "$folder" -maxdepth 1 -name '*.c' -o -maxdepth 1 -name '*.lua' | wc -l)
  [ "$count" -le $most_files ] || complain "$folder has $count source files; split it"
done
exit $status
