#!/usr/bin/env bats

load common

# cuts MORE_COLUMNS ROW...: a planner's own table of cuts.
cuts() {
    printf '%s\n' "pattern,runs,layout,width,cut$1" "${@:2}" >cuts.csv
}

# Each job on a line: its runs, then its orders in knife order.
jobs_of() {
    assign-orders "$@" | cells position runs order |
        awk '$1 == 1 { printf "%s%s", (NR > 1 ? "\n" : ""), $2 } { printf " %s", $3 } END { print "" }'
}

@test "within a width rolls go by due date, then priority" {
    cuts ,order,due,priority 1,5,30+30,30,10,C,2027-01-09,1 \
        2,4,30+40,30,2,B,2027-01-05,2 2,4,30+40,30,2,A,2027-01-05,1 2,4,30+40,40,4,D,2027-01-01,1
    same "$(jobs_of cuts.csv)" '1 A A' '1 B B' '3 C C' '4 C D'
}

@test "equally urgent orders share a job rather than make two" {
    cuts ,order 1,10,30+30,30,10,A 1,10,30+30,30,10,B
    same "$(jobs_of cuts.csv)" '10 A B'
}

@test "an order's rolls are brought together" {
    cuts ,order 1,4,30+50,30,2,A 1,4,30+50,30,2,B 1,4,30+50,50,4,X \
        2,4,30+60,30,2,A 2,4,30+60,30,2,B 2,4,30+60,60,4,Y
    same "$(jobs_of cuts.csv)" '4 A X' '4 B Y'
}

@test "codes that the stream keeps apart stay apart without --incompatible" {
    cuts ,order,due,codes 1,4,30+50,30,4,A,2,DRY 1,4,30+50,50,4,X,2,DRY \
        2,4,30+60,30,4,B,1,WET 2,4,30+60,60,4,Y,2,WET
    same "$(jobs_of cuts.csv)" '4 A X' '4 B Y'
    printf 'code,with\nDRY,FOOD\n' >rules.csv
    same "$(jobs_of --incompatible rules.csv cuts.csv)" '4 B X' '4 A Y'
}

@test "--incompatible splits a pattern's runs, or says that no deal can" {
    printf 'code,with\nDRY,WET\n' >rules.csv
    cuts ,order,codes 1,4,30+30,30,4,A,DRY 1,4,30+30,30,4,B,WET
    same "$(jobs_of --incompatible rules.csv cuts.csv | sort)" '2 A A' '2 B B'
    cuts ,order,codes 1,4,30+30,30,3,A,DRY 1,4,30+30,30,5,B,WET
    refused 1 "cuts.csv:2: no deal of this group's rolls keeps incompatible codes apart, such as DRY and WET" \
        assign-orders --incompatible rules.csv cuts.csv
    cuts ,order,codes '1,4,30,30,4,A,WET;DRY'
    refused 1 'order A has both DRY and WET' assign-orders --incompatible rules.csv cuts.csv
}

@test "codes are dealt anew over up to 256 sets that may run together, and 64 combinations" {
    # Of each of N pairs a set holds one code, so there are 2^N sets. Runs of one order each would do.
    pairs() {
        awk -v pairs="$1" 'BEGIN {
            print "code,with" >"rules.csv"
            print "pattern,runs,layout,width,cut,order,codes"
            for (i = 1; i <= pairs; i++) {
                print "P" i ",Q" i >"rules.csv"
                print i ",2,30+30,30,2,A" i ",P" i "\n" i ",2,30+30,30,2,B" i ",Q" i
            }
        }' >cuts.csv
    }
    pairs 8
    same "$(jobs_of --incompatible rules.csv cuts.csv | awk '
        { rolls += 2 * $1 } $2 != $3 && substr($2, 2) == substr($3, 2) { clashes++ }
        END { print rolls, clashes + 0 }')" '32 0'
    pairs 9
    refused 1 'no deal of this group'"'"'s rolls was found that keeps' assign-orders --incompatible rules.csv cuts.csv
    pairs 33
    refused 1 'was found that keeps' assign-orders --incompatible rules.csv cuts.csv
}

