/* The two genetic algorithms, and what they share. */
#ifndef GRID_SEARCH_H
#define GRID_SEARCH_H

#include "grid/archive.h"
#include "grid/region.h"

struct grid_individual {
    struct grid_genes genes;
    double violation, value; /* the first is 0 if it is feasible */
};

/* Whether a is better than b by more than rounding. */
bool grid_is_better(const struct grid_individual *a, const struct grid_individual *b);

/* In these two, a zeroed individual gets genes of its own. */
void grid_copy_individual(struct grid_individual *to, const struct grid_individual *from);
void grid_keep_better(struct grid_individual *kept, const struct grid_individual *found);

/* Scores a loaded network; the result borrows its genes. */
struct grid_individual grid_assess(const struct grid_network *network,
                                   const struct grid_goal *goal);

struct grid_task {
    const struct grid_model *model;
    const struct grid_goal *goal;
    struct budget budget;
    uint64_t stream; /* of random numbers */
    double share;    /* of the default work, or of --iterations */
    const struct grid_genes *seeds;
    int seed_count;
    struct grid_archive *archive; /* or NULL */
    const char *title;            /* for progress */
};

/* Returns the best individual, which may be infeasible, and adds to *generations. */
struct grid_individual grid_search(const struct grid_task *task, int64_t *generations);
/* Its two methods. These set *generations. */
struct grid_individual grid_evolve(const struct grid_task *task, int64_t *generations);
struct grid_individual grid_canonical(const struct grid_task *task, int64_t *generations);
void grid_show_progress(const struct grid_task *task, const struct grid_individual *best,
                        int64_t generation);

/* Sets the network's prices for a first sizing, before it has measures of its own. */
void grid_set_first_prices(struct grid_network *network, const struct grid_goal *goal);

struct grid_bout {
    const struct grid_task *task;
    const struct grid_region *region;
    double steps_a_choice;
    double heat; /* the first temperature, as a share of what one node adds to the goal */
    struct grid_archive *archive;
    bool is_survey; /* every move is offered to the archive, and next to none is kept */
};

/* Anneals a loaded network, and leaves the best that it met in `best`. */
void grid_anneal(struct grid_network *network, const struct grid_bout *bout, struct random *random,
                 struct grid_individual *best);

/* Mends the network's genes, loads them, and sizes every line or only those that must be. */
void grid_revive(struct grid_network *network, bool size_all, struct random *random);
/* Takes the mate's genes in the region, and revives the network. */
void grid_cross(struct grid_network *network, const struct grid_genes *mate,
                const struct grid_region *region, struct random *random);

/* Drops or puts off each source of the region that the best can do without. */
void grid_trim_sources(struct grid_network *network, const struct grid_task *task,
                       const struct grid_region *region, struct grid_individual *best,
                       struct random *random);

/* The paper's step 2 for one future, whose ideal plan is known: fills the archive. */
void grid_explore(const struct grid_task *task, enum grid_depth depth,
                  struct grid_archive *archive);

#endif
