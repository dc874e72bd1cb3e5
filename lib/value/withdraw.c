/* Implicit hitting sets. The duals of a dispute name a core: statements that cannot all stand. The
 * fewest that meet every known core are a lower bound, and are the answer once the rest agree. */
#include "value/withdraw.h"

#include "core/memory.h"

#define AGREEMENT 1e-9

/* When to settle for an answer without proof: rows times solves and pivots; and rounds. */
#define WORK_LIMIT 30000000
#define ROUND_LIMIT 200
#define NODE_LIMIT 300

struct search {
    const struct value_dispute *dispute;
    struct lp *cover; /* a column for each statement, a row for each core */
    struct lp_entry *core;
    int core_size;
    int *appearances;
    bool *withdrawn, *applied;
    int64_t solves;
    bool failed;
};

static void apply_withdrawals(struct search *search)
{
    const struct value_dispute *dispute = search->dispute;

    for (int row = 0; row < lp_rows(dispute->lp); row++) {
        int owner = dispute->owners[row];

        if (owner >= 0 && search->withdrawn[owner] != search->applied[owner])
            lp_set_row_bounds(dispute->lp, row,
                              search->withdrawn[owner] ? -INFINITY : dispute->bounds[row],
                              INFINITY);
    }
    memcpy(search->applied, search->withdrawn, (size_t)dispute->count * sizeof(bool));
}

/* Whether the statements that stand still disagree; if so, their core is noted. */
static bool finds_core(struct search *search)
{
    const struct value_dispute *dispute = search->dispute;

    apply_withdrawals(search);
    search->solves++;
    search->failed = search->failed || lp_solve(dispute->lp, LP_DUAL) != LP_OPTIMAL;
    if (search->failed || lp_objective(dispute->lp) <= AGREEMENT)
        return false;
    search->core_size = 0;
    for (int row = 0, last = -1; row < lp_rows(dispute->lp); row++) {
        int owner = dispute->owners[row];

        if (owner < 0 || owner == last || search->withdrawn[owner] ||
            lp_dual(dispute->lp, row) <= AGREEMENT / 100)
            continue;
        search->core[search->core_size++] = (struct lp_entry){last = owner, 1};
        search->appearances[owner]++;
    }
    search->failed = search->core_size == 0;
    lp_add_row(search->cover, 1, INFINITY, search->core, search->core_size);
    return !search->failed;
}

/* Withdraws more until the rest agree, then restores all that can stand. Returns the number. */
static int complete(struct search *search)
{
    int size = 0;

    while (finds_core(search)) {
        int chosen = search->core[0].index;

        for (int i = 1; i < search->core_size; i++)
            if (search->appearances[search->core[i].index] > search->appearances[chosen])
                chosen = search->core[i].index;
        search->withdrawn[chosen] = true;
    }
    for (int s = 0; s < search->dispute->count; s++) {
        if (!search->withdrawn[s])
            continue;
        search->withdrawn[s] = false;
        search->withdrawn[s] = finds_core(search);
        size += search->withdrawn[s];
    }
    return size;
}

/* Withdraws a small set that meets every core. Returns its size if none is smaller, else 0. */
static int meet_cores(struct search *search)
{
    enum lp_status status =
        lp_solve_integer(search->cover, &(struct lp_search){.nodes = NODE_LIMIT});
    bool found = status == LP_OPTIMAL || status == LP_FEASIBLE;

    for (int s = 0; s < search->dispute->count; s++)
        search->withdrawn[s] = found && lp_value(search->cover, s) > 0.5;
    return status == LP_OPTIMAL ? (int)lround(lp_objective(search->cover)) : 0;
}

static int64_t work_done(const struct search *search)
{
    const struct lp *lp = search->dispute->lp;

    return (search->solves + lp_pivots(lp)) * (lp_rows(lp) + lp_columns(lp)) +
           lp_pivots(search->cover) * (lp_rows(search->cover) + lp_columns(search->cover));
}

enum value_withdrawal value_withdraw(const struct value_dispute *dispute, bool *withdrawn)
{
    size_t count = (size_t)dispute->count;
    struct search search = {.dispute = dispute,
                            .cover = lp_new(LP_MINIMISE),
                            .core = allocate(count, sizeof(struct lp_entry)),
                            .appearances = allocate(count, sizeof(int)),
                            .withdrawn = allocate(count, sizeof(bool)),
                            .applied = allocate(count, sizeof(bool))};
    int best = dispute->count + 1, bound = 1;

    lp_set_tolerance(dispute->lp, AGREEMENT / 10);
    for (size_t s = 0; s < count; s++)
        lp_set_integer(search.cover, lp_add_column(search.cover, 1, 0, 1, NULL, 0));
    for (int round = 0; best > bound && round < ROUND_LIMIT && !search.failed; round++) {
        int size = complete(&search);

        if (size < best) {
            best = size;
            memcpy(withdrawn, search.withdrawn, count * sizeof *withdrawn);
        }
        if (best <= bound || work_done(&search) > WORK_LIMIT)
            break;
        size = meet_cores(&search);
        bound = size > bound ? size : bound;
    }
    lp_free(search.cover);
    free(search.core);
    free(search.appearances);
    free(search.withdrawn);
    free(search.applied);
    return search.failed ? VALUE_UNSOLVED : best <= bound ? VALUE_FEWEST : VALUE_IRREDUCIBLE;
}
