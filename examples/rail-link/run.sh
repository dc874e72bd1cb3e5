#!/usr/bin/env bash
# The search for a rail link to the port of Lisbon that both the railway bureau (GNFL) and the city
# (CML) can accept, after Bana e Costa and Nunes da Silva, Investigação Operacional 14(2), 1994.
set -euo pipefail

cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

say() {
    printf '\n'
    printf '%s\n' "$@"
}

# show COMMAND...: prints it and runs it. With `only` set, keeps the rows that match that.
show() {
    printf '$ %s\n' "${*//$work\//}"
    "$@" --format text | awk -v only="${only:-}" 'NR == 1 || $0 ~ only'
}

ranked=(uta --method weights --rank gnfl --rank cml rail-link.csv)
scored=(uta -q --method weights --scales scales.csv --score gnfl --score cml impacts.csv)

say '1. Value scales. Judgements in words give a scale with 0 at the neutral level and 100 at the' \
    'best. These judgements are synthetic; the scales that the article arrived at are in scales.csv.'
show macbeth --neutral N3 judgements.csv

say '2. Impacts. The scales turn the impacts of table IV into the values of table VI. That table is' \
    'used as printed, though its negative values for works lie 100 below the line that the text' \
    'describes. The compromise of the planning team, Plano:'
only=^Plano show "${scored[@]}" --table profile

say '3. Rankings. Each side ranks the five proposals of the two, in opposite orders. Both rankings' \
    'can be reproduced, with these least differences:'
show "${ranked[@]}" --table summary

say '4. Weights. The rule of the article takes those with the widest least difference. Five ranked' \
    'proposals say little about nine weights, as low and high show:'
show "${ranked[@]}" --table weights
say 'So they say little about the other proposals, too:'
only='CP4|Plano' show "${ranked[@]}"

say '5. Consensus: a proposal that both value above the neutral profile. Under these weights:'
show "${ranked[@]}" --table consensus
say 'The article withholds its weights, and its stated rule does not yield its table VII. Weights' \
    'fitted to that table reproduce it to within these errors:'
show "${scored[@]}" --table summary
say 'Its conclusion then follows: no proposal is positive for both, and Plano comes closest.'
show "${scored[@]}" --table consensus

say '6. What Plano would have to improve. Any one change is enough; NA means that none will do:'
only=^Plano show "${scored[@]}" --table improve
say 'The article proposes Planovo, with 200 m less of landscape and severance at a higher cost, and' \
    'values it at 69 and 6. The fitted weights give other figures, but agree that both accept it:'
"${scored[@]}" --table weights >"$work/weights.tsv"
show uta --weights "$work/weights.tsv" --scales scales.csv planovo.csv

if command -v gnuplot >/dev/null; then
    "${scored[@]}" --plot=dumb >"$work/sides.gp"
    gnuplot "$work/sides.gp"
fi
