/* Arrays of doubles, four at a time. A sum has one order on every processor. */
#ifndef CORE_VECTOR_H
#define CORE_VECTOR_H

#include <stdbool.h>

double vector_dot(const double *a, const double *b, int count);

/* to += factor * from, for arrays that do not overlap. */
void vector_add_multiple(double *restrict to, double factor, const double *restrict from,
                         int count);

/* The largest absolute value; 0 if there is none. */
double vector_largest(const double *values, int count);

bool vector_is_finite(const double *values, int count);

#endif
