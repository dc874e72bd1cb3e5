/* Small arithmetic, on numbers and on vectors. */
#ifndef NEWTON_NUMBERS_H
#define NEWTON_NUMBERS_H

#include "core/lanes.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

/* Unlike fmax and fmin these are single instructions; a NaN in `b` is passed on. */
static inline double most(double a, double b)
{
    return a > b ? a : b;
}

static inline double least(double a, double b)
{
    return a < b ? a : b;
}

static inline double clamp(double low, double value, double high)
{
    return least(high, most(low, value));
}

#define LANES_LARGEST(vector) most(most((vector)[0], (vector)[1]), most((vector)[2], (vector)[3]))

double dot(const double *a, const double *b, int count);
double largest_size(const double *values, int count);
bool all_finite(const double *values, int count);

#endif
