#!/usr/bin/env bats
# newton: minima, the article's variants, and the functions that trip minimisers.
# shellcheck disable=SC2154 # bats sets stderr

load common
load newton

ROSENBROCK='100*(y-x^2)^2 + (1-x)^2'

@test "a bare expression, silently" {
    run --separate-stderr newton --start x=-1.2,y=1 <<<"$ROSENBROCK"
    [[ $status == 0 && -z $stderr ]]
    same "$(cells variable <<<"$output")" x y
    cells value gradient <<<"$output" | near 1e-12 1 0 1 0
}

@test "the test functions reach their published minima" {
    while read -r model minimum; do
        summary f "$MODELS/$model.mod" | near 1e-9 "$minimum"
        same "$(summary status "$MODELS/$model.mod")" converged
    done <<<'arwhead 0
        bdqrtic 3983.81795058
        biggs 0
        brown-scaled 0
        cragglvy 336.423147873
        dqrtic 0
        edensch 12003.284592
        fletcbv2 -0.501429031268
        fminsurf 1
        helical 0
        maratos -1.000000000625
        miele 0
        nondquar 0
        palmer2e 2.06500092e-4
        powell-scaled 0
        schmvett -2994
        tointpsp 225.560409422
        woods 0'
    newton "$MODELS/morebv.mod" | grep -F 'x[501]' | cut -f 2 | near 1e-5 -0.16672
}

@test "every combination of search, factor and Hessian finds the minimum" {
    for search in nms armijo none; do
        for factor in gill-murray schnabel-eskow shift; do
            for hessian in exact difference; do
                set -- --search $search --factor $factor --hessian $hessian
                argmin "$ROSENBROCK" --start x=-1.2,y=1 "$@" | near 1e-6 1 1
                summary f --set n=500 "$@" "$MODELS/bdqrtic.mod" | near 1e-9 1981.01308459
            done
        done
    done
}

@test "the article's finding: Armijo crawls along a valley, and the nonmonotone search does not" {
    summary iterations --search armijo "$MODELS/rosenbrock-scaled.mod" | near 0.02 1596
    summary iterations --search armijo "$MODELS/maratos.mod" | near 0.02 3092
    (($(summary iterations --search nms "$MODELS/rosenbrock-scaled.mod") <= 12))
    (($(summary iterations --search nms "$MODELS/maratos.mod") <= 200))
}

