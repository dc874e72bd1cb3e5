#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr

load common

# book LINE...: an order book whose rolls weigh what the last column says.
book() {
    printf '%s\n' order,width,quantity,due,roll_tonnes "$@" >book.csv
}

@test "without a capacity everything is made when it is due" {
    printf 'order,width,quantity,due\nA,100330,7,2\nB,90,3,1\n' >book.csv
    run --separate-stderr aggregate-plan book.csv
    same "$(cells period order grade width quantity min max ordered due_period <<<"$output")" \
        '1 B NA 90 3 3 3 3 1' '2 A NA 100330 7 7 7 7 2'
    [[ -z $stderr ]]
    same "$(aggregate-plan -t summary book.csv | cells status cost extra)" 'optimal 0 0'
}

@test "the periods share their capacity, and the rolls cheapest to hold are made early" {
    printf 'order,width,quantity,due,roll_tonnes,holding_cost\nA,90,30,2,2,5\nB,80,30,2,2,1\n' >book.csv
    same "$(aggregate-plan --capacity 100 book.csv | cells period order quantity)" \
        '1 B 10' '2 A 30' '2 B 20'
    same "$(aggregate-plan --capacity 100 -t periods book.csv | cells capacity produced stock)" \
        '100 20 20' '100 100 0'
}

@test "extra capacity is an answer with one warning" {
    book A,90,60,1,2
    run --separate-stderr aggregate-plan --capacity 100 --penalty 7 -t summary book.csv
    same "$status $(cells status cost extra <<<"$output")" '0 optimal 140 20'
    same "$stderr" 'aggregate-plan: warning: the plan needs extra capacity: 20 tonnes in period 1'
}

@test "capacity is bought to save holding only where a penalty is named" {
    book A,90,3,3,2.0001
    same "$(aggregate-plan --capacity 6 -t summary book.csv | cells extra)" 0
    same "$(aggregate-plan -q --capacity 6 --penalty 1000 -t summary book.csv | cells extra)" 0.0003
}

@test "the tolerance spares extra capacity, but spare capacity fills the order" {
    book A,90,100,2,1
    same "$(aggregate-plan --capacity 48 --tolerance 5% book.csv | total quantity)" 96
    same "$(aggregate-plan --capacity 60 --tolerance 5% --holding-cost 99 book.csv | total quantity)" 100
    same "$(aggregate-plan --capacity 60 --tolerance 5% --profit 3 book.csv | total quantity)" 105
}

@test "a line's rows share one tolerance" {
    book A,90,100,3,1
    aggregate-plan --capacity 40 --tolerance 5% book.csv >plan.tsv
    same "$(wc -l <plan.tsv) $(total min <plan.tsv) $(total max <plan.tsv)" '4 95 105'
}

@test "priority decides which of two like lines is short" {
    printf 'order,width,quantity,due,roll_tonnes,priority\nA,90,20,1,1,2\nB,90,20,1,1,1\n' >book.csv
    same "$(aggregate-plan --capacity 38 --tolerance 10% book.csv | cells order quantity)" 'A 18' 'B 20'
}

@test "tonnes become whole rolls" {
    printf 'order,width,tonnes,due,roll_tonnes\nA,90,6.6,1,2.2\nB,90,7,1,2\nC,90,101,1,2\n' >book.csv
    same "$(aggregate-plan book.csv | cells quantity min max)" '3 3 3' '4 4 4' '51 51 51'
    same "$(aggregate-plan --tolerance 5% book.csv | cells quantity min max)" '3 3 3' '4 4 4' '51 48 53'
}

@test "a roll's weight follows from its size" {
    printf 'order,width,diameter,quantity,due\nA,2000,1400,1,1\n' >book.csv
    same "$(aggregate-plan --unit mm --core 100 --density 800 -t grades book.csv | cells tonnes)" \
        "$(awk 'BEGIN { printf "%.6f", atan2(1, 1) * (1.4 ^ 2 - 0.1 ^ 2) * 2 * 0.8 }')"
    run --separate-stderr aggregate-plan --capacity 1e9 book.csv
    [[ $stderr == *'book.csv:2: a roll comes to'*'is --unit right?' ]]
}

@test "stock goes to the earliest order of its product, however the numbers are spelt" {
    printf 'order,grade,width,quantity,due\nA,150,90,5,2\nB,150.0,90.0,5,1\nC,KL,90,5,1\n' >book.csv
    printf 'grade,width,quantity\n150.00,90,4\n150,90,3\n200,90,9\n' >stock.csv
    same "$(aggregate-plan --inventory stock.csv book.csv | cells period order grade quantity)" \
        '0 A 150 2' '0 B 150 5' '1 C KL 5' '2 A 150 3'
}

@test "dates fall into modules, weeks, months or so many days" {
    book A,9,1,2027-01-15,1 B,9,1,2027-01-21,1 C,9,1,2027-01-31,1 D,9,1,2027-03-01,1
    periods() { aggregate-plan "$@" book.csv | cells due_period period_start | xargs; }
    same "$(periods)" '1 2027-01-11 2 2027-01-21 2 2027-01-21 6 2027-03-01'
    same "$(periods --period-length week)" '1 2027-01-11 2 2027-01-18 3 2027-01-25 8 2027-03-01'
    same "$(periods --period-length month)" '1 2027-01-01 1 2027-01-01 1 2027-01-01 3 2027-03-01'
    same "$(periods --period-length 16)" '1 2027-01-15 1 2027-01-15 2 2027-01-31 3 2027-02-16'
    same "$(periods --start 2027-01-25)" '1 2027-01-25 1 2027-01-25 1 2027-01-25 5 2027-03-01'
}

