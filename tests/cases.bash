# A case for each tool, by which the tests of the whole suite run it. All data are synthetic.
#
# case_TOOL sets:
#   options   those that the job needs
#   rows      a small job, cells between blanks. L1, L2 and L3 stand for names that reach the
#             output, and the second row of data has a number with a point, if the tool reads any
#   hopeless  a command that ends with status 1, if the manual lists that
#   threaded  commands that are large enough to start threads, if the tool has --threads
#   views     further options that give other tables, columns or pictures
#   hurried   "no" if a tool with --time-limit has no answer until its search ends
# shellcheck disable=SC2034 # the tests read them

case_aggregate-plan() {
    options=(--capacity 120)
    rows=('order width quantity due roll_tonnes' 'L1 210 30 1 2' 'L2 150 90 2 1.5' 'L3 95 8 2 1')
    hopeless='aggregate-plan --capacity 100 --width 200 job.tsv'
    threaded=('make-book 40 4 2 | aggregate-plan --capacity 900 --width 660')
    views=('--width 660')
}

case_sequence-grades() {
    rows=('order period grade tonnes' 'L1 1 200 4' 'L2 1 125 2.5' 'L3 2 125 7')
}

case_cutstock() {
    options=(--width 100 --by batch)
    rows=('batch width quantity' 'L1 45 4' 'L2 30.5 3' 'L3 14 9')
    hopeless='cutstock --width 40 job.tsv'
    threaded=('make-book 40 4 1 | cutstock --width 660 --iterations 5')
}

case_sequence-cuts() {
    rows=('pattern runs stock_width layout width cut note' '1 2 100 45+45 45 4 L1'
        '2 1 100 30.5+45 30.5 1 L2' '2 1 100 30.5+45 45 1 L3')
    threaded=('make-book 40 4 1 | cutstock -j 1 --width 660 --iterations 1 | sequence-cuts')
}

case_assign-orders() {
    rows=('pattern runs stock_width layout width cut order' '1 2 100 45+45 45 4 L1'
        '2 1 100 30.5+45 30.5 1 L2' '2 1 100 30.5+45 45 1 L3')
    hopeless="cutstock -w 100 <<<$'width,quantity,codes\n50,1,A\n40,1,B' |
        assign-orders --incompatible <(echo code,with && echo A,B)"
}

case_dea() {
    options=(--id shop -x staff -y sales)
    rows=('shop staff sales year' 'L1 4 2 1' 'L2 6.5 6 1' 'L3 5 3 1' 'D 7 4 1' 'E 3 1 1' 'F 9 5 1')
    hopeless="dea -x staff,year -y sales --restrict 'staff >= 9' job.tsv"
    threaded=('make-units 4200 2 2 | dea' 'make-units 100 2 2 | dea -t cross'
        'make-units 100 2 2 | dea --bootstrap 20' 'make-units 100 2 2 | dea --engine glpk')
    views=('-t scale' '-t cross' '-t cost --prices 2' '--bootstrap 20' '--rts vrs')
}

case_vrp-tabu() {
    options=(--capacity 11)
    rows=('id x y demand' 'O 0 0 0' 'L1 4.5 3 6' 'L2 5 -1 5' 'L3 -3 2 4')
    hopeless='vrp-tabu --capacity 5 job.tsv'
    threaded=('make-stops 20 | vrp-tabu --capacity 40 --iterations 31000'
        'make-stops 2500 | vrp-tabu --capacity 30 --iterations 3000')
}

case_newton() {
    options=(--fit 'y = a*x' --by sample)
    rows=('sample x y' 'L1 1 2' 'L1 2 4.5' 'L2 1 3' 'L2 3 8' 'L3 1 1' 'L3 2 3')
    hopeless="newton --loss 'a*x' job.tsv"
    threaded=("newton --set n=60000 --gradtol 1e9 --steptol 1e9 '$EXAMPLES/newton/models/bdqrtic.mod'"
        "echo 'var x{1..700}; minimize f: sum{k in 1..600} (sum{i in k..k+69} x[i] - k)^2;' | newton"
        "seq 40000 | awk '{ print \$1 % 97, \$1 % 89 }' | sed '1i x y' | newton --fit 'y = a + b*x'")
    views=('--view convergence')
}

