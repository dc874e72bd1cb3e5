/* L D L' = H + E, with E as small as a rule allows. The pattern is analysed once. Columns with the
 * same rows form a panel, which is dense; a pivot is chosen when its whole column is known. */
#ifndef NEWTON_FACTOR_H
#define NEWTON_FACTOR_H

#include "core/real.h"
#include "newton/newton.h"

#include <float.h>
#include <math.h>

#define FACTOR_MAX_ENTRIES 500000000
#define PANEL_WIDTH 32

/* Beyond this length, columns are quicker in panels. */
#define THIN_COLUMN 16

/* The inner loop updates so many columns at once, and so many rows, past the end if need be. */
#define FACTOR_BLOCK 4
#define FACTOR_OVERRUN 8

/* A pivot below this share of the numbers that made it is rounding error, and is raised to the
 * second share. */
#define PIVOT_NOISE 4e-16
#define PIVOT_FLOOR 1e-13

struct newton_panel {
    int first, width, height; /* its own columns are its first rows */
    int next, cursor;         /* in the list of those that update one panel, from that row on */
    size_t rows, values;      /* where they begin */
};

struct newton_matrix {
    const struct expr_hessian *hessian;
    const bool *held; /* rows and columns that are taken from the identity; or NULL */
    const double *x, *gradient;
    double *step; /* gets the solution for minus the gradient, with zeros for what is held */
};

/* A positive pivot for where H is zero: where f is straight, a step as large as the variable. */
static inline double newton_fallback(const struct newton_matrix *matrix, int i)
{
    return greater(fabs(matrix->gradient[i]) / greater(fabs(matrix->x[i]), 1), sqrt(DBL_MIN));
}

/* Arrays of n are in the order of elimination. */
struct newton_factor {
    int n, *order;         /* order[k] is the k-th variable to be eliminated; NULL for 0, 1, ... */
    struct sparse pattern; /* of H in that order, without values */
    int *sources;          /* where its entries lie in H; NULL with `order` */

    bool is_thin; /* L has the pattern of H, and no panels */
    int reach;    /* how far below the diagonal its entries lie, but for those of the last rows */
    struct newton_panel *panels;
    int panel_count, *panel_of, *rows;
    double *values, *pivots;
    double *added; /* the diagonal of E, where H has no dense part; NULL while it is zero */
    double largest_added;
    double shift; /* the last that RULE_SHIFT needed, from which it starts */

    /* With a dense part, D + P M P' = K F K' for P = L \ U, where K(i, j) = p[i] . b[j] below its
     * unit diagonal. F replaces D in `pivots`. */
    int rank;
    double *p, *b;

    int *waiting, *places;
    double *work;
    double *remaining; /* the Schur complement's diagonal, for Schnabel and Eskow */
    double *row_sizes; /* by variable, for RULE_SHIFT */
};

/* False if the factor would pass its limit. Free it in any case. */
bool newton_factor_analyse(const struct expr_hessian *hessian, struct newton_factor *factor);
void newton_factor_free(struct newton_factor *factor);

/* Also finds the step. H must be finite, but for what is held. */
void newton_factorise(struct newton_factor *factor, const struct newton_matrix *matrix,
                      enum newton_rule rule);

/* Replaces the right-hand side by the solution. */
void newton_factor_solve(const struct newton_factor *factor, double *vector);

/* Makes `added`, `remaining` or `row_sizes` on first use: a convex problem needs none of them. */
double *newton_factor_vector(const struct newton_factor *factor, double **vector);

/* One try at a factorisation. */
struct newton_attempt {
    struct newton_factor *factor;
    const struct newton_matrix *matrix;
    enum newton_rule rule;
    double shift;
    double gamma, beta_squared; /* the largest diagonal entry, and Gill and Murray's bound */
    bool is_second_phase;       /* of Schnabel and Eskow */
    bool keeps_zeros;           /* the dense part may yet make a zero pivot positive, */
    int spare_negatives;        /* and so many negative ones */
};

static inline int factor_variable(const struct newton_factor *factor, int k)
{
    return factor->order ? factor->order[k] : k;
}

static inline bool factor_holds(const struct newton_attempt *attempt, int k)
{
    return attempt->matrix->held && attempt->matrix->held[factor_variable(attempt->factor, k)];
}

static inline double factor_shift(const struct newton_attempt *attempt, int k)
{
    return attempt->shift > 0
               ? attempt->shift * attempt->factor->row_sizes[factor_variable(attempt->factor, k)]
               : 0;
}

/* H(k, k) without the dense part. */
double newton_diagonal(const struct newton_attempt *attempt, int k);

/* Sets the step of these variables to its right-hand side. */
void newton_load_step(const struct newton_matrix *matrix, int first, int end);

/* The sparse part; false if it needs a larger shift. The thin one also loads the step, and
 * leaves L \ step there. */
bool newton_eliminate(struct newton_attempt *attempt);
bool newton_eliminate_thin(struct newton_attempt *attempt);

/* The pivot for a column of the Schur complement that begins at its diagonal, or NaN if there is
 * none without a larger shift. */
double newton_pivot(struct newton_attempt *attempt, const double *column, const int *rows,
                    int count);

/* The dense part, or with `is_clipped` what is positive in it. False if the sum is indefinite. */
bool newton_add_dense_part(struct newton_attempt *attempt, bool is_clipped);
void newton_solve_dense_part(const struct newton_factor *factor, double *vector);

/* L \ vector, in the order of elimination. */
void newton_solve_lower(const struct newton_factor *factor, double *vector);

void newton_solve_thin_lower(const struct newton_factor *factor, double *vector);

/* L' \ vector, after a division by the pivots unless they are NULL. */
void newton_solve_thin_upper(const struct newton_factor *factor, const double *pivots,
                             double *vector);

#endif
