/* The Hessian by differences of the gradient. Variables of one colour move at once, and entries
 * that are constant are not estimated (section 5 of the article). */
#ifndef NEWTON_DIFFERENCE_H
#define NEWTON_DIFFERENCE_H

#include "expr/function.h"

struct newton_differences {
    struct expr_function *function;
    struct expr_hessian *hessian;
    double *constants; /* for each entry; NaN where it varies */
    int *colours, colour_count;
    int *sizes; /* of the colours */
    double *moved, *change;
};

/* Powell and Toint's colouring of the entries that are NaN in a lower triangle. An entry can be
 * read off from the earlier colour of its row and column. Variables without such entries get -1. */
int newton_colour(const struct sparse *lower, int *colours);

struct newton_differences newton_differences_new(struct expr_function *function,
                                                 struct expr_hessian *hessian);
void newton_differences_free(struct newton_differences *differences);

/* Fills the Hessian's sparse part, stepping away from the upper bounds, which may be NULL. Returns
 * how many gradients it took. */
int newton_estimate_hessian(const struct newton_differences *differences, const double *x,
                            const double *gradient, const double *upper);

#endif
