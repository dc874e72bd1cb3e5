/* What the steps of grid_solve share. */
#ifndef GRID_STUDY_H
#define GRID_STUDY_H

#include "grid/search.h"

struct future {
    struct grid_problem problem;
    struct grid_model model;
    struct grid_individual ideal;
};

struct study {
    struct grid_result *result;
    const struct grid_problem *problem;
    struct grid_model model;
    struct future *futures;
    struct grid_individual strategy;
    struct budget budget;
    double work_left; /* the sum of the shares still to come */
    uint64_t searches;
};

/* Finds what no plan can mend, so that the search need not try. */
bool grid_check_obstacles(const struct grid_problem *problem, struct error *error);

/* A search that may spend `share` of the work; its goal and seeds are left to the caller. */
struct grid_task grid_next_task(struct study *study, const struct grid_model *model, double share,
                                const char *title);
/* A share of 0 only takes what the strategy does better. */
void grid_find_ideals(struct study *study, double share);
/* The ideals too. */
void grid_find_strategy(struct study *study);

#endif
