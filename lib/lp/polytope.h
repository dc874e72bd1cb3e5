/* A bounded set {y >= 0: rows}, about which many questions are asked: the least of thousands of
 * linear functions, its centre, uniform samples. Coefficients should be of about size 1. */
#ifndef LP_POLYTOPE_H
#define LP_POLYTOPE_H

#include "core/random.h"
#include "lp/lp.h"

#include <stddef.h>

/* Below this a slack, a pivot or a reduced cost counts as 0. */
#define POLYTOPE_ZERO 1e-9

struct polytope_row {
    size_t first;
    int count;
    double bound; /* the row is at least this, or equal to it */
    bool is_equation;
};

struct polytope {
    int dimension, row_count;
    struct polytope_row *rows;
    struct lp_entry *entries;
    size_t row_capacity, entry_count, entry_capacity;
    bool *is_zero; /* per variable */
    double *point; /* in the set, after polytope_narrow */
};

struct polytope *polytope_new(int dimension);
void polytope_free(struct polytope *polytope);
void polytope_add(struct polytope *polytope, const struct lp_entry *entries, int count,
                  double bound, bool is_equation);

/* Keeps only the points that minimise the cost, and finds one. All that follows needs this. */
enum lp_status polytope_narrow(struct polytope *polytope, const double *cost);

/* One thread's means to minimise many costs. Each starts from the same vertex, its home, so no
 * answer depends on the questions before. A cost has an entry for the first `costed` variables. */
struct polytope_search;

struct polytope_search *polytope_search_new(const struct polytope *polytope, int costed);
struct polytope_search *polytope_search_copy(const struct polytope_search *search);
void polytope_search_free(struct polytope_search *search);

/* Moves home to where this cost is least, which shortens the way for similar costs. */
void polytope_settle(struct polytope_search *search, const double *cost);

/* The least cost, proved by duality or else found by GLPK; NaN if both fail. */
double polytope_least(struct polytope_search *search, const double *cost);

/* The same, at a best point that is lexicographically first in its first `ordered` variables, which
 * makes those unique. */
double polytope_least_first(struct polytope_search *search, const double *cost, int ordered);

/* Where the last of these two found it. */
const double *polytope_found(const struct polytope_search *search);

/* A point that starts at the analytic centre, where the product of all slacks that can be positive
 * is greatest, and wanders from there. */
struct polytope_walk;

/* NULL on numerical trouble. */
struct polytope_walk *polytope_walk_new(const struct polytope *polytope);
struct polytope_walk *polytope_walk_copy(const struct polytope_walk *walk);
void polytope_walk_free(struct polytope_walk *walk);

/* A hit-and-run step along each axis. In the long run the point is uniform on the set. */
void polytope_walk_sweep(struct polytope_walk *walk, struct random *random);

void polytope_walk_point(const struct polytope_walk *walk, double *point);

#endif
