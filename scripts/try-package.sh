#!/usr/bin/env bash
# Packs the tool and the libraries, and uses both away from the checkout as the README, the help and docs/library.md say.
# With --all it also runs the long experiments among those examples, which takes about a quarter of an hour.
set -euo pipefail
repo=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
fail() { echo "$1" >&2; exit 1; }

dotnet pack "$repo/PrpUmp.sln" -c Release -o "$work/packages" --verbosity quiet
cd "$work"
dotnet tool install prpump --tool-path tool --source packages > /dev/null
export PATH="$work/tool:$PATH"
echo "Installed, the tool takes $(du -sm tool | cut -f1) MB."
prpump --version | grep 'OR-Tools 9'

platforms=$(find tool -name '*google-ortools-native*' | wc -l)
[ "$platforms" = 1 ] || fail "The tool carries OR-Tools for $platforms platforms, not one."

# Every library that the tool carries must begin with a name from the notices that it carries.
named=$(grep -o '`[^`]*`' "$(find tool -name THIRD-PARTY-NOTICES.md | head -1)" | tr -d '`' | paste -sd'|')
unnamed=$(find tool/.store \( -name '*.dll' -o -name '*.so*' \) -printf '%f\n' | grep -vE "^(PrpUmp\.|prpump\.|$named)" || true)
[ -z "$unnamed" ] || fail "The third-party notices lack: $unnamed"

skipped='^prpump (table1|study|profile|compare|report)'
[ "${1:-}" != --all ] || skipped='--preset full'
run_in_order() {
  mkdir "$work/$1"
  grep -vE -- "$skipped" | while read -r line; do
    echo "$line"
    (cd "$work/$1" && bash -c "$line" < /dev/null > /dev/null 2> "$work/error") || fail "$(cat "$work/error")"
  done
}
examples() { prpump "$@" --help | sed -n '/^Examples:/,/^$/s/^  //p'; }

grep '^prpump ' "$repo/README.md" | run_in_order readme
{ examples; for command in $(examples | cut -d' ' -f2); do examples "$command"; done; } | awk '!seen[$0]++' | run_in_order help

# These reach BenchmarkDotNet and every part of OR-Tools, so they show that nothing needed was dropped.
cd help
prpump table1 --milp-limit 0.1 --out table1 > /dev/null 2>&1
[ "$(wc -l < table1/table1.csv)" = 13 ]
prpump profile --filter scan-vector --wells 50 2> /dev/null | grep -q scan-vector
prpump compare data/large/Inst02.json --solvers exact,ortools-routing --time-limit 1 --out short > /dev/null 2>&1
[ "$(grep -c ',feasible,' short/runs.csv)" = 2 ]

# The library page's first project and program, with a package cache of their own so that no earlier build is used.
block() { awk -v fence="\`\`\`$1" '$0 == fence && !done { on = 1; next } on && /^```/ { on = 0; done = 1 } on' "$repo/docs/library.md"; }
mkdir "$work/planner"
cd "$work/planner"
block xml | sed "s|../prpump/artifacts|$work/packages|" > Planner.csproj
block csharp > Program.cs
cp "$repo/examples/wells.csv" .
NUGET_PACKAGES="$work/cache" dotnet run -c Release
[ -s plan/dispatch.xlsx ]
! grep -qiE 'ortools|benchmarkdotnet' obj/project.assets.json || fail "The planner's program pulls in OR-Tools or BenchmarkDotNet."
echo "The installed tool and the packages work."
