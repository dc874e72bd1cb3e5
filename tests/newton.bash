# Shared by newton's bats files.

export MODELS=$EXAMPLES/newton/models

# near TOLERANCE WANTED...: the numbers on stdin are those, to that share of the larger of 1 and each.
near() {
    awk -v tolerance="$1" -v wanted="${*:2}" '
        { for (i = 1; i <= NF; i++) got[++count] = $i }
        END {
            if (count != split(wanted, want, " ")) { print count " numbers for " wanted; exit 1 }
            for (i = 1; i <= count; i++) {
                size = want[i] ^ 2 > 1 ? want[i] ^ 2 : 1
                if (got[i] !~ /^-?[0-9]/ || (got[i] - want[i]) ^ 2 > tolerance ^ 2 * size) {
                    print "got " got[i] ", wanted " want[i]
                    exit 1
                }
            }
        }'
}

# argmin TEXT OPTION...: the values of the solution.
argmin() {
    newton "${@:2}" <<<"$1" | cells value
}

# summary COLUMNS OPTION...: those cells of the summary, whatever the exit status.
summary() {
    { newton -t summary "${@:2}" 2>/dev/null || true; } | cells "$1"
}