@test "no more colours than in the article's tables 2 and 3" {
    for pair in powellsg:2 fletcbv2:1 morebv:3 tointpsp:8 dqrtic:1 arwhead:2 indef:3 bdqrtic:9 \
        nondquar:4 fminsurf:10 palmer2e:3 woods:2 denschna:1; do
        colours=$(summary colours --hessian difference --iterations 1 "$MODELS/${pair%:*}.mod")
        ((colours >= 1 && colours <= ${pair#*:}))
    done
    same "$(summary 'nonzeros colours' "$MODELS/arwhead.mod")" '2998 NA'
}

@test "section 4's function stops at the same point however it is scaled" {
    for scales in '1 1 1' '1e6 1e-6 1' '1e6 1e-6 1e12' '1 1 1e12' '1 1 1e-12'; do
        read -r a b c <<<"$scales"
        argmin 'c*((a*x - pi)^2 + (b*y - 2*pi)^2 + (a*x*b*y - 2*pi^2)^2 + 1)' \
            --set "a=$a,b=$b,c=$c" --start "x=1/$a,y=1/$b" | paste -s |
            awk -v a="$a" -v b="$b" '{ printf "%.12f %.12f\n", $1 * a, $2 * b }' |
            near 1e-10 3.14159265359 6.28318530718
    done
}

@test "neither a small nor a large f ends the search early or late" {
    argmin '1e-12*(x-3)^2' | near 1e-12 3
    argmin '1e12*(x-3)^2' | near 1e-12 3
    argmin '(x-3)^4' | near 1e-5 3
    argmin '1e9 + (x-3)^4' | near 1e-5 3
    argmin '1e12*(exp(x)-3)^2' | near 1e-11 1.09861228867
    argmin 'x/1e15 - log(x)' --start x=1 | near 1e-9 1e15
}

@test "saddles, maxima and flat points are left" {
    for factor in gill-murray schnabel-eskow shift; do
        summary f --factor $factor <<<'x^2 - y^2 + y^4' | near 1e-12 -0.25
    done
    summary f <<<'x*y + x^4 + y^4' | near 1e-12 -0.125
    summary f <<<'x^6 - x^4' | near 1e-11 -0.148148148148
    summary f <<<'var x {1..2000}; minimize f: sum {i in 1..2000} (x[i]^4 - x[i]^2);' | near 1e-12 -500
    summary f <<<'var x {1..400}; minimize f: (sum {i in 1..400} x[i]^2 - 4)^2;' | near 1e-12 0
}

@test "degenerate saddles are left, and singular minima are kept" {
    for text in '(1-x*y*z*w)^2' '(1+x*y*z*w)^2' '(1-a*b*c*d*e*f*g*h)^2' \
        'var x <= 0; var y >= 0; var z; var w; minimize f: (2 - x*y*z*w)^2;'; do
        same "$(summary status <<<"$text")" converged
        summary f <<<"$text" | near 1e-12 0
    done
    # Along y = x^2 it is t^3 - t^2/2 in t = x^2, which is -1/54 at t = 1/3.
    summary f <<<'(y-x^2)^2 - x^4/2 + x^6' | near 1e-11 -0.0185185185185
    summary f --hessian difference <<<'(y-x^2)^2 - x^4/2 + x^6' | near 1e-11 -0.0185185185185
    for text in '(y-x^2)*(y-2*x^2)' 'x^2*y^2 - x*y*z*w'; do
        refused 1 '(f = -' newton <<<"$text"
    done
    argmin '(x-3)^4' | near 1e-5 3
    argmin 'x^4 + x^5' | near 0 0
    summary f <<<"z^2 + (1 - $(echo a{1..20} | tr ' ' '*'))^2" | near 1e-12 0
    argmin 'x^4 + (y-x^2)^2' | near 0 0 0
}

@test "a function without a minimum never converges" {
    refused 1 'no minimum' newton --start x=-1 <<<'x^3'
    for text in 'x^3' x '1e-12*x' '-x^2' 'x*y' 'x*y*z' 'x^2 + y' '-log(x + 1)'; do
        same "$(summary status <<<"$text")" diverged
    done
    same "$(summary status --start x=1 <<<'x^3')" diverged
    for search in nms armijo none; do
        refused 1 '' newton --set n=50 --search $search "$MODELS/indef.mod"
    done
    same "$(summary status "$MODELS/indef.mod")" diverged
    refused 1 'no maximum' newton <<<'var x; maximize f: x^2;'
}

@test "an optimum at infinity draws a warning, and a kink is not called converged" {
    run --separate-stderr newton <<<'1 + exp(-x)'
    [[ $status == 0 && $stderr == *'lies at infinity'* ]]
    refused 1 'may not be smooth' newton --start x=1 <<<'abs(x - 3) + abs(x - y)/2'
}

@test "a step that leaves the domain is shortened, and a start outside it is explained" {
    for search in nms armijo none; do
        argmin 'x - log(x)' --start x=10 --search $search | near 1e-9 1
    done
    refused 1 'log(-1) has no finite value, at stdin:1:5' newton --start x=-1 <<<'x - log(x)'
    refused 1 'the division 1 / 0' newton <<<'x + 1/x'
    refused 1 'the power (-2) ^ 0.5' newton <<<'(x - 2)^0.5'
    argmin 'x^2' --start x=-5 | near 0 0
    argmin 'sqrt(x^2 + 1)' | near 0 0
    argmin 'x*log(x)' | near 1e-11 0.367879441171
}

@test "bounds hold, from declarations, constraints and fix" {
    model='var x {1..4} >= 0; var y <= 9; minimize f: sum {i in 1..4} (x[i] - i + 2)^2 - y;
        s.t. cap: 2*x[3] + 1 <= 2; subject to both {i in {4}}: 5 >= x[i] >= 3; fix x[2] := 7;'
    newton <<<"$model" | cells value gradient | near 1e-12 0 2 7 14 0.5 -1 3 2 9 -1
    summary gradient_norm <<<"$model" | near 0 0
    argmin 'var x >= 0; minimize f: x - 2*log(x);' | near 1e-9 2
    argmin 'var x >= 0, <= 1; minimize f: -x^2;' | near 0 1
    refused 1 'x cannot be at least 2 and at most 1' newton <<<'var x >= 2; minimize f: x; c: x <= 1;'
}

@test "a maximum is reported as it was written" {
    model='var x <= 1; maximize f: 5 - (x - 3)^2;'
    newton <<<"$model" | cells value gradient | near 0 1 4
    summary f <<<"$model" | near 0 1
    newton -t trace <<<"$model" | cells f | near 0 -4 1
}

@test "a sum of every variable makes no dense matrix" {
    # Each point of the grid with its eight neighbours.
    same "$(summary 'status nonzeros' --set p=30 "$MODELS/fminsurf.mod")" "converged $(((3 * 30 - 2) ** 2))"
    summary f --set p=30 --hessian difference "$MODELS/fminsurf.mod" | near 1e-9 1
    # x = 1/(n + 1) everywhere.
    summary f <<<'param n := 49999; var x {1..n};
        minimize f: sum {i in 1..n} x[i]^2 + (sum {i in 1..n} x[i] - 1)^2;' | near 1e-14 2e-5
}

@test "the limit is status 1, with the trace and the summary still there" {
    refused 1 'raise --iterations' newton --iterations 3 "$MODELS/woods.mod"
    same "$(summary 'status iterations' --iterations 3 "$MODELS/woods.mod")" 'limit 3'
    run --separate-stderr newton --iterations 2 -t trace --set n=4 "$MODELS/woods.mod"
    same "$status $(cells iteration f step <<<"$output" | head -n 1)" '1 0 19192 NA'
    refused 1 'raise --time-limit' newton --time-limit 0.05 --set n=20000 "$MODELS/genrose.mod"
    refused 1 'still being worked out' newton --time-limit 0.05 <<<'x^2 + sum {i in 1..3e4, j in 1..3e4} sin(i*j)'
}

@test "--start takes a solution, a family and a member, the later over the earlier" {
    newton -o out --set n=8 "$MODELS/woods.mod" >/dev/null
    same "$(ls out)" solution.tsv summary.tsv trace.tsv
    (($(summary iterations --set n=8 --start out/solution.tsv "$MODELS/woods.mod") <= 1))
    argmin "var x {1..2, {'a'}}; minimize f: sum {i in 1..2} cos(x[i,'a']);" \
        --start 'x=3, x[2,a]=3*pi+0.1' | near 1e-11 3.14159265359 9.42477796077
}

@test "threads change no byte" {
    newton -j 1 --set n=60000 "$MODELS/bdqrtic.mod" >one.tsv
    newton -j 3 --set n=60000 "$MODELS/bdqrtic.mod" | cmp - one.tsv
}

@test "SIGTERM prints the best point so far, and ends by that signal" {
    mkfifo log
    newton -v --set n=20000 "$MODELS/genrose.mod" >best.tsv 2>log &
    {
        grep -q -m 1 'iteration 3'
        kill -TERM $!
        cat >/dev/null
    } <log
    wait $! || ended=$?
    same "$ended $(wc -l <best.tsv)" '143 20001'
}

@test "plots" {
    newton --start x=-1.2,y=1 --plot <<<"$ROSENBROCK" | gnuplot | grep -c 'Contours of f'
    newton --view convergence --plot <<<"$ROSENBROCK" | gnuplot | grep -c 'gradient norm'
    for text in 'x^2' 'x^2 + y^2' '0*x*y' 'x - log(x) + (y - 1)^2'; do
        newton --start x=1 --plot=dumb <<<"$text" | gnuplot >/dev/null
    done
    refused 2 'needs two variables' newton --view contours --plot <<<'x^2'
}

@test "the example runs" {
    "$EXAMPLES/newton/run.sh" >out.txt
    same "$(grep -c '^[a-z0-9-]* *converged ' out.txt)" "$(($(find "$MODELS" -name '*.mod' | wc -l) - 1))"
    grep -q half_life out.txt
}
