/* The variables of a model that has been read: their numbers, starts and bounds. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "expr/batch.h"
#include "expr/evaluate.h"
#include <math.h>

/* Free names go by the alphabet, with b2 before b10. */
static int by_place(const void *context, int a, int b)
{
    const struct expr_model *model = context;

    return model->is_bare ? strverscmp(model->names.at[a], model->names.at[b]) : 0;
}

static void number_variables(struct expr_model *model)
{
    struct expr_variables *variables = &model->variables;
    int *order = sorted_indices((size_t)model->names.count, by_place, model);

    for (int i = 0; i < model->names.count; i++) {
        struct expr_symbol *symbol = model->symbols[order[i]];

        /* Data that nothing uses must be sound too. */
        if (symbol->kind == SYMBOL_VARIABLE || symbol->entry_count > 0)
            expr_prepare(model, symbol);
        if (symbol->kind != SYMBOL_VARIABLE || symbol->count == 0 || model->failed)
            continue;
        symbol->first = variables->count;
        variables->count += (int)symbol->count;
        if (variables->count > EXPR_MAX_VARIABLES)
            expr_fail(model, symbol->where, "the model passes the limit of %d variables",
                      EXPR_MAX_VARIABLES);
        PUSH(model->variable_symbols, model->variable_symbol_count,
             model->variable_symbol_capacity) = symbol;
    }
    free(order);
    size_t count = model->failed ? 0 : (size_t)variables->count;
    variables->start = allocate(count, sizeof(double));
    variables->lower = allocate(count, sizeof(double));
    variables->upper = allocate(count, sizeof(double));
}

static void take_variable(struct expr_model *model, struct expr_symbol *symbol, int64_t position)
{
    int64_t i = symbol->first + position;
    struct expr_frame frame;

    if (!expr_compute(model, symbol, position, symbol->where))
        return;
    double start = symbol->contents[position].number;
    expr_enter(model, &frame, symbol, position);
    double lower = symbol->lower ? evaluate(model, symbol->lower) : -INFINITY;
    double upper = symbol->upper ? evaluate(model, symbol->upper) : INFINITY;
    if (isnan(lower) || isnan(upper) || !isfinite(start))
        expr_fail_member(model, symbol->where, symbol, frame.dummies,
                         "has a start or a bound that is not a number");
    expr_leave(model, &frame);
    model->variables.start[i] = start;
    model->variables.lower[i] = lower;
    model->variables.upper[i] = upper;
}

static bool take_numbers(const struct expr_batch *batch, const struct expr_node *node,
                         double otherwise, double *numbers)
{
    for (int i = 0; !node && i < batch->count; i++)
        numbers[i] = otherwise;
    return !node || (expr_suits_batches(node) && expr_evaluate_batch(batch, node, numbers));
}

/* Members of a plain vector. False if they need to be taken one by one, as for a message. */
static bool take_batch(struct expr_model *model, struct expr_symbol *symbol, int64_t first,
                       int count)
{
    struct expr_batch batch = {model, first, count, symbol->factors};
    double *start = model->variables.start + symbol->first + first;
    double *lower = model->variables.lower + symbol->first + first;
    double *upper = model->variables.upper + symbol->first + first;

    if (symbol->factor_count != 1 || symbol->factors->tuples || symbol->is_recursive ||
        symbol->rules || symbol->is_integer || !take_numbers(&batch, symbol->value, 0, start) ||
        !take_numbers(&batch, symbol->lower, -INFINITY, lower) ||
        !take_numbers(&batch, symbol->upper, INFINITY, upper))
        return false;
    for (int i = 0; i < count; i++) {
        if (symbol->states[first + i] != STATE_UNSET || !isfinite(start[i]) ||
            !(lower[i] <= upper[i]))
            return false;
        symbol->contents[first + i].number = start[i];
        symbol->states[first + i] = STATE_COMPUTED;
    }
    return true;
}

static void take_variables(struct expr_model *model, struct expr_symbol *symbol)
{
    for (int64_t first = 0; first < symbol->count && !model->failed; first += EXPR_BATCH) {
        int64_t end = smaller(first + EXPR_BATCH, symbol->count);

        if (!take_batch(model, symbol, first, (int)(end - first)))
            for (int64_t k = first; k < end && !model->failed; k++)
                take_variable(model, symbol, k);
    }
}

/* As in AMPL, a fixed variable is a constant, whatever its bounds. */
static void settle_bounds(struct expr_model *model, const struct expr_symbol *symbol)
{
    const struct expr_variables *variables = &model->variables;

    for (int64_t position = 0; position < symbol->count && !model->failed; position++) {
        int64_t i = symbol->first + position;
        double lower = variables->lower[i], upper = variables->upper[i];
        struct buffer name = {0};

        if (symbol->states[position] == STATE_FIXED) {
            variables->lower[i] = variables->upper[i] = variables->start[i];
        } else if (lower > upper || lower == INFINITY || upper == -INFINITY) {
            expr_add_member_name(model, symbol, position, &name);
            expr_fail(model, symbol->where, "%.100s cannot be at least %.15g and at most %.15g",
                      name.data, lower, upper);
            model->error->status = STATUS_NO_ANSWER;
            buffer_free(&name);
        }
    }
}

void expr_settle_variables(struct expr_model *model)
{
    if (model->failed)
        return;
    number_variables(model);
    for (size_t i = 0; i < model->variable_symbol_count; i++)
        take_variables(model, model->variable_symbols[i]);
    for (int i = 0; i < model->names.count && !model->failed; i++)
        if (model->symbols[i]->kind == SYMBOL_CONSTRAINT && !model->symbols[i]->is_dropped)
            expr_take_constraint(model, model->symbols[i]);
    for (size_t i = 0; i < model->variable_symbol_count; i++)
        settle_bounds(model, model->variable_symbols[i]);
}
