/* Implicit hitting sets. The duals of a dispute name a core: statements that cannot all stand. The
 * fewest that meet every known core are a lower bound, and are the answer once the rest agree. */
#include "value/withdraw.h"

#include "core/log.h"
#include "core/memory.h"
#include "core/random.h"
#include "value/cover.h"

#define AGREEMENT 1e-9

/* When to settle for an answer without proof, in a few seconds each: the programme's size times
 * its solves and pivots, and the words that the search for covers reads. */
#define PROGRAMME_WORK 150000000
#define COVER_WORK 200000000

/* Every other round starts from the best answer, less about so many of its withdrawals. */
#define SHAKEN 3

struct search {
    const struct value_dispute *dispute;
    struct value_family cores;
    int *core, core_size; /* the latest */
    int suspect;          /* its member with about the highest price */
    struct random random;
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
    double highest = 0;
    search->core_size = 0;
    for (int row = 0, last = -1; row < lp_rows(dispute->lp); row++) {
        int owner = dispute->owners[row];

        if (owner < 0 || owner == last || search->withdrawn[owner] ||
            lp_dual(dispute->lp, row) <= AGREEMENT / 100)
            continue;
        search->core[search->core_size++] = last = owner;
        double price = lp_dual(dispute->lp, row) * (1 + random_unit(&search->random));
        if (price > highest) {
            highest = price;
            search->suspect = owner;
        }
    }
    search->failed = search->core_size == 0;
    value_family_add(&search->cores, search->core, search->core_size);
    return !search->failed;
}

/* Withdraws more until the rest agree, then restores all that can stand. Returns the number. The
 * first round may be long, and has no bounds to show yet. */
static int complete(struct search *search, bool is_first)
{
    int size = 0, count = search->dispute->count;

    while (finds_core(search)) {
        search->withdrawn[search->suspect] = true;
        if (is_first)
            log_progress("%d of %d statements set aside", search->cores.count, count);
    }
    for (int s = 0; s < count; s++) {
        if (!search->withdrawn[s])
            continue;
        if (is_first)
            log_progress("trying to keep statement %d of %d", s + 1, count);
        search->withdrawn[s] = false;
        search->withdrawn[s] = finds_core(search);
        size += search->withdrawn[s];
    }
    return size;
}

static void shake(struct search *search, const bool *best, int size)
{
    for (int s = 0; s < search->dispute->count; s++)
        search->withdrawn[s] = best[s] && random_below(&search->random, size) >= SHAKEN;
}

static bool has_work_left(const struct search *search)
{
    const struct value_dispute *dispute = search->dispute;

    return (search->solves + lp_pivots(dispute->lp)) * dispute->size < PROGRAMME_WORK;
}

enum value_withdrawal value_withdraw(const struct value_dispute *dispute, bool *withdrawn)
{
    size_t count = (size_t)dispute->count;
    struct search search = {.dispute = dispute,
                            .cores = {.elements = dispute->count, .work_left = COVER_WORK},
                            .core = allocate(count, sizeof(int)),
                            .random = random_start(0, 0),
                            .withdrawn = allocate(count, sizeof(bool)),
                            .applied = allocate(count, sizeof(bool))};
    int best = dispute->count, bound = 1, round = 0;

    lp_set_tolerance(dispute->lp, AGREEMENT / 10);
    do {
        int size = complete(&search, round == 0);

        if (size <= best) {
            best = size;
            memcpy(withdrawn, search.withdrawn, count * sizeof *withdrawn);
        }
        while (bound < best && !value_cover(&search.cores, bound, search.withdrawn) &&
               search.cores.work_left >= 0)
            bound++;
        log_progress("from %d to %d statements must go", bound, best);
        if (++round % 2 || search.cores.work_left < 0)
            shake(&search, withdrawn, best);
    } while (bound < best && !search.failed && has_work_left(&search));
    free(search.cores.bits);
    free(search.core);
    free(search.withdrawn);
    free(search.applied);
    return search.failed ? VALUE_UNSOLVED : best <= bound ? VALUE_FEWEST : VALUE_IRREDUCIBLE;
}
