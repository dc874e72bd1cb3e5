#!/usr/bin/env bats
# vrp-tabu: plans, limits, tables and formats. Its readers are in vrp-tabu-input.bats.
# shellcheck disable=SC2154 # bats sets stderr

load common

SQUARE=$'id,x,y,demand\nhome,0,0,0\na,0,3,4\nb,4,3,4\nc,4,0,4'

summary() {
    local columns=$1
    shift
    vrp-tabu -t summary "$@" | cells "$columns"
}

# recount STOPS CAPACITY: the length of the plan on stdin, if it serves each stop once and fits.
recount() {
    cells route id | awk -v capacity="$2" -v stops="$1" '
        BEGIN { while ((getline row < stops) > 0) if (split(row, c, ",") && c[1] != "id") { x[c[1]] = c[2]; y[c[1]] = c[3]; q[c[1]] = c[4] } }
        $1 == route { length_ += sqrt((x[$2] - x[last]) ^ 2 + (y[$2] - y[last]) ^ 2) }
        $1 != route && ($2 != "depot" || (NR > 1 && last != "depot")) { exit 1 }
        { route = $1; last = $2; seen[$2]++; if ((load[$1] += q[$2]) > capacity) exit 1 }
        END { for (id in x) if (id != "depot" && seen[id] != 1) exit 1; printf "%.0f\n", length_ }'
}

@test "the stops table runs from the depot back to it" {
    same "$(vrp-tabu --capacity 12 --initial <(echo 'Route #1: 1 2 3') --evaluate <<<"$SQUARE" |
        cells route stop id x y load distance arrival)" \
        '1 0 home 0 0 12 0 0' '1 1 a 0 3 8 3 3' '1 2 b 4 3 4 7 7' '1 3 c 4 0 0 10 10' '1 4 home 0 0 0 14 14'
}

@test "capacity, duration, open routes and the size of the fleet" {
    same "$(summary 'status cost routes' --capacity 12 <<<"$SQUARE")" 'optimal 14 1'
    same "$(summary 'cost routes' --capacity 8 <<<"$SQUARE")" '18 2'
    same "$(summary 'cost routes' --capacity 12 --max-duration 12 <<<"$SQUARE")" '18 2'
    same "$(summary 'cost routes' --capacity 12 --max-duration 0:06 --speed 120 <<<"$SQUARE")" '18 2'
    same "$(summary cost --capacity 12 --open <<<"$SQUARE")" 10
    same "$(summary cost --capacity 12 --min-vehicles 3 <<<"$SQUARE")" 24
    same "$(summary 'cost distance' --capacity 8 --vehicle-cost 100 <<<"$SQUARE")" '218 18'
}

@test "each method gives a plan that awk can recount, and the searches beat savings" {
    "$ROOT/scripts/make-stops" 60 >stops.csv
    for method in sweep savings tvc auto; do
        vrp-tabu --capacity 50 --method $method --iterations 3000 -o $method stops.csv >/dev/null
        length=$(recount stops.csv 50 <$method/stops.tsv)
        same "$length" "$(printf '%.0f' "$(cells cost <$method/summary.tsv)")"
        same "$(total distance <$method/routes.tsv | xargs printf '%.0f')" "$length"
        declare "$method=$length"
    done
    ((tvc < savings && auto < savings))
    cells phase <tvc/trace.tsv | grep -q preliminary
    cells best <auto/trace.tsv | sort -c -g -r
}

@test "savings makes the textbook's merges" {
    # Savings: c-d 23.0, a-b 18.2, b-c 13.6. With room for three, b-c would overload.
    rows=$'id,x,y,demand\no,0,0,0\na,10,0,1\nb,10,2,1\nc,10,10,1\nd,8,10,1'
    same "$(vrp-tabu --method savings --capacity 3 -t routes <<<"$rows" | cells stops | xargs)" '2 2'
    same "$(summary routes --method savings --capacity 4 <<<"$rows")" 1
}

@test "a tour of points on a circle goes round it" {
    awk 'BEGIN { for (i = 0; i < 300; i++) { a = (i * 101 % 300) * atan2(0, -1) / 150; printf "%.9f %.9f\n", cos(a), sin(a) } }' >circle.txt
    same "$(summary distance --iterations 2000 circle.txt | xargs printf '%.4f')" 6.2831
}

@test "great-circle distances agree with the haversine formula" {
    got=$(summary distance --open <<<$'id,lat,lon\nLisboa,38.7223,-9.1393\nSuva,-18.1248,178.4501')
    awk -v got="$got" 'BEGIN {
        r = atan2(0, -1) / 180
        h = sin(56.8471 * r / 2) ^ 2 + cos(38.7223 * r) * cos(18.1248 * r) * sin(187.5894 * r / 2) ^ 2
        exit (got - 2 * 6371.0088 * atan2(sqrt(h), sqrt(1 - h))) ^ 2 > 1e-10 }'
}

