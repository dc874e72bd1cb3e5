#include "expr/batch.h"

#include "core/lanes.h"
#include "core/parallel.h"
#include "expr/evaluate.h"

#include <string.h>

/* Each level keeps a few batches on the stack. */
#define MAX_HEIGHT 40

/* Up to here a product loses no more than a few last bits to pow, and is far quicker. */
#define MAX_PRODUCT_POWER 16

/* What a node gives. Where it is the same for the whole batch, only the first value is set. */
enum spread {
    REFUSED,
    SAME,
    VARIOUS
};

static enum spread visit(const struct expr_batch *batch, const struct expr_node *node,
                         double *values);

bool expr_suits_batches(const struct expr_node *node)
{
    if (node->kind > NODE_IF || node->kind == NODE_DEFINED || node->height > MAX_HEIGHT)
        return false;
    for (int i = 0; i < node->count; i++)
        if (!expr_suits_batches(node->at[i]))
            return false;
    return true;
}

VECTORISED static void widen(double *values, enum spread spread, int count)
{
    double value = values[0];

    for (int i = 0; spread == SAME && i < count; i++)
        values[i] = value;
}

static bool visit_all(const struct expr_batch *batch, const struct expr_node *node, double *values)
{
    enum spread spread = visit(batch, node, values);

    if (spread == SAME)
        widen(values, spread, batch->count);
    return spread != REFUSED;
}

VECTORISED static void raise_to(double *restrict a, int exponent, int count)
{
    double base[EXPR_BATCH];

    memcpy(base, a, (size_t)count * sizeof *a);
    for (int bit = 30 - __builtin_clz((unsigned)exponent); bit >= 0; bit--) {
        for (int i = 0; i < count; i++)
            a[i] *= a[i];
        for (int i = 0; exponent >> bit & 1 && i < count; i++)
            a[i] *= base[i];
    }
}

VECTORISED static void calculate(enum expr_op op, double *restrict a, const double *restrict b,
                                 int count)
{
    for (int i = 0; op == OP_ADD && i < count; i++)
        a[i] += b[i];
    for (int i = 0; op == OP_SUBTRACT && i < count; i++)
        a[i] -= b[i];
    for (int i = 0; op == OP_DIVIDE && i < count; i++)
        a[i] /= b[i];
    if (op != OP_MULTIPLY)
        return;
    int i = 0;
    for (; i + LANES <= count; i += LANES) {
        lanes x = LANES_AT(a + i), y = LANES_AT(b + i);

        LANES_AT(a + i) = (lanes)((lane_mask)(x * y) & (x != 0) & (y != 0));
    }
    for (; i < count; i++)
        a[i] = op_multiply(a[i], b[i]);
}

static void call(enum expr_op op, double *a, const double *b, int count)
{
    double (*function)(double) = expr_operations[op].function;

    for (int i = 0; op == OP_NEGATE && i < count; i++)
        a[i] = -a[i];
    for (int i = 0; op != OP_NEGATE && i < count; i++)
        a[i] = function ? function(a[i]) : expr_apply(op, a[i], b[i]);
}

/* a = a op b, where b is the value of `operand`, if there is one. */
static enum spread apply(const struct expr_batch *batch, const struct expr_node *node,
                         enum expr_op op, const struct expr_node *operand, double *a,
                         enum spread spread)
{
    double b[EXPR_BATCH];
    bool jitters = batch->jitter && node->varies && !op_is_exact(op);

    b[0] = 0;
    enum spread other = operand ? visit(batch, operand, b) : SAME;
    if (spread == REFUSED || other == REFUSED)
        return REFUSED;
    int count = spread == SAME && other == SAME && !jitters ? 1 : batch->count;
    widen(a, spread, count);
    if (op == OP_POWER && other == SAME && b[0] >= 2 &&
        b[0] <= (node->varies ? MAX_PRODUCT_POWER : 2) && b[0] == (int)b[0]) {
        raise_to(a, (int)b[0], count);
    } else {
        widen(b, other, count);
        (op <= OP_DIVIDE ? calculate : call)(op, a, b, count);
    }
    for (int i = 0; jitters && i < count; i++)
        a[i] = expr_jittered(a[i], batch->jitter);
    return count == 1 ? SAME : VARIOUS;
}

static enum spread choose(const struct expr_batch *batch, const struct expr_node *node,
                          double *values)
{
    double condition[EXPR_BATCH], otherwise[EXPR_BATCH];
    int holds = 0;

    if (!visit_all(batch, node->at[0], condition))
        return REFUSED;
    for (int i = 0; i < batch->count; i++)
        holds += condition[i] != 0;
    if (holds == 0 || holds == batch->count)
        return visit(batch, node->at[holds > 0 ? 1 : 2], values);
    if (!visit_all(batch, node->at[1], values) || !visit_all(batch, node->at[2], otherwise))
        return REFUSED;
    for (int i = 0; i < batch->count; i++)
        values[i] = condition[i] != 0 ? values[i] : otherwise[i];
    return VARIOUS;
}

