#include "core/vector.h"

#include "core/lanes.h"
#include "core/parallel.h"
#include "core/real.h"

#include <math.h>

VECTORISED double vector_dot(const double *a, const double *b, int count)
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

VECTORISED void vector_add_multiple(double *restrict to, double factor, const double *restrict from,
                                    int count)
{
    for (int i = 0; i < count; i++)
        to[i] += factor * from[i];
}

VECTORISED double vector_largest(const double *values, int count)
{
    lanes even = {0}, odd = {0};
    double largest = 0;
    int i = 0;

    for (; i + 2 * LANES <= count; i += 2 * LANES) {
        even = LANES_MOST(LANES_SIZE(LANES_AT(values + i)), even);
        odd = LANES_MOST(LANES_SIZE(LANES_AT(values + i + LANES)), odd);
    }
    for (; i < count; i++)
        largest = greater(fabs(values[i]), largest);
    even = LANES_MOST(even, odd);
    return greater(largest, LANES_LARGEST(even));
}

/* Zero times a number is zero only if the number is finite. */
VECTORISED bool vector_is_finite(const double *values, int count)
{
    lanes zeros = {0};
    int i = 0;

    for (; i + 4 * LANES <= count; i += 4 * LANES) {
        const lanes *four = (const lanes *)(values + i);

        zeros += (four[0] * 0 + four[1] * 0) + (four[2] * 0 + four[3] * 0);
    }
    double zero = LANES_SUM(zeros);
    for (; i < count; i++)
        zero += values[i] * 0;
    return zero == 0;
}
