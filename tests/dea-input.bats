#!/usr/bin/env bats
# What dea reads, what it refuses, and its pictures and documents.

load dea

@test "factors go by name, number, range or tag" {
    wanted=$(twelve -x x1,x2 -y y1,y2)
    same "$(twelve -x 2-3 -y y1-y2)" "$wanted"
    same "$(sed 's/^unit.*/unit,(I)x1,(i) x2,y1{O},y2 {o}/' "$TWELVE" | dea)" "$wanted"
    same "$(grep '^[0-9]' "$TWELVE" | dea -x 2,3 -y 4,5)" "$wanted"
    same "$(grep -v '#' "$TWELVE" | cut -d , -f 2- | dea -x x1,x2 -y y1,y2)" "$wanted"
    same "$(grep -v '#' "$TWELVE" | tr ,. ';,' | dea -x x1,x2 -y y1,y2)" "$wanted"
}

@test "a list takes the place of the tags of its side" {
    sed 's/^unit.*/unit,x1{I},x2{I},y1{O},y2{O}/' "$TWELVE" >in.csv
    same "$(dea -x x1 in.csv | across efficiency)" "$(twelve -x x1 -y y1,y2 | across efficiency)"
    same "$(dea -x x1 -t targets in.csv | cells variable | head -n 3)" x1 y1 y2
}

@test "names stay text, and unused columns travel" {
    rows x,code,y,town 1,007,2,Faro 1,=1+1,1,Beja >in.csv
    same "$(dea -q -x x -y y -f csv in.csv)" unit,efficiency,factor,status,peers,town \
        007,1,1,efficient,007,Faro "'=1+1,0.5,0.5,inefficient,007,Beja"
    same "$(dea -q -x x -y y --id town in.csv | cells unit code)" 'Faro 007' 'Beja =1+1'
    same "$(dea -q -x x -y y --id none in.csv | cells unit peers code)" '1 1 007' '2 1 =1+1'
}

@test "one unit, twins, and a unit without output" {
    same "$(rows 'u,(I)x,(O)y' A,3,7 | dea -q --rts vrs | cells efficiency status peers)" '1 efficient A'
    same "$(rows 'u,(I)x,(O)y' A,3,7 | dea -q --rts vrs --super | cells efficiency status)" 'NA infeasible'
    rows 'u,(I)x,(O)y' A,0.3,0.7 B,0.3,0.7 C,0.9,2.1 D,1,0 >in.csv
    same "$(dea -q in.csv | cells efficiency status peers)" \
        '1 efficient A' '1 efficient B' '1 efficient C' '0 inefficient NA'
    same "$(dea -q --super in.csv | across efficiency 12)" '1 1 1 0'
    same "$(dea -q --orient out in.csv | cells efficiency factor status | tail -n 1)" '0 NA inefficient'
}

@test "slack in a column of tiny figures still makes a unit weak" {
    rows 'u,(I)a,(I)b,(O)c' A,1e9,1e-9,1 B,1e9,2e-9,1 >in.csv
    for engine in fast glpk; do
        same "$(dea -q --engine $engine in.csv | across status)" 'efficient weak'
    done
}

@test "too few units draw a warning, and enough draw none" {
    head -n 8 "$TWELVE" | dea -x x1,x2 -y y1,y2 2>errors >out
    grep -q 'too few units for 4 factors: 6, where at least 12' errors
    dea -x x1,x2 -y y1,y2 "$TWELVE" 2>errors >out
    [[ ! -s errors ]]
}

@test "a bad figure is an error with its line, column and unit" {
    for case in 'twelve:"twelve" is not a number (unit B)' ':the cell is empty, but a number is needed (unit B)' \
        'NA:"NA" where a number is needed (unit B)' '1e200:a figure must be 0, or from' \
        '-1:unit B has -1, but this model cannot score a negative figure; use --model directional'; do
        rows 'u,x,y' A,1,2 "B,${case%%:*},3" C,4,5 >in.csv
        refused 2 "in.csv:3: column x: ${case#*:}" dea -x x -y y in.csv
    done
    rows u,x,y A,1,2 B,2,-3 >in.csv
    refused 2 'in.csv:3: column y: unit B has -3, but a negative figure needs --rts vrs' dea -x x -y y in.csv
    refused 2 'needs --rts vrs' dea -x x -y y --model additive in.csv
    refused 2 'cannot take negative' dea -x x -y y --rts vrs -t scale in.csv
    refused 2 'in.csv:3: column y: unit B' dea -x x -y y --reference in.csv <(rows u,x,y C,1,1)
}

