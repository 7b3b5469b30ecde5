#!/bin/sh
# run.sh FOLDER SECONDS [TARGET...]: runs each target of targets.lua in turn. Its corpus, its log and
# what it finds stay in FOLDER/TARGET/.
set -u
home=$1 seconds=$2
shift 2
[ $# -gt 0 ] || set -- content pattern xsd model query xpath search rules draft editor repair

fuzz() {
  "$home/fuzzer" -timeout=60 -max_len=12000 -rss_limit_mb=4000 -artifact_prefix="$XYLEM_FUZZ_FOLDER/" \
    "$@" >"$log" 2>&1
}

status=0
export LUA_PATH='lua/?.lua;lua/?/init.lua;./?.lua;;' XYLEM_FUZZ XYLEM_FUZZ_FOLDER
for XYLEM_FUZZ; do
  XYLEM_FUZZ_FOLDER=$home/$XYLEM_FUZZ
  log=$XYLEM_FUZZ_FOLDER/log
  mkdir -p "$XYLEM_FUZZ_FOLDER/corpus"
  # With no runs, the harness only writes the seeds.
  fuzz -runs=0 && fuzz -max_total_time="$seconds" "$XYLEM_FUZZ_FOLDER/corpus" ||
    { tail -n 60 "$log" && status=1; }
  echo "$XYLEM_FUZZ: $(tail -n 1 "$log")"
done
exit $status
