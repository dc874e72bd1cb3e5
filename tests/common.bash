# Shared by the bats files. Each test runs in an empty folder of its own.
# shellcheck disable=SC2154 # bats sets status, output and stderr

bats_require_minimum_version 1.5.0

ROOT=$(cd "$BATS_TEST_DIRNAME/.." && pwd)
export ROOT EXAMPLES=$ROOT/examples
export BUILT=${BUILT:-$ROOT/build}
command -v cutstock >/dev/null || PATH=$BUILT/bin:$BUILT/scripts:$PATH

setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
}

# cells NAME...: those columns of the TSV table on stdin, separated by blanks, without the header.
cells() {
    awk -F '\t' -v names="$*" '
        NR == 1 {
            for (i = 1; i <= NF; i++) place[$i] = i
            count = split(names, name, " ")
            for (i = 1; i <= count; i++)
                if (!(name[i] in place)) { print "no column " name[i]; exit 1 }
            next
        }
        { for (i = 1; i <= count; i++) printf "%s%s", $place[name[i]], (i < count ? " " : "\n") }'
}

# total NAME: the sum of a column of the TSV table on stdin.
total() {
    cells "$1" | awk '{ sum += $1 } END { printf "%.15g\n", sum }'
}

# same GOT WANTED...: GOT is the wanted lines.
same() {
    local got=$1 wanted
    shift
    wanted=$(printf '%s\n' "$@")
    [[ $got == "$wanted" ]] || {
        printf 'got:\n%s\nwanted:\n%s\n' "$got" "$wanted"
        return 1
    }
}

# refused STATUS TEXT COMMAND...: it ends so, with nothing on stdout and TEXT on stderr.
refused() {
    local wanted_status=$1 text=$2
    shift 2
    run --separate-stderr "$@"
    [[ $status == "$wanted_status" && -z $output && $stderr == *"$text"* ]] || {
        printf 'status %s\nstdout: %.400s\nstderr: %s\nwanted: %s\n' "$status" "$output" "$stderr" "$text"
        return 1
    }
}
