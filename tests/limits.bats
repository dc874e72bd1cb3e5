#!/usr/bin/env bats
# Each limit that the manual states is refused at once, and running out of memory is status 3.
# shellcheck disable=SC2154 # bats sets stderr, and take_case the case's variables
# shellcheck disable=SC2317 # each_tool calls the functions
# shellcheck disable=SC2016 # awk's own $

load common
load cases

# A threaded BLAS, which CHOLMOD links and we never call, would reserve memory as it loads.
export OPENBLAS_NUM_THREADS=1

# capped KILOBYTES COMMAND...: the time is the processor's, which a busy machine does not stretch.
capped() {
    (ulimit -v "$1" -t 30 && exec timeout 300 "${@:2}")
}

# beyond TEXT COMMAND...: it refuses stdin, within 200 MB or as many as MB says.
beyond() {
    refused 2 "$1" capped $((${MB:-200} * 1024)) "${@:2}"
}

# rows HEADER COUNT EXPRESSION: a row for each i from 1.
rows() {
    awk -v OFS=, -v header="$1" "BEGIN { if (header) print header; for (i = 1; i <= $2; i++) print $3 }"
}

# joined SEPARATOR COUNT EXPRESSION
joined() {
    rows '' "$2" "$3" | paste -s -d "$1"
}

@test "tables: the size of a file and of a cell, and the columns" {
    truncate -s 4000000001 huge.csv
    beyond 'limit of 4 GB' read-table huge.csv
    beyond 'limit of 100000' read-table < <(joined , 100001 i)
    beyond 'limit of 1 MB' read-table < <(printf 'a,b\n1,%01048577d\n' 0)
    beyond 'limit of 1 MB' read-table < <(printf 'a,b\n1,"' && rows '' 600000 1)
    beyond 'binary file' read-table /dev/zero
    same "$(joined , 100000 '"c" i' | capped 204800 read-table | wc -w)" 100000
    refused 3 'out of memory' capped 102400 read-table < <(yes 1,2)
}

@test "aggregate-plan" {
    book=order,width,quantity,due,roll_tonnes
    beyond 'limit of 1000' aggregate-plan <<<"$book"$'\nA,1,1,1001,1'
    beyond 'limit is 1000' aggregate-plan --start 2027-01-01 <<<"$book"$'\nA,1,1,2099-01-01,1'
    beyond 'limit of 1000000000000' aggregate-plan <<<"$book"$'\nA,1,1000000000001,1,1'
    beyond 'limit of 1e+15 rolls' aggregate-plan < <(rows $book 1001 'i, 1, "1e12", 1, 1')
    beyond 'column roll_tonnes' aggregate-plan <<<"$book"$'\nA,1,1,1,9e-7'
    beyond 'column roll_tonnes' aggregate-plan <<<"$book"$'\nA,1,1,1,1000001'
    beyond 'at most 1000000000' aggregate-plan --holding-cost 1.1e9 </dev/null
    beyond 366 aggregate-plan --period-length 367 <<<"$book"$'\nA,1,1,2027-01-01,1'
}

@test "sequence-grades" {
    beyond 'limit of 1000' sequence-grades < <(rows period,grade 1001 '1, i')
    beyond 'limit of 1000000000' sequence-grades --changeover <(rows from,to,cost 1 '1, 2, "1.1e9"') < <(rows period,grade 2 '1, i')
}

@test "cutstock" {
    beyond 'limit of 1000000000000' cutstock -w 9 <<<'1 1000000000001'
    beyond 'limit of 10^15' cutstock -w 9 < <(rows '' 1001 '1, "1e12"')
    beyond 'limit of 20000' cutstock -w 90000 < <(rows '' 20001 '20000 + i, 1')
    beyond 'limit of 10000 pieces' cutstock -w 10001 <<<'1 10001'
    beyond '17 digits' cutstock -w 1e9 <<<'100000000.5 1
0.000000001 1'
    beyond '9 digits' cutstock --stock <(printf 'width,cost\n9,1000000\n8,0.0001\n') <<<'1 1'
    beyond 'limit of 2000' cutstock -w 9 --incompatible <(rows code,with 2001 '"c" i, "x"') < <(rows width,quantity,codes 2001 '1, 1, "c" i')
    beyond 'declares 2000000000' cutstock --from bpp <<<$'2000000000\n9\n1'
}

