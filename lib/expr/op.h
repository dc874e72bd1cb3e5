/* The operations on numbers, shared by the syntax tree and the tapes. */
#ifndef EXPR_OP_H
#define EXPR_OP_H

#include <math.h>
#include <stdbool.h>

enum expr_op {
    /* Only on tapes. */
    OP_NUMBER,
    OP_INPUT,    /* a variable, or an inner sum */
    OP_CONSTANT, /* a number that differs from term to term */
    OP_STORE,
    OP_SELECT,
    OP_WHOLE_POWER,
    OP_SCALE, /* a product with a number that is neither zero nor infinite */

    /* Of two operands. */
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POWER,
    OP_MOD,
    OP_QUOTIENT,
    OP_EXCESS,
    OP_BELOW,
    OP_AT_MOST,
    OP_EQUAL,
    OP_UNEQUAL,
    OP_AT_LEAST,
    OP_ABOVE,
    OP_AND,
    OP_OR,
    OP_MIN,
    OP_MAX,
    OP_ATAN2,

    /* Of one. */
    OP_NEGATE,
    OP_NOT,
    OP_DIGAMMA,
    OP_TRIGAMMA,
    OP_ABS,
    OP_SIGN,
    OP_SQRT,
    OP_EXP,
    OP_EXPM1,
    OP_LOG,
    OP_LOG10,
    OP_LOG2,
    OP_LOG1P,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ASIN,
    OP_ACOS,
    OP_ATAN,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_ASINH,
    OP_ACOSH,
    OP_ATANH,
    OP_ERF,
    OP_ERFC,
    OP_LGAMMA,
    OP_FLOOR,
    OP_CEIL,
    OP_ROUND,
    OP_TRUNC,
    OP_COUNT
};

struct expr_operation {
    const char *name;
    double (*function)(double); /* for those of one operand */
    long double (*precise)(long double);
};

extern const struct expr_operation expr_operations[OP_COUNT];

static inline int op_operands(enum expr_op op)
{
    return op <= OP_CONSTANT ? 0 : op == OP_SELECT ? 3 : op >= OP_ADD && op < OP_NEGATE ? 2 : 1;
}

/* Whether a model may call it by name. */
static inline bool op_is_function(enum expr_op op)
{
    return op >= OP_ABS || (op >= OP_MIN && op <= OP_ATAN2);
}

/* Whether it rounds nothing. */
static inline bool op_is_exact(enum expr_op op)
{
    return op >= OP_BELOW && op <= OP_MAX;
}

/* Zero times anything is zero: so y*log(p) has a value where y and p are 0, and a branch that is
 * not taken cannot spoil a derivative. */
static inline double op_multiply(double a, double b)
{
    return a == 0 || b == 0 ? 0 : a * b;
}

/* What an iterated operation gives over an empty set. */
static inline double op_identity(enum expr_op op)
{
    return op == OP_MIN ? INFINITY : op == OP_MAX ? -INFINITY : op == OP_MULTIPLY || op == OP_AND;
}

/* Whether the first operand of `and` or `or` makes the second needless. */
static inline bool op_is_decided(enum expr_op op, double a)
{
    return (op == OP_AND && a == 0) || (op == OP_OR && a != 0);
}

/* In extended precision, and in two chains so that neither waits for the other. */
static inline long double expr_total(const double *values, int count)
{
    long double even = count % 2 ? values[count - 1] : 0, odd = 0;

    for (int i = 0; i + 1 < count; i += 2) {
        even += values[i];
        odd += values[i + 1];
    }
    return even + odd;
}

/* For OP_ADD and those after it. */
double expr_apply(enum expr_op op, double a, double b);

/* Whether the operation has a value here, but not two derivatives. */
bool expr_is_singular(enum expr_op op, double a, double b);

#endif
