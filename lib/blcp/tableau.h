/* Lemke's method on a dense tableau, for v = c + A x + t d with 0 <= x <= range and a covering
 * vector d > 0. From x = 0 and a large t it follows the solutions down to t = 0. */
#ifndef BLCP_TABLEAU_H
#define BLCP_TABLEAU_H

#include "blcp/run.h"

/* Unknowns are numbered: x_k is k, v_k is order + k, and t is 2 order. */
struct blcp_tableau {
    int order;
    double *cells;  /* a row for each basic unknown: its rate along each of order + 1 others */
    double *values; /* of the basic unknowns */
    double *ranges, *cover;
    int *in_row, *in_column; /* the unknown at each place */
    int *places;             /* of each unknown: its row, or -1 less its column */
    bool *at_range;          /* x_k stands at its range, so v_k may not be positive */
    int entering;
    double direction, scale;
    double first_t; /* until t is basic */
    int *ties;
    struct blcp_cycle cycle;
};

enum blcp_path {
    PATH_GOES_ON,
    PATH_SOLVED,
    PATH_RAY,
    PATH_CYCLE
};

/* The caller then puts A in the cells and c in the values, and sets the ranges and the cover d. */
struct blcp_tableau blcp_tableau_start(int order);
void blcp_tableau_free(struct blcp_tableau *tableau);

static inline double *blcp_tableau_row(const struct blcp_tableau *tableau, int row)
{
    return tableau->cells + (size_t)row * ((size_t)tableau->order + 1);
}

enum blcp_path blcp_tableau_begin(struct blcp_tableau *tableau);

/* Begins instead at x, moved into the box, with the d that makes it a solution for t = 1. Such a
 * path is short if x is nearly a solution, but may be a loop. */
enum blcp_path blcp_tableau_begin_at(struct blcp_tableau *tableau, const double *x);

enum blcp_path blcp_tableau_step(struct blcp_tableau *tableau);

double blcp_tableau_value(const struct blcp_tableau *tableau, int unknown);

#endif
