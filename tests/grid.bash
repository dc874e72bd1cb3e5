# Shared by the tests of ga-plan. Each writes its tables into the test's folder.

# table NAME ROW...
table() {
    printf '%s\n' "${@:2}" >"$1.csv"
}

plan() {
    ga-plan --network . "$@" loads.csv
}

# near GOT WANTED [TOLERANCE]
near() {
    awk -v got="$1" -v wanted="$2" -v tolerance="${3:-1e-9}" 'BEGIN {
        if (got ~ /^-?[0-9]/ && (got - wanted) ^ 2 <= tolerance ^ 2) exit 0
        print "got " got ", wanted " wanted; exit 1 }'
}

calc() {
    awk "BEGIN { printf \"%.15g\\n\", $1 }"
}

# One line from a source at a to a load at b.
two_nodes() {
    table sources source,node,kv S,a,10
    table lines line,from,to,r_ohm,x_ohm L,a,b,2,3
    table loads node,p_kw,q_kvar b,1500,700
}

# A town that must be joined now, and that grows much or little.
fork() {
    table sources source,node,kv,capacity_kva,cost S,a,10,3000,0 S2,a,10,5000,70000
    table types type,r_ohm_km,x_ohm_km,max_a,cost_km,failures_km_year,repair_hours \
        thin,0.6,0.4,100,10000,0.2,5 thick,0.2,0.3,400,16000,0.1,5
    table lines line,from,to,length_km,type L,a,b,2,NA
    table futures state,parent,years,probability now,NA,0,NA first,now,3,1 low,first,2,0.9 high,first,2,0.1
    table loads node,state,p_kw,q_kvar b,first,1000,300 b,low,1200,300 b,high,4000,1000
}
