#!/usr/bin/env bash
# A synthetic network with four futures: the robust strategy, what one forecast would have risked,
# and a choice among the non-dominated plans. Few generations keep it quick; the default does better.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

plan() {
    ga-plan --config "$here/grid.conf" --iterations 16 "$@" "$here/loads.csv"
}

plan --output-dir robust >/dev/null
echo 'The sources that the robust strategy builds:'
awk -F '\t' 'NR > 1 && $5 == "NA" && $6 > 0 { print "  in " $2 ": " $3, $4 }' robust/plan.tsv
echo 'Its regrets:'
awk -F '\t' '$2 == "objective" { printf "  %s: %.0f against an ideal of %.0f\n", $1, $4, $3 }' robust/regret.tsv

# What is decided in A and B cannot wait for the future to show itself.
plan --future G >for-G.tsv
plan --future E >for-E.tsv
printf '\nThe plan that is best for G, if E comes:\n'
plan --future E --evaluate for-G.tsv 2>&1 || (($? == 1))
printf 'The plan that is best for E invests %.0f; that for G, %.0f.\n' \
    "$(plan --future E --evaluate for-E.tsv --table summary --no-header | cut -f 5)" \
    "$(plan --future G --evaluate for-G.tsv --table summary --no-header | cut -f 5)"

printf '\nEight non-dominated plans for G, as valued by one who likes the third best and the dearest least:\n'
plan --future G --table pareto --plans 8 |
    uta --id plan --ignore future --min investment,losses,quality,ens --prefer 'planner: 3 > 1 > 8' --format text
