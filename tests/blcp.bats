#!/usr/bin/env bats
# blcp's methods and tables.
# shellcheck disable=SC2154 # bats sets stderr

load common
load blcp

CYCLE=$EXAMPLES/blcp/counterexample.txt

@test "a solution in all three states, to the last digit" {
    same "$(blcp --upper 2 <<<$'a,b,c,q\n2,1,0,-5\n1,2,1,-3\n0,1,3,1' | tr '\t' ' ')" \
        'i z w state' '1 2 -0.5 upper' '2 0.5 0 between' '3 0 1.5 lower'
    same "$(blcp <<<$'1 1 3\n1 q -1' | cells z)" 0.3333333333333333
    same "$(blcp -t summary <<<$'1 1 2\n1 q -3\n2 1 0\n2 q 1' | cells status method n nonzeros residual objective)" \
        'solved sweep 2 1 0 -2.25'
}

@test "bounds may be infinite on either side, or equal" {
    printf '%s\n' a,b,c,d,q,lower,upper 1,0,0,0,3,-inf,inf 0,1,0,0,-3,-inf,1 0,0,1,0,-9,2,2 0,0,0,1,9,2,2 >box.csv
    for method in auto convex lemke sweep; do
        same "$(blcp --method $method box.csv | cells z w state)" '-3 0 between' '1 -2 upper' '2 -7 upper' '2 11 lower'
    done
    for method in auto convex lemke; do
        same "$(blcp --method $method --lower -1e20 --upper 1e20 <<<$'a,b,q\n2,1,-1\n1,2,1' | cells z)" 1 -1
    done
}

@test "single and block cycle on the counterexample, and auto solves it" {
    for method in single block; do
        refused 1 "$method cycles" blcp --method $method "$CYCLE"
    done
    run --separate-stderr blcp --method block -t summary "$CYCLE"
    same "$status $(cells status residual <<<"$output")" '1 cycled NA'
    same "$(blcp "$CYCLE" | cells z w state)" '0.5 0 between' '0.5 0 between'
    same "$(blcp -t trace "$CYCLE" | cells method | uniq)" single lemke
}

@test "a method that does not suit the matrix says so" {
    refused 1 'entry (1, 1) is positive; try --method auto' blcp --method single --upper 1 <<<$'1 1 1\n1 q -1'
    refused 1 'block needs a finite upper bound for variable 1' blcp --method block <<<$'1 1 -1\n1 q -1'
    refused 1 'variable 1 has none' blcp --method single --lower -inf <<<$'1 1 -1\n1 q -1'
    refused 1 'entry (1, 1) is negative' blcp --method convex --upper 1 <<<$'1 1 -1\n1 q -1'
    refused 1 'not positive definite' blcp --method convex <<<$'a,b,q\n1,-3,-1\n-3,1,-1'
}

@test "no solution is said only with a proof" {
    refused 1 'no solution: w of variable 1 is negative' blcp <<<$'1 1 -1\n1 q -1'
    refused 1 'no solution: no z within the bounds' blcp <<<$'a,b,q\n1,-1,-1\n-1,1,0.9999'
    # Rounding lets this singular M be factored, and gives a z so large that q is lost beside it.
    refused 1 'no solution: no z within' blcp <<<$'a,b,c,q,lower,upper\n4,-2,-4,1,-inf,\n-2,1,2,-4,0,\n-4,2,4,1,-inf,-2'
    refused 1 'no solution: every choice' blcp <<<$'a,b,q\n0,1,-1\n0,1,1'
    run --separate-stderr blcp -t summary <<<$'a,b,q\n0,1,-1\n0,1,1'
    same "$status $(cells status <<<"$output")" '1 infeasible'
    awk 'BEGIN { for (i = 1; i < 400; i += 2) print i, i + 1, 1 "\n" i + 1, i + 1, 1 "\n" i, "q", -1 "\n" i + 1, "q", 1 }' >many.txt
    refused 1 'ray, which does not prove' blcp many.txt
}

@test "a game on which Lemke's path ends on a ray is enumerated" {
    printf '%s\n' '1 3 2' '1 4 5' '2 3 4' '2 4 1' '3 1 3' '3 2 1' '4 1 2' '4 2 6' {1..4}' q -1' >game.txt
    solves game.txt lemke --method lemke
}

@test "the paper's families, and the trace" {
    for family in tp{1..6}; do
        make-blcp "$family" 300 >problem.txt
        for method in single block; do
            solves problem.txt $method --method $method
            same "$(total pivots <solved/trace.tsv) $(cells iteration infeasible <solved/trace.tsv | tail -n 1)" \
                "$(cells pivots iterations <solved/summary.tsv) 0"
            cells objective <solved/trace.tsv | sort -c -u -g -r
        done
    done
}

