/* One row of data in extended precision, for residuals that lie in the last digits. */
#include "core/memory.h"
#include "expr/group.h"
#include "table/number.h"

long double expr_decimal(double number)
{
    char text[NUMBER_TEXT_SIZE];

    number_write(number, NUMBER_SHORTEST, text);
    return isfinite(number) ? strtold(text, NULL) : number;
}

static long double constant_in(const struct expr_group *group, int slot, int row)
{
    const struct expr_constants *constants = &group->constants[slot];

    return expr_decimal(constants->at ? constants->at[group->first_row + row] : constants->first);
}

/* An operation on earlier values. Those that round nothing, or have no longer form, stay double. */
static long double operate(struct expr_step step, const long double *values)
{
    long double a = values[step.a], b = op_operands(step.op) > 1 ? values[step.b] : 0;

    switch (step.op) {
    case OP_SELECT:
        return a != 0 ? b : values[step.c];
    case OP_WHOLE_POWER:
        return powl(a, step.b);
    case OP_POWER:
        return powl(a, b);
    case OP_NEGATE:
        return -a;
    case OP_ADD:
    case OP_SUBTRACT:
        return step.op == OP_ADD ? a + b : a - b;
    case OP_MULTIPLY:
        return a == 0 || b == 0 ? 0 : a * b;
    case OP_DIVIDE:
        return a / b;
    default:
        return expr_operations[step.op].precise ? expr_operations[step.op].precise(a)
                                                : expr_apply(step.op, (double)a, (double)b);
    }
}

long double expr_function_row_precisely(const struct expr_function *function, const double *x,
                                        int row)
{
    const struct expr_group *group = function->groups[0];
    long double *values = allocate((size_t)group->length, sizeof *values), value = 0;

    for (int i = 0; i < group->length; i++) {
        struct expr_step step = group->shape[i];

        if (step.op == OP_INPUT)
            value = x[step.a];
        else if (step.op == OP_CONSTANT)
            value = constant_in(group, step.a, row);
        else
            value = operate(step, values);
        values[i] = value;
    }
    free(values);
    return value;
}
