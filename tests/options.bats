#!/usr/bin/env bats
# The finer points of lib/cli and lib/table, each through one tool.
# shellcheck disable=SC2154 # bats sets stderr

load common

ROWS=$'order,width,quantity\nA,45,4\nB,30,3'

# A job that keeps the search busy until it is stopped.
long_job() {
    awk 'BEGIN { srand(1); for (i = 0; i < 150; i++) print 700 + 13 * i, 5 + int(rand() * 30) }' >long.txt
}

@test "bad usage names the option and the nearest one" {
    refused 2 'unknown option --widht; did you mean --width?' cutstock --widht 100
    refused 2 '--width needs a value' cutstock --width
    refused 2 '--kerf: must be at least 0' cutstock --kerf -1
    refused 2 'did you mean 5%?' cutstock --tolerance 5
    refused 2 'did you mean patterns?' cutstock -t pattern
    refused 2 'is not one of tsv, csv, json, text' cutstock -f xml
    refused 2 'give --width or --stock, not both' cutstock -w 1 --stock s.csv
    refused 2 'unknown option --date-order' cutstock --date-order dmy
    refused 2 'nothing.csv: No such file' cutstock -w 1 nothing.csv
}

@test "formats" {
    same "$(cutstock -w100 -t items -f csv --no-header <<<"$ROWS")" '45,4,4,4,4,A' '30,3,3,3,3,B'
    same "$(cutstock -w100 -t items -f json <<<"$ROWS" | jq -c '.[1] | [.width, .order]')" '[30,"B"]'
    same "$(cutstock -w100 -t patterns -f text <<<'30 2' | head -n 2)" 'pattern      1' 'runs         1'
}

@test "-c finds a column by name or number, and the next tool knows it by its role" {
    rows=$'Qtd;Largura (cm);IEQF\n2;45,5;X'
    same "$(cutstock -w 100 -c width=largura -c quantity=1 -c codes=IEQF <<<"$rows" | cells width cut codes)" '45.5 2 X'
    refused 2 'did you mean Largura (cm)?' cutstock -w 100 -c width=Largur <<<"$rows"
    refused 2 'did you mean width?' cutstock -w 100 -c widht=Largura <<<"$rows"
}

@test "a near miss among the columns draws a warning" {
    run --separate-stderr cutstock -w 4800 <<<$'Length,Width,Qty,grad\n2400,90,4,1'
    [[ $stderr == *'taken from column "Width", not "Length"'* && $stderr == *'"grad" is not used; did you mean grade?'* ]]
    run --separate-stderr cutstock -w 4800 -c width=Length <<<$'Length,Width,Qty\n2400,90,4'
    [[ -z $stderr ]]
}

@test "--decimal comma leaves the tools' own output alone" {
    printf '[aggregate-plan cutstock assign-orders]\ndecimal = comma\n' >conf
    export ORUTILS_CONFIG=conf
    aggregate-plan <<<$'order;width;quantity;due;roll_tonnes\nA;1,125;1.000;1;1,125' | cutstock -w 4.5 |
        assign-orders -t book >book.tsv
    same "$(aggregate-plan book.tsv | cells width ordered roll_tonnes)" '1.125 1000 1.125'
}

@test "a column of dates has one order" {
    refused 2 'both day first and month first' aggregate-plan <<<$'order,width,qty,due\nA,1,1,13/04/2027\nB,1,1,04/14/2027'
}

@test "a first line with numbers is a row, unless it has words or years above numbers" {
    refused 2 'stdin:1: column 2: "NA" where a number' dea -q -x 2 -y 3 <<<$'A,NA,5\nB,2,1\nC,2,3'
    refused 2 'stdin:1: column 2: "1O" is not' dea -q -x 2 -y 3 <<<$'A,1O,5\nB,2,1\nC,2,3'
    same "$(dea -q -x 2 -y 3 <<<$'unit,2020,2021\nB,2,1\nC,2,4' | cells unit efficiency)" 'B 0.25' 'C 1'
    same "$(dea -q -x 2 -y 3 <<<'A,1,5' | cells unit)" A
}

@test "a list of columns may be given in parts" {
    units=$EXAMPLES/dea/twelve.csv
    same "$(dea -x x1 -x x2 -y y1 "$units")" "$(dea -x x1,x2 -y y1 "$units")"
}

@test "encodings" {
    wanted=$(read-table <<<$'name,n\nJoão,1')
    for encoding in UTF-16 UTF-16BE UTF-32 WINDOWS-1252; do
        same "$(iconv -t $encoding -f UTF-8 <<<$'name,n\nJoão,1' | read-table)" "$wanted"
    done
    same "$(printf 'name,n\n\xa3\xf3d\xbc,1\n' | read-table --encoding iso-8859-2 | cells name)" 'Łódź'
    iconv -f UTF-8 -t CP1251 <<<$'name,n\nМосква,1' | read-table 2>&1 | grep 'warning.*--encoding'
}

@test "workbooks and compressed files are refused with advice" {
    gzip <<<"$ROWS" >rows.gz
    refused 2 'pipe it through zcat' cutstock -w 100 rows.gz
    printf 'PK\3\4rest' >book.xlsx
    refused 2 'save the sheet as CSV' cutstock -w 100 book.xlsx
}

@test "a last row named Total draws a warning, unless quiet" {
    run --separate-stderr read-table <<<$'name,n\nA,1\nTotal,1'
    [[ $status == 0 && $stderr == *'stdin:3: the last row is named "Total"'* ]]
    run --separate-stderr read-table -q <<<$'name,n\nA,1\nTotal,1'
    [[ -z $stderr ]]
}

