#!/usr/bin/env bash
# The article's central finding on its test functions, then a curve fit and a likelihood.
# decay.csv and doses.csv are synthetic.
set -euo pipefail

cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

show() {
    printf '\n%s\n$ newton' "$1"
    for word in "${@:2}"; do
        [[ $word == *' '* ]] && word="'$word'"
        printf ' %s' "$word"
    done
    echo
    newton --format text "${@:2}"
}

printf '%-18s %-10s %-24s %s\n' model status f iterations
for model in models/*.mod; do
    # INDEF has no minimum, and so ends with status 1.
    { newton --table summary --no-header "$model" 2>/dev/null || [[ $model == */indef.mod ]]; } |
        awk -v name="$(basename "$model" .mod)" '{ printf "%-18s %-10s %-24s %s\n", name, $1, $2, $7 }'
done

show "Armijo's search crawls along a narrow valley:" \
    --search armijo --table summary models/rosenbrock-scaled.mod
show 'The nonmonotone search does not:' --search nms --table trace models/rosenbrock-scaled.mod
show 'A hundred thousand variables:' --set n=100000 --table summary models/bdqrtic.mod

decay='count = initial * 2^(-minutes/half_life) + background'
show 'The half-life of each sample:' --fit "$decay" --start half_life=10 --by sample decay.csv
show 'A logistic curve of dose and response, by maximum likelihood:' \
    --loss 'tested*log(1 + exp(a + b*dose)) - responded*(a + b*dose)' doses.csv

if command -v gnuplot >/dev/null; then
    newton --fit "$decay" --start half_life=10 --by sample --plot=dumb decay.csv >"$work/decay.gp"
    gnuplot "$work/decay.gp"
fi