@test "windows: a vehicle leaves as late as saves waiting, and waits where it must" {
    rows=$'id,x,y,service,open,close\nhome,0,0,,6:00,\nlate,0,20,5,10:00,11:00\nearly,0,10,5,8:00,8:30'
    same "$(vrp-tabu <<<"$rows" | cells id arrival wait departure)" \
        'home 500 0 500' 'early 510 0 515' 'late 525 75 605' 'home 625 0 NA'
    same "$(summary routes --max-duration 124 <<<"$rows")" 2
    same "$(summary routes --max-duration 2:05 <<<"$rows")" 1
}

@test "further loads, mixed fleets and several depots" {
    rows=$'id,x,y,kind,demand,demand_m3\nw,0,0,depot,,\ne,100,0,depot,,\na,1,0,,1,3\nb,2,0,,1,3\nc,97,0,,1,1'
    same "$(summary 'cost routes' --capacity 9 --capacity m3=6 <<<"$rows")" '10 2'
    same "$(summary 'cost routes' --capacity 9 --capacity m3=5 <<<"$rows")" '12 3'
    printf '%s\n' type,count,capacity,capacity_m3,fixed_cost,distance_cost,depot \
        bike,2,1,3,1,1,w truck,1,9,9,5,2,w van,1,9,9,0,3,e >fleet.csv
    same "$(vrp-tabu --fleet fleet.csv -t routes <<<"$rows" | cells vehicle depot cost load_m3 | sort)" \
        'bike w 3 3' 'bike w 5 3' 'van e 18 1'
}

@test "cases that trip other routers" {
    same "$(summary 'cost routes' <<<$'0 0\n3 4')" '10 1'
    same "$(vrp-tabu <<<'id,x,y' | wc -l)" 1
    same "$(summary 'status cost routes' <<<$'id,x,y\nhome,1,1')" 'optimal 0 0'
    same "$(summary cost --capacity 1 <<<$'0 0 0\n0 1 0\n0 2 0')" 4
    same "$(summary routes --capacity 0.3 <<<$'0 0 0\n0 1 0.1\n0 2 0.2')" 1
    same "$(summary routes --capacity 0.3 <<<$'0 0 0\n0 1 0.1\n0 2 0.2000001')" 2
    same "$(vrp-tabu <<<$'id,x,y,kind\na,0,3,\nhome,0,0,Depot' | cells id | xargs)" 'home a home'
    for method in auto tvc savings sweep; do
        set -- --method $method --iterations 500 --capacity 10
        awk 'BEGIN { for (i = 0; i <= 150; i++) print 5, 5, (i > 0) }' | summary cost "$@" | grep -qx 0
        awk 'BEGIN { print 0, 0, 0; for (i = 1; i <= 200; i++) print 3, 4, 1 }' | summary cost "$@" | grep -qx 200
    done
}

@test "the scale of the coordinates changes no route" {
    "$ROOT/scripts/make-stops" 25 >stops.csv
    wanted=$(summary cost --capacity 40 --iterations 20000 stops.csv)
    for scale in 1e-8 1000; do
        got=$(awk -F , -v s=$scale 'NR > 1 { printf "%.12g %.12g %d\n", $2 * s, $3 * s, $4 }' stops.csv |
            summary cost --decimal point --capacity 40 --iterations 20000)
        awk -v a="$got" -v b="$wanted" -v s=$scale 'BEGIN { exit (a / s / b - 1) ^ 2 > 1e-16 }'
    done
}

@test "what is impossible is named, with its limit" {
    refused 1 'impossible: stop "a" (stdin:3) needs 4, above the capacity of 3' vrp-tabu --capacity 3 <<<"$SQUARE"
    refused 1 'stop "b" (stdin:4) takes a route of 10, above the maximum duration of 9' \
        vrp-tabu --capacity 9 --max-duration 9 <<<"$SQUARE"
    refused 1 'the stops need 12, but the fleet of 1 has a capacity of 8' vrp-tabu --capacity 8 --vehicles 1 <<<"$SQUARE"
    refused 1 'cannot be reached before 5, but closes at 4' vrp-tabu <<<$'x,y,close\n0,0,\n3,4,4'
    refused 1 '--min-vehicles is 4, but there are only 3 stops' vrp-tabu --capacity 8 --min-vehicles 4 <<<"$SQUARE"
    refused 1 'impossible: no plan serves every stop' vrp-tabu --capacity 6 --vehicles 2 <<<"$SQUARE"
    run -1 --separate-stderr vrp-tabu -t summary --capacity 3 <<<"$SQUARE"
    same "$(cells status cost <<<"$output")" 'infeasible NA'
}

@test "not found is not called impossible" {
    awk 'BEGIN { print 0, 0, 0; for (i = 1; i <= 12; i++) print i, i % 5, 4 }' >stops.txt
    refused 1 'no plan was found, though there may be one' vrp-tabu --capacity 7 --vehicles 8 --iterations 500 stops.txt
    same "$(summary 'routes unserved' --capacity 7 --vehicles 8 --allow-unserved --iterations 500 stops.txt)" '8 4'
}

