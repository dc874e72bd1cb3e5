#!/bin/sh
# A workshop's cut list: from one length of timber, then from the cheapest mix.
set -eu
cd "$(dirname "$0")"

echo "From lengths of 4800, with a saw that takes 3, keeping offcuts of 300 or more:"
cutstock --width 4800 --kerf 3 --min-remnant 300 --table patterns --format text cut-list.csv

echo
echo "From the yard's list and the rack:"
cutstock --stock timber.csv --kerf 3 --table patterns --format text cut-list.csv

echo
cutstock --stock timber.csv --kerf 3 --table summary cut-list.csv |
    awk 'NR == 2 { print "That is", $2, "lengths for", $9, "(" $1 ")." }'
