#!/usr/bin/env bats
# newton: least squares and likelihoods, against closed forms worked out in awk.
# shellcheck disable=SC2154 # bats sets stderr

load common
load newton

# noisy ROWS FORMULA: columns x, y and w, with y an awk formula of x and some noise.
noisy() {
    awk "BEGIN { srand(1); print \"x,y,w\"
        for (i = 1; i <= $1; i++) { x = 10 * i / $1; printf \"%.9g,%.9g,%d\\n\", x, $2 + rand() - 0.5, i % 4 } }"
}

# line WEIGHT: intercept, its error, slope and its error of the rows on stdin.
line() {
    awk -F , "NR > 1 { x[NR] = \$1; y[NR] = \$2; w[NR] = $1 }"'
        END {
            for (i in x) { n += w[i] > 0; s += w[i]; mx += w[i] * x[i]; my += w[i] * y[i] }
            mx /= s; my /= s
            for (i in x) { xx += w[i] * (x[i] - mx) ^ 2; xy += w[i] * (x[i] - mx) * (y[i] - my) }
            b = xy / xx; a = my - b * mx
            for (i in x) rss += w[i] * (y[i] - a - b * x[i]) ^ 2
            v = rss / (n - 2)
            printf "%.15g %.15g %.15g %.15g\n", a, sqrt(v * (1 / s + mx * mx / xx)), b, sqrt(v / xx)
        }'
}

@test "a straight line has the textbook's estimates and errors, also with weights" {
    noisy 40000 '2 + 3 * x' >rows.csv
    newton -j 3 --fit 'y = a + b*x' rows.csv | tee fit.tsv | cells value std_error |
        near 1e-10 "$(line 1 <rows.csv)"
    newton -j 1 --fit 'y = a + b*x' rows.csv | cmp - fit.tsv
    newton --fit 'y = a + b*x' --weights w rows.csv | cells value std_error |
        near 1e-10 "$(line "\$3" <rows.csv)"
}

@test "exact data give back their parameters, from poor starts and from none" {
    awk 'BEGIN { print "x y"; for (x = 0; x <= 20; x++) printf "%d %.17g\n", x, 200 * (1 - exp(-0.5 * x)) }' >rise.txt
    for start in b1=1 b1=1,b2=9 b1=5000,b2=1e-4 b1=0,b2=0; do
        newton --fit 'y = b1*(1 - exp(-b2*x))' --start $start rise.txt | cells value | near 1e-10 200 0.5
    done
    awk 'BEGIN { print "x y"; for (x = 0; x <= 9; x++) printf "%d %.17g\n", x, 3 * x ^ 0.7 }' |
        newton --fit 'y = a*x^b' | cells value | near 1e-10 3 0.7
    # From equal starts the two terms stay equal, unless the saddle is left.
    awk 'BEGIN { print "x y"; for (x = 0; x <= 9; x += 0.5) printf "%g %.17g\n", x, 4 * exp(-2 * x) + exp(-x / 4) }' |
        newton --fit 'y = a*exp(-b*x) + c*exp(-d*x)' | cells value | sort -g | near 1e-8 0.25 1 2 4
}

@test "residuals at the last digit are measured against the decimals as typed" {
    printf 'y\n1.00000000000001\n1.00000000000003\n' | newton --fit 'y = a' | cells std_error |
        awk '{ print $1 * 1e14 }' | near 1e-3 1
}

@test "a parameter that the data cannot determine has no standard error" {
    noisy 20 '1 + 6 * x' >rows.csv
    run --separate-stderr newton --fit 'y = a + b*c*x' rows.csv
    [[ $status == 0 && $stderr == *'do not determine b, c'* ]]
    same "$(cells std_error <<<"$output" | tail -n 2)" NA NA
    cells value std_error <<<"$output" | head -n 1 | near 1e-9 "$(line 1 <rows.csv | cut -d ' ' -f 1,2)"
    same "$(newton -q --fit 'y = a + b*x' <<<$'x,y\n1,3\n2,5' | cells std_error)" NA NA
    same "$(newton -q --loss '(y - a - b)^2' rows.csv | cells std_error)" NA NA
}

@test "a minimum where the Jacobian vanishes is still found" {
    newton -q --fit 'y = a^2*x' <<<$'x,y\n1,-1\n2,-2\n3,-2' | cells value | near 1e-6 0
}

@test "fitted keeps the rows in order, and f is the sum of the squared residuals" {
    rows=$'Site;Time (s);Count\nb;1;2,5\na;1;1\nb;2;5,5\na;2;3\na;3;4'
    newton --fit 'count = k*time' --by site -o out <<<"$rows" | cells value site >fit.txt
    same "$(cut -d ' ' -f 2 fit.txt)" b a
    cut -d ' ' -f 1 fit.txt | near 1e-11 2.7 1.35714285714
    same "$(cells site count <out/fitted.tsv)" 'b 2.5' 'a 1' 'b 5.5' 'a 3' 'a 4'
    cells fitted residual <out/fitted.tsv | head -n 1 | near 1e-12 2.7 -0.2
    total f <out/summary.tsv | near 1e-12 "$(cells residual <out/fitted.tsv | awk '{ s += $1 ^ 2 } END { printf "%.15g", s }')"
    newton --fit 'count = k*time' --by site --start out/solution.tsv -t summary <<<"$rows" |
        cells iterations | near 0 0 0
}

@test "a normal likelihood gives the mean and the deviation, with their errors" {
    noisy 50 7 >rows.csv
    newton --loss 'log(sigma) + (y - mu)^2/(2*sigma^2)' rows.csv | cells value std_error |
        near 1e-9 "$(awk -F , 'NR > 1 { n++; s += $2; ss += $2 ^ 2 } END {
            d = sqrt(ss / n - (s / n) ^ 2); printf "%.15g %.15g %.15g %.15g", s / n, d / sqrt(n), d, d / sqrt(2 * n) }' rows.csv)"
    # Three successes in eight trials, as weights.
    newton --loss '-k*log(p) - (1 - k)*log(1 - p)' --weights n <<<$'k,n\n1,3\n0,5' |
        cells value std_error | near 1e-9 0.375 0.171163299220
}

