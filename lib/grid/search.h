/* The two genetic algorithms, and what they share. */
#ifndef GRID_SEARCH_H
#define GRID_SEARCH_H

#include "grid/network.h"

struct grid_individual {
    struct grid_genes genes;
    double violation, value; /* the first is 0 if it is feasible */
};

/* Whether a is better than b by more than rounding. */
bool grid_is_better(const struct grid_individual *a, const struct grid_individual *b);

void grid_copy_individual(struct grid_individual *to, const struct grid_individual *from);

/* Scores a loaded network; the result borrows its genes. */
struct grid_individual grid_assess(const struct grid_network *network,
                                   const struct grid_goal *goal);

struct grid_point {
    struct grid_genes genes;
    double values[GRID_OBJECTIVE];
};

/* The non-dominated plans of one future, thinned to an even spread when there are too many. */
struct grid_archive {
    const struct grid_goal *criteria; /* a term for each */
    struct grid_point *points;
    int count, limit;
    size_t capacity;
};

/* Whether a is as good as b in each measure. */
bool grid_covers(const double *a, const double *b);

void grid_archive_offer(struct grid_archive *archive, const struct grid_network *network);

/* Moves the points of `from` into `archive`. */
void grid_archive_merge(struct grid_archive *archive, struct grid_archive *from);

/* Keeps the best in each criterion, and then the points furthest from those kept. */
void grid_archive_thin(struct grid_archive *archive, int count);
void grid_archive_free(struct grid_archive *archive);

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

/* Each returns its best individual, which may be infeasible, and adds to *generations. */
struct grid_individual grid_evolve(const struct grid_task *task, int64_t *generations);
struct grid_individual grid_canonical(const struct grid_task *task, int64_t *generations);

static inline struct grid_individual grid_search(const struct grid_task *task, int64_t *generations)
{
    return (task->model->problem->options->method == GRID_CANONICAL ? grid_canonical : grid_evolve)(
        task, generations);
}

/* Sets the network's prices for a first sizing, before it has measures of its own. */
void grid_set_first_prices(struct grid_network *network, const struct grid_goal *goal);

/* The lines that a bout of annealing may change. */
struct grid_region {
    int *lines, count;
    bool *holds, *reaches; /* by line: it may be opened; by node */
    double choices;        /* about how many decisions there are in it */
};

struct grid_region grid_region_start(const struct grid_model *model);
void grid_region_free(struct grid_region *region);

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

/* How a child is made: these change a network's genes and leave it loaded. */
double grid_choices(const struct grid_model *model, double lines, double ties);
void grid_choose_region(const struct grid_network *network, int centre, double choices,
                        struct grid_region *region);

/* A node where a limit is passed, if there is one, and otherwise any. */
int grid_choose_centre(const struct grid_network *network, struct random *random);

void grid_revive(struct grid_network *network, bool size_all, struct random *random);
void grid_cross(struct grid_network *network, const struct grid_genes *mate,
                const struct grid_region *region, struct random *random);

/* Drops or puts off each source of the region that the best can do without. */
void grid_trim_sources(struct grid_network *network, const struct grid_task *task,
                       const struct grid_region *region, struct grid_individual *best,
                       struct random *random);

/* The paper's step 2 for one future, whose ideal plan is known: fills the archive. */
void grid_explore(const struct grid_task *task, enum grid_depth depth,
                  struct grid_archive *archive);
struct grid_goal grid_goal_of_criteria(const struct grid_model *model);

/* Finds what no plan can mend, so that the search need not try. */
bool grid_check_obstacles(const struct grid_problem *problem, struct error *error);

#endif
