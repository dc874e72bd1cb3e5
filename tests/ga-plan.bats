#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr

load common
load grid

@test "two nodes have the voltage and the loss of the closed form, with load or generation" {
    two_nodes
    for p in 1500 -2500; do
        table loads node,p_kw,q_kvar "b,$p,700"
        # In MW and kV: V^4 - (U^2 - 2 (r P + x Q)) V^2 + (r^2 + x^2) (P^2 + Q^2) = 0.
        half=$(calc "50 - (2 * $p / 1000 + 3 * 0.7)")
        power=$(calc "($p / 1000) ^ 2 + 0.49")
        square=$(calc "$half + sqrt($half ^ 2 - 13 * $power)")
        plan -o out >/dev/null
        near "$(cells level <out/nodes.tsv | tail -1)" "$(calc "sqrt($square) / 10")"
        near "$(cells loss_kw <out/lines.tsv)" "$(calc "2000 * $power / $square")" 1e-8
        near "$(cells flow <out/lines.tsv)" "$(calc "$p + 2000 * $power / $square")" 1e-7
        near "$(cells current_a <out/lines.tsv)" "$(calc "1000 * sqrt($power / $square / 3)")" 1e-8
    done
    [[ $(cells drop <out/nodes.tsv | tail -1) == -0.02* ]]
    refused 1 'the voltage at node b rises by 2.' plan --max-rise 2%
}

@test "gas meets the worked example of Renouard's formula, and its form for low pressure" {
    table sources source,node,bar S,a,0.5
    table lines line,from,to,length_km,diameter_mm L,a,b,0.03,28.79
    table loads node,flow_m3h b,53.76
    near "$(plan -q --relative-density 0.65 --length-factor 1.2 -t nodes | cells level | tail -1)" 0.45 2e-4
    table sources source,node,bar S,a,0.025
    table loads node,flow_m3h b,6
    near "$(plan -t nodes | cells level | tail -1)" "$(calc '0.025 - 23.2 * 0.6 * 30 * 6 ^ 1.82 / 28.79 ^ 4.82')"
}

@test "Darcy and Weisbach's law agrees with awk, in turbulent and in laminar flow" {
    table sources source,node,bar S,a,4
    table lines line,from,to,length_km,diameter_mm,roughness_mm L,b,a,3,80,0.05
    for flow in 700 5; do
        table loads node,flow_m3h "b,$flow"
        wanted=$(awk -v q=$flow 'BEGIN {
            m = q * 0.75 / 3600; d = 0.08; area = 3.14159265358979 * d * d / 4; re = m * d / area / 1.1e-5; f = 0.02
            for (i = 0; i < 99; i++) f = (log(10) / 2 / log(2.51 / re / sqrt(f) + 0.05 / 80 / 3.71)) ^ 2
            if (re < 2300) f = 64 / re
            p = inlet = 501325
            for (i = 0; i < 99; i++)
                p = sqrt(inlet ^ 2 - f * 3000 / d * m * m * 101325 * 288.15 * (1 - 0.002e-5 * (inlet + p) / 2) / (area ^ 2 * 0.75 * 273.15))
            printf "%.12g", p / 1e5 - 1.01325 }')
        plan -q --minimize quality --friction darcy --gas-density 0.75 --gas-viscosity 1.1e-5 --gas-temperature 15 \
            --gas-z-slope -0.002 -o out >/dev/null
        near "$(cells level <out/nodes.tsv | head -1)" "$wanted"
        same "$(cells flow loading <out/lines.tsv)" "-$flow NA"
    done
}

@test "a decision is the same in futures that cannot yet be told apart" {
    fork
    plan -o out >/dev/null
    # Thin will do for low alone; buying it first would cost high 20,000 more.
    same "$(cells stage decided action asset type cost <out/plan.tsv)" \
        '1 now build L thick 32000' '2 now/first expand S2 NA 70000'
    same "$(grep -e objective -e ^future out/regret.tsv | cells future ideal value regret)" \
        'now/first/low 20000 102000 82000' 'now/first/high 102000 102000 0'
    same "$(cells status objective max_regret <out/summary.tsv)" 'feasible 102000 82000'
    same "$(plan --future low | cells action asset type)" 'build L thin'
}

