# What the bench-SUBJECT scripts share: a work folder, one way to measure, and a count of misses.
# shellcheck disable=SC2034 # the scripts read the variables
set -euo pipefail
export LC_ALL=C
unset ORUTILS_CONFIG

here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
misses=0

miss() {
    misses=$((misses + 1))
}

# target TEXT CONDITION: the condition is in awk.
target() {
    if awk "BEGIN { exit !($2) }"; then
        echo "  met: $1"
    else
        echo "  MISSED: $1"
        miss
    fi
}

# measure COMMAND...: sets seconds and megabytes, and returns the command's status. The seconds are
# from bash's clock, since time(1) gives only hundredths.
measure() {
    local status=0 began=${EPOCHREALTIME/./} milliseconds
    env time -q -f %M -o "$work/peak" "$@" || status=$?
    milliseconds=$(((${EPOCHREALTIME/./} - began) / 1000))
    printf -v seconds '%d.%03d' $((milliseconds / 1000)) $((milliseconds % 1000))
    megabytes=$((($(<"$work/peak") + 512) / 1024))
    return "$status"
}

# fastest RUNS COMMAND...: the least of its seconds.
fastest() {
    local times=()
    for _ in $(seq "$1"); do
        measure "${@:2}" >/dev/null || seconds=failed
        times+=("$seconds")
    done
    printf '%s\n' "${times[@]}" | sort -g | sed -n 1p
}

# run_parts 'ALL PARTS' [PART]...: calls bench_PART for each, and fails if a target was missed.
run_parts() {
    local all=$1 part parts=("${@:2}")
    (($# > 1)) || read -ra parts <<<"$all"
    for part in "${parts[@]}"; do
        [[ " $all " == *" $part "* ]] || { echo "${0##*/}: the parts are: $all" >&2 && exit 2; }
    done
    for part in "${parts[@]}"; do "bench_$part"; done
    ((misses == 0))
}
