/* The two ways to fewer patterns. Annealing does best where patterns hold many pieces, which can
 * be shuffled locally; diving where they hold few, and an even run length must be sought widely. */
#ifndef CUT_REDUCE_H
#define CUT_REDUCE_H

#include "core/random.h"
#include "cut/job.h"

/* Leaves the best plan met within the effort, which is no worse than the one given. */
void cut_anneal_patterns(const struct job *job, double setup_cost, struct job_plan *plan,
                         struct random *random, struct effort *effort);

/* For a job of one stock that the plan meets exactly, in all its available runs. True if it has
 * replaced the plan by one of no more patterns. */
bool cut_dive_for_long_runs(const struct job *job, struct job_plan *plan, struct random *random,
                            struct effort *effort);

#endif
