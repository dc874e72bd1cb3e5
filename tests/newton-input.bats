#!/usr/bin/env bats
# newton: how models are saved, and what is said of bad ones.
# shellcheck disable=SC2154 # bats sets stderr

load common
load newton

@test "a syntax error has its line, its column and a caret" {
    run --separate-stderr newton <<<$'var x;\r\nminimize f:\t(x + * 2);'
    same "$status $output$stderr" '2 newton: stdin:2:18: expected a number, a name or "(", not "*"' \
        '    minimize f: (x + * 2);' '                     ^'
    refused 2 'stdin:1:2: expected an operator, not "x"; a product needs *' newton <<<'2x'
    refused 2 'stdin:1:3: this bracket is never closed' newton <<<'1+(x'
    refused 2 'the comment is never closed' newton <<<'x /* y'
    refused 2 'expected ";", not "minimize"' newton <<<$'var x\nminimize f: x^2;'
    refused 2 'did you mean minimize?' newton <<<'var x; minimze f: x^2;'
    refused 2 'use --fit' newton <<<$'x,y\n1,2'
    refused 2 'the text ends' newton <<<'# nothing'
}

@test "names are checked" {
    refused 2 'unknown function sqr; did you mean sqrt?' newton <<<'sqr(x)'
    refused 2 'atan2 takes two arguments' newton <<<'atan2(x)'
    refused 2 'speeed is not declared; did you mean speed?' newton <<<'var speed; minimize f: speeed;'
    refused 2 'x is already declared' newton <<<'var x; param x;'
    refused 2 'x takes 1 subscript, not 2' newton <<<'var x {1..2}; minimize f: x[1,1];'
    refused 2 'no objective' newton <<<'var x;'
    refused 2 'n has no value; give it one with --set' newton <<<'param n; var x {1..n}; minimize f: 1;'
    refused 2 'a is defined by itself' newton <<<'param a := a + 1; minimize f: a;'
    run --separate-stderr newton --start e=1,x=1 <<<'(e^x - 2)^2'
    [[ $stderr == *'the exponential function is exp()'* ]]
}

@test "a subscript out of range is named" {
    refused 2 'stdin:1:48: x[51] is out of range: the subscripts are 1..50' \
        newton <<<'var x {1..50}; minimize f: sum {i in 1..50} (1-x[i+1])^2;'
    refused 2 'x[51] is out of range' newton <<<'var x {1..50}; minimize f: sum {i in 1..99} x[i]^2;'
    refused 2 'x[1.5] is out of range' newton <<<'var x {1..50}; minimize f: x[3/2];'
    refused 2 'a[3] is out of range' newton <<<'param a {1..2}; minimize f: 1; data; param a := 3 1;'
    refused 2 'a[1] is given twice' newton <<<'param a {1..2}; minimize f: 1; data; param a := 1 1 1 2;'
    refused 2 'a[2] has no value' newton <<<'param a {1..2}; minimize f: a[2]; data; param a := 1 1;'
    refused 2 'cannot depend on a variable' newton <<<'var x {1..2}; minimize f: x[x[1]];'
}

@test "what is more than a bound is refused by name" {
    refused 2 'budget is a constraint' newton <<<'var x; var y; minimize f: x; s.t. budget: x + y <= 1;'
    refused 2 'disc[2] is a constraint' \
        newton <<<'var x; minimize f: x; s.t. disc {i in 1..2}: (if i = 1 then x else x^2) <= 1;'
    refused 2 'k is integer' newton <<<'var k integer; minimize f: k;'
    argmin 'var x; minimize f: (x - 2)^2; s.t. disc: x^2 <= 1; drop disc;' | near 1e-12 2
}

