#!/usr/bin/env bats
# Commands, options, tables, columns and exit statuses are added to, and never renamed or removed.

load common

RECORD_FILE=$ROOT/tests/interface/record.txt

@test "everything in the record is still there, and everything new is recorded" {
    "$ROOT/scripts/record-interface" --check
}

@test "a loss of any kind is seen, and growth is none" {
    losses() { awk -f "$ROOT/tests/interface/losses.awk" <(sed "$1" "$RECORD_FILE") "$RECORD_FILE"; }
    for change in '/^macbeth /d' '/^dea option super:/d' '/^dea option rts:/s/ bcc//' \
        '/^cutstock option width:/s/-w/-W/' '/^uta table profile:/d' '/^blcp table solution:/s/z w/w z/' \
        '/^blcp table solution:/s/z w/z new w/' '/^dea writes summary:/s/ seconds//' \
        '/^sequence-cuts writes cuts:/s/pattern runs/runs pattern/' '/^cutstock reads input quantity:/s/ qty//' \
        '/^newton exit/s/ 1//' '/^dea default/s/scores/peers/'; do
        run -1 losses "$change"
        [[ $output == lost:* || $output == changed:* ]]
    done
    losses '/^blcp table solution:/s/$/ new/; /^dea option rts:/s/vrs/new vrs/; 1i new option a:'
}

@test "the record cannot be made anew over a loss" {
    cat "$RECORD_FILE" - <<<'dea option gone:' | tee before >record.txt
    RECORD=$PWD/record.txt run -1 "$ROOT/scripts/record-interface"
    same "$output" 'lost: dea option gone:'
    cmp before record.txt
}
