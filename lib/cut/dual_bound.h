/* Lagrange's bound, in integers. It holds for any prices at all, so no rounding error in the
 * simplex method can make it wrong: the duals are only a good guess at the prices. */
#ifndef CUT_DUAL_BOUND_H
#define CUT_DUAL_BOUND_H

#include "cut/master.h"

/* All in 1/scale of a charge. */
struct dual_bound {
    int64_t scale;
    int64_t *prices;     /* of the items */
    int64_t *thresholds; /* per stock: a pattern worth more lowers the objective */
    int64_t *excess;     /* per stock: by how much at most some pattern does; the pricer's part */
    struct triple *triples;
    int triple_count;
    const struct pattern **barred;
    int barred_count;
    int128 base; /* the bound if no pattern did */
};

void cut_dual_bound_start(struct dual_bound *bound, const struct master *master,
                          const double *duals);
void cut_dual_bound_free(struct dual_bound *bound);

/* The most runs of a stock in a plan that charges at most `target`. */
int64_t cut_most_runs_within(const struct job *job, int stock, int128 target);

/* Whether this proves that every plan for the job charges more than `target`. */
bool cut_dual_bound_exceeds(const struct dual_bound *bound, const struct job *job, int128 target);

/* The bound itself, as Farley's: approximate, so to steer by and to show. */
double cut_dual_bound_estimate(const struct dual_bound *bound, const struct job *job);

#endif
