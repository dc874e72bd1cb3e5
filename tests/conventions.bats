#!/usr/bin/env bats
# What every tool does the same way, tried on each through its case in cases.bash.
# shellcheck disable=SC2154 # bats sets stderr, and take_case the case's variables
# shellcheck disable=SC2317 # each_tool calls the functions
# shellcheck disable=SC2030,SC2031 # run sets status in whichever shell calls it

load common
load cases

# ends STATUS COMMAND...: it ends so, and leaves what it printed in the files out and err.
ends() {
    local ended=0
    "${@:2}" >out 2>err || ended=$?
    ((ended == $1)) || { echo "status $ended, not $1: ${*:2}" && cat err && false; }
}

# complains STATUS PATTERN COMMAND...: it prints nothing but one line on stderr, under its name.
complains() {
    ends "$1" "${@:3}"
    # shellcheck disable=SC2053 # a pattern
    [[ ! -s out && $(<err) == "$tool: "*$2* && $(<err) != *$'\n'* ]] || { cat out err && false; }
}

@test "every tool has a case" {
    for tool in $(tools); do declare -F "case_$tool"; done
}

@test "every option, table and column is in the manual, and every option of the manual exists" {
    check() {
        help=$("$tool" --help)
        pages=$(cat "$ROOT/man/$tool.1" "$ROOT/man/orutils.7")
        names=$("$tool" --completion bash | sed -n "s/.*|| words='\(.*\)'.*/\1/p")
        [[ $names == *--help* ]]
        for option in $names; do
            [[ $pages == *"Fl -${option#--}"[[:space:]]* ]] || { echo "$option" && false; }
        done
        tables=$(sed -n '/^Tables/,/^Example/{/^ /p}' <<<"$help")
        for name in $tables; do
            grep -qw -- "$name" "$ROOT/man/$tool.1" || { echo "$name" && false; }
        done
        while read -r option; do
            [[ $help == *"-$option"[[:space:][,]* ]] || { echo "-$option" && false; }
        done < <(grep '^\.It Fl' "$ROOT/man/$tool.1" | grep -oE 'Fl -[a-z-]+' | cut -c4-)
    }
    each_tool check
}

@test "help fits the screen, lists the common options, and ends with an example that runs" {
    check() {
        "$tool" -h >help.txt
        [[ $(sed '/^Example/,$d' help.txt | awk 'length > 80 || NR > 50 || / $/' | wc -l) == 0 ]]
        awk 'heading && !/^ / { exit 1 } { heading = /^[A-Z].*:$/ }' help.txt
        for option in '-t, --table' '-o, --output-dir' '-f, --format' --no-header --delimiter --decimal \
            --encoding --input-header --config '-v, --verbose' '-q, --quiet' '-h, --help' --version; do
            [[ $(<help.txt) == *" $option"* ]] || { echo "$option" && false; }
        done
        ends 0 bash -o pipefail -c "$(sed '1,/^Example/d' help.txt)"
        [[ $(wc -l <out) -gt 1 ]]
        [[ $("$tool" --version) == "$tool (orutils) "[0-9]* ]]
        "$tool" --completion bash | bash -n
    }
    each_tool check
}

@test "success is silent, and a file, stdin, -v and a config file give the same bytes" {
    check() {
        ends 0 solve job.tsv
        same "$(<err)" ''
        mv out wanted
        solve -q <job.tsv | cmp - wanted
        ends 0 solve -v - <job.tsv
        cmp out wanted
        [[ $(<err) == "$tool: "*' s: '* ]]
        printf '[%s]\nformat = json\nno-header\noutput-dir = tables\n' "$tool" >conf
        ORUTILS_CONFIG=conf solve -f tsv job.tsv | cmp - <(sed 1d wanted)
        [[ -s tables/summary.tsv ]]
    }
    each_tool check
}

@test "tables are rectangles of plain cells under plain names, in every format" {
    check() {
        for view in '' "${views[@]}"; do
            # shellcheck disable=SC2086 # several words
            solve -q $view -o tsv job.tsv >out
        done
        solve -o plain job.tsv >out
        cmp out "plain/$("$tool" --help | awk '/^Tables/ { getline; print $1 }').tsv"
        awk -F '\t' -v exact="$([[ $tool == newton || $tool == blcp ]] && echo 1)" '
            FNR == 1 { width = NF }
            NF != width { print FILENAME ": ragged"; bad = 1 }
            { for (i = 1; i <= NF; i++) {
                digits = $i; sub(/e.*/, "", digits); gsub(/[-.]/, "", digits); sub(/^0+/, "", digits)
                if (FNR == 1 ? $i !~ /^[a-z][a-z0-9_]*$/ : $i ~ /^(|-0|-?nan)$/ || $i == "" ||
                    (!exact && $i ~ /^-?[0-9.]+(e.*)?$/ && (length(digits) > 12 || $i ~ /e-[1-9][0-9]/))) {
                    print FILENAME ": \"" $i "\""; bad = 1
                } } }
            END { exit bad }' tsv/*.tsv
        [[ $(head -n 1 plain/summary.tsv) == *status*$'\tseconds' ]]
        solve -f csv job.tsv | read-table | cmp - out
        solve -f json job.tsv | jq -r '(.[0] | keys_unsorted), (.[] | map(. // "NA")) | @tsv' >json.tsv
        paste json.tsv out | awk -F '\t' '{ for (i = 1; i <= NF / 2; i++) if ($i != $(i + NF / 2)) exit 1 }'
        [[ $(solve -f text job.tsv) != *$'\t'* ]]
    }
    each_tool check
}

@test "a table gives the same result however it was saved" {
    check() {
        solve job.tsv >wanted
        as() { sed "s/\t/$1/g" job.tsv; }
        as , | sed 's/$/\r/; 1s/^/\xef\xbb\xbf/' >form-excel
        { echo 'sep=;' && as ';' | sed -E 's/(;-?[0-9]+)\.([0-9]+)(;|$)/\1,\2\3/g'; } |
            iconv -f UTF-8 -t WINDOWS-1252 >form-german
        as '|' | tr '\n' '\r' >form-pipes
        printf %s "$(as '   ')" >form-blanks
        iconv -f UTF-8 -t UTF-16 job.tsv >form-utf16
        sed 's/\t/","/g; s/.*/"&"/' job.tsv >form-quoted
        { printf 'A title\n\n# a remark\n' && as , | sed 's/$/,,/; 2a ,,,' && printf '\n# the end\n'; } >form-untidy
        sed -E '3s/\t([0-9]+\.[0-9]+)(\t|$)/\t\xc2\xa0\1E+00\2/; s/\t-([0-9])/\t\xe2\x88\x92\1/g' job.tsv >form-figures
        for form in form-*; do
            solve "$form" 2>&1 | diff - wanted || { echo "$form" && false; }
        done
        as : | solve --delimiter : --decimal point --encoding utf-8 --input-header yes | cmp - wanted
        sed '1s/[a-z]/\u&/g' job.tsv | solve -q | tr '[:upper:]' '[:lower:]' | cmp - <(tr '[:upper:]' '[:lower:]' <wanted)
    }
    each_tool check
}

@test "bad usage and bad input are status 2, one line with the place, and no output" {
    check() {
        complains 2 'did you mean --format?' solve --fromat csv job.tsv
        complains 2 'did you mean summary?' solve -t sumary job.tsv
        complains 2 'nothing.csv: No such file' solve nothing.csv
        complains 2 'stdin: the input is empty' solve -o never </dev/null
        [[ ! -e never ]]
        printf '[%s]\nqiuet\n' "$tool" >conf
        complains 2 'conf:2: unknown option qiuet' solve --config conf job.tsv
        complains 2 zcat solve < <(gzip <job.tsv)
        complains 2 'stdin:3: column *: the row has' solve < <(sed '3s/$/\t1/' job.tsv)
        complains 2 'stdin:3: column 1: a quote is never closed' solve < <(sed '3s/^/"/' job.tsv)
        [[ ${rows[2]} == *.* ]] || return 0
        for cell in 1O nan 1e999 '"1\n2"'; do
            sed -E "3s/\t[0-9]+\.[0-9]+(\t|$)/\t$cell\1/" job.tsv >bad.tsv
            complains 2 'bad.tsv:3: column ' solve bad.tsv
            [[ $(<err) == *"$cell"* ]]
        done
    }
    each_tool check
}

@test "no answer is status 1, a reason and no output" {
    check() {
        [[ $(statuses_in_manual | xargs) == "0 ${hopeless:+1 }2 3" ]]
        [[ ${hopeless:-none} != none ]] || return 0
        ends 1 bash -o pipefail -c "$hopeless"
        [[ ! -s out && $(tail -n 1 err) == "$tool: "?* && $(tail -n 1 err) != *warning:* ]]
    }
    each_tool check
}

@test "a comment that looks like a row draws a warning" {
    check() {
        ends 0 solve < <(sed '3{p;s/^/# /}' job.tsv)
        [[ $(<err) == "$tool: warning: stdin:4: this comment looks like a row"* ]]
    }
    each_tool check
}

@test "a full disk is status 3, and a closed pipe ends a tool quietly" {
    to_full() { "$@" >/dev/full; }
    # The pipe's only reader has gone before the tool starts.
    # shellcheck disable=SC2094
    to_closed() { "$@" 7<>pipe >pipe 7<&-; }
    check() {
        complains 3 'No space left' to_full solve job.tsv
        complains 3 'No space left' to_full "$tool" --help
        complains 3 'cannot write job.tsv/tables' solve -o job.tsv/tables job.tsv
        mkfifo pipe
        for action in --default-signal --ignore-signal; do
            ends 141 to_closed env "$action=PIPE" "$tool" "${options[@]}" job.tsv
            [[ ! -s err ]]
        done
    }
    each_tool check
}

@test "SIGTERM ends a tool that waits for input, and gets the best answer of one that searches" {
    check() {
        mkfifo pipe
        "$tool" "${options[@]}" pipe >out &
        { kill -TERM $! && wait $! || ended=$?; } >pipe
        [[ $ended == 143 && ! -s out ]]
        offers --time-limit || return 0
        ends 143 probed 'sigaction 1 15' solve -o tables job.tsv
        if [[ $hurried == no ]]; then
            [[ ! -s out && $(<err) == "$tool: "?* ]]
        else
            same "$(head -n 1 out)" "$(solve job.tsv | sed -n 1p)"
            grep -rq Cedar tables
        fi
    }
    each_tool check
}

@test "a kill during --output-dir leaves every table whole, and SIGTERM waits for the whole set" {
    check() {
        solve -o new job.tsv >/dev/null
        cp -r new old
        for file in old/*; do echo old >"$file"; done
        count=$(find new -type f | wc -l)
        # renewed: how many tables are the new ones. Any that is neither old nor new spoils it.
        renewed() {
            for file in tables/*; do
                if [[ $(<"$file") == old ]]; then continue; fi
                diff <(sed 's/\t[0-9.]*$//' "$file") <(sed 's/\t[0-9.]*$//' "new/${file#*/}") >&2 || return 0
                ((++renewed))
            done
            echo "$renewed"
        }
        while read -r function call signal wanted; do
            rm -rf tables && cp -r old tables
            ends $((128 + signal)) probed "$function $call $signal" solve -o tables job.tsv
            same "$(renewed=0 renewed) $(ls tables)" "$wanted $(ls new)"
        done <<END
fsync 1 9 0
fsync $count 9 0
rename 1 9 1
fsync 1 15 $count
END
        same "$(ls -A tables)" "$(ls new)"
    }
    each_tool check
}

