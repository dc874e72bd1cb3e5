# Triplets for a square membrane, held at its rim and pressed by its weight on to a dome.
# Usage: awk -v side=POINTS -f membrane.awk | blcp --symmetric
BEGIN {
    h = 1 / (side + 1)
    for (row = 1; row <= side; row++) {
        for (column = 1; column <= side; column++) {
            i = (row - 1) * side + column
            print i, i, 4
            if (column > 1) print i, i - 1, -1
            if (row > 1) print i, i - side, -1
            print i, "q", h * h
            print i, "lower", 0.3 - 3 * ((row * h - 0.5) ^ 2 + (column * h - 0.5) ^ 2)
        }
    }
}
