#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr

load common

CLASSIC=$'45 97\n36 610\n31 395\n14 211'

# stock_for ROWS OPTION...: status and stock pieces.
stock_for() {
    local rows=$1
    shift
    cutstock --table summary "$@" <<<"$rows" | cells status stock_used
}

@test "Chvátal's example takes 453 stock pieces, over a bound of 452.25" {
    same "$(cutstock -w 100 -t summary <<<"$CLASSIC" | cells status stock_used lower_bound lp_bound pieces)" \
        'optimal 453 453 452.25 1313'
}

@test "the tables have the columns of the contract" {
    cutstock -w 100 -o out <<<$'grade,width,quantity,note\n150,30,2,x' >/dev/null
    same "$(head -qn 1 out/{cuts,patterns,items,summary}.tsv | tr '\t' ' ')" \
        'grade pattern runs stock_width layout width cut quantity note row trim remnant' \
        'grade pattern runs stock_width layout trim remnant' \
        'grade width quantity min max cut note' \
        'grade status stock_used lower_bound lp_bound patterns pieces trim trim_percent cost seconds'
}

@test "decimals and fractions are exact" {
    same "$(stock_for '33.3 3' -w 99.9)" 'optimal 1'
    same "$(stock_for '33.31 3' -w 99.9)" 'optimal 2'
    same "$(cutstock -w 96 -t patterns <<<$'23 5/8 2\n24 3/8 2' | cells runs layout trim)" \
        '1 24.375+24.375+23.625+23.625 0'
    same "$(cutstock -w 100 -t patterns <<<'100/3 3' | cells layout trim)" '100/3+100/3+100/3 0'
}

@test "a kerf lies between pieces, and an edge on both sides" {
    same "$(stock_for '1000 1' -w 1000 --kerf 3)" 'optimal 1'
    same "$(stock_for '499 2' -w 1000 --kerf 3)" 'optimal 2'
    same "$(stock_for '498.5 2' -w 1000 --kerf 3)" 'optimal 1'
    same "$(stock_for '490 2' -w 1000 --edge 10)" 'optimal 1'
    same "$(stock_for '490.5 2' -w 1000 --edge 10)" 'optimal 2'
}

@test "nothing is cut above the order" {
    same "$(cutstock -w 100 <<<'30 1' | cells runs layout cut)" '1 30 1'
}

@test "huge quantities are solved and proven" {
    same "$(stock_for $'45 1000000000\n10 1000000000' -w 100)" 'optimal 550000000'
    same "$(stock_for $'45 97000000000\n36 610000000000\n31 395000000000\n14 211000000000' -w 100)" \
        'optimal 452250000000'
}

@test "rows of one width each get their own pieces" {
    same "$(cutstock -w 100 -t items <<<$'order,width,qty\nA,30,2\nB,30,5' | cells order cut)" 'A 2' 'B 5'
}

@test "an optimum above the rounded-up bound is proven" {
    # 5 runs would have one unit to spare, and no pattern wastes exactly one.
    same "$(cutstock -w 30 -t summary <<<$'15 3\n10 5\n6 9' | cells status stock_used lower_bound)" 'optimal 6 6'
}

@test "a tolerance saves stock, and then keeps close to the quantity" {
    same "$(cutstock -w 100 --tolerance 10% -t items <<<'25 42' | cells min max cut)" '38 46 40'
}

@test "a filler fills trim and never costs stock; a row of which nothing is cut stays" {
    same "$(cutstock -w 100 <<<$'width,quantity,min\n70,3,3\n30,9,0\n40,9,0' | cells pattern width cut)" \
        '1 70 3' '1 30 3' '0 40 0'
}

@test "groups are cut apart, and period 0 passes uncut" {
    rows=$'period,grade,width,quantity\n0,150,50,4\n1,150,50,1\n1,150.0,50,1\n1,200,50,1'
    same "$(cutstock -w 100 <<<"$rows" | cells period grade pattern runs cut row)" \
        '0 150 0 0 0 1' '1 150 1 1 1 2' '1 150 1 1 1 3' '1 200 2 1 1 4'
    same "$(stock_for "$rows" -w 150 --by period)" 'optimal 1'
}

@test "a pattern uses min-used or leaves a remnant, which takes a knife" {
    same "$(cutstock -w 100 --min-used 90 --min-remnant 25 --max-pieces 3 -t patterns <<<'24 3' |
        cells layout trim remnant)" '24+24 0 52' '24 0 76'
}

@test "a defect is cut out as a roll of its own" {
    same "$(cutstock -w 100 --defect 45:50 -t patterns <<<$'50 1\n20 2' | cells layout trim)" '20+20+[10]+50 10'
}

@test "incompatible codes get runs of their own" {
    printf 'A,B\n' >pairs.csv
    rows=$'width,quantity,codes\n50,1,A;X\n50,1,B'
    same "$(stock_for "$rows" -w 100)" 'optimal 1'
    same "$(stock_for "$rows" -w 100 --incompatible pairs.csv)" 'optimal 2'
    same "$(stock_for $'width,qty,code\n50,1,"x, a"\n50,1,b' -w 100 --incompatible pairs.csv)" 'optimal 2'
}

