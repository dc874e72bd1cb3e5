/* The fast engine: column generation. The simplex method sees only a pool of members; the hull is
 * sifted for members that would improve it, until a round finds none. */
#include "core/memory.h"
#include "core/real.h"
#include "dea/engine.h"
#include "dea/unroll.h"

/* Members taken in one round: more save rounds, but crowd the pool. */
#define OFFERS 6

/* The weight of the true costs while a feasible basis is sought, which keeps it near the start. */
#define BLEND 0.05

/* An artificial column that stays above this makes the programme infeasible. */
#define SHORTFALL_TOLERANCE 1e-11

/* In the programme's own units. */
struct duals {
    double at[DEA_MAX_ROWS], size;
};

struct shortlist {
    struct find at[OFFERS];
    int count;
};

static void read_duals(const struct simplex *simplex, struct duals *duals)
{
    for (int row = 0; row < simplex->rows; row++)
        duals->at[row] = simplex->duals[row] * simplex->row_scales[row];
    duals->size = dea_simplex_dual_size(simplex);
}

/* Negative if the member would improve the objective, 0 if it would not harm it, else positive. */
ALWAYS_INLINE double appraise_rows(int rows, const struct simplex *simplex,
                                   const struct duals *duals, int member)
{
    const struct hull *hull = simplex->programme->hull;
    const double *point = hull_point(hull, member);
    double reduced_cost = 0, terms = 0, largest = 0;

    for (int row = 0; row < rows; row++) {
        reduced_cost -= duals->at[row] * point[row];
        terms += fabs(duals->at[row] * point[row]);
        largest = greater(largest, fabs(point[row]) * simplex->row_scales[row]);
    }
    /* Twice what the simplex method asks, so that it never turns down what it is offered. */
    if (reduced_cost < -2 * (GAIN_TOLERANCE * terms + GAIN_FLOOR * duals->size * largest))
        return reduced_cost / (duals->size * largest);
    return reduced_cost > TIE_TOLERANCE * terms + TIE_FLOOR * duals->size * largest;
}

static double appraise(const struct simplex *simplex, const struct duals *duals, int member)
{
    return WITH_ROWS(simplex->programme->hull->rows, appraise_rows, simplex, duals, member);
}

static void consider(struct shortlist *list, struct find candidate)
{
    if (list->count == OFFERS && candidate.reduced_cost >= list->at[OFFERS - 1].reduced_cost)
        return;
    int k = list->count < OFFERS ? list->count++ : OFFERS - 1;
    for (; k > 0 && list->at[k - 1].reduced_cost > candidate.reduced_cost; k--)
        list->at[k] = list->at[k - 1];
    list->at[k] = candidate;
}

/* Offers the simplex method those that exact pricing confirms, and says if there were any. */
static bool offer(struct simplex *simplex, const struct duals *duals, const struct shortlist *list)
{
    bool any = false;

    for (int k = 0; k < list->count; k++) {
        if (appraise(simplex, duals, list->at[k].index) < 0) {
            dea_simplex_offer(simplex, list->at[k].index);
            any = true;
        }
    }
    return any;
}

static bool usable(const struct programme *programme, int member)
{
    return member < programme->hull->count && programme->hull->units[member] != programme->left_out;
}

/* Fills solver->finds, and returns how many. */
static int sift(struct solver *solver, const struct mesh *mesh, const struct find *patches,
                int count)
{
    solver->work.priced += count * PATCH_SIZE;
    return dea_sift_members(solver->simplex.programme->hull->sieve, mesh, patches, count,
                            solver->finds);
}

/* Offers the best of the finds that are negative beyond doubt. */
static bool offer_plain(struct solver *solver, const struct duals *duals, const struct mesh *mesh,
                        int count)
{
    struct shortlist list = {.count = 0};
    float limit = -mesh->margin;

    for (int k = 0; k < count; k++) {
        if (solver->finds[k].reduced_cost < limit &&
            usable(solver->simplex.programme, solver->finds[k].index)) {
            consider(&list, solver->finds[k]);
            limit = list.count == OFFERS ? list.at[OFFERS - 1].reduced_cost : limit;
        }
    }
    return offer(&solver->simplex, duals, &list);
}

/* Prices every find exactly, and notes those that tie. */
static bool offer_close(struct solver *solver, const struct duals *duals, int count)
{
    struct simplex *simplex = &solver->simplex;
    struct shortlist list = {.count = 0};

    solver->tie_count = 0;
    for (int k = 0; k < count; k++) {
        int member = solver->finds[k].index;
        double verdict = usable(simplex->programme, member) ? appraise(simplex, duals, member) : 1;

        if (verdict < 0)
            consider(&list, (struct find){member, (float)verdict});
        else if (verdict == 0)
            PUSH(solver->ties, solver->tie_count, solver->tie_capacity) = member;
    }
    return offer(simplex, duals, &list);
}

/* The patches of the members in the pool. */
static int nearby_patches(struct solver *solver)
{
    const struct simplex *simplex = &solver->simplex;
    uint64_t seen[4] = {0}; /* by the last bits of a patch's number: a rare clash only loses one */
    int count = 0;

    for (int c = simplex->artificial + 1; c < simplex->count; c++) {
        int patch = simplex->members[c] / PATCH_SIZE;
        uint64_t *word = &seen[patch / 64 % 4], bit = (uint64_t)1 << patch % 64;

        solver->patches[count].index = patch;
        count += !(*word & bit);
        *word |= bit;
    }
    return count;
}

/* Far from the optimum, the patches with the best centres hold all that is needed; close to it,
 * those round the pool do. Only when neither helps is the whole hull sifted. */
