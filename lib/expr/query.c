/* Questions to a model that has been read: its names, and its value at a point. */
#include "core/hint.h"
#include "core/memory.h"
#include "expr/batch.h"
#include "expr/evaluate.h"
#include "table/number.h"

#include <math.h>

const struct expr_variables *expr_variables(const struct expr_model *model)
{
    return &model->variables;
}

bool expr_maximises(const struct expr_model *model)
{
    return model->maximises;
}

void expr_add_name(const struct expr_model *model, int variable, struct buffer *name)
{
    size_t low = 0, high = model->variable_symbol_count;

    while (high - low > 1) {
        size_t middle = (low + high) / 2;

        *(model->variable_symbols[middle]->first <= variable ? &low : &high) = middle;
    }
    const struct expr_symbol *symbol = model->variable_symbols[low];
    expr_add_member_name(model, symbol, variable - symbol->first, name);
}

/* Reads "1,a]" in place, and returns how many subscripts it has, or -1. */
static int read_key(struct expr_model *model, char *text, double *key)
{
    for (int count = 0; count < EXPR_MAX_ARITY;) {
        char *start = text + strspn(text, " '\""), *end = start + strcspn(start, ",]");
        char closer = *end;
        unsigned shape = 0;

        if (!closer)
            break;
        text = end + 1;
        while (end > start && strchr(" '\"", end[-1]))
            end--;
        *end = '\0';
        if (!number_read_plain(start, &key[count], &shape))
            key[count] = expr_string(model, start, strlen(start));
        count++;
        if (closer == ']')
            return *text ? -1 : count;
    }
    return -1;
}

static bool fail_unknown(const struct expr_model *model, const char *name, struct error *error)
{
    const struct expr_symbol *symbol = expr_symbol_named(model, name);
    struct hint hint = hint_for(name);

    error_set(error, STATUS_BAD_INPUT, "there is no variable %.60s", name);
    for (size_t i = 0; i < model->variable_symbol_count; i++)
        hint_offer(&hint, model->variable_symbols[i]->name);
    if (symbol && symbol->kind == SYMBOL_PARAMETER)
        error_append(error, "; a parameter takes --set");
    else
        hint_append(&hint, "", error);
    return false;
}

bool expr_find(struct expr_model *model, const char *name, int *first, int *count,
               struct error *error)
{
    const struct expr_symbol *symbol = expr_symbol_named(model, name);
    double key[EXPR_MAX_ARITY] = {0};

    if (symbol && symbol->kind == SYMBOL_VARIABLE) {
        *first = symbol->first;
        *count = (int)symbol->count;
        return true;
    }
    char *stem = duplicate_text(name), *bracket = strchr(stem, '[');
    int subscripts = bracket ? read_key(model, bracket + 1, key) : -1;
    if (bracket)
        *bracket = '\0';
    symbol = expr_symbol_named(model, stem);
    free(stem);
    if (!symbol || symbol->kind != SYMBOL_VARIABLE)
        return fail_unknown(model, name, error);
    int64_t position = subscripts == symbol->subscripts ? expr_position(symbol, key) : -1;
    *first = symbol->first + (int)position;
    *count = 1;
    return position >= 0 || fail(error, STATUS_BAD_INPUT, "%.60s is out of range", name);
}

static bool mentions(const struct expr_node *node, int variable)
{
    for (int i = 0; node->varies && i < node->count; i++)
        if (mentions(node->at[i], variable))
            return true;
    return node->kind == NODE_VARIABLE && node->symbol->first == variable;
}

bool expr_mentions(const struct expr_model *model, enum expr_part part, int variable)
{
    return model->parts[part] && mentions(model->parts[part], variable);
}

double expr_value(struct expr_model *model, enum expr_part part, const double *x, uint64_t jitter)
{
    for (int i = 0; model->has_definitions && i < model->names.count; i++) {
        struct expr_symbol *symbol = model->symbols[i];

        if (symbol->kind == SYMBOL_DEFINED && symbol->is_ready) {
            memset(symbol->states, STATE_UNSET, (size_t)symbol->count);
            symbol->swept = 0;
        }
    }
    model->x = x;
    model->steps = 0;
    model->jitters = jitter != 0;
    model->jitter.state = jitter;
    double value = evaluate(model, model->parts[part]);
    return model->failed ? NAN : value;
}

void expr_values(struct expr_model *model, enum expr_part part, const struct expr_points *points,
                 double values[EXPR_BATCH])
{
    struct random jitter = random_start(points->jitter, (uint64_t)points->first);
    struct expr_batch batch = {model, points->first, points->count, .columns = points->columns,
                               .jitter = points->jitter ? &jitter : NULL};

    model->x = points->x;
    if (expr_suits_batches(model->parts[part]) &&
        expr_evaluate_batch(&batch, model->parts[part], values))
        return;
    double *x = duplicate(points->x, (size_t)model->variables.count, sizeof *x);
    for (int i = 0; i < points->count; i++) {
        for (int k = 0; k < model->variables.count; k++)
            if (points->columns[k])
                x[k] = points->columns[k][points->first + i];
        values[i] = expr_value(model, part, x, points->jitter ? random_bits(&jitter) : 0);
    }
    free(x);
}

static void append_operation(const struct expr_fault *fault, struct error *error)
{
    const char *name = expr_operations[fault->op].name;

    if (op_operands(fault->op) == 1)
        error_append(error, "%s(%.9g)", name, fault->a);
    else if (op_is_function(fault->op))
        error_append(error, "%s(%.9g, %.9g)", name, fault->a, fault->b);
    else
        error_append(error, fault->a < 0 ? "%s(%.9g) %s %.9g" : "%s%.9g %s %.9g",
                     fault->op == OP_DIVIDE  ? "the division "
                     : fault->op == OP_POWER ? "the power "
                                             : "",
                     fault->a, name, fault->b);
}

void expr_explain(struct expr_model *model, enum expr_part part, const double *x,
                  struct error *error)
{
    const struct expr_fault *fault = &model->fault;

    model->fault.node = NULL;
    model->watches = true;
    double value = expr_value(model, part, x, 0);
    model->watches = false;
    if (!fault->node) {
        error_append(error, isfinite(value) ? "a derivative is not a finite number"
                                            : "the value is not a finite number");
        return;
    }
    append_operation(fault, error);
    error_append(error, " has no %s, at ", fault->has_value ? "derivative" : "finite value");
    expr_append_place(model, fault->node->where, error);
    expr_append_caret(model, fault->node->where, error);
}
