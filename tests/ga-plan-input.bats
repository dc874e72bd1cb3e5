#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr

load common
load grid

@test "unknown nodes, types and states are named with their place" {
    fork
    echo c,low,5,1 >>loads.csv
    refused 2 'loads.csv:5: column node: unknown node "c"' plan
    fork
    echo b,hihg,5,1 >>loads.csv
    refused 2 'loads.csv:5: column state: unknown state "hihg"; did you mean high?' plan
    fork
    echo M,a,b,1,thik >>lines.csv
    refused 2 'lines.csv:3: column type: unknown type "thik"' plan
    fork
    echo T,z,10,5,5 >>sources.csv
    refused 2 'sources.csv:4: column node: unknown node "z"' plan
    fork
    echo late,lo,1,1 >>futures.csv
    refused 2 'futures.csv:6: column parent: unknown state "lo"' plan
}

@test "a load that no line can reach, a repeated one and one at the root are refused" {
    fork
    echo M,c,d,1,thin >>lines.csv
    echo d,low,5,1 >>loads.csv
    refused 2 'loads.csv:5: column node: no line can reach node d' plan
    fork
    echo b,low,5,1 >>loads.csv
    refused 2 'loads.csv:5: column node: "b" is also on line 3' plan
    fork
    echo b,now,5,1 >>loads.csv
    refused 2 'now is the root' plan
}

@test "a cycle, two roots and probabilities that do not add up are named" {
    fork
    table futures state,parent now,NA first,now low,first high,low first,high
    refused 2 'the futures have a cycle: low follows first follows high follows low' plan
    table futures state,parent now,NA first,NA
    refused 2 'futures.csv:3: column parent: only the root' plan
    table futures state,parent,probability now,NA,NA first,now,1 low,first,0.6 high,first,0.3
    refused 2 'the states after first add up to 0.9, not 1' plan
    table futures state,parent,probability now,NA,NA first,now,1 low,first,0.6 high,first,NA
    refused 2 'of all the states after first, or of none' plan
}

@test "a state with two parents unfolds into two paths" {
    fork
    table futures state,parent now,NA first,now low,now 'high,first;low'
    same "$(plan -t lines | cells state)" now/first now/first/high now/low now/low/high
    refused 2 '"high" may be now/first/high or now/low/high' plan --future high
    refused 2 'more states follow now/low' plan --future low
    refused 2 'did you mean high?' plan --future hihg
    refused 2 'did you mean now/low/high?' plan --future now/low/hihg
}

@test "one network has one voltage, but two networks may differ" {
    two_nodes
    echo T,b,20 >>sources.csv
    refused 2 'sources.csv:3: column kv: source T has 20, but S on the same network has 10' plan
    table sources source,node,kv S,a,10 T,c,20
    echo M,c,d,8,12 >>lines.csv
    echo d,1500,700 >>loads.csv
    same "$(plan -t lines | cells loss_kw | uniq | wc -l)" 1
}

@test "the loads may be kva, and the tables TSV or named one by one" {
    two_nodes
    table loads node,p_kw,q_kvar b,800,600
    plan -t lines >wanted
    table loads 'Bus;kVA' 'b;1000,0'
    refused 2 'give --power-factor' plan
    tr , '\t' <lines.csv >lines.tsv
    refused 2 'there are both ./lines.csv and ./lines.tsv' plan --power-factor 0.8
    plan --power-factor 0.8 --lines lines.tsv -t lines | cmp - wanted
    rm lines.csv
    plan --power-factor 0.8 -t lines | cmp - wanted
    rm sources.csv
    refused 2 '. holds no sources.csv' plan --power-factor 0.8
    refused 2 'nowhere: No such file' ga-plan --network nowhere loads.csv
}

@test "tables of the other medium, and routes with nothing to build them of, are refused" {
    two_nodes
    table loads node,flow_m3h b,5
    refused 2 'lines.csv:2: the line needs its length_km' plan
    two_nodes
    table sources source,node,bar S,a,1
    refused 2 'the loads are electric, but there is no column kv' plan
    two_nodes
    table lines line,from,to,length_km L,a,b,1
    refused 2 '--types offers nothing' plan
    two_nodes
    refused 2 'did you mean losses?' plan --minimize loses
    refused 2 '"-1" is not a weight' plan --minimize cost=-1
}

