/* Taking sums apart into terms. */
#include "expr/lower.h"
#include "core/memory.h"

/* The terms that are worth repeating, and how often a sum is asked in vain. */
#define LEAST_REPEATS 4
#define MAX_REFUSALS 4

static void fail_on_terms(struct expr_model *model, const struct expr_node *node)
{
    expr_fail(model, node->where, "the objective passes the limit of %d terms", EXPR_MAX_TERMS);
}

bool expr_is_within_limits(struct lowering *lowering, const struct expr_node *node)
{
    if (lowering->draft.rows && lowering->draft.count > EXPR_MAX_ROW_STEPS)
        expr_fail(lowering->model, node->where, "the limit is %d operations for a row",
                  EXPR_MAX_ROW_STEPS);
    if (lowering->draft.terms + lowering->draft.sorter.function->sum_count > EXPR_MAX_TERMS)
        fail_on_terms(lowering->model, node);
    return !lowering->model->failed;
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

static void add_scaled_factor(struct lowering *lowering, int owner, double scale,
                              const struct expr_node *product, int factor)
{
    for (int i = 0; i < product->count; i++)
        if (i != factor)
            scale = expr_apply(i > 0 ? product->at[i]->joint : OP_MULTIPLY, scale,
                               evaluate(lowering->model, product->at[i]));
    expr_add_terms(lowering, owner, scale, product->at[factor]);
}

/* Where indices only pick variables, every member of a sum makes as many terms as the first. */
static bool only_picks_variables(const struct expr_node *node)
{
    for (int i = 0; node->kind != NODE_VARIABLE && i < node->count; i++)
        if (!only_picks_variables(node->at[i]))
            return false;
    return node->kind != NODE_DUMMY;
}

NEVER_INLINE static void add_members(struct lowering *lowering, int owner, double scale,
                                     const struct expr_node *sum)
{
    struct expr_draft *draft = &lowering->draft;
    const struct expr_group *previous = NULL;
    int64_t first_term = draft->terms;
    int refusals = 0;
    bool is_sized = false;
    struct expr_walk walk;

    for (expr_walk_start(&walk, lowering->model, sum->at[0]); expr_walk_next(&walk);) {
        int64_t terms = draft->terms, done = walk.positions[walk.depth];

        expr_add_terms(lowering, owner, scale, sum->at[1]);
        /* Never by the first member, which may also have made the terms of a defined variable. */
        if (!is_sized && terms - first_term >= EXPR_LONG_WALK && draft->terms > terms) {
            double each = (double)(draft->terms - terms);

            is_sized = true;
            if (only_picks_variables(sum->at[1]) &&
                expr_walk_passes(&walk, (double)(draft->terms - first_term) / each,
                                 EXPR_MAX_TERMS / each))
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
            expr_add_terms(lowering, owner,
                           i > 0 && node->at[i]->joint == OP_SUBTRACT ? -scale : scale,
                           node->at[i]);
    } else if (node->kind == NODE_CHAIN && node->op == OP_MULTIPLY && sole_factor(node) >= 0) {
        add_scaled_factor(lowering, owner, scale, node, sole_factor(node));
    } else if (node->kind == NODE_APPLY && node->op == OP_NEGATE) {
        expr_add_terms(lowering, owner, -scale, node->at[0]);
    } else if (node->kind == NODE_IF && !node->at[0]->varies) {
        model->repeats = 1;
        expr_add_terms(lowering, owner, scale, node->at[evaluate(model, node->at[0]) != 0 ? 1 : 2]);
        model->repeats = repeats;
    } else {
        return false;
    }
    return true;
}

void expr_add_terms(struct lowering *lowering, int owner, double scale,
                    const struct expr_node *node)
{
    struct expr_draft *draft = &lowering->draft;

    if (!expr_is_within_limits(lowering, node) ||
        (is_composite(node) && take_apart(lowering, owner, scale, node)))
        return;
    struct expr_piece piece = expr_build(lowering, node);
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
    struct expr_piece piece = expr_build(lowering, model->parts[rows->part]);
    if (rows->targets) {
        piece =
            expr_draft_apply(draft, OP_SUBTRACT, piece, expr_draft_column(draft, rows->targets));
        piece = expr_draft_apply(draft, OP_POWER, piece, piece_constant(2));
    }
    if (rows->weights)
        piece =
            expr_draft_apply(draft, OP_MULTIPLY, piece, expr_draft_column(draft, rows->weights));
    if (expr_is_within_limits(lowering, model->parts[rows->part]))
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
        expr_add_terms(&lowering, OWNER_OBJECTIVE, model->maximises ? -1 : 1,
                       model->parts[EXPR_OBJECTIVE]);
    for (int i = 0; i < model->names.count; i++)
        free(lowering.definitions[i].sums);
    free(lowering.definitions);
    free(lowering.parameters);
    expr_draft_free(&lowering.draft);
    return !model->failed;
}
