#include "newton/numbers.h"

#include "core/parallel.h"

VECTORISED static double sum_products(const double *a, const double *b, int count)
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

double dot(const double *a, const double *b, int count)
{
    return sum_products(a, b, count);
}

VECTORISED static double find_largest(const double *values, int count)
{
    lanes even = {0}, odd = {0};
    double largest = 0;
    int i = 0;

    for (; i + 2 * LANES <= count; i += 2 * LANES) {
        even = LANES_MOST(LANES_SIZE(LANES_AT(values + i)), even);
        odd = LANES_MOST(LANES_SIZE(LANES_AT(values + i + LANES)), odd);
    }
    for (; i < count; i++)
        largest = most(fabs(values[i]), largest);
    even = LANES_MOST(even, odd);
    return most(largest, LANES_LARGEST(even));
}

double largest_size(const double *values, int count)
{
    return find_largest(values, count);
}

/* Zero times a number is zero only if the number is finite. */
VECTORISED static double sum_zeros(const double *values, int count)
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
    return zero;
}

bool all_finite(const double *values, int count)
{
    return sum_zeros(values, count) == 0;
}
