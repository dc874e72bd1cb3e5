/* A polytope in the standard form A y = b, y >= 0, and its normal equations.
 *
 * A few columns are long and kept dense. Each of the others, such as a slack or the error of one
 * statement, touches only neighbouring rows, so they add up to a band matrix S. Once S is
 * eliminated, what remains has the size of the dense part, however many rows there are. */
#ifndef LP_NORMAL_H
#define LP_NORMAL_H

#include "core/lanes.h"
#include "lp/polytope_private.h"

/* Rows that are multiplied out together, while they are in the first-level cache. A short column
 * reaches no further than this either, so two such blocks hold all that a row depends on. */
#define NORMAL_BLOCK 32

/* The columns of a tile of the product, which stays in registers. */
#define NORMAL_TILE LANES_BLOCK

struct normal {
    int rows, columns;
    int dense;     /* the columns that come first */
    int *quantity; /* per column: its variable, or the dimension plus the row of its slack */
    size_t stride;
    double *matrix; /* the dense columns, by rows */
    int *starts;    /* of the short columns, in `entries` */
    struct lp_entry *entries;

    const double *weights;
    int width;     /* of the band, beside the diagonal */
    double *band;  /* S = L D L'. Row i holds 1 / D(i), then L(i, i - 1), L(i, i - 2)... */
    double *schur; /* the same factors of the dense part, L by columns */
    double *recent, *by_row;
    double *by_column; /* its block holds all that has the stride */
};

/* False if too many columns are long for this form to pay. Free it in any case. */
bool normal_start(struct normal *normal, const struct polytope *polytope);
void normal_free(struct normal *normal);

/* sum -= A y, and sum -= A' prices. */
void normal_subtract_rows(struct normal *normal, const double *y, double *sum);
void normal_subtract_columns(struct normal *normal, const double *prices, double *sum);

/* For A W A' + ridge I. The weights are positive, and borrowed until the next call. */
void normal_factorise(struct normal *normal, const double *weights, double ridge);

/* Finds dy and dp with A dy + ridge dp = r and A' dp - dy / W = h; dy replaces h, and dp r. */
void normal_solve(struct normal *normal, double *h, double *r);

#endif
