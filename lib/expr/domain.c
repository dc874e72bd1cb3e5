/* The domain of a symbol: which subscripts it has, and where each member's content lies. */
#include "core/memory.h"
#include "expr/evaluate.h"

/* Levels of the tree that may be under evaluation at once, through all definitions; and what a
 * frame and a walk cost in those terms. They keep the stack within a few megabytes. */
#define MAX_DEPTH 12000
#define FRAME_DEPTH 4

int64_t expr_position(const struct expr_symbol *symbol, const double *key)
{
    int64_t position = 0;

    for (int k = 0; k < symbol->factor_count; k++) {
        const struct expr_set *factor = &symbol->factors[k];
        int64_t place = set_find(factor, key);

        if (place < 0)
            return -1;
        position = position * factor->count + place;
        key += factor->arity;
    }
    return position;
}

void expr_key(const struct expr_symbol *symbol, int64_t position, double *key)
{
    key += symbol->subscripts;
    for (int k = symbol->factor_count - 1; k >= 0; k--) {
        const struct expr_set *factor = &symbol->factors[k];

        key -= factor->arity;
        expr_set_member(factor, k > 0 ? position % factor->count : position, key);
        position = k > 0 ? position / factor->count : 0;
    }
}

void expr_add_member_name(const struct expr_model *model, const struct expr_symbol *symbol,
                          int64_t position, struct buffer *name)
{
    double key[EXPR_MAX_ARITY] = {0};

    expr_key(symbol, position, key);
    for (const char *letter = symbol->name; *letter; letter++)
        buffer_add_char(name, *letter);
    expr_add_subscripts(model, key, symbol->subscripts, name);
}

void expr_fail_member(struct expr_model *model, const char *where, const struct expr_symbol *symbol,
                      const double *key, const char *problem)
{
    struct buffer subscripts = {0};

    expr_add_subscripts(model, key, symbol->subscripts, &subscripts);
    expr_fail(model, where, "%.60s%.100s %s", symbol->name, buffer_text(&subscripts), problem);
    buffer_free(&subscripts);
}

void expr_fail_outside(struct expr_model *model, const char *where,
                       const struct expr_symbol *symbol, const double *key)
{
    struct buffer problem = {0};
    bool is_box = true;

    for (int k = 0; k < symbol->factor_count; k++)
        is_box &= !symbol->factors[k].tuples && symbol->factors[k].step == 1;
    buffer_add_text(&problem, "is out of range");
    for (int k = 0; is_box && k < symbol->factor_count; k++) {
        const struct expr_set *factor = &symbol->factors[k];

        buffer_printf(&problem, "%s%.15g..%.15g", k ? ", " : ": the subscripts are ", factor->first,
                      factor->first + (double)factor->count - 1);
    }
    expr_fail_member(model, where, symbol, key, problem.data);
    buffer_free(&problem);
}

int64_t expr_locate(struct expr_model *model, const struct expr_node *reference)
{
    struct expr_symbol *symbol = reference->symbol;
    double key[EXPR_MAX_ARITY];

    if (!symbol->is_ready && !expr_prepare(model, symbol))
        return -1;
    key[0] = 0;
    for (int k = 0; k < reference->count; k++)
        key[k] = evaluate(model, reference->at[k]);
    int64_t position = expr_position(symbol, key);
    if (position < 0)
        expr_fail_outside(model, reference->where, symbol, key);
    return position;
}

static int height_of(const struct expr_node *node)
{
    return node ? node->height : 0;
}

bool expr_enter(struct expr_model *model, struct expr_frame *frame,
                const struct expr_symbol *symbol, int64_t position)
{
    frame->outer_dummies = model->dummies;
    frame->outer_repeats = model->repeats;
    frame->outer_depth = model->depth;
    model->dummies = frame->dummies;
    model->repeats = 1;
    model->depth += FRAME_DEPTH + height_of(symbol->value) + height_of(symbol->indexing) +
                    height_of(symbol->rules);
    if (model->depth > MAX_DEPTH)
        expr_fail(model, symbol->where, "the definitions that lead to %.60s nest too deeply",
                  symbol->name);
    if (position >= 0)
        expr_key(symbol, position, frame->dummies);
    return !model->failed;
}

void expr_leave(struct expr_model *model, const struct expr_frame *frame)
{
    model->dummies = frame->outer_dummies;
    model->repeats = frame->outer_repeats;
    model->depth = frame->outer_depth;
}

static void find_factors(struct expr_model *model, struct expr_symbol *symbol)
{
    const struct expr_node *indexing = symbol->indexing;
    bool splits = indexing && expr_is_product(indexing);
    bool is_variable = symbol->kind >= SYMBOL_VARIABLE;
    int limit = is_variable ? EXPR_MAX_VARIABLES : EXPR_MAX_MEMBERS;
    double count = 1;

    if (is_variable && indexing && !splits && expr_indexing_passes(model, indexing, limit))
        expr_fail(model, symbol->where, "%.60s passes the limit of %d members", symbol->name,
                  limit);
    symbol->factor_count = splits ? indexing->count : indexing != NULL;
    symbol->factors = allocate((size_t)symbol->factor_count, sizeof *symbol->factors);
    for (int k = 0; k < symbol->factor_count; k++) {
        symbol->factors[k] = expr_evaluate_set(model, splits ? indexing->at[k]->at[0] : indexing);
        count *= (double)symbol->factors[k].count;
    }
    if (count > limit)
        expr_fail(model, symbol->where, "%.60s has %.15g members, and the limit is %d",
                  symbol->name, count, limit);
    symbol->count = model->failed ? 0 : (int64_t)count;
}

