/* Differentiation of a tape, forwards. A branch selects between derivatives, so one that is not
 * taken does no harm even where it has no value. */
#include "core/memory.h"
#include "expr/tape.h"

static int of(struct expr_tape *tape, enum expr_op op, int a)
{
    return expr_tape_add(tape, (struct expr_step){op, a});
}

static int join(struct expr_tape *tape, int a, enum expr_op op, int b)
{
    return expr_tape_add(tape, (struct expr_step){op, a, b});
}

static int times(struct expr_tape *tape, int a, int b)
{
    return join(tape, a, OP_MULTIPLY, b);
}

static int scaled(struct expr_tape *tape, double factor, int a)
{
    return times(tape, expr_tape_number(tape, factor), a);
}

static int inverse(struct expr_tape *tape, int a)
{
    return join(tape, TAPE_ONE, OP_DIVIDE, a);
}

static int select_by(struct expr_tape *tape, int condition, int yes, int no)
{
    return expr_tape_add(tape, (struct expr_step){OP_SELECT, condition, yes, no});
}

/* 1 + a^2 or 1 - a^2. */
static int one_and_square(struct expr_tape *tape, enum expr_op op, int a)
{
    return join(tape, TAPE_ONE, op, times(tape, a, a));
}

static int slope_of_inverse_function(struct expr_tape *tape, enum expr_op op, int a)
{
    bool adds = op == OP_ATAN || op == OP_ASINH;
    int base = one_and_square(tape, adds ? OP_ADD : OP_SUBTRACT, a);

    if (op == OP_ATAN || op == OP_ATANH)
        return inverse(tape, base);
    base = op == OP_ACOSH ? of(tape, OP_NEGATE, base) : base;
    return scaled(tape, op == OP_ACOS ? -1 : 1, inverse(tape, of(tape, OP_SQRT, base)));
}

/* f'(a), where `value` is f(a). */
static int slope(struct expr_tape *tape, struct expr_step step, int value)
{
    int a = step.a;

    switch (step.op) {
    case OP_WHOLE_POWER:
        return scaled(tape, step.b, join(tape, a, OP_WHOLE_POWER, step.b - 1));
    case OP_SCALE:
        return expr_tape_number(tape, tape->at[value].number);
    case OP_ABS:
        /* At 0 the right-hand slope, so that abs(x)^2 keeps its curvature. */
        return select_by(tape, join(tape, a, OP_BELOW, TAPE_ZERO), expr_tape_number(tape, -1),
                         TAPE_ONE);
    case OP_SQRT:
        return scaled(tape, 0.5, inverse(tape, value));
    case OP_EXP:
        return value;
    case OP_EXPM1:
        return of(tape, OP_EXP, a);
    case OP_LOG:
        return inverse(tape, a);
    case OP_LOG10:
    case OP_LOG2:
        return scaled(tape, step.op == OP_LOG2 ? M_LOG2E : M_LOG10E, inverse(tape, a));
    case OP_LOG1P:
        return inverse(tape, join(tape, TAPE_ONE, OP_ADD, a));
    case OP_SIN:
        return of(tape, OP_COS, a);
    case OP_COS:
        return of(tape, OP_NEGATE, of(tape, OP_SIN, a));
    case OP_TAN:
    case OP_TANH:
        return one_and_square(tape, step.op == OP_TAN ? OP_ADD : OP_SUBTRACT, value);
    case OP_SINH:
    case OP_COSH:
        return of(tape, step.op == OP_SINH ? OP_COSH : OP_SINH, a);
    case OP_ASIN:
    case OP_ACOS:
    case OP_ATAN:
    case OP_ASINH:
    case OP_ACOSH:
    case OP_ATANH:
        return slope_of_inverse_function(tape, step.op, a);
    case OP_ERF:
    case OP_ERFC:
        return scaled(tape, step.op == OP_ERF ? M_2_SQRTPI : -M_2_SQRTPI,
                      of(tape, OP_EXP, of(tape, OP_NEGATE, times(tape, a, a))));
    case OP_LGAMMA:
    case OP_DIGAMMA:
        return of(tape, step.op == OP_LGAMMA ? OP_DIGAMMA : OP_TRIGAMMA, a);
    default:
        return TAPE_ZERO;
    }
}

/* d(a^b) = b a^(b-1) da + a^b log(a) db. With db = 0 the logarithm goes, and a may be negative. */
static int derive_power(struct expr_tape *tape, struct expr_step step, int value, int da, int db)
{
    int lower = join(tape, step.a, OP_POWER, join(tape, step.b, OP_SUBTRACT, TAPE_ONE));
    int by_base = times(tape, times(tape, step.b, lower), da);

    return join(tape, by_base, OP_ADD,
                times(tape, times(tape, value, of(tape, OP_LOG, step.a)), db));
}

static int derive_binary(struct expr_tape *tape, struct expr_step step, int value, int da, int db)
{
    int a = step.a, b = step.b;

    switch (step.op) {
    case OP_ADD:
    case OP_SUBTRACT:
        return join(tape, da, step.op, db);
    case OP_MULTIPLY:
        if (a == b)
            return times(tape, scaled(tape, 2, da), a);
        return join(tape, times(tape, da, b), OP_ADD, times(tape, a, db));
    case OP_DIVIDE:
        return times(tape, join(tape, da, OP_SUBTRACT, times(tape, value, db)), inverse(tape, b));
    case OP_POWER:
        return derive_power(tape, step, value, da, db);
    case OP_MOD:
        return join(tape, da, OP_SUBTRACT, times(tape, join(tape, a, OP_QUOTIENT, b), db));
    case OP_EXCESS:
        return select_by(tape, join(tape, a, OP_BELOW, b), TAPE_ZERO,
                         join(tape, da, OP_SUBTRACT, db));
    case OP_MIN:
    case OP_MAX:
        return select_by(tape, join(tape, a, step.op == OP_MIN ? OP_AT_MOST : OP_AT_LEAST, b), da,
                         db);
    case OP_ATAN2: {
        int across = join(tape, times(tape, b, da), OP_SUBTRACT, times(tape, a, db));
        int square = times(tape, a, a);

        return times(tape, across, inverse(tape, join(tape, square, OP_ADD, times(tape, b, b))));
    }
    default:
        return TAPE_ZERO;
    }
}

static int derive_step(struct expr_tape *tape, int at, int slot, const int *derivatives)
{
    struct expr_step step = tape->at[at].step;

    if (!tape->at[at].varies || step.op == OP_INPUT)
        return step.op == OP_INPUT && step.a == slot ? TAPE_ONE : TAPE_ZERO;
    if (step.op == OP_SELECT)
        return select_by(tape, step.a, derivatives[step.b], derivatives[step.c]);
    int da = derivatives[step.a], db = op_operands(step.op) > 1 ? derivatives[step.b] : TAPE_ZERO;
    if (da == TAPE_ZERO && db == TAPE_ZERO)
        return TAPE_ZERO;
    if (op_operands(step.op) > 1)
        return derive_binary(tape, step, at, da, db);
    return step.op == OP_NEGATE ? of(tape, OP_NEGATE, da) : times(tape, slope(tape, step, at), da);
}

void expr_tape_derive(struct expr_tape *tape, int slot, const int *results, int count,
                      int *derivatives)
{
    bool *needed = expr_tape_needs(tape, results, count);
    int length = tape->count, *all = allocate((size_t)length, sizeof *all);

    for (int i = 0; i < length; i++)
        if (needed[i])
            all[i] = derive_step(tape, i, slot, all);
    for (int i = 0; i < count; i++)
        derivatives[i] = all[results[i]];
    free(all);
    free(needed);
}
