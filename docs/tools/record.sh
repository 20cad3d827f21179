#!/usr/bin/env bash
# Records every bundled suite into results/reference, at one commit on one machine. `./run reference` calls this.
# The old files stay until all new ones are whole, and a second call at the same commit goes on where the first stopped.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

if [[ -n $(git status --porcelain --untracked-files=no -- . ':!results/reference') ]]; then
  echo "Commit your changes first: every row names the commit that it was recorded at." >&2
  exit 2
fi

# The suites whose times the docs give. The others are kept for their counts, which need one repetition.
declare -A repetitions=([paper]=7 [speed]=5 [recovery]=5 [ranks]=5 [churn]=3 [scaling]=3 [cluster]=3)
other_back_ends=(pthreads serial clang)
back_end_cases='^((mis|sdmds|colouring|2ds)/[a-z]*/tuned/.*start:random|greedy-(mis|colouring)/)'
larger_graphs='(?=.*(nodes=200000,|rmat))'

./run build mpi
./run build smpi
for preset in openmp "${other_back_ends[@]}"; do ./run build "$preset"; done

staging=build/reference/$(git rev-parse --short=10 HEAD)
mkdir -p "$staging"
export OMP_PROC_BIND=spread OMP_PLACES=threads ELLA_HOST=reference

record() {
  echo "== Recording $1 (at $SECONDS s)" >&2
  build/openmp/ella run "${@:2}" -o "$staging/$1.csv" --resume --quiet
}

for file in inputs/suites/*.yaml; do
  suite=$(basename "$file" .yaml)
  record "$suite" "$suite" --repetitions "${repetitions[$suite]:-1}"
done
record back-ends default --filter "$larger_graphs$back_end_cases" --repetitions 7 --threads 1,2 \
  --backends "$(IFS=, && echo "openmp,${other_back_ends[*]}")"

rm -f results/reference/*.csv results/reference/*.csv.gz
cp "$staging"/*.csv results/reference/
gzip --best --no-name results/reference/adversarial.csv # It has more rows than all the others together.
echo "== Recorded in $SECONDS s. Now ./run docs writes the figures." >&2