@test "sequence-cuts and assign-orders" {
    cuts=pattern,runs,stock_width,layout,width,cut
    for stage in sequence-cuts assign-orders; do
        beyond 'limit of 10000' $stage <<<"$cuts"$'\n'"1,1,20000,$(joined + 10002 1),1,10002"
        beyond 'limit of 1e+15' $stage <<<"$cuts"$'\n1,1000000000000001,9,1,1,1000000000000001'
        beyond 'limit of 1e18' $stage < <(rows $cuts 1001 'i, "1e15", 9, 1, 1, "1e15"')
    done
    beyond '14 digits' sequence-cuts <<<"$cuts"$'\n1,1,2e9,1000000000+0.000001,1e9,1\n1,1,2e9,1000000000+0.000001,0.000001,1'
    # No deal exists. For a few sets of codes that is proven; beyond 64 the search gives up.
    rows code,with 33 '"c" 2 * i - 1, "c" 2 * i' >pairs.csv
    clashing() { rows $cuts,codes "$1" 'int((i + 1) / 2), 1, 999, (i - 1 + i % 2) "+" (i + i % 2), i, 1, "c" i'; }
    refused 1 'rolls keeps' capped 204800 assign-orders --incompatible pairs.csv < <(clashing 4)
    refused 1 'was found that keeps' capped 204800 assign-orders --incompatible pairs.csv < <(clashing 66)
}

@test "dea" {
    beyond 'at most 60' dea -x 1-60 -y 61 < <(joined , 61 '"f" i' && joined , 61 1)
    mapfile -t rules < <(rows '' 201 '"--restrict=a >= " 1 / (1000 + i)')
    beyond 'at most 200' dea -x a -y b "${rules[@]}" < <(rows a,b 9 'i, 1')
    beyond 'at most 100000' dea --bootstrap 100001 </dev/null
    beyond 'at most 250000000' dea -x a -y b --bootstrap 100000 < <(rows a,b 2501 'i, 1')
    beyond '1e+100' dea -x a -y b <<<$'a,b\n1,1.1e100'
    beyond '1e-100' dea -x a -y b <<<$'a,b\n1,9e-101'
    refused 3 'out of memory' capped 204800 dea -x a -y b --bootstrap 100000 < <(rows a,b 2500 'i, 1 + i % 7')
}

@test "vrp-tabu" {
    MB=400 beyond 2000000 vrp-tabu < <(echo x,y && yes 1,1 | head -n 2000001)
    beyond 2000000 vrp-tabu <<<$'TYPE: TSP\nDIMENSION: 2000001\nNODE_COORD_SECTION'
    beyond 'too short' vrp-tabu <<<$'TYPE: TSP\nDIMENSION: 2000000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION'
    beyond 10000 vrp-tabu --matrix <(rows from,to,value 1 '1, 2, 1') < <(rows id 10001 i)
    beyond '49995000 pairs' vrp-tabu --matrix <(rows from,to,value 1 '1, 2, 1') < <(rows id 10000 i)
    beyond 'too few numbers' vrp-tabu < <(printf '%s\n' 'TYPE: TSP' 'DIMENSION: 10000' 'EDGE_WEIGHT_TYPE: EXPLICIT' \
        'EDGE_WEIGHT_FORMAT: FULL_MATRIX' EDGE_WEIGHT_SECTION && seq 50000)
    beyond '8 kinds' vrp-tabu < <(echo "x,y,$(joined , 9 '"demand_" i')" && joined , 11 0)
    beyond '1000 types' vrp-tabu --fleet <(rows type,capacity 1001 '"t" i, i') <<<$'0 0 0\n1 1 1'
    beyond 'limit of 1000000000000' vrp-tabu <<<$'0 0 0\n1.1e12 1 1'
}

@test "newton: the model's text" {
    beyond 'limit of 1000 levels' newton < <(joined '\0' 100000 '"("')
    beyond 'limit of 1000 levels' newton < <(joined ^ 100000 '"x"')
    beyond 'limit of 1000 levels' newton < <(echo "$(joined ' ' 100000 '"-"') x")
    beyond 'nest too deeply' newton < <(echo 'param p0 := 1;' && rows '' 20000 '"param p" i " := p" i - 1 " + 1;"' &&
        echo 'var x; minimize f: (x - p20000)^2;')
    beyond '1 to 8 indices' newton <<<"var x{$(joined , 9 '"1..1"')}; minimize f: 0;"
    beyond '32 indices' newton <<<"var x; minimize f: $(joined ' ' 33 '"sum{i" i " in 1..1}"') x^2;"
}