@test "a plan that cannot be carried out is refused with its line" {
    fork
    while IFS='|' read -r rows message; do
        read -ra list <<<"$rows"
        table mine stage,decided,action,asset,type "${list[@]}"
        refused 2 "$message" plan --evaluate mine.csv
    done <<'END'
1,now,replace,L,thin|mine.csv:2: column asset: in state now, line L is not built
1,now,build,L,thin 2,first,build,L,thick|mine.csv:3: column asset: in state now/first, line L exists already
1,now,build,L,thin 1,now,replace,L,thick|is built or replaced twice
1,now,build,S,NA|source S is in service already
3,high,expand,S2,NA|none follows now/first/high
1,now,open,L,NA|switching is listed under the state in which it applies
2,now,build,L,thin|takes effect in stage 1
1,now,build,L,NA|the type is missing
1,now,dig,L,thin|"dig" is not build
1,then,build,L,thin|unknown state "then"
END
    table sources source,node,kv,cost,requires,choice S,a,10,0,NA,NA A,a,10,1,NA,one B,a,10,1,NA,one C,a,10,1,A,NA
    table mine decided,action,asset now,expand,A first,expand,B
    refused 2 'source B is excluded' plan --evaluate mine.csv
    table mine decided,action,asset now,expand,C first,expand,A
    refused 2 'source C lacks the source that it requires' plan --evaluate mine.csv
}

@test "a plan that breaks a rule in one future is infeasible" {
    fork
    table mine decided,action,asset,type now,build,L,thick
    refused 1 'in state now/first/high, source S carries 42' plan --evaluate mine.csv
    plan --evaluate mine.csv --future low | grep -q thick
    echo low,open,L,NA >>mine.csv
    refused 1 'in state now/first/low, node b has demand but is not fed' plan --evaluate mine.csv
}

@test "futures that would unfold without end are refused at once" {
    fork
    awk 'BEGIN { print "state,parent\na0,NA\nb0,a0"
        for (i = 1; i < 40; i++) printf "a%d,a%d;b%d\nb%d,a%d;b%d\n", i, i - 1, i - 1, i, i - 1, i - 1 }' >futures.csv
    refused 2 'unfold into more than 500 states' plan
}

@test "nodes that differ only in case draw a warning" {
    two_nodes
    echo M,B,c,1,1 >>lines.csv
    run -0 --separate-stderr plan
    [[ $stderr == *'"b" and "B" are taken as two nodes' ]]
}

@test "a switch may be called open or closed" {
    two_nodes
    table lines line,from,to,r_ohm,x_ohm,closed poor,a,b,2,3,Closed good,a,b,1,1,open
    same "$(plan --as-is -t lines | cells line closed)" 'poor 1' 'good 0'
    table lines line,from,to,r_ohm,x_ohm,switchable L,a,b,2,3,open
    refused 2 'column switchable: "open" is neither yes nor no' plan
}

@test "an option of canonical draws a warning from auto" {
    two_nodes
    same "$(plan --generations 3 --mutation 0.1 2>&1 >/dev/null | cut -d ' ' -f 3-5)" \
        '--generations applies only' '--mutation applies only'
    same "$(plan --generations 3 --method canonical 2>&1 >/dev/null)" ''
}

@test "a column in another unit is neither taken nor suggested in silence" {
    ring=(ga-plan --network "$EXAMPLES/grid/ring")
    refused 2 'column "p_mw" is not used; convert it to p_kw' "${ring[@]}" <<<$'node,p_mw,q_kvar\nmill,1,1'
    [[ $("${ring[@]}" -c 'p_kw=Load (MW)' 2>&1 <<<$'node,Load (MW),q_kvar\nmill,1,1') == *'is read as p_kw; its unit is not converted'* ]]
    [[ $("${ring[@]}" -c 'p_kw=Load (kW)' 2>&1 <<<$'node,Load (kW),q_kvar\nmill,1,1') != *warning* ]]
}
