/* The basic scale, its anchors, and the room that each level has. */
#include "core/log.h"
#include "core/memory.h"
#include "core/sort.h"
#include "value/macbeth_programme.h"

/* The basic scale's least step is 1. */
#define SAME 1e-7

#define CHANGES_NAMED 3

/* The size of a long basic scale, which rounding error is measured against. */
#define USUAL_TOP 100

static bool find_range(struct macbeth_search *search, int level, double *low, double *high)
{
    struct lp *lp = search->lp;
    bool ok = true;

    for (int side = 0; side < 2; side++) {
        lp_set_cost(lp, level, side == 0 ? 1 : -1);
        ok = ok && macbeth_solve_programme(search) == LP_OPTIMAL;
        *(side == 0 ? low : high) = without_dust(lp_value(lp, level), USUAL_TOP);
    }
    lp_set_cost(lp, level, 0);
    return ok;
}

/* Each level goes to the middle of its range, or as near as the levels before it allow. */
static bool find_basic_scale(struct macbeth_search *search, struct macbeth_scale *scale)
{
    struct lp *lp = search->lp;
    int top = lp_columns(lp) - 1, count = search->criterion->levels.count;
    bool ok = true;

    lp_set_column_bounds(lp, top, 0, fmax(0, lp_objective(lp)));
    lp_set_cost(lp, top, 0);
    for (int i = 0; ok && i < count; i++)
        ok = find_range(search, i, &scale->levels[i].basic_min, &scale->levels[i].basic_max);
    scale->is_unique = true;
    for (int i = 0; ok && i < count; i++) {
        struct macbeth_level *level = &scale->levels[i];
        double low = 0, high = 0;

        level->basic = (level->basic_min + level->basic_max) / 2;
        if (level->basic_max - level->basic_min < SAME)
            continue;
        scale->is_unique = false;
        ok = find_range(search, i, &low, &high);
        level->basic = fmax(low, fmin(high, level->basic));
        lp_set_column_bounds(lp, i, level->basic, level->basic);
    }
    return ok;
}

/* Narrows the room of a level's move t by the condition slack + rate * t >= 0. */
static void require(struct macbeth_level *level, double slack, int rate)
{
    if (rate > 0)
        level->low = fmax(level->low, level->basic - fmax(0, slack) / rate);
    else if (rate < 0)
        level->high = fmin(level->high, level->basic - fmax(0, slack) / rate);
}

/* At each threshold, every difference judged above it must stay above every one judged below.
 * A difference changes by -t, 0 or t, so only the extremes of these three kinds matter. */
static void find_room(const struct macbeth_criterion *criterion, struct macbeth_level *levels,
                      int moved)
{
    struct macbeth_level *level = &levels[moved];

    level->low = -INFINITY;
    level->high = INFINITY;
    for (int category = 1; category <= MACBETH_EXTREME; category++) {
        double above[3] = {INFINITY, INFINITY, INFINITY}, below[3] = {-INFINITY, 0, -INFINITY};

        for (int i = 0; i < criterion->judgement_count; i++) {
            const struct macbeth_judgement *judgement = &criterion->judgements[i];
            double difference = levels[judgement->better].basic - levels[judgement->worse].basic;
            int rate = (judgement->better == moved) - (judgement->worse == moved);

            require(level, difference, rate);
            if (judgement->high == 0)
                require(level, 0, -rate);
            if (judgement->low >= category)
                above[rate + 1] = fmin(above[rate + 1], difference);
            if (judgement->high < category)
                below[rate + 1] = fmax(below[rate + 1], difference);
        }
        for (int pair = 0; pair < 9; pair++)
            require(level, above[pair / 3] - below[pair % 3], pair / 3 - pair % 3);
    }
}

static double anchor_at(const struct macbeth_scale *scale, const int ends[2], int otherwise)
{
    if (ends[0] < 0)
        return scale->levels[otherwise].basic;
    return (scale->levels[ends[0]].basic + scale->levels[ends[1]].basic) / 2;
}

