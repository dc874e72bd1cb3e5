/* The value of a numeric or logical expression. */
#include "expr/evaluate.h"

#include "core/integer.h"
#include "core/parallel.h"
#include "expr/batch.h"

#include <math.h>
#include <string.h>

/* A sum of so many terms is worth batches, and of so many, parts for threads. */
#define BATCHED_SUM 64
#define LONG_SUM 50000
#define SUM_PARTS 16

NEVER_INLINE static double observed(struct expr_model *model, const struct expr_node *node,
                                    enum expr_op op, double a, double b)
{
    double value = expr_apply(op, a, b);

    if (model->jitters && node->varies && !op_is_exact(op))
        return expr_jittered(value, &model->jitter);
    if (!model->watches || (model->fault.node && !model->fault.has_value))
        return value;
    if (isfinite(a) && isfinite(b) && !isfinite(value))
        model->fault = (struct expr_fault){node, op, a, b, false};
    else if (!model->fault.node && node->varies && expr_is_singular(op, a, b))
        model->fault = (struct expr_fault){node, op, a, b, true};
    return value;
}

static inline double apply(struct expr_model *model, const struct expr_node *node, enum expr_op op,
                           double a, double b)
{
    if (model->jitters || model->watches)
        return observed(model, node, op, a, b);
    if (op == OP_ADD)
        return a + b;
    if (op == OP_SUBTRACT)
        return a - b;
    if (op == OP_POWER && b == 2)
        return a * a;
    return op == OP_MULTIPLY ? op_multiply(a, b) : expr_apply(op, a, b);
}

NEVER_INLINE static double evaluate_chain(struct expr_model *model, const struct expr_node *chain)
{
    double value = evaluate(model, chain->at[0]);

    for (int i = 1; i < chain->count; i++) {
        const struct expr_node *operand = chain->at[i];

        if (op_is_decided(operand->joint, value))
            return value != 0;
        double next = evaluate(model, operand);
        value = apply(model, model->jitters ? chain : operand, operand->joint, value, next);
    }
    return value;
}

struct long_sum {
    const struct expr_model *model;
    const struct expr_node *body;
    const struct expr_set *range;
    int slot, part_count;
    uint64_t seed;
    long double parts[SUM_PARTS];
};

static void add_part(void *context, size_t part, int worker)
{
    struct long_sum *sum = context;
    struct expr_model own = *sum->model;
    double dummies[EXPR_MAX_DUMMIES], values[EXPR_BATCH];
    int64_t count = sum->range->count, end = count * ((int64_t)part + 1) / sum->part_count;
    struct expr_batch batch = {&own, count * (int64_t)part / sum->part_count, .range = sum->range,
                               sum->slot, .jitter = own.jitters ? &own.jitter : NULL};
    long double total = 0;

    (void)worker;
    own.dummies = memcpy(dummies, own.dummies, sizeof dummies);
    own.jitter = random_start(sum->seed, part);
    for (; batch.first < end; batch.first += batch.count) {
        batch.count = (int)smaller(end - batch.first, EXPR_BATCH);
        bool is_done = expr_evaluate_batch(&batch, sum->body, values);

        for (int i = 0; !is_done && i < batch.count; i++) {
            dummies[sum->slot] = set_component(sum->range, batch.first + i, 0);
            values[i] = evaluate(&own, sum->body);
        }
        total += expr_total(values, batch.count);
    }
    sum->parts[part] = total;
}

/* Compiling has worked out every parameter and subscript, so threads can share a plain long sum. */
NEVER_INLINE static bool add_in_parts(const struct expr_walk *walk, const struct expr_node *body,
                                      long double *total)
{
    struct expr_model *model = walk->model;
    const struct expr_node *binding = walk->indexing->at[0]->at[1];

    if (walk->sets[0].count < BATCHED_SUM || model->threads == 0 || model->watches ||
        walk->indexing->count > 1 || walk->sets[0].tuples || binding->kind != NODE_BINDING ||
        !body->varies || !expr_suits_batches(body))
        return false;
    struct long_sum sum = {model,
                           body,
                           walk->sets,
                           binding->slot,
                           walk->sets[0].count < LONG_SUM ? 1 : SUM_PARTS,
                           random_bits(&model->jitter)};
    if (sum.part_count == 1)
        add_part(&sum, 0, 0);
    else
        parallel_for(model->threads, SUM_PARTS, add_part, &sum);
    for (int part = 0; part < sum.part_count; part++)
        *total += sum.parts[part];
    return true;
}

