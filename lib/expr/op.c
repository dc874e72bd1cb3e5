#include "expr/op.h"

#include <math.h>

/* From here on, the asymptotic series of the polygamma functions are good to the last digit. */
#define SERIES_FROM 16

static double negate(double a)
{
    return -a;
}

static double is_zero(double a)
{
    return a == 0;
}

static double sign(double a)
{
    return isnan(a) ? a : (a > 0) - (a < 0);
}

/* Only of positive numbers, as in a likelihood. */
static double log_gamma(double a)
{
    int unused;

    return a > 0 ? lgamma_r(a, &unused) : NAN;
}

static double digamma(double a)
{
    double sum = 0;

    if (!(a > 0))
        return NAN;
    while (a < SERIES_FROM)
        sum -= 1 / a++;
    double s = 1 / (a * a);
    return sum + log(a) - 0.5 / a -
           s * (1.0 / 12 - s * (1.0 / 120 - s * (1.0 / 252 - s * (1.0 / 240 - s / 132))));
}

static double trigamma(double a)
{
    double sum = 0;

    if (!(a > 0))
        return NAN;
    while (a < SERIES_FROM) {
        sum += 1 / (a * a);
        a++;
    }
    double s = 1 / (a * a);
    return sum + 1 / a + s / 2 +
           s / a * (1.0 / 6 - s * (1.0 / 30 - s * (1.0 / 42 - s * (1.0 / 30 - s * 5 / 66))));
}

const struct expr_operation expr_operations[OP_COUNT] = {
    [OP_ADD] = {"+"},
    [OP_SUBTRACT] = {"-"},
    [OP_MULTIPLY] = {"*"},
    [OP_DIVIDE] = {"/"},
    [OP_POWER] = {"^"},
    [OP_MOD] = {"mod"},
    [OP_QUOTIENT] = {"div"},
    [OP_EXCESS] = {"less"},
    [OP_BELOW] = {"<"},
    [OP_AT_MOST] = {"<="},
    [OP_EQUAL] = {"="},
    [OP_UNEQUAL] = {"!="},
    [OP_AT_LEAST] = {">="},
    [OP_ABOVE] = {">"},
    [OP_AND] = {"and"},
    [OP_OR] = {"or"},
    [OP_MIN] = {"min"},
    [OP_MAX] = {"max"},
    [OP_ATAN2] = {"atan2"},
    [OP_NEGATE] = {"-", negate},
    [OP_NOT] = {"not", is_zero},
    [OP_DIGAMMA] = {"digamma", digamma},
    [OP_TRIGAMMA] = {"trigamma", trigamma},
    [OP_ABS] = {"abs", fabs, fabsl},
    [OP_SIGN] = {"sign", sign},
    [OP_SQRT] = {"sqrt", sqrt, sqrtl},
    [OP_EXP] = {"exp", exp, expl},
    [OP_EXPM1] = {"expm1", expm1, expm1l},
    [OP_LOG] = {"log", log, logl},
    [OP_LOG10] = {"log10", log10, log10l},
    [OP_LOG2] = {"log2", log2, log2l},
    [OP_LOG1P] = {"log1p", log1p, log1pl},
    [OP_SIN] = {"sin", sin, sinl},
    [OP_COS] = {"cos", cos, cosl},
    [OP_TAN] = {"tan", tan, tanl},
    [OP_ASIN] = {"asin", asin, asinl},
    [OP_ACOS] = {"acos", acos, acosl},
    [OP_ATAN] = {"atan", atan, atanl},
    [OP_SINH] = {"sinh", sinh, sinhl},
    [OP_COSH] = {"cosh", cosh, coshl},
    [OP_TANH] = {"tanh", tanh, tanhl},
    [OP_ASINH] = {"asinh", asinh, asinhl},
    [OP_ACOSH] = {"acosh", acosh, acoshl},
    [OP_ATANH] = {"atanh", atanh, atanhl},
    [OP_ERF] = {"erf", erf, erfl},
    [OP_ERFC] = {"erfc", erfc, erfcl},
    [OP_LGAMMA] = {"lgamma", log_gamma},
    [OP_FLOOR] = {"floor", floor},
    [OP_CEIL] = {"ceil", ceil},
    [OP_ROUND] = {"round", round},
    [OP_TRUNC] = {"trunc", trunc},
};

static double compare(enum expr_op op, double a, double b)
{
    switch (op) {
    case OP_BELOW:
        return a < b;
    case OP_AT_MOST:
        return a <= b;
    case OP_EQUAL:
        return a == b;
    case OP_UNEQUAL:
        return a != b;
    case OP_AT_LEAST:
        return a >= b;
    case OP_ABOVE:
        return a > b;
    case OP_AND:
        return a != 0 && b != 0;
    default:
        return a != 0 || b != 0;
    }
}

/* Subscripts are small whole numbers, for which fmod takes many times as long. */
static double remainder_of(double a, double b)
{
    bool are_small = a > 0 && a < 1e9 && b >= 1 && b < 1e9;

    return are_small && a == (int)a && b == (int)b ? (int)a % (int)b : fmod(a, b);
}

double expr_apply(enum expr_op op, double a, double b)
{
    switch (op) {
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return op_multiply(a, b);
    case OP_DIVIDE:
        return a / b;
    case OP_POWER:
        return b == 2 ? a * a : pow(a, b);
    case OP_MOD:
        return remainder_of(a, b);
    case OP_QUOTIENT:
        return trunc(a / b);
    case OP_EXCESS:
        return a < b ? 0 : a - b;
    case OP_MIN:
        return a <= b || isnan(a) ? a : b;
    case OP_MAX:
        return a >= b || isnan(a) ? a : b;
    case OP_ATAN2:
        return atan2(a, b);
    default:
        return op >= OP_NEGATE ? expr_operations[op].function(a) : compare(op, a, b);
    }
}

bool expr_is_singular(enum expr_op op, double a, double b)
{
    switch (op) {
    case OP_SQRT:
        return a == 0;
    case OP_POWER:
        return a == 0 && b < 2 && b != trunc(b);
    case OP_ASIN:
    case OP_ACOS:
    case OP_ACOSH:
        return fabs(a) == 1;
    case OP_ATAN2:
        return a == 0 && b == 0;
    default:
        return false;
    }
}
