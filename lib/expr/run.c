/* Runs a program over blocks of terms: each instruction is one short loop. */
#include "core/integer.h"
#include "core/lanes.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "expr/group.h"

struct machine {
    const struct expr_group *group;
    const double *inputs;
    double *registers, *out;
    const double **contents; /* of each register, which may lie among the inputs or outputs */
    size_t width, stride;
    int first, count; /* the terms of this block */
};

#define EACH(expression)                                                                  \
    _Pragma("GCC unroll 4") for (int i = 0; i < count; i += LANES) LANES_AT(result + i) = \
        (expression)

static inline void fill(double *result, double number, int count)
{
    for (int i = 0; i < count; i += LANES)
        LANES_AT(result + i) = (lanes){number, number, number, number};
}

/* Numbers that lie side by side are read where they are, unless lanes would run past their end. */
static inline const double *borrow(const double *from, int count, double *result)
{
    return count % LANES == 0 ? from : memcpy(result, from, (size_t)count * sizeof *result);
}

static inline const double *gather(const struct machine *machine, int slot, double *result)
{
    const struct expr_indices *indices = &machine->group->inputs[slot];
    const double *from = machine->inputs;

    if (!indices_are_regular(indices, machine->first + machine->count)) {
        for (int i = 0; i < machine->count; i++)
            result[i] = from[index_at(indices, machine->first + i)];
        return result;
    }
    from += index_at(indices, machine->first);
    if (indices->step == 1)
        return borrow(from, machine->count, result);
#pragma GCC unroll 4
    for (ptrdiff_t i = 0, step = indices->step; i < machine->count; i++)
        result[i] = from[i * step];
    return result;
}

static inline void whole_power(double *result, const double *a, int exponent, int count)
{
    if (exponent == 2) {
        EACH(LANES_AT(a + i) * LANES_AT(a + i));
        return;
    }
    if (exponent == 3) {
        EACH(LANES_AT(a + i) * LANES_AT(a + i) * LANES_AT(a + i));
        return;
    }
    if (exponent == 4) {
        EACH((LANES_AT(a + i) * LANES_AT(a + i)) * (LANES_AT(a + i) * LANES_AT(a + i)));
        return;
    }
    for (int i = 0; i < count; i += LANES) {
        lanes square = LANES_AT(a + i), power = {1, 1, 1, 1};

        for (int bits = abs(exponent); bits > 0; bits >>= 1) {
            if (bits & 1)
                power *= square;
            if (bits > 1)
                square *= square;
        }
        if (exponent < 0)
            power = 1 / power;
        LANES_AT(result + i) = power;
    }
}

static inline void multiply(double *result, const double *a, const double *b, int count)
{
#pragma GCC unroll 4
    for (int i = 0; i < count; i += LANES) {
        lanes x = LANES_AT(a + i), y = LANES_AT(b + i);

        LANES_AT(result + i) = (lanes)((lane_mask)(x * y) & (x != 0) & (y != 0));
    }
}

static inline void choose(double *result, const double *a, const double *b, const double *c,
                          int count)
{
    for (int i = 0; i < count; i++)
        result[i] = a[i] != 0 ? b[i] : c[i];
}

static inline void call(enum expr_op op, double *result, const double *a, const double *b,
                        int count)
{
    double (*function)(double) = expr_operations[op].function;

    for (int i = 0; i < count; i++)
        result[i] = function ? function(a[i]) : expr_apply(op, a[i], b[i]);
}

/* An output is made in its place, on the same terms. */
static inline double *place_of(const struct machine *machine, const struct expr_instruction *at,
                               const struct expr_instruction *end)
{
    if (at + 1 < end && at[1].step.op == OP_STORE && at[1].step.a == at->result &&
        machine->count % LANES == 0)
        return machine->out + (size_t)at[1].step.b * machine->stride;
    return machine->registers + (size_t)at->result * machine->width;
}

VECTORISED static void execute(const struct machine *machine, const struct expr_instruction *at,
                               const struct expr_instruction *end)
{
    for (int count = machine->count; at < end; at++) {
        struct expr_step step = at->step;
        int operands = op_operands(step.op);
        double number = at->number;
        double *result = place_of(machine, at, end);
        const double *a = machine->contents[operands > 0 ? step.a : 0];
        const double *b = machine->contents[operands > 1 ? step.b : 0];

        switch (step.op) {
        case OP_NUMBER:
            fill(result, number, count);
            break;
        case OP_INPUT:
            machine->contents[at->result] = gather(machine, step.a, result);
            continue;
        case OP_CONSTANT:
            machine->contents[at->result] = borrow(machine->group->constants[step.a].at +
                                                       machine->group->first_row + machine->first,
                                                   count, result);
            continue;
        case OP_STORE:
            result = machine->out + (size_t)step.b * machine->stride;
            if (result != a)
                memcpy(result, a, (size_t)count * sizeof *a);
            continue;
        case OP_SELECT:
            choose(result, a, b, machine->contents[step.c], count);
            break;
        case OP_WHOLE_POWER:
            whole_power(result, a, step.b, count);
            break;
        case OP_SCALE:
            EACH(LANES_AT(a + i) * number);
            break;
        case OP_ADD:
            EACH(LANES_AT(a + i) + LANES_AT(b + i));
            break;
        case OP_SUBTRACT:
            EACH(LANES_AT(a + i) - LANES_AT(b + i));
            break;
        case OP_MULTIPLY:
            multiply(result, a, b, count);
            break;
        case OP_DIVIDE:
            EACH(LANES_AT(a + i) / LANES_AT(b + i));
            break;
        case OP_NEGATE:
            EACH(-LANES_AT(a + i));
            break;
        default:
            call(step.op, result, a, b, count);
        }
        machine->contents[at->result] = result;
    }
}

static double *registers_for(const struct expr_program *program, struct expr_worker *worker)
{
    size_t needed = (size_t)program->registers * (size_t)program->width;

    /* Zeroed, since the lanes past a block's end are computed too. */
    if (needed > worker->register_capacity) {
        free(worker->registers);
        worker->registers = allocate_aligned(needed * sizeof *worker->registers);
        worker->register_capacity = needed;
    }
    return worker->registers;
}

void expr_group_run(const struct expr_group *group, enum expr_order order, const double *inputs,
                    const struct expr_block *block, struct expr_worker *worker)
{
    const struct expr_program *program = &group->programs[order];
    const struct expr_instruction *body = program->at + program->shared;
    struct machine machine = {.group = group,
                              .inputs = inputs,
                              .registers = registers_for(program, worker),
                              .width = (size_t)program->width,
                              .out = block->out,
                              .stride = block->stride,
                              .count = 1};

    machine.contents = worker->contents = reserve(worker->contents, &worker->content_capacity,
                                                  (size_t)program->registers + 1, sizeof(double *));
    machine.contents[0] = machine.registers;
    execute(&machine, program->at, body);
    for (const struct expr_instruction *at = program->at; block->count > 1 && at < body; at++) {
        double *shared = machine.registers + (size_t)at->result * machine.width;

        fill(shared, *shared, (int)smaller(block->count, program->width));
    }
    for (int done = 0; done < block->count; done += program->width) {
        machine.first = block->first + done;
        machine.count = (int)smaller(block->count - done, program->width);
        machine.out = block->out + done;
        execute(&machine, body, program->at + program->count);
    }
}
