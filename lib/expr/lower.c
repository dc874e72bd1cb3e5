/* From the syntax tree to terms. Every loop is run and every subscript worked out here, once. */
#include "core/memory.h"
#include "expr/draft.h"
#include "expr/evaluate.h"

/* A sum with more references to variables than this is taken apart into terms. A sum over a set has
 * the lower limit, because its variables are seldom the same. */
#define WRITTEN_SUM_REFERENCES 16
#define SET_SUM_REFERENCES 8

/* The terms that are worth repeating, and how often a sum is asked in vain. */
#define LEAST_REPEATS 4
#define MAX_REFUSALS 4

enum {
    NOT_LOWERED,
    BEING_LOWERED,
    FIRST_SUM
};

/* For each member of a defined variable, one of the above, or FIRST_SUM and its input. */
struct definition {
    int *sums;
    int64_t swept;
};

struct lowering {
    struct expr_model *model;
    struct expr_draft draft;
    struct definition *definitions; /* by symbol */
    int *parameters;                /* for rows: each variable's number in the function */
};

static struct expr_piece build(struct lowering *lowering, const struct expr_node *node);
static void add_terms(struct lowering *lowering, int owner, double scale,
                      const struct expr_node *node);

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
    add_terms(lowering, sum, 1, symbol->value);
    sums[position] = FIRST_SUM + sum;
    expr_leave(lowering->model, &frame);
}

NOT_INLINED static struct expr_piece build_defined(struct lowering *lowering,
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
            piece = build(lowering, symbol->value);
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

    add_terms(lowering, sum, 1, node);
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

static void fail_on_terms(struct expr_model *model, const struct expr_node *node)
{
    expr_fail(model, node->where, "the objective passes the limit of %d terms", EXPR_MAX_TERMS);
}

static bool is_within_limits(struct lowering *lowering, const struct expr_node *node)
{
    if (lowering->draft.rows && lowering->draft.count > EXPR_MAX_ROW_STEPS)
        expr_fail(lowering->model, node->where, "the limit is %d operations for a row",
                  EXPR_MAX_ROW_STEPS);
    if (lowering->draft.terms + lowering->draft.sorter.function->sum_count > EXPR_MAX_TERMS)
        fail_on_terms(lowering->model, node);
    return !lowering->model->failed;
}

NOT_INLINED static struct expr_piece build_reduction(struct lowering *lowering,
                                                     const struct expr_node *node)
{
    struct expr_model *model = lowering->model;
    bool is_logical = node->op == OP_AND || node->op == OP_OR, is_first = !is_logical;
    struct expr_piece piece = piece_constant(op_identity(node->op));
    struct expr_walk walk;

    if (node->op == OP_ADD && !lowering->draft.rows && is_long_sum(model, node))
        return build_inner_sum(lowering, node);
    for (expr_walk_start(&walk, model, node->at[0]); expr_walk_next(&walk); is_first = false) {
        struct expr_piece next = build(lowering, node->at[1]);

        piece = is_first ? next : expr_draft_apply(&lowering->draft, node->op, piece, next);
        is_within_limits(lowering, node);
    }
    return piece;
}

static struct expr_piece build_chain(struct lowering *lowering, const struct expr_node *chain)
{
    if (is_long_chain(chain) && !lowering->draft.rows)
        return build_inner_sum(lowering, chain);
    struct expr_piece piece = build(lowering, chain->at[0]);
    for (int i = 1; i < chain->count; i++) {
        enum expr_op op = chain->at[i]->joint;

        if (piece.last < 0 && op_is_decided(op, piece.number))
            return piece_constant(piece.number != 0);
        piece = expr_draft_apply(&lowering->draft, op, piece, build(lowering, chain->at[i]));
    }
    return piece;
}

static struct expr_piece build_if(struct lowering *lowering, const struct expr_node *node)
{
    struct expr_piece condition = build(lowering, node->at[0]), piece;
    double repeats = lowering->model->repeats;

    lowering->model->repeats = 1;
    if (condition.last < 0) {
        piece = build(lowering, node->at[condition.number != 0 ? 1 : 2]);
    } else {
        piece = build(lowering, node->at[1]);
        piece = expr_draft_select(&lowering->draft, condition, piece, build(lowering, node->at[2]));
    }
    lowering->model->repeats = repeats;
    return piece;
}

static struct expr_piece build(struct lowering *lowering, const struct expr_node *node)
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
        struct expr_piece a = build(lowering, node->at[0]);

        return expr_draft_apply(&lowering->draft, node->op, a,
                                node->count > 1 ? build(lowering, node->at[1]) : piece_constant(0));
    }
    }
}

static bool is_composite(const struct expr_node *node)
{
    return node->has_sum || node->references > WRITTEN_SUM_REFERENCES;
}

/* In a product of constants and one factor that varies, that factor; otherwise -1. */
static int sole_factor(const struct expr_node *product)
{
    int found = -1;

    for (int i = 0; i < product->count; i++) {
        if (!product->at[i]->varies)
            continue;
        if (found >= 0 || (i > 0 && product->at[i]->joint != OP_MULTIPLY))
            return -1;
        found = i;
    }
    return found;
}

static void add_multiple(struct lowering *lowering, int owner, double scale,
                         const struct expr_node *product, int factor)
{
    for (int i = 0; i < product->count; i++)
        if (i != factor)
            scale = expr_apply(i > 0 ? product->at[i]->joint : OP_MULTIPLY, scale,
                               evaluate(lowering->model, product->at[i]));
    add_terms(lowering, owner, scale, product->at[factor]);
}

