/* An objective compiled for speed: its value, gradient and sparse Hessian, all exact. Results do
 * not depend on the number of threads. Outside the domain they are not finite. */
#ifndef EXPR_FUNCTION_H
#define EXPR_FUNCTION_H

#include "expr/expr.h"
#include "sparse/sparse.h"

#define EXPR_MAX_TERMS 100000000
/* Of the Hessian, counted once for each term that adds to it. */
#define EXPR_MAX_ENTRIES 300000000
#define EXPR_MAX_ROW_STEPS 20000 /* operations for one row of data */

struct expr_sum {
    double value;
    double magnitude; /* of its terms, to judge its rounding error by */
};

/* The matrix S + U M U'. A few long inner sums go into the second part, and fill nothing. */
struct expr_hessian {
    struct sparse lower; /* of S; every column begins with its diagonal entry */
    int rank;
    double *u;      /* column k begins at u[k * n] */
    double *middle; /* rank by rank, symmetric */
};

/* The sum over the rows of a part of a bare expression or equation. Variables with a column are
 * data, and the others, in their order, are the function's own. All is borrowed. */
struct expr_rows {
    enum expr_part part;
    const double *const *columns; /* for each variable of the model; NULL for a parameter */
    const double *targets;        /* if given, a row's term is the square of its miss */
    const double *weights;        /* or NULL */
    int count;
};

struct expr_function;

/* An objective to be maximised is negated. `rows` may be NULL. Free the function whether or not
 * this succeeds. */
bool expr_compile(struct expr_model *model, const struct expr_rows *rows, int64_t threads,
                  struct expr_function **result, struct error *error);
void expr_function_free(struct expr_function *function);

struct expr_sum expr_function_value(struct expr_function *function, const double *x);
struct expr_sum expr_function_gradient(struct expr_function *function, const double *x,
                                       double *gradient);

/* Finds the Hessian's pattern, once. The matrix belongs to the function. */
bool expr_function_analyse(struct expr_function *function, struct expr_hessian **hessian,
                           struct error *error);

/* Fills that matrix too. */
struct expr_sum expr_function_hessian(struct expr_function *function, const double *x,
                                      double *gradient);

/* Fills S with those entries that are the same at every x, and the others with NaN. */
void expr_function_constant_entries(struct expr_function *function);

/* For a function of rows: from now on it is the sum over these rows alone. */
void expr_function_select(struct expr_function *function, int first, int count);

/* The values of some of the selected rows go to out[0] and on. With `slopes`, their derivatives by
 * parameter k go to out[(k + 1) * stride] and on. Calls with different workers may run at once. */
struct expr_block {
    int first, count, worker;
    bool slopes;
    double *out;
    size_t stride;
};
void expr_function_rows(struct expr_function *function, const double *x,
                        const struct expr_block *block);

/* The decimal that a number was read from, in extended precision. */
long double expr_decimal(double number);

/* One selected row in that precision, with its data as such decimals. */
long double expr_function_row_precisely(const struct expr_function *function, const double *x,
                                        int row);

#endif
