#!/usr/bin/env bats
# One thread against two, and the thread that shows progress. `make test-tsan` runs this file.
# shellcheck disable=SC2154 # take_case sets the case's variables
# shellcheck disable=SC2317 # each_tool calls the function

load common
load cases

PATH=$ROOT/scripts:$PATH

@test "two threads give the bytes of one" {
    check() {
        offers --threads || return 0
        ((${#threaded[@]} > 0))
        for job in "${threaded[@]}"; do
            echo "$job"
            eval "$job -q -j 1" >one
            eval "$job -q -j 2" | cmp - one
            # The job is large enough only if it starts a thread.
            probed 'pthread_create 1 9' bash -c "$job -q -j 2" >/dev/null 2>&1 || (($? == 137 && ++started))
        done
        ((started == ${#threaded[@]}))
    }
    each_tool check
}

@test "a terminal shows the progress of a long run, and the answer takes its place" {
    make-stops 200 >stops.csv
    script -qec 'vrp-tabu --capacity 40 --time-limit 2.5 -j 2 -t summary stops.csv' /dev/null </dev/null >screen
    grep -qE $'\rvrp-tabu: [12] s: [0-9.]+, after [0-9]+ iterations' screen
    grep -qF $'\r\e[Kstatus  ' screen
}
