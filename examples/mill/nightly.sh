#!/usr/bin/env bash
# For cron: plans FOLDER/orders.csv by FOLDER/mill.conf into FOLDER/plan. It mails ADDRESS only on
# trouble, and then ends with status 1. Usage: nightly.sh FOLDER ADDRESS
set -uo pipefail

folder=${1:?usage: nightly.sh FOLDER ADDRESS} address=${2:?usage: nightly.sh FOLDER ADDRESS}

# A stage that fails prints nothing and the next refuses that, so the last plan stays whole.
plan() {
    aggregate-plan --config mill.conf orders.csv |
        sequence-grades --config mill.conf |
        cutstock --config mill.conf |
        sequence-cuts --config mill.conf |
        assign-orders --config mill.conf --output-dir plan >/dev/null
}

orders_in_trouble() {
    awk -F '\t' '
        NR == 1 { for (i = 1; i <= NF; i++) column[$i] = i; next }
        $column["status"] != "met" {
            print "order", $column["order"], "of width", $column["width"], "is", $column["status"]
        }' plan/orders.tsv
}

# Prints nothing on a good night.
night() {
    cd "$folder" && exec 9>nightly.lock || return
    if ! flock --nonblock 9; then
        echo 'An earlier run still holds nightly.lock.'
    elif plan; then
        orders_in_trouble
    else
        echo 'There is no new plan.'
    fi
}

trouble=$(night 2>&1)
[[ -n $trouble ]] || exit 0
# Without a working mail command, cron itself mails what is printed.
mail -s "Trouble with the plan in $folder" "$address" <<<"$trouble" || echo "$trouble"
exit 1