/* Whether the keys are members of the range that lie `stride` places apart, from `place` on. */
VECTORISED static bool are_in_step(const struct expr_set *range, const double *keys, int count,
                                   int place, int stride)
{
    int64_t last = place + (int64_t)(count - 1) * stride, strays = 0;
    double first = range->first, step = range->step;

    if (range->tuples || last < 0 || last >= range->count)
        return false;
    for (int i = 0; i < count; i++)
        strays += keys[i] != first + (double)(place + i * stride) * step;
    return strays == 0;
}

/* Adds one more subscript to the positions. */
static bool place_keys(const struct expr_set *factor, const double *keys, int count, int *positions)
{
    int place = (int)set_find(factor, keys), size = (int)factor->count;
    int stride = count > 1 ? (int)set_find(factor, keys + 1) - place : 0;

    if (place >= 0 && are_in_step(factor, keys, count, place, stride)) {
        for (int i = 0; i < count; i++)
            positions[i] = positions[i] * size + place + i * stride;
        return true;
    }
    for (int i = 0; i < count; i++) {
        if ((place = (int)set_find(factor, &keys[i])) < 0)
            return false;
        positions[i] = positions[i] * size + place;
    }
    return true;
}

static enum spread locate(const struct expr_batch *batch, const struct expr_node *node,
                          double *keys, int *positions)
{
    const struct expr_symbol *symbol = node->symbol;
    int count = 1;

    if (!symbol->is_ready || symbol->factor_count != node->count)
        return REFUSED;
    positions[0] = 0;
    for (int k = 0; k < node->count; k++) {
        enum spread spread = visit(batch, node->at[k], keys);

        if (spread == REFUSED)
            return REFUSED;
        for (int position = positions[0]; spread == VARIOUS && count < batch->count; count++)
            positions[count] = position;
        widen(keys, spread, count);
        if (!place_keys(&symbol->factors[k], keys, count, positions))
            return REFUSED;
    }
    return count == 1 ? SAME : VARIOUS;
}

static enum spread look_up(const struct expr_batch *batch, const struct expr_node *node,
                           double *values)
{
    const struct expr_symbol *symbol = node->symbol;
    bool is_variable = node->kind == NODE_VARIABLE && batch->model->x;
    int positions[EXPR_BATCH];

    if (is_variable && batch->columns && batch->columns[symbol->first]) {
        memcpy(values, batch->columns[symbol->first] + batch->first,
               (size_t)batch->count * sizeof *values);
        return VARIOUS;
    }
    enum spread spread = locate(batch, node, values, positions);
    int count = spread == VARIOUS ? batch->count : spread == SAME;
    for (int i = 0; is_variable && i < count; i++)
        values[i] = batch->model->x[symbol->first + positions[i]];
    for (int i = 0; !is_variable && i < count; i++) {
        if (symbol->states[positions[i]] < STATE_COMPUTED)
            return REFUSED;
        values[i] = symbol->contents[positions[i]].number;
    }
    return spread;
}

VECTORISED static void list_members(const struct expr_set *range, int position, int count,
                                    double *values)
{
    double first = range->first, step = range->step;

    for (int i = 0; i < count; i++)
        values[i] = first + (double)(position + i) * step;
}

static enum spread visit(const struct expr_batch *batch, const struct expr_node *node,
                         double *values)
{
    enum spread spread;

    switch (node->kind) {
    case NODE_NUMBER:
        values[0] = node->number;
        return SAME;
    case NODE_DUMMY:
        if (!batch->range || node->slot != batch->slot) {
            values[0] = batch->model->dummies[node->slot];
            return SAME;
        }
        list_members(batch->range, (int)batch->first, batch->count, values);
        return VARIOUS;
    case NODE_APPLY:
        spread = visit(batch, node->at[0], values);
        return apply(batch, node, node->op, node->count > 1 ? node->at[1] : NULL, values, spread);
    case NODE_CHAIN:
        spread = visit(batch, node->at[0], values);
        for (int i = 1; i < node->count; i++)
            spread = apply(batch, node, node->at[i]->joint, node->at[i], values, spread);
        return spread;
    case NODE_IF:
        return choose(batch, node, values);
    default:
        return look_up(batch, node, values);
    }
}

bool expr_evaluate_batch(const struct expr_batch *batch, const struct expr_node *node,
                         double *values)
{
    return visit_all(batch, node, values);
}
