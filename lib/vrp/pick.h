/* The lesser and the greater of two numbers, in one instruction. Those of core/real.h are
 * comparisons, which here often become a branch that the searches mispredict half the time. */
#ifndef VRP_PICK_H
#define VRP_PICK_H

#include <math.h>

#if defined(__x86_64__) && !defined(__AVX__)
#define VRP_PICK(instruction, function, a, b) __asm__(instruction " %1, %0" : "+x"(a) : "x"(b))
#else
#define VRP_PICK(instruction, function, a, b) ((a) = function(a, b))
#endif

static inline double vrp_min(double a, double b)
{
    VRP_PICK("minsd", fmin, a, b);
    return a;
}

static inline double vrp_max(double a, double b)
{
    VRP_PICK("maxsd", fmax, a, b);
    return a;
}

#endif
