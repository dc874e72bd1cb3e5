/* A revised simplex method with an explicit inverse, for small programmes that are changed and
 * solved again thousands of times. It works on a copy of GLPK's model and hands back the basis.
 * Variables below `rows` are the row activities r, in A x - r = 0; the columns follow. */
#ifndef LP_DENSE_H
#define LP_DENSE_H

#include "core/random.h"
#include "lp/private.h"

struct dense_variable {
    double low, high, cost;
    int position; /* in the basis, or -1 */
    bool at_high;
};

struct dense {
    int rows, variables;
    bool is_current; /* nothing but bounds, costs and added columns has changed in the model */
    double tolerance;
    int64_t pivots, inverted_at;
    struct random random;

    struct dense_variable *about;
    double *values, *reduced_costs, *reference; /* per variable; the last is Devex's weight */
    size_t *first;                              /* compressed columns */
    struct lp_entry *entries;
    size_t entry_capacity;

    int *basis;
    size_t stride;   /* of the inverse's rows, a multiple of the vector width */
    double *inverse; /* by rows */
    double *norms;   /* their squared lengths: the dual steepest edges */
    double *duals, *column, *scratch;

    int *movable, movable_count; /* the non-basic variables that are not fixed */
    double *pivot_row;           /* per movable variable */
};

/* True if it reached the optimum. Otherwise the model is as it was, for GLPK to solve. */
bool dense_solve(struct lp *lp);
void dense_free(struct dense *dense);

/* Of the variables that `about` has in the basis, as many as are independent. */
void dense_invert(struct dense *dense);

/* column = inverse * the variable's column */
void dense_express(struct dense *dense, int variable);

/* The expressed variable enters the basis at this position. */
void dense_exchange(struct dense *dense, int position, int variable);

/* Recompute from the model, and return how far the inverse was off. */
double dense_compute_values(struct dense *dense);
double dense_compute_duals(struct dense *dense);

/* From the inverse as it stands; false at a limit or on numerical trouble. */
bool dense_optimise(struct dense *dense);

static inline double dense_dot(const struct dense *dense, const double *vector, int variable)
{
    double sum = 0;

    for (size_t at = dense->first[variable]; at < dense->first[variable + 1]; at++)
        sum += vector[dense->entries[at].index] * dense->entries[at].value;
    return sum;
}

#endif
