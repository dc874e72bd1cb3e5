/* Small square matrices, stored by columns. */
#ifndef NEWTON_DENSE_H
#define NEWTON_DENSE_H

#include <stdbool.h>

/* A = U diag(values) V', in no order. A is replaced by U diag(values). */
void newton_decompose(double *a, int n, double *values, double *v);

/* Of a symmetric matrix, in place. Returns the size of the most negative eigenvalue. */
double newton_drop_negative_part(double *a, int n);

/* The square roots of the diagonal of the inverse of A' A, or with `is_squared` of A itself, which
 * is then symmetric. They are NaN for columns that depend on others. Returns the rank. */
int newton_inverse_diagonal(const double *a, int n, bool is_squared, double *roots);

#endif
