#!/usr/bin/env bats
# What uta makes of its tables and options.
# shellcheck disable=SC2317 # refused calls the functions
# shellcheck disable=SC2154 # bats sets stderr

load common
load uta

@test "with no option, costs are known by their names, and said to be" {
    flats
    run --separate-stderr uta flats.csv
    [[ $stderr == *'less is better for rent, and more for any others'* ]]
    same "$output" "$(uta --min rent flats.csv)"
    same "$(uta --max rent -t functions --segments 1 flats.csv 2>&1 | cells level | xargs)" '500 900 40 80'
}

@test "ties, gaps in the ranks, and awkward names" {
    printf '%s\n' name,x,y,rank '"A, the first",3,1,1' 'B > C,1,3,1' 'B,1,2,5' 'C: 2=2,0,0,9' >rows.csv
    same "$(uta rows.csv | cells rank | xargs)" '1 1 3 4'
    same "$(uta --prefer 'rank: A, the first = B > C > B > C: 2=2' rows.csv | cells value)" "$(uta rows.csv | cells value)"
    same "$(uta --prefer 'C: 2=2 < "B" <= B > C' -t summary rows.csv | cells stakeholder status)" 'prefer optimal'
    echo 'C,2,2,' >>rows.csv
    refused 2 'can be read in two ways' uta --prefer 'x: B > C > C: 2=2' rows.csv
    same "$(uta --prefer 'x: "B > C" > C: 2=2' -t summary rows.csv | cells status)" optimal
}

@test "a preference must name known alternatives" {
    printf '%s\n' name,x Lisbon,1 Porto,2 >rows.csv
    refused 2 'there is no alternative "Lisboa"; did you mean Lisbon?' uta --prefer 'me: Porto > Lisboa' rows.csv
    refused 2 'a name is missing' uta --prefer 'me: Porto >' rows.csv
    refused 2 'at least two alternatives' uta --prefer 'me: Porto' rows.csv
    refused 2 'there is no column rank' uta rows.csv
}

@test "fewer than two ranked, and faulty cells" {
    refused 2 'stdin:1: column rank: at least two alternatives must be ranked' uta <<<$'n,x,rank\nA,1,1\nB,2,'
    refused 2 'at least two alternatives must be ranked' uta <<<$'n,x,rank\nA,1,1'
    refused 2 'stdin:3: column x: "2O" is not a number' uta <<<$'n,x,rank\nA,1,1\nB,2O,2'
    refused 2 'stdin:3: column rank: "last" is not a number' uta <<<$'n,x,rank\nA,1,1\nB,2,last'
    refused 2 'name it in --ignore' uta <<<$'n,x,y,rank\nA,1,1,1\nB,2,,2'
    refused 2 'stdin:3: column n: "A" is also on line 2' uta <<<$'n,x,rank\nA,1,1\nA,2,2'
    refused 2 'no criterion tells the alternatives apart' uta <<<$'n,x,rank\nA,1,1\nB,1,2'
}

@test "a criterion on which all agree gets weight 0" {
    for method in utastar weights; do
        run --separate-stderr uta --method $method --min-weight 0.1 -t weights <<<$'n,x,y,rank\nA,2,7,1\nB,1,7,2'
        [[ $stderr == *'agree on y, so it gets weight 0'* ]]
        same "$(cells criterion weight low high <<<"$output")" 'x 1 1 1' 'y 0 0 0'
    done
}

@test "--id names the alternatives, and text columns travel" {
    printf '%s\n' future,plan,investment,losses,quality,ens low,p1,5,3,1,2 low,p2,7,1,2,1 high,p1,6,4,1,3 >rows.csv
    same "$(uta <<<$'x,rank,Alternative\n2,1,A\n1,2,B' | cells alternative value)" 'A 1' 'B 0'
    refused 2 'use --id' uta --min 3-6 --prefer 'p1 > p2' rows.csv
    same "$(uta --id future,plan --min 3-6 --prefer 'low/p1 > low/p2' rows.csv | cells alternative | xargs)" 'low/p1 low/p2 high/p1'
    run --separate-stderr uta --id plan --min 3-6 --prefer 'p1 > p2' < <(head -n 3 rows.csv)
    [[ $stderr == *'"future" has no numbers'* ]]
    same "$(cells alternative rank future <<<"$output")" 'p1 1 low' 'p2 2 low'
    same "$(head -n 3 rows.csv | uta --id plan --ignore future --min 3-6 --prefer 'p1 > p2' 2>&1)" "$output"
}