@test "a unit needs a positive input and a name of its own" {
    rows u,a,b,y A,1,1,2 B,0,0,3 >in.csv
    refused 2 'in.csv:3: unit B has no positive input' dea -x a,b -y y in.csv
    rows u,a,b,y A,1,1,2 B,0,1,3 >in.csv
    refused 2 'unit B has no positive input but fixed ones' dea -x a,b -y y --fixed b in.csv
    refused 2 'unit B costs nothing' dea -x a,b -y y --prices 1,0 -t cost in.csv
    rows u,x,y A,1,2 A,2,3 >in.csv
    refused 2 'in.csv:3: column u: "A" is also on line 2' dea -x x -y y in.csv
    rows u,x,y,g A,1,2,N ,2,3,S >in.csv
    refused 2 'in.csv:3: column u: the unit has no name' dea -x x -y y in.csv
    refused 2 'in.csv:3: column u: the cell is empty' dea -x x -y y --by u in.csv
}

@test "columns must be there, and have one use" {
    refused 2 'column x1: it cannot be both an input and an output' dea -x x1 -y x1,y1 "$TWELVE"
    refused 2 'both an input and an output' dea -x x1,x2 -y y1 --undesirable x2 "$TWELVE"
    refused 2 'no column "units" for --id; did you mean unit?' dea -x x1 -y y1 --id units "$TWELVE"
    refused 2 'there are no inputs' dea -y y1 "$TWELVE"
    refused 2 'there are no outputs' dea -x x1 "$TWELVE"
    refused 2 'neither an input nor an output' dea -x x1 -y y1 --fixed x2 "$TWELVE"
    refused 2 'would improve is fixed' dea -x x1 -y y1 --fixed x1 "$TWELVE"
    refused 2 'both a factor and --by' dea -x x1 -y y1 --by x1 "$TWELVE"
    refused 2 'there is no column "y1", as in the input' dea -x x1 -y y1 --reference <(rows x1,z 1,1) "$TWELVE"
    refused 2 "has no unit in this row's group" dea -x x1 -y y1 --by x2 --reference <(rows x1,y1,x2 1,1,140) "$TWELVE"
    refused 2 'no unit is in two periods' dea -x x1 -y y1 --period x2 -t malmquist "$TWELVE"
    "$ROOT/scripts/make-units" 5 31 30 >wide.csv
    refused 2 'at most 60 inputs and outputs' dea wide.csv
}

@test "the greatest number of factors works" {
    "$ROOT/scripts/make-units" 40 30 30 >in.csv
    same "$(dea -q --rts vrs --model sbm --super in.csv | across efficiency 8)" \
        "$(dea -q --rts vrs --model sbm --super --engine glpk in.csv | across efficiency 8)"
}

@test "unsound or incomplete options are refused with the reason" {
    while IFS='|' read -r options message; do
        read -ra words <<<"$options"
        refused 2 "$message" dea -x x1,x2 -y y1,y2 "${words[@]}" "$TWELVE"
    done <<'END'
--orient none|the radial model is oriented
--rts fdh -t weights|not convex has no weights
--rts fdh --restrict y1>=y2|not convex has no weights
--model sbm --epsilon 1e-6|--epsilon does not go with --model sbm
--model additive --restrict y1>=y2|sets the weights of the slacks itself
--super --bootstrap 10|--bootstrap does not go with --super
--rts vrs -t cross|needs --rts crs or --orient out
--fixed x1 -t cross|does not go with --fixed
--model directional -t scale|must be radial or sbm
--direction mean|it belongs to --model directional
--model directional --direction 1,1|or 4 numbers
--model directional --direction 0,0,0,0|must not be all 0
--model directional --orient in --direction 1,1,1,0|must be 0 for y1
-t cost|needs --prices
--prices 1|for each input (for outputs, add --orient out): x1, x2
--prices 1,-2|"-2" is not 0 or a number
-t malmquist|needs --period
--shard 3/2|is not K/N
--shard 1|is not K/N
--restrict y1|a rule needs <=, >= or =
--restrict y1>=|something on each side
--restrict y1/y3>=2|"y3" is not an input or output
--restrict y1*y2>=2|"y1*y2" is not an input or output
--restrict y1/y2>=x1|can only be compared with a number
--restrict share(y1)>=30|a share lies from 0 to 1
--restrict 2>=1|it names no input or output
END
}

