/* One job, start to end. */
#ifndef CUT_OPTIMISE_H
#define CUT_OPTIMISE_H

#include "cut/tree.h"

/* Improves on the outcome's plan, if it has one, until it is proven best or the effort is spent.
 * The relaxation is solved only if that needs it, or for `wants_lp_bound`. */
void cut_minimise_charge(const struct job *job, bool wants_lp_bound, struct effort *effort,
                         struct outcome *outcome);

struct job_settings {
    struct budget budget;
    int64_t search_work;  /* for the least stock */
    int64_t pattern_work; /* for the fewest patterns */
    double setup_cost;    /* of a pattern, in units of cost */
    bool stock_only;      /* skip the lesser objectives */
    bool wants_lp_bound;
    bool shows_progress; /* not where many groups would flicker by */
};

/* Least cost; then closest to the quantities; then narrowest stock; then most early rolls; then
 * fewest patterns. The outcome's charge and bounds are of cost. */
void cut_solve_job(const struct job *job, const struct job_settings *settings,
                   struct outcome *outcome);

/* Rearranges the plan into fewer patterns, and no worse in any other way; but with a setup cost,
 * at any price in stock or in closeness that the patterns saved are worth. */
void cut_reduce_patterns(const struct job *job, const struct job_settings *settings,
                         struct job_plan *plan);

/* No plan for the job's minima has fewer patterns. */
int cut_fewest_patterns_possible(const struct job *job);

#endif
