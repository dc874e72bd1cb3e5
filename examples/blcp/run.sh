#!/usr/bin/env bash
# A cycle, a membrane over an obstacle, and a non-negative fit. The data are synthetic.
set -euo pipefail
export LC_ALL=C

cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

echo 'The algorithm SINGLE need not end when M is unsymmetric:'
echo '$ blcp --method single --table trace counterexample.txt'
blcp --format text --method single --table trace counterexample.txt 2>&1 || (($? == 1))

echo
echo 'The only solution lies inside the box, and the default method finds it:'
echo '$ blcp counterexample.txt'
blcp --format text counterexample.txt

side=21
echo
echo 'A membrane over a dome; # marks where they touch:'
echo "\$ awk -v side=$side -f membrane.awk | blcp --symmetric"
awk -v side=$side -f membrane.awk >"$work/membrane.txt"
blcp --symmetric --no-header "$work/membrane.txt" |
    awk -v side=$side '{ printf "%s%s", $4 == "lower" ? "#" : ".", NR % side ? " " : "\n" }'

echo
echo 'How much of four dyes is in a mixture? Plain least squares finds less than no yellow (row 2):'
echo '$ awk -F , -f normal-equations.awk spectra.csv | blcp --lower -inf'
awk -F , -f normal-equations.awk spectra.csv >"$work/fit.txt"
blcp --format text --lower -inf "$work/fit.txt"

echo
echo 'With the default bounds the fit is non-negative:'
echo '$ awk -F , -f normal-equations.awk spectra.csv | blcp'
blcp --format text "$work/fit.txt"

if command -v gnuplot >/dev/null; then
    blcp --symmetric --plot=dumb "$work/membrane.txt" | gnuplot
fi