@test "stock is chosen by cost, within the supply" {
    printf 'width,cost,available\n100,10,\n60,5.5,2\n' >stock.csv
    same "$(cutstock --stock stock.csv -t summary <<<'55 3' | cells status stock_used cost lower_bound)" \
        'optimal 3 21 21'
}

@test "without costs, the fewest stock pieces and then the narrowest" {
    printf 'width\n100\n60\n' >stock.csv
    same "$(cutstock --stock stock.csv -t patterns <<<'50 3' | cells stock_width layout)" '100 50+50' '60 50'
}

@test "stock by grade, by row, and shared between groups" {
    printf 'grade,width\n150,100\n200,90\n' >stock.csv
    same "$(stock_for $'grade,width,qty\n150,50,2\n200,50,2' --stock stock.csv)" 'optimal 1' 'optimal 2'
    same "$(stock_for $'width,qty,stock_width\n50,2,100\n50,2,90')" 'optimal 1' 'optimal 2'
    printf 'width,available\n100,1\n50,\n' >stock.csv
    same "$(stock_for $'grade,width,qty\n150,50,2\n200,50,2' --stock stock.csv)" 'optimal 1' 'optimal 2'
}

@test "a group that shared stock leaves with too little goes first" {
    printf 'width,available\n100,1\n50,5\n' >stock.csv
    same "$(stock_for $'grade,width,qty\nA,40,2\nB,90,1' --stock stock.csv)" 'optimal 2' 'optimal 1'
}

@test "fixed patterns stay as they are, and the rest is solved round them" {
    printf 'runs,layout\n2,20+50\n' >fixed.csv
    same "$(cutstock -w 100 --fix fixed.csv -t patterns <<<$'50 4\n20 2' | cells runs layout)" '2 20+50' '1 50+50'
}

@test "a whole plan can be fixed again" {
    cutstock -w 100 --defect 47:50 -t patterns <<<"$CLASSIC" >plan.tsv
    cutstock -w 100 --defect 47:50 -t patterns --fix plan.tsv <<<"$CLASSIC" | cmp - plan.tsv
}

@test "pull-ahead fills trim with later rolls, which are not cut again" {
    rows=$'period,diameter,width,quantity,any_diameter\n1,125,70,3,no\n2,125,30,2,no\n2,140,30,1,no\n2,140,29,1,yes\n3,125,30,1,no'
    same "$(cutstock -w 100 --pull-ahead 1 <<<"$rows" | cells row period diameter cut planned_period | sort -u |
        awk '$1 > 1')" '2 1 125 2 2' '3 2 140 1 2' '4 1 125 1 2' '5 3 125 1 3'
}

@test "a fixed pattern may hold early rolls, and keeps its own from being pulled" {
    rows=$'period,width,quantity\n1,70,3\n2,30,3\n2,65,2'
    printf 'period,runs,layout\n1,1,70+30\n2,2,65+30\n' >fixed.csv
    same "$(cutstock -w 100 --pull-ahead 1 --fix fixed.csv -t patterns <<<"$rows" | cells period runs layout)" \
        '1 2 70' '1 1 70+30' '2 2 65+30'
}

@test "fixed patterns find rows whose codes agree" {
    printf 'A,B\n' >pairs.csv
    printf 'runs,layout\n1,50+40\n1,50+45\n' >fixed.csv
    for code in A B; do
        rows=$(printf 'width,qty,codes\n50,1,A\n50,1,\n40,1,\n45,1,%s\n' $code)
        same "$(stock_for "$rows" -w 100 --incompatible pairs.csv --fix fixed.csv)" 'optimal 2'
    done
}

@test "a setup cost buys fewer patterns with more stock" {
    same "$(cutstock -w 100 -t summary <<<'25 9' | cells stock_used patterns)" '3 1'
    same "$(cutstock -w 100 -t summary <<<'25 10' | cells stock_used patterns)" '3 2'
    same "$(cutstock -w 100 --setup-cost 3 -t summary <<<'25 10' | cells stock_used patterns)" '5 1'
}

@test "BPPLIB files, in both forms" {
    same "$(stock_for $'2\r\n100\r\n60 2\r\n40 2\r' --from bpp)" 'optimal 2'
    same "$(stock_for $'3\n100\n60\n40\n60' --from bpp)" 'optimal 2'
    refused 2 'stdin:4: the file declares 3 rows, but has 2' cutstock --from bpp <<<$'3\n100\n60 2\n40 2'
    refused 2 'stdin:1: column 1: a BPPLIB file has the number of rows' cutstock --from bpp <<<"$CLASSIC"
}

@test "a row that no pattern can hold is named with its rule" {
    refused 1 'stdin:2: column width: 120 cannot be cut: it is wider than the usable width of 98' \
        cutstock -w 100 --edge 1 <<<$'30 1\n120 1'
    refused 1 '60 cannot be cut: it fits on neither side of --defect' cutstock -w 100 --defect 45:50 <<<'60 1'
    refused 1 'meets --min-used' cutstock -w 100 --min-used 90 <<<$'80 1\n45 2'
    refused 1 'meets --min-pieces' cutstock -w 100 --min-pieces 3 <<<$'80 1\n30 3'
    printf 'A B\n' >pairs
    refused 1 'its own codes A and B' cutstock -w 100 --incompatible pairs <<<$'width,qty,codes\n50,1,B;A'
}

