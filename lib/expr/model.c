/* Reading and freeing a model. */
#include "core/hint.h"

#include "core/memory.h"

#include "expr/evaluate.h"
#include "expr/parse.h"
#include "table/number.h"

#include <math.h>

static void check_settings(struct expr_model *model)
{
    for (int i = 0; i < model->request.setting_count && !model->failed; i++) {
        const char *name = model->request.settings[i].name;
        const struct expr_symbol *symbol = expr_symbol_named(model, name);
        struct hint hint = hint_for(name);

        if (symbol && symbol->kind == SYMBOL_PARAMETER)
            continue;
        model->failed = true;
        error_set(model->error, STATUS_BAD_INPUT, "--set: %s has no parameter %.60s",
                  model->request.file, name);
        for (int k = 0; k < model->names.count; k++)
            if (model->symbols[k]->kind == SYMBOL_PARAMETER)
                hint_offer(&hint, model->names.at[k]);
        if (symbol && symbol->kind == SYMBOL_VARIABLE)
            error_append(model->error, "; a variable takes --start");
        else
            hint_append(&hint, "", model->error);
    }
}

bool expr_read(const struct expr_request *request, struct expr_model **result, struct error *error)
{
    struct expr_model *model = *result = allocate(1, sizeof *model);

    model->request = *request;
    model->error = error;
    model->dummies = allocate(EXPR_MAX_DUMMIES, sizeof *model->dummies);
    model->repeats = 1;
    model->chance = random_start(1, 0);
    expr_parse_text(model);
    check_settings(model);
    expr_settle_variables(model);
    return !model->failed;
}

void expr_model_free(struct expr_model *model)
{
    if (!model)
        return;
    for (int i = 0; i < model->names.count; i++)
        expr_symbol_free(model->symbols[i]);
    for (size_t i = 0; i < model->block_count; i++)
        free(model->blocks[i]);
    names_free(&model->names);
    names_free(&model->strings);
    free(model->blocks);
    free(model->symbols);
    free(model->variable_symbols);
    free(model->variables.start);
    free(model->variables.lower);
    free(model->variables.upper);
    free(model->dummies);
    free(model);
}

bool expr_constant(const char *file, const char *text, double *value, struct error *error)
{
    struct expr_request request = {file, text, EXPR_EXPRESSION};
    struct expr_model *model;
    unsigned shape = 0;

    if (number_read_plain(text, value, &shape))
        return true;
    if (expr_read(&request, &model, error) && model->variables.count == 0)
        *value = expr_value(model, EXPR_OBJECTIVE, NULL, 0);
    bool ok = !model->failed && model->variables.count == 0 && isfinite(*value);
    expr_model_free(model);
    return ok || fail(error, STATUS_BAD_INPUT, "%s: \"%.60s\" is not a number", file, text);
}
