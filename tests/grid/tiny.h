/* Networks so small that every strategy can be tried, with flows and accounts of their own. */
#ifndef TESTS_GRID_TINY_H
#define TESTS_GRID_TINY_H

#include "core/random.h"
#include "grid/grid.h"

#define TINY_NODES 4
#define TINY_LINES 5

/* Each line is as today or of a type, and each of two candidate sources is built or not. */
#define TINY_ASSETS (243 * 4)
#define TINY_LAYOUTS (1 << TINY_LINES)

enum tiny_shape {
    ONE_STAGE,  /* three futures */
    LATE_FORK,  /* one state, then two */
    EARLY_FORK, /* two states, then one and two more */
    TINY_SHAPES
};

enum tiny_table {
    LOADS,
    LINES,
    SOURCES,
    TYPES,
    FUTURES,
    TINY_TABLES
};

struct tiny {
    struct grid_options options;
    struct table tables[TINY_TABLES];
    struct grid_problem problem;
};

void tiny_make(struct tiny *tiny, uint64_t seed, enum tiny_shape shape);
void tiny_free(struct tiny *tiny);

/* The losses, quality and ens of a state, or false if it breaks a rule. */
bool tiny_operate(const struct grid_problem *problem, int state, int assets, int layout,
                  double *measures);

/* The cost of going from some assets to others, or INFINITY. Today's are 0. */
double tiny_investment(const struct grid_problem *problem, int from, int to);

#endif
