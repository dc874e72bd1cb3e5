#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr

load common
load uta

# The least whole differences are 2 and 4, and their sum is at least 5 as it must be.
VIEWS=$'better,worse,judgement\nsea,park,weak\npark,wall,strong\nsea,wall,very strong'

@test "a scale, its anchors, and the room of each level" {
    same "$(macbeth <<<"$VIEWS" | cells level basic value | to_places 2)" 'sea 6 100' 'park 4 66.67' 'wall 0 0'
    same "$(macbeth --neutral park <<<"$VIEWS" | cells value low high)" '100 0 200' '0 -50 100' '-200 NA -100'
    same "$(macbeth --neutral park/wall --best park <<<"$VIEWS" | cells value | xargs)" '200 100 -100'
}

@test "where the basic scale is not unique, it is the mean" {
    rows=$'better,worse,low,high\na,b,1,6\nb,c,1,6\na,c,4,4'
    same "$(macbeth <<<"$rows" | cells basic basic_min basic_max)" '4 4 4' '2 1 3' '0 0 0'
    same "$(macbeth -t summary <<<"$rows" | cells status levels judgements unique)" 'optimal 3 3 no'
}

@test "a matrix is the same as a list, however it is padded" {
    wanted=$(macbeth --name view <<<"$VIEWS")
    same "$(macbeth <<<$'view,sea,park,wall\nsea,no,weak,v. strong\npark,,no,strong\nwall,,,no')" "$wanted"
    same "$(macbeth --name view <<<$',wall,park,sea\nwall,0,0,0\npark,4,0,0\nsea,5,2,0')" "$wanted"
    same "$(macbeth <<<$'view;Park;wall\nsea;Weak;5\npark;-;4')" "$wanted"
    same "$(macbeth <<<$'m,0,450,900\n0,0,2,5\n450,,0,4\n900,,,0' | cells level basic)" '0 6' '450 4' '900 0'
    same "$(macbeth <<<$'q,high,medium,low\nhigh,,2,5\nmedium,,,4\nlow,,,' | cells basic | xargs)" '6 4 0'
}

@test "inconsistent judgements: status 1, and the changes that mend them" {
    rows=${VIEWS/very strong/moderate}
    refused 1 'inconsistent; change park over wall from strong to' macbeth <<<"$rows"
    run --separate-stderr macbeth -t conflicts <<<"$rows"
    [[ $status == 1 ]]
    same "$(cells better worse from to <<<"$output")" 'park wall 4 1' 'park wall 4 2' 'park wall 4 3' \
        'sea wall 3 4' 'sea wall 3 5' 'sea wall 3 6'
    run --separate-stderr macbeth -t conflicts <<<$'better,worse,judgement\na,b,2\nb,a,2'
    same "$(cells better worse to <<<"$output")" 'a b -2' 'b a -2'
    same "$(macbeth -t conflicts <<<"$VIEWS" | wc -l)" 1
}

@test "several criteria, each with its anchors, feed uta" {
    printf '%s\n' criterion,better,worse,judgement view,sea,park,2 view,park,wall,4 walk,5,15,1 walk,15,45,3 >judged.csv
    printf '%s\n' criterion,neutral view,park walk,15 >criteria.csv
    printf '%s\n' flat,view,walk,rank A,sea,30,1 B,park/wall,10,2 >flats.csv
    same "$(macbeth --criteria criteria.csv judged.csv | uta --method weights --scales - -t profile flats.csv | cells value | xargs)" \
        '100 -150 -100 50'
}

@test "bad input" {
    refused 2 'stdin:2: column judgement: "week" is not a judgement; did you mean weak?' macbeth <<<"${VIEWS/weak/week}"
    refused 2 '--neutral: "parc" is not a level of scale; did you mean park?' macbeth --neutral parc <<<"$VIEWS"
    refused 2 'must be better than the one worth 0' macbeth --neutral sea --best park <<<"$VIEWS"
    refused 2 'stdin:5: column worse: sea over park is also judged on line 2' macbeth <<<"$VIEWS"$'\nsea,park,3'
    refused 2 'sea cannot be better than itself' macbeth <<<"$VIEWS"$'\nsea,sea,3'
    refused 2 'no judgements link sea with x' macbeth <<<"$VIEWS"$'\nx,y,3'
    refused 2 'column high: it is below low' macbeth <<<$'better,worse,low,high\na,b,3,2'
    refused 2 'no columns better and worse' macbeth <<<$'from,to,judgement\na,b,3\nb,c,2'
    refused 2 'at most 100 levels' macbeth < <(echo better,worse,judgement && seq -f 'top,%g,1' 100)
}

@test "levels that are all alike are worth 0" {
    run --separate-stderr macbeth <<<$'better,worse,judgement\na,b,no'
    [[ $stderr == *'all are worth 0'* ]]
    same "$(cells value <<<"$output")" 0 0
}

@test "names that may be slips draw a warning" {
    printf '%s\n' criterion,neutral veiw,park >criteria.csv
    run --separate-stderr macbeth --name view --criteria criteria.csv <<<"${VIEWS/sea,wall/Sea,wall}"
    [[ $stderr == *'"Sea" and "sea" count as different'* && $stderr == *'has no row for view'* ]]
}

@test "slips in a matrix are pointed out" {
    warnings() { macbeth <<<"$1" 2>&1 >/dev/null || true; }
    [[ $(warnings $'q,a,b,cc\na,no,2,4\nb,,no,2\nc,,,no') == *'stdin:4: "c" and "cc" meet on the diagonal'* ]]
    [[ $(warnings $'q,a,b\na,no,weak\nb,weak,no') == *'a and b are each judged better than the other'* ]]
    [[ $(warnings $'better,worse,judgement\n5,10,2\n10.0,20,3\n5,20,4') == *'"10" and "10.0" count as different'* ]]
    same "$(warnings $'q,b,c\na,2,4\nb,no,2')" ''
    same "$(macbeth <<<$'q,a,b,c\na,x,2,4\nb,,X,2\nc,,,x' | cells basic | xargs)" '4 2 0'
    refused 2 'if this is a list, head it better, worse, judgement' macbeth <<<$'a,b,weak\nb,c,strong'
    refused 2 'stdin:2: column low: the cell is empty' macbeth <<<$'better,worse,low,high\na,b,,3'
}

@test "the picture is drawn" {
    macbeth --plot <<<"$VIEWS" | gnuplot 2>err.txt | grep -c '>park<'
    [[ ! -s err.txt ]]
}
