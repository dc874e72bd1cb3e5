/* Walks over the members of an indexing. */
#include "expr/evaluate.h"
#include <math.h>
#include <string.h>

/* A shorter range is quicker to run through than to narrow. */
#define NARROWED_FROM 16

#define CLOCK_ROUNDS 100000
#define COUNT_MARGIN 2 /* on a forecast of the members */

bool expr_uses_dummies(const struct expr_node *node, int first, int end)
{
    for (int i = 0; i < node->count; i++)
        if (expr_uses_dummies(node->at[i], first, end))
            return true;
    return node->kind == NODE_DUMMY && node->slot >= first && node->slot < end;
}

bool expr_is_product(const struct expr_node *indexing)
{
    int slot = 0;

    for (int k = 0; indexing->op != OP_AND && k < indexing->count; k++) {
        const struct expr_node *set = indexing->at[k]->at[0];

        if (expr_uses_dummies(set, 0, slot))
            return false;
        slot += set->arity;
    }
    return slot == indexing->arity;
}

/* Whether it can be evaluated before the dummy in this slot is set, and without failing. */
static bool is_known_before(const struct expr_node *node, int slot)
{
    if (node->kind == NODE_DUMMY)
        return node->slot < slot;
    if (node->kind == NODE_PARAMETER)
        return node->count == 0 && node->symbol->value;
    for (int i = 0; i < node->count; i++)
        if (!is_known_before(node->at[i], slot))
            return false;
    return node->kind == NODE_NUMBER || node->kind == NODE_APPLY || node->kind == NODE_CHAIN;
}

/* Cuts off the ends of a range that a part of the condition rules out, so that a band such as
 * {j in 1..n: i - 2 <= j <= i + 2} does not cost n steps for each i. */
static void narrow(struct expr_model *model, const struct expr_node *condition, int slot,
                   struct expr_set *set)
{
    if (condition->kind == NODE_CHAIN && condition->at[condition->count - 1]->joint == OP_AND)
        for (int i = 0; i < condition->count; i++)
            narrow(model, condition->at[i], slot, set);
    if (condition->kind != NODE_APPLY || condition->op < OP_BELOW || condition->op > OP_ABOVE ||
        condition->op == OP_UNEQUAL)
        return;
    for (int side = 0; side < 2; side++) {
        const struct expr_node *dummy = condition->at[side], *other = condition->at[1 - side];

        if (dummy->kind != NODE_DUMMY || dummy->slot != slot || !is_known_before(other, slot))
            continue;
        double limit = evaluate(model, other), end = set->first + (double)set->count;
        bool is_upper = (condition->op <= OP_AT_MOST) == (side == 0);
        if (is_upper || condition->op == OP_EQUAL)
            end = fmax(set->first, fmin(end, floor(limit) + 1));
        if (!is_upper || condition->op == OP_EQUAL)
            set->first = fmin(end, fmax(set->first, ceil(limit)));
        set->count = (int64_t)(end - set->first);
    }
}

static bool may_narrow(const struct expr_walk *walk, const struct expr_set *set)
{
    return walk->depth == walk->loops - 1 && walk->indexing->op == OP_AND && !set->tuples &&
           set->count > NARROWED_FROM && set->step == 1 && set->first == floor(set->first) &&
           walk->indexing->at[walk->depth]->at[1]->kind == NODE_BINDING;
}

/* Loops that are far too long are refused on their first round, by the product of their lengths. */
static void open_loop(struct expr_walk *walk)
{
    struct expr_model *model = walk->model;
    const struct expr_node *loop = walk->indexing->at[++walk->depth];
    struct expr_set set = expr_evaluate_set(model, loop->at[0]);

    if (may_narrow(walk, &set))
        narrow(model, walk->indexing->at[walk->loops], loop->at[1]->slot, &set);
    walk->sets[walk->depth] = set;
    walk->positions[walk->depth] = 0;
    walk->repeats[walk->depth] = model->repeats;
    model->repeats *= (double)set.count;
    model->steps += (double)set.count;
    if (model->repeats > 2 * EXPR_MAX_STEPS || model->steps > EXPR_MAX_STEPS)
        expr_fail(model, loop->where, "the loops pass the limit of %.0f steps", EXPR_MAX_STEPS);
}

