#!/usr/bin/env bats
# Pictures stay readable when the input is crowded or large.

load common

# block NAME: the rows of a datablock of the script on stdin.
block() {
    awk -v start="\$$1 << END" '$0 == "END" { inside = 0 } inside; $0 == start { inside = 1 }'
}

# texts PATTERN: "x y text" of what gnuplot writes that matches, in pixels.
texts() {
    gnuplot | awk -v pattern="$1" '
        match($0, /translate\([0-9.,]+\)/) { split(substr($0, RSTART + 10, RLENGTH - 11), at, ",") }
        /<text>/ { gsub(/<[^>]*>|\t/, ""); if ($0 ~ pattern) print at[1], at[2], $0 }'
}

# apart LEAST: so many texts at least, and no two within a line's height and their own length.
apart() {
    awk -v least="$1" '
        {
            for (i = 1; i < NR; i++)
                if ((x[i] - $1) ^ 2 < (5 * length($3)) ^ 2 && (y[i] - $2) ^ 2 < 11 ^ 2) {
                    print $3 " covers " text[i]
                    bad = 1
                }
            x[NR] = $1; y[NR] = $2; text[NR] = $3
        }
        END { print NR " texts"; exit bad || NR < least }'
}

@test "the names of points that nearly coincide do not cover each other" {
    awk 'BEGIN {
        print "id x y"; print "origin 10 1"; print "far 100 100"
        for (i = 1; i <= 9; i++) print "near" i, 50 + i / 10, 40 + i / 10
    }' >points.txt
    vrp-tabu --iterations 10 --plot points.txt | texts '^near' | apart 2
    dea -q -x x -y y --plot points.txt | texts '^near' | apart 2
    uta --max x,y --prefer 'one: far > origin' --prefer 'two: far > near1' --plot points.txt |
        texts '^near' | apart 1
}

@test "in a picture of text, no point covers its own name" {
    printf '%s\n' 'id x y' 'P 10 10' 'Q 20 45' 'R 40 31' 'S 60 72' 'T 80 53' 'U 95 23' >points.txt
    dea -q -x x -y y --plot=dumb points.txt | gnuplot >picture
    same "$(grep -o '[P-U]' picture | sort)" P Q R S T U
}

@test "grades of nearly the same weight do not cover each other on the axis" {
    printf '%s\n' period,grade 1,100 1,101 1,102 1,400 1,900 | sequence-grades --plot |
        texts '^[0-9][0-9][0-9]$' | apart 3
}

@test "a pole in a fitted curve does not flatten the data" {
    printf '%s\n' x,y -2,-0.5 -1,-1 1,1 2.01,0.5 | newton --fit 'y = a/x' --plot >fit.gp
    printf '%s\n' 'set print "range"' 'print GPVAL_Y_MIN, GPVAL_Y_MAX' | gnuplot fit.gp - >/dev/null 2>&1
    awk '{ ok = $1 <= -1 && $2 >= 1 && $2 - $1 <= 4 } END { exit !ok }' range
}

@test "the sample of a large fit shows every kind of row that takes turns" {
    awk 'BEGIN { print "x y"; for (i = 0; i < 16000; i++) print i, i % 4 }' |
        newton --fit 'y = a + b*x' --plot | block data0 | cut -f 2 | sort -u >kinds
    same "$(cat kinds)" 0 1 2 3
}

@test "a picture of the best few says of how many" {
    "$ROOT/scripts/make-alternatives" 90 3 2 5 >many.csv
    uta --ignore hidden --plot many.csv | gnuplot >values.svg
    grep -q 'the best 40 of 90' values.svg
    uta --ignore hidden --table profile --plot many.csv | gnuplot >profiles.svg
    grep -q 'The first 24 of 90' profiles.svg
}
