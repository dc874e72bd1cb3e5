#!/usr/bin/env bats
# blcp's three input forms, sound and faulty.
# shellcheck disable=SC2154 # bats sets stderr

load common

BANNER='%%MatrixMarket matrix'

# matrix_of OPTION... FILE: the 3 by 3 matrix as it is read, a column to a line: w at each unit vector.
matrix_of() {
    for column in 1 2 3; do
        awk -v j=$column 'BEGIN { print "q lower upper"; for (i = 1; i <= 3; i++) print 0, i == j, i == j }' >unit.txt
        blcp --vectors unit.txt "$@" | cells w | paste -s -d ' '
    done
}

# market KIND LINE...
market() {
    printf '%s\n' "$BANNER $1" "${@:2}" >m.mtx
    printf 'q\n-1\n-1\n-1\n' >q.csv
}

@test "the three forms, in several dresses, give one solution" {
    wanted=$(blcp <<<$'1 1 2\n1 2 1\n2 2 4\n1 q -5\n2 q -2\n1 upper 2')
    same "$(cells z <<<"$wanted")" 2 0.5
    for text in $'i;j;value\n1;UPPER;2\n1;1;1,5\n1;1;0,5\n1;2;1\n2;2;4\n1;q;-5\n2;q;-2\n2;upper;Inf' \
        $'value,i,j\n2,1,1\n1,1,2\n4,2,2\n-5,1,q\n-2,2,q\n2,1,upper' \
        $'upper,a,q,b\n2,2,-5,1\n,0,-2,4' $'q 1 2 upper\n-5 2 1 2\n-2 0 4 inf' \
        $',0,1,q,upper\n0,2,1,-5,2\n1,0,4,-2,NA' $'i,j,value,q,ub\n1,2,1,-5,2\n2,0,4,-2,1e308'; do
        same "$(blcp <<<"$text")" "$wanted"
    done
    same "$(blcp -c q=rhs <<<$'a,b,rhs,upper\n2,1,-5,2\n0,4,-2,9')" "$wanted"
    printf 'i,q,upper\n2,-2,inf\n1,-5,2\n' >v.csv
    for text in "$BANNER array real general"$'\r\n% note\r\n\r\n2 2\r\n2\r\n0\r\n1\r\n4' $'1 1 2\n1 2 1\n2 2 4' $'2,1\n0,4'; do
        same "$(blcp --vectors v.csv <<<"$text")" "$wanted"
    done
}

@test "every kind of Matrix Market file" {
    market 'coordinate real general' '3 3 4' '1 2 -.5' '3 1 1e1' '3 1 1' '2 2 0'
    same "$(matrix_of m.mtx)" '0 0 11' '-0.5 0 0' '0 0 0'
    same "$(matrix_of --negate m.mtx)" '0 0 -11' '0.5 0 0' '0 0 0'
    market 'coordinate pattern symmetric' '3 3 2' '2 1' '3 3'
    same "$(matrix_of m.mtx)" '0 1 0' '1 0 0' '0 0 1'
    market 'Coordinate Integer Skew-Symmetric' '3 3 1' '3 2 7'
    same "$(matrix_of m.mtx)" '0 0 0' '0 0 7' '0 -7 0'
    market 'array integer general' '3 3' {1..9}
    same "$(matrix_of m.mtx)" '1 2 3' '4 5 6' '7 8 9'
    market 'array real symmetric' '3 3' {1..6}
    same "$(matrix_of --symmetric m.mtx)" '1 2 3' '2 4 5' '3 5 6'
    market 'array real skew-symmetric' '3 3' 1 2 3
    same "$(matrix_of m.mtx)" '0 1 2' '-1 0 3' '-2 -3 0'
}

@test "--symmetric mirrors triplets, and warns if they are both triangles" {
    printf '1 1 5\n1 2 3\n3 2 4\n' >half.txt
    same "$(matrix_of --symmetric half.txt 2>&1)" '5 3 0' '3 0 4' '0 4 0'
    blcp --symmetric <<<$'1 2 3\n2 1 3' 2>&1 | grep 'warning.*(1, 2) and (2, 1)'
    refused 2 'this is a dense table' blcp --symmetric <<<$'a,q\n1,1'
}