/* Where indices only pick variables, every member of a sum makes as many terms as the first. */
static bool only_picks_variables(const struct expr_node *node)
{
    for (int i = 0; node->kind != NODE_VARIABLE && i < node->count; i++)
        if (!only_picks_variables(node->at[i]))
            return false;
    return node->kind != NODE_DUMMY;
}

NOT_INLINED static void add_members(struct lowering *lowering, int owner, double scale,
                                    const struct expr_node *sum)
{
    struct expr_draft *draft = &lowering->draft;
    const struct expr_group *previous = NULL;
    int refusals = 0;
    bool is_sized = false;
    struct expr_walk walk;

    for (expr_walk_start(&walk, lowering->model, sum->at[0]); expr_walk_next(&walk);) {
        int64_t terms = draft->terms, done = walk.positions[walk.depth];

        add_terms(lowering, owner, scale, sum->at[1]);
        if (!is_sized && draft->terms > terms) {
            is_sized = true;
            if (expr_walk_passes(&walk, EXPR_MAX_TERMS) && only_picks_variables(sum->at[1]))
                fail_on_terms(lowering->model, sum);
        }
        const struct expr_group *group = draft->terms == terms + 1 ? draft->last_group : NULL;
        if (group && group == previous && !is_composite(sum->at[1]) && done > 1 &&
            refusals < MAX_REFUSALS && walk.sets[walk.depth].count - done > LEAST_REPEATS &&
            !lowering->model->failed) {
            refusals += !expr_repeat_term(draft, &walk, sum->at[1]);
            group = NULL;
        }
        previous = group;
    }
}

/* Goes down through sums, signs and constant factors. False if the node is none of those. */
static bool take_apart(struct lowering *lowering, int owner, double scale,
                       const struct expr_node *node)
{
    struct expr_model *model = lowering->model;
    double repeats = model->repeats;

    if (node->kind == NODE_REDUCE && node->op == OP_ADD) {
        add_members(lowering, owner, scale, node);
    } else if (node->kind == NODE_CHAIN && node->op == OP_ADD) {
        for (int i = 0; i < node->count; i++)
            add_terms(lowering, owner, i > 0 && node->at[i]->joint == OP_SUBTRACT ? -scale : scale,
                      node->at[i]);
    } else if (node->kind == NODE_CHAIN && node->op == OP_MULTIPLY && sole_factor(node) >= 0) {
        add_multiple(lowering, owner, scale, node, sole_factor(node));
    } else if (node->kind == NODE_APPLY && node->op == OP_NEGATE) {
        add_terms(lowering, owner, -scale, node->at[0]);
    } else if (node->kind == NODE_IF && !node->at[0]->varies) {
        model->repeats = 1;
        add_terms(lowering, owner, scale, node->at[evaluate(model, node->at[0]) != 0 ? 1 : 2]);
        model->repeats = repeats;
    } else {
        return false;
    }
    return true;
}

static void add_terms(struct lowering *lowering, int owner, double scale,
                      const struct expr_node *node)
{
    struct expr_draft *draft = &lowering->draft;

    if (!is_within_limits(lowering, node) ||
        (is_composite(node) && take_apart(lowering, owner, scale, node)))
        return;
    struct expr_piece piece = build(lowering, node);
    if (scale != 1)
        piece = expr_draft_apply(draft, OP_MULTIPLY, piece, piece_constant(scale));
    if (!lowering->model->failed)
        expr_draft_close(draft, owner, piece);
}

static void lower_rows(struct lowering *lowering, const struct expr_rows *rows)
{
    const struct expr_model *model = lowering->model;
    struct expr_draft *draft = &lowering->draft;
    int count = 0;

    lowering->parameters = allocate((size_t)model->variables.count, sizeof(int));
    for (int i = 0; i < model->variables.count; i++)
        lowering->parameters[i] = rows->columns[i] ? -1 : count++;
    draft->sorter.function->n = count;
    struct expr_piece piece = build(lowering, model->parts[rows->part]);
    if (rows->targets) {
        piece =
            expr_draft_apply(draft, OP_SUBTRACT, piece, expr_draft_column(draft, rows->targets));
        piece = expr_draft_apply(draft, OP_POWER, piece, piece_constant(2));
    }
    if (rows->weights)
        piece =
            expr_draft_apply(draft, OP_MULTIPLY, piece, expr_draft_column(draft, rows->weights));
    if (is_within_limits(lowering, model->parts[rows->part]))
        expr_draft_close(draft, OWNER_OBJECTIVE, piece);
}

bool expr_lower(struct expr_model *model, const struct expr_rows *rows,
                struct expr_function *function)
{
    struct lowering lowering = {model, {.sorter.function = function, .rows = rows}};

    lowering.definitions = allocate((size_t)model->names.count, sizeof *lowering.definitions);
    function->n = model->variables.count;
    model->steps = 0;
    if (rows)
        lower_rows(&lowering, rows);
    else
        add_terms(&lowering, OWNER_OBJECTIVE, model->maximises ? -1 : 1,
                  model->parts[EXPR_OBJECTIVE]);
    for (int i = 0; i < model->names.count; i++)
        free(lowering.definitions[i].sums);
    free(lowering.definitions);
    free(lowering.parameters);
    expr_draft_free(&lowering.draft);
    return !model->failed;
}
