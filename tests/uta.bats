#!/usr/bin/env bats
# uta's answers, against the article and against cases small enough to work out.
# shellcheck disable=SC2154 # bats sets stderr

load common
load uta

sides() {
    uta --method weights --rank gnfl --rank cml "$@" "$RAIL/rail-link.csv"
}

fitted() {
    uta -q --method weights --scales "$RAIL/scales.csv" --score gnfl,cml "$@" "$RAIL/impacts.csv"
}

@test "the rail link's margins and ranges" {
    same "$(sides -t summary | cells stakeholder status margin kendall_tau | to_places 4)" 'gnfl optimal 74.6488 1' 'cml optimal 11 1'
    sides -t summary | cells margin | grep -q '^74\.648829'
    same "$(sides --min-weight 0.01 -t summary | cells margin | xargs printf '%.6f\n')" 69.320569 8.060000
    same "$(sides | cells alternative low high | grep -E 'Plano|CP4' | to_places 3)" \
        'CP4 -750 66.273' 'Plano -1.111 100' 'CP4 -28.53 100' 'Plano -33 49.928'
    same "$(sides | cells value | sed -n '1p;2p' | xargs | awk '{ printf "%.6f", $1 - $2 }')" 74.648829
}

@test "table VII is reproduced, and the article's conclusion follows" {
    same "$(fitted -t summary | cells status error | to_places 3)" 'approximate 0.256' 'approximate 0.68'
    same "$(fitted -t consensus | cells alternative worst_for verdict | sed -n 1p)" 'Plano cml contested'
    same "$(fitted -t consensus | cells verdict | grep -c consensus)" 0
}

@test "the scales turn table IV into table VI" {
    same "$(fitted -t profile | cells value)" "$(grep -v '^#' "$RAIL/rail-link.csv" | tail -n +2 | cut -d , -f 2-10 | tr , '\n')"
    same "$(fitted -t profile | cells alternative criterion impact | grep 'CML1 stations')" 'CML1 stations N3/N2'
}

@test "each improvement of Plano makes it a consensus, and a little less does not" {
    fitted -t weights >weights.tsv
    fitted -t improve | cells alternative criterion target | grep ^Plano | grep -v NA >targets
    same "$(cut -d ' ' -f 2 targets | xargs)" 'landscape severance port'
    verdict() {
        awk -F , -v OFS=, -v name="$1" -v level="$2" '
            /^proposal/ { for (i = 1; i <= NF; i++) if ($i == name) place = i; print }
            /^Plano/ { $place = level; print }' "$RAIL/impacts.csv" |
            uta --weights weights.tsv --scales "$RAIL/scales.csv" -t consensus | cells verdict
    }
    while read -r _ name level; do
        same "$(verdict "$name" "$level")" consensus
        [[ $name == port ]] || same "$(verdict "$name" "$((${level%.*} + 1))")" contested
    done <targets
}

@test "the example runs" {
    "$RAIL/run.sh" >out.txt 2>err.txt
    [[ ! -s err.txt ]]
    same "$(awk '$2 == "Planovo" && $3 > 0' out.txt | wc -l)" 2
}

@test "ranges, and the three ways to select" {
    flats
    same "$(straight flats.csv | cells alternative low high)" 'A 0.5 1' 'B 0 0.5' 'C 0.625 0.75' 'D 0.25 0.25'
    same "$(straight --delta 0.2 -t weights flats.csv | cells criterion weight low high)" 'rent 0.2 0 0.4' 'area 0.8 0.6 1'
    same "$(straight --select margin -t weights flats.csv | cells weight)" 0 1
    # The product w (1 - w) (1 - 2 w) is greatest at (3 - sqrt 3) / 6.
    same "$(straight --select centre -t weights flats.csv | cells weight | to_places 6)" 0.211325 0.788675
}

@test "bounds on the weights" {
    flats
    printf '%s\n' criterion,direction,min_weight,max_weight rent,min,0.1, area,max,,0.7 >criteria.csv
    same "$(uta --criteria criteria.csv -t weights --segments 1 flats.csv | cells low high)" '0.3 0.5' '0.5 0.7'
}

@test "relations and acceptability" {
    flats
    same "$(straight -t relations flats.csv | cells a b relation | xargs -d '\n' printf '%s;')" \
        'A B necessary;A C possible;A D necessary;B D possible;C A possible;C B necessary;C D necessary;D B possible;'
    # A beats C for w below 1/3, which is two thirds of the range.
    same "$(straight -t acceptability --samples 50000 flats.csv | cells alternative rank share | grep '^[AB]' | to_places 1)" \
        'A 1 0.7' 'A 2 0.3' 'B 3 0.5' 'B 4 0.5'
}

@test "consensus is judged against the neutral profile" {
    flats
    printf '%s\n' criterion,worst,neutral,best rent,900,800,500 area,40,50,80 >criteria.csv
    both() { uta --criteria criteria.csv --segments 1 --select margin --prefer 'ann: A > B' --prefer 'bo: B > A' "$@" flats.csv; }
    same "$(both -t consensus | cells alternative worst worst_for verdict surplus)" \
        'C 0.5 bo consensus 0.25' 'D 0.25 ann rejected 0' 'A 0 bo contested -0.25' 'B 0 ann contested -0.25'
    same "$(both -t improve | cells alternative criterion needed | sed -n 1,6p | to_places 3)" \
        'A rent -100' 'A area NA' 'B rent NA' 'B area 10' 'C rent 0' 'C area 0'
}