@test "labels travel with their variables" {
    same "$(blcp <<<$'name,a,b,q\nx,1,0,-1\ny,0,1,-2' | cells name z)" 'x 1' 'y 2'
    same "$(blcp <<<$'name,a,b,c,q\n007,1,0,0,-1\ny,0,1,0,-2\nz,0,0,1,-3' | cells name z)" '007 1' 'y 2' 'z 3'
    same "$(blcp --vectors <(printf 'i,node,q\n2,y,-2\n1,x,-1\n') <<<$'1 1 1\n2 2 1' | cells node z)" 'x 1' 'y 2'
}

@test "faulty triplets and tables" {
    refused 2 'stdin:2: column j: index 0: indices count from 1' blcp <<<$'1 1 1\n1 0 1'
    refused 2 'stdin:2: column i: 1.5 is not a whole' blcp <<<$'1 1 1\n1.5 1 1'
    refused 2 'stdin:2: column j: "uper" is not an index' blcp <<<$'1 1 1\n1 uper 1'
    refused 2 'stdin:2: column value: "inf" is not a number' blcp <<<$'1 1 1\n1 q inf'
    refused 2 'stdin:2: column value: lower cannot be inf' blcp <<<$'1 1 1\n1 lower inf'
    refused 2 'stdin:2: column i: index 90000000 is beyond the limit' blcp <<<$'1 1 1\n90000000 1 1'
    refused 2 'stdin:2: column j: M is not square' blcp <<<$'1 1 1\n1 3 1\n2 q 1'
    refused 2 'stdin:3: column value: variable 1: lower 2 is above upper 1' blcp <<<$'1 lower 2\n1 1 1\n1 upper 1\n1 q 1'
    refused 2 'lower 0 (from --lower) is above upper -1 (from --upper)' blcp --upper -1 <<<'1 1 1'
    refused 2 'stdin:3: column upper: variable 2: lower 5 is above upper 4' blcp <<<$'a,b,q,lower,upper\n1,0,1,0,1\n0,1,1,5,4'
    refused 2 'stdin:3: M is not square: it has 2 rows and 3 columns' blcp <<<$'a,b,c,q\n1,0,0,1\n0,1,0,1'
    refused 2 'stdin:2: column a: "x" is not a number' blcp <<<$'a,b,q\nx,0,1\n0,1,1'
    refused 2 'stdin:3: column b: 1e200 is above the limit' blcp <<<$'a,b,q\n1,0,1\n0,1e200,1'
    refused 2 'name it with -c q=NAME' blcp <<<$'a,b,c,d\n1,0,0,1'
}

@test "faulty Matrix Market files" {
    faulty() {
        market "${@:2}"
        refused 2 "$1" blcp --vectors q.csv m.mtx
    }
    faulty 'm.mtx:1: column 4: the matrix is complex' 'coordinate complex general' '3 3 1' '1 1 1 1'
    faulty 'm.mtx:1: column 5: "hermitian" is not one of' 'coordinate real hermitian' '3 3 0'
    faulty 'm.mtx:2: column 2: M is not square' 'coordinate real general' '3 4 0'
    faulty 'm.mtx:3: column 1: the index 0 must be from 1 to 3' 'coordinate real general' '3 3 1' '0 1 1'
    faulty 'm.mtx:4: column 2: the index 4 must be from 1 to 3' 'coordinate real general' '3 3 1' '%' '1 4 1'
    faulty 'm.mtx:3: column 3: the value is missing' 'coordinate real general' '3 3 1' '1 1'
    faulty 'm.mtx:3: column 3: the value "nan" is not a number' 'coordinate real general' '3 3 1' '1 1 nan'
    faulty 'm.mtx:3: column 4: "2" is more than this line should hold' 'coordinate real general' '3 3 1' '1 1 1 2'
    faulty 'm.mtx:3: column 3: a skew-symmetric' 'coordinate real skew-symmetric' '3 3 1' '1 1 1'
    faulty 'm.mtx:4: more entries than the 1' 'coordinate real general' '3 3 1' '1 1 1' '2 2 1'
    faulty 'm.mtx:4: the file is truncated' 'array real general' '3 3' 1 2
    faulty 'ends before the size' 'array real general'
    market 'coordinate real general' '3 3 1' '1 4 1'
    refused 2 'stdin:4: column 2: the index 4' blcp --vectors q.csv < <(printf '%% title\n?' | cat - m.mtx)
    market 'coordinate real general' '3 3 0'
    refused 2 'give q with --vectors' blcp m.mtx
}

