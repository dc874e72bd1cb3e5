/* The value of a numeric or logical expression. */
#include "expr/evaluate.h"

#include <math.h>

/* A thousand times the rounding error of an operation. */
#define JITTER 2e-13

static double observed(struct expr_model *model, const struct expr_node *node, enum expr_op op,
                       double a, double b)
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
    return op == OP_MULTIPLY ? op_multiply(a, b) : expr_apply(op, a, b);
}

static double evaluate_chain(struct expr_model *model, const struct expr_node *chain)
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

/* Not inlined, so that a walk takes stack only where there is one. */
__attribute__((noinline)) static double reduce(struct expr_model *model,
                                               const struct expr_node *node)
{
    enum expr_op op = node->op;
    double value = op_identity(op);
    long double sum = 0;
    struct expr_walk walk;

    for (expr_walk_start(&walk, model, node->at[0]);
         !op_is_decided(op, value) && expr_walk_next(&walk);)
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

__attribute__((noinline)) static double ask_set(struct expr_model *model,
                                                const struct expr_node *node)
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

static double look_up(struct expr_model *model, const struct expr_node *node)
{
    struct expr_symbol *symbol = node->symbol;
    int64_t position = node->count == 0 && symbol->is_ready ? 0 : expr_locate(model, node);

    if (position < 0)
        return 0;
    if (node->kind == NODE_VARIABLE && model->x)
        return model->x[symbol->first + position];
    if (symbol->states[position] < STATE_COMPUTED &&
        !expr_compute(model, symbol, position, node->where))
        return 0;
    return symbol->contents[position].number;
}

static double evaluate_branch(struct expr_model *model, const struct expr_node *node)
{
    const struct expr_node *branch = node->at[evaluate(model, node->at[0]) != 0 ? 1 : 2];
    double repeats = model->repeats;

    model->repeats = 1; /* it may be the only time that this branch is taken */
    double value = evaluate(model, branch);
    model->repeats = repeats;
    return value;
}

double expr_evaluate_node(struct expr_model *model, const struct expr_node *node)
{
    switch (node->kind) {
    case NODE_PARAMETER:
    case NODE_VARIABLE:
    case NODE_DEFINED:
        return look_up(model, node);
    case NODE_APPLY: {
        double a = evaluate(model, node->at[0]);

        return apply(model, node, node->op, a, node->count > 1 ? evaluate(model, node->at[1]) : 0);
    }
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
