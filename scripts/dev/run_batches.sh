#!/bin/sh
# run_batches.sh JOBS SPEC...: runs spec files a few at a time on several cores, and ends with one
# tally for them all. XYLEM_PRELOAD is preloaded into Lua alone, and not into the tools around it.
set -eu
jobs=$1
shift
logs=$(mktemp -d)
trap 'rm -rf "$logs"' EXIT
export logs

status=0
printf '%s\n' "$@" | xargs -n 3 -P "$jobs" sh -c '
  log=$(mktemp "$logs/XXXXXX")
  if LD_PRELOAD=${XYLEM_PRELOAD:-} "${LUA:-lua5.4}" scripts/dev/run_specs.lua "$@" >"$log" 2>&1; then
    echo "ok: $*"
  else
    echo "FAILED: $*"
    grep -Ev "^[0-9]+ passed, [0-9]+ failed$" "$log"
    exit 1
  fi' batch || status=1

cat "$logs"/* | awk -v status=$status '
  /^[0-9]+ passed, [0-9]+ failed$/ { passed += $1; failed += $3 }
  END { printf "%d passed, %d failed\n", passed, failed ? failed : status }'
exit $status
