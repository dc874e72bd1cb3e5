/* Pricing: the most valuable patterns under all the rules, in exact integers. A depth-first search
 * over the items, bounded by a knapsack table that grows finer when the search grows long. */
#ifndef CUT_PRICE_H
#define CUT_PRICE_H

#include "cut/bonds.h"

/* A price times the pieces in a pattern stays below this. */
#define MAX_PATTERN_VALUE 0x1p58

/* A subset-row cut: a pattern pays the penalty for every two pieces of these items. */
struct triple {
    int items[3];
    int64_t penalty;
};

/* All of it is borrowed until the next cut_pricer_prepare. */
struct price_list {
    const struct job *job; /* no pattern exceeds its maxima */
    const int64_t *prices;
    int64_t max_waste; /* room that a pattern may leave unused */
    const struct triple *triples;
    int triple_count;
    const struct pattern *const *barred;
    int barred_count;
    const struct bonds *bonds; /* or NULL */
};

struct offer {
    struct pattern *pattern; /* the caller's to free; NULL if none was found above the threshold */
    int64_t value;
    int64_t ceiling; /* no pattern is worth more; at least the threshold */
    bool gave_up;    /* there is no pattern here, but there may be one */
};

struct pricer *cut_pricer_new(const struct job *job, struct effort *effort);
void cut_pricer_free(struct pricer *pricer);

void cut_pricer_prepare(struct pricer *pricer, const struct price_list *list);

/* The best pattern above the threshold; a long search settles for a good one. */
struct offer cut_price_best(struct pricer *pricer, int stock, int64_t threshold);

/* The same for heuristics: it gives up early. */
struct offer cut_price_quickly(struct pricer *pricer, int stock, int64_t threshold);

/* Adds patterns above the threshold that have few items in common, with 0 runs each. */
void cut_price_several(struct pricer *pricer, int stock, int64_t threshold, struct job_plan *found);

#endif