static bool find_offers(struct solver *solver)
{
    const struct sieve *sieve = solver->simplex.programme->hull->sieve;
    struct shortlist best = {.count = 0};
    struct duals duals;
    struct mesh mesh;

    read_duals(&solver->simplex, &duals);
    dea_sieve_mesh(sieve, duals.at, &mesh);
    if (sieve->bounds && solver->is_close &&
        offer_plain(solver, &duals, &mesh,
                    sift(solver, &mesh, solver->patches, nearby_patches(solver))))
        return true;
    int count = dea_sift_patches(sieve, &mesh, solver->patches);
    solver->work.rounds++;
    for (int k = 0; sieve->bounds && !solver->is_close && k < count; k++)
        if (solver->patches[k].reduced_cost < 0)
            consider(&best, solver->patches[k]);
    if (best.count > 0 &&
        offer_plain(solver, &duals, &mesh, sift(solver, &mesh, best.at, best.count)))
        return true;
    solver->is_close = true;
    count = sift(solver, &mesh, solver->patches, count);
    return offer_plain(solver, &duals, &mesh, count) || offer_close(solver, &duals, count);
}

static enum outcome optimise_over_hull(struct solver *solver, double enough)
{
    enum outcome outcome;

    do
        outcome = dea_simplex_optimise(&solver->simplex, enough);
    while (outcome == OUTCOME_OPTIMAL && find_offers(solver));
    return outcome;
}

static enum outcome optimise_over_ties(struct solver *solver, struct duals *duals)
{
    struct simplex *simplex = &solver->simplex;

    for (;;) {
        enum outcome outcome = dea_simplex_optimise(simplex, -INFINITY);
        struct shortlist list = {.count = 0};
        int kept = 0;

        if (outcome != OUTCOME_OPTIMAL)
            return outcome;
        read_duals(simplex, duals);
        /* Those that still tie move to the front, where they stay if this was the last turn. */
        for (int k = 0; k < solver->tie_count; k++) {
            int member = solver->ties[k];
            double verdict = appraise(simplex, duals, member);

            if (verdict < 0)
                consider(&list, (struct find){member, (float)verdict});
            if (verdict == 0) {
                solver->ties[k] = solver->ties[kept];
                solver->ties[kept++] = member;
            }
        }
        if (!offer(simplex, duals, &list)) {
            solver->tie_count = kept;
            return OUTCOME_OPTIMAL;
        }
    }
}

/* OUTCOME_OPTIMAL once the basis is feasible without the artificial column. */
static enum outcome become_feasible(struct solver *solver)
{
    struct simplex *simplex = &solver->simplex;

    if (simplex->is_basic[simplex->artificial]) {
        dea_simplex_set_costs(simplex, 0, 1);
        dea_simplex_set_costs(simplex, 0, BLEND / simplex->largest_cost);
        if (dea_simplex_optimise(simplex, -INFINITY) == OUTCOME_FAILED)
            return OUTCOME_FAILED;
    }
    if (!simplex->is_basic[simplex->artificial])
        return OUTCOME_OPTIMAL;
    dea_simplex_set_costs(simplex, 0, 0);
    enum outcome outcome = optimise_over_hull(solver, -INFINITY);
    if (outcome != OUTCOME_OPTIMAL)
        return outcome == OUTCOME_ENOUGH ? OUTCOME_OPTIMAL : OUTCOME_FAILED;
    if (dea_simplex_objective(simplex) > SHORTFALL_TOLERANCE)
        return OUTCOME_INFEASIBLE;
    return dea_simplex_expel_artificial(simplex) ? OUTCOME_OPTIMAL : OUTCOME_FAILED;
}

static enum outcome optimise_level(struct solver *solver, int level, struct answer *answer)
{
    struct simplex *simplex = &solver->simplex;
    struct duals duals;
    enum outcome outcome;

    if (level > 0)
        dea_simplex_keep_optimum(simplex);
    dea_simplex_set_costs(simplex, level, 1);
    if (level > 0) {
        outcome = optimise_over_ties(solver, &duals);
    } else {
        outcome = optimise_over_hull(solver, simplex->programme->enough);
        read_duals(simplex, &duals);
    }
    answer->level = level;
    if (outcome == OUTCOME_OPTIMAL)
        memcpy(answer->duals[level], duals.at, (size_t)simplex->rows * sizeof *duals.at);
    return outcome;
}

enum outcome dea_run_fast(struct solver *solver, const struct programme *programme,
                          const struct start *start, struct answer *answer)
{
    static const struct start cold = {0};
    size_t patches = (size_t)hull_patches(programme->hull);

    solver->patches = reserve(solver->patches, &solver->patch_capacity, patches + PATCH_SIZE,
                              sizeof *solver->patches);
    solver->finds =
        reserve(solver->finds, &solver->find_capacity, patches * PATCH_SIZE, sizeof *solver->finds);
    solver->is_close = start != NULL;
    solver->work.programmes++;
    if (!dea_simplex_load(&solver->simplex, programme, start ? start : &cold))
        return OUTCOME_FAILED;
    enum outcome outcome = become_feasible(solver);
    for (int level = 0; outcome == OUTCOME_OPTIMAL && level < programme->levels; level++)
        outcome = optimise_level(solver, level, answer);
    if (outcome == OUTCOME_OPTIMAL || outcome == OUTCOME_ENOUGH)
        dea_simplex_read_values(&solver->simplex, answer);
    solver->work.pivots = solver->simplex.pivots;
    return outcome;
}
