# Least squares as triplets: M = A'A and q = -A'b, where b is the table's last column.
# Usage: awk -F , -f normal-equations.awk TABLE | blcp
NR > 1 {
    for (i = 1; i < NF; i++) {
        for (j = 1; j < NF; j++) printf "%d %d %.17g\n", i, j, $i * $j
        printf "%d q %.17g\n", i, -$i * $NF
    }
}
