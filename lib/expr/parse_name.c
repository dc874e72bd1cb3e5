/* Names within expressions: dummies, declared symbols, constants and free names. */
#include "core/log.h"
#include "core/memory.h"
#include "expr/parse.h"

#include <math.h>

int expr_dummy_slot(const struct expr_parser *parser, const struct expr_token *token)
{
    for (int slot = parser->dummy_count - 1; slot >= 0; slot--)
        if (parser->dummies[slot].length == token->length &&
            memcmp(parser->dummies[slot].text, token->text, token->length) == 0)
            return slot;
    return -1;
}

static void note_use(struct expr_parser *parser, struct expr_symbol *symbol)
{
    struct expr_symbol *user = parser->declaring;

    if (user == symbol)
        symbol->is_recursive = true;
    else if (user && (symbol->user_count == 0 || symbol->users[symbol->user_count - 1] != user))
        PUSH(symbol->users, symbol->user_count, symbol->user_capacity) = user;
}

static struct expr_node *reference(struct expr_parser *parser, struct expr_symbol *symbol,
                                   const char *where, size_t mark)
{
    static const enum expr_kind kinds[] = {NODE_PARAMETER, NODE_SET, NODE_VARIABLE, NODE_DEFINED};
    struct expr_node *node = expr_node(parser, kinds[symbol->kind], where, mark);

    note_use(parser, symbol);
    node->symbol = symbol;
    node->arity = (uint8_t)symbol->arity;
    if (symbol->kind >= SYMBOL_VARIABLE) {
        bool is_inlined = symbol->kind == SYMBOL_DEFINED && symbol_is_inlined(symbol);

        node->varies = true;
        node->references = is_inlined ? symbol->value->references : 1;
        node->height += is_inlined ? symbol->value->height : 0;
    }
    return node;
}

static struct expr_node *parse_reference(struct expr_parser *parser, struct expr_symbol *symbol)
{
    const char *where = parser->token.text;
    size_t mark = parser->stack_count;
    int count = 0;

    expr_advance(parser);
    if (expr_accept(parser, "[")) {
        do {
            expr_push(parser, expr_as_steady(parser, expr_parse_number(parser, LEVEL_OR)));
            count++;
        } while (expr_accept(parser, ","));
        expr_expect(parser, "]");
    }
    if (symbol->kind > SYMBOL_DEFINED)
        expr_fail(parser->model, where, "%.60s has no value that can be used here", symbol->name);
    else if (count != symbol->subscripts)
        expr_fail(parser->model, where, "%.60s takes %d subscript%s, not %d", symbol->name,
                  symbol->subscripts, symbol->subscripts == 1 ? "" : "s", count);
    if (!parser->model->failed)
        return reference(parser, symbol, where, mark);
    parser->stack_count = mark;
    return expr_number(parser, 0, where);
}

/* Without declarations, x[2] is just a name. */
static void add_literal_subscripts(struct expr_parser *parser, struct buffer *name)
{
    double tuple[EXPR_MAX_ARITY];
    int count = 0;

    do {
        if (parser->token.kind != TOKEN_NUMBER)
            expr_fail(parser->model, parser->token.text,
                      "a subscript other than a number needs a model that declares %.60s; "
                      "a function takes round brackets",
                      buffer_text(name));
        tuple[count++] = parser->token.number;
        expr_advance(parser);
    } while (count < EXPR_MAX_ARITY && expr_accept(parser, ","));
    expr_expect(parser, "]");
    expr_add_subscripts(parser->model, tuple, count, name);
}

static struct expr_node *parse_free_name(struct expr_parser *parser)
{
    const struct expr_request *request = &parser->model->request;
    const char *where = parser->token.text;
    struct buffer name = {0};

    buffer_add_text(&name, expr_token_name(parser));
    expr_advance(parser);
    if (expr_accept(parser, "["))
        add_literal_subscripts(parser, &name);
    struct expr_symbol *symbol = expr_symbol_named(parser->model, buffer_text(&name));
    if (!symbol) {
        enum expr_symbol_kind kind = SYMBOL_VARIABLE;

        for (int i = 0; i < request->setting_count; i++)
            if (strcmp(request->settings[i].name, buffer_text(&name)) == 0)
                kind = SYMBOL_PARAMETER;
        symbol = expr_declare(parser, buffer_text(&name), kind, where);
        if (kind == SYMBOL_VARIABLE && strcmp(symbol->name, "e") == 0 && at_word(parser, "^") &&
            expr_peek(parser).kind != TOKEN_NUMBER)
            log_warning("%s: e is a name like any other; the exponential function is exp()",
                        request->file);
    }
    buffer_free(&name);
    return reference(parser, symbol, where, parser->stack_count);
}

struct expr_node *expr_parse_name(struct expr_parser *parser)
{
    const char *where = parser->token.text;
    int slot = expr_dummy_slot(parser, &parser->token);
    struct expr_symbol *symbol = expr_symbol_named(parser->model, expr_token_name(parser));
    struct expr_node *node;

    if (slot >= 0) {
        node = expr_node(parser, NODE_DUMMY, where, parser->stack_count);
        node->slot = slot;
    } else if (!symbol && expr_at_one_of(parser, "pi \u03C0 Infinity")) {
        node = expr_number(parser, at_word(parser, "Infinity") ? INFINITY : M_PI, where);
    } else if (parser->model->is_bare) {
        return parse_free_name(parser);
    } else if ((symbol = expr_known_symbol(parser))) {
        return parse_reference(parser, symbol);
    } else {
        node = expr_number(parser, 0, where);
    }
    expr_advance(parser);
    return node;
}
