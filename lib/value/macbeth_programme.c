#include "value/macbeth_programme.h"

#define HALF 0.5

static int threshold(const struct lp *lp, int category)
{
    return lp_columns(lp) - MACBETH_EXTREME - 2 + category;
}

/* difference >= s(low) + 1/2, and difference <= s(high + 1) - 1/2; for category 0, against 0. */
void macbeth_set_judgement(struct lp *lp, enum macbeth_goal goal, int i,
                           const struct macbeth_judgement *judgement, double bounds[2])
{
    for (int side = 0; side < 2; side++) {
        double sign = side == 0 ? 1 : -1, bound = 0;
        int category = side == 0 ? judgement->low : judgement->high, count = 2;
        struct lp_entry entries[4] = {{judgement->better, sign}, {judgement->worse, -sign}};

        if (side == 1 && category == MACBETH_EXTREME) {
            bound = -INFINITY;
        } else if (category > 0) {
            entries[count++] = (struct lp_entry){threshold(lp, category + side), -sign};
            bound = HALF;
        }
        if (goal == MACBETH_LEAST_MISS)
            entries[count++] = (struct lp_entry){lp_columns(lp) - 1, 1};
        lp_set_row(lp, 2 * i + side, entries, count);
        lp_set_row_bounds(lp, 2 * i + side, bound, INFINITY);
        if (bounds)
            bounds[side] = bound;
    }
}

struct lp *macbeth_programme(const struct macbeth_criterion *criterion, enum macbeth_goal goal)
{
    struct lp *lp = lp_new(LP_MINIMISE);

    for (int k = 0; k < criterion->levels.count + MACBETH_EXTREME; k++)
        lp_add_column(lp, 0, 0, INFINITY, NULL, 0);
    int last = lp_add_column(lp, 1, 0, INFINITY, NULL, 0);
    lp_set_column_bounds(lp, threshold(lp, 1), HALF, HALF);
    for (int i = 0; i < criterion->judgement_count; i++) {
        lp_add_row(lp, 0, INFINITY, NULL, 0);
        lp_add_row(lp, 0, INFINITY, NULL, 0);
        macbeth_set_judgement(lp, goal, i, &criterion->judgements[i], NULL);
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
