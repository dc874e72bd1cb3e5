/* Arithmetic with a Hessian. */
#ifndef NEWTON_HESSIAN_H
#define NEWTON_HESSIAN_H

#include "expr/function.h"

/* Adds factor * U M U' v to the product. */
void newton_add_dense_product(const struct expr_hessian *hessian, double factor, const double *v,
                              double *product);

/* H v. */
void newton_multiply(const struct expr_hessian *hessian, const double *v, double *product);

/* |H| |v|, or for the dense part a bound on it. */
void newton_multiply_sizes(const struct expr_hessian *hessian, const double *v, double *product);

/* Makes zero what is not finite, and says whether there was any. */
bool newton_mend_hessian(struct expr_hessian *hessian);

#endif
