#!/usr/bin/env bats
# The examples of each tool's page and the README's commands, word for word.

load common
load manual

setup() {
    reader_setup
}

# Each example-NN.sh, in order, succeeds and prints something or writes a file.
run_examples() {
    local example before
    for example in example-*.sh; do
        cat "$example"
        before=$(find . -type f -size +0 ! -name printed | sort)
        as_reader "$(cat "$example")" >printed
        [[ -s printed || $(find . -type f -size +0 ! -name printed | sort) != "$before" ]]
    done
    while read -r picture; do
        grep -q '</svg>' "$picture"
    done < <(find . -name '*.svg')
}

@test "the examples of every tool's page run" {
    for source in "$ROOT"/cmd/*.c; do
        tool=$(basename "$source" .c)
        mkdir "$BATS_TEST_TMPDIR/$tool"
        cd "$BATS_TEST_TMPDIR/$tool"
        cp -R "$EXAMPLES" examples
        split_examples "$ROOT/man/$tool.1"
        run_examples
    done
}

@test "the README's commands run, but for those that build and install" {
    awk '/^```sh/ { text = ""; inside = 1; builds = 0; next }
        inside && /^```/ {
            inside = 0
            if (!builds) printf "%s", text >sprintf("example-%02d.sh", ++count)
        }
        inside { text = text $0 "\n"; if ($1 ~ /^(make|sudo|git|apt|apt-get|man)$/) builds = 1 }' \
        "$ROOT/README.md"
    run_examples
}

@test "the README's sessions are what a terminal shows" {
    awk '/^```/ { inside = $0 == "```console"; next }
        inside && /^\$ / { name = "session-" ++count; print substr($0, 3) >(name ".sh"); next }
        inside { print >(name ".txt") }' "$ROOT/README.md"
    for session in session-*.sh; do
        script -qec "bash $session 2>/dev/null" /dev/null </dev/null | tr -d '\r' |
            diff "${session%.sh}.txt" -
    done
}
