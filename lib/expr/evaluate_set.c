/* The value of a set expression. */
#include "expr/evaluate.h"

#include <math.h>

/* So that 0..0.3 by 0.1 reaches its end. */
#define RANGE_SLACK 1e-9

static struct expr_set range(struct expr_model *model, const struct expr_node *node)
{
    double from = evaluate(model, node->at[0]), to = evaluate(model, node->at[1]);
    double step = evaluate(model, node->at[2]);
    double count = fmax(floor((to - from) / step + RANGE_SLACK) + 1, 0);

    if (step == 0 || !isfinite(from + step) || isnan(to))
        expr_fail(model, node->where, "the range from %g to %g by %g has no meaning", from, to,
                  step);
    else if (count > EXPR_MAX_MEMBERS)
        expr_fail(model, node->where, "the range has %.15g members, and the limit is %d", count,
                  EXPR_MAX_MEMBERS);
    return (struct expr_set){1, model->failed ? 0 : (int64_t)count, from, step, NULL};
}

static void fail_on_size(struct expr_model *model, const struct expr_node *node)
{
    expr_fail(model, node->where, "the set passes the limit of %d members", EXPR_MAX_MEMBERS);
}

static void add_member(struct expr_model *model, const struct expr_node *node, struct expr_set *set,
                       const double *tuple)
{
    for (int k = 0; k < set->arity; k++)
        if (isnan(tuple[k]))
            expr_fail(model, node->where, "a member of this set is not a number");
    if (set->count >= EXPR_MAX_MEMBERS)
        fail_on_size(model, node);
    if (!model->failed)
        expr_set_add(set, tuple);
}

/* Adds the members of `from` that are in `other`, or those that are not. */
static void add_some(struct expr_model *model, const struct expr_node *node, struct expr_set *set,
                     const struct expr_set *from, const struct expr_set *other, bool inside)
{
    double tuple[EXPR_MAX_ARITY] = {0};

    for (int64_t i = 0; i < from->count && !model->failed; i++) {
        expr_set_member(from, i, tuple);
        if (!other || (set_find(other, tuple) >= 0) == inside)
            add_member(model, node, set, tuple);
    }
}

static void combine(struct expr_model *model, const struct expr_node *node, struct expr_set *set)
{
    struct expr_set a = expr_evaluate_set(model, node->at[0]);
    struct expr_set b = expr_evaluate_set(model, node->at[1]);
    double tuple[EXPR_MAX_ARITY] = {0};

    if (node->kind != NODE_CROSS)
        add_some(model, node, set, &a, node->kind == NODE_UNION ? NULL : &b,
                 node->kind == NODE_INTER);
    if (node->kind == NODE_UNION || node->kind == NODE_SYMDIFF)
        add_some(model, node, set, &b, &a, false);
    if (node->kind == NODE_CROSS && a.count * b.count > EXPR_MAX_MEMBERS)
        fail_on_size(model, node);
    for (int64_t i = 0; node->kind == NODE_CROSS && i < a.count * b.count && !model->failed; i++) {
        expr_set_member(&a, i / b.count, tuple);
        expr_set_member(&b, i % b.count, tuple + a.arity);
        add_member(model, node, set, tuple);
    }
    expr_set_release(&a);
    expr_set_release(&b);
}

NEVER_INLINE static void collect(struct expr_model *model, const struct expr_node *node,
                                 struct expr_set *set)
{
    bool is_setof = node->kind == NODE_SETOF;
    double tuple[EXPR_MAX_ARITY] = {0};
    struct expr_walk walk;

    for (expr_walk_start(&walk, model, is_setof ? node->at[0] : node); expr_walk_next(&walk);) {
        if (!is_setof && set->count == EXPR_LONG_WALK &&
            expr_walk_passes(&walk, EXPR_LONG_WALK, EXPR_MAX_MEMBERS))
            fail_on_size(model, node);
        if (is_setof)
            expr_evaluate_member(model, node->at[1], tuple);
        add_member(model, node, set, is_setof ? tuple : &model->dummies[node->slot]);
    }
}

/* {A} is A itself. */
static bool is_plain_set(const struct expr_node *node)
{
    return node->kind == NODE_INDEXING && node->count == 1 &&
           node->at[0]->at[0]->arity == node->arity;
}

struct expr_set expr_evaluate_set(struct expr_model *model, const struct expr_node *node)
{
    double tuple[EXPR_MAX_ARITY] = {0};

    if (node->kind == NODE_RANGE)
        return range(model, node);
    if (node->kind == NODE_IF)
        return expr_evaluate_set(model, node->at[evaluate(model, node->at[0]) != 0 ? 1 : 2]);
    if (is_plain_set(node))
        return expr_evaluate_set(model, node->at[0]->at[0]);
    if (node->kind == NODE_SET) {
        int64_t position = expr_locate(model, node);

        if (position >= 0 && expr_compute(model, node->symbol, position, node->where))
            return expr_set_share(node->symbol->contents[position].set);
    }
    struct expr_set set = expr_set_empty(node->arity);
    if (node->kind == NODE_INDEXING || node->kind == NODE_SETOF)
        collect(model, node, &set);
    else if (node->kind >= NODE_UNION)
        combine(model, node, &set);
    for (int i = 0; node->kind == NODE_LIST && i < node->count; i++) {
        expr_evaluate_member(model, node->at[i], tuple);
        add_member(model, node, &set, tuple);
    }
    return set;
}