@test "--allow-unserved serves the most, and lists the rest as route 0" {
    rows=$'id,x,y,demand,close\nhome,0,0,,\nnear,1,0,9,\nhuge,2,0,11,\nshut,50,0,1,10\np,20,0,5,\nq,21,0,5,'
    same "$(vrp-tabu --capacity 10 --vehicles 1 --allow-unserved <<<"$rows" | cells route id reason | grep '^0')" \
        '0 near fleet' '0 huge capacity' '0 shut window'
    # The most stops that fit are the smallest ones.
    "$ROOT/scripts/make-stops" 120 >stops.csv
    most=$(cut -d , -f 4 stops.csv | tail -n +3 | sort -n | awk '(sum += $1) <= 150 { n++ } END { print n }')
    same "$(summary unserved --capacity 50 --vehicles 3 --allow-unserved --iterations 20000 stops.csv)" $((120 - most))
}

@test "a plan reads back from each of its forms" {
    set -- --speed 25 --fleet "$EXAMPLES/routing/vans.csv" "$EXAMPLES/routing/stops.csv"
    for format in tsv csv sol; do
        vrp-tabu --iterations 3000 -f $format -o out "$@" >plan
        cmp plan out/stops.$format
        same "$(vrp-tabu --initial plan --evaluate "$@")" "$(vrp-tabu --iterations 3000 "$@")"
    done
    same "$(tail -n 1 plan)" "Cost $(cells cost <out/summary.tsv)"
    same "$(vrp-tabu --initial plan --iterations 1 -t trace "$@" | cells phase best | head -n 1)" \
        "initial $(cells cost <out/summary.tsv)"
}

@test "--evaluate names what is wrong with a plan, and a search mends it" {
    echo 'Route #1: 1 2 3' >full.sol
    echo 'Route #1: 1 2' >short.sol
    refused 1 'full.sol: route 1 (line 1) carries 12, above the capacity of 8' vrp-tabu --capacity 8 --initial full.sol --evaluate <<<"$SQUARE"
    refused 1 'no route serves c' vrp-tabu --capacity 8 --initial short.sol --evaluate <<<"$SQUARE"
    refused 2 'column 5: stop 1 is also on line 1' vrp-tabu -q --initial <(echo 'Route #1: 1 2 1') <<<"$SQUARE"
    refused 2 ':2: column id: there is no stop or depot "hone"; did you mean home?' \
        vrp-tabu -q --evaluate --initial <(printf 'route,id\n1,hone\n') <<<"$SQUARE"
    printf 'route,id\n7,b\n3,a\n3,c\n' >plan.csv
    refused 1 'route 3 (line 3) carries 8' vrp-tabu --capacity 5 --initial plan.csv --evaluate <<<"$SQUARE"
    same "$(summary cost --capacity 8 --initial <(cat plan.csv - <<<'3,gone') 2>warning <<<"$SQUARE")" 18
    grep -q ':5: "gone" is not among the stops' warning
    refused 2 'give --initial' vrp-tabu -q --evaluate <<<"$SQUARE"
    same "$(summary cost --capacity 8 --initial full.sol <<<"$SQUARE")" 18
}

@test "GeoJSON has a line for each route and a point for each place" {
    rows=$'id,lat,lon\n"the ""depot""",38.5,-9\nshop,38.6,-9.1'
    vrp-tabu -f geojson <<<"$rows" >map.json
    same "$(jq -c '.features[0].geometry.coordinates' map.json)" '[[-9,38.5],[-9.1,38.6],[-9,38.5]]'
    same "$(jq -r '.features[1:][].properties.id' map.json)" shop 'the "depot"'
    refused 2 'cannot hold the table summary' vrp-tabu -f geojson -t summary <<<"$rows"
}

@test "gnuplot draws few routes, many routes, and none" {
    "$ROOT/scripts/make-stops" 100 >stops.csv
    for options in '--capacity 200' '--capacity 20' '--capacity 5 --allow-unserved --open'; do
        read -ra words <<<"$options"
        vrp-tabu "${words[@]}" --iterations 100 --plot stops.csv | gnuplot 2>errors | grep -c '</svg>'
        [[ ! -s errors ]]
    done
    vrp-tabu --plot <<<'id,x,y' | gnuplot | grep -c '</svg>'
}

@test "a time limit shorter than the set-up still gives a whole plan" {
    "$ROOT/scripts/make-stops" 30000 >stops.csv
    vrp-tabu --capacity 100 --time-limit 0.001 stops.csv | recount stops.csv 100
}

@test "a signal gets the best plan so far" {
    "$ROOT/scripts/make-stops" 300 >stops.csv
    mkfifo log
    vrp-tabu -v --capacity 100 --time-limit 600 stops.csv >plan.tsv 2>log &
    {
        grep -q -m 1 'a first plan'
        kill -TERM $!
        cat >/dev/null
    } <log
    wait $! || ended=$?
    ((ended == 143))
    recount stops.csv 100 <plan.tsv
}

@test "the example runs" {
    run -0 --separate-stderr "$EXAMPLES/routing/run.sh"
    [[ $output == *'kg on board'* && -z $stderr ]]
}
