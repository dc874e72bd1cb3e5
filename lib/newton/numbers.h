/* Small arithmetic that the loops here need inline. */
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

static inline double dot(const double *a, const double *b, int count)
{
    lanes sums = {0};
    int i = 0;

    for (; i + LANES <= count; i += LANES)
        sums += LANES_AT(a + i) * LANES_AT(b + i);
    double sum = LANES_SUM(sums);
    for (; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

static inline double largest_size(const double *values, int count)
{
    double even = 0, odd = 0;

    for (int i = 0; i + 1 < count; i += 2) {
        even = most(fabs(values[i]), even);
        odd = most(fabs(values[i + 1]), odd);
    }
    return most(count % 2 ? fabs(values[count - 1]) : 0, most(even, odd));
}

/* Zero times a number is zero only if the number is finite. */
static inline bool all_finite(const double *values, int count)
{
    lanes zeros = {0};
    int i = 0;

    for (; i + LANES <= count; i += LANES)
        zeros += LANES_AT(values + i) * 0;
    double zero = LANES_SUM(zeros);
    for (; i < count; i++)
        zero += values[i] * 0;
    return zero == 0;
}

#endif
