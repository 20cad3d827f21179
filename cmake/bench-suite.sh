#!/usr/bin/env bash
# One test of `ctest -L bench`: runs a bundled suite, and compares it with this host's timing baseline and with the
# recorded counts. With a last argument "record", the run and this binary become that baseline.
set -euo pipefail
ella=$1 suite=$2 results=$3 reference=$4 baseline=$5 mode=${6:-test}
skipped=77

if ! probe=$("$ella" backend 2>&1); then
  echo "$probe"
  [[ $probe == *"no usable GPU"* ]] && exit "$skipped"
  exit 1
fi

export OMP_PROC_BIND=${OMP_PROC_BIND:-spread} OMP_PLACES=${OMP_PLACES:-threads}
csv=$results/$suite.csv
mkdir -p "$results"
run_suite() { "$ella" run "$suite" -o "$csv" --overwrite "$@"; }

if [[ $mode == record ]]; then
  run_suite --quiet 2> >(grep -v ', ok$' >&2)
  mkdir -p "$baseline"
  cp "$csv" "$baseline/"
  cp "$ella" "$baseline/ella.partial" && mv "$baseline/ella.partial" "$baseline/ella"
  exit
fi

status=0
gate=(--threshold "${ELLA_THRESHOLD:-10%}" --fail-on-missing --brief)
times=$(mktemp)
trap 'rm -f "$times"' EXIT
if [[ -e $baseline/ella ]] && ! problem=$("$baseline/ella" backend 2>&1); then
  echo "The baseline's binary no longer runs, so only its CSVs are used: $problem"
fi
if "$baseline/ella" backend >/dev/null 2>&1; then
  rm -f "$csv"
  "$ella" compare "$baseline/ella" "$ella" --interleave "$suite" --rows "$csv" "${gate[@]}" \
    ${ELLA_BUDGET:+--budget "$ELLA_BUDGET"} >"$times" 2>&1 || status=$?
elif [[ -f $baseline/$suite.csv ]]; then
  run_suite || status=$?
  "$ella" compare "$baseline/$suite.csv" "$csv" --confirm "$suite" "${gate[@]}" >"$times" 2>&1 || status=$?
else
  run_suite || status=$?
  echo "There is no timing baseline for this host; ./run baseline records one." >"$times"
fi

echo "== Counts against $reference/$suite.csv"
"$ella" compare "$reference/$suite.csv" "$csv" --counts-only --fail-on-missing --brief 2>&1 || status=$?
echo "== Times against $baseline"
cat "$times"
exit "$status"
