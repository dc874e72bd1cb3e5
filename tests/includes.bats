#!/usr/bin/env bats
# Includes run one way, and each outside library has one user.

load common

# breaches FOLDER: the includes of its cmd/ and lib/ that run the wrong way. A folder of lib/ that
# is not named here is a subject.
breaches() {
    (cd "$1" && grep -E '^ *# *include' cmd/*.c lib/*/*.[ch]) | awk -F '[:"<>]' '
        BEGIN {
            level["core"] = 1; level["table"] = 2
            level["expr"] = level["lp"] = level["sparse"] = level["plot"] = level["cli"] = 3
            SUBJECT = 4
            allowed["cli", "plot"] = allowed["expr", "sparse"] = allowed["mill", "cut"] = 1
            user["glpk"] = "lp"; user["csv"] = "table"
            user["cholmod"] = user["klu"] = user["amd"] = user["suitesparse"] = "sparse"
        }
        function level_of(folder) {
            return folder == "cmd" ? SUBJECT + 1 : folder in level ? level[folder] : SUBJECT
        }
        {
            split($1, path, "/"); from = path[1] == "cmd" ? "cmd" : path[2]
            to = $3; sub(/[\/.].*/, "", to)
            if ($0 !~ /include *"/) wrong = to in user && user[to] != from
            else if ($3 !~ /^[a-z]+\/[a-z0-9_]+\.h$/) wrong = 1
            else if (from == to) wrong = 0
            else wrong = $3 ~ /private\.h$/ || (level_of(to) >= level_of(from) && !((from, to) in allowed))
            if (wrong) print $1, $3
        }'
}

@test "includes run from cmd to the subjects, to the services, to table, to core" {
    same "$(breaches "$ROOT")" ''
}

@test "each kind of breach is seen" {
    while read -r file header; do
        mkdir -p "${file%/*}" && echo "#include $header" >>"$file"
        echo "$file ${header:1:-1}"
    done >wanted <<'END'
cmd/tool.c "cli/private.h"
lib/core/a.c "table/table.h"
lib/cut/a.c "mill/plan.h"
lib/dea/a.c <glpk.h>
lib/grid/a.c "vrp/vrp.h"
lib/grid/a.c "../vrp/vrp.h"
lib/lp/a.h "dea/dea.h"
lib/plot/a.c "cli/cli.h"
lib/table/a.c <suitesparse/klu.h>
END
    printf '#include %s\n' '"lp/lp.h"' '"grid/grid.h"' '<math.h>' >lib/grid/sound.c
    same "$(breaches . | sort)" "$(sort wanted)"
}
