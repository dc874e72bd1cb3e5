#include "expr/tape.h"

#include "core/memory.h"
#include "core/random.h"

static uint64_t bits_of(double number)
{
    uint64_t bits;

    memcpy(&bits, &number, sizeof bits);
    return bits;
}

static int *slot_of(const struct expr_tape *tape, struct expr_step step, double number)
{
    uint64_t hash = scramble(bits_of(number) + (uint64_t)step.op + ((uint64_t)step.a << 8) +
                             ((uint64_t)step.b << 28) + ((uint64_t)step.c << 44));

    for (;; hash++) {
        int *slot = &tape->slots[hash & (tape->slot_count - 1)];

        if (*slot == 0 || (memcmp(&tape->at[*slot - 1].step, &step, sizeof step) == 0 &&
                           bits_of(tape->at[*slot - 1].number) == bits_of(number)))
            return slot;
    }
}

static int intern(struct expr_tape *tape, struct expr_step step, double number)
{
    if (2 * (size_t)tape->count >= tape->slot_count) {
        free(tape->slots);
        tape->slot_count = tape->slot_count ? 4 * tape->slot_count : 64;
        tape->slots = allocate(tape->slot_count, sizeof *tape->slots);
        for (int i = 0; i < tape->count; i++)
            *slot_of(tape, tape->at[i].step, tape->at[i].number) = i + 1;
    }
    int *slot = slot_of(tape, step, number);
    if (*slot == 0) {
        bool varies = step.op == OP_INPUT;

        for (int k = 0; k < op_operands(step.op); k++)
            varies |= tape->at[step_operand(step, k)].varies;
        PUSH(tape->at, tape->count, tape->capacity) = (struct expr_tape_step){step, number, varies};
        *slot = tape->count;
    }
    return *slot - 1;
}

int expr_tape_number(struct expr_tape *tape, double number)
{
    return intern(tape, (struct expr_step){OP_NUMBER}, number);
}

struct expr_tape expr_tape_new(void)
{
    struct expr_tape tape = {0};

    expr_tape_number(&tape, 0);
    expr_tape_number(&tape, 1);
    return tape;
}

void expr_tape_free(struct expr_tape *tape)
{
    free(tape->at);
    free(tape->slots);
}

static bool holds_number(const struct expr_tape *tape, int at)
{
    return tape->at[at].step.op == OP_NUMBER;
}

/* A step that gives the same with less work, or -1. */
static int shortcut(struct expr_tape *tape, struct expr_step step)
{
    int a = step.a, b = step.b;

    switch (step.op) {
    case OP_ADD:
        return a == TAPE_ZERO ? b : b == TAPE_ZERO ? a : -1;
    case OP_SUBTRACT:
        if (a == TAPE_ZERO)
            return expr_tape_add(tape, (struct expr_step){OP_NEGATE, b});
        return b == TAPE_ZERO ? a : -1;
    case OP_MULTIPLY:
        return a == TAPE_ZERO || b == TAPE_ONE ? a : b == TAPE_ZERO || a == TAPE_ONE ? b : -1;
    case OP_DIVIDE:
        return b == TAPE_ONE ? a : -1;
    case OP_NEGATE:
        return a == TAPE_ZERO ? a : tape->at[a].step.op == OP_NEGATE ? tape->at[a].step.a : -1;
    case OP_WHOLE_POWER:
        if (b == 2)
            return expr_tape_add(tape, (struct expr_step){OP_MULTIPLY, a, a});
        return b == 0 ? TAPE_ONE : b == 1 ? a : -1;
    case OP_SELECT:
        if (holds_number(tape, a))
            return tape->at[a].number != 0 ? b : step.c;
        return b == step.c ? b : -1;
    default:
        return -1;
    }
}

static bool is_factor(const struct expr_tape *tape, int at)
{
    return holds_number(tape, at) && isnormal(tape->at[at].number);
}

/* Factors merge where one is a power of two, which changes no bit. */
static int scale(struct expr_tape *tape, int a, double factor)
{
    const struct expr_tape_step *inner = &tape->at[a];
    int exponent;

    if (inner->step.op == OP_SCALE && isnormal(factor * inner->number) &&
        (fabs(frexp(factor, &exponent)) == 0.5 || fabs(frexp(inner->number, &exponent)) == 0.5))
        return intern(tape, inner->step, factor * inner->number);
    return intern(tape, (struct expr_step){OP_SCALE, a}, factor);
}

int expr_tape_add(struct expr_tape *tape, struct expr_step step)
{
    int found = shortcut(tape, step);

    if (found >= 0)
        return found;
    if (step.op >= OP_ADD && holds_number(tape, step.a) && holds_number(tape, step.b))
        return expr_tape_number(
            tape, expr_apply(step.op, tape->at[step.a].number, tape->at[step.b].number));
    if (step.op == OP_MULTIPLY && is_factor(tape, step.a))
        return scale(tape, step.b, tape->at[step.a].number);
    if (step.op == OP_MULTIPLY && is_factor(tape, step.b))
        return scale(tape, step.a, tape->at[step.b].number);
    if ((step.op == OP_ADD || step.op == OP_MULTIPLY) && step.a > step.b)
        step = (struct expr_step){step.op, step.b, step.a};
    return intern(tape, step, 0);
}

bool *expr_tape_needs(const struct expr_tape *tape, const int *results, int count)
{
    bool *needed = allocate((size_t)tape->count, sizeof *needed);

    for (int i = 0; i < count; i++)
        needed[results[i]] = true;
    for (int i = tape->count - 1; i >= 0; i--)
        for (int k = 0; needed[i] && k < op_operands(tape->at[i].step.op); k++)
            needed[step_operand(tape->at[i].step, k)] = true;
    return needed;
}