@test "a long, ill-conditioned beam and a singular graph Laplacian" {
    awk 'BEGIN {
        for (i = 1; i <= 2000; i++) {
            print i, i, 6 "\n" i, "q", 1e-9 "\n" i, "lower", -0.5 + 0.2 * sin(i / 90)
            if (i > 1) print i, i - 1, -4 "\n" i - 1, i, -4
            if (i > 2) print i, i - 2, 1 "\n" i - 2, i, 1
        }
    }' >beam.txt
    solves beam.txt convex
    awk 'BEGIN {
        for (i = 1; i <= 1500; i++)
            print i, i, 2 "\n" i, i % 1500 + 1, -1 "\n" i % 1500 + 1, i, -1 "\n" i, "q", (i <= 750 ? 0.001 : -0.001)
    }' >ring.txt
    solves ring.txt convex
}

@test "a membrane, the same on any number of threads, and again from its own solution" {
    make-blcp obstacle 130 >membrane.txt
    solves membrane.txt convex -j 3
    blcp -j 1 membrane.txt | cmp - solved/solution.tsv
    same "$(blcp --start solved/solution.tsv -t summary membrane.txt | cells iterations pivots)" '1 0'
}

@test "dense indefinite matrices" {
    make-blcp indefinite 120 >symmetric.txt
    solves symmetric.txt sweep
    solves symmetric.txt lemke --method lemke
    make-blcp unsymmetric 120 >general.txt
    solves general.txt lemke
}

@test "lemke works on the few discontented variables of a large problem" {
    awk 'BEGIN { for (i = 3; i <= 6000; i++) print i, i, -1 "\n" i, i - 1, -2 "\n" i, "q", (i < 9 ? 0.25 : 3) "\n" i, "upper", 1 }' |
        cat "$CYCLE" - >large.txt
    solves large.txt lemke --method lemke
}

@test "lemke refuses before its first pivot a problem that would outgrow it" {
    # Half of the variables are infeasible at the start, and each pulls a partner along.
    awk 'BEGIN { for (i = 1; i < 6000; i += 2) print i, "q -1\n" i, i, "1\n" i + 1, i + 1, "1\n" i + 1, i, -1 }' >pairs.txt
    refused 1 'at most 5000 variables at once, and needs about 6000' blcp --method lemke pairs.txt
    run -1 --separate-stderr blcp --method lemke -t summary pairs.txt
    same "$(cells status iterations <<<"$output")" 'unsolved 0'
}

@test "--start picks among the solutions" {
    for method in single block lemke; do
        same "$(blcp --method $method --upper 1 <<<$'1 1 -2\n1 q 1' | cells z)" 0
        same "$(blcp --method $method --upper 1 --start <(printf 'z\n7\n') <<<$'1 1 -2\n1 q 1' | cells z)" 1
    done
}

@test "limits end the run without an answer" {
    make-blcp tp5 500 >problem.txt
    refused 1 'stopped by --iterations after 1 ' blcp --iterations 1 problem.txt
    refused 1 'stopped by --time-limit' blcp --time-limit 1e-6 problem.txt
}

@test "the plot draws, whatever the bounds" {
    blcp --plot "$CYCLE" | gnuplot | grep 'z between'
    blcp --plot --lower -inf <<<'1 1 1' | gnuplot | grep 'z between'
    make-blcp dominant 10000 | blcp --plot >large.gp
    [[ $(wc -l <large.gp) -lt 3100 ]]
    gnuplot large.gp | grep 'z at upper'
}

@test "the examples run" {
    run "$EXAMPLES/blcp/run.sh"
    [[ $status == 0 && $output == *'single cycles'* && $output == *'. # # #'* ]]
    awk -F , -f "$EXAMPLES/blcp/normal-equations.awk" "$EXAMPLES/blcp/spectra.csv" >fit.txt
    solves fit.txt convex
    same "$(cells state <solved/solution.tsv)" between lower between between
    [[ $(blcp --lower -inf fit.txt | cells z | sed -n 2p) == -* ]]
}

@test "a large membrane goes by multigrid, to the point that sweeps alone reach" {
    awk -v side=150 -f "$EXAMPLES/blcp/membrane.awk" >membrane.txt
    blcp --symmetric -v membrane.txt 2>log | cells z >quick
    grep -q 'multigrid: stiffness inf, 0 changes' log
    blcp --symmetric --method sweep membrane.txt | cells z | paste - quick |
        awk '($1 - $2) ^ 2 > 1e-22 { exit 1 } END { if (NR != 22500) exit 1 }'
}