@test "the expected value weighs the futures, and regret does not" {
    fork
    table futures state,parent,years,probability now,NA,0,NA first,now,3,1 low,first,2,0.9 high,first,2,0.1 \
        L,low,2,1 H,high,2,1
    table loads node,state,p_kw,q_kvar b,{first,low,high,L},1000,300 b,H,2500,500
    same "$(plan | cells decided action type)" 'now build thick'
    same "$(plan --risk expected | cells decided action type)" 'now build thin' 'now/first/high replace thick'
    same "$(plan --risk expected -t summary | cells expected)" 23200
}

@test "a planner's plan is costed as awk costs it" {
    fork
    table mine stage,decided,action,asset,type 1,now,build,L,thin 2,first,replace,L,thick 2,now/first,expand,S2,NA
    plan --evaluate mine.csv --discount 8% --energy-price 0.1 --loss-factor 0.3 --ens-price 2000 \
        --minimize cost=2,ens=100 -o out >/dev/null
    read -r early _ late < <(cells loss_kw <out/lines.tsv | xargs)
    investment=$(calc '20000 + 102000 / 1.08 ^ 3')
    cost=$(calc "$investment + ($early * 262.8 + 2000 * 2) * (1.08 ^ -1 + 1.08 ^ -2 + 1.08 ^ -3) + \
        ($late * 262.8 + 2000 * 4) * (1.08 ^ -4 + 1.08 ^ -5)")
    near "$(cells investment <out/summary.tsv)" "$investment" 1e-5
    near "$(cells cost <out/summary.tsv)" "$cost" 1e-5
    near "$(cells objective <out/summary.tsv)" "$(calc "2 * $cost + 300")" 1e-5
    near "$(cells losses <out/summary.tsv)" "$(calc "($early + $late) / 2")"
    same "$(cells ens max_regret generations <out/summary.tsv)" '3 NA 0'
    same "$(plan --evaluate mine.csv -t regret | awk '$2 == "objective" { print $5 }')" 102000 20000
}

