#!/usr/bin/env bats
# The recipes of orutils(7), taken from the page itself.

load common
load manual

BRANCHES=examples/dea/branches.csv

setup() {
    reader_setup
    mock ssh 'touch ~/ssh-was-called; exit 255'
    # shellcheck disable=SC2016 # for the mock to expand
    mock mail '{ echo "to $3"; cat; } >>~/mailbox'
}

# agree FILE FILE: the same words, and numbers equal to five digits.
agree() {
    [[ -s $1 ]]
    paste -d '|' "$1" "$2" | awk -F '|' '{
        count = split($1, left, " ")
        if (count != split($2, right, " ")) exit 1
        for (i = 1; i <= count; i++)
            if (left[i] != right[i] && !((left[i] - right[i]) ^ 2 < 1e-10 * left[i] ^ 2)) {
                print "differ: " $0
                exit 1
            }
    }'
}

@test "every display of the tour is a recipe with a test" {
    names=$(sed -n 's/^\.\\" recipe //p' "$ROOT/man/orutils.7")
    same "$(sed -n '/^\.Sh EXAMPLES/,$p' "$ROOT/man/orutils.7" | grep -c '^\.Bd')" "$(wc -l <<<"$names")"
    for name in $names; do
        grep -qE "recipe(_text)? $name( |\)|$)" "$BATS_TEST_FILENAME"
    done
}

@test "awk: the losses are the stock less each layout, the largest first" {
    recipe awk >got
    cutstock -w 4800 -t patterns examples/cutting/cut-list.csv | cells runs layout |
        awk '{ left = 4800; for (i = split($2, piece, "+"); i; i--) left -= piece[i]; print $1 * left, $2 }' |
        sort -gr | sed -n 1,3p >wanted
    agree got wanted
}

@test "join: the ratios are the scale efficiencies" {
    recipe join | sort >got
    dea -t scale $BRANCHES | cells unit scale | sort >wanted
    agree got wanted
}

@test "gnuplot: the plan is drawn, and a point for each branch" {
    recipe gnuplot
    grep -q '>1980<' plan.svg
    # The legend has one too, and the header is no branch.
    same "$(grep -c "<use xlink:href='#gpPt0'" age.svg)" "$(wc -l <$BRANCHES)"
}

@test "jq: each stop is on one van's list" {
    recipe jq >vans.json
    same "$(jq -r '.stops[]' vans.json | grep -vx depot | sort)" \
        "$(awk -F , '$4 == "stop" { print $1 }' examples/routing/stops.csv | sort)"
}

@test "sqlite: the means by region are those that awk finds" {
    recipe sqlite | tr '|' ' ' >got
    awk -F , 'NR == 1 || $7 >= 5' $BRANCHES | dea | cells region efficiency |
        awk '{ n[$1]++; sum[$1] += $2 } END { for (r in n) print r, n[r], sum[r] / n[r] }' | sort >wanted
    agree got wanted
}

# The command of the crontab, as cron runs it.
night() {
    LOGNAME=planner sh -c "$(recipe_text cron | sed -n 's/^30 2 \* \* \* //p')"
}

small_mill() {
    cp -R examples/mill mill
    head -n 30 examples/mill/orders.csv >mill/orders.csv
}

@test "cron: a good night is silent, and a bad one mails and keeps the last plan" {
    small_mill
    night >printed 2>&1
    [[ ! -s printed && ! -e mailbox ]]
    same "$(total ordered <mill/plan/orders.tsv)" "$(awk -F , '{ sum += $6 } END { print sum }' mill/orders.csv)"
    cp -R mill/plan last
    echo '9999,C01,150,125,22O,7,2027-04-26,,no,2' >>mill/orders.csv
    run -1 night
    [[ -z $output ]]
    grep -qx 'to planner' mailbox
    grep -q 'orders.csv:31: column width' mailbox
    diff -r last mill/plan
}

@test "cron: a held lock and a missing folder are mailed" {
    small_mill
    {
        flock 8
        run -1 night
    } 8>mill/nightly.lock
    grep -q 'still holds' mailbox
    [[ ! -e mill/plan ]]
    run -1 mill/nightly.sh nowhere planner
    grep -q 'cd: nowhere' mailbox
}

