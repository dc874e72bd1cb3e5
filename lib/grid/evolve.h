/* The population of --method auto, as its children see it. */
#ifndef GRID_EVOLVE_H
#define GRID_EVOLVE_H

#include "core/parallel.h"
#include "grid/search.h"

#define BROOD 4 /* children in a generation */
#define MEMBERS 12

/* A bout of annealing covers about so many choices. Beyond twice that, the population shrinks. */
#define REGION_CHOICES 60

struct child {
    struct grid_individual self;
    struct grid_genes origin; /* its first parent's, which may have changed by the time it joins */
    struct grid_archive archive;
    int parent, seed; /* a founder has no parent, and may have no seed either: -1 */
    int64_t work;
};

struct worker {
    struct grid_network network;
    struct grid_region region;
};

struct evolution {
    const struct grid_task *task;
    struct grid_individual members[MEMBERS], champion;
    int count, size, best;
    struct child children[BROOD];
    struct worker workers[BROOD];
    int worker_count;
    int64_t generation, improved, work;
    double choices;
};

/* By the paper's stochastic tournament. */
int grid_select_member(const struct evolution *evolution, struct random *random);

/* Makes and anneals one of the evolution's children. */
parallel_task grid_raise_child;

#endif
