/* Building one term. */
#include "core/memory.h"
#include "expr/lower.h"

static struct expr_piece build_variable(struct lowering *lowering, const struct expr_node *node)
{
    int64_t position = expr_locate(lowering->model, node);
    const struct expr_rows *rows = lowering->draft.rows;

    if (position < 0)
        return piece_constant(0);
    int variable = node->symbol->first + (int)position;
    if (rows && rows->columns[variable])
        return expr_draft_column(&lowering->draft, rows->columns[variable]);
    return expr_draft_input(&lowering->draft, rows ? lowering->parameters[variable] : variable);
}

static void lower_member(struct lowering *lowering, const struct expr_symbol *symbol,
                         int64_t position, int *sums)
{
    struct expr_frame frame;

    if (sums[position] >= FIRST_SUM)
        return;
    expr_enter(lowering->model, &frame, symbol, position);
    if (sums[position] == BEING_LOWERED)
        expr_fail_member(lowering->model, symbol->where, symbol, frame.dummies,
                         "is defined by itself");
    int sum = expr_draft_sum(&lowering->draft);
    sums[position] = BEING_LOWERED;
    expr_add_terms(lowering, sum, 1, symbol->value);
    sums[position] = FIRST_SUM + sum;
    expr_leave(lowering->model, &frame);
}

NEVER_INLINE static struct expr_piece build_defined(struct lowering *lowering,
                                                    const struct expr_node *node)
{
    const struct expr_symbol *symbol = node->symbol;
    struct definition *definition = &lowering->definitions[symbol->number];
    int64_t position = expr_locate(lowering->model, node);
    struct expr_piece piece = piece_constant(0);
    struct expr_frame frame;

    if (position < 0)
        return piece;
    if (symbol_is_inlined(symbol)) {
        if (expr_enter(lowering->model, &frame, symbol, position))
            piece = expr_build(lowering, symbol->value);
        expr_leave(lowering->model, &frame);
        return piece;
    }
    if (!definition->sums)
        definition->sums = allocate((size_t)symbol->count, sizeof *definition->sums);
    /* A recurrence is lowered from its first member on, so that it needs no deep recursion. */
    while (symbol->is_recursive && definition->swept < position && !lowering->model->failed)
        if (definition->sums[definition->swept++] == NOT_LOWERED)
            lower_member(lowering, symbol, definition->swept - 1, definition->sums);
    lower_member(lowering, symbol, position, definition->sums);
    return expr_draft_input(&lowering->draft, definition->sums[position] - FIRST_SUM);
}

static struct expr_piece build_inner_sum(struct lowering *lowering, const struct expr_node *node)
{
    int sum = expr_draft_sum(&lowering->draft);

    expr_add_terms(lowering, sum, 1, node);
    return expr_draft_input(&lowering->draft, sum);
}

static bool is_long_chain(const struct expr_node *node)
{
    return node->kind == NODE_CHAIN && node->op == OP_ADD &&
           node->references > WRITTEN_SUM_REFERENCES;
}

static bool is_long_sum(struct expr_model *model, const struct expr_node *node)
{
    int references = 0;
    struct expr_walk walk;

    for (expr_walk_start(&walk, model, node->at[0]);
         references <= SET_SUM_REFERENCES && expr_walk_next(&walk);)
        references += node->at[1]->references > 0 ? node->at[1]->references : 1;
    expr_walk_stop(&walk);
    return references > SET_SUM_REFERENCES;
}

NEVER_INLINE static struct expr_piece build_reduction(struct lowering *lowering,
                                                      const struct expr_node *node)
{
    struct expr_model *model = lowering->model;
    bool is_logical = node->op == OP_AND || node->op == OP_OR, is_first = !is_logical;
    struct expr_piece piece = piece_constant(op_identity(node->op));
    struct expr_walk walk;

    if (node->op == OP_ADD && !lowering->draft.rows && is_long_sum(model, node))
        return build_inner_sum(lowering, node);
    for (expr_walk_start(&walk, model, node->at[0]); expr_walk_next(&walk); is_first = false) {
        struct expr_piece next = expr_build(lowering, node->at[1]);

        piece = is_first ? next : expr_draft_apply(&lowering->draft, node->op, piece, next);
        expr_is_within_limits(lowering, node);
    }
    return piece;
}

static struct expr_piece build_chain(struct lowering *lowering, const struct expr_node *chain)
{
    if (is_long_chain(chain) && !lowering->draft.rows)
        return build_inner_sum(lowering, chain);
    struct expr_piece piece = expr_build(lowering, chain->at[0]);
    for (int i = 1; i < chain->count; i++) {
        enum expr_op op = chain->at[i]->joint;

        if (piece.last < 0 && op_is_decided(op, piece.number))
            return piece_constant(piece.number != 0);
        piece = expr_draft_apply(&lowering->draft, op, piece, expr_build(lowering, chain->at[i]));
    }
    return piece;
}

static struct expr_piece build_if(struct lowering *lowering, const struct expr_node *node)
{
    struct expr_piece condition = expr_build(lowering, node->at[0]), piece;
    double repeats = lowering->model->repeats;

    lowering->model->repeats = 1;
    if (condition.last < 0) {
        piece = expr_build(lowering, node->at[condition.number != 0 ? 1 : 2]);
    } else {
        piece = expr_build(lowering, node->at[1]);
        piece = expr_draft_select(&lowering->draft, condition, piece,
                                  expr_build(lowering, node->at[2]));
    }
    lowering->model->repeats = repeats;
    return piece;
}

struct expr_piece expr_build(struct lowering *lowering, const struct expr_node *node)
{
    if (!node->varies)
        return (struct expr_piece){-1, -1, 0, evaluate(lowering->model, node), node};
    if (lowering->model->failed)
        return piece_constant(0);
    switch (node->kind) {
    case NODE_VARIABLE:
        return build_variable(lowering, node);
    case NODE_DEFINED:
        return build_defined(lowering, node);
    case NODE_CHAIN:
        return build_chain(lowering, node);
    case NODE_IF:
        return build_if(lowering, node);
    case NODE_REDUCE:
        return build_reduction(lowering, node);
    default: {
        struct expr_piece a = expr_build(lowering, node->at[0]);

        return expr_draft_apply(&lowering->draft, node->op, a,
                                node->count > 1 ? expr_build(lowering, node->at[1])
                                                : piece_constant(0));
    }
    }
}
