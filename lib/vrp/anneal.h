/* One cooling of a plan, in epochs. Each epoch cuts the plan anew into parts for the threads. */
#ifndef VRP_ANNEAL_H
#define VRP_ANNEAL_H

#include "vrp/methods.h"
#include "vrp/part.h"
#include "vrp/pool.h"

struct vrp_cooling {
    double hot, cold; /* temperatures */
    struct vrp_prices prices;
    bool is_strict, is_thrifty;
    int64_t steps; /* in all; with `by_clock`, only a guess of them */
    bool by_clock; /* it lasts until the budget's time limit */
    struct budget budget;
    int parts;
    struct vrp_focus focus; /* only with one part */
    struct random random;
    struct vrp_pool *pool; /* for the routes that it passes, or NULL */
};

/* How many searches run side by side. When work is counted it is two whatever the threads, so that
 * the result is the same on any machine. */
static inline int vrp_strands(const struct vrp_cooling *cooling)
{
    return cooling->by_clock ? (int)cooling->budget.threads : 2;
}

/* Loose stops of the start are first put in, at any penalty. Offers its plans to the record. */
void vrp_anneal(const struct vrp_cooling *cooling, const struct vrp_routes *start,
                struct vrp_record *record);

#endif
