# Shared by blcp's bats files.

# residual TRIPLETS: max |z - mid(lower, z - w, upper)| of the solution on stdin, bounds 0 and inf
# unless given.
residual() {
    awk 'NR == FNR { if (FNR > 1) z[$1] = $2; next }
        /^#/ { next }
        $2 == "lower" { lower[$1] = $3; next }
        $2 == "upper" { upper[$1] = $3; next }
        { w[$1] += $3 * ($2 == "q" ? 1 : z[$2]) }
        END {
            for (i in w) {
                mid = z[i] - w[i]
                if (mid < lower[i] + 0) mid = lower[i] + 0
                if (i in upper && mid > upper[i] + 0) mid = upper[i] + 0
                gap = z[i] > mid ? z[i] - mid : mid - z[i]
                if (!(i in z)) gap = 1
                if (gap > worst) worst = gap
            }
            print worst + 0
        }' - "$1"
}

# solves TRIPLETS METHOD OPTION...: that method gives a solution, by awk's account.
solves() {
    local file=$1 method=$2 worst
    shift 2
    blcp -o solved "$@" "$file" >/dev/null || return
    worst=$(residual "$file" <solved/solution.tsv)
    same "$(cells method <solved/summary.tsv) $(awk -v r="$worst" 'BEGIN { print (r <= 1e-10 ? "ok" : r) }')" "$method ok"
}
