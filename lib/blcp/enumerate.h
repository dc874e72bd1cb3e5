/* The search over the states, as its proofs see it. Column j of the programme is z_j, and columns
 * n + 2 i and n + 2 i + 1 are the misses of row i. */
#ifndef BLCP_ENUMERATE_H
#define BLCP_ENUMERATE_H

#include "blcp/run.h"
#include "lp/lp.h"

enum {
    STATE_OPEN = STATE_UPPER + 1
};

struct interval {
    double low, high;
};

struct tree {
    struct blcp_run *run;
    struct lp *lp;
    char *states;
    double *row_scales, *column_scales;
    bool seeks; /* a solution, and not only a proof */
    int64_t nodes, most_nodes;
};

static inline struct interval z_range(const struct blcp_problem *problem, int i, char state)
{
    return (struct interval){state == STATE_UPPER ? problem->upper[i] : problem->lower[i],
                             state == STATE_LOWER ? problem->lower[i] : problem->upper[i]};
}

/* Only a bound at which z can stand lets w differ from 0. */
static inline struct interval w_range(const struct blcp_problem *problem, int i, char state)
{
    bool at_upper = state == STATE_UPPER || (state == STATE_OPEN && isfinite(problem->upper[i]));
    bool at_lower = state == STATE_LOWER || (state == STATE_OPEN && isfinite(problem->lower[i]));

    return (struct interval){at_upper ? -INFINITY : 0, at_lower ? INFINITY : 0};
}

/* Whether the duals of the last solve prove that no z fits the states. */
bool blcp_duals_refute(const struct tree *tree);

#endif
