#!/usr/bin/env bash
# Runs the scenario of examples/irace on a small budget. Needs irace 4, such as conda-forge's r-irace.
# Usage: scripts/try-irace.sh PATH_TO_PRPUMP
set -euo pipefail
PRPUMP=$(realpath "${1:?give the path of the prpump program}")
export PRPUMP PRPUMP_SECONDS=0.05
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -r "$(dirname "$0")/../examples/irace/." "$work"
cd "$work"

for seed in 1 2 3 4 5 6; do
  "$PRPUMP" generate --wells 100 --seed "$seed" --out instances 2> /dev/null
done
Rscript -e 'irace::irace_cmdline()' --scenario scenario.txt --max-experiments 200 > irace.log || { tail -20 irace.log; exit 1; }

best=$(grep -A1 '^# Best configurations as commandlines' irace.log | tail -1 | cut -d' ' -f2- | tr -d ' ')
"$PRPUMP" solve instances/field-100-10-2-s1.json --solver "g4+pr$best" --iterations 10 | tail -1
echo "irace tuned g4+pr, and prpump takes its best configuration."