NEVER_INLINE static double reduce(struct expr_model *model, const struct expr_node *node)
{
    enum expr_op op = node->op;
    double value = op_identity(op);
    long double sum = 0;
    struct expr_walk walk;

    expr_walk_start(&walk, model, node->at[0]);
    if (op == OP_ADD && add_in_parts(&walk, node->at[1], &sum))
        expr_walk_stop(&walk);
    while (!op_is_decided(op, value) && expr_walk_next(&walk))
        if (op == OP_ADD)
            sum += evaluate(model, node->at[1]);
        else
            value = apply(model, node, op, value, evaluate(model, node->at[1]));
    expr_walk_stop(&walk);
    return op == OP_ADD ? (double)sum : value;
}

void expr_evaluate_member(struct expr_model *model, const struct expr_node *node, double *tuple)
{
    if (node->kind != NODE_TUPLE)
        *tuple = evaluate(model, node);
    for (int k = 0; node->kind == NODE_TUPLE && k < node->count; k++)
        tuple[k] = evaluate(model, node->at[k]);
}

NEVER_INLINE static double ask_set(struct expr_model *model, const struct expr_node *node)
{
    struct expr_set set = expr_evaluate_set(model, node->at[node->count - 1]);
    double answer = (double)set.count, tuple[EXPR_MAX_ARITY] = {0};

    if (node->kind == NODE_MEMBER) {
        expr_evaluate_member(model, node->at[0], tuple);
        answer = set_find(&set, tuple) >= 0;
    }
    expr_set_release(&set);
    return answer;
}

/* Scalars and vectors, which are nearly all, without a call. */
static inline int64_t locate(struct expr_model *model, const struct expr_node *node)
{
    const struct expr_symbol *symbol = node->symbol;

    if (!symbol->is_ready || node->count > 1)
        return expr_locate(model, node);
    if (node->count == 0)
        return 0;
    double key = evaluate(model, node->at[0]);
    int64_t position = set_find(symbol->factors, &key);
    if (position < 0)
        expr_fail_outside(model, node->where, symbol, &key);
    return position;
}

NEVER_INLINE static double look_up(struct expr_model *model, const struct expr_node *node)
{
    struct expr_symbol *symbol = node->symbol;
    int64_t position = locate(model, node);

    if (position < 0)
        return 0;
    if (node->kind == NODE_VARIABLE && model->x)
        return model->x[symbol->first + position];
    if (symbol->states[position] < STATE_COMPUTED &&
        !expr_compute(model, symbol, position, node->where))
        return 0;
    return symbol->contents[position].number;
}

NEVER_INLINE static double evaluate_branch(struct expr_model *model, const struct expr_node *node)
{
    const struct expr_node *branch = node->at[evaluate(model, node->at[0]) != 0 ? 1 : 2];
    double repeats = model->repeats;

    model->repeats = 1; /* it may be the only time that this branch is taken */
    double value = evaluate(model, branch);
    model->repeats = repeats;
    return value;
}

NEVER_INLINE static double evaluate_operation(struct expr_model *model,
                                              const struct expr_node *node)
{
    double a = evaluate(model, node->at[0]);

    return apply(model, node, node->op, a, node->count > 1 ? evaluate(model, node->at[1]) : 0);
}

/* Each case is a jump to a function that is not inlined, so that none pays for another's frame. */
double expr_evaluate_node(struct expr_model *model, const struct expr_node *node)
{
    switch (node->kind) {
    case NODE_PARAMETER:
    case NODE_VARIABLE:
    case NODE_DEFINED:
        return look_up(model, node);
    case NODE_APPLY:
        return evaluate_operation(model, node);
    case NODE_CHAIN:
        return evaluate_chain(model, node);
    case NODE_IF:
        return evaluate_branch(model, node);
    case NODE_REDUCE:
        return reduce(model, node);
    case NODE_UNIFORM:
        return 1 - random_unit(&model->chance);
    default:
        return ask_set(model, node);
    }
}