@test "a comment that looks like a row draws one warning, and prose draws none" {
    warning() { read-table 2>&1 >/dev/null <<<"$1"; }
    [[ $(warning $'order,width,qty\nA,30,1\n# A12,45,2') == *'stdin:3: this comment looks like a row and is skipped;'* ]]
    [[ $(warning $'order;width\n# 1;4,5\n# 2;3\n# 3;NA\n# 4;2\nA;30') == *'stdin:2: '*'as are 2 more'* ]]
    [[ $(warning $'# A12 45 2\nA 30 1\nB 20 2') == *'stdin:1: this comment'* ]]
    [[ $(warning $'better,worse,judgement\na,b,weak\n# b,c,strong') == *'stdin:3: this comment'* ]]
    for quiet in $'order,width,qty\nA,30,1\n## A12,45,2' $'order,width,qty\nA,30,1\n# red, green, blue' \
        $'order,width,qty\nA,30,1\n# A12,45' $'# seed 5\nA 30\nB 20' $'# x y\n1 2\n3 4' \
        $'# Table 1, 1994\nname,n\nA,1' $'order,width,qty\n"# A12",45,2'; do
        same "$(warning "$quiet")" ''
    done
    # blcp has a reader of its own for long files.
    make-blcp tp5 6000 >long.txt
    for line in 1 9 20000; do
        same "$(sed "${line}i # 1 1 2" long.txt | blcp 2>&1 >/dev/null | cut -d ' ' -f 3-5)" "stdin:$line: this comment"
    done
}

@test "a line end in a cell or an option does not split a message" {
    refused 2 'stdin:2: column width: "4\r\n5" is not a number' cutstock -w 100 <<<$'width,qty\n"4\r\n5",1'
    refused 2 'there is no table "a\nb"' cutstock -t $'a\nb'
    run --separate-stderr uta <<<$'n,x,"two\nlines",rank\nA,2,u,1\nB,1,v,2'
    [[ $status == 0 && $stderr == *'"two\nlines"'* ]]
}

@test "users' text stays text" {
    printf 'name,n\n=1+1,1\n"a\tb""",2\n\033[2J,3\n' >labels.csv
    read-table -f csv labels.csv >out.csv
    grep -qx "'=1+1,1" out.csv
    same "$(read-table -f json out.csv | jq -c 'map(.name)')" '["=1+1","a\tb\"","\u001b[2J"]'
    [[ $(read-table -f text labels.csv) != *$'\033'* ]]
}

@test "config: sections, relative paths, and the command line wins" {
    mkdir site
    printf 'width\n90\n' >site/stock.csv
    printf '[dea]\nrts = vrs\n[aggregate-plan cutstock]\nstock = stock.csv  # ours\n[cutstock]\ntable = patterns\nno-header\n' >site/conf
    same "$(cutstock --config site/conf <<<'45 2' | cut -f 3)" 90
    same "$(ORUTILS_CONFIG=site/conf cutstock -w 100 <<<'45 2' | cut -f 3)" 100
    printf '[cutstock]\nkerff = 1\n' >bad
    refused 2 'bad:2: unknown option kerff; did you mean kerf?' cutstock --config bad <<<'45 2'
    printf '[cutstock]\n\nkerf = wide\n' >bad
    refused 2 'bad:3: kerf: "wide" is not a number' cutstock --config bad <<<'45 2'
    printf '[cutstok]\n' >bad
    refused 2 'did you mean cutstock?' cutstock --config bad <<<'45 2'
}

@test "--output-dir writes every table, and a failure leaves the old ones whole" {
    cutstock -w 100 -f csv -o new/plan <<<"$ROWS" >cuts.csv
    cmp cuts.csv new/plan/cuts.csv
    same "$(ls -A new/plan)" cuts.csv items.csv patterns.csv summary.csv
    cp -r new/plan before
    awk 'BEGIN { for (i = 0; i < 300; i++) print 10, 1 }' >many.txt
    refused 3 'cannot write new/plan/cuts.csv' bash -c 'ulimit -f 1; cutstock -w 100 -f csv -o new/plan many.txt'
    diff -r before new/plan
}

@test "a pipe that closes in mid-table is quiet" {
    seq 200000 >many.txt
    run --separate-stderr bash -c 'trap "" PIPE; read-table many.txt | head -n 1'
    [[ -z $stderr && -n $output ]]
}

@test "a time limit gives a checked plan" {
    long_job
    same "$(cutstock -w 6900 --max-pieces 9 --time-limit 0.05 long.txt | total cut)" "$(awk '{ n += $2 } END { print n }' long.txt)"
}

@test "SIGTERM prints the best plan so far and ends by that signal" {
    long_job
    mkfifo log
    cutstock -v -w 6900 --max-pieces 9 --time-limit 600 long.txt >plan.tsv 2>log &
    {
        read -r
        kill -TERM $!
        cat >/dev/null
    } <log
    wait $! || ended=$?
    same "$ended $(total cut <plan.tsv)" "143 $(awk '{ n += $2 } END { print n }' long.txt)"
}

@test "cells that look like rows of numbers read back under our own header" {
    printf 'a,b,c\n12,1 34,5 6\n' >blanks.csv
    same "$(read-table blanks.csv | cells b)" '1 34'
    { printf 'name\tlist\n' && seq 20 | sed 's/$/\t1,2,3,4,5,6,7,8,9,10,11,12/'; } >commas.tsv
    read-table commas.tsv | cmp - commas.tsv
}
