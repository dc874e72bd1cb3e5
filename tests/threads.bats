#!/usr/bin/env bats
# One thread against two, for every tool that has --threads. `make test-tsan` runs this file.
# shellcheck disable=SC2154 # take_case sets the case's variables
# shellcheck disable=SC2317 # each_tool calls the function

load common
load cases

@test "two threads give the bytes of one" {
    PATH=$ROOT/scripts:$PATH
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
