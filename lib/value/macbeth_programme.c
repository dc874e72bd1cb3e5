#include "value/macbeth_programme.h"

#define HALF 0.5

/* Far below the least step of a scale, which is 1. */
#define MISSED 1e-9

struct row {
    struct lp_entry entries[4];
    int count;
    double bound;
};

static int threshold(const struct lp *lp, int category)
{
    return lp_columns(lp) - MACBETH_EXTREME - 2 + category;
}

/* difference >= s(low) + 1/2, and difference <= s(high + 1) - 1/2; for category 0, against 0. */
static struct row row_of(const struct lp *lp, const struct macbeth_judgement *judgement, int side)
{
    double sign = side == 0 ? 1 : -1;
    int category = side == 0 ? judgement->low : judgement->high;
    struct row row = {{{judgement->better, sign}, {judgement->worse, -sign}}, 2, 0};

    if (side == 1 && category == MACBETH_EXTREME) {
        row.bound = -INFINITY;
    } else if (category > 0) {
        row.entries[row.count++] = (struct lp_entry){threshold(lp, category + side), -sign};
        row.bound = HALF;
    }
    return row;
}

void macbeth_set_judgement(struct lp *lp, int i, const struct macbeth_judgement *judgement,
                           double bounds[2])
{
    for (int side = 0; side < 2; side++) {
        struct row row = row_of(lp, judgement, side);

        row.entries[row.count++] = (struct lp_entry){lp_columns(lp) - 1, 1};
        lp_set_row(lp, 2 * i + side, row.entries, row.count);
        lp_set_row_bounds(lp, 2 * i + side, row.bound, INFINITY);
        if (bounds)
            bounds[side] = row.bound;
    }
}

struct lp *macbeth_programme(const struct macbeth_criterion *criterion, enum macbeth_goal goal)
{
    struct lp *lp = lp_new(LP_MINIMISE);

    for (int k = 0; k < criterion->levels.count + MACBETH_EXTREME; k++)
        lp_add_column(lp, 0, 0, INFINITY, NULL, 0);
    int last = lp_add_column(lp, 1, 0, INFINITY, NULL, 0);
    lp_set_column_bounds(lp, threshold(lp, 1), HALF, HALF);
    for (int i = 0; goal == MACBETH_LEAST_MISS && i < criterion->judgement_count; i++) {
        lp_add_row(lp, 0, INFINITY, NULL, 0);
        lp_add_row(lp, 0, INFINITY, NULL, 0);
        macbeth_set_judgement(lp, i, &criterion->judgements[i], NULL);
    }
    for (int category = 2; category <= MACBETH_EXTREME; category++)
        lp_add_row(
            lp, 1, INFINITY,
            (struct lp_entry[]){{threshold(lp, category), 1}, {threshold(lp, category - 1), -1}},
            2);
    for (int level = 0; goal == MACBETH_LEAST_TOP && level < criterion->levels.count; level++)
        lp_add_row(lp, 0, INFINITY, (struct lp_entry[]){{last, 1}, {level, -1}}, 2);
    return lp;
}

/* Adds each level's most missed row that is not there yet. False if there is none. */
static bool add_missed_rows(struct lp *lp, const struct macbeth_criterion *criterion,
                            bool *is_taken)
{
    double values[MACBETH_MAX_LEVELS + MACBETH_EXTREME + 1] = {0}, misses[MACBETH_MAX_LEVELS] = {0};
    int worst[MACBETH_MAX_LEVELS] = {0}, rows = lp_rows(lp);

    for (int column = 0; column < lp_columns(lp); column++)
        values[column] = lp_value(lp, column);
    for (int k = 0; k < 2 * criterion->judgement_count; k++) {
        struct row row = row_of(lp, &criterion->judgements[k / 2], k % 2);
        int level = row.entries[k % 2].index;
        double miss = row.bound;

        for (int i = 0; i < row.count; i++)
            miss -= row.entries[i].value * values[row.entries[i].index];
        if (miss > misses[level] && !is_taken[k]) {
            misses[level] = miss;
            worst[level] = k;
        }
    }
    for (int level = 0; level < criterion->levels.count; level++) {
        if (misses[level] <= MISSED)
            continue;
        struct row row = row_of(lp, &criterion->judgements[worst[level] / 2], worst[level] % 2);
        lp_add_row(lp, row.bound, INFINITY, row.entries, row.count);
        is_taken[worst[level]] = true;
    }
    return lp_rows(lp) > rows;
}

enum lp_status macbeth_solve_programme(struct macbeth_search *search)
{
    enum lp_status status = lp_solve(search->lp, LP_PRIMAL);

    while (status == LP_OPTIMAL && add_missed_rows(search->lp, search->criterion, search->is_taken))
        status = lp_solve(search->lp, LP_DUAL);
    return status;
}