@test "quantities that the rules or the supply cannot meet" {
    refused 1 'no patterns that meet --min-used add up' cutstock -w 100 --min-used 90 <<<'45 3'
    same "$(stock_for '45 3' -w 100 --min-used 90 --tolerance 34%)" 'optimal 1'
    printf 'width,available\n100,2\n' >stock.csv
    refused 1 'the stock available in stock.csv is too little' cutstock --stock stock.csv <<<'60 3'
    run --separate-stderr cutstock --stock stock.csv -t summary <<<'60 3'
    same "$status $(cells status stock_used <<<"$output")" '1 infeasible NA'
}

@test "rules that contradict each other" {
    refused 2 '--min-pieces 4 is above --max-pieces 3' cutstock -w 100 --min-pieces 4 --max-pieces 3 <<<'5 9'
    refused 2 '--min-used is more than the usable width of 90' cutstock -w 100 --edge 5 --min-used 95 <<<'5 9'
    refused 2 '--edge leaves nothing' cutstock -w 100 --edge 50 <<<'5 9'
    refused 2 '--defect lies beyond' cutstock -w 100 --defect 100:110 <<<'5 9'
    refused 2 'is not FROM:TO' cutstock -w 100 --defect 50:40 <<<'5 9'
    refused 2 'Give --width or --stock' cutstock <<<'5 9'
}

@test "a fixed pattern that breaks a rule" {
    printf 'runs,layout\n1,30+30+30\n' >fixed.csv
    refused 2 'fixed.csv:2: column layout: the fixed pattern breaks --max-pieces' \
        cutstock -w 100 --max-pieces 2 --fix fixed.csv <<<'30 9'
    refused 2 'breaks the usable width' cutstock -w 89 --fix fixed.csv <<<'30 9'
    refused 2 'more of a width than is ordered' cutstock -w 100 --fix fixed.csv <<<'30 2'
    refused 2 'no order of its group has: 30' cutstock -w 100 --fix fixed.csv <<<'31 9'
}

@test "bad rows" {
    refused 2 'stdin:2: column width: "12O" is not a number' cutstock -w 100 <<<$'width,qty\n12O,1'
    refused 2 'column width: a width must be above 0' cutstock -w 100 <<<'0 1'
    refused 2 'column quantity: -1 is below 0' cutstock -w 100 <<<'5 -1'
    refused 2 'column min: 3 is above the quantity' cutstock -w 100 <<<$'width,qty,min\n5,2,3'
    refused 2 'limit of 10000 pieces' cutstock -w 100 <<<'0.001 50000'
}

@test "a header without rows is an empty job" {
    same "$(cutstock -w 100 -t patterns <<<'width,quantity' | tr '\t' ' ')" 'pattern runs stock_width layout trim remnant'
}

@test "the plan depends neither on the threads nor on the table asked for" {
    awk 'BEGIN { srand(3); print "grade,width,qty"
        for (i = 0; i < 60; i++) print i % 5 "," 70 + int(rand() * 190) "," 1 + int(rand() * 30) }' >rows.csv
    cutstock -w 660 --iterations 20 -j 1 rows.csv >one.tsv
    cutstock -w 660 --iterations 20 -j 4 -o out rows.csv | cmp - one.tsv
    same "$(total cut <one.tsv)" "$(tr , '\t' <rows.csv | total qty)"
}

@test "thousands of distinct widths get a plan" {
    awk 'BEGIN { for (i = 1; i <= 2500; i++) print 5000 + i, 1 "\n" 5000 - i, 1 }' >rows.txt
    same "$(cutstock -w 10000 -t summary rows.txt | cells status stock_used trim)" 'optimal 2500 0'
}

@test "the plot shows each width" {
    cutstock -w 100 --plot <<<"$CLASSIC" | gnuplot >plan.svg 2>errors
    [[ ! -s errors ]]
    grep -q '453 stock pieces' plan.svg
    grep -q '>36<' plan.svg
}

@test "the example runs" {
    run "$EXAMPLES/cutting/run.sh"
    [[ $status == 0 && $output == *'(optimal)'* ]]
}

@test "any part of a plan that pulls ahead can be fixed" {
    # Period 1 needs period 2's only rolls of 22, so period 2's patterns must pull from period 3.
    printf '%s\n' period,width,quantity 1,46,1 2,22,4 2,56,1 3,22,2 >orders.csv
    printf '%s\n' period,runs,layout 1,1,46+22+22 2,1,22+22+22+22 >fixed.csv
    same "$(cutstock -w 100 --pull-ahead 1 --fix fixed.csv -t patterns orders.csv | cells period layout | sort)" \
        '1 46+22+22' '2 22+22+22+22' '2 56'
}
