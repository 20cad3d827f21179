#!/usr/bin/env bash
# One test of `ctest -L bench`: runs a bundled suite, and compares it with the recorded counts and with this host's
# timing baseline. With a last argument "record", the run becomes that baseline.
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
"$ella" run "$suite" -o "$csv" --overwrite

if [[ $mode == record ]]; then
  mkdir -p "$baseline"
  cp "$csv" "$baseline/"
  exit
fi

echo "Counts against $reference/$suite.csv"
"$ella" compare "$reference/$suite.csv" "$csv" --counts-only | { grep -v -E ' (not gated|only new|only old)( |$)' || true; }
if [[ -f $baseline/$suite.csv ]]; then
  echo "Times against $baseline/$suite.csv"
  "$ella" compare "$baseline/$suite.csv" "$csv" --threshold "${ELLA_THRESHOLD:-10%}"
else
  echo "No timing baseline for this host; ./run baseline records one."
fi