@test "a logistic loss on separable data is said to have its optimum at infinity" {
    printf '%s\n' x,y 1,0 2,0 3,0 4,1 5,1 6,1 >rows.csv
    for loss in 'log(1 + exp(a + b*x)) - y*(a + b*x)' 'log(1 + exp((1 - 2*y)*(a + b*x)))'; do
        refused 1 'seems to lie at infinity, as when a predictor separates' newton --loss "$loss" rows.csv
        same "$(summary status --loss "$loss + (a^2 + b^2)/100" rows.csv)" converged
    done
    awk 'BEGIN { print "x,y"; for (i = 1; i <= 200; i++) print i / 7 "," (i > 90) }' >close.csv
    refused 1 'a tenth larger, for close.csv:' newton --loss 'log(1 + exp(a + b*x)) - y*(a + b*x)' close.csv
    refused 1 'seems to lie at infinity (f = 0' newton <<<'log(1 + exp(-x))'
}

@test "columns go by name, by a quoted title, or by number" {
    newton --fit "log(y) = a*'dry mass' + A" <<<$'dry mass,y,A\n1,1,-2\n2,1,-4' | cells value | near 1e-12 2
    newton --fit 'y = a*x' <<<$'1 2\n2 4' | cells value | near 1e-12 2
    # shellcheck disable=SC2016 # the dollars are newton's
    newton --fit '$1 = a*$3 + c' --set c=1 <<<$'3 0 1\n5 0 2' | cells value | near 1e-12 2
    same "$(newton --fit 'y = X*w' --start X=1 <<<$'x,y,w\n1,2,1\n1,4,2' | cells variable)" X
}

@test "bad data and bad formulas are refused with their place" {
    rows=$'x,y,w\n1,2,1\n2,-3,-1\n3,NA,1'
    refused 2 'stdin:4: column y: "NA" where a number' newton --fit 'y = a*x' <<<"$rows"
    rows=${rows/NA/4}
    refused 2 'stdin:3: column y: in the response, log(-3)' newton --fit 'log(y) = a*x' <<<"$rows"
    refused 2 'stdin:3: column w: a weight cannot be negative' newton --fit 'y = a*x' --weights w <<<"$rows"
    refused 2 'there is no column height' newton --fit 'height = a*x' <<<"$rows"
    refused 2 '--fit:1:4: expected "="' newton --fit 'a*x' <<<"$rows"
    refused 2 'nothing is left to find' newton --fit 'y = 2*x' <<<"$rows"
    refused 2 'x is a column, not a parameter' newton --fit 'y = a*x' --start x=1 <<<"$rows"
    refused 1 'for stdin:3, sqrt(-0.5)' newton --fit 'y = sqrt(a - x)' --start a=1.5 <<<"$rows"
    refused 2 '--by needs --fit or --loss' newton --by x <<<'x^2'
    refused 2 'the table fitted needs --fit' newton -t fitted <<<'x^2'
    refused 2 'not both' newton --fit 'y = a' --loss a <<<"$rows"
}

