/* The statements of a data section: lists, tables and slices. */
#include "core/memory.h"
#include "expr/evaluate.h"
#include "expr/parse.h"

#include <math.h>

/* The subscripts of the entries that follow; the data gives those at the stars. */
struct slice {
    double key[EXPR_MAX_ARITY];
    int stars[EXPR_MAX_ARITY], star_count;
};

static struct slice whole_slice(int arity)
{
    struct slice slice = {.star_count = arity};

    for (int k = 0; k < arity; k++)
        slice.stars[k] = k;
    return slice;
}

static bool at_datum(const struct expr_parser *parser)
{
    enum token_kind kind = parser->token.kind;

    return !at_end(parser) && (kind == TOKEN_NUMBER || kind == TOKEN_NAME || kind == TOKEN_STRING);
}

static double parse_member(struct expr_parser *parser)
{
    double member = parser->token.number;

    if (!at_datum(parser)) {
        expr_fail_expected(parser, "a subscript");
    } else if (parser->token.kind != TOKEN_NUMBER) {
        const char *name = expr_token_name(parser);

        member = expr_string(parser->model, name, strlen(name));
    }
    expr_advance(parser);
    expr_accept(parser, ",");
    return member;
}

static double parse_figure(struct expr_parser *parser)
{
    double figure = parser->token.number;

    if (expr_at_one_of(parser, "Infinity +Infinity -Infinity"))
        figure = *parser->token.word == '-' ? -INFINITY : INFINITY;
    else if (parser->token.kind != TOKEN_NUMBER)
        expr_fail_expected(parser, "a number");
    expr_advance(parser);
    return figure;
}

/* A dot stands for no value. */
static void parse_entry(struct expr_parser *parser, struct expr_symbol *symbol, const double *key)
{
    struct expr_entry entry = {.where = parser->token.text, .state = STATE_GIVEN};

    if (!expr_accept(parser, ".")) {
        entry.content.number = parse_figure(parser);
        expr_add_entry(symbol, key, entry);
    }
    expr_accept(parser, ",");
}

static struct slice parse_slice(struct expr_parser *parser, int arity, const char *closer)
{
    struct slice slice = {0};

    expr_advance(parser);
    for (int k = 0; k < arity; k++) {
        if (expr_accept(parser, "*")) {
            slice.stars[slice.star_count++] = k;
            expr_accept(parser, ",");
        } else {
            slice.key[k] = parse_member(parser);
        }
    }
    expr_expect(parser, closer);
    return slice;
}

/* Column labels, then rows that each give the other subscripts first. */
static void parse_table(struct expr_parser *parser, struct expr_symbol *symbol, struct slice *slice,
                        bool is_transposed)
{
    double *labels = NULL;
    size_t count = 0, capacity = 0;

    if (slice->star_count < 2) {
        expr_fail(parser->model, parser->last_end, "a table needs two subscripts");
        return;
    }
    while (at_datum(parser))
        PUSH(labels, count, capacity) = parse_member(parser);
    expr_expect(parser, ":=");
    while (at_datum(parser)) {
        for (int k = 0; k < slice->star_count - 1; k++)
            slice->key[slice->stars[k + is_transposed]] = parse_member(parser);
        for (size_t column = 0; column < count; column++) {
            slice->key[slice->stars[is_transposed ? 0 : slice->star_count - 1]] = labels[column];
            parse_entry(parser, symbol, slice->key);
        }
    }
    free(labels);
}

static struct expr_symbol *parse_receiver(struct expr_parser *parser, bool wants_set)
{
    struct expr_symbol *symbol = expr_known_symbol(parser);

    if (!symbol)
        return NULL;
    if (symbol->kind > SYMBOL_VARIABLE || wants_set != (symbol->kind == SYMBOL_SET))
        expr_fail_expected(parser, wants_set ? "a set" : "a parameter or a variable");
    else if (symbol->is_computed)
        expr_fail(parser->model, parser->token.text,
                  "%.60s has its value in the model, so data cannot give it", symbol->name);
    expr_advance(parser);
    expr_forget(symbol);
    return parser->model->failed ? NULL : symbol;
}

static struct expr_node *parse_default(struct expr_parser *parser)
{
    const char *where = parser->token.text;

    return expr_accept(parser, "default") ? expr_number(parser, parse_figure(parser), where) : NULL;
}