void expr_add_entry(struct expr_symbol *symbol, const double *key, struct expr_entry entry)
{
    size_t width = (size_t)symbol->subscripts, used = symbol->entry_count * width;

    symbol->keys = reserve(symbol->keys, &symbol->key_capacity, used + width + 1, sizeof *key);
    memcpy(&symbol->keys[used], key, width * sizeof *key);
    PUSH(symbol->entries, symbol->entry_count, symbol->entry_capacity) = entry;
}

void expr_free_content(const struct expr_symbol *symbol, union expr_content content)
{
    if (symbol->kind == SYMBOL_SET && content.set) {
        expr_set_release(content.set);
        free(content.set);
    }
}

static void take_entries(struct expr_model *model, struct expr_symbol *symbol)
{
    uint8_t *is_from_data = allocate(symbol->entry_count ? (size_t)symbol->count : 0, 1);

    for (size_t i = 0; i < symbol->entry_count; i++) {
        const struct expr_entry *entry = &symbol->entries[i];
        const double *key = &symbol->keys[i * (size_t)symbol->subscripts];
        int64_t position = model->failed ? -1 : expr_position(symbol, key);

        if (position < 0) {
            if (entry->where)
                expr_fail_outside(model, entry->where, symbol, key);
            expr_free_content(symbol, entry->content);
            continue;
        }
        if (is_from_data[position])
            expr_fail_member(model, entry->where, symbol, key, "is given twice");
        is_from_data[position] = entry->where != NULL;
        expr_free_content(symbol, symbol->contents[position]);
        symbol->contents[position] = entry->content;
        symbol->states[position] = (uint8_t)entry->state;
    }
    for (size_t i = 0; i < symbol->entry_count && !model->failed; i++)
        if (symbol->entries[i].where)
            expr_check_rules(model, symbol,
                             expr_position(symbol, &symbol->keys[i * (size_t)symbol->subscripts]),
                             symbol->entries[i].where);
    symbol->entry_count = 0;
    free(is_from_data);
}

static void take_setting(struct expr_model *model, struct expr_symbol *symbol)
{
    const struct expr_request *request = &model->request;

    for (int i = request->setting_count - 1; i >= 0 && !model->failed; i--) {
        if (strcmp(request->settings[i].name, symbol->name) != 0)
            continue;
        symbol->is_overridden = true;
        symbol->entry_count = 0;
        for (int64_t position = 0; position < symbol->count; position++) {
            symbol->contents[position].number = request->settings[i].value;
            symbol->states[position] = STATE_COMPUTED;
            expr_check_rules(model, symbol, position, symbol->where);
        }
        return;
    }
}

bool expr_prepare(struct expr_model *model, struct expr_symbol *symbol)
{
    struct expr_frame frame;

    if (symbol->is_ready || model->failed)
        return !model->failed;
    if (expr_enter(model, &frame, symbol, -1)) {
        find_factors(model, symbol);
        symbol->contents = allocate((size_t)symbol->count + 1, sizeof *symbol->contents);
        symbol->states = allocate((size_t)symbol->count + 1, 1);
        symbol->swept = 0;
        symbol->is_ready = !model->failed;
        if (symbol->kind == SYMBOL_PARAMETER)
            take_setting(model, symbol);
        take_entries(model, symbol);
    }
    expr_leave(model, &frame);
    return !model->failed;
}

static void release_domain(struct expr_symbol *symbol, bool keeps_given)
{
    double key[EXPR_MAX_ARITY] = {0};

    for (int64_t i = 0; (keeps_given || symbol->kind == SYMBOL_SET) && i < symbol->count; i++) {
        if (keeps_given && symbol->states[i] >= STATE_GIVEN) {
            expr_key(symbol, i, key);
            expr_add_entry(symbol, key,
                           (struct expr_entry){symbol->contents[i], NULL, symbol->states[i]});
        } else {
            expr_free_content(symbol, symbol->contents[i]);
        }
    }
    for (int k = 0; k < symbol->factor_count; k++)
        expr_set_release(&symbol->factors[k]);
    free(symbol->factors);
    free(symbol->contents);
    free(symbol->states);
    symbol->factors = NULL;
    symbol->contents = NULL;
    symbol->states = NULL;
    symbol->count = symbol->factor_count = 0;
    symbol->is_ready = false;
}

/* With a list rather than by recursion, since a chain of users may be long. */
void expr_forget_users(const struct expr_symbol *symbol)
{
    const struct expr_symbol **waiting = NULL;
    size_t count = 0, capacity = 0;

    for (; symbol; symbol = count > 0 ? waiting[--count] : NULL) {
        for (size_t i = 0; i < symbol->user_count; i++) {
            if (!symbol->users[i]->is_ready)
                continue;
            release_domain(symbol->users[i], true);
            PUSH(waiting, count, capacity) = symbol->users[i];
        }
    }
    free(waiting);
}

void expr_forget(struct expr_symbol *symbol)
{
    expr_forget_users(symbol);
    release_domain(symbol, true);
}

void expr_symbol_free(struct expr_symbol *symbol)
{
    release_domain(symbol, false);
    for (size_t i = 0; i < symbol->entry_count; i++)
        expr_free_content(symbol, symbol->entries[i].content);
    free(symbol->entries);
    free(symbol->keys);
    free(symbol->users);
    free(symbol);
}
