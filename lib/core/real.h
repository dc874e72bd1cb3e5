/* For hot loops: fmax and fmin are calls into the C library, for the sake of NaN. */
#ifndef CORE_REAL_H
#define CORE_REAL_H

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

#endif