@test "a group that fails is named, and the summary shows the others" {
    set -- --loss 'a^2*x + a' --by g
    refused 1 'group down: diverged' newton "$@" <<<$'g,x\nup,1\ndown,-1'
    same "$(summary 'g status' "$@" <<<$'g,x\nup,1\ndown,-1')" 'up converged' 'down diverged'
}

@test "plots of a fit, where a label cannot run a command" {
    # shellcheck disable=SC2016 # the back-quotes are the label
    printf 'g,x,z,y\n`touch a`,1,1,2\n`touch a`,2,0,4\nb_c,1,2,1\nb_c,2,1,3\n' >rows.csv
    newton --fit 'y = k*x' --by g --plot rows.csv | gnuplot | grep -c 'b_c'
    newton --fit 'y = a*x + b*z' --plot rows.csv | gnuplot | grep -c 'fitted'
    newton --fit 'y = a*x + b' --view contours --plot rows.csv | gnuplot | grep -c 'Contours'
    [[ ! -e a ]]
}

@test "a fit whose parameters have no effect has stalled" {
    set -- --fit 'y = a*exp(-(x-m)^2/(2*s^2))'
    for centre in 120 50; do
        awk -v m=$centre 'BEGIN {
            print "x,y"
            for (x = m - 20; x <= m + 20; x += 10) printf "%d,%.15g\n", x, 9 * exp(-(x - m) ^ 2 / 72)
        }' >peak.csv
        refused 1 'suit the data with --start' newton "$@" peak.csv
        same "$(summary status "$@" peak.csv)" stalled
        newton "$@" --start m=$((centre - 3)),s=10 peak.csv | cells value | near 1e-8 9 $centre 6
    done
    # The Jacobian is zero here too, but at a true minimum.
    newton --fit 'y = a^2*x' <<<$'x,y\n1,-1\n2,-2' | cells value | near 1e-6 0
}

@test "a short name that is a column only in another case draws a warning" {
    printf '%s\n' t,Y,K,Dose 1,2,300,1 2,4,301,2 3,6.1,302,3 4,8,299,4 >rows.csv
    newton --fit 'y = k*t + b' rows.csv 2>log | cells variable | grep -x b
    grep 'k is taken for the column K; .* --start k=' log
    newton --fit 'y = k*t + b' --start k=1 rows.csv 2>log | cells value | near 1e-9 0 2.01
    [[ ! -s log ]]
    newton --fit 'y = a*dose + b' rows.csv 2>log | cells value | near 1e-9 2.01 0
    [[ ! -s log ]]
}

@test "a fit that ends with a pole within the data tries again" {
    awk 'BEGIN {
        print "g,x,y"
        for (g = 1; g <= 20; g++)
            for (i = 1; i <= 1500; i++) {
                x = 10 * (i * 0.618034 + g * 0.1 - int(i * 0.618034 + g * 0.1))
                print g "," x "," g * x / (2 + x) + (i * 0.414214 - int(i * 0.414214))
            }
    }' >rows.csv
    newton --fit 'y = a*x/(b+x)' --by g --start a=20,b=2 rows.csv | cells value >near.txt
    newton --fit 'y = a*x/(b+x)' --by g rows.csv 2>log | cells value | paste - near.txt >both.txt
    same "$(awk '$1 > 0 && ($1 - $2) ^ 2 < 1e-10' both.txt | wc -l)" 40
    [[ ! -s log ]]
}

@test "a pole that the data have is kept, with a warning" {
    rows=$'x,y\n0,-1\n1,-2\n3,2\n4,1\n6,0.5'
    for model in 'a/(x-b)' 'a*(x-b)^-1' 'a/(2*(x-b))*2'; do
        newton --fit "y = $model" --start a=1,b=2.2 <<<"$rows" 2>log | cells value | near 1e-9 2 2
        grep -q 'a divisor in the model changes sign' log
    done
    newton --fit 'y = a/(x-2)' <<<"$rows" 2>log | cells value | near 1e-12 2
    [[ ! -s log ]]
}

@test "growth over raw years is found" {
    awk 'BEGIN {
        print "year,y"
        for (t = 1990; t <= 2020; t++) printf "%d,%.15g\n", t, 100 * exp(0.08 * (t - 1990)) + 40
    }' >rows.csv
    newton --fit 'y = a*exp(b*year) + c' rows.csv | cells value | tail -n 2 | near 1e-7 0.08 40
}