@test "the least losses are the least of all switchings" {
    cp "$EXAMPLES"/grid/ring/* .
    for a in {1..8}; do
        for ((b = a + 1; b <= 8; b++)); do
            table try action,asset close,6 close,8 "open,$a" "open,$b"
            plan -q --evaluate try.csv -t summary 2>/dev/null | cells losses || true
        done
    done | grep -v NA | sort -g >all
    [[ $(wc -l <all) -gt 10 ]]
    for method in auto canonical; do
        same "$(plan --minimize losses --method $method -t summary | cells losses)" "$(head -1 all)"
    done
    same "$(plan -t summary | cells losses)" "$(head -1 all)"
}

@test "zero impedance, parallel lines, a mesh, several sources and names of any kind" {
    table sources source,node,kv 'North,Água Fria,20' South,007,20
    table lines line,from,to,r_ohm,x_ohm,owner 'bar,Água Fria,x,0,0,us' poor,x,y,4,2,us good,x,y,1,1,them \
        'link,y,z,9,3,us' last,z,007,1,1,us
    table loads node,p_kw,q_kvar,note y,900,300,farm z,400,100,mill x,10,0,hut
    same "$(plan -o out | cells action asset)" 'open poor' 'open link'
    same "$(cells node source note <out/nodes.tsv)" 'Água Fria North NA' 'x North hut' 'y North farm' \
        'z South mill' '007 South NA'
    same "$(cells line loss_kw owner <out/lines.tsv | head -2)" 'bar 0 us' 'poor 0 us'
    refused 1 'not radial: line good closes a loop' plan --as-is
}

@test "a line without a switch stays as it is" {
    two_nodes
    table lines line,from,to,r_ohm,x_ohm,closed,switchable poor,a,b,2,3,yes,no good,a,b,1,1,no,yes
    same "$(plan --minimize losses --no-header)" ''
    table lines line,from,to,r_ohm,x_ohm,switchable poor,a,b,2,3,no good,a,b,1,1,no
    refused 1 'line good closes a loop' plan
}

@test "an island is fed by a source that must be built, after the one that it requires" {
    table sources source,node,kv,cost,requires S,a,10,0,NA annex,c,10,5,hall hall,c,10,7,NA
    table lines line,from,to,r_ohm,x_ohm 1,a,b,1,1 2,c,d,1,1
    table loads node,state,kva b,2030,100 b,2035,100 d,2035,100
    same "$(plan --power-factor 0.9 | cells stage decided action asset)" '2 now/2030 build hall'
}

@test "where no plan is feasible the state and the limit are named" {
    fork
    refused 1 'in state now/first/high, the voltage at node b drops by 2.' plan --max-drop 2%
    table loads node,state,p_kw,q_kvar b,first,1000,300 b,low,1200,300 b,high,7000,1000
    refused 1 'in state now/first/high, line L carries 42' plan
    table loads node,state,p_kw,q_kvar b,first,1000,300 b,low,1200,300 b,high,9000,1000
    refused 1 'in state now/first/high the demand is 9055.39 kVA' plan
    run -1 --separate-stderr plan -t summary
    same "$(cells status cost <<<"$output")" 'infeasible NA'
}

@test "watts for kilowatts are told so, and a deep drop draws a warning" {
    cp "$EXAMPLES"/grid/ring/* .
    awk -F , -v OFS=, 'NR > 1 { $2 *= 1000; $3 *= 1000 } 1' "$EXAMPLES/grid/ring/loads.csv" >loads.csv
    refused 1 'Are they in kW, not W' plan
    refused 1 'the power flow diverges' plan --as-is
    refused 1 'the power flow diverges' plan --method canonical --generations 3
    two_nodes
    table loads node,p_kw,q_kvar b,3000,1500
    run -0 --separate-stderr plan
    [[ $stderr == *'node b drops by 12.'*'--max-drop'* ]]
    table sources source,node,bar S,a,0.5
    table lines line,from,to,length_km,diameter_mm L,a,b,1,20
    table loads node,flow_m3h b,500
    refused 1 'no pressure is left at node b' plan
    refused 1 'no pressure is left at node b' plan --friction darcy
}

@test "what it prints evaluates to what it said, whatever the method and the threads" {
    for how in '--iterations 4' '--method canonical --generations 12'; do
        read -ra options <<<"--config $EXAMPLES/grid/grid.conf $EXAMPLES/grid/loads.csv"
        read -ra search <<<"$how"
        ga-plan "${options[@]}" "${search[@]}" -j 1 -o one >/dev/null
        ga-plan "${options[@]}" "${search[@]}" -j 3 | cmp - one/plan.tsv
        ga-plan "${options[@]}" --evaluate one/plan.tsv -o again >/dev/null
        cmp one/lines.tsv again/lines.tsv
        same "$(cells future value <again/regret.tsv)" "$(cells future value <one/regret.tsv)"
        same "$(cells regret <one/regret.tsv | grep -c '^[0-9]')" 24
    done
}

@test "no plan in pareto beats another, and each can be taken out and evaluated" {
    options=(--config "$EXAMPLES/grid/grid.conf" --future G --iterations 4 --plans 12 "$EXAMPLES/grid/loads.csv")
    ga-plan "${options[@]}" -t pareto >pareto.tsv
    same "$(cells investment losses quality ens <pareto.tsv | awk '
        { for (i = 1; i <= 4; i++) v[NR, i] = $i }
        END {
            for (a = 1; a <= NR; a++) for (b = 1; b <= NR; b++)
                beaten += a != b && v[a, 1] <= v[b, 1] && v[a, 2] <= v[b, 2] && v[a, 3] <= v[b, 3] && v[a, 4] <= v[b, 4]
            print NR, beaten }')" '12 0'
    ga-plan "${options[@]}" -t alternatives | awk 'NR == 1 || $2 == 5' >fifth.tsv
    same "$(ga-plan "${options[@]}" --evaluate fifth.tsv -t summary | cells investment losses quality ens)" \
        "$(cells investment losses quality ens <pareto.tsv | sed -n 5p)"
}

@test "the plots are drawn, with and without places" {
    fork
    plan --plot | gnuplot >map.svg
    grep -q 'now/first/high' map.svg
    same "$(grep -c '>[ab]<' map.svg)" 6
    sed -i 's/\bb,/ééééééééééééééééé,/' lines.csv loads.csv
    plan --plot | grep -q '"ééééééééééééééé"'
    plan --plot -t pareto | gnuplot >front.svg
    grep -q 'energy not supplied' front.svg
    ga-plan --network "$EXAMPLES/gas" --max-drop 25% --iterations 4 --plot=dumb "$EXAMPLES/gas/loads.csv" | gnuplot |
        grep -q 'today/homes/factory'
}

@test "the examples run" {
    run -0 "$EXAMPLES/grid/run.sh"
    [[ $output == *'if E comes:'$'\n''ga-plan: in state A/B/C'*planner* ]]
    run -0 "$EXAMPLES/gas/run.sh"
    [[ $output == *'today/homes/factory: '* ]]
}
