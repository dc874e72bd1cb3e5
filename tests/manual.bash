# Takes commands out of the manual, and runs them as a reader would.

# A writable copy of the examples, and a ga-plan whose searches are short.
reader_setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
    cp -R "$EXAMPLES" examples
    mkdir mocks
    export HOME=$PWD
    mock ga-plan "exec '$(command -v ga-plan)' \"\$@\" --iterations 4"
    PATH=$PWD/mocks:$PATH
}

# mock NAME SCRIPT: a command that stands in for the real one.
mock() {
    printf '#!/usr/bin/env bash\n%s\n' "$2" >"mocks/$1"
    chmod +x "mocks/$1"
}

# What the escapes of mdoc print.
unescape() {
    sed -e 's/\\&//g' -e 's/\\(dq/"/g' -e "s/\\\\(aq/'/g" -e 's/\\-/-/g' -e 's/\\e/\\/g'
}

# recipe_text NAME: the display that follows the comment "recipe NAME" in orutils(7).
recipe_text() {
    sed -n "/^\\.\\\\\" recipe $1\$/,/^\\.Ed/p" "$ROOT/man/orutils.7" | grep -v '^\.' | unescape
}

# as_reader COMMANDS: fails if any of them does.
as_reader() {
    [[ -n $1 ]] && bash -e -o pipefail -c "$1" </dev/null
}

recipe() {
    as_reader "$(recipe_text "$1")"
}

# split_examples PAGE: each display of its EXAMPLES becomes a file example-NN.sh.
split_examples() {
    unescape <"$1" | awk '
        /^\.Sh/ { in_examples = $2 == "EXAMPLES" }
        !in_examples { next }
        /^\.(Bd|Dl)/ { file = sprintf("example-%02d.sh", ++count) }
        /^\.Dl/ { print substr($0, 5) >file }
        /^\.Ed/ { in_display = 0 }
        in_display { print >file }
        /^\.Bd/ { in_display = 1 }'
}
