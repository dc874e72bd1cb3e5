/* Quick plans. Their time does not grow with the quantities. */
#ifndef CUT_HEURISTICS_H
#define CUT_HEURISTICS_H

#include "core/random.h"
#include "cut/price.h"

/* Best-fit decreasing: adds runs to `plan` for the job's minima, then for as much of its
 * quantities as those runs hold. False if that breaks a rule or the supply. */
bool cut_best_fit(const struct job *job, struct job_plan *plan, struct effort *effort);

/* Sequential value correction, after Mukhacheva, Belov and Scheithauer: the best pattern at the
 * present values runs as often as it can, and pieces that came with much trim gain value. */
struct value_correction {
    double *values;
    struct random random;
};

void cut_value_correction_start(struct value_correction *state, const struct job *job,
                                uint64_t seed);
void cut_value_correction_free(struct value_correction *state);

/* One pass, into an empty plan. False if it got stuck, leaving the patterns so far. */
bool cut_value_correction_pass(struct value_correction *state, const struct job *job,
                               struct pricer *pricer, struct job_plan *plan, struct effort *effort);

#endif
