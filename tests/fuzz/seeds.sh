#!/usr/bin/env bash
# Writes a fuzz target's first cases, from the examples and the tests, into a folder, and prints a
# dictionary of the words that its parser knows. harness.h describes a case.
# Usage: seeds.sh TARGET FOLDER
set -euo pipefail
shopt -s lastpipe

folder=$2
count=0
cd "$(dirname "$0")/../.."

# seed PART...: a part is a file of examples/, OPTION@FILE, or text with printf's escapes.
seed() {
    local part feed=
    for part; do
        printf %b "$feed"
        feed='\f'
        if [[ -f examples/$part ]]; then
            head -n 40 "examples/$part"
        elif [[ -f examples/${part#*@} ]]; then
            echo "${part%@*}" && head -n 60 "examples/${part#*@}"
        else
            printf %b "$part"
        fi
    done >"$folder/seed-$((++count))"
}

seed_each() {
    local text
    while IFS= read -r text; do seed "$text" "$@"; done
}

# quoted_in FILE...: the texts that these bats files write as $'...'.
quoted_in() {
    grep -ohE "[$]'[^']*'" "$@" | sed "s/^..//; s/.$//"
}

# literals_in FILE...: the C strings of these files.
literals_in() {
    grep -hv '^#include' "$@" | grep -oE '"([^"\]|\\.)*"' | sed 's/^.//; s/.$//' | sort -u
}

words_in() {
    printf '"%s"\n' '\x0c' '\x0a' '\x0d\x0a' 1e308 1e-320 2147483647 4294967296 9223372036854775807
    literals_in "$@" | grep -v '[%"\]' | tr ' |' '\n' | sort -u | sed -n 's/^.\{2,30\}$/"&"/p'
}

tables() {
    (cd examples && printf '%s\n' ./*/*.csv) | seed_each
    quoted_in tests/{options,cutstock,dea-input}.bats | seed_each
    literals_in tests/table/test_parse.c | seed_each
    seed dea/twelve.csv by=x1-y1,5 delimiter=, decimal=comma input-header=yes column=width=2
    seed 'name,n\n\xa3\xf3d\xbc,1\n' encoding=iso-8859-2 date-order=dmy
    seed '\xff\xfea\0,\0b\0\n\0=\0,\0\x31\0'
    words_in lib/table/*.c
}

values() {
    literals_in tests/table/test_{values,shortest}.c | seed_each
    words_in lib/table/{number_read,date}.c
}

config() {
    seed mill/mill.conf
    seed '[dea]\nx\n[aggregate-plan]\r\nopen\nrts = "bcc" # ours\nstart = 21 Dec 2026\nby = a,b\n'
    seed '[aggregate-plan]\ncolumn = width=L\nformat = sol\ntable = summary\ndelimiter = tab\n'
    words_in lib/cli/{common,config,values,settle}.c tests/fuzz/fuzz_config.c
}

models() {
    (cd examples && printf '%s\n' newton/models/*.mod) | seed_each set=n=8
    (cd examples && printf '%s\n' newton/models/{tointpsp,palmer2e,helical}.mod) | seed_each
    literals_in tests/expr/test_*.c | seed_each
    seed 'var x := Normal(0, 1); minimize f: x^2;'
    seed '(x-1)^2 + y^2' start=x=1,y=pi/2 'start\nvariable,value\nx,2\n'
    seed newton/decay.csv 'fit=count = a * 2^(-minutes/h) + b' start=h=10 by=sample weights=count
    seed newton/doses.csv 'loss=tested*log(1 + exp(a + b*dose)) - responded*(a + b*dose)'
    words_in lib/expr/{lex,op,parse*}.c lib/newton/options.c
}

vrplib() {
    local head='NAME : s\nTYPE:CVRP\nDIMENSION :3\n' places='NODE_COORD_SECTION\n1 0 3\n2 4 3\n3 0 0\n'
    local demands='DEMAND_SECTION\n1 4\n2 4\n3 0\nDEPOT_SECTION\n3\n-1\n'
    local plane="${head}EDGE_WEIGHT_TYPE: EUC_2D\n" matrix

    seed "${plane}CAPACITY: 8\nDISTANCE: 99\nSERVICE_TIME: 1\n$places${demands}EOF\n" \
        'initial\nRoute #1: 0 1\nCost 12\n' evaluate
    seed "${plane}VEHICLES: 2\n$places${demands}CAPACITY_SECTION\n1 4\n2 4\n"
    seed "$plane$places${demands}SERVICE_TIME_SECTION\n1 2\n2 2\n3 0\n"
    seed "${head}EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n1 2\n$demands"
    seed "$plane$places${demands}TIME_WINDOW_SECTION\n1 0 9\n2 1 8\n3 0 99\n" round=dimacs
    seed "${head}EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 4\n$demands"
    seed 'S1\nVEHICLE\nNUMBER CAPACITY\n2 10\nCUSTOMER\nCUST NO. XCOORD.\n0 0 0 0 0 99 0\n1 1 1 5 0 5 10\n'
    seed routing/stops.csv fleet@routing/vans.csv speed=25 capacity=crates=40 max-duration=8:00
    seed 'id,x,y\no,0,0\na,1,1\n' 'initial\nroute,stop,id\n1,0,o\n1,1,a\n1,2,o\n' evaluate open
    for matrix in 'from,to,km\no,a,1\n' '0 1\n2 0\n' ',a,o\na,0,1\no,NA,0\n'; do
        seed 'id\no\na\n' "matrix\n$matrix" "durations\n$matrix"
    done
    quoted_in tests/vrp-tabu*.bats | seed_each
    words_in lib/vrp/read*.c cmd/vrp-tabu.c
}

market() {
    printf '%%%%MatrixMarket matrix %s\n' 'coordinate real general\n% note\n2 2 2\n1 2 -.5\n2 1 1e1' \
        'coordinate pattern symmetric\n2 2 1\n2 1' 'coordinate integer skew-symmetric\n2 2 1\n2 1 7' \
        'array real general\n2 2\n1\n2\n3\n4' 'array real symmetric\n2 2\n1\n2\n3' |
        seed_each 'vectors\ni,q,upper\n2,-2,inf\n1,-5,2\n'
    seed blcp/counterexample.txt symmetric negate lower=-inf 'start\nz\n1\n2\n'
    seed '1 1 2.5\n2 2 1\n# note\n1 q -1e1\n2 upper inf\n1 2 1\n' # of a length that is made long
    quoted_in tests/blcp*.bats | seed_each
    words_in lib/blcp/read*.c cmd/blcp.c
}

networks() {
    local name tables=()

    for name in lines sources types futures; do tables+=("$name@gas/$name.csv"); done
    seed gas/loads.csv "${tables[@]}" nodes@gas/nodes.csv max-drop=25% future=factory
    seed gas/loads.csv "${tables[@]}" friction=darcy minimize=cost=1,quality=9 \
        'evaluate\nstage,decided,action,asset,type\n1,today,build,P8,PE63\n2,homes,expand,Gate-2,NA\n2,quiet,open,P8,NA\n'
    seed grid/ring/loads.csv lines@grid/ring/lines.csv sources@grid/ring/sources.csv as-is=yes
    seed 'node,state,kva\nb,1,900\nc,2,-40\n' power-factor=0.9 types@grid/types.csv \
        'lines\nline,from,to,length_km,type,switchable\n1,a,b,1,light,no\n2,b,c,2,NA,yes\n3,a,c,1,NA,no\n' \
        'sources\nsource,node,kv,capacity_kva,cost,requires,choice\nS,a,10,800,0,,\nT,c,10,900,5,,x\nU,a,10,500,5,T,\n'
    words_in lib/grid/{read*,options,problem}.c
}

preferences() {
    local rows='name,x,y\n"A, the first",3,1\nB > C,1,3\nB,1,2\nC: 2=2,0,0\n'

    seed "$rows" 'prefer=rank: A, the first = B > C > B > C: 2=2'
    seed "$rows" 'prefer=C: 2=2 < "B" <= B > C' 'prefer=x: B >= B > C; B ~ C: 2=2' min=x
    seed 'n,x,y\nA,1,2\nB,2,1\n' 'weights\ncriterion,weight,shape\nx,.5,0:0;3:1\ny,.5,\n'
    seed 'n,x,y,rank\nA,1,2,1\nB,2,1,2\n' segments=2 \
        'criteria\ncriterion,direction,worst,neutral,best,segments,max_weight\nx,max,0,1,3,2,0.8\n'
    seed 'n,x,c\nA,1,good\nB,2,bad\n' class=c classes=good,bad
    seed rail-link/rail-link.csv method=weights rank=gnfl,cml
    seed rail-link/impacts.csv scales@rail-link/scales.csv score=gnfl ignore=cml
    quoted_in tests/uta*.bats | seed_each
    words_in lib/value/{options,read*}.c
}

judgements() {
    seed rail-link/judgements.csv neutral=N3 best=N6 name=port
    seed 'criterion,better,worse,low,high\nv,a,b,1,3\nv,b,c,weak,strong\n' \
        'criteria\ncriterion,neutral,best\nv,b,a\n'
    seed 'better,worse,judgement\nsea,park,very weak-moderate\npark,wall,positive\n'
    quoted_in tests/macbeth.bats | seed_each
    words_in lib/value/macbeth_{read,words}.c
}

restrictions() {
    local units=(dea/twelve.csv 'inputs=x1,x2' 'outputs=y1-y2')

    seed "${units[@]}" 'restrict=0.5 <= x1/x2 <= 2' 'restrict=share(y1) <= 40%' 'restrict=2*y1 - y2 >= 0'
    seed "${units[@]}" model=directional direction=1,0,2,1 undesirable=y2 shard=1/2
    seed "${units[@]}" prices=1,x2 fixed=x1 reference@dea/twelve.csv
    seed 'n,(I)a,(O)b,t,g\nA,1,2,2027-01-01,u\nA,2,2,2027-02-01,u\n' period=t by=g bootstrap=9
    quoted_in tests/dea*.bats | seed_each inputs=2 outputs=3
    words_in lib/dea/{options,read*}.c
}

book() {
    local saved=../tests/saved/0.1.0

    seed $saved/orders.csv capacity=70 tolerance=5% inventory@mill/inventory.csv periods@mill/periods.csv
    seed $saved/book.tsv start=2027-03-11 period-length=week width=660 incompatible@mill/incompatible.csv
    seed 'order,width,tonnes,due,roll_tonnes,produced\nA,210,30,1,2,1\nB,210,9,1,2,0\n' capacity=20
    words_in lib/mill/{read_book,read_inventory,plan_read,book_options,calendar}.c
}

cuts() {
    local saved=../tests/saved/0.1.0

    seed $saved/cuts.tsv through=2 inventory@$saved/inventory.csv incompatible@$saved/codes.csv
    seed $saved/patterns.csv orders@$saved/orders.csv tolerance=5%
    seed 'pattern,runs,layout,width,cut\n1,2,23 5/8+[4]+9,9,2\n1,2,23 5/8+[4]+9,23 5/8,2\n'
    words_in lib/mill/{read_cuts,stream,assign_read}.c
}

pieces() {
    local saved=../tests/saved/0.1.0

    seed cutting/cut-list.csv stock@cutting/timber.csv kerf=3 min-remnant=500 tolerance=5%
    seed $saved/production.tsv width=660 fix@$saved/patterns.csv incompatible@$saved/codes.csv pull-ahead=1
    seed '3\n100\n45 2\n30 1\n20 4\n' from=bpp max-pieces=3 min-used=50
    quoted_in tests/cutstock.bats | seed_each width=100
    words_in lib/cut/{read*,machine_options}.c
}

"$1"
((count > 0))
