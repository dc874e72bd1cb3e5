/* Cuts the pieces of a few patterns anew, in patterns whose runs are given. Knowing the runs, most
 * counts of an item are ruled out by arithmetic alone, and the search is short. */
#ifndef CUT_RECUT_H
#define CUT_RECUT_H

#include "core/random.h"
#include "cut/job.h"

#define RECUT_MAX_PATTERNS 10
#define RECUT_MAX_ITEMS 64

struct recut_need {
    int item;
    int64_t low, high; /* pieces over all the patterns */
};

struct recut_slot {
    int stock;
    int64_t runs;
};

struct recut {
    const struct job *job;
    struct recut_need needs[RECUT_MAX_ITEMS]; /* by rising item */
    struct recut_slot slots[RECUT_MAX_PATTERNS];
    int need_count, slot_count;
    int64_t steps; /* allowed; on return, used */

    struct pattern *patterns[RECUT_MAX_PATTERNS]; /* the answer, per slot; the caller's to free */
};

/* Changes the slots, often to one fewer. Each stock keeps its total unless `runs_are_open`. */
void cut_propose_runs(struct recut *task, bool runs_are_open, struct random *random);

/* Fills the slots in their order, trying counts in a random one. */
bool cut_recut(struct recut *task, struct random *random);

#endif
