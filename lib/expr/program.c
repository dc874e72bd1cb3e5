/* From a group's shape to programs for its value and derivatives, with registers reused so that a
 * block of terms stays in the cache. */
#include "core/integer.h"
#include "core/lanes.h"
#include "core/memory.h"
#include "expr/tape.h"

/* Terms in a block, and the numbers that its registers should not pass together. */
#define MAX_WIDTH 128
#define BLOCK_NUMBERS 32768

/* Lists that hold the same numbers share a slot, so that what is made from them is shared too. */
static int first_equal_slot(const struct expr_group *group, int slot)
{
    const double *numbers = group->constants[slot].at;

    for (int other = 0; other < slot; other++) {
        const struct expr_constants *earlier = &group->constants[other];

        if (earlier->at == numbers ||
            (earlier->owned &&
             memcmp(earlier->owned, numbers, (size_t)group->count * sizeof *numbers) == 0))
            return other;
    }
    return slot;
}

static int record(const struct expr_group *group, struct expr_tape *tape)
{
    int *places = allocate((size_t)group->length, sizeof *places), place = TAPE_ZERO;

    for (int i = 0; i < group->length; i++) {
        struct expr_step step = group->shape[i];
        int operands = op_operands(step.op);

        step.a = operands > 0 ? places[step.a] : step.a;
        step.b = operands > 1 ? places[step.b] : step.b;
        step.c = operands > 2 ? places[step.c] : step.c;
        if (step.op != OP_CONSTANT)
            place = expr_tape_add(tape, step);
        else if (!group->constants[step.a].at)
            place = expr_tape_number(tape, group->constants[step.a].first);
        else
            place = expr_tape_add(tape,
                                  (struct expr_step){OP_CONSTANT, first_equal_slot(group, step.a)});
        places[i] = place;
    }
    free(places);
    return place;
}

struct schedule {
    const struct expr_tape *tape;
    struct expr_program *program;
    bool *is_shared;
    int *last_use, *registers;
    int *first_output, *next_output; /* lists of the outputs that each step gives, from 1 */
    int *spare, spare_count;
};

static void release(struct schedule *schedule, int step, int now)
{
    if (schedule->last_use[step] == now && !schedule->is_shared[step]) {
        schedule->spare[schedule->spare_count++] = schedule->registers[step];
        schedule->last_use[step] = -1;
    }
}

static void emit(struct schedule *schedule, int at)
{
    struct expr_program *program = schedule->program;
    struct expr_step step = schedule->tape->at[at].step, renamed = step;
    int operands = op_operands(step.op), *registers = schedule->registers;

    renamed.a = operands > 0 ? registers[step.a] : step.a;
    renamed.b = operands > 1 ? registers[step.b] : step.b;
    renamed.c = operands > 2 ? registers[step.c] : step.c;
    for (int k = 0; k < operands; k++)
        release(schedule, step_operand(step, k), at);
    registers[at] =
        schedule->spare_count > 0 ? schedule->spare[--schedule->spare_count] : program->registers++;
    program->at[program->count++] =
        (struct expr_instruction){renamed, registers[at], schedule->tape->at[at].number};
}

static void study(struct schedule *schedule, const struct expr_group *group, const bool *needed)
{
    for (int i = 0; i < schedule->tape->count; i++) {
        struct expr_step step = schedule->tape->at[i].step;
        bool is_shared = step.op == OP_INPUT ? indices_are_uniform(&group->inputs[step.a])
                                             : step.op != OP_CONSTANT;

        schedule->last_use[i] = i;
        for (int k = 0; needed[i] && k < op_operands(step.op); k++) {
            is_shared &= schedule->is_shared[step_operand(step, k)];
            schedule->last_use[step_operand(step, k)] = i;
        }
        schedule->is_shared[i] = is_shared;
    }
}

static struct expr_program program_of(const struct expr_group *group, const struct expr_tape *tape,
                                      const int *outputs, int output_count)
{
    size_t count = (size_t)tape->count, room = count + (size_t)output_count;
    struct expr_program program = {allocate(room, sizeof *program.at), .outputs = output_count};
    int *work = allocate(4 * count + (size_t)output_count, sizeof *work);
    struct schedule schedule = {tape,
                                &program,
                                allocate(count, sizeof(bool)),
                                work,
                                work + count,
                                work + 2 * count,
                                work + 4 * count,
                                work + 3 * count};
    bool *needed = expr_tape_needs(tape, outputs, output_count);

    for (int k = 0; k < output_count; k++) {
        schedule.next_output[k] = schedule.first_output[outputs[k]];
        schedule.first_output[outputs[k]] = k + 1;
    }
    study(&schedule, group, needed);
    for (int i = 0; i < tape->count; i++)
        if (needed[i] && schedule.is_shared[i])
            emit(&schedule, i);
    program.shared = program.count;
    for (int i = 0; i < tape->count; i++) {
        if (!needed[i])
            continue;
        if (!schedule.is_shared[i])
            emit(&schedule, i);
        for (int k = schedule.first_output[i]; k > 0; k = schedule.next_output[k - 1])
            program.at[program.count++] =
                (struct expr_instruction){{OP_STORE, schedule.registers[i], k - 1}};
        release(&schedule, i, i);
    }
    program.at = reallocate(program.at, (size_t)program.count, sizeof *program.at);
    int64_t width = smaller(BLOCK_NUMBERS / larger(program.registers, 1), MAX_WIDTH);
    program.width = (int)divide_up(larger(smaller(width, group->count), 1), LANES) * LANES;
    free(needed);
    free(schedule.is_shared);
    free(work);
    return program;
}

/* Appends the second derivatives that are not always zero. */
static int add_pairs(struct expr_group *group, struct expr_tape *tape, int *outputs)
{
    int inputs = group->input_count, count = 1 + inputs;
    int *row = allocate((size_t)inputs, sizeof *row);
    size_t capacity = 0;

    for (int a = 0; a < inputs; a++) {
        expr_tape_derive(tape, a, &outputs[1 + a], inputs - a, row);
        for (int b = a; b < inputs; b++) {
            if (row[b - a] == TAPE_ZERO)
                continue;
            outputs[count++] = row[b - a];
            PUSH(group->pairs, group->pair_count, capacity) = (struct expr_pair){a, b};
        }
    }
    group->varies = allocate((size_t)count, sizeof *group->varies);
    for (int k = 0; k < count; k++)
        group->varies[k] = tape->at[outputs[k]].varies;
    free(row);
    return count;
}

void expr_group_compile(struct expr_group *group, enum expr_order order)
{
    size_t inputs = (size_t)group->input_count;
    int *outputs = allocate((inputs + 1) * (inputs + 2) / 2, sizeof *outputs);
    int counts[ORDER_COUNT] = {1, 1 + group->input_count};
    struct expr_tape tape = expr_tape_new();

    outputs[0] = record(group, &tape);
    for (int slot = 0; slot < group->input_count; slot++)
        expr_tape_derive(&tape, slot, outputs, 1, &outputs[1 + slot]);
    if (order == ORDER_HESSIAN)
        counts[order] = add_pairs(group, &tape, outputs);
    for (enum expr_order at = ORDER_VALUE; at <= order; at++)
        if (!group->programs[at].at)
            group->programs[at] = program_of(group, &tape, outputs, counts[at]);
    expr_tape_free(&tape);
    free(outputs);
}