@test "finished lines stay in the stream, and do not hold the start back" {
    printf '%s\n' order,width,quantity,due,produced A,9,100,2027-01-05,96 B,9,100,2027-02-05,40 >book.csv
    same "$(aggregate-plan --tolerance 5% book.csv | cells period order quantity min max period_start)" \
        '0 A 0 0 0 NA' '1 B 60 55 65 2027-02-01'
}

@test "a thousand million rolls are planned exactly" {
    book A,90,1000000000,3,2 B,80,1000000001,3,1
    aggregate-plan --capacity 1200000000 -o out book.csv >plan.tsv
    same "$(total quantity <plan.tsv) $(cells lower_bound <out/summary.tsv)" '2000000001 2400000002'
    # A tonne of idle capacity in three thousand million is still not optimal.
    cells status cost <out/summary.tsv |
        awk '{ exit !($2 - 2400000002 <= ($1 == "optimal" ? 0 : 2)) }'
}

@test "the trim loop makes room for the trim" {
    book A,40,100,2,1
    # Two rolls of 40 from 100: a quarter of a tonne of trim comes with every roll.
    aggregate-plan --capacity 100 --width 100 -o out book.csv >/dev/null
    same "$(cells extra rounds <out/summary.tsv)" '0 2'
    cells produced trim <out/periods.tsv | awk '$1 + $2 > 100 || $2 < $1 / 4 { exit 1 }'
    refused 1 'book.csv:2:' aggregate-plan --width 30 book.csv
}

@test "the trim loop shifts rolls until the lumps of trim fit" {
    # Three rolls of 100 take 3.3 tonnes of a width of 330, so 50 tonnes hold 45 rolls and no more.
    book A,100,40,1,1 B,100,50,2,1
    same "$(aggregate-plan --capacity 50 --width 330 -t periods book.csv | cells produced trim extra)" \
        '45 4.5 0' '45 4.5 0'
}

@test "a book that is too large for the exact search gets a bound" {
    "$ROOT/scripts/make-book" 600 9 6 2 >book.csv
    aggregate-plan --capacity 2250 --tolerance 5% -t summary book.csv |
        cells status cost lower_bound | awk '{ exit !($1 == "feasible" && $3 <= $2 && $2 < 1.02 * $3) }'
}

@test "the plot is a script that gnuplot runs" {
    command -v gnuplot >/dev/null || skip 'no gnuplot'
    book A,90,60,2,2
    [[ $(aggregate-plan --capacity 100 --plot book.csv | gnuplot 2>&1) == *'made early'*'</svg>'* ]]
    book
    [[ $(aggregate-plan --plot book.csv | gnuplot 2>&1) == *'</svg>'* ]]
}

@test "bad books are refused with line, column and cause" {
    bad() {
        book "$1" "${3:-Z,9,1,1,1}"
        refused 2 "$2" aggregate-plan book.csv
    }
    bad A,12O,1,1,1 'book.csv:2: column width: "12O" is not a number'
    bad A,0,1,1,1 'book.csv:2: column width: a width must be above 0'
    bad A,9,1.5,1,1 'book.csv:2: column quantity: 1.5 is not a whole number'
    bad A,9,,1,1 'book.csv:2: column quantity: the line has neither a quantity nor tonnes'
    bad A,9,1,0,1 'book.csv:2: column due: 0 is below 1'
    bad A,9,1,46377,1 'give a date such as'
    bad A,9,1,soon,1 'book.csv:2: column due: "soon" is not a date'
    bad A,9,1,2027-01-01,1 'book.csv:3: column due: dates and period numbers are mixed'
    bad A,9,1,2072-01-01,1 'book.csv:2: column due: this is period 1621' B,9,1,2027-01-01,1
    bad ,9,1,1,1 "book.csv:2: column order: the cell is empty"
}

@test "options that the book cannot serve are refused" {
    printf 'order,grade,width,quantity,due\nA,150,90,5,2\n' >book.csv
    printf 'period,capacity\n1,50\n' >periods.csv
    printf 'width,quantity\n90,1\n' >stock.csv
    refused 2 'book.csv:2: a capacity needs the weight of a roll' aggregate-plan --capacity 9 book.csv
    refused 2 'periods.csv:1: period 2 is not listed' aggregate-plan --periods periods.csv book.csv
    echo 2, >>periods.csv
    refused 2 'periods.csv:3: column capacity: the cell is empty' aggregate-plan --periods periods.csv book.csv
    refused 2 'stock.csv:1: there is no column grade' aggregate-plan --inventory stock.csv book.csv
    refused 2 'need --width or --stock' aggregate-plan --max-pieces 6 book.csv
    refused 2 '"year" is not module, week' aggregate-plan --period-length year book.csv
}
