#!/usr/bin/env bash
# usage: run.sh FOLDER SECONDS [PARSER…]
# Runs the fuzzers in FOLDER. Mend what one finds, and keep the input in tests/fuzz/found.
set -euo pipefail
export G_SLICE=always-malloc UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1
status=0

for fuzzer in "$1"/fuzz-*; do
  name=${fuzzer##*fuzz-}
  [[ -f $fuzzer && ($# == 2 || " ${*:3} " == *" $name "*) ]] || continue
  mkdir -p "$1/$name/corpus"
  if (cd "$1/$name" && "$fuzzer" corpus -max_total_time="$2" -max_len=8000 -timeout=10 \
    -malloc_limit_mb=256 -close_fd_mask=2 >log 2>&1); then
    echo "$name: $(tail -n 1 "$1/$name/log")"
  else
    echo "$name: failed; see $1/$name/log" && status=1
  fi
done
exit $status
