#!/usr/bin/env bats
# How vrp-tabu reads stops, matrices, fleets, and the VRPLIB and Solomon formats.

load common

NAMES=$'id\nhome\na\nb'

cost() {
    vrp-tabu -t summary "$@" | cells cost
}

# tour TYPE LINE...: a TSPLIB file with these coordinates.
tour() {
    printf 'NAME: t\nTYPE: TSP\nDIMENSION: %d\nEDGE_WEIGHT_TYPE: %s\nNODE_COORD_SECTION\n' $(($# - 1)) "$1"
    shift
    printf '%s\n' "$@" | awk '{ print NR, $0 }'
}

small_vrp() {
    printf '%s\n' 'NAME : small' 'TYPE:CVRP' 'DIMENSION :4' $'EDGE_WEIGHT_TYPE:\tEUC_2D\t' 'CAPACITY: 8' \
        NODE_COORD_SECTION '1 0 3' '2 4 3' '3 0 0' '4 4 0' \
        DEMAND_SECTION '1 4' '2 4' '3 0' '4 4' DEPOT_SECTION 3 -1 EOF
}

solomon() {
    printf '%s\n' S1 '' VEHICLE 'NUMBER     CAPACITY' '  2   10' '' CUSTOMER \
        'CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME' ' ' \
        '0 0 0 0 0 100 0' '1 1 1 5 0 5 10' '2 1 2 5 0 5 10'
}

@test "VRPLIB: any spacing and line end, and a depot that is not first" {
    same "$(small_vrp | cost)" 18
    same "$(small_vrp | sed 's/$/\r/' | cost)" 18
    same "$(small_vrp | tr '\n' '\r' | cost)" 18
    same "$(small_vrp | vrp-tabu | cells stop id | head -n 1)" '0 3'
    same "$(small_vrp | cost --capacity 12)" 14
    same "$(small_vrp | sed 's/^CAPACITY: 8/CAPACITY: 12\nDISTANCE: 16\nSERVICE_TIME: 1/' | cost)" 18
    same "$(small_vrp | vrp-tabu -f sol | grep -o ' [0-9]*' | sort -n | xargs)" '0 1 3 18'
}

@test "VRPLIB: weight types and --round" {
    set -- '0 0' '1.5 2.2'
    same "$(tour EUC_2D "$@" | cost)" 6
    same "$(tour EUC_2D "$@" | cost --round dimacs)" 5.2
    same "$(tour EUC_2D "$@" | cost --round milli)" 5.326
    same "$(tour EUC_2D "$@" | cost --round none)" 5.32541078228
    same "$(tour CEIL_2D '0 0' '1 1' | cost)" 4
    same "$(tour FLOOR_2D "$@" | cost)" 4
    same "$(tour MAN_2D "$@" | cost)" 8
    same "$(tour MAX_2D "$@" | cost)" 4
    same "$(tour ATT '0 0' '30 40' | cost)" 32
    same "$(tour EUC_3D '0 0 0' '2 3 6' | cost)" 14
    # A degree and a half of TSPLIB's equator is 166.99 km.
    same "$(tour GEO '0 0' '0 1.30' | cost)" 334
}

@test "VRPLIB: every layout of a matrix gives the same distances" {
    while read -r layout weights; do
        printf '%s\n' 'TYPE: TSP' 'DIMENSION: 4' 'EDGE_WEIGHT_TYPE: EXPLICIT' "EDGE_WEIGHT_FORMAT: $layout" \
            EDGE_WEIGHT_SECTION "$weights" >matrix.tsp
        same "$(vrp-tabu --initial <(echo 'Route #1: 2 1 3') --evaluate matrix.tsp | cells distance | xargs)" '0 2 10 26 30'
    done <<'END'
FULL_MATRIX 99 1 2 4 1 99 8 16 2 8 99 32 4 16 32 99
UPPER_ROW 1 2 4 8 16 32
LOWER_COL 1 2 4 8 16 32
LOWER_ROW 1 2 8 4 16 32
UPPER_COL 1 2 8 4 16 32
UPPER_DIAG_ROW 0 1 2 4 0 8 16 0 32 0
LOWER_DIAG_COL 0 1 2 4 0 8 16 0 32 0
LOWER_DIAG_ROW 0 1 0 2 8 0 4 16 32 0
UPPER_DIAG_COL 0 1 0 2 8 0 4 16 32 0
END
    sed '$s/$/ 7/' matrix.tsp >long.tsp
    sed '$s/ 0$//' matrix.tsp >short.tsp
    refused 2 'long.tsp:6: column 11: EDGE_WEIGHT_SECTION has too many' vrp-tabu long.tsp
    refused 2 'has too few numbers for a UPPER_DIAG_COL of DIMENSION 4 (line 2)' vrp-tabu short.tsp
}

@test "VRPLIB: a section for each vehicle, whose number a .sol keeps" {
    small_vrp | sed -e 's/^CAPACITY: 8/VEHICLES: 3/' \
        -e 's/^EOF/CAPACITY_SECTION\n1 4\n2 4\n3 12\nVEHICLES_FIXED_COST_SECTION\n1 1\n2 1\n3 5/' >fleet.vrp
    same "$(vrp-tabu -f sol fleet.vrp | cut -c 1-10 | xargs)" 'Route #1: Route #2: Route #3: Cost 19'
    refused 1 'above the capacity of 4' vrp-tabu --evaluate --initial <(echo 'Route #2: 0 1 3') fleet.vrp
    refused 2 'the fleet has no vehicle 4' vrp-tabu --initial <(echo 'Route #4: 0 1 3') fleet.vrp
}

@test "VRPLIB: bad files are refused with their line" {
    broken() {
        small_vrp | sed "$1" >bad.vrp
        refused 2 "bad.vrp:$2" vrp-tabu bad.vrp
    }
    broken 's/DIMENSION :4/DIMENSION: 5/' '6: column 1: NODE_COORD_SECTION has 4 lines, but DIMENSION is 5'
    broken 's/DIMENSION :4/DIMENSION: 3/' '10: column 1: NODE_COORD_SECTION lists node 4, but DIMENSION is 3'
    broken 's/DIMENSION :4/DIMENSION: 1000000/' '3: column 2: DIMENSION is 1000000, but the file is too short'
    broken '11,15d' '14: the file ends without its DEMAND_SECTION'
    broken '6,10d' '14: the file ends without its NODE_COORD_SECTION'
    broken 's/^2 4 3/2 4 3O/' '8: column 3: the coordinate "3O" is not a number'
    broken 's/^2 4 3/1 4 3/' '8: column 1: NODE_COORD_SECTION lists node 1 twice'
    broken 's/^2 4$/2 -4/' '13: column 2: the demand -4 must be from 0'
    broken 's/^2 4$/2 4 1/' '13: column 3: "1" is more than this line should hold'
    broken 's/EUC_2D/XRAY1/' '4: column 2: EDGE_WEIGHT_TYPE "XRAY1" is not supported'
    broken 's/^EOF/PRIZE_SECTION/' '19: column 1: PRIZE_SECTION is not supported'
    broken 's/^EOF/TIME_WINDOW_SECTION\n1 9 8/' '20: column 3: the window closes at 8, before it opens at 9'
}

@test "Solomon's format" {
    same "$(solomon | vrp-tabu --round dimacs -t summary | cells cost routes rounding)" '7.2 2 dimacs'
    same "$(solomon | vrp-tabu | cells id | sort -u | xargs)" '0 1 2'
    refused 1 impossible vrp-tabu < <(solomon | sed 's/^  2   10/1 10/')
    refused 2 'stdin:12: column 7: the service time is missing' vrp-tabu < <(solomon | sed '$s/ 10$//')
}

@test "a matrix in each of its layouts" {
    # Round one way takes 1 + 2 + 3; the other way, 60.
    for matrix in $'from,to,km\nhome,a,1\na,b,2\nb,home,3\na,home,10\nb,a,20\nhome,b,30\nelse,a,0' \
        $'home a 1\na b 2\nb home 3\na home 10\nb a 20\nhome b 30' \
        $'0 1 30\n10 0 2\n3 20 0' \
        $',b,a,home\na,2,0,10\nb,0,20,3\nhome,30,1,0' \
        $'home,a,note,b,id\n0,1,x,30,home\n10,0,y,2,a\n3,20,z,0,b' \
        $'home,a,b\n0,1,30\n10,0,2\n3,20,0' \
        $'home 0 1 30\na 10 0 2\nb 3 20 0' \
        $'id,home,a,b\nhome,,1,NA\na,inf,,2\nb,3,NA,'; do
        same "$(vrp-tabu --matrix <(echo "$matrix") <<<"$NAMES" | cells id distance x | xargs)" \
            'home 0 NA a 1 NA b 3 NA home 6 NA'
    done
    same "$(cost --matrix <(printf '1,2,10\n1,3,20\n2,3,5\n') <<<$'id\n1\n2\n3')" 35
    for corner in '' id; do
        same "$(cost --matrix <(printf '%s\n' "$corner,3,2,1" 3,0,20,3 2,2,0,10 1,30,1,0) <<<$'id\n1\n2\n3')" 6
    done
    same "$(cost --matrix <(printf 'home a 1\na b 2\nb home 4\n') <<<"$NAMES")" 7
    same "$(cost --matrix <(printf 'from,to,value\nhome,a,1\na,b,2\nb,home,4\n') <<<"$NAMES")" 7
}

@test "--durations decide the times, and --matrix the cost" {
    printf '0 1 1\n1 0 1\n1 1 0\n' >km.txt
    printf 'from,to,minutes\nhome,a,0:10\nhome,b,0:10\na,b,1:00\n' >minutes.csv
    same "$(cost --matrix km.txt --durations minutes.csv --max-duration 80 <<<"$NAMES")" 3
    same "$(cost --matrix km.txt --durations minutes.csv --max-duration 79 <<<"$NAMES")" 4
}

@test "a way that exists only through other stops is found" {
    awk 'BEGIN { for (i = 0; i < 30; i++) for (k = 0; k < 30; k++) printf "%s%s", (k == (i + 7) % 30 ? 9 : k == (i + 14) % 30 ? 1 : "NA"), (k < 29 ? " " : "\n") }' >ring.txt
    same "$(seq 30 | sed '1i id' | vrp-tabu --matrix ring.txt --vehicles 1 -t routes | cells stops)" 29
    refused 1 'stop "b" (stdin:4) has no way to it from a depot' \
        vrp-tabu --matrix <(printf '0 1 NA\n1 0 NA\n1 1 0\n') <<<"$NAMES"
}

@test "bad tables are refused with their line and column" {
    refused 2 'stdin:3: column close: the window closes at 8:00, before it opens at 9:00' vrp-tabu <<<$'x,y,open,close\n0,0,,\n1,1,9:00,8:00'
    refused 2 'stdin:3: column open: "9:75" is not minutes or H:MM' vrp-tabu <<<$'x,y,open\n0,0,\n1,1,9:75'
    refused 2 'stdin:2: column lat: 120 is beyond 90 degrees; are lat and lon swapped?' vrp-tabu <<<$'lat,lon\n120,30'
    refused 2 'stdin:3: column demand' vrp-tabu <<<$'x,y,demand\n0,0,0\n1,1,-1'
    refused 2 'stdin:3: column id' vrp-tabu <<<$'id,x,y\na,0,0\na,1,1'
    refused 2 'there is no column y to go with it' vrp-tabu <<<$'id,x\na,0'
    refused 2 'or give --matrix' vrp-tabu <<<"$NAMES"
    refused 2 'without a header the columns are x, y and demand' vrp-tabu <<<$'1 0 0 0\n2 5 5 1'
    refused 2 'the matrix lacks "b" of stdin:4' vrp-tabu --matrix <(printf 'from,to,value\nhome,a,1\n') <<<"$NAMES"
    refused 2 'the matrix lacks a row for "a"' vrp-tabu --matrix <(printf 'id,home,a,b\nhome,0,1,1\nA,1,0,1\nb,1,1,0\n') <<<"$NAMES"
    refused 2 'nothing is given from a to b' vrp-tabu --matrix <(printf 'from,to,value\nhome,a,1\nhome,b,1\n') <<<"$NAMES"
    refused 2 'the matrix has 2 rows, but there are 3' vrp-tabu --matrix <(printf '0 1\n1 0\n') <<<"$NAMES"
    refused 2 '--plot needs the coordinates' vrp-tabu --plot --matrix <(printf '0 1 1\n1 0 1\n1 1 0\n') <<<"$NAMES"
    refused 2 'no column demand_volum; did you mean volume?' vrp-tabu --capacity volum=3 <<<$'x,y,demand_volume (m3)\n0,0,0'
    refused 2 ':2: column depot: "a" is a stop, not a depot' vrp-tabu --fleet <(printf 'type,depot\nvan,a\n') <<<$'id,x,y\no,0,0\na,1,1'
}

@test "windows under other names, times in other units, degrees with commas" {
    for names in open_time,close_time tw_start,tw_end 'READY TIME,DUE DATE'; do
        refused 1 'closes at 5' vrp-tabu <<<"x,y,$names"$'\n0,0,,\n10,0,1,5'
    done
    same "$(vrp-tabu -t routes <<<$'x,y,service (h),open [s]\n0,0,0,120\n10,0,1.5,0' | cells start end)" '2 112'
    for time in 9am=540 '9 AM=540' 12am=0 12pm=720 '5 p.m.=1020' 1:30:30pm=810.5; do
        same "$(vrp-tabu -t routes <<<$'x,y,open\n0,0,'"${time%=*}"$'\n1,1,' | cells start)" "${time#*=}"
    done
    refused 2 '"13pm" is not minutes or H:MM' vrp-tabu <<<$'x,y,open\n0,0,13pm'
    refused 2 '"0900" is not minutes or H:MM' vrp-tabu <<<$'x,y,open\n0,0,8:00\n1,1,0900'
    same "$(cost <<<$'lat;lon\n38,781;-9,165\n38,706;-9,191')" "$(cost <<<$'lat,lon\n38.781,-9.165\n38.706,-9.191')"
}

@test "a fleet table keeps the limits of the file that it does not set" {
    same "$(small_vrp | sed 's/^CAPACITY: 8/&\nDISTANCE: 12/' | cost --fleet <(printf 'type,capacity\nvan,99\n'))" 18
}

@test "what may be a slip draws a warning" {
    vrp-tabu <<<$'0 0 2\n1 1 5' 2>warnings >/dev/null
    grep -q '"1" is a depot, so its demand is not delivered' warnings
    grep -q 'nothing limits demand; give --capacity' warnings
    vrp-tabu --capacity 9 --fleet <(printf 'type,max_hours\nvan,8\n') <<<$'x,y,weight,end\n0,0,0,\n1,1,7,9:00' 2>warnings >/dev/null
    grep -q 'column "end" is not used; if it is part of a window' warnings
    grep -q 'column "max_hours" is not used' warnings
    grep -q 'there is a capacity, but no column demand' warnings
    vrp-tabu --max-duration 8:00 <<<$'lat,lon\n0,0\n1,1' 2>&1 >/dev/null | grep -c 'at 60 km/h'
}