@test "faults in --criteria" {
    flats
    with() { printf '%s\n' "$@" | uta --criteria - flats.csv; }
    refused 2 'flats.csv:2: column rent: A has 900, which is worse than the worst level, 850' with criterion,worst,best rent,850,500
    refused 2 'A has 80, which is better than the best level, 75' with criterion,best area,75
    refused 2 'stdin:2: column criterion: flats.csv has no column "aera"; did you mean area?' with criterion,direction aera,max
    refused 2 '"up" is neither min nor max' with criterion,direction area,up
    refused 2 'out of order' with criterion,direction,worst,best area,min,0,100
    refused 2 'out of order' with criterion,worst,neutral,best area,0,200,100
    refused 2 'area is listed twice' with criterion,segments area,1 area,2
    refused 2 'column breakpoints' with criterion,breakpoints area,1
    refused 2 'ceilings (max_weight) add up to 0.8' with criterion,max_weight area,0.4 rent,0.4
    refused 2 'add up to 1.2' straight --min-weight 0.6 flats.csv
    refused 2 'both --min and --max' straight --max rent flats.csv
}

@test "faults in --scales" {
    printf '%s\n' n,view,x,rank A,sea,5,1 B,parc,3,2 >rows.csv
    with() { printf '%s\n' criterion,level,value "$@" | uta --method weights --scales - rows.csv; }
    refused 2 'rows.csv:3: column view: "parc" is not a level on the scale of view; did you mean park?' with view,sea,100 view,park,0
    refused 2 'A has 5, but its scale ends at 4' with x,0,0 x,4,100
    refused 2 'stdin:3: column level: "sea" is also on line 2' with view,sea,100 view,sea,0
    refused 2 'has no column "vue"' with vue,sea,100
}

@test "a scale may peak, and keeps its shape when the others are inferred" {
    printf '%s\n' n,warmth,rank A,21,1 B,28,2 C,15, >rows.csv
    printf '%s\n' criterion,level,value warmth,10,-50 warmth,20,50 warmth,30,0 >scales.csv
    same "$(uta --method weights --scales scales.csv rows.csv | cells value | xargs)" '45 10 0'
    same "$(uta --scales scales.csv rows.csv | cells value | xargs)" '0.95 0.6 0.5'
}

@test "faults in --weights" {
    flats
    with() { printf '%s\n' "$@" | uta --weights - flats.csv; }
    refused 2 'stdin:2: column weight' with criterion,weight area,-1
    refused 2 'every weight of weights is 0' with criterion,weight area,0
    refused 2 'bo has no weight for rent' with stakeholder,criterion,weight ann,area,.5 ann,rent,.5 bo,area,1
    refused 2 'is not a shape' with criterion,weight,shape 'area,1,40:0;80:2'
    refused 2 'A has 80, but its scale ends at 70; fit again' with criterion,weight,shape 'area,1,40:0;70:1'
}

@test "the tables that grow with the square have a limit" {
    awk 'BEGIN { print "n,x,rank"; for (i = 1; i <= 2001; i++) print "a" i "," i "," (i < 3 ? 3 - i : "") }' >rows.csv
    refused 2 'at most 2000 alternatives' uta -t relations rows.csv
}

@test "a column with gaps may be a ranking that was not named" {
    refused 2 'if mine is no criterion, name it in --ignore, or in --rank, --score or --class' \
        uta <<<$'n,x,mine\nA,1,1\nB,2,2\nC,3,'
}

@test "=> and =< are >= and <=, and a preference needs some sign" {
    flats
    # B >= A holds for a weight of rent from 1/2.
    for text in 'B => A' 'A =< B'; do
        same "$(straight --prefer "$text" -t weights flats.csv | cells low high)" '0.5 1' '0 0.5'
    done
    refused 2 'put >, >= or = between the names' straight --prefer 'me: A, B' flats.csv
}

@test "a stakeholder whose name differs only in case draws a warning" {
    flats
    [[ $(straight --rank rank --prefer 'Rank: C > D' flats.csv 2>&1) == *'"rank" and "Rank" count as different'* ]]
}

@test "named levels: what is missing, and what has no effect" {
    printf '%s\n' n,view,rank A,sea,1 B,park,2 >rows.csv
    printf '%s\n' better,worse,judgement sea,park,weak >judged.csv
    refused 2 'tell macbeth the criterion with --name' uta --scales <(macbeth judged.csv) rows.csv
    refused 2 'levels that are names need --scales' uta --criteria <(printf 'criterion,direction\nview,max\n') rows.csv
    run --separate-stderr uta --min view --scales <(macbeth --name view judged.csv) rows.csv
    [[ $stderr == *'view is not minimised'* ]]
    same "$(cells value <<<"$output")" 1 0
}

@test "values on scales too far apart to compute with are no answer" {
    printf '%s\n' n,x,y,z,rank A,3e-10,4,1e-07,1 B,4e-10,2,4e-07,1 C,0,3,0,3 >rows.csv
    refused 1 'rank: some differences between alternatives are too small' uta --method weights --select average rows.csv
}