static void parse_parameter(struct expr_parser *parser)
{
    struct expr_symbol *symbol = parse_receiver(parser, false);
    struct expr_node *fallback = parse_default(parser);
    bool is_transposed = false;

    if (!symbol)
        return;
    struct slice slice = whole_slice(symbol->subscripts);
    symbol->value = fallback ? fallback : symbol->value;
    while (!at_end(parser) && !at_word(parser, ";")) {
        if (expr_accept(parser, ":=") || expr_accept(parser, "=") || expr_accept(parser, ","))
            continue;
        if (at_word(parser, "[") && strcmp(expr_peek(parser).word, "tr") != 0) {
            slice = parse_slice(parser, symbol->subscripts, "]");
            is_transposed = false;
        } else if (expr_at_one_of(parser, "( [")) {
            const char *closer = at_word(parser, "(") ? ")" : "]";

            expr_advance(parser);
            expr_expect(parser, "tr");
            expr_expect(parser, closer);
            expr_accept(parser, ":");
            parse_table(parser, symbol, &slice, is_transposed = true);
        } else if (expr_accept(parser, ":")) {
            parse_table(parser, symbol, &slice, is_transposed);
        } else {
            for (int k = 0; k < slice.star_count; k++)
                slice.key[slice.stars[k]] = parse_member(parser);
            parse_entry(parser, symbol, slice.key);
        }
    }
}

static struct expr_set *give_set(struct expr_symbol *symbol, const double *key, const char *where)
{
    struct expr_set *set = allocate(1, sizeof *set);

    *set = expr_set_empty(symbol->arity);
    expr_add_entry(symbol, key, (struct expr_entry){{.set = set}, where, STATE_GIVEN});
    return set;
}

/* param: [SET:] a b c := and then a row for each member. */
static void parse_columns(struct expr_parser *parser, struct expr_node *fallback)
{
    struct expr_symbol **symbols = NULL, *symbol;
    struct expr_set *set = NULL;
    size_t count = 0, capacity = 0;
    double key[EXPR_MAX_ARITY] = {0};

    if (strcmp(expr_peek(parser).word, ":") == 0 && (symbol = parse_receiver(parser, true))) {
        if (symbol->subscripts > 0)
            expr_fail(parser->model, parser->last_end, "%.60s needs subscripts", symbol->name);
        set = give_set(symbol, key, parser->last_end);
        expr_advance(parser);
    }
    do {
        if (!(symbol = parse_receiver(parser, false)))
            break;
        PUSH(symbols, count, capacity) = symbol;
        symbol->value = fallback ? fallback : symbol->value;
        if (symbol->subscripts != (set ? set->arity : symbols[0]->subscripts))
            expr_fail(parser->model, parser->last_end, "%.60s has another number of subscripts",
                      symbol->name);
        expr_accept(parser, ",");
    } while (at_datum(parser));
    expr_expect(parser, ":=");
    while (count > 0 && !at_end(parser) && !at_word(parser, ";")) {
        for (int k = 0; k < symbols[0]->subscripts; k++)
            key[k] = parse_member(parser);
        if (set)
            expr_set_add(set, key);
        for (size_t i = 0; i < count; i++)
            parse_entry(parser, symbols[i], key);
    }
    free(symbols);
}

static void parse_set(struct expr_parser *parser)
{
    const char *where = parser->token.text;
    struct expr_symbol *symbol = parse_receiver(parser, true);
    struct slice subscripts = {0};

    if (!symbol)
        return;
    if (symbol->subscripts > 0 && at_word(parser, "["))
        subscripts = parse_slice(parser, symbol->subscripts, "]");
    else if (symbol->subscripts > 0)
        expr_expect(parser, "[");
    struct expr_set *set = give_set(symbol, subscripts.key, where);
    struct slice slice = whole_slice(symbol->arity);
    while (!at_end(parser) && !at_word(parser, ";")) {
        if (expr_accept(parser, ":=") || expr_accept(parser, "=") || expr_accept(parser, ","))
            continue;
        where = parser->token.text;
        bool is_bracketed = at_word(parser, "(");
        struct slice member = is_bracketed ? parse_slice(parser, symbol->arity, ")") : slice;
        if (is_bracketed && member.star_count > 0) {
            slice = member;
            continue;
        }
        for (int k = 0; k < member.star_count; k++)
            member.key[member.stars[k]] = parse_member(parser);
        if (!expr_set_add(set, member.key))
            expr_fail(parser->model, where, "this member of %.60s is given twice", symbol->name);
    }
}

void expr_parse_data(struct expr_parser *parser)
{
    bool is_set = at_word(parser, "set");

    expr_advance(parser);
    struct expr_node *fallback = is_set ? NULL : parse_default(parser);
    if (is_set) {
        parse_set(parser);
    } else if (fallback || at_word(parser, ":")) {
        expr_expect(parser, ":");
        parse_columns(parser, fallback);
    } else {
        parse_parameter(parser);
    }
    expr_expect(parser, ";");
}