@test "cron: a book beyond the machine is mailed, or printed if mail fails" {
    small_mill
    sed -i 's/^capacity = .*/capacity = 20/' mill/mill.conf
    run -1 night
    grep -q capacity mailbox
    mock mail 'exit 1'
    run -1 night
    [[ $output == *capacity* ]]
}

@test "dea | newton: the fit is the line of least squares" {
    recipe dea-newton | cells variable value >got
    dea $BRANCHES | cells age efficiency | awk '
        { x = log($1); sx += x; sy += $2; sxx += x * x; sxy += x * $2 }
        END {
            gain = (NR * sxy - sx * sy) / (NR * sxx - sx * sx)
            printf "first %.9g\ngain %.9g\n", (sy - gain * sx) / NR, gain
        }' >wanted
    agree got wanted
}

@test "macbeth | uta: the widest margin puts all weight on the view" {
    # A beats B only on the view. Weak is 2 units and strong 4, so the park is at 4/6.
    recipe macbeth-uta | cells alternative value | sort >got
    printf '%s\n' 'A 100' 'B 0' 'C 66.666667' >wanted
    agree got wanted
}

@test "ga-plan | uta: every plan is valued, and the opinion holds" {
    recipe ga-plan-uta | cells alternative value >values
    same "$(cut -d ' ' -f 1 values | sort)" "$(cells future plan <plans.tsv | tr ' ' / | sort)"
    awk '{ value[$1] = $2 } END { exit !(NR > 2 && value["A/B/C/E/2"] > value["A/B/C/E/1"]) }' values
}

@test "cut rolls into vrp-tabu: each customer gets what the winder cut, 12 at most on a lorry" {
    recipe rolls-vrp >stops.tsv
    cells order runs <examples/mill/made/jobs.tsv >knives
    cells period <examples/mill/made/jobs.tsv | paste -d ' ' - knives | awk '
        NR == FNR { split($0, field, ","); customer[field[1]] = field[2]; next }
        $1 == 1 && $2 in customer { rolls[customer[$2]] += $3 }
        END { for (c in rolls) print c, rolls[c] }' examples/mill/orders.csv - | sort >wanted
    cells id load <stops.tsv | awk '
        $2 > 12 { print "overloaded" }
        $1 != "mill" { sub(/-.*/, "", $1); rolls[$1] += on_board - $2 }
        { on_board = $2 }
        END { for (c in rolls) print c, rolls[c] }' | sort >got
    agree got wanted
}

@test "dea's shards give the rows of one run: under parallel, by --sshlogin and under Slurm" {
    dea --no-header $BRANCHES | sort >wanted
    recipe parallel-dea | diff wanted -
    HOSTS=: recipe sshlogin | diff wanted -
    [[ ! -e ssh-was-called ]]
    # shellcheck disable=SC2016 # for the mock to expand
    mock sbatch 'first=${3%-*} last=${3#*-}
        export SLURM_ARRAY_TASK_MIN=$first SLURM_ARRAY_TASK_COUNT=$((last - first + 1))
        for task in $(seq "$first" "$last"); do SLURM_ARRAY_TASK_ID=$task "${@:4}" || exit; done'
    recipe slurm | diff wanted -
    sbatch --wait --array 0-2 examples/dea/slurm-array.sh from-zero $BRANCHES
    tail -q -n +2 from-zero/*/scores.tsv | sort | diff wanted -
}

@test "cutstock by period under parallel gives the table of one run" {
    recipe parallel-cutstock >got
    cutstock -w 660 --iterations 50 -t patterns production.tsv | diff - got
}

@test "vrp-tabu by seed under parallel gives the plan of the best single run" {
    recipe parallel-vrp >got
    for seed in 1 2 3 4; do
        vrp-tabu --seed $seed --iterations 200 -o alone-$seed -t summary examples/routing/square.vrp |
            cells cost | sed "s/\$/ $seed/"
    done | sort -k 1,1g -k 2,2n >costs
    diff got "alone-$(awk 'NR == 1 { print $2 }' costs)/stops.tsv"
}
