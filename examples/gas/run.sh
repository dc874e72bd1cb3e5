#!/usr/bin/env bash
# A synthetic village's gas network at 2 bar. New homes are certain; a factory may follow.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)

plan() {
    ga-plan --network "$here" --max-drop 25% --discount 6% --iterations 40 "$@" "$here/loads.csv"
}

echo 'The strategy:'
plan --format text
printf '\nIts regrets:\n'
plan --table regret | awk -F '\t' '$2 == "objective" { printf "  %s: %.1f%%\n", $1, $6 }'
printf '\nThe three lowest pressures, in bar:\n'
plan --table nodes --no-header | sort -k4,4g | awk '$4 != "NA" && ++n <= 3 { printf "  %s in %s: %.2f\n", $2, $1, $4 }'
