/* For hot loops: fmax and fmin are calls into the C library, for the sake of NaN. These are
 * single instructions, and pass on a NaN in `b`. */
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

static inline double clamp(double low, double value, double high)
{
    return lesser(high, greater(low, value));
}

#endif