@test "a German locale changes nothing, not even in a picture" {
    localedef -i de_DE -f ISO-8859-1 "$PWD/de_DE"
    german=(env "LOCPATH=$PWD" LC_ALL=de_DE)
    same "$("${german[@]}" printf %.1f 2)" 2,0
    check() {
        "${german[@]}" "$tool" "${options[@]}" job.tsv | cmp - <(solve job.tsv)
        offers --plot || return 0
        "${german[@]}" "$tool" "${options[@]}" --plot job.tsv | "${german[@]}" gnuplot |
            cmp - <(solve --plot job.tsv | LC_ALL=C gnuplot 2>/dev/null)
    }
    each_tool check
}

# Three at a time. None may run, become markup or reach a terminal as a control character.
# shellcheck disable=SC2016 # the back-quotes are the label
LABELS=('=1+1' 'a_b^{c}' '"; system("touch ran")' '`touch ran`' "'; system('touch ran') #" '@x<b>&%s%d'
    $'-a\033[2J\\' 007 $'END\n!touch ran\n+a,\tb')

@test "names stay text through tsv, csv, json and text" {
    check() {
        for first in 0 3 6; do
            job_with "${LABELS[@]:first:3}" >names.tsv
            for format in tsv csv json text; do solve -f "$format" -o "$format" names.tsv >"out.$format"; done
            cat json/* | jq -e -s '$ARGS.positional - [.. | strings] == []' --args -- "${LABELS[@]:first:3}" >/dev/null
            run -1 grep -E '(^|,)"?(=1|@x|-a)' csv/*
            run -1 grep $'\033' text/*
            read-table -f json out.csv | tee -a read.json | cmp - <(read-table -f json out.tsv)
            cat out.json >>direct.json
        done
        jq -e -s --slurpfile direct direct.json '[$direct[][][] | strings] - [.[][][]] == []' read.json
    }
    each_tool check
}

@test "names stay text in every picture" {
    check() {
        offers --plot || return 0
        for view in '' "${views[@]}"; do
            # shellcheck disable=SC2206 # several words
            draw=(solve -q $view --plot)
            "${draw[@]}" job.tsv >plain.gp
            for first in 0 3 6; do
                job_with "${LABELS[@]:first:3}" | "${draw[@]}" >names.gp
                ends 0 gnuplot names.gp
                [[ ! -e ran && ! -s err && $(<out) == *'</svg>'* && $(<out) != *@x\<b* ]] || { cat err && false; }
                if ((first == 0)) && [[ $(<plain.gp) == *João* ]]; then grep -F 'a_b^{c}' out; fi
                [[ $(<plain.gp) == *João* ]] || break
            done
        done
    }
    each_tool check
}
