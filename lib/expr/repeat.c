/* Most sums run over a range, and their subscripts move by fixed steps. Once two terms of such a
 * sum have been built, the others follow by arithmetic. */
#include "core/integer.h"
#include "core/memory.h"
#include "expr/draft.h"
#include "expr/evaluate.h"

static bool uses(const struct expr_node *node, int slot)
{
    return expr_uses_dummies(node, slot, slot + 1);
}

static bool is_affine(const struct expr_node *node, int slot)
{
    int moving = 0;

    if (node->kind == NODE_DUMMY || !uses(node, slot))
        return true;
    if (node->kind == NODE_APPLY)
        return node->op == OP_NEGATE && is_affine(node->at[0], slot);
    for (int i = 0; i < node->count; i++) {
        if (!is_affine(node->at[i], slot) || (i > 0 && node->at[i]->joint > OP_MULTIPLY))
            return false;
        moving += uses(node->at[i], slot);
    }
    return node->kind == NODE_CHAIN && (node->op == OP_ADD || moving == 1);
}

/* Counts the constants that change with the dummy. False if the shape could change with it too. */
static bool is_regular(const struct expr_node *node, int slot, int *constants)
{
    if (!node->varies) {
        *constants += uses(node, slot);
        return true;
    }
    bool is_variable = node->kind == NODE_VARIABLE;
    for (int k = 0; is_variable && k < node->symbol->factor_count; k++)
        if (node->symbol->factors[k].tuples)
            return false;
    for (int i = 0; i < node->count; i++)
        if (!(is_variable ? is_affine(node->at[i], slot)
                          : is_regular(node->at[i], slot, constants)))
            return false;
    return is_variable || node->kind == NODE_APPLY || node->kind == NODE_CHAIN;
}

/* Each changing constant must stand whole in the last term: not folded, dropped or an exponent. */
static bool find_changing(struct expr_draft *draft, const struct expr_node *body, int slot)
{
    int missing = 0;

    if (!is_regular(body, slot, &missing))
        return false;
    for (int k = 0; k < draft->last.constant_count; k++) {
        if (draft->sources[k] && !uses(draft->sources[k], slot))
            draft->sources[k] = NULL;
        missing -= draft->sources[k] != NULL;
    }
    return missing == 0;
}

/* False if that term would have another shape: a variable twice, or a factor of zero. */
static bool advance(struct expr_model *model, struct expr_draft *draft, const int *steps)
{
    bool is_alike = true;

    for (int k = 0; k < draft->last.input_count; k++) {
        int input = draft->inputs[k] += steps[k];

        is_alike &= input >= 0 && input < model->variables.count;
        for (int other = 0; other < k; other++)
            is_alike &= draft->inputs[other] != input;
    }
    for (int k = 0; k < draft->last.constant_count; k++)
        if (draft->sources[k])
            is_alike &= (draft->constants[k] = evaluate(model, draft->sources[k])) != 0;
    return is_alike && !model->failed;
}

/* Whether the group's next terms would differ only by regular steps, and so need no storing. */
static bool is_arithmetic(const struct expr_draft *draft)
{
    const struct expr_group *group = draft->last_group;
    bool holds = indices_are_uniform(&group->owners);

    for (int k = 0; k < group->input_count; k++)
        holds &= !group->inputs[k].at;
    for (int k = 0; k < group->constant_count; k++)
        holds &= !draft->sources[k] && !group->constants[k].at;
    return holds;
}

/* Adds up to `count` such terms at once: those before `advance` would refuse one. */
static int64_t leap(const struct expr_model *model, struct expr_draft *draft, const int *steps,
                    int64_t count)
{
    int *inputs = draft->inputs;

    count = smaller(count, EXPR_MAX_TERMS - draft->terms);
    for (int k = 0; k < draft->last.input_count; k++) {
        if (inputs[k] >= model->variables.count)
            return 0;
        if (steps[k] != 0)
            count = smaller(count, ((steps[k] > 0 ? model->variables.count - 1 : 0) - inputs[k]) /
                                       steps[k]);
        for (int other = 0; other < k; other++) {
            int gap = inputs[other] - inputs[k], closing = steps[k] - steps[other];

            if (closing != 0 && gap % closing == 0 && gap / closing > 0)
                count = smaller(count, gap / closing - 1);
        }
    }
    count = larger(count, 0);
    for (int k = 0; k < draft->last.input_count; k++)
        inputs[k] += (int)count * steps[k];
    draft->last_group->count += (int)count;
    draft->terms += count;
    return count;
}

bool expr_repeat_term(struct expr_draft *draft, struct expr_walk *walk,
                      const struct expr_node *body)
{
    const struct expr_set *set = &walk->sets[walk->depth];
    const struct expr_node *binding = walk->indexing->at[walk->depth]->at[1];
    struct expr_group *group = draft->last_group;
    int64_t *position = &walk->positions[walk->depth];

    if (walk->indexing->op == OP_AND || set->tuples || binding->kind != NODE_BINDING ||
        !find_changing(draft, body, binding->slot))
        return false;
    int *steps = allocate((size_t)group->input_count, sizeof *steps);
    for (int k = 0; k < group->input_count; k++)
        steps[k] = draft->inputs[k] - index_at(&group->inputs[k], group->count - 2);
    /* The last member is left to the caller, whose check of its subscripts covers all between. */
    if (is_arithmetic(draft))
        *position += leap(walk->model, draft, steps, set->count - 1 - *position);
    for (; *position < set->count - 1; ++*position, draft->terms++) {
        walk->model->dummies[binding->slot] = set_component(set, *position, 0);
        if (!advance(walk->model, draft, steps))
            break;
        expr_group_add(group, &draft->last);
    }
    free(steps);
    return true;
}