@test "the defect and the remnant are positions, and only the remnant goes to stock" {
    cuts ,order,stock_width,remnant '1,3,30+[5]+30,30,6,A,100,25'
    same "$(jobs_of cuts.csv)" '3 A defect A stock'
    same "$(assign-orders -t stock cuts.csv | cells width quantity)" '25 3'
    same "$(assign-orders -t summary cuts.csv | cells trim_percent)" 15
}

@test "--orders deals bare widths to a book, and the rest to stock" {
    printf '%s\n' order,width,quantity,due,produced,note A,30,6,2,1,a B,30,4,1,0,b C,50,3,1,0,c >book.csv
    printf 'pattern,runs,layout\n1,5,30+30\n2,2,50+20\n' >patterns.csv
    assign-orders --orders book.csv -o out patterns.csv >/dev/null
    same "$(jobs_of --orders book.csv patterns.csv)" '2 B B' '2 A A' '1 A stock' '2 C stock'
    same "$(cells order cut missing status <out/orders.tsv)" 'A 5 0 met' 'B 4 0 met' 'C 2 1 short'
    same "$(cells order quantity due produced note <out/book.tsv)" 'A 6 2 6 a' 'B 4 1 4 b' 'C 3 1 2 c'
    same "$(cells width quantity <out/stock.tsv)" '20 2' '30 1'
    refused 2 'unless --orders is given' assign-orders patterns.csv
}

@test "--orders will not guess a grade" {
    printf '%s\n' order,grade,width,quantity,due A,150,30,1,1 B,200,30,1,1 >book.csv
    cuts '' 1,1,30+30,30,2
    refused 2 'book.csv:3: line 2 has this width in another grade' assign-orders --orders book.csv cuts.csv
}

@test "an order that is cut after its period is late" {
    printf '%s\n' period,pattern,runs,layout,width,cut,order,quantity,due_period \
        2,1,2,30+40,30,2,A,2,1 2,1,2,30+40,40,2,B,2,2 2,0,0,NA,50,0,C,1,2 >cuts.csv
    same "$(assign-orders -t orders cuts.csv | cells order last_period status)" \
        'A 2 late' 'B 2 met' 'C NA short'
    same "$(assign-orders -t summary cuts.csv | cells orders met short late jobs)" '3 1 1 1 1'
}

@test "a thousand million runs are dealt exactly" {
    cuts ,order,due 1,1000000000,30+30+30,30,1000000001,A,1 1,1000000000,30+30+30,30,1999999999,B,2
    same "$(jobs_of cuts.csv)" '333333333 A A A' '1 A A B' '666666666 B B B'
}

@test "a stream that does not add up is refused" {
    cuts ,order 1,5,30+30,30,9,A
    refused 2 'cuts.csv:2: column cut: pattern 1 yields 10 rolls of width 30, but its rows cut 9' \
        assign-orders cuts.csv
    cuts ,order 1,5,30+40,30,5,A
    refused 2 'yields 5 rolls of width 40, but its rows cut 0' assign-orders cuts.csv
    cuts ,order 1,5,30+40,30,5,A 1,4,30+40,40,5,B
    refused 2 'cuts.csv:3: pattern 1 has other runs or another layout on line 2' assign-orders cuts.csv
    cuts ,order,row,max 1,5,30,30,5,A,1,8 2,5,30,30,5,A,1,8
    refused 2 'cuts.csv:3: column cut: this makes 10 rolls for a row whose max is 8' assign-orders cuts.csv
    cuts ,order,book_line 1,5,30,30,5,A,1 2,5,30,30,5,B,1
    refused 2 'cuts.csv:3: column book_line: line 2 has this number' assign-orders cuts.csv
    cuts ,stock_width 1,5,30+30,30,10,50
    refused 2 'column layout: it takes 60 of a stock width of 50' assign-orders cuts.csv
    refused 2 'there is no column pattern; the input should be the cuts table of cutstock' \
        assign-orders "$EXAMPLES/mill/orders.csv"
}