static bool anchor(const struct macbeth_criterion *criterion, const char *name,
                   struct macbeth_scale *scale, struct error *error)
{
    int count = criterion->levels.count;
    double keys[MACBETH_MAX_LEVELS];

    for (int i = 0; i < count; i++) {
        keys[i] = round(scale->levels[i].basic / SAME);
        find_room(criterion, scale->levels, i);
    }
    scale->order = sorted_indices((size_t)count, by_falling_key, keys);
    scale->zero = anchor_at(scale, criterion->neutral, scale->order[count - 1]);
    scale->hundred = anchor_at(scale, criterion->best, scale->order[0]);
    if (scale->hundred - scale->zero > SAME)
        return true;
    if (scale->levels[scale->order[0]].basic > SAME)
        return fail(error, STATUS_BAD_INPUT,
                    "%.60s: the level worth 100 must be better than the one worth 0; see --neutral "
                    "and --best",
                    name);
    log_warning("%.60s: no level is better than another, so all are worth 0", name);
    scale->hundred = scale->zero;
    return true;
}

static bool refuse(const struct macbeth_criterion *criterion, const char *name,
                   const struct macbeth_scale *scale, struct error *error)
{
    struct buffer text = {0};

    for (int i = 0; i < scale->change_count && i < CHANGES_NAMED; i++) {
        const struct macbeth_change *change = &scale->changes[i];
        const struct macbeth_judgement *judgement = &criterion->judgements[change->judgement];

        buffer_printf(&text, "%s%.60s over %.60s from ",
                      i == 0                   ? ""
                      : scale->repair_size > 1 ? ", and "
                                               : ", or ",
                      criterion->levels.at[judgement->better],
                      criterion->levels.at[judgement->worse]);
        macbeth_describe(judgement->low, judgement->high, &text);
        buffer_printf(&text, " to %s%s", macbeth_categories[abs(change->category)],
                      change->category < 0 ? " the other way" : "");
    }
    error_set(error, STATUS_NO_ANSWER,
              "%.60s: the judgements are inconsistent; change %s%s (see --table conflicts)%s", name,
              buffer_text(&text), scale->change_count > CHANGES_NAMED ? ", ..." : "",
              scale->repair_is_least ? "" : "; fewer changes may do");
    buffer_free(&text);
    return false;
}

static bool solve_one(const struct macbeth_criterion *criterion, const char *name,
                      struct macbeth_scale *scale, struct error *error)
{
    struct macbeth_search search = {criterion, macbeth_programme(criterion, MACBETH_LEAST_TOP),
                                    allocate(2 * (size_t)criterion->judgement_count, sizeof(bool))};
    enum lp_status status = macbeth_solve_programme(&search);
    bool ok = status == LP_INFEASIBLE && macbeth_repair(criterion, scale);

    if (status == LP_OPTIMAL) {
        scale->levels = allocate((size_t)criterion->levels.count, sizeof *scale->levels);
        ok = find_basic_scale(&search, scale);
    }
    lp_free(search.lp);
    free(search.is_taken);
    if (!ok)
        return fail(error, STATUS_SYSTEM, "internal error: no scale was found for %.60s", name);
    return !scale->levels || anchor(criterion, name, scale, error);
}

bool macbeth_solve(const struct macbeth_problem *problem, struct macbeth_solution *solution,
                   struct error *error)
{
    int count = problem->names.count;

    *solution =
        (struct macbeth_solution){problem, allocate((size_t)count, sizeof *solution->scales)};
    for (int j = 0; j < count; j++)
        if (!solve_one(&problem->criteria[j], problem->names.at[j], &solution->scales[j], error))
            return false;
    for (int j = 0; j < count; j++)
        if (!solution->scales[j].levels)
            return refuse(&problem->criteria[j], problem->names.at[j], &solution->scales[j], error);
    return true;
}

void macbeth_solution_free(struct macbeth_solution *solution)
{
    for (int j = 0; solution->scales && j < solution->problem->names.count; j++) {
        free(solution->scales[j].levels);
        free(solution->scales[j].order);
        free(solution->scales[j].changes);
    }
    free(solution->scales);
}