@test "newton: the model's size" {
    beyond 'limit is 20000000' newton <<<'var x{1..20000001}; minimize f: x[1]^2;'
    MB=400 beyond 'limit of 20000000 variables' newton <<<'var x{1..15000000}; var y{1..15000000}; minimize f: x[1]^2;'
    beyond 'limit is 100000000' newton <<<'param p{1..20000, 1..20000} := 1; var x; minimize f: (x - p[1,1])^2;'
    beyond 'limit is 100000000' newton <<<'set S := 1..100000001; var x; minimize f: sum{i in S} (x - i)^2;'
    beyond 'limit of 100000000 members' newton <<<'set S := {1..20000, 1..20000}; var x; minimize f: x^2 + card(S);'
    beyond 'limit of 100000000 terms' newton <<<'var x{1..20000}; minimize f: sum{i in 1..20000, j in 1..20000} (x[i] - x[j])^4;'
    beyond 'limit of 1000000000 steps' newton <<<'var x; minimize f: x^2 + sum{i in 1..1e5, j in 1..1e5} sin(i*j);'
    beyond 'limit of 300000000 entries' newton <<<'var x{1..30000}; minimize f: sum{k in 1..200} (sum{i in 1..30000: i >= k} x[i])^2;'
}

# Each variable is tied to four others far away, so no order keeps the factor sparse.
@test "newton: the factor's size" {
    MB=400 beyond 'limit of 500000000 entries' newton <<<'param n := 130003; var x{0..n-1};
        minimize f: sum{i in 0..n-1} ((x[i] - 1)^2 + (x[i] - x[i*7919 mod n])^2 + (x[i] - x[i*i mod n])^2
            + (x[i] - x[(i*104729 + 7) mod n])^2 + (x[i] - x[i*(i + 1299709) mod n])^2);'
}

@test "newton: a fit" {
    beyond 'limit is 256' newton --fit "y = $(joined + 257 '"p" i "*x^" i')" < <(rows x,y 300 'i, i')
    beyond '1024 names' newton --fit "y = $(joined + 1024 '"p" i')" < <(rows x,y 3 'i, i')
    beyond '20000 operations' newton --fit "y = $(joined + 7000 '"sin(a*x+" i ")"')" < <(rows x,y 3 'i, i')
}

@test "blcp" {
    market() { printf '%%%%MatrixMarket matrix coordinate real general\n%s\n1 1 1\n' "$1"; }
    beyond 100000000 blcp --vectors <(echo q && echo 1) < <(market '100000001 100000001 1')
    beyond 'but M has 100000000' blcp --vectors <(echo q && echo 1) < <(market '100000000 100000000 1')
    beyond 'truncated' blcp --vectors <(echo q && echo 1) < <(market '1 1 1000000001')
    beyond 'limit of 100002' blcp <<<'100003 100003 1'
    beyond 'limit of 1e+100' blcp <<<'1 1 1.1e100'
    refused 1 5000 capped 204800 blcp --method lemke < <(make-blcp dominant 12000)
}

@test "uta and macbeth" {
    beyond 'at most 100' uta --segments 101 </dev/null
    beyond 'at most 1000' uta --segments 100 < <(echo "n,$(joined , 11 '"c" i'),rank" &&
        echo "A,$(joined , 11 2),1" && echo "B,$(joined , 11 1),2")
    beyond 'at most 5000' uta < <(rows n,x,rank 5002 '"a" i, -i, i')
    for table in relations acceptability; do
        beyond 'at most 2000' uta -t $table < <(rows n,x,rank 2001 '"a" i, -i, (i < 3 ? i : "")')
    done
    beyond 'limit of 1e+100' uta <<<$'n,x,rank\nA,1.1e100,1\nB,1,2'
    beyond 'at most 100 levels' macbeth < <(rows better,worse,judgement 100 '"a" i, "a" i + 1, 1')
}