case_blcp() {
    options=(--upper 2)
    rows=('name a b c q' 'L1 2 1 0 -5' 'L2 1 2.5 0 -3' 'L3 0 0 1 1')
    hopeless="blcp <<<$'1 1 -1\n1 q -1'"
    threaded=('make-blcp dominant 40000 | blcp' 'make-blcp obstacle 130 | blcp --method sweep')
    hurried=no
}

case_uta() {
    options=(--id flat --min rent)
    rows=('flat rent area rank' 'L1 9 70 1' 'L2 6.5 40 2' 'L3 8 65 NA')
    threaded=('make-alternatives 60 3 2 8 | uta --ignore hidden'
        'make-alternatives 20 3 2 8 | uta --ignore hidden -t acceptability --samples 400')
    views=('-t weights' '-t functions' '-t profile' '-t relations' '-t conflicts'
        '-t acceptability --samples 99')
    # Status 1 takes figures at the edge of what a double holds.
    hopeless=none
}

case_macbeth() {
    rows=('better worse judgement' 'L1 L2 2' 'L2 L3 4')
    hopeless="macbeth <<<$'better,worse,judgement\na,b,weak\nb,c,weak\nc,a,weak'"
}

tools() {
    local source
    for source in "$ROOT"/cmd/*.c; do
        source=${source##*/}
        echo "${source%.c}"
    done
}

# job_with NAME NAME NAME: the case's rows as TSV, with these names, quoted where they need it.
job_with() {
    local row cell cells names=(- "$@") IFS=$'\t'
    for row in "${rows[@]}"; do
        IFS=' ' read -r -a cells <<<"$row"
        for cell in "${!cells[@]}"; do
            [[ ${cells[cell]} == L[123] ]] || continue
            cells[cell]=${names[${cells[cell]#L}]}
            [[ ${cells[cell]} =~ ^[[:alnum:]ã]+$ ]] || cells[cell]=\"${cells[cell]//\"/\"\"}\"
        done
        echo "${cells[*]}"
    done
}

# take_case TOOL: sets the variables above and `tool`, and writes job.tsv.
take_case() {
    tool=$1 options=() rows=() hopeless='' threaded=() views=() hurried=yes
    "case_$tool"
    job_with Alder João Cedar >job.tsv
}

# solve ARGUMENT...: the tool, with its case's options.
solve() {
    "$tool" "${options[@]}" "$@"
}

offers() {
    [[ $("$tool" --help) =~ [\ ]$1[^a-z-] ]]
}

statuses_in_manual() {
    sed -n '/^\.Sh EXIT STATUS/,/^\.El/s/^\.It \([0-9]\)$/\1/p' "$ROOT/man/$tool.1"
}

# each_tool FUNCTION: calls it for every tool, in a folder of its own. Each failure is reported.
each_tool() {
    local name failed=
    for name in $(tools); do
        mkdir "$name"
        # In the background, since a subshell whose status is tested would go on after an error.
        (
            trap - DEBUG
            trap 'echo "$tool: line $LINENO: $BASH_COMMAND" >&2' ERR
            cd "$name" || exit
            take_case "$name"
            "$1"
        ) &
        wait $! || failed+=" $name"
    done
    [[ -z $failed ]] || { echo "failed:$failed" && false; }
}

# probed 'FUNCTION N SIGNAL' COMMAND...: see probe/probe.c.
probed() {
    PROBE=$1 LD_PRELOAD=$BUILT/tests/probe.so "${@:2}"
}

case_ga-plan() {
    options=(--network "$EXAMPLES/grid/ring")
    rows=('node p_kw q_kvar note' 'mill 450 220 L1' 'school 200.5 60 L2' 'dairy 350 170 L3')
    hopeless="ga-plan --network '$EXAMPLES/grid/ring' --max-drop 0.1% job.tsv"
    threaded=("ga-plan --network '$EXAMPLES/gas' --iterations 2 -t pareto -q '$EXAMPLES/gas/loads.csv'"
        "ga-plan --network '$EXAMPLES/gas' --method canonical --generations 3 -q '$EXAMPLES/gas/loads.csv'")
    views=('-t pareto')
}
