# awk -f losses.awk NOW RECORD: names what the record has and the present interface lacks.
# A line is "TOOL KIND NAME: WORD...". Scripts count on the places of columns, so a `table`, the
# `order` of input without a header and the `default` grow only at their end. What a run `writes`
# ends with the input's own columns, and keeps its order. The other lists are sets.

function keeps(kind, recorded, present,    word, count, i, at) {
    present = " " present " "
    if (kind == "table" || kind == "order" || kind == "default")
        return recorded == "" || index(present, " " recorded " ") == 1
    count = split(recorded, word, " ")
    for (i = 1; i <= count; i++) {
        if (!(at = index(present, " " word[i] " ")))
            return 0
        if (kind == "writes")
            present = substr(present, at + 1 + length(word[i]))
    }
    return 1
}

{
    key = substr($0, 1, index($0, ":") - 1)
    words = substr($0, length(key) + 3)
}

FILENAME == ARGV[1] {
    now[key] = words
    next
}

!(key in now) {
    print "lost: " $0
    lost = 1
    next
}

!keeps($2, words, now[key]) {
    print "changed: " $0 " -> " now[key]
    lost = 1
}

END {
    exit lost
}
