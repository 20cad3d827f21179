#!/usr/bin/env bash
# One test of `ctest -L bench`: runs a bundled suite, and compares it with this host's timing baseline and with the
# recorded counts. With a sixth argument "record", the run and this binary become that baseline; with "link", this
# binary only takes turns with the baseline's, for the history.
set -euo pipefail
ella=$1 suite=$2 results=$3 reference=$4 baseline=$5 mode=${6:-test} history=${ELLA_HISTORY_DIR:-${7:-}}
skipped=77

if ! probe=$("$ella" backend 2>&1); then
  echo "$probe"
  [[ $probe == *"no usable GPU"* ]] && exit "$skipped"
  exit 1
fi

export OMP_PROC_BIND=${OMP_PROC_BIND:-spread} OMP_PLACES=${OMP_PLACES:-threads}
csv=$results/$suite.csv
linked=$results/$suite.linked # Names the history that has the last turns.
mkdir -p "$results" ${history:+"$history"}
logs=$(mktemp -d)
partial=
trap 'rm -rf "$logs" ${partial:+"$partial"}' EXIT
gate=(--threshold "${ELLA_THRESHOLD:-10%}" --fail-on-missing --brief)

run_suite() { "$ella" run "$suite" -o "$csv" --overwrite --quiet; }
baseline_runs() { "$baseline/ella" backend >/dev/null 2>&1; }

take_turns() {
  "$ella" compare "$baseline/ella" "$ella" --interleave "$suite" --rows "$csv" "${gate[@]}" \
    ${ELLA_BUDGET:+--budget "$ELLA_BUDGET"}
}

# Each run has a file of its own, which appears whole. So jobs need no lock, even on a network's file system.
keep_in_history() {
  [[ -n $history && -s $csv ]] || return 0
  partial=$(mktemp "$history/$(date -u +%Y%m%d-%H%M%S)-${suite##*/}-XXXXXXXX.partial") &&
    cp "$csv" "$partial" && chmod --reference="$csv" "$partial" && mv "$partial" "${partial%.partial}.csv"
}

if [[ $mode == link ]]; then
  if [[ -z $history ]] || ! baseline_runs || cmp -s "$ella" "$baseline/ella"; then exit; fi
  if [[ $linked -nt $ella && $linked -nt $baseline/ella && $(<"$linked") == "$history" ]]; then exit; fi
  echo "$suite: taking turns with the old baseline, so that the history has no gap"
  rm -f "$csv"
  take_turns >"$logs/times" 2>&1 || (($? == 1)) || cat "$logs/times"
  keep_in_history
  exit
fi

rm -f "$csv"
if [[ $mode == record ]]; then
  run_suite
  keep_in_history
  mkdir -p "$baseline"
  cp "$csv" "$baseline/"
  cp "$ella" "$baseline/ella.partial" && mv "$baseline/ella.partial" "$baseline/ella"
  exit
fi

status=0
if [[ -e $baseline/ella ]] && ! problem=$("$baseline/ella" backend 2>&1); then
  echo "The baseline's binary no longer runs, so only its CSVs are used: $problem"
fi
if baseline_runs; then
  take_turns >"$logs/times" 2>&1 || status=$?
elif [[ -f $baseline/$suite.csv ]]; then
  run_suite || status=$?
  "$ella" compare "$baseline/$suite.csv" "$csv" --confirm "$suite" "${gate[@]}" >"$logs/times" 2>&1 || status=$?
else
  run_suite || status=$?
  echo "There is no timing baseline for this host; ./run baseline records one." >"$logs/times"
fi
if ! keep_in_history; then
  status=2
elif [[ -n $history && -s $csv ]] && baseline_runs; then
  echo "$history" >"$linked"
fi
recorded=$reference/$suite.csv
[[ ! -f $recorded.gz ]] || recorded+=.gz
"$ella" compare "$recorded" "$csv" --counts-only --fail-on-missing --brief >"$logs/counts" 2>&1 || status=$?

# CTest keeps only the start of a long output for JUnit and CDash, so the failures come first.
failure='^(FAILED |  repeat with: )'
grep -h -E "$failure" "$logs/times" "$logs/counts" || true
echo "== Counts against $recorded"
grep -v -E "$failure" "$logs/counts" || true
echo "== Times against $baseline"
grep -v -E "$failure" "$logs/times" || true
[[ ! -s $csv ]] || "$ella" report "$csv" --ctest-measurements || status=$?
exit "$status"