@test "declared sizes cost no memory" {
    market 'coordinate real general' '1000000 1000000 1000000000000' '1 1 1' '2 2 1' '3 3 1'
    refused 2 'm.mtx:5: the file is truncated: it ends after 3 of the 1000000000000' blcp --vectors q.csv m.mtx
    market 'array real general' '100000000 100000000' 1
    refused 2 'truncated' blcp --vectors q.csv m.mtx
    market 'coordinate real general' '100000000 100000000 1' '100000000 1 1'
    refused 2 'q.csv:4: there are 3 rows, but M has 100000000' blcp --vectors q.csv m.mtx
}

@test "faulty vectors and starts" {
    market 'coordinate real general' '2 2 0'
    refused 2 'q.csv:4: there are 3 rows, but M has 2' blcp --vectors q.csv m.mtx
    refused 2 ':1: 2 columns need a header' blcp --vectors <(printf '1 2\n3 4\n') m.mtx
    refused 2 ':3: column i: variable 1 is also on line 2' blcp --vectors <(printf 'i,q\n1,2\n1,4\n') m.mtx
    refused 2 'stdin:1: column j: index 4 is beyond the 3 rows of q.csv' blcp --vectors q.csv <<<'1 4 1'
    refused 2 'stdin:2: column j: give q here or in --vectors' blcp --vectors q.csv <<<$'1 1 1\n1 q 1'
    refused 2 ':3: there are 2 rows, but M has 1' blcp --start <(printf 'z\n1\n2\n') <<<'1 1 1'
}

@test "a long file reads as a short one does, faults and all" {
    make-blcp tp5 6000 >long.txt
    # A quoted cell sends the whole file through the table reader.
    sed '$s/upper/"upper"/' long.txt | blcp >wanted.tsv
    blcp long.txt | cmp - wanted.tsv
    { echo 'i,j,value' && tr ' ' , <long.txt; } | sed 's/$/\r/' | blcp | cmp - wanted.tsv
    tr ' .' ';,' <long.txt | blcp | cmp - wanted.tsv
    { printf '# note\n\n' && cat long.txt && printf '\n# end\n1 lower -0'; } | tr ' \n' '\t\r' | blcp | cmp - wanted.tsv
    next=$(($(wc -l <long.txt) + 1))
    for line in '0 1 1' '1 6001 1' '1 1 1x' '1 1' '1 1 1 1' '1 lower 2' '1 q inf' '1 1 1e101' '999999 q 1'; do
        refused 2 "stdin:$next: column" blcp < <(cat long.txt - <<<"$line")
    done
    seq 9000 | sed 's/.*/&;q;1.250/' >grouped.txt
    refused 2 'could be a decimal or thousands' blcp grouped.txt
    same "$(blcp --decimal comma grouped.txt | cells w | uniq)" 1250
}

@test "min and max are bounds in --vectors" {
    # With M = I, z is -q moved into the box.
    printf '%s\n' q,Min,max -5,0,2 3,1,4 >box.csv
    same "$(blcp --vectors box.csv <<<$'1 1 1\n2 2 1' | cells z)" 2 1
}

@test "columns that have the rows' names in another order are matched by name" {
    # 2a + b = 5 and a + 2b = 4.
    same "$(blcp 2>log <<<$'name,b,a,q\na,1,2,-5\nb,2,1,-4' | cells name z)" 'a 2' 'b 1'
    grep 'stdin: .* matched by name' log
    same "$(blcp 2>log <<<$'name,b,c,a,q\na,0,0,1,-1\nb,2,0,0,-4\nc,0,4,0,-12' | cells z)" 1 2 3
    for titles in a,b b,c; do
        same "$(blcp 2>log <<<"name,$titles,q"$'\na,2,1,-5\nb,1,2,-4' | cells z)" 2 1
        [[ ! -s log ]]
    done
}