@test "--set overrides a parameter, within its declared limits" {
    model='param n integer, >= 1, default 2; var x; minimize f: (x - n)^2; data; param n := 3; let n := 4;'
    argmin "$model" | near 0 4
    argmin "$model" --set n=9 --set 'n = 2*3' | near 0 6
    refused 2 'n is 0, but must be >= 1' newton --set n=0 <<<"$model"
    refused 2 'must be an integer' newton --set n=1.5 <<<"$model"
    switch='param on binary default 1; var x; minimize f: (x - 5 * on)^2;'
    refused 2 'on is 2, but must be 0 or 1' newton --set on=2 <<<"$switch"
    argmin "$switch" | near 0 5
    refused 2 'has no parameter x; a variable takes --start' newton --set x=1 <<<"$model"
    refused 2 'no variable n; a parameter takes --set' newton --start n=1 <<<"$model"
    refused 2 '--start: "one" is not a number' newton --start x=one <<<"$model"
    refused 2 'a decimal takes a point' newton --start x=1,5 <<<"$model"
    printf 'variable,value\nx,1\nz,2\n' >start.csv
    refused 2 'start.csv:3: column variable: there is no variable z' newton --start start.csv <<<"$model"
}

@test "sizes and nesting past the limits are refused at once" {
    refused 2 'the limit is 100000000' newton <<<'var x {1..1e12}; minimize f: x[1];'
    refused 2 'the limit is 20000000' newton <<<'var x {1..1e4, 1..1e4}; minimize f: x[1,1];'
    refused 2 'the loops pass the limit' newton <<<'sum {i in 1..1e6} sum {j in 1..1e6} (x - i*j)^2'
    refused 2 'the loops pass the limit' newton <<<'sum {i in 1..1e6, j in 1..1e6: i = -j} x'
    refused 2 'the set passes the limit' newton --time-limit 9 <<<'set S := {i in 1..2e4, j in 1..i}; minimize f: card(S);'
    refused 2 'the set passes the limit' newton --time-limit 9 <<<'set S := {1..2, 1..1e8}; minimize f: card(S);'
    refused 2 'x passes the limit' newton --time-limit 9 <<<'var x {i in 1..1e4, j in 1..i}; minimize f: x[1,1];'
    # The place is that of the sum, not of the term that would have been one too many.
    for sums in '{i in 1..2e4, j in i+1..2e4}' '{i in 1..2e4} sum {j in 1..2e4}'; do
        refused 2 '1:29: the objective passes the limit' newton <<<"var x {1..2e4}; minimize f: sum $sums (x[i] - x[j])^4;"
    done
    for piece in '(' - 'sin(' 'x^' 'if x then '; do
        awk -v piece="$piece" 'BEGIN { for (i = 0; i < 100000; i++) printf "%s", piece; print "x" }' >deep.txt
        refused 2 'the nesting passes the limit of 1000' newton deep.txt
    done
    awk 'BEGIN { print "param p0 := 1;"; for (i = 1; i < 20000; i++) print "param p" i " := p" i - 1 " + 1;"
        print "minimize f: p19999;" }' >chain.mod
    refused 2 'nest too deeply' newton chain.mod
}

@test "counting a long set ahead loses none of its members" {
    summary f <<<'set S := {i in 1..1100, j in 1..(if i < 30 then 2e4 else 1)}; var x; minimize f: x^2 + card(S);' |
        near 0 581071
}

@test "a generated model spells out thousands of terms" {
    awk 'BEGIN {
        for (i = 1; i <= 5000; i++) printf "var x%d >= 0.0 ,  := 1.0d+0;\n", i
        printf "minimize obj: 0"
        for (i = 1; i <= 5000; i++) printf " + (x%d - %d.0)*(x%d - %d.0)\n", i, i, i, i
        print ";" }' | newton | total value | near 1e-12 12502500
}

@test "a model may be saved in any encoding, with any line ends" {
    model=$'# João\nvar θ;\nminimize f: (θ − 2)^2; # end'
    for encoding in UTF-8 UTF-16; do
        for end in '\n' '\r\n' '\r'; do
            awk -v ORS="$end" 1 <<<"$model" | iconv -f UTF-8 -t $encoding | newton | cells value | near 0 2
        done
    done
}
