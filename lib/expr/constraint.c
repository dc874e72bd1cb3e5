/* Constraints that are simple bounds: each side linear in one and the same variable. */
#include "expr/evaluate.h"

#include <math.h>

/* offset + slope * x[variable]; the variable is -1 for a constant. */
struct line {
    double offset, slope;
    int variable;
    bool is_more; /* than such a line */
};

static const struct line too_much = {.variable = -1, .is_more = true};

static struct line scaled(struct line line, double factor)
{
    line.offset = op_multiply(line.offset, factor);
    line.slope = op_multiply(line.slope, factor);
    line.variable = line.slope == 0 ? -1 : line.variable;
    return line;
}

static struct line join(enum expr_op op, struct line a, struct line b)
{
    if (a.is_more || b.is_more)
        return too_much;
    if (op == OP_MULTIPLY && (a.variable < 0 || b.variable < 0))
        return a.variable < 0 ? scaled(b, a.offset) : scaled(a, b.offset);
    if (op == OP_DIVIDE && b.variable < 0)
        return scaled(a, 1 / b.offset);
    if ((op != OP_ADD && op != OP_SUBTRACT) ||
        (a.variable >= 0 && b.variable >= 0 && a.variable != b.variable))
        return too_much;
    b = scaled(b, op == OP_ADD ? 1 : -1);
    a.variable = a.variable < 0 ? b.variable : a.variable;
    return scaled((struct line){a.offset + b.offset, a.slope + b.slope, a.variable}, 1);
}

static struct line line_of(struct expr_model *model, const struct expr_node *node);

static struct line line_of_reference(struct expr_model *model, const struct expr_node *node)
{
    int64_t position = expr_locate(model, node);
    struct line line = too_much;
    struct expr_frame frame;

    if (position < 0)
        return line;
    if (node->kind == NODE_VARIABLE)
        return (struct line){0, 1, node->symbol->first + (int)position};
    if (expr_enter(model, &frame, node->symbol, position) && symbol_is_inlined(node->symbol))
        line = line_of(model, node->symbol->value);
    expr_leave(model, &frame);
    return line;
}

NEVER_INLINE static struct line line_of_sum(struct expr_model *model, const struct expr_node *node)
{
    struct line line = {.variable = -1};
    struct expr_walk walk;

    for (expr_walk_start(&walk, model, node->at[0]); !line.is_more && expr_walk_next(&walk);)
        line = join(OP_ADD, line, line_of(model, node->at[1]));
    expr_walk_stop(&walk);
    return line;
}

static struct line line_of(struct expr_model *model, const struct expr_node *node)
{
    if (!node->varies)
        return (struct line){evaluate(model, node), 0, -1};
    if (node->kind == NODE_VARIABLE || node->kind == NODE_DEFINED)
        return line_of_reference(model, node);
    if (node->kind == NODE_APPLY && node->op == OP_NEGATE)
        return scaled(line_of(model, node->at[0]), -1);
    if (node->kind == NODE_IF && !node->at[0]->varies)
        return line_of(model, node->at[evaluate(model, node->at[0]) != 0 ? 1 : 2]);
    if (node->kind == NODE_REDUCE && node->op == OP_ADD)
        return line_of_sum(model, node);
    if (node->kind != NODE_CHAIN)
        return too_much;
    struct line line = line_of(model, node->at[0]);
    for (int i = 1; i < node->count && !line.is_more; i++)
        line = join(node->at[i]->joint, line, line_of(model, node->at[i]));
    return line;
}

static void take_relation(struct expr_model *model, const struct expr_symbol *constraint,
                          const struct expr_node *relation)
{
    enum expr_op op = relation->kind == NODE_APPLY ? relation->op : OP_NUMBER;
    struct expr_variables *variables = &model->variables;

    if (op != OP_AT_MOST && op != OP_AT_LEAST && op != OP_EQUAL) {
        expr_fail(model, constraint->where,
                  "the constraint %.60s needs <=, >= or =", constraint->name);
        return;
    }
    struct line left = line_of(model, relation->at[0]);
    struct line line = join(OP_SUBTRACT, left, line_of(model, relation->at[1]));
    if (line.is_more || isnan(line.offset) || !isfinite(line.slope)) {
        expr_fail_member(model, constraint->where, constraint, model->dummies,
                         "is a constraint, and only simple bounds on one variable can be taken");
    } else if (line.variable >= 0) {
        double bound = -line.offset / line.slope;
        bool is_upper = (op == OP_AT_MOST) == (line.slope > 0);

        if (is_upper || op == OP_EQUAL)
            variables->upper[line.variable] = fmin(variables->upper[line.variable], bound);
        if (!is_upper || op == OP_EQUAL)
            variables->lower[line.variable] = fmax(variables->lower[line.variable], bound);
    } else if (expr_apply(op, line.offset, 0) == 0 && !model->failed) {
        expr_fail_member(model, constraint->where, constraint, model->dummies, "can never hold");
        model->error->status = STATUS_NO_ANSWER;
    }
}

static void take_member(struct expr_model *model, const struct expr_symbol *constraint)
{
    const struct expr_node *body = constraint->value;
    bool is_double = body->kind == NODE_CHAIN && body->count == 2 && body->at[1]->joint == OP_AND;

    take_relation(model, constraint, is_double ? body->at[0] : body);
    if (is_double)
        take_relation(model, constraint, body->at[1]);
}

void expr_take_constraint(struct expr_model *model, const struct expr_symbol *constraint)
{
    struct expr_walk walk;

    if (!constraint->indexing)
        take_member(model, constraint);
    else
        for (expr_walk_start(&walk, model, constraint->indexing); expr_walk_next(&walk);)
            take_member(model, constraint);
}
