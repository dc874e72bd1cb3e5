/* Finds the few units that span the frontier. Ever larger batches, in a shuffled order, are tested
 * against the units kept so far; a unit is dropped only when a checked combination of others is at
 * least as good. To keep one too many costs time and nothing else, so that needs no proof. */
#include "dea/frontier.h"

#include "core/integer.h"
#include "core/memory.h"
#include "core/random.h"
#include "dea/check.h"
#include "dea/survey.h"

#define FIRST_BATCH 16

/* How many times the units seen so far grow with each batch: more means fewer rounds, but more
 * units that are kept only to be dropped later. */
#define GROWTH 2

/* A step beyond the hull that is only rounding error. */
#define ON_THE_HULL 1e-13

struct trial {
    bool are_members;
    bool *covered; /* by place */
};

/* Units that others beat can all go at once. Of those that others merely equal, one must stay: so
 * they yield only to members before them. */
static bool may_yield(const struct goal *goal, const struct answer *answer, double step, int place)
{
    if (step < -SCORE_TOLERANCE)
        return true;
    for (int i = 0; i < goal->hull->factors; i++)
        if (answer->values[i] > SCORE_TOLERANCE * goal->sizes[i])
            return true;
    for (int k = 0; k < answer->member_count; k++)
        if (answer->members[k] >= place)
            return false;
    return true;
}

static bool try_unit(void *context, struct solver *solver, int place, struct goal *goal,
                     const struct start *start)
{
    const struct trial *trial = context;
    struct programme *programme = &solver->programme;

    dea_formulate(goal, programme);
    programme->enough = -2 * SCORE_TOLERANCE;
    enum outcome outcome = dea_run_fast(solver, programme, start, &solver->answer);
    double step = outcome == OUTCOME_OPTIMAL || outcome == OUTCOME_ENOUGH
                      ? solver->answer.values[programme->free_column]
                      : INFINITY;
    trial->covered[place] =
        step <= ON_THE_HULL &&
        (!trial->are_members || may_yield(goal, &solver->answer, step, place)) &&
        dea_is_feasible(programme, &solver->answer);
    return true;
}

/* Appends to `kept` the units that its own do not cover. With no batch, it tests its own. A batch
 * lies among `total` units from kept->units.at on. */
static void keep_uncovered(const struct team *team, struct sample *kept,
                           const struct spread *spread, const struct dea_units *batch, int total)
{
    struct hull hull;

    dea_hull_of(kept, spread, &hull);
    struct dea_units units = batch ? *batch : (struct dea_units){hull.units, hull.count};
    struct survey survey = {&hull, units, FOR_FRONTIER, .whole = true, .netputs = kept->netputs};
    struct trial trial = {!batch, allocate((size_t)units.count, sizeof *trial.covered)};
    if (batch) {
        survey.before = (int)(batch->at - kept->units.at);
        survey.after = total - survey.before - batch->count;
    }
    dea_visit(team, &survey, try_unit, &trial);
    if (!batch)
        kept->units.count = 0;
    for (int place = 0; place < units.count; place++)
        if (!trial.covered[place])
            kept->units.at[kept->units.count++] = units.at[place];
    free(trial.covered);
    dea_hull_free(&hull);
}

static int *shuffled(struct dea_units units)
{
    int *order = allocate((size_t)units.count, sizeof *order);
    struct random random = random_start(0, 0);

    for (int k = 0; k < units.count; k++) {
        int other = (int)random_below(&random, k + 1);

        order[k] = order[other];
        order[other] = units.at[k];
    }
    return order;
}

/* The list has room for all the sample's units. */
static struct dea_units find_frontier(const struct team *team, const struct sample *sample,
                                      const struct spread *spread)
{
    struct sample kept = *sample;
    int total = sample->units.count;

    /* Those that are kept gather at the front of the order, behind the batches. */
    kept.units = (struct dea_units){shuffled(sample->units), (int)smaller(FIRST_BATCH, total)};
    for (int seen = kept.units.count; seen < total;) {
        struct dea_units batch = {kept.units.at + seen,
                                  (int)smaller((int64_t)seen * (GROWTH - 1), total - seen)};

        keep_uncovered(team, &kept, spread, &batch, total);
        seen += batch.count;
    }
    if (total > 1)
        keep_uncovered(team, &kept, spread, NULL, 0);
    return kept.units;
}

static int by_unit(const void *a, const void *b)
{
    return COMPARE(*(const int *)a, *(const int *)b);
}

/* Without one unit, the frontier is spanned by the rest of its own and by the layer behind. */
static void add_second_layer(const struct team *team, const struct sample *sample,
                             const struct spread *spread, struct dea_units *frontier)
{
    int *sorted = duplicate(frontier->at, (size_t)frontier->count, sizeof *sorted);
    struct sample rest = *sample;

    qsort(sorted, (size_t)frontier->count, sizeof *sorted, by_unit);
    rest.units = (struct dea_units){allocate((size_t)sample->units.count, sizeof(int)), 0};
    for (int k = 0; k < sample->units.count; k++)
        if (!bsearch(&sample->units.at[k], sorted, (size_t)frontier->count, sizeof *sorted,
                     by_unit))
            rest.units.at[rest.units.count++] = sample->units.at[k];
    struct dea_units layer = find_frontier(team, &rest, spread);
    memcpy(frontier->at + frontier->count, layer.at, (size_t)layer.count * sizeof *layer.at);
    frontier->count += layer.count;
    free(layer.at);
    free(rest.units.at);
    free(sorted);
}

void dea_build_hull(const struct team *team, const struct sample *sample, bool spare,
                    struct hull *hull)
{
    struct spread spread;
    struct sample members = *sample;
    bool reduced = sample->problem->options->engine == DEA_FAST && sample->rts != DEA_FDH;

    dea_measure_spread(sample, &spread);
    if (reduced)
        members.units = find_frontier(team, sample, &spread);
    if (reduced && spare)
        add_second_layer(team, sample, &spread, &members.units);
    dea_hull_of(&members, &spread, hull);
    hull->ledger = dea_ledger_new(hull);
    if (reduced)
        free(members.units.at);
}
