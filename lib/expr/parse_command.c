/* let, fix, unfix, and the for and if that hold them. */
#include "expr/parse.h"

#define PASSED_OVER "solve display print printf option options check expand show write"

bool expr_at_command(const struct expr_parser *parser)
{
    return expr_at_one_of(parser, "let fix unfix for if " PASSED_OVER);
}

/* A loop's body in braces needs no semicolon after it. */
void expr_skip_statement(struct expr_parser *parser)
{
    bool is_block = expr_at_one_of(parser, "for if else repeat");

    for (int depth = 0; !at_end(parser); expr_advance(parser)) {
        depth += at_word(parser, "{") - at_word(parser, "}");
        if (depth < 0)
            return;
        if (depth == 0 && (at_word(parser, ";") || (is_block && at_word(parser, "}")))) {
            expr_advance(parser);
            return;
        }
    }
}

static struct expr_node *nothing(struct expr_parser *parser)
{
    return expr_node(parser, NODE_BLOCK, parser->token.text, parser->stack_count);
}

static struct expr_node *parse_target(struct expr_parser *parser, enum expr_kind kind)
{
    struct expr_symbol *symbol = expr_known_symbol(parser);
    struct expr_node *target = symbol ? expr_parse_name(parser) : nothing(parser);
    bool is_constant = target->kind == NODE_PARAMETER || target->kind == NODE_SET;

    if (symbol && target->kind != NODE_VARIABLE && !(is_constant && kind == NODE_LET))
        expr_fail(parser->model, target->where, "%.60s cannot be %s", symbol->name,
                  kind == NODE_LET ? "given a value" : "fixed, as it is not a variable");
    return target;
}

/* `fix x;` stands for all of x: the target then has no subscripts. */
static struct expr_node *parse_whole_target(struct expr_parser *parser)
{
    struct expr_symbol *symbol = expr_symbol_named(parser->model, expr_token_name(parser));

    if (!symbol || symbol->kind != SYMBOL_VARIABLE || *expr_peek(parser).word != ';')
        return NULL;
    struct expr_node *target =
        expr_node(parser, NODE_VARIABLE, parser->token.text, parser->stack_count);
    target->symbol = symbol;
    expr_advance(parser);
    return target;
}

static struct expr_node *parse_assignment(struct expr_parser *parser)
{
    const char *where = parser->token.text;
    enum expr_kind kind = at_word(parser, "let")   ? NODE_LET
                          : at_word(parser, "fix") ? NODE_FIX
                                                   : NODE_UNFIX;

    expr_advance(parser);
    struct expr_node *indexing = at_word(parser, "{") ? expr_parse_indexing(parser) : NULL;
    struct expr_node *target = kind == NODE_LET || indexing ? NULL : parse_whole_target(parser);
    struct expr_node *value = NULL;
    target = target ? target : parse_target(parser, kind);
    if (kind == NODE_LET || at_word(parser, ":=")) {
        expr_expect(parser, ":=");
        value = (target->arity ? expr_parse_set : expr_parse_number)(parser, LEVEL_UNION);
        if (value->kind == NODE_LIST && value->count == 0)
            value->arity = target->arity;
        if (value->arity != target->arity)
            expr_fail(parser->model, value->where, "the set's members have %d components",
                      target->arity);
    }
    if (!at_word(parser, "}"))
        expr_expect(parser, ";");
    struct expr_node *node = expr_node_of(parser, kind, where, target, value);
    return indexing ? expr_node_of(parser, NODE_EACH, where, indexing, node) : node;
}

static struct expr_node *parse_body(struct expr_parser *parser)
{
    const char *where = parser->token.text;
    size_t mark = parser->stack_count;

    if (!expr_accept(parser, "{"))
        return expr_parse_command(parser);
    while (!at_end(parser) && !at_word(parser, "}"))
        if (!expr_accept(parser, ";"))
            expr_push(parser, expr_parse_command(parser));
    expr_expect(parser, "}");
    return expr_node(parser, NODE_BLOCK, where, mark);
}

static struct expr_node *parse_command(struct expr_parser *parser)
{
    const char *where = parser->token.text;
    size_t mark = parser->stack_count;

    if (expr_at_one_of(parser, "let fix unfix"))
        return parse_assignment(parser);
    if (expr_accept(parser, "for")) {
        expr_push(parser, expr_parse_indexing(parser));
        expr_push(parser, parse_body(parser));
        return expr_node(parser, NODE_FOR, where, mark);
    }
    if (expr_accept(parser, "if")) {
        expr_push(parser, expr_parse_number(parser, LEVEL_OR));
        expr_expect(parser, "then");
        expr_push(parser, parse_body(parser));
        expr_push(parser, expr_accept(parser, "else") ? parse_body(parser) : nothing(parser));
        return expr_node(parser, NODE_BRANCH, where, mark);
    }
    if (at_word(parser, "solve") && parser->nesting > 1)
        expr_fail(parser->model, where,
                  "solve within for or if cannot be taken: a run solves once");
    if (expr_at_one_of(parser, PASSED_OVER))
        expr_skip_statement(parser);
    else
        expr_fail_expected(parser, "let, fix, unfix, for or if");
    return nothing(parser);
}

struct expr_node *expr_parse_command(struct expr_parser *parser)
{
    int dummy_count = parser->dummy_count;
    struct expr_node *node = expr_descend(parser) ? parse_command(parser) : nothing(parser);

    parser->nesting--;
    parser->dummy_count = dummy_count;
    return node;
}