@test "ga-plan" {
    rows line,from,to,r_ohm,x_ohm 5000 '"l" i, i - 1, i, 1, 1' >lines.csv
    printf 'source,node,kv\nS,0,10\n' >sources.csv
    printf 'node,p_kw,q_kvar\n1,1,1\n' >loads.csv
    beyond '500000 lines' ga-plan --network . --lines - loads.csv < <(rows line,from,to 500001 '"l" i, 0, i')
    beyond '100 types' ga-plan --network . --types - loads.csv < <(rows type,cost_km 101 '"t" i, 1')
    beyond '10000 sources' ga-plan --network . --sources - loads.csv < <(rows source,node,kv 10001 '"s" i, 0, 10')
    beyond '500 states' ga-plan --network . < <(rows node,state,p_kw,q_kvar 500 '1, i, 1, 1')
    beyond 'more than 2000000' ga-plan --network . < <(rows node,state,p_kw,q_kvar 400 '1, i, 1, 1')
}

# least_to_start: the address space in which the tool's libraries load, to within 64 kB.
least_to_start() {
    local least=0 step
    for ((step = 1 << 19; step >= 64; step /= 2)); do
        capped $((least + step)) "$tool" --version >/dev/null 2>&1 || ((least += step))
    done
    echo $((least + 64))
}

# all_or_nothing COMMAND...: it prints what the file `wanted` holds, or else ends with status 3,
# one message, and neither output nor drafts. Sets `ended`.
all_or_nothing() {
    ended=0
    "$@" -o tables <input >out 2>err || ended=$?
    if ((ended == 0)); then
        cmp out wanted
    else
        [[ $ended == 3 && $(<err) == "$tool: "*memory && ! -s out ]] || { echo "$ended: $*" && cat err && false; }
        ! compgen -G 'tables/.[a-z]*'
    fi
}

# take_job COMMAND: sets `arguments` to its last stage, and writes the files input and wanted.
take_job() {
    local job=": | $1" PATH=$ROOT/scripts:$PATH
    eval "${job%|*}" >input
    eval "arguments=(${job##*|} -q)"
    tool=${arguments[0]}
    "${arguments[@]}" <input >wanted
}

# squeeze COMMAND: runs it with more and more memory, from none to enough.
squeeze() {
    take_job "$1"
    if offers --threads; then arguments+=(-j 2); fi
    least=$(least_to_start)
    for ((more = 0, ended = 3; ended != 0; more += 32 + more / 2)); do
        ((more < 1000000))
        all_or_nothing capped $((least + more)) "${arguments[@]}"
        echo "$ended" >>"$BATS_TEST_TMPDIR/endings"
    done
}

@test "under any limit on memory a tool gives its answer, or status 3 and nothing else" {
    check() { squeeze "${threaded[0]:-"cat job.tsv | $tool ${options[*]@Q}"}"; }
    each_tool check
    squeeze 'echo 45 2 | cutstock -w 100 --encoding gb18030'
    (($(grep -c 3 endings) > 20))
}

# starve COMMAND: fails one allocation after another, ever further apart unless STRIDE is large.
starve() {
    take_job "$1"
    if offers --threads; then arguments+=(-j 1); fi
    for ((n = 1, failures = 0; n == 1 || refusals > 0; n += 1 + n / ${STRIDE:-5})); do
        all_or_nothing probed "malloc $n" "${arguments[@]}"
        refusals=0
        if [[ -e refused ]]; then rm refused && refusals=1; fi
        ((failures += ended == 3, 1))
    done
    ((failures > 10))
}

@test "whichever allocation fails, the status is 3" {
    check() { starve "cat job.tsv | $tool ${options[*]@Q}"; }
    each_tool check
}

@test "the same inside GLPK, CHOLMOD, KLU and AMD" {
    starve 'make-units 30 2 2 | dea --engine glpk'
    starve 'make-judgements 6 | macbeth'
    STRIDE=${STRIDE:-20}
    starve 'make-blcp obstacle 6 | blcp --method convex'
    starve "printf '1 1 2\n1 2 1\n2 2 4\n1 q -5\n2 q -2\n' | blcp --method convex"
    starve "newton --set n=12 '$EXAMPLES/newton/models/broydn7d.mod'"
}

@test "a thread that cannot start leaves its work to the rest" {
    take_job 'make-units 300 2 2 | dea'
    # Less than the 8 MB of a thread's stack.
    capped $(($(least_to_start) + 7000)) dea -j 2 <input | cmp - wanted
}
