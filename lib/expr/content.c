/* The contents of symbols: computed from their declarations, or assigned by commands. */
#include "core/memory.h"
#include "expr/evaluate.h"

#include <math.h>
#include <stdio.h>

void expr_check_rules(struct expr_model *model, const struct expr_symbol *symbol, int64_t position,
                      const char *where)
{
    if (!symbol->rules && !symbol->is_integer)
        return;
    double value = symbol->contents[position].number;
    char problem[128] = "";
    struct expr_frame frame;

    expr_enter(model, &frame, symbol, position);
    if (symbol->is_binary && value != 0 && value != 1)
        snprintf(problem, sizeof problem, "is %.15g, but must be 0 or 1", value);
    else if (symbol->is_integer && value != floor(value))
        snprintf(problem, sizeof problem, "is %.15g, but must be an integer", value);
    for (int i = 0; symbol->rules && i < symbol->rules->count && !model->failed; i++) {
        const struct expr_node *rule = symbol->rules->at[i];

        if (rule->arity > 0) {
            struct expr_set set = expr_evaluate_set(model, rule);

            if (set_find(&set, &value) < 0)
                snprintf(problem, sizeof problem, "is %.15g, which is not in its set", value);
            expr_set_release(&set);
        } else if (expr_apply(rule->joint, value, evaluate(model, rule)) == 0) {
            snprintf(problem, sizeof problem, "is %.15g, but must be %s %.15g", value,
                     expr_operations[rule->joint].name, evaluate(model, rule));
        }
    }
    if (*problem)
        expr_fail_member(model, where, symbol, frame.dummies, problem);
    expr_leave(model, &frame);
}

static union expr_content content_of(struct expr_model *model, const struct expr_node *node)
{
    if (node->arity == 0)
        return (union expr_content){.number = evaluate(model, node)};
    struct expr_set set = expr_evaluate_set(model, node);
    return (union expr_content){.set = duplicate(&set, 1, sizeof set)};
}

static void store(struct expr_model *model, struct expr_symbol *symbol, int64_t position,
                  struct expr_entry entry)
{
    expr_free_content(symbol, symbol->contents[position]);
    symbol->contents[position] = entry.content;
    symbol->states[position] = (uint8_t)entry.state;
    if (symbol->kind != SYMBOL_SET && symbol->kind != SYMBOL_DEFINED &&
        isnan(entry.content.number)) {
        double key[EXPR_MAX_ARITY] = {0};

        expr_key(symbol, position, key);
        expr_fail_member(model, entry.where, symbol, key, "does not come out as a number");
    }
    expr_check_rules(model, symbol, position, entry.where);
}

static void compute(struct expr_model *model, struct expr_symbol *symbol, int64_t position,
                    const char *where)
{
    struct expr_entry entry = {.where = symbol->where, .state = STATE_COMPUTED};
    bool is_circular = symbol->states[position] == STATE_BUSY;
    struct expr_frame frame;

    if (symbol->states[position] >= STATE_COMPUTED)
        return;
    symbol->states[position] = STATE_BUSY;
    expr_enter(model, &frame, symbol, position);
    if (is_circular)
        expr_fail_member(model, where, symbol, frame.dummies, "is defined by itself");
    else if (!symbol->value && symbol->kind != SYMBOL_VARIABLE)
        expr_fail_member(model, where, symbol, frame.dummies,
                         symbol->kind == SYMBOL_SET || symbol->subscripts > 0
                             ? "has no value"
                             : "has no value; give it one with --set");
    if (symbol->value && !model->failed)
        entry.content = content_of(model, symbol->value);
    expr_leave(model, &frame);
    store(model, symbol, position, entry);
}

bool expr_compute(struct expr_model *model, struct expr_symbol *symbol, int64_t position,
                  const char *where)
{
    /* A recurrence is worked out from its first member on, so that it needs no deep recursion. */
    while (symbol->is_recursive && symbol->swept < position && !model->failed)
        if (symbol->states[symbol->swept++] == STATE_UNSET)
            compute(model, symbol, symbol->swept - 1, where);
    if (!model->failed)
        compute(model, symbol, position, where);
    return !model->failed;
}

struct change {
    int64_t position;
    struct expr_entry entry;
};

struct changes {
    struct change *at;
    size_t count, capacity;
};

static void plan_change(struct expr_model *model, const struct expr_node *assignment,
                        int64_t position, struct changes *changes)
{
    struct expr_symbol *symbol = assignment->at[0]->symbol;
    struct expr_entry entry = {.where = assignment->at[0]->where, .state = STATE_GIVEN};

    if (position < 0)
        return;
    if (assignment->count > 1)
        entry.content = content_of(model, assignment->at[1]);
    else if (expr_compute(model, symbol, position, entry.where))
        entry.content = symbol->contents[position];
    if (assignment->kind == NODE_FIX ||
        (assignment->kind == NODE_LET && symbol->states[position] == STATE_FIXED))
        entry.state = STATE_FIXED;
    PUSH(changes->at, changes->count, changes->capacity) = (struct change){position, entry};
}

/* All the values are found before the first is assigned. */
static void assign(struct expr_model *model, const struct expr_node *indexing,
                   const struct expr_node *assignment)
{
    const struct expr_node *target = assignment->at[0];
    struct expr_symbol *symbol = target->symbol;
    struct changes changes = {0};
    struct expr_walk walk;

    if (!expr_prepare(model, symbol) || symbol->is_overridden)
        return;
    if (indexing)
        for (expr_walk_start(&walk, model, indexing); expr_walk_next(&walk);)
            plan_change(model, assignment, expr_locate(model, target), &changes);
    else if (target->count == symbol->subscripts)
        plan_change(model, assignment, expr_locate(model, target), &changes);
    else
        for (int64_t position = 0; position < symbol->count; position++)
            plan_change(model, assignment, position, &changes);
    for (size_t i = 0; i < changes.count; i++)
        store(model, symbol, changes.at[i].position, changes.at[i].entry);
    expr_forget_users(symbol);
    free(changes.at);
}

void expr_run(struct expr_model *model, const struct expr_node *command)
{
    struct expr_walk walk;

    if (model->failed)
        return;
    switch (command->kind) {
    case NODE_BLOCK:
        for (int i = 0; i < command->count; i++)
            expr_run(model, command->at[i]);
        break;
    case NODE_FOR:
        for (expr_walk_start(&walk, model, command->at[0]); expr_walk_next(&walk);)
            expr_run(model, command->at[1]);
        break;
    case NODE_BRANCH:
        expr_run(model, command->at[evaluate(model, command->at[0]) != 0 ? 1 : 2]);
        break;
    case NODE_EACH:
        assign(model, command->at[0], command->at[1]);
        break;
    default:
        assign(model, NULL, command);
    }
}
