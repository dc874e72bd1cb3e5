# Shared by the tests of uta and macbeth.

export RAIL=$EXAMPLES/rail-link

# Four synthetic flats. With straight functions and w the weight of rent, A is worth 1 - w, B w,
# C (3 - w) / 4 and D 1/4; so A > B holds for w from 0 to 1/2.
flats() {
    printf '%s\n' flat,rent,area,rank A,900,80,1 B,500,40,2 C,700,70, D,800,50,NA >flats.csv
}

straight() {
    uta --min rent --segments 1 "$@"
}

# to_places DIGITS: stdin, with every number rounded to so many decimal places.
to_places() {
    awk -v digits="$1" '{
        for (i = 1; i <= NF; i++) if ($i ~ /^-?[0-9.]+(e-?[0-9]+)?$/) $i = sprintf("%." digits "f", $i) + 0
        print
    }'
}
