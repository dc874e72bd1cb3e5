/* LP-MACBETH of Bana e Costa, De Corte and Vansnick. Its columns are the levels, the thresholds
 * s(1) to s(6) at which the categories begin, and one more, which is minimised. */
#ifndef VALUE_MACBETH_PROGRAMME_H
#define VALUE_MACBETH_PROGRAMME_H

#include "lp/lp.h"
#include "value/macbeth.h"

enum macbeth_goal {
    MACBETH_LEAST_TOP, /* the last column is the greatest level */
    MACBETH_LEAST_MISS /* it is the most by which a judgement is missed */
};

/* For the least miss, judgement i has rows 2 i and 2 i + 1. For the least top it has none yet. */
struct lp *macbeth_programme(const struct macbeth_criterion *criterion, enum macbeth_goal goal);

/* Rewrites those rows, and gives their lower bounds if `bounds` is not NULL. */
void macbeth_set_judgement(struct lp *lp, int i, const struct macbeth_judgement *judgement,
                           double bounds[2]);

/* Of n^2 judgements only about n bind, so their rows join the programme as they are missed. */
struct macbeth_search {
    const struct macbeth_criterion *criterion;
    struct lp *lp;
    bool *is_taken; /* two for each judgement */
};

enum lp_status macbeth_solve_programme(struct macbeth_search *search);

/* Fills in the changes of an inconsistent scale. False on numerical trouble. */
bool macbeth_repair(const struct macbeth_criterion *criterion, struct macbeth_scale *scale);

#endif
