/* The value of a numeric or logical expression. */
#include "expr/evaluate.h"

#include "core/parallel.h"

#include <math.h>
#include <string.h>

/* A sum of this many terms is worth cutting into parts for threads. */
#define LONG_SUM 50000
#define SUM_PARTS 16

/* A thousand times the rounding error of an operation. */
#define JITTER 2e-13

NOT_INLINED static double observed(struct expr_model *model, const struct expr_node *node,
                                   enum expr_op op, double a, double b)
{
    double value = expr_apply(op, a, b);
    bool is_exact = op >= OP_BELOW && op <= OP_MAX;

    if (model->jitters && node->varies && !is_exact)
        return value * (1 + JITTER * (2 * random_unit(&model->jitter) - 1));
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

NOT_INLINED static double evaluate_chain(struct expr_model *model, const struct expr_node *chain)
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

/* Whether its evaluation changes nothing in the model, once all parameters are known. */
static bool is_passive(const struct expr_node *node)
{
    for (int i = 0; i < node->count; i++)
        if (!is_passive(node->at[i]))
            return false;
    return node->kind <= NODE_IF && node->kind != NODE_DEFINED;
}

struct long_sum {
    const struct expr_model *model;
    const struct expr_node *body;
    const struct expr_set *range;
    int slot;
    long double parts[SUM_PARTS];
};

static void add_part(void *context, size_t part, int worker)
{
    struct long_sum *sum = context;
    struct expr_model own = *sum->model;
    double dummies[EXPR_MAX_DUMMIES];
    int64_t count = sum->range->count, end = count * ((int64_t)part + 1) / SUM_PARTS;
    long double total = 0;

    (void)worker;
    own.dummies = memcpy(dummies, own.dummies, sizeof dummies);
    for (int64_t i = count * (int64_t)part / SUM_PARTS; i < end; i++) {
        dummies[sum->slot] = set_component(sum->range, i, 0);
        total += evaluate(&own, sum->body);
    }
    sum->parts[part] = total;
}

/* Compiling has worked out every parameter and subscript, so threads can share a plain long sum. */
static bool add_in_parts(const struct expr_walk *walk, const struct expr_node *body,
                         long double *total)
{
    const struct expr_model *model = walk->model;
    const struct expr_node *binding = walk->indexing->at[0]->at[1];

    if (walk->sets[0].count < LONG_SUM || model->threads == 0 || model->jitters || model->watches ||
        walk->indexing->count > 1 || walk->sets[0].tuples || binding->kind != NODE_BINDING ||
        !body->varies || !is_passive(body))
        return false;
    struct long_sum sum = {model, body, walk->sets, binding->slot};
    parallel_for(model->threads, SUM_PARTS, add_part, &sum);
    for (int part = 0; part < SUM_PARTS; part++)
        *total += sum.parts[part];
    return true;
}

NOT_INLINED static double reduce(struct expr_model *model, const struct expr_node *node)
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

NOT_INLINED static double ask_set(struct expr_model *model, const struct expr_node *node)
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

NOT_INLINED static double look_up(struct expr_model *model, const struct expr_node *node)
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

NOT_INLINED static double evaluate_branch(struct expr_model *model, const struct expr_node *node)
{
    const struct expr_node *branch = node->at[evaluate(model, node->at[0]) != 0 ? 1 : 2];
    double repeats = model->repeats;

    model->repeats = 1; /* it may be the only time that this branch is taken */
    double value = evaluate(model, branch);
    model->repeats = repeats;
    return value;
}

NOT_INLINED static double evaluate_operation(struct expr_model *model, const struct expr_node *node)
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