static void close_loop(struct expr_walk *walk)
{
    walk->model->repeats = walk->repeats[walk->depth];
    expr_set_release(&walk->sets[walk->depth--]);
}

void expr_walk_start(struct expr_walk *walk, struct expr_model *model,
                     const struct expr_node *indexing)
{
    walk->model = model;
    walk->indexing = indexing;
    walk->loops = indexing->count - (indexing->op == OP_AND);
    walk->depth = -1;
    open_loop(walk);
}

void expr_walk_stop(struct expr_walk *walk)
{
    while (walk->depth >= 0)
        close_loop(walk);
}

/* Values to match go first: their own dummies may use the same slots. */
static bool bind(struct expr_model *model, const struct expr_node *loop, const struct expr_set *set,
                 int64_t position)
{
    for (int k = 1; k < loop->count; k++)
        if (loop->at[k]->kind != NODE_BINDING &&
            evaluate(model, loop->at[k]) != set_component(set, position, k - 1))
            return false;
    for (int k = 1; k < loop->count; k++)
        if (loop->at[k]->kind == NODE_BINDING)
            model->dummies[loop->at[k]->slot] = set_component(set, position, k - 1);
    return true;
}

static void watch_clock(struct expr_model *model)
{
    model->rounds = 0;
    if (model->request.budget && !model->failed && budget_expired(model->request.budget)) {
        expr_fail(model, NULL, "stopped while the model was still being worked out");
        model->error->status = STATUS_NO_ANSWER;
    }
}

bool expr_walk_next(struct expr_walk *walk)
{
    struct expr_model *model = walk->model;
    const struct expr_node *indexing = walk->indexing;

    while (walk->depth >= 0) {
        int depth = walk->depth;

        if (++model->rounds == CLOCK_ROUNDS)
            watch_clock(model);
        if (walk->positions[depth] == walk->sets[depth].count || model->failed) {
            close_loop(walk);
        } else if (!bind(model, indexing->at[depth], &walk->sets[depth],
                         walk->positions[depth]++)) {
            continue;
        } else if (depth + 1 < walk->loops) {
            open_loop(walk);
        } else if (walk->loops == indexing->count) {
            return true;
        } else {
            model->repeats = 1; /* few members may meet the condition */
            if (evaluate(model, indexing->at[walk->loops]) != 0 && !model->failed)
                return true;
        }
    }
    return false;
}

/* Whether every member of every loop is a member of the indexing. */
static bool takes_all(const struct expr_node *indexing)
{
    int components = 0;

    for (int k = 0; indexing->op != OP_AND && k < indexing->count; k++)
        components += indexing->at[k]->at[0]->arity;
    return components == indexing->arity;
}

/* Adds up the lengths of the last loop until they pass the limit, and disturbs no walk. */
static double count_members(struct expr_model *model, const struct expr_node *indexing,
                            double limit)
{
    struct expr_model before = *model;
    double dummies[EXPR_MAX_DUMMIES], count = 0;
    struct expr_walk walk;

    model->dummies = memcpy(dummies, before.dummies, sizeof dummies);
    model->repeats = 1;
    for (expr_walk_start(&walk, model, indexing); count <= limit && expr_walk_next(&walk);) {
        count += (double)walk.sets[walk.depth].count;
        close_loop(&walk);
    }
    expr_walk_stop(&walk);
    model->dummies = before.dummies;
    model->repeats = before.repeats;
    model->steps = before.steps;
    return count;
}

bool expr_indexing_passes(struct expr_model *model, const struct expr_node *indexing, double limit)
{
    return takes_all(indexing) && count_members(model, indexing, limit) > limit;
}

bool expr_walk_passes(const struct expr_walk *walk, double so_far, double limit)
{
    double share = (double)(walk->positions[0] - 1) / (double)walk->sets[0].count, product = 1;

    for (int k = 0; k < walk->loops; k++)
        product *= (double)walk->sets[k].count;
    if (expr_is_product(walk->indexing))
        return product > limit;

    /* A count takes time, so it is made only if loops that all grow with the first would pass. */
    return so_far > limit * pow(share, walk->loops) / COUNT_MARGIN &&
           expr_indexing_passes(walk->model, walk->indexing, limit);
}