@test "--output-dir writes every view of one solve" {
    dea -x x1 -y y1 --rts vrs -o all "$TWELVE" >out
    same "$(ls all)" peers.tsv scores.tsv summary.tsv targets.tsv weights.tsv
    cmp out all/scores.tsv
    dea -x x1 -y y1 --rts vrs -t weights "$TWELVE" | cmp - all/weights.tsv
    dea -x x1 -y y1 --rts fdh -o fdh "$TWELVE" >out
    same "$(<fdh/weights.tsv)" $'unit\tvariable\tweight\tvirtual'
}

# block NAME: a datablock of the script on stdin.
block() {
    sed -n "/^\$$1 /,/^END/p" | sed '1d;$d' | tr '\t' ' '
}

@test "the frontier's picture has the corners of the article's figures" {
    same "$(dea -x x1 -y y1,y2 --plot "$TWELVE" | block frontier)" '1 0' '1 2' '0.8 6' '0.5 9' '0 9'
    same "$(dea -x x1,x2 -y y2 --plot "$TWELVE" | block frontier | rounded 3)" \
        '0.111 7.56' '0.111 4' '0.5 3' '1.5 2' '2.16 2'
    same "$(dea -x x1 -y y1 --rts vrs --plot "$TWELVE" | block frontier)" '4 0' '4 2' '6 6' '10 8' '11.88 8'
    same "$(dea -x x1 -y y1,y2 --plot "$TWELVE" | block units | sed -n 2p)" '0.2 4.5 0.4 9 0.5 9 2 "2"'
}

@test "a long name is shortened by whole characters" {
    rows u,a,b,c,d "x$(printf 'é%.0s' {1..50}),1,1,1,1" >in.csv
    [[ $(dea -q -x a,b -y c,d --plot in.csv | block ranks) == *"\"x$(printf 'é%.0s' {1..39})\""* ]]
}

@test "gnuplot draws every kind of picture without a complaint" {
    command -v gnuplot >/dev/null || skip 'no gnuplot'
    "$ROOT/scripts/make-units" 5000 1 1 >many.csv
    # shellcheck disable=SC2016 # the back quotes are the point
    rows 'u,(I)`touch a`,(O)y' '`touch b`,1,1' >one.csv
    while read -ra words; do
        dea -q --plot "${words[@]}" <"$TWELVE" | gnuplot >picture.svg 2>errors
        same "$(<errors)" ''
        grep -q '</svg>' picture.svg
    done <<'END'
-x x1 -y y1
-x x1 -y y1 --rts fdh --super
-x x1,x2 -y y2 --model sbm
-x x1,x2 -y y1,y2 --bootstrap 20
-x x1 -y y1 --shard 20/20
many.csv --rts ndrs
many.csv --bootstrap 2
one.csv
one.csv --super --rts vrs --restrict y>=0
END
    [[ ! -e a && ! -e b ]]
}

@test "the example runs from any folder and leaves nothing there" {
    mkdir empty
    (cd empty && "$EXAMPLES/dea/run.sh") >out
    grep -q weak out
    same "$(ls empty)" ''
}

@test "the examples of the manual and of --help run" {
    command -v gnuplot >/dev/null || skip 'no gnuplot'
    sed -n '/^\.Sh EXAMPLES/,/^\.Sh SEE/p' "$ROOT/man/dea.1" | sed -n '/^\.Bd/,/^\.Ed/p' |
        sed '/^\./d; s/\\e/\\/g' >examples.sh
    dea --help | tail -n 1 >>examples.sh
    bash -e -o pipefail examples.sh >out
    grep -q $'^B\t2025\t2026\t2\t' out
    [[ -s dea.svg ]]
}

@test "months and numbered periods are put in order" {
    for periods in '01.2026 11.2025 12.2025' '01/2026 11/2025 12/2025' 'FY25 FY9 FY24'; do
        read -r third first second <<<"$periods"
        same "$(printf 'u,q,x,y\nA,%s,1,12\nA,%s,1,8\nA,%s,1,10\n' "$third" "$first" "$second" |
            dea -q -x x -y y --period q -t malmquist | cells from index | sort -k 2)" "$second 1.2" "$first 1.25"
    done
}

@test "restrictions that contradict each other are refused" {
    refused 2 'contradict each other, unless y1' \
        dea -x x1,x2 -y y1,y2 --restrict 'y1/y2 >= 2' --restrict 'y1/y2 <= 1/2' "$EXAMPLES/dea/twelve.csv"
}
