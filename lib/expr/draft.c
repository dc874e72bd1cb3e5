#include "expr/draft.h"

#include "core/memory.h"

#include <math.h>

/* A piece that outgrows these becomes an inner sum of one term: a tape's Hessian grows with the
 * square of its inputs. */
#define MAX_LEAVES 32
#define MAX_STEPS 400

/* Up to here a power is multiplied out. */
#define MAX_WHOLE_POWER 64

static int push(struct expr_draft *draft, struct expr_step step, double number)
{
    if ((size_t)draft->count == draft->capacity)
        draft->steps =
            reserve(draft->steps, &draft->capacity, draft->capacity + 1, sizeof *draft->steps);
    draft->steps[draft->count] = (struct expr_draft_step){step, number, NULL};
    return draft->count++;
}

struct expr_piece expr_draft_input(struct expr_draft *draft, int input)
{
    int at = push(draft, (struct expr_step){OP_INPUT, input}, 0);

    return (struct expr_piece){at, at, 1};
}

static struct expr_piece on_stack(struct expr_draft *draft, struct expr_piece piece)
{
    if (piece.last >= 0)
        return piece;
    piece.first = piece.last = push(draft, (struct expr_step){OP_CONSTANT}, piece.number);
    draft->steps[piece.last].source = piece.source;
    return piece;
}

struct expr_piece expr_draft_column(struct expr_draft *draft, const double *column)
{
    struct expr_piece piece = on_stack(draft, piece_constant(0));

    draft->steps[piece.last].column = column;
    return piece;
}

static struct expr_piece finish(struct expr_draft *draft, struct expr_step step, int first,
                                int leaves)
{
    struct expr_piece piece = {first, push(draft, step, 0), leaves};

    if (draft->rows || (leaves <= MAX_LEAVES && piece.last - first < MAX_STEPS))
        return piece;
    int sum = expr_draft_sum(draft);
    expr_draft_close(draft, sum, piece);
    return expr_draft_input(draft, sum);
}

static bool is_constant(struct expr_piece piece, double number)
{
    return piece.last < 0 && piece.number == number;
}

struct expr_piece expr_draft_apply(struct expr_draft *draft, enum expr_op op, struct expr_piece a,
                                   struct expr_piece b)
{
    if (a.last < 0 && b.last < 0)
        return piece_constant(expr_apply(op, a.number, b.number));
    /* Zero coefficients are dropped, so that they leave the Hessian sparse. */
    if (op == OP_MULTIPLY && (is_constant(a, 0) || is_constant(b, 0))) {
        draft->count = a.last < 0 ? b.first : a.first;
        return piece_constant(0);
    }
    if (op_operands(op) == 1)
        return finish(draft, (struct expr_step){op, a.last}, a.first, a.leaves);
    if (op == OP_POWER && b.last < 0 && fabs(b.number) <= MAX_WHOLE_POWER &&
        b.number == (int)b.number)
        return finish(draft, (struct expr_step){OP_WHOLE_POWER, a.last, (int)b.number}, a.first,
                      a.leaves);
    int first = a.last < 0 ? b.first : a.first;
    a = on_stack(draft, a);
    b = on_stack(draft, b);
    return finish(draft, (struct expr_step){op, a.last, b.last}, first, a.leaves + b.leaves);
}

struct expr_piece expr_draft_select(struct expr_draft *draft, struct expr_piece condition,
                                    struct expr_piece yes, struct expr_piece no)
{
    yes = on_stack(draft, yes);
    no = on_stack(draft, no);
    return finish(draft, (struct expr_step){OP_SELECT, condition.last, yes.last, no.last},
                  condition.first, condition.leaves + yes.leaves + no.leaves);
}

int expr_draft_sum(struct expr_draft *draft)
{
    struct expr_function *function = draft->sorter.function;
    size_t count = (size_t)++function->sum_count;

    function->offsets = reserve(function->offsets, &draft->offset_capacity, count, sizeof(double));
    function->levels = reserve(function->levels, &draft->level_capacity, count, sizeof(int));
    function->offsets[count - 1] = 0;
    function->levels[count - 1] = 1;
    return function->n + function->sum_count - 1;
}

static void make_room(struct expr_draft *draft, size_t needed)
{
    if (needed <= draft->room)
        return;
    draft->room = 2 * needed;
    draft->shape = reallocate(draft->shape, draft->room, sizeof *draft->shape);
    draft->inputs = reallocate(draft->inputs, draft->room, sizeof *draft->inputs);
    draft->constants = reallocate(draft->constants, draft->room, sizeof *draft->constants);
    draft->sources = reallocate(draft->sources, draft->room, sizeof *draft->sources);
}

static int input_slot(struct expr_draft *draft, struct expr_term *term, int input)
{
    const struct expr_function *function = draft->sorter.function;

    for (int slot = 0; slot < term->input_count; slot++)
        if (draft->inputs[slot] == input)
            return slot;
    if (input >= function->n && function->levels[input - function->n] > term->level)
        term->level = function->levels[input - function->n];
    draft->inputs[term->input_count] = input;
    return term->input_count++;
}

static struct expr_term term_of(struct expr_draft *draft, int owner, struct expr_piece piece)
{
    int length = piece.last - piece.first + 1;
    int preset = draft->rows ? draft->sorter.function->n : 0;

    make_room(draft, (size_t)length + (size_t)preset);
    struct expr_term term = {draft->shape, draft->inputs, draft->constants, length, .owner = owner};
    for (int parameter = 0; parameter < preset; parameter++)
        input_slot(draft, &term, parameter);
    for (int i = 0; i < length; i++) {
        struct expr_step step = draft->steps[piece.first + i].step;
        int operands = op_operands(step.op);

        if (step.op == OP_CONSTANT)
            draft->sources[term.constant_count] = draft->steps[piece.first + i].source;
        if (step.op == OP_INPUT)
            step.a = input_slot(draft, &term, step.a);
        else if (step.op == OP_CONSTANT)
            draft->constants[step.a = term.constant_count++] = draft->steps[piece.first + i].number;
        else
            step.a -= piece.first;
        step.b -= operands > 1 ? piece.first : 0;
        step.c -= operands > 2 ? piece.first : 0;
        draft->shape[i] = step;
    }
    return term;
}

static void spread_over_rows(const struct expr_draft *draft, struct expr_piece piece)
{
    struct expr_group *group = draft->sorter.function->groups[0];

    group->count = draft->rows->count;
    for (int i = 0; i < group->length; i++)
        if (group->shape[i].op == OP_CONSTANT)
            group->constants[group->shape[i].a].at = draft->steps[piece.first + i].column;
}

void expr_draft_close(struct expr_draft *draft, int owner, struct expr_piece piece)
{
    struct expr_function *function = draft->sorter.function;
    int sum = owner - function->n;

    if (piece.last < 0 && !draft->rows) {
        *(owner == OWNER_OBJECTIVE ? &function->offset : &function->offsets[sum]) += piece.number;
        return;
    }
    piece = on_stack(draft, piece);
    struct expr_term term = draft->last = term_of(draft, owner, piece);
    draft->last_group = expr_sort_term(&draft->sorter, &term);
    if (owner != OWNER_OBJECTIVE && function->levels[sum] <= term.level)
        function->levels[sum] = term.level + 1;
    if (draft->rows)
        spread_over_rows(draft, piece);
    draft->count = piece.first;
    draft->terms++;
}

void expr_draft_free(struct expr_draft *draft)
{
    free(draft->sorter.slots);
    free(draft->steps);
    free(draft->shape);
    free(draft->inputs);
    free(draft->constants);
    free(draft->sources);
}