@test "weights compose, with the functions' shapes" {
    "$ROOT/scripts/make-alternatives" 30 4 3 12 >all.csv
    uta --ignore hidden --min g2 -q all.csv | cells alternative value | to_places 6 >wanted
    same "$(uta --ignore hidden --min g2 -q -t weights all.csv | uta --weights - all.csv | cells alternative value | to_places 6)" "$(cat wanted)"
    uta --ignore hidden --min g2 -q -t weights -f csv all.csv >weights.csv
    same "$(sed -n '1p;21p' all.csv | uta --weights weights.csv | cells alternative value | to_places 6)" "$(sed -n 20p wanted)"
    same "$(sides -t weights | uta --weights - "$RAIL/rail-link.csv" | cells value | to_places 3)" "$(sides | cells value | to_places 3)"
}

@test "weights typed in are scaled to add up to 1" {
    flats
    printf '%s\n' criterion,weight rent,25 area,75 >weights.csv
    run --separate-stderr uta --weights weights.csv --method utastar --min rent flats.csv
    [[ $stderr == *'add up to 100'* ]]
    same "$(cells value <<<"$output")" 0.75 0.25 0.6875 0.25
}

@test "a line from neutral to best" {
    flats
    printf '%s\n' criterion,neutral,best rent,700,500 area,50,100 >criteria.csv
    same "$(uta --method weights --criteria criteria.csv -t profile flats.csv | cells value | xargs)" '-100 60 100 -20 0 40 -50 0'
}

@test "a cycle and a dominated favourite are named" {
    flats
    run --separate-stderr straight --prefer 'x: A > B > C > A' -t summary flats.csv
    [[ $status == 0 && $output == *approximate* && $stderr == *'misses '?' > '?* ]]
    same "$(straight -q --prefer 'x: A > B > A' -t conflicts flats.csv | cells statement reason | tr B A)" 'A > A cycle: A > A'
    same "$(straight -q --prefer 'x: D > C' --prefer 'x: A > B' -t conflicts flats.csv | cells a b reason)" 'D C dominance: C dominates D'
    same "$(straight -t conflicts flats.csv | wc -l)" 1
}

@test "too wide a delta is an error of the model, and the widest that fits is named" {
    flats
    run --separate-stderr straight --prefer 'C > D' --delta 0.6 -t summary flats.csv
    [[ $stderr == *'C > D. A --delta of 0.5 is the most'* ]]
    same "$(cells status margin error <<<"$output")" 'approximate 0.5 0.1'
}

@test "Kendall's tau counts the pairs" {
    printf '%s\n' name,g,rank A,4,1 B,2,2 C,3,3 D,1,4 >rows.csv
    same "$(uta -q --segments 1 -t summary rows.csv | cells kendall_tau | to_places 4)" 0.6667
}

@test "scores on any scale, and classes" {
    printf '%s\n' flat,rent,area,mark,kind A,900,80,17,gold B,500,40,13,tin C,700,70,16.75,gold D,800,50,12.5,tin E,500,80,, >rows.csv
    same "$(straight --score mark --ignore kind -t weights rows.csv | cells weight low high)" '0.3 0.3 0.3' '0.7 0.7 0.7'
    same "$(straight --class kind --classes 'gold > tin' --ignore mark rows.csv | cells class | xargs)" 'gold tin gold tin gold'
    refused 2 'rows.csv:2: column kind: how good is "gold"?' straight --class kind --ignore mark rows.csv
    refused 2 '"gold" is not in --classes; did you mean Gold?' straight --class kind --classes Gold,tin --ignore mark rows.csv
    same "$(sed 's/gold/bad/; s/tin/good/' rows.csv | straight -q --class kind --ignore mark -t summary | cells status)" approximate
}

@test "threads and the order of the rows change no byte" {
    "$ROOT/scripts/make-alternatives" 60 6 3 20 >all.csv
    { head -n 1 all.csv && tail -n +2 all.csv | tac; } >reversed.csv
    for table in values weights relations acceptability; do
        same "$(uta -j 1 --ignore hidden --samples 500 -t $table all.csv | sort)" \
            "$(uta -j 3 --ignore hidden --samples 500 -t $table reversed.csv | sort)"
    done
}

@test "every picture is drawn" {
    flats
    for table in values weights functions profile; do
        fitted -t $table --plot | gnuplot 2>err.txt | grep -c -E 'Plano|severance'
        straight -t $table --plot flats.csv | gnuplot 2>>err.txt | grep -c -E '>(rent|C)<'
        [[ ! -s err.txt ]]
    done
}

@test "Kendall's tau for classes counts every pair from different classes" {
    "$ROOT/scripts/make-alternatives" 122 4 2 120 7 0.3 |
        awk -F, -v OFS=, 'NR == 1 { $NF = "class" } NR > 1 && $NF { $NF = int(($NF + 39) / 40) } 1' >rows.csv
    classed=(uta -q --segments 2 --ignore hidden --class class rows.csv)
    wanted=$("${classed[@]}" | awk '
        FILENAME != "-" { split($0, cell, ","); class[cell[1]] = cell[7]; next }
        FNR > 1 && class[$2] { value[$2] = $3 }
        END {
            for (a in value) for (b in value) if (class[a] < class[b]) {
                sign = (value[a] - value[b] > 1e-9) - (value[a] - value[b] < -1e-9)
                pairs++; balance += sign; apart += sign * sign
            }
            printf "%.12f\n", balance / sqrt(pairs * apart)
        }' rows.csv -)
    same "$("${classed[@]}" -t summary | cells kendall_tau | to_places 8)" "$(to_places 8 <<<"$wanted")"
}
