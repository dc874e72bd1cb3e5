#!/usr/bin/env bats
# What a release has saved, every later one reads whole. The files in saved/ are never edited: a
# release that writes them differently adds a folder. The figures here were worked out from them.

load common

setup() {
    set -o pipefail
    cd "$ROOT/tests/saved/0.1.0" || return
}

# silently COMMAND...: a warning would mean that something was passed over.
silently() {
    "$@" 2>"$BATS_TEST_TMPDIR/said"
    [[ ! -s $BATS_TEST_TMPDIR/said ]] || { cat "$BATS_TEST_TMPDIR/said" >&2 && false; }
}

LINES=(order grade diameter width due customer codes any_diameter priority)

@test "the saved files are as they were released" {
    same "$(cat book.tsv codes.csv cuts.tsv inventory.csv orders.csv patterns.csv production.tsv \
        routes.sol routes.tsv shops.csv site.conf stock.tsv vans.csv | cksum)" '2118732693 5962'
}

@test "an order book, as typed and as assign-orders brought it up to date, with its stock" {
    same "$(silently aggregate-plan orders.csv | cells "${LINES[@]}" quantity | sort)" \
        "$(cells "${LINES[@]}" quantity <book.tsv | sort)"
    same "$(silently aggregate-plan book.tsv | cells "${LINES[@]}" ordered produced | sort)" \
        "$(cells "${LINES[@]}" quantity produced <book.tsv | sort)"
    same "$(aggregate-plan book.tsv | total quantity)" $((7 + 10 + 11))
    same "$(silently aggregate-plan --inventory stock.tsv <<<$'order,grade,diameter,width,quantity,due\nN,175,140,99,5,1' |
        cells period quantity)" '0 4' '1 1'
}

@test "a plan, at each stage of the pipe" {
    columns=$(head -n 1 production.tsv)
    same "$(silently sequence-grades production.tsv | cells "$columns" | sort)" "$(cells "$columns" <production.tsv | sort)"
    same "$(silently cutstock --width 660 production.tsv | total cut)" 62
    same "$(silently sequence-cuts cuts.tsv | cells period layout runs cut "${LINES[@]}" | sort)" \
        "$(cells period layout runs cut "${LINES[@]}" <cuts.tsv | sort)"
    same "$(silently assign-orders --through 2 -t book cuts.tsv | cells "${LINES[@]}" quantity produced)" \
        "$(cells "${LINES[@]}" quantity produced <book.tsv)"
    same "$(silently assign-orders cuts.tsv | total runs)" 62
    same "$(silently cutstock --width 660 --kerf 0.5 --fix patterns.csv -t patterns production.tsv |
        cells period runs layout | sort)" "$(tr , '\t' <patterns.csv | cells period runs layout | sort)"
}

@test "a route table and a .sol" {
    for plan in routes.tsv routes.sol; do
        same "$(silently vrp-tabu --config site.conf --evaluate --initial $plan shops.csv | cells route id vehicle arrival)" \
            "$(cells route id vehicle arrival <routes.tsv)"
    done
    # Fixed costs of 10 + 10 + 25, and 10 + 14 + 10 + sqrt(137) + sqrt(45) + 10 of distance.
    same "$(vrp-tabu --config site.conf --evaluate --initial routes.tsv -t summary shops.csv | cells cost)" 107.412903843
}

@test "a config file means what its options mean, and each of them counts" {
    # agrees TOOL INPUT TABLE OPTION...
    agrees() {
        local tool=("$1" "$2" -t "$3") options=("${@:4}") k configured
        configured=$("${tool[@]}" --config site.conf 2>&1)
        same "$configured" "$("${tool[@]}" "${options[@]}" 2>&1)"
        for k in "${!options[@]}"; do
            [[ $configured != "$("${tool[@]}" "${options[@]:0:k}" "${options[@]:k+1}" 2>&1)" ]] ||
                { echo "${options[k]} changes nothing" && false; }
        done
    }
    cp ./* "$BATS_TEST_TMPDIR" && cd "$BATS_TEST_TMPDIR"
    echo 'B,Cole,150,125,50,40,2027-03-30,,no,1' >>orders.csv
    printf 'width,quantity,codes,grad\n330,2,,1\n100,6,,1\n300,1,FOOD,1\n290,1,WET,1\n' >pieces.csv
    agrees aggregate-plan orders.csv production --capacity=70 --tolerance=5% --start=2027-02-21 --inventory=inventory.csv
    agrees sequence-grades production.tsv calendar --first=175
    agrees cutstock pieces.csv cuts --width=660 --max-pieces=4 --kerf=0.5 --quiet --incompatible=codes.csv
    agrees assign-orders cuts.tsv stock --inventory=inventory.csv
    agrees vrp-tabu shops.csv stops --fleet=vans.csv --speed=25 --column=demand=kilos --column=id=shop
}
