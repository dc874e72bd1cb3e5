#!/usr/bin/env bash
# A synthetic day of deliveries with opening hours and two kinds of van. Then a van breaks down.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

plan() {
    vrp-tabu --speed 25 "$@" "$here/stops.csv"
}

plan --fleet "$here/vans.csv" --output-dir day >/dev/null
echo 'The routes:'
plan --fleet "$here/vans.csv" --initial day/stops.tsv --evaluate --table routes --format text

printf '\nThe first driver'\''s list:\n'
awk -F '\t' '$1 == 1 { printf "%2d:%02d  %-10s %5d kg on board\n", $8 / 60, $8 % 60, $3, $6 }' \
    day/stops.tsv

printf '\nWith one large van and three small ones, these must wait:\n'
awk -F , -v OFS=, 'NR > 1 { $2 -= 1 } 1' "$here/vans.csv" >fewer.csv
plan --fleet fewer.csv --initial day/stops.tsv --allow-unserved |
    awk -F '\t' '$1 == 0 { print $3 }'

if command -v gnuplot >/dev/null; then
    plan --fleet "$here/vans.csv" --initial day/stops.tsv --evaluate --plot=dumb | gnuplot
fi
